# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The top module for a named board, with yosys's models of the iCE40's I/O cells."""

import re
from dataclasses import replace

import pytest
from panel import US, read_vcd
from rig import ENABLE, STOPPED, Controller, Mode, cases, hold, noise, run, tiny_chip, video

MODE = Mode(khz=6000, width=8, line=94, height=4, lines=7)
CLOCK = 2 * MODE.half_ps
# yosys has only an empty shell of the PLL. This has the formula, in picoseconds.
PLL = """module SB_PLL40_CORE #(parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0,
    FILTER_RANGE = 0) (input REFERENCECLK, RESETB, BYPASS, output reg PLLOUTGLOBAL = 0);
    always #(5e5 / 12 * (DIVR + 1) * 2 ** DIVQ / (DIVF + 1)) PLLOUTGLOBAL = !PLLOUTGLOBAL;
endmodule"""


class Board(Controller):
    def __init__(self, srcdrv, directory, *settings, mode=MODE, options=(), **chip):
        settings = [*tiny_chip(directory, **chip), "--gate=nv1047", *settings]
        options = ["--fpga=hx8k-breakout", "--project=fpga", *options]
        super().__init__(srcdrv, directory, mode, *settings, options=options, osc_hz=12_000_000)
        self.edit("module srcdrv_tcon (", "module portable (")
        run(directory, "yosys", "-q", "-p", "write_file cells.v +/ice40/cells_sim.v")
        # The registers begin low, and the board's resistors pull a floating pin down.
        cells = (directory / "cells.v").read_text().replace("dout : 1'bz", "dout : 1'b0")
        cells = re.sub(r"(?m)^\treg (d(in|out)_q_0), (\w+);", r"reg \1 = 0, \3 = 0;", cells)
        cells = re.sub(r"(?s)module SB_PLL40_CORE.*?endmodule", PLL, cells)
        (directory / "cells.v").write_text(cells)
        self.sources += ["-g2012", "-DNO_ICE40_DEFAULT_ASSIGNMENTS", "cells.v"]
        self.sources += ["fpga/srcdrv_board.v", "fpga/srcdrv_board_bench.v"]

    def changes(self, steps, pin):
        dump = self.play(steps, dumped=f"controller.board.{pin}")
        return [time for time, before, now in read_vcd(dump) if now != before]


def good(frames, mode=MODE):
    return video(mode, noise(mode), frames)


SENSES = {"clock_edge": "falling", "start_active": "low", "latch_active": "low"}
BUSES = {
    "six lanes": ([], {}),
    "three lanes": (["--shift=left"], {"lanes": 3} | SENSES),
    "rsds": ([], {"like": "lh168m"}),
    "two banks of rsds": (["--banks=2"], {"like": "lh168m"}),
}


@pytest.mark.parametrize("name", BUSES)
def test_the_pads_pass_check(srcdrv, tmp_path, name):
    settings, chip = BUSES[name]
    board = Board(srcdrv, tmp_path, *settings, **chip)
    board.show(noise(MODE), frames=5)
    assert board.check("--expect", "picture.ppm")["complete_lines"] >= 16


def test_a_spike_on_enable_changes_nothing(srcdrv, tmp_path):
    board = Board(srcdrv, tmp_path)
    wrapper = tmp_path / "fpga/srcdrv_board_bench.v"
    # 5 ns in every 101, so that they meet the edges of both clocks.
    spikes = "reg spike = 0; always begin #96 spike = 1; #5 spike = 0; end srcdrv_board board"
    text = wrapper.read_text().replace("srcdrv_board board", spikes)
    wrapper.write_text(text.replace(".enable(enable)", ".enable(enable && !spike)"))
    board.show(noise(MODE), frames=5)
    assert board.check("--expect", "picture.ppm")["complete_lines"] >= 16


@pytest.mark.parametrize("controls", [0, STOPPED, ENABLE | STOPPED])
def test_the_pins_are_safe_when_enable_falls_or_the_clock_stops(srcdrv, tmp_path, controls):
    board = Board(srcdrv, tmp_path)
    edges = [
        t for t, before, now in read_vcd(board.play(good(4))) if now["latch"] > before["latch"]
    ]
    stop = edges[-6] // CLOCK + 1
    *_, (time, _, last) = (
        step
        for step in read_vcd(board.play(good(4)[:stop] + hold(60, controls)))
        if step[1] != step[2]
    )
    high = {"enable", "gate_off"} if controls & ENABLE else set()
    assert {name for name in last if last[name]} == high
    assert time - stop * CLOCK < (1.6 if high else 0.26) * US


@pytest.mark.parametrize("percent, ready", [(97, True), (103, True), (108, False), (200, False)])
def test_a_clock_that_is_too_fast_is_noticed(srcdrv, tmp_path, percent, ready):
    board = Board(srcdrv, tmp_path)
    board.mode = replace(MODE, khz=MODE.khz * percent // 100)
    assert len(board.changes(good(6), "ready")) == ready


def test_the_led_is_lit_only_in_step(srcdrv, tmp_path):
    board = Board(srcdrv, tmp_path)
    on, off = board.changes(good(5) + good(8, replace(MODE, line=95)), "led")
    assert on < 4 * MODE.frame * CLOCK and 0 < off - 5 * MODE.frame * CLOCK < 2 * MODE.line * CLOCK


def received(changes, bit=1e12 / 115200):
    """Reads a serial line that rose at time 0, from the times of its changes."""
    text, after = "", 0
    for time in changes[1::2]:
        if time > after:
            levels = [sum(t <= time + (n + 1.5) * bit for t in changes) % 2 for n in range(8)]
            text, after = text + chr(sum(v << n for n, v in enumerate(levels))), time + 9.5 * bit
    return text


SEEN = {
    "wrong totals": "width=11/8 htotal=103/94 height=5/4 vtotal=9/7 "
    "khz=(599[89]|600[01])/6000 enable=1",
    "no clock": r"width=\?/8 htotal=\?/94 height=\?/4 vtotal=\?/7 khz=0/6000 enable=0",
}


@pytest.mark.parametrize("name", cases(["no clock"], ["wrong totals"]))
def test_the_serial_port_tells_what_it_sees(srcdrv, tmp_path, name):
    steps = hold(80000, STOPPED) if name == "no clock" else good(88, Mode(6000, 11, 103, 5, 9))
    text = received(Board(srcdrv, tmp_path).changes(steps, "serial"))
    assert re.match(SEEN[name] + "\r\n", text), text


def test_the_pattern_needs_only_the_oscillator(srcdrv, tmp_path):
    mode = replace(MODE, khz=20000, line=320)
    board = Board(srcdrv, tmp_path, mode=mode)
    board.sources.append("-DSRCDRV_PATTERN")
    board.play(hold(8 * mode.frame, ENABLE | STOPPED))
    assert board.check("--expect", "pattern:bars")["complete_lines"] >= 12
