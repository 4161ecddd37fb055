// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The report of check as JSON. Scripts rely on its keys: add, but never rename or drop. */

#include <srcdrv/chip_file.h>

#include "check/report-parts.h"
#include "io/escape.h"
#include "io/units.h"

static void put_member(const char *key, const char *text, FILE *file)
{
	fprintf(file, ", \"%s\": ", key);
	if (text)
		put_json_string(text, file);
	else
		fputs("null", file);
}

static void put_position(const struct capture *capture, const char *prefix,
			 struct capture_position position, FILE *file)
{
	fprintf(file, ", \"%sline\": %llu, \"%sbank\": %u, \"%stime_ns\": %s", prefix,
		position.line, prefix, position.bank + 1, prefix,
		format_ns(time_fs(capture, position)).text);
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

static void put_rows(const struct dc_check *dc, FILE *file)
{
	const char *separator = "";
	u32 row;

	fputs(", \"rows\": [", file);
	for (row = 0; row < dc->config->mode.v.active; row++) {
		if (!dc->faulty[row])
			continue;
		fprintf(file, "%s%u", separator, row);
		separator = ", ";
	}
	fputc(']', file);
}

static void put_finding(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct capture *capture = outcome->capture;
	const struct finding *finding = &capture->findings[rule];

	fprintf(file, "    {\"rule\": \"%s\"", rule_name(&capture->config, rule).text);
	put_member("symbol", rule_symbol(&capture->config, rule), file);
	if (rule < SRCDRV_RULE_COUNT && srcdrv_chip_borrows_rule(capture->config.chip, rule))
		fputs(", \"borrowed\": true", file);
	put_member("verdict", verdict_name(finding->verdict), file);
	fprintf(file, ", \"count\": %llu", finding->count);
	if (finding->measured || finding->count)
		put_position(capture, "", position_of(finding), file);
	if (finding->count)
		put_position(capture, "first_", finding->first, file);
	if (finding->measured)
		fprintf(file, ", \"measured_ns\": %s, \"limit_ns\": %s, \"margin_ns\": %s",
			format_ns(finding->worst.fs).text, format_ns(finding->worst.limit_fs).text,
			format_ns(finding->worst.margin_fs).text);
	if (finding->detail.text[0])
		put_member("detail", finding->detail.text, file);
	if (outcome_cure(outcome, rule))
		put_member("cure", outcome_cure(outcome, rule), file);
	if (rule == RULE_PICTURE && finding->count)
		put_causes(outcome->expectation, file);
	if (rule == RULE_ALTERNATION && finding->count)
		put_rows(capture_dc(capture), file);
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
				wire_name(&capture->config, bank, wire).text);
			put_json_string(name.text, file);
			separator = ", ";
		}
		for (wire = 0; wire < SIDE_COUNT; wire++)
			if (side_source(capture, bank, wire, &name))
				put_member(side_wire_name(&capture->config, bank, wire).text,
					   name.text, file);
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
	fprintf(file, ", \"dc_checked\": %s", outcome_dc_checked(outcome) ? "true" : "false");
	put_member("capture", capture->trace.source.path, file);
	put_member("chip", capture->config.chip->name, file);
	if (capture->config.chip->origin.like)
		put_member("like", capture->config.chip->origin.like, file);
	if (capture->config.gate)
		put_member("gate", capture->config.gate->name, file);
	if (capture->config.gate && capture->config.gate->origin.like)
		put_member("gate_like", capture->config.gate->origin.like, file);
	fprintf(file, ",\n  \"latch_pulses\": %llu, \"complete_lines\": %llu, \"timescale_ns\": %s",
		capture->latches, capture->complete_lines,
		format_ns(capture->timebase.unit_fs).text);
	if (capture->sample_hz)
		fprintf(file, ", \"sample_rate_hz\": %.15g", capture->sample_hz);
	if (capture->timebase.kind == TIMEBASE_CLOCKS)
		fprintf(file, ", \"bus_clock_hz\": %.7g", FS_PER_S / capture->timebase.sample_fs);
	if (capture->timebase.kind != TIMEBASE_MEASURED)
		put_member("note", unmeasured_note(capture).text, file);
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
