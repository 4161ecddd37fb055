# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The gate rails and the references' balance, against hand calculations."""

import pytest

LOPSIDED = ["--chip", "s6c0668", "--gamma", "6.8,6.7,6.6,6.5,4,3,2.9,2.8,2.7,0.2"]


def test_rails_are_optional(srcdrv):
    assert not {"vgh", "vgl"} & set(srcdrv("config", "--chip", "s6c0668").keys())


def test_rails_reach_config_plan_and_overlay(srcdrv, tmp_path):
    text = srcdrv("config", "--chip", "s6c0668", "--vgh", "18V", "--vgl", "-7500mV").stdout
    assert text.endswith("vgh=18\nvgl=-7.5\n")
    (tmp_path / "panel.conf").write_text(text)
    # The references reach from 0.2 to 6.8 V, and a VCOM of 3.1 V means 0.4 V of kickback.
    plan = srcdrv("plan", "-c", "panel.conf", "--vcom", 3.1).keys()
    assert plan["vgh-margin-microvolts"] == "9200000"
    assert plan["vgl-margin-microvolts"] == "5300000"
    overlay = srcdrv("dts", "-c", "panel.conf").stdout
    assert "vgh-microvolt = <18000000>;" in overlay
    assert "vgl-microvolt = <(-7500000)>;" in overlay


def test_a_vgl_above_ground_gives_its_regulator_no_voltage(srcdrv):
    settings = ["--chip", "s6c0668", "--gamma", "4.7,4.5,4.3,4.1,4,3,2.9,2.7,2.5,2.3"]
    overlay = srcdrv("dts", *settings, "--vgl", 0.2, "--board", "raspberry-pi-4").stdout
    assert "microvolt" not in overlay.split("lcd_vgl:")[1].split("};")[0]
    assert "vgl-microvolt = <(200000)>;" in overlay


@pytest.mark.parametrize(
    "settings, status, message",
    [
        ("--vgh 8.8 --vgl -1.8", 0, ""),
        ("--vgh 8.799", 1, "vgh: 8.799 V cannot pass the highest column, 6.8 V"),
        ("--vgh -18", 1, "at least 8.8 V"),
        ("--vgl -1.799", 1, "at most -1.8 V"),
        ("--vgl 7", 1, "write it with its minus sign"),
        ("--gate nv1047 --vgh 9", 1, "vgh: 9 V is outside the nv1047's 10 to 35 V"),
        ("--gate nv1047 --vgl -4", 1, "vgl: -4 V is outside the nv1047's -15 to -5 V"),
        ("--gate nv1047 --vgh 30 --vgl -12", 1, "vgh - vgl: 42 V is outside"),
        ("--vgl -4000", 2, "is not a voltage from -100 to 100 V"),
        ("--vgl -", 2, "is not a voltage"),
    ],
)
def test_limits(srcdrv, settings, status, message):
    assert message in srcdrv("plan", "--chip", "s6c0668", *settings.split(), status=status).stderr


def test_lopsided_references(srcdrv):
    # At code 16 the taps are 6.7 and 2.7 V, whose mean is 1.2 V above VCOM; at code 0 it is 0.
    done = srcdrv("plan", *LOPSIDED)
    assert "code 16 leaves 1.2 V of DC" in done.stderr
    assert "still leaves 0.6 V" in done.stderr
    assert done.keys()["reference-dc-microvolts"] == "1200000"


def test_the_cells_agree_with_the_plan(srcdrv):
    settings = [*LOPSIDED, "--mode", "640x480"]
    cells = srcdrv("flicker", "pattern:ramp", *settings).keys()["dc-microvolts"]
    plan = srcdrv("plan", *settings).keys()["reference-dc-microvolts"]
    assert int(cells) == pytest.approx(int(plan), abs=1)


def test_kickback_alone_is_not_lopsided(srcdrv):
    done = srcdrv("plan", "--chip", "s6c0668", "--vcom", 3.1)
    assert "lopsided" not in done.stderr
    assert done.keys()["reference-dc-microvolts"] == "400000"
    assert done.keys()["reference-trimmed-dc-microvolts"] == "0"


@pytest.mark.parametrize("vcc, warns", [(2.9, True), (3, False), (3.3, False), (3.4, True)])
def test_gate_times_outside_their_vcc(srcdrv, tmp_path, vcc, warns):
    (tmp_path / "my.gate").write_text("name=mine\nlike=nv1047\ntimes-vcc=3,3.3\n")
    done = srcdrv("plan", "--chip", "s6c0668", "--gate", "my.gate", "--vcc", vcc)
    assert ("the mine's times are given only for 3 to 3.3 V" in done.stderr) == warns
