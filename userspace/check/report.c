// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The report of check. Scripts rely on its names and keys: add, but never rename or drop. */

#include "check/report.h"
#include "io/escape.h"
#include "io/input.h"
#include "io/units.h"

static const char *const rule_names[RULE_COUNT] = {
	[SRCDRV_RULE_CLOCK_PERIOD] = "clock-period",
	[SRCDRV_RULE_CLOCK_HIGH] = "clock-high",
	[SRCDRV_RULE_CLOCK_LOW] = "clock-low",
	[SRCDRV_RULE_DATA_SETUP] = "data-setup",
	[SRCDRV_RULE_DATA_HOLD] = "data-hold",
	[SRCDRV_RULE_INVERT_SETUP] = "invert-setup",
	[SRCDRV_RULE_INVERT_HOLD] = "invert-hold",
	[SRCDRV_RULE_START_SETUP] = "start-setup",
	[SRCDRV_RULE_START_HOLD] = "start-hold",
	[SRCDRV_RULE_START_WIDTH_MAX] = "start-width-max",
	[SRCDRV_RULE_DATA_TO_LATCH] = "data-to-latch",
	[SRCDRV_RULE_LATCH_WIDTH] = "latch-width",
	[SRCDRV_RULE_LATCH_WIDTH_MAX] = "latch-width-max",
	[SRCDRV_RULE_LATCH_TO_CLOCK] = "latch-to-clock",
	[SRCDRV_RULE_LATCH_TO_START] = "latch-to-start",
	[SRCDRV_RULE_POLARITY_SETUP] = "polarity-setup",
	[SRCDRV_RULE_POLARITY_HOLD] = "polarity-hold",
	[SRCDRV_RULE_SETTLING] = "settling",
	[RULE_COMPLETE_LINE] = "complete-line",
	[RULE_SHORT_LINE] = "short-line",
	[RULE_MISSING_START] = "missing-start",
	[RULE_SECOND_START] = "second-start",
	[RULE_START_ALL] = "start-copy",
	[RULE_UNKNOWN_LEVEL] = "unknown-level",
	[RULE_ALTERNATION] = "polarity-alternation",
	[RULE_PICTURE] = "picture",
};

static const char *const verdict_names[VERDICT_COUNT] = {
	[VERDICT_UNCHECKED] = "unchecked",
	[VERDICT_PASS] = "pass",
	[VERDICT_INCONCLUSIVE] = "inconclusive",
	[VERDICT_VIOLATION] = "violation",
};

/* What needs attention comes last, where a terminal still shows it. */
static const enum verdict text_order[] = {
	VERDICT_PASS, VERDICT_UNCHECKED, VERDICT_INCONCLUSIVE, VERDICT_VIOLATION
};

/* Return: the datasheet's name for a rule, or NULL if it has none. */
static const char *symbol_of(const struct capture *capture, u32 rule)
{
	if (rule == RULE_START_ALL)
		return capture->config.chip->pins.start_all;
	return rule < SRCDRV_RULE_COUNT ? capture->config.chip->limits[rule].symbol : NULL;
}

static long double time_fs(const struct capture *capture, struct place place)
{
	return (long double)place.time * capture->limits.tick_fs;
}

/* Return: where a rule's worst time was, or else where it was first broken. */
static struct place place_of(const struct finding *finding)
{
	return finding->measured ? finding->worst.place : finding->first;
}

static bool fails(const struct outcome *outcome, enum verdict verdict)
{
	if (verdict == VERDICT_INCONCLUSIVE || verdict == VERDICT_UNCHECKED)
		return outcome->strict;
	return verdict == VERDICT_VIOLATION;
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

	srcdrv_fail(error, 0, "%.100s: ", input_title(capture->trace.source.path));
	if (!capture->complete_lines) {
		srcdrv_error_append(error, "no complete line");
		return -ERANGE;
	}
	for (rule = 0; rule < RULE_COUNT; rule++)
		if (fails(outcome, capture->findings[rule].verdict))
			srcdrv_error_append(error, "%s%s", count++ ? ", " : "fails on ",
					    symbol_of(capture, rule) ?: rule_names[rule]);
	return count ? -ERANGE : 0;
}

