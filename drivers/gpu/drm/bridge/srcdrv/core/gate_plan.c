// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * When the gate pins move within a line.
 *
 *   gate-start  ___/""""""""""""""""""""""""""\______________   once a frame
 *   gate-off    ______/"""""""""\________________________/"""
 *   gate-clock  _________/""""""""""""""""""""\______________
 *   columns     ===================X~~~~~~~~~~~~~~~~=========
 *                     |<- shut ->| |<- settling ->|      |
 *                                 ^ shut margin     ^^^^^ charge margin
 *
 * From a datasheet's delays, the row changes just before the columns do, and the latch
 * waits for that if need be. A gate file with row-shut or without gate-off describes a
 * board instead: the latch stays, and the row may change in the line period before.
 */

#include <srcdrv/plan.h>

/* Two edges that must come in order are at least one clock apart. */
static u32 gap_clocks(const struct srcdrv_plan *plan, u32 ns)
{
	return srcdrv_plan_ps_clocks(plan, 1000ULL * ns) ?: 1;
}

/* Rounded down, so that a margin is never overstated. */
static s64 span_ns(const struct srcdrv_plan *plan, s64 clocks)
{
	if (clocks < 0)
		return -(s64)srcdrv_plan_clocks_ns(plan, -clocks);
	return div_u64(1000000ULL * clocks * plan->clock_divider, plan->config.mode.clock_khz);
}

static u32 shut_ns(const struct srcdrv_config *config)
{
	return srcdrv_gate_shut_ns(config->gate, config->gate->pins.off) + config->row_delay_ns;
}

static u32 open_ns(const struct srcdrv_config *config)
{
	return srcdrv_gate_open_ns(config->gate, config->gate->pins.off) + config->row_delay_ns;
}

/* Whether the gate file gives a board's measured times, and not a datasheet's delays. */
static bool follows_a_board(const struct srcdrv_gate *gate)
{
	return gate->row_shut_ns || !gate->pins.off;
}

static u32 settling_ns(const struct srcdrv_config *config)
{
	return DIV_ROUND_UP(config->chip->limits[SRCDRV_RULE_SETTLING].ps, 1000);
}

/*
 * A gate driver passes the start pulse on at the clock's fall. So for the next
 * chip the clock's high time is the hold time, and its low time the setup time.
 */
static u32 least_phase_ns(const struct srcdrv_plan *plan, bool high)
{
	const struct srcdrv_gate *gate = plan->config.gate;
	u32 own_ns = high ? gate->clock_high_ns : gate->clock_low_ns;

	if (follows_a_board(gate) && plan->gate.chips == 1)
		return own_ns;
	return max(own_ns, high ? gate->start_hold_ns : gate->start_setup_ns);
}

/* Return: the clock's high time, which shares the spare time evenly with the low time. */
static u32 plan_clock(struct srcdrv_plan *plan)
{
	const struct srcdrv_gate *gate = plan->config.gate;
	u32 high = gap_clocks(plan, least_phase_ns(plan, true));
	u32 low = gap_clocks(plan, least_phase_ns(plan, false));
	u32 line = plan->line_clocks;

	if (line > high + low)
		high += (line - high - low) / 2;
	plan->gate.period_margin_ns = span_ns(plan, line) -
				      DIV_ROUND_UP(1000000, gate->max_clock_khz);
	plan->gate.width_margin_ns =
		min(span_ns(plan, high) - least_phase_ns(plan, true),
		    span_ns(plan, (s64)line - high) - least_phase_ns(plan, false));
	if (high >= line)
		plan->gate.width_margin_ns = min_t(s64, plan->gate.width_margin_ns, -1);
	return high;
}

/* The clocks in each line for which the columns do not float. */
static s64 driven_clocks(const struct srcdrv_plan *plan)
{
	return (s64)plan->line_clocks - (plan->drive_clock - plan->change_clock);
}

/* Sets the shut and charge margins, for a row that shuts @shut clocks before the columns change. */
static void measure_row(struct srcdrv_plan *plan, u32 shut)
{
	plan->gate.shut_margin_ns = span_ns(plan, shut) - shut_ns(&plan->config);
	plan->gate.charge_margin_ns = span_ns(plan, driven_clocks(plan) - shut) -
				      settling_ns(&plan->config);
}

/* Return: the clocks from gate-off's rise to the columns' change. */
static u32 plan_shutting(struct srcdrv_plan *plan, u32 shut)
{
	s64 spare = driven_clocks(plan) - shut -
		    srcdrv_plan_ps_clocks(plan, 1000ULL * settling_ns(&plan->config));

	/* row-delay is seldom more than a guess, so allow half as much again if there is time. */
	if (spare > 0)
		shut += min_t(u32, spare, shut) / 2;
	measure_row(plan, shut);
	return shut;
}

static bool gate_fits(const struct srcdrv_gate_plan *gate)
{
	return gate->period_margin_ns >= 0 && gate->width_margin_ns >= 0 &&
	       gate->charge_margin_ns >= 0 && gate->open_margin_ns >= 0 &&
	       gate->start_margin_ns >= 0;
}

