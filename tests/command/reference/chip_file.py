# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Random chips, and the bus that each needs, written from the rules in the manual.

It shares nothing with srcdrv's mapper, model or writers.
"""

import itertools
from dataclasses import dataclass
from fractions import Fraction

LATCH_CLOCKS = 3
PERIOD_PS = 100_000
BUSES = [("cmos", 3, 6), ("cmos", 3, 8), ("cmos", 6, 6), ("cmos", 6, 8)]
BUSES += [("rsds", 3, 6), ("rsds", 3, 8)]


def commas(values):
    return ",".join(map(str, values))


@dataclass
class Chip:
    rsds: bool
    lanes: int
    bits: int
    choices: list
    ports: int
    delay: int
    falling: bool
    start_low: bool
    latch_low: bool
    odd_level: int
    taps: list
    ohms: list

    @property
    def wires(self):
        return self.bits // 2 if self.rsds else self.bits

    @property
    def lane_names(self):
        return list("RGBUVW"[: self.lanes])

    @property
    def invert_names(self):
        return ["REV"] if self.ports == 1 else ["REV1", "REV2"]

    def text(self):
        runs = [f"{len(list(run))}x{ohms}" for ohms, run in itertools.groupby(self.ohms)]
        keys = {
            "name": "random",
            "like": "s6c0668",
            "bus": "rsds" if self.rsds else "cmos",
            "lanes": self.lanes,
            "bits": self.bits,
            "outputs": commas(self.choices),
            "start-delay": self.delay,
            "clock-edge": "falling" if self.falling else "rising",
            "start-active": "low" if self.start_low else "high",
            "latch-active": "low" if self.latch_low else "high",
            "odd-positive-when": "high" if self.odd_level else "low",
            "pin-clock": "HCK",
            "pin-latch": "LD",
            "pin-start-right": "STHR",
            "pin-start-left": "STHL",
            "pin-invert": commas(self.invert_names),
            "pin-lanes": commas(self.lane_names),
            "latch-width": f"{LATCH_CLOCKS}clk",
            "settling": "100ns",
            "taps": commas(self.taps),
            "ladder": commas(runs),
        }
        return "".join(f"{key}={value}\n" for key, value in keys.items())

    def microvolts(self, references, positive, code):
        """A divider between the two taps around the code. References are highest first."""
        half = references if positive else references[::-1]
        tap = max(i for i, at in enumerate(self.taps[:-1]) if at <= code)
        low, high = self.taps[tap : tap + 2]
        share = Fraction(sum(self.ohms[low:code]), sum(self.ohms[low:high]))
        return int(half[tap] + (half[tap + 1] - half[tap]) * share + Fraction(1, 2))


def random_chip(rng, bus=None):
    kind, lanes, bits = bus or rng.choice(BUSES)
    most = rng.choice([12, 60, 330, 2400])
    clocks = range(6 // lanes, most // lanes + 1)
    choices = {lanes * rng.choice(clocks) for _ in range(rng.randint(1, 4))}
    last = 2**bits - rng.randint(0, 1)
    return Chip(
        rsds=kind == "rsds",
        lanes=lanes,
        bits=bits,
        choices=sorted(choices),
        ports=rng.randint(1, lanes // 3),
        delay=rng.choice([0, 1, 2, rng.randint(0, 16)]),
        falling=rng.random() < 0.5,
        start_low=rng.random() < 0.5,
        latch_low=rng.random() < 0.5,
        odd_level=rng.randint(0, 1),
        taps=[0, *sorted(rng.sample(range(1, last), rng.choice([0, 1, 6, 14]))), last],
        ohms=[rng.choice([1, 47, 47, 47, 820]) for _ in range(last)],
    )


@dataclass
class Panel:
    """A cascade of those chips under dot inversion, on normally white glass."""

    chip: Chip
    outputs: int
    chips: int
    banks: int
    offset: int
    width: int
    mirror: bool
    left: bool
    inverted: bool
    height: int = 4

    @property
    def line_clocks(self):
        return -(-self.chips // self.banks) * self.outputs // self.chip.lanes + 30

    def settings(self):
        divider = self.chip.lanes // 3 * self.banks
        across = [self.width, self.width + 1, self.width + 2, self.line_clocks * divider]
        down = [self.height + extra for extra in range(4)]
        return {
            "mode": commas([divider * 10**6 // PERIOD_PS, *across, *down]),
            "outputs": self.outputs,
            "chips": self.chips,
            "banks": self.banks,
            "offset": self.offset,
            "mirror": "yes" if self.mirror else "no",
            "shift": "left" if self.left else "right",
            "data-invert": "on" if self.inverted else "off",
        }

    def outputs_of(self, line):
        """For each chip, the code on each output. A line is 3 x width bytes."""
        codes = [level >> 8 - self.chip.bits for level in line]
        codes = [0] * self.offset + (codes[::-1] if self.mirror else codes)
        codes += [0] * (self.chips * self.outputs - len(codes))
        return [codes[at : at + self.outputs] for at in range(0, len(codes), self.outputs)]

    def columns(self, line, number, frame=0):
        """(chip, output, code, positive) for each column from the left."""
        every = [
            (chip, output, code, (output + number + frame) % 2 == 1)
            for chip, codes in enumerate(self.outputs_of(line), 1)
            for output, code in enumerate(codes, 1)
        ]
        bonded = every[self.offset : self.offset + 3 * self.width]
        return bonded[::-1] if self.mirror else bonded

    def entries(self, group):
        """One clock's codes as the wires of each lane; for RSDS at one edge and then the other."""
        chip = self.chip
        group = [code ^ (2**chip.bits - 1) * self.inverted for code in group]
        if not chip.rsds:
            return group
        digits = [f"{code:0{chip.bits}b}" for code in group]
        return [int(code[1::2], 2) for code in digits] + [int(code[::2], 2) for code in digits]

    def bus(self, line, number, bank, frame=0):
        """(start, latch, polarity, entries) for each clock, as the levels on the pins."""
        chip = self.chip
        codes = sum(self.outputs_of(line)[bank :: self.banks], [])
        groups = [codes[at : at + chip.lanes] for at in range(0, len(codes), chip.lanes)]
        idle = [[0] * chip.lanes]
        groups = idle * chip.delay + (groups[::-1] if self.left else groups)
        groups += idle * (self.line_clocks - len(groups))
        # The data of the longer bank, and then the one clock that the S6C0668 asks for.
        latch = chip.delay + self.line_clocks - 30 + 1
        return [
            (
                (clock == 0) ^ chip.start_low,
                (latch <= clock < latch + LATCH_CLOCKS) ^ chip.latch_low,
                chip.odd_level ^ (number + frame) % 2,
                self.entries(group),
            )
            for clock, group in enumerate(groups)
        ]

    def pin_levels(self, word, bank, second_half):
        chip = self.chip
        start, latch, polarity, entries = word
        levels = {"STHL" if self.left else "STHR": start, "LD": latch, "POL": polarity}
        levels |= dict.fromkeys(chip.invert_names, self.inverted)
        for lane, name in enumerate(chip.lane_names):
            wires = entries[lane + 3 * (chip.rsds and second_half)]
            for wire in range(chip.wires):
                levels[f"{name}{wire}{'P' * chip.rsds}"] = wires >> wire & 1
        return {name + "_b" * bank: int(level) for name, level in levels.items()}

    def samples(self, picture, frames=1):
        """The pins' levels at each edge that takes them, with the clock's new level as HCK."""
        for frame, (number, line) in itertools.product(range(frames), enumerate(picture)):
            banks = [self.bus(line, number, bank, frame) for bank in range(self.banks)]
            for words in zip(*banks, strict=True):
                for second_half in [False, True] if self.chip.rsds else [True]:
                    levels = {}
                    for bank, word in enumerate(words):
                        levels |= self.pin_levels(word, bank, second_half)
                        levels["HCK" + "_b" * bank] = int(second_half != self.chip.falling)
                    yield levels

    def vcd(self, picture):
        """A capture in which every pin changes midway between the edges that take it."""
        samples = list(self.samples(picture))
        halves = 2 if self.chip.rsds else 1
        samples = samples[-4 * halves :] + samples
        step = PERIOD_PS // halves // 2
        text = ["$timescale 1ps $end", *(f"$var wire 1 {pin} {pin} $end" for pin in samples[0])]
        text.append("$enddefinitions $end")
        now = {}
        for index, levels in enumerate(samples):
            before = {pin: level ^ pin.startswith("HCK") for pin, level in levels.items()}
            for time, wanted in enumerate([before, levels], 2 * index):
                text.append(f"#{time * step}")
                text += [f"{level}{pin}" for pin, level in wanted.items() if now.get(pin) != level]
                now = wanted
        return "\n".join(text) + "\n"


def random_panel(rng, bus=None):
    chip = random_chip(rng, bus)
    outputs = rng.choice(chip.choices)
    chips = rng.randint(1, 2 if outputs > 330 else 5)
    offset = rng.choice([0, rng.randrange(outputs - 2)])
    most = (chips * outputs - offset) // 3
    width = rng.choice([most, rng.randint(1, most)])
    flags = [rng.random() < 0.5 for _ in range(3)]
    return Panel(chip, outputs, chips, rng.randint(1, min(chips, 2)), offset, width, *flags)


def sampled_edges(vcd, clock_levels):
    """Every pin's level just after HCK has changed to one of those levels."""
    head, body = vcd.split("$enddefinitions $end")
    names = {w[3]: w[4] for w in map(str.split, head.splitlines()) if w[:1] == ["$var"]}
    levels = {}
    for moment in body.split("\n#")[1:]:
        before = levels.get("HCK")
        levels |= {names[word[1:]]: int(word[0]) for word in moment.split()[1:] if word[0] != "$"}
        if before is not None and levels["HCK"] != before and levels["HCK"] in clock_levels:
            yield dict(levels)
