# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""wiring.md beyond the FPGA's pins, against the datasheets, the Pi's header and ngspice."""

import re
import shutil
import subprocess

import pytest
from conftest import TOP

XGA = ["--chip", "s6c0668", "--vcc", 3.3, "--gate", "nv1047"]


def section(folder, title):
    """The rows of the table under a heading, by their first cell."""
    text = (folder / "wiring.md").read_text().split(f"# {title}\n")[1].split("\n#")[0]
    lines = re.findall(r"(?m)^\|(.*)\|$", text)
    rows = [[cell.strip() for cell in line.split("|")] for line in lines]
    assert len({len(row) for row in rows}) == 1
    return {first: rest for first, *rest in rows[2:]}


def test_every_other_pin_has_its_level(srcdrv, tmp_path):
    gamma = [6.8, 6, 5.2, 4.6, 4, 3, 2.4, 1.8, 1, 0.2]
    rails = ["--gamma", ",".join(map(str, gamma)), "--vcom", 3.2, "--vgh", 18, "--vgl", -7]
    srcdrv("tcon", *XGA, *rails, "--project", ".")
    assert {pin: row[1] for pin, row in section(tmp_path, "The glass's other pins").items()} == {
        "Source drivers' logic supply": "3.3 V",
        "Source drivers' analogue supply": "7 V",
        "Source drivers' grounds, logic and analogue": "0 V",
        **{f"VGMA{n}": f"{volts} V" for n, volts in enumerate(gamma, 1)},
        "SHL": "high, 3.3 V",
        "TEST": "low, 0 V",
        "DIO2": "output",
        "Gate drivers' logic supply": "3.3 V",
        "Gate drivers' ground": "0 V",
        "VGH": "18 V",
        "VGL": "-7 V",
        "L/R of the gate drivers": "high, 3.3 V",
        "MD1 of the gate drivers": "low, 0 V",
        "MD0 of the gate drivers": "high, 3.3 V",
        "ONA of the gate drivers": "high, 3.3 V",
        "SD2 of the gate drivers": "output",
        "VCOM, the common electrode": "3.2 V",
    }


def test_what_is_open_or_unknown_says_so(srcdrv, tmp_path):
    gamma = "7.8,-,-,-,4.3,3.7,-,-,-,0.2"
    srcdrv("tcon", "--chip", "hm10s604", "--gamma", gamma, "--gate", "nv1047", "--project", ".")
    pins = section(tmp_path, "The glass's other pins")
    assert [row[1] for row in pins.values()].count("open") == 6
    assert pins["VGL"][1] == "**not set**: the glass's own, within -15 to -5 V"


def test_files_that_know_no_straps_or_rails(srcdrv, tmp_path):
    """As learn writes them."""
    (tmp_path / "a.chip").write_text("name=a\nlike=s6c0668\nstraps=none\n")
    unknown = "".join(f"pin-{pin}=none\n" for pin in ("off", "scan", "all-on"))
    rails = "vgh=0,100\nvgl=-100,0\nvgh-to-vgl=0,100\n"
    (tmp_path / "a.gate").write_text(f"name=a\nlike=nv1047\noutputs=256\n{unknown}{rails}")
    srcdrv("tcon", "--chip", "a.chip", "--gate", "a.gate", "--vcc", 3.3, "--project", ".")
    pins = section(tmp_path, "The glass's other pins")
    for chips in ("Source", "Gate"):
        assert pins[f"{chips} drivers' straps, if any"][1].startswith("**not known**")
    assert pins["VGH"][1] == pins["VGL"][1] == "**not set**: the glass's own"
    assert "so that DIO1 is an input" in pins["Source drivers' straps, if any"][0]
    assert "so that SD1 is an input" in pins["Gate drivers' straps, if any"][0]
    turned = ["--mirror", "yes", "--scan", "reverse"]
    srcdrv("tcon", "--chip", "a.chip", "--gate", "a.gate", "--vcc", 3.3, *turned, "--project", ".")
    pins = section(tmp_path, "The glass's other pins")
    assert "so that DIO2 is an input" in pins["Source drivers' straps, if any"][0]
    assert "so that SD2 is an input" in pins["Gate drivers' straps, if any"][0]


