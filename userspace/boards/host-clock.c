// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The plan counts in clocks of even length. A fractional divider mixes two lengths instead, and
 * may miss the rate altogether, so each of the plan's times is judged again at its worst.
 */

#include <math.h>

#include "boards/host-clock.h"
#include "io/units.h"

/* Rounding must not break a limit that is met exactly. */
#define ROUNDING_PS	0.001
/* A search for a rate that works takes at most this many steps each way. */
#define SEARCH_STEPS	100000

double host_clock_khz(const struct host_clock *clock)
{
	return (double)clock->parent_khz * clock->unit / clock->divisor;
}

/**
 * host_clock_of() - the clock that a host makes when it is asked for a rate
 * @host: the host, or NULL for an ideal one
 * @khz: the mode's pixel clock
 *
 * Linux rounds the divisor down, limits it to the register, and takes the parent that then
 * comes nearest (drivers/clk/bcm/clk-bcm2835.c).
 *
 * Return: the clock.
 */
struct host_clock host_clock_of(const struct host *host, u32 khz)
{
	struct host_clock best = { khz, 1, 1 };
	u32 i;

	for (i = 0; host && i < host->parent_count; i++) {
		struct host_clock clock = { host->parents_khz[i], 0, BIT(host->divider_bits[1]) };
		u64 largest = ((u64)clock.unit << host->divider_bits[0]) - 1;
		u64 divisor = max((u64)clock.parent_khz * clock.unit / khz, (u64)clock.unit);

		clock.divisor = min(divisor, largest);
		if (!i || fabs(host_clock_khz(&clock) - khz) < fabs(host_clock_khz(&best) - khz))
			best = clock;
	}
	return best;
}

/* Each half of a period is taken to last half of that period. */
static double span_ps(const struct host_clock *clock, double periods, double (*whole)(double))
{
	double divisor = (double)clock->divisor / clock->unit;

	return (whole(floor(periods) * divisor) + whole(ceil(periods) * divisor)) / 2 *
	       SRCDRV_PS_KHZ / clock->parent_khz;
}

/* Return: the least time that so many periods in a row can take. They may end in a half. */
double host_clock_shortest_ps(const struct host_clock *clock, double periods)
{
	return span_ps(clock, periods, floor);
}

/* Return: the most time that so many periods in a row can take. They may end in a half. */
double host_clock_longest_ps(const struct host_clock *clock, double periods)
{
	return span_ps(clock, periods, ceil);
}

struct judgement {
	const struct srcdrv_plan *plan;
	struct host_clock clock;
	struct srcdrv_error *error;
	double tolerance_ps;
	bool broken;
};

static void complain_of(struct judgement *judgement, const char *what, const char *symbol,
			double given_ps, const char *relation, double limit_ps)
{
	if (judgement->broken)
		return;
	judgement->broken = true;
	srcdrv_error_set(judgement->error, "%s lasts %s, %s %s", what,
			 format_time(given_ps * FS_PER_PS).text, relation,
			 format_time(limit_ps * FS_PER_PS).text);
	if (symbol)
		srcdrv_error_append(judgement->error, " (%s)", symbol);
}

static void need(struct judgement *judgement, const char *what, const char *symbol,
		 double bus_clocks, double limit_ps)
{
	double given_ps = host_clock_shortest_ps(&judgement->clock,
						 bus_clocks * judgement->plan->clock_divider);

	if (given_ps + judgement->tolerance_ps + ROUNDING_PS < limit_ps)
		complain_of(judgement, what, symbol, given_ps, "but needs", limit_ps);
}

/* The part of a limit that counts clocks is met by any clock, since the plan counts them too. */
static void need_rule(struct judgement *judgement, const char *what, enum srcdrv_rule rule,
		      double bus_clocks)
{
	const struct srcdrv_limit *limit = &judgement->plan->config.chip->limits[rule];

	if (limit->symbol && limit->ps > 0 && bus_clocks >= limit->clocks)
		need(judgement, what, limit->symbol, bus_clocks - limit->clocks, limit->ps);
}

