// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Suggests which wires are the clock, start, latch and polarity pins, from how they behave.
 *
 * Many wires have one pulse in each line: the start pin, the latch, the gate driver's
 * pins, and the data of a plain picture. So every pair of them is tried as start and
 * latch, and the pair with the fewest doubts is taken. The start pulse then tells the
 * clock, and the line's length the polarity pin.
 */

#include <math.h>

#include "pins/pin-guess.h"

/* The width of a start pulse in clocks, with room for an analyser's rounding. */
#define LEAST_START_CLOCKS	0.6
#define MOST_START_CLOCKS	4.5

/* What speaks against a pair. Each outweighs all those before it. */
enum doubt {
	DOUBT_START_WIDER = 1,		/* the start pulse is wider than the latch pulse */
	DOUBT_STRAY_DATA = 2,		/* a data wire moves between the latch and the next start */
	DOUBT_START_IS_DATA = 4,	/* other wires have just the same pulses */
	DOUBT_LATCH_IS_DATA = 8,
	DOUBT_LATCH_IN_DATA = 16,	/* much of the data comes after the latch */
	DOUBT_NO_ROOM = 32,		/* the mode's data cannot fit before the latch */
	DOUBT_NO_CLOCK = 64,		/* no wire could be the start pulse's clock */
	DOUBT_IMPOSSIBLE = 128,
};

static const struct wire_activity *end_of(const struct guess *guess)
{
	return guess->activity.wires + guess->activity.count;
}

static u32 place(const struct guess *guess, const struct wire_activity *wire)
{
	return wire - guess->activity.wires;
}

/* A wire that was found by its name has that role and no other. */
static bool may_be(const struct guess *guess, const struct wire_activity *wire, enum guessed role)
{
	u32 other;

	for (other = 0; other < GUESS_COUNT; other++)
		if (guess->named[other] == wire)
			return other == role;
	return !guess->named[role];
}

static bool moves_inside(const struct guess *guess, const struct wire_activity *wire,
			 const struct wire_activity *pulses)
{
	bool level = pulse_level(pulses);

	return 4 * pulses->inside[level][place(guess, wire)] > 3 * pulses->stretches[level];
}

static u32 data_clocks(const struct srcdrv_config *config)
{
	return srcdrv_config_columns(config) / (config->chip->lanes * config->banks);
}

/* Return: the start pulse's width in whole periods of @wire, or 0 if that cannot be its clock. */
static u32 start_clocks(const struct guess *guess, const struct wire_activity *wire,
			const struct wire_activity *start)
{
	double clocks = wire->steady ? pulse_width(start) / wire->period : 0;

	if (guess->clockless || !may_be(guess, wire, GUESS_CLOCK) || clocks < LEAST_START_CLOCKS ||
	    clocks > MOST_START_CLOCKS || !moves_inside(guess, wire, start))
		return 0;
	/* A ramp's lowest bit is steady too, but has too few edges to clock a line. */
	if (wire->edges < 1.5 * data_clocks(guess->config) * max(start->edges / 2 - 1, 1ULL))
		return 0;
	return round(clocks);
}

/* A design may have faster clocks too, but a start pulse is usually one bus clock long. */
static const struct wire_activity *find_clock(const struct guess *guess,
					      const struct wire_activity *start)
{
	const struct wire_activity *wire, *best = NULL;
	u32 clocks, fewest = U32_MAX;

	for (wire = guess->activity.wires; wire < end_of(guess); wire++) {
		clocks = start_clocks(guess, wire, start);
		if (clocks && clocks < fewest) {
			best = wire;
			fewest = clocks;
		}
	}
	return best;
}

