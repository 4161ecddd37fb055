# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""srcdrv dts: whole overlays for a board, and chips from a file."""

import re
import struct
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest
from conftest import TOP

PI = ["dts", "--chip", "s6c0668", "--board", "raspberry-pi-4"]


def run(*args, **options):
    return subprocess.run(args, check=True, capture_output=True, text=True, **options)


def read_tree(path):
    """{node's path: {property: bytes}} of a compiled devicetree."""
    data = path.read_bytes()
    at, strings = struct.unpack_from(">II", data, 8)
    nodes, names = defaultdict(dict), []
    while (token := struct.unpack_from(">I", data, at)[0]) != 9:
        at += 4
        if token == 1:
            names.append(data[at : data.index(0, at)].decode())
            at += len(names[-1]) + 1
        elif token == 2:
            names.pop()
        elif token == 3:
            size, name = struct.unpack_from(">II", data, at)
            name = data[strings + name : data.index(0, strings + name)].decode()
            nodes["/".join(names)][name] = data[at + 8 : at + 8 + size]
            at += 8 + size
        at += -at % 4
    return nodes


def cells(value):
    return list(struct.unpack(f">{len(value) // 4}I", value))


def pin_users(tree):
    """{GPIO: the enabled nodes that claim it}, through pin groups or as a GPIO."""
    by_handle = {
        cells(node["phandle"])[0]: path for path, node in tree.items() if "phandle" in node
    }
    gpio = tree["/__symbols__"]["gpio"].decode().rstrip("\0")
    off = [f"{path}/" for path, node in tree.items() if node.get("status") == b"disabled\0"]
    users = defaultdict(set)
    for path, node in tree.items():
        if f"{path}/".startswith((*off, "/__symbols__/")):
            continue
        for name, value in node.items():
            if re.fullmatch(r"pinctrl-\d+", name):
                groups = tuple(f"{by_handle[handle]}/" for handle in cells(value))
                for group in (tree[other] for other in tree if f"{other}/".startswith(groups)):
                    named = map(int, re.findall(rb"gpio(\d+)", group.get("pins", b"")))
                    for pin in [*cells(group.get("brcm,pins", b"")), *named]:
                        users[pin].add(path)
            elif re.fullmatch(r"(.*-)?gpios?", name) and by_handle[cells(value)[0]] == gpio:
                users[cells(value)[1]].add(f"{path}:{name}")
    return users


TREES = {
    "raspberry-pi-4": "broadcom/bcm2711-rpi-4-b.dts",
    "raspberry-pi-zero-2-w": "broadcom/bcm2837-rpi-zero-2-w.dts",
    "beaglebone-black": "ti/omap/am335x-boneblack.dts",
}


@pytest.fixture(scope="module")
def kernel():
    return Path(run(TOP / "scripts/kernel.sh", "source").stdout.strip())


def base_tree(kernel, board, folder):
    """The board's tree, built from the kernel's source with its labels."""
    cpp = ["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", f"-I{kernel}/include"]
    path = kernel / "arch/arm/boot/dts" / TREES[board]
    source = run(*cpp, path).stdout
    run("dtc", "-q", "-@", "-i", path.parent, "-o", folder / "base.dtb", input=source)
    return folder / "base.dtb"


def apply_overlay(base, text, folder, *options):
    assert not run("dtc", "-@", *options, "-o", folder / "panel.dtbo", input=text).stderr
    merged = folder / "merged.dtb"
    assert not run("fdtoverlay", "-i", base, "-o", merged, folder / "panel.dtbo").stderr
    return merged


def warnings(tree):
    lines = run("dtc", "-I", "dtb", "-O", "dts", tree).stderr.splitlines()
    return {line.partition("Warning")[2] for line in lines}


# The video pins are those of the Raspberry Pi documentation's DPI modes 5, 2 and 6.
PI_FORMATS = {
    "rgb666": ([*range(4, 22)], range(22, 28)),
    "rgb565": ([*range(4, 20)], range(22, 28)),
    "rgb666-padhi": ([*range(4, 10), *range(12, 18), *range(20, 26)], [10, 11, 18, 19, 26, 27]),
}
CONTROLS = [
    "/regulator-lcd-vcc:gpio",
    "/regulator-lcd-avdd:gpio",
    "/regulator-lcd-vgl:gpio",
    "/source-driver:enable-gpios",
    "/source-driver:ready-gpios",
    "/regulator-lcd-vgh:gpio",
]


def check_link(tree, endpoint, rising):
    host, bridge = tree[endpoint], tree["/source-driver/ports/port@0/endpoint"]
    assert host["remote-endpoint"] == bridge["phandle"]
    assert host["phandle"] == bridge["remote-endpoint"]
    assert cells(tree["/panel/panel-timing"]["de-active"]) == [1]
    assert cells(bridge["pclk-sample"]) == [rising]
    assert cells(tree["/panel/panel-timing"]["pixelclk-active"]) == [not rising]


