# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""libsrcdrv, as a program that links it sees it."""

import ctypes
import errno
import os
import random
import re
import shutil
import struct
import subprocess

import pytest
from conftest import CHIPS, TOP

BUILD = TOP / "build"
HEADER = TOP / "include/srcdrv/srcdrv.h"
# Binaries that are linked against libsrcdrv.so.1 need all of these, for ever.
EXPORTS = {"srcdrv_version"} | {
    f"srcdrv_cascade_{name}"
    for name in ["new", "free", "figure", "step", "column", "map_line", "drive_line", "report"]
}
EXPORTS.add("srcdrv_cascade_new_with_chip")
LINE_CLOCKS = 6
WORD_BYTES = 10


def output(*args, **options):
    return subprocess.check_output(args, text=True, **options)


def symbols(*args):
    return {line.split()[-1] for line in output("nm", *args).splitlines() if " " in line}


@pytest.fixture(scope="module")
def lib():
    library = ctypes.CDLL(BUILD / "libsrcdrv.so", use_errno=True)
    library.srcdrv_version.restype = ctypes.c_char_p
    library.srcdrv_cascade_new.restype = ctypes.POINTER(ctypes.c_char)
    return library


@pytest.fixture
def new(lib):
    made = []

    def make(settings):
        made.append(lib.srcdrv_cascade_new(settings.encode(), None, ctypes.c_size_t(0)))
        assert made[-1]
        return made[-1]

    yield make
    for cascade in made:
        lib.srcdrv_cascade_free(cascade)


def report(lib, cascade, name):
    size = lib.srcdrv_cascade_report(cascade, name.encode(), None, ctypes.c_size_t(0)) + 1
    text = ctypes.create_string_buffer(size)
    lib.srcdrv_cascade_report(cascade, name.encode(), text, ctypes.c_size_t(size))
    return text.value.decode()


def test_only_the_public_names_are_exported():
    assert set(re.findall(r"^\w.*\b(srcdrv_\w+)\(", HEADER.read_text(), re.M)) == EXPORTS
    assert symbols("-D", "--defined-only", BUILD / "libsrcdrv.so") == EXPORTS
    assert symbols("-g", "--defined-only", BUILD / "libsrcdrv.a") == EXPORTS


def test_no_state_no_printing_no_exiting_no_dependencies():
    sections = re.findall(r"^(\.\S+) +(\d+)", output("size", "-A", BUILD / "libsrcdrv.a"), re.M)
    writable = r"\.t?(bss|data)(?!\.rel\.ro)"
    assert sections and not [n for n, size in sections if re.match(writable, n) and size != "0"]
    harmless = r"_.*|mem\w+|str\w+|v?snprintf|[mc]alloc|free|getauxval"
    # For reading chip files.
    harmless += r"|vasprintf|access|stat(64)?|realpath|fopen(64)?|fread|ferror|fclose"
    imports = symbols("-u", BUILD / "libsrcdrv.a")
    assert not [name for name in imports if not re.fullmatch(harmless, name)]
    assert not [name for name in imports if re.match("_+(exit|assert|v?f?printf)", name)]
    dynamic = output("readelf", "-d", BUILD / "libsrcdrv.so")
    assert re.findall(r"(?:NEEDED|SONAME).*\[(.*)\]", dynamic) == ["libc.so.6", "libsrcdrv.so.1"]


@pytest.mark.parametrize(
    "compiler", ["cc -std=c99", "cc -std=c99 -static", "c++ -std=c++11 -x c++"]
)
def test_example_builds_from_an_installed_copy(tmp_path, compiler):
    if not shutil.which(compiler.split()[0]):
        pytest.skip(f"there is no {compiler.split()[0]}")
    make = ["make", "-f", "userspace/tools.mk", f"BUILD={tmp_path}", f"PREFIX={tmp_path}"]
    output(*make, tmp_path / "srcdrv.pc", cwd=TOP)
    (tmp_path / "include/srcdrv").mkdir(parents=True)
    shutil.copy(HEADER, tmp_path / "include/srcdrv")
    (tmp_path / "lib").symlink_to(BUILD)
    flags = output("pkg-config", "--cflags", "--libs", tmp_path / "srcdrv.pc").split()
    source = TOP / "userspace/examples/testbench.c"
    strict = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
    output(*compiler.split(), *strict, source, *flags, "-o", tmp_path / "bench")
    lines = output(tmp_path / "bench", env=os.environ | {"LD_LIBRARY_PATH": BUILD}).splitlines()
    assert len(lines) == 4 and lines[0] == "line 0: right; column 0 is at 6.800 V"


