// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the picture in any host's atomic state. No bridge hook runs on a page
 * flip, so the state is read on demand and flips cost nothing extra.
 *
 * Whatever a display controller does to a picture after fetching it is not in
 * the framebuffer. Each such case is refused: reporting no voltages is better
 * than reporting wrong ones.
 */

#include <linux/fs.h>
#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>

#include "srcdrv_host.h"

/* As long as the atomic helpers wait for a commit. */
#define COMMIT_TIMEOUT	(10 * HZ)

static struct drm_crtc *find_crtc(struct drm_device *host, const struct drm_encoder *encoder)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;
	struct drm_crtc *crtc = NULL;

	drm_connector_list_iter_begin(host, &iter);
	drm_for_each_connector_iter(connector, &iter)
		if (connector->state && connector->state->best_encoder == encoder)
			crtc = connector->state->crtc;
	drm_connector_list_iter_end(&iter);
	return crtc;
}

/* Clients load a linear table to mean "no correction", each with its own rounding. */
static bool lut_is_identity(const struct drm_property_blob *blob)
{
	const struct drm_color_lut *lut = blob ? blob->data : NULL;
	int i, size = blob ? drm_color_lut_size(blob) : 0;

	for (i = 0; i < size; i++) {
		u32 level = size > 1 ? div_u64(0xffffULL * i, size - 1) >> 8 : 0;

		if (lut[i].red >> 8 != level || lut[i].green >> 8 != level ||
		    lut[i].blue >> 8 != level)
			return false;
	}
	return true;
}

static const char *crtc_obstacle(const struct srcdrv_bridge *bridge, struct drm_crtc *crtc)
{
	const struct drm_crtc_state *state = crtc->state;
	struct drm_plane *plane;

	if (state->mode.hdisplay != bridge->width || state->mode.vdisplay != bridge->height)
		return "the host scales the picture";
	if (state->ctm || !lut_is_identity(state->gamma_lut) ||
	    !lut_is_identity(state->degamma_lut))
		return "the host applies colour management";
	drm_for_each_plane_mask(plane, crtc->dev, state->plane_mask)
		if (plane != crtc->primary && plane->state->fb)
			return "the host shows an overlay or a cursor";
	return NULL;
}

static const char *primary_obstacle(const struct srcdrv_bridge *bridge, struct drm_crtc *crtc)
{
	const struct drm_plane *plane = crtc->primary;
	const struct drm_plane_state *state = plane->state;

	if (state->crtc != crtc || !state->fb)
		return "the primary plane is off, and the host's background colour is unknown";
	if (state->rotation & ~DRM_MODE_ROTATE_0)
		return "the host rotates or reflects the picture";
	if (state->src_w != state->crtc_w << 16 || state->src_h != state->crtc_h << 16 ||
	    (state->src_x | state->src_y) & 0xffff)
		return "the host scales the picture";
	if (state->crtc_x > 0 || state->crtc_x + (s64)state->crtc_w < bridge->width ||
	    state->crtc_y > 0 || state->crtc_y + (s64)state->crtc_h < bridge->height ||
	    state->crtc_w > U16_MAX || state->crtc_h > U16_MAX)
		return "the primary plane does not fill the glass";
	if ((plane->alpha_property && state->alpha != DRM_BLEND_ALPHA_OPAQUE) ||
	    (plane->blend_mode_property && state->fb->format->has_alpha &&
	     state->pixel_blend_mode == DRM_MODE_BLEND_COVERAGE))
		return "the host blends the primary plane with its background";
	return NULL;
}

static int inspect(struct srcdrv_bridge *bridge, struct srcdrv_host_plane *plane,
		   struct srcdrv_error *why)
{
	struct drm_crtc *crtc = find_crtc(bridge->host, bridge->base.encoder);
	const struct drm_plane_state *state;
	const char *obstacle;

	if (!crtc || !crtc->state->active)
		return srcdrv_fail(why, -ENODATA, "the display is off");
	obstacle = crtc_obstacle(bridge, crtc) ?: primary_obstacle(bridge, crtc);
	if (obstacle)
		return srcdrv_fail(why, -EOPNOTSUPP, "%s", obstacle);

	state = crtc->primary->state;
	plane->layer = (struct srcdrv_layer){
		.fb = state->fb,
		.x = (state->src_x >> 16) - state->crtc_x,
		.y = (state->src_y >> 16) - state->crtc_y,
		.on_glass = { 0, 0, bridge->width, bridge->height },
	};
	drm_framebuffer_get(state->fb);
	plane->commit = state->commit ? drm_crtc_commit_get(state->commit) : NULL;
	return 0;
}

/**
 * srcdrv_host_get() - keep the host and its module until srcdrv_host_put()
 * @bridge: the bridge
 *
 * Return: the host, or an ERR_PTR(): -ENODATA if there is none.
 */
struct drm_device *srcdrv_host_get(struct srcdrv_bridge *bridge)
{
	struct drm_device *host;

	if (down_read_killable(&bridge->host_lock))
		return ERR_PTR(-EINTR);
	host = bridge->host;
	if (host && try_module_get(host->driver->fops->owner)) {
		/* A host being released frees its planes before it detaches the bridge. */
		if (kref_get_unless_zero(&host->ref))
			return host;
		module_put(host->driver->fops->owner);
	}
	up_read(&bridge->host_lock);
	return ERR_PTR(-ENODATA);
}

void srcdrv_host_put(struct srcdrv_bridge *bridge, struct drm_device *host)
{
	struct module *owner = host->driver->fops->owner;

	up_read(&bridge->host_lock);
	drm_dev_put(host);
	module_put(owner);
}

/**
 * srcdrv_host_get_plane() - find what the host's primary plane shows
 * @bridge: after srcdrv_host_get()
 * @plane: receives the plane, for srcdrv_host_put_plane()
 * @why: receives the reason for a failure
 *
 * Return: 0, -ENODATA if the display is off, -EOPNOTSUPP if the framebuffer is
 * not the whole picture, or another negative error number.
 */
int srcdrv_host_get_plane(struct srcdrv_bridge *bridge, struct srcdrv_host_plane *plane,
			  struct srcdrv_error *why)
{
	struct drm_modeset_acquire_ctx ctx;
	long left;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(bridge->host, ctx, DRM_MODESET_ACQUIRE_INTERRUPTIBLE, ret);
	ret = inspect(bridge, plane, why);
	DRM_MODESET_LOCK_ALL_END(bridge->host, ctx, ret);
	if (ret || !plane->commit)
		return ret;

	/* Before hw_done, the commit may still be waiting for the buffer to be drawn. */
	left = wait_for_completion_interruptible_timeout(&plane->commit->hw_done, COMMIT_TIMEOUT);
	if (left > 0)
		return 0;
	srcdrv_host_put_plane(plane);
	return srcdrv_fail(why, left ?: -ETIMEDOUT, "the host's last commit has not finished");
}

void srcdrv_host_put_plane(struct srcdrv_host_plane *plane)
{
	drm_framebuffer_put(plane->layer.fb);
	if (plane->commit)
		drm_crtc_commit_put(plane->commit);
}
