# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Makes a controller, plays video to it under Icarus Verilog, and dumps its pins."""

import json
import math
import os
import random
import re
import subprocess
from dataclasses import dataclass

import pytest

# The bits of a step's controls. The inversion select pins lie above them.
DE, ENABLE, STOPPED, PATTERN, SELECT = 1, 2, 4, 8, 16
# As fast as it needs to be for these slow panels, since its edges cost simulation time.
OSC_HZ = 8_000_000

BENCH = """`timescale 1ns / 1ps
module bench;
    reg pclk = 0, osc = 0, de = 0, enable = 0, stopped, test_pattern;
    reg [3:0] inversion_select;
    reg [7:0] red, green, blue;
    {wires}
    srcdrv_tcon controller({connections});
    always #{osc_half_ns} osc = !osc;
    integer file, count;
    reg [31:0] step;
    initial begin
        $dumpfile("tcon.vcd");
        $dumpvars(0, {dumped});
        file = $fopen("steps.hex", "r");
        while ($fscanf(file, "%d %h", count, step) == 2) begin
            {{inversion_select, test_pattern, stopped, enable, de, red, green, blue}} = step;
            repeat (count) begin
                #{half_ns} pclk = !stopped;
                #{half_ns} pclk = 0;
            end
        end
        $finish;
    end
endmodule
"""


def cases(quick, long=(), full=()):
    """Parameters for "make test", for the long tests, and for the stage tcon, which sets LONG."""
    slower = [*long, *full] if os.environ.get("LONG") else long
    return [*quick, *(pytest.param(case, marks=pytest.mark.long) for case in slower)]


def seeds(quick, long, full):
    return cases(range(quick), range(quick, long), range(long, full))


def run(directory, *command):
    done = subprocess.run(command, cwd=directory, capture_output=True, text=True)
    assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done.stdout + done.stderr


@dataclass(frozen=True)
class Mode:
    khz: int
    width: int
    line: int
    height: int
    lines: int

    def __str__(self):
        w, h = self.width, self.height
        return f"{self.khz / 1000} {w} {w} {w} {self.line} {h} {h} {h} {self.lines}"

    @property
    def frame(self):
        return self.line * self.lines

    @property
    def half_ps(self):
        return math.ceil(5e8 / self.khz)


def noise(mode, seed=1):
    """Lines of 0xRRGGBB pixels, with more than their share of the extreme levels."""
    rng = random.Random(seed)

    def level():
        return rng.choice([rng.randrange(256)] * 4 + [rng.randrange(4), rng.randrange(252, 256)])

    return [
        [level() << 16 | level() << 8 | level() for _ in range(mode.width)]
        for _ in range(mode.height)
    ]


def save_ppm(path, picture):
    pixels = b"".join(pixel.to_bytes(3, "big") for line in picture for pixel in line)
    path.write_bytes(f"P6 {len(picture[0])} {len(picture)} 255\n".encode() + pixels)


def video(mode, picture, frames=1):
    """A step for each pixel clock: the controls, and then 24 bits of colour."""
    steps = []
    for y in range(mode.lines):
        pixels = picture[y] if y < mode.height else []
        steps += [(ENABLE | DE) << 24 | pixel for pixel in pixels]
        # Hosts need not send black in the blanking.
        steps += [ENABLE << 24 | 0xA5C33C] * (mode.line - len(pixels))
    return steps * frames


def hold(clocks, controls=ENABLE):
    return [controls << 24] * clocks


def change(steps, high=0, low=0):
    return [(step | high << 24) & ~(low << 24) for step in steps]


class Controller:
    """The Verilog for some settings, in a test's folder."""

    def __init__(self, srcdrv, directory, mode, *settings, options=(), osc_hz=OSC_HZ):
        self.srcdrv, self.directory, self.mode, self.osc_hz = srcdrv, directory, mode, osc_hz
        self.settings = ["--mode", mode, *settings]
        srcdrv("tcon", *self.settings, *options, "--osc", f"{osc_hz}Hz", "-o", "tcon.v")
        self.path = directory / "tcon.v"
        head = re.search(r"^module srcdrv_tcon \((.*?)\);", self.path.read_text(), re.S | re.M)
        found = re.findall(r"(input|output) wire (?:\[(\d+):0\] )?(\w+)", head[1])
        self.ports = {name: int(top or 0) + 1 for _, top, name in found}
        self.outputs = [name for direction, _, name in found if direction == "output"]
        self.sources = ["tcon.v"]

    def edit(self, old, new):
        text = self.path.read_text()
        assert text.count(old) == 1, old
        self.path.write_text(text.replace(old, new))

    def synthesise(self):
        """From here on, simulate the iCE40 netlist with yosys's models of the cells."""
        script = (
            "synth_ice40 -top srcdrv_tcon; splitnets; opt_clean -purge; "
            "write_verilog -noattr netlist.v; write_file cells.v +/ice40/cells_sim.v"
        )
        run(self.directory, "yosys", "-q", "-p", script, "tcon.v")
        self.sources = ["-g2012", "-DNO_ICE40_DEFAULT_ASSIGNMENTS", "netlist.v", "cells.v"]

    def play(self, steps, dumped=None):
        lines, count = [], 0
        for step, following in zip(steps, [*steps[1:], None], strict=True):
            count += 1
            if step != following:
                lines.append(f"{count} {step:x}\n")
                count = 0
        (self.directory / "steps.hex").write_text("".join(lines))
        bench = BENCH.format(
            wires=" ".join(f"wire [{self.ports[name] - 1}:0] {name};" for name in self.outputs),
            connections=", ".join(f".{name}({name})" for name in self.ports),
            dumped=dumped or ", ".join(["enable", *self.outputs]),
            half_ns=self.mode.half_ps / 1000,
            osc_half_ns=round(5e8 / self.osc_hz, 3),
        )
        (self.directory / "bench.v").write_text(bench)
        run(self.directory, "iverilog", "-s", "bench", "-o", "bench", "bench.v", *self.sources)
        run(self.directory, "vvp", "-n", "bench")
        return self.directory / "tcon.vcd"

    def show(self, picture, frames=2, **options):
        """Play a picture. The controller is dark for two frames, and then shows these."""
        mode = self.mode
        save_ppm(self.directory / "picture.ppm", picture)
        return self.play(hold(20, 0) + video(mode, picture, 2 + frames), **options)

    def check(self, *options):
        command = ["check", "tcon.vcd", *self.settings, "--strict", *options]
        self.srcdrv(*command)
        return json.loads(self.srcdrv(*command, "--json").stdout)


def tiny_chip(directory, like="s6c0668", **keys):
    """A built-in chip with few outputs, which keeps a simulation short."""
    keys = {"name": "tiny", "like": like, "outputs": 12} | keys
    text = "".join(f"{key.replace('_', '-')}={value}\n" for key, value in keys.items())
    (directory / "tiny.chip").write_text(text)
    return ["--chip", "tiny.chip"]
