# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The glass in time: check, flicker and render on random scans, against a plain integration."""

import random
import re

import pytest
from reference.controller import NS, US, Report, check
from reference.gates import GatePanel
from reference.glass_model import load_picture
from reference.panel import Panel, dot
from reference.scans import LINE, SLOW_PINS, Scan

DC = "polarity-alternation"


def seeds(quick, long):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.long) for n in range(quick, long))]


def any_status(srcdrv, bus, *args, **vcd):
    """The report, whether or not the capture passes."""
    command = ["check", "-", "--json", *bus.settings(), *args]
    return Report(srcdrv(*command, input=bus.text(**vcd), status=None))


def uneven(rng):
    pauses = rng.sample(range(1, 12), 2)
    return {"pause": lambda frame: pauses[frame % 2]}


def stalling(rng):
    row, ps = rng.randrange(3), rng.randint(30, 10**5) * LINE
    return {"stall": lambda *place: ps * (place == (1, row)), "late": False}


def repeating(rng):
    row = rng.randrange(4)
    return {"polarity": lambda frame, y: dot(frame * (y != row), y)}


def two_pictures(rng):
    return {"data": lambda frame, y: [64 * ((frame % 2 + y + x) % 4) for x in range(12)]}


FAULTS = [uneven, stalling, repeating, two_pictures]


@pytest.mark.parametrize("seed", seeds(30, 600))
def test_the_dc_is_that_of_a_plain_integration(srcdrv, seed):
    rng = random.Random(seed)
    fault = [*FAULTS, None][seed % 5]
    frames = rng.choice([6, 8])
    bus = Scan(rng, frames + 1, gates=seed % 3 > 0, **(fault(rng) if fault else {}))
    expected, end = bus.dc_microvolts(frames), bus.end_of(frames - 1)

    flicker = srcdrv("flicker", "-", *bus.settings(), input=bus.text(end=end))
    assert int(flicker.keys()["dc-microvolts"]) == pytest.approx(expected, abs=1000)
    assert ("warning" in flicker.stderr) == bool(fault)
    report = check(srcdrv, bus, end=end, status=int(bool(fault)))
    assert report.having("violation") == ({DC} if fault else set())
    assert report[DC]["dc_microvolts"] == pytest.approx(expected, abs=1000)
    assert (expected > 20000) == bool(fault)


def any_cut(rng, bus, least):
    last = bus.lines[-1].changed + LINE
    begin = rng.choice([0, *[rng.randrange(last - least)] * 5])
    return {"begin": begin, "end": rng.randrange(begin + least, last + 1)}


@pytest.mark.parametrize("seed", seeds(20, 400))
def test_no_cut_of_a_sound_capture_is_a_violation(srcdrv, tmp_path, seed):
    rng = random.Random(seed)
    bus = Scan(rng, 5, gates=seed % 4 > 0)
    if seed % 8 == 0:
        del bus.pins["FRAME"]
    whole = check(srcdrv, bus, *bus.expected(tmp_path))
    assert set(whole) - whole.having("pass") <= {"gate-off-sense"}
    for _ in range(12):
        cut = any_cut(rng, bus, 8 * LINE)
        report = any_status(srcdrv, bus, *bus.expected(tmp_path), **cut)
        assert [report[name] for name in report.having("violation")] == [], cut


def shows_fault(bus, fault, begin, end):
    """Whether the cut has the lines, a frame apart, that it takes to see the fault."""
    seen = [line for line in bus.lines if begin + US < line.sent and line.changed + LINE < end]
    pairs = list(zip(seen, seen[bus.height :], strict=False))
    return {
        uneven: len({b.changed - a.changed for a, b in pairs}) > 1,
        stalling: any(b.sent - a.sent > 30 * LINE for a, b in pairs),
        repeating: any(a.level == b.level for a, b in pairs),
        two_pictures: pairs,
    }[fault]


