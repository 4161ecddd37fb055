# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The folder of tcon --project, and the walk of bring-up.md that uses it."""

import itertools
import os
import re
import subprocess

import pytest
from conftest import COMMAND, TOP
from panel import read_vcd
from rig import Mode, cases, run, tiny_chip

XGA = ["--chip", "s6c0668", "--mode", "1024x768", "--vcc", "3.3", "--gate", "nv1047"]
FILES = {"Makefile", "srcdrv_tcon.v", "tcon.conf", "bench.v", "wiring.md", "pins.pcf"}
FILES |= {"srcdrv_board.v", "srcdrv_board_bench.v", "srcdrv_proofs.v", ".srcdrv-written"}


def walk(directory, with_make):
    """Run the page's console blocks, where ... stands for any lines or the rest of one."""
    page = (TOP / "Documentation/bring-up.md").read_text()
    blocks = "".join(re.findall(r"```console\n(.*?)```", page, re.S))
    steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", blocks, re.M)
    assert len(steps) >= 10
    (directory / "userspace").symlink_to(TOP / "userspace")
    path, everything = f"PATH={COMMAND.parent}:{os.environ['PATH']}", ""
    for command, shown in steps:
        if command.startswith("make ") and not with_make:
            continue
        printed = run(
            directory, "env", path, "bash", "-o", "pipefail", "-c", f"exec 2>&1; {command}"
        )
        pattern = re.escape(re.sub("[ \t]+", " ", shown))
        pattern = re.sub(r"(?m)^\\\.\\\.\\\.\\\n", r"(.*\\n)*", pattern).replace(r"\.\.\.", ".*")
        assert re.fullmatch(pattern, re.sub("[ \t]+", " ", printed)), f"{command}\n{printed}"
        everything += printed
    return everything


def wiring(directory):
    """For each wire: the SoC's pin, the FPGA's and the glass's."""
    rows = re.findall(r"^\| `(.*)` \|(.*)\|$", (directory / "wiring.md").read_text(), re.M)
    return {name: [cell.strip() for cell in cells.split("|")] for name, cells in rows}


def test_bring_up_page_without_the_fpga_tools(tmp_path):
    walk(tmp_path, with_make=False)
    assert "drain-gpios" in (tmp_path / "panel.dtso").read_text()
    assert (tmp_path / "xga/srcdrv_board.v").exists() and (tmp_path / "xga.dtso").exists()
    made, fitted = ((tmp_path / name).read_text() for name in ("fpga/tcon.conf", "panel.conf"))
    gamma = re.search(r"^gamma=.*", fitted, re.M)[0]
    assert gamma in made and (tmp_path / "srcdrv.dtbo").stat().st_size


def readme(directory, with_make):
    """Run the README's first block, after the line that installs and builds."""
    block = re.search(r"```sh\n.*\n((?s:.*?))```", (TOP / "README.md").read_text())[1]
    (directory / "userspace").symlink_to(TOP / "userspace")
    block = block if with_make else re.sub(r"(?m)^make .*", "", block)
    return run(
        directory, "env", f"PATH={COMMAND.parent}:{os.environ['PATH']}", "bash", "-ec", block
    )


def test_the_readme_without_the_fpga_tools(tmp_path):
    assert "warning" not in readme(tmp_path, with_make=False)
    assert (tmp_path / "fpga/pins.pcf").exists() and (tmp_path / "panel.dtso").exists()


def test_wiring_agrees_with_the_overlay(srcdrv, tmp_path):
    srcdrv("tcon", *XGA, "--dither", "frc", "--project", ".")
    wires, overlay = wiring(tmp_path), srcdrv("dts", *XGA, "--board", "raspberry-pi-4").stdout
    for name in ("enable", "ready"):
        assert wires[name][0] == "GPIO " + re.search(rf"{name}-gpios = <&gpio (\d+)", overlay)[1]
    for colour in ("red", "green", "blue"):
        first = int(re.search(rf"GPIO (\d+) to \d+\t{colour}, bits 2 to 7", overlay)[1])
        pins = [wires[f"{colour}[{bit}]"][0] for bit in range(8)]
        assert pins == [f"GPIO {first + bit}" for bit in (4, 5, 0, 1, 2, 3, 4, 5)]


