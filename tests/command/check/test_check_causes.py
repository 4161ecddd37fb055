# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What check blames: no passing rule contradicts a cause, and a cure that it gives mends."""

import random
import re
import shlex

import pytest
from reference.controller import CHIPS, NS, check, noise
from reference.gates import GatePanel
from reference.panel import Panel
from reference.scans import Scan

# If a cause has these words, this rule must not pass.
BLAMED = {
    "gate-start is": "gate-start-line",
    "scanning upward": "gate-scan",
    "idles": "idle-level",
}


def report_of(srcdrv, tmp_path, bus, *args, status=1, **vcd):
    report = check(srcdrv, bus, *bus.expected(tmp_path), *args, status=status, **vcd)
    causes = str(report["picture"].get("causes"))
    for words, rule in BLAMED.items():
        assert words not in causes or rule not in report.having("pass"), causes
    return report


def lines_to_move(text):
    """How many lines later a report wants gate-start."""
    count, when = re.search(r"gate-start is (\d+) lines? (early|late)", text).groups()
    return int(count) * (1 if when == "early" else -1)


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("shift", [-2, -1, 1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_moving_gate_start_as_told_mends(srcdrv, tmp_path, seed, shift, late):
    def scan(lines):
        return Scan(random.Random(seed), 5, height=8, late=late, start_shift=lines)

    told = lines_to_move(check(srcdrv, scan(shift), status=1)["gate-start-line"]["detail"])
    report_of(srcdrv, tmp_path, scan(shift))
    report_of(srcdrv, tmp_path, scan(shift + told), "--strict", status=0)


@pytest.mark.parametrize("shift", [-2, -1, 1, 2])
def test_among_dummy_lines_the_picture_blames_gate_start(srcdrv, tmp_path, shift):
    def scan(lines):
        dummies = {"rows": lambda frame: [None] * 2 + [*range(6)] + [None] * 2, "top": 2}
        return GatePanel("ks0644").scan(starts=lambda frame: [lines], **dummies)

    report = report_of(srcdrv, tmp_path, scan(shift))
    told = lines_to_move(report["gate-start-line"]["detail"])
    report_of(srcdrv, tmp_path, scan(shift + told), "--strict", status=0)


@pytest.mark.parametrize("pin", ["STV", "CLK1", "DIO1"])
def test_the_map_for_an_inverted_pin_mends(srcdrv, tmp_path, pin):
    bus = GatePanel("ks0644").scan()
    bus.complement(pin, pin, 1)
    report = report_of(srcdrv, tmp_path, bus)
    assert not report["picture"].get("causes")
    option = shlex.split(report["idle-level"]["detail"].split("use ")[1])
    report_of(srcdrv, tmp_path, bus, *option, "--strict", status=0)


def test_the_cure_for_a_short_capture_of_another_inversion_mends(srcdrv):
    bus = Panel("ks0644", height=8).run(1, polarity=lambda frame, y: frame % 2)
    assert "--inversion" in check(srcdrv, bus, status=1)["polarity-alternation"]["cure"]
    check(srcdrv, bus, "--inversion", "column")


def test_an_upside_down_picture_is_not_blamed_on_a_sound_scan(srcdrv, tmp_path):
    bus = GatePanel("ks0644").scan(rows=lambda frame: range(5, -1, -1)).tie("LR", 1)
    assert "top line first" in report_of(srcdrv, tmp_path, bus).causes()["upside-down"]


def rotated(picture, rows, pixels):
    """Sent `rows` lines and `pixels` pixels late."""
    cut = -3 * pixels % len(picture[0])
    return [line[cut:] + line[:cut] for line in picture[-rows:] + picture[:-rows]]


@pytest.mark.parametrize("seed", range(16))
def test_data_that_wraps_is_named_whatever_the_shifts(srcdrv, tmp_path, seed):
    rng = random.Random(seed)
    rows, pixels = rng.randint(1, 11) * (seed % 4 > 0), rng.randint(1, 149) * (seed % 4 != 1)
    picture = noise(150, 12, seed)
    bus = GatePanel("lh168m", picture=rotated(picture, rows, pixels), period=50 * NS).scan(2)
    bus.picture = picture
    report = report_of(srcdrv, tmp_path, bus)
    causes = report.causes()
    assert report.having("violation") == {"picture"} and "gate-start" not in str(causes)
    assert set(causes) == {name for name, n in [("line-shift", rows), ("clock-shift", pixels)] if n}
    if rows:
        row, has = map(int, re.findall(r"line (\d+)", causes["line-shift"])[:2])
        assert (row - has) % 12 == rows
    if pixels:
        clocks, when = re.search(
            r"(\d+) clocks?: the data comes (\w+)", causes["clock-shift"]
        ).groups()
        assert int(clocks) * (1 if when == "late" else -1) % 150 == pixels


def test_a_shift_by_most_of_a_line_is_named(srcdrv, tmp_path):
    bus = Panel("lh168m", 150, period=50 * NS)
    bus.run(2, spoil=lambda line, frame: [0] * 360 + line[:90])
    assert (
        "120 clocks: the data comes late"
        in report_of(srcdrv, tmp_path, bus).causes()["clock-shift"]
    )


@pytest.mark.parametrize("seed", range(12))
def test_any_crossing_of_wires_is_named(srcdrv, tmp_path, seed):
    rng = random.Random(seed)
    bus = Panel(["s6c0668", "ks0644"][seed % 2], 64).run(2)
    bus.split_lanes("{lane}{bit}")
    wires = [f"D{lane}{bit}" for lane in range(6) for bit in range(bus.chip.bits)]
    crossed = rng.sample(wires, rng.choice([2, 3, 7, len(wires) - 1]))
    sources = dict(zip(crossed, crossed[1:] + crossed[:1], strict=True))
    bus.pins |= {wire: bus.pins[source] for wire, source in sources.items()}
    stuck = rng.choice(sorted(set(wires) - set(crossed)))
    bus.tie(stuck, 0)
    cause = report_of(srcdrv, tmp_path, bus).causes()["crossed-wires"]
    assert dict(re.findall(r"(\w+) has (\w+)'s bit", cause)) == sources
    assert re.findall(r"(\w+) stays low", cause) == [stuck]


@pytest.mark.parametrize("chip", [name for name, chip in CHIPS.items() if not chip.rsds])
@pytest.mark.parametrize("clock", [0, 3, 20])
@pytest.mark.parametrize("after", [20 * NS, 70 * NS])
def test_a_glitch_on_the_clock_is_named_with_its_time(srcdrv, tmp_path, chip, clock, after):
    bus = Panel(chip, 64).run(2)
    at = bus.marks[2].first + clock * bus.period + after
    high = after < 50 * NS
    bus.pins[bus.chip.clock] |= {at: 1 - high, at + 4 * NS: int(high)}
    cause = report_of(srcdrv, tmp_path, bus).causes()["clock-glitch"]
    assert f"pulse of 4 ns at {at // NS} ns" in cause


def test_pins_that_never_change_are_named(srcdrv):
    bus = GatePanel("ks0644").scan()
    for pin in "DIO1", "CLK1", "STV":
        bus.tie(pin, 0)
    detail = check(srcdrv, bus, status=1)["complete-line"]["detail"]
    assert detail.endswith("these pins never change: DIO1, CLK1, STV")


def violation_line(srcdrv, bus, rule, *settings):
    report = srcdrv("check", "-", *bus.settings(), *settings, input=bus.text(), status=1).stdout
    return next(line for line in report.splitlines() if re.match(rf"violation.* {rule} ", line))


def test_a_borrowed_limit_says_so_in_its_own_line(srcdrv, tmp_path):
    (tmp_path / "a.chip").write_text("name=salvage\nlike=ks0644\nlatch-to-start=90us\n")
    bus = Panel("ks0644", period=10 * NS).run(2)
    assert violation_line(srcdrv, bus, "clock-period", "--chip=a.chip").endswith(
        "the limit is borrowed from the ks0644"
    )
    assert "borrowed" not in violation_line(srcdrv, bus, "latch-to-start", "--chip=a.chip")
    assert "borrowed" not in violation_line(srcdrv, bus, "clock-period")


def test_a_derived_limit_says_from_what(srcdrv, tmp_path):
    (tmp_path / "a.gate").write_text("name=salvage\nlike=nv1047\noutputs=4\nclock-high=500ns\n")
    bus = GatePanel("ks0644").scan(edges={"OE": (-1.5, 1), "CPV": (-0.5, 0.1)})
    line = violation_line(srcdrv, bus, "gate-clock-high", "--gate=a.gate")
    assert "at least 700 ns" in line and "the next gate driver's start-hold" in line
    assert "clock-high alone is 500 ns" in line and line.endswith("borrowed from the nv1047")
    assert "row-delay 1000 ns + off-delay 800 ns" in violation_line(srcdrv, bus, "row-shut")
