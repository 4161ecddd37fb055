# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""VCD files as tools really write them, the search for pins, and the reader's limits."""

import csv
import gzip
import json
import os
import pty
import random
import re
import resource
import subprocess
import time

import pytest
from conftest import COMMAND, PLAIN_COMMAND
from reference.controller import Controller, check, noise, passes, save_ppm

ODD_FILE = """META samplerate: 1000000
$date today $end $version
  some tool
$end
$attrbegin misc 07 unknown $var inside 1 $end
$timescale
  1 fs
$end
$var wire 1 # outside $end
$scope module top $end
$var wire 8 $ d[7:0] $end
$var wire 8 $end e [7:0] $end
$var wire 1 !! name with spaces $end
$scope begin $end
$var wire 1 # alias $end
$upscope $end
$var wire 1 b0 bit [0] $end
$var wire 1 b1x bit[1] $end
$var reg 4 0 part [7:4] $end
$var reg 8 m memory[3] $end
$var real 64 r level $end
$var string 0 s state $end
$var event 1 e tick $end
$upscope $end
$enddefinitions $end
#0 1# b1 $ bUWHL-xz0 $end x!! r1.5e-3 r sIDLE s
#5 0# 1b0 Hb1x b10 0 1e
$comment 1# is no change $end
#18446744073709551615
1#
B101 $
1 e
"""
ODD_SIGNALS = """name,width,changes
outside,1,3
top.d,8,2
top.e,8,1
top.name with spaces,1,1
top.alias,1,3
top.bit[0],1,1
top.bit[1],1,1
top.part[7:4],4,1
top.memory[3],8,0
top.level,64,1
top.state,0,1
top.tick,1,2
"""
HEAD = "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("padding", [0, 200])
def test_signals(srcdrv, newline, padding):
    """Near the end of the buffer the reader takes another path; padding moves the end away."""
    text = (ODD_FILE + "\n" * padding).replace("\n", newline)
    result = srcdrv("signals", "-", input=text.encode(), text=False)
    assert (result.stdout.decode(), result.stderr) == (ODD_SIGNALS, b"")


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16(srcdrv, encoding):
    text = "\ufeff" + HEAD + "1!\r\n" * 50000
    result = srcdrv("signals", "-", input=text.encode(encoding), text=False)
    assert (result.stdout, result.stderr) == (b"name,width,changes\na,1,50000\n", b"")


def test_changes_are_counted_across_blocks(srcdrv):
    rng = random.Random(1)
    codes = sorted({"".join(rng.choices("!#$01bx~", k=rng.randint(1, 10))) for _ in range(300)})
    widths = {code: rng.choice([1, 1, 6, 8, 64, 65, 300]) for code in codes}
    counts = dict.fromkeys(codes, 0)
    words = [f"$var wire {widths[code]} {code} v{i} $end" for i, code in enumerate(codes)]
    words.append("$enddefinitions $end")
    for step in range(40000):
        code = rng.choice(codes)
        counts[code] += 1
        value = f"{rng.getrandbits(widths[code]):b}"
        words += [f"#{step**4}", value + code if widths[code] == 1 else f"b{value} {code}"]
    text = "".join(word + rng.choice(["\n", "\n", " ", "\r\n", "\t"]) for word in words)
    rows = srcdrv("signals", "-", input=text + "\n").rows()
    assert [row["changes"] for row in rows] == list(counts.values())


@pytest.fixture
def bus(tmp_path):
    made = Controller("s6c0668").frame()
    save_ppm(tmp_path / "picture.ppm", made.picture)
    return made


def retime(text, timescale, function):
    text = re.sub(r"^#(\d+)$", lambda match: f"#{function(int(match[1]))}", text, flags=re.M)
    return text.replace("$timescale 1ps $end", timescale)


def weak_levels(text):
    text = re.sub(r"^0(?=\S$)", "L", re.sub(r"^1(?=\S$)", "H", text, flags=re.M), flags=re.M)
    return re.sub(r"^b\d+", lambda m: m[0].replace("1", "H").replace("0", "L"), text, flags=re.M)


