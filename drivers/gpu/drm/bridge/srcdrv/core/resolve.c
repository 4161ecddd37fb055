// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Defaults for the settings that were not given, and the limits on all of them. */

#include <srcdrv/rails.h>

static int resolve_supply(struct srcdrv_config *config, enum srcdrv_key key, u32 *uv,
			  const struct srcdrv_supply *range, struct srcdrv_error *error)
{
	if (!srcdrv_config_has(config, key))
		*uv = range->typical;
	if (*uv >= range->min && *uv <= range->max)
		return 0;
	return srcdrv_fail(error, -ERANGE, "%s: %s V is outside the %s's %s to %s V",
			   srcdrv_key_name(key), SRCDRV_VOLTS(*uv), config->chip->name,
			   SRCDRV_VOLTS(range->min), SRCDRV_VOLTS(range->max));
}

/* Each inner tap gets the voltage that it would have if open, so almost no current flows in it. */
static void default_gamma(struct srcdrv_config *config)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 whole = srcdrv_chip_ladder_units(chip, chip->tap_codes[chip->taps - 1]);
	u32 inner_uv = config->avdd_uv / 2 + srcdrv_chip_default_middle_uv(chip), tap;
	u32 span_mv = (config->avdd_uv / 2 * 2 - srcdrv_chip_default_rail_uv(chip) - inner_uv) /
		      1000;
	u32 share_mv = span_mv + 1;

	config->references = 2 * chip->taps;
	for (tap = 0; tap < chip->taps; tap++) {
		u32 below = whole - srcdrv_chip_ladder_units(chip, chip->tap_codes[tap]), uv;
		u32 nearest_mv = div_u64((u64)span_mv * below + whole / 2, whole);

		/* However close two taps lie on the ladder, keep them a millivolt apart. */
		share_mv = min(nearest_mv, share_mv - 1);
		share_mv = max(share_mv, chip->taps - 1 - tap);
		uv = inner_uv + share_mv * 1000;
		config->gamma_uv[tap] = uv;
		config->gamma_uv[config->references - 1 - tap] = config->avdd_uv - uv;
	}
}

static int check_open_tap(const struct srcdrv_chip *chip, u32 pin, struct srcdrv_error *error)
{
	u32 tap = pin % chip->taps;

	if (chip->inner_taps_optional && tap && tap != chip->taps - 1)
		return 0;
	return srcdrv_fail(error, -ERANGE, "gamma: %s is left open, but the %s needs %s",
			   chip->references[pin], chip->name,
			   chip->inner_taps_optional ? "both ends of each half" : "every reference");
}

/**
 * srcdrv_reference_limits() - the voltages that the datasheet allows on a reference pin
 * @config: settings with the chip and avdd
 * @pin: 0 for the highest reference
 *
 * Return: the limits, which are the same for all pins of one half.
 */
struct srcdrv_range srcdrv_reference_limits(const struct srcdrv_config *config, u32 pin)
{
	const struct srcdrv_chip *chip = config->chip;
	struct srcdrv_range limits;

	if (pin < chip->taps) {
		limits.low_uv = DIV_ROUND_UP(config->avdd_uv, 2) + chip->middle_margin_uv[0];
		limits.high_uv = config->avdd_uv - chip->rail_margin_uv[0];
	} else {
		limits.low_uv = chip->rail_margin_uv[1];
		limits.high_uv = config->avdd_uv / 2 - chip->middle_margin_uv[1];
	}
	return limits;
}

static int check_headroom(const struct srcdrv_config *config, u32 pin, struct srcdrv_error *error)
{
	struct srcdrv_range limits = srcdrv_reference_limits(config, pin);
	const struct srcdrv_chip *chip = config->chip;
	u32 uv = config->gamma_uv[pin];

	if (uv >= limits.low_uv && uv <= limits.high_uv)
		return 0;
	return srcdrv_fail(error, -ERANGE,
			   "gamma: %s at %s V is outside the %s's %s to %s V for avdd %s V",
			   chip->references[pin], SRCDRV_VOLTS(uv), chip->name,
			   SRCDRV_VOLTS(limits.low_uv), SRCDRV_VOLTS(limits.high_uv),
			   SRCDRV_VOLTS(config->avdd_uv));
}

static int check_order(const struct srcdrv_config *config, u32 above, u32 pin,
		       struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;
	const u32 *uv = config->gamma_uv;

	if (uv[pin] < uv[above] + chip->references_may_tie)
		return 0;
	return srcdrv_fail(error, -ERANGE,
			   "gamma: %s at %s V must %s %s at %s V; list the highest first",
			   chip->references[pin], SRCDRV_VOLTS(uv[pin]),
			   chip->references_may_tie ? "not exceed" : "be below",
			   chip->references[above], SRCDRV_VOLTS(uv[above]));
}

static int resolve_gamma(struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 pin, above = 0, count = 2 * chip->taps;

	if (!srcdrv_config_has(config, SRCDRV_KEY_GAMMA))
		default_gamma(config);
	if (config->references != count)
		return srcdrv_fail(error, -EINVAL,
				   "gamma: %u values, but the %s has %u references, %s to %s%s",
				   config->references, chip->name, count, chip->references[0],
				   chip->references[count - 1], config->references > count ?
				   "; a decimal comma is ambiguous here, so write decimal points" : "");

	for (pin = 0; pin < count; pin++) {
		if (config->gamma_uv[pin] == SRCDRV_TAP_OPEN) {
			if (check_open_tap(chip, pin, error))
				return -ERANGE;
			continue;
		}
		if (check_headroom(config, pin, error) ||
		    (pin && check_order(config, above, pin, error)))
			return -ERANGE;
		above = pin;
	}
	return 0;
}