@pytest.mark.parametrize("seed", seeds(24, 480))
def test_no_cut_of_a_broken_capture_passes_while_it_shows_the_fault(srcdrv, seed):
    rng = random.Random(seed)
    fault = FAULTS[seed % 4]
    bus = Scan(rng, 6, gates=seed % 3 > 0, **fault(rng))
    assert any_status(srcdrv, bus)[DC]["verdict"] == "violation"
    for _ in range(12):
        begin, end = sorted(line.sent + rng.randrange(LINE) for line in rng.sample(bus.lines, 2))
        if shows_fault(bus, fault, begin, end):
            assert any_status(srcdrv, bus, begin=begin, end=end)[DC]["verdict"] != "pass", begin


@pytest.mark.parametrize("seed", seeds(20, 200))
def test_the_slow_pins_alone_give_the_same_verdicts(srcdrv, seed):
    """Sampled at 24 MHz. Without the data, each code counts as the one with the largest swing."""
    rng = random.Random(seed)
    fault = [*FAULTS[:3], None][seed % 4]
    bus = Scan(rng, 6, gates=seed % 3 > 0, **{"late": False} | (fault(rng) if fault else {}))
    full = any_status(srcdrv, bus)
    slow = any_status(srcdrv, bus.keep_only(SLOW_PINS), "--sample-rate=24MHz", sample=1e6 / 24)
    assert slow.all["dc_checked"] and slow.all["ok"] == (not fault)
    for name in full:
        if name in (DC, "frame-length") or name.startswith(("gate", "row", "one-row")):
            assert slow[name]["verdict"] == full[name]["verdict"], name
    assert ("get the same codes" in slow[DC]["detail"]) == (not fault)
    assert slow[DC]["dc_microvolts"] >= full[DC]["dc_microvolts"] - 1000
    for name in "clock-period", "data-setup", "short-line", "latch-to-start":
        assert slow[name]["verdict"] == "unchecked" and "has no" in slow[name]["detail"]


def test_the_slow_pins_cannot_tell_a_late_latch_from_a_late_gate_start(srcdrv):
    bus = Scan(random.Random(1), 4, late=True, pause=lambda frame: 3).keep_only(SLOW_PINS)
    assert check(srcdrv, bus).having("inconclusive") == {"gate-start-line"}
    refused = srcdrv("render", "-", *bus.settings(), "-o", "a.png", input=bus.text(), status=2)
    assert "without CLK2" in refused.stderr


def marked_before_the_latch(bus):
    """The slow pins, with a frame signal that rises before the line that waited is latched."""
    bus.pins["FRAME"] = {max(time - 5 * US, 0): level for time, level in bus.pins["FRAME"].items()}
    return bus.keep_only(SLOW_PINS)


@pytest.mark.parametrize("seed", range(4))
def test_a_late_latch_is_followed_from_its_start_by_the_slow_pins(srcdrv, seed):
    sound = Scan(random.Random(seed), 5, late=True, gates=False)
    report = check(srcdrv, marked_before_the_latch(sound))
    assert report[DC]["verdict"] == report["frame-length"]["verdict"] == "pass"
    stuck = Scan(random.Random(seed), 5, late=True, gates=False, polarity=lambda _, y: y % 2)
    assert check(srcdrv, marked_before_the_latch(stuck), status=1).having("violation") == {DC}


@pytest.mark.parametrize("frames", [2, 3, 4])
def test_a_short_first_frame_does_not_hide_a_polarity_that_repeats(srcdrv, frames):
    """Were the last line taken to wait, the second frame would seem to have the other polarity."""
    bus = Scan(random.Random(1), frames, 6, late=False, gates=False, polarity=lambda _, y: y % 2)
    last = bus.lines[5].changed
    del bus.pins["CLK1"][last - 400 * NS], bus.pins["CLK1"][last]
    assert any_status(srcdrv, bus.keep_only(SLOW_PINS))[DC]["verdict"] != "pass"


def ending(bus, line, rest_ps):
    """The capture of a controller that stops for good once this line is on the columns."""
    stop = bus.lines[line].changed + 10 * US
    return bus.text(end=stop) + f"#{stop + rest_ps}\n"


