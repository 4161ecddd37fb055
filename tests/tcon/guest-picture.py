# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""In a guest: save what modetest shows on the virtual device, and what debugfs says of it."""

import fcntl
import mmap
import os
import re
import struct
import subprocess
import sys
import time
from pathlib import Path

DEBUGFS = Path("/sys/kernel/debug")
DRM_IOCTL_MODE_GETFB, DRM_IOCTL_MODE_MAP_DUMB = 0xC01C64AD, 0xC01064B3


def modetest_framebuffer():
    for _ in range(600):
        state = (DEBUGFS / "dri/0/state").read_text()
        if found := re.search(r"fb=(\d+)\s+allocated by = modetest", state):
            return int(found[1])
        time.sleep(0.2)
    sys.exit("modetest shows nothing")


def read_ppm(framebuffer):
    """The pixels come from the client's own XRGB8888 buffer, not through the bridge."""
    card = os.open("/dev/dri/card0", os.O_RDWR)
    answer = fcntl.ioctl(card, DRM_IOCTL_MODE_GETFB, struct.pack("I24x", framebuffer))
    _, width, height, pitch, _, _, handle = struct.unpack("7I", answer)
    answer = fcntl.ioctl(card, DRM_IOCTL_MODE_MAP_DUMB, struct.pack("I12x", handle))
    memory = mmap.mmap(card, pitch * height, offset=struct.unpack("8xQ", answer)[0])
    places = (y * pitch + 4 * x for y in range(height) for x in range(width))
    return f"P6 {width} {height} 255\n".encode() + b"".join(memory[n : n + 3][::-1] for n in places)


def main(folder, size, frames, *parameters):
    subprocess.run(["modprobe", "srcdrv_virt", *parameters], check=True)
    command = ["modetest", "-M", "srcdrv", "-s", f"DPI-1:{size}", "-F", "smpte"]
    folder, device = Path(folder), DEBUGFS / "srcdrv/srcdrv_virt"
    with subprocess.Popen(command, stdin=subprocess.PIPE):
        (folder / "modetest.ppm").write_bytes(read_ppm(modetest_framebuffer()))
        for frame in range(int(frames)):
            (device / "frame").write_text(str(frame))
            (folder / f"voltages-{frame}").write_bytes((device / "voltages").read_bytes())
        (folder / "panel.conf").write_text((device / "config").read_text())


main(*sys.argv[1:])
