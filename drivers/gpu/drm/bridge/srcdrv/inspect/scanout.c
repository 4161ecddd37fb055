// SPDX-License-Identifier: GPL-2.0-only
/* From DRM's plane and CRTC states to the composer's input, alike for every host. */

#include <linux/export.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "compat/scanout.h"
#include "inspect/scanout.h"

/* DRM reflects first, and then rotates counter-clockwise. */
static void set_orientation(struct srcdrv_layer *layer, unsigned int rotation)
{
	layer->transpose = drm_rotation_90_or_270(rotation);
	layer->flip_x = !!(rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_180)) !=
			!!(rotation & DRM_MODE_REFLECT_X);
	layer->flip_y = !!(rotation & (DRM_MODE_ROTATE_180 | DRM_MODE_ROTATE_270)) !=
			!!(rotation & DRM_MODE_REFLECT_Y);
}

/* The first source pixel that is shown, after @clipped others. @start and @size are 16.16. */
static u32 first_shown(u32 start, u32 size, u32 clipped, bool flip)
{
	return (start >> 16) + (flip ? (size >> 16) - 1 - clipped : clipped);
}

/**
 * srcdrv_layer_init() - describe what a plane shows
 * @layer: receives the description, which may be composed only if the plane is not scaled
 * @state: the plane's state. Not every host fills in its clipped rectangles, so
 *	they are not used.
 * @width: of the glass
 * @height: of the glass
 */
void srcdrv_layer_init(struct srcdrv_layer *layer, const struct drm_plane_state *state, u32 width,
		       u32 height)
{
	const struct drm_plane *plane = state->plane;
	const struct drm_rect glass = { 0, 0, width, height };
	u32 clipped_x, clipped_y;

	*layer = (struct srcdrv_layer){
		.on_glass = drm_plane_state_dest(state),
		.alpha = plane->alpha_property ? state->alpha : DRM_BLEND_ALPHA_OPAQUE,
	};
	if (!state->fb || !layer->alpha || !drm_rect_intersect(&layer->on_glass, &glass))
		return;
	layer->fb = state->fb;

	if (!state->fb->format->has_alpha)
		layer->blend_mode = DRM_MODE_BLEND_PIXEL_NONE;
	else if (plane->blend_mode_property)
		layer->blend_mode = state->pixel_blend_mode;
	else
		layer->blend_mode = DRM_MODE_BLEND_PREMULTI;

	set_orientation(layer, state->rotation);
	clipped_x = layer->on_glass.x1 - state->crtc_x;
	clipped_y = layer->on_glass.y1 - state->crtc_y;
	if (layer->transpose)
		swap(clipped_x, clipped_y);
	layer->x = first_shown(state->src_x, state->src_w, clipped_x, layer->flip_x);
	layer->y = first_shown(state->src_y, state->src_h, clipped_y, layer->flip_y);
}
EXPORT_SYMBOL_GPL(srcdrv_layer_init);

bool srcdrv_layer_is_opaque(const struct srcdrv_layer *layer)
{
	return layer->alpha == DRM_BLEND_ALPHA_OPAQUE &&
	       layer->blend_mode == DRM_MODE_BLEND_PIXEL_NONE;
}

/**
 * srcdrv_scanout_set_colors() - take a CRTC's background, tables and matrix
 * @scanout: receives them
 * @state: the CRTC's state
 */
void srcdrv_scanout_set_colors(struct srcdrv_scanout *scanout, const struct drm_crtc_state *state)
{
	u64 argb = compat_background_color(state);

	/* The top 8 of each component's 16 bits. A DPI bus has no wires for the alpha. */
	scanout->background = (argb >> 24 & 0xff0000) | (argb >> 16 & 0xff00) | (argb >> 8 & 0xff);
	scanout->degamma = state->degamma_lut;
	scanout->ctm = state->ctm;
	scanout->gamma = state->gamma_lut;
}
EXPORT_SYMBOL_GPL(srcdrv_scanout_set_colors);
