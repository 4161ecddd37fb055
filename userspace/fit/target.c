// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lightness that each code should have, and how far a set of references is from it. */

#include <srcdrv/dac.h>

#include "fit/target.h"

/**
 * target_reach() - find what the references' limits allow
 * @config: only the chip and avdd matter
 * @glass: only the kickback matters
 *
 * Return: the centre and the swings; the least is above the greatest if there is no room.
 */
struct reach target_reach(const struct srcdrv_config *config, const struct glass *glass)
{
	struct srcdrv_range upper = srcdrv_reference_limits(config, 0);
	struct srcdrv_range lower = srcdrv_reference_limits(config, config->chip->taps);
	double kickback_uv = glass->kickback_uv;
	double centre_uv = clamp(config->avdd_uv / 2.0, kickback_uv, kickback_uv + config->avdd_uv);

	/* With an odd avdd the inner limits are rounded by half a microvolt. */
	return (struct reach){
		centre_uv, floor(fmax(upper.low_uv - centre_uv, centre_uv - lower.high_uv)),
		fmin(upper.high_uv - centre_uv, centre_uv - lower.low_uv)
	};
}

static int find_range(struct target *target, const struct srcdrv_config *config,
		      struct srcdrv_error *error)
{
	const struct curve *curve = &target->glass->curve;
	struct reach reach = target_reach(config, target->glass);
	const struct srcdrv_chip *chip = config->chip;

	target->centre_uv = reach.centre_uv;
	target->low_uv = reach.low_uv;
	target->high_uv = reach.high_uv;
	if (curve->from_panel) {
		target->low_uv = fmax(reach.low_uv, curve->points[0].uv);
		target->high_uv = fmin(reach.high_uv, curve->points[curve->count - 1].uv);
	}
	if (reach.low_uv >= reach.high_uv)
		return srcdrv_fail(error, -ERANGE,
				   "--kickback: no vcom from 0 to avdd, %s V, balances %g V within the %s's reference limits",
				   SRCDRV_VOLTS(config->avdd_uv), target->glass->kickback_uv / 1e6,
				   chip->name);
	target->range = curve_range(curve, target->low_uv, target->high_uv);
	if (target->low_uv >= target->high_uv ||
	    target->range.dark.light == target->range.bright.light)
		return srcdrv_fail(error, -ERANGE,
				   "--curve: the light does not change from %g to %g V, which is all that the %s can put across a cell",
				   reach.low_uv / 1e6, reach.high_uv / 1e6, chip->name);
	return 0;
}

/**
 * target_init() - work out each code's lightness
 * @target: receives it
 * @config: resolved settings; the references and VCOM do not matter
 * @glass: must outlive @target
 * @exponent: of a power law, or TARGET_SRGB
 * @error: receives the reason for a failure
 *
 * Return: 0, or -ERANGE if the chip can show no picture on this glass.
 */
int target_init(struct target *target, const struct srcdrv_config *config,
		const struct glass *glass, double exponent, struct srcdrv_error *error)
{
	double black;
	u32 code;

	*target = (struct target){ .glass = glass, .codes = BIT(config->chip->bits) };
	if (find_range(target, config, error))
		return -ERANGE;
	black = target->range.dark.light / target->range.bright.light;
	for (code = 0; code < target->codes; code++) {
		double level = code / (target->codes - 1.0), light;

		if (config->glass == SRCDRV_GLASS_NORMALLY_BLACK)
			level = 1 - level;
		light = exponent == TARGET_SRGB ? srgb_to_light(level) : pow(level, exponent);
		target->lightness[code] = lightness(black + (1 - black) * light);
	}
	return 0;
}

/**
 * target_swing_lightness() - the L* of a cell that is driven evenly both ways
 * @target: gives the glass and the white
 * @swing_uv: across the cell
 *
 * Return: L*.
 */
double target_swing_lightness(const struct target *target, double swing_uv)
{
	return lightness(curve_light(&target->glass->curve, swing_uv) / target->range.bright.light);
}

/**
 * target_swing_uv() - the voltage across a cell that would put a code on target
 * @target: the target
 * @code: a code, or the last tap's position, which counts as the last code
 *
 * Return: microvolts.
 */
double target_swing_uv(const struct target *target, u32 code)
{
	double dark_uv = target->range.dark.uv, bright_uv = target->range.bright.uv;
	double wanted = target->lightness[min(code, target->codes - 1)];

	while (fabs(bright_uv - dark_uv) > 1) {
		double middle_uv = (dark_uv + bright_uv) / 2;

		if (target_swing_lightness(target, middle_uv) < wanted)
			dark_uv = middle_uv;
		else
			bright_uv = middle_uv;
	}
	return bright_uv;
}

/**
 * target_code_light() - the light that a code has
 * @target: gives the glass
 * @config: resolved settings
 * @code: the code
 *
 * Return: the mean of its two polarities, where the curve's brightest is 1.
 */
double target_code_light(const struct target *target, const struct srcdrv_config *config, u32 code)
{
	const struct glass *glass = target->glass;

	return (glass_light(glass, srcdrv_code_uv(config, true, code), config->vcom_uv) +
		glass_light(glass, srcdrv_code_uv(config, false, code), config->vcom_uv)) / 2;
}

/**
 * target_code_lightness() - the L* that a code has
 * @target: gives the glass and the white
 * @config: resolved settings
 * @code: the code
 *
 * Return: the L* of the mean light of its two polarities.
 */
double target_code_lightness(const struct target *target, const struct srcdrv_config *config,
			     u32 code)
{
	return lightness(target_code_light(target, config, code) / target->range.bright.light);
}

/**
 * target_error() - judge a set of references and its VCOM
 * @target: the target
 * @config: resolved settings
 *
 * Return: the worst L* error over all codes.
 */
double target_error(const struct target *target, const struct srcdrv_config *config)
{
	double worst = 0;
	u32 code;

	for (code = 0; code < target->codes; code++)
		worst = fmax(worst, fabs(target_code_lightness(target, config, code) -
					 target->lightness[code]));
	return worst;
}
