# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A plain controller under Icarus Verilog: check passes it, and names each bug seeded into it."""

import re
import subprocess

import pytest
from conftest import TOP
from reference.controller import Report, noise, save_ppm

REFERENCE = TOP / "tests/command/reference"
CHECK = ["--chip", "s6c0668", "--inversion", "dot", "--expect", "picture.ppm", "--json"]


def run(directory, *command):
    return subprocess.run(command, cwd=directory, check=True, capture_output=True, text=True)


def simulate(directory, *edits, options=()):
    source = (REFERENCE / "tcon.v").read_text()
    for old, new in edits:
        assert old in source
        source = source.replace(old, new)
    (directory / "tcon.v").write_text(source)
    save_ppm(directory / "picture.ppm", noise(256, 4))
    run(directory, "iverilog", *options, "-o", "tcon", "tcon.v", REFERENCE / "tcon_tb.v")
    run(directory, "vvp", "tcon", "+picture=picture.ppm")


@pytest.mark.parametrize("vsync_low", [0, 1])
def test_the_controller_passes(srcdrv, tmp_path, vsync_low):
    simulate(tmp_path, options=[f"-Ptcon_tb.VSYNC_LOW={vsync_low}"])
    report = Report(srcdrv("check", "tcon.vcd", *CHECK, "--strict"))
    assert report.all["complete_lines"] == 8
    assert report["data-setup"]["measured_ns"] == 15.384

    settings = ["--chip", "s6c0668", "--mode", "256x4"]
    captured = srcdrv("columns", "tcon.vcd", *settings, "--line", 5).stdout
    assert captured == srcdrv("columns", "picture.ppm", *settings, "--line", 1, "--frame", 1).stdout


PIXEL = "{blue[7:2], green[7:2], red[7:2]}"
REVERSED = ", ".join(f"{c}[{bit}]" for c in ("blue", "green", "red") for bit in range(2, 8))
DATA = "{D5, D4, D3, D2, D1, D0} <= next_valid ? next_data : 36'd0;"
START = "DIO1 <= pair_valid && !next_valid;"
# fmt: off
BUGS = {
    "colours swapped": (PIXEL, "{red[7:2], green[7:2], blue[7:2]}", "colour-order"),
    "bits reversed": (PIXEL, "{" + REVERSED + "}", "bit-order"),
    "inversion pin high": ("DATPOL = 1'b0", "DATPOL = 1'b1", "inverted"),
    "pixels exchanged": ("{pixel, left}", "{left, pixel}", "pixel-order"),
    "start pulse late": (START, "DIO1 <= next_valid && !sending;", "clock-shift"),
    "data on the rising edge": (DATA, DATA.replace("<=", "<= #15.384"), "clock-edge"),
    "slow data pins": (DATA, DATA.replace("<=", "<= #11"), "tSETUP1"),
    "data not held": ("CLK2 <= 1'b1;", "CLK2 <= 1'b1; {D5, D4, D3, D2, D1, D0} <= 0;", "tHOLD1"),
    "start pulse repeats": (START, "DIO1 <= pair_valid && !DIO1;", "second-start"),
    "start pulse in one frame only": (START, START[:-1] + " && (frame_odd || first_line);",
                                      "missing-start"),
    "latch too short": ("LATCH_CLOCKS = 8", "LATCH_CLOCKS = 6", "PWCLK1"),
    "latch too long": ("LATCH_CLOCKS = 8", "LATCH_CLOCKS = 70", "PWCLK1"),
    "latch a clock early": ("(sending && !next_valid)", "(next_valid && !pair_valid)", "tLDT"),
    "latch before the data": ("(sending && !next_valid)", "(DIO1)", "short-line"),
    "polarity stuck": ("!frame_odd : !POL", "!frame_odd : POL", "polarity-alternation"),
    "same polarity in each frame": ("frame_odd ^ first_line", "0", "polarity-alternation"),
    "polarity never reset": ("POL <= first_line ? !frame_odd : !POL", "POL <= 1'bx",
                             "unknown-level"),
}
# fmt: on


@pytest.mark.parametrize("bug", BUGS)
def test_seeded_bug_is_named(srcdrv, tmp_path, bug):
    old, new, name = BUGS[bug]
    simulate(tmp_path, (old, new))
    report = Report(srcdrv("check", "tcon.vcd", *CHECK, status=1))
    named = {report[rule]["symbol"] or rule for rule in report.having("violation")}
    assert name in named | (set(report.causes()) if "picture" in named else set())


def test_pixel_clock_too_fast(srcdrv, tmp_path):
    simulate(tmp_path, options=["-Ptcon_tb.HALF_PERIOD_NS=4.4", "-Ptcon_tb.H_BLANK=800"])
    assert "fails on PWCLK," in srcdrv("check", "tcon.vcd", *CHECK, status=1).stderr


def test_dump_converted_by_sigrok(srcdrv, tmp_path):
    """sigrok stands in for an analyser at 500 MHz with eight channels."""
    wires = "assign {D05, D32} = {D0[5], D3[2]};"
    bench = (REFERENCE / "tcon_tb.v").read_text()
    bench = bench.replace("wire vsync", f"wire D05, D32; {wires} wire vsync")
    bench = bench.replace("D0, D1, D2, D3, D4, D5, FRAME", "D05, D32, FRAME")
    (tmp_path / "bench.v").write_text(bench)
    save_ppm(tmp_path / "picture.ppm", noise(256, 4))
    run(tmp_path, "iverilog", "-o", "tcon", REFERENCE / "tcon.v", "bench.v")
    run(tmp_path, "vvp", "tcon", "+picture=picture.ppm")
    # sigrok stops at the empty list of parameters that Icarus 12 writes.
    dump = tmp_path / "tcon.vcd"
    dump.write_text(re.sub(r"\$comment Show.*\n\$dumpall\n\$end\n", "", dump.read_text()))
    sigrok = ["sigrok-cli", "-I", "vcd:downsample=2000", "-i", "tcon.vcd", "-O", "vcd"]
    capture = run(tmp_path, *sigrok).stdout
    assert "libsigrok" in capture

    report = Report(srcdrv("check", "-", *CHECK, input=capture))
    assert report.all["sample_rate_hz"] == 500e6
    assert report.all["complete_lines"] == 8
    assert report["picture"]["detail"] == "8 lines, on the captured data pins only"
    assert report["data-setup"]["measured_ns"] == 14

    save_ppm(tmp_path / "picture.ppm", noise(256, 4, seed=2))
    assert Report(srcdrv("check", "-", *CHECK, input=capture, status=1)).having("violation") == {
        "picture"
    }
