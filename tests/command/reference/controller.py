# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A timing controller in Python, written from the datasheets, that makes captures for check.

It shares nothing with srcdrv's mapper or its wave subcommand. Times are picoseconds.
"""

import json
import random
from collections import defaultdict
from dataclasses import dataclass

NS = 1000
US = 1000 * NS


@dataclass(frozen=True)
class Chip:
    name: str
    bits: int
    outputs: int
    delay: int
    mhz: int
    latch_width: int
    clock: str
    latch: str
    starts: tuple
    polarity: str
    inverts: tuple
    lanes: tuple

    @property
    def rsds(self):
        return len(self.lanes) == 3

    @property
    def wires(self):
        return 3 if self.rsds else self.bits


D = ("D0", "D1", "D2", "D3", "D4", "D5")
DIO = ("DIO1", "DIO2")
# fmt: off
CHIPS = {chip.name: chip for chip in [
    Chip("s6c0668", 6, 384, 1, 55, 400 * NS, "CLK2", "CLK1", DIO, "POL", ("DATPOL",), D),
    Chip("ks0644", 8, 384, 1, 65, 400 * NS, "CLK2", "CLK1", DIO, "POL", ("DATPOL1", "DATPOL2"), D),
    Chip("lh168m", 6, 384, 2, 68, 400 * NS, "CKP", "LS", ("SPOI", "SPIO"), "REV", ("POL",),
         ("X", "Y", "Z")),
    Chip("hm10s604", 6, 402, 1, 70, 400 * NS, "DCLK", "LOAD", ("DEIO1", "DEIO2"), "POLC",
         ("RVRS1", "RVRS2"), ("DA", "DB", "DC", "DD", "DE", "DF")),
    Chip("hd66350t", 8, 384, 2, 65, 3200 * NS, "CL2", "CL1", ("EIO1", "EIO2"), "M",
         ("POL1", "POL2"), D),
]}
# fmt: on


def noise(width, height, seed=1):
    """A picture: a list of lines, each of 3 * width bytes."""
    rng = random.Random(seed)
    return [list(rng.randbytes(3 * width)) for _ in range(height)]


def save_ppm(path, picture):
    head = f"P6 {len(picture[0]) // 3} {len(picture)} 255\n"
    path.write_bytes(head.encode() + b"".join(map(bytes, picture)))
    return path


@dataclass
class Marks:
    """The edges of one line: those that take the start pulse and the data, and the latch's."""

    start: int
    first: int
    last: int
    rise: int
    fall: int


