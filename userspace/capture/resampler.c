// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Supplies the clock of a capture that has one sample for each bus clock. A sample
 * is what the chips take in that clock, so the edge that takes it goes in its middle:
 *
 *     the file    |  sample 0 |  sample 1 |  sample 2 |
 *     pins        X===========X===========X===========X
 *     clock       ______/-----\_____/-----\_____/-----\
 *     time out    0     1     2     3     4     5     6
 */

#include <math.h>

#include "capture/resampler.h"

/* A change may be this far from a whole number of clocks after the one before it. */
#define GRID_TOLERANCE	0.25
/* No line is longer. After this many clocks without a change, the clock pauses. */
#define MAX_IDLE_CLOCKS	(SRCDRV_MAX_TOTAL + 1)
#define MAX_CLOCKS	0x1p61

static void hand_out(struct resampler *resampler, u64 clocks)
{
	resampler->out = resampler->held;
	resampler->out.time = RESAMPLER_TICKS * resampler->number;
	resampler->out_end = resampler->out.time +
			     RESAMPLER_TICKS * min_t(u64, clocks, MAX_IDLE_CLOCKS);
	resampler->number += clocks;
}

/**
 * resampler_take() - take the file's next step
 * @resampler: one that resampler_give() has emptied
 * @step: the step
 *
 * Return: 0; -EDOM if it cannot belong to a sample of its own clock, since it is
 * between two clocks or changes a pin twice in one; or -EOVERFLOW if it is too late.
 */
int resampler_take(struct resampler *resampler, const struct trace_step *step)
{
	struct trace_step *held = &resampler->held, next = { .time = step->time };
	double clocks = (step->time - held->time) / resampler->clock_units, whole = round(clocks);
	u64 changed = 0, moved[TRACE_WORDS], any_moved = 0, twice = 0;
	u32 word;

	if (resampler->number + whole > MAX_CLOCKS)
		return -EOVERFLOW;
	resampler->last_time = step->time;
	for (word = 0; word < TRACE_WORDS; word++) {
		next.level[word] = step->level[word] & ~resampler->ignored[word];
		next.unknown[word] = step->unknown[word] & ~resampler->ignored[word];
		changed |= (next.level[word] ^ held->level[word]) |
			   (next.unknown[word] ^ held->unknown[word]);
		moved[word] = (next.level[word] ^ held->level[word]) &
			      ~(next.unknown[word] | held->unknown[word] | (word ? 0 : TRACE_GAP));
		any_moved |= moved[word];
		twice |= moved[word] & resampler->moved[word];
	}
	if (!resampler->begun) {
		resampler->begun = true;
		resampler->number = whole;
		*held = next;
		return 0;
	}
	if (!changed)
		return 0;
	if ((resampler->on_grid && any_moved && fabs(clocks - whole) > GRID_TOLERANCE) ||
	    (!whole && twice))
		return -EDOM;
	hand_out(resampler, whole);
	for (word = 0; word < TRACE_WORDS; word++)
		resampler->moved[word] = moved[word] | (whole ? 0 : resampler->moved[word]);
	if (!whole && resampler->on_grid)
		next.time = held->time;
	else
		resampler->on_grid = any_moved;
	*held = next;
	return 0;
}

/**
 * resampler_finish() - take the end of the file, whose last timestamp is a sample too
 * @resampler: one that resampler_give() has emptied; further calls do nothing
 */
void resampler_finish(struct resampler *resampler)
{
	if (resampler->begun)
		hand_out(resampler, 1 + round((resampler->last_time - resampler->held.time) /
					      resampler->clock_units));
	resampler->begun = false;
}

/**
 * resampler_give() - hand out the samples that are complete
 * @resampler: the resampler
 * @steps: receives one for each half clock
 * @room: how many fit
 *
 * Return: how many there are; less than @room once it is empty.
 */
int resampler_give(struct resampler *resampler, struct trace_step *steps, int room)
{
	struct trace_step *out = &resampler->out;
	int count;
	u32 bank;

	for (count = 0; count < room && out->time < resampler->out_end; count++, out->time++) {
		steps[count] = *out;
		for (bank = 0; bank < resampler->banks; bank++)
			if (out->time % RESAMPLER_TICKS != resampler->rsds)
				steps[count].level[bank] |= WIRE(CLOCK);
	}
	return count;
}
