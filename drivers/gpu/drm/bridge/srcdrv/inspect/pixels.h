/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_PIXELS_H
#define SRCDRV_INSPECT_PIXELS_H

#include "srcdrv_formats.h"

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

const struct srcdrv_pixel_format *srcdrv_pixel_format_find(u32 fourcc);
void srcdrv_format_unpack(const struct srcdrv_pixel_format *format, const void *raw, u32 count,
			  bool backwards, bool alpha, u32 *pixels);
void srcdrv_format_blend(const u32 *argb, u32 count, unsigned int mode, u16 plane_alpha,
			 u32 *pixels);
void srcdrv_format_cut_to_bus(const struct srcdrv_bus_format *bus, u32 count, u32 *pixels);

#endif /* SRCDRV_INSPECT_PIXELS_H */
