# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""pattern:noise is the same everywhere, and no wiring mistake leaves it unchanged."""

import itertools
import random

import numpy as np
import pytest
from conftest import CHIPS
from reference.controller import Controller, check
from reference.glass_model import load_picture


def splitmix64(state):
    bits = (state + 0x9E3779B97F4A7C15) % 2**64
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
    return bits ^ bits >> 31


def noise(width, height, seed=0):
    return [
        [
            byte
            for x in range(width)
            for byte in splitmix64(seed << 32 | y << 16 | x).to_bytes(8, "big")[:3]
        ]
        for y in range(height)
    ]


@pytest.mark.parametrize("suffix,seed", [("", 0), (":7", 7), (":999999999", 10**9 - 1)])
def test_the_pixels_are_the_manuals(srcdrv, tmp_path, suffix, seed):
    # The generator's well-known first output.
    assert splitmix64(0) == 0xE220A8397B1DCDAF
    srcdrv("picture", "pattern:noise" + suffix, "--mode", "300x3", "-o", "a.png")
    assert load_picture(tmp_path / "a.png").reshape(3, -1).tolist() == noise(300, 3, seed)


@pytest.mark.parametrize("seed", ["", "-1", "1000000000", "1.5", "1:2"])
def test_a_bad_seed(srcdrv, seed):
    done = srcdrv("picture", f"pattern:noise:{seed}", "--mode", "8x8", "-o", "a.ppm", status=2)
    assert "is not a whole number from 0 to 999999999" in done.stderr


def verdict(srcdrv, controller, status):
    report = check(srcdrv, controller, "--expect", "pattern:noise", status=status)
    return report["picture"]["verdict"]


@pytest.mark.parametrize("chip", CHIPS)
def test_every_wrong_order_of_colours_fails(srcdrv, chip):
    pixels = np.reshape(noise(32, 2), (2, 32, 3))
    for order in itertools.permutations(range(3)):
        controller = Controller(chip, pixels[:, :, order].reshape(2, -1).tolist()).frame()
        right = order == (0, 1, 2)
        assert (verdict(srcdrv, controller, 0 if right else 1) == "pass") == right


@pytest.mark.parametrize("count", [4, pytest.param(None, marks=pytest.mark.long)])
@pytest.mark.parametrize("chip", CHIPS)
def test_any_two_crossed_wires_fail(srcdrv, chip, count):
    controller = Controller(chip, noise(32, 2)).frame()
    controller.split_lanes("{lane}{bit}" + "P" * controller.chip.rsds)
    assert verdict(srcdrv, controller, 0) == "pass"
    pins = controller.pins
    wires = [name for name in pins if name.rstrip("P")[:-1] in controller.chip.lanes]
    assert len(wires) == len(controller.chip.lanes) * controller.chip.wires
    # No two wires carry the same bits, so crossing any pair changes a code.
    assert len({tuple(pins[name].values()) for name in wires}) == len(wires)
    pairs = list(itertools.combinations(wires, 2))
    for a, b in random.Random(chip).sample(pairs, count or len(pairs)):
        pins[a], pins[b] = pins[b], pins[a]
        assert verdict(srcdrv, controller, 1) != "pass", (a, b)
        pins[a], pins[b] = pins[b], pins[a]
