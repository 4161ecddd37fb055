# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Seeded mistakes on the gate pins, and sound variations, for test_check_mistakes.py."""

from reference.controller import CHIPS, NS, US
from reference.gates import ORDERS, GatePanel
from reference.panel import dot

MISTAKES, VARIATIONS = [], []
DC = "polarity-alternation"
# The HD66350T needs latch pulses in blanking, and the others are tried without.
OTHERS = set(CHIPS) - {"hd66350t"}


def scan(setup=None, then=None, picture=False, **options):
    """The gate rules must do without --expect, unless `picture` says that only it can tell."""

    def make(chip):
        bus = GatePanel(chip, **(setup or {})).scan(**options)
        if not picture:
            bus.expected = lambda folder: []
        if then:
            then(bus)
        return bus

    return make


def mistake(name, rule, words, chips=CHIPS, **options):
    """The rule must be violated, and its detail, cure or causes must have these words."""
    MISTAKES.append((name, list(chips), (rule, words), scan(**options)))


def variation(name, chips=CHIPS, leaves=(), picture=True, **options):
    VARIATIONS.append((name, list(chips), set(leaves), scan(picture=picture, **options)))


def edges(off=(-3, -0.5), clock=(-2, 10)):
    return {"OE": off, "CPV": clock}


def invert(name):
    return lambda bus: bus.complement(name, name, 1)


def extra_pulse(name, us, width):
    def then(bus):
        rise = bus.at(bus.period_of(1, 2), us)
        bus.pulse(name, rise, rise + width)

    return then


def dummies(before, after):
    return {"rows": lambda f: [None] * before + [*range(6)] + [None] * after, "top": before}


def rename(**names):
    return lambda bus: [bus.rename(old, new) for old, new in names.items()]


def tie(**levels):
    return lambda bus: [bus.tie(name, level) for name, level in levels.items()]


def scan_strap(level):
    return lambda bus: bus.tie("GATE_LR" if bus.chip.name == "hm10s604" else "LR", level)


def both_start_pins(used, idle):
    return lambda bus: (bus.rename("STV", used), bus.tie(idle, 0))


# The five of the write-up. A long start pulse and a glitch on the source bus are with that bus.
for order, times in ORDERS.items():
    mistake(
        f"gate-off inverted, {order}", "gate-off-sense", "invert it", edges=times, then=invert("OE")
    )
    mistake(
        f"gate-start a line early, {order}",
        "gate-start-line",
        "1 line early",
        edges=times,
        starts=lambda f: [-1],
    )
    mistake(
        f"gate-start a line late, {order}",
        "gate-start-line",
        "1 line late",
        edges=times,
        starts=lambda f: [1],
    )
mistake("gates, same polarity in each frame", DC, "each frame", polarity=lambda f, y: y % 2)
mistake("gate-start two clocks long", "one-row-open", "two rises", starts=lambda f: [0, 1])
mistake("a glitch on the gate clock", "gate-clock-high", "ground", then=extra_pulse("CPV", 15, NS))
mistake("a glitch on gate-off", "gate-off-width", "ground", then=extra_pulse("OE", 15, 20 * NS))

# The start pulse
for lines, words in (-2, "2 lines early"), (2, "2 lines late"), (-1, "early"), (1, "late"):
    shifted = {"starts": lambda f, lines=lines: [lines]}
    mistake(f"gate-start off by {lines}, one frame", "gate-start-line", words, frames=1, **shifted)
    mistake(
        f"gate-start off by {lines}, latching", "gate-start-line", words, latching=True, **shifted
    )
    mistake(
        f"gate-start off by {lines} among dummy lines",
        "picture",
        "so gate-start is " + words.split()[-1],
        picture=True,
        blank=0,
        **dummies(2, 2),
        **shifted,
    )
