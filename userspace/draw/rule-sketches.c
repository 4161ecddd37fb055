// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * For each rule, a timing diagram of the place in a capture that the report names.
 *
 * A capture is read once, and which rule is worst is known only at its end. So
 * whenever a rule's finding moves to a new place, its diagram is made again, as soon
 * as the pins have been read a little way past that place.
 */

#include <stdlib.h>

#include "check/report-parts.h"
#include "draw/rule-sketches.h"
#include "io/units.h"

/* How far a diagram reaches back from a fault that has no measured time. */
#define CLOCK_CHANGES	12
#define LATCH_CHANGES	3

/**
 * struct sketch - one rule's diagram
 * @drawn: @diagram has its rows too, and not only its times
 * @position: the finding's, which is the diagram's time 0
 * @fs: the finding's measured time
 * @diagram: NULL until the rule has a place
 */
struct sketch {
	bool drawn;
	struct capture_position position;
	double fs;
	struct timing_diagram *diagram;
};

/**
 * struct rule_sketches - the diagrams so far
 * @capture: the capture
 * @history: its pins
 * @sketches: one for each rule
 */
struct rule_sketches {
	const struct capture *capture;
	struct pin_history *history;
	struct sketch sketches[RULE_COUNT];
};

/* In nanoseconds from whichever of a measurement's two edges came later. */
struct marks {
	double first, second;
	double limit_from, limit_to;
};

/**
 * sketches_new() - get ready to follow a capture
 * @capture: open, and not yet run; must outlive the sketches
 *
 * Return: the context for sketches_take(), which needs sketches_free(); NULL if out of memory.
 */
struct rule_sketches *sketches_new(const struct capture *capture)
{
	struct rule_sketches *sketches = calloc(1, sizeof(*sketches));

	if (!sketches)
		return NULL;
	sketches->capture = capture;
	sketches->history = history_new(capture);
	if (sketches->history)
		return sketches;
	free(sketches);
	return NULL;
}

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

static void frame_measurement(const struct rule_sketches *sketches, struct sketch *sketch, u32 rule)
{
	struct marks marks = marks_of(&sketches->capture->findings[rule].worst, rule);
	double from = fmin(fmin(marks.first, marks.second), fmin(marks.limit_from, marks.limit_to));
	double to = fmax(0, fmax(marks.limit_from, marks.limit_to));
	/* Show the clock's edges on both sides, unless the time would then shrink to nothing. */
	double pad = history_look_back_ns(sketches->history, sketch->position, WIRE_CLOCK, 2);

	if (to > from)
		pad = fmin(fmax(pad, 0.3 * (to - from)), 10 * (to - from));
	sketch->diagram->from_ns = from - pad;
	sketch->diagram->to_ns = to + pad;
}

static void frame_fault(const struct rule_sketches *sketches, struct sketch *sketch, u32 rule)
{
	bool by_clock = is_of_side_wires(rule) || rule == RULE_START_ALL ||
			rule == RULE_UNKNOWN_LEVEL || rule == RULE_SAMPLE_RATE;
	double ns = history_look_back_ns(sketches->history, sketch->position,
					 by_clock ? WIRE_CLOCK : WIRE_LATCH,
					 by_clock ? CLOCK_CHANGES : LATCH_CHANGES);

	sketch->diagram->from_ns = -1.05 * ns;
	sketch->diagram->to_ns = 1.05 * ns;
}

