// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The AC table: times between the edges on one bank's pins. */

#include <math.h>

#include "io/units.h"
#include "rules/timing.h"

/* A simulation that rounds each half period to whole picoseconds can be this far off. */
#define PERIOD_SLACK_FS		(2 * FS_PER_PS)

static u64 ticks_above(const struct limits *limits, double fs)
{
	return fmax(ceil(fs / limits->tick_fs), 0);
}

/* Opens a rule, with the reason to give if nothing in the capture decides it. */
void limits_open(const struct limits *limits, u32 rule)
{
	if (limits->info->wiring.slow && rule_needs_clock(limits->chip, rule))
		finding_unchecked(&limits->findings[rule], "the capture has no %s",
				  limits->chip->pins.clock);
	else
		finding_unchecked(&limits->findings[rule], "%s", rule_why_unchecked(rule));
}

/* Converts a chip's AC table to a capture's unit of time, and opens its rules. */
void limits_init(struct limits *limits, const struct capture_info *info, struct finding *findings)
{
	const struct srcdrv_chip *chip = info->config.chip;
	u32 rule, pins;

	*limits = (struct limits){
		.info = info,
		.chip = chip,
		.findings = findings,
		.tick_fs = info->tick_fs,
		.sample_fs = info->sample_fs,
		.period_fs = FS_PER_S / 1000 / srcdrv_chip_max_clock_khz(chip, info->config.vcc_uv),
	};
	limits->slow_ticks = ticks_above(limits, limits->period_fs + limits->sample_fs);
	for (rule = 0; rule < SRCDRV_RULE_COUNT; rule++) {
		if (!chip->limits[rule].symbol)
			continue;
		limits->skip_from_ticks[rule] = ~0ULL;
		limits_open(limits, rule);
	}
	for (pins = 0; pins < SAMPLED_COUNT; pins++) {
		s32 ps = chip->limits[setup_rule(pins)].ps;

		/* A supplied clock takes its pins in the middle of their sample. */
		limits->settles_late[pins] = ps < 0 && (pins == SAMPLED_POLARITY ||
							info->timebase != TIMEBASE_CLOCKS);
		limits->late[pins] = max(-ps, 0) * FS_PER_PS / info->tick_fs;
	}
}

/**
 * limits_skip() - say why a setup and a hold time cannot be checked
 * @limits: the table
 * @pins: the group of pins
 * @missing: what the capture lacks
 */
void limits_skip(struct limits *limits, enum sampled pins, const char *missing)
{
	u32 rule;

	for (rule = setup_rule(pins); rule <= hold_rule(pins); rule++) {
		limits->skip_from_ticks[rule] = 0;
		if (limits->chip->limits[rule].symbol)
			finding_unchecked(&limits->findings[rule], "the capture has no %s",
					  missing);
	}
}

/**
 * timing_init() - forget a bank's edges
 * @timing: the bank
 * @limits: what to hold it to
 * @position: its number, and that of its next line
 */
void timing_init(struct timing *timing, struct limits *limits, struct capture_position position)
{
	*timing = (struct timing){ limits, position, .safe_period = ~0ULL };
}

static void keep_worst(struct finding *finding, enum verdict verdict,
		       struct measurement measurement)
{
	bool worse = finding_count(finding, verdict, measurement.position);

	if (verdict < finding->verdict ||
	    (!worse && finding->measured && measurement.margin_fs >= finding->worst.margin_fs))
		return;
	finding->worst = measurement;
	finding->measured = true;
}

static void record(struct timing *timing, enum srcdrv_rule rule, enum verdict verdict,
		   struct measurement measurement)
{
	measurement.position = timing->position;
	keep_worst(&timing->limits->findings[rule], verdict, measurement);
}

/*
 * How far a time can be from the truth. An analyser's edge may lie anywhere in
 * its sample, and is rounded again if the file has too few digits for a sample.
 */
static double uncertainty_fs(const struct limits *limits)
{
	double rounding_fs = limits->info->rounding_fs;

	if (limits->sample_fs <= rounding_fs)
		return rounding_fs;
	return limits->sample_fs + (fmod(limits->sample_fs, rounding_fs) ? rounding_fs : 0);
}

