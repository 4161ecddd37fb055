# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Curves as people save them give the clean file's result, or a message with the line."""

import re

import pytest
from reference.glass_model import PLAIN, save_curve

ROWS = [(0, 100), (1.5, 90.5), (2.5, 30.5), (4, 0.5)]
# Mid grey puts 2 V across each cell, halfway between two rows.
MID_GREY_PERCENT = "60.5000"


def table(row="{v},{t}", head="", rows=ROWS, end="\n", comma=False):
    lines = [
        row.format(v=v, t=t, i=i, mv=round(v * 1000), fraction=t / 100, nits=t * 3.5)
        for i, (v, t) in enumerate(rows)
    ]
    body = "".join(line + end for line in lines)
    return head + (body.replace(".", ",") if comma else body)


CLEAN = table(head="volts,transmittance\n")
SAME = {
    "clean": CLEAN,
    "no header": table(),
    "byte-order mark": table().encode("utf-8-sig"),
    "utf-16": table("{v}\t{t}", "V\tT\r\n", end="\r\n").encode("utf-16"),
    "utf-16 big-endian": CLEAN.encode("utf-16-be"),
    "crlf": table(end="\r\n"),
    "cr": table(end="\r"),
    "code page": ("Prüfling 3, 25 °C\n" + CLEAN).encode("cp1252"),
    "no last newline": CLEAN.rstrip(),
    "capitals": CLEAN.upper(),
    "spaces around commas": table(" {v} , {t} "),
    "space after commas": table("{v}, {t}"),
    "tabs": table("{v}\t{t}"),
    "tabs and spaces": "0\t100\n1.5 90.5\n2.5 \t30.5\n4\t\t0.5\n",
    "spaces": table("  {v}   {t}", "Applied voltage (V)   Transmittance (%)\n"),
    "semicolons and decimal commas": table("{v};{t}", "U;T\n", comma=True),
    "tabs and decimal commas": table("{v}\t{t}", comma=True),
    "spaces and decimal commas": table("{v} {t}", comma=True),
    "quotes": table('"{v}","{t}"', '"volts","light"\n'),
    "quoted decimal commas": table('"{v}","{t}"', comma=True),
    "units": table("{v}V,{t}%"),
    "spaces before units": table("{v} V {t} %"),
    "millivolts in the cells": table("{mv} mV,{t}"),
    "millivolts in the heading": table("{mv},{t}", "Voltage [mV],T\n"),
    "a row of units": table("{mv},{t}", "Voltage,Luminance\nmV,cd/m²\n"),
    "fraction": table("{v},{fraction}"),
    "luminance": table("{v},{nits}"),
    "exponents": table("{v:e} {t:E}", "# volts light\n"),
    "titles": "sep=,\n2024\n15 inch panel, lot 7\n2024-05-01\nTemperature,25\n\n" + CLEAN,
    "a title in numbers": "2024-05-01,10:30\n25 degrees\n" + CLEAN,
    "footnote": CLEAN + "\nMeasured on axis\n",
    "comments": table("{v},{t} # fine\n# next"),
    "blank rows": table(end="\n\n,,\n"),
    "trailing separators": table("{v};{t};;"),
    "extra columns": table("{v},{t},{i},run {i}"),
    "empty first column": table(",{v},{t}"),
    "row numbers": table("{i},{v},{t}", ",volts,light\n"),
    "row numbers under a hash": table("{i},{v},{t}", "#,volts,light\n"),
    "a column of temperatures": table("25,{v},{t}", "T (C),V,Luminance\n"),
    "light first": table("{t},{v}", "Transmittance,Voltage\n"),
    "a title that names both": table(head="# Transmittance of cell 7, against voltage\n"),
    "such a title over blanks": table("{v} {t} 25", "Transmittance vs voltage\n"),
    "a heading as a MATLAB comment": table("{v} {t} 25", "% V T\n"),
    "colour coordinates": table("{t},0.2,0.4,{v}", "Lv,u',v',Voltage (V)\n"),
    "a row of two units of volts": table("9,{v},{t}", "Supply,Voltage,Luminance\nV,V,cd\n"),
    "spaces before commas": "0 ,100\n1 ,71\n3 ,50\n4 ,0\n",
    "a photodiode": table("{v},{nits}", "Drive (V),Photodiode (mV)\n"),
    "a photodiode's voltage first": table("{t}mV,{v}V", "Photodiode voltage,Cell voltage\n"),
    "a ripple in another column": table("{v},{t},3", "U (V),T (%),Ripple (mVpp)\n"),
    "rms, whatever the title says": table(head="# 9 Vpp at most\nVrms,light\n"),
    "steps and their volts": table("{i},{v},{t}", "Step,Voltage,Luminance\n"),
    "a level in volts": table(head="Level (V),Light\n"),
    "a level with a row of units": table(head="Level,Light\nV,cd\n"),
    "a level with units in the cells": table("{v} V,{t}", "Level,Light\n"),
    "a title that speaks of grey": table(head="# the cell in the grey box\n"),
    "time or transmittance": table("{i},{v},{t}", "t (s),U (V),T (%)\n"),
    "only the light named": table("{t};{v}", "Transmission;Spannung\n"),
    "only the volts named": table("{i},{v},{t}", ",Voltage,Tr\n"),
    "long names, light first": table("{t} {v}", "Relative light  Volts\n"),
    "a photon counter": table(head="Voltage,Counts/s\n"),
    "falling": table(rows=ROWS[::-1]),
    "shuffled": table(rows=[ROWS[i] for i in (2, 0, 3, 1)]),
    "up and down": table(rows=[(0, 100), (1.5, 91.5), (2.5, 30.5), (4, 0.5), (1.5, 89.5)]),
    "both polarities": table(rows=[(-v, t) for v, t in ROWS] + ROWS),
}

