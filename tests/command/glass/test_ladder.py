# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Open taps: the command's voltages against ngspice solving the datasheet's resistors."""

import random
import re
import subprocess

import pytest

# Ohms from each code to the next. The LH168M gives ratios, and 20 kilohms in all.
HM10S604 = (
    [840, 560, 504, 448, 392, 392, 392, 392, 336, 336, 336, 280, 280, 280, 280, 168]
    + [168] * 11
    + [112] * 26
    + [168, 168, 168, 168, 168, 224, 280, 280, 616, 1176]
)
LH168M = [20000 * ratio / 5 / 8 for ratio in (1, *[0.5] * 6, 1) for _ in range(8)]
# The resistors, the codes at the taps, and the default avdd in millivolts.
LADDERS = {
    "hm10s604": (HM10S604, [0, 16, 32, 48, 63], 8000),
    "lh168m": (LH168M, list(range(0, 65, 8)), 10000),
}


def solve(ohms, driven):
    """The microvolts at each node of a ladder, given {node: millivolts}."""
    deck = ["ladder"]
    deck += [f"r{i} n{i} n{i + 1} {r}" for i, r in enumerate(ohms)]
    deck += [f"v{node} n{node} 0 {mv}m" for node, mv in driven.items()]
    deck += [".control", "set numdgt=12", "op", "print all", "quit", ".endc", ".end", ""]
    done = subprocess.run(
        ["ngspice", "-b"], input="\n".join(deck), capture_output=True, text=True, timeout=300
    )
    nodes = re.findall(r"^n(\d+) = (\S+)$", done.stdout, re.MULTILINE)
    assert len(nodes) == len(ohms) + 1, done.stdout + done.stderr
    return {int(node): float(volts) * 1e6 for node, volts in nodes}


@pytest.mark.parametrize("share_open", [1, 0.6, 0.3])
@pytest.mark.parametrize("chip", LADDERS)
def test_open_taps_match_ngspice(srcdrv, chip, share_open):
    ohms, taps, avdd = LADDERS[chip]
    rng = random.Random(f"{chip} {share_open}")

    def half(low, high):
        mv = sorted(rng.sample(range(low, high), len(taps)), reverse=True)
        return [mv[0], *(None if rng.random() < share_open else v for v in mv[1:-1]), mv[-1]]

    upper, lower = half(avdd // 2 + 1, avdd - 200), half(200, avdd // 2)
    assert None in upper + lower
    gamma = ",".join(f"{mv}mV" if mv else "-" for mv in upper + lower)
    rows = srcdrv("gamma", "--chip", chip, "--gamma", gamma).rows()
    assert len(rows) == 64
    for column, pins in ("positive_microvolts", upper), ("negative_microvolts", lower[::-1]):
        nodes = solve(ohms, {tap: mv for tap, mv in zip(taps, pins, strict=True) if mv})
        for row in rows:
            assert row[column] == pytest.approx(nodes[row["code"]], abs=0.501), (gamma, row)
