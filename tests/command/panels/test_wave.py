# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""wave, read back by this file's own decoder, by other tools, and by the command itself."""

import random
import re
import subprocess
from bisect import bisect_left

import pytest
from conftest import CHIPS, TOP

# From the datasheets: clock, latch, start and polarity pin; lanes; top clock in MHz.
PINS = {
    "s6c0668": ("CLK2", "CLK1", "DIO1", "POL", "D0 D1 D2 D3 D4 D5", 55),
    "ks0644": ("CLK2", "CLK1", "DIO1", "POL", "D0 D1 D2 D3 D4 D5", 65),
    "lh168m": ("CKP", "LS", "SPOI", "REV", "X Y Z", 68),
    "hm10s604": ("DCLK", "LOAD", "DEIO1", "POLC", "DA DB DC DD DE DF", 70),
    "hd66350t": ("CL2", "CL1", "EIO1", "M", "D0 D1 D2 D3 D4 D5", 65),
}


def modeline(khz, width, total, height=4):
    return f"{khz / 1000} {width} {width} {width} {total} {height} {height} {height} {height + 2}"


def changes(text):
    """Each wire's (time, level) pairs."""
    header, body = text.split("$enddefinitions $end")
    names = dict(re.findall(r"\$var wire 1 (\S+) (\S+) \$end", header))
    wires = {name: [] for name in names.values()}
    for token in body.split():
        if token[0] == "#":
            time = int(token[1:])
        elif token[0] != "$":
            wires[names[token[1:]]].append((time, int(token[0])))
    return wires


def edges(wire, level):
    return [time for time, new in wire[1:] if new == level]


def level_at(wire, time):
    return wire[bisect_left(wire, (time, 0)) - 1][1]


@pytest.fixture
def noise(tmp_path):
    def write(width, height=4):
        data = random.Random(width).randbytes(3 * width * height)
        (tmp_path / "noise.ppm").write_bytes(b"P6 %d %d 255\n" % (width, height) + data)
        return data

    return write


