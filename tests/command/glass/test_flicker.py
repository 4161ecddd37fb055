# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""flicker, against hand calculation and numpy."""

import numpy as np
import pytest
from conftest import CHIPS
from reference.glass_model import (
    PLAIN,
    STRAIGHT,
    column_volts,
    ladder,
    light_of,
    save_curve,
    save_picture,
    save_voltages,
)

INVERSIONS = ["dot", "column", "1+2line"] + [f"{n}line" for n in range(2, 17)]
BLACK, WHITE = "pattern:grey:0", "pattern:grey:255"
# 100 Hz exactly: 200 x 100 pixel clocks at 2 MHz.
MODE = "2 8 100 110 200 4 50 60 100"


@pytest.fixture
def flicker(srcdrv, tmp_path):
    save_curve(tmp_path / "straight.csv", *STRAIGHT)
    save_curve(tmp_path / "bent.csv", [1.5, 2.5], [1, 0])

    def run(*args):
        return srcdrv("flicker", *PLAIN, "--mode", MODE, "--curve", "straight.csv", *args).keys()

    return run


@pytest.mark.parametrize("inversion", ["dot", "column", "2line", "1+2line"])
def test_flat_grey_hides_what_the_flicker_pattern_reveals(flicker, inversion):
    options = ["--vcom", 3.6, "--inversion", inversion, "--curve", "bent.csv"]
    grey, pattern = flicker("pattern:grey", *options), flicker("pattern:flicker", *options)
    assert grey["flicker-percent"] == "0.0000"
    # Half the cells are dark; the others have 1.9 V, then 2.1 V: (0.6 - 0.4) / 0.5.
    assert (pattern["flicker-percent"], pattern["mean-light-percent"]) == ("40.0000", "25.0000")
    for report in grey, pattern:
        assert (report["dc-microvolts"], report["dc-polarity"]) == ("100000", "-")
        assert (report["best-vcom"], report["best-flicker-percent"]) == ("3.5", "0.0000")


def test_black_and_white_in_turn_leave_dc_although_vcom_is_right(flicker):
    report = flicker(BLACK, WHITE)
    # +3 V then -1 V; a light of 0.25, then 0.75.
    assert (report["frames"], report["dc-microvolts"]) == ("2", "1000000")
    assert (report["flicker-percent"], report["least-dc-vcom"]) == ("100.0000", "3.5")


def test_three_frames_balance_over_six(flicker):
    report = flicker(BLACK, WHITE, "pattern:grey")
    assert (report["frames"], report["dc-microvolts"]) == ("6", "0")


@pytest.mark.parametrize("kickback,best", [("0.35", "3.15"), ("-200mV", "3.7")])
def test_best_vcom_takes_the_kickback_off(srcdrv, kickback, best):
    options = ["--chip", "s6c0668", "--mode", "8x4", "--kickback", kickback]
    report = srcdrv("flicker", "pattern:flicker", *options).keys()
    assert report["best-vcom"] == best and float(report["flicker-percent"]) > 10
    assert "illustrative" in report["curve"]
    trimmed = srcdrv("flicker", "pattern:flicker", *options, "--vcom", best).keys()
    assert (trimmed["flicker-percent"], trimmed["dc-microvolts"]) == ("0.0000", "0")


def test_best_vcom_follows_the_grey_where_the_halves_differ(flicker):
    # Mid grey is at 5.58 and 1.5 V; black is still centred on 3.5 V.
    gamma = "6.5,6,5.58,5,4.5,2.5,2,1.5,1,0.5"
    report = flicker("pattern:flicker", "--curve", "bent.csv", "--gamma", gamma)
    assert (report["best-vcom"], report["least-dc-vcom"]) == ("3.54", "3.52")


