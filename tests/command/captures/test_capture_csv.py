# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Captures as CSV. Each must give the verdicts and the picture of the same bus as VCD."""

import random
import re
import subprocess

import pytest
from reference import instruments
from reference.controller import Report, save_ppm
from reference.instruments import Recording

RATE = ["--sample-rate", "40MHz"]


@pytest.fixture(scope="module")
def wires():
    return Recording(instruments.bus())


@pytest.fixture(scope="module")
def vectors():
    return Recording(instruments.bus(wires=False))


@pytest.fixture
def judge(srcdrv, tmp_path, wires):
    """Checks a piped capture against the picture, and returns the report."""
    picture = save_ppm(tmp_path / "picture.ppm", wires.bench.picture)

    def run(content, *args, status=0):
        content = content.encode() if isinstance(content, str) else content
        args = ["check", "-", "--json", "--expect", picture, *wires.bench.settings(), *args]
        report = Report(srcdrv(*args, input=content, text=False, status=status))
        if not status:
            assert (report["picture"]["verdict"], report["data-pins"]["verdict"]) == ("pass",) * 2
            assert report.all["complete_lines"] == 3
        return report

    return run


@pytest.fixture
def signals(srcdrv):
    def run(content, status=0):
        content = content.encode() if isinstance(content, str) else content
        result = srcdrv("signals", "-", input=content, text=False, status=status)
        return result.stderr.decode() if status else result.stdout.decode().splitlines()[1:]

    return run


def measured(report):
    return {name: (rule["verdict"], rule.get("measured_ns")) for name, rule in report.items()}


def test_analysers(judge, wires, vectors):
    expected = judge(wires.bench.text(), *RATE)
    assert judge(instruments.saleae(wires), *RATE) == expected
    assert judge(instruments.saleae(wires, start=-400_000), *RATE) == expected
    assert judge(instruments.kingst(wires), *RATE) == expected
    assert judge(instruments.dsview(wires)) == expected
    assert measured(judge(instruments.waveforms(vectors))) == measured(expected)


def test_unknown_sample_rate_is_said(judge, wires):
    rule = judge(instruments.saleae(wires))["sample-rate"]
    assert rule["verdict"] == "unchecked" and "--sample-rate" in rule["detail"]


@pytest.mark.parametrize(
    "options", ["", ":label=off", ":time=true", ":time=true:dedup=true:label=channel:value=;"]
)
def test_sigrok(judge, tmp_path, wires, options):
    """At 160 MHz, sigrok's column of times says 6 ns for each 6.25."""
    (tmp_path / "bus.vcd").write_text(wires.bench.text())
    for args in (
        ["-I", "vcd:downsample=6250", "-i", "bus.vcd", "-o", "bus.sr"],
        ["-i", "bus.sr", "-O", "csv" + options, "-o", "bus.csv"],
    ):
        subprocess.run(["sigrok-cli", *args], cwd=tmp_path, check=True, capture_output=True)
    expected = judge(wires.bench.text(), "--sample-rate", "160MHz")
    assert measured(judge((tmp_path / "bus.csv").read_text())) == measured(expected)


@pytest.mark.parametrize("radix", ["HEX", "BINARY", "OCTAL", "UNSIGNED", "SIGNED"])
def test_vivado(judge, vectors, radix):
    for radix_row in (True, False):
        judge(instruments.vivado(vectors, radix, radix_row), "--timescale", "25ns")


@pytest.mark.parametrize("radix", ["HEX", "SIGNED"])
def test_probe_wider_than_64_bits(judge, radix):
    bench = instruments.bus(wires=False)
    bench.join_lanes("lanes")
    bench.regroup(["lanes"], {"probe": (86, lambda values: values[0] << 50 | 12345)})
    text = instruments.vivado(Recording(bench), radix)
    judge(text, "--timescale", "25ns", "--map", "data=probe[85:50]")


def test_vivado_gaps_and_windows(srcdrv, vectors):
    """A line that a gap or a new window cuts in two is not complete."""
    heading, radixes, *rows = instruments.vivado(vectors).splitlines()
    cut = vectors.bench.marks[1].last // vectors.period
    rows = [row.split(",", 3) for row in rows]
    windows = [(n, int(n) % cut if int(n) < 2 * cut else int(n) - cut, t, r) for n, _, t, r in rows]
    gaps = [(n, w, t, int(int(n) == cut), rest) for n, w, t, rest in rows]
    for text in (
        f"{heading}\n{radixes}\n" + instruments.table(windows),
        heading.replace("TRIGGER", "TRIGGER,GAP") + "\n" + instruments.table(gaps),
    ):
        args = ["check", "-", "--json", "--timescale", "25ns", *vectors.bench.settings()]
        assert Report(srcdrv(*args, input=text)).all["complete_lines"] == 2


def test_signaltap(judge, wires):
    judge(instruments.signaltap(wires), "--timescale", "25ns")


def quoted(text):
    return re.sub(r"[^;\r\n]+", r'"\g<0>"', text).replace(";", ",")


RESAVED = {
    "semicolons": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "quoted commas": lambda text: quoted(text.replace(",", ";").replace(".", ",")).encode(),
    "blanks": lambda text: text.replace(",", "   ").replace(".", ",").encode(),
    "bars": lambda text: text.replace(",", " | ").rstrip().encode(),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "typography": lambda text: text.replace("-", "\u2212").encode("utf-8-sig"),
    "code page": lambda text: ("sep=,\n2026 Pr\u00fcfung\n\n" + text + "\x1a").encode("cp1252"),
    "carriage returns": lambda text: text.replace("\n", "").encode(),
    "padding": lambda text: text.replace("\r\n", ",,\n,,,\n").encode(),
}


