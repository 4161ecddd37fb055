# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A file's format follows its name, or the name is refused; and the picture subcommand."""

import numpy as np
import pytest
from PIL import Image
from reference.glass_model import load_picture, save_picture

PANEL = ["--chip", "s6c0668", "--mode", "4 128 140 150 200 6 7 8 12"]
STARTS = {"png": b"\x89PNG", "ppm": b"P6\n", "bmp": b"BM", "svg": b"<?xml"}
# Each option that writes a file, and the extensions that it takes. The first is for a name
# that asks for no format; a plot has none.
WRITERS = {
    "render pattern:bars -o": ["png", "ppm", "bmp"],
    "render pattern:bars --view zoom -o": ["png", "ppm", "bmp", "svg"],
    "picture pattern:bars -o": ["ppm", "png", "bmp"],
    "plan --plot": [None, "png", "svg"],
    "gamma --plot": [None, "png", "svg"],
    "fit --dac-bits 5 --plot": [None, "png", "svg"],
    "flicker pattern:bars --plot": [None, "png", "svg"],
}
EXTENSIONS = "png ppm bmp svg vcd hex dtso v txt jpg pgm pdf fst csv dtbo vhd vcd.gz".split()


@pytest.mark.parametrize("command", WRITERS)
def test_the_format_follows_the_name_or_the_name_is_refused(srcdrv, tmp_path, command):
    for extension in EXTENSIONS:
        path = tmp_path / f"a.{extension.upper() if extension == 'bmp' else extension}"
        path.write_text("old")
        if extension in WRITERS[command]:
            srcdrv(*command.split(), path.name, *PANEL)
            assert path.read_bytes() != b"old"
            assert path.read_bytes().startswith(STARTS.get(extension, b""))
        else:
            done = srcdrv(*command.split(), path.name, *PANEL, status=2)
            assert path.name in done.stderr and f".{WRITERS[command][0] or 'png'}" in done.stderr
            assert not done.stdout and path.read_text() == "old"


@pytest.mark.parametrize("command", [c for c in WRITERS if WRITERS[c][0]])
def test_a_name_that_asks_for_no_format(srcdrv, tmp_path, command):
    (tmp_path / "b.jpg").mkdir()
    usual = tmp_path / f"a.{WRITERS[command][0]}"
    srcdrv(*command.split(), usual, *PANEL)
    for name in "-", "/dev/fd/1":
        assert srcdrv(*command.split(), name, *PANEL, text=False).stdout == usual.read_bytes()
    for name in "out", "tmp.Xa81kQ", "b.jpg/out":
        srcdrv(*command.split(), name, *PANEL)
        assert (tmp_path / name).read_bytes() == usual.read_bytes()


@pytest.mark.parametrize("view", ["frame", "zoom"])
def test_every_format_has_the_same_pixels(srcdrv, tmp_path, view):
    for name in "a.png", "a.ppm", "a.bmp":
        srcdrv("render", "pattern:noise", *PANEL, "--view", view, "-o", name)
        assert (load_picture(tmp_path / name) == load_picture(tmp_path / "a.png")).all()


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_picture_keeps_every_pixel(srcdrv, tmp_path, width):
    pixels = np.random.default_rng(width).integers(0, 256, (3, width, 3), dtype=np.uint8)
    save_picture(tmp_path / "in.png", pixels)
    for name in "a.ppm", "a.bmp":
        srcdrv("picture", "in.png", "-o", name)
    assert (tmp_path / "a.ppm").read_bytes() == b"P6\n%d 3\n255\n" % width + pixels.tobytes()
    Image.fromarray(pixels).save(tmp_path / "pillow.bmp", dpi=(0, 0))
    assert (tmp_path / "a.bmp").read_bytes() == (tmp_path / "pillow.bmp").read_bytes()


def test_picture_is_what_check_expects(srcdrv):
    wiring = [*PANEL, "--mirror", "yes", "--order", "gbr"]
    srcdrv("picture", "pattern:chip-edges", *wiring, "-o", "a.ppm")
    srcdrv("wave", "a.ppm", *wiring, "--frames", 2, "-o", "a.vcd")
    srcdrv("check", "a.vcd", *wiring, "--expect", "pattern:chip-edges")


@pytest.mark.parametrize(
    "args,words",
    [
        (["pattern:bars", "--mode", "8x8"], "needs -o"),
        (["pattern:bars", "-o", "a.ppm"], "give --mode"),
        (["pattern:flicker", "--mode", "8x8", "-o", "a.ppm"], "chip"),
        (["in.png", "--mode", "8x8", "-o", "a.ppm"], "the image is 2x1, but the mode is 8x8"),
    ],
)
def test_picture_refuses(srcdrv, tmp_path, args, words):
    save_picture(tmp_path / "in.png", np.zeros((1, 2, 3)))
    assert words in srcdrv("picture", *args, status=2).stderr
    assert not (tmp_path / "a.ppm").exists()


@pytest.mark.parametrize(
    "command",
    ["wave pattern:bars --vectors", "wave pattern:bars --codes", "wave pattern:bars -o", "dts -o"],
)
def test_text_may_have_the_name_of_any_text_but_of_nothing_else(srcdrv, tmp_path, command):
    text = srcdrv(*command.split(), "-", *PANEL).stdout
    for name in "a.v", "a.csv", "a.mif", "a.json":
        assert (
            f"warning: {command.split()[-1]}: {name}"
            in srcdrv(*command.split(), name, *PANEL).stderr
        )
        assert (tmp_path / name).read_text() == text
    for name in "a.png", "a.fst", "a.dtbo", "a.vcd.gz":
        assert "another format" in srcdrv(*command.split(), name, *PANEL, status=2).stderr
        assert not (tmp_path / name).exists()
