// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The first reading of a capture, which assumes nothing about senses, sizes or times. */

#include <math.h>
#include <stdlib.h>

#include "learn/lesson.h"

/* Room for three frames of the tallest mode, at a dozen changes in a line. */
#define MOST_CHANGES	(3 * 12 * SRCDRV_MAX_SIZE)
/* A clock period that is this much longer than the mean is a pause. */
#define PAUSE_PERIODS	1.75
/* Until this many periods are summed, a much shorter one shows that those were all pauses. */
#define SETTLED_PERIODS	8

#define SLOW_PINS	(WIRE(START) | WIRE(LATCH) | WIRE(POLARITY) | WIRE(FRAME) | WIRES_GATE)

/**
 * struct reading - the pins so far, with times in the capture's ticks
 * @survey: receives the result
 * @running: every control pin has had a level
 * @level: the first bank's pins
 * @next: the next change of the slow pins, as far as it is known
 * @edges: the times of the clock's last fall and rise
 * @taken: the data pins' levels at @edges
 * @changed: the time of the last change of the start or data pins
 * @nearness: &survey.nearness_fs, in ticks
 * @period_sum: the sum of the clock's periods, without its pauses
 * @periods: the number of periods in @period_sum
 * @pauses: how many pauses of the clock were left out of @period_sum
 * @shortest: the clock's shortest period
 * @shortest_end: when that period ended
 * @room: how many entries &survey.changes has room for
 */
struct reading {
	struct survey *survey;
	bool running;
	u64 level;
	struct change next;
	u64 edges[2];
	u64 taken[2];
	u64 changed;
	u64 nearness[2];
	double period_sum;
	u64 periods;
	u64 pauses;
	u64 shortest;
	u64 shortest_end;
	u32 room;
};

static void ignore_warning(const char *path, const char *text)
{
	(void)path;
	(void)text;
}

/* Return: the source for another reading. Only one of them should give the file's warnings. */
struct capture_source source_again(const struct capture_source *source, bool quiet)
{
	struct capture_source again = *source;

	if (again.trace.file)
		rewind(again.trace.file);
	if (quiet)
		again.trace.warn = ignore_warning;
	return again;
}

static void take_period(struct reading *reading, u64 time)
{
	u64 ticks = time - reading->edges[1];
	double scaled = (double)ticks * reading->periods;

	if (reading->periods < SETTLED_PERIODS && scaled * PAUSE_PERIODS < reading->period_sum) {
		reading->period_sum = 0;
		reading->periods = 0;
	} else if (reading->periods && scaled >= PAUSE_PERIODS * reading->period_sum) {
		reading->pauses++;
		return;
	}
	reading->period_sum += ticks;
	reading->periods++;
	if (ticks < reading->shortest) {
		reading->shortest = ticks;
		reading->shortest_end = time;
	}
}

static void take_clock(struct reading *reading, u64 time, bool high)
{
	if (high && reading->next.clocks.edges[high])
		take_period(reading, time);
	if (reading->changed)
		reading->nearness[high] = min(reading->nearness[high], time - reading->changed);
	reading->edges[high] = time;
	reading->taken[high] = reading->level & WIRES_DATA;
	reading->next.clocks.edges[high]++;
}

/* A pin that the clock samples has changed. */
static void take_sampled_change(struct reading *reading, u64 time)
{
	u32 high;

	reading->changed = time;
	for (high = 0; high < 2; high++)
		if (reading->next.clocks.edges[high])
			reading->nearness[high] = min(reading->nearness[high],
						      time - reading->edges[high]);
}

/* Return: false if there is no more room. */
static bool add_change(struct reading *reading, u64 time, u64 level)
{
	struct survey *survey = reading->survey;
	struct change *next = &reading->next;
	u32 high;

	if (survey->change_count == reading->room) {
		u32 room = 2 * reading->room + 1024;
		struct change *more;

		if (reading->room >= MOST_CHANGES)
			return false;
		more = reallocarray(survey->changes, room, sizeof(*more));
		if (!more)
			return false;
		survey->changes = more;
		reading->room = room;
	}
	next->fs = time * survey->tick_fs;
	next->edges = survey->change_count ? level ^ next->level : 0;
	next->level = level;
	next->data = reading->level & WIRES_DATA;
	for (high = 0; high < 2; high++) {
		bool paused = !reading->periods ||
			      time - reading->edges[high] > PAUSE_PERIODS * reading->shortest;

		next->taken[high] = paused ? next->data : reading->taken[high];
	}
	survey->changes[survey->change_count++] = *next;
	next->data_moved = false;
	return true;
}

/* Return: the far start pins among the side wires @side, as in &change.level. */
static u64 carry_pins(u64 side)
{
	return (side & BIT(SIDE_CARRY) ? LEVEL_CARRY : 0) |
	       (side & BIT(SIDE_GATE_CARRY) ? LEVEL_GATE_CARRY : 0);
}

