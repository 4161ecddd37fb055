// SPDX-License-Identifier: GPL-2.0-only
/* A CRTC's colour correction, in DRM's order: degamma table, matrix, gamma table. */

#include <linux/math64.h>

#include <drm/drm_color_mgmt.h>

#include "inspect/color.h"

#define FULL_SCALE	0xffffU
/* A factor of 8192, so that three products with 16-bit levels fit in 63 bits. */
#define MAX_COEFFICIENT	BIT_ULL(45)

/* Clients load a linear table to mean "no correction", each with its own rounding. */
bool srcdrv_lut_is_identity(const struct drm_property_blob *lut)
{
	const struct drm_color_lut *entries = lut ? lut->data : NULL;
	int i, size = lut ? drm_color_lut_size(lut) : 0;

	if (size == 1)
		return false;
	for (i = 0; i < size; i++) {
		u32 level = div_u64((u64)FULL_SCALE * i, size - 1) >> 8;

		if (entries[i].red >> 8 != level || entries[i].green >> 8 != level ||
		    entries[i].blue >> 8 != level)
			return false;
	}
	return true;
}

static u32 entry_of(const struct drm_property_blob *lut, u32 index, unsigned int channel)
{
	const struct drm_color_lut *entry = (const struct drm_color_lut *)lut->data + index;

	if (channel == 0)
		return entry->red;
	return channel == 1 ? entry->green : entry->blue;
}

/* Interpolates between the entries, of which there are at most 65536. */
static u32 look_up(const struct drm_property_blob *lut, unsigned int channel, u32 level)
{
	u32 position, index, part;

	if (!lut)
		return level;
	position = level * (drm_color_lut_size(lut) - 1);
	index = position / FULL_SCALE;
	part = position % FULL_SCALE;
	if (!part)
		return entry_of(lut, index, channel);
	return DIV_ROUND_CLOSEST(entry_of(lut, index, channel) * (FULL_SCALE - part) +
				 entry_of(lut, index + 1, channel) * part, FULL_SCALE);
}

/* DRM's coefficients are a sign and a magnitude. */
static void init_matrix(struct srcdrv_color *color, const struct drm_color_ctm *ctm)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ctm->matrix); i++) {
		s64 magnitude = min(ctm->matrix[i] & ~BIT_ULL(63), MAX_COEFFICIENT);

		color->matrix[i / 3][i % 3] = ctm->matrix[i] & BIT_ULL(63) ? -magnitude : magnitude;
	}
}

/* @color is valid for as long as @scanout's blobs are. */
void srcdrv_color_init(struct srcdrv_color *color, const struct srcdrv_scanout *scanout)
{
	const struct drm_property_blob *degamma =
		srcdrv_lut_is_identity(scanout->degamma) ? NULL : scanout->degamma;
	unsigned int channel, level;

	color->gamma = srcdrv_lut_is_identity(scanout->gamma) ? NULL : scanout->gamma;
	color->has_matrix = scanout->ctm;
	color->active = degamma || color->has_matrix || color->gamma;
	if (!color->active)
		return;
	if (color->has_matrix)
		init_matrix(color, scanout->ctm->data);
	for (channel = 0; channel < 3; channel++) {
		for (level = 0; level < 256; level++) {
			u32 value = look_up(degamma, channel, level * 0x101);

			if (!color->has_matrix)
				value = look_up(color->gamma, channel, value) >> 8;
			color->table[channel][level] = value;
		}
	}
}

/*
 * A table's result keeps its top 8 bits, which is right whether the client
 * widened its levels by a shift or by repeating them. The matrix's is rounded.
 */
static u32 transform(const struct srcdrv_color *color, unsigned int channel, u32 red, u32 green,
		     u32 blue)
{
	const s64 *row = color->matrix[channel];
	s64 sum = row[0] * red + row[1] * green + row[2] * blue + (1LL << 31);
	u32 level = clamp_t(s64, sum >> 32, 0, FULL_SCALE);

	if (color->gamma)
		return look_up(color->gamma, channel, level) >> 8;
	return DIV_ROUND_CLOSEST(level, 0x101);
}

/* Corrects XRGB8888 pixels in place. */
void srcdrv_color_apply(const struct srcdrv_color *color, u32 count, u32 *pixels)
{
	u32 x;

	for (x = 0; x < count && color->active; x++) {
		u32 red = color->table[0][pixels[x] >> 16 & 0xff];
		u32 green = color->table[1][pixels[x] >> 8 & 0xff];
		u32 blue = color->table[2][pixels[x] & 0xff];

		if (color->has_matrix)
			pixels[x] = transform(color, 0, red, green, blue) << 16 |
				    transform(color, 1, red, green, blue) << 8 |
				    transform(color, 2, red, green, blue);
		else
			pixels[x] = red << 16 | green << 8 | blue;
	}
}