@pytest.mark.parametrize("gates", [True, False])
def test_a_scan_that_stops_for_good(srcdrv, gates):
    bus = Scan(random.Random(2), 5, height=6, late=False, gates=gates)
    found = check(srcdrv, bus, text=ending(bus, 4 * 6 + 3, 5 * 10**12), status=1)[DC]
    assert re.search("for the last 5 s (with row 3 open|after row 3)", found["detail"])
    assert "keep scanning" in found["cure"]


@pytest.mark.parametrize("gates", [True, False])
@pytest.mark.parametrize("rest_ps", [20 * LINE, 5 * 10**12])
def test_check_and_flicker_give_one_figure_for_a_stop(srcdrv, gates, rest_ps):
    """The largest swing is in the rows that the last frame has reached."""

    def data(frame, y):
        return [128 * (y > 3)] * 12

    bus = Scan(random.Random(2), 5, height=6, late=False, gates=gates, data=data)
    text = ending(bus, 4 * 6 + 3, rest_ps)
    flicker = srcdrv("flicker", "-", *bus.settings(), input=text).keys()
    found = check(srcdrv, bus, text=text, status=1)[DC]
    assert found["dc_microvolts"] == pytest.approx(int(flicker["dc-microvolts"]), abs=2)


def freeze(bus, pins, time):
    for name in pins:
        bus.pins[name] = {at: level for at, level in bus.pins[name].items() if at < time}


@pytest.mark.parametrize("slow", [False, True])
def test_rows_that_are_no_longer_scanned_keep_their_dc(srcdrv, slow):
    bus = Scan(random.Random(2), 7, height=6, late=False)
    freeze(bus, ["STV"], bus.lines[3 * 6 + 3].changed)
    found = check(srcdrv, bus.keep_only(SLOW_PINS) if slow else bus, status=1)[DC]
    assert found["verdict"] == "violation" and "the controller goes on" in found["detail"]


def test_frames_that_go_on_without_lines_are_no_end_of_a_bench(srcdrv):
    bus = Scan(random.Random(2), 7, height=6, late=False, gates=False).keep_only(SLOW_PINS)
    freeze(bus, ["CLK1", "POL"], bus.end_of(3))
    found = check(srcdrv, bus)[DC]
    assert found["verdict"] == "inconclusive" and "the controller goes on" in found["detail"]


@pytest.mark.parametrize("gates", [True, False])
@pytest.mark.parametrize(("pause", "verdict"), [(200, "inconclusive"), (20000, "violation")])
def test_one_long_pause_may_be_the_blanking(srcdrv, gates, pause, verdict):
    """200 lines are 6 ms, and 20000 are 0.6 s."""
    bus = Scan(random.Random(2), 3, height=6, late=False, gates=gates, pause=lambda frame: pause)
    assert any_status(srcdrv, bus, end=bus.end_of(1))[DC]["verdict"] == verdict
    assert check(srcdrv, bus, end=bus.end_of(2))[DC]["verdict"] == "pass"


def longer_first_frame(spare):
    """The frames have 4 line periods of this kind after the rows, but the first has 5."""
    bus = GatePanel("s6c0668")
    rows = {"rows": lambda frame: [*range(6), *[None] * (4 + (not frame))], "blank": 0}
    bus.scan(4, **(rows if spare == "dummy lines" else {"blank": lambda frame: 4 + (not frame)}))
    return bus


@pytest.mark.parametrize("spare", ["a pause", "dummy lines"])
@pytest.mark.parametrize("slow", [False, True])
def test_the_blanking_before_the_first_start_may_differ(srcdrv, spare, slow):
    """One line in 21 leaves less than the limit that is given here."""
    bus = longer_first_frame(spare)
    bus.pins = {name: pin for name, pin in bus.pins.items() if not slow or name in SLOW_PINS}
    begin = bus.at(bus.period_of(0, 1), 12)
    assert check(srcdrv, bus, "--dc-limit", "0.3", begin=begin)[DC]["verdict"] != "violation"


