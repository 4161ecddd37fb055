/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A string of E96 resistors from avdd to ground that makes the references. */
#ifndef SRCDRV_FIT_DIVIDER_H
#define SRCDRV_FIT_DIVIDER_H

#include <srcdrv/config.h>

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
};

int divider_design(struct divider *divider, const struct srcdrv_config *config,
		   struct srcdrv_error *error);

#endif /* SRCDRV_FIT_DIVIDER_H */
