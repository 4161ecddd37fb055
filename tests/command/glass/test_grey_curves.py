# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Light against grey level, as measured on the panel itself."""

import numpy as np
import pytest
from conftest import CHIPS
from reference.glass_model import ladder, lightness
from test_fit import FACTS, comment, volts_of


def on_gamma(share):
    return 0.25 + 249.75 * share**2.2


def table(head, white, steps=16, row="{x:g},{y:.4f}", last=None):
    shares = np.linspace(0, 1, steps + 1)[:last]
    return head + "".join(row.format(x=s * white, y=on_gamma(s)) + "\n" for s in shares)


def ti3(patches="", fields="RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z", end="END_DATA\n"):
    head = 'CTI3   \n\nDESCRIPTOR "has BEGIN_DATA_FORMAT in it"\n# BEGIN_DATA\n'
    head += f"BEGIN_DATA_FORMAT\nSAMPLE_ID SAMPLE_LOC\n{fields}\nEND_DATA_FORMAT\nBEGIN_DATA\n"
    return table(head, 100, row='1 "A 1" {x:.4f} {x:.4f} {x:.4f} 3 {y:.5f} 7') + patches + end


@pytest.fixture
def fit(srcdrv, tmp_path):
    def run(text, *options, chip="s6c0668", status=0):
        (tmp_path / "greys.csv").write_text(text)
        return srcdrv("fit", "--chip", chip, "--curve", "greys.csv", *options, status=status)

    return run


ON_GAMMA = {
    "0 to 255": table("gray,luminance\n", 255, 17),
    "10 bits": table("Level,Lv\n", 1023, 11),
    "codes": table("code,luminance\n", 63, 63),
    "8-bit codes": table("code,luminance\n", 255, 15),
    "fractions": table("intensity,luminance\n", 1),
    "IRE": table("IRE;Y\n", 100, 10, "{x:g};{y:.3f}"),
    "percent in the heading": table("Input (%),cd/m2\n", 100, 10),
    "percent in the cells": table("Grey,Light\n", 100, 10, "{x:g}%,{y:.3f}"),
    "percent in a row of units": table("Grey,Light\n%,nits\n", 100, 10),
    "blanks": table("Gray level  Luminance (cd/m2)\n", 255, 15, "{x:g}  {y:.3f}"),
    "German": table("Graustufe;Leuchtdichte\n", 255, 15, "{x:g};{y:.3f}").replace(".", ","),
    "a photodiode": table("Grey level,Photodiode voltage (mV)\n", 255, 15),
    "a colorimeter": table("No,Gray,x,y,Lv\n", 255, 15, "1,{x:g},0.31,0.33,{y:.3f}"),
    "u and v": table("Gray,Y,u',v'\n", 255, 15, "{x:g},{y:.3f},0.2,0.47"),
    "patches": table("R,G,B,Y\n255,0,0,50\n", 255, 15, "{x:g},{x:g},{x:g},{y:.3f}") + "0,9,0,99\n",
    "ArgyllCMS": ti3("2 B 100 50 50 3 99 7\n3 C 50 50 0 3 1 7\n"),
}


@pytest.mark.parametrize("name", ON_GAMMA)
@pytest.mark.parametrize(
    "chip,glass", [("s6c0668", "normally-white"), ("ks0644", "normally-black")]
)
def test_a_panel_on_gamma_needs_no_change(fit, name, chip, glass):
    result = fit(ON_GAMMA[name], "--glass", glass, chip=chip)
    assert float(comment(result, "error-before")) < 0.05
    assert float(comment(result, "error-after")) < 0.05
    assert float(comment(result, "contrast")) == pytest.approx(1000, rel=0.02)
    assert "V across a cell, if measured under" in result.stderr and "warning" not in result.stderr


IN_DOUBT = {
    "steps": (table("Gray step,Luminance (cd/m2)\n", 16), 16),
    "few steps": (table("Step,Light\n", 4, 4), 4),
    "0 to 100": (table("level,light\n", 100, 10), 100),
    "percent as fractions": (table("Grey (%),light\n", 1), "fraction"),
    "unheaded steps": (table("", 16), 16),
    "unheaded tenths": (table("", 10, 10), 10),
    "unheaded fractions": (table("", 1), "fraction"),
    "unheaded 0 to 255": (table("", 255, 15), 255),
    "an unknown heading": (table("Stufe,Helligkeit\n", 8, 8), 8),
    "only a title": (table("Luminance vs grey level\n", 3, 3), 3),
}


