// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Makes each rule's verdict from what was seen of it, as far as the capture's samples can tell. */

#include <srcdrv/plan.h>

#include "io/units.h"
#include "rules/watches.h"

/* With fewer samples than this in a clock, an analyser may lose an edge. */
#define LEAST_SAMPLES	3
/* With this many it loses none, whatever the clock's duty cycle. */
#define ENOUGH_SAMPLES	4
/* A period that was rounded to whole ticks of whole femtoseconds can be this much too short. */
#define ROUNDING_FS	2

#define RULE_BIT(name)	BIT(SRCDRV_RULE_##name)
#define HOLD_RULES	(RULE_BIT(DATA_HOLD) | RULE_BIT(INVERT_HOLD) | RULE_BIT(START_HOLD))
#define WITHIN_A_CLOCK	(HOLD_RULES | RULE_BIT(CLOCK_HIGH) | RULE_BIT(CLOCK_LOW) |	\
			 RULE_BIT(DATA_SETUP) | RULE_BIT(INVERT_SETUP) |		\
			 RULE_BIT(START_SETUP) | RULE_BIT(LATCH_TO_CLOCK))

static struct finding unchecked(const char *reason)
{
	struct finding finding = {};

	finding_unchecked(&finding, "%s", reason);
	return finding;
}

static struct finding with_verdict(struct finding seen, enum verdict verdict)
{
	seen.verdict = verdict;
	seen.count = verdict == VERDICT_PASS ? 0 : max_t(u64, seen.count, 1);
	return seen;
}

/* Return: the finding for a capture in which each sample is one clock. */
static struct finding from_clocks(const struct limits *limits, u32 rule, struct finding seen)
{
	struct measurement *worst = &seen.worst;

	if (WITHIN_A_CLOCK & BIT(rule))
		return unchecked("not measured: each sample is a whole clock");
	if (rule == SRCDRV_RULE_CLOCK_PERIOD && seen.measured) {
		worst->fs = limits->sample_fs;
		worst->margin_fs = worst->fs - worst->limit_fs;
		if (worst->margin_fs > -ROUNDING_FS && worst->margin_fs < 0)
			worst->margin_fs = 0;
		return with_verdict(seen, worst->margin_fs < 0 ? VERDICT_VIOLATION : VERDICT_PASS);
	}
	/* From a clock edge, only the latch's end of the time is uncertain: by half a clock. */
	if (rule == SRCDRV_RULE_DATA_TO_LATCH && seen.verdict == VERDICT_INCONCLUSIVE &&
	    !limits->chip->rsds && worst->margin_fs >= limits->tick_fs)
		return with_verdict(seen, VERDICT_PASS);
	return seen;
}

/* Return: the finding for a capture by an FPGA's own analyser, which sampled the clock too. */
static struct finding from_samples(const struct limits *limits, u32 rule, struct finding seen)
{
	bool hold = HOLD_RULES & BIT(rule);

	/* A clock that is too fast shows in the sum of its periods, as a violation. */
	if (rule == SRCDRV_RULE_CLOCK_PERIOD && seen.verdict == VERDICT_INCONCLUSIVE &&
	    seen.worst.margin_fs >= 0)
		return with_verdict(seen, VERDICT_PASS);
	if (!(WITHIN_A_CLOCK & BIT(rule)) || seen.verdict == VERDICT_VIOLATION)
		return seen;
	/* A pin that changes in the very sample of its clock edge is a race, and so in doubt. */
	if (hold && seen.measured && !seen.worst.fs)
		srcdrv_error_set(&seen.detail, "; the pin changes in the same sample as the clock");
	else if (hold && limits->info->trace.no_hold_times)
		return unchecked("not measured: an FPGA's own analyser does not see hold times");
	else if (seen.verdict == VERDICT_INCONCLUSIVE)
		return unchecked("not measured: the margin is less than one sample");
	return seen;
}

/*
 * A clock that is faster than half the sample rate shows as a slower one, which can
 * look sound. Then lines are short, and start pulses fall between the edges that remain.
 */
