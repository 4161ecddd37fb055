# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Loaded columns against ngspice and closed forms, and the outputs' deviation."""

import math
import random
import re
import subprocess

import numpy as np
import pytest
from conftest import CHIPS
from reference import glass_model as glass

ROWS, SECTIONS = 6, 8
CLOCK_S = 50e-9
# From the datasheets: the latch pin, whether the outputs change at its rise, and if they float
# while it is high, for how many clocks at least from its rise and from its fall.
LATCHES = {
    "s6c0668": ("CLK1", False, None),
    "ks0644": ("CLK1", False, None),
    "lh168m": ("LS", True, None),
    "hm10s604": ("LOAD", False, (66, 3)),
    "hd66350t": ("CL1", False, (0, 0)),
}
# The test's voltage over its current; and an output's and a chip's deviation in millivolts.
DRIVER_OHMS = {"s6c0668": 4 / 1e-3, "ks0644": 6 / 1.5e-3, "lh168m": 0.5 / 0.2e-3}
DRIVER_OHMS |= {"hm10s604": 1 / 0.11e-3, "hd66350t": 0}
DEVIATIONS = {"s6c0668": (20, 0), "ks0644": (3, 0), "lh168m": (20, 0)}
DEVIATIONS |= {"hm10s604": (10, 10), "hd66350t": (8, 10)}
XGA = ["--chip", "s6c0668", "--mode", "64 1024 1048 1184 1280 768 771 777 806"]
LINE_S = 20e-6


def edges(vcd, name, level):
    """The seconds at which a wire of `wave` goes to a level."""
    code = re.search(rf"\$var wire 1 (\S+) {name} ", vcd)[1]
    times, now = [], 0
    for line in vcd.split("$enddefinitions")[1].splitlines():
        if line.startswith("#"):
            now = int(line[1:])
        elif now and line == f"{level}{code}":
            times.append(now * 1e-12)
    return times


def stretch(vcd, pauses):
    """The same capture, in which all pins stand for a while at some times."""

    def later(found):
        time = int(found[1])
        return f"#{time + sum(round(1e12 * s) for at, s in pauses if at * 1e12 < time)}"

    return re.sub(r"^#(\d+)$", later, vcd, flags=re.M)


def ngspice(load, steps, floats, samples):
    """The volts at each (row, seconds), for a source with (seconds, volts) steps."""
    ohms, pf, driver = load
    count, edge = ROWS * SECTIONS, 1e-10
    source = [(0, steps[0][1])]
    for (_, before), (at, volts) in zip(steps, steps[1:], strict=False):
        source += [(at - edge, before), (at, volts)]
    switch = [(0, 1)]
    for begin, end in floats:
        switch += [(begin - 2 * edge, 1), (begin - edge, 0), (end, 0), (end + edge, 1)]
    deck = ["column", f".model switch sw vt=0.5 ron={max(driver, 0.01)} roff=1e12"]
    for name, points in ("source", source), ("on", switch):
        deck += [f"v{name} {name} 0 pwl(", *(f"+ {at:.13e} {v}" for at, v in points), "+ )"]
    deck += ["s0 source n0 on 0 switch"]
    deck += [f"r{i} n{i} n{i + 1} {max(ohms, 0.01) / count}" for i in range(count)]
    deck += [f"c{i} n{i} 0 {pf / count / (1 if i % count else 2)}p" for i in range(count + 1)]
    deck += [".options reltol=1e-5", ".control", f"tran 50n {samples[-1][1] + 1e-6}"]
    for i, (row, at) in enumerate(samples):
        deck += [f"meas tran m{i} find v(n{(row + 1) * SECTIONS}) at={at - 3 * edge:.13e}"]
    text = "\n".join([*deck, "quit", ".endc", ".end", ""])
    done = subprocess.run(["ngspice", "-b"], input=text, capture_output=True, text=True)
    found = re.findall(r"^m\d+ += +(\S+)$", done.stdout, re.M)
    assert len(found) == len(samples), done.stdout + done.stderr
    return [float(volts) for volts in found]


