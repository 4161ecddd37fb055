/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of a picture that older kernels lack. probe.sh sets the SRCDRV_HAVE_* flags. */
#ifndef SRCDRV_COMPAT_SCANOUT_H
#define SRCDRV_COMPAT_SCANOUT_H

#include <drm/drm_crtc.h>
#include <drm/drm_gem.h>

#ifdef SRCDRV_HAVE_BACKGROUND_COLOR
#define compat_background_color(crtc_state)	((crtc_state)->background_color)

static inline bool compat_has_background_color(struct drm_crtc *crtc)
{
	struct drm_property *property = crtc->dev->mode_config.background_color_property;
	u64 value;

	return !drm_object_property_get_default_value(&crtc->base, property, &value);
}
#else
#define compat_background_color(crtc_state)	((void)(crtc_state), 0)
#define compat_has_background_color(crtc)	((void)(crtc), false)
#endif

#ifdef SRCDRV_HAVE_SHARPNESS
#define compat_sharpness_strength(crtc_state)	((crtc_state)->sharpness_strength)
#else
#define compat_sharpness_strength(crtc_state)	((void)(crtc_state), 0)
#endif

#ifdef SRCDRV_HAVE_COLOR_PIPELINE
#include <drm/drm_colorop.h>

static inline bool compat_color_pipeline_is_active(const struct drm_plane_state *state)
{
	const struct drm_colorop *op;

	for (op = state->color_pipeline; op; op = op->next)
		if (!op->bypass_property || !op->state->bypass)
			return true;
	return false;
}
#else
#define compat_color_pipeline_is_active(plane_state)	((void)(plane_state), false)
#endif

#ifndef SRCDRV_HAVE_GEM_IS_IMPORTED
#define drm_gem_is_imported(obj)	(!!(obj)->import_attach)
#endif

#endif /* SRCDRV_COMPAT_SCANOUT_H */
