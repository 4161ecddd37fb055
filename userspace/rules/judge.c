// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Hands what a capture tells to the parts of the judge, and collects their findings. */

#include <stdlib.h>

#include "rules/watches.h"

/* The parts, and what they have seen of each rule. */
struct judge {
	const struct judge_request *request;
	struct judgement *judgement;
	struct finding seen[RULE_COUNT];
	struct limits limits;
	struct bus_watch *bus;
	struct line_watch *lines;
	struct gate_timing *gate;
	struct scan_watch *scan;
	struct dc_watch *dc;
	bool doubled;
};

static void on_steps(void *context, const struct trace_step *steps,
		     const struct bus_steps *buses, int count)
{
	struct judge *judge = context;

	if (judge->request->on_steps)
		judge->request->on_steps(judge->request->context, steps, count);
	bus_take_steps(judge->bus, steps, buses, count);
}

static void on_oddity(void *context, enum oddity oddity, struct capture_position position,
		      u64 number)
{
	bus_take_oddity(((struct judge *)context)->bus, oddity, position, number);
}

static int on_latch(void *context, const struct capture_line *line,
		    const struct srcdrv_model *model)
{
	const struct judge_request *request = ((struct judge *)context)->request;

	return request->on_latch ? request->on_latch(request->context, line, model) : 0;
}

static void on_event(void *context, const struct event *event)
{
	struct judge *judge = context;
	struct cells *cells = judge->judgement->cells;

	cells_take(cells, event);
	lines_take(judge->lines, event);
	if (judge->limits.info->config.gate) {
		gate_timing_take(judge->gate, event, event->kind != EVENT_COLUMNS ? 0 :
				 bus_settling_delay_fs(judge->bus, event->line));
		scan_take(judge->scan, event);
	}
	if (event->kind != EVENT_END)
		return;
	judge->doubled |= event->stretch->doubled;
	dc_judge_stretch(judge->dc, event->stretch);
	if (judge->request->expectation)
		expectation_compare(judge->request->expectation, cells, event->stretch);
	bus_end_stretch(judge->bus);
}

static int run(struct judge *judge, struct capture *capture, struct srcdrv_error *error)
{
	struct expectation *expectation = judge->request->expectation;
	const struct capture_listener listener = {
		judge, on_steps, on_oddity, on_latch, on_event, .keeps_bus = expectation
	};
	struct judgement *judgement = judge->judgement;
	struct bus_summary bus;
	int ret;

	judgement->info = capture_info(capture);
	judgement->dc_limit_uv = judge->request->dc_limit_uv;
	judgement->cells = cells_new(capture);
	limits_init(&judge->limits, judgement->info, judge->seen);
	judge->bus = bus_watch_new(&judge->limits);
	judge->lines = line_watch_new(&judge->limits);
	judge->gate = gate_timing_new(&judge->limits);
	judge->scan = scan_watch_new(&judge->limits);
	judge->dc = judgement->cells ? dc_watch_new(capture, judgement) : NULL;
	if (!judge->bus || !judge->lines || !judge->gate || !judge->scan || !judge->dc)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	ret = capture_run(capture, &listener, error);
	if (ret)
		return ret;

	bus = bus_finish(judge->bus);
	scan_finish(judge->scan);
	gate_timing_finish(judge->gate);
	judge->seen[RULE_ALTERNATION] = dc_finish(judge->dc, lines_polarity(judge->lines));
	if (expectation) {
		judgement->comparison = expectation_finish(expectation);
		picture_finish(&judge->limits, judgement->comparison, judge->doubled);
	}
	resolution_decide(judgement, &judge->limits, bus);
	cells_finish(judgement->cells);
	return cells_check(judgement->cells, error);
}

/**
 * judge_capture() - read a capture, and hold it to every rule
 * @result: receives the judgement, which needs judgement_free() even after a failure
 * @capture: open and not yet run; must outlive the judgement
 * @request: what else to judge it by
 * @error: receives the reason for a failure
 *
 * Return: 0, whatever the verdicts are, or a negative error number.
 */
int judge_capture(struct judgement **result, struct capture *capture,
		  const struct judge_request *request, struct srcdrv_error *error)
{
	struct judge judge = { request, *result = calloc(1, sizeof(**result)), .doubled = false };
	int ret = *result ? run(&judge, capture, error) : srcdrv_fail(error, -ENOMEM, "out of memory");

	free(judge.bus);
	free(judge.lines);
	free(judge.gate);
	free(judge.scan);
	dc_watch_free(judge.dc);
	return ret;
}

/* Warns of the faults that spoil a capture's voltages. */
void judgement_warn(const struct judgement *judgement)
{
	const struct finding *finding = &judgement->findings[RULE_UNKNOWN_LEVEL];
	const struct trace *trace = &judgement->info->trace;
	u32 rule;

	if (finding->verdict == VERDICT_VIOLATION)
		trace_warn(trace, "in line %llu, %s; 'srcdrv check' tells more",
			   finding->first.line, finding->detail.text);
	finding = &judgement->findings[RULE_IDLE_LEVEL];
	if (finding->verdict == VERDICT_VIOLATION)
		trace_warn(trace, "%s", finding->detail.text);
	for (rule = RULE_GATE_OFF_SENSE; rule <= RULE_GATE_STRAPS; rule++) {
		finding = &judgement->findings[rule];
		if (finding->verdict != VERDICT_VIOLATION)
			continue;
		trace_warn(trace, "the gate pins break %s%s%s; 'srcdrv check' tells more",
			   rule_table[rule].name, finding->detail.text[0] ? ": " : "",
			   finding->detail.text);
		break;
	}
}

/* Releases a judgement from judge_capture(), which may be NULL. */
void judgement_free(struct judgement *judgement)
{
	if (judgement)
		cells_free(judgement->cells);
	free(judgement);
}
