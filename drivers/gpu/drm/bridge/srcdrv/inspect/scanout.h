/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_SCANOUT_H
#define SRCDRV_INSPECT_SCANOUT_H

#include <linux/bitops.h>

#include <drm/drm_crtc.h>
#include <drm/drm_rect.h>

/* As many planes as a CRTC can have. */
#define SRCDRV_MAX_LAYERS	BITS_PER_TYPE(((struct drm_crtc_state *)0)->plane_mask)

/**
 * struct srcdrv_layer - an unscaled plane
 * @fb: its framebuffer; NULL if it shows nothing
 * @on_glass: where it appears, clipped to the glass
 * @x: the framebuffer's column at the top left corner of @on_glass
 * @y: the framebuffer's line at that corner
 * @flip_x: the framebuffer's columns count down from @x
 * @flip_y: its lines count down from @y
 * @transpose: a line of the glass shows a column of the framebuffer
 * @blend_mode: a DRM_MODE_BLEND_*; "none" if the format has no alpha
 * @alpha: of the whole plane, up to DRM_BLEND_ALPHA_OPAQUE
 */
struct srcdrv_layer {
	struct drm_framebuffer *fb;
	struct drm_rect on_glass;
	u32 x;
	u32 y;
	bool flip_x;
	bool flip_y;
	bool transpose;
	u8 blend_mode;
	u16 alpha;
};

/**
 * struct srcdrv_scanout - what a CRTC puts out; this holds no references by itself
 * @fourcc: the primary plane's pixel format, or 0 if it is off
 * @background: XRGB8888, beneath all layers
 * @degamma: the table that follows the blending, or NULL
 * @ctm: the matrix that follows that, or NULL
 * @gamma: the table that comes last, or NULL
 * @count: of the layers
 * @layer: from the bottom up
 */
struct srcdrv_scanout {
	u32 fourcc;
	u32 background;
	struct drm_property_blob *degamma;
	struct drm_property_blob *ctm;
	struct drm_property_blob *gamma;
	unsigned int count;
	struct srcdrv_layer layer[SRCDRV_MAX_LAYERS];
};

void srcdrv_layer_init(struct srcdrv_layer *layer, const struct drm_plane_state *state, u32 width,
		       u32 height);
bool srcdrv_layer_is_opaque(const struct srcdrv_layer *layer);
void srcdrv_scanout_set_colors(struct srcdrv_scanout *scanout, const struct drm_crtc_state *state);

#endif /* SRCDRV_INSPECT_SCANOUT_H */
