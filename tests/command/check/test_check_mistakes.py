# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Tries to fool check, with controllers for all five chips: seeded mistakes, and sound variations.

A mistake must fail without --strict and be named. A variation must not fail. Each runs for one
chip in the quick tests, and for every chip that it applies to in the long ones.
"""

import re

import pytest
from conftest import TOP
from reference import gate_cases
from reference.controller import CHIPS, NS, US, check
from reference.panel import STRAPS, Panel, dot

SAMSUNG = ["s6c0668", "ks0644"]
MISTAKES, VARIATIONS = [], []
DC = "polarity-alternation"


def mistake(name, named, make, chips=CHIPS):
    """`named` is a rule that must be violated, perhaps with words of its cure; or a cause."""
    MISTAKES.append((name, list(chips), named, make))


def variation(name, make, chips=CHIPS, leaves=()):
    """`leaves` are the rules that may be unchecked or inconclusive; all others must pass."""
    VARIATIONS.append((name, list(chips), set(leaves), make))


def run(setup=None, then=None, **options):
    def make(chip):
        bus = Panel(chip, **(setup or {})).run(**options)
        if then:
            then(bus)
        return bus

    return make


def lines(change):
    return run({"width": 32}, frames=2, spoil=lambda line, frame: change(line))


def pixels(line):
    return [line[i : i + 3] for i in range(0, len(line), 3)]


def others(bus, *names):
    """The pins with their copies and negative wires, which a controller moves together."""
    twins = {bus.start: "STPLS", "CKP": "CKN", "X": "XN", "Y": "YN", "Z": "ZN"}
    return [*names, *(twins[name] for name in names if twins.get(name) in bus.pins)]


def delay(pins, clocks):
    return run(then=lambda bus: bus.delay(others(bus, *pins(bus)), round(clocks * bus.period)))


def invert(pin):
    def then(bus):
        for name in others(bus, pin(bus)):
            bus.complement(name, name, 1)

    return run(then=then)


def move(pins, near, to, **options):
    def then(bus):
        bus.move(others(bus, *pins(bus)), near(bus, bus.marks[1]), round(to(bus, bus.marks[1])))

    return run(then=then, **options)


def extra_start(clocks):
    def then(bus):
        edge = bus.marks[1].start + clocks * bus.period
        for name in others(bus, bus.start):
            bus.pulse(name, edge - bus.period // 2, edge + bus.period // 2)

    return run(then=then)


def data(bus):
    return bus.chip.lanes


def start(bus):
    return [bus.start]


def latch(bus):
    return [bus.chip.latch]


def polarity(bus):
    return [bus.chip.polarity]


def without_expect(bus):
    bus.expected = lambda folder: []


def one_line(**options):
    return run(options=lambda frame, y: options if (frame, y) == (1, 2) else {})


TWO_BANKS = {"width": 160, "banks": 2}
WIDE = {"width": 270, "height": 3}

# Polarity
DC_PATTERNS = {
    "stuck low": lambda f, y: 0,
    "stuck high": lambda f, y: 1,
    "same in each frame": lambda f, y: y % 2,
    "only the top line flips": lambda f, y: y % 2 if y else f % 2,
    "the last line does not flip": lambda f, y: dot(f, y) if y < 3 else 1,
    "pattern moves by a line": lambda f, y: (y + f % 2) // 2 % 2,
    "pattern rolls on": lambda f, y: (y + f) // 2 % 2,
    "stops after two frames": lambda f, y: dot(min(f, 1), y),
    "starts a frame late": lambda f, y: dot(max(f, 1), y),
    "one wrong line": lambda f, y: dot(f, y) ^ ((f, y) == (1, 2)),
}
for pattern, levels in DC_PATTERNS.items():
    for marks in "signal", "pause", "latch", "none":
        mistake(f"polarity {pattern}, {marks}", DC, run(marks=marks, polarity=levels))
mistake("frame counter counts to three", DC, run(frames=6, polarity=lambda f, y: dot(f % 3, y)))
mistake(
    "polarity flips once in 20 frames",
    DC,
    run({"height": 1}, frames=40, polarity=lambda f, y: f // 20),
)
mistake(
    "dummy lines make the count even",
    DC,
    run({"height": 3}, rows=lambda f: [0, 1, 2, None], polarity=lambda f, y: (4 * f + y) % 2),
)
mistake(
    "DC behind dummy lines and a pause",
    DC,
    run(marks="pause", rows=lambda f: [0, 1, 2, 3, None, None], polarity=lambda f, y: y % 2),
)
mistake("second bank stuck", DC, run(TWO_BANKS, polarity=lambda f, y: (dot(f, y), 0)))
mistake(
    "second bank same in each frame", DC, run(TWO_BANKS, polarity=lambda f, y: (dot(f, y), y % 2))
)
mistake(
    "column inversion, but dot is set", DC, run({"inversion": "dot"}, polarity=lambda f, y: f % 2)
)
mistake(
    "DC in a frame that the capture cuts off",
    DC,
    run(frames=2, polarity=lambda f, y: y % 2, rows=lambda f: range(4 - 2 * f)),
)
mistake(
    "data inverted with the polarity, no picture given",
    DC,
    run(
        frames=4,
        then=without_expect,
        spoil=lambda line, f: [255 - b for b in line] if f % 2 else line,
    ),
)
mistake(
    "every other frame black, no picture given",
    DC,
    run(frames=4, then=without_expect, spoil=lambda line, f: [b * (f % 2) for b in line]),
)
mistake("polarity pin open", "unknown-level", run(then=lambda b: b.tie(b.chip.polarity, "z")))

# Frames
for marks in "signal", "pause", "latch":
    mistake(f"half frames, {marks}", "frame-length", run(marks=marks, rows=lambda f: [0, 1]))
    mistake(
        f"last line left out, {marks}", "frame-length", run(marks=marks, rows=lambda f: [0, 1, 2])
    )
    mistake(
        f"one short frame, {marks}",
        "frame-length",
        run(marks=marks, rows=lambda f: range(4 - (f == 1))),
    )
mistake(
    "a frame without lines",
    "frame-length",
    run(
        frames=4,
        options=lambda f, y: {"start": f != 1},
        spoil=lambda line, f: [b * (f != 1) for b in line],
    ),
)
mistake("upside down", "upside-down", run(rows=lambda f: [3, 2, 1, 0]))
mistake("a line late", "line-shift", run(rows=lambda f: [0, 0, 1, 2]))
mistake("a dummy line after the frame signal", "line-shift", run(rows=lambda f: [None, 0, 1, 2, 3]))
mistake("each line twice", "picture", run(rows=lambda f: [0, 0, 1, 1]))
mistake("last frame black", "picture", run(spoil=lambda line, f: [b * (f < 2) for b in line]))
mistake(
    "a bad byte in a later frame that nothing marks",
    "picture",
    run(marks="none", spoil=lambda line, f: [line[0] ^ 128 * (f == 2), *line[1:]]),
)

# Lines
mistake("latch a clock early", "short-line", one_line(drop=1))
mistake("one start pulse lost", "missing-start", one_line(start=False))
mistake("no start pulses", "complete-line", run(options=lambda f, y: {"start": False}))
mistake("no latch pulses", "complete-line", run(then=lambda b: b.tie(b.chip.latch, 0)))
mistake(
    "no clock", "complete-line", run(then=lambda b: b.pins.update({b.chip.clock: {0: 0, 1: 0}}))
)
mistake(
    "one latch pulse lost",
    "second-start",
    run(then=lambda b: b.drop_pulse(b.chip.latch, b.marks[1].rise)),
)
mistake("second start pulse", "second-start", extra_start(3), set(CHIPS) - {"hm10s604"})
mistake("restart without sending the line again", "picture", extra_start(2), ["hm10s604"])
mistake(
    "start pulse between two edges",
    "missing-start",
    move(start, lambda b, m: m.start + b.period // 2, lambda b, m: m.start - b.period // 4),
)
mistake(
    "start pulse two clocks long",
    "start-width-max",
    move(start, lambda b, m: m.start + b.period // 2, lambda b, m: m.start + 1.5 * b.period),
    ["lh168m"],
)
mistake(
    "start pulse two clocks long, counted from its last",
    "clock-shift",
    move(start, lambda b, m: m.start + b.period // 2, lambda b, m: m.start + 1.5 * b.period),
    ["hm10s604"],
)
mistake("start pulse inverted", "latch-to-start", invert(lambda b: b.start))
mistake("latch inverted", "latch-to-start", invert(lambda b: b.chip.latch))
mistake("clock inverted", "data-hold", invert(lambda b: b.chip.clock), ["s6c0668", "hd66350t"])
mistake("clock wires exchanged", "picture", invert(lambda b: b.chip.clock), ["lh168m"])
mistake("data a clock late", "clock-shift", delay(data, 1))
mistake("start pulse a clock late", "clock-shift", delay(start, 1))
mistake("a data lane open", "unknown-level", run(then=lambda b: b.tie(b.chip.lanes[1], "z")))
mistake("inversion pin high", "inverted", run(then=lambda b: b.tie(b.chip.inverts[0], 1)))
mistake("mirrored", "mirrored", lines(lambda line: sum(pixels(line)[::-1], [])))
mistake(
    "red and blue exchanged",
    "colour-order",
    lines(lambda line: sum((p[::-1] for p in pixels(line)), [])),
)
mistake("a pixel late", "picture", lines(lambda line: [0, 0, 0] + line[:-3]))
mistake("negative picture", "inverted", lines(lambda line: [255 - b for b in line]))
mistake("top bit stuck", "picture", lines(lambda line: [b | 128 for b in line]))
mistake(
    "two bits crossed",
    "picture",
    lines(lambda line: [b & 63 | b >> 1 & 64 | b << 1 & 128 for b in line]),
)
mistake("last column lost", "picture", lines(lambda line: line[:-1] + [line[-1] ^ 255]))

# The AC table. test_check_timing.py has each row at its limit.
mistake("clock too fast", "clock-period", run({"period": 14 * NS, "height": 2}, frames=1))
mistake(
    "clock glitch",
    "clock-high",
    run(then=lambda b: b.pulse(b.chip.clock, b.marks[1].fall + 20 * NS, b.marks[1].fall + 21 * NS)),
)
mistake(
    "data just before its edge",
    "data-setup",
    run(then=lambda b: b.delay(others(b, *data(b)), (24 if b.chip.rsds else 49) * NS)),
)
mistake("data without an output delay", "data-hold", delay(data, -0.5), ["s6c0668", "hd66350t"])
mistake(
    "latch pulse too short",
    "latch-width",
    move(latch, lambda b, m: m.fall, lambda b, m: m.rise + 20 * NS),
)
mistake(
    "latch pulse too long",
    "latch-width-max",
    move(latch, lambda b, m: m.fall, lambda b, m: m.rise + 3 * US),
    SAMSUNG,
)
mistake(
    "latch right after the data",
    "data-to-latch",
    move(latch, lambda b, m: m.rise, lambda b, m: m.last + 3 * NS),
)
mistake(
    "polarity changes just before the latch",
    "polarity-setup",
    move(polarity, lambda b, m: m.start, lambda b, m: m.rise - NS),
    ["s6c0668", "lh168m"],
)
mistake(
    "polarity changes just after the latch",
    "polarity-hold",
    move(polarity, lambda b, m: b.marks[2].start, lambda b, m: m.rise + 10 * NS - (b.chip.rsds)),
    ["ks0644", "lh168m", "hd66350t"],
)
mistake("no time to settle after floating", "settling", run({"period": 125 * NS}), ["hm10s604"])

# The other pins
for name, straps in STRAPS.items():
    for pin, level in straps.items():
        rule = "strap-" + {"L_R": "lr"}.get(pin, pin.lower().replace("_", "-"))
        if pin not in ("LP", "BC"):
            mistake(
                f"{pin} of {name} wrong",
                rule,
                run(frames=1, then=lambda b, pin=pin, level=level: b.tie(pin, 1 - level)),
                [name],
            )
mistake("SHL open", "strap-shl", run(then=lambda b: b.tie("SHL", "z")), [*SAMSUNG, "hd66350t"])
mistake(
    "TEST open without a pull-down",
    "strap-test",
    run(then=lambda b: b.tie("TEST", "z")),
    ["ks0644"],
)
mistake(
    "a pulse on TEST",
    "strap-test",
    run(then=lambda b: b.pulse("TEST", b.marks[2].last, b.marks[2].rise)),
    [*SAMSUNG, "hd66350t"],
)
mistake("FSL low at 50 MHz", "strap-fsl", run({"period": 20 * NS}, frames=1), ["hd66350t"])
mistake("STPLS low", "start-copy", run(then=lambda b: b.tie("STPLS", 0)), ["hd66350t"])
mistake("STPLS late", "start-copy", run(then=lambda b: b.delay(["STPLS"], b.period)), ["hd66350t"])
for pin, rule in ("CKN", "clock-pair"), ("YN", "data-pairs"):
    for what, spoil in {
        "stuck": lambda b, pin=pin: b.tie(pin, 0),
        "open": lambda b, pin=pin: b.tie(pin, "z"),
        "in phase": lambda b, pin=pin: b.complement(pin, pin, b.widths[pin]),
        "half a clock late": lambda b, pin=pin: b.delay([pin], b.period // 2),
    }.items():
        mistake(f"{pin} {what}", rule, run(frames=1, then=spoil), ["lh168m"])
mistake(
    "carry a clock late", "carry", run(WIDE, lambda b: b.add_carry(clocks=b.chip.delay), frames=1)
)
mistake("carry a clock early", "carry", run(WIDE, lambda b: b.add_carry(clocks=-1), frames=1))
mistake(
    "carry lost in one line",
    "carry",
    run(WIDE, lambda b: b.add_carry().drop_pulse(b.chip.starts[1], b.marks[1].last), frames=1),
)
mistake(
    "carry never comes",
    "carry",
    run({"width": 256, "height": 2}, lambda b: b.tie(b.chip.starts[1], 0), frames=1),
    set(CHIPS) - {"hm10s604"},
)


def skip_a_line_period(chip):
    bus = Panel(chip).mark_frame()
    for y, line in enumerate(bus.picture):
        bus.clocks += bus.line_clocks * (y == 3)
        bus.line(line, y % 2)
    return bus.add_other_pins()


mistake("a line period without a latch pulse", "latch-every-line", skip_a_line_period, ["hd66350t"])

# Sound variations. A pause in blanking leaves the HD66350T's latch-every-line open.
PAUSE = ["latch-every-line"]
for marks in "signal", "pause", "latch", "none":
    leaves = PAUSE if marks == "pause" else ()
    for frames in 2, 3, 5:
        variation(f"{frames} frames, {marks}", run(frames=frames, marks=marks), leaves=leaves)
    variation(
        f"column inversion, {marks}", run(marks=marks, polarity=lambda f, y: f % 2), leaves=leaves
    )
    variation(
        f"two-line inversion, {marks}",
        run({"inversion": "2line"}, marks=marks, polarity=lambda f, y: dot(f, y // 2)),
        leaves=leaves,
    )
    variation(
        f"irregular inversion, {marks}",
        run({"height": 7}, marks=marks, polarity=lambda f, y: dot(f, y in (1, 6))),
        leaves=leaves,
    )
    for dummies in () if marks == "none" else (1, 3, 4, 9):
        variation(
            f"{dummies} dummy lines, {marks}",
            run(
                marks=marks,
                rows=lambda f, n=dummies: [0, 1, 2, 3] + [None] * n,
                polarity=lambda f, y: dot(f, min(y, 3)),
            ),
            leaves=leaves,
        )
    if marks != "none":
        variation(
            f"frames of varying length, {marks}",
            run(frames=4, marks=marks, rows=lambda f: [0, 1, 2, 3] + [3] * (2 * f % 3)),
            leaves=[*leaves, DC],
        )
        variation(
            f"pairs of frames of varying length, {marks}",
            run(frames=6, marks=marks, rows=lambda f: [0, 1, 2, 3] + [3] * (f // 2 * 2 % 3)),
            leaves=leaves,
        )
        for line in range(7):
            variation(
                f"capture begins in line {line} of 4 and 3 dummy lines, {marks}",
                run(
                    frames=4,
                    marks=marks,
                    rows=lambda f: [0, 1, 2, 3, None, None, None],
                    then=lambda b, line=line: b.given(begin=b.marks[line].last),
                ),
                leaves=leaves,
            )
variation(
    "dummy lines all through blanking, and no frame signal",
    run(marks="none", rows=lambda f: [0, 1, 2, 3, None], polarity=lambda f, y: (5 * f + y) % 2),
    leaves=[DC, "picture"],
)
variation(
    "capture ends in the first frame's dummy lines",
    run(
        frames=1, marks="none", rows=lambda f: [0, 1, 2, 3, None, None], polarity=lambda f, y: y % 2
    ),
    leaves=[DC, "picture"],
)
variation("capture ends within a frame", run(rows=lambda f: range(4 - 2 * (f == 2))))
variation(
    "polarity flips every two frames",
    run(frames=4, polarity=lambda f, y: dot(f // 2, y)),
    leaves=[DC],
)
variation(
    "moving picture",
    run(frames=4, then=without_expect, spoil=lambda line, f: line[3 * f :] + line[: 3 * f]),
    leaves=[DC],
)
variation(
    "banks in opposite polarity",
    run(TWO_BANKS, frames=2, polarity=lambda f, y: (dot(f, y), dot(f + 1, y))),
)
variation("shifting left", run({"shift": "left", "mirror": "yes", "offset": 5}, frames=2))
variation("data inversion", run(options=lambda f, y: {"invert": lambda slot: (slot + f) % 4}))
variation("restart", extra_start(-20), ["hm10s604"])
variation("low power and heavy load", run(then=lambda b: b.tie("LP", 0).tie("BC", 1)), ["hm10s604"])
variation(
    "TEST left to its pull-down", run(then=lambda b: b.tie("TEST", "z")), ["s6c0668", "hd66350t"]
)
variation(
    "straps settle during reset",
    run(then=lambda b: b.pins["TEST"].update({0: "x", NS: 1, 2 * NS: 0})),
    SAMSUNG,
)
variation(
    "FSL high at 50 MHz",
    run({"period": 20 * NS, "height": 3}, lambda b: b.tie("FSL", 1), frames=2),
    ["hd66350t"],
)
variation("skew within the pairs", run(then=lambda b: b.delay(["CKN", "XN"], NS)), ["lh168m"])
variation("first chip's carry", run(WIDE, lambda b: b.add_carry(), frames=2))
variation(
    "second chip's carry, without delay", run(WIDE, lambda b: b.add_carry(2, delay=0), frames=2)
)
variation("carry pin not driven", run(then=lambda b: b.tie(b.chip.starts[1], "z")))
variation(
    "an analyser at 100 MHz",
    run(WIDE, lambda b: b.add_carry().given("--sample-rate", "97MHz", sample=1e6 / 97), frames=2),
    leaves=["carry", "start-width-max"],
)
variation("a line period without a latch pulse", skip_a_line_period, SAMSUNG, [DC])


def primed(chip):
    bus = Panel(chip)
    bus.line(None, 0)
    return bus.run()


variation("priming latch pulse", primed)

MISTAKES += gate_cases.MISTAKES
VARIATIONS += gate_cases.VARIATIONS


def cases(table):
    """Every case for each of its chips; a different chip is the quick one from case to case."""
    for number, (name, chips, outcome, make) in enumerate(table):
        for place, chip in enumerate(sorted(chips)):
            marks = [] if place == number % len(chips) else [pytest.mark.long]
            yield pytest.param(chip, outcome, make, id=f"{name}-{chip}", marks=marks)


@pytest.mark.parametrize(("chip", "named", "make"), list(cases(MISTAKES)))
def test_mistake_is_named(srcdrv, tmp_path, chip, named, make):
    bus = make(chip)
    report = check(srcdrv, bus, *bus.expected(tmp_path), *bus.args, status=1, **bus.vcd)
    violated = report.having("violation")
    named, words = named if isinstance(named, tuple) else (named, "")
    assert named in violated | set(report.causes() if "picture" in violated else ())
    assert words in str(report.get(named))


@pytest.mark.parametrize(("chip", "leaves", "make"), list(cases(VARIATIONS)))
def test_variation_passes(srcdrv, tmp_path, chip, leaves, make):
    bus = make(chip)
    report = check(srcdrv, bus, *bus.expected(tmp_path), *bus.args, **bus.vcd)
    assert [
        rule for name, rule in report.items() if name not in leaves | report.having("pass")
    ] == []
    assert report.all["dc_checked"] == (report[DC]["verdict"] == "pass")


def test_the_manual_has_these_counts():
    manual = " ".join((TOP / "Documentation/development.md").read_text().split())
    said = re.search(r"(\d+) mistakes, in (\d+) controllers.*?(\d+) sound .*?in (\d+)", manual)
    counts = [(len(table), len(list(cases(table)))) for table in (MISTAKES, VARIATIONS)]
    assert said and tuple(map(int, said.groups())) == sum(counts, ()), counts
