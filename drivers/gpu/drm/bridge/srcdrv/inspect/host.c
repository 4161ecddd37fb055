// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the picture in any host's atomic state. No bridge hook runs on a page
 * flip, so the state is read on demand and flips cost nothing extra.
 */

#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>

#include "inspect/crtc.h"
#include "inspect/host.h"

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

static void get_blob(struct drm_property_blob *blob)
{
	if (blob)
		drm_property_blob_get(blob);
}

static int take_picture(struct srcdrv_bridge *bridge, struct srcdrv_host_picture *picture,
			struct srcdrv_error *why)
{
	struct drm_crtc *crtc = find_crtc(bridge->host, bridge->base.encoder);
	struct srcdrv_scanout *scanout = &picture->scanout;
	unsigned int i;
	int ret;

	if (!crtc || !crtc->state->active)
		return srcdrv_fail(why, -ENODATA, "the display is off");
	ret = srcdrv_inspect_crtc(crtc, bridge->width, bridge->height, scanout,
				  &picture->assumption, why);
	if (ret)
		return ret;

	for (i = 0; i < scanout->count; i++)
		if (scanout->layer[i].fb)
			drm_framebuffer_get(scanout->layer[i].fb);
	get_blob(scanout->degamma);
	get_blob(scanout->ctm);
	get_blob(scanout->gamma);
	if (crtc->state->commit)
		picture->commit = drm_crtc_commit_get(crtc->state->commit);
	return 0;
}

/**
 * srcdrv_host_get_picture() - find what the host shows
 * @bridge: after srcdrv_host_get()
 * @why: receives the reason for a failure
 *
 * Return: a picture for srcdrv_host_put_picture(), or an ERR_PTR(): -ENODATA if
 * the display is off, and -EOPNOTSUPP if the picture cannot be known.
 */
struct srcdrv_host_picture *srcdrv_host_get_picture(struct srcdrv_bridge *bridge,
						    struct srcdrv_error *why)
{
	struct srcdrv_host_picture *picture = kzalloc(sizeof(*picture), GFP_KERNEL);
	struct drm_modeset_acquire_ctx ctx;
	long left;
	int ret;

	if (!picture)
		return ERR_PTR(srcdrv_fail(why, -ENOMEM, "out of memory"));
	DRM_MODESET_LOCK_ALL_BEGIN(bridge->host, ctx, DRM_MODESET_ACQUIRE_INTERRUPTIBLE, ret);
	ret = take_picture(bridge, picture, why);
	DRM_MODESET_LOCK_ALL_END(bridge->host, ctx, ret);
	if (ret) {
		kfree(picture);
		return ERR_PTR(ret);
	}
	if (!picture->commit)
		return picture;

	/* Before hw_done, the commit may still be waiting for the buffers to be drawn. */
	left = wait_for_completion_interruptible_timeout(&picture->commit->hw_done, COMMIT_TIMEOUT);
	if (left > 0)
		return picture;
	srcdrv_host_put_picture(picture);
	srcdrv_error_set(why, "the host's last commit has not finished");
	return ERR_PTR(left ?: -ETIMEDOUT);
}

static bool crtc_shows(struct drm_crtc *crtc, const struct drm_framebuffer *fb)
{
	struct drm_plane *plane;

	drm_for_each_plane_mask(plane, crtc->dev, crtc->state->plane_mask)
		if (plane->state->fb == fb)
			return true;
	return false;
}

/*
 * A buffer may have left the screen and come back, so compare the commits. An
 * asynchronous update makes no commit, so compare the buffers too.
 */
static bool is_current(struct srcdrv_bridge *bridge, const struct srcdrv_host_picture *picture)
{
	struct drm_crtc *crtc = find_crtc(bridge->host, bridge->base.encoder);
	const struct srcdrv_scanout *scanout = &picture->scanout;
	unsigned int i;

	if (!crtc || crtc->state->commit != picture->commit)
		return false;
	for (i = 0; i < scanout->count; i++)
		if (scanout->layer[i].fb && !crtc_shows(crtc, scanout->layer[i].fb))
			return false;
	return true;
}

/* Whether all of @picture's buffers have been on screen ever since it was taken. */
bool srcdrv_host_still_shows(struct srcdrv_bridge *bridge,
			     const struct srcdrv_host_picture *picture)
{
	struct drm_modeset_acquire_ctx ctx;
	bool same = false;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(bridge->host, ctx, DRM_MODESET_ACQUIRE_INTERRUPTIBLE, ret);
	same = is_current(bridge, picture);
	DRM_MODESET_LOCK_ALL_END(bridge->host, ctx, ret);
	return same;
}

void srcdrv_host_put_picture(struct srcdrv_host_picture *picture)
{
	struct srcdrv_scanout *scanout = &picture->scanout;
	unsigned int i;

	for (i = 0; i < scanout->count; i++)
		if (scanout->layer[i].fb)
			drm_framebuffer_put(scanout->layer[i].fb);
	drm_property_blob_put(scanout->degamma);
	drm_property_blob_put(scanout->ctm);
	drm_property_blob_put(scanout->gamma);
	if (picture->commit)
		drm_crtc_commit_put(picture->commit);
	kfree(picture);
}