@pytest.mark.parametrize("name", IN_DOUBT)
def test_a_scale_in_doubt_is_asked_for(fit, name):
    text, scale = IN_DOUBT[name]
    refusal = fit(text, status=2)
    assert "grey levels" in refusal.stderr and not refusal.stdout
    assert float(comment(fit(text, "--curve-scale", scale), "error-before")) < 0.05


@pytest.mark.parametrize(
    "lights",
    [
        "0.1 0.1 4 45 78 92 98 100",
        "0.2 0.3 6 42 79 96",
        "0 0 5 40 90",
        "1 25 50 75 99",
        "1 5 17 36 64 100",
        "0 0 0 1 5 9 20 30 40 50 60 70 80 90 99 99 99",
    ],
)
def test_an_unheaded_cell_that_brightens_is_still_volts(fit, lights):
    rows = "".join(f"{volts},{light}\n" for volts, light in enumerate(lights.split()))
    result = fit(rows, chip="ks0644")
    assert "taken as volts" in result.stderr
    assert result.stdout == fit("volts,light\n" + rows, chip="ks0644").stdout


@pytest.mark.parametrize(
    "text,options,words",
    [
        (
            table("grey,light\n", 255),
            ["--curve-scale", "code"],
            "255 is above the scale's last, 63",
        ),
        (table("IRE,light\n", 109), [], "109 is above the scale's last, 100"),
        (table("volts,light\n", 5), ["--curve-scale", "5"], "the file says volts"),
        ("grey,light\n-1,0\n255,9\n", [], "line 2: the grey level, -1, is outside"),
        ("grey,light\n0,\n255,9\n", [], "line 2: the light is missing"),
        ("grey,light\n255,9\n", [], "one grey level only"),
        (ti3(end=""), [], "cut short"),
        (ti3("2 B 100 50\n"), [], "the last patch is cut short"),
        (
            ti3("2 B 255 255 255 1 1 1\n"),
            [],
            "line 27: RGB_R, '255', is not a number from 0 to 100",
        ),
        (ti3(fields="RGB_R RGB_G RGB_B LAB_L LAB_A LAB_B"), [], "no field XYZ_Y"),
    ],
)
def test_refusals(fit, text, options, words):
    assert words in fit(text, *options, status=2).stderr


def test_calibration_curves_get_a_warning(fit):
    assert "calibration curves" in fit(ti3(end="END_DATA\nCAL\nBEGIN_DATA\n0 0\nEND_DATA\n")).stderr


class Panel:
    """Smooth glass of which fit knows nothing, with a kickback of 0.6 V."""

    def __init__(self, srcdrv, chip, glass):
        self.srcdrv, self.half, self.white = (
            srcdrv,
            FACTS[chip][0][1] / 2,
            glass == "normally-white",
        )
        self.settings = ["--glass", glass, "--vcom", round(self.half - 0.6, 3)]

    def light(self, *settings):
        """Of each code, from black to white."""
        vcom = float(self.srcdrv("config", *settings).keys()["vcom"])
        cell = np.abs(ladder(self.srcdrv, *settings) - 0.6 - vcom) / self.half
        dark = np.exp(-((cell / 0.52) ** 3.2))
        light = 0.002 + (dark if self.white else 1 - dark).mean(axis=0)
        return light if self.white else light[::-1]


