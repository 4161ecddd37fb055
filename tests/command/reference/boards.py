# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Original boards for learn, written apart from srcdrv's mapper and plan.

A board's times are bus clocks from a line's start pulse. Its pins change half a clock before the
edge that takes them.
"""

import random
from collections import defaultdict
from dataclasses import dataclass, field, replace

from reference.controller import Controller

GROUPS = {"dot": (1, 0), "2line": (2, 0), "3line": (3, 0), "1+2line": (2, 1), "column": (10**6, 0)}
NAMES = [
    {"clock": "DCLK", "start": "STHL", "latch": "LD", "polarity": "POL"}
    | {"gate-clock": "CKV", "gate-start": "STVU", "gate-off": "OEV"},
    {"clock": "CPH", "start": "STHR", "latch": "TP", "polarity": "POL"}
    | {"gate-clock": "CPV", "gate-start": "STV", "gate-off": "OE"},
    {"clock": "CLK2", "start": "DIO1", "latch": "CLK1", "polarity": "M"}
    | {"gate-clock": "CPV", "gate-start": "STVD", "gate-off": "OE"},
]
SLOW_ROLES = ["latch", "polarity", "gate-clock", "gate-start", "gate-off"]


@dataclass(frozen=True)
class Board:
    """Each pulse is a pair of times. Those of the gate pins select the row of this line.

    The lags are in picoseconds. A glitch is a pin's role, and two times from the first line.
    """

    width: int
    line: int
    latch: tuple
    polarity: int
    gate_off: tuple
    gate_clock: tuple
    gate_start: tuple
    height: int = 10
    blank: int = 3
    period: int = 31250
    lanes: int = 3
    bits: int = 6
    delay: int = 1
    start_width: int = 1
    inversion: str = "dot"
    gate_offset: int = 0
    low: frozenset = frozenset()
    stops_clock: bool = False
    latches_late: bool = False
    latches_in_blanking: bool = False
    starts_in_blanking: bool = False
    holds_data: bool = False
    black_edge: int = 0
    flips_each_frame: bool = True
    rests_gate_clock: bool = False
    data_lag: int = 0
    start_lag: int = 0
    glitch: tuple = None
    names: dict = field(default_factory=lambda: NAMES[0])

    @property
    def data_clocks(self):
        return self.width * 3 // self.lanes

    def picture(self):
        rng = random.Random(self.width)
        black = [0] * 3 * self.black_edge
        return [
            black + [rng.randrange(8, 256) for _ in range(3 * self.width - len(black))]
            for _ in range(self.height)
        ]

    def lane_names(self):
        return ["R", "G", "B"] if self.lanes == 3 else [f"D{lane}" for lane in range(6)]

    def pins(self, frames):
        """{role or lane: {time: level}}, with pulses high; one frame's blanking comes first."""
        pins = defaultdict(lambda: {0: 0})
        picture, (group, shift) = self.picture(), GROUPS[self.inversion]

        def time(clock):
            return round((clock - 0.5) * self.period)

        def pulse(role, origin, edges):
            pins[role] |= {time(origin + edges[0]): 1, time(origin + edges[1]): 0}

        total = self.height + self.blank
        for period in range(-self.blank, frames * total - self.blank + 2):
            frame, y = divmod(period, total)
            origin, active = (period + self.blank + 4) * self.line, y < self.height and frame >= 0
            active &= frame < frames
            late = self.blank * self.line * (self.latches_late and y == self.height - 1)
            if active or self.starts_in_blanking:
                pulse("start", origin + self.start_lag / self.period, (0, self.start_width))
            if active or self.latches_in_blanking or self.starts_in_blanking:
                pulse("latch", origin + late, self.latch)
            if active:
                level = (frame * self.flips_each_frame + (y + shift) // group) % 2
                pins["polarity"][time(origin + late + self.polarity)] = level
                first = origin + self.data_lag / self.period
                self.send(pins, picture[y], lambda slot, first=first: time(first + slot))
            running = range(self.line)
            if self.stops_clock:
                running = range(-1, self.delay + self.data_clocks + 1) if active else ()
            for clock in running:
                pulse("clock", origin, (clock + 0.5, clock + 1))
            # A board that latches late keeps its last row waiting through the blanking.
            rests = self.latches_late or (self.rests_gate_clock and y > self.height)
            if not rests or y < self.height:
                pulse("gate-clock", origin + late, self.gate_clock)
                if self.gate_off:
                    pulse("gate-off", origin + late, self.gate_off)
            if y == 0:
                pulse("gate-start", origin - self.gate_offset * self.line, self.gate_start)
        if self.glitch:
            pulse(self.glitch[0], (self.blank + 4) * self.line, self.glitch[1:])
        return pins

    def send(self, pins, line, time):
        codes = [byte >> 8 - self.bits for byte in line] + [0] * self.lanes * (not self.holds_data)
        for index, code in enumerate(codes):
            slot, lane = divmod(index, self.lanes)
            pins[self.lane_names()[lane]][time(self.delay + slot)] = code

    def vcd(self, frames=3, only=None, wires=None, rename=None, **options):
        """`only` are the roles that are captured, and `wires` the data wires, such as R5."""
        bus = Controller("s6c0668")
        bus.pins.clear()
        bus.run_clock = lambda: None
        names = self.names | (rename or {})
        for role, changes in self.pins(frames).items():
            if role in self.lane_names():
                for bit in range(self.bits):
                    if (f"{role}{bit}" in wires) if wires is not None else not only:
                        bus.pins[f"{role}{bit}"] = {t: v >> bit & 1 for t, v in changes.items()}
            elif not only or role in only:
                flip = role in self.low
                bus.pins[names[role]] = {t: level ^ flip for t, level in changes.items()}
        return bus.text(**options)

    def later(self, clocks, *names):
        """The same board with these pulses moved."""
        pulses = {name: getattr(self, name) for name in names if getattr(self, name)}
        return replace(self, **{k: (v[0] + clocks, v[1] + clocks) for k, v in pulses.items()})


def random_board(rng, lanes=None):
    lanes = lanes or rng.choice([3, 3, 6])
    width, delay = rng.randrange(16, 65, 8), rng.choice([0, 1, 1, 2, 3])
    data_end = delay + width * 3 // lanes
    line = data_end + rng.randint(100, 200)
    latch_width = rng.randint(4, 12)
    latch = rng.randint(data_end + 6, line - latch_width - 6)
    shut = latch + latch_width - rng.randint(12, line * 2 // 3)
    off = rng.randint(8, 24)
    clock = shut + rng.randint(2, off - 2)
    has_off = rng.random() < 0.75
    clock = clock if has_off else shut
    setup = rng.randint(6, 30)
    high = rng.randint(off + 4, line // 2)
    senses = ["clock", "start", "latch", "gate-start", "gate-off"] + ["gate-clock"] * has_off
    blank = rng.randint(3, 6)
    return Board(
        width,
        line,
        (latch, latch + latch_width),
        rng.randint(0, latch - 4),
        (shut, shut + off) if has_off else None,
        (clock, clock + high),
        (clock - setup, clock + rng.randint(6, high + 20)),
        height=rng.randint(7, 12),
        blank=blank,
        period=rng.choice([100_000, 62_500, 125_000, 83_334]),
        lanes=lanes,
        bits=rng.choice([5, 6, 6, 8]),
        delay=delay,
        inversion=rng.choice([*GROUPS]),
        gate_offset=rng.choice([0, 0, 0, 1]),
        low=frozenset(role for role in senses if rng.random() < 0.25),
        stops_clock=rng.random() < 0.3,
        latches_in_blanking=rng.random() < 0.4,
        holds_data=rng.random() < 0.3,
        names=rng.choice(NAMES),
    )


def from_firmware(origin, latch, polarity, off, clock, line=1056, **options):
    """Edges as a firmware counts them, with the start pulse at `origin`. Gate-start is invented."""

    def since(edges, latest):
        first = latest - (latest - (edges[0] - origin)) % line
        return first, first + (edges[1] - edges[0]) % line

    latch = since(latch, line - 1)
    clock = since(clock, latch[1])
    start = (clock[0] - line // 2, clock[0] + line // 4)
    polarity = since((polarity, polarity), latch[0])[0]
    return Board(800, line, latch, polarity, off and since(off, clock[0]), clock, start, **options)


# Edges from public firmware and write-ups, with ten rows. What those leave open is invented.
DVD_PLAYER = from_firmware(150, (74, 76), 17, (0, 28), (14, 78))
REAL_BOARDS = {
    "Generalplus GPL32": from_firmware(60, (52, 60), 60, (32, 82), (42, 82)),
    "Realtek RTD2660": from_firmware(102, (27, 32), 716, (682, 746), (716, 510), start_width=2),
    "DVD player": DVD_PLAYER,
    "CPLD": replace(DVD_PLAYER, stops_clock=True, latches_late=True),
    "Game Boy Advance": replace(DVD_PLAYER, gate_off=None, bits=5, low=frozenset(["gate-start"])),
}
