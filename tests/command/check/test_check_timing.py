# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Each row of each AC table, exactly at its limit and one picosecond past it."""

import pytest
from reference.controller import CHIPS, NS, US, Controller, check

T = 25 * NS
# Typed from the datasheets: rule -> (symbol, limit).
# fmt: off
TABLES = {
    "s6c0668": {
        "clock-high": ("PWCLK(H)", 5 * NS), "clock-low": ("PWCLK(L)", 5 * NS),
        "data-setup": ("tSETUP1", 6 * NS), "data-hold": ("tHOLD1", 2 * NS),
        "start-setup": ("tSETUP2", 6 * NS), "start-hold": ("tHOLD2", 2 * NS),
        "invert-setup": ("tSETUP4", 6 * NS), "invert-hold": ("tHOLD4", 2 * NS),
        "latch-to-start": ("tSETUP3", 2 * T), "data-to-latch": ("tLDT", T),
        "latch-width": ("PWCLK1", 200 * NS), "latch-width-max": ("PWCLK1", 2 * US),
        "latch-to-clock": ("tCLK1-CLK2", 6 * NS), "polarity-setup": ("tPOL-CLK1", 5 * NS),
        "settling": ("tPHL2", 10 * US),
    },
    "ks0644": {
        "clock-high": ("PWCLK(H)", 5 * NS), "clock-low": ("PWCLK(L)", 5 * NS),
        "data-setup": ("tSETUP1", 5 * NS), "data-hold": ("tHOLD1", 0),
        "start-setup": ("tSETUP2", 5 * NS), "start-hold": ("tHOLD2", 0),
        "invert-setup": ("tSETUP4", 5 * NS), "invert-hold": ("tHOLD4", 0),
        "latch-to-start": ("tSETUP3", T), "data-to-latch": ("tLDT", T),
        "latch-width": ("PWCLK1", 200 * NS), "latch-width-max": ("PWCLK1", 2 * US),
        "latch-to-clock": ("tCLK1-tCLK2", 6 * NS), "polarity-setup": ("tPOL-tCLK1", -9 * NS),
        "polarity-hold": ("tCLK1-POL", 4 * T), "settling": ("tPHL2", 10 * US),
    },
    "lh168m": {
        "clock-high": ("tCWH", 6 * NS), "clock-low": ("tCWL", 6 * NS),
        "data-setup": ("tSUD", 3 * NS), "data-hold": ("tHD", 0),
        "start-setup": ("tSUSP", NS), "start-hold": ("tHSP", 2 * NS),
        "start-width-max": ("tWSP", T), "latch-to-start": ("tLSSP", T),
        "data-to-latch": ("tHLS", 7 * NS), "latch-width": ("tWLS", T),
        "polarity-setup": ("tSURV", 14 * NS), "polarity-hold": ("tHRV", 10 * NS),
        "settling": ("tDO2", 10 * US),
    },
    "hm10s604": {
        "clock-high": ("tw1", 2 * NS), "clock-low": ("tw2", 2 * NS),
        "data-setup": ("tsu1", 2 * NS), "data-hold": ("th1", 0),
        "invert-setup": ("tsu1", 2 * NS), "invert-hold": ("th1", 0),
        "start-setup": ("tsu2", 2 * NS), "start-hold": ("th2", 0),
        "latch-to-start": ("tsu3", 2 * T), "data-to-latch": ("th3", T),
        "latch-width": ("tw3", 2 * T), "polarity-setup": ("tsu4", -5 * NS),
        "polarity-hold": ("th4", 6 * NS), "settling": ("td3", 8 * US),
    },
    "hd66350t": {
        "clock-high": ("Tcwh", 5 * NS), "clock-low": ("Tcwl", 5 * NS),
        "data-setup": ("Tds", 4 * NS), "data-hold": ("Tdh", 2 * NS),
        "start-setup": ("Tss", -NS), "start-hold": ("Tsh", 7 * NS),
        "invert-setup": ("Tps", -NS), "invert-hold": ("Tph", 7 * NS),
        "latch-width": ("Tcl1wh", 3 * US), "data-to-latch": ("Tldt", 2 * T),
        "latch-to-start": ("Tcl1-eio", 20 * NS), "polarity-setup": ("Tms", -5 * NS),
        "polarity-hold": ("M-hold", 0), "settling": ("Tdd", 9 * US),
    },
}
# fmt: on
PERIOD_SYMBOLS = dict(zip(CHIPS, ["PWCLK", "PWCLK", "fCK", "tc1", "Trate"], strict=True))


def place_latch(bus, marks, rise):
    bus.move(bus.chip.latch, marks.fall, rise + marks.fall - marks.rise)
    changes = bus.pins[bus.chip.latch]
    changes[rise] = changes.pop(marks.rise)


