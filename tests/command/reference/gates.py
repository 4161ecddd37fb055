# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The reference controller with gate pins, and a glass that follows them. It uses no plan."""

from reference.controller import NS, US
from reference.panel import Panel, dot

LINE = 26 * US

# When gate-off and the gate clock rise and fall, in microseconds from the columns' change.
USUAL = {"OE": (-3, -0.5), "CPV": (-2, 10)}
# A DVD player's pixel clocks from the rise of OEV. Its latch pulse falls at 76; here one is 40 ns.
DVD = {"OE": ((0 - 76) / 25, (28 - 76) / 25), "CPV": ((14 - 76) / 25, (78 - 76) / 25)}
ORDERS = {
    "usual": USUAL,
    "the DVD player's": DVD,
    "gate-off spans the latch": {"OE": (-2.5, 2), "CPV": (-1, 9)},
    "clock after the latch": {"OE": (-2.5, 3), "CPV": (1.5, 9)},
    "gate-off rises with the clock": {"OE": (-3, 1), "CPV": (-3, 9)},
    "gate-off rises just after the clock": {"OE": (-2.9, 1), "CPV": (-3, 9)},
    "gate-off falls with the clock's rise": {"OE": (-2.5, 1), "CPV": (1, 9)},
    "gate-off after the clock": {"OE": (-1, 1), "CPV": (-4, 9)},
    "gate-off before the clock": {"OE": (-6, -4), "CPV": (-3, 9)},
    "gate-off tied low": {"OE": None, "CPV": (-2.5, 9)},
}


class GatePanel(Panel):
    """A sound controller unless told otherwise; its line periods are all alike.

    edges     one of ORDERS, or the like
    rows      the picture's lines that a frame sends, None being a dummy line
    top       which of those is for the top row
    blank     line periods without data before each frame and after the last; or for a
              frame, those after it
    latching  those have latch pulses
    pausing   the gate pins rest unless a row's line is being sent
    starts    for a frame, the line periods from the top row's at which gate-start is taken
    clocked   for a frame and a row, whether it has its gate clock
    shut      for a frame and a row, whether gate-off stays high
    """

    def __init__(self, chip, width=16, height=6, **wiring):
        super().__init__(chip, width, height, gate="nv1047", **wiring)
        self.line_clocks = LINE // self.period
        self.periods = []
        self.changes = []

    def scan(self, frames=3, edges=USUAL, rows=None, top=0, blank=3, latching=None, **options):
        polarity, level = options.pop("polarity", dot), 0
        latching = self.chip.name == "hd66350t" if latching is None else latching
        blanks = blank if callable(blank) else lambda frame: blank
        lead = max(blanks(0), 2) + self.wiring.get("gate-offset", 0)
        sent = [(None, None, None)] * lead
        for frame in range(frames):
            lines = rows(frame) if rows else range(self.height)
            sent += [(frame, y - top, row) for y, row in enumerate(lines)]
            sent += [(None, None, None)] * max(blanks(frame), frame + 1 == frames)
        for frame, y, row in sent:
            at = self.clocks
            self.periods.append((self.edge(at), frame, y))
            if frame is not None:
                level = polarity(frame, y)
                self.line([0] * len(self.picture[0]) if row is None else self.picture[row], level)
            elif latching:
                level ^= latching == "alternating"
                self.line(None, level)
            if frame is not None or latching:
                change = self.marks[-1].rise if self.chip.rsds else self.marks[-1].fall
                self.changes.append((change, level, frame, row))
                self.to_change = change - self.edge(at)
            self.clocks = at + self.line_clocks
        self.add_gate_pins(edges, **options)
        return self.add_other_pins()

    def at(self, period, us):
        return self.periods[period][0] + self.to_change + round(us * US)

    def period_of(self, frame, y):
        return [period[1:] for period in self.periods].index((frame, y))

    def add_gate_pins(self, edges, pausing=False, starts=None, clocked=None, shut=None):
        offset = self.wiring.get("gate-offset", 0)
        self.pins |= {"CPV": {0: 0}, "STV": {0: 0}, "OE": {0: 0}}
        for number, (_, frame, y) in enumerate(self.periods[1:], 1):
            is_row = frame is not None and 0 <= y < self.height
            if is_row and clocked and not clocked(frame, y) or pausing and not is_row:
                continue
            self.pulse("CPV", *(self.at(number, us) for us in edges["CPV"]))
            if edges["OE"]:
                self.pulse("OE", *(self.at(number, us) for us in edges["OE"]))
            if is_row and shut and shut(frame, y):
                del self.pins["OE"][self.at(number, edges["OE"][1])]
            for lines in (starts(frame) if starts else [0]) if y == 0 else []:
                taken = self.at(number + lines - offset, edges["CPV"][0])
                self.pulse("STV", taken - 1500 * NS, taken + 1500 * NS)

    def scans(self):
        """What the rows have after each scan, as (polarity, frame, line), by a plain simulation."""
        events = [(time, 3, "columns", rest) for time, *rest in self.changes]
        for order, name in enumerate(["CPV", "STV", "OE"]):
            for time, level in self.pins[name].items():
                events.append((time, -1 if name == "OE" and level else order, name, level))
        offset = self.wiring.get("gate-offset", 0)
        now, register = {"columns": None, "STV": 0, "OE": 0}, [0] * (offset + self.height)
        rows, scans = [None] * self.height, []
        for _, _, name, value in sorted(events, key=lambda event: event[:2]):
            now[name] = value
            if name == "CPV" and value:
                register = [now["STV"], *register[:-1]]
                if register[offset] and any(rows):
                    scans.append(list(rows))
            for row in range(self.height):
                if register[offset + row] and not now["OE"]:
                    rows[row] = now["columns"]
        return [*scans, rows]
