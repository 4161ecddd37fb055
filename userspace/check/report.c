// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The overall result of check: whether a capture passes, and its warnings. */

#include "check/report-parts.h"
#include "io/input.h"
#include "io/units.h"

static bool fails(const struct outcome *outcome, enum verdict verdict)
{
	if (verdict == VERDICT_INCONCLUSIVE || verdict == VERDICT_UNCHECKED)
		return outcome->strict;
	return verdict == VERDICT_VIOLATION;
}

static int refuse(struct srcdrv_error *error, const char *what, const char *why)
{
	srcdrv_error_append(error, "%s%s", what, why);
	return -ERANGE;
}

static bool is_glitch(const struct capture *capture, u32 rule)
{
	const struct finding *period = &capture->findings[SRCDRV_RULE_CLOCK_PERIOD];
	const struct measurement *worst = &capture->findings[rule].worst;
	double mean_fs = decoder_mean_period_fs(capture, &capture->banks[0]);

	if (rule <= SRCDRV_RULE_CLOCK_LOW)
		return period->measured && period->worst.fs < 0.75 * mean_fs;
	return rule_table[rule].pulse && worst->fs < worst->limit_fs / 4;
}

/**
 * outcome_cure() - what to do about a rule
 * @outcome: the capture
 * @rule: its number
 *
 * Return: the advice, or NULL if the rule is not violated or there is none.
 */
const char *outcome_cure(const struct outcome *outcome, u32 rule)
{
	if (outcome->capture->findings[rule].verdict != VERDICT_VIOLATION)
		return NULL;
	if (is_glitch(outcome->capture, rule))
		return "if this is a glitch, look for a bad ground or ringing, also at the probes";
	return rule_table[rule].cure;
}

/**
 * outcome_dc_checked() - whether a capture has decided if there is DC on the glass
 * @outcome: the capture
 *
 * Return: true if it has shown DC, or that no row has any.
 */
bool outcome_dc_checked(const struct outcome *outcome)
{
	enum verdict verdict = capture_dc(outcome->capture)->finding.verdict;

	return verdict == VERDICT_PASS || verdict == VERDICT_VIOLATION;
}

/**
 * outcome_judge() - whether a capture passes
 * @outcome: the capture
 * @error: receives the rules that fail it
 *
 * Return: 0 or -ERANGE.
 */
int outcome_judge(const struct outcome *outcome, struct srcdrv_error *error)
{
	const struct capture *capture = outcome->capture;
	u32 rule, count = 0;

	srcdrv_error_set(error, "%.100s: ", input_title(capture->trace.source.path));
	if (capture->findings[RULE_SAMPLE_RATE].verdict == VERDICT_VIOLATION)
		return refuse(error, "the sample rate is too low", "");
	if (!capture->complete_lines)
		return refuse(error, "no complete line", "");
	if (outcome->expectation && !outcome->expectation->compared)
		return refuse(error, "nothing was compared with the picture, because ",
			      capture->findings[RULE_PICTURE].detail.text);
	for (rule = 0; rule < RULE_COUNT; rule++)
		if (fails(outcome, capture->findings[rule].verdict))
			srcdrv_error_append(error, "%s%s", count++ ? ", " : "fails on ",
					    rule_symbol(&capture->config, rule) ?:
					    rule_name(&capture->config, rule).text);
	return count ? -ERANGE : 0;
}

/**
 * outcome_warn() - warn if a capture runs the chip outside its specified range
 * @outcome: the capture
 */
void outcome_warn(const struct outcome *outcome)
{
	const struct capture *capture = outcome->capture;
	const struct srcdrv_chip *chip = capture->config.chip;
	const struct finding *clock = &capture->findings[SRCDRV_RULE_CLOCK_PERIOD];

	if (clock->measured && clock->worst.fs * chip->slow_clock_khz > FS_PER_S / 1000)
		trace_warn(&capture->trace, "the clock is %.4g MHz, and the %s is not specified below %s MHz",
			   FS_PER_S / 1e6 / clock->worst.fs, chip->name,
			   SRCDRV_MHZ(chip->slow_clock_khz));
}
