# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""learn, on boards that are written apart from srcdrv: what it finds, and what it admits."""

import gzip
import math
import random
import re
import subprocess
from dataclasses import replace

import pytest
from conftest import CHIPS
from reference.boards import DVD_PLAYER, REAL_BOARDS, SLOW_ROLES, Board, random_board
from reference.controller import save_ppm

VOLTS = ["--vcc", "3.3", "--avdd", "10.4"]
CONFIG = ["-c", "out/panel.conf"]
SMALL = replace(random_board(random.Random(2), 3), low=frozenset(), bits=6, delay=1)
SMALL = replace(SMALL, width=16, stops_clock=False, holds_data=False, gate_offset=0)


PLAIN = Board(32, 150, (50, 56), 10, (30, 60), (40, 100), (0, 90), 12, 5, period=100_000)
FAST_ROLES = {"only": ["clock", "start", "latch"], "wires": ["R5", "R4", "G5", "B5"]}


def seeds(quick, long, *rare):
    """`rare` are seeds of the long run that show something which the first ones do not."""
    slow = [pytest.param(n, marks=pytest.mark.long) for n in range(quick, long) if n not in rare]
    return [*range(quick), *rare, *slow]


class Learned(dict):
    """Each figure's value by "chip.KEY", "gate.KEY" or "conf.KEY", and `marks` likewise."""

    def __init__(self, folder, result):
        self.marks, self.said = {}, result.stdout
        for path in folder.iterdir():
            for line in path.read_text().splitlines()[1:]:
                found = re.fullmatch(r"(?:# )?([\w-]+)(?:=(.*?))? +# (\w+)(: .*)?", line)
                assert found or "nearest" in line, line
                if found:
                    key = f"{path.suffix[1:]}.{found[1]}"
                    self[key], self.marks[key] = found[2], found[3]
        assert set(self.marks.values()) <= {"measured", "given", "borrowed", "guessed"}

    def mode(self):
        mhz, *numbers = self["conf.mode"].split()
        return float(mhz), *(int(numbers[i]) for i in (0, 3, 4, 7))


@pytest.fixture
def learn(srcdrv, tmp_path):
    def run(*texts, args=(), status=0):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.vcd").write_text(text)
        files = [f"{number}.vcd" for number in range(len(texts))]
        done = srcdrv("learn", *files, "-o", "out", "--force", *VOLTS, *args, status=status)
        return done.stderr if status else Learned(tmp_path / "out", done)

    return run


def assert_found(learned, board):
    pixels = board.lanes // 3
    mhz = pytest.approx(1e6 / board.period * pixels, rel=0.001)
    total = board.height + board.blank
    assert learned.mode() == (mhz, board.width, board.line * pixels, board.height, total)
    truth = {
        "chip.lanes": board.lanes,
        "chip.bits": board.bits,
        "chip.start-delay": board.delay,
        "chip.clock-edge": "falling" if "clock" in board.low else "rising",
        "chip.start-active": "low" if "start" in board.low else "high",
        "chip.latch-active": "low" if "latch" in board.low else "high",
        "gate.start-active": "low" if "gate-start" in board.low else "high",
        "gate.pin-off": board.names["gate-off"] if board.gate_off else "none",
        "conf.inversion": board.inversion,
        "conf.gate-offset": board.gate_offset,
    }
    assert {key: learned[key] for key in truth} == {key: str(v) for key, v in truth.items()}