static void judge_clock(struct judgement *judgement)
{
	const struct srcdrv_config *config = &judgement->plan->config;
	const struct srcdrv_chip *chip = config->chip;
	/* An RSDS bit lasts half a clock, and a divided clock's edge lies in its middle. */
	bool quarters = chip->rsds && judgement->plan->clock_divider > 1;

	need(judgement, "a bus clock", chip->limits[SRCDRV_RULE_CLOCK_PERIOD].symbol, 1,
	     (double)SRCDRV_PS_KHZ / srcdrv_chip_max_clock_khz(chip, config->vcc_uv));
	need_rule(judgement, "the bus clock's high time", SRCDRV_RULE_CLOCK_HIGH, 0.5);
	need_rule(judgement, "the bus clock's low time", SRCDRV_RULE_CLOCK_LOW, 0.5);
	need_rule(judgement, "the data's setup", SRCDRV_RULE_DATA_SETUP, quarters ? 0.25 : 0.5);
	need_rule(judgement, "the start pulse's setup", SRCDRV_RULE_START_SETUP,
		  quarters ? 0.25 : 0.5);
	if (chip->rsds)
		return;
	need_rule(judgement, "the data's hold", SRCDRV_RULE_DATA_HOLD, 0.5);
	need_rule(judgement, "the inversion pin's setup", SRCDRV_RULE_INVERT_SETUP, 0.5);
	need_rule(judgement, "the inversion pin's hold", SRCDRV_RULE_INVERT_HOLD, 0.5);
	need_rule(judgement, "the start pulse's hold", SRCDRV_RULE_START_HOLD, 0.5);
	need_rule(judgement, "the latch pulse's setup", SRCDRV_RULE_LATCH_TO_CLOCK, 0.5);
}

static void judge_line(struct judgement *judgement)
{
	const struct srcdrv_plan *plan = judgement->plan;
	const struct srcdrv_chip *chip = plan->config.chip;
	const struct srcdrv_limit *widest = &chip->limits[SRCDRV_RULE_LATCH_WIDTH_MAX];
	double line = (double)plan->config.mode.h.total / plan->clock_divider;
	double longest_ps = host_clock_longest_ps(&judgement->clock,
						  plan->latch_clocks * plan->clock_divider);
	u32 fall = plan->latch_clock + plan->latch_clocks;

	need_rule(judgement, "the pause before the latch pulse", SRCDRV_RULE_DATA_TO_LATCH,
		  plan->latch_clock - plan->config.start_delay - plan->data_clocks[0] + 0.5);
	need_rule(judgement, "the latch pulse", SRCDRV_RULE_LATCH_WIDTH, plan->latch_clocks);
	if (widest->symbol && longest_ps > widest->ps + ROUNDING_PS)
		complain_of(judgement, "the latch pulse", widest->symbol, longest_ps, "above",
			    widest->ps);
	need_rule(judgement, "the pause after the latch pulse", SRCDRV_RULE_LATCH_TO_START,
		  line - fall);
	need_rule(judgement, "the polarity's setup", SRCDRV_RULE_POLARITY_SETUP,
		  plan->latch_clock - plan->polarity_clock);
	need_rule(judgement, "the polarity's hold", SRCDRV_RULE_POLARITY_HOLD,
		  line + plan->polarity_clock -
		  (chip->polarity_spans_latch ? fall : plan->latch_clock));
	need_rule(judgement, "the outputs' settling", SRCDRV_RULE_SETTLING,
		  line - (plan->drive_clock - plan->latch_clock));
}

/* A row's times are judged by the plan's margins, which count even clocks. */
static void judge_gate(struct judgement *judgement)
{
	const struct srcdrv_plan *plan = judgement->plan;
	const struct srcdrv_gate_plan *edges = &plan->gate;
	const struct srcdrv_gate *gate = plan->config.gate;
	double line = (double)plan->config.mode.h.total / plan->clock_divider;
	double clock_ps = (double)SRCDRV_PS_KHZ * plan->clock_divider / plan->config.mode.clock_khz;
	double shut = (double)plan->change_clock - edges->shut_clock;
	double charge = plan->line_clocks - shut - (plan->drive_clock - plan->change_clock);
	u32 high = edges->clock_fall - edges->clock_rise, off = edges->off_fall - edges->off_rise;
	u32 setup = (edges->clock_rise + plan->line_clocks - edges->start_rise) % plan->line_clocks;

	judgement->tolerance_ps = 1e3 * gate->tolerance_ns;
	need(judgement, "a gate clock", NULL, line, (double)SRCDRV_PS_KHZ / gate->max_clock_khz);
	need(judgement, "the gate clock's high time", NULL, high, 1e3 * gate->clock_high_ns);
	need(judgement, "the gate clock's low time", NULL, line - high, 1e3 * gate->clock_low_ns);
	need(judgement, "the gate start's setup", NULL, setup, 1e3 * gate->start_setup_ns);
	need(judgement, "the gate start's hold", NULL,
	     edges->start_fall - edges->start_rise - setup, 1e3 * gate->start_hold_ns);
	if (gate->pins.off)
		need(judgement, "the gate-off pulse", NULL, off, 1e3 * gate->off_width_ns);
	need(judgement, "a row's shutting", "row-delay", shut,
	     shut * clock_ps - 1e3 * edges->shut_margin_ns);
	need(judgement, "a row's charging", NULL, charge,
	     charge * clock_ps - 1e3 * edges->charge_margin_ns);
	need(judgement, "a row's opening", "row-delay", line - off,
	     (line - off) * clock_ps - 1e3 * edges->open_margin_ns);
}

