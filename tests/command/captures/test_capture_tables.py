# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""CSV captures of less usual shapes. Each must give the report of the same bus as VCD."""

import gzip
import random
import zipfile
from datetime import datetime, timedelta

import pytest
from reference.instruments import in_radix, table
from test_capture_csv import RATE, judge, measured, signals, vectors, wires  # noqa: F401

# pytest hands the imported fixtures to arguments of the same names.
# ruff: noqa: F811


def with_time(recording, place, name, text, changes=True, below=()):
    """`text` turns nanoseconds into a cell, and `below` has the cells under the time's name."""
    rows = [(name, recording.names), *below]
    for n, row in enumerate(recording.rows):
        if not changes or not n or row != recording.rows[n - 1]:
            rows.append((text(25 * n), row))
    return table((*row[:place], time, *row[place:]) for time, row in rows)


def date(ns):
    """Midnight passes after a microsecond, and the zone changes after two."""
    second, fraction = divmod(999_999_000 + ns, 10**9)
    moment = datetime(2025, 12, 31, 23, 59, 59) + timedelta(seconds=second, hours=ns >= 2000)
    zone = ("+01:00", "+0100", "+01")[ns % 3] if ns >= 2000 else "Z"
    return f"{moment.isoformat()}.{fraction:09}{zone}"


