// SPDX-License-Identifier: GPL-2.0-only
/* The DPI buses that a timing controller can take. */

#include <linux/kernel.h>
#include <linux/media-bus-format.h>

#include "srcdrv_formats.h"

#define BUS_FORMAT(name, red, green, blue) { MEDIA_BUS_FMT_##name, #name, { red, green, blue } }

const struct srcdrv_bus_format srcdrv_bus_formats[SRCDRV_DPI_COUNT] = {
	[SRCDRV_DPI_RGB888] = BUS_FORMAT(RGB888_1X24, 8, 8, 8),
	[SRCDRV_DPI_RGB666] = BUS_FORMAT(RGB666_1X18, 6, 6, 6),
	[SRCDRV_DPI_RGB666_PADHI] = BUS_FORMAT(RGB666_1X24_CPADHI, 6, 6, 6),
	[SRCDRV_DPI_RGB565] = BUS_FORMAT(RGB565_1X16, 5, 6, 5),
};

const struct srcdrv_bus_format *srcdrv_bus_format_find(u32 code)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(srcdrv_bus_formats); i++)
		if (srcdrv_bus_formats[i].code == code)
			return &srcdrv_bus_formats[i];
	return NULL;
}
