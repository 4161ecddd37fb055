# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Pins behind other separators, in arrays, inverted, or without names that say anything."""

import random
import re
import shlex

import pytest
from conftest import CHIPS
from reference.controller import NS, Controller, check, noise, passes, save_ppm
from reference.fpga_analyser import record, write


@pytest.fixture
def bus(tmp_path):
    made = Controller("s6c0668", period=100 * NS).frame().run_clock()
    save_ppm(tmp_path / "picture.ppm", made.picture)
    return made


def flip(bus, *names):
    for name in names:
        ones = (1 << bus.widths[name]) - 1
        bus.pins[name] = {time: value ^ ones for time, value in bus.pins[name].items()}


def controls(bus):
    chip = bus.chip
    return {"clock": chip.clock, "start": bus.start, "latch": chip.latch, "polarity": chip.polarity}


@pytest.mark.parametrize("scope", ["u_top/u_tcon/", "top:u_top|tcon:u_tcon|", "/tb/"])
def test_scopes_within_names(srcdrv, bus, scope):
    for name in list(bus.pins):
        bus.rename(name, scope + name)
    # The next chip's start pin is deeper, and so are a design's own signals.
    for decoy in "DIO1", "CLK2", "TEST":
        bus.pins[f"{scope}inner{scope[-1]}{decoy}"][0] = 1
    bus.pins["u_other/CLK1"][0] = 1
    assert passes(srcdrv, bus).all["pins"]["CLK1"] == f"bench.{scope}CLK1"
    passes(srcdrv, bus, "--map", "polarity=POL", "--map", f"latch={scope}CLK1")


def test_a_slash_in_front_is_no_scope(srcdrv, bus):
    """It is the usual mark of an inverted signal."""
    flip(bus, "CLK1")
    bus.rename("CLK1", "/CLK1")
    error = srcdrv("check", "-", *bus.settings(), input=bus.text(), status=2).stderr
    assert "add --map 'latch=!/CLK1'" in error
    passes(srcdrv, bus, "--map", "latch=!/CLK1")


@pytest.mark.parametrize(
    ("word", "first", "args"),
    [
        ("data[{}]", 0, []),
        ("\\data[{}]", 0, []),
        ("data({})", 1, []),
        ("D[{}]", 0, []),
        ("u_tcon/pixels[{}]", 0, ["--map", "data=pixels"]),
    ],
)
def test_lanes_as_an_unpacked_array(srcdrv, bus, word, first, args):
    for lane in reversed(range(6)):
        bus.rename(f"D{lane}", word.format(lane + first))
    passes(srcdrv, bus, *args)


def test_an_array_of_single_wires(srcdrv, bus):
    bus.split_lanes("{lane}_{bit}")
    passes(srcdrv, bus, text=re.sub(r" D(\d)_(\d) ", r" data[\1][\2] ", bus.text()))


def test_an_array_of_another_size_is_not_taken(srcdrv, bus):
    for lane in range(6):
        bus.rename(f"D{lane}", f"data[{lane}]")
    bus.pins["data[6]"][0], bus.widths["data[6]"] = 0, 6
    assert check(srcdrv, bus)["data-pins"]["verdict"] == "unchecked"
    arguments = ["check", "-", *bus.settings(), "--map", "data=data"]
    assert "width 42" in srcdrv(*arguments, input=bus.text(), status=2).stderr


def test_every_role_can_be_inverted(srcdrv, bus):
    def verdicts(report):
        return {name: (rule["verdict"], rule.get("margin_ns")) for name, rule in report.items()}

    bus.pins["SHL"][0] = 1
    bus.pins["FRAME"] = {0: 0, 100 * NS: 1, 200 * NS: 0}
    before = verdicts(passes(srcdrv, bus))
    roles = controls(bus) | {"invert": "DATPOL", "shl": "SHL", "frame": "FRAME"}
    voltages = srcdrv("columns", "-", *bus.settings(), input=bus.text()).stdout
    flip(bus, *roles.values(), "D1", "D4")
    maps = [f"--map={role}=!{pin}" for role, pin in roles.items()]
    maps.append("--map=data=D0,!D1,D2,D3,!D4[2:0],!D4[5:3],D5")
    report = passes(srcdrv, bus, *maps)
    assert (verdicts(report), report.all["pins"]["POL"]) == (before, "!bench.POL")
    assert srcdrv("columns", "-", *bus.settings(), *maps, input=bus.text()).stdout == voltages


def test_a_name_may_begin_with_the_mark(srcdrv, bus):
    bus.rename("CLK1", "!LE")
    passes(srcdrv, bus, "--map", "latch=!LE")
    flip(bus, "!LE")
    passes(srcdrv, bus, "--map", "latch=!!LE")


