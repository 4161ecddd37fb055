# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Every subcommand takes an input for the same kind, whatever its name and encoding."""

import struct

import pytest

PANEL = ["--chip", "s6c0668", "--mode", "4 128 140 150 200 6 7 8 12"]
READERS = {
    "check": [],
    "columns": ["--line", 1],
    "bus": ["--line", 1],
    "render": ["-o", "-"],
    "flicker": [],
}


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("command", READERS)
def test_utf16_capture_under_any_name(srcdrv, tmp_path, command, encoding):
    srcdrv("wave", "pattern:bars", *PANEL, "--frames", 2, "-o", "plain.vcd")
    wide = ("\ufeff" + (tmp_path / "plain.vcd").read_text()).encode(encoding)
    options = [*READERS[command], *PANEL]
    wanted = srcdrv(command, "plain.vcd", *options, text=False).stdout
    assert wanted
    for name in ["u.txt", "u.vcd"]:
        (tmp_path / name).write_bytes(wide)
        assert srcdrv(command, name, *options, text=False).stdout == wanted
    assert srcdrv(command, "-", *options, input=wide, text=False).stdout == wanted


@pytest.mark.parametrize("name", ["voltages", "voltages.vcd"])
def test_voltages_that_spell_a_keyword_are_no_capture(srcdrv, tmp_path, name):
    """The bytes of 6.382884 V are '$ea'. With 1.617116 V, the mean is VCOM's 4 V."""
    cells = 3 * 128 * 6
    frames = struct.pack("<I", 6382884) * cells + struct.pack("<I", 1617116) * cells
    assert frames.startswith(b"$ea")
    (tmp_path / name).write_bytes(frames)
    report = srcdrv("flicker", name, *PANEL, "--avdd", 8).keys()
    assert (report["frames"], report["dc-microvolts"]) == ("2", "0")