@pytest.mark.parametrize("chip", CHIPS)
def test_pins_carry_the_picture_at_the_top_clock(srcdrv, noise, chip):
    clock, latch, start, _, lanes, mhz = PINS[chip]
    lanes, bits = lanes.split(), 8 if chip in ("ks0644", "hd66350t") else 6
    data = noise(128)
    mode = modeline(mhz * 1000 * len(lanes) // 3, 128, 2000)
    wires = changes(srcdrv("wave", "noise.ppm", "--chip", chip, "--mode", mode, "-o", "-").stdout)

    rises, falls = edges(wires[clock], 1), edges(wires[clock], 0)
    assert {b - a for a, b in zip(rises, rises[1:], strict=False)} == {-(-(10**6) // mhz)}
    assert len(edges(wires[latch], 1)) == 4 and len(edges(wires["FRAME"], 1)) == 1
    first = bisect_left(rises, edges(wires[start], 1)[0]) + (chip in ("lh168m", "hd66350t")) + 1

    def bit(lane, number, index):
        if chip == "lh168m":
            return level_at(wires[f"{lane}{number // 2}P"], (falls, rises)[number % 2][index])
        return level_at(wires[f"{lane}{number}"], rises[index])

    clocks = range(first, first + 384 // len(lanes))
    codes = [sum(bit(lane, n, i) << n for n in range(bits)) for i in clocks for lane in lanes]
    assert codes == [value >> 8 - bits for value in data[:384]]


def test_line_and_frame_periods_are_the_modes(srcdrv):
    settings = ["--chip", "s6c0668", "--mode", modeline(50000, 128, 801)]
    wires = changes(srcdrv("wave", "pattern:bars", *settings, "--frames", 2, "-o", "-").stdout)
    starts, frames = edges(wires["DIO1"], 1), edges(wires["FRAME"], 1)
    assert len(starts) == 8 and frames == starts[::4]
    assert starts[2] - starts[0] == 2 * 801 * 20000 and frames[1] - frames[0] == 6 * 801 * 20000


def test_polarity_holds_four_clocks_in_the_shortest_line(srcdrv):
    settings = ["--chip", "ks0644", "--mode", modeline(4000, 128, 136)]
    wires = changes(srcdrv("wave", "pattern:bars", *settings, "-o", "-").stdout)
    pairs = zip(wires["POL"][1:], edges(wires["CLK1"], 1), strict=False)
    assert [time - rise for (time, _), rise in pairs] == [4 * 500000] * 3


def test_mode_that_does_not_fit_writes_nothing(srcdrv, tmp_path):
    settings = ["--chip", "lh168m", "--mode", "1280x1024", "--banks", 1]
    assert "68 MHz" in srcdrv("wave", "pattern:bars", *settings, "-o", "a.vcd", status=1).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "args,cause",
    [
        ("", "needs a file to write"),
        ("-o a --codes a", "name the same file"),
        ("-o a --lines 769", "from 1 to 768"),
        ("-o a --frames 10001", "from 1 to 10000"),
        ("-o a --codes no/b", "cannot write no/b: No such file"),
    ],
)
def test_bad_usage(srcdrv, tmp_path, args, cause):
    done = srcdrv("wave", "pattern:bars", "--chip", "ks0644", *args.split(), status=2)
    assert cause in done.stderr and not list(tmp_path.iterdir())


@pytest.mark.parametrize("chip,banks", [("s6c0668", 1), ("lh168m", 2), ("hd66350t", 2)])
def test_gtkwave_and_sigrok_read_every_change(srcdrv, noise, tmp_path, chip, banks):
    noise(256)
    # A period of whole nanoseconds in every quarter, which sigrok can sample exactly.
    divider = banks * len(PINS[chip][4].split()) // 3
    settings = ["--chip", chip, "--banks", banks, "--mode", modeline(50000 * divider, 256, 2800)]
    srcdrv("wave", "noise.ppm", *settings, "--lines", 1, "-o", "a.vcd")
    ours = changes((tmp_path / "a.vcd").read_text())

    def run(line):
        return subprocess.check_output(line.split(), cwd=tmp_path, text=True)

    run("vcd2fst a.vcd a.fst")
    assert changes(run("fst2vcd a.fst")) == ours
    table = run("sigrok-cli -I vcd:downsample=5000 -i a.vcd -O bits:width=100000")
    channels = re.findall(r"^(\w+):([01 ]+)$", table, re.M)
    assert [name for name, _ in channels] == list(ours)
    for name, samples in channels:
        samples = samples.replace(" ", "")
        assert samples == "".join(
            str(level_at(ours[name], 5000 * i + 1)) for i in range(len(samples))
        )
        assert len(samples) >= 4 * 2800 // divider


def test_vectors_drive_a_verilog_chip_to_the_expected_codes(srcdrv, noise, tmp_path):
    data = noise(128)
    settings = ["--chip", "ks0644", "--mode", modeline(40000, 128, 500), "--data-invert", "auto"]
    srcdrv("wave", "noise.ppm", *settings, "--vectors", "bus.hex", "--codes", "codes.hex")
    text = (tmp_path / "codes.hex").read_text()
    assert bytes.fromhex(re.sub("//.*", "", text)) == data

    def simulate():
        bench = TOP / "userspace/examples/testbench.v"
        line = f"iverilog -o bench {bench} && vvp bench"
        return subprocess.check_output(line, shell=True, cwd=tmp_path, text=True)

    assert "4 lines, 0 wrong codes" in simulate()
    (tmp_path / "codes.hex").write_text(f"{text[:-3]}{data[-1] ^ 1:02x}\n")
    assert "4 lines, 1 wrong codes" in simulate()


def random_settings(srcdrv, chip, rng):
    """Settings at the edge of what plan accepts: the shortest line, often the top clock."""
    width, banks = rng.randrange(150, 400), rng.choice([1, 2])
    divider = banks * len(PINS[chip][4].split()) // 3
    bus_khz = rng.choice(
        [PINS[chip][5] * 1000, rng.randrange(600, 5000), rng.randrange(600, 55000)]
    )
    khz = bus_khz * divider
    choices = {
        "chip": [chip], "banks": [banks], "offset": [0, rng.randrange(400)],
        "mirror": ["no", "yes"], "shift": ["right", "left"], "order": ["rgb", "bgr", "gbr"],
        "inversion": ["dot", "column", "2line", "1+2line"], "data-invert": ["off", "on", "auto"],
        "glass": ["normally-white", "normally-black"], "dither": ["none", "frc"],
    }  # fmt: skip
    settings = [f"--{key}={rng.choice(values)}" for key, values in choices.items()]
    plan = srcdrv("plan", *settings, "--mode", modeline(khz, width, 60000)).keys()
    settling_ns = int(plan["line-ns"]) - int(plan["settling-margin-ns"])
    total = max(int(plan["needed-clocks"]) * divider, -(-settling_ns * khz // 10**6), width)
    return width, [*settings, "--mode", modeline(khz, width, total)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("chip", CHIPS)
def test_wave_passes_check_and_gives_the_pictures_columns(srcdrv, noise, chip, seed):
    width, settings = random_settings(srcdrv, chip, random.Random(f"{chip}{seed}"))
    noise(width)
    srcdrv("wave", "noise.ppm", *settings, "--frames", 3, "-o", "a.vcd")
    srcdrv("check", "a.vcd", *settings, "--expect", "noise.ppm")
    wanted = srcdrv("columns", "noise.ppm", *settings, "--frame", 1, "--line", 2).stdout
    assert srcdrv("columns", "a.vcd", *settings, "--line", 6).stdout == wanted


@pytest.mark.parametrize("chip", CHIPS)
def test_bus_of_a_capture_is_the_pictures(srcdrv, chip):
    settings = ["--chip", chip, "--banks", 2, "--mode", modeline(60000, 300, 1200)]
    settings += ["--data-invert", "auto"]
    capture = srcdrv("wave", "pattern:walking-bit", *settings, "-o", "-").stdout
    wanted = srcdrv("bus", "pattern:walking-bit", *settings, "--line", 1).stdout
    assert srcdrv("bus", "-", *settings, "--line", 1, input=capture).stdout == wanted


def test_lines_that_a_capture_lacks(srcdrv):
    settings = ["--chip", "s6c0668", "--mode", modeline(50000, 128, 800)]
    capture = srcdrv("wave", "pattern:bars", *settings, "-o", "-").stdout

    def refusal(status, text, *args):
        return srcdrv("columns", "-", *settings, *args, input=text, status=status).stderr

    assert "past the capture's last latch pulse, 3" in refusal(2, capture, "--line", 4)
    assert "--frame is for pictures" in refusal(2, capture, "--frame", 1)
    assert "no complete line" in refusal(1, capture[: capture.index("#1000000\n")])
    start = re.search(r"(\S+) DIO1", capture)[1]
    late = capture.replace(f"\n1{start}\n", "\n", 1)
    assert "warning: the capture has no complete line before latch pulse 0" in refusal(0, late)


@pytest.mark.parametrize("chip", CHIPS)
def test_priming_pulse_comes_a_line_before_the_first(srcdrv, tmp_path, chip):
    _, latch, start, *_ = PINS[chip]
    args = ["wave", "pattern:bars", "--chip", chip, "--mode", modeline(20000, 128, 800)]
    plain = changes(srcdrv(*args, "-o", "-").stdout)
    primed = changes(srcdrv(*args, "--prime", "-o", "-", "--codes", "codes.hex").stdout)
    line_ps = 800 * 50000
    assert edges(primed[start], 1) == [time + line_ps for time in edges(plain[start], 1)]
    for level in (0, 1):
        before = edges(plain[latch], level)
        assert edges(primed[latch], level) == [*before, before[-1] + line_ps]
    lines = (tmp_path / "codes.hex").read_text().splitlines()[1:]
    assert len(lines) == 5 and lines[0].split() == ["xx"] * 384 and "x" not in lines[1]


def test_latch_pulses_in_blanking_are_a_choice(srcdrv):
    settings = ["--chip", "hd66350t", "--mode", modeline(80000, 128, 1600)]
    args = ["wave", "pattern:bars", *settings, "--frames", 2, "-o", "-"]
    plain, full = srcdrv(*args), srcdrv(*args, "--latch-in-blanking")
    assert "--latch-in-blanking" in plain.stderr and not full.stderr
    assert len(edges(changes(plain.stdout)["CL1"], 1)) == 8
    wires = changes(full.stdout)
    first = edges(wires["CL1"], 1)[0]
    assert edges(wires["CL1"], 1) == [first + 20_000_000 * line for line in range(10)]
    # The least 3 us are exactly 120 clocks of 40 MHz, so the pulse has a spare one.
    assert edges(wires["CL1"], 0) == [time + 3_025_000 for time in edges(wires["CL1"], 1)]
    assert wires["EIO1"] == changes(plain.stdout)["EIO1"]
    srcdrv("check", "-", *settings, "--expect", "pattern:bars", input=full.stdout)
