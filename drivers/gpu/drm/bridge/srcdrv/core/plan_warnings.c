// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What is doubtful in a plan that is not refused. The report joins the warnings
 * with "; ", so none of them contains that.
 */

#include <srcdrv/budget.h>
#include <srcdrv/dac.h>

/* The largest output deviation in the datasheets. */
#define TOLERATED_DC_UV	20000

static void slow_clock(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_chip *chip = plan->config.chip;

	if (plan->bus_clock_khz < chip->slow_clock_khz)
		srcdrv_error_set(warning,
				 "the bus clock is %s MHz, and the %s is not specified below %s MHz",
				 SRCDRV_MHZ(plan->bus_clock_khz), chip->name,
				 SRCDRV_MHZ(chip->slow_clock_khz));
}

static void low_vcc(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;

	if (config->vcc_uv < chip->low_vcc_uv)
		srcdrv_error_set(warning, "vcc is %s V, and the %s's times hold only from %s V",
				 SRCDRV_VOLTS(config->vcc_uv), chip->name,
				 SRCDRV_VOLTS(chip->low_vcc_uv));
}

static void gate_times_not_given(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_gate *gate = plan->config.gate;
	s32 vcc_uv = plan->config.vcc_uv;

	if (gate && gate->times_vcc_uv.max &&
	    (vcc_uv < gate->times_vcc_uv.min || vcc_uv > gate->times_vcc_uv.max))
		srcdrv_error_set(warning,
				 "vcc is %s V, and the %s's times are given only for %s to %s V",
				 SRCDRV_VOLTS(vcc_uv), gate->name,
				 SRCDRV_VOLTS(gate->times_vcc_uv.min),
				 SRCDRV_VOLTS(gate->times_vcc_uv.max));
}

static void lopsided_references(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	struct srcdrv_balance balance = srcdrv_reference_balance(&plan->config);

	if (balance.trimmed_uv > TOLERATED_DC_UV)
		srcdrv_error_set(warning,
				 "the references are lopsided: code %u leaves %s V of DC on the glass, and with the best vcom some code still leaves %s V",
				 balance.worst_code,
				 srcdrv_decimal((balance.worst_uv + 500) / 1000, 3).text,
				 srcdrv_decimal((balance.trimmed_uv + 500) / 1000, 3).text);
}

static void vcom_off_centre(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_config *config = &plan->config;
	u32 middle_uv = (config->gamma_uv[0] + config->gamma_uv[config->references - 1]) / 2;
	u32 dc_uv = max(middle_uv, config->vcom_uv) - min(middle_uv, config->vcom_uv);

	/* Up to this much may be meant to cancel the kickback of the TFTs. */
	if (dc_uv > config->avdd_uv / 8)
		srcdrv_error_set(warning,
				 "vcom is %s V from the middle of the references, which is DC on the glass unless kickback cancels it",
				 SRCDRV_VOLTS(dc_uv));
}

static void late_carry(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	const struct srcdrv_limit *setup = &chip->limits[SRCDRV_RULE_START_SETUP];
	s64 margin_ps;
	u32 top_khz;

	if (!srcdrv_plan_carry_margin(plan, &margin_ps) || margin_ps >= 0)
		return;
	/* The refusal of the clock says it already. */
	if (plan->bus_clock_khz > srcdrv_chip_max_clock_khz(chip, plan->config.vcc_uv))
		return;
	top_khz = div_u64(SRCDRV_PS_KHZ * (chip->carry_clocks - min(chip->carry_clocks,
								    setup->clocks)),
			  max_t(s32, chip->carry_delay_ps + setup->ps, 1));
	srcdrv_error_set(warning,
			 "at a bus clock of %s MHz the hand-over between chips may be %s ns late: the %s's carry delay (%s) and the next chip's setup time fit only up to %s MHz, so lower the refresh rate%s",
			 SRCDRV_MHZ(plan->bus_clock_khz), srcdrv_decimal(-margin_ps, 3).text,
			 chip->name, chip->carry_symbol, SRCDRV_MHZ(top_khz),
			 plan->config.banks == 1 ? " or use banks=2" : "");
}

static void outputs_without_strap(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	const struct srcdrv_strap *strap;
	u32 most = srcdrv_chip_most_outputs(chip);

	for (strap = chip->straps; strap->pin; strap++)
		if (strap->kind == SRCDRV_STRAP_OUTPUTS || strap->kind == SRCDRV_STRAP_CHOICES)
			return;
	if (config->outputs != most)
		srcdrv_error_set(warning,
				 "outputs is %u, but no described pin of the %s selects that: if the chips on the glass use all %u, set outputs=%u",
				 config->outputs, chip->name, most, most);
}

