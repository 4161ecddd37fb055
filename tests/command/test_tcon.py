# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The tcon subcommand: its ports, refusals and warnings. tests/tcon runs what it writes."""

import re

import pytest

XGA = ["--chip", "s6c0668", "--mode", "1024x768"]
INPUTS = {"pclk": 1, "de": 1, "red": 8, "green": 8, "blue": 8, "enable": 1, "osc": 1}
BUS = {"clock": 1, "start": 1, "latch": 1, "polarity": 1}


def ports(srcdrv, *args):
    """The widths of the inputs, and of the outputs."""
    text = srcdrv("tcon", *args, "-o", "-").stdout
    head = re.search(r"^module srcdrv_tcon \((.*?)\);", text, re.S | re.M)[1]
    found = re.findall(r"(input|output) wire (?:\[(\d+):0\] )?(\w+)", head)
    return [
        {name: int(top or 0) + 1 for way, top, name in found if way == wanted}
        for wanted in ("input", "output")
    ]


def test_a_plain_design_has_only_the_plain_ports(srcdrv):
    assert ports(srcdrv, *XGA) == [INPUTS, BUS | {"invert": 1, "data": 36, "ready": 1}]


def test_a_second_bank_and_gates_add_outputs(srcdrv):
    bank = BUS | {"invert": 2, "data": 48}
    wanted = bank | {f"{name}_b": width for name, width in bank.items()}
    wanted |= {"gate_clock": 1, "gate_start": 1, "gate_off": 1, "ready": 1}
    settings = ["--chip", "hd66350t", "--mode", "1600x1200", "--gate", "nv1047"]
    assert ports(srcdrv, *settings) == [INPUTS, wanted]


def test_rsds_has_both_wires_of_each_pair(srcdrv):
    pairs = {"clock_n": 1, "data": 9, "data_n": 9}
    assert ports(srcdrv, "--chip", "lh168m")[1] == BUS | pairs | {"invert": 1, "ready": 1}


@pytest.mark.parametrize("modes, pins", [(1, 1), (2, 1), (3, 2), (16, 4)])
def test_options_add_inputs(srcdrv, modes, pins):
    options = ["--test-pattern", "--inversion-select", ",".join(["dot"] * modes)]
    assert ports(srcdrv, *XGA, *options)[0] == INPUTS | {
        "inversion_select": pins,
        "test_pattern": 1,
    }


@pytest.mark.parametrize(
    "args, status, words",
    [
        (["--mode", "1280x1024@75", "--banks", "1"], 1, "above the s6c0668's 55 MHz"),
        (["--mode", "65 1024 1048 1184 1344 768 768 768 768"], 1, "one line of blanking"),
        (["--mode", "3 4 4 4 200 4 4 4 6", "--test-pattern"], 1, "the bars need 8"),
        (["--osc", "1kHz"], 2, "from 20kHz to 500MHz"),
        (["--osc", "fast"], 2, "'fast' is no rate"),
        (["--inversion-select", "2line,column"], 2, "lacks dot"),
        (["--inversion-select", "dot,"], 2, "--inversion-select"),
        (["--inversion-select", "dot,row"], 2, "'row'"),
        (["--inversion-select", ",".join(["dot"] * 17)], 2, "at most 16"),
    ],
)
def test_a_refusal_gives_its_reason_and_writes_nothing(srcdrv, tmp_path, args, status, words):
    (tmp_path / "old.v").write_text("old")
    outputs = ["-o", "old.v", "--project", "fpga"]
    assert words in srcdrv("tcon", "--chip", "s6c0668", *args, *outputs, status=status).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_it_needs_somewhere_to_write_verilog(srcdrv):
    assert "-o FILE.v or --project DIR" in srcdrv("tcon", *XGA, status=2).stderr
    assert ".v" in srcdrv("tcon", *XGA, "-o", "tcon.vhd", status=2).stderr


def test_warnings(srcdrv):
    assert not srcdrv("tcon", *XGA, "--gate", "nv1047", "-o", "-").stderr
    assert (
        "outlast the s6c0668's 2000 ns" in srcdrv("tcon", *XGA, "--osc", "1MHz", "-o", "-").stderr
    )
    late = ["--mode", "1024x100", "--gate", "nv1047", "--gate-offset", "200", "-o", "-"]
    assert "slow to flush" in srcdrv("tcon", "--chip", "s6c0668", *late).stderr
