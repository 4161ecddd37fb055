# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""fit, judged by numpy; its divider, by ngspice."""

import itertools
import random
import re
import shutil
import subprocess

import numpy as np
import pytest
from conftest import CHIPS
from reference.glass_model import PERCENT, VOLTS, ladder, light_of, lightness, save_curve

# From the datasheets: avdd's least, usual and greatest value; the references' distance from the
# rails and from the middle; the taps' codes; the ohms between them.
FACTS = {
    "s6c0668": ((5, 7, 8), 0.1, 0, [0, 16, 32, 48, 63], [7670, 4140, 2765, 4260]),
    "ks0644": ((8, 12, 15), 0.1, 0.2, [0, 64, 128, 192, 256], [3328, 2112, 2784, 6710]),
    "lh168m": ((8, 10, 12), 0.2, 0, list(range(0, 65, 8)), [4000] + 6 * [2000] + [4000]),
    "hm10s604": ((6, 8, 10), 0.2, 0, [0, 16, 32, 48, 63], [6216, 2408, 1792, 3976]),
    "hd66350t": ((10, 15, 15.5), 0.1, 0.2, [0, 64, 128, 192, 256], [3120, 1980, 2610, 5520]),
}
# Half a ladder's least and greatest ohms, where these are not 0.7 and 1.3 times the typical.
LADDER_OHMS = {"lh168m": [10000, 30000], "hd66350t": [7 / 0.002, 13230]}
E96 = """100 102 105 107 110 113 115 118 121 124 127 130 133 137 140 143 147 150 154 158 162 165
169 174 178 182 187 191 196 200 205 210 215 221 226 232 237 243 249 255 261 267 274 280 287 294 301
309 316 324 332 340 348 357 365 374 383 392 402 412 422 432 442 453 464 475 487 499 511 523 536 549
562 576 590 604 619 634 649 665 681 698 715 732 750 768 787 806 825 845 866 887 909 931 953
976""".split()
ENDS_ONLY = "7.8,-,-,-,4.3,3.7,-,-,-,0.2"


def comment(result, key):
    return re.search(rf"^# {key}=(.*)$", result.stdout, re.M)[1]


def volts_of(gamma):
    return np.array([np.nan if v == "-" else float(v) for v in gamma.split(",")])


class Judge:
    """The target for a chip at its usual avdd, and the error of any voltages."""

    def __init__(self, srcdrv, chip, target="2.2", light=PERCENT):
        (_, self.avdd, _), rail, middle, self.taps, ohms = FACTS[chip]
        self.light = light
        self.reach = np.arange(middle, self.avdd / 2 - rail + 1e-6, 1e-4)
        levels = light_of(self.reach, light=light)
        self.white, black = levels.max(), levels.min() / levels.max()

        # The default taps follow the ladder, so the voltages tell where each code lies on it.
        positive = ladder(srcdrv, "--chip", chip)[0]
        tap_volts = volts_of(srcdrv("config", "--chip", chip).keys()["gamma"])[: len(self.taps)]
        self.tap_ohms = np.cumsum([0, *ohms])
        self.code_ohms = np.interp(-positive, -tap_volts, self.tap_ohms)

        x = np.linspace(0, 1, len(positive))[:: 1 if light[0] > light[-1] else -1]
        if target == "srgb":
            y = np.where(x > 0.04045, ((x + 0.055) / 1.055) ** 2.4, x / 12.92)
        else:
            y = x ** float(target)
        self.wanted = lightness(black + (1 - black) * y)

    def lightness(self, cell_volts):
        return lightness(light_of(cell_volts, light=self.light) / self.white)

    def error(self, halves, centre):
        mean = light_of(halves - centre, light=self.light).mean(axis=0)
        return np.abs(lightness(mean / self.white) - self.wanted).max()

    def swing_errors(self, swings, taps=slice(None)):
        """The worst error of each row of tap swings."""
        ohms = self.tap_ohms[taps]
        weights = np.array([np.interp(self.code_ohms, ohms, row) for row in np.eye(len(ohms))])
        return np.abs(self.lightness(np.asarray(swings) @ weights) - self.wanted).max(axis=-1)

    def taps_on_target(self):
        reached = self.lightness(self.reach)
        ends = sorted([reached.argmin(), reached.argmax()])
        between = slice(ends[0], ends[1] + 1)
        wanted = self.wanted[np.minimum(self.taps, len(self.wanted) - 1)]
        return [self.reach[between][np.abs(reached[between] - w).argmin()] for w in wanted]


