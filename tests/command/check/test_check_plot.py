# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What check --plot shows of faults that the tests plant."""

import random
import resource
from xml.etree import ElementTree

import pytest
from conftest import PLAIN_COMMAND
from reference.controller import NS, US, Controller, noise, save_ppm
from reference.drawing import BAD, GOOD, GREY, Diagram, Drawing, Map
from reference.panel import Panel


@pytest.fixture
def plot(srcdrv, tmp_path):
    """Captures come through a pipe, so that they cannot be read twice."""

    def run(bench, *args, status=1, **vcd):
        command = ["check", "-", *bench.settings(), *args, "--plot"]
        return Drawing(srcdrv, tmp_path, *command, status=status, input=bench.text(**vcd))

    return run


def test_the_worst_of_several_setup_times(plot):
    bench = Controller("ks0644", [[0] * 48 for _ in range(12)]).frame()
    for line, setup_ps in (1, 4000), (3, 2500), (9, 3000):
        edge = bench.marks[line].first + 2 * bench.period
        bench.pins["D2"] |= {edge - setup_ps: 1 << line % 8}
    drawing = plot(bench)
    diagram, edge = Diagram(drawing), bench.marks[3].first + 2 * bench.period
    assert "data-setup (tSETUP1)" in drawing.words and f"'s {edge // NS} ns" in diagram.axis.words
    assert diagram.span("measured: 2.5 ns") == (BAD, diagram.near([-2.5, 0]))
    assert diagram.span("limit: at least 5 ns") == (GREY, diagram.near([-5, 0]))
    assert diagram.edges("D23") == diagram.near([-2.5, 12.5]) and diagram.is_high("D23", 5)
    assert diagram.edges("clock (CLK2)")[:4] == diagram.near([-25, -12.5, 0, 12.5])
    assert diagram.is_high("clock (CLK2)", 5) and not diagram.is_high("clock (CLK2)", -5)


@pytest.mark.parametrize(
    "chip,width,limit,ends",
    [
        ("hd66350t", 1200, "at least 3000 ns", [-1200, 1800]),
        ("s6c0668", 2500, "at most 2000 ns", [-2500, -500]),
    ],
)
def test_a_latch_pulse_of_the_wrong_width(plot, chip, width, limit, ends):
    bench = Controller(chip).frame()
    bench.move(bench.chip.latch, bench.marks[1].fall, bench.marks[1].rise + width * NS)
    diagram = Diagram(plot(bench))
    assert diagram.edges(f"latch ({bench.chip.latch})") == diagram.near([-width, 0])
    assert diagram.span(f"measured: {width} ns") == (BAD, diagram.near([-width, 0]))
    assert diagram.span(f"limit: {limit}") == (GREY, diagram.near(ends))


def test_edges_in_the_wrong_order_on_the_second_bank(plot):
    bench = Controller("hd66350t", noise(256, 3), banks=2).frame()
    bench.move("CL1_b", bench.marks[0].fall, bench.marks[1].start + 40 * NS)
    drawing = plot(bench)
    diagram = Diagram(drawing)
    late = (bench.marks[1].start - bench.period / 2 - bench.marks[0].rise) / NS
    assert "polarity-setup" in drawing.words and "of bank 2" in drawing.words
    assert diagram.edges("polarity (M_b)") == diagram.near([0])
    assert diagram.span(f"measured: {-late:g} ns, with the edges") == (
        BAD,
        diagram.near([-late, 0]),
    )


def test_a_sound_capture_shows_its_tightest_time_and_what_is_unchecked(plot):
    drawing = plot(Controller("s6c0668", line_ps=11 * US).frame(), status=0)
    assert (
        "least to spare: settling" in drawing.words and "DC on the glass was not" in drawing.words
    )
    assert Diagram(drawing).span("measured")[0] == GOOD and not drawing.has(BAD).any()


def test_dc_is_shown_row_by_row(plot):
    def polarity(frame, row):
        return (frame * (row != 2) + row) % 2

    drawing = plot(Panel("ks0644").run(4, polarity=polarity))
    cells, key = Map(drawing, "row"), drawing.find("positive: ")
    for row in range(4):
        for frame in range(4):
            x, y = cells.place(row, frame)
            positive = drawing.at(x - 7, y - 7) == drawing.at(key.left - 26, key.y)
            # With POL low, this chip's odd outputs are positive.
            assert positive != polarity(frame, row)
        x, y = cells.place(row, 0)
        assert (drawing.at(x, y - 16) == BAD) == (row == 2)