static int judge_rate(const struct host *host, const struct srcdrv_plan *plan,
		      struct srcdrv_error *error)
{
	u32 khz = plan->config.mode.clock_khz;
	struct judgement judgement = { plan, host_clock_of(host, khz), error,
				       plan->config.chip->tolerance_ps, false };
	const struct host_clock *clock = &judgement.clock;

	if (khz < host->min_clock_khz || khz > host->max_clock_khz)
		return srcdrv_fail(error, -ERANGE,
				   "mode: a pixel clock of %s MHz is %s the %s's %s MHz",
				   SRCDRV_MHZ(khz), khz < host->min_clock_khz ? "below" : "above",
				   host->file.name,
				   SRCDRV_MHZ(khz < host->min_clock_khz ? host->min_clock_khz :
									  host->max_clock_khz));
	if (!host->parent_count)
		return 0;
	/* The bridge and the controller both expect about the mode's rate. */
	if (fabs(host_clock_khz(clock) - khz) > khz / 50.0)
		return srcdrv_fail(error, -ERANGE, "mode: asked for %s MHz, the %s makes %s MHz",
				   SRCDRV_MHZ(khz), host->file.name,
				   SRCDRV_MHZ(lround(host_clock_khz(clock))));
	judge_clock(&judgement);
	judge_line(&judgement);
	if (plan->config.gate)
		judge_gate(&judgement);
	if (!judgement.broken)
		return 0;
	srcdrv_error_prefix(error, "mode: the %s makes %s MHz from periods of %s to %s, so ",
			    host->file.name, SRCDRV_MHZ(khz),
			    format_time(host_clock_shortest_ps(clock, 1) * FS_PER_PS).text,
			    format_time(host_clock_longest_ps(clock, 1) * FS_PER_PS).text);
	return -ERANGE;
}

static bool rate_works(const struct host *host, const struct srcdrv_plan *asked, u32 khz)
{
	struct host_clock clock = host_clock_of(host, khz);
	struct srcdrv_plan plan = *asked;
	struct srcdrv_error unused;

	/* Name only a rate that the host makes as well as its divider's steps allow. */
	if (fabs(host_clock_khz(&clock) - khz) > khz / 250.0)
		return false;
	plan.config.mode.clock_khz = khz;
	srcdrv_plan_init(&plan, &plan.config);
	return !srcdrv_plan_check(&plan, &unused) && !judge_rate(host, &plan, &unused);
}

/**
 * host_nearest_khz() - the pixel clock nearest to a plan's at which its totals work on a host
 * @host: the host
 * @plan: any plan
 *
 * Return: the rate, or 0 if there is none within half of the plan's.
 */
u32 host_nearest_khz(const struct host *host, const struct srcdrv_plan *plan)
{
	u32 khz = plan->config.mode.clock_khz, step = khz / 2 / SEARCH_STEPS + 1, distance;

	for (distance = 0; distance <= khz / 2; distance += step) {
		if (rate_works(host, plan, khz - distance))
			return khz - distance;
		if (khz + distance <= SRCDRV_MAX_CLOCK_KHZ &&
		    rate_works(host, plan, khz + distance))
			return khz + distance;
	}
	return 0;
}

/**
 * host_check_plan() - whether the chips can follow a mode as a host really sends it
 * @host: the host
 * @plan: the plan
 * @error: receives the reason if they cannot, and the nearest rate that works
 *
 * Return: 0 or -ERANGE.
 */
int host_check_plan(const struct host *host, const struct srcdrv_plan *plan,
		    struct srcdrv_error *error)
{
	u32 width = plan->config.mode.h.active, nearest;

	if (width % host->width_multiple)
		return srcdrv_fail(error, -ERANGE,
				   "mode: the width is %u, but the %s needs a multiple of %u",
				   width, host->file.name, host->width_multiple);
	if (!srcdrv_plan_check(plan, error) && !judge_rate(host, plan, error))
		return 0;
	nearest = host_nearest_khz(host, plan);
	if (nearest)
		srcdrv_error_append(error, "; the nearest rate that works is %s MHz",
				    SRCDRV_MHZ(nearest));
	return -ERANGE;
}
