// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The gate pins' senses and their order, and which output takes a line, from the surveys. */

#include <math.h>
#include <stdlib.h>

#include "learn/lesson.h"

/* A level that gate-off has for less than this share of the time is surely its active one. */
#define CLEARLY_A_PULSE	0.3

/* Return: the survey in which @pin has the most edges; or NULL if none has the pin. */
static const struct survey *busiest(const struct lesson *lesson, u64 pin)
{
	const struct survey *survey, *best = NULL;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		if (survey->present & pin &&
		    (!best || survey_edges(survey, pin) > survey_edges(best, pin)))
			best = survey;
	return best;
}

/*
 * Return: how many of the gate clock's edges come while @pin is at the level @high. Gate-off may
 * shut the rows with the very edge that moves them, but gate-start must be steady.
 */
static u32 edges_within(const struct survey *survey, bool rising, u64 pin, bool high)
{
	u64 watched = WIRE(GATE_CLOCK) | (pin & WIRE(GATE_START));
	u32 count = 0, i;

	for (i = 0; i < survey->change_count; i++) {
		const struct change *change = &survey->changes[i];

		count += (change->edges & watched) == WIRE(GATE_CLOCK) &&
			 !!(change->level & WIRE(GATE_CLOCK)) == rising &&
			 !!(change->level & pin) == high;
	}
	return count;
}

/* Return: 1 if only rising edges come within @pin's pulses, -1 if only falling ones, or 0. */
static int edge_in_pulses(const struct lesson *lesson, const struct survey *survey, u64 pin)
{
	bool high = !(lesson->active_low & pin);

	if (!survey || survey_edges(survey, pin) < 2)
		return 0;
	return !!edges_within(survey, true, pin, high) - !!edges_within(survey, false, pin, high);
}

/*
 * Return: whether gate-off's pulses are low. If neither level is brief, they are those that
 * have the edge which moves the row. @edge is that edge, as from edge_in_pulses().
 */
static bool off_is_low(const struct survey *survey, int edge)
{
	double share = survey_high_share(survey, WIRE(GATE_OFF));
	u32 edges[2] = {}, high;

	for (high = 0; high < 2; high++) {
		if (edge >= 0)
			edges[high] += edges_within(survey, true, WIRE(GATE_OFF), high);
		if (edge <= 0)
			edges[high] += edges_within(survey, false, WIRE(GATE_OFF), high);
	}
	if (fmin(share, 1 - share) > CLEARLY_A_PULSE &&
	    max(edges[0], edges[1]) > 2 * min(edges[0], edges[1]))
		return edges[0] > edges[1];
	return share > 0.5;
}

static void learn_off(struct lesson *lesson, const struct survey *survey, int edge)
{
	bool low = survey && off_is_low(survey, edge);

	if (!survey || survey_edges(survey, WIRE(GATE_OFF)) < 4) {
		struct figure *figure = figure_set(lesson, LEARNED_GATE, "pin-off",
						   survey ? MEASURED : GUESSED, "none");

		if (survey)
			figure_note(figure, "the board ties it %s", low ? "high" : "low");
		else
			figure_note(figure, "if the flex has a pin such as OE, capture it too, or name it with --map");
		return;
	}
	lesson->active_low |= low ? WIRE(GATE_OFF) : 0;
	figure_set(lesson, LEARNED_GATE, "off-active", MEASURED, "%s", low ? "low" : "high");
}

/* Return: the least time from a latch pulse's end to such an edge, in which a row would charge. */
static double charge_fs(const struct lesson *lesson, const struct survey *survey, bool rising)
{
	double latch_fs = -INFINITY, least = INFINITY;
	u32 i;

	for (i = 0; i < survey->change_count; i++) {
		const struct change *change = &survey->changes[i];

		if (change->edges & ~(change->level ^ lesson->active_low) & WIRE(LATCH))
			latch_fs = change->fs;
		if (change->edges & WIRE(GATE_CLOCK) &&
		    !!(change->level & WIRE(GATE_CLOCK)) == rising)
			least = fmin(least, change->fs - latch_fs);
	}
	return least;
}

/* The edge that moves the row must lie within gate-start, and usually lies within gate-off. */
static void learn_edge(struct lesson *lesson, const struct survey *start, const struct survey *off)
{
	int edge = edge_in_pulses(lesson, start, WIRE(GATE_START)) ?:
		   edge_in_pulses(lesson, off, WIRE(GATE_OFF));
	/* Failing that it is the rising one, unless that would leave the rows little time. */
	bool falling = edge ? edge < 0 :
			      2 * charge_fs(lesson, start, true) < charge_fs(lesson, start, false);

	lesson->active_low |= falling ? WIRE(GATE_CLOCK) : 0;
	figure_note(figure_set(lesson, LEARNED_GATE, "clock-edge", edge ? MEASURED : GUESSED, "%s",
			       falling ? "falling" : "rising"),
		    "%s", edge ? "" : "either would do here, and the controller keeps both in place");
}

