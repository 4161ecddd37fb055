# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Random scans of an S6C0668 panel, and what their cells hold over time, by plain integration."""

from dataclasses import dataclass

import numpy as np
from reference.controller import NS, US
from reference.panel import Panel, dot

LINE = 30 * US
WIDTH = 4
# The datasheet puts codes 0, 16, 32 and 48 on the references. These lie evenly around 4 V.
SUPPLIES = {"avdd": 8, "vcom": 4, "gamma": "7.8,6.4,5.8,5.2,4.4,3.6,2.8,2.2,1.6,0.2"}
SWING_UV = {0: 3_800_000, 16: 2_400_000, 32: 1_800_000, 48: 1_200_000}
SLOW_PINS = ["CLK1", "POL", "CPV", "STV", "OE", "FRAME"]


@dataclass
class Line:
    frame: int
    row: int
    level: int
    data: list
    sent: int
    changed: int = 0


class Scan(Panel):
    """A sound controller unless told otherwise; `rng` picks all that is free.

    pause     for a frame, the line periods without data after it
    stall     for a frame and a row, the picoseconds for which all stops once that row has its line
    polarity  as for Panel
    late      each line is latched just before the next is sent, the last after the pause
    gates     it has gate pins; if not, a frame signal
    """

    def __init__(self, rng, frames, height=None, late=None, gates=True, **options):
        height = height or rng.randint(4, 8)
        picture = [[4 * rng.choice([*SWING_UV]) for _ in range(3 * WIDTH)] for _ in range(height)]
        gate = {"gate": "nv1047"} if gates else {}
        super().__init__("s6c0668", period=200 * NS, picture=picture, **SUPPLIES, **gate)
        self.line_clocks = LINE // self.period
        self.late = rng.random() < 0.5 if late is None else late
        usual_pause = rng.randint(1, 4)
        self.pause = options.get("pause", lambda frame: usual_pause)
        self.stall = options.get("stall", lambda frame, row: 0)
        self.lines = []
        self.clocks += 2 * self.line_clocks
        for frame in range(frames):
            self.send_frame(frame, options.get("polarity", dot), options.get("data"), not gates)
        if gates:
            self.add_gate_pins(rng, options.get("start_shift", 0))
        self.clocks += self.line_clocks

    def run_clock(self):
        """The clock runs only around each line's data, which keeps a long stall short."""
        return self

    def send_frame(self, frame, polarity, data, marked):
        if marked:
            self.mark_frame()
        for row, own in enumerate(self.picture):
            at, level = self.clocks, polarity(frame, row)
            line = Line(frame, row, level, data(frame, row) if data else own, self.edge(at))
            self.line(line.data, level)
            for clock in range(at - 1, at + WIDTH + 8):
                self.pulse("CLK2", self.edge(clock), self.edge(clock + 0.5))
            self.clocks = at + self.line_clocks
            if row == self.height - 1:
                self.clocks += self.pause(frame) * self.line_clocks
            marks = self.marks[-1]
            line.changed = self.edge(self.clocks - 6.5) if self.late else marks.fall
            del self.pins["CLK1"][marks.rise], self.pins["CLK1"][marks.fall]
            self.pulse("CLK1", line.changed - 400 * NS, line.changed)
            self.lines.append(line)
            self.clocks += self.stall(frame, row) // self.period

    def add_gate_pins(self, rng, start_shift):
        """Times are from the change of the columns that gave the row before its line."""
        shut = rng.randint(11, 26) * US
        clock = shut + rng.randint(0, 20) * US // 2
        clock = min(clock, shut + LINE - 12 * US, LINE + 7 * US)
        reopen = max(clock, shut + 1200 * NS) + rng.randint(0, 12) * US
        reopen = min(reopen, shut + LINE - 4 * US, LINE + 8 * US)
        self.pins |= {"CPV": {0: 0}, "STV": {0: 0}, "OE": {0: 0}}
        steps, tops = set(), []
        for line in self.lines:
            steps.add(line.changed + self.stall(line.frame, line.row))
            if not line.row:
                tops.append(line.changed - LINE)
        steps = sorted(steps | set(tops))
        for step in steps:
            self.pulse("OE", step + shut, step + reopen)
            self.pulse("CPV", step + clock, step + clock + 3 * US)
        for top in tops:
            if 0 <= steps.index(top) + start_shift:
                taken = steps[steps.index(top) + start_shift] + clock
                self.pulse("STV", taken - 1500 * NS, taken + 1500 * NS)

    def keep_only(self, names):
        for name in set(self.pins) - set(names):
            del self.pins[name]
        return self

    def end_of(self, frame):
        """A time at which every row has its line of this frame, and none has opened again."""
        last = self.lines[(frame + 1) * self.height - 1]
        return last.changed + 10 * US

    def microvolts(self, line):
        """Across each cell of a row. The polarity pin's high level makes odd outputs negative."""
        signs = [-1 if (column + line.level) % 2 else 1 for column in range(3 * WIDTH)]
        return np.array([SWING_UV[byte // 4] for byte in line.data]) * signs

    def histories(self):
        """For each row, every time at which its cells take a line, with that line."""
        if "CPV" not in self.pins:
            return [[(x.changed, x) for x in self.lines if x.row == y] for y in range(self.height)]
        events = [(line.changed, "columns", line) for line in self.lines]
        for name in "CPV", "OE", "STV":
            events += [(time, name, level) for time, level in self.pins[name].items()]
        now, register = {"columns": None, "OE": 0, "STV": 0}, [0] * self.height
        rows = [[] for _ in register]
        for time, name, value in sorted(events, key=lambda e: (e[0], e[1:] != ("OE", 1), e[1])):
            now[name] = value
            if name == "CPV" and value:
                register = [now["STV"], *register[:-1]]
            for row, selected in zip(rows, register, strict=True):
                if selected and not now["OE"] and now["columns"]:
                    row.append((time, now["columns"]))
        return rows

    def dc_microvolts(self, frames):
        """The largest mean of a cell, from its line in frame 0 until that in frame `frames`."""
        worst = 0
        for y, history in enumerate(self.histories()):
            begin, end = (
                next(time for time, line in history if (line.frame, line.row) == (frame, y))
                for frame in (0, frames)
            )
            total = sum(
                (until - time) * self.microvolts(line).astype(float)
                for (time, line), (until, _) in zip(history, history[1:], strict=False)
                if begin <= time < end
            )
            worst = max(worst, np.abs(total).max() / (end - begin))
        return worst