/* Adds line periods to a negative @clock until it is within a line. Return: how many. */
static u32 wrap_into_line(const struct srcdrv_plan *plan, s32 *clock)
{
	u32 lines = 0;

	for (; *clock < 0; lines++)
		*clock += plan->line_clocks;
	return lines;
}

/*
 * Places the gate pins' edges around the latch pulse, which stays where it is. Gate-start
 * lasts for one line, around the clock's rise. @high is the clock's high time.
 */
static void plan_like_a_board(struct srcdrv_plan *plan, u32 high)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_gate *gate = config->gate;
	struct srcdrv_gate_plan *edges = &plan->gate;
	u32 setup = gap_clocks(plan, gate->start_setup_ns), line = plan->line_clocks;
	u32 hold = gap_clocks(plan, gate->start_hold_ns), to_clock = 0, off = 0, before;
	s32 off_rise, clock_rise, start_rise;

	if (gate->pins.off) {
		to_clock = gap_clocks(plan, gate->off_delay_ns);
		off = max(to_clock + gap_clocks(plan, gate->clock_delay_ns),
			  gap_clocks(plan, gate->off_width_ns));
		edges->off_margin_ns = span_ns(plan, off) - gate->off_width_ns;
	}
	before = plan_shutting(plan, gap_clocks(plan, shut_ns(config)));
	edges->open_margin_ns = span_ns(plan, (s64)line - off) - (open_ns(config) ?: 1);
	setup += (max(line, setup + hold) - setup - hold) / 2;
	edges->start_margin_ns = min(span_ns(plan, setup) - gate->start_setup_ns,
				     span_ns(plan, (s64)line - setup) - (gate->start_hold_ns ?: 1));
	if (!gate_fits(edges))
		return;

	edges->shut_clock = (s32)plan->change_clock - (s32)before;
	off_rise = edges->shut_clock;
	/* If the clock follows the latch into the next line period, it comes as late as it can. */
	clock_rise = min(off_rise + (s32)to_clock, (s32)line - 1);
	start_rise = clock_rise - (s32)setup;
	wrap_into_line(plan, &off_rise);
	edges->clock_lead = wrap_into_line(plan, &clock_rise);
	edges->start_lead += wrap_into_line(plan, &start_rise);
	edges->off_rise = off_rise;
	edges->off_fall = off_rise + off;
	edges->clock_rise = clock_rise;
	edges->clock_fall = clock_rise + high;
	edges->start_rise = start_rise;
	edges->start_fall = start_rise + line;
}

/*
 * Places the gate pins' edges by the datasheet's delays. @high is the clock's high time.
 * Return: by how many clocks the latch pulse must wait, so that every rise is within the line.
 */
static u32 plan_by_delays(struct srcdrv_plan *plan, u32 high)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_gate *gate = config->gate;
	struct srcdrv_gate_plan *edges = &plan->gate;
	u32 before, setup, delay;
	/* The register moves once every output is off, and they come on once it has moved. */
	u32 to_clock = gap_clocks(plan, gate->off_delay_ns);
	u32 shut = max(gap_clocks(plan, shut_ns(config)), to_clock + 1);
	u32 off = max(to_clock + gap_clocks(plan, gate->clock_delay_ns), shut);

	off = max(off, gap_clocks(plan, gate->off_width_ns));
	before = plan_shutting(plan, shut);
	edges->off_margin_ns = span_ns(plan, off) - gate->off_width_ns;
	edges->open_margin_ns = span_ns(plan, (s64)plan->line_clocks - off - 1) - open_ns(config);
	if (!gate_fits(edges))
		return 0;

	setup = min(gap_clocks(plan, 2 * gate->start_setup_ns), plan->line_clocks - high);
	setup = max(setup, to_clock);
	edges->start_margin_ns = min(span_ns(plan, setup) - gate->start_setup_ns,
				     span_ns(plan, high) - gate->start_hold_ns);
	delay = max(before + setup - to_clock, plan->change_clock) - plan->change_clock;
	edges->off_rise = plan->change_clock + delay - before;
	edges->off_fall = edges->off_rise + off;
	edges->clock_rise = edges->off_rise + to_clock;
	edges->clock_fall = edges->clock_rise + high;
	edges->start_rise = edges->clock_rise - setup;
	edges->start_fall = edges->clock_fall;
	edges->shut_clock = edges->off_rise;
	return delay;
}

/**
 * srcdrv_gate_plan_init() - the gate driver's part of srcdrv_plan_init()
 * @plan: a plan with a gate driver, whose source bus is laid out
 *
 * Return: by how many clocks the caller must delay the latch pulse. The edges assume that it does.
 */
u32 srcdrv_gate_plan_init(struct srcdrv_plan *plan)
{
	const struct srcdrv_config *config = &plan->config;
	struct srcdrv_gate_plan *edges = &plan->gate;
	u32 lines = config->mode.v.total, delay = 0;

	edges->chips = DIV_ROUND_UP(config->gate_offset + config->mode.v.active,
				    config->gate_outputs);
	edges->start_lead = config->gate_offset;
	if (follows_a_board(config->gate))
		plan_like_a_board(plan, plan_clock(plan));
	else
		delay = plan_by_delays(plan, plan_clock(plan));
	edges->start_line = (lines - edges->start_lead % lines) % lines;
	return delay;
}

