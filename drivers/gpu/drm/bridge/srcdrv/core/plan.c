// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The planner: what the settings mean for the bus, and whether the chips can follow.
 *
 * Every edge of a line is decided here or, for the gate pins, in gate_plan.c. The
 * mapper, the waveforms and the controller only read them.
 */

#include <srcdrv/plan.h>

/* A time that is within one part in this many of its limit breaks it on a slightly fast clock. */
#define CLOCK_TOLERANCE		1000

static u32 rule_clocks(const struct srcdrv_plan *plan, enum srcdrv_rule rule)
{
	const struct srcdrv_limit *limit = &plan->config.chip->limits[rule];

	return limit->clocks + srcdrv_plan_ps_clocks(plan, max(limit->ps, 0));
}

static s64 clocks_ps(const struct srcdrv_plan *plan, u32 clocks)
{
	return div_u64(SRCDRV_PS_KHZ * clocks * plan->clock_divider, plan->config.mode.clock_khz);
}

/* Like rule_clocks(), but a limit that is a time must be exceeded by the clock's tolerance. */
static u32 tolerant_clocks(const struct srcdrv_plan *plan, enum srcdrv_rule rule)
{
	const struct srcdrv_limit *limit = &plan->config.chip->limits[rule];
	u64 one_clock = SRCDRV_PS_KHZ * plan->clock_divider, length;

	if (limit->ps <= 0)
		return limit->clocks;
	/* Both are in picoseconds times kilohertz, in which they are whole numbers. */
	length = (u64)limit->ps * plan->config.mode.clock_khz + limit->clocks * one_clock;
	return div64_u64(length + div_u64(length, CLOCK_TOLERANCE), one_clock) + 1;
}

/* Put the latch pulse at @clock for @width clocks, and derive when the outputs change. */
static void place_latch(struct srcdrv_plan *plan, u32 clock, u32 width)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	u32 fall = clock + width;

	plan->latch_clock = clock;
	plan->latch_clocks = width;
	plan->change_clock = chip->outputs_on_latch_rise ? clock : fall;
	plan->drive_clock = plan->change_clock;
	if (chip->floats_during_latch)
		plan->drive_clock = max(clock + chip->float_clocks, fall + chip->float_tail_clocks);
	plan->settling_ns = srcdrv_plan_clocks_ns(plan, plan->drive_clock - clock) +
			    chip->limits[SRCDRV_RULE_SETTLING].ps / 1000;
}

/* The shortest line for the start pulse, the data and the latch pulse. */
static u32 pulse_clocks(const struct srcdrv_plan *plan)
{
	return plan->latch_clock + plan->latch_clocks +
	       rule_clocks(plan, SRCDRV_RULE_LATCH_TO_START);
}

/* The polarity may change in the clock of the latch's rise only if the chip lets it settle late. */
static u32 polarity_setup_clocks(const struct srcdrv_plan *plan)
{
	const struct srcdrv_chip *chip = plan->config.chip;

	if (chip->limits[SRCDRV_RULE_POLARITY_SETUP].ps < 0 && !chip->polarity_read_during_latch)
		return 0;
	return rule_clocks(plan, SRCDRV_RULE_POLARITY_SETUP) ?: 1;
}

/* From the latch pulse's rise to the edge at which the polarity's hold time begins. */
static u32 clocks_before_hold(const struct srcdrv_plan *plan)
{
	return plan->config.chip->polarity_spans_latch ? plan->latch_clocks : 0;
}

/* The shortest line for the polarity's setup and hold times. */
static u32 polarity_clocks(const struct srcdrv_plan *plan)
{
	return polarity_setup_clocks(plan) + clocks_before_hold(plan) +
	       rule_clocks(plan, SRCDRV_RULE_POLARITY_HOLD);
}

/* Like polarity_clocks(), with the clock's tolerance on the setup and hold times. */
static u32 tolerant_polarity_clocks(const struct srcdrv_plan *plan)
{
	return (tolerant_clocks(plan, SRCDRV_RULE_POLARITY_SETUP) ?: 1) + clocks_before_hold(plan) +
	       tolerant_clocks(plan, SRCDRV_RULE_POLARITY_HOLD);
}

/* Whether one more clock of latch pulse leaves every other limit its margin. */
static bool latch_can_grow(const struct srcdrv_plan *plan)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	const struct srcdrv_limit *widest = &chip->limits[SRCDRV_RULE_LATCH_WIDTH_MAX];
	u64 length = SRCDRV_PS_KHZ * plan->clock_divider * (plan->latch_clocks + 1);
	s64 settled = plan->drive_clock + 1 + tolerant_clocks(plan, SRCDRV_RULE_SETTLING);
	s64 row_shuts = config->gate ? plan->gate.shut_clock : (s32)plan->latch_clock;

	if (widest->symbol &&
	    length + div_u64(length, CLOCK_TOLERANCE) > (u64)widest->ps * config->mode.clock_khz)
		return false;
	if (chip->polarity_spans_latch && tolerant_polarity_clocks(plan) >= plan->line_clocks)
		return false;
	return pulse_clocks(plan) < plan->line_clocks && settled <= plan->line_clocks + row_shuts;
}

