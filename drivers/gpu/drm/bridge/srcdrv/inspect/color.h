/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_COLOR_H
#define SRCDRV_INSPECT_COLOR_H

#include "inspect/scanout.h"

/**
 * struct srcdrv_color - a CRTC's degamma table, matrix and gamma table, ready for use
 * @active: any of them changes the picture
 * @has_matrix: there is a matrix
 * @gamma: the gamma table, or NULL if it changes nothing
 * @matrix: row by row, with 32 fractional bits
 * @table: for red, green and blue, what each 8-bit level becomes: the matrix's
 *	16-bit input, or without a matrix the final 8 bits
 */
struct srcdrv_color {
	bool active;
	bool has_matrix;
	const struct drm_property_blob *gamma;
	s64 matrix[3][3];
	u16 table[3][256];
};

bool srcdrv_lut_is_identity(const struct drm_property_blob *lut);
void srcdrv_color_init(struct srcdrv_color *color, const struct srcdrv_scanout *scanout);
void srcdrv_color_apply(const struct srcdrv_color *color, u32 count, u32 *pixels);

#endif /* SRCDRV_INSPECT_COLOR_H */
