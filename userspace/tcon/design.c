// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the controller cannot do, and the few numbers that it needs beyond the plan's. */

#include "io/units.h"
#include "tcon/tcon.h"

/* The scan takes three clocks to decide on the next line, and counts two frames in 31 bits. */
#define MIN_LINE_PIXELS		8
#define MAX_FRAME_PIXELS	((1U << 30) - 1)
/* The watchdog asks for this long a run of pixel clocks, and allows it twice the time. */
#define ECHO_NS			200
/* The periods of osc that its synchroniser and registers add to a round trip. */
#define ECHO_OSC_CLOCKS		5
/* A pixel clock is too fast if this many periods of osc, or more, shrink below this share. */
#define RATE_OSC_CLOCKS		48
#define RATE_SHARE		0.96

static double clock_ps(const struct srcdrv_plan *plan)
{
	return (double)SRCDRV_PS_KHZ * plan->clock_divider / plan->config.mode.clock_khz;
}

/* Return: the rule's limit, or 0 if the chip has no such rule. */
static double limit_ps(const struct srcdrv_plan *plan, enum srcdrv_rule rule)
{
	const struct srcdrv_limit *limit = &plan->config.chip->limits[rule];

	return limit->symbol ? limit->ps + limit->clocks * clock_ps(plan) : 0;
}

static int check_mode(const struct tcon *tcon, struct srcdrv_error *error)
{
	const struct srcdrv_mode *mode = &tcon->plan.config.mode;
	const struct srcdrv_plan *plan = &tcon->plan;

	if (mode->v.total == mode->v.active)
		return srcdrv_fail(error, -ERANGE,
				   "mode: all %u lines are active, but the controller finds frames by a gap in DE; add at least one line of blanking",
				   mode->v.total);
	if (mode->h.total < MIN_LINE_PIXELS)
		return srcdrv_fail(error, -ERANGE,
				   "mode: a line has %u pixel clocks, but the controller needs %u",
				   mode->h.total, MIN_LINE_PIXELS);
	if (mode->h.total * mode->v.total > MAX_FRAME_PIXELS)
		return srcdrv_fail(error, -ERANGE,
				   "mode: a frame has %u pixel clocks, but the controller counts at most %u",
				   mode->h.total * mode->v.total, MAX_FRAME_PIXELS);
	/* The gate clock rests in the lines that the scan adds, and would miss a pulse in them. */
	if (plan->gate.start_lead > plan->config.gate_offset &&
	    plan->gate.start_lead > mode->v.total - mode->v.active)
		return srcdrv_fail(error, -ERANGE,
				   "mode: gate-start comes %u lines before the top row's, but there are only %u lines of blanking",
				   plan->gate.start_lead, mode->v.total - mode->v.active);
	if (tcon->test_pattern && mode->h.active < TCON_BARS)
		return srcdrv_fail(error, -ERANGE,
				   "--test-pattern: the mode is %u pixels wide, but the bars need %u",
				   mode->h.active, TCON_BARS);
	return 0;
}

/* Return: the time that the pins give a rule, in quarters of a bus clock. See the bus's Verilog. */
u32 tcon_quarters_given(const struct srcdrv_plan *plan, enum srcdrv_rule rule)
{
	bool full_rate = plan->clock_divider == 1;

	if (!plan->config.chip->rsds)
		return 2;
	switch (rule) {
	case SRCDRV_RULE_DATA_HOLD:
		return full_rate ? 0 : 1;
	case SRCDRV_RULE_DATA_SETUP:
	case SRCDRV_RULE_INVERT_SETUP:
	case SRCDRV_RULE_START_SETUP:
		return full_rate ? 2 : 1;
	case SRCDRV_RULE_INVERT_HOLD:
	case SRCDRV_RULE_START_HOLD:
		return full_rate ? 2 : 3;
	case SRCDRV_RULE_LATCH_TO_CLOCK:
		return full_rate ? 4 : 3;
	default:
		return 2;
	}
}

/* The built-in chips meet these at any clock that the plan accepts. A chip file's may not. */
static int check_edges(const struct srcdrv_plan *plan, struct srcdrv_error *error)
{
	static const enum srcdrv_rule rules[] = {
		SRCDRV_RULE_CLOCK_HIGH, SRCDRV_RULE_CLOCK_LOW, SRCDRV_RULE_DATA_SETUP,
		SRCDRV_RULE_DATA_HOLD, SRCDRV_RULE_INVERT_SETUP, SRCDRV_RULE_INVERT_HOLD,
		SRCDRV_RULE_START_SETUP, SRCDRV_RULE_START_HOLD, SRCDRV_RULE_LATCH_TO_CLOCK,
	};
	const struct srcdrv_chip *chip = plan->config.chip;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rules); i++) {
		double given_ps = tcon_quarters_given(plan, rules[i]) * clock_ps(plan) / 4;
		double needed_ps = limit_ps(plan, rules[i]);

		if (needed_ps <= given_ps)
			continue;
		return srcdrv_fail(error, -ERANGE,
				   "chip: the %s needs %s (%s), but at a bus clock of %s MHz the controller gives it %s; %s",
				   chip->name, format_time(needed_ps * FS_PER_PS).text,
				   chip->limits[rules[i]].symbol, SRCDRV_MHZ(plan->bus_clock_khz),
				   format_time(given_ps * FS_PER_PS).text,
				   given_ps ? "lower the refresh rate" :
				   "one bank of RSDS changes its data at the clock's edges, so use banks=2");
	}
	return 0;
}