@pytest.mark.parametrize(
    "glass, options, rail",
    [
        ("white", [], "its supply"),
        ("black", [], "ground"),
        # Here the buffer drives the chips, whose highest code has the smallest swing on any glass.
        ("white", ["--timing-only"], "its supply"),
        ("black", ["--timing-only"], "its supply"),
        ("white", ["--timing-only", "--data-invert=on"], "ground"),
    ],
)
def test_the_drain_pulls_to_the_smallest_swing(srcdrv, tmp_path, glass, options, rail):
    config = ["-c", TOP / "userspace/examples/old-board.conf", "--glass", f"normally-{glass}"]
    srcdrv("tcon", *config, *options, "--project", ".")
    assert section(tmp_path, "Switching off") == {
        "output enable, active low": ["GPIO 2", "J8 pin 3"],
        "outputs": [f"{rail}, each through 10 kilohms", ""],
    }


def test_headers_and_enables(srcdrv, tmp_path):
    srcdrv("tcon", *XGA, "--project", ".")
    assert list(section(tmp_path, "The supplies' enables").values()) == [
        ["GPIO 22", "J8 pin 15"],
        ["GPIO 24", "J8 pin 18"],
        ["GPIO 23 AND `ready`", "J8 pin 16"],
        ["GPIO 27 AND `ready`", "J8 pin 13"],
    ]
    places = section(tmp_path, "On the headers")
    assert [places[name][0] for name in ("ready", "blue[2]")] == ["J8 pin 37", "J8 pin 7"]


@pytest.mark.parametrize("vcc, warns", [(3, True), (3.3, False), (3.6, False)])
def test_a_bank_above_vcc(srcdrv, tmp_path, vcc, warns):
    done = srcdrv("tcon", *XGA, "--vcc", vcc, "--project", ".")
    words = "at 3.3 V, above the s6c0668's vcc of 3 V"
    assert (words in done.stderr) == (words in (tmp_path / "wiring.md").read_text()) == warns


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
def test_the_rsds_resistors_give_the_datasheets_levels(srcdrv, tmp_path):
    srcdrv("tcon", "--chip", "lh168m", "--vcc", 3.3, "--project", ".")
    series, source, end = (int(row[0]) for row in section(tmp_path, "RSDS").values())
    circuit = f"""pair
V1 high 0 3.3
R1 high p {series}
R2 0 n {series}
R3 p n {source}
R4 p n {end}
.control
op
print all
quit 0
.endc
.end
"""
    (tmp_path / "pair.cir").write_text(circuit)
    text = subprocess.check_output(["ngspice", "-n", "-b", "pair.cir"], cwd=tmp_path, text=True)
    p, n = (float(re.search(rf"(?m)^{node} = (\S+)", text)[1]) for node in "pn")
    # The LH168M's 200 mV, and its limits for the pair and for each wire at the least vcc, 3 V.
    assert 0.2 <= p - n <= 0.22 and 0.1 <= (p + n) / 2 <= 3 - 1.2 and p <= 3 - 1
    assert f"{1000 * (p - n):.0f} mV of swing" in (tmp_path / "wiring.md").read_text()


def test_an_fpga_boards_headers(srcdrv, tmp_path):
    srcdrv("tcon", *XGA, "--fpga", "hx8k-breakout", "--project", ".")
    places = section(tmp_path, "On the headers")
    assert places["pclk"] == ["J8 pin 27", "J2 pin 25"]
    for port, (_, _, glass_pin) in section(tmp_path, "Wiring").items():
        assert not glass_pin or places[port.strip("`")][1]