REFUSED = {
    "empty": ("", "no line has a voltage and a light"),
    "one column": ("1\n2\n3\n", "no line has a voltage and a light"),
    "one row": ("1,50\n", "needs at least 2"),
    "level": ("1,50\n2,50\n", "50 at every voltage"),
    "binary": (b"0,1\n\x00\x01\x02", "line 2: this is not text"),
    "typing mistake": ("0,100\n1,9O\n2,5\n", "line 2: the light, '9O', is not a number"),
    "mistake in the first row": ("V,T\n0.O,100\n1,90\n2,5\n", "line 2: the voltage, '0.O'"),
    "mistake in the last row": ("0,100\n1,90\n2..5,5\n", "line 3: the voltage, '2..5'"),
    "missing light": ("0;100\n1,5\n2;5\n", "line 2: the light is missing"),
    "missing first light": ("V,T\n0,\n1,90\n2,5\n", "line 2: the light is missing"),
    "missing last voltage": ("0,100\n1,90\n,5\n", "line 3: the voltage is missing"),
    "word for the first voltage": ("V,T\nn/a,100\n1,90\n2,5\n", "line 2: the voltage, 'n/a'"),
    "word for the last voltage": ("0,100\n1,90\nn/a,5\n", "line 3: the voltage, 'n/a'"),
    "spaced thousands": ("0\t1 250\n4\t2\n", "line 1: the light, '1 250', is not"),
    "spaced thousands later": ("0\t2\n4\t1 250\n", "line 2: the count of numbers differs"),
    "infinity": ("0,100\n1,inf\n2,1\n", "line 2: the light, 'inf'"),
    "spreadsheet error": ("0,100\n1,#N/A\n", "line 2: the light, '#N/A'"),
    "spreadsheet error first": ("0,100\n#DIV/0!,9\n2,1\n", "line 2: the voltage, '#DIV/0!'"),
    "overflow": ("0,100\n1,1e999\n", "line 2: the light, '1e999'"),
    "negative light": ("0,100\n1,-3\n", "the light, -3, is further below 0 than a dark offset"),
    "two tables": (CLEAN + CLEAN, "line 6: 'volts,transmittance', within the table"),
    "commas for both": (table(head="V,T\n", comma=True), "line 3: the commas are ambiguous"),
    "thousands": ('0.5,"1,234"\n2.5,10\n', "line 1 has a decimal comma and line 1 a"),
    "unmarked millivolts": (table("{mv},{t}"), "line 2: 1500 V is beyond the limit of 50 V"),
    "swapped units": (table("{t}%,{v}V"), "line 1: '100%' is no voltage"),
    "R's row names": (table('"{i}"\t{v}\t{t}', "volts\tlight\n"), "may be the rows' numbers"),
    "unheaded row numbers": (table("{i} {v} {t}"), "may be the rows' numbers"),
    "a title with commas": ("A, 25 C, 550 nm, run 2\n1,5,90,0\n2,5,30,0\n", "line 2: the commas"),
    "words out of line": (table("{t} {v}", "Relative light Volts\n"), "line 1 leaves the"),
    "on its side": ("0,1,2,3,4,5\n99,90,50,9,2,1\n", "from left to right"),
    "mistake in the last of blanks": ("0 100\n1 90\nA.0 5\n", "line 3: the voltage, 'A.0'"),
    "peak to peak in a title": (table(head="# Drive in Vpp\nV,T\n"), "give --curve-scale vpp or"),
    "grey against volts": (table("{i},{v}", "grey,volts\n"), "--curve-columns"),
    "too many rows": ("1,2\n" * 100_001, "line 100001: the table is beyond the limit of 100000"),
    "too large": ("#" * (5 << 20), "limit of 4 MiB"),
}