/* Return: false if out of memory. */
static bool place_sketch(struct rule_sketches *sketches, u32 rule)
{
	const struct finding *finding = &sketches->capture->findings[rule];
	double tick_fs = sketches->capture->limits.tick_fs;
	struct capture_position position = position_of(finding);
	struct sketch *sketch = &sketches->sketches[rule];
	struct timing_diagram *diagram = sketch->diagram;

	/* This one is about the whole capture, whose beginning may be forgotten by now. */
	if (rule == RULE_SAMPLE_RATE)
		position.time = history_end(sketches->history);
	if (diagram && sketch->position.time == position.time &&
	    sketch->position.bank == position.bank && sketch->fs == finding->worst.fs)
		return true;
	diagram = diagram ?: malloc(sizeof(*diagram));
	if (!diagram)
		return false;
	*sketch = (struct sketch){ false, position, finding->worst.fs, diagram };
	if (finding->measured)
		frame_measurement(sketches, sketch, rule);
	else
		frame_fault(sketches, sketch, rule);
	if (diagram->to_ns > diagram->from_ns)
		return true;
	/* Nothing came before it, so show what follows. */
	diagram->to_ns = fmax(10 * tick_fs / FS_PER_NS, 1000);
	diagram->from_ns = -0.1 * diagram->to_ns;
	return true;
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

static void draw_sketch(struct rule_sketches *sketches, u32 rule)
{
	const struct capture *capture = sketches->capture;
	const struct finding *finding = &capture->findings[rule];
	struct sketch *sketch = &sketches->sketches[rule];
	struct timing_diagram *diagram = sketch->diagram;
	struct marks marks = marks_of(&finding->worst, rule);
	const double *culprit_ns = NULL;

	if (rule == SRCDRV_RULE_DATA_SETUP || rule == SRCDRV_RULE_DATA_HOLD)
		culprit_ns = is_setup(rule) ? &marks.first : &marks.second;
	snprintf(diagram->origin, sizeof(diagram->origin), "the capture's %.50s",
		 format_time(time_fs(capture, sketch->position)).text);
	diagram->guides = true;
	diagram->count = 0;
	history_draw(sketches->history, diagram, sketch->position, is_of_side_wires(rule),
		     culprit_ns);
	if (finding->measured)
		add_measurement(diagram, finding, rule);
	else if (rule != RULE_SAMPLE_RATE)
		diagram_span(diagram, DIAGRAM_SPAN_BAD, 0, 0, "%s",
			     rule_name(&capture->config, rule).text);
	sketch->drawn = true;
}

/**
 * sketches_take() - follow the pins and the findings; a &capture_steps_fn
 * @context: from sketches_new()
 * @steps: the next timestamps
 * @count: how many
 */
void sketches_take(void *context, const struct trace_step *steps, int count)
{
	struct rule_sketches *sketches = context;
	const struct capture *capture = sketches->capture;
	u32 rule;

	history_take(sketches->history, steps, count);
	for (rule = 0; rule < RULE_COUNT; rule++) {
		const struct sketch *sketch = &sketches->sketches[rule];

		if (!(capture->findings[rule].measured || capture->findings[rule].count) ||
		    !place_sketch(sketches, rule))
			continue;
		if (!sketch->drawn && (history_end(sketches->history) - sketch->position.time) *
		    capture->limits.tick_fs > sketch->diagram->to_ns * FS_PER_NS)
			draw_sketch(sketches, rule);
	}
}

/**
 * sketches_finish() - a rule's diagram
 * @sketches: after the capture has been run
 * @rule: one that has been measured, or is worse than a pass
 *
 * Return: the diagram, which lasts until sketches_free(); NULL if out of memory.
 */
const struct timing_diagram *sketches_finish(struct rule_sketches *sketches, u32 rule)
{
	if (!place_sketch(sketches, rule))
		return NULL;
	if (!sketches->sketches[rule].drawn)
		draw_sketch(sketches, rule);
	return sketches->sketches[rule].diagram;
}

/**
 * sketches_free() - release the diagrams
 * @sketches: from sketches_new(), or NULL
 */
void sketches_free(struct rule_sketches *sketches)
{
	u32 rule;

	if (!sketches)
		return;
	for (rule = 0; rule < RULE_COUNT; rule++)
		free(sketches->sketches[rule].diagram);
	free(sketches->history);
	free(sketches);
}
