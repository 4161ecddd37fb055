# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""render and the plots."""

import resource
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import CHIPS, PLAIN_COMMAND
from reference.glass_model import (
    PLAIN,
    column_volts,
    ladder,
    light_of,
    load_picture,
    save_curve,
    save_picture,
    save_voltages,
    srgb_level,
)

# One chip's worth of columns, at a clock that every chip can follow.
WIRED = ["--chip", "s6c0668", "--mode", "4 128 140 150 200 6 7 8 12"]
DRAWINGS = {
    "gamma": ["gamma", "--chip", "lh168m", "--plot"],
    "fit": ["fit", "--chip", "s6c0668", "--plot"],
    "flicker": ["flicker", "pattern:flicker", *WIRED, "--kickback", 0.2, "--plot"],
    "plan": ["plan", *WIRED, "--plot"],
    "map": ["render", "pattern:bars", *WIRED, "--view", "flicker", "-o"],
    "zoom": ["render", "pattern:bars", *WIRED, "--view", "zoom", "-o"],
}


@pytest.fixture
def render(srcdrv, tmp_path):
    def run(*args, **options):
        srcdrv("render", *args, "-o", "out.png", **options)
        return load_picture(tmp_path / "out.png")

    return run


@pytest.fixture
def noise(tmp_path):
    pixels = np.random.default_rng(3).integers(0, 256, (6, 128, 3))
    save_picture(tmp_path / "noise.png", pixels)
    return pixels


@pytest.mark.parametrize("chip", CHIPS)
def test_frames_and_their_mean_match_numpy(srcdrv, render, tmp_path, noise, chip):
    halves = ladder(srcdrv, "--chip", chip)
    centre = halves[:, 0].mean() + 0.3
    lights = [light_of(column_volts(halves, noise, f) - centre).reshape(6, -1, 3) for f in (0, 1)]
    options = ["noise.png", "--chip", chip, "--kickback", 0.3]
    options += ["--curve", save_curve(tmp_path / "tn.csv")]
    for view, light in [
        ([], lights[0]),
        (["--frame", 7], lights[1]),
        (["--view", "mean"], np.mean(lights, axis=0)),
    ]:
        assert np.abs(render(*options, *view) - srgb_level(light)).max() < 0.53


@pytest.mark.parametrize("glass", ["normally-white", "normally-black"])
def test_the_illustrative_curves_are_the_manuals(srcdrv, render, noise, glass):
    halves = ladder(srcdrv, "--chip", "ks0644")
    if glass == "normally-white":
        light = 0.002 + 0.998 * np.exp(-(((halves[0][noise] - 6) / 6 / 0.5) ** 3))
    else:
        light = 1 - 0.999 * np.exp(-(((halves[0][255 - noise] - 6) / 6 / 0.62) ** 4))
    seen = render("noise.png", "--chip", "ks0644", "--glass", glass)
    assert np.abs(seen - srgb_level(light)).max() < 0.6


def test_a_fitted_panel_shows_the_picture(srcdrv, render, noise):
    config = srcdrv("fit", "--chip", "hd66350t", "--target", "srgb").stdout
    assert np.abs(render("noise.png", "-c", "-", input=config) - noise)[noise > 40].max() <= 6


def test_wiring_does_not_change_the_picture(render, noise):
    wiring = ["--order", "gbr", "--mirror", "yes", "--offset", 5, "--banks", 2]
    assert (render("noise.png", *PLAIN, *wiring) == render("noise.png", *PLAIN)).all()