@pytest.mark.parametrize("gates", [True, False])
def test_stalls_in_both_polarities_do_not_excuse_each_other(srcdrv, gates):
    def stall(frame, row):
        return 5 * 10**12 * (frame in (2, 3) and row == 3)

    bus = Scan(random.Random(2), 6, height=6, late=False, gates=gates, stall=stall)
    found = check(srcdrv, bus, status=1)[DC]
    assert re.search("stands still for 5 s (with row 3 open|after row 3)", found["detail"])


def test_the_shortest_latch_pulse_judges_a_slow_analysers_rate(srcdrv):
    """At 10 MHz the usual pulse has four samples, and the shortened one has one."""
    bus = Scan(random.Random(2), 4, height=6, late=False).keep_only(SLOW_PINS)
    rule = any_status(srcdrv, bus, "--sample-rate", "10MHz")["sample-rate"]
    assert (rule["verdict"], rule["detail"]) == ("pass", "4 samples in a latch pulse")
    fall = bus.lines[7].changed
    del bus.pins["CLK1"][fall - 400 * NS]
    bus.pins["CLK1"][fall - 100 * NS] = 1
    rule = any_status(srcdrv, bus, "--sample-rate", "10MHz")["sample-rate"]
    assert rule["verdict"] == "inconclusive" and "1 sample in" in rule["detail"]


def test_a_bench_may_end_after_a_whole_frame_with_its_rows_shut(srcdrv):
    bus = Scan(random.Random(2), 4, height=6, late=False)
    text = bus.text() + f"#{bus.lines[-1].changed + 2 * 10**12}\n"
    assert "then stands still for 2 s" in check(srcdrv, bus, "--strict", text=text)[DC]["detail"]


@pytest.mark.parametrize("pin", ["enable", "ready"])
def test_enable_and_ready_bound_the_time_that_is_judged(srcdrv, pin):
    bus = Scan(random.Random(2), 5, height=6, late=False)
    stop = bus.lines[4 * 6 + 3].changed
    bus.pins[pin] = {0: 0, US: 1}
    check(srcdrv, bus, text=ending(bus, 4 * 6 + 3, 10**12), status=1)
    bus.pins[pin][stop + 5 * US] = 0
    assert check(srcdrv, bus, text=ending(bus, 4 * 6 + 3, 10**12))[DC]["verdict"] == "pass"


def test_the_dc_limit_is_an_option(srcdrv):
    """Frames of 100 and 101 lines leave 1/201 of the largest swing, 3.8 V: 18.9 mV."""
    bus = Scan(random.Random(0), 6, 8, False, False, pause=lambda frame: 92 + frame % 2)
    assert check(srcdrv, bus)[DC]["dc_microvolts"] == pytest.approx(3.8e6 / 201, abs=1)
    check(srcdrv, bus, "--dc-limit", "19mV")
    assert "18.91 mV" in check(srcdrv, bus, "--dc-limit", "0.018", status=1)[DC]["detail"]
    refused = srcdrv("check", "-", *bus.settings(), "--dc-limit", "20", input="", status=2)
    assert "--dc-limit: '20'" in refused.stderr and "1 V" in refused.stderr


