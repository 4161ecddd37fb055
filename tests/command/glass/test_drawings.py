# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What the pictures of plan and render show, read by their own axes and scales."""

import re

import numpy as np
import pytest
from conftest import CHIPS
from reference.drawing import BAD, GOOD, GREY, Diagram, Drawing, Map
from reference.glass_model import PLAIN, STRAIGHT, save_curve, save_picture, save_voltages

WIRED = ["--chip", "s6c0668", "--mode", "4 128 140 150 200 6 7 8 12"]


@pytest.fixture
def draw(srcdrv, tmp_path):
    return lambda *args, **options: Drawing(srcdrv, tmp_path, *args, **options)


def test_a_line_of_xga_by_hand(draw):
    line = Diagram(draw("plan", "--chip", "s6c0668", "--mode", "1024x768", "--plot"))
    # 65 MHz, two pixels to a clock and 1344 in a line. The latch pulse needs 200 ns.
    clock = 2e3 / 65
    assert line.edges("start (DIO1)") == line.near([0, 672 * clock])
    assert line.edges("data") == line.near(np.array([1, 513, 673, 1185]) * clock)
    assert line.edges("latch (CLK1)") == line.near(np.array([514, 521, 1186, 1193]) * clock)
    assert line.is_high("latch (CLK1)", 517.5 * clock) and not line.is_high("latch (CLK1)", 9000)
    settled = 521 * clock + 10000
    assert line.span("settling 10000 ns") == (GREY, line.near([521 * clock, settled]))
    assert line.span("settling margin 10460 ns") == (GOOD, line.near([settled, 1186 * clock]))
    assert line.span("line margin 149 clocks") == (GOOD, line.near([523 * clock, 672 * clock]))


@pytest.mark.parametrize("chip", CHIPS)
def test_the_gate_pins_are_drawn_as_the_bus_has_them(srcdrv, draw, chip):
    settings = ["--chip", chip, "--mode", "1024x768", "--gate", "nv1047"]
    drawing = draw("plan", *settings, "--plot")
    plan, line = drawing.result.keys(), Diagram(drawing)
    clock = 1e6 / int(plan["bus-clock-khz"])
    words = srcdrv("bus", "pattern:bars", *settings).rows()
    for name in "gate-start (SD1)", "gate-clock (CLK)", "gate-off (OE)":
        levels = [word[name.split()[0].replace("-", "_")] for word in words]
        changes = (np.flatnonzero(np.diff(levels)) + 1) * clock
        drawn = [ns for ns in line.edges(name) if 0 < ns < len(words) * clock]
        assert len(changes) and drawn == line.near(changes)
        assert line.is_high(name, changes[0] + 300) != levels[0]
    margins = [value for key, value in plan.items() if re.search("-margin-(ns|clocks)$", key)]
    assert len(margins) >= 9
    assert all(re.search(rf" {value} (ns|clocks)", drawing.words) for value in margins)


@pytest.mark.parametrize(
    "settings,margin",
    [
        (["--mode", "65 1024 1025 1026 1028 768 769 770 771"], "line margin -9 clocks"),
        (["--mode", "40 128 140 150 300 6 7 8 12"], "settling margin -2700 ns"),
        (["--mode", "1024x768", "--gate", "nv1047", "--row-delay", "12us"], "row charge margin -"),
    ],
)
def test_a_plan_that_does_not_fit_is_drawn_with_its_reason(draw, settings, margin):
    drawing = draw("plan", "--chip", "s6c0668", *settings, "--plot", status=1)
    assert Diagram(drawing).span(margin)[0] == BAD and "does not fit" in drawing.words
    reason, _ = drawing.result.stderr.removeprefix("srcdrv: ").split("; the nearest that fits")
    assert reason in drawing.words


def test_pins_that_are_active_low_are_drawn_so(draw, tmp_path):
    (tmp_path / "low.chip").write_text("name=low\nlike=hd66350t\nlatch-active=low\n")
    line = Diagram(draw("plan", "--chip", "low.chip", "--mode", "1280x1024", "--plot"))
    assert line.is_high("latch (CL1)", 5000) and not line.is_high("latch (CL1)", 13000)


