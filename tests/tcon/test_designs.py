# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Seeded random designs under Icarus Verilog: check finds every rule met and the picture right."""

import random
import re
import subprocess

import pytest
from conftest import CHIPS, COMMAND
from rig import Controller, Mode, cases, noise, run, seeds, tiny_chip

INVERSIONS = ["dot", "column", "1+2line", "2line", "3line", "16line"]


def random_chip(rng, directory):
    """Returns the settings, and the outputs of one chip."""
    like = rng.choice(CHIPS)
    lanes = 3 if like == "lh168m" else rng.choice([3, 6, 6])
    outputs = max(lanes * rng.randint(1, 7), 6)
    keys = {"lanes": lanes, "outputs": outputs}
    if rng.random() < 0.5:
        bits = rng.choice([6, 8])
        keys |= {
            "bits": bits,
            "taps": f"0,{2**bits - 1}",
            "ladder": f"{2**bits - 1}x100",
            "clock_edge": rng.choice(["rising", "falling"]),
            "start_active": rng.choice(["high", "low"]),
            "latch_active": rng.choice(["high", "low"]),
        }
    return tiny_chip(directory, like, **keys), outputs


def random_panel(rng, outputs, most_chips):
    """Returns the settings, and the picture's width."""
    chips = rng.randint(1, most_chips)
    spare = rng.choice([0, rng.randrange(chips * outputs - 2)]) // 3 * 3
    settings = {
        "chips": chips,
        "outputs": outputs,
        "banks": rng.randint(1, min(chips, 2)),
        "offset": rng.randint(0, spare),
        "mirror": rng.choice(["no", "yes"]),
        "shift": rng.choice(["right", "left"]),
        "order": rng.choice(["rgb", "rbg", "grb", "gbr", "brg", "bgr"]),
        "inversion": rng.choice(INVERSIONS),
        "data-invert": rng.choice(["off", "on", "auto"]),
        "glass": rng.choice(["normally-white", "normally-black"]),
        "dither": rng.choice(["none", "frc"]),
    }
    if rng.random() < 0.4:
        settings["start-delay"] = rng.choice([0, 1, 3, 16])
    if rng.random() < 0.6:
        settings |= {"gate": "nv1047", "gate-offset": rng.choice([0, 0, 1, 2, 4])}
    return [f"--{key}={value}" for key, value in settings.items()], (chips * outputs - spare) // 3


def tight_mode(rng, directory, settings, width, khz):
    """A line that plan only just accepts, or one a few pixels longer."""
    height = rng.randint(4, 6)
    lines = height + rng.choice([1, 2, 4])
    low, high = width - 1, 4096
    while high - low > 1:
        mode = Mode(khz, width, (low + high) // 2, height, lines)
        command = [COMMAND, "plan", "--mode", str(mode), *settings]
        done = subprocess.run(command, cwd=directory, capture_output=True, text=True)
        assert done.returncode < 2, done.stderr
        low, high = (mode.line, high) if done.returncode else (low, mode.line)
    return Mode(khz, width, high + rng.choice([0, 0, 1, 2, 3, 9]), height, lines)


def prove(srcdrv, directory, mode, settings, netlist=False):
    controller = Controller(srcdrv, directory, mode, *settings)
    if netlist:
        controller.synthesise()
    else:
        assert "%Warning" not in run(directory, "verilator", "--lint-only", "-Wall", "tcon.v")
    # With unconnected gate outputs the controller may be dark for four frames.
    controller.show(noise(mode), frames=6 if "--gate=nv1047" in settings else 4)
    report = controller.check("--expect", "picture.ppm")
    # With a line buffer, the last line may still be on its way when the video ends.
    assert report["complete_lines"] >= 4 * mode.height - 1


def random_design(seed, directory):
    rng = random.Random(seed)
    chip, outputs = random_chip(rng, directory)
    panel, width = random_panel(rng, outputs, 5)
    settings = chip + panel
    return tight_mode(rng, directory, settings, width, rng.randint(2500, 5000)), settings


@pytest.mark.parametrize("seed", seeds(3, 10, 150))
def test_random_design(srcdrv, tmp_path, seed):
    prove(srcdrv, tmp_path, *random_design(seed, tmp_path))


@pytest.mark.parametrize("seed", seeds(0, 1, 8))
def test_netlist_of_a_random_design(srcdrv, tmp_path, seed):
    prove(srcdrv, tmp_path, *random_design(seed, tmp_path), netlist=True)


@pytest.mark.parametrize("banks", cases([], [1], [2]))
@pytest.mark.parametrize("chip", CHIPS)
def test_built_in_chip_at_its_top_clock(srcdrv, tmp_path, chip, banks):
    top_khz, lanes = {
        "s6c0668": (55000, 6),
        "ks0644": (65000, 6),
        "lh168m": (68000, 3),
        "hm10s604": (70000, 6),
        "hd66350t": (65000, 6),
    }[chip]
    rng = random.Random(chip)
    settings = ["--chip", chip, "--banks", str(banks)]
    mode = tight_mode(rng, tmp_path, settings, 200, top_khz * lanes // 3 * banks)
    controller = Controller(srcdrv, tmp_path, Mode(mode.khz, 200, mode.line, 2, 4), *settings)
    controller.show(noise(controller.mode), frames=3)
    assert controller.check("--expect", "picture.ppm")["complete_lines"] >= 6


def test_a_dump_of_every_signal_inside_does_not_confuse_check(srcdrv, tmp_path):
    """check looks for the datasheets' pin names in every scope."""
    for chip in CHIPS:
        mode = Mode(3000, 8, 170, 4, 6)
        controller = Controller(srcdrv, tmp_path, mode, *tiny_chip(tmp_path, chip))
        controller.show(noise(mode), frames=4, dumped="bench")
        pins = controller.check("--expect", "picture.ppm")["pins"]
        assert not any(re.search(r"\.core\.", signal) for signal in pins.values())
