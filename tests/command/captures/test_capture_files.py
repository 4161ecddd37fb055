# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Captures as sigrok sessions, FST, gzip and Saleae's binary files, whole and damaged."""

import gzip
import os
import random
import shutil
import struct
import subprocess

import pytest
from reference import instruments
from reference.controller import Report, save_ppm
from reference.instruments import Recording, saleae_channel, session

RATE = ["--sample-rate", "40MHz"]
FORMS = ["bus.sr", "lz4.fst", "wrapped.fst", "bus.vcd.gz", "bus.csv.gz", "bus.sr.gz"]


@pytest.fixture(scope="module")
def recording():
    return Recording(instruments.bus())


@pytest.fixture(scope="module")
def files(tmp_path_factory, recording):
    """A folder with one bus in every form, from the real writers where there are any."""
    folder = tmp_path_factory.mktemp("forms")
    (folder / "bus.vcd").write_text(recording.bench.text())
    (folder / "bus.csv").write_text(instruments.saleae(recording))
    for command in (
        "sigrok-cli -I vcd:downsample=25000 -i bus.vcd -o bus.sr",
        "vcd2fst bus.vcd lz4.fst",
        "vcd2fst -Z -c bus.vcd wrapped.fst",
        "gzip -k bus.vcd bus.csv bus.sr",
    ):
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    instruments.saleae_folder(folder / "saleae", recording, start=-400_000)
    instruments.saleae_folder(folder / "saleae-1", recording, rate=40e6)
    save_ppm(folder / "picture.ppm", recording.bench.picture)
    return folder


@pytest.fixture
def check(srcdrv, files, recording):
    def run(source, *args, **options):
        piped = {"input": source, "text": False} if isinstance(source, bytes) else {}
        args = ["--expect", files / "picture.ppm", *recording.bench.settings(), *args]
        return srcdrv("check", "-" if piped else source, "--json", *args, **piped, **options)

    return run


def refusal(srcdrv, content):
    return srcdrv("signals", "-", input=content, text=False, status=2).stderr.decode()


def test_same_report_as_vcd(check, files):
    expected = Report(check(files / "bus.vcd", *RATE))
    assert expected["picture"]["verdict"] == "pass" and expected.all["complete_lines"] == 3
    for name in [*FORMS, "saleae", "saleae-1"]:
        rate = [] if ".sr" in name or name == "saleae-1" else RATE
        assert Report(check(files / name, *rate)) == expected, name
    for name in FORMS:
        assert Report(check((files / name).read_bytes(), *RATE)) == expected, name


@pytest.mark.parametrize("command", ["columns", "bus"])
def test_known_by_content_in_other_subcommands(srcdrv, tmp_path, files, recording, command):
    args = ["--line", 1, *recording.bench.settings()]
    expected = srcdrv(command, files / "bus.vcd", *args).stdout
    assert srcdrv(command, files / "saleae", *args).stdout == expected
    for name in ["bus.csv", *FORMS[:4]]:
        shutil.copy(files / name, tmp_path / "-$(capture)")
        assert srcdrv(command, "./-$(capture)", *args).stdout == expected, name


@pytest.mark.long
def test_render(srcdrv, tmp_path, files, recording):
    def render(source, **options):
        srcdrv("render", source, "-o", "seen.png", *recording.bench.settings(), **options)
        return (tmp_path / "seen.png").read_bytes()

    expected = render(files / "bus.vcd")
    for name in ["bus.csv", *FORMS]:
        assert render("-", input=(files / name).read_bytes(), text=False) == expected, name


