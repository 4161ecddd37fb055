# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The tcon subcommand: its ports, refusals and warnings. tests/tcon runs what it writes."""

import re
import subprocess

import pytest

XGA = ["--chip", "s6c0668", "--mode", "1024x768"]
INPUTS = {"pclk": 1, "de": 1, "red": 8, "green": 8, "blue": 8, "enable": 1, "osc": 1}
BUS = {"clock": 1, "start": 1, "latch": 1, "polarity": 1}


def ports(srcdrv, *args):
    """The widths of the inputs, and of the outputs."""
    text = srcdrv("tcon", *args, "-o", "-").stdout
    head = re.search(r"^module srcdrv_tcon \((.*?)\);", text, re.S | re.M)[1]
    found = re.findall(r"(input|output) wire (?:\[(\d+):0\] )?(\w+)", head)
    return [
        {name: int(top or 0) + 1 for way, top, name in found if way == wanted}
        for wanted in ("input", "output")
    ]


def test_a_plain_design_has_only_the_plain_ports(srcdrv):
    assert ports(srcdrv, *XGA) == [INPUTS, BUS | {"invert": 1, "data": 36, "ready": 1}]


def test_a_second_bank_and_gates_add_outputs(srcdrv):
    bank = BUS | {"invert": 2, "data": 48}
    wanted = bank | {f"{name}_b": width for name, width in bank.items()}
    wanted |= {"gate_clock": 1, "gate_start": 1, "gate_off": 1, "ready": 1}
    settings = ["--chip", "hd66350t", "--mode", "1600x1200", "--gate", "nv1047"]
    assert ports(srcdrv, *settings) == [INPUTS, wanted]


def test_rsds_has_both_wires_of_each_pair(srcdrv):
    pairs = {"clock_n": 1, "data": 9, "data_n": 9}
    assert ports(srcdrv, "--chip", "lh168m")[1] == BUS | pairs | {"invert": 1, "ready": 1}


@pytest.mark.parametrize("modes, pins", [(1, 1), (2, 1), (3, 2), (16, 4)])
def test_options_add_inputs(srcdrv, modes, pins):
    options = ["--test-pattern", "--inversion-select", ",".join(["dot"] * modes)]
    assert ports(srcdrv, *XGA, *options)[0] == INPUTS | {
        "inversion_select": pins,
        "test_pattern": 1,
    }


@pytest.mark.parametrize(
    "args, status, words",
    [
        (["--mode", "1280x1024@75", "--banks", "1"], 1, "above the s6c0668's 55 MHz"),
        (["--mode", "65 1024 1048 1184 1344 768 768 768 768"], 1, "one line of blanking"),
        (["--mode", "3 4 4 4 200 4 4 4 6", "--test-pattern"], 1, "the bars need 8"),
        (["--osc", "1kHz"], 2, "from 20kHz to 500MHz"),
        (["--osc", "fast"], 2, "'fast' is no rate"),
        (["--inversion-select", "2line,column"], 2, "lacks dot"),
        (["--inversion-select", "dot,"], 2, "--inversion-select"),
        (["--inversion-select", "dot,row"], 2, "'row'"),
        (["--inversion-select", ",".join(["dot"] * 17)], 2, "at most 16"),
    ],
)
def test_a_refusal_gives_its_reason_and_writes_nothing(srcdrv, tmp_path, args, status, words):
    (tmp_path / "old.v").write_text("old")
    outputs = ["-o", "old.v", "--project", "fpga"]
    assert words in srcdrv("tcon", "--chip", "s6c0668", *args, *outputs, status=status).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_it_needs_somewhere_to_write_verilog(srcdrv):
    assert "-o FILE.v or --project DIR" in srcdrv("tcon", *XGA, status=2).stderr
    assert ".v" in srcdrv("tcon", *XGA, "-o", "tcon.vhd", status=2).stderr


def test_warnings(srcdrv):
    assert not srcdrv("tcon", *XGA, "--gate", "nv1047", "-o", "-").stderr
    assert (
        "outlast the s6c0668's 2000 ns" in srcdrv("tcon", *XGA, "--osc", "1MHz", "-o", "-").stderr
    )
    late = ["--mode", "1024x100", "--gate", "nv1047", "--gate-offset", "200", "-o", "-"]
    assert "slow to flush" in srcdrv("tcon", "--chip", "s6c0668", *late).stderr


FPGAS = {"icebreaker": 24, "icestick": 24, "hx8k-breakout": 96, "ulx3s-12f": 56, "tang-nano-9k": 45}
WVGA = ["--chip=three.chip", "--mode=800x480", "--gate=nv1047", "--vcc=3.3"]
GATED = [*XGA, "--gate=nv1047", "--vcc=3.3"]


