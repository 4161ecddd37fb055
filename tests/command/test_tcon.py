# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The Verilog example under Icarus Verilog: it passes, and each bug seeded into it is named."""

import subprocess

import pytest
from conftest import TOP
from reference.controller import Report, noise, save_ppm

EXAMPLES = TOP / "userspace/examples"
CHECK = ["--chip", "s6c0668", "--inversion", "dot", "--expect", "picture.ppm", "--json"]


def run(directory, *command):
    return subprocess.run(command, cwd=directory, check=True, capture_output=True, text=True)


def simulate(directory, *edits, options=()):
    source = (EXAMPLES / "tcon.v").read_text()
    for old, new in edits:
        assert old in source
        source = source.replace(old, new)
    (directory / "tcon.v").write_text(source)
    save_ppm(directory / "picture.ppm", noise(256, 4))
    run(directory, "iverilog", *options, "-o", "tcon", "tcon.v", EXAMPLES / "tcon_tb.v")
    run(directory, "vvp", "tcon", "+picture=picture.ppm")


@pytest.mark.parametrize("vsync_low", [0, 1])
def test_the_example_passes(srcdrv, tmp_path, vsync_low):
    simulate(tmp_path, options=[f"-Ptcon_tb.VSYNC_LOW={vsync_low}"])
    report = Report(srcdrv("check", "tcon.vcd", *CHECK, "--strict"))
    assert report.all["complete_lines"] == 8
    assert report["data-setup"]["measured_ns"] == 15.384

    settings = ["--chip", "s6c0668", "--mode", "256x4"]
    captured = srcdrv("columns", "tcon.vcd", *settings, "--line", 5).stdout
    assert captured == srcdrv("columns", "picture.ppm", *settings, "--line", 1, "--frame", 1).stdout


STOPPED_CLOCK = """
module bench;
    reg pclk = 0, enable = 0, de = 0;
    wire [40:0] pins;
    tcon dut(pclk, 1'b0, enable, 1'b0, de, 8'hff, 8'hff, 8'hff, pins[40], pins[39], pins[38],
        pins[37], pins[36], pins[35:30], pins[29:24], pins[23:18], pins[17:12], pins[11:6],
        pins[5:0]);
    initial begin
        #1 $display("%h", pins);
        {enable, de} = 2'b11;
        repeat (42) #1 pclk = !pclk;
        #1 $display("%h", pins);
        enable = 0;
        #1 $display("%h", pins);
    end
endmodule
"""


def test_pins_are_low_without_a_clock_while_not_enabled(tmp_path):
    (tmp_path / "bench.v").write_text(STOPPED_CLOCK)
    run(tmp_path, "iverilog", "-o", "tcon", EXAMPLES / "tcon.v", "bench.v")
    printed = run(tmp_path, "vvp", "tcon").stdout.split()
    assert printed == ["00000000000", "12fffffffff", "00000000000"]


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
    bench = (EXAMPLES / "tcon_tb.v").read_text()
    bench = bench.replace("wire vsync", f"wire D05, D32; {wires} wire vsync")
    bench = bench.replace("D0, D1, D2, D3, D4, D5, FRAME", "D05, D32, FRAME")
    (tmp_path / "bench.v").write_text(bench)
    save_ppm(tmp_path / "picture.ppm", noise(256, 4))
    run(tmp_path, "iverilog", "-o", "tcon", EXAMPLES / "tcon.v", "bench.v")
    run(tmp_path, "vvp", "tcon", "+picture=picture.ppm")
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
