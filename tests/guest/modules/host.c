// SPDX-License-Identifier: GPL-2.0-only
/*
 * "test,dpi-host": a display controller that knows nothing of srcdrv, and logs
 * when its video starts and stops. Like some real ones, it does not switch the
 * display off for suspend or shutdown.
 *
 * "own-connector" makes it attach with DRM_BRIDGE_ATTACH_NO_CONNECTOR, and
 * "named-stm" gives it ltdc's name. host_planes.c and host_buffers.c have more.
 */

#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_crtc_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_probe_helper.h>

#include "board.h"
#include "host.h"
#include "host_video.h"

struct host {
	struct drm_device drm;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_bridge *bridge;
};

#define to_host(device)	container_of(device, struct host, drm)

/* It needs its primary plane, so the display goes off when a client exits. */
static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.atomic_check = drm_crtc_helper_atomic_check,
	.atomic_enable = host_video_crtc_enable,
	.atomic_disable = host_video_crtc_disable,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.page_flip = drm_atomic_helper_page_flip,
	.set_config = drm_atomic_helper_set_config,
	.enable_vblank = host_video_enable_vblank,
	.disable_vblank = host_video_disable_vblank,
};

static const struct drm_encoder_helper_funcs encoder_helper_funcs = {
	.atomic_enable = host_video_encoder_enable,
	.atomic_disable = host_video_encoder_disable,
};

static int get_modes(struct drm_connector *connector)
{
	return drm_bridge_get_modes(list_next_entry(to_host(connector->dev)->bridge, chain_node),
				    connector);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = { .get_modes = get_modes };

static const struct drm_connector_funcs connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
	.fill_modes = drm_helper_probe_single_connector_modes,
};

/*
 * Linux 6.12's default tail reads the new CRTC state after hw_done, when the next
 * commit may have freed it. With no vblank to wait for, this one ends there.
 */
static void commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	host_video_finish_commit(commit);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
	.fb_create = drm_gem_fb_create,
};

DEFINE_DRM_GEM_FOPS(host_fops);

#define HOST_DRIVER(driver_name) {						\
	.name = driver_name,							\
	.desc = "Test host for a DPI bridge",					\
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,		\
	.gem_create_object = host_create_object,				\
	.fops = &host_fops,							\
	DRM_GEM_SHMEM_DRIVER_OPS,						\
	COMPAT_DRIVER_DATE							\
}

static const struct drm_driver host_drm_driver = HOST_DRIVER("dpihost");
static const struct drm_driver stm_drm_driver = HOST_DRIVER("stm");

static int add_pipeline(struct host *host, bool own_connector)
{
	struct drm_plane *cursor, *primary = host_add_planes(&host->drm, &cursor);
	struct drm_device *drm = &host->drm;
	int ret;

	ret = PTR_ERR_OR_ZERO(primary) ?:
	      drmm_crtc_init_with_planes(drm, &host->crtc, primary, cursor, &crtc_funcs, NULL) ?:
	      host_add_colors(&host->crtc) ?:
	      drmm_encoder_init(drm, &host->encoder, NULL, DRM_MODE_ENCODER_DPI, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&host->crtc, &crtc_helper_funcs);
	drm_encoder_helper_add(&host->encoder, &encoder_helper_funcs);
	host->encoder.possible_crtcs = 1;

	ret = drm_bridge_attach(&host->encoder, host->bridge, NULL,
				own_connector ? DRM_BRIDGE_ATTACH_NO_CONNECTOR : 0);
	if (ret || !own_connector)
		return ret;
	ret = drmm_connector_init(drm, &host->connector, &connector_funcs, DRM_MODE_CONNECTOR_DPI,
				  NULL);
	drm_connector_helper_add(&host->connector, &connector_helper_funcs);
	return ret ?: drm_connector_attach_encoder(&host->connector, &host->encoder);
}

static void unplug(void *drm)
{
	drm_dev_unplug(drm);
	host_video_shutdown(drm);
}

static int host_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *remote = of_graph_get_remote_node(dev->of_node, -1, -1);
	struct drm_bridge *bridge = of_drm_find_bridge(remote);
	struct host *host;
	int ret;

	of_node_put(remote);
	if (!bridge)
		return -EPROBE_DEFER;
	host = devm_drm_dev_alloc(dev, of_property_read_bool(dev->of_node, "named-stm") ?
				  &stm_drm_driver : &host_drm_driver, struct host, drm);
	ret = PTR_ERR_OR_ZERO(host) ?: drmm_mode_config_init(&host->drm);
	if (ret)
		return ret;
	host->bridge = bridge;
	host->drm.mode_config.funcs = &mode_config_funcs;
	host->drm.mode_config.helper_private = &mode_config_helper_funcs;
	host->drm.mode_config.max_width = 4096;
	host->drm.mode_config.max_height = 4096;
	ret = add_pipeline(host, of_property_read_bool(dev->of_node, "own-connector"));
	if (ret)
		return ret;
	ret = host_video_init(&host->crtc);
	if (ret)
		return ret;
	drm_mode_config_reset(&host->drm);
	return drm_dev_register(&host->drm, 0) ?: devm_add_action_or_reset(dev, unplug, &host->drm);
}

static const struct of_device_id host_match[] = { { .compatible = "test,dpi-host" }, { } };

struct platform_driver board_host_driver = {
	.probe = host_probe,
	.driver = { .name = "test-dpi-host", .of_match_table = host_match },
};