/* Move only the latch pulse's fall. The gate pins' edges stay where they are. */
static void resize_latch(struct srcdrv_plan *plan, u32 width)
{
	place_latch(plan, plan->latch_clock, width);
	if (plan->config.gate)
		srcdrv_gate_plan_measure_row(plan);
}

/* The shortest latch pulse may be exactly as long as its limit. Add a clock where that is free. */
static void add_spare_latch_clock(struct srcdrv_plan *plan)
{
	u32 shortest = plan->latch_clocks;
	struct srcdrv_error unused;

	if (tolerant_clocks(plan, SRCDRV_RULE_LATCH_WIDTH) <= shortest || !latch_can_grow(plan) ||
	    srcdrv_plan_check(plan, &unused))
		return;
	resize_latch(plan, shortest + 1);
	/* The check rounds to nanoseconds, which can use up a short settling time's margin. */
	if (srcdrv_plan_check(plan, &unused))
		resize_latch(plan, shortest);
}

/*
 * The polarity changes with the start pulse, or later if the latch pulse of the
 * line before still needs it. A hold time gets a spare clock as the latch does.
 */
static void place_polarity(struct srcdrv_plan *plan)
{
	u32 line = max(plan->needed_clocks, plan->line_clocks);
	u32 hold = rule_clocks(plan, SRCDRV_RULE_POLARITY_HOLD), free_from;

	if (tolerant_polarity_clocks(plan) <= line)
		hold = tolerant_clocks(plan, SRCDRV_RULE_POLARITY_HOLD);
	free_from = plan->latch_clock + clocks_before_hold(plan) + hold;
	plan->polarity_clock = max(free_from, line) - line;
}

/* The mode's line may end in part of a clock. If the outputs need that part, it becomes whole. */
static u32 mapped_clocks(const struct srcdrv_plan *plan)
{
	u32 settling = plan->drive_clock - plan->latch_clock +
		       rule_clocks(plan, SRCDRV_RULE_SETTLING);
	u32 line = plan->line_clocks;

	if (settling > line && plan->settling_ns <= plan->line_ns)
		line = DIV_ROUND_UP(plan->config.mode.h.total, plan->clock_divider);
	return max(plan->needed_clocks, line);
}

/**
 * srcdrv_plan_init() - lay a line out
 * @plan: receives the plan, even for a mode that the chips cannot follow
 * @config: resolved settings; may be @plan's own
 */
void srcdrv_plan_init(struct srcdrv_plan *plan, const struct srcdrv_config *config)
{
	const struct srcdrv_chip *chip = config->chip;
	const struct srcdrv_mode *mode = &config->mode;
	u32 chip_clocks = config->outputs / chip->lanes, latch_clock;

	if (config != &plan->config)
		plan->config = *config;
	plan->spare_outputs = config->chips * config->outputs - srcdrv_config_columns(config);
	plan->clock_divider = chip->lanes / 3 * config->banks;
	plan->bus_clock_khz = DIV_ROUND_UP(mode->clock_khz, plan->clock_divider);
	plan->data_clocks[0] = DIV_ROUND_UP(config->chips, config->banks) * chip_clocks;
	plan->data_clocks[1] = config->chips * chip_clocks - plan->data_clocks[0];

	plan->line_clocks = mode->h.total / plan->clock_divider;
	plan->line_ns = div_u64(1000000ULL * mode->h.total, mode->clock_khz);
	latch_clock = config->start_delay + plan->data_clocks[0] +
		      rule_clocks(plan, SRCDRV_RULE_DATA_TO_LATCH);
	/* The polarity changes no earlier than the start pulse. */
	place_latch(plan, max(latch_clock, polarity_setup_clocks(plan)),
		    rule_clocks(plan, SRCDRV_RULE_LATCH_WIDTH));

	plan->gate = (struct srcdrv_gate_plan){};
	if (config->gate)
		place_latch(plan, plan->latch_clock + srcdrv_gate_plan_init(plan),
			    plan->latch_clocks);

	/* A shorter line goes without the spare clock, so that does not count as needed. */
	plan->needed_clocks = max(pulse_clocks(plan), polarity_clocks(plan));
	add_spare_latch_clock(plan);
	place_polarity(plan);
	plan->clocks = mapped_clocks(plan);
}

static void explain_short_blanking(const struct srcdrv_plan *plan, struct srcdrv_error *error)
{
	srcdrv_error_set(error, "mode: a line has %u bus clocks, but the %s needs %u",
			 plan->line_clocks, plan->config.chip->name, plan->needed_clocks);
	if (plan->needed_clocks > pulse_clocks(plan))
		srcdrv_error_append(error, " for its polarity pin's setup and hold times");
	else
		srcdrv_error_append(error, ": %u of data and %u for the start and latch pulses",
				    plan->data_clocks[0],
				    plan->needed_clocks - plan->data_clocks[0]);
	srcdrv_error_append(error, "; widen the blanking to a total of %u pixels",
			    plan->needed_clocks * plan->clock_divider);
}