static bool may_have_lost_edges(const struct limits *limits, const struct bus_summary *bus)
{
	const struct capture_info *info = limits->info;
	struct srcdrv_plan plan;

	if (bus->clock_fs / limits->sample_fs < LEAST_SAMPLES)
		return true;
	if (info->sample_hz >= LEAST_SAMPLES * 1000.0 * limits->chip->max_clock_khz)
		return false;
	srcdrv_plan_init(&plan, &info->config);
	return bus->lost_start || (info->sample_hz < 2000.0 * plan.bus_clock_khz &&
				   limits->findings[RULE_SHORT_LINE].verdict == VERDICT_VIOLATION);
}

/* Faults that lost edges would explain are not the controller's, but the capture fails. */
static void judge_clock_samples(const struct limits *limits, const struct bus_summary *bus)
{
	struct finding *finding = &limits->findings[RULE_SAMPLE_RATE];
	bool lossy = may_have_lost_edges(limits, bus), spoilt = lossy && bus->lost_start;
	double samples = bus->clock_fs / limits->sample_fs;
	u32 rule;

	for (rule = 0; lossy && rule < RULE_COUNT; rule++)
		spoilt |= rule_counts_clocks(limits->chip, rule) &&
			  limits->findings[rule].verdict == VERDICT_VIOLATION;
	if (!lossy && samples >= ENOUGH_SAMPLES - 0.01)
		finding_note(finding, VERDICT_PASS, finding->first, "%.1f samples in a clock",
			     samples);
	else
		finding_note(finding, spoilt ? VERDICT_VIOLATION : VERDICT_INCONCLUSIVE,
			     finding->first,
			     "the sample rate is too low: %.4g MHz gives %.1f samples in each clock that shows%s; sample at %u times the bus clock or more",
			     limits->info->sample_hz / 1e6, samples,
			     lossy ? ", and the real clock may be faster" : "", ENOUGH_SAMPLES);
}

static void judge_sample_rate(const struct limits *limits, const struct bus_summary *bus)
{
	struct finding *finding = &limits->findings[RULE_SAMPLE_RATE];
	const struct capture_info *info = limits->info;
	double samples = bus->latch_fs / limits->sample_fs;

	if (info->sample_hz && bus->clock_fs)
		judge_clock_samples(limits, bus);
	else if (info->sample_hz && info->wiring.slow && bus->latch_fs)
		finding_note(finding, samples < 1.5 ? VERDICT_INCONCLUSIVE : VERDICT_PASS,
			     finding->first, "%.0f sample%s", samples,
			     samples < 1.5 ? " in a latch pulse, so others may have been lost" :
					     "s in a latch pulse");
	else if (info->sample_hz)
		limits_open(limits, RULE_SAMPLE_RATE);
	else if (info->trace.sampled && info->timebase == TIMEBASE_MEASURED)
		finding_unchecked(finding,
				  "the file does not give the analyser's rate, so its times count as exact; add --sample-rate");
}

/* Fills in @judgement's findings, once every part of the judge has finished. */
void resolution_decide(struct judgement *judgement, const struct limits *limits,
		       struct bus_summary bus)
{
	const struct capture_info *info = limits->info;
	bool spoilt;
	u32 rule;

	judge_sample_rate(limits, &bus);
	spoilt = limits->findings[RULE_SAMPLE_RATE].verdict == VERDICT_VIOLATION;
	for (rule = 0; rule < RULE_COUNT; rule++) {
		struct finding seen = limits->findings[rule];
		bool judged = seen.verdict > VERDICT_UNCHECKED;

		if (judged && spoilt && rule_counts_clocks(limits->chip, rule))
			seen = unchecked("the sample rate is too low to tell");
		else if (judged && rule < SRCDRV_RULE_COUNT && info->timebase == TIMEBASE_CLOCKS)
			seen = from_clocks(limits, rule, seen);
		else if (judged && rule < SRCDRV_RULE_COUNT && info->timebase == TIMEBASE_SAMPLED)
			seen = from_samples(limits, rule, seen);
		judgement->findings[rule] = seen;
	}
	if (spoilt) {
		judgement->dc = judgement->findings[RULE_ALTERNATION];
		judgement->dc_uv = -1;
	}
	judgement->clock_fs = bus.clock_fs;
	if (bus.clock_fs && info->timebase != TIMEBASE_CLOCKS &&
	    clock_is_absurd(limits->chip, bus.clock_fs))
		trace_warn(&info->trace, "the clock is %.4g GHz; if the file's times count samples, give the time of one with --timescale, such as --timescale 10ns",
			   FS_PER_S / 1e9 / bus.clock_fs);
}
