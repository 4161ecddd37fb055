# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The gate pins of wave and bus, played into a gate driver that this file builds from its table."""

import random
import re
import subprocess
from bisect import bisect_left, bisect_right

import pytest
from conftest import CHIPS, COMMAND

# From the datasheets, in picoseconds: the outputs' settling, and the NV1047's table.
SETTLING = dict(zip(CHIPS, [10e6, 10e6, 10e6, 8e6, 9e6], strict=True))
NV1047 = {
    "period": 5e6, "high": 1e6, "low": 1e6, "setup": 0.7e6, "hold": 0.7e6, "width": 1e6,
    "clock-delay": 1e6, "off-delay": 0.8e6,
}  # fmt: skip
BITS = {"start": 52, "latch": 53, "clock": 60, "gate-start": 61, "off": 62}
ROWS = 4


def modeline(khz, total, blank=2):
    return f"{khz / 1000} 128 128 128 {total} {ROWS} {ROWS} {ROWS} {ROWS + blank}"


class Pins:
    """The edges in a vector file, in picoseconds."""

    def __init__(self, text):
        self.period = int(re.search(r"(\d+) ps", text)[1])
        words = [int(word, 16) for word in re.sub("//.*", "", text).split()]
        self.first = {name: words[0] >> bit & 1 for name, bit in BITS.items()}
        self.rises, self.falls = ({name: [] for name in BITS} for _ in range(2))
        for clock in range(1, len(words)):
            if (words[clock] ^ words[clock - 1]) >> 52:
                for name, bit in BITS.items():
                    if (words[clock] ^ words[clock - 1]) >> bit & 1:
                        edges = self.rises if words[clock] >> bit & 1 else self.falls
                        edges[name].append(clock * self.period)

    def level(self, name, time):
        rises, falls = (bisect_right(edges[name], time) for edges in (self.rises, self.falls))
        return self.first[name] + rises - falls


def least_gap(earlier, later):
    """The shortest time from an edge of one list to the next of another."""
    pairs = ((time, bisect_left(later, time)) for time in earlier)
    return min(later[index] - time for time, index in pairs if index < len(later))


def check_table(pins, table):
    rises, falls = pins.rises["clock"], pins.falls["clock"]
    starts = sorted(pins.rises["gate-start"] + pins.falls["gate-start"])
    assert min(b - a for a, b in zip(rises, rises[1:], strict=False)) >= table["period"]
    assert least_gap(rises, falls) >= table["high"] and least_gap(falls, rises) >= table["low"]
    assert least_gap(starts, rises) >= table["setup"] and least_gap(rises, starts) >= table["hold"]
    assert least_gap(pins.rises["off"], pins.falls["off"]) >= table["width"]


def kept_lines(pins, chip, table, row_delay, offset, register=()):
    """[(row, the line that it keeps)] for each row that opens, with lines counted as latched."""
    latches = list(zip(pins.rises["latch"], pins.falls["latch"], strict=True))
    changes = [rise if chip == "lh168m" else fall for rise, fall in latches]
    with_data = [bisect_left(pins.rises["latch"], start) for start in pins.rises["start"]]
    clocks, kept = list(pins.rises["clock"]), []
    assert pins.first["off"] and pins.level("off", float("inf"))
    for opens, shuts in zip(pins.falls["off"], pins.rises["off"], strict=True):
        while clocks and clocks[0] < shuts:
            edge = clocks.pop(0)
            assert edge + table["clock-delay"] <= opens, "the register moves under an open row"
            register = [place + 1 for place in register] + [0] * pins.level("gate-start", edge)
        rows = [place - offset for place in register if 0 <= place - offset < ROWS]
        assert len(rows) <= 1, "two rows are open"
        if not rows:
            continue
        shut = shuts + table["off-delay"] + row_delay
        latch = bisect_left(changes, shut) - 1
        driven = changes[latch]
        if chip == "hm10s604":
            driven = max(latches[latch][0] + 66 * pins.period, driven + 3 * pins.period)
        assert driven + SETTLING[chip] <= shuts, "the columns have not settled"
        assert opens + table["off-delay"] + row_delay <= shuts, "the row never opens fully"
        assert least_gap([shuts], [*pins.falls["off"], float("inf")]) >= shut - shuts
        kept.append((rows[0], with_data.index(latch)))
    return kept


def shortest_line(settings, khz, blank):
    """The fewest pixels in a line that plan accepts."""

    def fits(total):
        args = [COMMAND, "plan", *map(str, settings), "--mode", modeline(khz, total, blank)]
        return b"fits=yes" in subprocess.run(args, capture_output=True).stdout

    return bisect_left(range(4096), True, lo=128, key=fits)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("chip", CHIPS)