@pytest.fixture
def fit(srcdrv, tmp_path):
    """Runs fit, saves the result as fit.conf and proves that it loads."""
    save_curve(tmp_path / "tn.csv")

    def run(chip, *options):
        result = srcdrv("fit", "--chip", chip, *options)
        (tmp_path / "fit.conf").write_text(result.stdout)
        assert result.keys().items() <= srcdrv("config", "-c", "fit.conf").keys().items()
        return result

    return run


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("target,light", [("2.2", PERCENT), ("srgb", 100.2 - PERCENT)])
def test_errors_are_true_and_beat_taps_on_target(srcdrv, fit, tmp_path, chip, target, light):
    judge = Judge(srcdrv, chip, target, light)
    curve = save_curve(tmp_path / "c.csv", VOLTS, light)
    result = fit(chip, "--curve", curve, "--target", target, "--kickback", "0.7")
    centre = float(result.keys()["vcom"]) + 0.7
    halves = ladder(srcdrv, "-c", "fit.conf")
    after = judge.error(halves, centre)

    assert result.keys()["glass"] == ("normally-white" if target == "2.2" else "normally-black")
    assert centre == pytest.approx(judge.avdd / 2)
    assert halves.mean(axis=0) == pytest.approx(centre, abs=2e-6)
    assert float(comment(result, "error-after")) == pytest.approx(after, abs=1e-3)
    before = judge.error(ladder(srcdrv, "--chip", chip), judge.avdd / 2 + 0.7)
    assert float(comment(result, "error-before")) == pytest.approx(before, abs=1e-3)
    naive = judge.swing_errors(judge.taps_on_target())
    assert float(comment(result, "error-taps-on-target")) == pytest.approx(naive, abs=0.1)
    assert after < naive - 0.1

    swings = volts_of(result.keys()["gamma"])[: len(judge.taps)] - centre
    moves = np.random.default_rng(1).normal(size=(3000, len(swings)))
    tries = swings + moves * np.geomspace(0.002, 0.3, 3000)[:, None]
    tries = -np.sort(-tries.clip(judge.reach[0], judge.reach[-1]).round(3))
    assert judge.swing_errors(tries).min() > after - 0.005


def test_open_taps_stay_open_and_match_a_search_of_all_pairs(srcdrv, fit):
    result = fit("hm10s604", "--curve", "tn.csv", "--gamma", ENDS_ONLY)
    assert list(np.isnan(volts_of(result.keys()["gamma"]))) == list(np.isnan(volts_of(ENDS_ONLY)))
    pairs = list(itertools.combinations(np.arange(3.8, 0, -0.01), 2))
    least = Judge(srcdrv, "hm10s604").swing_errors(pairs, [0, -1]).min()
    assert least - 0.2 < float(comment(result, "error-after")) <= least + 1e-3


def test_a_tap_open_in_one_half_leaves_no_dc(srcdrv, fit):
    gamma = fit("hm10s604", "--gamma", "7.8,-,6,5,4.3,3.7,3,-,1,0.2").keys()["gamma"]
    assert list(np.flatnonzero(np.isnan(volts_of(gamma)))) == [1, 7]
    assert ladder(srcdrv, "-c", "fit.conf").mean(axis=0) == pytest.approx(4, abs=5e-4)


def test_a_coarse_buffer_gets_the_best_of_all_its_settings(srcdrv, fit):
    result = fit("s6c0668", "--curve", "tn.csv", "--dac-bits", 5)
    step = 7 / 32
    every = np.array(list(itertools.combinations(range(15, 0, -1), 5))) * step
    least = Judge(srcdrv, "s6c0668").swing_errors(every).min()
    assert float(comment(result, "error-after")) == pytest.approx(least, abs=5e-3)


