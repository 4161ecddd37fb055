# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Proofs for all inputs and all time, on a small panel. Each also fails on a seeded bug."""

from dataclasses import replace
from pathlib import Path

import pytest
from rig import Controller, Mode, cases, run, tiny_chip

PROPERTIES = Path(__file__).with_name("properties.v")
# A pixel clock is 0.8 us. The S6C0668's latch pulse is 0.2 to 2 us, and the NV1047's are 1 us.
# The proofs' time grows steeply with the clocks in a frame. With three lanes a line needs few.
MODE = Mode(khz=1250, width=2, line=8, height=2, lines=3)
FIGURES = {"LATCH_MIN": 1, "LATCH_MAX": 2, "GATE_MIN": 2}

# fmt: off
BUGS = {
    "low_when_disabled": ("always @(posedge pclk or posedge halt)", "always @(posedge pclk)"),
    "watchdog_bites": ("wire halt = !(enable && alive);", "wire halt = !enable;"),
    "pulse_widths": ("at_end <= stall || h == H_BEFORE_END[H_BITS-1:0];",
                     "at_end <= stall || h == H_BEFORE_END[H_BITS-1:0] || "
                     "(video_steady && video_line_end && !at_end);"),
    "rows_alternate": ("if (!dark)\n\t\t\t\t\t\tframes <=", "if (!dark && !repaying) frames <="),
    "keeps_scanning": ("flushed && !caught_up && !impatient", "flushed && !caught_up"),
}
# fmt: on
WHOLE_FRAMES = ["rows_alternate", "keeps_scanning"]
ANY_VIDEO = ["whole_words", "equal_time"]


def design(srcdrv, directory, *settings, mode=MODE, lanes=3, **chip):
    chip = tiny_chip(directory, outputs=6, lanes=lanes, settling="1us", **chip)
    settings = [*chip, "--gate", "nv1047", *settings]
    return Controller(srcdrv, directory, mode, *settings, osc_hz=MODE.khz * 1000)


def yosys(controller, name, script):
    ports = controller.ports
    figures = FIGURES | {"PORTS": ports["invert"], "WIRES": ports["data"]}
    # Three lanes have 18 wires, or 9 in RSDS.
    mode, divider = controller.mode, max(ports["data"] // 18, 1)
    figures |= {"LINE": mode.line, "ROWS": mode.height, "LINES": mode.lines}
    figures |= {"WORDS": mode.width // divider}
    defines = " ".join(f"-D{key}={value}" for key, value in figures.items())
    read = f"read_verilog tcon.v; read_verilog -formal {defines} {PROPERTIES}"
    # These hold whatever the scan is told of the video, and are far quicker to prove so.
    cut = "cutpoint c:video;" if name in ANY_VIDEO else ""
    # All hold whichever polarity a start is given.
    cut += "cutpoint w:next_swapped;"
    prepare = f"hierarchy -top {name}; proc; {cut} prep -flatten -top {name}"
    run(controller.directory, "yosys", "-q", "-p", f"{read}; {prepare}; {script}")


def holds_in_every_state(controller, name):
    """With the initial values removed, the first step is any state at all."""
    script = "memory; clk2fflogic; setattr -unset init; opt_clean"
    yosys(controller, name, f"{script}; tee -q -o sat.log sat -seq 1 -prove-asserts")
    said = (controller.directory / "sat.log").read_text()
    assert "Import proof for assert" in said and "SAT proof finished" in said, said
    return "SUCCESS" in said


def holds_in_every_reachable_state(controller, name):
    """ABC proves it, or else finds a trace that breaks it."""
    clocks = "clk2fflogic" if name == "watchdog_bites" else "async2sync"
    # An undefined bit becomes a free input, so the proof holds whatever synthesis makes of it.
    script = f"memory; {clocks}; techmap; opt -fast; dffunmap; setundef -anyseq; aigmap"
    yosys(controller, name, f"{script}; write_aiger -zinit model.aig")
    # An invariant is quickly found for pulses. For whole frames it is quicker to visit every state.
    engine = "reach -B 50000000 -F 100000" if name in WHOLE_FRAMES + ANY_VIDEO else "pdr"
    commands = f"read model.aig; strash; scorr; dc2; scleanup; {engine}"
    said = run(controller.directory, "yosys-abc", "-c", commands)
    proved = "Property proved" in said or "proved unreachable" in said
    assert proved or "was asserted in frame" in said, said
    return proved


def holds(controller, name):
    prover = holds_in_every_state if name == "low_when_disabled" else holds_in_every_reachable_state
    return prover(controller, name)


NAMES = cases([], [name for name in BUGS if name not in WHOLE_FRAMES], WHOLE_FRAMES)


@pytest.mark.parametrize("name", NAMES)
def test_property_holds(srcdrv, tmp_path, name):
    assert holds(design(srcdrv, tmp_path), name)


@pytest.mark.parametrize("name", NAMES)
def test_proof_fails_on_a_seeded_bug(srcdrv, tmp_path, name):
    controller = design(srcdrv, tmp_path)
    controller.edit(*BUGS[name])
    assert not holds(controller, name)


@pytest.mark.long
@pytest.mark.parametrize("like", ["lh168m", "ks0644"])
def test_inverted_pins_are_low_when_disabled_too(srcdrv, tmp_path, like):
    senses = {"clock_edge": "falling", "start_active": "low", "latch_active": "low"}
    settings = ["--data-invert", "on", "--shift", "left", "--glass", "normally-black"]
    assert holds(design(srcdrv, tmp_path, *settings, like=like, **senses), "low_when_disabled")


DIVIDED = {"lanes": 6, "mode": replace(MODE, line=13)}
BUFFERED = ["--shift", "left"]
# The property, the settings, the design's other figures, and a bug.
# fmt: off
OTHER_DESIGNS = {
    "divided-clock": ("whole_words", [], DIVIDED,
                      (".FROM(0), .TO(DIVIDER))", ".FROM(0), .TO(1))")),
    "line-buffer": ("line_is_reversed", BUFFERED, {},
                    ("0), .BACKWARDS(BACKWARDS)", "0), .BACKWARDS(1'b0)")),
    "equal-time": ("equal_time", [], {"mode": replace(MODE, lines=8)},
                   ("repaying <= !dark && !repaying &&", "repaying <= 1'b0 &&")),
}
# fmt: on


@pytest.mark.parametrize("case", cases([], OTHER_DESIGNS))
def test_other_designs(srcdrv, tmp_path, case):
    name, settings, figures, bug = OTHER_DESIGNS[case]
    controller = design(srcdrv, tmp_path, *settings, **figures)
    assert holds(controller, name)
    controller.edit(*bug)
    assert not holds(controller, name)
