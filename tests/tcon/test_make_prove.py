# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The proofs of a project folder hold for its own design, and fail for a wrong one."""

import re
import subprocess

import pytest
from rig import Mode, cases, run, tiny_chip

SMALL = Mode(khz=3000, width=8, line=48, height=4, lines=6)
PROOFS = ["prove-low-outputs", "prove-watchdog", "prove-widths"]
DESIGNS = {
    "small": (SMALL, {}, []),
    "small-timing-only": (SMALL, {"lanes": 3}, ["--timing-only"]),
    "xga": ("1024x768", {"outputs": 384}, []),
    "xga-two-banks": ("1024x768", {"outputs": 384}, ["--banks=2", "--board=raspberry-pi-4"]),
    "wvga-timing-only": ("800x480", {"lanes": 3, "outputs": 1200}, ["--timing-only"]),
}


def project(srcdrv, directory, name):
    mode, chip, options = DESIGNS[name]
    settings = [*tiny_chip(directory, **chip), "--mode", mode, "--gate", "nv1047"]
    srcdrv("tcon", *settings, *options, "--project", "fpga")
    return directory / "fpga"


@pytest.mark.parametrize("name", cases(["small-timing-only"], ["small"]))
def test_make_prove(srcdrv, tmp_path, name):
    printed = run(project(srcdrv, tmp_path, name), "make", "SIMULATOR=icarus", "prove")
    assert len(re.findall("^proved: ", printed, re.M)) == 3 and "ready rose" in printed


@pytest.mark.long
@pytest.mark.parametrize("name", ["xga", "xga-two-banks", "wvga-timing-only"])
def test_proofs_at_real_size(srcdrv, tmp_path, name):
    assert run(project(srcdrv, tmp_path, name), "make", *PROOFS).count("proved: ") == 3


# At 65 MHz the latch pulse's least 200 ns are 6.5 bus clocks, and the gate clock's 1 us are 32.5.
def short_gate_clock(match):
    return f"{match[1]}{int(match[2]) + 32})"


# The design, the target, what it must print, and the bug.
# fmt: off
BUGS = {
    "late-reset": ("small", "prove-low-outputs", "proof did fail",
                   "posedge pclk or posedge halt", "posedge pclk"),
    "no-watchdog": ("small", "prove-watchdog", "NOT proved",
                    r"!\(enable && alive\)", "!enable"),
    "short-latch": ("xga", "prove-widths", "NOT proved: broken[1]",
                    r"\.LATCH_CLOCKS\(\d+\)", ".LATCH_CLOCKS(6)"),
    "short-gate-clock": ("xga", "prove-widths", "NOT proved: broken[2]",
                         r"(\.GATE_CLOCK_RISE\((\d+)\),\s+\.GATE_CLOCK_FALL\()\d+\)",
                         short_gate_clock),
    "long-latch": ("small-timing-only", "prove-widths", "NOT proved: broken[1]",
                   r"\.LATCH_CLOCKS\(\d+\)", ".LATCH_CLOCKS(7)"),
    "never-ready": ("small", "prove-ready", "not ready",
                    r"!\(enable && alive\)", "1'b1"),
}
# fmt: on


@pytest.mark.parametrize("bug", cases(["long-latch"], [b for b in BUGS if b != "long-latch"]))
def test_a_proof_fails_on_a_seeded_bug(srcdrv, tmp_path, bug):
    name, target, words, old, new = BUGS[bug]
    folder = project(srcdrv, tmp_path, name)
    text, count = re.subn(old, new, (folder / "srcdrv_tcon.v").read_text())
    assert count == 1
    (folder / "srcdrv_tcon.v").write_text(text)
    command = ["make", "SIMULATOR=icarus", target]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode and words in done.stdout + done.stderr, done.stdout + done.stderr
    # ABC must have found a trace, and not merely have stopped.
    assert "NOT proved" not in words or "was asserted in frame" in done.stdout, done.stdout
