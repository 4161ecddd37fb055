/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Where on the bus each column's code travels. */
#ifndef SRCDRV_BUS_SITES_H
#define SRCDRV_BUS_SITES_H

#include <srcdrv/config.h>

/* The most clocks of data on one bank; a bus has three lanes or more. */
#define MAX_SLOTS	(SRCDRV_MAX_CASCADE_OUTPUTS / 3)

/**
 * struct site - where on the bus a column's code travels
 * @bank: 0 or 1
 * @slot: the clock, from the line's first data
 * @lane: the lane
 */
struct site {
	u32 bank;
	u32 slot;
	u32 lane;
};

/* Both are counted from 1, as on the datasheet. */
struct output_pin {
	u32 chip;
	u32 output;
};

struct site column_site(const struct srcdrv_config *config, u32 column);
struct output_pin column_pin(const struct srcdrv_config *config, u32 column);

#endif /* SRCDRV_BUS_SITES_H */