@pytest.mark.parametrize("steps_each_frame", [False, True])
def test_a_dither_must_step_once_in_two_frames(srcdrv, steps_each_frame):
    def spoil(line, frame):
        return [4 * ((frame if steps_each_frame else frame // 2) % 2)] * len(line)

    bus = Panel("s6c0668").run(8, spoil=spoil)
    found = check(srcdrv, bus, status=int(steps_each_frame))[DC]
    flicker = srcdrv("flicker", "-", *bus.settings(), input=bus.text()).keys()
    assert found["dc_microvolts"] == pytest.approx(int(flicker["dc-microvolts"]), abs=2)
    assert (found["dc_microvolts"] > 20000) == steps_each_frame


def test_a_moving_picture_is_inconclusive(srcdrv):
    rng = random.Random(0)
    bus = Panel("s6c0668").run(6, spoil=lambda line, frame: list(rng.randbytes(len(line))))
    assert check(srcdrv, bus).having("inconclusive") == {DC}


def test_a_start_pulse_on_its_way_to_the_top_row_is_unchecked(srcdrv):
    bus = GatePanel("s6c0668", **{"gate-offset": 4}).scan(2, blank=0)
    cut = {"begin": bus.at(bus.period_of(0, 0), -9), "end": bus.at(bus.period_of(0, 5), 9)}
    assert check(srcdrv, bus, **cut)["rows-scanned"]["verdict"] == "unchecked"


def test_two_banks_in_opposite_polarity_have_a_seam(srcdrv):
    def opposite(frame, y):
        return dot(frame, y), 1 - dot(frame, y)

    bus = Panel("ks0644", 140, banks=2, inversion="dot").run(2, polarity=opposite)
    found = check(srcdrv, bus)["bank-polarity"]
    assert found["verdict"] == "inconclusive" and "columns 383 and 384" in found["detail"]
    assert "bank-polarity" not in check(srcdrv, Panel("ks0644", 140, banks=2).run(2))


# Black and white rows; normally white glass shows them as they are.
STRIPES = [[255 * (y in (0, 1, 3))] * 48 for y in range(6)]
ROWS = [255, 255, 0, 255, 0, 0]


def rendered(srcdrv, tmp_path, bus):
    done = srcdrv("render", "-", *bus.settings(), "-o", "a.png", input=bus.text())
    return load_picture(tmp_path / "a.png").mean(axis=(1, 2)), done.stderr


def striped(**options):
    bus = GatePanel("s6c0668", picture=STRIPES, inversion="column")
    return bus.scan(polarity=lambda frame, y: frame % 2, **options)


def test_render_shows_what_the_rows_keep(srcdrv, tmp_path):
    sound, warnings = rendered(srcdrv, tmp_path, striped())
    assert [255 * (light > 128) for light in sound] == ROWS and not warnings

    upward, _ = rendered(srcdrv, tmp_path, striped().tie("LR", 0))
    assert (upward == sound[::-1]).all()

    # A row needs 1.8 us to shut, and here the columns change half way through that.
    late = striped(edges={"OE": (-0.9, 1), "CPV": (0.5, 9)})
    ghost, warnings = rendered(srcdrv, tmp_path, late)
    assert sound[2] + 20 < ghost[1] < sound[1] - 20 and sound[2] + 20 < ghost[2] < sound[1] - 20
    assert ghost[0] == pytest.approx(sound[0], abs=1) and "row-shut" in warnings

    # With two rows open, each is written again with the line of the row below.
    smear, warnings = rendered(srcdrv, tmp_path, striped(starts=lambda frame: [0, 1]))
    assert (smear[:5] == sound[1:]).all() and "two rows" in warnings


def test_render_warns_of_dc(srcdrv, tmp_path):
    bus = Scan(random.Random(0), 6, **uneven(random.Random(0)))
    assert "mV), which leaves DC" in rendered(srcdrv, tmp_path, bus)[1]


@pytest.mark.parametrize("before", [0, 2])
def test_lines_before_the_top_row_are_told_of(srcdrv, before):
    """They may be the picture's first lines, lost to a late gate-start."""
    bus = GatePanel("s6c0668")
    bus.scan(rows=lambda frame: [*[None] * before, *range(bus.height)], top=before)
    detail = check(srcdrv, bus)["gate-start-line"].get("detail", "")
    assert ("the 2 before the top row's count as dummy lines" in detail) == bool(before)


def test_a_gate_files_tolerance_eases_a_limit(srcdrv, tmp_path):
    """The gate clock is high for 3 us, and the NV1047 needs 1 us."""
    bus = Scan(random.Random(2), 4, height=6, late=False)
    (tmp_path / "a.gate").write_text("name=a\nlike=nv1047\ntolerance=100ns\n")
    assert check(srcdrv, bus, "--gate", "a.gate")["gate-clock-high"]["margin_ns"] == 2100
