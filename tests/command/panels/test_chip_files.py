# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Chip files: what they can say, what is refused, and how they are found."""

import ctypes
import errno
import re

import pytest
from conftest import CHIPS, TOP

SALVAGE = "name=salvage\nlike=s6c0668\noutputs=480\nlanes=3\npin-clock=DCLK\n"
MANUAL = TOP / "Documentation/chip-files.md"


@pytest.fixture
def chip(tmp_path):
    """chip(lines, ...) saves a file that is like the S6C0668 unless it says otherwise."""

    def save(*lines):
        (tmp_path / "my.chip").write_text("\n".join(["name=my", "like=s6c0668", *lines]))
        return "my.chip"

    return save


@pytest.fixture
def salvage(tmp_path):
    (tmp_path / "salvage.chip").write_text(SALVAGE)
    return "salvage.chip"


@pytest.mark.parametrize("name", CHIPS)
def test_a_printed_chip_behaves_as_the_built_in(srcdrv, tmp_path, name):
    text = srcdrv("chips", name).stdout
    (tmp_path / "copy.chip").write_text(text)
    assert srcdrv("chips", "copy.chip").stdout == text
    for command in ["plan"], ["gamma"], ["bus", "pattern:noise"], ["columns", "pattern:noise"]:
        ours, theirs = (srcdrv(*command, "--chip", chip) for chip in ["copy.chip", name])
        assert (ours.stdout, ours.stderr) == (theirs.stdout, theirs.stderr)


def test_a_gate_driver_is_printed_too(srcdrv, tmp_path):
    text = srcdrv("chips", "nv1047").stdout
    (tmp_path / "copy.gate").write_text(text)
    assert text.startswith("name=nv1047\n") and srcdrv("chips", "copy.gate").stdout == text
    refusal = srcdrv("plan", "--chip", "ks0644", "--gate", "nv1074", status=2).stderr
    assert "did you mean 'nv1047'?" in refusal


def test_five_lines_describe_the_three_lane_panel(srcdrv, salvage):
    plan = srcdrv("plan", "--chip", salvage, "--mode", "800x480").keys()
    wanted = {"chip": "salvage", "chips": "5", "data-clocks": "800", "like": "s6c0668"}
    assert wanted.items() <= plan.items()
    assert plan["bus-clock-khz"] == plan["pixel-clock-khz"]


def test_plan_names_the_borrowed_limits(srcdrv, chip, tmp_path):
    def borrowed(name):
        return set(srcdrv("plan", "--chip", name).keys()["borrowed"].split(","))

    every = borrowed(chip())
    assert {"max-clock-khz", "start-delay", "latch-width", "settling", "avdd", "ladder"} <= every
    # A limit that is given is the file's own, even if it is the same.
    own = chip("max-clock-khz=55000", "latch-width=1us")
    assert every - borrowed(own) == {"max-clock-khz", "latch-width"}
    printed = srcdrv("chips", own).stdout
    (tmp_path / "printed.chip").write_text(printed)
    assert borrowed("printed.chip") == borrowed(own)
    (tmp_path / "printed.chip").write_text(printed + "settling=7us\n")
    assert borrowed(own) - borrowed("printed.chip") == {"settling"}
    assert "borrowed" not in srcdrv("plan", "--chip", "s6c0668").keys()


def test_check_names_the_borrowed_limits(srcdrv, chip):
    settings = ["--chip", chip("latch-width=300ns"), "--mode", "640x480"]
    srcdrv("wave", "pattern:bars", "--lines", 3, "-o", "out.vcd", *settings)
    said = [x for x in srcdrv("check", "out.vcd", *settings).stdout.split("\n") if "borrowed" in x]
    words = set(re.findall(r"[\w-]+", " ".join(said)))
    assert {"s6c0668", "data-setup", "settling"} <= words and "latch-width" not in words


@pytest.mark.parametrize(
    "lines, wanted",
    [
        ("taps=0,20,63", {"pin-references": "V1,V2,V3,V4,V5,V6"}),
        ("like=ks0644;lanes=3", {"pin-invert": "DATPOL1", "pin-lanes": "D0,D1,D2"}),
        ("like=ks0644;outputs=480", {"gap-after": "0", "straps": "SHL:shift,TEST:low"}),
        ("like=lh168m;bus=cmos;lanes=6", {"wire-suffix": "none", "pin-clock-negative": "none"}),
        ("like=lh168m;pin-polarity=POL", {"pin-invert": "INV"}),
        ("like=hd66350t;pin-polarity=POL", {"pin-invert": "INV1,INV2"}),
        ("like=lh168m;taps=0,63", {"ladder": "8x500,48x250,7x500"}),
        ("like=hd66350t;max-clock-khz=20000", {"slow-clock-khz": "0"}),
        ("bus=rsds;lanes=3", {"wire-suffix": "P", "negative-wire-suffix": "N"}),
        ("ladder=20x300,42x100,800", {"ladder": "20x300,42x100,1x800", "ladder-max-ohms": "0"}),
        ("outputs=480,384", {"outputs": "384,480"}),
        ("latch-width=1 clk + 0.25us tW", {"latch-width": "1clk+250ns tW"}),
        ("start-setup=-1.5ns;data-hold=none", {"start-setup": "-1.5ns", "data-hold": "none"}),
        ("bits=8;bits=6", {"bits": "6"}),
    ],
)
def test_what_is_left_out_follows_what_is_given(srcdrv, chip, lines, wanted):
    assert wanted.items() <= srcdrv("chips", chip(*lines.split(";"))).keys().items()


