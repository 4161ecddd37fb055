// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The gate rails. A TFT conducts while its gate is well above both of its ends, so a
 * low VGH cuts the positive half short, and a high VGL lets the negative half leak.
 * Either is DC on the glass.
 */

#include <srcdrv/rails.h>

/**
 * srcdrv_signed_volts() - write a voltage that may be negative
 * @uv: microvolts
 *
 * Return: the volts, without a unit.
 */
struct srcdrv_string srcdrv_signed_volts(s32 uv)
{
	struct srcdrv_string volts;

	snprintf(volts.text, sizeof(volts.text), "%s%.20s", uv < 0 ? "-" : "",
		 SRCDRV_VOLTS(uv < 0 ? -(u32)uv : (u32)uv));
	return volts;
}

/* A cell drops by the kickback when its row shuts, and a trimmed VCOM lies as far below centre. */
static s32 lowest_cell_uv(const struct srcdrv_config *config)
{
	s32 lowest_uv = config->gamma_uv[config->references - 1];
	s32 kickback_uv = ((s32)config->gamma_uv[0] + lowest_uv) / 2 - (s32)config->vcom_uv;

	return lowest_uv - max(kickback_uv, 0);
}

/**
 * srcdrv_vgh_margin_uv() - how far VGH is above the least that is allowed
 * @config: settings with vgh, whose references are resolved
 *
 * Return: microvolts; negative if it is too low.
 */
s32 srcdrv_vgh_margin_uv(const struct srcdrv_config *config)
{
	return config->vgh_uv - (s32)config->gamma_uv[0] - SRCDRV_RAIL_MARGIN_UV;
}

/**
 * srcdrv_vgl_margin_uv() - how far VGL is below the most that is allowed
 * @config: settings with vgl, whose references and VCOM are resolved
 *
 * Return: microvolts; negative if it is too high.
 */
s32 srcdrv_vgl_margin_uv(const struct srcdrv_config *config)
{
	return lowest_cell_uv(config) - SRCDRV_RAIL_MARGIN_UV - config->vgl_uv;
}

static int check_range(const char *name, s32 uv, struct srcdrv_gate_range range,
		       const struct srcdrv_gate *gate, struct srcdrv_error *error)
{
	if (uv >= range.min && uv <= range.max)
		return 0;
	return srcdrv_fail(error, -ERANGE, "%s: %s V is outside the %s's %s to %s V", name,
			   SRCDRV_SIGNED_VOLTS(uv), gate->name, SRCDRV_SIGNED_VOLTS(range.min),
			   SRCDRV_SIGNED_VOLTS(range.max));
}

static int check_vgh(const struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct srcdrv_gate *gate = config->gate;
	s32 margin_uv = srcdrv_vgh_margin_uv(config);

	if (margin_uv < 0)
		return srcdrv_fail(error, -ERANGE,
				   "vgh: %s V cannot pass the highest column, %s V; with a margin of %s V that takes at least %s V",
				   SRCDRV_SIGNED_VOLTS(config->vgh_uv),
				   SRCDRV_VOLTS(config->gamma_uv[0]),
				   SRCDRV_VOLTS(SRCDRV_RAIL_MARGIN_UV),
				   SRCDRV_SIGNED_VOLTS(config->vgh_uv - margin_uv));
	return gate ? check_range("vgh", config->vgh_uv, gate->vgh_uv, gate, error) : 0;
}

static int check_vgl(const struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct srcdrv_gate *gate = config->gate;
	s32 margin_uv = srcdrv_vgl_margin_uv(config);

	if (margin_uv < 0)
		return srcdrv_fail(error, -ERANGE,
				   "vgl: %s V cannot hold the lowest cell, %s V; with a margin of %s V that takes at most %s V%s",
				   SRCDRV_SIGNED_VOLTS(config->vgl_uv),
				   SRCDRV_SIGNED_VOLTS(lowest_cell_uv(config)),
				   SRCDRV_VOLTS(SRCDRV_RAIL_MARGIN_UV),
				   SRCDRV_SIGNED_VOLTS(config->vgl_uv + margin_uv),
				   config->vgl_uv > 0 ? "; write it with its minus sign" : "");
	return gate ? check_range("vgl", config->vgl_uv, gate->vgl_uv, gate, error) : 0;
}

/**
 * srcdrv_rails_check() - check the gate rails that were given
 * @config: settings that are otherwise resolved
 * @error: receives the reason for a failure
 *
 * Return: 0 or -ERANGE.
 */
int srcdrv_rails_check(const struct srcdrv_config *config, struct srcdrv_error *error)
{
	bool has_vgh = srcdrv_config_has(config, SRCDRV_KEY_VGH);
	bool has_vgl = srcdrv_config_has(config, SRCDRV_KEY_VGL);
	const struct srcdrv_gate *gate = config->gate;

	if ((has_vgh && check_vgh(config, error)) || (has_vgl && check_vgl(config, error)))
		return -ERANGE;
	if (!gate || !has_vgh || !has_vgl)
		return 0;
	return check_range("vgh - vgl", config->vgh_uv - config->vgl_uv, gate->swing_uv, gate,
			   error);
}