def shorter_times(board):
    """The board with each of its times halved, or nearly."""
    rise, fall = board.latch
    gate = ["gate_off", "gate_clock", "gate_start"]
    shut = (board.gate_off or board.gate_clock)[0]
    clock, start = board.gate_clock, board.gate_start
    variants = {
        "clock": replace(board, period=board.period * 3 // 4),
        "latch-width": replace(board, latch=(rise, (rise + fall) // 2)),
        "data-to-latch": board.later((board.delay + board.data_clocks - rise) // 2, "latch", *gate),
        "latch-to-start": board.later((board.line - fall + 1) // 2, "latch", *gate),
        "polarity-setup": replace(board, polarity=(board.polarity + rise + 1) // 2),
        "polarity-hold": replace(board, polarity=(board.polarity + rise - board.line) // 2),
        "row-shut": board.later((fall - shut) // 2, *gate),
        "row-charge": board.later((fall - shut - board.line) // 2, *gate),
        "gate-clock-high": replace(board, gate_clock=(clock[0], sum(clock) // 2)),
        "gate-clock-low": replace(board, gate_clock=(clock[0], (sum(clock) + board.line) // 2)),
        "gate-start-setup": replace(board, gate_start=((start[0] + clock[0]) // 2, start[1])),
        "gate-start-hold": replace(board, gate_start=(start[0], (start[1] + clock[0]) // 2)),
    }
    if board.gate_off:
        variants["gate-off-width"] = replace(board, gate_off=(shut, sum(board.gate_off) // 2))
        variants["row-open"] = replace(board, gate_off=(shut, board.gate_off[1] + board.line // 8))
    if board.inversion == "column":
        del variants["polarity-hold"]
    return {name: variant for name, variant in variants.items() if variant != board}


def assert_controller_passes(srcdrv, tmp_path):
    srcdrv("tcon", *CONFIG, "--project", "fpga")
    done = subprocess.run(
        ["make", "-C", tmp_path / "fpga", "check", "SIMULATOR=icarus"],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and "\nOK (" in done.stdout, done.stdout[-3000:] + done.stderr


def assert_sound_lesson(srcdrv, tmp_path, board, rng, variants):
    picture = save_ppm(tmp_path / "picture.ppm", board.picture())
    srcdrv("check", "0.vcd", *CONFIG, "--expect", picture)
    assert srcdrv("plan", *CONFIG).keys()["fits"] == "yes"
    shorter = shorter_times(board)
    for name in rng.sample(sorted(shorter), min(variants, len(shorter))):
        done = srcdrv("check", "-", *CONFIG, input=shorter[name].vcd(2), status=None)
        assert done.returncode == 1, name
    assert_controller_passes(srcdrv, tmp_path)


@pytest.mark.parametrize("seed", seeds(10, 200, 134))
def test_random_boards(srcdrv, learn, tmp_path, seed):
    rng = random.Random(seed)
    board = random_board(rng)
    begin = rng.randrange(board.period * board.line * (board.height + board.blank))
    assert_found(learn(board.vcd(4, begin=begin)), board)
    assert_sound_lesson(srcdrv, tmp_path, board, rng, 5)


@pytest.mark.parametrize("name", REAL_BOARDS)
def test_the_timings_of_real_boards(srcdrv, learn, tmp_path, name):
    board = REAL_BOARDS[name]
    assert_found(learn(board.vcd()), board)
    assert_sound_lesson(srcdrv, tmp_path, board, random.Random(name), 2)


@pytest.mark.parametrize("seed", seeds(6, 100, 7, 11, 29))
def test_a_fast_and_a_slow_capture_from_a_small_analyser(srcdrv, learn, tmp_path, seed):
    rng = random.Random(seed)
    board = replace(random_board(rng, 3), bits=6, latches_in_blanking=False, stops_clock=False)
    board = replace(board, latch=(board.latch[0], board.latch[0] + 6), gate_offset=0)
    board = replace(board, holds_data=False)
    line_ps = board.period * board.line
    fast = {"begin": round(8.3 * line_ps) + (board.blank - 3) * line_ps, "sample": 1e6 / 97}
    fast["end"] = fast["begin"] + 4 * line_ps
    bus = ["clock", "start", "latch", "polarity"]
    texts = [
        board.vcd(only=bus, wires=["R5", "R4", "G5", "B5"], **fast),
        board.vcd(4, only=SLOW_ROLES, sample=1e6 / 24),
    ]
    rates = ["--sample-rate=1:97MHz", "--sample-rate=2:24MHz"]
    learned = learn(*texts, args=rates)
    assert_found(learned, board)
    assert learned.marks["chip.bits"] == "guessed" and "--bits" in learned.said

    # No limit is below the board's true time, and yet the board passes, however it is captured.
    assert float(learned["chip.latch-width"][:-2]) >= 6 * board.period / 1000 * 0.999
    srcdrv("check", "0.vcd", *CONFIG, "--sample-rate=97MHz")
    srcdrv("check", "1.vcd", *CONFIG, "--sample-rate=24MHz")
    srcdrv("check", "-", *CONFIG, input=board.vcd())
    plan = srcdrv("plan", *CONFIG, status=None)
    if plan.returncode:
        nearest = re.search(r"nearest that fits is mode=([\d.,]*\d)", plan.stderr)[1]
        with open(tmp_path / "out/panel.conf", "a") as config:
            print(f"mode={nearest}", file=config)
    assert_controller_passes(srcdrv, tmp_path)


def some_lines(board, count=5):
    """Options for a capture of a few lines from the top of the first frame."""
    line_ps = board.period * board.line
    begin = round((board.blank + 4.9) * line_ps)
    return {"begin": begin, "end": begin + count * line_ps}


def nanoseconds(learned, *keys):
    assert {learned.marks[key] for key in keys} == {"measured"}
    return [float(learned[key].removesuffix("ns")) for key in keys]


@pytest.mark.parametrize("mhz", [41, 43.7, 47])
def test_a_time_of_one_sample_is_not_learned_as_none(learn, mhz):
    board = replace(PLAIN, data_lag=11_000, start_lag=11_000)
    learned = learn(board.vcd(sample=1e6 / mhz), args=[f"--sample-rate={mhz}MHz"])
    assert min(nanoseconds(learned, "chip.data-setup", "chip.start-setup")) >= 39
    assert min(nanoseconds(learned, "chip.clock-high", "chip.clock-low")) >= 49.9


@pytest.mark.parametrize("mhz", [1.9, 3.1, 7.3])
def test_what_only_a_coarse_capture_shows_is_not_learned_too_short(srcdrv, learn, mhz):
    fast = PLAIN.vcd(**FAST_ROLES, **some_lines(PLAIN), sample=1e6 / 97)
    slow = PLAIN.vcd(4, only=SLOW_ROLES, sample=1e6 / mhz)
    learned = learn(fast, slow, args=["--sample-rate=1:97MHz", f"--sample-rate=2:{mhz}MHz"])
    truth = {"chip.polarity-setup": 4000, "chip.settling": 12399, "gate.row-shut": 2600}
    truth |= {"gate.off-width": 3000, "gate.off-delay": 950, "gate.clock-delay": 1950}
    for key, ns in truth.items():
        assert ns * 0.999 <= nanoseconds(learned, key)[0] <= ns + 2000 / mhz, key
    srcdrv("check", "1.vcd", *CONFIG, f"--sample-rate={mhz}MHz")


def table_of(board, sample=1):
    """The changes as an analyser exports them: at its samples, in seconds with nine decimals."""
    pins = board.pins(3)
    roles, levels, rows = ["clock", "start", "latch", "polarity"], {}, {}
    for time in sorted({max(time, 0) for role in roles for time in pins[role]}):
        levels |= {role: pins[role][time] for role in roles if time in pins[role]}
        rows[f"{math.ceil(time / sample) * sample / 1e12:.9f}"] = [levels[role] for role in roles]
    heading = ["Time [s]", *(board.names[role] for role in roles)]
    cells = [heading, *([time, *row] for time, row in rows.items())]
    return "".join(",".join(map(str, row)) + "\n" for row in cells)


@pytest.mark.parametrize("mhz", [158.5, 159, 96, 64.2])
def test_the_digits_of_a_table_fail_no_sound_clock(srcdrv, tmp_path, mhz):
    """Nine samples of 6.309 ns may be written as 56 ns, which is over a sample short of 62.5."""
    (tmp_path / "a.csv").write_text(table_of(replace(PLAIN, period=62_500), 1e6 / mhz))
    (tmp_path / "b.csv").write_text(table_of(replace(PLAIN, period=60_000), 1e6 / mhz))
    rate = f"--sample-rate={mhz}MHz"
    srcdrv("learn", "a.csv", "-o", "out", "--mode=32x12", rate, *VOLTS)
    srcdrv("check", "a.csv", *CONFIG, rate)
    assert "PWCLK" in srcdrv("check", "b.csv", *CONFIG, rate, status=1).stderr


@pytest.mark.parametrize("setting", ["--mirror=yes", "--scan=reverse"])
def test_glass_that_is_turned_passes_its_own_capture(srcdrv, learn, setting):
    learn(PLAIN.vcd(), args=[setting])
    srcdrv("check", "0.vcd", *CONFIG)


def test_a_gate_off_pulse_of_over_half_a_line_is_learned(srcdrv, learn):
    board = replace(PLAIN, gate_off=(30, 120))
    learn(board.vcd())
    srcdrv("check", "0.vcd", *CONFIG)
    inverted = replace(board, low=frozenset(["gate-off"]))
    srcdrv("check", "-", *CONFIG, input=inverted.vcd(), status=1)


def test_a_table_without_its_sample_rate_is_not_trusted(srcdrv, tmp_path):
    (tmp_path / "a.csv").write_text(table_of(PLAIN))
    command = ["learn", "a.csv", "-o", "out", "--force", "--mode=32x12", *VOLTS]
    assert "a sample too short" in srcdrv(*command).stdout
    assert "a sample too short" not in srcdrv(*command, "--sample-rate=100MHz").stdout


def test_a_board_with_rounded_times_passes_its_own_limits(srcdrv, learn):
    """In one of these, the first start pulse is a tick longer than any clock before it."""
    for lag in range(9):
        board = replace(PLAIN, period=1e6 / 9, start_lag=700 + lag / 9)
        learn(board.vcd(begin=round(board.period * (9 * board.line - 3))))
        srcdrv("check", "0.vcd", *CONFIG)


@pytest.mark.parametrize(
    "changes",
    [
        {"inversion": "column"},
        {"inversion": "column", "gate_offset": 1},
        {"inversion": "3line", "gate_offset": 1},
        {"rests_gate_clock": True},
    ],
)
def test_slow_pins_that_do_not_show_the_blanking(learn, changes):
    board = replace(PLAIN, latches_in_blanking=True, **changes)
    lines = some_lines(board, 9)
    fast = board.vcd(only=["clock", "start", "latch", "polarity"], wires=["R5", "G5"], **lines)
    learned = learn(fast, board.vcd(4, only=SLOW_ROLES, begin=lines["begin"]))
    assert learned.marks["conf.height"] == learned.marks["conf.mode"] == "guessed"
    assert learned.mode()[3] >= 12 and learned.mode()[4] == 17


def test_a_few_lines_alone_still_show_a_stuck_polarity(learn):
    board = replace(PLAIN, inversion="column")
    mode = "--mode=10,32,40,50,150,12,13,14,17"
    text = board.vcd(only=["clock", "start", "latch", "polarity"], **some_lines(board, 9))
    assert "does not alternate" in learn(text, args=[mode], status=1)


@pytest.mark.parametrize(
    "board",
    [
        replace(PLAIN, gate_clock=(30, 70), low=frozenset(["gate-clock"])),
        replace(PLAIN, gate_off=None, gate_clock=(30, 60), low=frozenset(["gate-clock"])),
        replace(PLAIN, gate_off=(30, 80), gate_clock=(40, 85), low=frozenset(["gate-clock"])),
    ],
)
def test_the_gate_clock_s_edge_when_gate_start_spans_both(learn, board):
    learned = learn(board.vcd())
    assert_found(learned, board)
    assert learned["gate.clock-edge"] == "falling" and learned["gate.row-shut"] == "2600ns"


def test_the_first_data_may_come_just_before_the_start_pulse(learn):
    board = replace(PLAIN, delay=0, start_lag=3000)
    assert_found(learn(board.vcd()), board)


def test_a_gated_clock_gives_a_line_of_whole_clocks(learn):
    board = replace(PLAIN, lanes=6, stops_clock=True)
    assert_found(learn(board.vcd(sample=1e6 / 64), args=["--sample-rate=64MHz"]), board)
    assert "sample faster" in learn(board.vcd(sample=1e6 / 42), args=["--sample-rate=42MHz"]).said


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"data_lag": 30_000, "start_lag": 30_000}, "chip.clock-edge"),
        ({"start_width": 2}, "chip.start-delay"),
        ({"gate_offset": -1}, "conf.height"),
    ],
)
def test_what_has_two_readings_is_marked_as_guessed(learn, changes, key):
    assert learn(PLAIN.vcd()).marks.get(key, "measured") == "measured"
    learned = learn(replace(PLAIN, **changes).vcd())
    assert learned.marks[key] == "guessed" and f"  {key[5:]}" in learned.said


def test_only_a_usual_size_is_taken_as_measured(learn):
    assert learn(PLAIN.vcd()).marks["conf.mode"] == "guessed"
    board = replace(PLAIN.later(220, "latch", "gate_off", "gate_clock", "gate_start"), line=300)
    board = replace(board, width=240, height=160)
    learned = learn(board.vcd(2, wires=["R5", "G5"]))
    assert learned.marks["conf.mode"] == "measured" and learned.mode()[1::2] == (240, 160)
    late = replace(board, gate_offset=-1).vcd(2, wires=["R5", "G5"])
    assert "gate-start is 1 line late" in learn(late, status=1)


@pytest.mark.parametrize("role", ["clock", "latch", "gate-off"])
def test_a_glitch_does_not_become_a_limit(learn, role):
    board = replace(PLAIN, glitch=(role, 270.1, 270.15))
    found = re.search(f"the {role} pin has a glitch at (.*) us", learn(board.vcd(), status=1))
    assert float(found[1]) == pytest.approx(162, abs=0.1)


def test_a_dead_pin_is_not_taken_for_a_short_capture(learn):
    assert "start pin never pulses" in learn(replace(PLAIN, start_width=0).vcd(), status=1)


@pytest.mark.parametrize("chip", CHIPS)
def test_the_built_in_chips_are_learned_from_their_waveforms(srcdrv, tmp_path, chip):
    settings = ["--chip", chip, "--gate", "nv1047", "--mode", "40 256 300 400 1000 8 9 10 12"]
    srcdrv("wave", "pattern:noise", *settings, "--inversion=2line", "--frames", 2, "-o", "w.vcd")
    learned = Learned(tmp_path / "out", srcdrv("learn", "w.vcd", "-o", "out", *VOLTS))
    own = srcdrv("chips", chip).keys()
    assert learned.mode() == (pytest.approx(40), 256, 1000, 8, 12)
    for key in "bits", "lanes", "bus", "start-delay", "pin-polarity", "pin-latch", "clock-edge":
        assert learned[f"chip.{key}"] == own[key], key
    assert learned["conf.inversion"] == "2line"
    srcdrv("check", "w.vcd", *CONFIG, "--expect", "pattern:noise")


def test_a_board_that_sends_lines_through_the_blanking(srcdrv, learn):
    board = replace(SMALL, starts_in_blanking=True)
    learned = learn(board.vcd(4))
    assert_found(learned, board)
    assert learned.marks["conf.height"] == "guessed"


def test_a_black_edge_hides_the_start_delay(learn):
    assert learn(SMALL.vcd()).marks["chip.start-delay"] == "measured"
    board = replace(SMALL, black_edge=5)
    learned = learn(board.vcd())
    assert learned.marks["chip.start-delay"] == learned.marks["conf.width"] == "guessed"
    assert re.search("start-delay.*shows white", learned.said)
    learned = learn(board.vcd(), args=["--mode", f"16x{board.height}"])
    assert learned["chip.start-delay"] == "1" and learned.marks["chip.start-delay"] == "guessed"
    for key in "chip.outputs", "conf.order":
        assert learned.marks[key] == "guessed" and key[5:] in learned.said


def test_eight_channels_without_a_data_pin_give_a_usual_size(learn):
    board = replace(DVD_PLAYER, width=240, line=400, height=160, blank=8, black_edge=239)
    board = replace(board.later(-656, "latch", "gate_off", "gate_clock"), polarity=9)
    board = replace(board, gate_start=(200, 300))
    learned = learn(board.vcd(2, wires=[]))
    assert learned.mode()[1:] == (240, 400, 160, 168) and learned.marks["conf.width"] == "guessed"
    assert "--mode WxH" in learn(SMALL.vcd(wires=[]), status=1)


def test_what_is_given_wins(srcdrv, learn):
    gamma = "10,9,8,7,6.5,6,5.5,4.9,4.4,3.9,3.4,2.4,1.4,0.1"
    given = ["--order=bgr", "--chips=2", "--vcom=4.5", f"--gamma={gamma}", "--name=dvd"]
    learned = learn(SMALL.vcd(), args=given)
    assert [learned.marks[f"conf.{key}"] for key in ("order", "vcom", "gamma")] == ["given"] * 3
    config = srcdrv("config", *CONFIG).keys()
    assert (config["outputs"], config["gamma"], config["order"]) == ("24", gamma, "bgr")
    assert config["chip"].endswith("dvd.chip") and learned["chip.avdd"] == "10.4,10.4,10.4"


def test_every_setting_may_be_given(srcdrv, learn):
    text, options = replace(PLAIN, bits=5).vcd(sample=10_000), ["--sample-rate=100MHz"]
    learn(text, args=[*options, "--vgh=16", "--vgl=-7"])
    settings = srcdrv("config", *CONFIG).keys()
    del settings["chip"], settings["gate"]
    learned = learn(text, args=options + [f"--{key}={value}" for key, value in settings.items()])
    assert {learned.marks[f"conf.{key}"] for key in settings} == {"given"}


def test_the_gate_rails_are_given_or_left_open(srcdrv, learn):
    assert learn(SMALL.vcd(4)).marks["gate.vgh"] == "guessed"
    learned = learn(SMALL.vcd(4), args=["--vgh", "16", "--vgl=-7"])
    assert (learned["gate.vgh"], learned["gate.vgl"]) == ("16,16", "-7,-7")
    assert (learned["conf.vgh"], learned["conf.vgl"]) == ("16", "-7")
    assert "vgh: 20 V is outside" in srcdrv("plan", *CONFIG, "--vgh", "20", status=1).stderr


def test_a_period_of_no_whole_picoseconds(srcdrv):
    """32.5 MHz is 30,769.23 ps, and the halves of the clock must still add up to no more."""
    mode = ["--mode", "65,64,70,80,800,8,9,10,12"]
    srcdrv("wave", "pattern:noise", "--chip", "s6c0668", *mode, "--frames", "4", "-o", "a.vcd")
    srcdrv("learn", "a.vcd", "-o", "out", *VOLTS)
    srcdrv("check", "a.vcd", *CONFIG)


def test_unknown_names_get_guesses_to_confirm(srcdrv, learn):
    roles = ["clock", "start", "latch", "polarity"]
    text = SMALL.vcd(rename={role: f"ch{number}" for number, role in enumerate(roles)})
    maps = re.findall(r"--map (\S+=ch\d)", learn(text, status=2).splitlines()[-1])
    assert maps == [f"{role}=ch{number}" for number, role in enumerate(roles)]
    learned = learn(text, args=[f"--map={option}" for option in maps])
    assert_found(learned, SMALL)


def test_without_gate_pins_it_says_that_no_row_will_light(srcdrv, learn):
    text = SMALL.vcd(only=["clock", "start", "latch", "polarity"], wires=["R5", "G5"])
    assert "no row will light" in learn(text).said
    assert "gate-chips" not in srcdrv("plan", *CONFIG).keys()


@pytest.mark.parametrize(
    ("board", "words"),
    [
        (replace(SMALL, flips_each_frame=False), "leaves DC"),
        (
            replace(SMALL, gate_start=(SMALL.gate_start[0] - SMALL.line, SMALL.gate_start[1])),
            "two rows",
        ),
    ],
)
def test_a_bad_board_is_no_teacher(learn, tmp_path, board, words):
    refusal = learn(board.vcd(), status=1)
    assert "no safe teacher" in refusal and words in refusal
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(("frames", "lack"), [(0.6, "a whole frame"), (1.5, "leaves DC")])
def test_a_short_capture_says_how_long_one_must_be(learn, frames, lack):
    frame_ps = SMALL.period * SMALL.line * (SMALL.height + SMALL.blank)
    end = round((SMALL.blank + 3) * SMALL.period * SMALL.line + frames * frame_ps)
    refusal = learn(SMALL.vcd(end=end), status=1)
    assert lack in refusal and re.search(r"three frames, which is [\d.]+ [mu]s", refusal)


def test_a_wrong_option_is_not_blamed_on_the_board(learn):
    text = SMALL.vcd(4)
    assert "--lanes: '4' is not one of 3, 6" in learn(text, args=["--lanes=4"], status=2)
    assert "--bits: '7' is not one of 5, 6, 8" in learn(text, args=["--bits=7"], status=2)
    assert "if the --mode that you gave" in learn(text, args=["--mode=16x3000"], status=1)


def test_other_kinds_of_glass_are_refused_by_name(learn):
    assert "alternating VCOM" in learn(SMALL.vcd(rename={"polarity": "VCOM"}), status=1)
    assert "analogue video" in learn(SMALL.vcd(rename={"clock": "CPH3"}), status=1)


def test_voltages_are_never_learned(srcdrv, tmp_path):
    (tmp_path / "a.vcd").write_text(SMALL.vcd())
    refusal = srcdrv("learn", "a.vcd", "-o", "out", "--vcc=3.3", status=2).stderr
    assert "measure" in refusal and "--avdd" in refusal and "--vcc" not in refusal
    assert not (tmp_path / "out").exists()


def test_files_are_not_overwritten_unasked(srcdrv, tmp_path):
    command = ["learn", "-", "-o", "out", *VOLTS]
    packed = {"input": gzip.compress(SMALL.vcd().encode()), "text": False}
    srcdrv(*command, **packed)
    (tmp_path / "out/learned.gate").write_text("mine")
    (tmp_path / "out/panel.conf").unlink()
    assert b"--force" in srcdrv(*command, **packed, status=2).stderr
    assert (tmp_path / "out/learned.gate").read_text() == "mine"
    assert not (tmp_path / "out/panel.conf").exists()
    assert b"capture 2" in srcdrv(*command, "--map=2:clock=a", **packed, status=2).stderr
