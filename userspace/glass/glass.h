/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The glass model: column voltages to light. */
#ifndef SRCDRV_GLASS_GLASS_H
#define SRCDRV_GLASS_GLASS_H

#include <math.h>

#include <srcdrv/dac.h>

#include "glass/curve.h"

/**
 * struct glass - the optical and electrical model of the cells
 * @curve: its light against the voltage across a cell
 * @kickback_uv: how far a cell drops below its column when its gate closes
 * @name: of the curve, in printable UTF-8, for reports and plots
 */
struct glass {
	struct curve curve;
	s32 kickback_uv;
	char name[256];
};

static inline double glass_cell_uv(const struct glass *glass, double column_uv, double vcom_uv)
{
	return column_uv - glass->kickback_uv - vcom_uv;
}

static inline double glass_light(const struct glass *glass, double column_uv, double vcom_uv)
{
	return curve_light(&glass->curve, glass_cell_uv(glass, column_uv, vcom_uv));
}

/* The voltage across a cell, averaged over both polarities; an error of VCOM cancels. */
static inline double code_swing_uv(const struct srcdrv_config *config, u32 code)
{
	return (srcdrv_code_uv(config, true, code) - srcdrv_code_uv(config, false, code)) / 2.0;
}

/* CIE 1976 L*, from 0 to 100, of a light that is 1 for white. */
static inline double lightness(double light)
{
	return light > 216.0 / 24389 ? 116 * cbrt(light) - 16 : light * 24389 / 27;
}

static inline double light_of_lightness(double l_star)
{
	return l_star > 8 ? pow((l_star + 16) / 116, 3) : l_star * 27 / 24389;
}

static inline double srgb_to_light(double level)
{
	return level > 0.04045 ? pow((level + 0.055) / 1.055, 2.4) : level / 12.92;
}

static inline u8 light_to_srgb(double light)
{
	return lround(255 * (light > 0.0031308 ? 1.055 * pow(light, 1 / 2.4) - 0.055 :
						 12.92 * light));
}

static inline double clamp(double value, double low, double high)
{
	return fmin(fmax(value, low), high);
}

#endif /* SRCDRV_GLASS_GLASS_H */