def test_a_time_a_lost_pulse_and_a_wrong_picture_together(plot, tmp_path):
    bench = Panel("ks0644", height=12).run(1)
    picture = [list(line) for line in bench.picture]
    picture[5][3 * 9 + 1] ^= 0x80
    bench.move("CLK1", bench.marks[1].fall, bench.marks[1].rise + 100 * NS)
    bench.drop_pulse("DIO1", bench.marks[9].start)
    drawing = plot(bench, "--expect", save_ppm(tmp_path / "p.ppm", picture))
    assert Diagram(drawing).span("measured: 100 ns")[0] == BAD
    lost = Diagram(drawing, drawing.find("Broken: missing-start").y)
    starts = [(marks.start - bench.marks[9].rise) / NS for marks in bench.marks]
    drawn = {min(starts, key=lambda ns: abs(ns - edge)) for edge in lost.edges("start (DIO1)")}
    assert starts[9] not in drawn and {starts[8], starts[10]} <= drawn
    for number, lines in enumerate([picture, bench.picture]):
        cells = Map(drawing, number=number)
        for line, pixel in (2, 6), (5, 9), (8, 15):
            x, y = cells.place(pixel, line)
            codes = [t.words for t in drawing.texts if abs(t.x - x) < 20 and abs(t.y - y) < 22]
            assert codes == [str(code) for code in lines[line][3 * pixel :][:3]]
            assert drawing.at(x - 19, y) == tuple(lines[line][3 * pixel :][:3])
    different = Map(drawing, number=4)
    wrong = [(x, y) for x in range(16) for y in range(2, 9) if different.at(x, y) == BAD]
    assert wrong == [(9, 5)]


def test_unknown_levels_and_straps(plot):
    bench = Panel("s6c0668").run(1)
    bench.pins["D1"][bench.marks[1].first - 50 * NS] = "x"
    assert "x or z" in plot(bench).words
    drawing = plot(Panel("s6c0668").run(1).tie("TEST", 1))
    assert [text.words for text in drawing.row(drawing.find(r"test \(TEST\)"))] == ["high"]


@pytest.mark.parametrize("seed", range(6))
def test_any_capture_can_be_drawn_and_gets_the_same_report(srcdrv, tmp_path, seed):
    rng = random.Random(seed)
    bench = Panel(rng.choice(["s6c0668", "lh168m", "hd66350t"])).run(2)
    end = bench.marks[-1].fall
    for name in rng.sample(sorted(bench.pins), 3):
        at = rng.randrange(end)
        for _ in range(rng.choice([1, 30, 3000])):
            at += rng.choice([1, 1000, 30000])
            bench.pins[name][at] = rng.choice([0, 1, "x"])
    (tmp_path / "w.vcd").write_text(bench.text(end=rng.choice([0, end // 7, end, end])))
    command = ["check", "w.vcd", *bench.settings(), "--expect", "pattern:noise"]
    plain = srcdrv(*command, status=1)
    drawing = Drawing(srcdrv, tmp_path, *command, "--plot", status=1)
    assert drawing.result.stdout == plain.stdout and plain.stdout.splitlines()[-1] in drawing.words


def test_an_early_fault_in_a_long_capture_takes_little_memory(srcdrv, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (32 << 20, 32 << 20))

    settings = ["--chip", "s6c0668", "--mode", "1024x768"]
    srcdrv("wave", "pattern:bars", *settings, "--frames", 2, "-o", "w.vcd", command=PLAIN_COMMAND)
    command = ["check", "w.vcd", *settings, "--expect", "pattern:ramp", "--timescale", "300fs"]
    drawing = Drawing(
        srcdrv, tmp_path, *command, "--plot", status=1, command=PLAIN_COMMAND, preexec_fn=limit
    )
    assert "Received" in drawing.words and "no record" not in drawing.words


def test_names_and_failures(srcdrv, tmp_path):
    bench = Controller("s6c0668").frame()
    (tmp_path / "w.vcd").write_text(bench.text())
    command = ["check", "w.vcd", *bench.settings(), "--plot"]
    srcdrv(*command, "a.svg")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")
    refused = srcdrv(*command, "a.pdf", status=2)
    assert "neither .svg nor .png" in refused.stderr and not refused.stdout
    unwritten = srcdrv(*command, "nowhere/a.png", status=2)
    assert "nowhere/a.png" in unwritten.stderr and "\nOK" in unwritten.stdout