def bend(bus, rule, ps):
    """Makes the time that a rule limits `ps` long, once."""
    chip, (_, line, after) = bus.chip, bus.marks
    kind, _, side = rule.partition("-")
    half = T // 4 if chip.rsds and kind == "data" else T // 2
    sampled = {
        "data": (chip.lanes, line.first + T),
        "invert": (chip.inverts, line.first + T),
        "start": (bus.start, line.start),
    }
    if side in ("setup", "hold") and kind in sampled:
        names, edge = sampled[kind]
        sign = 1 if side == "hold" else -1
        bus.move(names, edge + sign * half, edge + sign * ps)
    elif rule == "clock-high":
        bus.move(chip.clock, line.fall + 40 * T, line.fall + 40 * T - T // 2 + ps)
    elif rule == "clock-low":
        bus.move(chip.clock, line.fall + 40 * T, line.fall + 40 * T + T // 2 - ps)
    elif rule == "start-width-max":
        bus.move(bus.start, line.start + half, line.start - half + ps)
    elif rule == "data-to-latch":
        bus.move(chip.latch, line.rise, line.last + ps)
    elif rule.startswith("latch-width"):
        bus.move(chip.latch, line.fall, line.rise + ps)
    elif rule == "latch-to-clock":
        bus.move(chip.latch, line.rise, line.rise + half - ps)
    elif rule == "latch-to-start":
        place_latch(bus, line, after.start - half - ps - (line.fall - line.rise))
        place_latch(bus, after, after.rise + 14 * US)
    elif rule == "polarity-setup":
        bus.move(chip.polarity, line.start, line.rise - ps)
    elif rule == "polarity-hold":
        edge = line.fall if chip.name == "hd66350t" else line.rise
        bus.move(chip.polarity, after.start, edge + ps)
    else:
        assert rule == "settling"
        change = line.rise if chip.rsds else line.fall
        if chip.name == "hm10s604":
            change = line.rise + 66 * T  # Until then its outputs float.
        place_latch(bus, line, line.rise + after.rise - change - ps)


def bent(chip, rule, ps):
    bus = Controller(chip).frame(invert=lambda slot: 3 * (slot == 1))
    bus.clocks += 700
    bend(bus.run_clock(), rule, ps)
    return bus


@pytest.mark.parametrize(("chip", "rule"), [(c, r) for c in TABLES for r in TABLES[c]])
def test_rule_at_its_limit_and_past_it(srcdrv, chip, rule):
    symbol, limit = TABLES[chip][rule]
    # The LH168M's hold time ends while LS is high, which is a doubt of its own.
    clean = (chip, rule) != ("lh168m", "polarity-hold")
    found = check(srcdrv, bent(chip, rule, limit), clean=clean)[rule]
    assert found["verdict"] == "pass"
    assert found["symbol"] == symbol
    assert (found["measured_ns"], found["limit_ns"]) == (limit / NS, limit / NS)
    assert found["margin_ns"] == 0

    past = limit + (1 if rule.endswith("-max") else -1)
    report = check(srcdrv, bent(chip, rule, past), status=1)
    if past == -1 and rule != "polarity-hold":
        # Before its edge, a change is the next value's, and has no setup time.
        rule, past = rule.replace("hold", "setup"), 1
    assert (report[rule]["verdict"], report[rule]["count"]) == ("violation", 1)
    assert report[rule]["measured_ns"] == past / NS
    assert report[rule]["line"] == (2 if rule in ("settling", "latch-to-start") else 1)
    assert report[rule]["symbol"] in report.stderr


@pytest.mark.parametrize("chip", CHIPS)
def test_the_tables_here_are_whole(srcdrv, chip):
    report = check(srcdrv, Controller(chip).frame())
    timed = {name for name, rule in report.items() if rule["symbol"]} - {"start-copy"}
    assert timed == {"clock-period", *TABLES[chip]}


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("tick", [1, 100, 1000])
def test_top_clock_survives_rounding(srcdrv, chip, tick):
    mhz = CHIPS[chip].mhz
    if tick == 1000 and chip == "hd66350t":
        tick = 500  # Its start pulse needs 7 ns of hold, and half a clock is 7.7.
    check(srcdrv, Controller(chip, period=1e6 / mhz).frame(), tick=tick)
    report = check(srcdrv, Controller(chip, period=1e6 / (mhz + 0.1)).frame(), tick=tick, status=1)
    assert report.having("violation") == {"clock-period"}
    assert report["clock-period"]["symbol"] == PERIOD_SYMBOLS[chip]


def test_half_period_in_whole_picoseconds(srcdrv):
    check(srcdrv, Controller("ks0644", period=2 * 7692).frame())
    check(srcdrv, Controller("ks0644", period=2 * 7690).frame(), status=1)


def test_the_frequency_is_the_limit_not_the_printed_period(srcdrv):
    report = check(srcdrv, Controller("s6c0668", period=18 * NS).frame(), tick=1000, status=1)
    assert report["clock-period"]["measured_ns"] == 18


def test_top_clock_follows_vcc(srcdrv):
    bus = Controller("hd66350t", period=19 * NS).frame()
    check(srcdrv, bus)
    assert check(srcdrv, bus, "--vcc", "2.8", status=1)["clock-period"]["limit_ns"] == 20


def test_slow_clock_is_a_warning(srcdrv):
    report = check(srcdrv, Controller("hd66350t", period=40 * NS).frame(), clean=True)
    assert "not specified below 30 MHz" in report.stderr


def test_only_ks0644_times_the_latchs_fall_against_the_clock(srcdrv):
    for chip, status in ("s6c0668", 0), ("ks0644", 1):
        bus = Controller(chip).frame()
        bus.move("CLK1", bus.marks[1].fall, bus.marks[1].fall + 10 * NS)
        check(srcdrv, bus, status=status)


def test_start_pulse_within_the_latch_pulse(srcdrv):
    bus = Controller("hm10s604").frame()
    bus.move("LOAD", bus.marks[0].fall, bus.marks[1].start + T)
    assert check(srcdrv, bus, status=1)["latch-to-start"]["measured_ns"] == -37.5


def test_data_may_do_anything_in_blanking(srcdrv):
    bus = Controller("s6c0668").frame()
    edge = bus.marks[0].last + 20 * T
    bus.pins["D0"] |= {edge - 1: 5, edge + 1: "x"}
    check(srcdrv, bus, clean=True)


def test_repeats_are_grouped(srcdrv):
    bus = Controller("ks0644").frame()
    bus.delay(bus.chip.lanes, 9 * NS)
    found = check(srcdrv, bus, status=1)["data-setup"]
    assert (found["count"], found["first_line"], found["measured_ns"]) == (3 * 8, 0, 3.5)
    assert found["first_time_ns"] == bus.marks[0].first / NS

    text = srcdrv("check", "-", *bus.settings(), input=bus.text(), status=1).stdout
    assert [line for line in text.splitlines() if "tSETUP1" in line] == [
        "violation    tSETUP1     data-setup           3.5 ns, at least 5 ns, margin -1.5 ns; "
        "line 0 at 125 ns; 24 times, in lines 0 to 2"
    ]


SIGROK = "$comment\n  Acquisition with 8/8 channels at 500 MHz\n$end"


@pytest.mark.parametrize(
    ("setup_ns", "verdict"),
    [(8, "pass"), (6, "inconclusive"), (4, "inconclusive"), (2, "violation")],
)
def test_margin_within_a_sample_is_inconclusive(srcdrv, setup_ns, verdict):
    bus = Controller("ks0644", period=40 * NS).frame()
    bus.delay(bus.chip.lanes, (20 - setup_ns) * NS)
    status = int(verdict == "violation")
    for args, head in ([], SIGROK), (["--sample-rate", "500MHz"], ""):
        report = check(srcdrv, bus, *args, status=status, tick=100, sample=2 * NS, head=head)
        assert report["data-setup"]["verdict"] == verdict
    bus = Controller("ks0644", period=40 * NS).frame().frame(1)
    bus.delay(bus.chip.lanes, (20 - setup_ns) * NS)
    check(srcdrv, bus, "--strict", status=int(verdict != "pass"), sample=2 * NS, head=SIGROK)


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("rate_mhz", [240, 333, 1000])
def test_sampling_makes_no_violation(srcdrv, chip, rate_mhz):
    bus = Controller(chip, period=1e6 / CHIPS[chip].mhz).frame()
    check(srcdrv, bus, "--sample-rate", f"{rate_mhz}M", tick=100, sample=1e6 / rate_mhz)


def test_analyser_proves_a_fast_clock_over_many_periods(srcdrv):
    bus = Controller("hm10s604", period=14 * NS).frame()
    report = check(srcdrv, bus, "--sample-rate", "250MHz", sample=4 * NS, status=1)
    assert report.having("violation") == {"clock-period"}


def test_a_chip_files_tolerance_eases_a_limit(srcdrv, tmp_path):
    """The data comes 3.5 ns before the clock, where the file asks for 6 ns."""
    bus = Controller("ks0644").frame()
    bus.delay(bus.chip.lanes, 9 * NS)
    for tolerance_ps, status in (2000, 1), (3000, 0):
        text = f"name=a\nlike=ks0644\ndata-setup=6ns\ntolerance-ps={tolerance_ps}\n"
        (tmp_path / "a.chip").write_text(text)
        found = check(srcdrv, bus, "--chip", "a.chip", status=status)["data-setup"]
        assert found["margin_ns"] == pytest.approx(3.5 - 6 + tolerance_ps / 1000)