@pytest.fixture
def three_lanes(tmp_path):
    (tmp_path / "three.chip").write_text("name=three\nlike=s6c0668\nlanes=3\noutputs=480\n")


def pins_of(folder):
    text = next(folder.glob("pins.*")).read_text()
    return dict(
        re.findall(r'^(?:set_io|LOCATE COMP|IO_LOC) "?([\w[\]]+)"? (?:SITE )?"?(\w+)', text, re.M)
    )


def listed(srcdrv, board, key):
    return " ".join(re.findall(rf"^{key}=(.*)", srcdrv("boards", board).stdout, re.M)).split()


def test_timing_only_ports(srcdrv, three_lanes):
    assert [" ".join(way) for way in ports(srcdrv, *WVGA, "--timing-only")] == [
        "pclk de enable osc",
        "start latch polarity gate_clock gate_start gate_off ready",
    ]


@pytest.mark.parametrize(
    "args, words",
    [
        (["--chip=lh168m"], "RSDS"),
        (["--chip=s6c0668"], "six lanes"),
        (["--shift=left"], "from the right edge"),
        (["--offset=1"], "first lane"),
        (["--dither=frc"], "dither"),
        (["--data-invert=auto"], "data-invert"),
        (["--test-pattern"], "--test-pattern"),
    ],
)
def test_timing_only_refusals(srcdrv, three_lanes, args, words):
    assert words in srcdrv("tcon", *WVGA, *args, "--timing-only", "-o", "-", status=1).stderr


@pytest.mark.parametrize("fpga", FPGAS)
def test_timing_only_fits_every_boards_headers(srcdrv, tmp_path, three_lanes, fpga):
    assert not srcdrv("tcon", *WVGA, "--timing-only", "--fpga", fpga, "--project=fpga").stderr
    pins = pins_of(tmp_path / "fpga")
    for name in ("osc", "led", "serial"):
        assert [pins.pop(name)] == listed(srcdrv, fpga, name)
    assert len(set(pins.values()) & set(listed(srcdrv, fpga, "pins-3.3v"))) == len(pins) == 10


@pytest.mark.parametrize("fpga", sorted(FPGAS.keys() - {"hx8k-breakout"}))
def test_too_few_pins_gives_both_counts(srcdrv, tmp_path, fpga):
    """73 ports, less the oscillator and six colour bits that are not read."""
    said = srcdrv("tcon", *GATED, "--fpga", fpga, "--project=fpga", status=1).stderr
    assert "needs 66 pins" in said and f"has {FPGAS[fpga]} " in said
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("fpga", ["hx8k-breakout", "ulx3s-12f"])
def test_pairs_stay_together(srcdrv, tmp_path, fpga):
    srcdrv("tcon", "--chip=lh168m", "--gate=nv1047", "--fpga", fpga, "--project=.")
    pins = pins_of(tmp_path)
    pairs = {f"{pins[name.replace('_n', '')]}/{pins[name]}" for name in pins if "_n" in name}
    assert len(pairs & set(listed(srcdrv, fpga, "pairs"))) == 10
    assert "red[2]" in pins and "red[1]" not in pins


def test_a_bank_must_suit_the_voltage(srcdrv, tmp_path, three_lanes):
    command = ["tcon", *WVGA, "--timing-only", "--fpga=tang-nano-9k", "--project=."]
    srcdrv(*command)
    path = tmp_path / "pins.cst"
    path.write_text(re.sub(r'IO_LOC "de" \d+', 'IO_LOC "de" 79', path.read_text()))
    assert "pin 79 is at 1.8" in srcdrv(*command, status=2).stderr
    low = [*GATED, "--vcc=2.7", "--fpga=hx8k-breakout", "-o", "-"]
    assert "level shifters" in srcdrv("tcon", *low).stderr


def test_boards_that_are_files_are_copied_for_make(srcdrv, tmp_path, three_lanes):
    (tmp_path / "my fpga").write_text(srcdrv("boards", "icestick").stdout.replace("=78 79", "=79"))
    (tmp_path / "my host").write_text(srcdrv("boards", "beaglebone-black").stdout)
    srcdrv("tcon", *WVGA, "--timing-only", "--fpga=my fpga", "--board=my host", "--project=fpga")
    (tmp_path / "my fpga").unlink()
    assert pins_of(tmp_path / "fpga")["pclk"] == "79"
    assert "| P8_28 | **inverting** | CLK2 |" in (tmp_path / "fpga/wiring.md").read_text()
    subprocess.run(["make", "-s", "-C", tmp_path / "fpga", "build/pins.pcf"], check=True)