/**
 * srcdrv_gate_plan_measure_row() - renew a row's margins after the latch pulse's fall has moved
 * @plan: a plan whose gate pins have their edges
 */
void srcdrv_gate_plan_measure_row(struct srcdrv_plan *plan)
{
	measure_row(plan, plan->change_clock - plan->gate.shut_clock);
}

/**
 * srcdrv_gate_plan_check() - the gate driver's part of srcdrv_plan_check()
 * @plan: a plan with a gate driver
 * @error: receives the reason if the rows cannot follow the mode
 *
 * Return: SRCDRV_FITS, which is 0, or the first limit that is broken.
 */
enum srcdrv_verdict srcdrv_gate_plan_check(const struct srcdrv_plan *plan,
					   struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_gate_plan *edges = &plan->gate;
	const struct srcdrv_gate *gate = config->gate;
	s64 line_ns = span_ns(plan, plan->line_clocks);

	if (gate_fits(edges))
		return SRCDRV_FITS;
	srcdrv_error_set(error, "mode: a line lasts %lld ns, but ", line_ns);
	if (edges->period_margin_ns < 0 || edges->width_margin_ns < 0) {
		srcdrv_error_append(error,
				    "the %s's clock may run at up to %u kHz, and must be high for %u ns and low for %u ns; lower the refresh rate",
				    gate->name, gate->max_clock_khz, least_phase_ns(plan, true),
				    least_phase_ns(plan, false));
		return SRCDRV_GATE_TOO_FAST;
	}
	if (edges->start_margin_ns < 0) {
		srcdrv_error_append(error,
				    "the %s's start pin needs %u ns of setup and %u ns of hold; lower the refresh rate",
				    gate->name, gate->start_setup_ns, gate->start_hold_ns);
		return SRCDRV_GATE_TOO_FAST;
	}
	if (edges->charge_margin_ns < 0)
		srcdrv_error_append(error,
				    "a row needs %lld ns to charge: the %s's outputs must settle, and then the row shut",
				    line_ns - edges->charge_margin_ns, config->chip->name);
	else
		srcdrv_error_append(error,
				    "a row needs %lld ns to charge: it must open fully, and then shut",
				    line_ns - edges->open_margin_ns);
	srcdrv_error_append(error,
			    ", which takes the %s's %u ns and a row-delay of %u ns; lower the refresh rate",
			    gate->name, shut_ns(config) - config->row_delay_ns,
			    config->row_delay_ns);
	return SRCDRV_ROW_TOO_SHORT;
}

/* Whether a pulse is high, be it this line's or the end of the previous line's. */
static bool in_pulse(const struct srcdrv_plan *plan, u32 clock, u32 rise, u32 fall, bool this_line,
		     bool previous_line)
{
	return (this_line && clock >= rise && (clock < fall || fall >= plan->line_clocks)) ||
	       (previous_line && clock + plan->line_clocks < fall);
}

/**
 * srcdrv_gate_levels() - the gate pins while the panel is being scanned
 * @plan: the plan
 * @line: the line period, from 0 at the top row's data to the last of the blanking
 * @clock: from 0 at that line's start pulse
 *
 * Return: the SRCDRV_PIN_GATE_* that are high. That is none without a gate
 * driver, and gate-off alone if the rows cannot follow the mode.
 */
u8 srcdrv_gate_levels(const struct srcdrv_plan *plan, u32 line, u32 clock)
{
	const struct srcdrv_gate_plan *edges = &plan->gate;
	u32 after_start = (edges->start_line + 1) % plan->config.mode.v.total;
	u8 levels = 0;

	if (!plan->config.gate)
		return 0;
	if (!gate_fits(edges))
		return plan->config.gate->pins.off ? SRCDRV_PIN_GATE_OFF : 0;
	if (in_pulse(plan, clock, edges->clock_rise, edges->clock_fall, true, true))
		levels |= SRCDRV_PIN_GATE_CLOCK;
	if (plan->config.gate->pins.off &&
	    in_pulse(plan, clock, edges->off_rise, edges->off_fall, true, true))
		levels |= SRCDRV_PIN_GATE_OFF;
	if (in_pulse(plan, clock, edges->start_rise, edges->start_fall, line == edges->start_line,
		     line == after_start))
		levels |= SRCDRV_PIN_GATE_START;
	return levels;
}

/**
 * srcdrv_gate_mark_line() - add the gate pins to a line's bus words, for srcdrv_report_bus()
 * @plan: the plan
 * @line: the line's number
 * @pins: the first bank's @plan->clocks words, which the model has already taken
 */
void srcdrv_gate_mark_line(const struct srcdrv_plan *plan, u32 line, struct srcdrv_pins *pins)
{
	u32 clock;

	for (clock = 0; plan->config.gate && clock < plan->clocks; clock++)
		pins[clock].control |= srcdrv_gate_levels(plan, line, clock);
}
