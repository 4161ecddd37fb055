# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What the controller does when enable, the video or the pixel clock come and go."""

import json
import random
from dataclasses import replace

import pytest
from panel import US, Panel
from rig import (
    DE,
    ENABLE,
    PATTERN,
    SELECT,
    STOPPED,
    Controller,
    Mode,
    change,
    hold,
    noise,
    seeds,
    tiny_chip,
    video,
)

MODE = Mode(khz=3000, width=8, line=47, height=10, lines=13)
CLOCK = 2 * MODE.half_ps
LINE, FRAME = MODE.line * CLOCK, MODE.frame * CLOCK
PICTURE = noise(MODE)
BLACK = [0] * 24
KINDS = {"direct": [], "buffered": ["--shift", "left"]}


class Rig(Controller):
    def __init__(self, srcdrv, directory, kind="direct", gate_offset=0, options=()):
        self.kind, self.gate_offset = kind, gate_offset
        settings = [*tiny_chip(directory), *KINDS[kind]]
        settings += ["--gate", "nv1047", "--gate-offset", gate_offset]
        super().__init__(srcdrv, directory, MODE, *settings, options=options)

    def panel(self, steps):
        return Panel(self.play(steps), MODE.height, 4, self.gate_offset)

    def codes(self, picture):
        """Each row's codes in the order of the bus. Shifting left sends the last pixels first."""
        rows = [[pixel >> at & 63 for pixel in line for at in (18, 10, 2)] for line in picture]
        if self.kind == "direct":
            return rows
        return [row[18:] + row[12:18] + row[6:12] + row[:6] for row in rows]

    def seen(self, panel):
        """A letter for each frame: P for the picture, b for black, m for a mixture."""
        picture, letters = self.codes(PICTURE), ""
        for frame in panel.frames():
            rows = [write.codes for write in frame]
            for row, wanted in zip(rows, picture, strict=True):
                assert all(code in (0, right) for code, right in zip(row, wanted, strict=True))
            letters += "P" if rows == picture else "b" if rows == [BLACK] * len(rows) else "m"
        return letters


@pytest.fixture(params=KINDS)
def rig(request, srcdrv, tmp_path):
    return Rig(srcdrv, tmp_path, request.param)


def good(frames):
    return video(MODE, PICTURE, frames)


def assert_safe(panel, realignments=1):
    """Getting into step leaves at most two lines of full swing, and the black frames none."""
    assert len(panel.edges["ready", 1]) == 1 and not panel.edges["ready", 0]
    assert panel.alternates()
    assert panel.worst_charge() <= 2 * LINE * realignments + CLOCK


@pytest.mark.parametrize("gate_offset", [0, 3, 8])
def test_enable_rises_at_any_moment_of_the_video(srcdrv, tmp_path, gate_offset):
    """The first frame is already the picture. Eight outputs are more than the blanking's lines."""
    rig = Rig(srcdrv, tmp_path, "buffered" if gate_offset else "direct", gate_offset)
    for begin in random.Random(gate_offset).sample(range(MODE.frame), 4):
        panel = rig.panel(hold(30, 0) + good(7)[begin:])
        assert panel.edges["ready", 1][0] - panel.edges["enable", 1][0] < 3.5 * FRAME
        assert set(rig.seen(panel)) == {"P"}
        assert_safe(panel, 0)


def test_without_video_it_scans_black_and_shows_video_that_comes_later(rig):
    panel = rig.panel(hold(30, 0) + hold(6 * MODE.frame + 100) + good(9))
    assert panel.frames()[0][0].time - panel.edges["enable", 1][0] < 4 * FRAME
    assert rig.seen(panel).startswith("bbb") and rig.seen(panel).endswith("PPP")
    assert_safe(panel)


@pytest.mark.parametrize("seed", seeds(1, 2, 30))
def test_video_stops_and_returns_at_any_moment(rig, seed):
    rng = random.Random(seed)
    steps = good(5)[: -rng.randrange(1, MODE.frame)]
    stopped = len(steps) * CLOCK
    # Pixels that come while DE is as it should be are the picture, so they must not change.
    pause = good(9)[len(steps) : len(steps) + 3 * MODE.frame + rng.randrange(MODE.frame)]
    steps += change(pause, **{rng.choice(["low", "high"]): DE})
    returned = len(steps) * CLOCK
    panel = rig.panel(steps + good(10)[rng.randrange(MODE.frame) :])
    assert_safe(panel)
    for frame, letter in zip(panel.frames(), rig.seen(panel), strict=True):
        if stopped + 3 * LINE < frame[0].time and frame[-1].time < returned:
            assert letter == "b"
        if frame[0].time > returned + 6 * FRAME + 3 * LINE:
            assert letter == "P"
    assert rig.seen(panel).endswith("PP")
    # A picture that goes black in mid-cycle leaves DC in that cycle, as any moving picture does.
    report = json.loads(rig.srcdrv("check", "tcon.vcd", *rig.settings, "--json").stdout)
    assert {rule["rule"] for rule in report["rules"] if rule["verdict"] != "pass"} <= {
        "polarity-alternation"
    }


WRONG = {
    "narrow": {"width": 7},
    "wide": {"width": 9},
    "low": {"height": 9},
    "tall": {"height": 11},
    "short lines": {"line": 46},
    "long lines": {"line": 48},
    "short blanking": {"lines": 12},
    "long blanking": {"lines": 14},
    "every other frame": {"lines": 26},
}


