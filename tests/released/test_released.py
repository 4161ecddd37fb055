# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What a release wrote still opens, and gives the same results. See corrections.toml."""

import gzip
import re
import subprocess
import tomllib
from fnmatch import fnmatch
from pathlib import Path

import pytest
from conftest import COMMAND, TOP
from formats import differences

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/commands"))
CORRECTIONS = tomllib.loads((HERE / "corrections.toml").read_text()).get("correction", [])


def rows(path):
    return [line.split() for line in path.read_text().splitlines() if line[0] != "#"]


def read(path):
    data = path.read_bytes()
    return (gzip.decompress(data) if path.suffix == ".gz" else data).decode()


# The name of each fixture, with the exit status and the command that wrote it.
CASES = {f"{release}/chips.list": ("0", ["srcdrv", "chips"]) for release in RELEASES} | {
    f"{release}/{design}/{file}": (status, command)
    for release in RELEASES
    for design, *_ in rows(HERE / release / "designs")
    for file, status, *command in rows(HERE / release / "commands")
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
    for path in (HERE / name).parent.iterdir():
        if path.name.removesuffix(".gz") in args:
            (tmp_path / path.name.removesuffix(".gz")).write_text(read(path))
    program = COMMAND if program == "srcdrv" else programs / name.split("/")[0]
    done = subprocess.run([program, *args], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout, done.stderr

    found = differences(name, read(HERE / name), done.stdout)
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


@pytest.mark.parametrize("release", RELEASES)
def test_options_remain(srcdrv, release):
    for subcommand, *options in rows(HERE / release / "options"):
        text = srcdrv(subcommand.rstrip(":"), "--help").stdout
        declared = " ".join(re.findall(r"^  ((?:-., )?--\S+)", text, re.M))
        assert set(options) <= set(declared.replace(",", "").split()), subcommand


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