mistake(
    "gate-start early after dummy lines",
    "gate-start-line",
    "1 line early",
    starts=lambda f: [-(f > 0)],
    **dummies(0, 2),
)
mistake(
    "gate-start late, and the clock pauses",
    "gate-start-line",
    "1 line late",
    pausing=True,
    starts=lambda f: [1],
)
mistake("gate-start early in one frame", "gate-start-line", "early", starts=lambda f: [-(f == 1)])
mistake(
    "gate-offset not allowed for",
    "gate-start-line",
    "2 lines late",
    setup={"gate-offset": 2},
    starts=lambda f: [2],
)
mistake("two start pulses", "one-row-open", "0 and 2", starts=lambda f: [0, 2])
mistake("a start pulse near the bottom", "one-row-open", "0 and 5", starts=lambda f: [0, 5])
mistake("gate-start inverted", "one-row-open", "two rows", then=invert("STV"))
mistake("gate-start stuck high", "one-row-open", "two rows", then=tie(STV=1))
mistake("gate-start stuck low", "rows-scanned", "no pulse on gate-start", then=tie(STV=0))
mistake(
    "gate-start between two clocks",
    "rows-scanned",
    "never high at a rise",
    frames=1,
    then=lambda bus: bus.delay(["STV"], 5 * US),
)
for blank in 0, 3:
    for name, frames in {"the first frame": [0], "two frames": [0, 1]}.items():
        if blank or len(frames) > 1:
            mistake(
                f"gate-start only in {name}, {blank} blank",
                "rows-scanned",
                "no gate-start",
                blank=blank,
                starts=lambda f, frames=frames: [0] * (f in frames),
            )
    mistake(
        f"gate-start in every other frame, {blank} blank",
        DC,
        "rows 0 to 5",
        blank=blank,
        starts=lambda f: [0] * (f != 1),
    )
mistake(
    "gate-start in every third frame",
    "rows-scanned",
    "no gate-start",
    frames=4,
    starts=lambda f: [0] * (f % 3 == 0),
)

# Rows and the latch
for name, times in {
    "gate-off rises after the latch": edges((0.5, 3), (1.5, 10)),
    "gate-off rises with the latch": edges((0, 3), (1.5, 10)),
    "gate-off rises too near the latch": edges((-1.7, 3), (1.5, 10)),
    "the clock alone shuts the row too late": edges(None, (-1.9, 10)),
    "the row opens again after the latch": edges((-3, 1), (2, 10)),
    "the row opens again just before the latch": edges((-4, -1.5), (-1, 10)),
}.items():
    mistake(name, "row-shut", "raise gate-off earlier", edges=times)
mistake("row-delay is longer", "row-shut", "earlier", setup={"row-delay": "2.3us"})
mistake("row shut before it settles", "row-charge", "settled", edges=edges((2 - 26, -1), (-2, 9)))
mistake("row barely opens", "row-open", "far end", edges=edges((-3, 22), (-2, 10)))
mistake(
    "last row open while the polarity alternates in blanking",
    DC,
    "row 5",
    pausing=True,
    latching="alternating",
    frames=4,
    rows=lambda f: [*range(6)] + [None] * (f % 2),
    polarity=lambda f, y: dot(f, y),
)

# Rows that are left out
mistake("no gate clock", "rows-scanned", "never rises", then=tie(CPV=0))
mistake("gate-off stuck high", "rows-scanned", "stays high", then=tie(OE=1))
mistake("bottom rows shut", "rows-scanned", "rows 4 to 5", shut=lambda f, y: y > 3)
mistake("top rows shut", "rows-scanned", "rows 0 to 1", shut=lambda f, y: y < 2)
mistake("one row shut once", "rows-scanned", "row 3", shut=lambda f, y: (f, y) == (1, 3))
mistake("a frame with gate-off high", DC, "rows 0 to 5", shut=lambda f, y: f == 1)
mistake("too few gate clocks", "rows-scanned", "only 4", pausing=True, clocked=lambda f, y: y < 4)
mistake(
    "too few gate clocks in the only frame",
    "rows-scanned",
    "below row 3",
    frames=1,
    pausing=True,
    clocked=lambda f, y: y < 4,
)
mistake(
    "the gate clock stops at the top row",
    "rows-scanned",
    "below row 0",
    pausing=True,
    clocked=lambda f, y: f < 2 or y == 0,
)
mistake("a gate clock lost", "rows-scanned", "new line", clocked=lambda f, y: (f, y) != (1, 2))
mistake("an extra gate clock", "rows-scanned", "new line", then=extra_pulse("CPV", 16, 2 * US))
mistake("too few lines for the rows", "frame-length", "only 4", rows=lambda f: range(4))
mistake("gate-off open", "unknown-level", "OE", then=tie(OE="z"))

