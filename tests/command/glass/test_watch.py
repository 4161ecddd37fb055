# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""watch, on a folder that stands for a bridge's. The guest tests have a real one."""

import os
import pty
import shutil
import subprocess

import numpy as np
import pytest
from conftest import COMMAND
from reference import glass_model as glass

WIDTH, HEIGHT = 200, 120
SETTINGS = ["--chip", "ks0644", "--mode", f"20 {WIDTH} 210 220 500 {HEIGHT} 121 122 130"]
PIXELS = np.random.default_rng(5).integers(0, 256, (HEIGHT, WIDTH, 3))


@pytest.fixture
def bridge(srcdrv, tmp_path):
    """bridge(pixels, *settings) replaces what the folder "bridge" shows."""

    def show(pixels, *settings):
        folder = tmp_path / "bridge"
        folder.mkdir(exist_ok=True)
        volts = glass.column_volts(glass.ladder(srcdrv, *SETTINGS), pixels, 0)
        glass.save_voltages(folder / "new", volts).rename(folder / "voltages")
        (folder / "new").write_text(srcdrv("config", *SETTINGS, *settings).stdout)
        (folder / "new").rename(folder / "config")

    return show


def read_frame(stream):
    """The next frame as RGB, by BT.601's formulas; None at the end."""
    if (mark := stream.readline()) == b"":
        return None
    assert mark == b"FRAME\n"
    y, cb, cr = np.frombuffer(stream.read(3 * WIDTH * HEIGHT), np.uint8).reshape(3, HEIGHT, WIDTH)
    y, cb, cr = (y - 16.0) / 219, (cb - 128.0) / 224, (cr - 128.0) / 224
    red, blue = y + 1.402 * cr, y + 1.772 * cb
    return 255 * np.stack([red, (y - 0.299 * red - 0.114 * blue) / 0.587, blue], axis=-1)


def start(tmp_path, *options):
    command = [COMMAND, "watch", tmp_path / "bridge", *map(str, options)]
    watch = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    return watch, watch.stdout.readline().decode()


@pytest.mark.parametrize("load", [[], ["--load-ohms", "100k", "--deviation", 2]])
@pytest.mark.parametrize("view", ["frame", "mean", "polarity", "flicker"])
def test_each_view_is_that_of_render(srcdrv, bridge, tmp_path, view, load):
    bridge(PIXELS, "--vcom", 4.9)
    options = ["--view", view, "--kickback", 0.2, *load]
    glass.save_picture(tmp_path / "a.png", PIXELS)
    srcdrv("render", "a.png", *SETTINGS, "--vcom", 4.9, *options, "--bare", "-o", "b.png")
    watch, header = start(tmp_path, "--frames", 2, *options)
    assert header == f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F60000:1000 Ip A1:1 C444\n"
    for _ in range(2):
        assert np.abs(read_frame(watch.stdout) - glass.load_picture(tmp_path / "b.png")).max() < 1.7
    assert watch.communicate() == (b"", b"") and watch.returncode == 0


def test_a_slow_reader_gets_the_present_and_no_backlog(bridge, tmp_path):
    bridge(np.full_like(PIXELS, 0))
    watch, _ = start(tmp_path, "--rate", 1000)
    assert read_frame(watch.stdout).max() < 30
    bridge(np.full_like(PIXELS, 255))
    # One frame does not fit into the pipe, so at most one more was read before the change.
    read_frame(watch.stdout)
    assert read_frame(watch.stdout).min() > 250
    bridge(np.full_like(PIXELS, 255), "--vcom", 0)
    read_frame(watch.stdout)
    assert read_frame(watch.stdout).max() < 60

    shutil.rmtree(tmp_path / "bridge")
    while read_frame(watch.stdout) is not None:
        pass
    assert b"has gone" in watch.communicate()[1] and watch.returncode == 0


def test_a_closed_pipe_ends_it_quietly(bridge, tmp_path):
    bridge(PIXELS)
    watch, _ = start(tmp_path)
    watch.stdout.close()
    assert watch.wait() == 0 and watch.stderr.read() == b""


def test_what_cannot_be_streamed_is_named(srcdrv, bridge, tmp_path):
    bridge(PIXELS)
    assert "nowhere/voltages: No such file" in srcdrv("watch", "./nowhere", status=2).stderr
    assert "mean, polarity, flicker" in srcdrv("watch", "--view", "zoom", status=2).stderr
    command = [COMMAND, "watch", tmp_path / "bridge", "--frames", "1"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "No space left" in done.stderr
    ours, terminal = pty.openpty()
    done = subprocess.run(command, stdout=terminal, stderr=subprocess.PIPE, text=True)
    os.close(ours), os.close(terminal)
    assert done.returncode == 2 and "ffplay" in done.stderr
    os.truncate(tmp_path / "bridge/voltages", 1000)
    assert "1000 bytes, but a frame has 288000" in srcdrv("watch", "bridge/", status=2).stderr