def seeds(quick, long):
    return [*range(quick), *(pytest.param(n, marks=pytest.mark.long) for n in range(quick, long))]


@pytest.mark.parametrize("seed", seeds(20, 200))
def test_random_loads_and_sequences_match_ngspice(srcdrv, tmp_path, seed):
    rng = random.Random(seed)
    chip, gated, uneven = CHIPS[seed % 5], seed // 5 % 2, seed // 10 % 2
    total = rng.randrange(760, 1100, 2)
    lanes_per_pixel = 1 if chip == "lh168m" else 2
    mhz = lanes_per_pixel / CLOCK_S / 1e6
    mode = f"{mhz} 8 20 30 {total * lanes_per_pixel // 2} {ROWS} 7 8 {rng.randint(8, 10)}"
    settings = ["--chip", chip, "--mode", mode, "--vcc", 3.3]
    settings += ["--inversion", rng.choice(["dot", "column", "2line", "1+2line"])]
    settings += ["--gate", "nv1047"] * gated
    load = [rng.choice([0, 1, 1, 1]) * rng.uniform(1e3, 3e5), rng.uniform(20, 400)]
    load += [rng.choice([0, 1, 1, 1]) * rng.uniform(500, 5e4) if load[0] else 4e4]
    options = [
        f"--{k}={v}" for k, v in zip(["load-ohms", "load-pf", "driver-ohms"], load, strict=True)
    ]
    picture = f"pattern:noise:{seed}"
    frames, column = 5, rng.randrange(24)

    vcd = srcdrv("wave", picture, *settings, "--frames", frames, "-o", "-").stdout
    name, on_rise, floats = LATCHES[chip]
    if uneven:
        pauses = [(at + 90 * CLOCK_S, rng.uniform(0, 4e-6)) for at in edges(vcd, name, 0)]
        vcd = stretch(vcd, pauses)
    (tmp_path / "a.vcd").write_text(vcd)
    rises, falls = edges(vcd, name, 1), edges(vcd, name, 0)
    changes = driven = rises if on_rise else falls
    if floats:
        driven = [
            max(rise + floats[0] * CLOCK_S, fall + floats[1] * CLOCK_S)
            for rise, fall in zip(rises, falls, strict=True)
        ]
    volts = [
        srcdrv("columns", picture, *settings, "--line", line, "--frame", frame).rows()[column]
        for frame in range(2)
        for line in range(ROWS)
    ]
    volts = [volts[i % len(volts)]["microvolts"] / 1e6 for i in range(frames * ROWS)]

    # Without gate pins the last row has its line for one period, which an uneven scan lacks.
    first = (frames - 1) * ROWS
    shuts = [*changes[first + 1 :], *[2 * changes[-1] - changes[-2]] * (not uneven)]
    if gated:
        shuts = [min(t for t in edges(vcd, "OE", 1) if t > at) for at in changes[first:]]
    wanted = ngspice(
        load,
        list(zip(driven, volts, strict=True)),
        list(zip(rises, driven, strict=True)) if floats else [],
        list(enumerate(shuts)),
    )
    step = max(abs(a - b) for a, b in zip(volts, volts[1:], strict=False))
    for source in ["a.vcd"] if uneven else ["a.vcd", picture]:
        for row, expected in enumerate(wanted):
            where = ["--line", row, "--frame", frames - 1]
            cell = srcdrv("cells", source, *settings, *options, *where).rows()[column]
            assert cell["driven_microvolts"] == round(volts[first + row] * 1e6)
            assert cell["microvolts"] / 1e6 == pytest.approx(expected, abs=0.005 * step), source