@pytest.fixture
def read(srcdrv, tmp_path):
    def run(content, *args, status=0):
        (tmp_path / "c.csv").write_bytes(content if type(content) is bytes else content.encode())
        options = ["--mode", "2x2", "--curve", "c.csv", *args]
        return srcdrv("flicker", "pattern:grey", *PLAIN, *options, status=status)

    return run


@pytest.mark.parametrize("name", SAME)
def test_same_result(read, name):
    result = read(SAME[name])
    assert result.keys()["mean-light-percent"] == MID_GREY_PERCENT
    assert re.fullmatch(r"srcdrv: c.csv: the voltage is .*, and the light is .*\n", result.stderr)


@pytest.mark.parametrize("name", REFUSED)
def test_refusal_names_the_cause(read, name):
    content, words = REFUSED[name]
    result = read(content, status=2)
    assert "c.csv: " in result.stderr and words in result.stderr
    assert result.stdout == ""


DOUBLED = [(2 * v, t) for v, t in ROWS]
EXPLAINED = {
    "Vpp": (table(head="Voltage (Vpp),Luminance\n", rows=DOUBLED), "halved"),
    "Vpp alone": (table(head="Vpp,Transmission\n", rows=DOUBLED), "halved"),
    "Vpp, the light unnamed": (table(head="Vpp,reading\n", rows=DOUBLED), "halved"),
    "Vp-p": (table("{v} {t}", "Drive voltage (Vp-p)  Light\n", DOUBLED), "halved"),
    "in words": (table(head="Peak-to-peak volts,Light\n", rows=DOUBLED), "halved"),
    "mVpp as a unit": (table("{mv},{t}", "U,Light\nmVpp,cd\n", DOUBLED), "halved"),
    "Vpp in the cells": (table("{v} Vpp,{t}", rows=DOUBLED), "halved"),
    "colours": (table("{i}0,{v},1,{t},2", "No,volts,R,G,B\n"), "the green one"),
    "lights of colours": (table("{v},1,{t},2", "V,Lum red,Lum green,Lum blue\n"), "the green one"),
    "no reading": (table(rows=ROWS) + "2.2,NaN\n", "such as line 5, are left out"),
    "a dark offset": (table(rows=[*ROWS, (5, -0.02)]), "down to -0.02, is taken as 0"),
}


@pytest.mark.parametrize("name", EXPLAINED)
def test_same_result_with_a_word_of_explanation(read, name):
    content, words = EXPLAINED[name]
    result = read(content)
    assert result.keys()["mean-light-percent"] == MID_GREY_PERCENT and words in result.stderr


def test_the_user_settles_peak_to_peak(read):
    for rows, scale in (DOUBLED, "vpp"), (ROWS, "volts"):
        result = read(table(head="# Drive in Vpp\n", rows=rows), "--curve-scale", scale)
        assert result.keys()["mean-light-percent"] == MID_GREY_PERCENT


def test_the_most_rows(read):
    rows = "".join(f"{i / 25_000},{100_000 - i}\n" for i in range(100_000))
    assert read(rows).keys()["mean-light-percent"] == "50.0000"


def test_light_is_level_beyond_the_table(read):
    assert read("0,100\n1,40\n").keys()["mean-light-percent"] == "40.0000"
    assert read("3,100\n4,40\n").keys()["mean-light-percent"] == "100.0000"


def test_a_curve_of_the_other_kind_gets_a_warning(read):
    assert "curve is normally-black" in read("0,1\n4,100\n").stderr


@pytest.mark.parametrize("content", [table("{fraction};{v}"), "mV\tT\n500\t99\n2,500\t30\n"])
def test_a_curve_that_ends_too_soon_gets_a_warning(read, content):
    assert "where glass has hardly begun to switch" in read(content).stderr


def test_a_name_stays_text(srcdrv, tmp_path):
    name = "a\nchip=<script>&\udcffü.csv"
    save_curve(tmp_path / name)
    args = ["fit", "--chip", "lh168m", "--curve", name, "--plot", "p.svg"]
    text = srcdrv(*args, errors="surrogateescape").stdout
    assert "# curve: a?chip=<script>&?ü.csv\n" in text
    assert srcdrv("config", "--config", "-", input=text).keys()["chip"] == "lh168m"
    assert "script" not in (tmp_path / "p.svg").read_text()
