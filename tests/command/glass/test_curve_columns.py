# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A table of many columns gives the result of its two right ones, or a question."""

import random

import pytest
from reference.glass_model import PLAIN, lightness

LEVELS = range(0, 256, 15)


def light(level):
    return round(0.3 + 250 * (level / 255) ** 1.8, 3)


# What a column may hold, for each level.
CELLS = {
    "level": lambda level: level,
    "share": lambda level: f"{level / 255:.6f}",
    "corrected": lambda level: f"{(level / 255) ** 0.6:.6f}",
    "light": light,
    "again": lambda level: round(light(level) * (1.004 if level % 2 else 0.997), 3),
    "with gaps": lambda level: "nan" if level == 120 else light(level),
    "thousands": lambda level: f'"{light(level) * 10:,.2f}"',
    "target": lambda level: round(0.3 + 250 * (level / 255) ** 2.4, 3),
    "lightness": lambda level: f"{lightness(light(level) / light(255)):.5f}",
    "colour": lambda level: f"{0.3 + level / 9000:.4f}",
    "count": lambda level: level // 15 + 1,
    "seconds": lambda level: f"{level**1.1 / 7:.2f}",
    "error": lambda level: f"{light(level) ** 0.5 / 50:.4f}",
    "noise": lambda level: level * 7919 % 101 + 0.5,
    "sensor": lambda level: light(level) / 100,
    "volts": lambda level: f"{3.3 - level / 90:.3f}",
    "constant": lambda level: 5,
    "date": lambda level: f"2026-01-02T10:{level // 15:02}:00",
    "label": lambda level: f"patch{level}",
}


def table(*columns, separator=","):
    """Each column is "heading=kind"; without any heading the table has none."""
    names, kinds = zip(*(column.rsplit("=", 1) for column in columns), strict=True)
    rows = [names] * any(names) + [[CELLS[kind](level) for kind in kinds] for level in LEVELS]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def read(srcdrv):
    def run(text, *options, status=0):
        args = ["flicker", "pattern:grey:100", *PLAIN, "--mode", "2x2", "--curve", "-", *options]
        done = srcdrv(*args, input=text, status=status)
        return done.stderr if status else (float(done.keys()["mean-light-percent"]), done.stderr)

    return run


@pytest.fixture
def right(read):
    return pytest.approx(read(table("grey=level", "light=light"))[0], abs=0.002)


# The drive and the light come first here; the test shuffles the columns.
READ = [
    ["intensity_in=share", "luminance=light", "intensity_out=share"],
    ["IntensityIn=share", "Luminance=light", "IntensityOut=share"],
    ["Intensity=share", "Brightness=light"],
    ["GRAY=level", "LV=light", "X=colour", "Y=colour"],
    ["Gray=level", "L=light", "X=colour", "Y=colour"],
    ["Gray=level", "Y=light", "x=colour", "y=colour", "X=target", "Z=target"],
    ["Gray=level", "Y=light", "u=colour", "v=colour", "L*=lightness"],
    ["Gray=level", "L*=lightness", "a*=noise", "b*=noise"],
    ["Gray=level", "L=lightness", "a=noise", "b=colour"],
    ["Gray=level", "Lightness=lightness"],
    ["Level=level", "Lux=light", "Step=count", "t(s)=seconds"],
    ["GrayLevel=level", "MeanLuminance=light", "LuminanceError=error", "StdLum=error"],
    ["Gray=level", "Luminance1=light", "Luminance0=with gaps"],
    ["Gray=level", "Lv=thousands"],
    ["Gray=level", "Lux=light", "Voltage=sensor"],
    ["Gray=level", "Lux=light", "Supply_voltage=colour"],
    ["Gray=level", "Lv=light", "Voltage=constant", "Temperature=colour"],
    ["Gray=level", "Foo=light", "Bar=noise", "No=count", "Baz=colour"],
    ["Gray=level", "Luminance=light", "Light_source=label", "Date=date"],
    ["Gray=level", "Luminance=light", "log_luminance=lightness", "Target=target"],
]


@pytest.mark.parametrize("columns", READ, ids=",".join)
def test_any_order_of_columns(read, right, columns):
    rng = random.Random(len(columns))
    for separator in ",", ";", "\t", "  ":
        shuffled = rng.sample(columns, len(columns))
        found, said = read(table(*shuffled, separator=separator))
        assert found == right, shuffled
        assert f"the light is column {shuffled.index(columns[1]) + 1} (" in said
        assert "warning" not in said


