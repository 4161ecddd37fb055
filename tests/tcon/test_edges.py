# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The plan owns every edge of a line: the library's words are legal, and the Verilog has them."""

import ctypes
import itertools
import json
import random
import struct
from dataclasses import replace

import pytest
from conftest import CHIPS, TOP
from panel import read_vcd
from rig import Controller, Mode, noise, save_ppm, seeds, tiny_chip
from test_designs import random_panel

# A struct srcdrv_bus_word: the lanes, invert, start, latch and polarity.
WORD = struct.Struct("6s4B")
LINE_CLOCKS = 6


def keys_of(text):
    return dict(line.split("=", 1) for line in text.splitlines() if "=" in line)


class Library:
    """A cascade of libsrcdrv, for the command's options."""

    def __init__(self, mode, settings):
        self.lib = ctypes.CDLL(TOP / "build/libsrcdrv.so")
        self.lib.srcdrv_cascade_new.restype = ctypes.POINTER(ctypes.c_char)
        text = "\n".join([f"mode={mode}", *(option.removeprefix("--") for option in settings)])
        error = ctypes.create_string_buffer(400)
        self.cascade = self.lib.srcdrv_cascade_new(text.encode(), error, ctypes.c_size_t(400))
        assert self.cascade, error.value

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.lib.srcdrv_cascade_free(self.cascade)

    def report(self, name):
        text = ctypes.create_string_buffer(16384)
        self.lib.srcdrv_cascade_report(self.cascade, name.encode(), text, ctypes.c_size_t(16384))
        return keys_of(text.value.decode())

    def line(self, pixels, number, frame, bank):
        count = self.lib.srcdrv_cascade_figure(self.cascade, LINE_CLOCKS)
        words = ctypes.create_string_buffer(count * WORD.size)
        line = struct.pack(f"{len(pixels)}I", *pixels)
        arguments = (self.cascade, line, number, frame, bank, words, ctypes.c_size_t(count))
        assert self.lib.srcdrv_cascade_map_line(*arguments) == count
        return list(WORD.iter_unpack(words.raw))


def fits(mode, settings):
    with Library(mode, settings) as library:
        return library.report("plan")["fits"] == "yes"


