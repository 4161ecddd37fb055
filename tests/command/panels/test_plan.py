# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""plan's analogue figures and warnings, against hand calculations from the datasheets."""

import pytest


def figures(plan, word):
    return {key: int(value) for key, value in plan.items() if word in key}


@pytest.mark.parametrize(
    "chip,millivolts",
    [
        ("s6c0668", {"output-typical": 10, "output-max": 20, "top-band-typical": 20}),
        ("ks0644", {"output-typical": 3}),
        ("lh168m", {"output-max": 20}),
        ("hm10s604", {"output-typical": 10, "chip-typical": 10}),
        ("hd66350t", {"output-typical": 3, "output-max": 8, "chip-typical": 10}),
    ],
)
def test_tolerances(srcdrv, chip, millivolts):
    plan = srcdrv("plan", "--chip", chip).keys()
    assert figures(plan, "tolerance") == {
        "{}-tolerance-{}-microvolts".format(*key.rsplit("-", 1)): 1000 * value
        for key, value in millivolts.items()
    }
    assert plan.get("top-band-above-microvolts") == ("5600000" if chip == "s6c0668" else None)
    assert plan.get("settling-percent") == ("95" if chip == "hd66350t" else None)


@pytest.mark.parametrize(
    "chip,milliamps",
    [
        ("s6c0668", (4, 5.5, 4, 10)),
        ("ks0644", (4, 7, 10, 15)),
        ("lh168m", (None, 14, None, 5)),
        ("hm10s604", (None, None, None, None)),
        ("hd66350t", (4, None, 6, None)),
    ],
)
def test_currents_of_eight_chips(srcdrv, chip, milliamps):
    names = ["vcc-typical", "vcc-max", "avdd-typical", "avdd-max"]
    assert figures(srcdrv("plan", "--chip", chip).keys(), "microamps") == {
        f"{scope}-{name}-microamps": 1000 * value * chips
        for name, value in zip(names, milliamps, strict=True)
        for scope, chips in (("chip", 1), ("total", 8))
        if value
    }


# At SXGA a chip's 384 columns rise 512 times in each of 60.02 frames a second.
@pytest.mark.parametrize(
    "settings,picofarads",
    [
        # (200 - 3 x 5.5 - 8 x 10) mW / (7.6 V x 8 V x 11.80 MHz)
        ("--chip s6c0668 --avdd 8", 144),
        # Its analogue current includes a load: (300 - 3.3 x 7) mW / (11.6 V x 12 V x 11.80 MHz)
        ("--chip ks0644", 168),
        # The rated load is the lower limit.
        ("--chip s6c0668 --avdd 5", 200),
    ],
)
def test_largest_load(srcdrv, settings, picofarads):
    settings = [*settings.split(), "--mode", "1280x1024"]
    assert int(srcdrv("plan", *settings).keys()["max-load-pf"]) == picofarads


@pytest.mark.parametrize(
    "settings,count",
    [
        ("--chip ks0644", 0),
        ("--chip ks0644 --mode 1400x1050", 1),
        ("--chip hm10s604 --mode 1600x1200", 1),
        ("--chip hd66350t --mode 1600x1200 --vcc 2.8 --vcom 1 --mirror yes --shift right", 4),
    ],
)
def test_dts_and_wave_warn_as_plan_does(srcdrv, settings, count):
    plan = srcdrv("plan", *settings.split())
    warnings = plan.keys()["warning"].split("; ") if count else []
    assert len(warnings) == count and plan.keys()["fits"] == "yes"
    assert plan.stderr.splitlines() == [f"srcdrv: warning: {text}" for text in warnings]
    reminder, _, rest = srcdrv("dts", *settings.split()).stderr.partition("\n")
    assert "TODO" in reminder and rest == plan.stderr
    wave = ["wave", "pattern:bars", "--lines", 1, "-o", "a.vcd"]
    assert srcdrv(*wave, *settings.split()).stderr == plan.stderr


@pytest.mark.parametrize("command", ["config", "plan"])
def test_config_edited_to_mirror_gets_a_note(srcdrv, tmp_path, command):
    text = srcdrv("config", "--chip", "ks0644").stdout.replace("mirror=no", "mirror=yes")
    (tmp_path / "a.conf").write_text(text)
    assert "must store the line and reverse it" in srcdrv(command, "-c", "a.conf").stderr
    assert not srcdrv(command, "-c", "a.conf", "--shift", "left").stderr