@pytest.mark.parametrize("inversion", INVERSIONS)
def test_dither_adds_no_dc(srcdrv, tmp_path, inversion):
    # Every level, in each place of the dither's tile and of the tallest inversion.
    save_picture(tmp_path / "a.png", np.tile(np.arange(256).repeat(4)[None, :, None], (32, 1, 3)))
    options = ["--chip", "s6c0668", "--inversion", inversion, "--dither", "frc"]
    report = srcdrv("flicker", "a.png", *options).keys()
    assert (report["frames"], report["dc-microvolts"]) == ("8", "0")


def test_dither_gives_the_light_between_two_codes(flicker):
    def light(level):
        return float(flicker(f"pattern:grey:{level}", "--dither", "frc")["mean-light-percent"])

    assert light(129) == pytest.approx(0.75 * light(128) + 0.25 * light(132), abs=2e-4)
    assert light(132) > light(128) + 0.5


@pytest.mark.parametrize(
    "chip,count,frames", [("lh168m", 3, 24), ("lh168m", 4, 8), ("ks0644", 1, 2)]
)
def test_the_cycle_allows_for_dither(srcdrv, chip, count, frames):
    options = ["--chip", chip, "--mode", "4x2", "--dither", "frc"]
    assert srcdrv("flicker", *count * [BLACK], *options).keys()["frames"] == str(frames)


