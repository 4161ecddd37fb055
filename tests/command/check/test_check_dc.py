# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""DC on the glass: check against flicker and against a count by hand; what a report leaves open."""

import random

import pytest
from reference.controller import CHIPS, NS, Report, check, noise
from reference.panel import Panel, dot

DC = "polarity-alternation"


def unbalanced(levels):
    """Whether a row's polarities leave DC, in any longest stretch of an even number of frames."""
    size = len(levels) // 2 * 2
    return any(2 * sum(levels[i : i + size]) != size for i in range(len(levels) - size + 1))


def any_polarities(rng, frames, height):
    """One bank's levels by row and frame: sound, with a few rows spoilt in one of several ways."""
    rows = [[dot(frame, top) for frame in range(frames)] for top in rng.choices([0, 1], k=height)]
    for row in rng.sample(rows, rng.choice([0, 0, 1, 1, height])):
        if rng.random() < 0.5:
            rng.shuffle(row)
        else:
            row[:] = rng.choices([0, 1], k=frames)
    return rows


@pytest.mark.parametrize(
    "seed", [*range(40), *(pytest.param(n, marks=pytest.mark.long) for n in range(40, 400))]
)
def test_check_and_flicker_agree(srcdrv, seed):
    rng = random.Random(seed)
    frames, height, banks = rng.randint(2, 6), rng.randint(2, 6), rng.choice([1, 1, 1, 2])
    marks = rng.choice(["signal", "pause", "latch", "none"])
    dummies = rng.choice([0, 0, 1, 2, 3]) * (marks != "none")
    levels = [any_polarities(rng, frames, height) for _ in range(banks)]
    wiring = rng.choice([{}, {}, {"inversion": rng.choice(["dot", "2line", "column"])}])
    bus = Panel(list(CHIPS)[seed % 5], 8 if banks == 1 else 140, height, banks=banks, **wiring)
    bus.run(
        frames,
        marks,
        lambda f, y: (levels[0][y][f], levels[-1][y][f]) if y < height else rng.randrange(2),
        lambda f: [*range(height), *[None] * dummies],
    )
    rows = [y for y in range(height) if any(unbalanced(bank[y]) for bank in levels)]
    text = bus.text()

    dc_uv = int(srcdrv("flicker", "-", *bus.settings(), input=text).keys()["dc-microvolts"])
    assert (dc_uv > 20000) == bool(rows)
    if wiring and not rows:
        # The lines need not follow the inversion that is set, which is a fault of its own.
        del bus.wiring["inversion"]
    # As many dummy lines as rows may be a second frame, so DC may then be only inconclusive.
    in_doubt = dummies >= height
    strict = ["--strict"] * (bool(rows) and in_doubt)
    report = check(srcdrv, bus, *strict, text=text, status=int(bool(rows)))
    assert report[DC].get("rows", []) == rows or not rows
    repeats = any(
        a == b for bank in levels for row in bank for a, b in zip(row, row[1:], strict=False)
    )
    if not (in_doubt and report[DC]["verdict"] == "inconclusive"):
        assert (report[DC]["verdict"] == "pass") == (not repeats)


def with_gap(bus, before, after):
    """The capture without the time from the end of one latch pulse to a later line's start."""
    off, on = bus.marks[before].fall + bus.period, bus.marks[after].start - 3 * bus.period
    stamp, changes = bus.text(begin=on).split("$enddefinitions $end\n")[1].split("\n", 1)
    return f"{bus.text(end=off)}#{off + 1}\n$dumpoff $end\n{stamp}\n$dumpon $end\n{changes}"


def test_frames_are_not_paired_across_a_gap(srcdrv):
    bus = Panel("ks0644").run()
    text = with_gap(bus, 3, 8)
    assert check(srcdrv, bus, text=text)[DC]["verdict"] == "unchecked"
    assert "one frame" in srcdrv("flicker", "-", *bus.settings(), input=text, status=2).stderr


def test_dc_after_a_gap_is_found_by_both(srcdrv):
    bus = Panel("ks0644").run(5, polarity=lambda f, y: dot(min(f, 3), y))
    text = with_gap(bus, 7, 12)
    assert check(srcdrv, bus, text=text, status=1)[DC]["rows"] == [0, 1, 2, 3]
    result = srcdrv("flicker", "-", *bus.settings(), input=text)
    assert int(result.keys()["dc-microvolts"]) > 1e6
    assert "leaves DC on rows 0 to 3" in result.stderr


def test_many_rows_are_listed_in_short(srcdrv):
    bus = Panel("s6c0668", 2, 40).run(2, polarity=lambda f, y: dot(f * (y % 4 > 1), y))
    found = check(srcdrv, bus, status=1)[DC]
    assert found["detail"].endswith("12 to 13, 16 to 17, 20 to 21 and 8 more")
    assert found["rows"] == [y for y in range(40) if y % 4 < 2]