/* Return: false at a gap, or if there is no more room. */
static bool take_step(struct reading *reading, const struct trace_step *step, bool rsds)
{
	struct survey *survey = reading->survey;
	u64 level = (step->level[0] & ~step->unknown[0]) | (reading->level & step->unknown[0]);
	u64 side = step->level[SIDE_WORD] & ~step->unknown[SIDE_WORD];
	u64 changed = reading->running ? level ^ reading->level : 0;
	u64 slow = (level & SLOW_PINS) | carry_pins(side);
	bool room = true;

	if (step->level[0] & TRACE_GAP)
		return !reading->running;
	if (!reading->running && step->unknown[0] & (WIRE(LATCH) | WIRE(START)))
		return true;
	if (!reading->running)
		reading->level = level;
	if (changed & WIRE(CLOCK))
		take_clock(reading, step->time, level & WIRE(CLOCK));
	/* RSDS data changes between any two edges, so only the start pin tells them apart. */
	if (changed & (rsds ? WIRE(START) : WIRE(START) | WIRES_DATA))
		take_sampled_change(reading, step->time);
	if (slow != reading->next.level || !reading->running)
		room = add_change(reading, step->time, slow);
	if (changed & WIRES_DATA) {
		if (!reading->next.data_moved)
			reading->next.first_data = reading->next.clocks;
		reading->next.last_data = reading->next.clocks;
		reading->next.data_moved = true;
	}
	survey->invert_changes += !!(changed & WIRES_INVERT);
	survey->end_fs = step->time * survey->tick_fs;
	reading->level = level;
	reading->running = true;
	return room;
}

static int read_steps(struct survey *survey, struct capture *capture, struct srcdrv_error *error)
{
	struct reading reading = { survey, .nearness = { ~0ULL, ~0ULL }, .shortest = ~0ULL };
	bool rsds = capture_info(capture)->config.chip->rsds, more = true;
	struct trace_step steps[128];
	int count = 1, i;

	while (more && count > 0) {
		count = capture_read_steps(capture, steps, ARRAY_SIZE(steps), error);
		for (i = 0; more && i < count; i++)
			more = take_step(&reading, &steps[i], rsds);
	}
	if (reading.periods) {
		survey->clock_fs = survey->tick_fs * reading.period_sum / reading.periods;
		survey->shortest_clock_fs = survey->tick_fs * reading.shortest;
		survey->briefest = (struct lapse){ survey->shortest_clock_fs,
						      survey->tick_fs * reading.shortest_end };
	}
	/* Sampled periods differ only by the sampling, which may lengthen each run by a sample. */
	if (reading.periods && survey->sample_fs) {
		survey->shortest_clock_fs = survey->clock_fs -
			survey->sample_fs * (reading.pauses + 1) / reading.periods;
	}
	survey->nearness_fs[0] = survey->tick_fs * reading.nearness[0];
	survey->nearness_fs[1] = survey->tick_fs * reading.nearness[1];
	survey->invert_high = reading.level & WIRES_INVERT;
	survey->begin_fs = survey->change_count ? survey->changes->fs : 0;
	return min(count, 0);
}

/* Fills in @survey from its source, up to the first gap. Return: 0 or a negative error number. */
int survey_read(struct survey *survey, const struct srcdrv_config *config,
		struct srcdrv_error *error)
{
	struct capture_source source = source_again(survey->source, false);
	const struct capture_info *info;
	struct capture *capture;
	int ret = capture_open(&capture, &source, config, error);

	free(survey->changes);
	free(survey->lines);
	*survey = (struct survey){ .source = survey->source };
	if (!ret) {
		info = capture_info(capture);
		survey->present = (info->wiring.present[0] & ~WIRES_DATA) |
				  carry_pins(info->wiring.side_present[0]);
		survey->data_pins = __builtin_popcountll(info->wiring.present[0] & WIRES_DATA);
		survey->banks = info->wiring.banks;
		survey->sample_fs = info->sample_fs;
		survey->tick_fs = info->tick_fs;
		survey->rounding_fs = info->rounding_fs;
		ret = read_steps(survey, capture, error);
	}
	capture_close(capture);
	return ret;
}

/* Return: how many edges a pin has. */
u32 survey_edges(const struct survey *survey, u64 pin)
{
	u32 count = 0, i;

	for (i = 0; i < survey->change_count; i++)
		count += !!(survey->changes[i].edges & pin);
	return count;
}

/*
 * Return: the share of the time in which a pin is high. If the pin has several pulses, the
 * time before its first edge is left out, since the board may have been in reset.
 */
double survey_high_share(const struct survey *survey, u64 pin)
{
	bool counts = survey_edges(survey, pin) < 5;
	double times[2] = {};
	u32 i;

	for (i = 0; i < survey->change_count; i++) {
		const struct change *change = &survey->changes[i];

		counts |= change->edges & pin;
		if (counts)
			times[!!(change->level & pin)] +=
				(i + 1 < survey->change_count ? change[1].fs : survey->end_fs) -
				change->fs;
	}
	return times[1] / fmax(times[0] + times[1], 1);
}
