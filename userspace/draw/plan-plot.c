// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A plan as a timing diagram: one line from its start pulse until the next line replaces it. */

#include <stdlib.h>

#include "draw/plan-plot.h"
#include "draw/timing-diagram.h"

/* The line periods that can show: the one before, the line itself, and two after it. */
#define FIRST_LINE	(-1)
#define LAST_LINE	2

struct plan_plot {
	const struct srcdrv_plan *plan;
	struct timing_diagram diagram;
};

static const char *const line_names[] = { "line n - 1", "line n", "line n + 1", "line n + 2" };

/* The time of a clock in a line period. Clocks past its end run on into the next. */
static double at(const struct srcdrv_plan *plan, int line, u32 clock)
{
	return ((double)line * plan->line_clocks + clock) * 1e6 * plan->clock_divider /
	       plan->config.mode.clock_khz;
}

static double settling_ns(const struct srcdrv_plan *plan)
{
	return plan->config.chip->limits[SRCDRV_RULE_SETTLING].ps / 1e3;
}

static bool has_gate_edges(const struct srcdrv_plan *plan)
{
	return plan->gate.clock_fall;
}

static void add_margin(struct timing_diagram *diagram, const char *name, double from_ns, s64 ns)
{
	diagram_span(diagram, ns < 0 ? DIAGRAM_SPAN_BAD : DIAGRAM_SPAN_GOOD, from_ns, from_ns + ns,
		     "%s margin %lld ns", name, ns);
}

/* A pin that pulses in each of the line periods from @first to @last. */
static void add_pulses(struct timing_diagram *diagram, const struct srcdrv_plan *plan,
		       const char *role, const char *pin, bool active_low, u32 rise, u32 fall,
		       int first, int last)
{
	enum diagram_level idle = active_low ? DIAGRAM_HIGH : DIAGRAM_LOW;
	char name[64];
	int line;

	snprintf(name, sizeof(name), "%s (%s)", role, pin);
	diagram_signal(diagram, name, idle);
	for (line = first; line <= last; line++) {
		diagram_change(diagram, at(plan, line, rise),
			       active_low ? DIAGRAM_LOW : DIAGRAM_HIGH, NULL);
		diagram_change(diagram, at(plan, line, fall), idle, NULL);
	}
	diagram_span(diagram, DIAGRAM_SPAN, at(plan, 0, rise), at(plan, 0, fall),
		     "%s at clock %u, for %u clock%s", active_low ? "falls" : "rises", rise,
		     fall - rise, fall - rise == 1 ? "" : "s");
}

/* The polarity's level depends on the line and the frame, but it always changes at one clock. */
static void add_polarity(struct timing_diagram *diagram, const struct srcdrv_plan *plan)
{
	char name[64];
	int line;

	snprintf(name, sizeof(name), "polarity (%s)", plan->config.chip->pins.polarity);
	diagram_signal(diagram, name, DIAGRAM_VALID);
	for (line = FIRST_LINE; line <= LAST_LINE; line++)
		diagram_change(diagram, at(plan, line, plan->polarity_clock), DIAGRAM_VALID,
			       line_names[line - FIRST_LINE]);
	if (plan->polarity_clock)
		diagram_span(diagram, DIAGRAM_SPAN, 0, at(plan, 0, plan->polarity_clock),
			     "changes at clock %u", plan->polarity_clock);
}

static void add_source_bus(struct timing_diagram *diagram, const struct srcdrv_plan *plan)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	s64 spare = (s64)plan->line_clocks - plan->needed_clocks;
	int line;

	add_pulses(diagram, plan, "start",
		   config->shift == SRCDRV_SHIFT_LEFT ? chip->pins.start_left :
							chip->pins.start_right,
		   chip->start_active_low, 0, 1, FIRST_LINE, LAST_LINE);
	diagram_span(diagram, DIAGRAM_SPAN, 0, at(plan, 1, 0), "line period %u clocks, %llu ns",
		     plan->line_clocks, plan->line_ns);
	diagram_signal(diagram, "data", DIAGRAM_LOW);
	for (line = FIRST_LINE; line <= LAST_LINE; line++) {
		diagram_change(diagram, at(plan, line, config->start_delay), DIAGRAM_VALID,
			       line_names[line - FIRST_LINE]);
		diagram_change(diagram, at(plan, line, config->start_delay + plan->data_clocks[0]),
			       DIAGRAM_LOW, NULL);
	}
	diagram_span(diagram, DIAGRAM_SPAN, at(plan, 0, config->start_delay),
		     at(plan, 0, config->start_delay + plan->data_clocks[0]),
		     "from clock %u, for %u clocks", config->start_delay, plan->data_clocks[0]);
	add_polarity(diagram, plan);
	add_pulses(diagram, plan, "latch", chip->pins.latch, chip->latch_active_low,
		   plan->latch_clock, plan->latch_clock + plan->latch_clocks, FIRST_LINE,
		   LAST_LINE);
	diagram_span(diagram, spare < 0 ? DIAGRAM_SPAN_BAD : DIAGRAM_SPAN_GOOD,
		     at(plan, 0, plan->needed_clocks), at(plan, 1, 0), "line margin %lld clocks",
		     spare);
}

