# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""render --controller: each mistake moves the picture as it does on glass."""

import subprocess
import sys

import numpy as np
import pytest
from conftest import COMMAND, TOP
from reference import glass_model as glass

GLASS = ["--chip", "ks0644", "--vcc", 3.3, "--mode", "20 128 140 150 600 12 14 16 20"]
GLASS += ["--gate", "nv1047", "--outputs", 384]
PIXELS = np.random.default_rng(3).integers(0, 256, (12, 128, 3))


@pytest.fixture
def seen(srcdrv, tmp_path):
    def render(*options, pictures=(PIXELS,)):
        names = [glass.save_picture(tmp_path / f"{i}.png", p) for i, p in enumerate(pictures)]
        srcdrv("render", *names, *GLASS, *options, "-o", "seen.png")
        return glass.load_picture(tmp_path / "seen.png")

    return render


def stripes(picture):
    return picture.reshape(len(picture), -1)


def test_each_mistake_has_its_look(seen):
    right = seen()

    def wrong(*settings, glass=()):
        return seen(*glass, *(f"--controller={setting}" for setting in settings))

    assert (wrong("inversion=2line") == right).all()
    assert (wrong("order=bgr") == right[..., ::-1]).all()
    assert (wrong("order=rgb", glass=["--order", "bgr"]) == right[..., ::-1]).all()
    assert (wrong("mirror=yes") == right[:, ::-1, ::-1]).all()
    assert (wrong("start-delay=3")[:, 4:] == right[:, :-4]).all()
    assert (wrong("start-delay=0")[:, :-2] == right[:, 2:]).all()
    assert (stripes(wrong("offset=4"))[:, 4:] == stripes(right)[:, :-4]).all()
    assert (wrong("scan=reverse") == right[::-1]).all()
    assert (wrong("gate-offset=2")[2:] == right[:-2]).all()
    assert (wrong("glass=normally-black") == seen(pictures=[255 - PIXELS])).all()
    swapped = right.reshape(12, -1, 2, 3)[:, :, ::-1, ::-1].reshape(right.shape)
    assert (wrong("mirror=no", "shift=right", glass=["--mirror", "yes"]) == swapped).all()


@pytest.mark.parametrize("view", ["mean", "flicker"])
def test_a_wrong_gate_offset_has_a_whole_cycle(seen, view):
    """An untrimmed VCOM makes the two polarities differ."""
    options = ["--view", view, "--bare", "--kickback", 0.4, "--inversion", "column"]
    right = seen(*options)
    assert (seen(*options, "--controller", "gate-offset=2")[2:] == right[:-2]).all()
    wrong = seen(*options, "--gate-offset", 2, "--controller", "gate-offset=0")
    assert (wrong[:-2] == right[2:]).all()


def test_a_config_file_and_later_frames(seen, tmp_path):
    (tmp_path / "made.conf").write_text("chip=ks0644\norder=bgr\n")
    pictures = [PIXELS, PIXELS // 2, PIXELS // 3]
    for frame in 1, 1001:
        right = seen("--frame", frame, pictures=pictures)
        wrong = seen("--frame", frame, "--controller", "made.conf", pictures=pictures)
        assert (wrong == right[..., ::-1]).all()


@pytest.mark.parametrize(
    ("setting", "status", "words"),
    [
        ("order=xyz", 2, "--controller: line 1: order: 'xyz'"),
        ("chip=s6c0668", 2, "another chip"),
        ("mode=VGA", 2, "640x480 is not the picture's 128x12"),
        ("missing.conf", 2, "missing.conf"),
        ("outputs=402", 0, "cannot be drawn"),
    ],
)
def test_what_cannot_be_drawn_is_named(srcdrv, setting, status, words):
    options = ["--controller", setting, "-o", "a.png"]
    assert words in srcdrv("render", "pattern:bars", *GLASS, *options, status=status).stderr


def test_the_gallery_has_a_different_picture_for_each_symptom(tmp_path):
    subprocess.run([sys.executable, TOP / "scripts/gallery.py", COMMAND, "a.png"], cwd=tmp_path)
    sheet = glass.load_picture(tmp_path / "a.png")
    tiles = [sheet[10 + 188 * y :, 10 + 266 * x :][:144, :256] for y in range(3) for x in range(4)]
    assert len({tile.tobytes() for tile in tiles}) == 12
