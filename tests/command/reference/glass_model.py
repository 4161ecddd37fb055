# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The glass, written again in numpy from the manual, for the tests to compare with."""

import numpy as np
from PIL import Image

# A twisted-nematic cell's shape, with the slight rise that many have below their threshold.
VOLTS = np.array([0, 0.6, 1.0, 1.3, 1.6, 1.9, 2.2, 2.5, 2.8, 3.2, 4.0, 5.0, 8.0])
PERCENT = np.array([98, 99, 100, 96, 82, 58, 33, 16, 7, 2.5, 0.8, 0.4, 0.3])

# References whose codes can be worked out by hand: 0 and 63 lie on the taps, at 3 V and 1 V
# from the middle, and 32 at 2 V. On STRAIGHT those give a light of 0.25, 0.75 and 0.5.
PLAIN = ["--chip", "s6c0668", "--gamma", "6.5,6,5.5,5,4.5,2.5,2,1.5,1,0.5"]
STRAIGHT = ([0, 4], [1, 0])


def save_curve(path, volts=VOLTS, light=PERCENT):
    path.write_text("".join(f"{v},{t}\n" for v, t in zip(volts, light, strict=True)))
    return path


def save_picture(path, pixels):
    Image.fromarray(np.asarray(pixels, dtype=np.uint8)).save(path)
    return path


def load_picture(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB")).astype(int)


def light_of(cell_volts, volts=VOLTS, light=PERCENT):
    return np.interp(np.abs(cell_volts), volts, np.array(light) / max(light))


def lightness(y):
    return np.where(y > (6 / 29) ** 3, 116 * np.cbrt(y) - 16, y * (29 / 3) ** 3)


def srgb_level(y):
    return 255 * np.where(y > 0.0031308, 1.055 * y ** (1 / 2.4) - 0.055, 12.92 * y)


def ladder(srcdrv, *settings):
    """The positive and the negative volts of every code."""
    rows = srcdrv("gamma", *settings).rows()
    return np.array([[r["positive_microvolts"], r["negative_microvolts"]] for r in rows]).T / 1e6


def column_volts(halves, pixels, frame, group=lambda line: line):
    """A frame on normally-white glass; group is the inversion mode's, dot by default."""
    codes = pixels.reshape(len(pixels), -1) * halves.shape[1] // 256
    line, column = np.indices(codes.shape)
    return halves[(frame + group(line) + column) % 2, codes]


def save_voltages(path, volts):
    np.rint(np.asarray(volts) * 1e6).astype("<u4").tofile(path)
    return path
