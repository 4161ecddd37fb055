// SPDX-License-Identifier: GPL-2.0-only
/* Framebuffer pixels to the XRGB8888 that reaches the timing controller. */

#include <linux/kernel.h>
#include <linux/string.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>

#include "inspect/pixels.h"

static const struct srcdrv_pixel_format pixel_formats[] = {
	{ DRM_FORMAT_XRGB8888, 4, { 16, 8, 0 }, { 8, 8, 8 } },
	{ DRM_FORMAT_ARGB8888, 4, { 16, 8, 0, 24 }, { 8, 8, 8, 8 } },
	{ DRM_FORMAT_XBGR8888, 4, { 0, 8, 16 }, { 8, 8, 8 } },
	{ DRM_FORMAT_ABGR8888, 4, { 0, 8, 16, 24 }, { 8, 8, 8, 8 } },
	{ DRM_FORMAT_RGBX8888, 4, { 24, 16, 8 }, { 8, 8, 8 } },
	{ DRM_FORMAT_RGBA8888, 4, { 24, 16, 8, 0 }, { 8, 8, 8, 8 } },
	{ DRM_FORMAT_BGRX8888, 4, { 8, 16, 24 }, { 8, 8, 8 } },
	{ DRM_FORMAT_BGRA8888, 4, { 8, 16, 24, 0 }, { 8, 8, 8, 8 } },
	{ DRM_FORMAT_XRGB2101010, 4, { 22, 12, 2 }, { 8, 8, 8 } },
	{ DRM_FORMAT_ARGB2101010, 4, { 22, 12, 2, 30 }, { 8, 8, 8, 2 } },
	{ DRM_FORMAT_XBGR2101010, 4, { 2, 12, 22 }, { 8, 8, 8 } },
	{ DRM_FORMAT_ABGR2101010, 4, { 2, 12, 22, 30 }, { 8, 8, 8, 2 } },
	{ DRM_FORMAT_RGB888, 3, { 16, 8, 0 }, { 8, 8, 8 } },
	{ DRM_FORMAT_BGR888, 3, { 0, 8, 16 }, { 8, 8, 8 } },
	{ DRM_FORMAT_RGB565, 2, { 11, 5, 0 }, { 5, 6, 5 } },
	{ DRM_FORMAT_BGR565, 2, { 0, 5, 11 }, { 5, 6, 5 } },
	{ DRM_FORMAT_XRGB1555, 2, { 10, 5, 0 }, { 5, 5, 5 } },
	{ DRM_FORMAT_ARGB1555, 2, { 10, 5, 0, 15 }, { 5, 5, 5, 1 } },
	{ DRM_FORMAT_XRGB4444, 2, { 8, 4, 0 }, { 4, 4, 4 } },
	{ DRM_FORMAT_ARGB4444, 2, { 8, 4, 0, 12 }, { 4, 4, 4, 4 } },
};

const struct srcdrv_pixel_format *srcdrv_pixel_format_find(u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pixel_formats); i++)
		if (pixel_formats[i].fourcc == fourcc)
			return &pixel_formats[i];
	return NULL;
}

/* Widens a component of 4 to 8 bits to 8. Repeating its bits keeps full scale at full scale. */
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

static u32 word_at(const u8 *raw, u32 x, u32 bytes)
{
	u32 word = 0, i;

	for (i = 0; i < bytes; i++)
		word |= (u32)raw[x * bytes + i] << 8 * i;
	return word;
}

/* XRGB8888 and ARGB8888 need no unpacking. Two pixels at a time halve the accesses to memory. */
static void copy_words(const __le32 *raw, u32 count, bool backwards, u32 mask, u32 *pixels)
{
	int from = backwards ? count - 2 : 0, step = backwards ? -2 : 2;
	u64 masks = (u64)mask << 32 | mask, pair;
	u32 swap_bits = backwards ? 32 : 0, x;
	__le64 raw_pair;

	for (x = 0; x + 1 < count; x += 2, from += step) {
		memcpy(&raw_pair, raw + from, sizeof(raw_pair));
		pair = rol64(le64_to_cpu(raw_pair), swap_bits) & masks;
		if (IS_ENABLED(CONFIG_CPU_BIG_ENDIAN))
			pair = rol64(pair, 32);
		memcpy(pixels + x, &pair, sizeof(pair));
	}
	if (x < count)
		pixels[x] = le32_to_cpu(raw[backwards ? 0 : x]) & mask;
}

/**
 * srcdrv_format_unpack() - make pixels XRGB8888 or ARGB8888
 * @format: the format of @raw
 * @raw: the pixels, aligned for words
 * @count: the number of pixels
 * @backwards: take them from the last to the first
 * @alpha: keep the pixels' alpha. Without it, or if the format has none, the top byte becomes 0.
 * @pixels: receives the result
 */
void srcdrv_format_unpack(const struct srcdrv_pixel_format *format, const void *raw, u32 count,
			  bool backwards, bool alpha, u32 *pixels)
{
	u32 alpha_max = alpha ? BIT(format->bits[3]) - 1 : 0, x;
	/* Exact for alphas of 1, 2, 4 and 8 bits. */
	u32 alpha_scale = alpha_max ? 255 / alpha_max : 0;

	if (format->bytes == 4 && format->shift[0] == 16) {
		copy_words(raw, count, backwards, alpha_max << 24 | 0xffffff, pixels);
		return;
	}
	for (x = 0; x < count; x++) {
		u32 word = word_at(raw, backwards ? count - 1 - x : x, format->bytes);

		pixels[x] = widen_pixel(word, format->shift, format->bits) |
			    (word >> format->shift[3] & alpha_max) * alpha_scale << 24;
	}
}

/* A pixel's alpha times its plane's, when both are opaque. 256 of these still fit in 32 bits. */
#define FULL_COVER	(255U * DRM_BLEND_ALPHA_OPAQUE)

/* Lays @argb over @pixels by the formula of DRM's blend @mode, with a single rounding. */
void srcdrv_format_blend(const u32 *argb, u32 count, unsigned int mode, u16 plane_alpha,
			 u32 *pixels)
{
	u32 x, shift;

	for (x = 0; x < count; x++) {
		u32 cover = plane_alpha * (mode == DRM_MODE_BLEND_PIXEL_NONE ? 255 : argb[x] >> 24);
		u32 weight = mode == DRM_MODE_BLEND_COVERAGE ? cover : plane_alpha * 255;
		u32 result = 0;

		for (shift = 0; shift < 24; shift += 8) {
			u32 under = (pixels[x] >> shift & 0xff) * (FULL_COVER - cover);
			/* A premultiplied pixel with more light than alpha saturates. */
			u32 over = min((argb[x] >> shift & 0xff) * weight,
				       255 * FULL_COVER - under);

			result |= DIV_ROUND_CLOSEST(over + under, FULL_COVER) << shift;
		}
		pixels[x] = result;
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
