# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""
A judge that shares nothing with srcdrv check: S6C0668s on one bank, an NV1047, and the glass.

The figures are from those two datasheets. Times are in picoseconds.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

US = 1_000_000
ROW_DELAY = 1 * US


def read_vcd(path):
    """Yields each timestamp with the levels before it and after it."""
    head, body = path.read_text().split("$enddefinitions")
    names = dict(re.findall(r"\$var \w+ \d+ (\S+) (\w+)", head))
    levels = dict.fromkeys(names.values(), 0)
    for block in body.split("\n#")[1:]:
        time, *changes = block.split("\n")
        before = dict(levels)
        for change in changes:
            if change and change[0] != "$":
                value, code = change[1:].split() if change[0] == "b" else (change[0], change[1:])
                levels[names[code]] = int(value, 2)
        yield int(time), before, dict(levels)


@dataclass
class Write:
    """What a row kept when it shut."""

    time: int
    polarity: int
    codes: list


class Panel:
    """Plays a dump. While ready is high, anything illegal fails an assertion."""

    def __init__(self, path, height, words, gate_offset=0):
        self.height, self.words, self.gate_offset = height, words, gate_offset
        self.writes = defaultdict(list)
        self.edges = defaultdict(list)
        self.taken = self.columns = self.open_row = None
        self.register = -1
        for time, before, now in read_vcd(path):
            self.step(time, before, now)
            for name in now:
                if now[name] != before[name] and name != "data":
                    self.edges[name, now[name]].append(time)
        self.end = time

    def since(self, time, name, level):
        edges = self.edges[name, level]
        return time - edges[-1] if edges else time

    def step(self, time, before, now):
        rose = {name for name in now if now[name] and not before[name]}
        fell = {name for name in now if before[name] and not now[name]}
        if not now["enable"]:
            assert not any(now.values()), f"a pin is high at {time} ps, with enable low"
        if "enable" in rose or "ready" in fell:
            # Power may have been off, so any gate output may be selected.
            self.register = (1 << self.gate_offset + self.height) - 1
            self.taken = self.columns = self.open_row = None
        if now["ready"]:
            self.judge_pulses(time, rose, fell, now)
        self.source_driver(rose, fell, before, now)
        if "gate_clock" in rose:
            self.register = self.register << 1 | before["gate_start"]
            self.register &= (1 << self.gate_offset + self.height) - 1
        rows = 0 if now["gate_off"] or not now["enable"] else self.register >> self.gate_offset
        assert rows & (rows - 1) == 0, f"several rows are open at {time} ps"
        assert not rows or now["ready"], f"a row is open at {time} ps, with ready low"
        row = rows.bit_length() - 1 if rows else None
        if self.open_row is not None and row != self.open_row:
            assert self.since(time, "latch", 0) >= 10 * US, "the columns have not settled"
            self.writes[self.open_row].append(Write(time, *self.columns))
        self.open_row = row

    def source_driver(self, rose, fell, before, now):
        if "clock" in rose and before["start"]:
            assert self.taken is None, "a second start pulse"
            self.taken = []
        elif "clock" in rose and self.taken is not None and len(self.taken) < 6 * self.words:
            self.taken += [before["data"] >> 6 * lane & 63 for lane in range(6)]
        if "latch" in rose:
            assert self.taken is None or len(self.taken) == 6 * self.words, "a short line"
            self.latched, self.taken = (before["polarity"], self.taken), None
        if "latch" in fell and now["ready"]:
            self.columns = self.latched

    def judge_pulses(self, time, rose, fell, now):
        if "latch" in fell:
            assert 0.2 * US <= self.since(time, "latch", 1) <= 2 * US
            assert self.since(time, "gate_off", 1) >= 0.8 * US + ROW_DELAY
        elif now["latch"] and "latch" not in rose:
            assert self.since(time, "latch", 1) <= 2 * US
        if "gate_clock" in rose:
            assert self.since(time, "gate_clock", 0) >= US
            assert min(self.since(time, "gate_start", level) for level in (0, 1)) >= 0.7 * US
        if "gate_clock" in fell:
            assert self.since(time, "gate_clock", 1) >= US
        if "gate_start" in rose | fell:
            assert "gate_clock" not in rose and self.since(time, "gate_clock", 1) >= 0.7 * US
        if "gate_off" in fell:
            assert self.since(time, "gate_off", 1) >= US

    def frames(self):
        """For each whole frame, the write to each row."""
        return list(zip(*(self.writes[row] for row in range(self.height)), strict=False))

    def alternates(self):
        return all(
            a.polarity != b.polarity
            for writes in self.writes.values()
            for a, b in zip(writes, writes[1:], strict=False)
        )

    def worst_charge(self):
        """
        The largest voltage integrated over whole pairs of frames, of any cell. Code 0 counts
        as 1 and code 63 as 0, so the result is a time at full swing.
        """
        worst = 0
        for writes in self.writes.values():
            spans = list(zip(writes, writes[1:], strict=False))
            for cell in range(6 * self.words):
                charge = sum(
                    (2 * a.polarity - 1) * (1 - a.codes[cell] / 63) * (b.time - a.time)
                    for a, b in spans[: len(spans) // 2 * 2]
                )
                worst = max(worst, abs(charge))
        return worst
