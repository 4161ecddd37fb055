/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An INPUT that is an image or a pattern, as pixels. */
#ifndef SRCDRV_PICTURE_PICTURE_H
#define SRCDRV_PICTURE_PICTURE_H

#include <srcdrv/config.h>

/**
 * struct picture - a whole frame
 * @width: in pixels
 * @height: in lines
 * @pixels: XRGB8888 with X zero, line by line from the top left
 */
struct picture {
	u32 width;
	u32 height;
	u32 *pixels;
};

/* picture.c */
int picture_alloc(struct picture *picture, u32 width, u32 height, struct srcdrv_error *error);
void picture_free(struct picture *picture);

/* load.c */
bool picture_probe(const char *path);
int picture_read(struct picture *picture, const char *input, struct srcdrv_error *error);
int picture_check_size(const struct picture *picture, const char *input,
		       const struct srcdrv_mode *mode, struct srcdrv_error *error);

/* pattern.c */
bool pattern_has_prefix(const char *input);
bool pattern_needs_chip(const char *input);
int picture_paint(struct picture *picture, const char *input, const struct srcdrv_config *config,
		  struct srcdrv_error *error);

static inline u32 *picture_line(const struct picture *picture, u32 line)
{
	return picture->pixels + (size_t)line * picture->width;
}

#endif /* SRCDRV_PICTURE_PICTURE_H */