static void set_delay(struct lesson *lesson, const struct survey *survey, const char *key,
		      double fs, const char *between)
{
	if (isinf(fs)) {
		figure_set(lesson, LEARNED_GATE, key, GUESSED, "0ns");
		return;
	}
	/* The plan rounds each delay up to whole clocks, and both must fit the gate-off pulse. */
	fs = fmax(bus_between_pulses(lesson, survey, fs) - lesson->clock_fs / 2, 0);
	figure_note(figure_set(lesson, LEARNED_GATE, key, MEASURED, "%.0fns",
			       fmin(floor(fs / FS_PER_NS), SRCDRV_GATE_MAX_NS)),
		    "from %s, less half a clock", between);
}

/* Measures where the gate clock's edge lies in gate-off, so that the plan keeps that order. */
void gate_learn_order(struct lesson *lesson)
{
	const struct survey *survey = busiest(lesson, WIRE(GATE_OFF));
	double off_fs = -INFINITY, clock_fs = -INFINITY, before = INFINITY, after = INFINITY;
	u32 i;

	for (i = 0; survey && i < survey->change_count; i++) {
		const struct change *change = &survey->changes[i];
		u64 begins = change->edges & (change->level ^ lesson->active_low);

		off_fs = begins & WIRE(GATE_OFF) ? change->fs : off_fs;
		clock_fs = begins & WIRE(GATE_CLOCK) ? change->fs : clock_fs;
		if (change->edges & ~begins & WIRE(GATE_OFF) && clock_fs >= off_fs && off_fs >= 0) {
			before = fmin(before, clock_fs - off_fs);
			after = fmin(after, change->fs - clock_fs);
		}
	}
	set_delay(lesson, survey, "off-delay", before, "gate-off to the clock");
	set_delay(lesson, survey, "clock-delay", after, "the clock to gate-off's end");
}

/* Sets &lesson.has_gate, and if so the pins' senses. */
void gate_learn_senses(struct lesson *lesson)
{
	const struct survey *start = busiest(lesson, WIRE(GATE_START));
	const struct survey *off = busiest(lesson, WIRE(GATE_OFF));
	bool low;

	lesson->has_gate = start && start->present & WIRE(GATE_CLOCK) &&
			   figure_find(lesson, LEARNED_CONFIG, "gate")->value[0];
	if (!lesson->has_gate)
		return;
	low = survey_high_share(start, WIRE(GATE_START)) > 0.5;
	lesson->active_low |= low ? WIRE(GATE_START) | LEVEL_GATE_CARRY : 0;
	figure_set(lesson, LEARNED_GATE, "start-active", MEASURED, "%s", low ? "low" : "high");
	learn_off(lesson, off, edge_in_pulses(lesson, start, WIRE(GATE_START)));
	learn_edge(lesson, start, off);
}

/**
 * gate_find_row() - which of the gate drivers' outputs keeps a line
 * @lesson: with the gate pins' senses
 * @survey: a capture
 * @shown_fs: when the line came onto the columns
 * @output: receives the output, from 0 at the nearest start pulse; negative if that pulse is later
 *
 * Return: false if the capture has no start pulse.
 */
bool gate_find_row(struct lesson *lesson, const struct survey *survey, double shown_fs,
		   int *output)
{
	bool has_off = strcmp(figure_find(lesson, LEARNED_GATE, "pin-off")->value, "none");
	/* The count of gate clocks at the line, and at the start pulses before and after it. */
	int clocks = 0, at_line = -1, before = -1, after = -1;
	u32 i;

	for (i = 1; i < survey->change_count && after < 0; i++) {
		const struct change *change = &survey->changes[i];
		u64 was = change[-1].level ^ lesson->active_low;

		/* The row that is open when the line comes, or else the next that opens. */
		if (at_line < 0 && change->fs > shown_fs && !(has_off && was & WIRE(GATE_OFF)))
			at_line = clocks;
		if (!(change->edges & ~was & WIRE(GATE_CLOCK)))
			continue;
		clocks++;
		if (was & WIRE(GATE_START))
			*(at_line < 0 ? &before : &after) = clocks;
	}
	if (at_line < 0 || max(before, after) < 0)
		return false;
	if (after < 0 || (before >= 0 && at_line - before <= after - at_line))
		*output = at_line - before;
	else
		*output = at_line - after;
	return true;
}