def test_version(lib):
    assert lib.srcdrv_version().decode() == (TOP / "VERSION").read_text().strip()


@pytest.mark.parametrize("chip", CHIPS)
def test_stepping_gives_the_commands_reports(lib, new, srcdrv, tmp_path, chip):
    settings = f"chip={chip}\nmode=300x2\nbanks=2\nmirror=yes\ndata-invert=auto\n"
    rng = random.Random(chip)
    pixels = [rng.getrandbits(24) for _ in range(300)]
    line = struct.pack("300I", *pixels)
    (tmp_path / "a").write_bytes(b"P6 300 2 255\n" + b"".join(p.to_bytes(3) for p in pixels) * 2)
    stepped, driven = new(settings), new(settings)
    at_rest = report(lib, driven, "columns")

    clocks = lib.srcdrv_cascade_figure(stepped, LINE_CLOCKS)
    words = ctypes.create_string_buffer(clocks * WORD_BYTES)
    for bank in range(2):
        room = ctypes.c_size_t(clocks)
        assert lib.srcdrv_cascade_map_line(driven, line, 1, 2, bank, words, room) == clocks
        steps = [ctypes.byref(words, i * WORD_BYTES) for i in range(clocks)]
        assert sum(lib.srcdrv_cascade_step(stepped, bank, word) for word in steps) == 1
    assert report(lib, driven, "columns") == at_rest
    assert lib.srcdrv_cascade_drive_line(driven, line, 1, 2) == 0

    wanted = srcdrv("columns", "a", "-c", "-", "--line", 1, "--frame", 2, input=settings)
    assert report(lib, stepped, "columns") == report(lib, driven, "columns") == wanted.stdout
    probe, row = ctypes.create_string_buffer(12), wanted.rows()[5]
    assert lib.srcdrv_cascade_column(driven, 5, probe) == 0
    assert struct.unpack("I3HBx", probe) == (
        row["microvolts"], row["chip"], row["output"], row["code"], row["polarity"] == "+"
    )  # fmt: skip


def test_figures_and_reports(lib, new, srcdrv):
    cascade = new("chip=lh168m")
    figures = [lib.srcdrv_cascade_figure(cascade, figure) for figure in range(-1, 9)]
    assert figures == [-errno.EINVAL, 1024, 768, 3072, 6, 3, 1, 1344, 65000, -errno.EINVAL]
    for name in ["config", "plan", "gamma"]:
        assert report(lib, cascade, name) == srcdrv(name, "--chip", "lh168m").stdout
    text = ctypes.create_string_buffer(b"x" * 9)
    assert lib.srcdrv_cascade_report(cascade, b"config", text, ctypes.c_size_t(7)) > 7
    assert text.raw == b"chip=l\0xx\0"


def test_bad_arguments_are_refused(lib, new):
    cascade, room = new("chip=ks0644"), ctypes.create_string_buffer(8192)
    size = ctypes.c_size_t(671)
    assert lib.srcdrv_cascade_map_line(cascade, room, 0, 0, 0, room, size) == -errno.ENOSPC
    assert {
        lib.srcdrv_cascade_map_line(cascade, room, 768, 0, 0, room, size),
        lib.srcdrv_cascade_map_line(cascade, room, 0, 0, 1, room, size),
        lib.srcdrv_cascade_drive_line(cascade, room, 768, 0),
        lib.srcdrv_cascade_step(cascade, 1, room),
        lib.srcdrv_cascade_column(cascade, 3072, room),
        lib.srcdrv_cascade_report(cascade, b"bogus", room, size),
    } == {-errno.EINVAL}


@pytest.mark.parametrize(
    "settings,number,cause",
    [
        (None, errno.EINVAL, b"chip: not set"),
        (b"chip=ks0644\nvcom", errno.EINVAL, b"line 2: 'vcom' is not key=value"),
        (b"chip=ks0644\navdd=20", errno.ERANGE, b"avdd: 20 V is outside"),
    ],
)
def test_bad_settings_give_errno_and_a_reason(lib, settings, number, cause):
    error = ctypes.create_string_buffer(len(cause) + 1)
    assert not lib.srcdrv_cascade_new(settings, error, ctypes.c_size_t(len(error)))
    assert (ctypes.get_errno(), error.value) == (number, cause)