@pytest.mark.parametrize(
    "args, status, words",
    [
        (["--wire-skew=1"], 2, "--wire-skew: '1' is no time"),
        (["--wire-skew=-1ns"], 2, "--wire-skew"),
        (["--wire-skew=0"], 0, ""),
        (["--fpga=hx8k-breakout", "--osc=25MHz"], 2, "12 MHz"),
        (["--fpga=raspberry-pi-4"], 2, "icebreaker"),
        (["--board=beaglebone-black", "--pclk-edge=rising"], 2, "only at the falling"),
        (["--board=raspberry-pi-4", "--mode=1280x1024"], 1, "nearest rate that works"),
        (["--chip=hd66350t", "--mode=1600x1200"], 0, "too slow for this mode"),
    ],
)
def test_board_options(srcdrv, args, status, words):
    assert words in srcdrv("tcon", *GATED, *args, "--project=fpga", status=status).stderr


def test_a_project_without_a_gate_driver_warns(srcdrv):
    assert "no row will light" in srcdrv("tcon", *XGA, "--project=fpga").stderr


def test_no_edit_is_lost(srcdrv, tmp_path):
    srcdrv("tcon", *GATED, "--project=.")
    names = {path.name for path in tmp_path.glob("[!.p]*")}
    edits = []
    for inversion in ("dot", "dot", "column", "2line"):
        for name in names:
            edits.append(f"# edit {len(edits)}.\n")
            (tmp_path / name).write_text((tmp_path / name).read_text() + edits[-1])
        mode = "--mode=800x600" if inversion == "2line" else "--mode=1024x768"
        said = srcdrv("tcon", *GATED, mode, "--inversion", inversion, "--project=.").stderr
        assert all(name in said for name in names)
        assert "# edit" not in (tmp_path / "srcdrv_tcon.v").read_text()
        assert ("# edit" in (tmp_path / "bench.v").read_text()) == (inversion != "2line")
    everything = "".join(path.read_text() for path in tmp_path.iterdir())
    assert all(edit in everything for edit in edits)


def test_files_that_were_not_edited_leave_no_copies(srcdrv, tmp_path):
    srcdrv("tcon", *GATED, "--project=.")
    before = set(tmp_path.iterdir())
    assert not srcdrv("tcon", *GATED, "--mode=800x600", "--project=.").stderr
    assert set(tmp_path.iterdir()) == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_the_pin_file_is_read_forgivingly(srcdrv, tmp_path, encoding):
    srcdrv("tcon", *GATED, "--project=.")
    path = tmp_path / "pins.pcf"
    text = path.read_text().replace("# device: hx1k", "#Device : LP1K").replace("\n", " \r\n")
    path.write_bytes(re.sub(r"set_io de \d+", "  SET_IO\tde 144 # moved", text).encode(encoding))
    assert not srcdrv("tcon", *GATED, "--project=.").stderr
    made = subprocess.run(["make", "-s", "build/pins.pcf"], cwd=tmp_path)
    assert not made.returncode and "\nset_io de 144\n" in (tmp_path / "build/pins.pcf").read_text()
    assert b"--lp1k " in subprocess.check_output(["make", "-n", "bitstream"], cwd=tmp_path)


@pytest.mark.parametrize(
    "new, words",
    [
        ("set_io de 20", "pclk and de are both on pin 20"),
        ("set_io de 143\nset_io de 144", "de has pin 143 already"),
        ("set_io de", "lacks its port or its pin"),
    ],
)
def test_a_wrong_pin_file_is_an_error(srcdrv, tmp_path, new, words):
    srcdrv("tcon", *GATED, "--project=.")
    path = tmp_path / "pins.pcf"
    path.write_text(re.sub(r"set_io de \d+", new, path.read_text()))
    (tmp_path / "tcon.bin").write_text("stale")
    assert words in srcdrv("tcon", *GATED, "--project=.", status=2).stderr
    made = subprocess.run(["make", "bitstream"], cwd=tmp_path, capture_output=True, text=True)
    assert made.returncode and words in made.stderr and not (tmp_path / "tcon.bin").exists()


def test_a_pin_file_for_another_part_is_not_used(srcdrv, three_lanes):
    command = ["tcon", *WVGA, "--timing-only", "--project=fpga", "--fpga"]
    srcdrv(*command, "icestick")
    assert "for the part hx1k" in srcdrv(*command, "icebreaker", status=2).stderr