def test_each_row_keeps_its_own_line(srcdrv, chip, seed):
    rng = random.Random(f"{chip}{seed}")
    khz, blank = rng.choice([rng.randrange(1500, 9000), rng.randrange(9000, 65000)]), seed % 3
    row_delay_ns, offset = rng.choice([0, 1000, rng.randrange(12000)]), rng.choice([0, 0, 1, 3, 9])
    settings = ["--chip", chip, "--gate", "nv1047", "--gate-offset", offset]
    settings += ["--row-delay", f"{row_delay_ns}ns"]
    total = shortest_line(settings, khz, blank) + rng.choice([0, 0, 1, rng.randrange(900)])
    settings += ["--mode", modeline(khz, total, blank), *rng.choice([[], ["--latch-in-blanking"]])]
    pins = Pins(srcdrv("wave", "pattern:bars", *settings, "--frames", 3, "--vectors", "-").stdout)
    check_table(pins, NV1047)
    kept = kept_lines(pins, chip, NV1047, 1000 * row_delay_ns, offset)
    assert kept == [(line % ROWS, line) for line in range(3 * ROWS)]


SMALL = ["--chip", "s6c0668", "--gate", "nv1047", "--mode", modeline(10000, 200)]


def small_wave(srcdrv, *options):
    return Pins(srcdrv("wave", "pattern:bars", *SMALL, *options, "--vectors", "-").stdout)


def test_this_files_gate_driver_notices_a_slow_row(srcdrv):
    with pytest.raises(AssertionError, match="not settled"):
        kept_lines(small_wave(srcdrv), "s6c0668", NV1047, 3e6, 0)


def test_priming_flushes_a_full_register(srcdrv):
    full = range(256)
    kept = kept_lines(small_wave(srcdrv, "--prime"), "s6c0668", NV1047, 1e6, 0, full)
    assert kept == [(row, row) for row in range(ROWS)]
    assert len(small_wave(srcdrv, "--prime").rises["clock"]) >= 256 + ROWS
    with pytest.raises(AssertionError, match="two rows"):
        kept_lines(small_wave(srcdrv), "s6c0668", NV1047, 1e6, 0, full)


def test_lines_that_are_left_out_open_no_row(srcdrv):
    pins = small_wave(srcdrv, "--lines", 1, "--frames", 3)
    assert kept_lines(pins, "s6c0668", NV1047, 1e6, 0) == [(0, 0), (0, 1), (0, 2)]


@pytest.mark.parametrize("line", [0, 1, 2])
def test_bus_has_the_edges_that_plan_prints(srcdrv, line):
    settings = ["--chip", "ks0644", "--gate", "nv1047"]
    plan = srcdrv("plan", *settings).keys()
    rows = srcdrv("bus", "pattern:bars", *settings, "--line", line).rows()
    assert list(rows[0])[-3:] == ["gate_clock", "gate_start", "gate_off"]
    for pin in ("clock", "start", "off"):
        rise, fall = (int(plan[f"gate-{pin}-{edge}-at-clock"]) for edge in ("rises", "falls"))
        pulses = [0] if pin == "start" else [line - 1, line]
        high = {clock + 672 * (pulse - line) for pulse in pulses for clock in range(rise, fall)}
        assert [row[f"gate_{pin}"] for row in rows] == [clock in high for clock in range(672)]


def test_a_gate_changes_nothing_on_the_source_bus(srcdrv):
    args = ["bus", "pattern:ramp", "--chip", "hd66350t", "--mode", "1600x1200"]
    plain, gated = srcdrv(*args).stdout, srcdrv(*args, "--gate", "nv1047").stdout
    assert [line.rsplit(",", 3)[0] for line in gated.splitlines()] == plain.splitlines()


@pytest.mark.parametrize(
    "options,status,cause",
    [
        ("--row-delay 10us", 1, "a row needs 20800 ns to charge"),
        ("--gate-outputs 240", 1, "gate-outputs: 240 is not what the nv1047 has: 256, 263, 300"),
        ("--row-delay 2", 2, "row-delay: '2' is not a time from 0 to 100 us with its unit"),
        ("--row-delay 101us", 2, "from 0 to 100 us"),
        ("--row-delay -1us", 2, "is not a time"),
        ("--gate nv1074", 2, "nv1047"),
        ("--scan up", 2, "forward"),
    ],
)
def test_refusals(srcdrv, options, status, cause):
    args = ["plan", "--chip", "s6c0668", "--gate", "nv1047", *options.split()]
    assert cause in srcdrv(*args, status=status).stderr


def test_gate_settings_reach_a_config_and_a_devicetree(srcdrv, tmp_path):
    options = "--gate NV1047 --gate-offset 32 --scan reverse --row-delay 2.5µs --mode 640x480"
    text = srcdrv("config", "--chip", "s6c0668", *options.split()).stdout
    assert text.endswith("gate-outputs=256\ngate-offset=32\nscan=reverse\nrow-delay=2.5us\n")
    (tmp_path / "a.conf").write_text(text)
    assert srcdrv("config", "-c", "a.conf").stdout == text
    nodes = " ".join(srcdrv("dts", "-c", "a.conf").stdout.split())
    assert (
        'gate-driver = "nv1047"; gate-outputs-per-chip = <256>; gate-output-offset = <32>; '
        'scan-direction = "reverse"; row-delay-ns = <2500>;'
    ) in nodes
    without = srcdrv("dts", "-c", "a.conf", "--gate", "none")
    assert not re.search("gate-|scan-direction|row-delay", without.stdout)
    assert "warning" not in without.stderr


