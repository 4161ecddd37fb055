# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The timing-only controller, with the host's clock and colours wired to the glass."""

import random
import re
from dataclasses import replace

import pytest
from panel import US, read_vcd
from rig import (
    DE,
    ENABLE,
    STOPPED,
    Controller,
    Mode,
    cases,
    hold,
    noise,
    run,
    seeds,
    tiny_chip,
    video,
)
from test_described_boards import random_board

MODE = Mode(khz=3000, width=8, line=47, height=6, lines=9)
CLOCK = 2 * MODE.half_ps
FRAME = MODE.frame * CLOCK


def random_design(rng, directory):
    """Any chip and glass that can take the video as it comes, on gate pins of any sense."""
    settings, _ = random_board(rng, directory)
    with open(directory / "tiny.chip", "a") as chip:
        for key, values in {
            "clock-edge": ["rising", "falling"],
            "start-active": ["high", "low"],
            "latch-active": ["high", "low"],
        }.items():
            print(f"{key}={rng.choice(values)}", file=chip)
    width = rng.choice([2, 3, 4])
    settings += ["--mode", Mode(5000, width, 100, 5, rng.choice([8, 9]))]
    settings += rng.choice([[], ["--mirror=yes", "--shift=left"]])
    settings += ["--offset", 3 * rng.randint(0, 4 - width)]
    for key, values in {
        "order": ["rgb", "bgr"],
        "glass": ["normally-white", "normally-black"],
        "data-invert": ["off", "on"],
        "inversion": ["dot", "2line", "column"],
        "pclk-edge": ["rising", "falling"],
    }.items():
        settings += [f"--{key}={rng.choice(values)}"]
    return settings


@pytest.mark.parametrize("seed", seeds(6, 20, 150))
def test_random_designs_pass_check(srcdrv, tmp_path, seed):
    settings = random_design(random.Random(seed), tmp_path)
    srcdrv("tcon", *settings, "--timing-only", "--project", "fpga")
    if seed < 2:
        run(tmp_path, "verilator", "--lint-only", "-Wall", "fpga/srcdrv_tcon.v")
    printed = run(tmp_path / "fpga", "make", "SIMULATOR=icarus", "FRAMES=5")
    assert "\nOK (" in printed and re.search(r"^pass .* picture", printed, re.M)


def test_it_takes_at_most_300_cells(srcdrv, tmp_path):
    chip = tiny_chip(tmp_path, lanes=3, outputs=480)
    srcdrv("tcon", *chip, "--mode=800x480", "--gate=nv1047", "--timing-only", "-o", "tcon.v")
    run(tmp_path, "yosys", "-q", "-p", "synth_ice40 -top srcdrv_tcon -json t.json", "tcon.v")
    log = run(
        tmp_path, "nextpnr-ice40", "--hx1k", "--package=tq144", "--json=t.json", "--pack-only"
    )
    assert int(re.search(r"ICESTORM_LC: +(\d+)", log)[1]) <= 300


class Pins:
    """Plays steps, and holds the pins to the S6C0668's and the NV1047's pulse widths."""

    LEAST = {("latch", 1): 0.2 * US, ("gate_clock", 1): US, ("gate_clock", 0): US}

    def __init__(self, rig, steps):
        self.ready, self.top_row_polarities, self.kept_in_the_dark, changed = [], [], [], {}
        selects_top_row = False
        for time, before, now in read_vcd(rig.play(steps)):
            assert now["enable"] or not any(now.values()), time
            assert now["ready"] or now["gate_off"] == now["enable"], f"a row is open at {time}"
            for name in (name for name in now if now[name] != before[name]):
                width = time - changed.get(name, -FRAME)
                changed[name] = time
                if now["ready"]:
                    assert width >= self.LEAST.get((name, before[name]), 0), (name, time)
                if name == "latch" and before[name]:
                    assert width <= 2 * US, time
            if now["ready"] != before["ready"]:
                self.ready.append(time)
            if now["ready"] < before["ready"]:
                self.kept_in_the_dark += self.top_row_polarities[-1:]
            if now["gate_clock"] and not before["gate_clock"]:
                selects_top_row = before["gate_start"]
            if selects_top_row and now["ready"] and before["latch"] and not now["latch"]:
                self.top_row_polarities.append(now["polarity"])