@pytest.mark.parametrize("form", RESAVED)
def test_resaved(judge, wires, form):
    text = instruments.saleae(wires, start=-400_000)
    assert judge(RESAVED[form](text), *RATE) == judge(text, *RATE)


def test_what_columns_hold(signals):
    text = 't (\u00b5s),a,volts,bus,hex,note\n0,0,3.3,0,h00,idle\n0.5,1.0,0.1,40,h1F,"a,b"\n'
    text += "1,X,0.2,40,h1F,idle\n1.5,X,0.2,9,h03,idle\n"
    assert signals(text) == ["a,1,3", "volts,1,0", "bus,6,3", "hex,5,3", "note,1,0"]


def test_changes_across_blocks(signals):
    """The file is longer than what is held, and its rows are of uneven length."""
    rng = random.Random(7)
    rows = [(n, rng.getrandbits(1), rng.getrandbits(40)) for n in range(120000)]
    text = instruments.table([("Time [ns]", "a", "b[39:0]"), *rows])
    flips = 1 + sum(old[1] != new[1] for old, new in zip(rows, rows[1:], strict=False))
    assert len(text) > 2 << 20
    assert signals(text.encode("utf-16")) == [f"a,1,{flips}", "b,40,120000"]


HEADING = "Time [s],a,b\n0,0,0\n"
ILA = (
    "Sample in Buffer,Sample in Window,TRIGGER,d[5:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,SIGNED\n"
)
NOTES = "#Digilent WaveForms Logic Analyzer\n#Sample rate: 1Hz\n#Samples: 3\n"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (HEADING + "1,0", "line 3: the row has 2 of the heading's 3 cells"),
        (HEADING + "1,0,", "line 3: the row has 2 of"),
        (HEADING + "1,0,1,1\n", "more cells"),
        (HEADING + "1,,1\n", "'', under 'a', is not 0, 1 or X"),
        (HEADING + "1,7,1\n", "'7', under 'a', does not fit in 1 bit"),
        (HEADING + "1,-1,1\n", "does not fit"),
        (HEADING + "1,0,0\n\0\0\0\n", "line 4: a NUL byte"),
        (HEADING + "2,0,1\n1,1,1\n", "line 4: time runs backwards"),
        (HEADING + "0,1,1\n", "rounded the times"),
        (HEADING + "1e6,1,1\n", "limit of 1000000 s"),
        (HEADING + "2026-01-01T00:00:00,1,1\n", "is not a time"),
        (HEADING + "#DIV/0!,1,1\n2,0,0\n", "line 3: '#DIV/0!' is not a time"),
        (HEADING + '"#N/A","1","1"\n2,0,0\n', "line 3: '#N/A' is not a time"),
        (HEADING + "######,1,1\n2,0,0\n", "line 3: '######' is not a time"),
        ("Time [s];a\n0;0\n#WERT!;1\n2;0\n", "line 3: '#WERT!' is not a time"),
        ("Time [s],a\n#DIV/0!,0\n1,1\n", "line 2: '#DIV/0!' is not a time"),
        ("Time [s],a\nNaN,0\n1,1\n", "line 2: 'NaN,0' follows the heading, but does not begin"),
        (HEADING.encode("utf-16")[:-1], "cut off"),
        (NOTES + HEADING + "1,0,0\n", "after 2 of the 3 samples"),
        ("Time,a\n" + "".join(f"{n},0\n" for n in range(2001)) + "2001.5,1\n", "give its unit"),
        ("Time [s],a\n", "no row"),
        ("Time [s]\n0\n", "no channel"),
        (ILA + "0,0,0,0\n1,1,0,0\n3,3,0,0\n", "rows are missing"),
        (ILA + "0,0,0,-32\n1,1,0,-33\n", "line 4: '-33', under 'd[5:0]', does not fit in 6 bits"),
        (HEADING + "0" * (1 << 20) + "1,1,1\n", "line 3: the line is longer than the limit, 1 MiB"),
        ("Time [s]" + ",a" * 8192 + "\n0" + ",0" * 8192, "8193 columns are more than the limit"),
        ("Time [s],a[4096:0]\n0,0\n", "wider than the limit, 4096 bits"),
        ("Groups:\n" + "\n" * (3 << 20) + HEADING, "first 2 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_refused(signals, content, words):
    assert words in signals(content, status=2)


@pytest.mark.parametrize("note", ["#", "# A, B", "#Trigger,1", "#0.5,1,1", "#-1,1,1", "#END"])
def test_comments_among_rows(signals, note):
    assert signals(f"Time [s],a,b\n{note}\n0,0,0\n{note}\n1,1,0\n") == ["a,1,2", "b,1,1"]


def test_titles_may_look_like_headings(signals):
    assert signals(f"Sample interval,1\nRecord length,2\n{HEADING}1,1,0\n") == ["a,1,2", "b,1,1"]


def test_counted_samples_suggest_the_bus_clock(srcdrv):
    result = srcdrv("signals", "-", input=ILA + "0,0,0,0\n1,1,0,1\n")
    assert "will need --bus-clock or --timescale" in result.stderr


def test_at_the_limits(signals):
    text = "Time [s]" + ",a" * 8190 + ",b[4095:0]\n0" + ",0" * 8190 + f",0x{'f' * 1024}\n"
    assert signals(text) == ["a,1,1"] * 8190 + ["b,4096,1"]