/**
 * outcome_warn() - warn if a capture goes where the datasheet is silent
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

static const struct trace_variable *pin_source(const struct capture *capture, u32 bank, u32 wire,
					     struct trace_name *name)
{
	const struct trace_variable *variable = capture->wiring.source[bank][wire].variable;

	if (variable)
		trace_full_name(&capture->trace, variable, true, name);
	return variable;
}

static void print_heading(const struct capture *capture, FILE *file)
{
	const struct srcdrv_config *config = &capture->config;
	struct trace_name name;
	u32 bank, wire;

	fprintf(file, "%s, %ux%u: %llu latch pulses, %llu complete lines", config->chip->name,
		config->mode.h.active, config->mode.v.active, capture->latches,
		capture->complete_lines);
	if (capture->sample_hz)
		fprintf(file, ", a sample every %s", format_time(capture->limits.sample_fs).text);
	for (bank = 0; bank < config->banks; bank++) {
		fprintf(file, "\n%d of %d data pins",
			__builtin_popcountll(capture->wiring.present[bank] & WIRES_DATA),
			__builtin_popcountll(wiring_data_wires(config->chip)));
		for (wire = WIRE_INVERT; wire < WIRE_COUNT; wire++)
			if (pin_source(capture, bank, wire, &name))
				fprintf(file, ", %s", name.text);
	}
	fputs("\n\n", file);
}

static void print_place(const struct capture *capture, struct place place, FILE *file)
{
	fprintf(file, "line %llu%s at %s", place.line, place.bank ? " of bank 2" : "",
		format_time(time_fs(capture, place)).text);
}

static void print_measurement(const struct finding *finding, u32 rule, FILE *file)
{
	const struct measurement *worst = &finding->worst;

	fprintf(file, "%s, %s %s", format_time(worst->fs).text,
		rule_is_maximum(rule) ? "at most" : "at least", format_time(worst->limit_fs).text);
	if (rule == SRCDRV_RULE_CLOCK_PERIOD)
		fprintf(file, " (%.4g MHz)", FS_PER_S / 1e6 / worst->limit_fs);
	fprintf(file, ", margin %s", format_time(worst->margin_fs).text);
}

static void print_hints(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct finding *finding = &outcome->capture->findings[rule];
	u32 i;

	if (finding->verdict != VERDICT_VIOLATION)
		return;
	if (rule == SRCDRV_RULE_DATA_HOLD && !finding->worst.fs)
		fputs("  the data changes at the edge that takes it: wrong clock edge, or no output delay in the simulation\n",
		      file);
	for (i = 0; rule == RULE_PICTURE && i < outcome->expectation->cause_count; i++)
		fprintf(file, "  %s %s\n", i ? "or:" : "cause:",
			outcome->expectation->causes[i].text);
}

static void print_finding(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct capture *capture = outcome->capture;
	const struct finding *finding = &capture->findings[rule];
	bool more = finding->measured || finding->detail.text[0];

	fprintf(file, "%-12s %-11s %-*s", verdict_names[finding->verdict],
		symbol_of(capture, rule) ?: "-", more ? 21 : 0, rule_names[rule]);
	if (finding->measured)
		print_measurement(finding, rule, file);
	fputs(finding->detail.text, file);
	if (finding->count && rule != RULE_COMPLETE_LINE) {
		fputs("; ", file);
		print_place(capture, place_of(finding), file);
	}
	if (finding->count > 1)
		fprintf(file, "; %llu times, in lines %llu to %llu", finding->count,
			finding->first.line, finding->last.line);
	fputc('\n', file);
	print_hints(outcome, rule, file);
}

/**
 * outcome_print_text() - the report for people: a line for each rule
 * @outcome: the capture
 * @file: where to
 */
void outcome_print_text(const struct outcome *outcome, FILE *file)
{
	struct srcdrv_error counts = {}, reason;
	u32 rule, count;
	size_t i;

	print_heading(outcome->capture, file);
	for (i = 0; i < ARRAY_SIZE(text_order); i++) {
		for (count = 0, rule = 0; rule < RULE_COUNT; rule++) {
			if (outcome->capture->findings[rule].verdict != text_order[i])
				continue;
			print_finding(outcome, rule, file);
			count++;
		}
		if (count)
			srcdrv_error_append(&counts, "%s%s %u", counts.text[0] ? ", " : "",
					    verdict_names[text_order[i]], count);
	}
	fprintf(file, "\n%s (%s)\n", outcome_judge(outcome, &reason) ? "FAILED" : "OK",
		counts.text);
}