@pytest.mark.parametrize(
    "lines, message",
    [
        ("bits=10", "line 3: bits: '10' is not one of 5, 6, 8"),
        ("bus=mini-lvds", "bus: 'mini-lvds' is not one of cmos, rsds"),
        ("lanes=4", "lanes: '4' is not one of 3, 6"),
        ("pin-polarity=none", "pin-polarity: 'none' means one ladder and an alternating VCOM"),
        ("pin-references=" + ",".join("ABCDEFGHIJK"), "11 names, but 5 taps in each of two halves"),
        ("bus=rsds", "lanes: 6, but bus=rsds has 3"),
        ("outputs=2406", "outputs: '2406' is not a whole number from 6 to 2400"),
        ("outputs=3;lanes=3", "outputs: '3' is not a whole number from 6 to 2400"),
        ("outputs=309", "outputs: 309 is not a multiple of the 6 lanes"),
        ("outputs=6,12,18,24,30", "outputs: '6,12,18,24,30' has more than the limit of 4"),
        ("outputs=384,384", "has 384 twice"),
        ("gap-after=384", "gap-after: 384 is not below the fewest outputs, 384"),
        ("lanes=3;outputs=300,309;gap-after=150", "a gap of 9 outputs"),
        ("start-delay=17", "start-delay: '17' is not a whole number from 0 to 16"),
        ("max-clock-khz=0", "max-clock-khz: '0' is not a whole number from 1 to 500000"),
        ("clock-high=10ns;clock-low=9ns", "55000 has a period of 18.181 ns, but clock-high and"),
        ("slow-clock-khz=60000", "slow-clock-khz: 60000 is above max-clock-khz, 55000"),
        ("low-vcc=3", "low-vcc-clock-khz: 0 is not from 1 to max-clock-khz, 55000"),
        ("latch-width=3us", "latch-width: 3000ns is above latch-width-max, 2000ns"),
        ("latch-width=0clk", "latch-width: '0clk' is not a time from 1ns to 100000ns"),
        ("latch-width=200", "latch-width: '200' is not a time"),
        ("settling=none", "settling: 'none' is not a time"),
        ("data-to-latch=-1ns", "data-to-latch: '-1ns' is not a time from 0ns"),
        ("data-setup=1clk", "data-setup: '1clk' is not a time from 0ns to 1000ns, or none"),
        ("floats-during-latch=no;float-clocks=5", "float-clocks: 5, but floats-during-latch=no"),
        ("taps=0", "taps: '0' is not 2 to 16 codes that rise from 0"),
        ("taps=1,63", "taps: '1,63' is not 2 to 16 codes"),
        ("taps=0,20,20,63", "taps: '0,20,20,63' is not 2 to 16 codes"),
        ("taps=" + ",".join(map(str, range(17))), "more than the limit of 16"),
        ("taps=0,20,60", "taps: the last is 60, but bits=6 needs 63 or 64"),
        ("bits=8", "taps: the last is 63, but bits=8 needs 255 or 256"),
        ("ladder=62x100", "ladder: 62 steps, but the taps need 63"),
        ("ladder=62x100,1x0", "ladder: '1x0' is not a run"),
        ("ladder=200x1,200x1", "has 400 steps, above the limit of 256"),
        ("ladder=63x40000", "adds up to 2520000 ohms, above the limit of 2000000"),
        ("ladder-max-ohms=18000", "ladder-max-ohms: 18000 is below the ladder's 18835"),
        ("avdd=8,7,9", "avdd: '8,7,9' is not three voltages in rising order"),
        ("avdd=8,12,18", "avdd: '18' is not a voltage from 2 to 16.7 V"),
        ("middle-margin=0.2,2.3", "avdd: 5 V leaves no room between rail-margin and middle-margin"),
        ("vcc-ua=5,4", "vcc-ua: the typical value, 5, is above the greatest, 4"),
        ("pin-latch=clk2", "pin-latch: 'clk2' is taken by pin-clock"),
        ("pin-clock=D05", "pin-clock: 'D05' is taken by pin-lanes"),
        ("pin-latch=STV", "pin-latch: 'STV' is taken by the frame signal"),
        ("pin-invert=POL1,POL2", "pin-polarity: 'POL' is taken by both pins of pin-invert"),
        ("pin-clock=$end", "pin-clock: '$end' is not 1 to 15 letters and digits"),
        ("pin-lanes=R,G,B", "pin-lanes: 3 names, but lanes=6 needs 6"),
        ("lanes=3;pin-invert=A,B", "pin-invert: 2 pins, but lanes=3 allows 1"),
        ("straps=SEL:outputs", "SEL:outputs selects one of 2 numbers of outputs"),
        ("straps=SEL:402", "SEL is high for 402, which is not among the outputs"),
        ("straps=SEL:left", "straps: 'left' is not one of shift, outputs"),
        ("name=../x", "name: '../x' is not 1 to 31 letters"),
        ("like=ks0664", "line 3: like: 'ks0664' is not one of s6c0668"),
        ("ouputs=480", "did you mean 'outputs'?"),
        ("lanes 3", "line 3: 'lanes 3' is not key=value"),
        ("#" * 16384, "above the limit of 16384"),
        ("pin-clock=CK;" * 900, "more than the limit of 6144 bytes"),
    ],
    ids=lambda text: text[:40],
)
def test_refusals(srcdrv, chip, lines, message):
    done = srcdrv("plan", "--chip", chip(*lines.split(";")), status=2)
    assert not done.stdout and "chip: my.chip: " in done.stderr and message in done.stderr