def random_design(rng, directory, slowest_khz, fastest_khz, least_blank_lines):
    """A chip with times of its own, its wiring, and a line that fits with little or no room."""
    like = rng.choice(CHIPS)
    lanes = 3 if like == "lh168m" else rng.choice([3, 6])
    outputs = lanes * rng.randint(2, 7)
    choices = {
        "clock_edge": ["rising", "falling"],
        "start_active": ["high", "low"],
        "latch_active": ["high", "low"],
        "polarity_spans_latch": ["no", "yes"],
        "polarity_setup": ["-5ns", "0ns", "20ns", "500ns", "1000ns"],
        "polarity_hold": ["10ns", "500ns", "1000ns", "1clk+250ns", f"{rng.randint(1, 40)}clk"],
        "latch_width": ["200ns", "500ns", "1000ns", "2clk", "1clk+250ns"],
        "latch_to_start": ["20ns", "1clk", "3clk"],
        "settling": ["100ns", "1000ns", "2500ns"],
    }
    keys = {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.7}
    tiny_chip(directory, like, lanes=lanes, outputs=outputs, latch_width_max="none", **keys)
    wiring, width = random_panel(rng, outputs, 4)
    settings = [f"--chip={directory}/tiny.chip", *wiring]

    # On a round clock, many of those times are whole numbers of clocks.
    khz = rng.randint(slowest_khz, fastest_khz)
    khz = rng.choice([khz, -(-khz // 4000) * 4000])
    height = rng.randint(4, 6)
    mode = Mode(khz, width, max(width, 8), height, height + rng.randint(least_blank_lines, 2))
    while not fits(mode, settings):
        mode = replace(mode, line=mode.line + 1)
    return replace(mode, line=mode.line + rng.choice([0, 0, 0, 1, 2, 5, 12])), settings


def two_frames(library, mode, picture, bank):
    """The words of each line period. Through the blanking the pins stay as they are."""
    lines = []
    for frame in range(2):
        lines += [library.line(pixels, y, frame, bank) for y, pixels in enumerate(picture)]
        lines += [lines[-1][-1:] * len(lines[-1])] * (mode.lines - mode.height)
    return lines


def write_vcd(path, chip, banks, period_ps, frame_clocks):
    """Each bank's words, with every pin changing midway between the edges that take it."""
    lanes, rsds, falling = int(chip["lanes"]), chip["bus"] == "rsds", chip["clock-edge"] != "rising"
    wires = int(chip["bits"]) // (2 if rsds else 1)
    widths = {"clock": 1, "start": 1, "latch": 1, "polarity": 1, "data": lanes * wires}
    widths["invert"] = len(chip["pin-invert"].split(","))
    suffixes = ["", "_b"][: len(banks)]
    text = ["$timescale 1ps $end", "$var wire 1 FRAME FRAME $end"]
    for suffix, (name, width) in itertools.product(suffixes, widths.items()):
        text.append(f"$var wire {width} {name}{suffix} {name}{suffix} $end")
    text.append("$enddefinitions $end")

    idle_clocks, before = 4, {}
    banks = [[(*words[-1][:4], words[0][4])] * idle_clocks + words for words in banks]
    quarters = [(0, 1), (1, 0), (2, 0), (3, 1)] if rsds else [(0, 0), (2, 1)]
    for clock, words in enumerate(zip(*banks, strict=True)):
        for quarter, high in quarters:
            now = {"FRAME": clock - idle_clocks in (0, frame_clocks)}
            for suffix, (entries, invert, start, latch, polarity) in zip(
                suffixes, words, strict=True
            ):
                first = lanes if rsds and quarter >= 2 else 0
                data = sum(entries[first + lane] << lane * wires for lane in range(lanes))
                levels = [high ^ falling, start, latch, polarity, data, invert]
                now |= {name + suffix: level for name, level in zip(widths, levels, strict=True)}
            text.append(f"#{clock * period_ps + quarter * period_ps // 4}")
            text += [f"b{now[name]:b} {name}" for name in now if now[name] != before.get(name)]
            before = now
    path.write_text("\n".join(text) + "\n")


def check_the_librarys_words(srcdrv, directory, mode, settings):
    picture = noise(mode)
    save_ppm(directory / "picture.ppm", picture)
    with Library(mode, settings) as library:
        plan, chip = library.report("plan"), library.report("chip")
        banks = [two_frames(library, mode, picture, bank) for bank in range(int(plan["banks"]))]
    assert plan["fits"] == "yes"
    joined, line_clocks = [sum(lines, []) for lines in banks], len(banks[0][0])
    period_ps = -(-(10**9) * int(chip["lanes"]) // 3 * len(banks) // mode.khz)
    write_vcd(directory / "words.vcd", chip, joined, period_ps, line_clocks * mode.lines)

    command = ["check", "words.vcd", "--mode", mode, *settings, "--expect", "picture.ppm"]
    srcdrv(*command)
    report = json.loads(srcdrv(*command, "--json").stdout)
    verdicts = {rule["rule"]: rule["verdict"] for rule in report["rules"]}
    assert report["complete_lines"] == 2 * mode.height
    for rule in ["picture", "latch-width", "latch-to-start", "polarity-setup", "settling"]:
        assert verdicts[rule] == "pass", rule
    assert verdicts.get("polarity-hold", "pass") == "pass"

    levels = [word[4] for word in joined[0]]
    changes = {at % line_clocks for at in range(1, len(levels)) if levels[at] != levels[at - 1]}
    assert changes <= {int(plan["polarity-at-clock"])}
    assert line_clocks == int(plan["mapped-clocks"])


@pytest.mark.parametrize("seed", seeds(40, 200, 2000))
def test_the_librarys_words_pass_check(srcdrv, tmp_path, seed):
    design = random_design(random.Random(seed), tmp_path, 2000, 40000, 0)
    check_the_librarys_words(srcdrv, tmp_path, *design)


@pytest.mark.parametrize(
    "chip, mode",
    [
        # The polarity must hold for four clocks, and the line ends two after the latch's rise.
        ("ks0644", Mode(4000, 128, 136, 6, 12)),
        # The outputs need 10.2 us, which is 509.3 clocks, and a line has 509 and a half.
        ("s6c0668", Mode(99850, 128, 1019, 4, 6)),
    ],
)
def test_the_librarys_words_in_a_built_in_chips_shortest_line(srcdrv, tmp_path, chip, mode):
    settings = [f"--chip={chip}", "--outputs=384"]
    assert not fits(replace(mode, line=mode.line - 1), settings)
    check_the_librarys_words(srcdrv, tmp_path, mode, settings)


def compare_the_verilog_with_the_plan(srcdrv, directory, mode, settings):
    with Library(mode, settings) as library:
        plan, chip = library.report("plan"), library.report("chip")
    controller = Controller(srcdrv, directory, mode, *settings)
    dump = controller.show(noise(mode), frames=6 if "--gate=nv1047" in settings else 4)
    clock_ps = 2 * mode.half_ps * int(chip["lanes"]) // 3 * int(plan["banks"])

    # Each edge as the bus clocks since its line's start pulse. Lines without one are left out.
    start_level, latch_level = (int(chip[f"{pin}-active"] == "high") for pin in ("start", "latch"))
    edges, started = {"rise": set(), "fall": set(), "polarity": set()}, None
    for time, before, now in read_vcd(dump):
        if before["ready"] and before["start"] != now["start"] == start_level:
            started = time
        if started is None or time - started >= 2 * mode.half_ps * mode.line:
            continue
        clock = round((time - started) / clock_ps)
        if before["latch"] != now["latch"]:
            edges["rise" if now["latch"] == latch_level else "fall"].add(clock)
        if before["polarity"] != now["polarity"]:
            edges["polarity"].add(clock)

    rise = int(plan["latch-at-clock"])
    assert edges["rise"] == {rise} and edges["fall"] == {rise + int(plan["latch-clocks"])}
    assert edges["polarity"] == {int(plan["polarity-at-clock"])}
    srcdrv("check", dump, *controller.settings, "--expect", "picture.ppm")
    return plan


@pytest.mark.parametrize("seed", seeds(6, 20, 200))
def test_the_verilogs_edges_are_the_plans(srcdrv, tmp_path, seed):
    design = random_design(random.Random(seed), tmp_path, 2500, 8000, 1)
    compare_the_verilog_with_the_plan(srcdrv, tmp_path, *design)


def test_the_verilog_and_the_plan_share_the_latchs_spare_clock(srcdrv, tmp_path):
    """200 ns are exactly four clocks of 20 MHz, as at 800x600."""
    mode = Mode(40000, 8, 420, 4, 6)
    plan = compare_the_verilog_with_the_plan(srcdrv, tmp_path, mode, ["--chip=s6c0668"])
    assert plan["latch-clocks"] == "5"


@pytest.mark.parametrize("setup, pixels", [("1us", 64), ("0ns", 62), ("-5ns", 60)])
def test_a_line_needs_room_for_the_polaritys_setup_and_hold(srcdrv, tmp_path, setup, pixels):
    """A clock is two pixels and 500 ns. Only a negative setup time lets two edges share one."""
    chip = tiny_chip(tmp_path, polarity_setup=setup, polarity_hold="30clk")
    refusal = srcdrv("plan", *chip, "--mode", Mode(4000, 4, pixels - 1, 4, 6), status=1).stderr
    assert f"setup and hold times; widen the blanking to a total of {pixels} pixels" in refusal
    settings = [f"--chip={tmp_path}/tiny.chip"]
    check_the_librarys_words(srcdrv, tmp_path, Mode(4000, 4, pixels, 4, 6), settings)
