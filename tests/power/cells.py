# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""
What the cells hold after the bridge has switched a board off.

tests/guest/switch-off.sh leaves the boards' logs in POWER_LOGS. Each is played to the simulated
controller, frame for frame, with a black picture: the largest swing on normally-white glass.
"""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import COMMAND, TOP
from PIL import Image

sys.path.insert(0, str(TOP / "tests/tcon"))
from panel import Panel
from rig import ENABLE, STOPPED, Controller, Mode, tiny_chip, video

MODE = Mode(khz=3000, width=8, line=47, height=10, lines=13)
# The guest's mode has 600 x 250 clocks at 9 MHz.
CLOCKS_PER_MS = MODE.frame / (600 * 250 / 9000)
# The S6C0668's default references at 7 V are 0.2 V from the rails, and 0.5 V from the middle.
LARGEST_SWING, SMALLEST_SWING = 3.3, 0.5
# Half a step of the 8-bit pictures through which the cells are read, at those two swings.
PRECISION = 0.02
FULL_SCALE = 4


class Log:
    """A board's events, as (clock of the simulation, signal, level)."""

    def __init__(self, name):
        text = (Path(os.environ["POWER_LOGS"]) / f"{name}.log").read_text()
        lines = [line.replace("=", " ").split()[:3] for line in text.splitlines()]
        start = int(lines[0][0])
        self.events = [
            (round((int(ms) - start) * CLOCKS_PER_MS), signal, int(level))
            for ms, signal, level in lines
        ]
        if name.startswith("bias"):
            # The chip's one enable is logged as avdd. Its own order is not modelled.
            switched = [event for event in self.events if event[1] == "avdd"]
            more = [(at, rail, on) for at, _, on in switched for rail in ("vref", "vcom", "vgh")]
            self.events = sorted(self.events + more, key=lambda event: event[0])

    def when(self, signal, level):
        return [clock for clock, *event in self.events if event == [signal, level]][-1]

    def move(self, signal, level, clock):
        """Make a wrong log, in which the last such event comes at another time."""
        self.events.remove((self.when(signal, level), signal, level))
        self.events = sorted([*self.events, (clock, signal, level)], key=lambda event: event[0])

    def levels(self, clock):
        return {signal: level for at, signal, level in self.events if at <= clock}

    def voltages(self, clock):
        """The settings that the DACs make, if there are any; else the defaults hold."""
        levels = self.levels(clock)
        volts = [f"{levels.get(f'dac{n}', 0) * 7.5 / 65536:.6f}" for n in range(11)]
        has_dacs = any(signal == "dac0" for _, signal, _ in self.events)
        return ["--gamma", ",".join(volts[:10]), "--vcom", volts[10]] if has_dacs else []

    def steps(self, phase):
        """The controller's inputs. The drain pin pulls the colour wires high."""
        frame = video(MODE, [[0] * MODE.width] * MODE.height)
        steps = []
        for clock in range(self.events[-1][0]):
            levels, step = self.levels(clock), frame[(clock + phase) % MODE.frame]
            step &= ~0 if levels.get("enable") else ~(ENABLE << 24)
            step |= 0 if levels.get("video") else STOPPED << 24
            steps.append(step | (0xFFFFFF if levels.get("drain") else 0))
        return steps


@pytest.fixture
def controller(srcdrv, tmp_path):
    (tmp_path / "line.csv").write_text(f"volts,light\n0,0\n{FULL_SCALE},1\n")
    return Controller(srcdrv, tmp_path, MODE, *tiny_chip(tmp_path), "--gate", "nv1047")


def unsafe_writes(controller, log):
    """How often a row is written, which takes VGH, while a voltage of its cells is missing."""
    panel = Panel(controller.play(log.steps(0)), MODE.height, 4)
    clocks = [write.time // (2 * MODE.half_ps) for row in panel.writes.values() for write in row]
    clocks = [clock for clock in clocks if log.levels(clock).get("vgh")]
    assert len(clocks) > 4 * MODE.height
    return sum(
        not all(log.levels(clock).get(rail) for rail in ("avdd", "vref", "vcom"))
        or "0.000000" in ",".join(log.voltages(clock)).split(",")
        for clock in clocks
    )


def kept_volts(controller, log, phase):
    """The most that a cell holds after the last whole frame before VGH goes off."""
    end = log.when("vgh", 0)
    controller.play(log.steps(phase)[:end])
    # That frame began within these two, so its voltages must not have changed since.
    # The log has whole milliseconds, so two frames of 33.3 ms may show as 33.
    voltages = log.voltages(end - 2 * MODE.frame + CLOCKS_PER_MS)
    assert voltages == log.voltages(end)
    render = ["render", "tcon.vcd", *controller.settings, *voltages, "--curve", "line.csv"]
    render += ["--curve-scale", "volts", "--bare", "-o", "cells.png", "--frame"]
    command = [COMMAND, *map(str, render)]
    assert any(
        not subprocess.run([*command, str(n)], cwd=controller.directory, check=False).returncode
        for n in range(end // MODE.frame, 0, -1)
    )
    level = np.asarray(Image.open(controller.directory / "cells.png").convert("RGB")).max() / 255
    return FULL_SCALE * (level / 12.92 if level <= 0.04045 else ((level + 0.055) / 1.055) ** 2.4)


PHASES = [0, MODE.frame // 3, 2 * MODE.frame // 3]


@pytest.mark.parametrize("board", ["none", "pin", "dacs"])
def test_no_row_is_written_without_its_voltages(controller, board):
    assert unsafe_writes(controller, Log(board)) == 0


@pytest.mark.parametrize("level, ms", [(0, -10), (1, 10)])
def test_vcom_outside_vgh_would_be_seen(controller, level, ms):
    log = Log("none")
    log.move("vcom", level, log.when("vgh", level) + round(ms * CLOCKS_PER_MS))
    assert unsafe_writes(controller, log) > 0


@pytest.mark.parametrize("phase", PHASES)
@pytest.mark.parametrize(
    "board, volts",
    [
        ("none", LARGEST_SWING),
        ("pin", SMALLEST_SWING),
        ("dacs", 0.01),
        ("bias-pin", SMALLEST_SWING),
    ],
)
def test_what_the_cells_keep(controller, board, volts, phase):
    assert kept_volts(controller, Log(board), phase) == pytest.approx(volts, abs=PRECISION)


def test_too_short_a_drain_would_be_seen(controller):
    log = Log("pin")
    log.move("drain", 1, log.when("vgh", 0) - MODE.frame // 2)
    assert kept_volts(controller, log, 0) == pytest.approx(LARGEST_SWING, abs=PRECISION)