def test_polarity_has_a_sign_for_each_cell(draw):
    options = ["--view", "polarity", "--inversion", "1+2line", "--region", "125,1,4x5"]
    drawing = draw("render", "pattern:ramp", "--chip", "ks0644", *options, "--frame", 1, "-o")
    keys = [drawing.find(word) for word in ("positive: ", "negative: ")]
    colours = [drawing.at(key.left - 26, key.y) for key in keys]
    cells = Map(drawing, "column")
    for line in range(1, 6):
        for column in range(375, 387):
            negative = (1 + (line + 1) // 2 + column) % 2
            x, y = cells.place(column, line)
            assert drawing.at(x - 7, y - 7) == colours[negative]
            # A plus has a stroke above its middle.
            above = [drawing.at(x + dx, y - 3) for dx in (-1, 0, 1)]
            assert (above == 3 * [colours[negative]]) == negative
    assert "chip 1, output 394 to chip 2, output 3" in drawing.words
    assert "50.0 % are positive" in drawing.words


def percent_of(drawing, colour):
    """Looks a colour up on the scale."""
    one, ten = drawing.find("1 %"), drawing.find("10 %")
    bar = drawing.pixels[int(one.top) - 16].astype(int)
    return 10 ** ((np.abs(bar - colour).sum(axis=1).argmin() - one.x) / (ten.x - one.x))


@pytest.mark.parametrize("vcom,percent", [(3.5025, 1), (3.525, 10), (3.625, 50)])
def test_flicker_can_be_read_from_the_scale(draw, tmp_path, vcom, percent):
    curve = save_curve(tmp_path / "bent.csv", [1.5, 2.5], [1, 0])
    options = [*PLAIN, "--mode", "8x4", "--curve", curve, "--view", "flicker", "--vcom", vcom, "-o"]
    # At 3.525 V the lit cells have 1.975 V, then 2.025 V: (0.525 - 0.475) / 0.5 is 10 %.
    drawing = draw("render", "pattern:flicker", *options)
    assert percent_of(drawing, Map(drawing).at(3, 2)) == pytest.approx(percent, rel=0.05)
    assert f"as the eye sees them: {percent}.00 % everywhere" in drawing.words
    drawing = draw("render", "pattern:grey", *options)
    assert percent_of(drawing, Map(drawing).at(3, 2)) < 0.11 and "hide each" in drawing.words
    assert percent_of(drawing, Map(drawing, number=1).at(3, 2)) == pytest.approx(percent, rel=0.05)


def test_one_flickering_cell_is_not_lost_in_a_large_map(draw, tmp_path):
    volts = np.stack([np.full((60, 3 * 1600), level) for level in (5.5, 1.5)])
    volts[0, 41, 3 * 1203] = 5.6
    options = ["render", save_voltages(tmp_path / "v", volts), *PLAIN, "--mode", "1600x60"]
    options += ["--curve", save_curve(tmp_path / "c.csv", [1.5, 2.5], [1, 0]), "--view", "flicker"]
    drawing = draw(*options, "-o")
    cells = Map(drawing, number=1).cells
    assert (cells != cells[0, 0]).any() and "Single cells: from 0.00 % to 22.22 %" in drawing.words
    drawing = draw(*options, "--region", "1200,38,8x8", "-o")
    assert percent_of(drawing, Map(drawing, number=1).at(1203, 41)) == pytest.approx(22, rel=0.05)
    assert percent_of(drawing, Map(drawing, number=1).at(1202, 41)) < 0.11


@pytest.mark.parametrize("captured", [False, True])
def test_the_zoom_names_codes_chips_and_outputs(srcdrv, draw, captured):
    # The KS0644 leaves out outputs 193 to 210. Mirrored, column 0 is the last in use.
    settings = ["--chip", "ks0644", "--mode", "4 256 270 280 400 2 3 4 5", "--outputs", 384]
    settings += ["--mirror", "yes", "--offset", 1]
    source = "w.vcd" if captured else "pattern:noise"
    srcdrv("wave", "pattern:noise", *settings, "-o", "w.vcd")
    drawing = draw("render", source, *settings, "--region", "127,1,2x1", "-o")
    shown = {
        name: [text.words for text in drawing.row(drawing.find(name + "$"))]
        for name in ("column", "chip", "output", "code", "column V")
    }
    assert shown["column"] == "381 382 383 384 385 386".split()
    assert shown["chip"] == "2 2 2 2 1 1".split() and shown["output"] == "4 3 2 1 402 401".split()
    columns = srcdrv("columns", "pattern:noise", *settings, "--line", 1).rows()[381:387]
    assert shown["code"] == [str(column["code"]) for column in columns]
    assert shown["column V"] == [f"{column['microvolts'] / 1e6:.3f}" for column in columns]


def test_the_zoom_shows_each_stripe_in_its_colour(draw, tmp_path):
    pixels = np.zeros((4, 8, 3))
    pixels[2, 5] = 255, 128, 0
    options = [*PLAIN, "--order", "bgr", "--curve", save_curve(tmp_path / "c.csv", *STRAIGHT)]
    picture = save_picture(tmp_path / "a.png", pixels)
    drawing = draw("render", picture, *options, "--region", "5,2,1x1", "-o")
    stripes = [drawing.at(drawing.find(f"{n}$").x, drawing.find("line 2").y) for n in (15, 16, 17)]
    # The sRGB levels of 0.25, 0.5 and 0.75.
    assert stripes == [(0, 0, 137), (0, 188, 0), (225, 0, 0)]


def test_a_voltage_that_no_code_gives_has_none(draw, tmp_path):
    saved = save_voltages(tmp_path / "v", np.full((6, 384), 1.2345))
    drawing = draw("render", saved, *WIRED, "--region", "0,0,1x1", "-o")
    assert [text.words for text in drawing.row(drawing.find("code$"))] == 3 * ["none"]


def test_four_lines_are_no_sliver_and_a_region_is_enlarged(srcdrv, draw, tmp_path):
    srcdrv("wave", "pattern:noise", *WIRED, "--lines", 4, "-o", "w.vcd")
    srcdrv("render", "pattern:noise", *WIRED, "-o", "bare.ppm")
    bare = np.frombuffer((tmp_path / "bare.ppm").read_bytes()[-6 * 384 :], "u1").reshape(6, -1, 3)
    drawing = draw("render", "w.vcd", *WIRED, "-o")
    cells = Map(drawing)
    assert len(cells.cells) > 150 and "only 4 of a frame's 6 lines" in drawing.words
    assert (np.array([[cells.at(x, y) for x in range(128)] for y in range(4)]) == bare[:4]).all()
    cells = Map(draw("render", "pattern:noise", *WIRED, "--view=frame", "--region=120,3", "-o"))
    assert all(cells.at(x, y) == tuple(bare[y, x]) for x in range(120, 128) for y in (3, 4, 5))


def test_names_outside_ascii(draw, tmp_path):
    # DejaVu Sans lacks the last letter, and DejaVu Sans Mono has it.
    name = "Größe-Кривая-⍝.csv"
    drawing = draw("fit", "--chip", "s6c0668", "--curve", save_curve(tmp_path / name), "--plot")
    assert name in drawing.words.replace(" ", "") and f"# curve: {name}" in drawing.result.stdout
    assert not any(text.missing for text in drawing.texts)


@pytest.mark.parametrize("name", [b"\xff\xc3", "\uffff\ufdd0".encode(), "Ж".encode() * 127])
def test_no_name_spoils_a_drawing(draw, tmp_path, name):
    curve = save_curve(tmp_path / name.decode(errors="surrogateescape"))
    drawing = draw("render", "pattern:bars", *WIRED, "--curve", curve, "--region", "0,0,1x1", "-o")
    assert "??" in drawing.words or drawing.words.count("Ж") == 127


CROWDED = """name=a-chip-with-a-long-name
like=ks0644
taps=0,1,2,3,4,8,16,32,128,224,240,248,252,254,255,256
ladder=256x50
"""


@pytest.mark.parametrize(
    "command",
    [
        *(f"gamma --chip {chip} --plot" for chip in [*CHIPS, "crowded.chip"]),
        "flicker pattern:flicker --chip hd66350t --mode 16x4 --kickback -7 --plot",
        "flicker pattern:grey --chip s6c0668 --mode 16x4 --plot",
        "render pattern:bars --chip s6c0668 --mode 1x1 --view flicker -o",
        "render pattern:bars --chip s6c0668 --mode 8192x1 --view flicker -o",
        "render pattern:bars --chip s6c0668 --mode 1x8192 --view flicker -o",
        "render pattern:bars --chip s6c0668 --mode 8192x2 --view polarity --region 8191,1 -o",
        "render pattern:bars --chip hd66350t --mode 8192x2 --region 8190,0 -o",
        "render pattern:bars --chip s6c0668 --mode 2x8192 --view mean --region 0,0,8192x8192 -o",
    ],
)
def test_labels_keep_clear_of_each_other_and_of_the_edge(draw, tmp_path, command):
    (tmp_path / "crowded.chip").write_text(CROWDED)
    drawing = draw(*command.split())
    assert max(drawing.pixels.shape) < 2400
    if "crowded" in command:
        assert all(drawing.find(f"V{number}$") for number in range(1, 33))
