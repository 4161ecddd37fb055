# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What a release wrote still opens, and gives the same results. See corrections.toml."""

import gzip
import io
import re
import shutil
import subprocess
import tomllib
from fnmatch import fnmatch
from pathlib import Path

import pytest
from conftest import COMMAND, TOP
from formats import PICTURE_SUFFIXES, differences, ports
from PIL import Image

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/commands"))
PROJECTS = sorted(path.parent.name for path in HERE.glob("*/controller"))
ALLOWED = tomllib.loads((HERE / "corrections.toml").read_text())
CORRECTIONS, UPGRADES = ALLOWED["correction"], ALLOWED["upgrade"]


def rows(path):
    return [line.split() for line in path.read_text().splitlines() if line[0] != "#"]


def unpack(path):
    data = path.read_bytes()
    return gzip.decompress(data) if path.suffix == ".gz" else data


def read(path):
    data = unpack(path)
    return data if path.suffix in PICTURE_SUFFIXES else data.decode()


def commands_of(folder):
    """The commands of every design in a release, and then this design's own."""
    own = folder / "commands"
    return rows(folder.parent / "commands") + (rows(own) if own.exists() else [])


# The name of each fixture, with the exit status and the command that wrote it.
CASES = {f"{release}/chips.list": ("0", ["srcdrv", "chips"]) for release in RELEASES} | {
    f"{release}/{design}/{file}": (status, command)
    for release in RELEASES
    for design, *_ in rows(HERE / release / "designs")
    for file, status, *command in commands_of(HERE / release / design)
}


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """Each release's program, compiled with its own header and linked to today's library."""
    folder, build = tmp_path_factory.mktemp("programs"), TOP / "build"
    for release in RELEASES:
        link = [f"-L{build}", "-l:libsrcdrv.so.1", f"-Wl,-rpath,{build}"]
        subprocess.check_call(["cc", "-o", folder / release, HERE / release / "program.c", *link])
    return folder


@pytest.mark.parametrize("name", CASES)
def test_same_result(name, programs, tmp_path):
    status, (program, *args) = CASES[name]
    fixture = HERE / name
    writes_file = args[-1] == fixture.name and args[-2] in ("-o", "--vectors", "--codes")
    inputs = args[:-2] if writes_file else args
    for path in fixture.parent.iterdir():
        if path.name.removesuffix(".gz") in inputs or path.suffix in (".chip", ".gate"):
            (tmp_path / path.name.removesuffix(".gz")).write_bytes(unpack(path))
    args += [entry["option"] for entry in UPGRADES if name in entry["files"]]
    program = COMMAND if program == "srcdrv" else programs / name.split("/")[0]
    done = subprocess.run([program, *args], cwd=tmp_path, capture_output=True, text=True)
    assert (tmp_path / fixture.name).exists() if writes_file else done.stdout, done.stderr

    # As in record.sh, chip and gate files lose their folder.
    printed = done.stdout.replace(f"{tmp_path.resolve()}/", "")
    result = read(tmp_path / fixture.name) if writes_file else printed
    found = differences(name, read(fixture), result)
    if str(done.returncode) != status:
        found["status"] = (status, str(done.returncode))
    assert found == {
        entry["item"]: (entry["was"], entry.get("now"))
        for entry in CORRECTIONS
        if fnmatch(name, entry["files"])
    }, done.stderr


def test_each_correction_names_a_fixture_and_a_reason():
    assert CASES
    for entry in CORRECTIONS:
        assert any(fnmatch(name, entry["files"]) for name in CASES), entry
        assert entry["reason"].strip(), entry


def test_the_manual_gives_each_upgrade_step():
    for entry in UPGRADES:
        assert set(entry["files"]) <= set(CASES)
        assert f"add `{entry['option']}`" in read(TOP / "Documentation/install.md")


