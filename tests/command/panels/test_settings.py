# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The subcommands that need only settings, and config files as people save them."""

import re

import pytest
from conftest import CHIPS

CLEAN = "# Écran de test\nchip=hm10s604\nmode=800x600@72\nvcom=3.9\ndata-invert=auto\n"
CLEAN += "gamma=7.8,-,-,-,4.3,3.7,-,-,-,0.2\n"


def test_catalogue(srcdrv):
    rows = srcdrv("chips").rows()
    assert [row["chip"] for row in rows] == CHIPS
    assert [row["bits"] for row in rows] == [6, 8, 6, 6, 8]
    assert [row["max_clock_khz"] // 1000 for row in rows] == [55, 65, 68, 70, 65]


@pytest.mark.parametrize("chip", CHIPS)
def test_config_reads_back_the_same(srcdrv, chip):
    mode = "40.001 801 840 968 1056 600 601 605 628 +hsync -vsync"
    text = srcdrv("config", "--chip", chip, "--mode", mode, "--mirror=yes", "--offset", 5).stdout
    assert f"mode={mode}\n" in text and "shift=left\n" in text
    assert srcdrv("config", "--config", "-", input=text).stdout == text


def test_options_override_files_wherever_they_stand(srcdrv, tmp_path):
    (tmp_path / "a").write_text("chip=ks0644\nvcom=5\norder=bgr\n")
    (tmp_path / "b").write_text("order=grb\n")
    keys = srcdrv("config", "--vcom", "5500mV", "-c", "a", "--config=b").keys()
    assert (keys["chip"], keys["vcom"], keys["order"]) == ("ks0644", "5.5", "grb")


@pytest.mark.parametrize(
    "chip,mode,cascade",
    [
        ("s6c0668", "1024x768", ("8", "384", "1", "0", "32500")),
        ("ks0644", "1280x1024", ("10", "384", "1", "0", "54000")),
        ("hm10s604", "1400x1050", ("10", "420", "1", "0", "60875")),
        ("hd66350t", "1600x1200", ("12", "402", "2", "24", "40500")),
    ],
)
def test_plan_of_the_datasheets_panels(srcdrv, chip, mode, cascade):
    plan = srcdrv("plan", "--chip", chip, "--mode", mode).keys()
    keys = ["chips", "outputs", "banks", "spare-outputs", "bus-clock-khz"]
    assert tuple(plan[key] for key in keys) == cascade and plan["fits"] == "yes"


def test_plan_that_does_not_fit_is_still_printed(srcdrv):
    done = srcdrv("plan", "--chip", "s6c0668", "--mode", "1280x1024@75", "--banks", 1, status=1)
    assert done.keys()["clock-margin-khz"] == "-12500" and done.keys()["fits"] == "no"
    assert "67.5 MHz" in done.stderr and "55 MHz" in done.stderr


@pytest.mark.parametrize("command", ["config", "plan", "gamma"])
@pytest.mark.parametrize(
    "args,status,cause",
    [
        ("", 2, "chip: not set"),
        ("--chip ks0644 --inversion frame", 2, "the nearest is 'column'"),
        ("--chip ks0644 --chips 65", 2, "chips: '65' is not a whole number from 1 to 64"),
        ("--chip ks0644 --mode 8193x1", 2, "outside 1x1 to 8192x8192"),
        ("--chip ks0644 --vcom 5,5", 2, "write a decimal point"),
        ("--chip ks0644 --gamma 11,8,10,9,8,7,5,4,3,2,1", 2, "decimal comma is ambiguous"),
        ("--chip ks0644 --config missing", 2, "missing: No such file"),
        ("--chip ks0644 --avdd 16", 1, "avdd: 16 V is outside the ks0644's 8 to 15 V"),
        ("--chip ks0644 --chips 7", 1, "that takes 8 chips"),
        ("--chip ks0644 --gamma 11,9,10,8,7,5,4,3,2,1", 1, "VGMA3 at 10 V must be below VGMA2"),
    ],
)
def test_refusal_has_a_status_and_a_cause(srcdrv, command, args, status, cause):
    done = srcdrv(command, *args.split(), status=status)
    assert cause in done.stderr and not done.stdout


SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "western code page": CLEAN.encode("cp1252"),
    "japanese code page": CLEAN.replace("Écran", "液晶表示").encode("cp932"),
    "capitals": CLEAN.upper().replace("A-I", "A_I").encode(),
    "spaces": CLEAN.replace("=", " \t= ").replace(",", ", ").replace("3.9", "3900 mV").encode(),
    "quotes": re.sub("=(.*)", r'="\1"  # why', CLEAN).encode(),
    "typography": re.sub("=(.*)", "=“\\1”", CLEAN.replace("-,", "–,\xa0")).encode(),
    "no last newline": CLEAN.rstrip().encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_config_as_people_save_it(srcdrv, tmp_path, form):
    (tmp_path / "saved").write_bytes(SAVED[form])
    assert srcdrv("config", "-c", "saved").stdout == srcdrv("config", "-c", "-", input=CLEAN).stdout


@pytest.mark.parametrize(
    "line,cause",
    [
        (b"invertion=dot", "did you mean 'inversion'?"),
        (b"inversion = colum # why", "did you mean 'column'?"),
        (b"chip=ks644", "did you mean 'ks0644'?"),
        (b"vcom: 3", "'vcom: 3' is not key=value"),
        (b"gamma=7,8;4,3", "decimal comma is ambiguous"),
        (b"vcom=3\0", "this is not text"),
        (b"\x1b[2J=1", "'?[2J' is not a setting"),
    ],
)
def test_bad_line_is_named(srcdrv, tmp_path, line, cause):
    (tmp_path / "bad").write_bytes(b"# title\r\n\r\n" + line + b"\r\nchip=lh168m\r\n")
    stderr = srcdrv("config", "-c", "bad", status=2).stderr
    assert stderr.startswith("srcdrv: bad: line 3: ") and cause in stderr


def test_a_v_may_stand_for_the_point(srcdrv):
    keys = srcdrv("config", "--chip", "ks0644", "--vcc", "3v3", "--avdd", "12V05").keys()
    assert (keys["vcc"], keys["avdd"]) == ("3.3", "12.05")
    for wrong in ["3v3v", "3.1v3", "v3", "3 v3", "3mv3"]:
        done = srcdrv("config", "--chip", "ks0644", "--vcc", wrong, status=2)
        assert "is not a voltage" in done.stderr


@pytest.mark.parametrize(
    "args,advice",
    [
        ("plan panel", "did you mean '-c panel'?"),
        ("plan missing.conf", "did you mean '-c missing.conf'?"),
        ("columns panel pattern:bars", "did you mean '-c panel'?"),
        ("plan XGA --chip ks0644", "did you mean '--mode XGA'?"),
        ("plan ks0644", "did you mean '--chip ks0644'?"),
        ("plan nonsense", "usage: srcdrv plan"),
    ],
)
def test_a_forgotten_option_is_suggested(srcdrv, tmp_path, args, advice):
    (tmp_path / "panel").write_text("chip=ks0644\n")
    assert advice in srcdrv(*args.split(), status=2).stderr
