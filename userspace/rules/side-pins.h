/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rules on the side wires: straps, the negative wires of RSDS, and the carry output. */
#ifndef SRCDRV_RULES_SIDE_PINS_H
#define SRCDRV_RULES_SIDE_PINS_H

#include "rules/timing.h"

/**
 * struct side_state - one bank's side wires; a gap in the capture resets it
 * @level: the side wires in the last step
 * @unknown: the side wires that were neither high nor low in the last step
 * @bus: the bank's own word in the last step
 * @bus_unknown: the pins of @bus that were neither high nor low
 * @time: the time of the last step
 * @clock_edge: the clock's last edge
 * @alike_ticks: for how long since then the clock's two wires have not been opposite
 * @carry_due: a line has begun, and the carry has not risen since
 */
struct side_state {
	u32 level;
	u32 unknown;
	u64 bus;
	u64 bus_unknown;
	u64 time;
	struct moment clock_edge;
	u64 alike_ticks;
	bool carry_due;
};

enum strap_level { STRAP_LOW, STRAP_HIGH, STRAP_UNKNOWN, STRAP_LEVELS };

/**
 * struct side_record - what one bank's side wires have shown
 * @seen: for each level, the straps that have had it since the first start pulse
 * @first: where each strap first had each level
 * @carry_driven: the carry pin has been anything but undriven
 * @carry_chips: how many chips come before the carry pin; 0 until it has risen
 */
struct side_record {
	u32 seen[STRAP_LEVELS];
	struct capture_position first[STRAP_LEVELS][SRCDRV_MAX_STRAPS];
	bool carry_driven;
	u32 carry_chips;
};

/**
 * struct side_watch - one bank's side wires
 * @timing: the bank's bus
 * @now: the state in this stretch
 * @record: what all stretches have shown
 */
struct side_watch {
	struct timing *timing;
	struct side_state now;
	struct side_record record;
};

void side_pins_open(const struct limits *limits);
void side_pins_step(struct side_watch *watch, const struct trace_step *step,
		    const struct bus_step *bus);
void side_pins_judge(const struct side_watch *watch, double period_fs);

#endif /* SRCDRV_RULES_SIDE_PINS_H */
