// SPDX-License-Identifier: GPL-2.0-only
/*
 * Making a scanout of any host's atomic state. Whatever that state does not
 * define to the pixel is refused: reporting no voltages is better than
 * reporting wrong ones.
 */

#include <linux/sort.h>

#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "compat/scanout.h"
#include "inspect/color.h"
#include "inspect/crtc.h"

/**
 * struct quirks - where a driver's source shows that its state means something else
 * @driver: its name
 * @blends_by_coverage: it does so on planes that have no blend mode property
 * @gamma_is_palette: GAMMA_LUT is the palette of indexed formats, and leaves others alone
 */
struct quirks {
	const char *driver;
	bool blends_by_coverage;
	bool gamma_is_palette;
};

static const struct quirks host_quirks[] = {
	{ "atmel-hlcdc", .gamma_is_palette = true },
	{ "stm", .blends_by_coverage = true, .gamma_is_palette = true },
	{ }
};

static const struct quirks *find_quirks(const struct drm_device *host)
{
	const struct quirks *quirks = host_quirks;

	while (quirks->driver && strcmp(quirks->driver, host->driver->name))
		quirks++;
	return quirks;
}

/* A driver's hook fails for every property but the driver's own. */
static int get_driver_property(struct drm_mode_object *object, struct drm_property *property,
			       u64 *value)
{
	struct drm_plane *plane;
	struct drm_crtc *crtc;

	if (object->type == DRM_MODE_OBJECT_PLANE) {
		plane = obj_to_plane(object);
		if (plane->funcs->atomic_get_property)
			return plane->funcs->atomic_get_property(plane, plane->state, property,
								 value);
	} else {
		crtc = obj_to_crtc(object);
		if (crtc->funcs->atomic_get_property)
			return crtc->funcs->atomic_get_property(crtc, crtc->state, property, value);
	}
	return -EINVAL;
}

/* A driver's own property, such as a colour key, may do anything once it has left its default. */
static int check_driver_properties(struct drm_mode_object *object, struct srcdrv_error *why)
{
	const struct drm_object_properties *all = object->properties;
	int i;

	for (i = 0; i < all->count; i++) {
		struct drm_property *property = all->properties[i];
		u64 value = all->values[i];

		if (!(property->flags & DRM_MODE_PROP_IMMUTABLE) &&
		    !get_driver_property(object, property, &value) && value != all->values[i])
			return srcdrv_fail(why, -EOPNOTSUPP,
					   "the host's own property '%s' is set, with unknown effect",
					   property->name);
	}
	return 0;
}

/* Some drivers stretch a table of another size than they ask for, and others cut it. */
static int check_table(struct drm_crtc *crtc, const struct drm_property_blob *lut,
		       struct drm_property *size_property, struct srcdrv_error *why)
{
	u64 size = 0;

	if (srcdrv_lut_is_identity(lut))
		return 0;
	drm_object_property_get_default_value(&crtc->base, size_property, &size);
	if (drm_color_lut_size(lut) == size && size <= U16_MAX + 1)
		return 0;
	return srcdrv_fail(why, -EOPNOTSUPP, "a colour table has %d entries, and %s is %llu",
			   drm_color_lut_size(lut), size_property->name, size);
}

static int inspect_colors(struct drm_crtc *crtc, struct srcdrv_scanout *scanout,
			  struct srcdrv_error *why)
{
	const struct drm_mode_config *config = &crtc->dev->mode_config;
	int ret;

	if (compat_sharpness_strength(crtc->state))
		return srcdrv_fail(why, -EOPNOTSUPP, "the host sharpens the picture");
	srcdrv_scanout_set_colors(scanout, crtc->state);
	if (find_quirks(crtc->dev)->gamma_is_palette)
		scanout->gamma = NULL;
	ret = check_table(crtc, scanout->degamma, config->degamma_lut_size_property, why);
	if (ret)
		return ret;
	ret = check_table(crtc, scanout->gamma, config->gamma_lut_size_property, why);
	if (ret)
		return ret;
	return check_driver_properties(&crtc->base, why);
}

static int check_plane(const struct drm_plane_state *state, struct srcdrv_error *why)
{
	u64 width = state->crtc_w, height = state->crtc_h;

	if (drm_rotation_90_or_270(state->rotation))
		swap(width, height);
	if (state->src_w != width << 16 || state->src_h != height << 16 ||
	    (state->src_x | state->src_y) & 0xffff)
		return srcdrv_fail(why, -EOPNOTSUPP, "the host scales the picture of plane %u",
				   state->plane->base.id);
	if (compat_color_pipeline_is_active(state))
		return srcdrv_fail(why, -EOPNOTSUPP,
				   "the host applies a colour pipeline to plane %u",
				   state->plane->base.id);
	return check_driver_properties(&state->plane->base, why);
}

