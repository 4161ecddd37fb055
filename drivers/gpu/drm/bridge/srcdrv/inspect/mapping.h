/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_MAPPING_H
#define SRCDRV_INSPECT_MAPPING_H

#include <linux/iosys-map.h>

#include <drm/drm_fourcc.h>

#include <srcdrv/text.h>

#include "inspect/pixels.h"

struct drm_framebuffer;

/**
 * struct srcdrv_mapping - a framebuffer that the kernel can read
 * @fb: the framebuffer, which must outlive the mapping
 * @format: its pixel format
 * @synced: its exporter was told of the access
 * @map: the first is the address of its buffer
 */
struct srcdrv_mapping {
	struct drm_framebuffer *fb;
	const struct srcdrv_pixel_format *format;
	bool synced;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
};

int srcdrv_mapping_init(struct srcdrv_mapping *mapping, struct drm_framebuffer *fb, bool sync,
			struct srcdrv_error *why);
void srcdrv_mapping_release(struct srcdrv_mapping *mapping);

#endif /* SRCDRV_INSPECT_MAPPING_H */
