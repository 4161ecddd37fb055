// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* For each rule, a timing diagram of the place in a capture that the report names. */

#include "check/report-parts.h"
#include "draw/rule-sketches.h"
#include "rules/timing.h"

/* How far a diagram reaches back from a fault that has no measured time. */
#define CLOCK_CHANGES	12
#define LATCH_CHANGES	3

/* In nanoseconds from whichever of a measurement's two edges came later. */
struct marks {
	double first, second;
	double limit_from, limit_to;
};

static bool is_setup(u32 rule)
{
	u32 pins;

	for (pins = 0; pins < SAMPLED_COUNT; pins++)
		if (rule == setup_rule(pins))
			return true;
	return false;
}

static bool is_of_side_wires(u32 rule)
{
	return rule == RULE_CLOCK_PAIR || rule == RULE_DATA_PAIRS || rule == RULE_CARRY ||
	       rule >= RULE_STRAP;
}

/*
 * A time is negative if its edges came in the wrong order. A setup time is counted
 * back from the edge that takes the pin, and any other on from its first edge.
 */
static struct marks marks_of(const struct measurement *measurement, u32 rule)
{
	double ns = measurement->fs / FS_PER_NS, limit_ns = measurement->limit_fs / FS_PER_NS;
	struct marks marks = { .first = fmin(-ns, 0), .second = fmin(ns, 0) };

	marks.limit_from = is_setup(rule) ? marks.second - limit_ns : marks.first;
	marks.limit_to = marks.limit_from + limit_ns;
	return marks;
}

/* Chooses the diagram's range of time for a rule that has a measured time. */
static void frame_measurement(struct timing_diagram *diagram, const struct pin_history *history,
			      struct capture_position position, struct marks marks)
{
	double from = fmin(fmin(marks.first, marks.second), fmin(marks.limit_from, marks.limit_to));
	double to = fmax(0, fmax(marks.limit_from, marks.limit_to));
	/* Show the clock's edges on both sides, unless the time would then shrink to nothing. */
	double pad = history_look_back_ns(history, position, WIRE_CLOCK, 2);

	if (to > from)
		pad = fmin(fmax(pad, 0.3 * (to - from)), 10 * (to - from));
	diagram->from_ns = from - pad;
	diagram->to_ns = to + pad;
}

/* Chooses the diagram's range of time for a fault that has no measured time. */
static void frame_fault(struct timing_diagram *diagram, const struct pin_history *history,
			struct capture_position position, u32 rule)
{
	bool by_clock = is_of_side_wires(rule) || rule == RULE_START_ALL ||
			rule == RULE_UNKNOWN_LEVEL || rule == RULE_SAMPLE_RATE;
	double ns = history_look_back_ns(history, position, by_clock ? WIRE_CLOCK : WIRE_LATCH,
					 by_clock ? CLOCK_CHANGES : LATCH_CHANGES);

	diagram->from_ns = -1.05 * ns;
	diagram->to_ns = 1.05 * ns;
}

static void add_measurement(struct timing_diagram *diagram, const struct finding *finding, u32 rule)
{
	const struct measurement *worst = &finding->worst;
	struct marks marks = marks_of(worst, rule);
	enum diagram_kind kind = DIAGRAM_SPAN_BAD;

	if (finding->verdict == VERDICT_PASS)
		kind = DIAGRAM_SPAN_GOOD;
	diagram_span(diagram, DIAGRAM_SPAN, marks.limit_from, marks.limit_to, "limit: %s %s",
		     rule_table[rule].maximum ? "at most" : "at least",
		     format_time(worst->limit_fs).text);
	diagram_span(diagram, kind, marks.first, marks.second, "measured: %s%s",
		     format_time(worst->fs).text,
		     worst->fs < 0 ? ", with the edges in the other order" : "");
}

/* Fills @diagram, which is all zeros, for a rule that was measured or is worse than a pass. */
void sketch_rule(struct timing_diagram *diagram, const struct pin_history *history,
		 const struct judgement *judgement, u32 rule)
{
	const struct finding *finding = &judgement->findings[rule];
	struct capture_position position = position_of(finding);
	struct marks marks = marks_of(&finding->worst, rule);
	const struct capture_info *info = judgement->info;
	const double *culprit_ns = NULL;

	/* The sample rate has no place of its own, so show the clocks before the capture's end. */
	if (rule == RULE_SAMPLE_RATE)
		position.time = history_end(history);
	if (finding->measured)
		frame_measurement(diagram, history, position, marks);
	else
		frame_fault(diagram, history, position, rule);
	/* If nothing came before it, show what follows. */
	if (diagram->to_ns <= diagram->from_ns) {
		diagram->to_ns = fmax(10 * info->tick_fs / FS_PER_NS, 1000);
		diagram->from_ns = -0.1 * diagram->to_ns;
	}
	if (rule == SRCDRV_RULE_DATA_SETUP || rule == SRCDRV_RULE_DATA_HOLD)
		culprit_ns = is_setup(rule) ? &marks.first : &marks.second;
	snprintf(diagram->origin, sizeof(diagram->origin), "the capture's %.50s",
		 format_time(time_fs(info, position)).text);
	diagram->guides = true;
	history_draw(history, diagram, position, is_of_side_wires(rule), culprit_ns);
	if (finding->measured)
		add_measurement(diagram, finding, rule);
	else if (rule != RULE_SAMPLE_RATE)
		diagram_span(diagram, DIAGRAM_SPAN_BAD, 0, 0, "%s",
			     rule_name(&info->config, rule).text);
}
