// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How each wire of a capture behaves, for when its name says nothing. */

#include <math.h>
#include <stdlib.h>

#include "pins/activity.h"
#include "pins/selection.h"

/* About four frames of an XGA panel. */
#define MAX_CHANGES	BIT(22)
#define MAX_STRETCHES	16
/* An analyser may save its channels as one vector. Wider ones are data. */
#define MAX_VECTOR_BITS	32
/* The first word of a step has TRACE_GAP, so the wires go into the next two. */
#define FIRST_WORD	1

_Static_assert(FIRST_WORD + ACTIVITY_WIRES / 64 <= TRACE_WORDS, "the wires must fit in a step");
_Static_assert(ACTIVITY_WIRES <= TRACE_MAX_TAPS, "each wire needs a tap");

/**
 * activity_add() - have a wire watched
 * @activity: not yet recorded
 * @source: the wire, which may have been added before
 *
 * Return: its entry, or NULL if there is no room.
 */
struct wire_activity *activity_add(struct activity *activity, struct source_bit source)
{
	struct wire_activity *wire;

	for (wire = activity->wires; wire < activity->wires + activity->count; wire++)
		if (wire->source.variable->signal == source.variable->signal &&
		    wire->source.bit == source.bit)
			return wire;
	if (activity->count == ACTIVITY_WIRES)
		return NULL;
	activity->count++;
	wire->source = (struct source_bit){ .variable = source.variable, .bit = source.bit };
	return wire;
}

static void add_variables(struct activity *activity, const struct trace *trace, u32 least_bits,
			  u32 most_bits)
{
	const struct trace_variable *variable = NULL;
	u32 depth, deeper = 1, bit;

	for (depth = 0; deeper && activity->count < ACTIVITY_WIRES; depth++) {
		for (deeper = 0; (variable = next_variable(trace, variable));) {
			if (!variable->logic || variable->width < least_bits ||
			    variable->width > most_bits)
				continue;
			deeper += trace->scopes[variable->scope].depth > depth;
			if (trace->scopes[variable->scope].depth != depth)
				continue;
			for (bit = 0; bit < variable->width; bit++)
				if (!activity_add(activity,
						  (struct source_bit){ variable, bit, false }))
					return;
		}
	}
}

static void take_edge(struct activity *activity, struct wire_activity *wire, u64 time, bool was)
{
	u32 i;

	if (!wire->edges++) {
		wire->first_level = was;
	} else if (wire->stretches[was] < MAX_STRETCHES) {
		wire->stretches[was]++;
		for (i = 0; i < activity->count; i++)
			wire->inside[was][i] += activity->wires[i].last_time > wire->last_time;
	}
	if (wire->kept < ACTIVITY_EDGES)
		wire->times[wire->kept++] = time;
}

/*
 * @steady holds each wire's last level that was high or low, and which have had none.
 *
 * Return: whether any wire has an edge.
 */
static bool take_step(struct activity *activity, const struct trace_step *step,
		      struct trace_step *steady)
{
	u64 edges[TRACE_WORDS], any = 0, left;
	u32 word;

	for (word = FIRST_WORD; word < TRACE_WORDS; word++) {
		struct wire_activity *wires = activity->wires + 64 * (word - FIRST_WORD);
		u64 moved = (step->level[word] ^ steady->level[word]) & ~step->unknown[word];

		edges[word] = moved & ~steady->unknown[word];
		any |= edges[word];
		for (left = edges[word]; left; left &= left - 1)
			take_edge(activity, &wires[__ffs64(left)], step->time,
				  steady->level[word] >> __ffs64(left) & 1);
		steady->level[word] ^= moved;
		steady->unknown[word] &= step->unknown[word];
	}
	if (!any)
		return false;
	for (word = FIRST_WORD; word < TRACE_WORDS; word++)
		for (left = edges[word]; left; left &= left - 1)
			activity->wires[64 * (word - FIRST_WORD) + __ffs64(left)].last_time =
				step->time;
	if (steady->time)
		activity->resolution = min(activity->resolution, step->time - steady->time);
	steady->time = step->time;
	return true;
}

static int by_value(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

/* Return: the median time to the edge @span later, from edge @first on and every @stride. */
static double median_time(const struct wire_activity *wire, u32 first, u32 stride, u32 span)
{
	u64 times[ACTIVITY_EDGES];
	u32 count = 0, i;

	for (i = first; i + span < wire->kept; i += stride)
		times[count++] = wire->times[i + span] - wire->times[i];
	qsort(times, count, sizeof(*times), by_value);
	return count ? times[(count - 1) / 2] : 0;
}

static void describe(struct wire_activity *wire, u64 resolution)
{
	u32 periods = 0, alike = 0, near = 0, i;

	wire->stay[!wire->first_level] = median_time(wire, 0, 2, 1);
	wire->stay[wire->first_level] = median_time(wire, 1, 2, 1);
	wire->period = median_time(wire, 0, 1, 2);
	for (i = 0; i + 2 < wire->kept; i++, periods++) {
		double off = fabs(wire->times[i + 2] - wire->times[i] - wire->period);

		alike += off <= fmax(0.02 * wire->period, resolution);
		near += off <= fmax(0.15 * wire->period, resolution);
	}
	wire->regular = periods && 2 * alike >= periods;
	wire->steady = periods >= 8 && 5 * near >= 4 * periods;
}

/**
 * activity_record() - read the beginning of a capture, and describe its wires
 * @activity: all zeros, but for the wires that must be among them
 * @trace: one that has not been tapped or read; it is of no further use
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int activity_record(struct activity *activity, struct trace *trace, struct srcdrv_error *error)
{
	struct trace_step steps[128], steady = {};
	u32 changes = 0, i;
	int count, n;

	add_variables(activity, trace, 1, 1);
	add_variables(activity, trace, 2, MAX_VECTOR_BITS);
	for (i = 0; i < activity->count; i++)
		trace_tap(trace, activity->wires[i].source.variable->signal,
			  activity->wires[i].source.bit, FIRST_WORD + i / 64, i % 64);
	memset(steady.unknown, 0xff, sizeof(steady.unknown));
	activity->resolution = ~0ULL;
	do {
		count = trace_read(trace, steps, ARRAY_SIZE(steps), error);
		for (n = 0; n < count; n++)
			changes += take_step(activity, &steps[n], &steady);
	} while (count > 0 && changes < MAX_CHANGES);
	for (i = 0; i < activity->count; i++)
		describe(&activity->wires[i], activity->resolution);
	return min(count, 0);
}
