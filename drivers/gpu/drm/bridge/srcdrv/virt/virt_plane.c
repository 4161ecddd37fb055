// SPDX-License-Identifier: GPL-2.0-only
/* The primary plane and the cursor. Nothing is mapped or copied until somebody reads. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_fourcc.h>

#include "virt/virt.h"

static const u32 primary_formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888,
	DRM_FORMAT_RGB888, DRM_FORMAT_RGB565, DRM_FORMAT_XRGB2101010,
};

static const u32 cursor_formats[] = { DRM_FORMAT_ARGB8888 };

struct virt_plane {
	struct drm_plane base;
	struct srcdrv_layer *layer;
};

static int virt_plane_check(struct drm_plane *plane, struct drm_atomic_state *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);
	return drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

static void virt_plane_update(struct drm_plane *plane, struct drm_atomic_state *commit)
{
	const struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);

	*container_of(plane, struct virt_plane, base)->layer = (struct srcdrv_layer){
		.fb = state->visible ? state->fb : NULL,
		.x = state->src.x1 >> 16,
		.y = state->src.y1 >> 16,
		.on_glass = state->dst,
	};
}

static const struct drm_plane_helper_funcs virt_plane_helper_funcs = {
	.atomic_check = virt_plane_check,
	.atomic_update = virt_plane_update,
	.atomic_disable = virt_plane_update,
};

static const struct drm_plane_funcs virt_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

struct drm_plane *virt_plane_create(struct virt *virt, enum drm_plane_type type)
{
	bool cursor = type == DRM_PLANE_TYPE_CURSOR;
	struct virt_plane *plane;

	plane = drmm_universal_plane_alloc(&virt->drm, struct virt_plane, base, BIT(0),
					   &virt_plane_funcs,
					   cursor ? cursor_formats : primary_formats,
					   cursor ? ARRAY_SIZE(cursor_formats) :
						    ARRAY_SIZE(primary_formats),
					   NULL, type, NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);
	plane->layer = &virt->scanout.layer[cursor ? SRCDRV_LAYER_CURSOR : SRCDRV_LAYER_PRIMARY];
	drm_plane_helper_add(&plane->base, &virt_plane_helper_funcs);
	return &plane->base;
}