static void add_columns(struct timing_diagram *diagram, const struct srcdrv_plan *plan)
{
	double driven_ns = at(plan, 0, plan->drive_clock);
	int line;

	diagram_signal(diagram, "columns", DIAGRAM_CHANGING);
	for (line = FIRST_LINE; line <= LAST_LINE; line++) {
		diagram_change(diagram, at(plan, line, plan->change_clock), DIAGRAM_CHANGING,
			       "settling");
		diagram_change(diagram, at(plan, line, plan->drive_clock) + settling_ns(plan),
			       DIAGRAM_VALID, line_names[line - FIRST_LINE]);
	}
	if (plan->config.chip->floats_during_latch)
		diagram_span(diagram, DIAGRAM_SPAN, at(plan, 0, plan->latch_clock), driven_ns,
			     "the outputs float");
	diagram_span(diagram, DIAGRAM_SPAN, driven_ns, driven_ns + settling_ns(plan),
		     "settling %.0f ns", settling_ns(plan));
	add_margin(diagram, "settling", driven_ns + settling_ns(plan),
		   plan->line_ns - plan->settling_ns);
}

static void add_gate_pins(struct timing_diagram *diagram, const struct srcdrv_plan *plan)
{
	const struct srcdrv_gate *gate = plan->config.gate;
	const struct srcdrv_gate_pin_names *pins = &gate->pins;
	int early = plan->gate.start_lead - plan->config.gate_offset;
	const struct srcdrv_gate_plan *edges = &plan->gate;
	bool forward = plan->config.scan == SRCDRV_SCAN_FORWARD;

	add_pulses(diagram, plan, "gate-start", forward ? pins->start_forward : pins->start_reverse,
		   gate->start_active_low, edges->start_rise, edges->start_fall, -early, -early);
	add_pulses(diagram, plan, "gate-clock", pins->clock, gate->clock_falling, edges->clock_rise,
		   edges->clock_fall, FIRST_LINE, LAST_LINE);
	if (pins->off)
		add_pulses(diagram, plan, "gate-off", pins->off, gate->off_active_low,
			   edges->off_rise, edges->off_fall, FIRST_LINE, LAST_LINE);
}

static void add_row(struct timing_diagram *diagram, const struct srcdrv_plan *plan)
{
	const struct srcdrv_gate_plan *edges = &plan->gate;
	u32 delay_ns = srcdrv_gate_shut_ns(plan->config.gate, plan->config.gate->pins.off) +
		       plan->config.row_delay_ns;
	int line = edges->shut_clock < 0 ? -1 : 0;
	double opens_ns = at(plan, line, edges->off_fall);
	double shuts_ns = at(plan, line + 1, edges->off_rise);

	diagram_signal(diagram, "row n, far end", DIAGRAM_LOW);
	diagram_change(diagram, opens_ns, DIAGRAM_CHANGING, NULL);
	diagram_change(diagram, opens_ns + delay_ns, DIAGRAM_HIGH, "open");
	diagram_change(diagram, shuts_ns, DIAGRAM_CHANGING, NULL);
	diagram_change(diagram, shuts_ns + delay_ns, DIAGRAM_LOW, NULL);
	add_margin(diagram, "row charge", shuts_ns - edges->charge_margin_ns,
		   edges->charge_margin_ns);
	diagram_span(diagram, DIAGRAM_SPAN, shuts_ns, shuts_ns + delay_ns,
		     "driver's delay and row-delay %u ns", delay_ns);
	add_margin(diagram, "row shut", shuts_ns + delay_ns, edges->shut_margin_ns);
}