@pytest.mark.parametrize("text,low,high", [("0.5,11", 0.5, 11), ("10V", 0, 10), ("0-18", 0, 18)])
def test_references_lie_on_the_buffers_steps(fit, text, low, high):
    result = fit("ks0644", "--curve", "tn.csv", "--dac-bits", 8, "--dac-range", text)
    codes = volts_of(comment(result, "dac-codes"))
    assert 0 <= codes.min() and codes.max() <= 255
    expected = low + codes * (high - low) / 256
    assert volts_of(result.keys()["gamma"]) == pytest.approx(expected, abs=1e-6)


def test_kickback_beyond_half_of_avdd_moves_the_references_up(srcdrv, fit):
    assert fit("s6c0668", "--kickback", 3.8).keys()["vcom"] == "0"
    assert ladder(srcdrv, "-c", "fit.conf").mean(axis=0) == pytest.approx(3.8, abs=2e-6)


# The last two leave the halves unlike and next to avdd / 2, where a divider needs more headroom.
@pytest.mark.parametrize("seed", [*range(15), 87, 108])
def test_any_result_is_legal_and_balanced(srcdrv, fit, tmp_path, seed):
    rng = random.Random(seed)
    chip = CHIPS[seed % 5]
    (least, _, most), *_ = FACTS[chip]
    avdd, kickback = round(rng.uniform(least, most), 6), round(rng.uniform(-2.6, 2.6), 6)
    noisy = [t * rng.uniform(0.8, 1.2) for t in PERCENT]
    curve = save_curve(tmp_path / "c.csv", VOLTS * rng.uniform(0.3, 3), noisy)
    gamma = srcdrv("config", "--chip", chip, "--avdd", avdd).keys()["gamma"].split(",")
    if chip in ("lh168m", "hm10s604"):
        taps = len(gamma) // 2
        for pin in range(len(gamma)):
            if 0 < pin % taps < taps - 1 and rng.random() < 0.3:
                gamma[pin] = "-"
    bits = rng.choice([0, 5, 8, 16])
    options = ["--avdd", avdd, "--kickback", kickback, "--gamma", ",".join(gamma), "--divider"]
    result = fit(chip, "--curve", curve, *options, *(["--dac-bits", bits] if bits else []))

    dc = ladder(srcdrv, "-c", "fit.conf").mean(axis=0) - kickback - float(result.keys()["vcom"])
    step = avdd / 2**bits if bits else 0.001
    assert np.abs(dc).max() <= (step if "-" in gamma else 0) + 2e-6
    assert float(comment(result, "error-after")) <= float(comment(result, "error-taps-on-target"))
    srcdrv("config", "-c", "fit.conf", "--gamma", comment(result, "divider-gamma"))


def test_the_result_keeps_given_settings_and_pins_no_others(srcdrv, fit):
    assert fit("ks0644", "--inversion", "2line").keys()["inversion"] == "2line"
    assert srcdrv("plan", "-c", "fit.conf", "--mode", "1280x1024").keys()["chips"] == "10"