@pytest.mark.long
@pytest.mark.parametrize("board", ["raspberry-pi-4", "raspberry-pi-zero-2-w"])
@pytest.mark.parametrize("dpi_format", PI_FORMATS)
def test_pi_overlay_applies(srcdrv, kernel, tmp_path, board, dpi_format):
    base = base_tree(kernel, board, tmp_path)
    text = srcdrv(*PI, "--board", board, "--dpi-format", dpi_format).stdout
    merged = apply_overlay(base, text, tmp_path)
    assert warnings(merged) <= warnings(base)

    tree, (colours, controls) = read_tree(merged), PI_FORMATS[dpi_format]
    users = pin_users(tree)
    assert {pin: names for pin, names in users.items() if pin < 28 and len(names) > 1} == {}
    video = [pin for pin in sorted(users) if users[pin] == {"/soc/dpi@7e208000"}]
    assert video == [0, 1, *colours]
    assert users[2] == users[3] == {"/soc/i2c@7e804000"}
    assert [users[pin].pop() for pin in controls] == CONTROLS
    check_link(tree, "/soc/dpi@7e208000/port/endpoint", rising=True)


@pytest.mark.long
@pytest.mark.parametrize(
    "board, undone, pins",
    [
        ("raspberry-pi-4", '&i2c0mux { status = "okay"; };', [0, 1]),
        ("raspberry-pi-4", '&uart1 { status = "okay"; };', [14, 15]),
        ("raspberry-pi-zero-2-w", '&i2c0 { status = "okay"; };', [0, 1]),
        ("raspberry-pi-zero-2-w", "&gpio { pinctrl-0 = <&alt0>; };", [4, 5, 7, 8, 9, 10, 11]),
    ],
)
def test_a_device_left_on_would_clash(srcdrv, kernel, tmp_path, board, undone, pins):
    text = srcdrv(*PI, "--board", board).stdout + undone
    users = pin_users(read_tree(apply_overlay(base_tree(kernel, board, tmp_path), text, tmp_path)))
    assert sorted(pin for pin, names in users.items() if pin < 28 and len(names) > 1) == pins


@pytest.mark.long
@pytest.mark.parametrize("board", ["raspberry-pi-4", "raspberry-pi-zero-2-w"])
def test_the_drain_pin_has_no_other_user(srcdrv, kernel, tmp_path, board):
    text = srcdrv(*PI, "--board", board, "--drain").stdout
    tree = read_tree(apply_overlay(base_tree(kernel, board, tmp_path), text, tmp_path))
    assert pin_users(tree)[2] == {"/source-driver:drain-gpios"}


@pytest.mark.parametrize(
    "board, line",
    [
        (["--board", "raspberry-pi-5"], "\tdrain-gpios = <&rp1_gpio 2 0>;"),
        (["--board", "beaglebone-black"], "\tdrain-gpios = <&gpio1 29 0>;"),
        (["--board", "beaglebone-black"], "0x7c 0x20 7"),
        ([], "TODO: drain-gpios"),
    ],
)
def test_a_drain_pin_comes_only_on_request(srcdrv, board, line):
    assert line in srcdrv("dts", "--chip", "s6c0668", *board, "--drain").stdout
    assert line not in srcdrv("dts", "--chip", "s6c0668", *board).stdout


@pytest.mark.long
def test_beaglebone_overlay_applies(srcdrv, kernel, tmp_path):
    """The kernel's tree names the header's pins, and its header file numbers the pads."""
    base = base_tree(kernel, "beaglebone-black", tmp_path)
    text = srcdrv(*PI, "--board", "beaglebone-black").stdout
    # dtc cannot see that the node which the overlay extends is an endpoint.
    tree = read_tree(apply_overlay(base, text, tmp_path, "-Wno-graph_nodes"))
    path = {label: value.decode().rstrip("\0") for label, value in tree["/__symbols__"].items()}
    check_link(tree, path["lcdc_0"], rising=False)

    defines = (kernel / "include/dt-bindings/pinctrl/am33xx.h").read_text()
    offsets = dict(re.findall(r"AM335X_PIN_(\w+)\s+(0x\w+)", defines))
    wanted = ["LCD_PCLK", "LCD_AC_BIAS_EN", *(f"LCD_DATA{n}" for n in range(16))]
    wanted += [f"GPMC_AD{n}" for n in (12, 13, 14, 15, 10, 11)]
    pads = cells(tree[path["lcd_dpi_pins"]]["pinctrl-single,pins"])[::3]
    assert pads == [int(offsets[name], 16) - 0x800 for name in wanted]

    by_handle = {cells(node["phandle"])[0]: node for node in tree.values() if "phandle" in node}
    for name, node in tree.items():
        if node.get("status") != b"disabled\0" and name != path["lcdc"]:
            for group in cells(node.get("pinctrl-0", b"")):
                assert not {*cells(by_handle[group]["pinctrl-single,pins"])[::3]} & {*pads}, name

    table = srcdrv("boards", "beaglebone-black").stdout
    for number, name in re.findall(r"^pin=(\d+) (\S+)", table, re.M):
        names = tree[path[f"gpio{int(number) // 32}"]]["gpio-line-names"].decode().split("\0")
        assert names[int(number) % 32].split()[0] == name
    for control, name in zip(CONTROLS, re.findall(r"\* (P8_\d+)\t", text)[-6:], strict=True):
        bank, line, _ = cells(tree[control.split(":")[0]][control.split(":")[1]])
        assert by_handle[bank]["gpio-line-names"].decode().split("\0")[line] == name