def test_without_like_no_limit_is_made_up(srcdrv, tmp_path):
    lines = srcdrv("chips", "ks0644").stdout.splitlines()
    for key in "bits", "max-clock-khz", "data-hold", "settling", "avdd", "middle-margin":
        kept = [line for line in lines if not line.startswith(f"{key}=")]
        (tmp_path / "my.chip").write_text("\n".join(kept))
        assert f"{key}: not given" in srcdrv("chips", "my.chip", status=2).stderr


@pytest.mark.parametrize(
    "name, message",
    [("gone.chip", "No such file"), ("./", "Is a directory"), ("/dev/zero", "limit of 16384")],
)
def test_unreadable_files(srcdrv, name, message):
    assert message in srcdrv("plan", "--chip", name, status=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_as_forgivingly_as_a_config(srcdrv, salvage, tmp_path, encoding):
    text = "# Größe\r\nLANES = 3\r\nname=“salvage”\r\nOutputs=480 # all\r\n"
    text += "pin_clock='DCLK'\r\n\r\nlike=S6C0668"
    (tmp_path / "saved.chip").write_bytes(text.encode(encoding))
    assert srcdrv("chips", "saved.chip").stdout == srcdrv("chips", salvage).stdout


def test_four_choices_and_their_straps(srcdrv, chip):
    name = chip("outputs=600,642,684,720", "straps=SEL0:642/720,SEL1:684/720")
    for width, wanted in [
        (800, "600 low low"),
        (854, "642 high low"),
        (900, "684 low high"),
        (960, "720 high high"),
    ]:
        plan = srcdrv("plan", "--chip", name, "--mode", f"{width}x480").keys()
        assert " ".join(plan[key] for key in ["outputs", "strap-sel0", "strap-sel1"]) == wanted
    refusal = srcdrv("plan", "--chip", name, "--outputs", 606, status=1).stderr
    assert "600, 642, 684 or 720" in refusal


def test_a_cascade_has_a_limit(srcdrv, chip):
    refusal = srcdrv("plan", "--chip", chip("outputs=2400"), "--chips", 14, status=1).stderr
    assert "14 x 2400 outputs are above the limit of 32768" in refusal


def test_each_half_keeps_its_own_margins(srcdrv, chip):
    settings = ["--chip", chip("taps=0,63", "middle-margin=0.3,0.8", "rail-margin=0.4,0.1")]
    srcdrv("plan", *settings)
    plan = srcdrv("plan", *settings, "--gamma", "6.6,3.8,2.7,0.1").keys()
    assert plan["middle-margin-microvolts"] == plan["rail-margin-microvolts"] == "0"
    for gamma, limits in ("6.6,3.79,2.7,0.1", "3.8 to 6.6"), ("6.6,3.8,2.71,0.1", "0.1 to 2.7"):
        assert limits in srcdrv("plan", *settings, "--gamma", gamma, status=1).stderr


@pytest.mark.parametrize(
    "lines",
    [
        "taps=0,63",
        "taps=0,20,63;ladder=20x300,42x100,1x800;middle-margin=0.1,0.9",
        "like=ks0644;taps=0,32,64,128,192,224,254,255;middle-margin=0.8,0.2",
        "like=ks0644;taps=0,1,2,9,31,32,64,99,128,160,192,224,250,253,254,255",
    ],
)
def test_fit_gives_legal_references_for_uneven_taps(srcdrv, chip, tmp_path, lines):
    fitted = srcdrv("fit", "--chip", chip(*lines.split(";")))
    (tmp_path / "fit.conf").write_text(fitted.stdout)
    assert srcdrv("config", "-c", "fit.conf").keys()["gamma"] == fitted.keys()["gamma"]
    assert fitted.keys()["gamma"] != srcdrv("config", "--chip", "my.chip").keys()["gamma"]


@pytest.mark.parametrize("folder", ["plain", 'Jörg’s "#1" 100%41 $end '])
def test_a_printed_config_finds_its_chip_from_anywhere(srcdrv, tmp_path, folder):
    (tmp_path / folder).mkdir()
    (tmp_path / folder / "a.chip").write_text(SALVAGE)
    config = srcdrv("config", "--chip", "a.chip", cwd=tmp_path / folder).stdout
    assert srcdrv("config", "-c", "-", input=config, cwd="/").stdout == config


@pytest.mark.parametrize("value", ["salvage.chip", "./salvage.chip", "salvage"])
def test_a_config_file_names_its_chip_from_its_own_folder(srcdrv, tmp_path, value):
    (tmp_path / "panel").mkdir()
    (tmp_path / "panel/salvage.chip").write_text(SALVAGE)
    (tmp_path / "salvage.chip").write_text(SALVAGE + "outputs=600")
    (tmp_path / "panel/a.conf").write_text(f"chip={value}\n")
    assert srcdrv("config", "-c", "panel/a.conf").keys()["outputs"] == "480"


def test_a_board_is_replayed_from_its_debugfs_files(srcdrv, salvage, tmp_path):
    wanted = srcdrv("plan", "--chip", salvage, "--mode", "800x480").stdout
    (tmp_path / "copy").mkdir()
    (tmp_path / "copy/chip").write_text(srcdrv("chips", salvage).stdout)
    for name in "config", "board.conf":
        (tmp_path / "copy" / name).write_text("chip=glass\nmode=800x480\n")
    assert srcdrv("plan", "-c", "copy/config").stdout == wanted
    assert srcdrv("plan", "-c", "copy/board.conf", "--chip", "copy/chip").stdout == wanted
    assert "or a .chip file" in srcdrv("plan", "-c", "copy/board.conf", status=2).stderr


def test_the_library_owns_the_chip(srcdrv, salvage, tmp_path):
    lib = ctypes.CDLL(TOP / "build/libsrcdrv.so", use_errno=True)
    lib.srcdrv_cascade_new.restype = ctypes.POINTER(ctypes.c_char)
    lib.srcdrv_cascade_new_with_chip.restype = ctypes.POINTER(ctypes.c_char)
    text, size = ctypes.create_string_buffer(8192), ctypes.c_size_t(8192)
    wanted = srcdrv("chips", salvage).stdout
    given = ctypes.create_string_buffer(SALVAGE.encode())
    cascades = [
        lib.srcdrv_cascade_new(f"chip={tmp_path / salvage}".encode(), text, size),
        lib.srcdrv_cascade_new_with_chip(b"chip=elsewhere", given, text, size),
    ]
    (tmp_path / salvage).unlink()
    ctypes.memset(given, 0, len(given))
    for cascade in cascades:
        lib.srcdrv_cascade_report(cascade, b"chip", text, size)
        assert text.value.decode() == wanted
        lib.srcdrv_cascade_free(cascade)
    assert not lib.srcdrv_cascade_new_with_chip(None, b"like=ks0644\nbits=10", text, size)
    assert ctypes.get_errno() == errno.EINVAL
    assert text.value == b"chip: line 2: bits: '10' is not one of 5, 6, 8"


def test_the_manual_has_every_key(srcdrv, salvage):
    named = set(re.findall(r"`([a-z-]+)`", MANUAL.read_text()))
    assert set(srcdrv("chips", salvage).keys()) <= named


@pytest.mark.parametrize(
    "maker", ["Example Displays, Inc.", "A & B Semiconductor (Shenzhen) Co., Ltd."]
)
def test_a_makers_name_may_have_punctuation(srcdrv, tmp_path, maker):
    (tmp_path / "a.chip").write_text(f"name=a\nlike=s6c0668\nmaker={maker}\n")
    (tmp_path / "b.chip").write_text(srcdrv("chips", "a.chip").stdout)
    assert srcdrv("chips", "b.chip").keys()["maker"] == maker