@pytest.mark.parametrize("name", ["my photo (1).png", "it's $5 & `more`.png", "-x.png"])
def test_any_name_of_a_picture(srcdrv, tmp_path, name):
    srcdrv("tcon", *GATED, "--project=.")
    srcdrv("picture", "pattern:bars", "-c", "tcon.conf", "-o", f"./{name}")
    subprocess.run(["make", "-s", "picture.ppm", f"PICTURE={name}"], cwd=tmp_path, check=True)
    assert (tmp_path / "picture.ppm").stat().st_size > 3 * 1024 * 768


@pytest.mark.parametrize("frames", ["all", "-1", "2.5"])
def test_frames_must_be_a_count(srcdrv, tmp_path, frames):
    """The bench would never come to its end, and its dump would fill the disk."""
    srcdrv("tcon", *GATED, "--project=.")
    command = ["make", "-o", "build/verilator/source/bench", f"FRAMES={frames}"]
    made = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert made.returncode and f"FRAMES: '{frames}' is no whole number" in made.stderr


@pytest.mark.parametrize("target", ["bitstream", "flash", "prove-widths"])
@pytest.mark.parametrize("options", [[], ["--timing-only"]])
def test_make_refuses_verilog_of_other_settings(srcdrv, tmp_path, three_lanes, target, options):
    """At 24 MHz, the latch pulse's 200 ns take 5 clocks, and 600 ns take 15."""
    mode = "--mode=24 800 840 968 1056 480 490 492 525"
    srcdrv("tcon", *WVGA, mode, *options, "--project=.")
    with open(tmp_path / "three.chip", "a") as chip:
        chip.write("data-hold=3ns\n")
        chip.flush()
        subprocess.run(["make", "verify"], cwd=tmp_path, check=True)
        chip.write("latch-width=600ns\n")
    (tmp_path / "tcon.bin").write_text("stale")
    made = subprocess.run(["make", target], cwd=tmp_path, capture_output=True, text=True)
    assert made.returncode and not (tmp_path / "tcon.bin").exists()
    assert re.search(r"LATCH_CLOCKS\(5\), but .* LATCH_CLOCKS\(15\); run srcdrv", made.stderr)
    srcdrv("tcon", "-c", "tcon.conf", *options, "--project=.")
    subprocess.run(["make", "verify"], cwd=tmp_path, check=True)


def test_a_file_without_the_pins_delays_is_never_judged_sound(srcdrv, tmp_path):
    (tmp_path / "a.sdf").write_text("")
    assert "no SDF" in srcdrv("tcon", *GATED, "--judge=a.sdf", status=2).stderr
    (tmp_path / "a.sdf").write_text("(TIMESCALE 1ps)\n(INTERCONNECT a/O b/I (1:1:1) (1:1:1))\n")
    assert "no register in its I/O cell" in srcdrv("tcon", *GATED, "--judge=a.sdf", status=1).stderr


def test_pins_that_will_miss_their_times_are_said_before_the_build(srcdrv, tmp_path, three_lanes):
    """A learned chip needs all of its half clock. 15 ns and 0.9 ns of skew make 31.4 MHz."""
    with open(tmp_path / "three.chip", "a") as chip:
        chip.write("data-setup=15ns\n")
    mode = "--mode=33.3 800 840 968 1056 480 490 492 525"
    said = srcdrv("tcon", *WVGA, mode, "--fpga=hx8k-breakout", "--project=.").stderr
    assert "data-setup needs 15.00 ns" in said and "fit at a pixel clock of 31.25 MHz" in said


def test_the_rate_that_is_named_suits_the_logic_too(srcdrv, tmp_path):
    """These pins would fit at 78 MHz, but the iCEBreaker's file gives its logic 55."""
    keys = "name=fast like=s6c0668 lanes=3 max-clock-khz=150000 clock-high=1ns clock-low=1ns"
    keys += " settling=1us latch-to-clock=0.5ns"
    for pin in ("data", "start", "invert"):
        keys += f" {pin}-setup=0.5ns {pin}-hold=0.5ns"
    (tmp_path / "fast.chip").write_text(keys.replace(" ", "\n"))
    settings = ["--chip=fast.chip", "--mode=100 800 840 900 1456 480 490 492 525"]
    said = srcdrv("tcon", *settings, "--timing-only", "--fpga=icebreaker", "-o", "-").stderr
    assert "fit at a pixel clock of 55 MHz" in said


def test_pins_far_below_vcc_get_a_warning(srcdrv, tmp_path):
    (tmp_path / "five.chip").write_text("name=five\nlike=s6c0668\nvcc=4.5,5,5.5\n")
    said = srcdrv("tcon", "--chip=five.chip", "--vcc=5", "--project=.").stderr
    words = "at 3.3 V, too far below the five's vcc of 5 V"
    assert words in said and words in (tmp_path / "wiring.md").read_text()
