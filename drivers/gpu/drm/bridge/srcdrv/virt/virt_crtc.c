// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC, with its vblanks from a timer. */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat/vblank.h"
#include "virt/virt.h"

#define LUT_SIZE	256

/* Return: whether the timer should go on. */
static bool virt_crtc_vblank_timeout(struct drm_crtc *crtc)
{
	return !virt_crc_vblank(to_virt(crtc->dev)) || drm_crtc_handle_vblank(crtc);
}

/* A timer that stopped while nobody waited would lose its phase, so keep it running. */
static void virt_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	drm_crtc_vblank_on(crtc);
	to_virt(crtc->dev)->running = !drm_crtc_vblank_get(crtc);
}

static void virt_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct virt *virt = to_virt(crtc->dev);

	virt_crc_set_possible(virt, false);
	if (virt->running)
		drm_crtc_vblank_put(crtc);
	virt->running = false;
	drm_crtc_vblank_off(crtc);
}

/* The commit that switches off at unbind can fail for want of memory. */
static void virt_crtc_release(struct drm_device *drm, void *unused)
{
	if (to_virt(drm)->running)
		virt_crtc_disable(&to_virt(drm)->crtc, NULL);
}

static bool lut_fits(const struct drm_property_blob *lut)
{
	return !lut || drm_color_lut_size(lut) == LUT_SIZE;
}

static int virt_crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	const struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	/* An ioctl that was waiting for the locks during an unbind must not switch on again. */
	if (state->active && state->active_changed && drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;
	return lut_fits(state->degamma_lut) && lut_fits(state->gamma_lut) ? 0 : -EINVAL;
}

static void virt_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	virt_planes_present(to_virt(crtc->dev), commit);
}

/* After the bridge is on, so that a client woken by the event finds its picture in debugfs. */
void virt_crtc_finish_commit(struct virt *virt, struct drm_atomic_commit *commit)
{
	const struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, &virt->crtc);

	if (!state)
		return;
	if (state->active && drm_atomic_crtc_needs_modeset(state) &&
	    state->connector_mask & drm_connector_mask(&virt->connector))
		virt_crc_set_possible(virt, true);
	virt_crc_pass_vblank(virt);
	drm_crtc_vblank_atomic_flush(&virt->crtc, commit);
}

static const struct drm_crtc_helper_funcs virt_crtc_helper_funcs = {
	.atomic_check = virt_crtc_check,
	.atomic_enable = virt_crtc_enable,
	.atomic_disable = virt_crtc_disable,
	.atomic_flush = virt_crtc_flush,
	COMPAT_HANDLE_VBLANK_TIMEOUT(virt_crtc_vblank_timeout)
};

static const struct drm_crtc_funcs virt_crtc_funcs = {
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	DRM_CRTC_VBLANK_TIMER_FUNCS,
	.get_crc_sources = virt_crc_get_sources,
	.verify_crc_source = virt_crc_verify_source,
	.set_crc_source = virt_crc_set_source,
};

int virt_crtc_init(struct virt *virt)
{
	struct drm_plane *primary, *cursor;
	int ret;

	mutex_init(&virt->present_lock);
	virt_crc_init(virt);

	primary = virt_plane_create(virt, DRM_PLANE_TYPE_PRIMARY);
	if (IS_ERR(primary))
		return PTR_ERR(primary);
	cursor = virt_plane_create(virt, DRM_PLANE_TYPE_CURSOR);
	if (IS_ERR(cursor))
		return PTR_ERR(cursor);
	/* Not drmm_: a failure can leave the CRTC on its list, and cleanup then calls .destroy. */
	ret = drm_crtc_init_with_planes(&virt->drm, &virt->crtc, primary, cursor, &virt_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&virt->crtc, &virt_crtc_helper_funcs);
	drm_crtc_attach_background_color_property(&virt->crtc);
	drm_crtc_enable_color_mgmt(&virt->crtc, LUT_SIZE, true, LUT_SIZE);
	ret = drm_mode_crtc_set_gamma_size(&virt->crtc, LUT_SIZE);
	if (ret)
		return ret;
	ret = drm_vblank_init(&virt->drm, 1);
	if (ret)
		return ret;
	ret = compat_vblank_timer_init(&virt->crtc, virt_crtc_vblank_timeout);
	if (ret)
		return ret;
	return drmm_add_action(&virt->drm, virt_crtc_release, NULL);
}