@pytest.mark.parametrize("name", FORMS[:4])
def test_cut_off(check, files, name):
    content = (files / name).read_bytes()
    for size in (20, len(content) // 2, len(content) - 1):
        assert b"cut off" in check(content[:size], status=2).stderr


@pytest.mark.long
@pytest.mark.parametrize("name", ["bus.sr", "wrapped.fst", "bus.vcd.gz"])
def test_damage_is_refused_or_harmless(srcdrv, check, files, name):
    """These forms have checksums. A bit in a date or a comment does not matter."""
    content, rng, refused = (files / name).read_bytes(), random.Random(name), 0
    expected = check(content).stdout
    for _ in range(25):
        damaged = bytearray(content)
        damaged[rng.randrange(len(content))] ^= 1 << rng.randrange(8)
        try:
            check(bytes(damaged), status=2)
            refused += 1
        except AssertionError:
            assert check(bytes(damaged)).stdout == expected
    assert refused >= 15


def test_checksum_is_checked_after_an_early_stop(srcdrv, files, recording):
    packed = bytearray(gzip.compress((files / "bus.vcd").read_bytes() + b"\n" * 1000000))
    packed[-6] ^= 1
    args = ["columns", "-", *recording.bench.settings()]
    assert b"damaged" in srcdrv(*args, input=packed, text=False, status=2).stderr

    names = "".join(f"probe{n + 1}={name}\n" for n, name in enumerate(recording.names))
    rows = [sum(bit << n for n, bit in enumerate(row)) for row in recording.rows]
    samples = b"".join(row.to_bytes(6, "little") for row in rows) + bytes(600000)
    packed = bytearray(session("samplerate=40 MHz\nunitsize=6\n" + names, {"logic-1": samples}))
    srcdrv(*args, input=packed, text=False)
    for offset in (packed.rindex(b"PK\1\2") + 16, packed.rindex(b"PK\3\4") + 14):
        packed[offset] ^= 1
    assert b"CRC" in srcdrv(*args, input=packed, text=False, status=2).stderr


def test_gzip_members(srcdrv, check, files):
    text = (files / "bus.vcd").read_bytes()
    joined = gzip.compress(text[:1000]) + gzip.compress(b"") + gzip.compress(text[1000:])
    assert check(joined).stdout == check(text).stdout
    assert "damaged" in refusal(srcdrv, joined + b"more")
    assert "compressed twice" in refusal(srcdrv, gzip.compress(joined))


@pytest.mark.parametrize("unitsize", [1, 3, 8, 13, 32])
def test_session_changes(srcdrv, unitsize):
    """Runs of any length, in members that end within a sample, against a count by hand."""
    rng, bits = random.Random(unitsize), 8 * unitsize
    named = rng.sample(range(bits), 6)
    counts, value, samples = dict.fromkeys(sorted(named), 1), 0, bytes(unitsize)
    while len(samples) < 400000:
        bit = rng.choice([*named, rng.randrange(bits)])
        value ^= 1 << bit
        samples += value.to_bytes(unitsize, "little") * rng.choice([1, 1, 2, 7, 300])
        if bit in counts:
            counts[bit] += 1
    members = {f"logic-1-{n + 1}": samples[n * 35001 :][:35001] for n in reversed(range(12))}
    metadata = f"samplerate=1 MHz\nunitsize={unitsize}\n"
    metadata += "".join(f"probe{bit + 1}=D{bit}\n" for bit in counts)
    listed = srcdrv("signals", "-", input=session(metadata, members), text=False).stdout.decode()
    assert listed.splitlines()[1:] == [f"D{bit},1,{count}" for bit, count in counts.items()]


def resized(content, size):
    """Changes the size that a zip archive lists for its last member."""
    at = content.rindex(b"PK\1\2") + 24
    return content[:at] + struct.pack("<I", size) + content[at + 4 :]


def test_sessions_refused(srcdrv):
    probe = "unitsize=2\nprobe1=a\n"
    huge = session(probe, {f"logic-1-{n}": b"aa" for n in range(1, 6)}).split(b"PK\1\2")
    huge = b"PK\1\2".join(huge[:3] + [p[:20] + b"\xfe\xff\xff\xff" + p[24:] for p in huge[3:]])
    for content, words in [
        (session(probe, {"logic-1-1": b"aa", "logic-1-3": b"aa"}), "'logic-1-2'"),
        (session(probe, {}), "'logic-1'"),
        (session(probe, {"logic-1-1": b"aaa"}), "last sample is cut off"),
        (resized(session(probe, {"logic-1-1": bytes(1 << 20)}), 2), "damaged"),
        (session(probe + "probe17=b\n", {}), "channel 17 does not fit"),
        (session(probe + "probe257=b\n", {}), "limit, 1 to 256"),
        (session("unitsize=33\n", {}), "unitsize"),
        (session("analog1=A0\n", {}), "no logic channels"),
        (session(probe + "\n" * 65536, {}), "limit, 64 KiB"),
        (session(probe, {f"{n:060000}": b"" for n in range(40)}), "limit, 2 MiB"),
        (session(probe, {"meta.json": b""}).replace(b"metadata", b"metadatX"), "Saleae"),
        (huge, "limit, 16 GiB"),
    ]:
        assert words in refusal(srcdrv, content)


def test_fst_from_a_simulator(srcdrv, tmp_path):
    (tmp_path / "top.v").write_text(
        "module top; reg [3:0] n = 0; always #5 n = n + 1;\n"
        'initial begin $dumpfile("top.fst"); $dumpvars; #103 $finish; end endmodule\n'
    )
    for command in ("iverilog -o top top.v", "vvp top -fst"):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    assert srcdrv("signals", "top.fst").stdout.splitlines()[1:] == ["top.n,4,21"]


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (None, "install the package gtkwave"),
        ("{cat} {vcd}; exit 3", "failed with status 3"),
        ("{cat} {vcd}; echo bad block >&2", "status 0: bad block"),
        ("{cat} {vcd}; kill -KILL $$", "fst2vcd failed (Killed)"),
        ("{head} -n -8 {vcd}", "fst2vcd stopped at time"),
    ],
)
def test_failing_converter(check, tmp_path, files, script, words):
    if script:
        tools = {name: shutil.which(name) for name in ("cat", "head")}
        script = script.format(vcd=files / "bus.vcd", **tools)
        (tmp_path / "fst2vcd").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "fst2vcd").chmod(0o755)
    result = check(files / "lz4.fst", status=2, env=os.environ | {"PATH": str(tmp_path)})
    assert words in result.stderr and not result.stdout