@pytest.mark.parametrize("delay_us", [11, 15])
def test_a_row_that_cannot_follow_the_mode_shuts_in_time_for_the_next_line(srcdrv, delay_us):
    """The RC has the line less the row's shutting, of which the NV1047 takes 0.8 us."""
    gate = ["--gate", "nv1047", "--row-delay", f"{delay_us}us"]
    srcdrv("plan", *XGA, *gate, status=1)
    options = ["--line", 400, "--driver-ohms", 2e4]
    cell = srcdrv("cells", "pattern:grey", *XGA, *gate, *options).rows()[0]
    share = (cell["microvolts"] - 3.5e6) / (cell["driven_microvolts"] - 3.5e6)
    rc_s, charge_s = 2e4 * 200e-12, LINE_S - (delay_us + 0.8) * 1e-6
    step = 1 + math.tanh(LINE_S / 2 / rc_s)
    assert share == pytest.approx(1 - step * math.exp(-charge_s / rc_s), abs=1e-3)


@pytest.mark.parametrize("ohms", [5e3, 9e4, 1.5e6])
def test_a_lumped_column_against_the_exponential(srcdrv, ohms):
    """Dot inversion on flat grey is a square wave, which an RC follows to tanh(T / 2RC)."""
    cell = srcdrv("cells", "pattern:grey", *XGA, "--line", 400, "--driver-ohms", ohms).rows()[0]
    share = (cell["microvolts"] - 3.5e6) / (cell["driven_microvolts"] - 3.5e6)
    assert share == pytest.approx(math.tanh(LINE_S / 2 / ohms / 200e-12), abs=1e-4)


def test_without_a_load_cells_are_the_columns(srcdrv):
    where = ["pattern:noise", "--chip", "ks0644", "--mirror", "yes", "--line", 5, "--frame", 1]
    keys = ["column", "chip", "output", "polarity", "microvolts"]
    cells, columns = (srcdrv(name, *where).rows() for name in ("cells", "columns"))
    assert [[row[key] for key in keys] for row in cells] == [
        [row[key] for key in keys] for row in columns
    ]


@pytest.mark.parametrize("chip", CHIPS)
def test_the_driver_has_the_datasheets_resistance(srcdrv, chip):
    plan = srcdrv("plan", "--chip", chip, "--load-ohms", "10k")
    assert float(plan.keys()["driver-ohms"]) == pytest.approx(DRIVER_OHMS[chip], abs=0.5)
    assert ("taken as 0" in plan.stderr) == (not DRIVER_OHMS[chip])
    assert plan.stdout.endswith("fits=yes\n")


@pytest.mark.parametrize("chip", CHIPS)
def test_deviation_fills_the_datasheets_range(srcdrv, chip):
    def errors(seed, *where):
        rows = srcdrv("cells", "pattern:grey", "--chip", chip, "--deviation", seed, *where).rows()
        return [(row["chip"], row["microvolts"] - row["driven_microvolts"]) for row in rows]

    found, (output_mv, chip_mv) = errors(1), DEVIATIONS[chip]
    assert found == errors(1, "--line", 7, "--frame", 1) != errors(2)
    chips = [[uv for number, uv in found if number == n] for n in range(1, found[-1][0])]
    assert all(1.9e3 * output_mv < max(uvs) - min(uvs) <= 2e3 * output_mv for uvs in chips)
    middles = [abs(max(uvs) + min(uvs)) / 2e3 for uvs in chips]
    assert chip_mv / 3 <= max(middles) <= chip_mv + output_mv / 20


