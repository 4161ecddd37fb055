# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Turns `srcdrv gamma` on standard input into an XGA frame of noise, as debugfs would give it."""

import random
import struct
import sys

codes = [[int(uv) for uv in line.split(",")[1:]] for line in sys.stdin.readlines()[1:]]
rng = random.Random(1)
for line in range(768):
    row = [code[(line + i) % 2] for i, code in enumerate(rng.choices(codes, k=3072))]
    sys.stdout.buffer.write(struct.pack("<3072I", *row))
