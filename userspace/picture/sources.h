/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Where pixels come from. Each source fills a picture that is all zeros at
 * first, and leaves freeing it to the caller even when it fails.
 */
#ifndef SRCDRV_PICTURE_SOURCES_H
#define SRCDRV_PICTURE_SOURCES_H

#include "picture/picture.h"

#define PATTERN_PREFIX	"pattern:"

int picture_from_png(struct picture *picture, FILE *file, struct srcdrv_error *error);
int picture_from_jpeg(struct picture *picture, FILE *file, struct srcdrv_error *error);
int picture_from_ppm(struct picture *picture, FILE *file, struct srcdrv_error *error);
int picture_from_bmp(struct picture *picture, FILE *file, struct srcdrv_error *error);
int picture_from_tiff(struct picture *picture, FILE *file, struct srcdrv_error *error);
int picture_from_gif(struct picture *picture, FILE *file, struct srcdrv_error *error);

void suggest_pattern(const char *typed, struct srcdrv_error *error);

static inline u32 pixel_of(u32 red, u32 green, u32 blue)
{
	return red << 16 | green << 8 | blue;
}

/* Blends four bytes of red, green, blue and alpha over black. */
static inline u32 pixel_over_black(const u8 *bytes)
{
	return pixel_of((bytes[0] * bytes[3] + 127) / 255, (bytes[1] * bytes[3] + 127) / 255,
			(bytes[2] * bytes[3] + 127) / 255);
}

#endif /* SRCDRV_PICTURE_SOURCES_H */