def test_the_plans_error_is_that_of_the_worst_cell(srcdrv, tmp_path):
    load = [*XGA, "--load-ohms", "60k", "--load-pf", 200]
    dot, column = (srcdrv("plan", *load, "--inversion", mode).keys() for mode in ("dot", "column"))
    black = srcdrv("cells", "pattern:grey:0", *load, "--line", 767).rows()[0]
    lack = abs(black["driven_microvolts"] - black["microvolts"])
    assert int(dot["far-row-flat-error-microvolts"]) == pytest.approx(lack, abs=2)

    halves = glass.ladder(srcdrv, *XGA)
    pixels = np.broadcast_to((np.arange(1024) % 64 * 4)[None, :, None], (768, 1024, 3))
    glass.save_picture(tmp_path / "greys.png", pixels)
    cells = srcdrv("cells", "greys.png", *load, "--line", 767).rows()[: 64 * 3 : 3]
    swings = [abs(cell["microvolts"] / 1e6 - 3.5) for cell in cells]
    seen = np.interp(swings, (halves[0] - 3.5)[::-1], np.arange(64)[::-1])
    assert float(dot["far-row-flat-error-codes"]) == pytest.approx(
        max(seen - np.arange(64)), abs=0.01
    )

    assert float(column["far-row-flat-error-codes"]) == 0
    assert 0 < float(column["far-row-error-codes"]) < float(dot["far-row-error-codes"])
    slower = srcdrv("plan", *load, "--mode", "1024x768@30").keys()
    assert float(slower["far-row-error-codes"]) < float(dot["far-row-error-codes"]) / 5
    assert "far-row" not in srcdrv("plan", *XGA).stdout


SMALL = ["--chip", "s6c0668", "--mode", "20 16 20 30 400 8 9 10 12"]
HEAVY = ["--load-ohms", "200k", "--deviation", 3]


@pytest.mark.parametrize("source", ["pattern:noise", "a.vcd"])
def test_render_and_flicker_show_those_cells(srcdrv, tmp_path, source):
    srcdrv("wave", "pattern:noise", *SMALL, "--frames", 2, "-o", "a.vcd")
    curve = ["--curve", glass.save_curve(tmp_path / "glass.csv")]

    def row(frame, line):
        rows = srcdrv("cells", source, *SMALL, *HEAVY, "--frame", frame, "--line", line).rows()
        return [row["microvolts"] / 1e6 - 3.5 for row in rows]

    volts = np.array([[row(frame, line) for line in range(8)] for frame in range(2)])
    srcdrv("render", source, *SMALL, *HEAVY, *curve, "--frame", 1, "-o", "a.png")
    seen = glass.load_picture(tmp_path / "a.png").reshape(8, -1)
    assert np.abs(seen - glass.srgb_level(glass.light_of(volts[1]))).max() < 0.7
    report = srcdrv("flicker", source, *SMALL, *HEAVY, *curve).keys()
    light = 100 * glass.light_of(volts).mean()
    assert float(report["mean-light-percent"]) == pytest.approx(light, abs=0.01)
    dc_uv = np.abs(volts.mean(0)).max() * 1e6
    assert int(report["dc-microvolts"]) == pytest.approx(dc_uv, abs=2)


def test_a_capacitance_alone_changes_only_flickers_power(srcdrv):
    light, heavy = (
        srcdrv("flicker", "pattern:noise", *SMALL, "--load-pf", pf).keys() for pf in (10, 10000)
    )
    assert {key for key in light if light[key] != heavy[key]} == {
        "load-pf",
        "column-power-microwatts",
    }


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--load-ohms", "-1"], "--load-ohms: '-1' is not a number from 0 to 10000000"),
        (["--load-ohms", "nan"], "--load-ohms: 'nan'"),
        (["--load-pf", "2nF"], "--load-pf: '2nF' is not a number from 1 to 100000"),
        (["--driver-ohms", "k"], "--driver-ohms: 'k'"),
        (["--load-ohms", "9M"], "above the limit of 16 lines, 320 us"),
        (["--deviation", "some"], "--deviation: 'some'"),
        (["--line", 8], "--line: '8' is not a whole number from 0 to 7"),
    ],
)
def test_bad_figures_are_named(srcdrv, options, words):
    assert words in srcdrv("cells", "pattern:grey", *SMALL, *options, status=2).stderr


def test_a_load_under_a_plan_that_does_not_fit_gets_a_warning(srcdrv):
    fast = ["cells", "pattern:grey", *SMALL, "--mode", "100 16 20 30 400 8 9 10 12"]
    assert "does not fit" in srcdrv(*fast, "--load-ohms", "10k").stderr
    assert not srcdrv(*fast).stderr
