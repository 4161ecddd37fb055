# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Captures from an FPGA's own analyser: no clock wire, counted times, and no hold times."""

import random

import pytest
from reference.controller import NS, Controller, check, noise, save_ppm
from reference.fpga_analyser import QUARTUS, record, write

CLOCK = ("--bus-clock", "10MHz")
EXPECT = ("--expect", "picture.ppm")
HOLDS = {"data-hold", "invert-hold", "start-hold"}
WITHIN_A_CLOCK = HOLDS | {"clock-high", "clock-low", "data-setup", "invert-setup", "start-setup"}
LONGER = {"latch-width", "latch-to-start", "settling", "data-to-latch"}


@pytest.fixture
def make(tmp_path):
    def bus(chip="s6c0668", picture=None, **wiring):
        made = Controller(chip, picture, period=100 * NS, **wiring)
        save_ppm(tmp_path / "picture.ppm", made.picture)
        return made

    return bus


@pytest.mark.parametrize("chip", ["s6c0668", "ks0644", "hm10s604", "hd66350t"])
def test_no_clock_wire(srcdrv, make, chip):
    bus = make(chip).frame(invert=lambda slot: slot % 4).frame(1)
    report = check(srcdrv, bus, *CLOCK, *EXPECT, text=write(bus, record(bus), prefix="u_tcon/"))
    assert (report["picture"]["detail"], report.stderr.count("samples")) == ("6 lines", 0)
    assert report.having("unchecked") >= WITHIN_A_CLOCK
    assert report.having("pass") >= LONGER | {"picture", "polarity-alternation"}
    assert (report.all["bus_clock_hz"], report.all["timescale_ns"]) == (10e6, 100)
    assert report["latch-width"]["measured_ns"] * NS == bus.chip.latch_width


@pytest.mark.parametrize("command", ["columns", "bus", "flicker", "render"])
def test_every_subcommand_sees_what_a_clock_wire_gives(srcdrv, make, tmp_path, command):
    bus = make("ks0644", noise(256, 2), banks=2).frame().frame(1).frame(2)

    def output(text, *args):
        more = ["-o", "glass.png"] if command == "render" else []
        result = srcdrv(command, "-", *bus.settings(), *more, *args, input=text)
        return (tmp_path / "glass.png").read_bytes() if more else result.stdout

    assert output(write(bus, record(bus)), *CLOCK) == output(bus.text())


def shorten_latch(bus):
    bus.move("CLK1", bus.marks[1].fall, bus.marks[1].rise + 100 * NS)


MISTAKES = {
    "latch-width": lambda bus: shorten_latch(bus.frame()),
    "short-line": lambda bus: bus.frame(drop=1),
    "picture": lambda bus: bus.frame().delay(bus.chip.lanes, 100 * NS),
    "polarity-alternation": lambda bus: bus.frame().frame(),
}


@pytest.mark.parametrize("rule", MISTAKES)
def test_mistakes_show_without_a_clock(srcdrv, make, rule):
    bus = make()
    MISTAKES[rule](bus)
    report = check(srcdrv, bus, *CLOCK, *EXPECT, text=write(bus, record(bus)), status=1)
    assert report.having("violation") - {"complete-line"} == {rule}


@pytest.mark.parametrize(("rate", "verdict"), [("55MHz", "pass"), ("55.01MHz", "violation")])
def test_the_stated_clock_is_held_to_the_limit(srcdrv, make, rate, verdict):
    bus = make().frame()
    report = check(srcdrv, bus, "--bus-clock", rate, text=write(bus, record(bus)), status=1)
    assert report["clock-period"]["verdict"] == verdict


@pytest.mark.parametrize("seed", range(8))
def test_samples_never_contradict_the_true_times(srcdrv, make, seed):
    """The latch's and the polarity's edges may be anywhere within their clocks."""
    rng = random.Random(seed)
    bus = make(rng.choice(["s6c0668", "ks0644", "hm10s604"])).frame()
    marks = bus.marks[1]
    rise = marks.last + rng.randrange(1, 300) * NS
    bus.move(bus.chip.latch, marks.fall, rise + rng.randrange(101, 320) * NS)
    bus.move(bus.chip.latch, marks.rise, rise)
    bus.pins[bus.chip.latch] |= {rise: 1}

    def verdicts(text, *args):
        arguments = ["check", "-", "--strict", *bus.settings(), *args]
        lines = srcdrv(*arguments, input=text, status=1).stdout.splitlines()
        return {line[25:45].strip(): line.split()[0] for line in lines if line[25:].strip()}

    true, seen = verdicts(bus.text()), verdicts(write(bus, record(bus)), *CLOCK)
    for rule in LONGER:
        assert seen[rule] in (true[rule], "inconclusive"), rule