/* Only a board's oscillator is known well enough to judge the pixel clock's rate by. */
static void design_rate_check(struct tcon *tcon)
{
	double osc_clocks = 2.0 * tcon->osc_hz / (1e3 * host_clock_khz(&tcon->clock));

	for (tcon->rate_bits = 2; osc_clocks < RATE_OSC_CLOCKS; tcon->rate_bits++)
		osc_clocks *= 2;
	tcon->rate_least = osc_clocks * RATE_SHARE;
}

/* Return: the rate that has the pixel clock's shortest period. The logic must keep up with it. */
double tcon_fastest_khz(const struct tcon *tcon)
{
	return SRCDRV_PS_KHZ / host_clock_shortest_ps(&tcon->clock, 1);
}

/**
 * tcon_design() - decide whether the controller can drive a panel, and complete its numbers
 * @tcon: the plan and the options
 * @error: receives the reason if it cannot
 *
 * Return: 0 or -ERANGE.
 */
int tcon_design(struct tcon *tcon, struct srcdrv_error *error)
{
	const struct srcdrv_plan *plan = &tcon->plan;
	u64 pixel_hz = plan->config.mode.clock_khz * 1000ULL;

	if ((tcon->host_named && host_check_plan(&tcon->host, plan, error)) ||
	    srcdrv_plan_check(plan, error))
		return -ERANGE;
	if ((tcon->timing_only && timing_only_check(tcon, error)) || check_mode(tcon, error) ||
	    check_edges(plan, error))
		return -ERANGE;
	tcon->clock = host_clock_of(tcon->host_named ? &tcon->host : NULL,
				    plan->config.mode.clock_khz);
	if (tcon->fpga_named)
		design_rate_check(tcon);
	tcon->echo_clocks = max(DIV_ROUND_UP(pixel_hz * ECHO_NS, 1000000000), 2ULL);
	tcon->echo_timeout = ECHO_OSC_CLOCKS +
			     DIV_ROUND_UP(2ULL * tcon->echo_clocks * tcon->osc_hz, pixel_hz);
	return 0;
}

/**
 * tcon_watchdog_warning() - whether a latch pulse can get too long before the watchdog ends it
 * @tcon: a finished design
 * @warning: receives the explanation if it can
 *
 * Return: whether there is a warning.
 */
bool tcon_watchdog_warning(const struct tcon *tcon, struct srcdrv_error *warning)
{
	const struct srcdrv_plan *plan = &tcon->plan;
	double widest_ps = limit_ps(plan, SRCDRV_RULE_LATCH_WIDTH_MAX);
	/* An echo may be on its way back when the pixel clock stops. */
	double notice_ps = (tcon->echo_timeout + 4) * 1e12 / tcon->osc_hz;

	if (!widest_ps || plan->latch_clocks * clock_ps(plan) + notice_ps <= widest_ps)
		return false;
	srcdrv_error_set(warning,
			 "the watchdog takes up to %s to notice that the pixel clock has stopped, so a latch pulse may then outlast the %s's %s; a faster --osc shortens that",
			 format_time(notice_ps * FS_PER_PS).text, plan->config.chip->name,
			 format_time(widest_ps * FS_PER_PS).text);
	return true;
}

/**
 * tcon_select_pins() - the width of the inversion_select input
 * @tcon: the options
 *
 * Return: the number of pins, which is 0 without that option.
 */
u32 tcon_select_pins(const struct tcon *tcon)
{
	u32 pins = !!tcon->inversion_count;

	while (BIT(pins) < tcon->inversion_count)
		pins++;
	return pins;
}

/**
 * tcon_ready_frames() - how long ready takes to rise after enable, at most
 * @tcon: the plan
 *
 * Return: whole frames; more than four only if the gate drivers take over two to flush.
 */
u32 tcon_ready_frames(const struct tcon *tcon)
{
	const struct srcdrv_axis *v = &tcon->plan.config.mode.v;
	u32 outputs = v->active;

	outputs += tcon->plan.config.gate ? tcon->plan.config.gate_offset : 0;
	return max(DIV_ROUND_UP(outputs, v->total) + 2, (u32)TCON_READY_FRAMES);
}
