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

static bool is_glitch(const struct outcome *outcome, u32 rule)
{
	const struct finding *period = &outcome->judgement->findings[SRCDRV_RULE_CLOCK_PERIOD];
	const struct measurement *worst = &outcome->judgement->findings[rule].worst;

	if (rule <= SRCDRV_RULE_CLOCK_LOW)
		return period->measured && period->worst.fs < 0.75 * outcome->judgement->clock_fs;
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
	if (outcome->judgement->findings[rule].verdict != VERDICT_VIOLATION)
		return NULL;
	if (is_glitch(outcome, rule))
		return "if this is a glitch, look for a bad ground or ringing, also at the probes";
	return outcome->judgement->findings[rule].cure ?: rule_table[rule].cure;
}

/**
 * outcome_dc_checked() - whether a capture has decided if there is DC on the glass
 * @outcome: the capture
 *
 * Return: true if it has shown DC, or that no row has any.
 */
bool outcome_dc_checked(const struct outcome *outcome)
{
	enum verdict verdict = outcome->judgement->dc.verdict;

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
	const struct capture_info *info = outcome->judgement->info;
	u32 rule, count = 0;

	srcdrv_error_set(error, "%.100s: ", input_title(info->trace.source.path));
	if (outcome->judgement->findings[RULE_SAMPLE_RATE].verdict == VERDICT_VIOLATION)
		return refuse(error, "the sample rate is too low", "");
	if (info->wiring.slow ? !info->latches : !info->complete_lines)
		return refuse(error, "no complete line", "");
	if (outcome->judgement->comparison && !outcome->judgement->comparison->compared)
		return refuse(error, "nothing was compared with the picture, because ",
			      outcome->judgement->findings[RULE_PICTURE].detail.text);
	for (rule = 0; rule < RULE_COUNT; rule++)
		if (fails(outcome, outcome->judgement->findings[rule].verdict))
			srcdrv_error_append(error, "%s%s", count++ ? ", " : "fails on ",
					    rule_symbol(&info->config, rule) ?:
					    rule_name(&info->config, rule).text);
	return count ? -ERANGE : 0;
}

/**
 * outcome_warn() - warn if a capture runs the chip outside its specified range
 * @outcome: the capture
 */
void outcome_warn(const struct outcome *outcome)
{
	const struct capture_info *info = outcome->judgement->info;
	const struct srcdrv_chip *chip = info->config.chip;
	const struct finding *clock = &outcome->judgement->findings[SRCDRV_RULE_CLOCK_PERIOD];

	if (clock->measured && clock->worst.fs * chip->slow_clock_khz > FS_PER_S / 1000)
		trace_warn(&info->trace, "the clock is %.4g MHz, and the %s is not specified below %s MHz",
			   FS_PER_S / 1e6 / clock->worst.fs, chip->name,
			   SRCDRV_MHZ(chip->slow_clock_khz));
}

/* Return: a sentence on what a capture's times rest on; it is empty if they were measured. */
struct srcdrv_error timebase_note(const struct capture_info *info)
{
	struct srcdrv_error note = {};

	if (info->timebase == TIMEBASE_SAMPLED)
		srcdrv_error_set(&note, "An FPGA's own analyser took a sample every %s; hold times are not measured.",
				 format_time(info->sample_fs).text);
	if (info->timebase == TIMEBASE_CLOCKS)
		srcdrv_error_set(&note,
				 "Each sample is one clock of %.6g MHz, as %s; times within a clock are not measured.",
				 FS_PER_S / 1e6 / info->sample_fs,
				 !info->drawn ? "--bus-clock says" :
				 "the writer has drawn it (--bus-clock corrects that)");
	return note;
}