@pytest.mark.parametrize("role", ["start", "latch"])
@pytest.mark.parametrize("chip", ["s6c0668", "lh168m", "hd66350t"])
def test_an_inverted_pin_is_named(srcdrv, chip, role):
    bus = Controller(chip, period=100 * NS).frame()
    pin = controls(bus)[role]
    wrong = check(srcdrv, bus, "--map", f"{role}=!{pin}", status=1)["idle-level"]["detail"]
    assert wrong == f"{pin} idles low; if it needs no '!', use --map {role}={pin}"
    flip(bus, pin)
    detail = check(srcdrv, bus, status=1)["idle-level"]["detail"]
    assert detail.startswith(f"{pin} idles high") and detail.endswith(f"--map '{role}=!{pin}'")
    assert detail in srcdrv("columns", "-", *bus.settings(), input=bus.text()).stderr


def test_a_pin_held_high_in_reset_does_not_idle_high(srcdrv, bus):
    bus.delay(list(bus.pins), 10**9)
    bus.pins["CLK1"] |= {0: 1, 10**9: 0}
    assert "idle-level" not in check(srcdrv, bus)


def anonymous(bus, rng, form="Channel {}"):
    """Renames every wire, in a random order. Return: the new names by the old."""
    bus.run_clock().split_lanes("{lane}_{bit}")
    old = rng.sample(list(bus.pins), len(bus.pins))
    for number, name in enumerate(old):
        bus.pins[form.format(number)] = bus.pins.pop(name)
    return {name: form.format(number) for number, name in enumerate(old)}


def advice(srcdrv, bus, text, *args, command="check"):
    """The --map options that the refusal ends with, and all that it said."""
    result = srcdrv(command, "-", *bus.settings(), *args, input=text, status=2)
    assert result.stdout == ""
    return shlex.split(result.stderr.partition("are right, add")[2])[1::2], result.stderr


@pytest.mark.parametrize("seed", range(15))
def test_pins_are_told_by_their_behaviour(srcdrv, seed):
    rng = random.Random(seed)
    width = rng.choice([64, 128, 192])
    picture = rng.choice(
        [
            noise(width, 4, seed),
            [[x * 256 // (3 * width) for x in range(3 * width)]] * 4,
            [[255 * (x == 3 * width // 2) for x in range(3 * width)]] * 4,
            [[255 * (y % 2)] * 3 * width for y in range(4)],
        ]
    )
    bus = Controller(CHIPS[seed % 5], picture, period=100 * NS).mark_frame().frame()
    pins = controls(bus)
    inverted = [role for role in ("start", "latch") if rng.random() < 0.3]
    flip(bus, *(pins[role] for role in inverted))
    names = anonymous(bus, rng)
    sample = rng.choice([None, 10 * NS, 23 * NS])
    text = bus.text(sample=sample, begin=rng.choice([0, bus.marks[0].first + 300 * NS]))
    maps, _ = advice(srcdrv, bus, text)
    assert maps == [f"{role}={'!' * (role in inverted)}{names[pin]}" for role, pin in pins.items()]


def test_the_advice_can_be_followed(srcdrv, tmp_path):
    bus = Controller("s6c0668", noise(64, 3), period=100 * NS).frame().run_clock()
    save_ppm(tmp_path / "picture.ppm", bus.picture)
    bus.regroup(
        list(controls(bus).values()),
        {"it's": (4, lambda values: sum(value << bit for bit, value in enumerate(values)))},
    )
    bus.pins["CLK2"] = {}
    text = bus.text().replace(" CLK2 ", " unused ")
    maps, _ = advice(srcdrv, bus, text, command="columns")
    assert maps == ["clock=it's[0]", "start=it's[1]", "latch=it's[2]", "polarity=it's[3]"]
    passes(srcdrv, bus, *(f"--map={entry}" for entry in maps), text=text)


def test_rivals_are_named(srcdrv, bus):
    for name in "CLK2", "CLK1":
        bus.pins[f"copy of {name}"] = dict(bus.pins[name])
        bus.rename(name, f"my {name}")
    bus.delay(["copy of CLK1"], -10 * NS)
    maps, said = advice(srcdrv, bus, bus.text())
    assert [entry.split("=")[0] for entry in maps] == ["clock", "latch"]
    assert len(re.findall(r"=(my|copy of) (CLK\d)'.*could also be (?!\1).* \2$", said, re.M)) == 2


def test_guesses_without_a_clock_wire(srcdrv, bus):
    samples = {f"probe{n}": values for n, values in enumerate(record(bus).values())}
    bus.widths |= {f"probe{n}": 6 for n in range(4, 10)}
    text = write(bus, samples)
    assert "--bus-clock" in advice(srcdrv, bus, text)[1]
    maps, _ = advice(srcdrv, bus, text, "--bus-clock", "10MHz")
    assert maps == ["start=probe1", "latch=probe0", "polarity=probe2"]


def test_noise_gets_no_guess(srcdrv, bus):
    rng = random.Random(1)
    samples = {f"n{n}": [rng.getrandbits(1) for _ in range(500)] for n in range(8)}
    _, said = advice(srcdrv, bus, write(bus, samples, "$timescale 1ns $end"))
    assert "guess" not in said and "--map clock=SIGNAL" in said
