// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The report of check for people. Scripts read it too: add to it, but never rename or drop. */

#include <srcdrv/chip_file.h>

#include "check/report-parts.h"
#include "io/output.h"
#include "io/units.h"

/* What needs attention comes last, where a terminal still shows it. */
static const enum verdict text_order[] = {
	VERDICT_PASS, VERDICT_UNCHECKED, VERDICT_INCONCLUSIVE, VERDICT_VIOLATION
};

static bool repeats_gate_start(const struct capture_info *info, u32 wire)
{
	const struct source_bit *sources = info->wiring.source[0];

	return wire == WIRE_FRAME && sources[wire].variable == sources[WIRE_GATE_START].variable;
}

static void print_heading(const struct capture_info *info, FILE *file)
{
	const struct srcdrv_config *config = &info->config;
	struct trace_name name;
	u32 bank, wire;

	fprintf(file, "%s, %ux%u: %llu latch pulses, %llu complete lines", config->chip->name,
		config->mode.h.active, config->mode.v.active, info->latches,
		info->complete_lines);
	if (info->sample_hz)
		fprintf(file, ", a sample every %s", format_time(info->sample_fs).text);
	if (info->wiring.slow)
		fputs("\nThere is no bus clock, so each latch pulse counts as a line.", file);
	for (bank = 0; bank < config->banks; bank++) {
		fprintf(file, "\n%d of %d data pins",
			__builtin_popcountll(info->wiring.present[bank] & WIRES_DATA),
			__builtin_popcountll(data_wires(config->chip)));
		for (wire = WIRE_INVERT; wire < WIRE_COUNT; wire++)
			if (!repeats_gate_start(info, wire) &&
			    pin_source(info, bank, wire, &name))
				fprintf(file, ", %s", name.text);
		for (wire = SIDE_CLOCK_N; wire < SIDE_COUNT; wire++)
			if (side_source(info, bank, wire, &name))
				fprintf(file, ", %s", name.text);
	}
	if (info->timebase != TIMEBASE_MEASURED)
		fprintf(file, "\n%s", timebase_note(info).text);
	fputs("\n\n", file);
}

static void print_position(const struct capture_info *info, struct capture_position position,
			   FILE *file)
{
	fprintf(file, "line %llu%s at %s", position.line, position.bank ? " of bank 2" : "",
		format_time(time_fs(info, position)).text);
}

static void print_measurement(const struct finding *finding, u32 rule, FILE *file)
{
	const struct measurement *worst = &finding->worst;

	fprintf(file, "%s, %s %s", format_time(worst->fs).text,
		rule_table[rule].maximum ? "at most" : "at least",
		format_time(worst->limit_fs).text);
	if (rule == SRCDRV_RULE_CLOCK_PERIOD)
		fprintf(file, " (%.4g MHz)", FS_PER_S / 1e6 / worst->limit_fs);
	fprintf(file, ", margin %s", format_time(worst->margin_fs).text);
}

static void print_hints(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct finding *finding = &outcome->judgement->findings[rule];
	const struct comparison *comparison = outcome->judgement->comparison;
	const char *cure = outcome_cure(outcome, rule);
	u32 i;

	if (finding->verdict != VERDICT_VIOLATION)
		return;
	if (rule_table[rule].hint_at_zero && !finding->worst.fs)
		fprintf(file, "  %s\n", rule_table[rule].hint_at_zero);
	if (cure)
		fprintf(file, "  cure: %s\n", cure);
	for (i = 0; rule == RULE_PICTURE && i < comparison->cause_count; i++)
		fprintf(file, "  %s %s\n",
			comparison->causes[i].joined ? "and:" : i ? "or:" : "cause:",
			comparison->causes[i].text);
}

static void print_origin(struct limit_origin origin, FILE *file)
{
	if (origin.sum.text[0])
		fprintf(file, "; the limit is %s", origin.sum.text);
	if (origin.lender)
		fprintf(file, "%s borrowed from the %s",
			origin.sum.text[0] ? "," : "; the limit is", origin.lender);
}

/**
 * outcome_print_finding() - what the report says after a rule's name, and any hints below it
 * @outcome: the capture
 * @rule: one that the chip has
 * @file: receives the text
 */