/* Return: how many of a wire's edges came before @time. */
static u32 edges_before(const struct wire_activity *wire, double time)
{
	u32 low = 0, high = wire->kept;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (wire->times[middle] < time)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* Return: when the first pulse from @time on begins; infinity if there is none. */
static double next_pulse(const struct wire_activity *wire, double time)
{
	u32 edge = edges_before(wire, time);

	edge += (wire->first_level ^ (edge & 1)) == pulse_level(wire);
	return edge < wire->kept ? (double)wire->times[edge] : INFINITY;
}

/* Data is what changes often in a line, but rests during the start pulse. */
static u32 doubts_of_late_data(const struct guess *guess, const struct wire_activity *start,
			       double begin, double latched)
{
	const struct wire_activity *wire;
	u32 all = 0, late = 0;

	for (wire = guess->activity.wires; wire < end_of(guess); wire++) {
		u32 end = edges_before(wire, begin + start->period);
		u32 edges = end - edges_before(wire, begin);

		/* One pulse in a line may show three edges, as the period is only a median. */
		if (edges <= 3 || moves_inside(guess, wire, start))
			continue;
		all += edges;
		late += end - edges_before(wire, latched);
	}
	if (10 * late > all)
		return DOUBT_LATCH_IN_DATA;
	return late ? DOUBT_STRAY_DATA : 0;
}

/* The bits of a bright pixel pulse together. One twin may be the second bank's pin. */
static bool has_twins(const struct guess *guess, const struct wire_activity *pulses)
{
	const struct wire_activity *wire;
	u32 twins = 0;

	for (wire = guess->activity.wires; wire < end_of(guess); wire++)
		twins += wire != pulses && wire->edges == pulses->edges &&
			 wire->times[0] == pulses->times[0] && wire->last_time == pulses->last_time;
	return twins > 1;
}

static bool has_pulses(const struct wire_activity *wire, double most_duty)
{
	return wire->regular && pulse_width(wire) <= most_duty * wire->period;
}

static double time_to_latch(const struct wire_activity *start, const struct wire_activity *latch)
{
	double begin = next_pulse(start, 0);

	return next_pulse(latch, begin + pulse_width(start)) - begin;
}

static u32 doubts_of(const struct guess *guess, const struct wire_activity *start,
		     const struct wire_activity *latch)
{
	const struct wire_activity *clock;
	double begin, latched;
	u32 doubts = 0;

	if (start == latch || !may_be(guess, start, GUESS_START) || !has_pulses(start, 0.125) ||
	    !may_be(guess, latch, GUESS_LATCH) || !has_pulses(latch, 0.45) ||
	    fabs(latch->period - start->period) > 0.05 * start->period)
		return DOUBT_IMPOSSIBLE;
	begin = next_pulse(start, 0);
	latched = begin + time_to_latch(start, latch);
	if (!(latched - begin <= start->period))
		return DOUBT_IMPOSSIBLE;
	clock = find_clock(guess, start);
	if (!clock && !guess->clockless)
		doubts |= DOUBT_NO_CLOCK;
	if (latched - begin < 0.75 * data_clocks(guess->config) *
			      (clock ? clock->period : pulse_width(start)))
		doubts |= DOUBT_NO_ROOM;
	doubts |= doubts_of_late_data(guess, start, begin, latched);
	if (has_twins(guess, start))
		doubts |= DOUBT_START_IS_DATA;
	if (has_twins(guess, latch))
		doubts |= DOUBT_LATCH_IS_DATA;
	if (pulse_width(start) > pulse_width(latch) + guess->activity.resolution)
		doubts |= DOUBT_START_WIDER;
	return doubts;
}

/* Of two pairs with the same doubts, prefer a clearly earlier latch, and then narrower pulses. */
static bool is_likelier(const struct guess *guess, const struct wire_activity *start,
			const struct wire_activity *latch)
{
	const struct wire_activity *best_start = guess->wires[GUESS_START];
	const struct wire_activity *best_latch = guess->wires[GUESS_LATCH];
	double later = time_to_latch(start, latch) - time_to_latch(best_start, best_latch);

	if (start != best_start && fabs(later) > 0.25 * start->period)
		return later < 0;
	return pulse_width(start) + pulse_width(latch) <
	       pulse_width(best_start) + pulse_width(best_latch);
}

/* The likeliest pair is taken, and those with the same doubts are its rivals. */
static void find_pair(struct guess *guess)
{
	const struct wire_activity *start, *latch;
	u32 fewest = DOUBT_IMPOSSIBLE, doubts;

	for (start = guess->activity.wires; start < end_of(guess); start++) {
		for (latch = guess->activity.wires; latch < end_of(guess); latch++) {
			doubts = doubts_of(guess, start, latch);
			if (doubts == DOUBT_IMPOSSIBLE || doubts > fewest)
				continue;
			if (doubts < fewest)
				memset(guess->rivals, 0, sizeof(guess->rivals));
			if (doubts < fewest || is_likelier(guess, start, latch)) {
				guess->wires[GUESS_START] = start;
				guess->wires[GUESS_LATCH] = latch;
			}
			fewest = doubts;
			guess->rivals[GUESS_START][place(guess, start)] = true;
			guess->rivals[GUESS_LATCH][place(guess, latch)] = true;
		}
	}
}

/* A polarity pin stays for whole lines, and unlike a frame signal about as long at each level. */
static bool alternates(const struct wire_activity *wire, double line)
{
	double shorter = fmin(wire->stay[0], wire->stay[1]);
	double longer = fmax(wire->stay[0], wire->stay[1]);

	if (wire->edges < 3)
		return wire->edges == 1 || longer >= 0.75 * line;
	return shorter >= 0.75 * line && longer <= 2.5 * shorter;
}

/* Takes the wire with the most edges among the rivals of a role. */
static void take_busiest(struct guess *guess, enum guessed role)
{
	const struct wire_activity *wire, **best = &guess->wires[role];

	for (wire = guess->activity.wires; wire < end_of(guess); wire++)
		if (guess->rivals[role][place(guess, wire)] &&
		    (!*best || wire->edges > (*best)->edges))
			*best = wire;
}

/**
 * guess_pins() - fill &guess.wires and &guess.rivals in
 * @guess: with its activity recorded
 */
void guess_pins(struct guess *guess)
{
	const struct wire_activity *wire, *start;

	find_pair(guess);
	start = guess->wires[GUESS_START];
	if (!start) {
		for (wire = guess->activity.wires; wire < end_of(guess); wire++)
			guess->rivals[GUESS_CLOCK][place(guess, wire)] =
				!guess->clockless && wire->steady &&
				may_be(guess, wire, GUESS_CLOCK);
		take_busiest(guess, GUESS_CLOCK);
		return;
	}
	for (wire = guess->activity.wires; wire < end_of(guess); wire++) {
		guess->rivals[GUESS_CLOCK][place(guess, wire)] = start_clocks(guess, wire, start);
		guess->rivals[GUESS_POLARITY][place(guess, wire)] =
			may_be(guess, wire, GUESS_POLARITY) && alternates(wire, start->period);
	}
	guess->wires[GUESS_CLOCK] = find_clock(guess, start);
	take_busiest(guess, GUESS_POLARITY);
	/* A wire that changes once or twice, such as a reset, is no rival of one that goes on. */
	for (wire = guess->activity.wires; wire < end_of(guess); wire++)
		if (guess->wires[GUESS_POLARITY] && wire->edges < 3 &&
		    wire->edges < guess->wires[GUESS_POLARITY]->edges)
			guess->rivals[GUESS_POLARITY][place(guess, wire)] = false;
}
