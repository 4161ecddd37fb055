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


@pytest.fixture(scope="module")
def pi_tree(tmp_path_factory):
    """The Pi 4's tree, built from the kernel's source with its labels."""
    source = Path(run(TOP / "scripts/kernel.sh", "source").stdout.strip())
    folder = source / "arch/arm/boot/dts/broadcom"
    cpp = ["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", f"-I{source}/include"]
    tree = tmp_path_factory.mktemp("pi") / "base.dtb"
    run("dtc", "-q", "-@", "-o", tree, input=run(*cpp, folder / "bcm2711-rpi-4-b.dts").stdout)
    return tree


def apply_overlay(base, text, folder):
    assert not run("dtc", "-@", "-o", folder / "panel.dtbo", input=text).stderr
    merged = folder / "merged.dtb"
    assert not run("fdtoverlay", "-i", base, "-o", merged, folder / "panel.dtbo").stderr
    return merged


def warnings(tree):
    lines = run("dtc", "-I", "dtb", "-O", "dts", tree).stderr.splitlines()
    return {line.partition("Warning")[2] for line in lines}


@pytest.mark.long
@pytest.mark.parametrize("options, video_pins", [([], 22), (["--dpi-format", "rgb565"], 20)])
def test_pi_overlay_applies(srcdrv, pi_tree, tmp_path, options, video_pins):
    merged = apply_overlay(pi_tree, srcdrv(*PI, *options).stdout, tmp_path)
    assert warnings(merged) <= warnings(pi_tree)

    tree = read_tree(merged)
    users = pin_users(tree)
    assert {pin: names for pin, names in users.items() if len(names) > 1} == {}
    assert [pin for pin in sorted(users) if users[pin] == {"/soc/dpi@7e208000"}] == [
        *range(video_pins)
    ]
    assert [users[pin].pop() for pin in range(22, 28)] == [
        "/regulator-lcd-vcc:gpio",
        "/regulator-lcd-avdd:gpio",
        "/regulator-lcd-vgl:gpio",
        "/source-driver:enable-gpios",
        "/source-driver:ready-gpios",
        "/regulator-lcd-vgh:gpio",
    ]
    dpi = tree["/soc/dpi@7e208000/port/endpoint"]
    bridge = tree["/source-driver/ports/port@0/endpoint"]
    assert (dpi["remote-endpoint"], dpi["phandle"]) == (
        bridge["phandle"],
        bridge["remote-endpoint"],
    )
    assert cells(bridge["pclk-sample"]) == cells(tree["/panel/panel-timing"]["de-active"]) == [1]
    assert cells(tree["/panel/panel-timing"]["pixelclk-active"]) == [0]


@pytest.mark.long
@pytest.mark.parametrize(
    "label, pins", [("i2c0mux", [0, 1]), ("i2c1", [2, 3]), ("uart1", [14, 15])]
)
def test_a_device_left_on_would_clash(srcdrv, pi_tree, tmp_path, label, pins):
    text = srcdrv(*PI).stdout + f'&{label} {{ status = "okay"; }};'
    users = pin_users(read_tree(apply_overlay(pi_tree, text, tmp_path)))
    assert sorted(pin for pin, names in users.items() if len(names) > 1) == pins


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
        (["--dpi-format", "rgb666-padhi"], "use rgb666 or rgb565"),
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


def test_chip_from_a_file(srcdrv, tmp_path):
    (tmp_path / "mine.chip").write_text("name=salvage\nlike=s6c0668\noutputs=480\n")
    done = srcdrv("dts", "--chip", "mine.chip")
    assert 'compatible = "lcd-source-driver";' in done.stdout
    assert 'firmware-name = "srcdrv/salvage.chip";' in done.stdout
    assert "/lib/firmware/srcdrv/salvage.chip" in done.stderr