/**
 * srcdrv_plan_check() - whether the chips can follow the mode
 * @plan: the plan
 * @error: receives the reason if they cannot
 *
 * Return: SRCDRV_FITS, which is 0, or the first limit that is broken.
 */
enum srcdrv_verdict srcdrv_plan_check(const struct srcdrv_plan *plan, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	const struct srcdrv_limit *widest = &chip->limits[SRCDRV_RULE_LATCH_WIDTH_MAX];
	u32 top_khz = srcdrv_chip_max_clock_khz(chip, config->vcc_uv);
	u64 latch_ns = srcdrv_plan_clocks_ns(plan, plan->latch_clocks);

	if (plan->bus_clock_khz > top_khz) {
		srcdrv_error_set(error,
				 "mode: with banks=%u the bus clock is %s MHz, above the %s's %s MHz (%s)",
				 config->banks, SRCDRV_MHZ(plan->bus_clock_khz), chip->name,
				 SRCDRV_MHZ(top_khz),
				 chip->limits[SRCDRV_RULE_CLOCK_PERIOD].symbol);
		if (top_khz < chip->max_clock_khz)
			srcdrv_error_append(error, " for vcc below %s V",
					    SRCDRV_VOLTS(chip->low_vcc_uv));
		srcdrv_error_append(error, "; lower the refresh rate%s",
				    config->banks == 1 ? " or use banks=2" : "");
		return SRCDRV_CLOCK_TOO_FAST;
	}
	if (widest->symbol && latch_ns * 1000 > (u64)widest->ps) {
		srcdrv_error_set(error,
				 "mode: at a bus clock of %s MHz the latch pulse lasts %llu ns, above the %s's %d ns (%s)",
				 SRCDRV_MHZ(plan->bus_clock_khz), latch_ns, chip->name,
				 widest->ps / 1000, widest->symbol);
		return SRCDRV_CLOCK_TOO_SLOW;
	}
	if (plan->needed_clocks > plan->line_clocks) {
		explain_short_blanking(plan, error);
		return SRCDRV_BLANKING_TOO_SHORT;
	}
	if (plan->settling_ns > plan->line_ns) {
		srcdrv_error_set(error,
				 "mode: a line lasts %llu ns, but the %s needs %llu ns from the latch pulse's rise until its outputs have settled (%s)",
				 plan->line_ns, chip->name, plan->settling_ns,
				 chip->limits[SRCDRV_RULE_SETTLING].symbol);
		return SRCDRV_LINE_TOO_SHORT;
	}
	return config->gate ? srcdrv_gate_plan_check(plan, error) : SRCDRV_FITS;
}

/**
 * srcdrv_plan_carry_margin() - how early a chip hands the start pulse to the next one
 * @plan: the plan
 * @margin_ps: receives the time that is left after the carry delay and the setup time
 *
 * Return: false if no bank has two chips, or if the carry delay is not known.
 */
bool srcdrv_plan_carry_margin(const struct srcdrv_plan *plan, s64 *margin_ps)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	const struct srcdrv_limit *setup = &chip->limits[SRCDRV_RULE_START_SETUP];

	if (!chip->carry_symbol || config->chips <= config->banks)
		return false;
	*margin_ps = clocks_ps(plan, chip->carry_clocks) - clocks_ps(plan, setup->clocks) -
		     chip->carry_delay_ps - setup->ps;
	return true;
}

/**
 * srcdrv_plan_strap() - the level of a strap pin
 * @plan: the plan
 * @strap: one of the chip's straps
 * @chip: which chip, from 0; it matters only for SRCDRV_STRAP_PHASE
 *
 * Return: whether the pin is high.
 */
bool srcdrv_plan_strap(const struct srcdrv_plan *plan, const struct srcdrv_strap *strap, u32 chip)
{
	const struct srcdrv_config *config = &plan->config;
	u32 earlier = config->shift == SRCDRV_SHIFT_LEFT ? config->chips - 1 - chip : chip;

	switch (strap->kind) {
	case SRCDRV_STRAP_SHIFT:
		return config->shift == SRCDRV_SHIFT_RIGHT;
	case SRCDRV_STRAP_OUTPUTS:
		return config->outputs == srcdrv_chip_most_outputs(config->chip);
	case SRCDRV_STRAP_CHOICES:
		return srcdrv_strap_lists(strap, config->outputs);
	case SRCDRV_STRAP_SPEED:
		return plan->bus_clock_khz > config->chip->fast_clock_khz;
	case SRCDRV_STRAP_PHASE:
		return earlier / config->banks * (config->outputs / config->chip->lanes) % 2;
	default:
		return strap->kind == SRCDRV_STRAP_HIGH;
	}
}
