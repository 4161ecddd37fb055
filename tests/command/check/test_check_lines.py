# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The protocol, and the comparison with a picture."""

import random

import pytest
from reference.controller import CHIPS, NS, Controller, Report, check, noise, save_ppm


@pytest.fixture
def expect(srcdrv, tmp_path):
    def run(bus, *args, **options):
        path = save_ppm(tmp_path / "picture.ppm", bus.picture)
        return check(srcdrv, bus, "--expect", path, *args, **options)

    return run


@pytest.mark.parametrize("seed", range(30))
def test_any_wiring_shows_its_picture(expect, seed):
    rng = random.Random(seed)
    width = rng.choice([5, 128, 134, 150, 301])
    bus = Controller(
        list(CHIPS)[seed % 5],
        noise(width, 3, seed),
        offset=rng.choice([0, 0, 1, 7, 100]),
        banks=rng.choice([1, 2]) if width > 140 else 1,
        mirror=rng.choice(["no", "yes"]),
        shift=rng.choice(["right", "left"]),
    )
    bus.frame(invert=lambda slot: rng.randrange(4))
    assert expect(bus, clean=True).all["complete_lines"] == 3


@pytest.mark.parametrize("chip", CHIPS)
def test_short_line(srcdrv, chip):
    bus = Controller(chip)
    for y, line in enumerate(bus.picture):
        bus.line(line, y % 2, drop=y == 1)
    report = check(srcdrv, bus, status=1)
    assert report.having("violation") == {"short-line"}
    assert report["short-line"]["line"] == 1
    clocks = 48 // len(bus.chip.lanes)
    assert report["short-line"]["detail"].startswith(f"{clocks - 1} clocks")


@pytest.mark.parametrize("missing", [1, 2, 3])
def test_missing_start_pulse(srcdrv, missing):
    bus = Controller("ks0644", noise(16, 4))
    for y, line in enumerate(bus.picture):
        bus.line(line, y % 2, start=y != missing)
    report = check(srcdrv, bus, status=1)
    assert report.having("violation") == {"missing-start"}
    assert report["missing-start"]["line"] == missing

    for lane in bus.chip.lanes:
        del bus.pins[lane]
    report = check(srcdrv, bus, status=int(missing < 3))
    assert report["missing-start"]["verdict"] == ("violation" if missing < 3 else "inconclusive")


