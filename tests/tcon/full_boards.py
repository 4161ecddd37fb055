# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Whole panels, whole FPGAs and a guest. Only the stage tcon runs these, as they take minutes."""

import re
import shlex
import shutil
import struct
import tempfile
from pathlib import Path

import pytest
from conftest import TOP
from panel import read_vcd
from rig import Controller, Mode, run
from test_project import readme, walk

# The XGA panel with the S6C0668 is that of bring-up.md.
PANELS = {
    "lh168m": ("1024x768", 8, 384, 1),
    "ks0644": ("1280x1024", 10, 384, 1),
    "hm10s604": ("1400x1050", 10, 420, 1),
    "hd66350t": ("1600x1200", 12, 402, 2),
}


def test_every_command_of_the_bring_up_page(tmp_path):
    printed = walk(tmp_path, with_make=True)
    assert len(re.findall(r"^OK \(pass \d+\)$", printed, re.M)) == 2
    assert "PASS at 68.18 MHz" in printed and re.search(r"^data-setup +margin +\d", printed, re.M)
    (tmp_path / "fpga/tcon.vcd").unlink()


def test_the_readme_leads_to_a_bitstream(tmp_path):
    assert "\nOK (" in readme(tmp_path, with_make=True)
    assert (tmp_path / "fpga/tcon.bin").stat().st_size


@pytest.mark.parametrize("chip", PANELS)
def test_datasheet_panel_at_full_size(srcdrv, tmp_path, chip):
    size, *cascade = PANELS[chip]
    srcdrv("tcon", "--chip", chip, "--mode", size, "--gate", "nv1047", "--project", ".")
    plan = srcdrv("plan", "--config", "tcon.conf").keys()
    assert [int(plan[key]) for key in ("chips", "outputs", "banks")] == cascade
    printed = run(tmp_path, "make", "FRAMES=3")
    (tmp_path / "tcon.vcd").unlink()
    assert re.search(rf"^pass .* picture +{3 * int(size.split('x')[1])} lines", printed, re.M)


@pytest.mark.parametrize("design", ["xga", "sxga", "uxga"])
def test_timing_closes(tmp_path, design):
    row = run(TOP, "tests/tcon/place.sh", design, tmp_path / "fpga")
    print(row)
    cells, rams, reached, needed = map(float, row.splitlines()[0].split("|")[1:])
    assert reached >= needed
    assert (cells <= 600 and not rams) if design == "xga" else rams


def latches_with_data(dump):
    """The controller sends a latch pulse in every line period, and --line counts them all."""
    count, started = 0, False
    for _, before, now in read_vcd(dump):
        started |= bool(now["start"])
        if now["latch"] and not before["latch"]:
            if started:
                yield count
            count, started = count + 1, False


def test_modetest_picture_gives_the_voltages_of_debugfs(srcdrv, tmp_path):
    """Through the netlist. With dither, all four frames differ."""
    mode, frames = Mode(khz=6000, width=200, line=280, height=24, lines=27), 4
    parameters = ["chip=s6c0668", "mode=" + str(mode).replace(" ", ","), "dither=frc"]
    parameters += ["offset=7", "order=bgr", "inversion=2line", "gate=nv1047"]
    # A guest can write only in the checkout.
    with tempfile.TemporaryDirectory(dir=TOP / "build") as shared:
        script = Path(__file__).with_name("guest-picture.py")
        command = ["/usr/bin/python3", script, shared, "200x24", frames, *parameters]
        run(TOP, "env", "CPUS=1", "scripts/vm.sh", "debug", shlex.join(map(str, command)))
        shutil.copytree(shared, tmp_path, dirs_exist_ok=True)

    pixels = (tmp_path / "modetest.ppm").read_bytes().split(b"\n", 1)[1]
    values = [int.from_bytes(pixels[n : n + 3], "big") for n in range(0, len(pixels), 3)]
    assert len(set(values)) > 10
    controller = Controller(srcdrv, tmp_path, mode, "--config", "panel.conf")
    controller.synthesise()
    controller.show([values[n : n + 200] for n in range(0, len(values), 200)], frames)
    controller.check("--expect", "modetest.ppm")

    saved = [(tmp_path / f"voltages-{frame}").read_bytes() for frame in range(frames)]
    assert len(set(saved)) == frames
    lines = list(struct.iter_unpack("<600I", b"".join(saved)))
    assert len(lines) == frames * mode.height
    for line, wanted in zip(latches_with_data(tmp_path / "tcon.vcd"), lines, strict=True):
        rows = srcdrv("columns", "tcon.vcd", *controller.settings, "--line", line).rows()
        assert tuple(row["microvolts"] for row in rows) == wanted