/* Higher is nearer the viewer. DRM leaves the order of planes with equal values open. */
static u64 stacking_of(const struct drm_plane_state *state)
{
	if (state->plane->zpos_property)
		return state->plane->dev->mode_config.normalize_zpos ? state->normalized_zpos :
								       state->zpos;
	if (state->plane->type == DRM_PLANE_TYPE_PRIMARY)
		return 0;
	return state->plane->type == DRM_PLANE_TYPE_CURSOR ? U64_MAX : 1;
}

static int compare_stacking(const void *a, const void *b)
{
	u64 first = stacking_of(*(const struct drm_plane_state *const *)a);
	u64 second = stacking_of(*(const struct drm_plane_state *const *)b);

	return (first > second) - (first < second);
}

static int check_stacking(const struct drm_plane_state *const *states,
			  const struct srcdrv_layer *layers, unsigned int top,
			  struct srcdrv_error *why)
{
	unsigned int i;

	for (i = 0; i < top; i++) {
		struct drm_rect overlap = layers[i].on_glass;

		if (layers[i].fb && stacking_of(states[i]) == stacking_of(states[top]) &&
		    drm_rect_intersect(&overlap, &layers[top].on_glass))
			return srcdrv_fail(why, -EOPNOTSUPP,
					   "planes %u and %u overlap in an unknown order",
					   states[i]->plane->base.id, states[top]->plane->base.id);
	}
	return 0;
}

/* Return: whether the mode is known, and not just DRM's convention. */
static bool settle_blend_mode(const struct drm_plane *plane, struct srcdrv_layer *layer)
{
	if (!layer->fb->format->has_alpha || plane->blend_mode_property)
		return true;
	if (!find_quirks(plane->dev)->blends_by_coverage)
		return false;
	layer->blend_mode = DRM_MODE_BLEND_COVERAGE;
	return true;
}

#define ASSUMED_BLENDING	"alpha is premultiplied on a plane that has no blend mode"
#define ASSUMED_BACKGROUND	"the background is black"

static const char *name_assumptions(bool blending_is_known, bool background_is_known)
{
	if (blending_is_known)
		return background_is_known ? NULL : ASSUMED_BACKGROUND;
	return background_is_known ? ASSUMED_BLENDING : ASSUMED_BLENDING "; " ASSUMED_BACKGROUND;
}

static int inspect_planes(struct drm_crtc *crtc, u32 width, u32 height,
			  struct srcdrv_scanout *scanout, const char **assumption,
			  struct srcdrv_error *why)
{
	const struct drm_plane_state *states[SRCDRV_MAX_LAYERS];
	const struct drm_rect glass = { 0, 0, width, height };
	bool hidden = false, blending_is_known = true;
	struct drm_plane *plane;
	unsigned int i;
	int ret;

	drm_for_each_plane_mask(plane, crtc->dev, crtc->state->plane_mask)
		states[scanout->count++] = plane->state;
	sort(states, scanout->count, sizeof(*states), compare_stacking, NULL);
	for (i = 0; i < scanout->count; i++)
		srcdrv_layer_init(&scanout->layer[i], states[i], width, height);

	/* From the top down, because a plane that cannot be seen need not be understood. */
	for (i = scanout->count; i--;) {
		struct srcdrv_layer *layer = &scanout->layer[i];

		if (hidden)
			layer->fb = NULL;
		if (!layer->fb)
			continue;
		ret = check_plane(states[i], why);
		if (ret)
			return ret;
		ret = check_stacking(states, scanout->layer, i, why);
		if (ret)
			return ret;
		blending_is_known &= settle_blend_mode(states[i]->plane, layer);
		hidden = srcdrv_layer_is_opaque(layer) && drm_rect_equals(&layer->on_glass, &glass);
	}
	*assumption = name_assumptions(blending_is_known,
				       hidden || compat_has_background_color(crtc));
	return 0;
}

/**
 * srcdrv_inspect_crtc() - find what an active CRTC puts out
 * @crtc: with all of its device's modeset locks held
 * @width: of the glass
 * @height: of the glass
 * @scanout: zeroed; receives the picture, without any references
 * @assumption: receives what had to be assumed, if anything
 * @why: receives the reason for a failure
 *
 * Return: 0, or -EOPNOTSUPP if the picture cannot be known.
 */
int srcdrv_inspect_crtc(struct drm_crtc *crtc, u32 width, u32 height,
			struct srcdrv_scanout *scanout, const char **assumption,
			struct srcdrv_error *why)
{
	const struct drm_plane_state *primary = crtc->primary->state;
	int ret;

	if (crtc->state->mode.hdisplay != width || crtc->state->mode.vdisplay != height)
		return srcdrv_fail(why, -EOPNOTSUPP, "the host scales the picture");
	if (primary->crtc == crtc && primary->fb)
		scanout->fourcc = primary->fb->format->format;
	ret = inspect_colors(crtc, scanout, why);
	if (ret)
		return ret;
	return inspect_planes(crtc, width, height, scanout, assumption, why);
}