def test_bare_polarity_map(render):
    seen = render("pattern:ramp", *WIRED, "--view=polarity", "--bare", "--inversion", "1+2line")
    line, column = np.indices((6, 384))
    assert (seen.reshape(6, -1) == 255 * (((line + 1) // 2 + column) % 2 == 0)).all()


@pytest.mark.parametrize("width", [8, 7])
def test_bare_flicker_map(render, tmp_path, width):
    curve = save_curve(tmp_path / "bent.csv", [1.5, 2.5], [1, 0])
    options = [*PLAIN, "--mode", f"{width}x4", "--curve", curve, "--view", "flicker", "--bare"]
    # The lit cells have 1.975 V, then 2.025 V: (0.525 - 0.475) / 0.5 is 10 %.
    assert (render("pattern:flicker", *options, "--vcom", 3.525) == 100).all()
    assert (render("pattern:grey", *options, "--vcom", 3.525) == 0).all()


def test_saved_voltages(srcdrv, render, tmp_path, noise):
    halves = ladder(srcdrv, "--chip", "s6c0668")
    saved = save_voltages(tmp_path / "v", [column_volts(halves, noise, f) for f in (0, 1)])
    options = [*WIRED, "--kickback", 0.2, "--frame", 1]
    expected = render("noise.png", *options)
    assert (render(saved, *options) == expected).all()
    assert (render("-", *options, input=saved.read_bytes(), text=False) == expected).all()


def test_a_wrong_controller_is_seen(srcdrv, render, noise):
    def through(*controller):
        srcdrv("wave", "noise.png", *WIRED, *controller, "--lines", 6, "-o", "w.vcd")
        return render("w.vcd", *WIRED)

    right = render("noise.png", *WIRED)
    assert (through() == right).all()
    # Reversing the columns also reverses each pixel's stripes.
    assert (through("--mirror", "yes", "--shift", "right") == right[:, ::-1, ::-1]).all()
    # Data that comes one clock late lands two pixels to the right.
    assert (through("--start-delay", 2)[:, 2:] == right[:, :-2]).all()


def test_frames_of_a_capture(srcdrv, render, noise):
    srcdrv("wave", "noise.png", *WIRED, "--lines", 6, "--frames", 2, "-o", "w.vcd")
    for view in ["--frame", 1], ["--view", "mean"], ["--view", "polarity"]:
        options = [*WIRED, "--kickback", 0.3, *view]
        assert (render("w.vcd", *options) == render("noise.png", *options)).all()


def test_a_capture_that_begins_and_ends_within_frames(srcdrv, render, tmp_path, noise):
    srcdrv("wave", "noise.png", *WIRED, "--lines", 6, "--frames", 3, "-o", "w.vcd")
    lines = (tmp_path / "w.vcd").read_text().splitlines(keepends=True)
    stamps = [i for i, line in enumerate(lines) if line.startswith("#")]
    # Of 36 line periods, keep those from the third of frame 0 to the fourth of frame 2.
    first, last = (stamps[round(len(stamps) * period / 36)] for period in (2.5, 27.5))
    (tmp_path / "w.vcd").write_text("".join(lines[: stamps[1]] + lines[first:last]))
    options = [*WIRED, "--kickback", 0.3]
    assert (render("w.vcd", *options) == render("noise.png", *options, "--frame", 1)).all()
    result = srcdrv("render", "w.vcd", *WIRED, "--frame", 1, "-o", "w.png", status=2)
    assert "last frame, 0" in result.stderr


def test_rows_that_a_short_frame_misses_keep_their_voltage(srcdrv, tmp_path, noise):
    srcdrv("wave", "noise.png", *WIRED, "--lines", 6, "--frames", 3, "-o", "w.vcd")
    lines = (tmp_path / "w.vcd").read_text().splitlines(keepends=True)
    stamps = [i for i, line in enumerate(lines) if line.startswith("#")]
    # Of 36 line periods, lose the fifth and sixth of frame 1.
    first, last = (stamps[round(len(stamps) * period / 36)] for period in (16.2, 20))
    (tmp_path / "w.vcd").write_text("".join(lines[:first] + lines[last:]))
    done = srcdrv("flicker", "w.vcd", *WIRED)
    assert int(done.keys()["dc-microvolts"]) > 1e6
    assert "leaves DC on rows" in done.stderr


def test_part_of_a_frame(srcdrv, render, tmp_path, noise):
    srcdrv("wave", "noise.png", *WIRED, "--lines", 4, "-o", "w.vcd")
    result = srcdrv("render", "w.vcd", *WIRED, "--bare", "-o", "w.png")
    assert "only 4 of a frame's 6" in result.stderr
    assert (load_picture(tmp_path / "w.png") == render("noise.png", *WIRED)[:4]).all()


def test_a_capture_without_a_line(srcdrv, tmp_path):
    srcdrv("wave", "pattern:bars", *WIRED, "--lines", 1, "-o", "w.vcd")
    lines = (tmp_path / "w.vcd").read_text().splitlines(keepends=True)
    (tmp_path / "w.vcd").write_text("".join(lines[: len(lines) // 3]))
    assert "no complete line" in srcdrv("render", "w.vcd", *WIRED, "-o", "w.png", status=1).stderr


@pytest.mark.parametrize(
    "args,words",
    [
        (["pattern:bars", "--view", "polarty"], "'polarty' is not one of"),
        (["pattern:bars", "--view", "mean", "--frame", 1], "no --frame"),
        (["pattern:bars", "--bare", "--region", "0,0"], "no --region or zoom"),
        (["pattern:bars", "--region", "1,2,3"], "'1,2,3' is not X,Y"),
        (["pattern:bars", "--region", "0,0,33x1"], "1x1 to 32x32"),
        (["pattern:bars", "--region", "0,6"], "outside the 128x6 picture"),
        (["v.bin", "--frame", 1], "past the input's last frame, 0"),
        (["v.bin", "--view", "flicker"], "one polarity only"),
        (["v.bin", "--mode", "100x6"], "9216 bytes, but a frame of voltages at 100x6 has 7200"),
        (["high.bin"], "line 3, column 7: 7.5 V is above avdd"),
        (["high.bin", "--region", "0,2"], "line 3, column 7: 7.5 V is above avdd"),
        (["many.bin", "--mode", "128x12"], "limit of 4096 different voltages"),
    ],
)
def test_a_refusal_leaves_the_old_file(srcdrv, tmp_path, args, words):
    volts = np.ones((6, 384))
    save_voltages(tmp_path / "v.bin", volts)
    volts[3, 7] = 7.5
    save_voltages(tmp_path / "high.bin", volts)
    save_voltages(tmp_path / "many.bin", np.linspace(1, 6, 12 * 384))
    (tmp_path / "out.png").write_text("old")
    assert words in srcdrv("render", *WIRED, *args, "-o", "out.png", status=2).stderr
    assert (tmp_path / "out.png").read_text() == "old" and len(list(tmp_path.iterdir())) == 4


@pytest.mark.parametrize("name", DRAWINGS)
def test_drawings_in_both_formats(srcdrv, tmp_path, name):
    assert srcdrv(*DRAWINGS[name], "a.png").stdout == srcdrv(*DRAWINGS[name], "a.SVG").stdout
    picture = load_picture(tmp_path / "a.png")
    height, width, _ = picture.shape
    assert ElementTree.parse(tmp_path / "a.SVG").getroot().get("viewBox") == f"0 0 {width} {height}"
    title = picture[10:30]
    assert (title < 100).all(axis=2).sum() > 100
    if name in ("gamma", "fit", "flicker"):
        assert (picture == (0x00, 0x72, 0xB2)).all(axis=2).sum() > 300


def test_a_plot_needs_a_known_extension(srcdrv):
    result = srcdrv(*DRAWINGS["gamma"], "a.pdf", status=2)
    assert "neither .svg nor .png" in result.stderr and result.stdout == ""


@pytest.mark.parametrize(
    "args,name",
    [
        (["render", "noise.png", *WIRED, "-o"], "out.png"),
        (DRAWINGS["gamma"], "out.png"),
        (DRAWINGS["flicker"], "out.svg"),
    ],
)
def test_a_full_disk_leaves_the_old_file(srcdrv, tmp_path, noise, args, name):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    (tmp_path / name).write_text("old")
    assert "File too large" in srcdrv(*args, name, status=2, preexec_fn=limit).stderr
    assert (tmp_path / name).read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_voltages_are_streamed(srcdrv, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (32 << 20, 32 << 20))

    with open(tmp_path / "v.bin", "wb") as file:
        file.truncate(2 * 8192 * 512 * 12)
    options = ["v.bin", "--chip", "s6c0668", "--mode", "8192x512"]
    capped = {"command": PLAIN_COMMAND, "preexec_fn": limit}
    assert srcdrv("flicker", *options, **capped).keys()["dc-microvolts"] == "3500000"
    srcdrv("render", *options, "-o", "out.png", **capped)
    assert load_picture(tmp_path / "out.png").shape == (512, 8192, 3)