TIMES = {
    "seconds": ("Time [s]", lambda ns: f"{ns / 1e9:.9f}", []),
    "another language": ("Zeit (us)", lambda ns: ns / 1000, []),
    "dates": ("Time [s]", date, []),
    "dates under any name": ("when", date, []),
    "units in the cells": ("Time", lambda ns: f"{ns} ns" if ns < 1000 else f"{ns / 1000}us", []),
    "fractions of a second": ("Time", lambda ns: f"{ns / 1e9:.9f}", ["--timescale", "1s"]),
    "fractions of a microsecond": ("t", lambda ns: ns / 1000, ["--timescale", "1us"]),
    "an unknown name": ("Dauer", lambda ns: ns, ["--timescale", "1ns"]),
    "samples": ("Sample", lambda ns: ns // 25, []),
}


@pytest.mark.parametrize("form", TIMES)
def test_time_in_any_column(judge, wires, form):
    name, text, options = TIMES[form]
    expected = measured(judge(wires.bench.text(), *RATE))
    for place in 0, 3, len(wires.names):
        assert measured(judge(with_time(wires, place, name, text), *RATE, *options)) == expected


def test_no_time(judge, wires):
    expected = measured(judge(wires.bench.text(), *RATE))
    text = table([wires.names, *wires.rows])
    assert measured(judge(text, *RATE)) == expected
    assert (
        measured(judge(table([wires.names, "-" * len(wires.names), *wires.rows]), *RATE))
        == expected
    )
    assert measured(judge("# Sample rate: 40 MHz\nBench 2\n" + text)) == expected
    assert measured(judge(with_time(wires, 0, "", lambda ns: ns // 25, False), *RATE)) == expected
    assert measured(judge(with_time(wires, 0, "timer_on", lambda ns: 0, False), *RATE)) == expected


def test_a_time_is_preferred_to_a_count_of_rows(judge, wires):
    lines = with_time(wires, 2, "Time [ns]", str).splitlines()
    for name in "Sample", "No":
        text = "".join(f"{n or name},{line}\n" for n, line in enumerate(lines))
        assert measured(judge(text, *RATE)) == measured(judge(wires.bench.text(), *RATE))


@pytest.mark.parametrize(
    "name,changes,words",
    [("Dauer", True, "--timescale 1ns"), ("Time", True, "--timescale 1ns"), ("", False, "rate")],
)
def test_a_time_without_a_unit_is_asked_for(srcdrv, wires, name, changes, words):
    """A sample rate does not say what such times count."""
    text = with_time(wires, 1, name, lambda ns: ns if changes else ns // 25, changes)
    options = [*wires.bench.settings(), *(RATE if changes else [])]
    assert words in srcdrv("check", "-", *options, input=text, status=2).stderr


@pytest.mark.parametrize("radix", ["HEX", "BINARY", "OCTAL", "UNSIGNED"])
def test_rows_of_units_widths_and_radixes(judge, vectors, radix):
    count = len(vectors.names)
    rows = [("Time", *vectors.names), ("ns", *[""] * count), ("Width", *vectors.widths)]
    rows.append(("Radix", *[radix.lower()] * count))
    for n, row in enumerate(vectors.rows):
        rows.append((25 * n, *map(in_radix, row, vectors.widths, [radix] * count)))
    assert measured(judge(table(rows), *RATE)) == measured(judge(vectors.bench.text(), *RATE))


@pytest.mark.parametrize("radix", ["HEX", "BINARY"])
def test_digits_that_cannot_be_decimal(judge, vectors, radix):
    pins = zip(vectors.names, vectors.widths, strict=True)
    rows = [[name + f"[{width - 1}:0]" * (width > 1) for name, width in pins]]
    rows += [map(in_radix, row, vectors.widths, [radix] * len(row)) for row in vectors.rows]
    judge(table(rows), *RATE)


@pytest.mark.parametrize("with_wires", [True, False])
@pytest.mark.parametrize(
    "dots,word,radix",
    [
        ("..", "hex", "HEX"),
        ("..", "unsigned dec", "UNSIGNED"),
        ("..", "signed dec", "SIGNED"),
        ("..", "bin", "BINARY"),
        (":", "", "HEX"),
    ],
)
def test_groups_of_quartus_and_gowin(judge, vectors, with_wires, dots, word, radix):
    groups, columns = "", []
    for n, (name, width) in enumerate(zip(vectors.names, vectors.widths, strict=True)):
        values = [row[n] for row in vectors.rows]
        if width == 1:
            columns.append([f"top|{name}", "X", *values])
            continue
        bus, bits = f"top|{name}[{width - 1}{dots}0]", range(width - 1, -1, -1)
        groups += f"{bus} =, " + "".join(f"top|{name}[{bit}], " for bit in bits) + f" {word}\n"
        columns.append([bus, "XX", *(in_radix(value, width, radix) for value in values)])
        for bit in bits if with_wires else []:
            columns.append([f"top|{name}[{bit}]", "X", *(value >> bit & 1 for value in values)])
    rows = zip(["time unit: ns", *range(len(vectors.rows) + 1)], *columns, strict=True)
    text = f"Groups:\ntimer[1..0] =, a, b, hex\n{groups}\nData:\n" + table(rows, ", ", ", \r\n")
    judge(text, "--timescale", "25ns")


def volts(recording, high=3.3):
    rng = random.Random(3)
    return [[high * level + rng.uniform(-0.3, 0.3) for level in row] for row in recording.rows]


def scope(name, recording):
    names, count, rows = recording.names, len(recording.names), list(enumerate(volts(recording)))
    seconds = [(f"{n * 25e-9 - 2e-6:+.6E}", *(f"{v:+.3E}" for v in row)) for n, row in rows]
    if name == "Keysight":
        return table([("x-axis", *names), ("second", *["Volt"] * count), *seconds])
    if name == "Siglent":
        notes = [("Record Length", f"Analog:{len(rows)}"), ("Sample Interval", "2.5E-08")]
        return table([*notes, ("Source", *names), ("Second", *["Volt"] * count), *seconds])
    if name == "Siglent, with Value for the unit":
        notes = [("Horizontal Units", "us"), ("Source", *names)]
        return table([*notes, ("Second", *["Value"] * count), *seconds])
    if name == "Tektronix, with the unit in a note":
        notes = [("Model", "A"), ("Horizontal Units", "S", ""), ("Label", *[""] * count)]
        return table([*notes, ("TIME", *names), *seconds])
    if name == "Rigol, with the period after the names":
        levels = [(*row[1:], "") for row in seconds]
        return table([(*names, "t0 =-2.000000e-06", " tInc = 2.500000e-08"), *levels], end=",\n")
    if name == "Rigol, with times as well":
        head = ("Time(s)", *(f"{name}(V)" for name in names), "t0 = -2e-06s", " tInc = 2.5e-08s")
        return table([head, *((*row, "") for row in seconds)], end=",\n")
    if name == "Tektronix":
        notes = [("Model", "A"), ("Sample Interval", "2.5e-08"), ("Vertical Units", *"V" * count)]
        return table([*notes, ("Vertical Offset", *"0" * count), ("TIME (s)", *names), *seconds])
    if name == "Rigol":
        head = [("X", *names, "Start", "Increment"), ("Sequence", *["Volt"] * count, -2e-6, 2.5e-8)]
        return table(head + [(n, *(f"{v:.2e}" for v in row)) for n, row in rows], end=",\n")
    millivolts = [(f"{n * 0.025:.3f}", *(round(1000 * v) for v in row)) for n, row in rows]
    if name == "units in the names":
        return table([("t (us)", *(f"{name} (mV)" for name in names)), *millivolts])
    head = [("Time", *names), ("(us)", *["(mV)"] * count), ()]
    return table(head + millivolts, ";").replace(".", ",")


@pytest.mark.parametrize(
    "name",
    [
        "Keysight",
        "Siglent",
        "Siglent, with Value for the unit",
        "Tektronix",
        "Tektronix, with the unit in a note",
        "Rigol",
        "Rigol, with the period after the names",
        "Rigol, with times as well",
        "Pico",
        "units in the names",
    ],
)
def test_oscilloscopes(judge, wires, name):
    """The spacing of the rows gives the sample rate."""
    assert measured(judge(scope(name, wires))) == measured(judge(wires.bench.text(), *RATE))


def test_thresholds_follow_vcc(srcdrv):
    samples = [1.2, 0.1, 1.3, 1.9, 1.7, 2.2, 0.8, 0.2, 2.4, 1.1, 2.5, 0.9, 0.1]
    text = table([("Time [ns]", "a"), *enumerate(samples)])
    # At 3.3 V: unknown, low, high at 2.4, low at 0.9. At 2.7 V the first pulse counts too.
    done = srcdrv("signals", "-", input=text)
    assert done.stdout.endswith("a,1,4\n")
    assert "line 8: 'a' has turned back before reaching 2.31 V" in done.stderr
    assert srcdrv("signals", "-", "--vcc", 2.7, input=text).stdout.endswith("a,1,6\n")


def test_check_takes_the_chips_vcc(srcdrv, wires):
    rows = [(25 * n, *(f"{2.2 * v:.1f}" for v in row)) for n, row in enumerate(wires.rows)]
    text = table([("Time [ns]", *wires.names), *rows])
    args = ["check", "-", *wires.bench.settings(), "--vcc"]
    assert "3 complete lines" in srcdrv(*args, 2.7, input=text).stdout
    assert "turned back before reaching" in srcdrv(*args, 3.6, input=text, status=None).stderr


@pytest.mark.parametrize(
    "name,content,words",
    [
        ("a.logicdata", b"\x00\x01Time", "in Logic 1, export"),
        ("renamed", b"\x7f\x01\x0aData save2\x00\nTime", "in Logic 1, export"),
        ("a.logicdata.gz", gzip.compress(b"\x7f\x01\x0aData save2"), "in Logic 1, export"),
        ("a.stp", b"<session>\n", "in Quartus, export"),
        ("a.WDB", b"\x01\x02", "write VCD"),
        ("a.wfm", b"\x0f\x0f", "save the waveforms as CSV"),
        ("a.xlsx", None, "a spreadsheet; save it as CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_programs_own_file_gets_the_way_to_export_it(srcdrv, tmp_path, name, content, words):
    with zipfile.ZipFile(tmp_path / name, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    if content:
        (tmp_path / name).write_bytes(content)
    for command in "check", "columns":
        assert words in srcdrv(command, name, "--chip", "s6c0668", status=2).stderr