@pytest.mark.parametrize("chip", CHIPS)
def test_random_frames_match_numpy(srcdrv, tmp_path, chip):
    pictures = np.random.default_rng(CHIPS.index(chip)).integers(0, 256, (4, 7, 9, 3))
    names = [save_picture(tmp_path / f"{i}.png", p) for i, p in enumerate(pictures)]
    halves = ladder(srcdrv, "--chip", chip)
    avdd = halves[:, 0].sum()
    volts = np.array([column_volts(halves, p, i, lambda n: n // 3) for i, p in enumerate(pictures)])
    options = ["--chip", chip, "--inversion", "3line", "--kickback", 0.2, "--load-pf", 1000]
    options += ["--curve", save_curve(tmp_path / "tn.csv"), "--mode", "2 9 99 110 200 7 50 60 100"]
    report = srcdrv("flicker", *names, *options).keys()

    def percent(vcom):
        means = light_of(volts - 0.2 - vcom).mean(axis=(1, 2))
        return 100 * np.ptp(means) / means.mean()

    dc = (volts - 0.2 - avdd / 2).mean(axis=0)
    assert float(report["flicker-percent"]) == pytest.approx(percent(avdd / 2), abs=1e-4)
    assert int(report["dc-microvolts"]) == pytest.approx(np.abs(dc).max() * 1e6, abs=1)
    assert abs(dc[int(report["dc-line"]), int(report["dc-column"])]) == np.abs(dc).max()
    sweep = float(report["least-dc-vcom"]) + np.linspace(-avdd / 8, avdd / 8, 500)
    assert percent(float(report["best-vcom"])) <= min(map(percent, sweep)) + 1e-3

    lines = volts.reshape(-1, 27)
    rise = (lines - np.roll(lines, 1, axis=0)).clip(0).sum() / 4
    watts = avdd * 1000e-12 * rise * 100
    assert int(report["column-power-microwatts"]) == pytest.approx(watts * 1e6, abs=0.6)

    saved = [save_voltages(tmp_path / f"{i}.bin", v) for i, v in enumerate(volts)]
    replayed = srcdrv("flicker", *saved, *options).keys()
    assert replayed == {k: v for k, v in report.items() if "toggles" not in k}


@pytest.mark.parametrize("inversion,changes", [("dot", 3), ("2line", 1), ("column", 1)])
def test_column_power_by_hand(flicker, inversion, changes):
    # 24 columns change by 6 V, half of them upwards, 100 times a second, from 7 V into 200 pF.
    # With four lines, only column inversion changes polarity from one frame into the next.
    watts = 7 * 200e-12 * 6 * 12 * changes * 100
    report = flicker(BLACK, "--inversion", inversion)
    assert int(report["column-power-microwatts"]) == round(watts * 1e6)


def test_overload_is_a_warning(srcdrv):
    # On each of two chips, 192 columns rise by 14.6 V from 15 V, in 1001 lines at 100 Hz.
    options = ["pattern:grey:0", "--chip", "ks0644", "--avdd", 15, "--outputs", 384]
    options += ["--gamma", "14.8,12,11,10,8,7,5,4,3,0.2"]
    options += ["--mode", "44.44 256 300 320 400 1001 1010 1020 1111", "--load-pf"]
    assert round(15 * 72e-12 * 14.6 * 192 * 1001 * 100 * 1e3) == 303
    # The logic takes up to 7 mA from 3.3 V on top.
    assert "326 mW, above the ks0644's" in srcdrv("flicker", *options, 72).stderr
    assert "301 mW" in srcdrv("flicker", *options, 66).stderr
    assert srcdrv("flicker", *options, 65).stderr == ""
    assert "201 is above the ks0644's 200 pF" in srcdrv("flicker", *options, 201).stderr


def test_bus_toggles_by_hand(flicker):
    # In each of 4 lines, 36 wires rise and fall again; inverted, one pin does instead.
    report = flicker(WHITE)
    assert (report["bus-toggles-plain"], report["bus-toggles-data-invert"]) == ("288", "8")


@pytest.mark.parametrize("chip,banks", [("ks0644", 2), ("lh168m", 1)])
def test_bus_toggles_match_the_bus_report(srcdrv, tmp_path, chip, banks):
    save_picture(tmp_path / "a.png", np.random.default_rng(5).integers(0, 256, (2, 200, 3)))
    options = ["a.png", "--chip", chip, "--banks", banks]
    report = srcdrv("flicker", *options).keys()
    for key, setting in ("plain", "off"), ("data-invert", "auto"):
        rows = []
        for line in 0, 1:
            rows += srcdrv("bus", *options, "--data-invert", setting, "--line", line).rows()
        wires = {}
        for row in rows:
            for name, value in row.items():
                if name.startswith(("lane", "invert")):
                    wire = name.replace("_fall", "").replace("_rise", "")
                    wires.setdefault(wire, [0]).append(value)
        toggles = sum(np.bitwise_count(np.array(w[1:]) ^ w[:-1]).sum() for w in wires.values())
        assert int(report[f"bus-toggles-{key}"]) == toggles


def test_a_capture_gives_what_its_picture_does(srcdrv):
    options = ["--chip", "ks0644", "--mode", "4 128 140 150 200 6 7 8 12"]
    srcdrv("wave", "pattern:flicker", *options, "--frames", 3, "--lines", 6, "-o", "w.vcd")
    direct = srcdrv("flicker", "pattern:flicker", *options, "--kickback", 0.3).keys()
    captured = srcdrv("flicker", "w.vcd", *options, "--kickback", 0.3)
    assert captured.keys() == {k: v for k, v in direct.items() if "toggles" not in k}
    assert "last of the 3 is left out" in captured.stderr


@pytest.mark.parametrize(
    "inputs,words",
    [
        (["v.bin"], "one polarity only"),
        (["v.bin", BLACK], "all pictures, all voltages files, or one capture"),
        ([BLACK, "v.bin"], "all pictures, all voltages files, or one capture"),
        (["v.bin", "missing.bin"], "missing.bin: No such file"),
        (65 * [BLACK], "65 inputs are beyond the limit of 64"),
        (["long.bin"], "limit of 256 frames"),
        (["/dev/zero"], "limit of 256 frames"),
        ([BLACK, "--load-pf", "0"], "from 1 to 100000"),
    ],
)
def test_refusals(srcdrv, tmp_path, inputs, words):
    save_voltages(tmp_path / "v.bin", np.ones((4, 24)))
    save_voltages(tmp_path / "long.bin", np.ones((257, 4, 24)))
    result = srcdrv("flicker", *inputs, *PLAIN, "--mode", "8x4", status=2)
    assert words in result.stderr and result.stdout == ""
