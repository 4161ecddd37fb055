# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Boards as data: their files, their pins, and the clock that a host really makes."""

import json
import random
import re
import subprocess

import pytest
from conftest import TOP

HOSTS = ["raspberry-pi-4", "raspberry-pi-zero-2-w", "raspberry-pi-5", "beaglebone-black"]
FPGAS = ["icebreaker", "icestick", "hx8k-breakout", "ulx3s-12f", "tang-nano-9k"]

# Prints what amaranth-boards and litex-boards know of each board.
OUTSIDE = """
import json
from amaranth_boards import ice40_hx8k_b_evn, icebreaker, icestick, ulx3s
from litex_boards.platforms import sipeed_tang_nano_9k as tang

def amaranth(platform):
    resources = {(r.name, r.number): r for r in platform.resources}
    clock = resources[platform.default_clk, 0]
    led = [r.ios[0] for r in platform.resources if r.name == "led"]
    uart = {sub.name: sub.ios[0].names[0] for sub in resources["uart", 0].ios}
    return {
        "headers": [[*connector.mapping.values()] for connector in platform.connectors],
        "places": [dict(connector.mapping) for connector in platform.connectors],
        "osc": clock.ios[0].names[0], "khz": round(clock.clock.frequency / 1000),
        "leds": {pins.names[0]: pins.invert for pins in led}, "uart": uart,
    }

io = {(row[0], row[1]): row[2:] for row in tang._io}
print(json.dumps({
    "icebreaker": amaranth(icebreaker.ICEBreakerPlatform),
    "icestick": amaranth(icestick.ICEStickPlatform),
    "hx8k-breakout": amaranth(ice40_hx8k_b_evn.ICE40HX8KBEVNPlatform),
    "ulx3s-12f": amaranth(ulx3s.ULX3S_12F_Platform),
    "tang-nano-9k": {
        "headers": [pins.split() for _, pins in tang._connectors],
        "places": [dict(enumerate(pins.split(), 1)) for _, pins in tang._connectors],
        "osc": io["clk27", 0][0].identifiers[0],
        "khz": round(1e6 / tang.Platform.default_clk_period),
        "leds": {io["user_led", n][0].identifiers[0]: None for n in range(6)},
        "uart": {sub.name: sub.constraints[0].identifiers[0] for sub in io["serial", 0][:2]},
    },
}))
"""


def table(srcdrv, board):
    keys = {}
    for key, value in re.findall(r"^([\w.-]+)=(.*)", srcdrv("boards", board).stdout, re.M):
        keys.setdefault(key, []).extend(value.split())
    return keys


def test_the_list(srcdrv):
    assert [row["board"] for row in srcdrv("boards").rows()] == HOSTS + FPGAS


@pytest.fixture(scope="module")
def outside():
    programs = subprocess.check_output([TOP / "scripts/venv.sh", "boards"], text=True).strip()
    return json.loads(subprocess.check_output([f"{programs}/python", "-c", OUTSIDE]))


@pytest.mark.long
@pytest.mark.parametrize("board", FPGAS)
def test_pins_agree_with_amaranth_or_litex(srcdrv, outside, board):
    ours, theirs = table(srcdrv, board), outside[board]
    pins = {pin for key, values in ours.items() if key.startswith("pins-") for pin in values}
    taken = {theirs["osc"], *theirs["leds"], *theirs["uart"].values(), "-"}
    assert pins == {pin for header in theirs["headers"] for pin in header} - taken
    assert (ours["osc"], ours["osc-khz"]) == ([theirs["osc"]], [str(theirs["khz"])])
    assert ours["serial"] == [theirs["uart"]["tx"]]
    assert theirs["leds"][ours["led"][0]] in (None, ours.get("led-active") == ["low"])
    assert set(ours.get("clock-pins", [])) <= pins
    for pair in ours.get("pairs", []):
        positive, negative = pair.split("/")
        (header,) = (header for header in theirs["headers"] if positive in header)
        assert header[header.index(positive) + 1] == negative


@pytest.mark.long
@pytest.mark.parametrize("board", FPGAS)
def test_header_numbers_agree_with_amaranth_or_litex(srcdrv, outside, board):
    ours = {}
    for line in re.findall(r"^header=(.*)", srcdrv("boards", board).stdout, re.M):
        name, first, *pins = line.split()
        sign = {"GP": "+", "GN": "-"}.get(name, "")
        ours |= {pin: f"{n}{sign}" for n, pin in enumerate(pins, int(first)) if pin != "-"}
    theirs = {pin: n for header in outside[board]["places"] for n, pin in header.items()}
    keys = table(srcdrv, board)
    pins = [pin for key, values in keys.items() if key.startswith("pins-") for pin in values]
    assert ours == {pin: theirs[pin] for pin in pins}