def simulate(tmp_path, chip, chips, resistors, scale=1, parts=()):
    """The volts at each driven reference, and avdd's microamps, with each chip's own ladder."""
    (_, avdd, _), *_, ohms = FACTS[chip]
    lines = ["divider", f"V1 avdd 0 {avdd}", *parts]
    lines += [f"R{i} {a} {b} {r}" for i, (a, b, r) in enumerate(resistors)]
    for copy in range(chips):
        for pin, value in enumerate([*ohms, None, *ohms[::-1]]):
            if value:
                lines.append(f"Rladder{copy}_{pin} p{pin} p{pin + 1} {value * scale}")
    lines += [".control", "set numdgt=9", "op", "print all", "quit 0", ".endc", ".end"]
    (tmp_path / "divider.cir").write_text("\n".join(lines) + "\n")
    text = subprocess.check_output(["ngspice", "-n", "-b", "divider.cir"], cwd=tmp_path, text=True)
    values = {name: float(value) for name, value in re.findall(r"^(\S+) = (\S+)$", text, re.M)}
    return [values[below] for _, below, _ in resistors[:-1]], -1e6 * values["v1#branch"]


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize(
    "chip,chips,options",
    [(chip, 8, []) for chip in CHIPS]
    + [("hd66350t", 12, ["--kickback", 7.8]), ("hm10s604", 10, ["--gamma", ENDS_ONLY])],
)
def test_ngspice_agrees_with_the_divider(srcdrv, fit, tmp_path, chip, chips, options):
    result = fit(chip, "--divider", "--chips", chips, *options)
    wanted = volts_of(result.keys()["gamma"])
    driven = np.flatnonzero(~np.isnan(wanted))
    ohms = [float(r) for r in re.findall(r"^# R\d+ \S+ \S+ (\S+)$", result.stdout, re.M)]
    assert all(f"{r:.5e}".replace(".", "")[:6] in [e + "000" for e in E96] for r in ohms)

    nodes = ["avdd", *(f"p{pin}" for pin in driven), "0"]
    resistors = list(zip(nodes[:-1], nodes[1:], ohms, strict=True))
    volts, microamps = simulate(tmp_path, chip, chips, resistors)
    assert volts == pytest.approx(volts_of(comment(result, "divider-gamma"))[driven], abs=2e-6)
    assert volts == pytest.approx(wanted[driven], abs=0.015)
    assert microamps == pytest.approx(float(comment(result, "divider-microamps")), abs=1)
    srcdrv("config", "-c", "fit.conf", "--gamma", comment(result, "divider-gamma"))


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize("chip", CHIPS)
def test_ngspice_agrees_on_the_need_for_a_buffer(srcdrv, fit, tmp_path, chip):
    judge, total = Judge(srcdrv, chip), sum(FACTS[chip][4])
    _, rail, middle, *_ = FACTS[chip]

    def needs_buffer(result):
        ohms = [float(r) for r in re.findall(r"^# R\d+ \S+ \S+ (\S+)$", result.stdout, re.M)]
        nodes = ["avdd", *(f"p{pin}" for pin in range(len(ohms) - 1)), "0"]
        resistors = list(zip(nodes[:-1], nodes[1:], ohms, strict=True))
        limits = volts_of(comment(result, "divider-ladder-ohms"))
        assert limits == pytest.approx(LADDER_OHMS.get(chip, [0.7 * total, 1.3 * total]), abs=1)
        volts = np.array([simulate(tmp_path, chip, 8, resistors, r / total)[0] for r in limits])
        for row, end in zip(volts, ["least", "greatest"], strict=True):
            printed = volts_of(comment(result, f"divider-gamma-{end}-ladder"))
            assert row == pytest.approx(printed, abs=2e-6)
        shift = np.abs(volts - volts_of(comment(result, "divider-gamma"))).max()
        assert int(comment(result, "divider-shift-microvolts")) == pytest.approx(1e6 * shift, abs=3)

        def error(row):
            halves = np.split(row, 2)[0], np.split(row, 2)[1][::-1]
            codes = [np.interp(judge.code_ohms, judge.tap_ohms, half) for half in halves]
            return judge.error(np.array(codes), judge.avdd / 2)

        typical = float(comment(result, "divider-error"))
        worst = max(typical, *map(error, volts))
        assert float(comment(result, "divider-worst-error")) == pytest.approx(worst, abs=5e-3)
        swings = np.abs(volts - judge.avdd / 2)
        legal = middle <= swings.min() and swings.max() <= judge.avdd / 2 - rail
        needed = not legal or worst > typical + 1
        assert comment(result, "divider-needs-buffer") == ("yes" if needed else "no")
        assert ("needs a buffer" in result.stderr) == needed
        return needed

    light = fit(chip, "--curve", "tn.csv", "--chips", 8, "--divider")
    assert needs_buffer(light)
    advice = re.search(r"--divider-ma (\d+)", light.stderr)
    assert bool(advice) == (chip != "hd66350t")
    stiff = fit(
        chip, "--curve", "tn.csv", "--chips", 8, "--divider-ma", advice[1] if advice else 100
    )
    assert needs_buffer(stiff) == (not advice)


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize("chip", CHIPS)
def test_ngspice_agrees_with_the_string_for_buffers(srcdrv, fit, tmp_path, chip):
    def behind_buffers(result):
        ohms = [float(r) for r in re.findall(r"^# R\d+ \S+ \S+ (\S+)$", result.stdout, re.M)]
        pins = range(len(ohms) - 1)
        nodes = ["avdd", *(f"s{pin}" for pin in pins), "0"]
        resistors = list(zip(nodes[:-1], nodes[1:], ohms, strict=True))
        buffers = [f"E{pin} p{pin} 0 s{pin} 0 1" for pin in pins]
        return simulate(tmp_path, chip, 8, resistors, 0.7, buffers)

    result = fit(chip, "--buffers", "--chips", 8)
    wanted = volts_of(result.keys()["gamma"])
    volts, microamps = behind_buffers(result)
    assert volts == pytest.approx(volts_of(comment(result, "divider-gamma")), abs=2e-6)
    assert volts == pytest.approx(wanted, abs=0.015)
    assert microamps == pytest.approx(float(comment(result, "divider-microamps")), abs=1)
    assert "buffer" not in result.stderr
    srcdrv("config", "-c", "fit.conf", "--gamma", comment(result, "divider-gamma"))
    # The string that allows for the ladders is the wrong one here.
    assert behind_buffers(fit(chip, "--divider", "--chips", 8))[0] != pytest.approx(wanted, abs=0.1)


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize("kickback", [0, 0.9, 3.2])
def test_ngspice_agrees_with_the_trimmer(fit, tmp_path, kickback):
    result = fit("s6c0668", "--vcom-trimmer", 10000, "--kickback", kickback)
    upper, trimmer, lower = map(float, re.findall(r"^# RV\d \S+ \S+ (\S+)$", result.stdout, re.M))
    below = trimmer * float(comment(result, "trimmer-percent")) / 100
    # ngspice takes a resistor of 0 for one of a milliohm.
    chain = [("avdd", "top", upper), ("top", "wiper", trimmer - below), ("wiper", "bottom", below)]
    (high, wiper, low), _ = simulate(tmp_path, "s6c0668", 0, [*chain, ("bottom", "0", lower)])
    vcom = float(result.keys()["vcom"])
    assert [low, high] == pytest.approx(volts_of(comment(result, "trimmer-vcom")), abs=2e-6)
    assert wiper == pytest.approx(vcom, abs=2e-4)
    assert [low, high] == pytest.approx([max(vcom - 7 / 8, 0), vcom + 7 / 8], abs=0.05)