class Controller:
    """Pins as {name: {time: value}}, for a test to bend before it writes them out."""

    def __init__(self, chip, picture=None, period=25 * NS, line_ps=16 * US, **wiring):
        self.chip = CHIPS[chip]
        self.picture = picture or noise(16, 3)
        self.period = period
        self.line_clocks = int(line_ps // period)
        self.wiring = {"offset": 0, "banks": 1, "mirror": "no", "shift": "right"} | wiring
        self.start = self.chip.starts[self.wiring["shift"] == "left"]
        self.banks = ["", "_b"][: self.wiring["banks"]]
        self.pins = defaultdict(dict)
        self.widths = defaultdict(lambda: 1)
        self.marks = []
        self.clocks = 4
        for bank in self.banks:
            for name in self.chip.lanes:
                self.widths[name + bank] = self.chip.wires
            controls = (self.chip.clock, self.chip.latch, self.start, self.chip.polarity)
            for name in controls + self.chip.inverts + self.chip.lanes:
                self.pins[name + bank][0] = 0

    def settings(self):
        size = f"{len(self.picture[0]) // 3}x{len(self.picture)}"
        pairs = {"chip": self.chip.name, "mode": size, "outputs": self.chip.outputs} | self.wiring
        return [word for key, value in pairs.items() for word in (f"--{key}", value)]

    def edge(self, clock):
        """When clock number `clock` rises; it falls half a period before."""
        return round(clock * self.period)

    def words(self, line, bank):
        """A bank's codes clock by clock, less the spare outputs that come last."""
        chip, lanes = self.chip, len(self.chip.lanes)
        codes = [byte >> 8 - chip.bits for byte in line]
        places = [None] * self.wiring["offset"] + codes[
            :: -1 if self.wiring["mirror"] == "yes" else 1
        ]
        places += [None] * (-len(places) % chip.outputs)
        chips = [places[i : i + chip.outputs] for i in range(0, len(places), chip.outputs)]
        own = sum(chips[bank :: len(self.banks)], [])
        groups = [own[i : i + lanes] for i in range(0, len(own), lanes)]
        if self.wiring["shift"] == "left":
            groups.reverse()
        while groups and all(code is None for code in groups[-1]):
            groups.pop()
        return [[code or 0 for code in group] for group in groups]

    def put_word(self, clock, codes, bank, invert):
        chip, period = self.chip, self.period
        change = self.edge(clock - (0.75 if chip.rsds else 0.5))
        for port, name in enumerate(chip.inverts):
            self.pins[name + bank][change] = invert >> port & 1
        for lane, (name, code) in enumerate(zip(chip.lanes, codes, strict=True)):
            if invert >> lane * len(chip.inverts) // len(chip.lanes) & 1:
                code ^= (1 << chip.bits) - 1
            if not chip.rsds:
                self.pins[name + bank][change] = code
            for half in (0, 1) if chip.rsds else ():
                pairs = sum((code >> 2 * j + half & 1) << j for j in range(3))
                self.pins[name + bank][change + half * round(period / 2)] = pairs

    def line(self, line, polarity, start=True, drop=0, invert=lambda clock: 0):
        """Sends a line's bytes, or only a latch pulse for None."""
        chip, at = self.chip, self.clocks
        sampled = at - 0.5 if chip.rsds else at
        words = [self.words(line or self.picture[0], n) for n in range(len(self.banks))]
        last = at + chip.delay + max(map(len, words)) - 1 - drop
        rise = self.edge(last + (0.5 if drop else 3.5))
        for bank, own in zip(self.banks, words, strict=True):
            if start and line:
                self.pulse(self.start + bank, self.edge(sampled - 0.5), self.edge(sampled + 0.5))
            self.pins[chip.polarity + bank][self.edge(at - 0.5)] = polarity
            for slot, codes in enumerate(own + [[0] * len(chip.lanes)] if line else []):
                self.put_word(at + chip.delay + slot, codes, bank, invert(slot))
            fall = self.edge(round((rise + chip.latch_width) / self.period - 0.5) + 0.5)
            self.pulse(chip.latch + bank, rise, fall)
        self.marks.append(
            Marks(self.edge(sampled), self.edge(at + chip.delay), self.edge(last), rise, fall)
        )
        self.clocks += max(self.line_clocks, round((fall + 11 * US) / self.period) - at)
        return self

    def frame(self, number=0, picture=None, **options):
        for y, line in enumerate(picture or self.picture):
            self.line(line, (number + y) % 2, **options)
        return self

    def mark_frame(self):
        self.pins["FRAME"][0] = 0
        self.pulse("FRAME", self.edge(self.clocks - 2), self.edge(self.clocks - 1))
        return self

    def run_clock(self):
        if len(self.pins.get(self.chip.clock, ())) == 1:
            for bank in self.banks:
                for clock in range(1, self.clocks):
                    self.pulse(self.chip.clock + bank, self.edge(clock), self.edge(clock + 0.5))
        return self

    def pulse(self, name, rise, fall):
        self.pins[name] |= {rise: 1, fall: 0}

    def move(self, names, near, to):
        """Moves the change of each pin that is nearest to one time to another."""
        for name in [names] if isinstance(names, str) else names:
            changes = self.pins[name]
            changes[to] = changes.pop(min(changes, key=lambda time: abs(time - near)))

    def delay(self, names, ps):
        for name in names:
            self.pins[name] = {t and t + ps: value for t, value in self.pins[name].items()}

    def regroup(self, names, parts):
        """Replaces pins by others: parts is {name: (width, function of the old values)}."""
        old = [self.pins.pop(name) for name in names]
        values = [0] * len(old)
        for time in sorted(set().union(*old)):
            values = [pin.get(time, value) for pin, value in zip(old, values, strict=True)]
            for name, (width, function) in parts.items():
                self.widths[name] = width
                self.pins[name][time] = function(values)

    def split_lanes(self, pattern):
        """Single wires, named by a format with {lane} and {bit}."""
        for lane in self.chip.lanes:
            parts = {
                pattern.format(lane=lane, bit=bit): (1, lambda v, bit=bit: v[0] >> bit & 1)
                for bit in range(self.chip.wires)
            }
            self.regroup([lane], parts)

    def join_lanes(self, name):
        wires = self.chip.wires

        def joined(values):
            return sum(value << wires * lane for lane, value in enumerate(values))

        self.regroup(self.chip.lanes, {name: (wires * len(self.chip.lanes), joined)})

    def rename(self, old, new):
        self.run_clock()
        self.pins[new], self.widths[new] = self.pins.pop(old), self.widths[old]

    def text(self, tick=1, sample=None, begin=0, end=None, head=""):
        """The VCD file; `sample` is an analyser's period, `tick` the timescale."""
        self.run_clock()
        steps, lines = defaultdict(dict), [head, f"$timescale {tick}ps $end"]
        lines.append("$scope module bench $end")
        for number, (name, changes) in enumerate(self.pins.items()):
            code, width = chr(33 + number % 94) * (1 + number // 94), self.widths[name]
            span = f" [{width - 1}:0]" if width > 1 else ""
            lines.append(f"$var wire {width} {code} {name}{span} $end")
            before = None
            for time, value in sorted(changes.items()):
                if value != before and (end is None or time <= end):
                    seen = -(-time // sample) * sample if sample else time
                    digits = value if isinstance(value, str) else f"{value:b}"
                    change = f"b{digits} {code}" if width > 1 else digits + code
                    steps[round(max(seen, begin) / tick)][code] = change
                before = value
        lines += ["$upscope $end", "$enddefinitions $end"]
        for time in sorted(steps):
            lines += [f"#{time}", *steps[time].values()]
        return "\n".join(lines) + "\n"


class Report(dict):
    """The rules of a JSON report, by name."""

    def __init__(self, result):
        self.all, self.stderr = json.loads(result.stdout), result.stderr
        super().__init__({rule["rule"]: rule for rule in self.all["rules"]})

    def having(self, verdict):
        return {name for name, rule in self.items() if rule["verdict"] == verdict}

    def is_clean(self):
        """Whether all is a pass but the rules that need two frames, or a pin few tests add."""
        beyond = {"polarity-alternation", "frame-length", "start-copy"}
        return self.having("pass") | (self.having("unchecked") & beyond) == set(self)

    def causes(self):
        return {cause["cause"]: cause["detail"] for cause in self["picture"]["causes"]}


def check(srcdrv, bench, *args, status=0, text=None, clean=False, **vcd):
    """Runs check on a bench's capture, or on a text made from it; `clean` is as is_clean()."""
    arguments = ["check", "-", "--json", *bench.settings(), *args]
    report = Report(srcdrv(*arguments, input=text or bench.text(**vcd), status=status))
    assert report.is_clean() or not clean, [r for r in report.values() if r["verdict"] != "pass"]
    return report


def passes(srcdrv, bus, *args, **options):
    """Asserts that the capture is clean, and shows the three lines of picture.ppm."""
    report = check(srcdrv, bus, "--expect", "picture.ppm", *args, clean=True, **options)
    assert report["picture"]["detail"] == "3 lines"
    return report