static enum verdict verdict_of(const struct limits *limits, double margin_fs)
{
	if (margin_fs <= -uncertainty_fs(limits))
		return VERDICT_VIOLATION;
	return margin_fs < limits->sample_fs ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

/**
 * limits_measure() - hold a time to a least time that is not in the source driver's table
 * @limits: the capture's units and findings
 * @rule: the rule
 * @position: where the time ended
 * @fs: the time, negative if its edges came in the wrong order
 * @limit_fs: the least that it may be
 */
void limits_measure(const struct limits *limits, u32 rule, struct capture_position position,
		    double fs, double limit_fs)
{
	struct measurement measurement = { .position = position, .fs = fs };

	measurement.limit_fs = limit_fs - tolerance_fs(&limits->info->config, rule);
	measurement.margin_fs = fs - measurement.limit_fs;
	keep_worst(&limits->findings[rule], verdict_of(limits, measurement.margin_fs), measurement);
}

/* The period for limits given in clocks; if uncertain, the one that favours a pass. */
static double clock_fs(const struct timing *timing, bool longest)
{
	const struct limits *limits = timing->limits;
	double mean_fs = limits->tick_fs * timing->period_sum / timing->period_count;

	if (limits->sample_fs)
		return fmin(mean_fs, limits->tick_fs * timing->shortest_period + limits->sample_fs);
	if (longest)
		return limits->tick_fs * max(timing->last_period,
					     timing->shortest_period + timing->uneven);
	return limits->tick_fs * timing->shortest_period;
}

static struct measurement measurement_of(const struct timing *timing, enum srcdrv_rule rule,
					 double ticks)
{
	const struct srcdrv_limit *limit = &timing->limits->chip->limits[rule];
	struct measurement result = {
		.fs = ticks * timing->limits->tick_fs,
		.limit_fs = limit->ps * FS_PER_PS,
	};

	if (limit->clocks && timing->period_count)
		result.limit_fs += limit->clocks * clock_fs(timing, rule_table[rule].maximum);
	result.limit_fs -= (rule_table[rule].maximum ? -1 : 1) *
			   tolerance_fs(&timing->limits->info->config, rule);
	result.margin_fs = rule_table[rule].maximum ? result.limit_fs - result.fs :
						      result.fs - result.limit_fs;
	return result;
}

/**
 * timing_measure() - hold a time that ends now to its rule
 * @timing: the bank
 * @rule: the rule, which the chip need not have
 * @ticks: the time, negative if its edges came in the wrong order
 */
void timing_measure(struct timing *timing, enum srcdrv_rule rule, double ticks)
{
	struct limits *limits = timing->limits;
	const struct srcdrv_limit *limit = &limits->chip->limits[rule];
	struct measurement measurement = measurement_of(timing, rule, ticks);

	/* The first period may span a pause of the clock. */
	if (!limits->skip_from_ticks[rule] || (limit->clocks && timing->period_count < 2))
		return;
	record(timing, rule, verdict_of(limits, measurement.margin_fs), measurement);
	if (!limit->clocks && !rule_table[rule].maximum && ticks < limits->skip_from_ticks[rule]) {
		u64 safe = ticks_above(limits, measurement.limit_fs + limits->sample_fs);

		limits->skip_from_ticks[rule] = max_t(u64, fmax(ticks, 1), safe);
	}
}

/**
 * timing_judge_period() - hold a clock period that ends now to the top frequency
 * @timing: the bank
 * @ticks: its length
 *
 * Rounding can make single periods of a legal clock too short, but their sum is
 * never short by a whole tick. So from a short period on, periods are summed until
 * the sum is long enough again, or is short by more than the uncertainty.
 */
void timing_judge_period(struct timing *timing, u64 ticks)
{
	struct limits *limits = timing->limits;
	double least_fs = limits->period_fs - PERIOD_SLACK_FS, fs = ticks * limits->tick_fs;
	struct measurement period = { .fs = fs, .limit_fs = limits->period_fs };
	enum verdict verdict = verdict_of(limits, fs - least_fs);
	double lead_fs;

	timing->run_ticks += ticks;
	timing->run_count++;
	lead_fs = timing->run_count * least_fs - timing->run_ticks * limits->tick_fs;
	if (verdict != VERDICT_VIOLATION && lead_fs >= uncertainty_fs(limits)) {
		verdict = VERDICT_VIOLATION;
		period.fs = limits->tick_fs * timing->run_ticks / timing->run_count;
	}
	period.margin_fs = period.fs - period.limit_fs;
	if (verdict != VERDICT_VIOLATION &&
	    (!limits->sample_fs || limits->chip->tolerance_ps * FS_PER_PS >= limits->sample_fs)) {
		verdict = VERDICT_PASS;
		period.margin_fs = fmax(period.margin_fs, 0);
	}
	record(timing, SRCDRV_RULE_CLOCK_PERIOD, verdict, period);
	if (lead_fs <= 0 || verdict == VERDICT_VIOLATION) {
		timing->run_ticks = 0;
		timing->run_count = 0;
	}

	if (ticks < timing->shortest_period / 2 && timing->period_count == 1) {
		timing->period_sum = 0;
		timing->period_count = 0;
	}
	if (ticks < timing->shortest_period || !timing->shortest_period) {
		timing->uneven = ticks + 1 == timing->shortest_period;
		timing->shortest_period = ticks;
	}
	timing->safe_period = timing->run_count ? ~0ULL :
			      max(timing->shortest_period, limits->slow_ticks);
}

/* For two edges that came in the wrong order, the first at @then and the second now. */
static void measure_backwards(struct timing *timing, enum srcdrv_rule rule, struct moment *then)
{
	if (then->seen)
		timing_measure(timing, rule, -(double)(timing->position.time - then->time));
	then->seen = false;
}

static bool violates(const struct timing *timing, enum srcdrv_rule rule, double ticks)
{
	return verdict_of(timing->limits, measurement_of(timing, rule, ticks).margin_fs) ==
	       VERDICT_VIOLATION;
}

/**
 * timing_late_change() - take a change of pins that may settle after their edge
 * @timing: the bank
 * @pins: the group of pins
 *
 * A change that is too late to be sampled and too early for the hold time is
 * late for this edge or early for the next. The pins cannot tell which, so it
 * counts against both rules.
 */
void timing_late_change(struct timing *timing, enum sampled pins)
{
	struct moment edge = timing->sampled[pins];
	u64 ticks = timing->position.time - edge.time;

	if (!edge.seen)
		return;
	if (ticks > timing->limits->late[pins])
		timing->sampled[pins].seen = false;
	/* If it may have met the setup time within the resolution, it is no hold violation. */
	if (!violates(timing, setup_rule(pins), -(double)ticks)) {
		measure_backwards(timing, setup_rule(pins), &edge);
		return;
	}
	if (pins == SAMPLED_POLARITY && timing->limits->chip->polarity_spans_latch) {
		timing->early_polarity = timing_now(timing);
	} else {
		timing_since(timing, hold_rule(pins), edge);
		if (!violates(timing, hold_rule(pins), ticks))
			return;
	}
	measure_backwards(timing, setup_rule(pins), &edge);
}

/**
 * timing_polarity() - take a change of the polarity pin
 * @timing: the bank
 */
void timing_polarity(struct timing *timing)
{
	const struct srcdrv_chip *chip = timing->limits->chip;
	const enum srcdrv_rule setup = SRCDRV_RULE_POLARITY_SETUP;

	/* Where the table gives no hold time, nothing says that a hold of 0 is enough. */
	if (!chip->limits[SRCDRV_RULE_POLARITY_HOLD].symbol && timing->latch_high &&
	    timing->limits->skip_from_ticks[setup] &&
	    timing->latch[1].time == timing->position.time)
		record(timing, setup, VERDICT_INCONCLUSIVE, measurement_of(timing, setup, 0));
	if (chip->polarity_read_during_latch && timing->latch_high)
		finding_note(&timing->limits->findings[RULE_POLARITY_IN_LATCH],
			     VERDICT_INCONCLUSIVE, timing->position,
			     "%s changes while %s is high, so the chip may take either level",
			     chip->pins.polarity, chip->pins.latch);
	if (chip->polarity_spans_latch && !timing->latch_high)
		timing_since(timing, SRCDRV_RULE_POLARITY_HOLD, timing->latch[0]);
	timing_change(timing, SAMPLED_POLARITY);
}

/**
 * timing_start() - take a change of the start pin
 * @timing: the bank
 * @high: its new level
 */
void timing_start(struct timing *timing, bool high)
{
	timing_change(timing, SAMPLED_START);
	if (!high)
		timing_since(timing, SRCDRV_RULE_START_WIDTH_MAX, timing->start_rise);
	else if (timing->latch_high)
		timing->early_start = timing_now(timing);
	else if (timing->start_awaited)
		timing_since(timing, SRCDRV_RULE_LATCH_TO_START, timing->latch[0]);
	timing->start_awaited &= !high;
	timing->start_rise = (struct moment){ high, timing->position.time };
}

static void take_latch_edge(struct timing *timing)
{
	const enum srcdrv_rule rule = SRCDRV_RULE_LATCH_TO_CLOCK;

	timing->latch_edge = timing_now(timing);
	/* An analyser cannot tell which of two edges in one sample came first. */
	if (timing->limits->sample_fs && timing->limits->skip_from_ticks[rule] &&
	    timing->clock[1].seen && timing->clock[1].time == timing->position.time)
		record(timing, rule, VERDICT_INCONCLUSIVE, measurement_of(timing, rule, 0));
}

/* Outputs that float for a number of clocks begin to settle only after those. */
static void measure_settling(struct timing *timing)
{
	const struct srcdrv_chip *chip = timing->limits->chip;
	struct moment change = timing->latch[chip->outputs_on_latch_rise];
	double period_fs = timing->period_count ? clock_fs(timing, false) : 0;
	double period = period_fs / timing->limits->tick_fs;
	double since_rise = timing->position.time - timing->latch[1].time;
	double since_change = timing->position.time - change.time;

	if (change.seen && (period || !(chip->float_clocks + chip->float_tail_clocks)))
		timing_measure(timing, SRCDRV_RULE_SETTLING,
			       fmin(since_rise - chip->float_clocks * period,
				    since_change - chip->float_tail_clocks * period));
}

/**
 * timing_float_fs() - for how much longer a bank's outputs float
 * @timing: the bank
 * @high_fs: the time from the latch's rise to the edge that changes them
 *
 * Return: the time until they begin to settle.
 */
double timing_float_fs(const struct timing *timing, double high_fs)
{
	const struct srcdrv_chip *chip = timing->limits->chip;
	double period_fs = timing->period_count ? clock_fs(timing, false) : 0;

	return fmax(chip->float_clocks * period_fs - high_fs, chip->float_tail_clocks * period_fs);
}

/**
 * timing_latch() - take an edge of the latch
 * @timing: the bank
 * @high: it rose
 * @last_data: the clock edge that took the line's last data, if there was one
 */
void timing_latch(struct timing *timing, bool high, struct moment last_data)
{
	const struct srcdrv_chip *chip = timing->limits->chip;

	if (high) {
		timing_since(timing, SRCDRV_RULE_DATA_TO_LATCH, last_data);
		/* The settling time applies only after a latch pulse that carried a line. */
		if (timing->had_data)
			measure_settling(timing);
		timing->had_data = last_data.seen || timing->limits->info->wiring.slow;
		timing_sample(timing, SAMPLED_POLARITY);
		timing->early_start = timing->start_rise;
	} else {
		timing_since(timing, SRCDRV_RULE_LATCH_WIDTH, timing->latch[1]);
		timing_since(timing, SRCDRV_RULE_LATCH_WIDTH_MAX, timing->latch[1]);
		timing->start_awaited = !timing->early_start.seen;
		measure_backwards(timing, SRCDRV_RULE_LATCH_TO_START, &timing->early_start);
		measure_backwards(timing, SRCDRV_RULE_POLARITY_HOLD, &timing->early_polarity);
		if (chip->polarity_spans_latch)
			timing->sampled[SAMPLED_POLARITY].seen = false;
	}
	if (high || chip->latch_fall_to_clock)
		take_latch_edge(timing);
	timing->latch[high] = timing_now(timing);
	timing->latch_high = high;
}

/**
 * limits_finish() - pass the setup and hold times of pins that never changed near an edge
 * @limits: the table, after a capture with a complete line
 */
void limits_finish(struct limits *limits)
{
	u32 pins, rule;

	for (pins = 0; pins < SAMPLED_COUNT; pins++)
		for (rule = setup_rule(pins); rule <= hold_rule(pins); rule++)
			if (limits->skip_from_ticks[rule])
				finding_note(&limits->findings[rule], VERDICT_PASS,
					     (struct capture_position){}, "no change to measure");
}
