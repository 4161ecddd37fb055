/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How each wire of a capture behaves, for when its name says nothing. */
#ifndef SRCDRV_PINS_ACTIVITY_H
#define SRCDRV_PINS_ACTIVITY_H

#include "pins/wiring.h"

#define ACTIVITY_WIRES	128
#define ACTIVITY_EDGES	2048

/**
 * struct wire_activity - one wire
 * @source: its bit of a variable
 * @edges: how many edges it has had
 * @kept: the number of edges in @times
 * @times: the times of its first edges
 * @last_time: the time of its last edge
 * @first_level: its level before its first edge
 * @stretches: how many of its first stretches at each level were looked into
 * @inside: in how many of @stretches each other wire moved, not counting their ends
 * @stay: the median time at each level; 0 if it has not been there between two edges
 * @period: the median time from an edge to the next of its kind; 0 if there is none
 * @regular: most of its periods are @period
 * @steady: nearly all of its periods are @period, as for a clock
 */
struct wire_activity {
	struct source_bit source;
	u64 edges;
	u32 kept;
	u64 times[ACTIVITY_EDGES];
	u64 last_time;
	bool first_level;
	u8 stretches[2];
	u8 inside[2][ACTIVITY_WIRES];
	double stay[2];
	double period;
	bool regular;
	bool steady;
};

/**
 * struct activity - the wires of a capture
 * @wires: the wires from activity_add(), and then those nearest to the top of the hierarchy
 * @count: the number of @wires
 * @resolution: the least time between two changes
 */
struct activity {
	struct wire_activity wires[ACTIVITY_WIRES];
	u32 count;
	u64 resolution;
};

struct wire_activity *activity_add(struct activity *activity, struct source_bit source);
int activity_record(struct activity *activity, struct trace *trace, struct srcdrv_error *error);

/* Return: the level that a wire spends the shorter times at. */
static inline bool pulse_level(const struct wire_activity *wire)
{
	return wire->stay[1] <= wire->stay[0];
}

static inline double pulse_width(const struct wire_activity *wire)
{
	return wire->stay[pulse_level(wire)];
}

#endif /* SRCDRV_PINS_ACTIVITY_H */