DIALECTS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "one line": lambda text: text.replace("\n", " ") + "\n",
    "byte-order mark": lambda text: "\ufeff" + text,
    "lower case": lambda text: re.sub(r"\b(CLK\d|DIO1|\w*POL|D\d) ", lambda m: m[0].lower(), text),
    "range without space": lambda text: text.replace(" [5:0]", "[5:0]"),
    "no range": lambda text: text.replace(" [5:0]", ""),
    "no scope": lambda text: re.sub(r"\$(up)?scope.*", "", text),
    "escaped names": lambda text: text.replace(" CLK2 ", " \\CLK2 "),
    "weak levels": weak_levels,
    "scalars as vectors": lambda text: re.sub(r"^([01])(\S)$", r"b\1 \2", text, flags=re.M),
    "femtoseconds": lambda text: retime(text, "$timescale\n\t1 fs\n$end", lambda t: t * 1000),
    "odd timescale": lambda text: retime(text, "$timescale 6250ps $end", lambda t: t // 6250),
    "late start": lambda text: retime(text, "$timescale 1ps $end", lambda t: t + 2**64 - 10**9),
    "timestamps twice": lambda text: re.sub(r"^#\d+\n", r"\g<0>\g<0>", text, flags=re.M),
    "float timestamps": lambda text: retime(text, "$timescale 1ps $end", float),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_dialects_give_the_same_margins(srcdrv, bus, dialect):
    def margins(report):
        return {name: rule.get("margin_ns") for name, rule in report.items()}

    text = DIALECTS[dialect](bus.text())
    assert text != bus.text()
    report = passes(srcdrv, bus, text=text)
    assert (margins(report), report.stderr) == (margins(passes(srcdrv, bus)), "")


@pytest.mark.parametrize("timescale", ["", "$timescale 0 ps $end", "$timescale $end"])
def test_missing_timescale(srcdrv, bus, timescale):
    text = retime(bus.text(), timescale, int)
    assert "--timescale" in srcdrv("check", "-", *bus.settings(), input=text, status=2).stderr
    assert "--timescale" in srcdrv("signals", "-", input=text).stderr
    passes(srcdrv, bus, "--timescale", "1ps", text=text)


def test_file_cut_at_any_byte(srcdrv, bus):
    text = bus.text()
    middle = text.index(f"#{bus.marks[2].first}\n")
    for end in range(middle, middle + 50):
        report = check(srcdrv, bus, "--expect", "picture.ppm", text=text[:end])
        assert report.all["complete_lines"] == 2
        assert ("cut off" in report.stderr) == (text[end - 1] != "\n")


def test_dumpoff_is_a_gap_not_a_fault(srcdrv):
    bus = Controller("s6c0668", noise(16, 5)).frame()
    off, on = bus.marks[1].first, bus.marks[2].first
    unknown = " ".join(f"x{chr(33 + number)}" for number in range(len(bus.pins)))
    later = bus.text(begin=on).partition("$enddefinitions $end\n")[2].replace("\n", " $dumpon ", 1)
    text = f"{bus.text(end=off)}#{off + 1} $dumpoff {unknown} $end\n{later}"
    assert check(srcdrv, bus, clean=True, text=text).all["complete_lines"] == 3


@pytest.mark.parametrize(
    ("chip", "pattern"),
    [
        ("s6c0668", "{lane}{bit}"),
        ("ks0644", "{lane} [{bit}]"),
        ("hd66350t", "{lane}_{bit}"),
        ("hm10s604", "{lane}{bit}"),
        ("lh168m", "{lane}{bit}P"),
        ("lh168m", "{lane}P[{bit}]"),
    ],
)
def test_lanes_as_single_wires(srcdrv, tmp_path, chip, pattern):
    bus = Controller(chip).frame()
    save_ppm(tmp_path / "picture.ppm", bus.picture)
    bus.split_lanes(pattern)
    passes(srcdrv, bus)


@pytest.mark.parametrize("chip", ["s6c0668", "ks0644", "lh168m"])
def test_map_every_role(srcdrv, tmp_path, chip):
    bus = Controller(chip).frame(invert=lambda slot: slot % 4)
    save_ppm(tmp_path / "picture.ppm", bus.picture)
    bus.join_lanes("pixels")
    names = {"clock": bus.chip.clock, "start": bus.start, "latch": bus.chip.latch}
    maps = ["data=bench.pixels", "invert=" + ",".join(f"my {pin}" for pin in bus.chip.inverts)]
    for role, pin in [*names.items(), ("polarity", bus.chip.polarity)]:
        bus.rename(pin, f"the_{role}")
        maps.append(f"{role}=the_{role}")
    for pin in bus.chip.inverts:
        bus.rename(pin, f"my {pin}")
    passes(srcdrv, bus, *(f"--map={entry}" for entry in maps))


def test_map_lists_and_slices(srcdrv, bus):
    passes(srcdrv, bus, "--map", "data=D0,D1[2:0],D1[3],D1[5:4],D2,D3,D4,D5")
    some = check(srcdrv, bus, "--expect", "picture.ppm", "--map", "data=-,D1,-,D3")
    assert sorted(pin for pin in some.all["pins"] if pin[1].isdigit()) == [
        f"D{lane}{bit}" for lane in (1, 3) for bit in range(6)
    ]
    bus.join_lanes("low")
    bus.regroup(["low"], {"wide": (140, lambda values: values[0] << 50 | 1 << 139)})
    passes(srcdrv, bus, "--map", "data=wide[85:50]")


def test_analysers_channel_names_are_no_lanes(srcdrv, bus):
    for lane in bus.chip.lanes:
        del bus.pins[lane]
    for number, pin in enumerate(["CLK2", "DIO1", "CLK1", "POL"]):
        bus.rename(pin, f"D{number}")
        bus.widths[f"D{number}"] = 1
    report = check(srcdrv, bus, "--map=clock=D0", "--map=start=D1", "--map=latch=D2")
    assert report.all["pins"].keys() == {"CLK2", "DIO1", "CLK1", "DATPOL"}


def test_banks_may_share_control_pins(srcdrv, tmp_path):
    bus = Controller("ks0644", noise(256, 3), banks=2).frame().run_clock()
    save_ppm(tmp_path / "picture.ppm", bus.picture)
    for pin in "CLK2", "CLK1", "POL", "DIO1":
        del bus.pins[pin + "_b"]
    del bus.wiring["banks"]
    passes(srcdrv, bus)


def with_scope(text, name):
    scope = f"$scope module {name} $end $var wire 1 other CLK2 $end $upscope $end"
    return text.replace("$upscope $end", f"{scope} $upscope $end" if name == "inner" else
                        f"$upscope $end {scope}")  # fmt: skip


def test_same_name_in_several_scopes(srcdrv, bus):
    passes(srcdrv, bus, text=with_scope(bus.text(), "inner"))
    text = with_scope(bus.text(), "twin")
    error = srcdrv("check", "-", *bus.settings(), input=text, status=2).stderr
    assert "bench.CLK2 and twin.CLK2" in error
    passes(srcdrv, bus, "--map", "clock=bench.CLK2", text=text)
    passes(srcdrv, bus, text=text.replace(" other ", " ! "))


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["--map", "clok=CLK2"], "clock"),
        (["--map", "clock"], "ROLE=SIGNAL"),
        (["--map", "clock=CLK3"], "no signal 'CLK3'"),
        (["--map", "clock=LK2"], "no signal"),
        (["--map", "clock=D0"], "width 6"),
        (["--map", "data=D0[6]"], "range"),
        (["--map", "data=D0[0],D1"], "lanes of 6"),
        (["--shift", "left"], "--shift right"),
        (["--chip", "hd66350t"], "--map clock="),
        (["--timescale", "fast"], "--timescale"),
        (["--sample-rate", "0"], "--sample-rate"),
        (["--first-line", "1"], "--expect"),
    ],
)
def test_bad_usage(srcdrv, bus, args, words):
    assert words in srcdrv("check", "-", *bus.settings(), *args, input=bus.text(), status=2).stderr


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"Dear reader,\n", "VCD"),
        (gzip.compress(HEAD.encode())[:-9], "compressed data is cut off"),
        (b"$scope module top $end $var wire 1", "cut off"),
        (b"$var wire x ! a $end", "width"),
        (HEAD.encode() + b"#5\n#4\n" + b"\n" * 200, "line 3: time runs backwards"),
        (HEAD.encode() + b"#18446744073709551616\n", "64 bits"),
        (HEAD.encode() + b"#1.5\n", "timestamp"),
        (HEAD.encode() + b"1!\n" * 100000 + b"?!\n", "line 100002: '?!'"),
        (HEAD.encode() + b"1!\0\0" + b"\n" * 200, "NUL"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files(srcdrv, content, words):
    assert words in srcdrv("signals", "-", input=content, text=False, status=2).stderr.decode()


def test_undeclared_identifier_is_one_warning(srcdrv):
    result = srcdrv("signals", "-", input=HEAD + "1? 0? 1!\n")
    assert (result.stderr.count("warning"), result.rows()[0]["changes"]) == (1, 1)


def test_names_stay_text(srcdrv, bus, tmp_path):
    names = [b"=1+1", b'a,"b"', b"\x1b[2J", b"caf\xe9", "größe".encode()]
    text = b"".join(b"$var wire 1 ! %s $end\n" % name for name in names) + b"#0\n"
    listed = srcdrv("signals", "-", input=text, text=False).stdout.decode()
    rows = [row[0] for row in csv.reader(listed.splitlines()[1:])]
    assert rows == ["'=1+1", 'a,"b"', "[2J", "caf?", "größe"]

    path = os.fsdecode(b'a"\\\n\xff.vcd')
    (tmp_path / path).write_text(bus.text().replace("module bench", 'module "\\</b>'))
    report = json.loads(srcdrv("check", path, *bus.settings(), "--json").stdout)
    assert (report["capture"], report["pins"]["POL"]) == ('a"\\\n\xff.vcd', '"\\</b>.POL')


def capped(megabytes):
    def apply():
        resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    return apply


def feed(args, head, repeated, times, **options):
    """Pipes a long text to the plain command without ever holding it."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([PLAIN_COMMAND, *map(str, args)], bufsize=0, **pipes, **options) as child:
        try:
            child.stdin.write(head.encode())
            for number in range(times):
                child.stdin.write(repeated(number).encode())
        except BrokenPipeError:
            pass
        out, err = child.communicate()
    return child.returncode, out.decode(), err.decode()


@pytest.mark.parametrize(
    ("head", "repeated", "words"),
    [
        (HEAD + "b", "1" * 1000, "1048577 bytes"),
        ("", "$scope module a $end\n", "deeper than the limit, 256"),
        ("", "$var wire 1 ! a $end\n", "variables than the limit, 1000000"),
        ("", "$scope module a $end $upscope $end $scope module b $end $upscope $end ", "scopes"),
        ("", f"$var wire 1 ! {'a' * 4000} $end\n", "64 MiB"),
        ("", f"$scope module {'a' * 100} $end\n", "4096 bytes"),
        ("$var wire 1048577 ! a $end", " ", "1048576 bits"),
        ("", "text ", "no VCD"),
    ],
    ids=range(8),
)
def test_endless_input_meets_a_limit(head, repeated, words):
    block = repeated * (1 + 65536 // len(repeated))
    status, _, error = feed(["signals", "-"], head, lambda _: block, 10**5, preexec_fn=capped(200))
    assert (status, words in error) == (2, True), error


def test_memory_does_not_grow_with_the_capture(bus):
    """One line that never ends, with 40 MB of clocks in it."""
    text = bus.text(end=bus.marks[2].last)

    def clocks(number):
        return "".join(f"#{number + 1}{tail:04}00000 {tail % 2}!\n" for tail in range(10000))

    block = clocks(0).replace("#1", "#@")
    status, out, _ = feed(
        ["check", "-", *bus.settings()],
        text,
        lambda number: block.replace("@", str(number + 1)),
        250,
        preexec_fn=capped(32),
    )
    assert (status, "2 complete lines" in out, "stands still" in out) == (1, True, True)


def test_progress_only_on_a_terminal(srcdrv):
    block = b"1!\n" * 50000
    assert srcdrv("signals", "-", input=HEAD.encode() + block, text=False).stderr == b""

    terminal, side = pty.openpty()
    os.set_blocking(terminal, False)
    shown = b""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": side}
    with subprocess.Popen([COMMAND, "signals", "-"], **pipes) as child:
        child.stdin.write(HEAD.encode())
        for _ in range(600):
            child.stdin.write(block)
            time.sleep(0.05)
            try:
                shown += os.read(terminal, 4096)
                break
            except BlockingIOError:
                pass
    shown += os.read(terminal, 4096)
    os.close(terminal)
    os.close(side)
    assert re.fullmatch(rb"(\rsrcdrv: read \d+ MB\r)+\r +\r", shown)
