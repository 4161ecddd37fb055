# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Reads a drawing as a person would: by its texts, its axes and the pixels beside them."""

import functools
import os
import re
import subprocess
import tempfile
from collections import namedtuple
from pathlib import Path

import numpy as np
import pytest

from .glass_model import load_picture

INK, GREY, GOOD, BAD = (32, 32, 32), (96, 96, 96), (0x1A, 0x7F, 0x37), (0xCF, 0x22, 0x2E)


class Text(namedtuple("Text", "left top right bottom missing words")):
    @property
    def x(self):
        return (self.left + self.right) / 2

    @property
    def y(self):
        return (self.top + self.bottom) / 2


@functools.cache
def logger():
    folder = tempfile.TemporaryDirectory()
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "cairo"], text=True)
    source = Path(__file__).with_name("text-log.c")
    library = f"{folder.name}/text-log.so"
    command = ["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", library, source, *flags.split()]
    subprocess.check_call(command)
    return library, folder


class Drawing:
    """Runs a command that ends in the option for its picture. No label may collide."""

    def __init__(self, srcdrv, tmp_path, *args, **options):
        env = os.environ | {"LD_PRELOAD": logger()[0], "TEXT_LOG": str(tmp_path / "texts")}
        env["ASAN_OPTIONS"] += ":verify_asan_link_order=0"
        self.result = srcdrv(*args, "drawing.png", env=env, **options)
        self.pixels = load_picture(tmp_path / "drawing.png")
        self.texts = []
        for line in (tmp_path / "texts").read_text().splitlines():
            *numbers, words = line.split(" ", 5)
            x0, y0, x1, y1, missing = map(float, numbers)
            if words.strip():
                self.texts.append(Text(x0, min(y0, y1), x1, max(y0, y1), missing, words))
        self.words = " ".join(text.words for text in self.texts)
        self.check_labels()

    def check_labels(self):
        left, top, right, bottom = np.array([text[:4] for text in self.texts]).T
        meet = (left[:, None] < right - 1) & (top[:, None] < bottom)
        pairs = np.argwhere(np.triu(meet & meet.T, 1))
        assert not len(pairs), [self.texts[i] for i in pairs[0]]
        height, width, _ = self.pixels.shape
        assert min(left.min(), top.min(), width - right.max(), height - bottom.max()) >= 8
        for edge in self.pixels[:8], self.pixels[-8:], self.pixels[:, :8], self.pixels[:, -8:]:
            assert (edge == 255).all()

    def find(self, pattern, below=0):
        found = [t for t in self.texts if t.top > below and re.match(pattern, t.words)]
        assert found, f"no {pattern!r} in: {self.words}"
        return min(found, key=lambda text: round(text.top / 4))

    def row(self, text):
        """The other texts on one's line, from left to right."""
        return sorted(t for t in self.texts if abs(t.y - text.y) < 5 and t != text)

    def at(self, x, y):
        return tuple(self.pixels[int(y), int(x)])

    def has(self, colour):
        return (self.pixels == colour).all(axis=2)


def line_through(ticks, place):
    """The slope and offset from the numbers at an axis's ticks to their places."""
    return np.polyfit([float(tick.words) for tick in ticks], [place(tick) for tick in ticks], 1)


class Diagram:
    """The first timing diagram below a height, read by its own axis. Times are nanoseconds."""

    def __init__(self, drawing, below=0):
        self.drawing, self.below = drawing, below
        self.axis = drawing.find("(ns|µs|ms) from ", below)
        ticks = [t for t in drawing.texts if 10 < self.axis.y - t.y < 30]
        slope, self.zero = line_through(ticks, lambda tick: tick.x)
        self.pixel_ns = {"ns": 1, "µs": 1e3, "ms": 1e6}[self.axis.words[:2]] / slope

    def ns(self, columns):
        return [(x - self.zero) * self.pixel_ns for x in columns]

    def near(self, times):
        return pytest.approx(list(times), abs=2.5 * self.pixel_ns)

    def span(self, label):
        """Its colour, and its two ends."""
        y = round(self.drawing.find(label, self.below).y)
        for colour in GREY, GOOD, BAD:
            ends = np.flatnonzero(self.drawing.has(colour)[y - 4 : y + 5].all(axis=0))
            if len(ends):
                return colour, self.ns([ends[0], ends[-1]])
        raise AssertionError(f"{label} has no span")

    def edges(self, name):
        """When a signal changes, as a list; edges that touch count as one."""
        text = self.drawing.find(re.escape(name) + "$", self.below)
        y = round(text.y)
        edge = self.drawing.has(INK)[y - 8 : y + 8, int(text.right) + 2 :].all(axis=0)
        return self.ns(np.flatnonzero(edge[1:] & ~edge[:-1]) + int(text.right) + 3)

    def is_high(self, name, ns):
        y = round(self.drawing.find(re.escape(name) + "$", self.below).y)
        return self.drawing.has(INK)[y - 15 : y - 8, round(self.zero + ns / self.pixel_ns)].any()


class Map:
    """The cells of the map with the first (or a later) label on its horizontal axis."""

    def __init__(self, drawing, label="pixel", number=0):
        self.drawing = drawing
        axis = [text for text in drawing.texts if text.words == label][number]
        ink, bottom = drawing.has(INK), round(axis.y) - 25
        x = round(axis.x)
        while not ink[bottom, x - 4 : x + 4].all():
            bottom -= 1
        left = x - np.argmin(ink[bottom, x::-1]) + 1
        right = x + np.argmin(ink[bottom, x:]) - 1
        top = bottom - np.argmin(ink[bottom::-1, left]) + 1
        self.cells = drawing.pixels[top + 1 : bottom, left + 1 : right]
        across = [t for t in drawing.texts if 0 < t.y - bottom < 20 and left <= t.x <= right + 1]
        down = [t for t in drawing.texts if 0 < left - t.right < 12 and top - 2 <= t.y <= bottom]
        self.x_scale = line_through(across, lambda tick: tick.x)
        self.y_scale = line_through(down, lambda tick: tick.y)

    def place(self, x, line):
        return np.polyval(self.x_scale, x), np.polyval(self.y_scale, line)

    def at(self, x, line):
        return self.drawing.at(*self.place(x, line))