/* 256 times the binary logarithm of @over / @under, which is at least 1. */
static u32 log2_ratio(u32 over, u32 under)
{
	u64 value = div_u64((u64)over << 16, under);
	u32 result = 0, bit;

	for (; value >= 2 << 16; value >>= 1)
		result += 256;
	/* Squaring doubles the logarithm, and so brings up its next binary digit. */
	for (bit = 128; bit; bit >>= 1) {
		value = value * value >> 16;
		if (value >= 2 << 16) {
			value >>= 1;
			result += bit;
		}
	}
	return result;
}

/* The rest of the step is taken to decay exponentially, so each bit takes the same time. */
static void partial_settling(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	const struct srcdrv_limit *settling = &chip->limits[SRCDRV_RULE_SETTLING];
	u32 percent = chip->settling_percent, given_ns = settling->ps / 1000;
	u64 have_ns = plan->line_ns + given_ns - plan->settling_ns, need_ns;

	if (!percent || percent >= 100 || plan->settling_ns > plan->line_ns ||
	    plan->gate.charge_margin_ns < 0)
		return;
	if (plan->config.gate)
		have_ns = min_t(u64, have_ns, given_ns + plan->gate.charge_margin_ns);
	need_ns = div_u64(256ULL * given_ns * chip->bits, log2_ratio(100, 100 - percent));
	if (have_ns < need_ns)
		srcdrv_error_set(warning,
				 "the %s's settling time (%s) is to %u %% of a step only: at that rate %u bits take about %s us, and a line leaves %s us, so a heavily loaded column may fall short of its voltage",
				 chip->name, settling->symbol, percent, chip->bits,
				 srcdrv_decimal(div_u64(need_ns + 50, 100), 1).text,
				 srcdrv_decimal(div_u64(have_ns, 100), 1).text);
}

static void hot_without_load(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	u64 idle_uw = srcdrv_dissipation_uw(&plan->config, 0);

	if (chip->max_power_mw && idle_uw > 1000ULL * chip->max_power_mw)
		srcdrv_error_set(warning,
				 "by its supply currents alone a chip dissipates up to %llu mW, above the %s's absolute maximum of %u mW",
				 div_u64(idle_uw + 999, 1000), chip->name, chip->max_power_mw);
}

/**
 * srcdrv_warn_of_reversed_line() - notice a shift direction that goes against the wiring
 * @plan: the plan
 * @warning: receives the explanation if it does; otherwise untouched
 */
void srcdrv_warn_of_reversed_line(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	const struct srcdrv_config *config = &plan->config;
	const char *const *shifts = srcdrv_key_choices(SRCDRV_KEY_SHIFT);
	u32 natural = config->mirror ? SRCDRV_SHIFT_LEFT : SRCDRV_SHIFT_RIGHT;

	if (config->shift != natural)
		srcdrv_error_set(warning,
				 "with mirror=%s and shift=%s the chips take the right end of a line first, so the controller must store the line and reverse it, which shift=%s avoids",
				 config->mirror ? "yes" : "no", shifts[config->shift],
				 shifts[natural]);
}

static void gate_setting_without_gate(const struct srcdrv_plan *plan, struct srcdrv_error *warning)
{
	unsigned int key;

	/* With gate=none, a config's gate settings were switched off on purpose. */
	if (srcdrv_config_has(&plan->config, SRCDRV_KEY_GATE))
		return;
	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (srcdrv_config_has(&plan->config, key) &&
		    !srcdrv_config_uses(&plan->config, key))
			srcdrv_error_set(warning, "%s has no effect, since gate is not set",
					 srcdrv_key_name(key));
}

static void (*const checks[])(const struct srcdrv_plan *plan, struct srcdrv_error *warning) = {
	slow_clock,
	low_vcc,
	gate_times_not_given,
	vcom_off_centre,
	lopsided_references,
	late_carry,
	outputs_without_strap,
	partial_settling,
	hot_without_load,
	srcdrv_warn_of_reversed_line,
	gate_setting_without_gate,
};

/**
 * srcdrv_plan_next_warning() - walk the warnings of a plan
 * @plan: the plan
 * @next: 0 at first
 * @warning: receives the next one
 *
 * Return: false after the last.
 */
bool srcdrv_plan_next_warning(const struct srcdrv_plan *plan, unsigned int *next,
			      struct srcdrv_error *warning)
{
	warning->text[0] = '\0';
	while (!warning->text[0] && *next < ARRAY_SIZE(checks))
		checks[(*next)++](plan, warning);
	return warning->text[0];
}
