# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Whole frames from the reference controller, with every pin of the chip, for a test to spoil."""

from reference.controller import NS, Controller, noise, save_ppm

# From the datasheets: the level of each strap for a right shift, the fewer outputs and 10 MHz.
STRAPS = {
    "s6c0668": {"SHL": 1, "TEST": 0},
    "ks0644": {"SHL": 1, "SELT": 0, "TEST": 0},
    "lh168m": {"LBR": 1},
    "hm10s604": {"L_R": 1, "LP": 1, "BC": 0},
    "hd66350t": {"SHL": 1, "OS": 0, "FSL": 0, "ODD_EVN": 0, "TEST": 0, "TEST2": 0},
}


def dot(frame, row):
    return (frame + row) % 2


class Panel(Controller):
    """A sound controller unless told otherwise.

    marks    what shows the frames: "signal", "pause", "latch" (pulses without data) or "none"
    polarity the pin's level for a frame and a row; or a pair of levels, for two banks
    rows     the picture's lines that a frame sends, None being a dummy line
    spoil    the bytes that are sent for a line of a frame
    options  further arguments of Controller.line() for a frame and a row
    """

    def __init__(self, chip, width=16, height=4, period=100 * NS, picture=None, **wiring):
        line_ps = max(16000 * NS, (width + 40) * period)
        super().__init__(chip, picture or noise(width, height), period, line_ps, **wiring)
        self.height = len(self.picture)
        self.args = []
        self.vcd = {}

    def run(self, frames=3, marks="signal", polarity=dot, rows=None, spoil=None, options=None):
        for frame in range(frames):
            if marks == "signal":
                self.mark_frame()
            for y, row in enumerate(rows(frame) if rows else range(self.height)):
                line = [0] * len(self.picture[0]) if row is None else self.picture[row]
                line = spoil(line, frame) if spoil else line
                levels, at = polarity(frame, y), self.edge(self.clocks - 0.5)
                first, second = levels if isinstance(levels, tuple) else (levels, levels)
                self.line(line, first, **(options(frame, y) if options else {}))
                if len(self.banks) == 2:
                    self.pins[self.chip.polarity + "_b"][at] = second
            self.blank(marks)
        return self.add_other_pins()

    def blank(self, marks):
        if marks == "latch" or (marks == "signal" and self.chip.name == "hd66350t"):
            for _ in range(3):
                self.line(None, 0)
        elif marks != "none":
            self.clocks += round(3.5 * (self.marks[-1].fall - self.marks[-1].start) / self.period)
            self.clocks += 4 * self.line_clocks

    def add_other_pins(self):
        self.run_clock()
        straps = STRAPS[self.chip.name]
        for name, level in straps.items():
            self.pins[name] = {0: level}
        self.pins[next(iter(straps))] = {0: int(self.wiring["shift"] == "right")}
        for bank in self.banks:
            if self.chip.name == "hd66350t":
                self.pins["STPLS" + bank] = dict(self.pins[self.start + bank])
            if self.chip.rsds:
                self.complement("CKN" + bank, "CKP" + bank, 1)
                for lane in self.chip.lanes:
                    self.complement(lane + "N" + bank, lane + bank, 3)
        return self

    def complement(self, name, of, width):
        self.widths[name] = width
        self.pins[name] = {time: ~value % (1 << width) for time, value in self.pins[of].items()}

    def add_carry(self, chips=1, clocks=0, delay=5 * NS):
        """The start pulse as it leaves so many chips, and so many clocks late."""
        each = self.chip.outputs // len(self.chip.lanes)
        launch = chips * each - (2 if self.chip.name == "hd66350t" else 1) + clocks
        name = self.chip.starts[self.wiring["shift"] == "right"]
        self.pins[name] = {0: 0}
        for marks in self.marks:
            rise = marks.start + launch * self.period + delay
            if marks.start - self.period // 2 in self.pins[self.start]:
                self.pulse(name, rise, rise + self.period)
        return self

    def drop_pulse(self, name, near):
        for _ in range(2):
            del self.pins[name][min(self.pins[name], key=lambda time: abs(time - near))]
        return self

    def tie(self, name, level):
        self.pins[name] = {0: level}
        return self

    def given(self, *args, **vcd):
        """Further options for check, and for Controller.text()."""
        self.args += args
        self.vcd |= vcd
        return self

    def expected(self, folder):
        return ["--expect", save_ppm(folder / "picture.ppm", self.picture)]
