# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Chip and gate files that describe real boards: wave and the Verilog must both pass check."""

import json
import random

import pytest
from panel import read_vcd
from rig import Controller, Mode, noise, seeds, tiny_chip

LINE_NS = 20000


def random_board(rng, directory):
    """The row changes anywhere in a line of 100 clocks, whose latch comes near clock 10."""
    shut = rng.randrange(400, LINE_NS - 4000, 200)
    gate = {
        "name": "board",
        "like": "nv1047",
        "outputs": 16,
        "clock-edge": rng.choice(["rising", "falling"]),
        "start-active": rng.choice(["high", "low"]),
        "off-active": rng.choice(["high", "low"]),
        "pin-off": rng.choice(["OE", "OE", "none"]),
        "row-shut": f"{shut}ns",
        "row-open": "15us",
        "start-setup": f"{rng.randrange(200, LINE_NS - 1000, 200)}ns",
        "off-delay": f"{rng.choice([0, 800, 2000])}ns",
    }
    (directory / "board.gate").write_text("".join(f"{k}={v}\n" for k, v in gate.items()))
    keys = {"lanes": 3, "settling": f"{rng.choice([2000, LINE_NS - shut])}ns"}
    if rng.random() < 0.5:
        keys |= {"bits": 5, "taps": "0,31", "ladder": "31x100"}
    if rng.random() < 0.3:
        keys |= {"data_to_latch": "90clk", "latch_width": "5clk", "latch_to_start": "0ns"}
        keys["settling"] = "2000ns"
    settings = [*tiny_chip(directory, **keys), f"--gate={directory}/board.gate", "--row-delay=0ns"]
    return [*settings, f"--gate-offset={rng.choice([0, 0, 1])}"], gate


@pytest.mark.parametrize("seed", seeds(12, 40, 300))
def test_any_sense_and_order_of_the_gate_pins(srcdrv, tmp_path, seed):
    settings, gate = random_board(random.Random(seed), tmp_path)
    mode = Mode(5000, 4, 100, 5, 8)
    controller = Controller(srcdrv, tmp_path, mode, *settings)
    dump = controller.show(noise(mode), frames=6)
    rules = {rule["rule"] for rule in controller.check("--expect", "picture.ppm")["rules"]}
    assert "row-shut" in rules
    assert (
        ("gate_off" in controller.ports)
        == ("gate-off-width" in rules)
        == (gate["pin-off"] != "none")
    )

    # The start pin's sense, and that all pins are low while disabled, read here without check.
    levels = [now for _, _, now in read_vcd(dump) if now["ready"]]
    mostly_high = 2 * sum(now["gate_start"] for now in levels) > len(levels)
    assert mostly_high == (gate["start-active"] == "low")
    assert not any(value for name, value in next(iter(read_vcd(dump)))[2].items() if "gate" in name)

    srcdrv("wave", "picture.ppm", *controller.settings, "--frames", 3, "-o", "wave.vcd")
    command = ["check", "wave.vcd", *controller.settings, "--strict", "--expect", "picture.ppm"]
    assert json.loads(srcdrv(*command, "--json").stdout)["complete_lines"] == 15
    srcdrv("plan", *controller.settings, "--plot", "plan.svg")


def test_five_bits_are_the_top_five_of_each_colour(srcdrv, tmp_path):
    chip = tiny_chip(tmp_path, lanes=3, bits=5, taps="0,31", ladder="31x100")
    columns = srcdrv("columns", "pattern:grey:200", *chip, "--mode=4x4", "--dither=frc").rows()
    assert {column["code"] for column in columns} == {200 >> 3}
    tiny_chip(tmp_path, "lh168m", bits=5, taps="0,31", ladder="31x100")
    assert "bus=rsds has 6 or 8" in srcdrv("plan", *chip, status=2).stderr