@pytest.mark.parametrize("board", HOSTS)
def test_a_printed_host_stands_in_for_its_name(srcdrv, tmp_path, board):
    text = srcdrv("boards", board).stdout
    (tmp_path / "mine.board").write_text(text.replace("\n", "\r\n"), encoding="utf-16")
    dts = ["dts", "--chip", "s6c0668", "--board"]
    assert srcdrv(*dts, "mine.board").stdout == srcdrv(*dts, board).stdout


@pytest.mark.parametrize(
    "board, old, new, words",
    [
        ("raspberry-pi-4", "de=1", "de=4", "pin 4 has two uses"),
        ("raspberry-pi-4", "rgb666=4-21", "rgb666=4-20", "has 17 pins, but needs 18"),
        ("raspberry-pi-4", "pclk=0", "", "lacks the key pclk"),
        ("raspberry-pi-4", "display=dpi", "display=dpi;", "line 29: display: 'dpi;'"),
        ("raspberry-pi-4", "gpio=gpio", "gpoi=gpio", "'gpoi' is no key"),
        ("beaglebone-black", "pin=88 P8_28 0xe8", "", "pin 88 needs a line"),
        ("icestick", "78 79", "78 78", "pin 78 is listed twice"),
        ("icestick", "osc=21", "osc=78", "pin 78 has two uses"),
        ("icestick", "pins-3.3v", "pins-5v", "no voltage from 1.2 to 3.3"),
        ("icestick", "device=hx1k", "device=$(hx1k)", "device:"),
    ],
)
def test_a_wrong_file_is_refused(srcdrv, tmp_path, board, old, new, words):
    text = srcdrv("boards", board).stdout
    (tmp_path / "mine.board").write_text(text.replace(old, new))
    line = text[: text.index(old)].count("\n") + 1
    assert words.replace("29", str(line)) in srcdrv("boards", "mine.board", status=2).stderr


def test_damaged_files_never_crash(srcdrv, tmp_path):
    rng = random.Random(1)
    for board in HOSTS + FPGAS:
        words = re.split(r"([ =\n-])", srcdrv("boards", board).stdout)
        for _ in range(6):
            damaged = [rng.choice(words) if rng.random() < 0.01 else word for word in words]
            (tmp_path / "mine.board").write_text("".join(damaged))
            command = [srcdrv("boards").args[0], "boards", tmp_path / "mine.board"]
            assert subprocess.run(command, capture_output=True).returncode in (0, 2)


def plan(srcdrv, board, mhz, *settings, status=None):
    mode = f"{mhz} 1280 1328 1440 1688 1024 1025 1028 1066"
    return srcdrv("plan", "--board", board, "--mode", mode, *settings, status=status)


# By hand: whole periods of 750 MHz, or of 54 MHz below a sixteenth of that.
@pytest.mark.parametrize(
    "mhz, shortest, longest",
    [(33.3, 18519, 37037), (50, 20000, 20000), (65, 14667, 16000), (107.142, 9333, 9333)],
)
def test_a_pi_4s_periods(srcdrv, mhz, shortest, longest):
    keys = plan(srcdrv, "raspberry-pi-4", mhz, "--chip", "ks0644").keys()
    assert [int(keys[f"board-{end}-period-ps"]) for end in ("shortest", "longest")] == [
        shortest,
        longest,
    ]


def test_an_uneven_clock_breaks_a_mode_that_fits_an_even_one(srcdrv):
    settings = ["--chip", "s6c0668", "--banks", "1", "--gate", "nv1047"]
    assert plan(srcdrv, "raspberry-pi-5", 108, *settings, status=0).keys()["fits"] == "yes"
    done = plan(srcdrv, "raspberry-pi-4", 108, *settings, status=1)
    assert "17.333 ns, but needs 18.182 ns (PWCLK)" in done.stderr
    assert done.stdout.endswith("board-nearest-clock-khz=107142\nfits=no\n")
    assert done.stdout.count("fits=") == 1
    plan(srcdrv, "raspberry-pi-4", 107.142, *settings, status=0)
    plan(srcdrv, "raspberry-pi-4", 107.143, *settings, status=1)


@pytest.mark.parametrize(
    "board, mode, words",
    [
        ("raspberry-pi-zero-2-w", "640x480", "makes 19.2 MHz"),
        ("beaglebone-black", "1400x1050", "needs a multiple of 16"),
        ("beaglebone-black", "1600x1200", "above the beaglebone-black's 126 MHz"),
    ],
)
def test_a_host_has_limits_of_its_own(srcdrv, board, mode, words):
    command = ["plan", "--chip", "hd66350t", "--mode", mode, "--board", board]
    assert words in srcdrv(*command, status=1).stderr
