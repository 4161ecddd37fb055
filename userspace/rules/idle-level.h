/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Notices a start pin or a latch that rests at its active level, as behind an inverter. */
#ifndef SRCDRV_RULES_IDLE_LEVEL_H
#define SRCDRV_RULES_IDLE_LEVEL_H

#include "rules/timing.h"

/**
 * struct idle_tally - how a pin has spent a stretch of time
 * @ticks: the time at each level
 * @beside: the edges of the other pin that came while it was at each level
 */
struct idle_tally {
	u64 ticks[2];
	u64 beside[2];
};

/**
 * struct idle_watch - the start pin and the latch of one bank, in this order
 * @time: the time of the last step
 * @level: that step's levels
 * @known: the pins that were high or low in that step
 * @edges: how many edges each pin has had
 * @first_edge: the time of each pin's first edge
 * @tally: for each pin, before its first edge and after it
 */
struct idle_watch {
	u64 time;
	u64 level;
	u64 known;
	u64 edges[2];
	u64 first_edge[2];
	struct idle_tally tally[2][2];
};

void idle_level_watch(struct idle_watch *watch, u32 bank, const struct trace_step *steps,
		      int count);
void idle_level_blame(const struct limits *limits, struct capture_position position,
		      enum wire wire, const char *role, bool active_low);
void idle_level_judge(const struct limits *limits, const struct idle_watch *watch, u32 bank);

#endif /* SRCDRV_RULES_IDLE_LEVEL_H */
