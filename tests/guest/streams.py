# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""streams.py prepare|compare FOLDER: the host's half of watch.sh.

ffmpeg decodes what the guest has streamed, and numpy works out the glass from the picture.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "command"))
from reference import glass_model as glass

WIDTH, HEIGHT, VCOM = 320, 240, 6
# Rounding to 8 bits loses half a level in sRGB, up to 1.6 in YCbCr, and half in the decoder.
TOLERANCE = 2.7


def picture():
    pixels = np.random.default_rng(1).integers(0, 256, (HEIGHT, WIDTH, 3))
    # watch.sh waits for this, to know that the desktop has been drawn.
    pixels[0, 0, 0] = 123
    return pixels


def prepare(folder):
    folder.mkdir(parents=True)
    glass.save_picture(folder / "desktop.png", picture())
    glass.save_curve(folder / "glass.csv")


def compare(folder):
    decode = ["ffmpeg", "-loglevel", "error", "-i", folder / "desktop.y4m"]
    decode += ["-sws_flags", "accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt", "rgb24"]
    frames = np.frombuffer(subprocess.check_output([*decode, "-"]), np.uint8)
    halves = np.loadtxt(folder / "gamma.csv", delimiter=",", skiprows=1)[:, 1:].T / 1e6
    wanted = glass.srgb_level(glass.light_of(glass.column_volts(halves, picture(), 0) - VCOM))
    worst = np.abs(frames.reshape(2, HEIGHT, -1) - wanted).max()
    verdict = "ok" if worst <= TOLERANCE else "not ok"
    print(f"{verdict} - streams: ffmpeg decodes the desktop, within {worst:.1f} levels")


{"prepare": prepare, "compare": compare}[sys.argv[1]](Path(sys.argv[2]))
