// SPDX-License-Identifier: GPL-2.0-only
/*
 * The test host's primary plane, two overlays and cursor. They accept anything,
 * scaling included. With "bare-planes" they have no zpos and no blend mode.
 */

#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>

#include "compat/scanout.h"
#include "host.h"

#define PLANES		4
#define LUT_SIZE	256

struct host_plane {
	struct drm_plane base;
	/* A property that only this driver knows. It is set at once, even by a test commit. */
	struct drm_property *colorkey_property;
	u64 colorkey;
};

#define to_host_plane(plane)	container_of(plane, struct host_plane, base)

static const u32 formats[] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_XRGB4444,
	DRM_FORMAT_YUYV,
};

static const u64 modifiers[] = {
	DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_VIVANTE_TILED, DRM_FORMAT_MOD_INVALID
};

static void plane_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
}

static int set_property(struct drm_plane *plane, struct drm_plane_state *state,
			struct drm_property *property, u64 value)
{
	if (property != to_host_plane(plane)->colorkey_property)
		return -EINVAL;
	to_host_plane(plane)->colorkey = value;
	return 0;
}

static int get_property(struct drm_plane *plane, const struct drm_plane_state *state,
			struct drm_property *property, u64 *value)
{
	if (property != to_host_plane(plane)->colorkey_property)
		return -EINVAL;
	*value = to_host_plane(plane)->colorkey;
	return 0;
}

static const struct drm_plane_helper_funcs plane_helper_funcs = { .atomic_update = plane_update };

static const struct drm_plane_funcs plane_funcs = {
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
	.atomic_set_property = set_property,
	.atomic_get_property = get_property,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
};

static int add_properties(struct host_plane *plane)
{
	struct drm_plane *base = &plane->base;
	int ret;

	plane->colorkey_property = drm_property_create_range(base->dev, 0, "colorkey", 0, U32_MAX);
	if (!plane->colorkey_property)
		return -ENOMEM;
	drm_object_attach_property(&base->base, plane->colorkey_property, 0);
	ret = drm_plane_create_rotation_property(base, DRM_MODE_ROTATE_0,
						 DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK) ?:
	      drm_plane_create_alpha_property(base);
	if (ret || device_property_read_bool(base->dev->dev, "bare-planes"))
		return ret;
	return drm_plane_create_zpos_property(base, drm_plane_index(base), 0, PLANES - 1) ?:
	       drm_plane_create_blend_mode_property(base, BIT(DRM_MODE_BLEND_PIXEL_NONE) |
						    BIT(DRM_MODE_BLEND_PREMULTI) |
						    BIT(DRM_MODE_BLEND_COVERAGE));
}

/* Return: the primary plane, or an ERR_PTR(). */
struct drm_plane *host_add_planes(struct drm_device *drm, struct drm_plane **cursor)
{
	static const enum drm_plane_type types[PLANES] = {
		DRM_PLANE_TYPE_PRIMARY, DRM_PLANE_TYPE_OVERLAY, DRM_PLANE_TYPE_OVERLAY,
		DRM_PLANE_TYPE_CURSOR,
	};
	struct host_plane *planes[PLANES];
	int i, ret;

	for (i = 0; i < PLANES; i++) {
		planes[i] = drmm_universal_plane_alloc(drm, struct host_plane, base, 1,
						       &plane_funcs, formats, ARRAY_SIZE(formats),
						       modifiers, types[i], NULL);
		ret = PTR_ERR_OR_ZERO(planes[i]) ?: add_properties(planes[i]);
		if (ret)
			return ERR_PTR(ret);
		drm_plane_helper_add(&planes[i]->base, &plane_helper_funcs);
	}
	drm->mode_config.normalize_zpos = !!planes[0]->base.zpos_property;
	*cursor = &planes[PLANES - 1]->base;
	return &planes[0]->base;
}

#ifdef SRCDRV_HAVE_COLOR_PIPELINE
/* A pipeline of one matrix on the primary plane, and sharpening. */
static int add_unknown_operations(struct drm_crtc *crtc)
{
	static const struct drm_colorop_funcs funcs = { .destroy = drm_colorop_destroy };
	struct drm_prop_enum_list pipeline = { .name = "Matrix" };
	struct drm_colorop *op = kzalloc(sizeof(*op), GFP_KERNEL);
	int ret;

	if (!op)
		return -ENOMEM;
	ret = drm_plane_colorop_ctm_3x4_init(crtc->dev, op, crtc->primary, &funcs,
					     DRM_COLOROP_FLAG_ALLOW_BYPASS);
	if (ret)
		return ret;
	pipeline.type = op->base.id;
	return drm_plane_create_color_pipeline_property(crtc->primary, &pipeline, 1) ?:
	       drm_crtc_create_sharpness_strength_property(crtc);
}
#else
static int add_unknown_operations(struct drm_crtc *crtc)
{
	return 0;
}
#endif

int host_add_colors(struct drm_crtc *crtc)
{
	drm_crtc_attach_background_color_property(crtc);
	drm_crtc_enable_color_mgmt(crtc, LUT_SIZE, true, LUT_SIZE);
	return add_unknown_operations(crtc);
}
