// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Takes back the verdicts on times that a capture's writer did not measure. */

#include "capture/state.h"
#include "io/units.h"

#define RULE_BIT(name)	BIT(SRCDRV_RULE_##name)
#define HOLD_RULES	(RULE_BIT(DATA_HOLD) | RULE_BIT(INVERT_HOLD) | RULE_BIT(START_HOLD))
#define WITHIN_A_CLOCK	(HOLD_RULES | RULE_BIT(CLOCK_HIGH) | RULE_BIT(CLOCK_LOW) |	\
			 RULE_BIT(DATA_SETUP) | RULE_BIT(INVERT_SETUP) |		\
			 RULE_BIT(START_SETUP) | RULE_BIT(LATCH_TO_CLOCK))

static void withdraw(struct finding *finding, const char *reason)
{
	*finding = (struct finding){};
	finding_unchecked(finding, "%s", reason);
}

static void settle(struct finding *finding, enum verdict verdict)
{
	finding->verdict = verdict;
	finding->count = verdict == VERDICT_PASS ? 0 : max_t(u64, finding->count, 1);
}

static void close_clocks(struct capture *capture)
{
	struct finding *period = &capture->findings[SRCDRV_RULE_CLOCK_PERIOD];
	struct finding *gap = &capture->findings[SRCDRV_RULE_DATA_TO_LATCH];
	u32 rule;

	for (rule = 0; rule < SRCDRV_RULE_COUNT; rule++)
		if (WITHIN_A_CLOCK & BIT(rule) &&
		    capture->findings[rule].verdict > VERDICT_UNCHECKED)
			withdraw(&capture->findings[rule], "not measured: each sample is a whole clock");
	if (period->measured) {
		period->worst.fs = capture->timebase.sample_fs;
		period->worst.margin_fs = period->worst.fs - period->worst.limit_fs;
		/* The period was rounded to whole femtoseconds. */
		if (period->worst.margin_fs > -RESAMPLER_TICKS && period->worst.margin_fs < 0)
			period->worst.margin_fs = 0;
		settle(period, period->worst.margin_fs < 0 ? VERDICT_VIOLATION : VERDICT_PASS);
	}
	/* From a clock edge, only the latch's end of the time is uncertain: by half a clock. */
	if (gap->verdict == VERDICT_INCONCLUSIVE && !capture->config.chip->rsds &&
	    gap->worst.margin_fs >= capture->timebase.tick_fs)
		settle(gap, VERDICT_PASS);
}

/* A pin that changes in the very sample of its clock edge is a race, so that stays in doubt. */
static void close_samples(struct capture *capture)
{
	struct finding *period = &capture->findings[SRCDRV_RULE_CLOCK_PERIOD];
	u32 rule;

	for (rule = 0; rule < SRCDRV_RULE_COUNT; rule++) {
		struct finding *finding = &capture->findings[rule];
		bool hold = HOLD_RULES & BIT(rule);

		if (!(WITHIN_A_CLOCK & BIT(rule)) || finding->verdict <= VERDICT_UNCHECKED ||
		    finding->verdict == VERDICT_VIOLATION)
			continue;
		if (hold && finding->measured && !finding->worst.fs)
			srcdrv_error_set(&finding->detail, "; the pin changes in the same sample as the clock");
		else if (hold && capture->trace.no_hold_times)
			withdraw(finding, "not measured: an FPGA's own analyser does not see hold times");
		else if (finding->verdict == VERDICT_INCONCLUSIVE)
			withdraw(finding, "not measured: the margin is less than one sample");
	}
	/* A clock that is too fast shows in the sum of its periods, as a violation. */
	if (period->verdict == VERDICT_INCONCLUSIVE && period->worst.margin_fs >= 0)
		settle(period, VERDICT_PASS);
}

/**
 * unmeasured_close() - correct the verdicts for what the capture's times cannot tell
 * @capture: after verdicts_close()
 */
void unmeasured_close(struct capture *capture)
{
	double period_fs = decoder_mean_period_fs(capture, &capture->banks[0]);

	if (capture->timebase.kind == TIMEBASE_CLOCKS)
		close_clocks(capture);
	else if (capture->timebase.kind == TIMEBASE_SAMPLED)
		close_samples(capture);
	if (period_fs && capture->timebase.kind != TIMEBASE_CLOCKS &&
	    timebase_is_absurd(capture->config.chip, period_fs))
		trace_warn(&capture->trace, "the clock is %.4g GHz; if the file's times count samples, give the time of one with --timescale, such as --timescale 10ns",
			   FS_PER_S / 1e9 / period_fs);
}

/**
 * unmeasured_note() - tell the reader of a report what the times rest on
 * @capture: the capture
 *
 * Return: a sentence, which is empty if the times were measured.
 */
struct srcdrv_error unmeasured_note(const struct capture *capture)
{
	const struct timebase *timebase = &capture->timebase;
	struct srcdrv_error note = {};

	if (timebase->kind == TIMEBASE_SAMPLED)
		srcdrv_error_set(&note, "An FPGA's own analyser took a sample every %s; hold times are not measured.",
				 format_time(timebase->sample_fs).text);
	if (timebase->kind == TIMEBASE_CLOCKS)
		srcdrv_error_set(&note,
				 "Each sample is one clock of %.6g MHz, as %s; times within a clock are not measured.",
				 FS_PER_S / 1e6 / timebase->sample_fs,
				 timebase->drawn ?
				 "the writer has drawn it (--bus-clock corrects that)" :
				 "--bus-clock says");
	return note;
}
