# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""make bitstream: the margins at the pins, and the builds for each family."""

import json
import os
import re
import subprocess

import pytest
from conftest import TOP
from rig import Mode, cases, run, tiny_chip
from timed import write_timed_board


def margins(printed):
    return {rule: float(ns) for rule, ns in re.findall(r"^(\S+) +margin +(\S+) ns$", printed, re.M)}


def fail(folder, *arguments):
    done = subprocess.run(["make", *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode, done.stdout
    return done.stdout + done.stderr


def wvga(directory):
    chip = tiny_chip(directory, lanes=3, outputs=480)
    return [*chip, "--mode", Mode(33300, 800, 1056, 480, 525), "--gate=nv1047", "--vcc=3.3"]


def flash(folder, target="flash"):
    """What the programmer is told."""
    (folder / "openFPGALoader").write_text('#!/bin/sh\necho "loading $*"\n')
    (folder / "openFPGALoader").chmod(0o755)
    printed = run(folder, "env", f"PATH={folder}:{os.environ['PATH']}", "make", target)
    return re.search(r"^loading (.*)", printed, re.M)[1]


@pytest.mark.parametrize(
    "fpga", cases(["icestick"], ["icebreaker"], ["hx8k-breakout", "ulx3s-12f", "tang-nano-9k"])
)
def test_timing_only_builds_for_each_board(srcdrv, tmp_path, fpga):
    if fpga in ("ulx3s-12f", "tang-nano-9k"):
        run(TOP, "scripts/venv.sh", "fpga")
    options = ["--timing-only", "--fpga", fpga, "--board=raspberry-pi-5", "--project=fpga"]
    assert not srcdrv("tcon", *wvga(tmp_path), *options).stderr
    folder = tmp_path / "fpga"
    found = margins(run(folder, "make", "bitstream"))
    assert found.keys() >= {f"{a}-{b}" for a in ("dpi", "data", "start") for b in ("setup", "hold")}
    assert min(found.values()) >= 0
    # Half a clock, less the wires, the buffer and the chip's 6 ns.
    assert found["data-setup"] == pytest.approx(500 / 33.3 - 0.5 - 1.5 - 6, abs=0.011)
    bitstream = folder / flash(folder).split()[-1]
    assert bitstream.stat().st_size > 10000
    assert "makes no colours" in fail(folder, "pattern")

    printed = fail(folder, "flash", "WIRE_SKEW=20ns", "SEEDS=3 4")
    assert "seed 4" in printed and not bitstream.exists()
    assert margins(printed)["data-setup"] == pytest.approx(found["data-setup"] - 19.5)


FAST = {"settling": "200ns"}
TIMED = {
    "rsds": ("lh168m", FAST, 65, []),
    "divided": ("hd66350t", FAST | {"latch_width": "50ns"}, 120, []),
    "forwarded": ("s6c0668", FAST | {"lanes": 3}, 55, ["--pclk-edge=falling"]),
    "half a clock": ("s6c0668", FAST | {"lanes": 3, "start_hold": "8ns"}, 30, ["--timing-only"]),
    "a whole clock": ("s6c0668", FAST | {"lanes": 3}, 50, ["--timing-only"]),
    "a whole clock, falling": (
        "s6c0668",
        FAST | {"lanes": 3},
        50,
        ["--timing-only", "--pclk-edge=falling"],
    ),
}


def simulate_with_delays(srcdrv, folder, status):
    sources = ["bench.v", "srcdrv_board_bench.v", "timed.v"]
    run(folder, "iverilog", "-s", "bench", "-o", "timed", *sources)
    run(folder, "timeout", "-sKILL", "200", "vvp", "-n", "timed", "+frames=3")
    command = ["check", "tcon.vcd", "-c", "tcon.conf", "--expect", "picture.ppm", "--json"]
    rules = json.loads(srcdrv(*command, cwd=folder, status=status).stdout)["rules"]
    return {rule["rule"]: rule["margin_ns"] for rule in rules if "margin_ns" in rule}


@pytest.mark.parametrize("name", cases([], ["rsds"], [*TIMED][1:]))
def test_a_simulation_with_delays_confirms_the_margins(srcdrv, tmp_path, name):
    like, keys, mhz, options = TIMED[name]
    (tmp_path / "hx8k").write_text(
        re.sub("\nserial=.*", "", srcdrv("boards", "hx8k-breakout").stdout)
    )
    settings = [*tiny_chip(tmp_path, like, **keys), "--mode", Mode(1000 * mhz, 4, 64, 4, 6)]
    srcdrv("tcon", *settings, *options, "--fpga=hx8k", "--wire-skew=0", "--project=fpga")
    folder = tmp_path / "fpga"
    static = margins(run(folder, "make", "bitstream", "picture.ppm"))
    write_timed_board(folder)
    wrapper = folder / "srcdrv_board_bench.v"
    assert ("DELAY_NS" in wrapper.read_text()) == name.startswith("a whole clock")
    wrapper.write_text(re.sub(r"DELAY_NS = .*;", "DELAY_NS = 0;", wrapper.read_text()))
    simulated = simulate_with_delays(srcdrv, folder, 0)
    print(static, simulated)

    # The static figures also allow for the fast corner, for uneven edges, and for a buffer.
    allowed = 2.8 if "--timing-only" in options else 1.0
    assert simulated.keys() >= {"data-setup", "data-hold", "start-setup", "start-hold"}
    for rule in static.keys() & simulated.keys() - {"polarity-setup", "polarity-hold"}:
        assert -0.01 <= simulated[rule] - static[rule] <= allowed, rule

    # A chip that needs just more hold time than the simulation gave must fail both.
    given = re.search(r"^start-hold=([\d.]+)ns", srcdrv("chips", "./tiny.chip").stdout, re.M)[1]
    needed = f"{float(given) + simulated['start-hold'] + 0.05:.2f}ns"
    tiny_chip(tmp_path, like, **keys | {"start_hold": needed})
    assert simulate_with_delays(srcdrv, folder, 1)["start-hold"] < 0
    # With half a clock in all, the plan refuses such a chip before anything is built.
    said = fail(folder, "bitstream", "SEEDS=1")
    assert margins(said)["start-hold"] < 0 if margins(said) else "the controller gives it" in said


# Designs that once gave a bitstream although their pins broke the datasheet, and one that did not.
PANELS = {
    "s6c0668": [
        "--chip=s6c0668",
        "--mode=1024x768",
        "--fpga=hx8k-breakout",
        "--board=raspberry-pi-4",
    ],
    "lh168m": ["--chip=lh168m", "--mode=1024x768", "--shift=left", "--test-pattern"],
    "hd66350t": ["--chip=hd66350t", "--mode=1400x1050"],
    "rsds on an hx1k": ["--chip=lh168m", "--mode=1024x768"],
    "rsds on headers": ["--chip=lh168m", "--mode=1024x768", "--fpga=hx8k-breakout"],
    "rsds on an ecp5": ["--chip=lh168m", "--mode=1024x768", "--fpga=ulx3s-12f"],
}


@pytest.mark.parametrize(
    "name", cases([], ["rsds on headers"], sorted(PANELS.keys() - {"rsds on headers"}))
)
def test_whole_panels_close(srcdrv, tmp_path, name):
    run(TOP, "scripts/venv.sh", "fpga")
    assert (
        "will most likely fail"
        not in srcdrv("tcon", *PANELS[name], "--gate=nv1047", "--project=.").stderr
    )
    printed = run(tmp_path, "make", "bitstream")
    print(printed)
    assert min(margins(printed).values()) >= 0


@pytest.mark.parametrize("fpga", cases([], ["hx8k-breakout"], ["ulx3s-12f", "tang-nano-9k"]))
def test_the_pattern_builds_with_each_familys_pll(srcdrv, tmp_path, fpga):
    """The Tang Nano has enough pins only with its 1.8 V bank, which here has been raised."""
    run(TOP, "scripts/venv.sh", "fpga")
    board = srcdrv("boards", fpga).stdout.replace("pins-1.8v=", "pins-3.3v=")
    (tmp_path / "board").write_text(re.sub("\nled=.*", "", board))
    settings = wvga(tmp_path)
    tiny_chip(tmp_path, lanes=3, outputs=480, bits=5, taps="0,31", ladder="31x100")
    srcdrv("tcon", *settings, "--fpga=board", "--project=fpga")
    found = margins(run(tmp_path / "fpga", "make", "pattern"))
    assert found["data-setup"] >= 0 and "dpi-hold" not in found
    assert "pattern." in flash(tmp_path / "fpga", "flash-pattern")


@pytest.mark.parametrize("option", cases([], ["--timing-only"], ["--test-pattern"]))
def test_a_learned_panel_builds_at_the_rate_that_tcon_names(srcdrv, tmp_path, option):
    old = [*tiny_chip(tmp_path, lanes=3, outputs=24), "--gate=nv1047"]
    old += ["--mode", Mode(20000, 8, 320, 4, 7)]
    srcdrv("wave", "pattern:noise", *old, "--frames=4", "-o", "old.vcd")
    srcdrv("learn", "old.vcd", "-o", "out", "--vcc=3.3", "--avdd=10.4")
    command = ["tcon", "-c", "out/panel.conf", option, "--project=fpga"]
    command += ["--fpga=hx8k-breakout", "--board=raspberry-pi-5"]
    mhz = re.search(r"fit at a pixel clock of (\S+) MHz", srcdrv(*command).stderr)[1]
    config = tmp_path / "out/panel.conf"
    config.write_text(re.sub(r"(?m)^mode=\S+", f"mode={mhz}", config.read_text()))
    assert "most likely fail" not in srcdrv(*command).stderr
    assert min(margins(run(tmp_path / "fpga", "make", "bitstream")).values()) >= 0
    assert flash(tmp_path / "fpga") == "-b ice40_generic -f tcon.bin"
    assert "\nOK (" in run(tmp_path / "fpga", "make", "check-bitstream", "SIMULATOR=icarus")