@pytest.mark.parametrize("chip", CHIPS)
@pytest.mark.parametrize("light", [PERCENT, 100.2 - PERCENT])
def test_the_contrast_is_that_of_the_outer_codes(srcdrv, fit, tmp_path, chip, light):
    result = fit(chip, "--curve", save_curve(tmp_path / "c.csv", VOLTS, light))
    ends = light_of(
        ladder(srcdrv, "-c", "fit.conf")[0, [0, -1]] - FACTS[chip][0][1] / 2, light=light
    )
    contrast = ends.max() / ends.min()
    assert float(comment(result, "contrast")) == pytest.approx(contrast, abs=0.011)
    assert ("the contrast is poor" in result.stderr) == (contrast < 100)


@pytest.mark.parametrize(
    "chip,volts,light,options,words",
    [
        # Black needs 7 V on both sides of VCOM, and 0.1 V to each rail.
        ("s6c0668", [0, 3, 5, 7], [100, 99, 50, 1], [], "black at 89.2 % .*avdd=14.2 would give"
         " up to 100:1, but the s6c0668's limit is avdd=8.*: ks0644, hd66350t$"),
        ("ks0644", [0, 3, 5, 7], [100, 99, 50, 1], [], "avdd=14.2 would give up to [0-9.]+:1$"),
        ("s6c0668", [0, 3.2, 3.8], [0.01, 10, 100], [], "white is dim.*avdd=7.7 would"),
        ("s6c0668", [0, 3], [100, 5], [], "no better at any avdd"),
        ("ks0644", [0, 1, 5], [100, 100, 0.1], ["--dac-bits", 8, "--dac-range", 9], "--dac-range"),
    ],
)  # fmt: skip
def test_a_poor_picture_gets_advice(fit, tmp_path, chip, volts, light, options, words):
    result = fit(chip, "--curve", save_curve(tmp_path / "c.csv", volts, light), *options)
    assert re.search(f"warning: .*{words}", result.stderr)