def test_a_gate_setting_without_a_gate_is_noticed(srcdrv):
    assert "scan has no effect" in srcdrv("plan", "--chip", "ks0644", "--scan", "reverse").stderr


def random_gate(rng):
    """A whole gate file, and its table in picoseconds."""
    keys = {"high": "clock-high", "low": "clock-low", "setup": "start-setup", "hold": "start-hold"}
    keys |= {"width": "off-width", "clock-delay": "clock-delay", "off-delay": "off-delay"}
    ns = {name: rng.choice([0, rng.randrange(200, 2500), rng.randrange(9000)]) for name in keys}
    khz = rng.choice([50, 200, 1000])
    text = f"name=random\noutputs=240\nmax-clock-khz={khz}\nvcc=2,5\nvgh=9,30\nvgl=-9,-3\n"
    text += "vgh-to-vgl=12,36\npin-clock=CKV\npin-off=OEV\n"
    text += "pin-start-forward=STVU\npin-start-reverse=STVD\n"
    text += "".join(f"{keys[name]}={value}ns\n" for name, value in ns.items())
    return text, {name: 1000 * value for name, value in ns.items()} | {"period": 1e9 / khz}


@pytest.mark.parametrize("seed", range(20))
def test_each_row_keeps_its_own_line_on_any_gate_driver(srcdrv, tmp_path, seed):
    rng = random.Random(seed)
    (text, table), chip, khz = random_gate(rng), CHIPS[seed % 5], rng.randrange(1500, 65000)
    (tmp_path / "a.gate").write_text(text)
    settings = ["--chip", chip, "--gate", tmp_path / "a.gate"]
    settings += ["--mode", modeline(khz, shortest_line(settings, khz, 2) + seed % 2)]
    pins = Pins(srcdrv("wave", "pattern:bars", *settings, "--frames", 2, "--vectors", "-").stdout)
    check_table(pins, table)
    assert kept_lines(pins, chip, table, 1e6, 0) == [(line % ROWS, line) for line in range(8)]


def plan_with_file(srcdrv, tmp_path, lines, status=0):
    (tmp_path / "a.gate").write_text("name=salvage\nlike=nv1047\n" + lines.replace(" ", "\n"))
    return srcdrv("plan", "--chip", "ks0644", "--gate", "a.gate", status=status)


def test_a_short_gate_file_borrows_the_rest(srcdrv, tmp_path):
    plan = plan_with_file(
        srcdrv, tmp_path, "outputs=240 pin-start-forward=STVU off-delay=1us"
    ).keys()
    assert plan["gate-chips"] == "4" and plan["gate-start-pin"] == "STVU"
    assert "gate-strap-md0" not in plan and plan["gate-strap-lr"] == "high"
    borrowed = plan["gate-borrowed"].split(",")
    assert "clock-delay" in borrowed and "off-delay" not in borrowed
    done = srcdrv("dts", "--chip", "ks0644", "--gate", "a.gate")
    assert 'gate-driver = "salvage";' in done.stdout and "srcdrv/salvage.gate" in done.stderr


@pytest.mark.parametrize(
    "lines,status,cause",
    [
        ("max-clock-khz=48", 1, "may run at up to 48 kHz"),
        ("clock-high=11us start-setup=10us", 1, "high for 11000 ns and low for 10000 ns"),
        ("vcc=4.5,5.5", 1, "vcc: 3.3 V is outside the salvage's 4.5 to 5.5 V"),
        ("outputs=0", 2, "outputs"),
        ("outputs=300,240", 2, "outputs: 240 must be above the 300"),
        ("outputs=240,300 mode-codes=1", 2, "there is none for 300 outputs"),
        ("outputs=240,300 mode-codes=1,1", 2, "cannot select both 240 and 300"),
        ("pin-mode1=none", 2, "mode-codes: 2 needs pin-mode1"),
        ("off-delay=800", 2, "line 3: off-delay: '800' is not a time"),
        ("vgl=5,15", 2, "vgl"),
        ("vgl=-5,-15", 2, "the lower one first"),
        ("vgh=40,50", 2, "vgh-to-vgl: 15 to 40 V is outside the 45 to 65 V"),
        ("name=none", 2, "no gate driver"),
        ("lanes=3", 2, "not a key of a gate file"),
    ],
)
def test_refusals_of_gate_files(srcdrv, tmp_path, lines, status, cause):
    assert cause in plan_with_file(srcdrv, tmp_path, lines, status).stderr
