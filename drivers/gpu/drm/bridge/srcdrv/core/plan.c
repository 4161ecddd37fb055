// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The planner: what the settings mean for the bus, and whether the chips can follow. */

#include <srcdrv/plan.h>

static u32 rule_clocks(const struct srcdrv_plan *plan, enum srcdrv_rule rule)
{
	const struct srcdrv_limit *limit = &plan->config.chip->limits[rule];

	return limit->clocks + srcdrv_plan_ps_clocks(plan, max(limit->ps, 0));
}

static s64 clocks_ps(const struct srcdrv_plan *plan, u32 clocks)
{
	return div_u64(SRCDRV_PS_KHZ * clocks * plan->clock_divider, plan->config.mode.clock_khz);
}

/* Put the latch pulse at @clock, and with it all that follows from it. */
static void place_latch(struct srcdrv_plan *plan, u32 clock)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	u32 fall = clock + plan->latch_clocks;

	plan->latch_clock = clock;
	plan->change_clock = chip->outputs_on_latch_rise ? clock : fall;
	plan->drive_clock = plan->change_clock;
	if (chip->floats_during_latch)
		plan->drive_clock = max(clock + chip->float_clocks, fall + chip->float_tail_clocks);
	plan->needed_clocks = fall + rule_clocks(plan, SRCDRV_RULE_LATCH_TO_START);
	plan->clocks = max(plan->needed_clocks, plan->line_clocks);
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
	plan->latch_clocks = rule_clocks(plan, SRCDRV_RULE_LATCH_WIDTH);
	latch_clock = config->start_delay + plan->data_clocks[0] +
		      rule_clocks(plan, SRCDRV_RULE_DATA_TO_LATCH);
	/* The polarity changes with the start pulse. */
	place_latch(plan, max(latch_clock, rule_clocks(plan, SRCDRV_RULE_POLARITY_SETUP)));

	plan->line_ns = div_u64(1000000ULL * mode->h.total, mode->clock_khz);
	plan->settling_ns = srcdrv_plan_clocks_ns(plan, plan->drive_clock - plan->latch_clock) +
			    chip->limits[SRCDRV_RULE_SETTLING].ps / 1000;

	plan->gate = (struct srcdrv_gate_plan){};
	if (config->gate)
		place_latch(plan, plan->latch_clock + srcdrv_gate_plan_init(plan));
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
		srcdrv_error_set(error,
				 "mode: a line has %u bus clocks, but the %s needs %u: %u of data and %u for the start and latch pulses; widen the blanking to a total of %u pixels",
				 plan->line_clocks, chip->name, plan->needed_clocks,
				 plan->data_clocks[0], plan->needed_clocks - plan->data_clocks[0],
				 plan->needed_clocks * plan->clock_divider);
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