def test_fst_limits(srcdrv, check, files):
    content = (files / "wrapped.fst").read_bytes()
    assert "limit, 4 GiB" in refusal(srcdrv, content[:12] + b"\1" + content[13:])
    assert b"set TMPDIR" in check(content, status=2, env=os.environ | {"TMPDIR": "/none"}).stderr


def test_saleae_names(srcdrv, tmp_path):
    for number in (10, 2):
        times = [n * 1e-6 for n in range(1, 500 * number)]
        (tmp_path / f"digital_{number}.bin").write_bytes(saleae_channel((1, 0, 1, times)))
    (tmp_path / "analog_2.bin").write_bytes(b"<SALEAE>" + struct.pack("<ii", 0, 1))
    (tmp_path / "notes.txt").write_text("a capture")
    assert srcdrv("signals", ".").stdout.split("\n")[1:3] == [
        "Channel 2,1,1000",
        "Channel 10,1,5000",
    ]
    single = srcdrv("signals", "digital_2.bin")
    assert single.stdout.splitlines()[1:] == ["Channel 2,1,1000"] and "folder" in single.stderr

    (tmp_path / "digital_3.bin").write_bytes(saleae_channel((1, 0, 2, [])))
    assert "not from one export" in srcdrv("signals", ".", status=2).stderr
    (tmp_path / "digital_3.bin").write_bytes(b"")
    assert "'digital_3.bin': the file is cut off" in srcdrv("signals", ".", status=2).stderr
    for number in range(65):
        (tmp_path / f"digital_{number}.bin").write_bytes(saleae_channel((1, 0, 1, [])))
    assert "limit, 64" in srcdrv("signals", ".", status=2).stderr


def test_saleae_gap(srcdrv, tmp_path, files, recording):
    """The polarity was not recorded during the second latch pulse, so that line is left out."""
    shutil.copytree(files / "saleae-1", tmp_path / "saleae")
    marks, end = recording.bench.marks, recording.changes()[-1][0]
    chunks = [(0, 0, marks[1].start / 1e12 - 1e-6, []), (0, marks[2].start / 1e12 - 1e-6, end, [])]
    (tmp_path / "saleae/POL.bin").write_bytes(saleae_channel(*chunks, rate=40e6))
    report = Report(srcdrv("check", "saleae", "--json", *recording.bench.settings()))
    assert report.all["complete_lines"] == 2


def test_saleae_refused(srcdrv):
    whole = saleae_channel((0, 0, 1, [0.25, 0.5]))
    for content, words in [
        (whole[:-8], "cut off"),
        (whole + bytes(8), "bytes follow"),
        (whole[:8] + b"\2" + whole[9:], "version 0 or 1"),
        (saleae_channel((2, 0, 1, [])), "first level"),
        (saleae_channel((0, 0, 1, [0.5, 0.25])), "backwards"),
        (saleae_channel((0, 0, 1, [2])), "after the end"),
        (saleae_channel((0, 0, 1, [float("nan")])), "limit"),
    ]:
        assert words in refusal(srcdrv, content)
