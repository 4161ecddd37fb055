/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A string of E96 resistors from avdd to ground that makes the references. */
#ifndef SRCDRV_FIT_DIVIDER_H
#define SRCDRV_FIT_DIVIDER_H

#include "fit/target.h"

/* Beyond this a string wastes more power than all the chips use. */
#define DIVIDER_MAX_MA	100

/**
 * struct divider_corner - the string at one end of the ladders' tolerance
 * @ladder_ohms: of one half of a chip's ladder
 * @config: the settings, with the references that the string then makes
 */
struct divider_corner {
	double ladder_ohms;
	struct srcdrv_config config;
};

/**
 * struct divider - the string
 * @count: resistors; one more than the driven references
 * @resistors: from avdd down
 * @resistors.above: the pin at its upper end, or "avdd"
 * @resistors.below: the pin at its lower end, or "ground"
 * @resistors.ohms: an E96 value, or 0 for a link
 * @current_ua: what avdd supplies, the ladders' share included
 * @deviation_uv: the furthest that a reference is from where it was wanted
 * @config: the settings, with the references that the string makes
 * @corners: the same with the least and with the greatest ladder
 * @shift_uv: the furthest that either moves a reference
 * @corners_legal: both keep the datasheet's order and headroom
 */
struct divider {
	u32 count;
	struct divider_resistor {
		const char *above;
		const char *below;
		double ohms;
	} resistors[SRCDRV_MAX_REFERENCES + 1];
	double current_ua;
	double deviation_uv;
	struct srcdrv_config config;
	struct divider_corner corners[2];
	double shift_uv;
	bool corners_legal;
};

/**
 * struct trimmer - a trimmer between two resistors, whose wiper gives VCOM through a buffer
 * @upper_ohms: from avdd to the trimmer; an E96 value, or 0 for a link
 * @ohms: the trimmer's own
 * @lower_ohms: from the trimmer to ground; an E96 value, or 0 for a link
 * @low_uv: VCOM with the wiper at the lower end
 * @high_uv: and at the upper end
 * @position: where the wiper gives the VCOM that was wanted, from 0 at the lower end to 1
 */
struct trimmer {
	double upper_ohms;
	double ohms;
	double lower_ohms;
	double low_uv;
	double high_uv;
	double position;
};

void trimmer_design(struct trimmer *trimmer, const struct srcdrv_config *config, u32 ohms);
int divider_design(struct divider *divider, const struct srcdrv_config *config, u32 most_ma,
		   bool buffered, struct srcdrv_error *error);
double divider_worst_error(const struct divider *divider, const struct target *target);
bool divider_needs_buffer(const struct divider *divider, const struct target *target);
u32 divider_stiff_ma(const struct divider *divider, const struct srcdrv_config *config,
		     const struct target *target);

#endif /* SRCDRV_FIT_DIVIDER_H */