@pytest.fixture
def rig(srcdrv, tmp_path):
    settings = [*tiny_chip(tmp_path, lanes=3), "--gate", "nv1047"]
    return Controller(srcdrv, tmp_path, MODE, *settings, options=["--timing-only"], osc_hz=24000000)


def good(frames, mode=MODE):
    return video(mode, noise(mode), frames)


def test_enable_rises_at_any_moment_of_the_video(rig):
    for begin in random.Random(1).sample(range(MODE.frame), 6):
        (rose,) = Pins(rig, hold(30, 0) + good(6)[begin:]).ready
        assert rose < 3.2 * FRAME


@pytest.mark.parametrize("seed", seeds(4, 12, 100))
def test_a_wrong_clock_of_de_ends_ready_until_it_is_in_step_again(rig, seed):
    rng = random.Random(seed)
    steps, at = good(11), 4 * MODE.frame + rng.randrange(MODE.frame)
    if seed % 2:
        steps[at] ^= DE << 24
    else:
        steps[at:at] = hold(rng.randrange(1, MODE.line))
    wrong = next(n for n, (a, b) in enumerate(zip(steps, good(11), strict=False)) if (a ^ b) >> 24)
    _, fell, rose = Pins(rig, steps).ready
    assert 0 < fell - wrong * CLOCK < 4 * CLOCK and rose - fell < 4.2 * FRAME


@pytest.mark.parametrize("key", ["width", "line", "height", "lines"])
@pytest.mark.parametrize("by", [-1, 1])
def test_a_total_that_is_off_by_one_never_gets_ready(rig, key, by):
    mode = replace(MODE, **{key: getattr(MODE, key) + by})
    assert not Pins(rig, good(10, mode)).ready


@pytest.mark.parametrize("period", [5, 6])
def test_video_that_keeps_failing_alike_leaves_no_dc(rig, period):
    cycle = good(period)
    cycle[-MODE.frame + 3 * MODE.line] ^= DE << 24
    polarities = Pins(rig, cycle * 8).top_row_polarities
    assert len(polarities) >= 8 and abs(2 * sum(polarities) - len(polarities)) <= 1


# The options, the controls of a fault, and the frames from one fault to the next.
RECURRING = {
    "de": (["--timing-only"], ENABLE | DE, [5, 6]),
    "de, in fours": (["--timing-only"], ENABLE | DE, [5, 6, 6, 5]),
    "the full controller's clock": ([], ENABLE | STOPPED, [6]),
    "the full controller's enable": ([], 0, [5, 6]),
}


@pytest.mark.parametrize("name", cases([], RECURRING))
def test_recurring_faults_leave_each_polarity_equally_often(srcdrv, tmp_path, name):
    options, controls, periods = RECURRING[name]
    settings = [*tiny_chip(tmp_path, lanes=3), "--gate", "nv1047"]
    rig = Controller(srcdrv, tmp_path, MODE, *settings, options=options, osc_hz=24000000)
    fault = good(1)
    fault[3 * MODE.line : 3 * MODE.line + 20] = hold(20, controls)
    steps = fault[4 * MODE.line :]
    for frames in periods * 2:
        steps += good(frames - 1) + fault
    kept = Pins(rig, steps).kept_in_the_dark
    assert len(kept) == 2 * len(periods)
    assert all(a != b for a, b in zip(kept, kept[len(periods) :], strict=False))


@pytest.mark.parametrize("controls", [ENABLE | STOPPED, STOPPED, 0])
def test_the_clock_stops_or_enable_falls(rig, controls):
    steps = good(4)[: -MODE.frame + 2 * MODE.line + 13]
    _, fell, _ = Pins(rig, steps + hold(60, controls) + good(4)).ready
    assert 0 <= fell - len(steps) * CLOCK <= (2 * US if controls & ENABLE else 0)
