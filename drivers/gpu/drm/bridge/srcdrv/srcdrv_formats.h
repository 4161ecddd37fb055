/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_FORMATS_H
#define SRCDRV_FORMATS_H

#include <srcdrv/binding.h>

/**
 * struct srcdrv_bus_format - a DPI bus between the host and the timing controller
 * @code: its MEDIA_BUS_FMT_*
 * @name: that, without the prefix
 * @bits: the wires for red, green and blue
 */
struct srcdrv_bus_format {
	u32 code;
	const char *name;
	u8 bits[3];
};

extern const struct srcdrv_bus_format srcdrv_bus_formats[SRCDRV_DPI_COUNT];

const struct srcdrv_bus_format *srcdrv_bus_format_find(u32 code);

#endif /* SRCDRV_FORMATS_H */
