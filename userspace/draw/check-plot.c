// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What check --plot draws: the verdict, and below it up to three faults. They are
 * the worst time, the worst fault that has no time, and the first wrong line.
 */

#include <stdlib.h>

#include "draw/check-plot.h"
#include "draw/difference.h"
#include "draw/row-polarities.h"
#include "draw/rule-sketches.h"
#include "io/input.h"
#include "io/units.h"

#define NO_RULE	RULE_COUNT

/**
 * struct check_plot - the picture
 * @outcome: the result
 * @count: the number of @parts
 * @parts: the rules that are drawn, each with a diagram of the pins at its place
 */
struct check_plot {
	const struct outcome *outcome;
	u32 count;
	struct part {
		u32 rule;
		struct timing_diagram diagram;
	} parts[3];
};

/* The margin as a share of the limit, so that 2 ns off 6 ns is worse than 5 ns off 200 ns. */
static double relative_margin(const struct finding *finding)
{
	return finding->worst.margin_fs / fmax(fabs(finding->worst.limit_fs), FS_PER_NS);
}

static bool is_worse(const struct finding *findings, u32 rule, u32 other)
{
	const struct finding *a = &findings[rule], *b = &findings[other];

	if (a->verdict != b->verdict)
		return a->verdict > b->verdict;
	if (a->measured)
		return relative_margin(a) < relative_margin(b);
	/* DC ruins the glass. Of the other faults, the first is the likeliest cause of the rest. */
	if (rule == RULE_ALTERNATION || other == RULE_ALTERNATION)
		return rule == RULE_ALTERNATION;
	return a->first.time < b->first.time;
}

static u32 worst_rule(const struct finding *findings, bool measured)
{
	u32 rule, worst = NO_RULE;

	for (rule = 0; rule < RULE_COUNT; rule++) {
		if (rule == RULE_PICTURE || findings[rule].measured != measured ||
		    (!measured && !findings[rule].count))
			continue;
		if (worst == NO_RULE || is_worse(findings, rule, worst))
			worst = rule;
	}
	return worst;
}

/* @rule is NO_RULE for the report's last line. */
static void quote_report(struct canvas *canvas, const struct outcome *outcome, u32 rule, u32 rgb)
{
	char text[4096] = "", *rest = text;
	FILE *file = fmemopen(text, sizeof(text) - 1, "w");

	if (!file)
		return;
	if (rule == NO_RULE)
		outcome_print_summary(outcome, file);
	else
		outcome_print_finding(outcome, rule, file);
	fclose(file);
	while (rest)
		canvas_paragraph(canvas, DIAGRAM_WIDTH, rgb, "%s", strsep(&rest, "\n"));
}

static void draw_part(struct canvas *canvas, const struct check_plot *plot, const struct part *part)
{
	u32 rule = part->rule;
	const struct capture_info *info = plot->outcome->judgement->info;
	const struct judgement *judgement = plot->outcome->judgement;
	const struct finding *finding = &judgement->findings[rule];
	const char *symbol = rule_symbol(&info->config, rule);
	const char *lead = finding->measured ? "The worst time" : "Broken";

	if (finding->verdict != VERDICT_VIOLATION)
		lead = finding->verdict == VERDICT_PASS ? "The time with the least to spare" :
							  "In doubt";
	canvas->y += 12;
	canvas_title(canvas, DIAGRAM_WIDTH, symbol ? "%s: %s (%s)" : "%s: %s", lead,
		     rule_name(&info->config, rule).text, symbol);
	quote_report(canvas, plot->outcome, rule, CANVAS_INK);
	if (rule == RULE_PICTURE)
		difference_draw(canvas, &info->config, judgement->comparison);
	else if (rule == RULE_ALTERNATION && polarities_show_dc(judgement))
		polarities_draw(canvas, judgement);
	else
		diagram_draw(canvas, &part->diagram);
}

static void draw_check(struct canvas *canvas, const void *subject)
{
	const struct check_plot *plot = subject;
	const struct capture_info *info = plot->outcome->judgement->info;
	struct srcdrv_error reason;
	bool failed = outcome_judge(plot->outcome, &reason);
	u32 i;

	canvas_title(canvas, DIAGRAM_WIDTH, "%s, %ux%u, %s", info->config.chip->name,
		     info->config.mode.h.active, info->config.mode.v.active,
		     failed ? reason.text : input_title(info->trace.source.path));
	quote_report(canvas, plot->outcome, NO_RULE, failed ? CANVAS_BAD : CANVAS_INK);
	for (i = 0; i < plot->count; i++)
		draw_part(canvas, plot, &plot->parts[i]);
}

/* A pass or a doubt is drawn only if there is nothing worse. */
static void choose_parts(struct check_plot *plot)
{
	const struct finding *findings = plot->outcome->judgement->findings;
	bool wrong = findings[RULE_PICTURE].verdict == VERDICT_VIOLATION;
	u32 rules[] = { worst_rule(findings, true), worst_rule(findings, false),
			wrong ? RULE_PICTURE : NO_RULE };
	enum verdict worst = VERDICT_PASS;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(rules); i++)
		if (rules[i] != NO_RULE)
			worst = max(worst, findings[rules[i]].verdict);
	for (i = 0; i < ARRAY_SIZE(rules); i++)
		if (rules[i] != NO_RULE && findings[rules[i]].verdict == worst)
			plot->parts[plot->count++].rule = rules[i];
}

/**
 * check_plot_write() - draw what a capture has shown
 * @history: its pins
 * @outcome: its result
 * @path: as for canvas_write()
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int check_plot_write(const struct pin_history *history, const struct outcome *outcome,
		     const char *path, struct srcdrv_error *error)
{
	struct check_plot *plot = calloc(1, sizeof(*plot));
	struct part *part;
	int ret;

	if (!plot)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	plot->outcome = outcome;
	choose_parts(plot);
	for (part = plot->parts; part < plot->parts + plot->count; part++)
		sketch_rule(&part->diagram, history, outcome->judgement, part->rule);
	ret = history_check(history, error) ?: canvas_write(path, draw_check, plot, error);
	free(plot);
	return ret;
}