@pytest.mark.parametrize(
    "columns",
    [
        ["Gray=level", "Luminance 1=light", "Luminance 2=again"],
        ["Gray=level", "Luminance=light", "Target luminance=target"],
        ["When=date", "Gray=level", "Foo=light"],
        ["=level", "=share", "=light"],
        ["=level", "=colour", "=colour", "=light"],
    ],
    ids=",".join,
)
def test_no_question_is_needed(read, right, columns):
    options = [] if columns[0][0] != "=" else ["--curve-scale", 255]
    found, said = read(table(*columns), *options)
    assert found == right and "warning" not in said


def test_words_between_blanks(read, right):
    rows = table("=level", "=colour", "=colour", "=light", separator=" ")
    for heading in "Gray level x y Mean luminance\n", "Gray level  x  y  Mean luminance\n":
        assert read(heading + rows)[0] == right


ASKED = [
    (["Gray=level", "Ambient light=colour", "Foo=light"], "1,3"),
    (["Gray=level", "Gamma 2.4 luminance=target", "Y=light"], "1,3"),
    (["Gray=level", "Target luminance=target", "Measured luminance=light"], "1,3"),
    (["Gray=level", "Target=target", "Measured=light"], "1,3"),
    (["Gray=level", "Foo=light", "Ideal Lv=target"], "1,2"),
    (["Gray=level", "Lv before=light", "Lv after=target"], "1,2"),
    (["Gray=level", "A=light", "B=target"], "1,2"),
    (["Gray=level", "Luminance=noise", "Y=light"], "1,3"),
    (["intensity_in=share", "intensity_out=corrected", "luminance=light"], "1,3"),
]


@pytest.mark.parametrize("columns,answer", ASKED, ids=[",".join(c) for c, _ in ASKED])
def test_two_plausible_columns_are_asked_about(read, right, columns, answer):
    said = read(table(*columns), status=2)
    assert "may be column" in said and said.endswith(f"--curve-columns {answer}\n")
    names = ",".join(columns[int(n) - 1].split("=")[0] for n in answer.split(","))
    for given in answer, names, names.upper():
        assert read(table(*columns), "--curve-columns", given)[0] == right


@pytest.mark.parametrize(
    "columns",
    [
        ["GRAY=level", "X=colour", "Y=colour"],
        ["Gray=level", "Luminance (dB)=lightness"],
        ["intensity_in=share", "intensity_out=share"],
    ],
)
def test_a_table_without_light(read, columns):
    assert "neither the headings nor the values" in read(table(*columns), status=2)


def test_the_user_names_columns_that_nothing_else_would(read, right):
    text = "Bench 3, run 2\n" + table("Wann=date", "Y=light", "y=colour", "Stufe=level")
    for given in "Stufe,Y", "4,2", "stufe,2":
        assert read(text, "--curve-columns", given, "--curve-scale", 255)[0] == right
    for given, words in {
        "Stufe,Lv": "no single column is headed 'Lv'",
        "4,4": "one column twice",
        "4,9": "line 3: the light is missing",
        "4": "is not two headings or numbers",
    }.items():
        assert words in read(text, "--curve-columns", given, "--curve-scale", 255, status=2)


@pytest.mark.parametrize(
    "text,words",
    [
        (table("=level", "=light", "=target"), "column 3 could be the light too"),
        (table("Gray=level", "Luminance=share"), "copies the other column"),
        (table("Gray=level", "Lv=light") + "200,0\n", "turns back by 83 L* between 195 and 200"),
        (table("Gray=level", "Lv=light") + "255,0\n", "at 255 run from 0 to 250.3; they are"),
    ],
    ids=["rival", "copy", "turn", "repeat"],
)
def test_doubt_gets_a_warning(read, text, words):
    assert words in read(text, "--curve-scale", 255)[1]


def test_an_outvoted_reading_is_left_out(read, right):
    found, said = read(table("Gray=level", "Lv=light") + "255,0\n255,250.3\n")
    assert found == right and "left out" in said


@pytest.mark.parametrize("white", ["1,250.5", "1.250,5", "1'250.5"])
def test_thousands(read, white):
    plain = read("grey;light\n0;1\n128;300\n255;1250.5\n")
    assert read(f"grey;light\n0;1\n128;300\n255;{white}\n") == plain


def test_thousands_without_decimals_are_not_guessed(read):
    text = 'grey,light\n0,6\n64,420\n96,870\n128,"1,450"\n255,"5,000"\n'
    assert "line 5: the light's mark may part thousands" in read(text, status=2)


def test_volts_beside_grey_levels(read, right):
    text = table("Gray=level", "Voltage=volts", "Lv=light")
    assert "--curve-columns 1,3 takes the grey levels" in read(text)[1]
    assert read(text, "--curve-columns", "1,3")[0] == right


def test_three_colours_in_turn_are_all_averaged(read, right):
    rows = [f"{level},{light(level) * share}\n" for share in (0.2, 0.7, 0.19) for level in LEVELS]
    found, said = read("level,light\n" + "".join(rows))
    assert found == right and "they are averaged" in said
