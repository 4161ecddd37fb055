# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Random chip files against a bus that is written out independently."""

import ctypes
import json
import random
import struct

import pytest
from conftest import TOP
from reference.chip_file import BUSES, random_panel, sampled_edges


@pytest.fixture(params=range(3 * len(BUSES)))
def case(request, tmp_path):
    """A panel and a picture, saved as panel.conf, random.chip and picture.ppm."""
    rng = random.Random(request.param)
    panel = random_panel(rng, BUSES[request.param % len(BUSES)])
    picture = [rng.randbytes(3 * panel.width) for _ in range(panel.height)]
    settings = {"chip": "random.chip"} | panel.settings()
    (tmp_path / "random.chip").write_text(panel.chip.text())
    (tmp_path / "panel.conf").write_text("".join(f"{k}={v}\n" for k, v in settings.items()))
    header = f"P6 {panel.width} {panel.height} 255\n".encode()
    (tmp_path / "picture.ppm").write_bytes(header + b"".join(picture))
    return panel, picture


@pytest.fixture
def run(srcdrv):
    return lambda *args, **options: srcdrv(*args, "-c", "panel.conf", **options)


def columns_in(rows):
    return [(row["chip"], row["output"], row["code"], row["polarity"] == "+") for row in rows]


def test_bus(run, case):
    panel, picture = case
    chip = panel.chip
    rows = run("bus", "picture.ppm", "--line", 1, "--frame", 2).rows()
    edges = ["_rise", "_fall"] if chip.falling else ["_fall", "_rise"]
    lanes = [f"lane{i}{edge}" for edge in (edges if chip.rsds else [""]) for i in range(chip.lanes)]
    inverts = [f"invert{port}" for port in range(chip.ports)]
    assert len(rows[0]) == 1 + panel.banks * (3 + len(inverts) + len(lanes))
    for bank, end in enumerate(["", "_b"][: panel.banks]):
        got = [
            (row["start" + end], row["latch" + end], row["polarity" + end])
            + ([row[lane + end] for lane in lanes],)
            for row in rows
        ]
        assert got == panel.bus(picture[1], 1, bank, 2)
        assert {row[pin + end] for row in rows for pin in inverts} == {panel.inverted}


@pytest.mark.parametrize("data_invert", ["off", "auto"])
def test_columns_and_their_voltages(run, case, data_invert):
    panel, picture = case
    references = [round(float(v) * 1e6) for v in run("config").keys()["gamma"].split(",")]
    rows = run("columns", "picture.ppm", "--line", 3, "--data-invert", data_invert).rows()
    assert columns_in(rows) == panel.columns(picture[3], 3)
    for positive, code, microvolts in {(r["polarity"], r["code"], r["microvolts"]) for r in rows}:
        assert microvolts == panel.chip.microvolts(references, positive == "+", code)


def test_wave(run, case, tmp_path):
    panel, picture = case
    run("wave", "picture.ppm", "-o", "out.vcd", "--vectors", "out.hex")
    taking = {0, 1} if panel.chip.rsds else {int(not panel.chip.falling)}
    got = list(sampled_edges((tmp_path / "out.vcd").read_text(), taking))
    first = next(i for i, levels in enumerate(got) if levels["FRAME"])
    wanted = list(panel.samples(picture))
    assert [{pin: edge[pin] for pin in wanted[0]} for edge in got[first:]][: len(wanted)] == wanted

    words = [int(w, 16) for w in (tmp_path / "out.hex").read_text().split("\n") if w[:1].isalnum()]
    first = next(i for i, word in enumerate(words) if word >> 56 & 1)
    for word, (start, latch, polarity, entries) in zip(
        words[first:], panel.bus(picture[0], 0, 0), strict=False
    ):
        assert word >> 52 & 7 == start + 2 * latch + 4 * polarity
        assert word % 2**48 == int.from_bytes(bytes(entries), "little")


def test_a_capture_is_decoded_and_checked(run, case, tmp_path):
    panel, picture = case
    (tmp_path / "in.vcd").write_text(panel.vcd(picture))
    assert columns_in(run("columns", "in.vcd", "--line", 2).rows()) == panel.columns(picture[2], 2)
    report = json.loads(run("check", "in.vcd", "--expect", "picture.ppm", "--json").stdout)
    assert report["like"] == "s6c0668"

    wrong = bytes([picture[2][0] ^ 0x80]) + picture[2][1:]
    (tmp_path / "in.vcd").write_text(panel.vcd([*picture[:2], wrong, picture[3]]))
    run("check", "in.vcd", "--expect", "picture.ppm", status=1)


def test_the_library_gives_and_takes_levels(case):
    panel, picture = case
    lib = ctypes.CDLL(TOP / "build/libsrcdrv.so")
    lib.srcdrv_cascade_new_with_chip.restype = ctypes.POINTER(ctypes.c_char)
    settings = "".join(f"{key}={value}\n" for key, value in panel.settings().items())
    cascade = lib.srcdrv_cascade_new_with_chip(
        settings.encode(), panel.chip.text().encode(), None, ctypes.c_size_t(0)
    )
    assert cascade
    pixels = b"".join(picture[1][at : at + 3][::-1] + b"\0" for at in range(0, 3 * panel.width, 3))
    invert = (2**panel.chip.ports - 1) * panel.inverted
    for bank in range(panel.banks):
        words = [
            bytes([*entries, 0, 0, 0][:6] + [invert, start, latch, polarity])
            for start, latch, polarity, entries in panel.bus(picture[1], 1, bank)
        ]
        got = ctypes.create_string_buffer(10 * len(words))
        lib.srcdrv_cascade_map_line(cascade, pixels, 1, 0, bank, got, ctypes.c_size_t(len(words)))
        assert got.raw == b"".join(words)
        assert sum(lib.srcdrv_cascade_step(cascade, bank, word) for word in words) == 1
    output = ctypes.create_string_buffer(12)
    for column, wanted in enumerate(panel.columns(picture[1], 1)):
        assert lib.srcdrv_cascade_column(cascade, column, output) == 0
        assert struct.unpack("=4xHHHBx", output.raw) == wanted
    lib.srcdrv_cascade_free(cascade)
