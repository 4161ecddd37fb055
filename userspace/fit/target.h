/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The lightness that each code should have, and how far a set of references is from it. */
#ifndef SRCDRV_FIT_TARGET_H
#define SRCDRV_FIT_TARGET_H

#include "glass/glass.h"

#define TARGET_SRGB	0

/**
 * struct reach - what a chip can put across a cell
 * @centre_uv: the column voltage that leaves nothing across it: avdd / 2,
 *	unless the kickback would then take VCOM beyond a rail
 * @low_uv: the least swing about @centre_uv that the references' limits allow
 * @high_uv: the greatest
 */
struct reach {
	double centre_uv;
	double low_uv;
	double high_uv;
};

/**
 * struct target - what a fit aims at
 * @glass: the glass
 * @codes: how many the chip has
 * @centre_uv: as in &struct reach
 * @low_uv: likewise, but within what was measured, if that was on the panel
 * @high_uv: likewise
 * @range: the darkest and the brightest that the glass gets between the two
 * @lightness: each code's L*, with that brightest as white
 */
struct target {
	const struct glass *glass;
	u32 codes;
	double centre_uv;
	double low_uv;
	double high_uv;
	struct curve_range range;
	double lightness[SRCDRV_MAX_CODES];
};

struct reach target_reach(const struct srcdrv_config *config, const struct glass *glass);
int target_init(struct target *target, const struct srcdrv_config *config,
		const struct glass *glass, double exponent, struct srcdrv_error *error);
double target_swing_lightness(const struct target *target, double swing_uv);
double target_swing_uv(const struct target *target, u32 code);
double target_code_light(const struct target *target, const struct srcdrv_config *config, u32 code);
double target_code_lightness(const struct target *target, const struct srcdrv_config *config,
			     u32 code);
double target_error(const struct target *target, const struct srcdrv_config *config);

#endif /* SRCDRV_FIT_TARGET_H */
