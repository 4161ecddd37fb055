// SPDX-License-Identifier: GPL-2.0-only
/* The primary plane, an overlay and the cursor. Nothing is mapped until somebody reads. */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "virt/virt.h"

#define CURSOR_SIZE	512

static const unsigned int default_zpos[] = {
	[DRM_PLANE_TYPE_PRIMARY] = 0, [DRM_PLANE_TYPE_OVERLAY] = 1, [DRM_PLANE_TYPE_CURSOR] = 2,
};

static const u32 formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888,
	DRM_FORMAT_RGB888, DRM_FORMAT_RGB565, DRM_FORMAT_XRGB2101010,
};

static const u32 cursor_formats[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888 };

/* Any size works, but a smaller cursor is quicker to blend. */
static const struct drm_plane_size_hint cursor_sizes[] = {
	{ 32, 32 }, { 64, 64 }, { 128, 128 }, { 256, 256 }, { CURSOR_SIZE, CURSOR_SIZE },
};

struct virt_plane {
	struct drm_plane base;
};

/* Puts the layers into the scanout by zpos. Of two with the same, DRM has the later on top. */
static void stack_layers(struct virt *virt)
{
	struct srcdrv_scanout *scanout = &virt->scanout;
	const struct drm_framebuffer *primary = virt->layers[virt->crtc.primary->index].fb;
	unsigned int zpos, i;

	scanout->fourcc = primary ? primary->format->format : 0;
	scanout->count = 0;
	for (zpos = 0; zpos < VIRT_PLANES; zpos++)
		for (i = 0; i < VIRT_PLANES; i++)
			if (virt->layers[i].fb && virt->zpos[i] == zpos)
				scanout->layer[scanout->count++] = virt->layers[i];
}

/* Hands the bridge all of a commit's changes at once. */
void virt_planes_present(struct virt *virt, struct drm_atomic_commit *commit)
{
	static const struct srcdrv_scanout nothing;
	const struct drm_crtc_state *crtc_state;
	struct drm_plane_state *state;
	struct drm_plane *plane;
	bool fits;
	int i;

	virt_crc_begin_picture(virt);
	/* An asynchronous update has a copy of the CRTC's state, which may be a pending flip's. */
	if (!commit->async_update) {
		crtc_state = drm_atomic_get_new_crtc_state(commit, &virt->crtc);
		srcdrv_scanout_set_colors(&virt->scanout, crtc_state);
		virt->width = crtc_state->mode.hdisplay;
		virt->height = crtc_state->mode.vdisplay;
	}
	/* A commit that changes the mode has every plane of the CRTC. */
	for_each_new_plane_in_state(commit, plane, state, i) {
		srcdrv_layer_init(&virt->layers[plane->index], state, virt->width, virt->height);
		virt->zpos[plane->index] = state->zpos;
	}
	stack_layers(virt);
	fits = virt->width == virt->bridge->width && virt->height == virt->bridge->height;
	srcdrv_bridge_present(virt->bridge, fits ? &virt->scanout : &nothing);
	virt_crc_end_picture(virt);
}

static int virt_plane_check(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);
	return drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

/* The helpers need this hook, but the CRTC's flush presents all planes together. */
static void virt_plane_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
}

static int virt_plane_async_check(COMPAT_ASYNC_CHECK_PARAMS(struct drm_plane *plane,
							    struct drm_atomic_commit *commit))
{
	return plane->type == DRM_PLANE_TYPE_CURSOR ? 0 : -EINVAL;
}

/* A legacy cursor update, which waits for no flip. It changes the plane's state in place. */
static void virt_plane_async_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *update = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_plane_state *state = plane->state;

	virt_planes_present(to_virt(plane->dev), commit);
	/* Otherwise a cursor that keeps moving would hold every vblank back. */
	virt_crc_pass_vblank(to_virt(plane->dev));
	swap(state->fb, update->fb);
	state->crtc_x = update->crtc_x;
	state->crtc_y = update->crtc_y;
	state->crtc_w = update->crtc_w;
	state->crtc_h = update->crtc_h;
	state->src_x = update->src_x;
	state->src_y = update->src_y;
	state->src_w = update->src_w;
	state->src_h = update->src_h;
	state->src = update->src;
	state->dst = update->dst;
	state->visible = update->visible;
}

/*
 * If a pending flip includes the cursor and has not been presented yet, the
 * helpers would make this a full commit and wait for the flip's vblank. Waiting
 * until it has been presented is enough.
 */
static int virt_update_plane(struct drm_plane *plane, struct drm_crtc *crtc,
			     struct drm_framebuffer *fb, int crtc_x, int crtc_y,
			     unsigned int crtc_w, unsigned int crtc_h, u32 src_x, u32 src_y,
			     u32 src_w, u32 src_h, struct drm_modeset_acquire_ctx *ctx)
{
	int ret = drm_modeset_lock(&plane->mutex, ctx);

	if (!ret && plane == crtc->cursor && plane->state->commit)
		ret = wait_for_completion_interruptible(&plane->state->commit->hw_done);
	if (ret)
		return ret;
	return drm_atomic_helper_update_plane(plane, crtc, fb, crtc_x, crtc_y, crtc_w, crtc_h,
					      src_x, src_y, src_w, src_h, ctx);
}

static const struct drm_plane_helper_funcs virt_plane_helper_funcs = {
	.atomic_check = virt_plane_check,
	.atomic_update = virt_plane_update,
	.atomic_async_check = virt_plane_async_check,
	.atomic_async_update = virt_plane_async_update,
};

static const struct drm_plane_funcs virt_plane_funcs = {
	.update_plane = virt_update_plane,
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
					   &virt_plane_funcs, cursor ? cursor_formats : formats,
					   cursor ? ARRAY_SIZE(cursor_formats) :
						    ARRAY_SIZE(formats),
					   NULL, type, NULL);
	if (IS_ERR(plane))
		return ERR_CAST(plane);
	drm_plane_helper_add(&plane->base, &virt_plane_helper_funcs);
	return &plane->base;
}

static int add_properties(struct drm_plane *plane)
{
	int ret;

	/* A reader takes the whole buffer, which includes any damage. */
	drm_plane_enable_fb_damage_clips(plane);
	ret = drm_plane_create_zpos_property(plane, default_zpos[plane->type], 0, VIRT_PLANES - 1);
	if (ret)
		return ret;
	ret = drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						 DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_180 |
						 DRM_MODE_REFLECT_MASK);
	if (ret)
		return ret;
	ret = drm_plane_create_alpha_property(plane);
	if (ret)
		return ret;
	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PIXEL_NONE) |
						    BIT(DRM_MODE_BLEND_PREMULTI) |
						    BIT(DRM_MODE_BLEND_COVERAGE));
}

/*
 * Adds the overlay, and the planes' properties. Scripts name objects by their
 * numbers, so this comes after the CRTC and the connector have got theirs.
 */
int virt_planes_complete(struct virt *virt)
{
	struct drm_plane *plane = virt_plane_create(virt, DRM_PLANE_TYPE_OVERLAY);
	int ret;

	if (IS_ERR(plane))
		return PTR_ERR(plane);
	drm_for_each_plane(plane, &virt->drm) {
		ret = add_properties(plane);
		if (ret)
			return ret;
	}
	virt->drm.mode_config.cursor_width = CURSOR_SIZE;
	virt->drm.mode_config.cursor_height = CURSOR_SIZE;
	return drm_plane_add_size_hints_property(virt->crtc.cursor, cursor_sizes,
						 ARRAY_SIZE(cursor_sizes));
}
