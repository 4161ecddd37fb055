# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Timings in every form that the mode setting takes."""

import random
import re
import subprocess

import pytest


def edid_decode(*args):
    """The timing that edid-decode gives, as a modeline."""
    text = subprocess.check_output(["edid-decode", "--xmodeline", *args], text=True)
    return re.search(r'Modeline "[^"]*" +(.*)', text)[1]


def printed_mode(srcdrv, mode):
    """Timings print alike only if they are alike in every figure."""
    return srcdrv("config", "--chip", "ks0644", "--mode", mode).keys()["mode"]


def test_dmt_matches_edid_decode(srcdrv):
    listing = subprocess.check_output(["edid-decode", "--list-dmts"], text=True)
    entries = re.findall(r"DMT (0x\w+): +(\d+x\d+) +([\d.]+) Hz(.*)", listing)
    # Some real rates lie up to 0.9 Hz above the nominal one. Full blanking wins, then the
    # lower number.
    nominal = {
        (size, min([50, 56, 60, 70, 72, 75, 85, 120], key=lambda hz: abs(hz - float(rate)))): number
        for number, size, rate, rest in sorted(
            entries[::-1], key=lambda entry: "RB" not in entry[3]
        )
    }
    assert len(nominal) > 60
    for (size, hz), number in nominal.items():
        assert printed_mode(srcdrv, edid_decode("--dmt", number)) == f"{size}@{hz}"


@pytest.mark.parametrize(
    "width,height,hz",
    [
        (320, 240, 60), (480, 272, 60), (800, 480, 60), (1024, 600, 60), (1024, 768, 50),
        (1280, 720, 75), (1280, 768, 100), (1280, 1024, 30), (1440, 900, 144), (3840, 2160, 24),
    ],
)  # fmt: skip
def test_cvt_matches_edid_decode(srcdrv, width, height, hz):
    modeline = edid_decode("--cvt", f"w={width},h={height},fps={hz}")
    assert printed_mode(srcdrv, modeline) == printed_mode(srcdrv, f"{width}x{height}@{hz}")


def figures(modeline):
    """As config prints a timing that is no standard one."""
    clock, *rest = modeline.lower().split()
    return " ".join([f"{float(clock):.3f}".rstrip("0").rstrip("."), *rest])


def test_reduced_dmt_matches_edid_decode(srcdrv):
    listing = subprocess.check_output(["edid-decode", "--list-dmts"], text=True)
    entries = re.findall(r"DMT (0x\w+): +(\d+x\d+) +([\d.]+) Hz.*RB", listing)
    nominal = {f"{size}@{round(float(hz))}R": number for number, size, hz in entries[::-1]}
    assert len(nominal) > 25
    for mode, number in nominal.items():
        assert printed_mode(srcdrv, mode) == printed_mode(srcdrv, edid_decode("--dmt", number))


@pytest.mark.parametrize(
    "width,height,hz",
    [(320, 240, 60), (800, 480, 60), (1024, 768, 60), (1280, 800, 59.94), (1920, 1080, 144)],
)
def test_reduced_cvt_matches_edid_decode(srcdrv, width, height, hz):
    modeline = edid_decode("--cvt", f"w={width},h={height},fps={hz},rb=1")
    assert printed_mode(srcdrv, f"{width}x{height}@{hz}R") == figures(modeline)


@pytest.mark.parametrize("options", [["1024", "600"], ["800", "480", "50"], ["-r", "1280", "768"]])
def test_the_output_of_cvt_may_be_piped_in(srcdrv, options):
    text = subprocess.check_output(["cvt", *options], text=True)
    wanted = figures(text.split('"')[-1])
    done = srcdrv("config", "--chip", "ks0644", "--mode", "-", input=text)
    assert wanted == done.keys()["mode"] or f"its modeline is {wanted}\n" in done.stderr


@pytest.mark.parametrize(
    "name,mode",
    [("XGA", "1024x768@60"), ("sxga+", "1400x1050@60"), ("SVGA @ 72 Hz", "800x600@72")],
)
def test_names(srcdrv, name, mode):
    assert printed_mode(srcdrv, name) == mode


