// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The report of check as JSON. Scripts rely on its keys: add, but never rename or drop. */

#include <math.h>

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

static void put_position(const struct capture_info *info, const char *prefix,
			 struct capture_position position, FILE *file)
{
	fprintf(file, ", \"%sline\": %llu, \"%sbank\": %u, \"%stime_ns\": %s", prefix,
		position.line, prefix, position.bank + 1, prefix,
		format_ns(time_fs(info, position)).text);
}

static void put_causes(const struct comparison *comparison, FILE *file)
{
	u32 i;

	fprintf(file, ", \"column\": %u, \"causes\": [", comparison->column);
	for (i = 0; i < comparison->cause_count; i++) {
		fprintf(file, "%s{\"cause\": \"%s\"", i ? ", " : "", comparison->causes[i].key);
		put_member("detail", comparison->causes[i].text, file);
		if (comparison->causes[i].joined)
			fputs(", \"with_previous\": true", file);
		fputc('}', file);
	}
	fputc(']', file);
}

static void put_rows(const struct judgement *judgement, FILE *file)
{
	const char *separator = "";
	u32 row;

	fputs(", \"rows\": [", file);
	for (row = 0; row < judgement->info->config.mode.v.active; row++) {
		if (!judgement->dc_rows[row])
			continue;
		fprintf(file, "%s%u", separator, row);
		separator = ", ";
	}
	fputc(']', file);
}

static void put_finding(const struct outcome *outcome, u32 rule, FILE *file)
{
	const struct capture_info *info = outcome->judgement->info;
	const struct finding *finding = &outcome->judgement->findings[rule];
	struct limit_origin origin = limit_origin(&info->config, rule, finding);

	fprintf(file, "    {\"rule\": \"%s\"", rule_name(&info->config, rule).text);
	put_member("symbol", rule_symbol(&info->config, rule), file);
	if (origin.lender)
		fputs(", \"borrowed\": true", file);
	put_member("verdict", verdict_name(finding->verdict), file);
	fprintf(file, ", \"count\": %llu", finding->count);
	if (finding->measured || finding->count)
		put_position(info, "", position_of(finding), file);
	if (finding->count)
		put_position(info, "first_", finding->first, file);
	if (finding->measured)
		fprintf(file, ", \"measured_ns\": %s, \"limit_ns\": %s, \"margin_ns\": %s",
			format_ns(finding->worst.fs).text, format_ns(finding->worst.limit_fs).text,
			format_ns(finding->worst.margin_fs).text);
	if (origin.sum.text[0])
		put_member("limit_from", origin.sum.text, file);
	if (finding->detail.text[0])
		put_member("detail", finding->detail.text, file);
	if (outcome_cure(outcome, rule))
		put_member("cure", outcome_cure(outcome, rule), file);
	if (rule == RULE_PICTURE && finding->count)
		put_causes(outcome->judgement->comparison, file);
	if (rule == RULE_ALTERNATION && finding->count)
		put_rows(outcome->judgement, file);
	if (rule == RULE_ALTERNATION && outcome->judgement->dc_uv >= 0)
		fprintf(file, ", \"dc_microvolts\": %ld", lround(outcome->judgement->dc_uv));
	fputc('}', file);
}

static void put_pins(const struct capture_info *info, FILE *file)
{
	const char *separator = "";
	struct trace_name name;
	u32 bank, wire;

	for (bank = 0; bank < info->config.banks; bank++) {
		for (wire = 0; wire < WIRE_COUNT; wire++) {
			if (!pin_source(info, bank, wire, &name))
				continue;
			fprintf(file, "%s\"%s\": ", separator,
				wire_name(&info->config, bank, wire).text);
			put_json_string(name.text, file);
			separator = ", ";
		}
		for (wire = 0; wire < SIDE_COUNT; wire++)
			if (side_source(info, bank, wire, &name))
				put_member(side_wire_name(&info->config, bank, wire).text,
					   name.text, file);
	}
}

/**
 * outcome_print_json() - the report for scripts: one object
 * @outcome: the capture
 * @file: receives the text
 */
void outcome_print_json(const struct outcome *outcome, FILE *file)
{
	const struct capture_info *info = outcome->judgement->info;
	const char *separator = "";
	struct srcdrv_error reason;
	u32 rule;

	fprintf(file, "{\n  \"ok\": %s", outcome_judge(outcome, &reason) ? "false" : "true");
	fprintf(file, ", \"dc_checked\": %s", outcome_dc_checked(outcome) ? "true" : "false");
	put_member("capture", info->trace.source.path, file);
	put_member("chip", info->config.chip->name, file);
	if (info->config.chip->origin.like)
		put_member("like", info->config.chip->origin.like, file);
	if (info->config.gate)
		put_member("gate", info->config.gate->name, file);
	if (info->config.gate && info->config.gate->origin.like)
		put_member("gate_like", info->config.gate->origin.like, file);
	fprintf(file, ",\n  \"latch_pulses\": %llu, \"complete_lines\": %llu, \"timescale_ns\": %s",
		info->latches, info->complete_lines,
		format_ns(info->unit_fs).text);
	if (info->sample_hz)
		fprintf(file, ", \"sample_rate_hz\": %.15g", info->sample_hz);
	if (info->timebase == TIMEBASE_CLOCKS)
		fprintf(file, ", \"bus_clock_hz\": %.7g", FS_PER_S / info->sample_fs);
	if (info->timebase != TIMEBASE_MEASURED)
		put_member("note", timebase_note(info).text, file);
	fputs(",\n  \"pins\": {", file);
	put_pins(info, file);
	fputs("},\n  \"rules\": [\n", file);
	for (rule = 0; rule < RULE_COUNT; rule++) {
		if (outcome->judgement->findings[rule].verdict == VERDICT_ABSENT)
			continue;
		fputs(separator, file);
		put_finding(outcome, rule, file);
		separator = ",\n";
	}
	fputs("\n  ]\n}\n", file);
}