@pytest.mark.parametrize(
    ("bus", "words"),
    [
        (lambda: Panel("ks0644").run(2), None),
        (lambda: Panel("ks0644").run(1), "not checked"),
        (lambda: Panel("ks0644").run(2, rows=lambda f: range(4 - f)), "not checked"),
        (lambda: Panel("ks0644").run(4, polarity=lambda f, y: dot(f // 2, y)), "may be there"),
    ],
)
def test_last_line_says_if_dc_was_not_checked(srcdrv, bus, words):
    bus = bus()
    last = srcdrv("check", "-", *bus.settings(), input=bus.text()).stdout.splitlines()[-1]
    assert last.startswith("OK (") and last.endswith(words or ")")
    assert check(srcdrv, bus, "--strict", status=int(bool(words))).all["dc_checked"] == (not words)


@pytest.mark.parametrize(
    ("chip", "pin", "rule"),
    [
        ("ks0644", "POL", DC),
        ("ks0644", "D3", "data-pins"),
        ("ks0644", "DATPOL2", "data-pins"),
        ("hd66350t", "STPLS", "start-copy"),
        ("lh168m", "REV", "polarity-in-latch"),
    ],
)
def test_missing_pin_is_unchecked(srcdrv, chip, pin, rule):
    bus = Panel(chip).run(2)
    check(srcdrv, bus, "--strict")
    del bus.pins[pin]
    assert check(srcdrv, bus)[rule]["verdict"] == "unchecked"
    check(srcdrv, bus, "--strict", status=1)


def test_expect_that_compares_nothing_fails(srcdrv):
    bus = Panel("s6c0668").run(2)
    for lane in bus.chip.lanes:
        del bus.pins[lane]
    head = "$comment data is not handled $end"
    report = check(srcdrv, bus, "--expect", "pattern:bars", head=head, status=1)
    assert "nothing was compared" in report.stderr and "left 'data' out" in report.stderr
    assert not report.all["ok"]


def test_rev_while_ls_is_high(srcdrv):
    bus = Panel("lh168m").run(2)
    bus.move("REV", bus.marks[2].start, bus.marks[1].rise + 100 * NS)
    assert check(srcdrv, bus).having("inconclusive") == {"polarity-in-latch"}


def test_pol_that_changes_with_the_latch_where_no_hold_time_is_given(srcdrv):
    bus = Panel("s6c0668").run(2)
    bus.move("POL", bus.marks[2].start, bus.marks[1].rise)
    assert check(srcdrv, bus).having("inconclusive") == {"polarity-setup"}


def test_hd66350t_without_latch_pulses_in_blanking(srcdrv):
    assert check(srcdrv, Panel("hd66350t").run(2, "pause")).having("inconclusive") == {
        "latch-every-line"
    }


def test_carry_that_the_datasheet_allows_but_that_leaves_no_setup_time(srcdrv):
    bus = Panel("ks0644", 270, 2, period=15400).run(1).add_carry(delay=12 * NS)
    found = check(srcdrv, bus)["carry"]
    assert found["verdict"] == "inconclusive" and "3.4 ns of the 5 ns" in found["detail"]


def test_side_wires_by_map(srcdrv):
    bus = Panel("lh168m").run(2).tie("LBR", 0).tie("ZN", 0)
    for name in "LBR", "CKN", "XN", "YN", "ZN":
        bus.rename(name, "pin_" + name)
    check(srcdrv, bus, "--strict")
    maps = ["lbr=pin_LBR", "clock-n=pin_CKN", "data-n=pin_XN,pin_YN,pin_ZN"]
    report = check(srcdrv, bus, *(f"--map={text}" for text in maps), status=1)
    assert report.having("violation") == {"strap-lbr", "data-pairs"}
    assert report["data-pairs"]["detail"].startswith("Z") and report.all["pins"]["CKN"]
    wide = srcdrv("check", "-", *bus.settings(), "--map=lbr=pin_XN", input=bus.text(), status=2)
    assert "--map lbr: 'pin_XN', of width 3" in wide.stderr


def test_a_controllers_port_names(srcdrv):
    bus = Panel("hd66350t").run(2)
    del bus.pins["STPLS"]
    bus.rename("EIO1", "start")
    check(srcdrv, bus, "--strict")

    bus = Panel("lh168m").run(2).tie("CKN", 0)
    bus.rename("CKN", "clock_n")
    bus.regroup(["XN", "YN", "ZN"], {"data_n": (9, lambda n: n[0] | n[1] << 3 | n[2] << 6)})
    report = check(srcdrv, bus, status=1)
    assert report.having("violation") == {"clock-pair"}
    assert report["data-pairs"]["verdict"] == "pass"


def test_a_designs_inner_signal_is_no_strap(srcdrv):
    bus = Panel("s6c0668").run(2).tie("TEST", 1)
    text = bus.text()
    line = next(line for line in text.splitlines() if " TEST " in line)
    inner = text.replace(line, f"$scope module inner $end\n{line}\n$upscope $end")
    assert "strap-test" not in check(srcdrv, bus, "--strict", text=inner)


@pytest.mark.parametrize("rate_mhz", [12, 16, 20, 24, 25, 30, 36, 48, 50, 60])
def test_slow_analyser_is_named(srcdrv, rate_mhz):
    bus = Panel("s6c0668", picture=noise(128, 4), period=30770).run(2)
    arguments = ["--sample-rate", f"{rate_mhz}MHz"]
    report = check(srcdrv, bus, *arguments, sample=1e6 / rate_mhz, status=1)
    assert report.having("violation") == {"sample-rate"}
    assert "the sample rate is too low" in report.stderr


@pytest.mark.parametrize("outputs,verdict", [(384, "pass"), (378, "inconclusive")])
def test_one_level_of_a_phase_strap_cannot_suit_chips_of_odd_clocks(
    srcdrv, tmp_path, outputs, verdict
):
    """378 outputs take 63 clocks, so the second chip's data begins on an odd one."""
    (tmp_path / "a.chip").write_text(f"name=a\nlike=s6c0668\noutputs={outputs}\nstraps=PH:phase\n")
    settings = ["--chip", "a.chip", "--mode", "10,200,210,220,300,2,3,4,5"]
    text = srcdrv("wave", "pattern:bars", *settings, "-o", "-").stdout
    text = text.replace("$upscope", "$var wire 1 ph PH $end\n$upscope", 1)
    text = text.replace("\n#0\n", "\n#0\n0ph\n", 1)
    report = Report(srcdrv("check", "-", "--json", *settings, input=text))
    assert report["strap-ph"]["verdict"] == verdict
