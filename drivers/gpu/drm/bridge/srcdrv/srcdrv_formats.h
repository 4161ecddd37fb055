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

/**
 * struct srcdrv_pixel_format - a little-endian framebuffer format
 * @fourcc: its DRM_FORMAT_*
 * @bytes: in a pixel
 * @shift: the lowest bit of red, green, blue and any alpha
 * @bits: the width of each, at most 8: lower bits are not looked at
 */
struct srcdrv_pixel_format {
	u32 fourcc;
	u8 bytes;
	u8 shift[4];
	u8 bits[4];
};

extern const struct srcdrv_bus_format srcdrv_bus_formats[SRCDRV_DPI_COUNT];

const struct srcdrv_bus_format *srcdrv_bus_format_find(u32 code);
const struct srcdrv_pixel_format *srcdrv_pixel_format_find(u32 fourcc);
void srcdrv_format_unpack(const struct srcdrv_pixel_format *format, const void *raw, u32 count,
			  u32 *pixels);
void srcdrv_format_add_alpha(const struct srcdrv_pixel_format *format, const void *raw, u32 count,
			     u32 *pixels);
void srcdrv_format_blend(const u32 *argb, u32 count, unsigned int mode, u16 plane_alpha,
			 u32 *pixels);
void srcdrv_format_cut_to_bus(const struct srcdrv_bus_format *bus, u32 count, u32 *pixels);

#endif /* SRCDRV_FORMATS_H */