@pytest.mark.parametrize(
    ("head", "units", "warns"),
    [
        ("", 1, False),
        ("$timescale 100ns $end", 1, False),
        ("$timescale 1ps $end", 100000, False),
        ("$timescale 3ns $end", 100 / 3, False),
        (QUARTUS, 20000, False),
        ("$timescale 1ns $end", 1, True),
        ("$timescale 1us $end", 1, True),
        ("$comment 9/16 channels at 25 MHz $end $timescale 1ns $end", 40, True),
    ],
)
def test_times_of_other_writers(srcdrv, make, head, units, warns):
    bus = make().frame()
    report = check(srcdrv, bus, *CLOCK, *EXPECT, text=write(bus, record(bus), head, units=units))
    assert (report["picture"]["detail"], report["latch-width"]["measured_ns"]) == ("3 lines", 400)
    assert ("is taken for one clock" in report.stderr) == warns


def test_skew_within_a_clock_is_one_sample(srcdrv, make):
    bus = make().frame().run_clock()
    del bus.pins["CLK2"]
    bus.delay(["D1", "CLK1"], 7 * NS)
    assert check(srcdrv, bus, *CLOCK, *EXPECT)["picture"]["detail"] == "3 lines"


def test_a_long_pause_takes_no_time(srcdrv, make):
    bus = make().frame()
    text = write(bus, record(bus))
    assert check(srcdrv, bus, *CLOCK, text=f"{text}#{2**60}\n").all["complete_lines"] == 3
    result = srcdrv("check", "-", *bus.settings(), *CLOCK, input=f"{text}#{2**63}\n", status=2)
    assert "limit of 2^61 clocks" in result.stderr


def test_rsds_has_its_protocol_judged_but_no_picture(srcdrv, make):
    bus = make("lh168m").frame()
    text = write(bus, record(bus))
    assert check(srcdrv, bus, *CLOCK, text=text).all["complete_lines"] == 3
    assert "two bits in a clock" in check(srcdrv, bus, *CLOCK, *EXPECT, text=text, status=1).stderr
    assert (
        "two bits" in srcdrv("columns", "-", *bus.settings(), *CLOCK, input=text, status=2).stderr
    )


@pytest.mark.parametrize("option", [("--timescale", "50ns"), ("--sample-rate", "20MHz")])
def test_sampled_at_twice_the_clock(srcdrv, make, option):
    bus = make().frame()
    report = check(srcdrv, bus, *option, *EXPECT, text=write(bus, record(bus, 2, clock=True)))
    assert (report["picture"]["detail"], report["clock-period"]["measured_ns"]) == ("3 lines", 100)
    assert report.having("unchecked") >= HOLDS and not report.having("inconclusive")


def test_a_change_in_the_clocks_own_sample_is_in_doubt(srcdrv, make):
    bus = make().frame()
    bus.delay(bus.chip.lanes, -50 * NS)
    text = write(bus, record(bus, 2, clock=True))
    assert check(srcdrv, bus, "--timescale", "50ns", text=text).having("inconclusive") == {
        "data-hold"
    }


@pytest.mark.parametrize(
    ("drawn", "units", "args"), [("CLK2", 100000, ()), ("CLK2", 1000, CLOCK), ("sys", 1000, CLOCK)]
)
def test_a_drawn_clock(srcdrv, make, drawn, units, args):
    bus = make().frame()
    text = write(bus, record(bus), QUARTUS, "tcon:u_tcon|", units, drawn)
    report = check(srcdrv, bus, *args, *EXPECT, text=text)
    assert (report["picture"]["detail"], report["latch-width"]["measured_ns"]) == ("3 lines", 400)
    assert report.having("unchecked") >= WITHIN_A_CLOCK
    assert ("has drawn" in report.all["note"]) == (not args)


def without_clock(bus):
    del bus.run_clock().pins["CLK2"]
    return bus.text()


def stuck_clock(bus):
    return write(bus, record(bus, clock=True))


def twice(bus, **options):
    return write(bus, record(bus, 2, clock=True), **options)


@pytest.mark.parametrize(
    ("text", "args", "words"),
    [
        (lambda bus: write(bus, record(bus)), (), "--bus-clock 32.5MHz"),
        (stuck_clock, (), "--bus-clock 32.5MHz"),
        (twice, (), "500 GHz; give the time of one sample with --timescale"),
        (twice, CLOCK, "CLK2 runs"),
        (lambda bus: write(bus, record(bus), QUARTUS, "", 1000, "CLK2"), (), "1 GHz; if each"),
        (lambda bus: twice(bus, head=QUARTUS, units=1000, drawn="sys"), (), "--sample-rate"),
        (Controller.text, CLOCK, "CLK2 runs"),
        (without_clock, ("--bus-clock", "15MHz"), "1.5 clocks of 15 MHz apart"),
        (without_clock, ("--bus-clock", "32.5"), "'32.5' is not a rate from 1kHz to 10GHz"),
    ],
    ids=range(9),
)
def test_refusals_name_the_cure(srcdrv, make, text, args, words):
    bus = make().frame()
    assert words in srcdrv("check", "-", *bus.settings(), *args, input=text(bus), status=2).stderr


def test_an_unknown_writer_with_an_absurd_clock_gets_the_hint(srcdrv, make):
    bus = make().frame()
    report = check(srcdrv, bus, text=twice(bus, head="$timescale 1ps $end"), status=1)
    assert "500 GHz" in report.stderr and "--timescale" in report.stderr