def test_the_advised_avdd_does_better(fit, tmp_path):
    curve = save_curve(tmp_path / "c.csv", [0, 1, 3, 4.5, 6, 7], [100, 99, 45, 12, 2, 0.2])
    before = fit("ks0644", "--curve", curve)
    after = fit("ks0644", "--curve", curve, "--avdd", re.search(r"avdd=(\S+)", before.stderr)[1])
    assert float(comment(before, "contrast")) < 40 < 100 < float(comment(after, "contrast"))
    assert "warning" not in after.stderr


@pytest.mark.parametrize("chip", CHIPS)
def test_the_illustrative_glass_gets_no_warning(fit, chip):
    assert not fit(chip).stderr and not fit(chip, "--glass", "normally-black").stderr


@pytest.mark.parametrize(
    "options,status,words",
    [
        (["--target", "2,2"], 2, "--target: '2,2'"),
        (["--target", "0"], 2, "from 1 to 4"),
        (["--dac-bits", "17"], 2, "from 1 to 16"),
        (["--dac-range", "7"], 2, "needs --dac-bits"),
        (["--dac-bits", "8", "--dac-range", "5,2"], 2, "--dac-range: '5,2'"),
        (["--dac-bits", "3"], 1, "no room for the s6c0668's references"),
        (["--dac-bits", "8", "--dac-range", "3.3"], 1, "on both sides of 3.5 V"),
        (["--divider-ma", "1"], 1, "mA that 8 chips' ladders need"),
        (["--divider-ma", "101"], 2, "from 1 to 100"),
        (["--curve-scale", "255"], 2, "need --curve"),
        (["--curve", "far.csv", "--curve-scale", "0"], 2, "level of white from 1 to 65535"),
        (["--kickback", "lots"], 2, "--kickback: 'lots'"),
        (["--kickback", "800"], 2, "within avdd, 7 V"),
        (["--kickback", "6"], 1, "no vcom from 0 to avdd"),
        (["--curve", "missing.csv"], 2, "missing.csv: No such file"),
        (["--curve", "far.csv"], 1, "does not change from 0 to 3.4 V"),
        (["--curve", "far.csv", "--glass", "normally-black"], 2, "give --glass normally-white"),
    ],
)
def test_refusals(srcdrv, tmp_path, options, status, words):
    save_curve(tmp_path / "far.csv", [5, 9], [1, 0])
    result = srcdrv("fit", "--chip", "s6c0668", *options, status=status)
    assert words in result.stderr and result.stdout == ""


def test_measured_voltages_are_kept_or_their_loss_is_said(srcdrv):
    measured = ["--chip", "s6c0668", "--vcom", 2.9, "--gamma", "6.5,6,5.5,5,4.5,2.5,2,1.5,1,0.5"]
    kept = srcdrv("fit", *measured, "--keep", "--divider-ma", 15, "--vcom-trimmer", 10000)
    assert (kept.keys()["vcom"], kept.keys()["gamma"]) == ("2.9", measured[-1])
    made = volts_of(comment(kept, "divider-gamma"))
    assert made == pytest.approx(volts_of(measured[-1]), abs=0.02)
    low, high = volts_of(comment(kept, "trimmer-vcom"))
    assert (low + high) / 2 == pytest.approx(2.9, abs=0.05) and "vcom" not in kept.stderr

    assert "vcom moves from 2.9 to 3.5 V" in srcdrv("fit", *measured).stderr
    told = srcdrv("fit", *measured, "--kickback", 0.6)
    assert told.keys()["vcom"] == "2.9" and "vcom" not in told.stderr
    assert "no --dac-bits" in srcdrv("fit", *measured, "--keep", "--dac-bits", 8, status=2).stderr