/* There are no gate edges to draw, so show what is missing before the columns next change. */
static void add_gate_shortfall(struct timing_diagram *diagram, const struct srcdrv_plan *plan)
{
	const struct srcdrv_gate_plan *gate = &plan->gate;
	const struct {
		const char *name;
		s64 ns;
	} margins[] = {
		{ "row charge", gate->charge_margin_ns },
		{ "row open", gate->open_margin_ns },
		{ "gate clock period", gate->period_margin_ns },
		{ "gate clock width", gate->width_margin_ns },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(margins); i++)
		if (margins[i].ns < 0)
			add_margin(diagram, margins[i].name, at(plan, 1, plan->change_clock),
				   margins[i].ns);
}

/* The margins that are too small or too far apart to be drawn to scale. */
static void write_other_margins(struct canvas *canvas, const struct srcdrv_plan *plan)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_limit *widest = &config->chip->limits[SRCDRV_RULE_LATCH_WIDTH_MAX];
	u32 top_khz = srcdrv_chip_max_clock_khz(config->chip, config->vcc_uv);
	const struct srcdrv_gate_plan *gate = &plan->gate;
	struct srcdrv_error text;
	s64 carry_ps;

	srcdrv_error_set(&text, "Bus clock %s MHz, of at most %s MHz",
			 SRCDRV_MHZ(plan->bus_clock_khz), SRCDRV_MHZ(top_khz));
	if (srcdrv_plan_carry_margin(plan, &carry_ps))
		srcdrv_error_append(&text, "; carry margin %.3f ns", carry_ps / 1e3);
	if (widest->symbol)
		srcdrv_error_append(&text, "; latch margin %lld ns", widest->ps / 1000 -
				    (s64)srcdrv_plan_clocks_ns(plan, plan->latch_clocks));
	canvas_paragraph(canvas, DIAGRAM_WIDTH, CANVAS_GREY, "%s.", text.text);
	if (!has_gate_edges(plan))
		return;
	canvas_paragraph(canvas, DIAGRAM_WIDTH, CANVAS_GREY,
			 "The %s's margins: clock period %lld ns, clock width %lld ns, gate-start %lld ns, gate-off %lld ns, row open %lld ns. Gate-start pulses only in line period %u of each frame.",
			 config->gate->name, gate->period_margin_ns, gate->width_margin_ns,
			 gate->start_margin_ns, gate->off_margin_ns, gate->open_margin_ns,
			 gate->start_line);
}

static void draw_plan(struct canvas *canvas, const void *subject)
{
	const struct plan_plot *plot = subject;
	const struct srcdrv_config *config = &plot->plan->config;
	struct srcdrv_error note;
	bool fits = !srcdrv_plan_check(plot->plan, &note);
	unsigned int next = 0;

	canvas_title(canvas, DIAGRAM_WIDTH, "One line of %ux%u on the %s: %s",
		     config->mode.h.active, config->mode.v.active, config->chip->name,
		     fits ? "fits" : "does not fit");
	if (!fits)
		canvas_paragraph(canvas, DIAGRAM_WIDTH, CANVAS_BAD, "%s", note.text);
	while (srcdrv_plan_next_warning(plot->plan, &next, &note))
		canvas_paragraph(canvas, DIAGRAM_WIDTH, CANVAS_ORANGE, "Warning: %s", note.text);
	write_other_margins(canvas, plot->plan);
	diagram_draw(canvas, &plot->diagram);
}

/**
 * plot_plan() - draw one line's timing, with its margins
 * @plan: the plan, which need not fit
 * @path: the file
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int plot_plan(const struct srcdrv_plan *plan, const char *path, struct srcdrv_error *error)
{
	double end_ns = fmax(at(plan, 1, max(plan->needed_clocks, plan->change_clock)),
			     at(plan, 0, plan->drive_clock) + settling_ns(plan));
	struct plan_plot *plot = calloc(1, sizeof(*plot));
	struct timing_diagram *diagram;
	int ret;

	if (!plot)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	plot->plan = plan;
	diagram = &plot->diagram;
	diagram->from_ns = -0.02 * end_ns;
	diagram->to_ns = 1.04 * end_ns;
	strcpy(diagram->origin, "the start pulse of line n");
	add_source_bus(diagram, plan);
	add_columns(diagram, plan);
	if (has_gate_edges(plan)) {
		add_gate_pins(diagram, plan);
		add_row(diagram, plan);
	} else {
		add_gate_shortfall(diagram, plan);
	}
	ret = canvas_write(path, draw_plan, plot, error);
	free(plot);
	return ret;
}