# The table
mistake("gate clock high too briefly", "gate-clock-high", "later", edges=edges(clock=(-2, -1.1)))
mistake("gate clock low too briefly", "gate-clock-low", "earlier", edges=edges(clock=(-2, 23.1)))
mistake("gate-off too brief", "gate-off-width", "longer", edges=edges((-2.5, -1.6)))
mistake(
    "two gate clocks within 5 us",
    "gate-clock-period",
    "one gate clock",
    then=extra_pulse("CPV", 19.1, 2 * US),
)
for name, rule, ns in ("late", "gate-start-setup", 900), ("early", "gate-start-hold", -900):
    mistake(
        f"gate-start's edges {name}", rule, "falls", then=lambda b, ns=ns: b.delay(["STV"], ns * NS)
    )
mistake(
    "gate-start rises with the clock",
    "gate-start-hold",
    "falls",
    then=lambda bus: bus.delay(["STV"], 1500 * NS),
)

# The direction and the straps
mistake(
    "lines for scanning upward",
    "picture",
    "scanning upward",
    picture=True,
    rows=lambda f: range(5, -1, -1),
)
mistake("scan strap low", "gate-scan", "scanning upward", then=scan_strap(0))
mistake("scan strap high", "gate-scan", "upward", setup={"scan": "reverse"}, then=scan_strap(1))
mistake("start pulse on SD2", "gate-scan", "upward", then=rename(STV="SD2"))
mistake("start pulse on STVD", "gate-scan", "upward", then=both_start_pins("STVD", "STVU"))
mistake("every row on", "gate-straps", "opens every row", then=tie(ONA=0))
mistake("300 gate outputs", "gate-straps", "MD1", then=tie(MD1=1, MD0=1))

# Sound variations
NO_PULSE = ["gate-off-width"]
for order, times in ORDERS.items():
    leaves = () if times["OE"] else NO_PULSE
    variation(f"{order} order", edges=times, leaves=leaves)
    variation(f"{order} order, pausing", edges=times, pausing=True, frames=2, leaves=leaves)
    variation(f"{order} order, no blanking", edges=times, blank=0, leaves=leaves)
    variation(f"{order} order, dummy lines", edges=times, leaves=leaves, **dummies(2, 1))
for before, after, blank in (0, 9, 3), (7, 0, 3), (3, 3, 0), (0, 7, 0), (1, 1, 1):
    variation(
        f"gates, {before} and {after} dummy lines, {blank} blank",
        blank=blank,
        polarity=lambda f, y: dot(f, y) if 0 <= y < 6 else 0,
        setup={"inversion": "dot"},
        **dummies(before, after),
    )
for offset in 1, 3, 8:
    variation(f"gate-offset {offset}", setup={"gate-offset": offset})
variation("gate-offset with dummy lines", setup={"gate-offset": 4}, **dummies(4, 0))
variation("gates, latching in blanking", latching=True)
variation("gates, polarity alternating in blanking", latching="alternating")
variation("last row open through latch pulses", latching=True, pausing=True)
variation("gates, two banks", setup={"width": 160, "banks": 2, "height": 3}, frames=2)
variation(
    "gates, one row", setup={"height": 1}, frames=4, latching=True, leaves=["latch-every-line"]
)
variation("gates, two rows", setup={"height": 2}, frames=4)
variation("gates, column inversion", polarity=lambda f, y: f % 2)
variation("gate-off high while starting up", frames=4, shut=lambda f, y: (f, y) < (1, 2))
variation("no gate-start while starting up", frames=4, starts=lambda f: [0] * (f > 1))
variation("a pulse on gate-off in mid-row", then=extra_pulse("OE", 15, 2 * US))
variation("CKV, STVU and OEV", then=rename(CPV="CKV", STV="STVU", OE="OEV"))
variation("STVD alone", then=rename(STV="STVD"))
variation("STVD for reverse", setup={"scan": "reverse"}, then=both_start_pins("STVD", "STVU"))
variation("gate ports", then=rename(CPV="gate_clock", STV="gate_start", OE="gate_off"))
variation("gate straps", then=lambda bus: scan_strap(1)(bus).tie("ONA", 1).tie("MD1", 0))
for line in range(9):
    for us in -2.5, 0.2, 12:
        variation(
            f"capture begins {us} us from line period {line} of 9",
            edges=ORDERS["clock after the latch" if line % 2 == (us > 0) else "usual"],
            then=lambda b, line=line, us=us: b.given(begin=b.at(b.period_of(0, 0) + line, us)),
        )
        variation(
            f"capture ends {us} us from line period {line} of 9",
            edges=ORDERS["gate-off rises just after the clock" if line % 2 else "usual"],
            then=lambda b, line=line, us=us: b.given(end=b.at(b.period_of(2, 0) + line, us)),
        )
