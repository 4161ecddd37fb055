// SPDX-License-Identifier: GPL-2.0-only
/* Framebuffer pixels to the XRGB8888 that reaches the timing controller. */

#include <linux/kernel.h>
#include <linux/media-bus-format.h>

#include <drm/drm_fourcc.h>

#include "srcdrv_formats.h"

#define BUS_FORMAT(name, red, green, blue) { MEDIA_BUS_FMT_##name, #name, { red, green, blue } }

const struct srcdrv_bus_format srcdrv_bus_formats[SRCDRV_DPI_COUNT] = {
	[SRCDRV_DPI_RGB888] = BUS_FORMAT(RGB888_1X24, 8, 8, 8),
	[SRCDRV_DPI_RGB666] = BUS_FORMAT(RGB666_1X18, 6, 6, 6),
	[SRCDRV_DPI_RGB666_PADHI] = BUS_FORMAT(RGB666_1X24_CPADHI, 6, 6, 6),
	[SRCDRV_DPI_RGB565] = BUS_FORMAT(RGB565_1X16, 5, 6, 5),
};

/* DRM's alpha is premultiplied, so over black it changes nothing. */
static const struct srcdrv_pixel_format pixel_formats[] = {
	{ DRM_FORMAT_XRGB8888, 4, { 16, 8, 0 }, { 8, 8, 8 } },
	{ DRM_FORMAT_ARGB8888, 4, { 16, 8, 0 }, { 8, 8, 8 } },
	{ DRM_FORMAT_XBGR8888, 4, { 0, 8, 16 }, { 8, 8, 8 } },
	{ DRM_FORMAT_ABGR8888, 4, { 0, 8, 16 }, { 8, 8, 8 } },
	{ DRM_FORMAT_XRGB2101010, 4, { 22, 12, 2 }, { 8, 8, 8 } },
	{ DRM_FORMAT_RGB888, 3, { 16, 8, 0 }, { 8, 8, 8 } },
	{ DRM_FORMAT_BGR888, 3, { 0, 8, 16 }, { 8, 8, 8 } },
	{ DRM_FORMAT_RGB565, 2, { 11, 5, 0 }, { 5, 6, 5 } },
	{ DRM_FORMAT_BGR565, 2, { 0, 5, 11 }, { 5, 6, 5 } },
	{ DRM_FORMAT_XRGB1555, 2, { 10, 5, 0 }, { 5, 5, 5 } },
};

const struct srcdrv_bus_format *srcdrv_bus_format_find(u32 code)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(srcdrv_bus_formats); i++)
		if (srcdrv_bus_formats[i].code == code)
			return &srcdrv_bus_formats[i];
	return NULL;
}

const struct srcdrv_pixel_format *srcdrv_pixel_format_find(u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pixel_formats); i++)
		if (pixel_formats[i].fourcc == fourcc)
			return &pixel_formats[i];
	return NULL;
}

/* Repeating a component's bits keeps full scale at full scale. It has at least four. */
static u32 widen(u32 word, u32 shift, u32 bits)
{
	u32 top = (word >> shift << (8 - bits)) & 0xff;

	return top | top >> bits;
}

static u32 widen_pixel(u32 word, const u8 *shift, const u8 *bits)
{
	return widen(word, shift[0], bits[0]) << 16 | widen(word, shift[1], bits[1]) << 8 |
	       widen(word, shift[2], bits[2]);
}

/* @raw is aligned for words. */
void srcdrv_format_unpack(const struct srcdrv_pixel_format *format, const void *raw, u32 count,
			  u32 *pixels)
{
	const u8 *byte = raw;
	u32 x, i;

	if (format->bytes == 4 && format->shift[0] == 16) {
		for (x = 0; x < count; x++)
			pixels[x] = le32_to_cpu(((const __le32 *)raw)[x]) & 0xffffff;
		return;
	}
	for (x = 0; x < count; x++) {
		u32 word = 0;

		for (i = 0; i < format->bytes; i++)
			word |= (u32)*byte++ << 8 * i;
		pixels[x] = widen_pixel(word, format->shift, format->bits);
	}
}

/* Lays premultiplied ARGB8888 over @pixels. */
void srcdrv_format_blend(const __le32 *argb, u32 count, u32 *pixels)
{
	u32 x, shift;

	for (x = 0; x < count; x++) {
		u32 over = le32_to_cpu(argb[x]), under = pixels[x];

		pixels[x] = 0;
		for (shift = 0; shift < 24; shift += 8) {
			u32 through = (under >> shift & 0xff) * (255 - (over >> 24));

			pixels[x] |= min((over >> shift & 0xff) + DIV_ROUND_CLOSEST(through, 255),
					 255U) << shift;
		}
	}
}

/* Keeps the bits that have a wire, and widens them again as a timing controller would. */
void srcdrv_format_cut_to_bus(const struct srcdrv_bus_format *bus, u32 count, u32 *pixels)
{
	const u8 shift[3] = { 24 - bus->bits[0], 16 - bus->bits[1], 8 - bus->bits[2] };
	u32 x;

	for (x = 0; x < count && bus->bits[0] < 8; x++)
		pixels[x] = widen_pixel(pixels[x], shift, bus->bits);
}