void outcome_print_finding(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct capture_info *info = outcome->judgement->info;
	const struct finding *finding = &outcome->judgement->findings[rule];

	if (finding->measured)
		print_measurement(finding, rule, file);
	fputs(finding->detail.text, file);
	if (finding->count && rule != RULE_COMPLETE_LINE && rule != RULE_SAMPLE_RATE &&
	    rule != RULE_IDLE_LEVEL) {
		fputs("; ", file);
		print_position(info, position_of(finding), file);
	}
	if (finding->count > 1)
		fprintf(file, "; %llu times, in lines %llu to %llu", finding->count,
			finding->first.line, finding->last.line);
	if (finding->count)
		print_origin(limit_origin(&info->config, rule, finding), file);
	fputc('\n', file);
	print_hints(outcome, rule, file);
}

static void print_rule(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct capture_info *info = outcome->judgement->info;
	const struct finding *finding = &outcome->judgement->findings[rule];
	bool more = finding->measured || finding->detail.text[0];

	fprintf(file, "%-12s %-11s %-*s", verdict_name(finding->verdict),
		rule_symbol(&info->config, rule) ?: "-", more ? 21 : 0,
		rule_name(&info->config, rule).text);
	outcome_print_finding(outcome, rule, file);
}

static void print_borrowed(const struct outcome *outcome, FILE *file)
{
	const struct srcdrv_chip *chip = outcome->judgement->info->config.chip;
	u32 rule, count = 0;

	for (rule = 0; rule < SRCDRV_RULE_COUNT; rule++) {
		if (!srcdrv_chip_borrows_rule(chip, rule) ||
		    outcome->judgement->findings[rule].verdict == VERDICT_ABSENT)
			continue;
		if (!count)
			fprintf(file, "\nThese limits are borrowed from the %s:",
				chip->origin.like);
		fprintf(file, "%s %s", count++ ? "," : "", rule_table[rule].name);
	}
	if (count)
		fputc('\n', file);
}

static void print_borrowed_gate(const struct srcdrv_gate *gate, FILE *file)
{
	struct srcdrv_out out = out_to_file(file);
	const struct srcdrv_field_set none = {};

	if (!gate || !gate->origin.like || !memcmp(&gate->origin.borrowed, &none, sizeof(none)))
		return;
	fprintf(file, "\nThe gate driver borrows these from the %s: ", gate->origin.like);
	srcdrv_part_print_borrowed(&srcdrv_gate_format, gate, ", ", &out);
	fputc('\n', file);
}

/**
 * outcome_print_summary() - the report's last line
 * @outcome: the capture
 * @file: receives the text
 */
void outcome_print_summary(const struct outcome *outcome, FILE *file)
{
	struct srcdrv_error counts = {}, reason;
	u32 rule, count;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(text_order); i++) {
		for (count = 0, rule = 0; rule < RULE_COUNT; rule++)
			count += outcome->judgement->findings[rule].verdict == text_order[i];
		if (count)
			srcdrv_error_append(&counts, "%s%s %u", counts.text[0] ? ", " : "",
					    verdict_name(text_order[i]), count);
	}
	fprintf(file, "%s (%s)", outcome_judge(outcome, &reason) ? "FAILED" : "OK", counts.text);
	if (outcome->judgement->comparison && !outcome->judgement->comparison->compared)
		fputs("; nothing was compared with the picture", file);
	if (outcome->judgement->info->timebase != TIMEBASE_MEASURED)
		fputs("; setup and hold times need another capture", file);
	if (!outcome_dc_checked(outcome))
		fputs("; DC on the glass was not checked", file);
	if (outcome->judgement->dc.verdict == VERDICT_INCONCLUSIVE)
		fputs(" to a conclusion, and may be there", file);
	fputc('\n', file);
}

/**
 * outcome_print_text() - the report for people: a line for each rule
 * @outcome: the capture
 * @file: receives the text
 */
void outcome_print_text(const struct outcome *outcome, FILE *file)
{
	u32 rule;
	size_t i;

	print_heading(outcome->judgement->info, file);
	for (i = 0; i < ARRAY_SIZE(text_order); i++)
		for (rule = 0; rule < RULE_COUNT; rule++)
			if (outcome->judgement->findings[rule].verdict == text_order[i])
				print_rule(outcome, rule, file);
	print_borrowed(outcome, file);
	print_borrowed_gate(outcome->judgement->info->config.gate, file);
	fputc('\n', file);
	outcome_print_summary(outcome, file);
}