def test_missing_start_pulse_on_one_bank(srcdrv):
    bus = Controller("ks0644", noise(256, 3), banks=2).frame()
    del bus.pins["DIO1_b"][bus.marks[1].start - bus.period // 2]
    found = check(srcdrv, bus, status=1)["missing-start"]
    assert (found["line"], found["bank"]) == (1, 2)


@pytest.mark.parametrize("blank_lines", [1, 5])
def test_latch_pulses_in_vertical_blanking(expect, blank_lines):
    bus = Controller("hd66350t", noise(16, 4))
    for number in range(2):
        bus.frame(number)
        for _ in range(blank_lines):
            bus.line(None, 0)
    assert expect(bus, clean=True).all["latch_pulses"] == 8 + 2 * blank_lines


@pytest.mark.parametrize("chip", [chip for chip in CHIPS if chip != "hm10s604"])
def test_second_start_pulse(srcdrv, chip):
    bus = Controller(chip).frame()
    edge = bus.marks[1].start + 3 * bus.period
    bus.pulse(bus.start, edge - bus.period // 2, edge + bus.period // 2)
    found = check(srcdrv, bus, status=1)["second-start"]
    assert (found["verdict"], found["line"], found["time_ns"]) == ("violation", 1, edge / NS)


@pytest.mark.parametrize(("chip", "widen"), [("hm10s604", -1), ("s6c0668", 1)])
def test_long_start_pulse_counts_from_its_last_or_first_clock(expect, chip, widen):
    bus = Controller(chip).frame()
    for marks in bus.marks:
        edge = marks.start + widen * bus.period // 2
        bus.move(bus.start, edge, edge + widen * 2 * bus.period)
    expect(bus, clean=True)


def test_stpls_must_copy_the_start_pulse(srcdrv):
    bus = Controller("hd66350t").frame()
    bus.pins["STPLS"] = dict(bus.pins["EIO1"])
    assert check(srcdrv, bus, clean=True)["start-copy"]["verdict"] == "pass"
    bus.delay(["STPLS"], bus.period)
    assert check(srcdrv, bus, status=1).having("violation") == {"start-copy"}


@pytest.mark.parametrize("pin", ["D3", "DATPOL", "DIO1", "POL", "CLK1", "CLK2"])
@pytest.mark.parametrize("level", "xzUW-")
def test_unknown_level(srcdrv, pin, level):
    bus = Controller("s6c0668").frame().run_clock()
    bus.pins[pin][bus.marks[1].first + 15 * NS] = level
    found = check(srcdrv, bus, status=1)["unknown-level"]
    assert (found["verdict"], found["line"]) == ("violation", 1)
    assert found["detail"].startswith(pin)


def test_unknown_levels_that_nothing_takes(expect):
    bus = Controller("ks0644", noise(15, 3)).frame().run_clock()
    for changes in bus.pins.values():
        changes |= {0: "x", 30 * NS: 0}
    bus.pins["DATPOL1"] = {0: "z"}  # The chip pulls it down.
    for marks in bus.marks:
        bus.pins["D5"][marks.last - bus.period // 2] = "x"  # A spare output.
    expect(bus, clean=True)


@pytest.mark.parametrize(
    ("inversion", "levels", "verdict"),
    [
        ("dot", "0", "unchecked"),
        ("dot", "00", "unchecked"),  # The end of a frame and the start of the next.
        ("dot", "000", "violation"),
        ("dot", "0100101", "unchecked"),
        ("dot", "00110011", "violation"),
        ("2line", "0110011", "unchecked"),
        ("2line", "00000", "violation"),
        ("1+2line", "0110011", "unchecked"),
        ("4line", "00001111", "unchecked"),
        ("column", "0" * 12, "unchecked"),
        ("column", "0" * 12 + "1" * 12, "pass"),
        ("column", "0" * 24, "violation"),
        ("dot", "01" * 12, "inconclusive"),
    ],
)
def test_polarity_alternation(srcdrv, inversion, levels, verdict):
    bus = Controller("hm10s604", noise(4, 12), period=100 * NS, inversion=inversion)
    for level in levels:
        bus.line(bus.picture[0], int(level))
    report = check(srcdrv, bus, status=int(verdict == "violation"))
    assert report["polarity-alternation"]["verdict"] == verdict


@pytest.mark.parametrize("marker", ["signal", "pause", "blanking"])
@pytest.mark.parametrize("second", [0, 1])
def test_polarity_must_change_from_frame_to_frame(expect, marker, second):
    bus = Controller("s6c0668", noise(16, 4), period=50 * NS)
    for number in 0, second:
        if marker == "signal":
            bus.mark_frame()
        bus.frame(number)
        bus.clocks += 3 * bus.line_clocks * (marker == "pause")
        for _ in range(3 * (marker == "blanking")):
            bus.line(None, 1)
    report = expect(bus, "--strict", status=1 - second)
    assert report.having("violation") == (set() if second else {"polarity-alternation"})


@pytest.mark.parametrize("chip", CHIPS)
def test_capture_may_begin_and_end_anywhere(expect, chip):
    bus = Controller(chip, noise(16, 5)).frame()
    for begin in bus.marks[1].first + 1, bus.marks[1].rise - 1, bus.marks[1].rise + 1:
        report = expect(bus, begin=begin, end=bus.marks[4].first)
        assert report.all["complete_lines"] == 2
        assert "from the picture's line 2" in report["picture"]["detail"]


def test_capture_that_begins_anywhere_is_still_compared(expect):
    bus = Controller("ks0644", noise(16, 5))
    bus.frame(picture=[bus.picture[y] for y in (0, 1, 2, 4)])
    assert expect(bus, begin=bus.marks[0].last, status=1)["picture"]["line"] == 3


def test_no_complete_line_is_never_a_pass(srcdrv):
    bus = Controller("s6c0668").frame()
    first = bus.marks[0]
    for span in {"end": 0}, {"end": first.rise + 1}, {"begin": first.last, "end": first.fall}:
        report = check(srcdrv, bus, status=1, **span)
        assert report.having("violation") == {"complete-line"}
        assert "short-line" in report.having("unchecked")
        assert "no complete line" in report.stderr


def test_control_pins_alone(srcdrv, expect):
    bus = Controller("s6c0668").frame()
    for name in *bus.chip.lanes, "DATPOL", "POL":
        del bus.pins[name]
    check(srcdrv, bus)
    assert expect(bus, status=1).having("unchecked") == {
        *("data-setup", "data-hold", "invert-setup", "invert-hold"),
        *("polarity-setup", "polarity-alternation", "picture", "data-pins"),
    }
    check(srcdrv, bus, "--strict", status=1)


def test_some_data_wires(expect):
    bus = Controller("s6c0668").frame()
    bus.split_lanes("{lane}{bit}")
    for name in [n for n in bus.pins if n[1].isdigit() and n not in ("D05", "D32")]:
        del bus.pins[name]
    assert "captured data pins only" in expect(bus)["picture"]["detail"]
    assert "lacks D00 (34 pins" in expect(bus)["data-pins"]["detail"]
    bus.picture[1][9] ^= 0x10
    assert expect(bus, status=1)["picture"]["column"] == 9


def test_first_wrong_column(expect):
    bus = Controller("ks0644", noise(200, 3)).frame()
    sent = bus.picture[2][400]
    bus.picture[2][400] ^= 1
    bus.picture[2][599] ^= 0x80
    report = expect(bus, status=1)
    assert (report["picture"]["line"], report["picture"]["column"]) == (2, 400)
    assert f"chip 2, output 17) has code {sent}," in report["picture"]["detail"]
    assert report.causes() == {}


def pixels(line):
    return [line[i : i + 3] for i in range(0, len(line), 3)]


def reversed_bits(line, bits):
    return [int(f"{byte >> 8 - bits:0{bits}b}"[::-1], 2) << 8 - bits for byte in line]


MISTAKES = {
    "mirrored": (lambda line, bits: sum(pixels(line)[::-1], []), "mirrored"),
    "colour-order": (lambda line, bits: sum(([g, b, r] for r, g, b in pixels(line)), []), "gbr"),
    "bit-order": (reversed_bits, "bits reversed"),
    "inverted": (lambda line, bits: [255 - byte for byte in line], "data inverted"),
    "column-shift": (lambda line, bits: [0] + line[:-1], "1 column to the right"),
    "wire": (lambda line, bits: [b | 0x80 * (i % 6 == 1) for i, b in enumerate(line)], "only"),
}


@pytest.mark.parametrize("chip", ["s6c0668", "ks0644", "lh168m"])
@pytest.mark.parametrize("cause", MISTAKES)
def test_causes_within_a_line(expect, chip, cause):
    mistake, words = MISTAKES[cause]
    bus = Controller(chip, noise(32, 3))
    bus.frame(picture=[mistake(line, bus.chip.bits) for line in bus.picture])
    causes = expect(bus, status=1).causes()
    assert list(causes) == [cause]
    assert words in causes[cause]


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize(("clocks", "words"), [(1, "1 clock: the data comes late"), (-3, "3 cl")])
def test_shifted_by_clocks(expect, chip, clocks, words):
    bus = Controller(chip, noise(200, 2), banks=2, shift="left").frame()
    bus.delay([lane + bank for lane in bus.chip.lanes for bank in bus.banks], clocks * bus.period)
    causes = expect(bus, status=1).causes()
    assert list(causes) == ["clock-shift"]
    assert words in causes["clock-shift"]


def test_shifted_by_lines(expect):
    bus = Controller("ks0644", noise(16, 8))
    bus.frame(picture=bus.picture[2:6])
    assert "shifted by 2 lines" in expect(bus, status=1).causes()["line-shift"]
    expect(bus, "--first-line", 2)

    bus = Controller("ks0644", noise(16, 8))
    bus.frame(picture=[bus.picture[max(y - 3, 0)] for y in range(8)])
    assert "shifted by 3 lines" in expect(bus, status=1).causes()["line-shift"]


@pytest.mark.parametrize("chip", ["ks0644", "hm10s604", "lh168m"])
def test_wrong_clock_edge(expect, chip):
    bus = Controller(chip).frame()
    bus.delay(bus.chip.lanes, bus.period // 2)
    assert "clock-edge" in expect(bus, status=1).causes()


def test_wrong_shift_direction(expect):
    bus = Controller("s6c0668", noise(128, 2), shift="left").frame()
    bus.wiring["shift"] = "right"
    assert "--shift" in expect(bus, "--map", "start=DIO2", status=1).causes()["mirrored"]


def test_change_on_the_edges_timestamp_gives_the_old_value(expect):
    bus = Controller("ks0644").frame()
    bus.delay([*bus.chip.lanes, "DIO1"], -bus.period // 2)
    expect(bus, clean=True)


def test_late_pins_are_sampled_late(srcdrv, expect):
    bus = Controller("hd66350t").frame(invert=lambda slot: slot % 4)
    bus.delay(["EIO1", "POL1", "POL2"], bus.period // 2 + NS)
    for marks in bus.marks:
        bus.move("M", marks.start, marks.rise + 5 * NS)
    expect(bus, clean=True)
    rows = srcdrv("columns", "-", *bus.settings(), "--line", 1, input=bus.text()).rows()
    assert rows[0]["polarity"] == "-"


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize(
    "settings",
    [
        "--mode 800x600 --offset 7 --shift left --inversion 2line --dither frc",
        "--mode 1280x1024 --banks 2 --data-invert auto --mirror yes --order bgr",
    ],
)
def test_wave_passes(srcdrv, chip, settings):
    settings = ["--chip", chip, *settings.split()]
    srcdrv("wave", "pattern:ramp", *settings, "--lines", 4, "--frames", 2, "-o", "wave.vcd")
    report = Report(srcdrv("check", "wave.vcd", *settings, "--expect", "pattern:ramp", "--json"))
    assert report.having("unchecked") == {"frame-length", "polarity-alternation"}
    assert report.having("inconclusive") == ({"latch-every-line"} if chip == "hd66350t" else set())


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("prime", [[], ["--prime"]])
def test_two_whole_frames_of_wave_pass_every_rule(srcdrv, chip, prime):
    settings = ["--chip", chip, "--mode", "40 128 900 950 1000 6 7 9 12"]
    output = ["--frames", 2, "-o", "wave.vcd"]
    srcdrv("wave", "pattern:noise", *settings, *prime, "--latch-in-blanking", *output)
    srcdrv("check", "wave.vcd", *settings, "--expect", "pattern:noise", "--strict")


@pytest.mark.parametrize("chip", CHIPS)
def test_bus_report_of_a_capture(srcdrv, chip):
    bus = Controller(chip).frame()
    result = srcdrv("bus", "-", *bus.settings(), "--line", 1, input=bus.text())
    rows, code = result.rows(), bus.picture[1][1] >> 8 - bus.chip.bits
    assert [row["start"] for row in rows] == [1] + [0] * (bus.line_clocks - 1)
    assert sum(row["latch"] for row in rows) == bus.chip.latch_width // bus.period
    if bus.chip.rsds:
        assert rows[2]["lane1_fall"] == code & 1 | code >> 1 & 2 | code >> 2 & 4
    else:
        assert rows[bus.chip.delay]["lane1"] == code


@pytest.mark.parametrize("phase", [-0.25, 0.25])
@pytest.mark.parametrize("hold", [11 * NS, 60 * NS])
def test_rsds_polarity_is_taken_at_the_latch_in_either_half_clock(srcdrv, phase, hold):
    bus = Controller("lh168m").frame()
    marks = bus.marks[1]
    rise = marks.rise + round(phase * bus.period)
    bus.move("LS", marks.rise, rise)
    bus.move("REV", bus.marks[2].start, rise + hold)
    rows = srcdrv("columns", "-", *bus.settings(), "--line", 1, input=bus.text()).rows()
    assert rows[0]["polarity"] == "+"


@pytest.mark.parametrize("lead", [300, 0, -300])
def test_start_pulse_at_the_latchs_rise(srcdrv, lead):
    bus = Controller("s6c0668").frame()
    rise = bus.marks[1].start - bus.period // 2 + lead
    bus.move("CLK1", bus.marks[0].fall, rise + bus.chip.latch_width)
    bus.move("CLK1", bus.marks[0].rise, rise)
    assert check(srcdrv, bus, status=1)["latch-to-start"]["verdict"] == "violation"


def test_analyser_with_latch_and_clock_in_one_sample(srcdrv):
    bus = Controller("s6c0668").frame()
    bus.move("CLK1", bus.marks[1].rise, bus.marks[1].rise + bus.period // 2 - 500)
    report = check(srcdrv, bus, "--sample-rate", "1GHz", sample=NS)
    assert report["latch-to-clock"]["verdict"] == "inconclusive"


@pytest.mark.parametrize("wait", [2, 3000])
@pytest.mark.parametrize("second", [0, 1])
def test_latch_pulses_at_power_up_do_not_hide_the_frames(expect, wait, second):
    bus = Controller("s6c0668", noise(16, 4), period=50 * NS)
    for _ in range(2):
        bus.pulse("CLK1", bus.edge(bus.clocks + 0.5), bus.edge(bus.clocks + 8.5))
        bus.clocks += 12 + wait
    for number in 0, second:
        bus.frame(number)
        bus.clocks += 3 * bus.line_clocks
    report = expect(bus, status=1 - second)
    assert report.having("violation") == (set() if second else {"polarity-alternation"})


def test_a_pause_after_the_first_line_does_not_hide_the_next(srcdrv):
    bus = Controller("s6c0668", noise(16, 4), period=50 * NS).line([0] * 48, 1)
    for _ in range(3):
        bus.clocks += 3 * bus.line_clocks
        bus.frame(0)
    assert check(srcdrv, bus, status=1).having("violation") == {"polarity-alternation"}


@pytest.mark.parametrize(("marked", "frames"), [(True, 2), (False, 26)])
def test_start_pulses_that_stop_for_good(srcdrv, marked, frames):
    bus = Controller("s6c0668", noise(16, 4), period=100 * NS)
    for number in range(1 + frames):
        if marked:
            bus.mark_frame()
        bus.frame(number, start=number == 0)
    assert check(srcdrv, bus, status=1).having("violation") == {"missing-start"}


def test_busy_blanking_in_a_capture_that_begins_anywhere(expect):
    bus = Controller("s6c0668", noise(16, 4), period=50 * NS).frame().frame(start=False).frame(1)
    expect(bus, clean=True)
    assert expect(bus, begin=bus.marks[1].last).having("inconclusive") == {"missing-start"}


def test_a_frame_counter_is_no_frame_signal(expect):
    bus = Controller("s6c0668", noise(16, 4), period=50 * NS)
    for number in range(4):
        bus.pins["frame"][number and bus.edge(bus.clocks - 2)] = number % 2
        bus.frame(number)
        bus.clocks += 3 * bus.line_clocks
    assert expect(bus).having("inconclusive") == {"polarity-alternation", "frame-length", "picture"}


def test_a_mapped_net_has_one_role(expect):
    bus = Controller("lh168m").frame()
    del bus.pins["POL"]
    bus.rename("REV", "POL")
    text = bus.text()
    port = next(line for line in text.splitlines() if " POL " in line)
    text = text.replace(port, f"{port}\n$scope module dut $end\n{port}\n$upscope $end")
    expect(bus, "--map", "polarity=bench.POL", text=text)


def test_an_analysers_channels_are_no_lanes(srcdrv):
    bus = Controller("s6c0668").frame()
    for name in *bus.chip.lanes, "DATPOL":
        del bus.pins[name]
    for old, new in ("CLK2", "D0"), ("DIO1", "D1"), ("CLK1", "D2"), ("POL", "D12"):
        bus.widths.clear()
        bus.pins[new] = bus.run_clock().pins.pop(old)
    maps = ["--map", "clock=D0", "--map", "start=D1", "--map", "latch=D2"]
    assert "data-setup" in check(srcdrv, bus, *maps).having("unchecked")


def test_first_line_ends_at_a_gap(expect):
    bus = Controller("ks0644", noise(16, 6)).frame()
    before = bus.text(end=bus.marks[1].fall + bus.period)
    after = bus.text(begin=bus.marks[3].last).split("$enddefinitions $end\n")[1]
    stamp, changes = after.split("\n", 1)
    gap = f"#{bus.marks[2].start}\n$dumpoff $end\n{stamp}\n$dumpon $end\n"
    report = expect(bus, "--first-line", 0, text=before + gap + changes)
    assert report.all["complete_lines"] == 4


def test_columns_warns_of_a_missing_inversion_pin(srcdrv):
    bus = Controller("ks0644").frame()
    del bus.pins["DATPOL2"]
    result = srcdrv("columns", "-", *bus.settings(), "--data-invert", "auto", input=bus.text())
    assert "DATPOL2 is missing" in result.stderr


def test_columns_warns_of_an_unknown_level(srcdrv):
    bus = Controller("ks0644").frame()
    bus.pins["D2"][bus.marks[0].first - 9 * NS] = "x"
    warning = srcdrv("columns", "-", *bus.settings(), input=bus.text()).stderr
    assert "in line 0, D20 is neither high nor low" in warning