static int resolve_voltages(struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;

	if (resolve_supply(config, SRCDRV_KEY_VCC, &config->vcc_uv, &chip->vcc_uv, error) ||
	    resolve_supply(config, SRCDRV_KEY_AVDD, &config->avdd_uv, &chip->avdd_uv, error))
		return -ERANGE;
	if (!srcdrv_config_has(config, SRCDRV_KEY_VCOM))
		config->vcom_uv = config->avdd_uv / 2;
	if (config->vcom_uv > config->avdd_uv)
		return srcdrv_fail(error, -ERANGE, "vcom: %s V is above avdd, %s V",
				   SRCDRV_VOLTS(config->vcom_uv), SRCDRV_VOLTS(config->avdd_uv));
	return resolve_gamma(config, error);
}

/* The fewest chips, and then the fewest outputs on each that cover the glass. */
static u32 default_outputs(const struct srcdrv_config *config, u32 positions)
{
	u32 most = srcdrv_chip_most_outputs(config->chip);
	u32 chips = srcdrv_config_has(config, SRCDRV_KEY_CHIPS) ?
		    config->chips : DIV_ROUND_UP(positions, most);
	const u32 *outputs = config->chip->outputs;

	while (*outputs < most && chips * *outputs < positions)
		outputs++;
	return *outputs;
}

static int resolve_outputs(struct srcdrv_config *config, u32 positions, struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 choices = srcdrv_chip_choices(chip), i;

	if (!srcdrv_config_has(config, SRCDRV_KEY_OUTPUTS))
		config->outputs = default_outputs(config, positions);
	if (srcdrv_chip_has_outputs(chip, config->outputs))
		return 0;
	srcdrv_fail(error, -ERANGE, "outputs: %u is not what the %s has: %u", config->outputs,
		    chip->name, chip->outputs[0]);
	for (i = 1; i < choices; i++)
		srcdrv_error_append(error, "%s %u", i + 1 < choices ? "," : " or",
				    chip->outputs[i]);
	return -ERANGE;
}

static int resolve_cascade(struct srcdrv_config *config, struct srcdrv_error *error)
{
	u32 positions = config->offset + srcdrv_config_columns(config), needed, top_khz;

	if (resolve_outputs(config, positions, error))
		return -ERANGE;

	needed = DIV_ROUND_UP(positions, config->outputs);
	if (!srcdrv_config_has(config, SRCDRV_KEY_CHIPS))
		config->chips = min_t(u32, needed, SRCDRV_MAX_CHIPS);
	if (config->chips < needed)
		return srcdrv_fail(error, -ERANGE,
				   "chips: %u x %u outputs do not cover %u columns at offset %u; that takes %u chips%s",
				   config->chips, config->outputs, srcdrv_config_columns(config),
				   config->offset, needed,
				   needed > SRCDRV_MAX_CHIPS ? ", and the limit is 64" : "");
	if (config->chips * config->outputs > SRCDRV_MAX_CASCADE_OUTPUTS)
		return srcdrv_fail(error, -ERANGE, "chips: %u x %u outputs are above the limit of %u",
				   config->chips, config->outputs, SRCDRV_MAX_CASCADE_OUTPUTS);

	top_khz = srcdrv_chip_max_clock_khz(config->chip, config->vcc_uv);
	if (!srcdrv_config_has(config, SRCDRV_KEY_BANKS))
		config->banks = config->chips > 1 &&
				config->mode.clock_khz * 3 > top_khz * config->chip->lanes ? 2 : 1;
	if (config->banks > config->chips)
		return srcdrv_fail(error, -ERANGE, "banks: 2 banks need at least 2 chips, not 1");
	return 0;
}

/**
 * srcdrv_config_resolve() - fill in the defaults and check the settings together
 * @config: the settings; untouched on failure
 * @error: receives the reason for a failure
 *
 * Call it again after any change: the defaults follow. Whether the chips can
 * keep up with the mode is a question for srcdrv_plan_check().
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int srcdrv_config_resolve(struct srcdrv_config *config, struct srcdrv_error *error)
{
	struct srcdrv_config resolved = *config;
	int ret;

	if (!resolved.chip) {
		srcdrv_fail(error, -EINVAL, "chip: not set; choose one of");
		srcdrv_error_append_chips(error);
		return -EINVAL;
	}
	if (!srcdrv_config_has(config, SRCDRV_KEY_MODE))
		srcdrv_dmt_find(&resolved.mode, 1024, 768, 60);
	if (!srcdrv_config_has(config, SRCDRV_KEY_SHIFT))
		resolved.shift = resolved.mirror ? SRCDRV_SHIFT_LEFT : SRCDRV_SHIFT_RIGHT;
	if (!srcdrv_config_has(config, SRCDRV_KEY_START_DELAY))
		resolved.start_delay = resolved.chip->start_delay;

	ret = srcdrv_mode_check(&resolved.mode, error);
	if (!ret)
		ret = resolve_voltages(&resolved, error);
	if (!ret)
		ret = resolve_cascade(&resolved, error);
	if (!ret)
		ret = srcdrv_gate_resolve(&resolved, error);
	if (!ret)
		ret = srcdrv_rails_check(&resolved, error);
	if (!ret)
		*config = resolved;
	return ret;
}
