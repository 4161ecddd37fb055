/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Image files, written a line at a time. */
#ifndef SRCDRV_PICTURE_SAVE_H
#define SRCDRV_PICTURE_SAVE_H

#include "io/output-format.h"

/* The formats that are written here. */
#define IMAGE_FORMATS	(BIT(OUTPUT_PNG) | BIT(OUTPUT_PPM) | BIT(OUTPUT_BMP))

/**
 * struct image_lines - where an image's pixels come from
 * @width: in pixels
 * @height: in lines
 * @get: fills in any line, as XRGB8888; returns 0 or a negative error number
 * @context: for @get
 */
struct image_lines {
	u32 width;
	u32 height;
	int (*get)(void *context, u32 line, u32 *pixels, struct srcdrv_error *error);
	void *context;
};

int image_write(const struct image_lines *image, enum output_format format, FILE *file,
		struct srcdrv_error *error);
int image_save(const struct image_lines *image, enum output_format format, const char *path,
	       struct srcdrv_error *error);

#endif /* SRCDRV_PICTURE_SAVE_H */