@pytest.mark.parametrize("release", RELEASES)
def test_options_remain(srcdrv, release):
    for subcommand, *options in rows(HERE / release / "options"):
        text = srcdrv(subcommand.rstrip(":"), "--help").stdout
        declared = " ".join(re.findall(r"^  ((?:-., )?--\S+)", text, re.M))
        assert set(options) <= set(declared.replace(",", "").split()), subcommand


@pytest.fixture(params=PROJECTS)
def old_project(request, tmp_path):
    """A copy of a release's project folder, and the options that it was written with."""
    release = HERE / request.param
    return shutil.copytree(release / "project", tmp_path / "fpga"), rows(release / "controller")[0]


def test_renewing_a_project_keeps_the_users_pins_and_the_ports(srcdrv, old_project):
    folder, options = old_project
    verilog, pins = folder / "srcdrv_tcon.v", folder / "pins.pcf"
    old_ports = ports(read(verilog))
    assert old_ports["data"] == "output of 36"
    edited, count = re.subn(r"(?m)^set_io de .*", "set_io de 144  # moved", read(pins))
    assert count == 1
    pins.write_text(edited)
    verilog.write_text("// To be replaced.\n")

    srcdrv("tcon", *options, "--project", folder)
    assert read(pins) == edited
    # A user's own top module connects these, and would leave a new input floating.
    assert ports(read(verilog)) == old_ports
    assert re.search(r"^\| `de` \|.*\| 144 \|", read(folder / "wiring.md"), re.M)


def test_an_old_project_still_simulates_and_passes(old_project):
    folder, _ = old_project
    make = ["make", "-C", folder, "check", "SIMULATOR=icarus", f"SRCDRV={COMMAND}"]
    done = subprocess.run(make, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"^pass .* picture", done.stdout, re.M), done.stdout


def test_make_targets_remain():
    targets = "all tools modules demo vm board test test-host stress fuzz coverage bench lint"
    targets += " install deb clean"
    assert set(targets.split()) <= set(re.findall(r"^(\S+):", read(TOP / "Makefile"), re.M))


@pytest.mark.parametrize(
    "file, old, addition, change",
    [
        ("plan.keys", "fits=yes", "new=1\nfits=yes", "fits=no"),
        ("too-fast.keys", "warning=", "warning=new; ", "warning=not "),
        ("fit.names", "vcom=", "new=1\nvcom=1", "common="),
        ("columns.csv", "\n", ",new\n", "0\n"),
        ("signals.list", "changes\n", "changes\nnew,1,2\n", "edges\n"),
        ("check.json", '"rules": [', '"new": 1, "rules": [{"rule": "new"},', '"list": ['),
        ("check.json", '"count": 0', '"new": 1, "count": 0', '"count": 1'),
        ("check.verdicts", "\n\npass ", "\n\npass   -   new\npass ", "\n\nunchecked "),
        ("panel.dtso", "num-banks = <1>;", "new; num-banks = <1>;", "num-banks = <2>;"),
        ("capture.vcd.gz", "\n1%", "\n1~~\n1%", "\n0%"),
        ("codes.hex.gz", "\n", " // new\n", "0\n"),
    ],
)
def test_additions_pass_and_changes_do_not(file, old, addition, change):
    text = read(HERE / "0.1.0/s6c0668" / file)
    assert old in text
    assert not differences(file, text, text.replace(old, addition))
    assert differences(file, text, text.replace(old, change))


def test_a_pixel_counts_only_without_labels_and_the_size_always():
    def saved(image):
        file = io.BytesIO()
        image.save(file, "PNG", compress_level=0)
        return file.getvalue()

    old = read(HERE / "0.1.0-125c982/s6c0668/pattern-frame.png")
    image = Image.open(io.BytesIO(old))
    assert not differences("a.png", old, saved(image))
    image.putpixel((3, 2), (1, 2, 3))
    assert differences("a.png", old, saved(image)).keys() == {"pixels"}
    assert not differences("a.labelled.png", old, saved(image))
    assert differences("a.labelled.png", old, saved(image.crop((0, 0, 8, 4)))).keys() == {"size"}