@pytest.mark.parametrize("name", WRONG)
def test_video_of_another_timing_gives_black(srcdrv, tmp_path, name):
    rig = Rig(srcdrv, tmp_path)
    mode = replace(MODE, **WRONG[name])
    picture = [(line + [0])[: mode.width] for line in PICTURE + [PICTURE[0]]]
    panel = rig.panel(good(4) + video(mode, picture, 8)[: 7 * MODE.frame])
    assert rig.seen(panel).startswith("PP") and set(rig.seen(panel)[3:]) == {"b"}
    assert len(panel.frames()) >= 8 and panel.alternates() and not panel.edges["ready", 0]


@pytest.mark.parametrize("period", [2, 4])
def test_a_glitch_in_step_with_the_polarity_leaves_no_dc(rig, period):
    """Showing the picture again from the top would make the upper rows black in odd frames only."""
    cycle = good(period)
    cycle[5 * MODE.line + 3] ^= DE << 24
    panel = rig.panel(good(4) + cycle * (12 // period) + good(5))
    assert "m" in rig.seen(panel) and rig.seen(panel).endswith("P")
    assert_safe(panel, 0)


@pytest.mark.parametrize("seed", seeds(1, 2, 20))
def test_video_that_keeps_breaking(rig, seed):
    rng, steps, breaks = random.Random(seed), good(3), 5
    for _ in range(breaks):
        steps += good(5)[rng.randrange(MODE.frame) : rng.randrange(MODE.frame, 5 * MODE.frame)]
        steps += [rng.choice(hold(1) + hold(1, ENABLE | DE)) for _ in range(rng.randrange(200))]
    # Spliced video can put any pixel anywhere for a moment, so until the end all are white.
    white = [step | 0xFFFFFF for step in steps + good(9)]
    assert_safe(rig.panel(white), breaks)
    last = rig.panel(white + good(2)).frames()[-1]
    assert [write.codes for write in last] == rig.codes(PICTURE)


@pytest.mark.parametrize("during", ["latch", "gate_clock", "start"])
def test_the_pixel_clock_stops_and_returns(srcdrv, tmp_path, during):
    """Panel also fails if a latch pulse lasts 2 us while ready is high."""
    mode, osc_hz = replace(MODE, khz=12000, line=180, height=4, lines=6), 12_000_000
    settings = [*tiny_chip(tmp_path), "--gate", "nv1047"]
    rig = Controller(srcdrv, tmp_path, mode, *settings, osc_hz=osc_hz)
    steps, clock = video(mode, noise(mode), 4), 2 * mode.half_ps
    stop = Panel(rig.play(steps), mode.height, 4).edges[during, 1][-3] // clock + 1
    panel = Panel(rig.play(steps[:stop] + hold(300, ENABLE | STOPPED) + steps * 2), mode.height, 4)

    (fell,), (_, rose) = panel.edges["ready", 0], panel.edges["ready", 1]
    assert 0 < fell - stop * clock < 1.5 * US
    assert panel.edges["gate_off", 1] and not [
        time for time in panel.edges["gate_off", 0] if stop * clock < time < rose
    ]
    assert rose < (stop + 300 + 4 * mode.frame) * clock < panel.writes[0][-1].time


def test_a_pixel_clock_that_is_far_too_slow_counts_as_stopped(srcdrv, tmp_path):
    mode = replace(MODE, khz=40000, line=600, height=2, lines=4)
    settings = [*tiny_chip(tmp_path), "--gate", "nv1047"]
    rig = Controller(srcdrv, tmp_path, mode, *settings, osc_hz=12_000_000)
    steps = video(mode, noise(mode), 4)
    slow = [part for step in steps[:700] for part in [step] + change([step], STOPPED) * 11]
    panel = Panel(rig.play(steps + slow), mode.height, 4)
    assert len(panel.edges["ready", 1]) == len(panel.edges["ready", 0]) == 1


@pytest.mark.parametrize("clock", [0, STOPPED])
def test_enable_falls_and_rises_again(rig, clock):
    """Panel fails if any pin is high at a timestamp at which enable is low."""
    steps = good(4)[: -MODE.frame // 2]
    panel = rig.panel(steps + hold(50, clock) + good(5))
    assert panel.edges["ready", 0] == panel.edges["enable", 0] == [len(steps) * CLOCK]
    assert len(panel.edges["ready", 1]) == 2
    assert [panel.writes[row][-1].codes for row in range(MODE.height)] == rig.codes(PICTURE)


def test_inversion_select_changes_only_between_pairs_of_frames(srcdrv, tmp_path):
    rig = Rig(srcdrv, tmp_path, options=["--inversion-select", "column,3line,dot"])
    steps = good(2) + good(1)[:100]
    for choice in (1, 2, 3):
        steps += change((good(3)[100:])[: 2 * MODE.frame], choice * SELECT)
    panel = rig.panel(steps + change(good(2)[100:], 3 * SELECT))
    patterns = ["".join(str(write.polarity) for write in frame) for frame in panel.frames()]
    assert patterns == [
        *("1111111111", "0000000000"),
        *("1110001110", "0001110001"),
        *("1010101010", "0101010101"),
        *("1010101010", "0101010101"),  # no such mode, so that of the settings
    ]


@pytest.mark.parametrize("width", [8, 13, 16])
def test_the_test_pattern_needs_no_video(srcdrv, tmp_path, width):
    mode = replace(MODE, width=width, height=4, lines=6)
    rig = Controller(srcdrv, tmp_path, mode, *tiny_chip(tmp_path), options=["--test-pattern"])
    rig.play(hold(8 * mode.frame, ENABLE | PATTERN))
    assert rig.check("--expect", "pattern:bars")["complete_lines"] >= 16