def test_wiring_names_the_datasheets_pins(srcdrv, tmp_path):
    settings = ["--chip", "hd66350t", "--mode", "1600x1200", "--mirror", "yes"]
    srcdrv("tcon", *settings, "--gate", "nv1047", "--scan", "reverse", "--project", ".")
    wires = wiring(tmp_path)
    assert wires["clock_b"][2] == "CL2 (even chips)"
    assert wires["start"][2] == "EIO2 of chip 11, and every STPLS (odd chips)"
    assert wires["data_b[47]"][2] == "D57 (even chips)"
    assert wires["gate_start"][2] == "SD2 of the top gate driver"
    assert len({fpga for _, fpga, _ in wires.values()} - {""}) == len(wires)


def test_an_edited_pin_file_is_kept_and_read(srcdrv, tmp_path):
    srcdrv("tcon", *XGA, "--project", "fpga")
    folder = tmp_path / "fpga"
    assert {path.name for path in folder.iterdir()} == FILES
    pins = (folder / "pins.pcf").read_text().replace("hx1k", "lp1k")
    pins = re.sub("set_io de .*", "set_io -pullup no de 144  # moved", pins)
    (folder / "pins.pcf").write_text(pins)

    assert "lacks 1 of" in srcdrv("tcon", *XGA, "--test-pattern", "--project", "fpga").stderr
    assert (folder / "pins.pcf").read_text() == pins
    assert wiring(folder)["de"][1] == "144" and wiring(folder)["test_pattern"][1] == "?"
    assert "--lp1k --package tq144" in run(folder, "make", "-n", "bitstream")


def test_files_of_others_are_not_replaced(srcdrv, tmp_path):
    (tmp_path / "Makefile").write_text("mine")
    assert "has a Makefile" in srcdrv("tcon", *XGA, "--project", ".", status=2).stderr
    assert "cannot make" in srcdrv("tcon", *XGA, "--project", "no/such", status=2).stderr
    assert srcdrv("tcon", *XGA, "--project", "Makefile", status=2).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def small_project(srcdrv, directory, *settings):
    mode = Mode(khz=3000, width=8, line=48, height=4, lines=6)
    settings = [*tiny_chip(directory), "--mode", mode, "--gate", "nv1047", *settings]
    srcdrv("tcon", *settings, "--project", "fpga")
    return directory / "fpga"


def test_make_passes_and_then_fails_on_a_wrong_controller(srcdrv, tmp_path):
    options = ["--test-pattern", "--inversion-select", "column,dot"]
    folder = small_project(srcdrv, tmp_path, *options)
    assert "\nOK (" in run(folder, "make", "SIMULATOR=icarus")

    source = folder / "srcdrv_tcon.v"
    source.write_text(source.read_text().replace('.STRIPES("rgb")', '.STRIPES("bgr")'))
    done = subprocess.run(["make", "SIMULATOR=icarus"], cwd=folder, capture_output=True, text=True)
    assert done.returncode and re.search(r"^violation .* picture", done.stdout, re.M)

    run(folder, "make", "clean")
    assert {path.name for path in folder.rglob("*") if path.is_file()} == FILES


@pytest.mark.parametrize("shift", cases([], ["right"], ["left"]))
def test_the_bitstream_passes(srcdrv, tmp_path, shift):
    """Shifting left needs the line buffer, and so block RAM and the larger device."""
    folder = small_project(srcdrv, tmp_path, "--shift", shift)
    assert "\nOK (" in run(folder, "make", "SIMULATOR=icarus", "check-bitstream")


def test_the_bench_has_the_hosts_real_clock(srcdrv, tmp_path):
    """A Pi 4 makes 12 MHz from four and five periods of its 54 MHz oscillator in turn."""
    mode = Mode(khz=12000, width=8, line=200, height=4, lines=6)
    settings = [*tiny_chip(tmp_path, lanes=3), "--mode", mode, "--board=raspberry-pi-4"]
    srcdrv("tcon", *settings, "--project=.")
    assert "tcon.vcd takes " in run(tmp_path, "make", "SIMULATOR=icarus")
    steps = read_vcd(tmp_path / "tcon.vcd")
    rises = [time for time, before, now in steps if now["clock"] > before["clock"]]
    periods = {round((b - a) * 54e-6, 2) for a, b in itertools.pairwise(rises)}
    assert periods == {4, 5}