def edid(khz=33260, h=(800, 40, 300, 88), v=(480, 17, 35, 29), flags=0x1A, slot=0, damage=0):
    """Each axis is active, front porch, sync and back porch."""
    timing = [khz // 10 & 255, khz // 10 >> 8]
    for active, *blank in (h, v):
        timing += [active & 255, sum(blank) & 255, active >> 8 << 4 | sum(blank) >> 8]
    timing += [h[1] & 255, h[2] & 255, (v[1] & 15) << 4 | v[2] & 15]
    timing += [h[1] >> 8 << 6 | h[2] >> 8 << 4 | v[1] >> 4 << 2 | v[2] >> 4, 0, 0, 0, 0, 0, flags]
    block = bytearray(b"\0" + b"\xff" * 6 + bytes(121))
    # The name looks like hexadecimal in a dump's column of text.
    block[18:20], block[32:48] = b"\1\3", b"00:ff deadbeef12"
    block[54 + 18 * slot : 72 + 18 * slot] = timing
    block[127] = (damage - sum(block)) % 256
    return bytes(block)


def with_filler(block, slots):
    block = block[:54] + b"\x01" * 18 * slots + block[54 + 18 * slots : 127]
    return block + bytes([-sum(block) % 256])


def test_random_edids_match_edid_decode(srcdrv, tmp_path):
    rng = random.Random(1)
    for _ in range(12):
        h = [rng.randrange(1, most) for most in (4096, 1024, 1024, 2048)]
        v = [rng.randrange(1, most) for most in (4096, 64, 64, 1024)]
        flags = rng.choice([0x18, 0x1A, 0x1C, 0x1E])
        (tmp_path / "a").write_bytes(edid(rng.randrange(1000, 9999) * 10, h, v, flags))
        text = subprocess.run(["edid-decode", "-X", tmp_path / "a"], capture_output=True).stdout
        wanted = re.search(rb'DTD 1:.*\n.*Modeline "[^"]*" +(.*)', text)[1].decode()
        assert printed_mode(srcdrv, "a") == figures(wanted)


def dump(row, separator="", block=None, width=16):
    block = (block or edid()) + b"\2\3" * 64
    rows = [(at, block[at : at + width]) for at in range(0, len(block), width)]
    return "".join(
        row.format(
            at=at,
            hex=separator.join(f"{byte:02x}" for byte in part),
            text=re.sub("[^ -~]", ".", part.decode("latin-1")),
        )
        + "\n"
        for at, part in rows
    )


def xrandr(mhz, flags, total=1228):
    return f"""  800x480 (0x4{total}) {mhz:.3f}MHz {flags}
        h: width   800 start  840 end 1140 total {total} skew    0 clock  27.08KHz
        v: height  480 start  497 end  532 total  561           clock  48.28Hz
"""


def node(name="panel-timing", clock="33260000", more="hsync-active = <1>;"):
    return f"""{name} {{
	clock-frequency = <{clock}>; /* hactive = <1>; */
	hactive = <800>; hfront-porch = <0x28>; // hsync-len = <2>;
	hsync-len = <1 300 400>;
	hback-porch = < 88 >;
	vactive=<480>;vfront-porch=<17>;vsync-len=<35>;vback-porch=<29>;
	{more}
}};
"""


WANTED = "33.26 800 840 1140 1228 480 497 532 561 +hsync -vsync"
OTHER = "40.00  800 840 968 1056  480 481 485 528 +hsync +vsync"
LOG = "[    12.345] (II) modeset(0): "
PI = "dpi_timings=800 1 40 300 88 480 0 17 35 29 0 0 0 48 0 33260000 6"
OVERLAY = "dtoverlay=vc4-kms-dpi-generic"
ACROSS, DOWN = "hactive=800,hfp=40,hsync=300,hbp=88", "vactive=480,vfp=17,vsync=35,vbp=29"
REST = "clock-frequency=33260000,vsync-invert,rgb888"
KMSPRINT = "800x480@48.28 33.260 800/40/300/88/+ 480/17/35/29/- 48 (48.28)"
MODETEST = "800x480 48.28 800 840 1140 1228 480 497 532 561 33260 flags: phsync, nvsync; type:"
FBSET = 'mode "800x480-48"\n  # D: 33.26 MHz\n  geometry 800 480 800 960 32\n'
FBSET += "  timings 30066 88 40 29 17 300 35\n  hsync high\nendmode\n"
FORMS = {
    "EDID that begins with filler": with_filler(edid(slot=1), 1),
    "the DPI overlay": f"{OVERLAY},{ACROSS},{DOWN},{REST}",
    "its dtparam lines": f"dtparam=audio=on\n{OVERLAY}\ndtparam={ACROSS}\n#dtparam=hfp=1\n"
    + f"dtparam={DOWN} # rows\ndtparam={REST}\ndtoverlay=other,hfp=2\ndtparam=vfp=3\n",
    "those alone": f"dtparam={ACROSS}\ndtparam={DOWN},{REST},hsync-invert=off\n",
    "vcgencmd": f"vcgencmd hdmi_timings\nhdmi_timings:1={PI[12:]}\n",
    "kmsprint": f"Connector 0 (35) DPI-1 (connected)\n  Crtc 3 (89) {KMSPRINT} P|D\n"
    + "    Plane 3 (91) fb-id: 7 (crtcs: 3) 0,0 800x480 -> 0,0 800x480 (XR24)\n",
    "kmsprint -m": f"  0 {KMSPRINT.replace('88', '99')} D\n  1 {KMSPRINT} P|D\n",
    "modetest": f"  #0 {MODETEST.replace('1228', '1300')} driver\n  #1 {MODETEST} preferred\n",
    "fbset": FBSET,
    "EDID": edid() + bytes(128),
    "EDID that begins with a name": edid(slot=1),
    "hex": edid().hex(),
    "hex in rows": dump("{hex}", " ", width=24).upper(),
    "xxd": dump("{at:08x}: {hex}  {text}"),
    "hexdump": dump("{at:08x}  {hex}  |{text}|", " "),
    "i2cdump": "     0  1  2  3\n" + dump("{at:02x}: {hex}    {text}", " "),
    "C array": "u8 edid[256] = { " + dump("0x{hex},", ", 0x", width=12) + "};",
    "xrandr --prop": "DP-1 connected\n\tEDID: \n" + dump("\t\t{hex}") + "\tdither: off\n",
    "Xorg's EDID": f'{LOG}Modeline "a"x0.0 {OTHER} (1 kHz e)\n' + dump(LOG + "\t{hex}"),
    "Xorg's log": f'{LOG}Modeline "a"x0.0 {OTHER} interlace (1 kHz e)\n'
    + f'{LOG}Modeline "800x480"x48.3   {WANTED} (27.1 kHz eP)\n' * 2,
    "a line of the log": f'{LOG}Modeline "800x480"x48.3   {WANTED} (27.1 kHz e)',
    "xorg.conf": f'Section "Monitor"\n #Modeline "a" {OTHER}\n ModeLine "7 inch" {WANTED} # ok\n',
    "newmode": f'xrandr --newmode "800" {WANTED}',
    "xrandr": xrandr(40, "+VSync *current", 1300) + xrandr(33.26, "+HSync -VSync +preferred"),
    "xrandr's current": xrandr(33.26, "+HSync -VSync *current") + xrandr(40, "Interlace"),
    "dpi_timings": PI,
    "config.txt": f"hdmi_timings={PI[12:].replace('88', '99')}\n#{PI} 1\n[all]\n{PI}\n",
    "panel-timing": node(),
    "display-timings": '/ { model = "a // b"; display-timings { native-mode = <&t1>;\n'
    + node("t0: one", "1000000")
    + node("t1: two", "0x1fb8260")
    + "}; };",
    "UTF-16": node().replace("\n", "\r\n").encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_as_a_file_and_as_text(srcdrv, tmp_path, form):
    content = FORMS[form]
    (tmp_path / "timing").write_bytes(content.encode() if isinstance(content, str) else content)
    assert printed_mode(srcdrv, "timing") == WANTED
    if isinstance(content, str):
        assert printed_mode(srcdrv, content) == WANTED


@pytest.mark.parametrize("form", ["hex", "a line of the log", "newmode", "dpi_timings"])
def test_a_config_file_may_hold_a_form_of_one_line(srcdrv, form):
    text = f"chip=ks0644\nmode={FORMS[form]}\n"
    assert srcdrv("config", "-c", "-", input=text).keys()["mode"] == WANTED


def test_a_config_file_names_a_file_beside_it(srcdrv, tmp_path):
    (tmp_path / "board").mkdir()
    (tmp_path / "board/a.conf").write_text('chip=ks0644\nmode="my panel.edid"\n')
    (tmp_path / "board/my panel.edid").write_bytes(edid())
    (tmp_path / "b.conf").write_text("chip=ks0644\nmode=lost.edid\n")
    assert srcdrv("config", "-c", "board/a.conf").keys()["mode"] == WANTED
    assert "line 2: mode: lost.edid: No such" in srcdrv("plan", "-c", "b.conf", status=2).stderr
    assert srcdrv("config", "-c", "b.conf", "--mode", "VGA").keys()["mode"] == "640x480@60"


def test_what_dts_writes_reads_back(srcdrv, tmp_path):
    srcdrv("dts", "--chip", "ks0644", "--mode", WANTED, "-o", "a.dtso")
    assert printed_mode(srcdrv, "a.dtso") == WANTED
    blob = subprocess.check_output(["dtc", "-q", "-@", "-O", "dtb", tmp_path / "a.dtso"])
    source = subprocess.check_output(["dtc", "-q", "-I", "dtb", "-O", "dts"], input=blob)
    assert printed_mode(srcdrv, source.decode()) == WANTED


def test_the_overlay_has_defaults(srcdrv):
    mode = "30 800 824 896 992 480 483 493 500 +hsync +vsync"
    assert printed_mode(srcdrv, f"{OVERLAY},clock-frequency=30000000") == mode


@pytest.mark.parametrize("hz,warnings", [(0, 0), (48, 0), (49, 0), (50, 1), (60, 1)])
def test_a_stated_rate_that_the_clock_does_not_give(srcdrv, hz, warnings):
    done = srcdrv("config", "--chip", "ks0644", "--mode", PI.replace(" 48 ", f" {hz} "))
    assert done.stderr.count(f"says {hz} Hz, but its clock of 33.26 MHz gives 48.3 Hz") == warnings
    assert done.keys()["mode"] == WANTED


REFUSED = [
    (with_filler(edid(), 4), "first block has no detailed timing"),
    (f"{OVERLAY},hactive=wide", "the overlay's hactive, 'wide', is not a whole number"),
    (f"{PI}\n{OVERLAY},{ACROSS}\n", "several timings"),
    (FBSET.replace("30066", "0"), "fbset shows no clock"),
    (FBSET.replace("hsync high", "laced true"), "the timing is interlaced"),
    (KMSPRINT.replace("480@", "480i@"), "the timing is interlaced"),
    (edid(flags=0x9A), "the timing is interlaced"),
    (edid(damage=1), "the EDID is damaged: its checksum"),
    (edid()[:100], "it has 100 of 128 bytes"),
    (edid().hex()[:-2], "it has 127 of 128 bytes"),
    (edid(khz=0), "has no detailed timing"),
    (edid(h=(800, 40, 300, -8)), "the horizontal figures 800 840 1140 1132 must rise"),
    (dump("{hex}") + dump("{hex}", block=edid(40000)), "at 33.26 MHz and 800x480 at 40 MHz"),
    (f"Modeline a {WANTED}\nModeline b {OTHER}", "several timings"),
    (f"Modeline a {WANTED}\nModeline b 40 800 840", "'b 40 800 840' is not like"),
    (f'Modeline "a" {WANTED} Interlace', "the timing is interlaced"),
    (f"{WANTED} DoubleScan", "the timing is double-scanned"),
    ("1920x1080i@60", "the timing is interlaced"),
    (xrandr(33, "Interlace"), "the timing is interlaced"),
    (xrandr(33, "").split(" v:")[0], "lacks its 'v:' line"),
    (PI.replace("48 0", "48 1"), "the timing is interlaced"),
    (PI.replace("0 48", "1 48"), "the timing is pixel-repeated"),
    (PI[:-2], "have 16 values, and must have 17"),
    (PI.replace("88", "4294967290"), "must rise, to at most 65535"),
    (node(more="interlaced;"), "the timing is interlaced"),
    (node(clock="(33 * MHZ)"), "clock-frequency is not <NUMBER>"),
    (node().replace("vsync-len", "vsync"), "has no vsync-len"),
    (node() + node(clock="40000000"), "several timings"),
    ("WXGA", "may mean 1280x768, 1280x800 or 1366x768"),
    (WANTED.replace("33.26", "33260"), "looks like kHz, but a modeline's is in MHz; write 33.26"),
    (WANTED.replace("33.26", "148500"), "looks like kHz, but a modeline's is in MHz; write 148.5"),
    (WANTED.replace("33.26", "33260000"), "looks like Hz, but a modeline's is in MHz; write 33.26"),
    ("33 800 40 300 88 480 17 35 29", "write 800 840 1140 1228 480 497 532 561 after"),
    (b"", "the file is empty"),
    (b"\xd0\x0d\xfe\xed\0\0\0\1", "this is not an EDID, a Modeline"),
]


@pytest.mark.parametrize("content,cause", REFUSED, ids=[cause for _, cause in REFUSED])
def test_refusals(srcdrv, tmp_path, content, cause):
    is_text = isinstance(content, str)
    (tmp_path / "bad").write_bytes(content.encode() if is_text else content)
    for mode in ["bad", content] if is_text else ["bad"]:
        done = srcdrv("plan", "--chip", "ks0644", "--mode", mode, status=2)
        assert cause in done.stderr and not done.stdout
        assert done.stderr.startswith("srcdrv: mode: bad: ") == (mode == "bad")


def test_config_shows_the_modeline_of_a_standard_timing_that_it_imported(srcdrv):
    block = edid(65000, (1024, 24, 136, 160), (768, 3, 6, 29), 0x18)
    done = srcdrv("config", "--chip", "ks0644", "--mode", block.hex())
    assert done.keys()["mode"] == "1024x768@60"
    assert figures(edid_decode("--dmt", "0x10")) in done.stderr
