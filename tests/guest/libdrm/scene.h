/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A scene is everything that a CRTC composes. The tests show one, and work it out themselves. */
#ifndef GUEST_SCENE_H
#define GUEST_SCENE_H

#include "kms.h"

#define LUT_SIZE	256
#define OPAQUE		0xffff

/* The values of "pixel blend mode". */
enum { BLEND_PREMULTIPLIED, BLEND_COVERAGE, BLEND_NONE };

struct scene_plane {
	/* Its id is 0 if the plane is off. */
	struct buffer buffer;
	uint32_t format;
	/* The part of the buffer that is shown, and where its top left corner lands. */
	uint32_t src_x, src_y, width, height;
	int x, y;
	uint32_t rotation, alpha, blend, zpos;
};

struct scene {
	/* In the order of kms->planes. */
	struct scene_plane planes[MAX_PLANES];
	/* XRGB8888. Only the newest kernels have a background that is not black. */
	uint32_t background;
	const struct drm_color_lut *degamma, *gamma;
	const double *matrix;
};

struct scene_plane scene_plane(struct buffer buffer, uint32_t format, uint32_t width,
			       uint32_t height, uint32_t zpos);
struct scene scene_plain(const struct kms *kms);
uint32_t blob_of(const struct kms *kms, const void *data, size_t size);
void scene_show(struct kms *kms, const struct scene *scene);
void scene_check(const struct kms *kms, const struct scene *scene);
uint32_t scene_wanted_pixel(unsigned int x, unsigned int y);

#endif /* GUEST_SCENE_H */