def test_pi_5_overlay_compiles_with_the_whole_format(srcdrv, tmp_path):
    """Mainline has no tree with its DPI port."""
    text = srcdrv(*PI, "--board", "raspberry-pi-5").stdout
    assert not run("dtc", "-@", "-o", tmp_path / "panel.dtbo", input=text).stderr
    assert [*map(int, re.findall(r'"gpio(\d+)"', text))] == [0, 1, *PI_FORMATS["rgb666-padhi"][0]]
    assert 'dpi-format = "rgb666-padhi";' in text


def test_the_edge_is_told_only_on_request(srcdrv):
    assert "\tpclk-sample" not in srcdrv("dts", "--chip", "s6c0668").stdout
    text = srcdrv("dts", "--chip", "s6c0668", "--pclk-edge", "falling").stdout
    assert "pclk-sample = <0>;" in text and "pixelclk-active = <1>;" in text


def test_it_warns_of_the_hosts_real_clock(srcdrv):
    assert not srcdrv(*PI).stderr
    assert "107.142 MHz" in srcdrv(*PI, "--mode", "1280x1024", "--banks", "1").stderr


def test_wiring_comment(srcdrv):
    text = srcdrv(*PI, "--dpi-format", "rgb565").stdout
    assert re.findall(r"GPIO (\d+) to (\d+)\t(\w+), bits (\d)", text) == [
        ("4", "8", "blue", "3"),
        ("9", "14", "green", "2"),
        ("15", "19", "red", "3"),
    ]


@pytest.mark.parametrize(
    "options, message",
    [
        (["--dpi-format", "rgb888"], "rgb888 takes the pins"),
        (["--board", "raspberry-pi-5", "--dpi-format", "rgb666"], "four bits of each colour; use"),
        (["--board", "beaglebone-black", "--pclk-edge", "rising"], "only at the falling one"),
        (["--board", "icestick"], "'icestick' is not one of"),
        (["--board", "beagle"], "'beagle' is not one of"),
    ],
)
def test_refusals_write_nothing(srcdrv, tmp_path, options, message):
    assert message in srcdrv(*PI, *options, "-o", "panel.dtso", status=2).stderr
    assert not list(tmp_path.iterdir())


def test_the_panel_node_shares_no_supply(srcdrv):
    supplies = re.findall(r"-supply = <&(\w+)>", srcdrv(*PI).stdout)
    assert len(supplies) == len(set(supplies)) == 5


@pytest.mark.parametrize("gate, more", [("none", []), ("nv1047", ["vgl", "vgh"])])
def test_gate_drivers_bring_their_supplies(srcdrv, gate, more):
    text = srcdrv("dts", "--chip", "s6c0668", "--gate", gate).stdout
    assert re.findall(r"(\w+)-supply = <&lcd_\1>", text) == ["vcc", "avdd", *more]


def test_without_a_board_what_is_missing_is_asked_for(srcdrv):
    done = srcdrv("dts", "--chip", "s6c0668", "--gate", "nv1047")
    assert "not safe for glass" in done.stderr

    # With the TODO lines, the nodes have every property that a whole board's have.
    def properties(text):
        nodes = text[text.index("&{/}") : text.index("lcd_panel_in: endpoint")]
        return sorted(re.findall(r"^\s*(?:/\* TODO: )?([\w-]+)(?: =.*)?;", nodes, re.M))

    whole = srcdrv(*PI, "--gate", "nv1047")
    assert "TODO" not in whole.stdout + whole.stderr
    assert sorted([*properties(done.stdout), "dpi-format"]) == properties(whole.stdout)


def test_chip_from_a_file(srcdrv, tmp_path):
    (tmp_path / "mine.chip").write_text("name=salvage\nlike=s6c0668\noutputs=480\n")
    done = srcdrv("dts", "--chip", "mine.chip")
    assert 'compatible = "lcd-source-driver";' in done.stdout
    assert 'firmware-name = "srcdrv/salvage.chip";' in done.stdout
    assert "/lib/firmware/srcdrv/salvage.chip" in done.stderr