static void put_member(const char *key, const char *text, FILE *file)
{
	fprintf(file, ", \"%s\": ", key);
	if (text)
		put_json_string(text, file);
	else
		fputs("null", file);
}

static void put_place(const struct capture *capture, const char *prefix, struct place place,
		      FILE *file)
{
	fprintf(file, ", \"%sline\": %llu, \"%sbank\": %u, \"%stime_ns\": %s", prefix, place.line,
		prefix, place.bank + 1, prefix, format_ns(time_fs(capture, place)).text);
}

static void put_causes(const struct expectation *expectation, FILE *file)
{
	u32 i;

	fprintf(file, ", \"column\": %u, \"causes\": [", expectation->column);
	for (i = 0; i < expectation->cause_count; i++) {
		fprintf(file, "%s{\"cause\": \"%s\"", i ? ", " : "", expectation->causes[i].key);
		put_member("detail", expectation->causes[i].text, file);
		fputc('}', file);
	}
	fputc(']', file);
}

static void put_finding(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct capture *capture = outcome->capture;
	const struct finding *finding = &capture->findings[rule];

	fprintf(file, "    {\"rule\": \"%s\"", rule_names[rule]);
	put_member("symbol", symbol_of(capture, rule), file);
	put_member("verdict", verdict_names[finding->verdict], file);
	fprintf(file, ", \"count\": %llu", finding->count);
	if (finding->measured || finding->count)
		put_place(capture, "", place_of(finding), file);
	if (finding->count)
		put_place(capture, "first_", finding->first, file);
	if (finding->measured)
		fprintf(file, ", \"measured_ns\": %s, \"limit_ns\": %s, \"margin_ns\": %s",
			format_ns(finding->worst.fs).text, format_ns(finding->worst.limit_fs).text,
			format_ns(finding->worst.margin_fs).text);
	if (finding->detail.text[0])
		put_member("detail", finding->detail.text, file);
	if (rule == RULE_PICTURE && finding->count)
		put_causes(outcome->expectation, file);
	fputc('}', file);
}

static void put_pins(const struct capture *capture, FILE *file)
{
	const char *separator = "";
	struct trace_name name;
	u32 bank, wire;

	for (bank = 0; bank < capture->config.banks; bank++) {
		for (wire = 0; wire < WIRE_COUNT; wire++) {
			if (!pin_source(capture, bank, wire, &name))
				continue;
			fprintf(file, "%s\"%s\": ", separator,
				wiring_pin_name(&capture->config, bank, wire).text);
			put_json_string(name.text, file);
			separator = ", ";
		}
	}
}

/**
 * outcome_print_json() - the report for scripts: one object
 * @outcome: the capture
 * @file: where to
 */
void outcome_print_json(const struct outcome *outcome, FILE *file)
{
	const struct capture *capture = outcome->capture;
	const char *separator = "";
	struct srcdrv_error reason;
	u32 rule;

	fprintf(file, "{\n  \"ok\": %s", outcome_judge(outcome, &reason) ? "false" : "true");
	put_member("capture", capture->trace.source.path, file);
	put_member("chip", capture->config.chip->name, file);
	fprintf(file, ",\n  \"latch_pulses\": %llu, \"complete_lines\": %llu, \"timescale_ns\": %s",
		capture->latches, capture->complete_lines, format_ns(capture->limits.tick_fs).text);
	if (capture->sample_hz)
		fprintf(file, ", \"sample_rate_hz\": %.15g", capture->sample_hz);
	fputs(",\n  \"pins\": {", file);
	put_pins(capture, file);
	fputs("},\n  \"rules\": [\n", file);
	for (rule = 0; rule < RULE_COUNT; rule++) {
		if (capture->findings[rule].verdict == VERDICT_ABSENT)
			continue;
		fputs(separator, file);
		put_finding(outcome, rule, file);
		separator = ",\n";
	}
	fputs("\n  ]\n}\n", file);
}