@pytest.mark.parametrize("glass", ["normally-white", "normally-black"])
@pytest.mark.parametrize("chip", CHIPS)
def test_a_fit_from_33_readings_tunes_the_real_panel(srcdrv, fit, tmp_path, chip, glass):
    panel = Panel(srcdrv, chip, glass)
    before = panel.light("--chip", chip, *panel.settings)
    levels = np.rint(np.rint(np.linspace(0, 63, 33)) * 255 / 63).astype(int)
    text = "".join(f"{level};{before[level * len(before) // 256]:.6f}\n" for level in levels)
    result = fit("grey;light\n" + text, *panel.settings, chip=chip)
    (tmp_path / "tuned.conf").write_text(result.stdout)

    def error(light):
        share = np.linspace(0, 1, len(light)) ** 2.2
        wanted = before[0] + (before[-1] - before[0]) * share
        return np.abs(lightness(light / before[-1]) - lightness(wanted / before[-1])).max()

    after = error(panel.light("-c", "tuned.conf"))
    assert float(comment(result, "error-before")) == pytest.approx(error(before), abs=0.3)
    sparse = np.diff(lightness(before[levels * len(before) // 256] / before[-1])).max() > 15
    assert ("add readings there" in result.stderr) == sparse
    assert float(comment(result, "error-after")) == pytest.approx(after, abs=2 if sparse else 0.4)
    assert after < error(before)
    measured, used = ladder(srcdrv, "--chip", chip)[0], ladder(srcdrv, "-c", "tuned.conf")[0]
    assert measured.min() - 1e-3 <= used.min() and used.max() <= measured.max()
    # The trim of VCOM survives, though no kickback was given.
    centre = ladder(srcdrv, "-c", "tuned.conf").mean(axis=0)
    assert centre - float(result.keys()["vcom"]) == pytest.approx(0.6, abs=1e-3)


def test_the_chips_own_codes_run_backwards_on_normally_black_glass(fit):
    text = "code,light\n" + "".join(f"{c},{on_gamma(1 - c / 63):.4f}\n" for c in range(64))
    assert float(comment(fit(text, "--glass", "normally-black"), "error-before")) < 0.05


def test_a_negative_picture_sets_the_glass(fit):
    text = "grey,light\n" + "".join(f"{x},{on_gamma(1 - x / 255):.4f}\n" for x in range(0, 256, 15))
    assert fit(text).keys()["glass"] == "normally-black"


@pytest.mark.parametrize("options", [[], ["--dac-bits", 8]])
def test_the_fit_stays_within_what_was_measured(srcdrv, fit, options):
    gamma = ["--gamma", "6,5.6,5.2,4.8,4.4,2.6,2.2,1.8,1.4,1"]
    # Codes 16 to 48 lie on taps, at 2.1 and 1.3 V from the middle.
    text = "code,light\n" + "".join(f"{c},{c - 15}\n" for c in range(16, 49))
    result = fit(text, *gamma, "--curve-scale", "code", *options)
    assert "the range that was measured, 1.3 to 2.1 V" in result.stdout
    swings = np.abs(volts_of(result.keys()["gamma"]) - float(result.keys()["vcom"]))
    assert 1.3 - 1e-6 <= swings.min() and swings.max() <= 2.1 + 1e-6
    assert ("--dac-bits" if options else "measure again") in result.stderr


def test_other_settings_may_have_shown_the_levels(srcdrv, fit, tmp_path):
    (tmp_path / "then.conf").write_text(srcdrv("config", "--chip", "s6c0668", "--vcom", 3).stdout)
    text = table("grey,light\n", 255, 15)
    result = fit(text, "--curve-config", "then.conf", "--avdd", 8)
    assert result.keys()["vcom"] == "3.5" and "under then.conf" in result.stderr
    then = ladder(srcdrv, "-c", "then.conf")
    (tmp_path / "tuned.conf").write_text(result.stdout)
    assert ladder(srcdrv, "-c", "tuned.conf") - 4 == pytest.approx(then - 3.5, abs=2e-3)
    assert "trim VCOM before measuring" in fit(text, "--kickback", 0.5).stderr
    volts = fit("volts,light\n0,9\n3,1\n", "--curve-config", "then.conf", status=2)
    assert "is against volts" in volts.stderr


def test_the_vcom_to_be_judged_is_not_taken_as_trimmed(srcdrv, tmp_path):
    (tmp_path / "greys.csv").write_text(table("grey,light\n", 255, 15))
    (tmp_path / "then.conf").write_text("chip=s6c0668\nvcom=3\nmode=16x4\n")
    flicker = ["flicker", "pattern:grey", "--curve", "greys.csv", "-c", "then.conf"]
    alone = srcdrv(*flicker)
    assert alone.keys()["dc-microvolts"] == "500000" and "give --kickback 0.5" in alone.stderr
    moved = srcdrv(*flicker, "--curve-config", "then.conf", "--vcom", 3.1)
    assert moved.keys()["dc-microvolts"] == "100000"


def test_a_sensor_may_change_its_range(fit):
    plain = fit("grey,light\n0,5\n128,450\n255,2000\n").stdout
    assert fit("grey,sensor\n0,5 mV\n128,450 mV\n255,2 V\n").stdout == plain
    assert fit("grey,sensor (mV)\n0,5\n128,450\n255,2V\n").stdout == plain
