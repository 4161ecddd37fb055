// SPDX-License-Identifier: GPL-2.0-only
/* A KMS device that hosts the srcdrv bridge with no hardware. */

#define pr_fmt(format) KBUILD_MODNAME ": " format

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_modeset_helper.h>

#include "virt/virt.h"

static struct srcdrv_config params;
static struct platform_device *virt_device;

/* The usual order, but waiting for the flip has no short timeout that a busy guest could miss. */
static void virt_commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	virt_output_commit(to_virt(drm), commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	virt_crtc_finish_commit(to_virt(drm), commit);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(drm, commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs virt_mode_config_helper_funcs = {
	.atomic_commit_tail = virt_commit_tail,
};

static const struct drm_mode_config_funcs virt_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(virt_fops);

static const struct drm_driver virt_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.fops = &virt_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.name = "srcdrv",
	.desc = "Virtual TFT-LCD source driver panel",
	.major = 1,
	COMPAT_DRIVER_DATE
};

/* drm_mode_config_reset() has no way to report a failed allocation. */
static bool has_all_states(struct virt *virt)
{
	struct drm_plane *plane;

	drm_for_each_plane(plane, &virt->drm)
		if (!plane->state)
			return false;
	return virt->connector.state && virt->writeback.base.state && virt->crtc.state;
}

static int virt_modeset_init(struct virt *virt)
{
	struct drm_mode_config *config = &virt->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&virt->drm);
	if (ret)
		return ret;
	config->funcs = &virt_mode_config_funcs;
	config->helper_private = &virt_mode_config_helper_funcs;
	config->min_width = 1;
	config->min_height = 1;
	/* Room to pan on the largest glass. */
	config->max_width = 2 * SRCDRV_MAX_SIZE;
	config->max_height = 2 * SRCDRV_MAX_SIZE;
	config->preferred_depth = 24;

	ret = virt_crtc_init(virt);
	if (ret)
		return ret;
	ret = virt_output_init(virt);
	if (ret)
		return ret;
	ret = virt_planes_complete(virt);
	if (ret)
		return ret;
	ret = virt_writeback_init(virt);
	if (ret)
		return ret;
	drm_mode_config_reset(&virt->drm);
	return has_all_states(virt) ? 0 : -ENOMEM;
}

static void virt_unplug(void *data)
{
	struct virt *virt = data;

	virt_crc_release_readers(virt);
	drm_dev_unplug(&virt->drm);
	cancel_delayed_work_sync(&virt->crc_release_work);
	drm_atomic_helper_shutdown(&virt->drm);
}

static int virt_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct srcdrv_bridge *bridge;
	struct virt *virt;
	int ret;

	/* Importing a buffer maps it for DMA, though nothing here does any. */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;
	bridge = srcdrv_bridge_alloc(dev);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);
	bridge->host_pushes_frames = true;
	ret = srcdrv_bridge_register(bridge, &params);
	if (ret)
		return ret;

	virt = devm_drm_dev_alloc(dev, &virt_drm_driver, struct virt, drm);
	if (IS_ERR(virt))
		return PTR_ERR(virt);
	virt->bridge = bridge;
	virt->config = &params;
	ret = virt_modeset_init(virt);
	if (!ret)
		ret = drm_dev_register(&virt->drm, 0);
	if (ret) {
		/* A failed registration leaves this set, and cleaning up would then warn. */
		virt->drm.registered = false;
		return ret;
	}
	ret = devm_add_action_or_reset(dev, virt_unplug, virt);
	if (ret)
		return ret;
	platform_set_drvdata(pdev, &virt->drm);
	compat_console_setup(&virt->drm);
	return 0;
}

static void virt_shutdown(struct platform_device *pdev)
{
	drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static int virt_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int virt_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(virt_pm_ops, virt_suspend, virt_resume);

static struct platform_driver virt_driver = {
	.probe = virt_probe,
	.shutdown = virt_shutdown,
	.driver = {
		.name = KBUILD_MODNAME,
		.pm = pm_sleep_ptr(&virt_pm_ops),
		/* Loading fails if probing does. */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
};

static int __init virt_register(void)
{
	int ret = platform_driver_register(&virt_driver);

	if (ret)
		return ret;
	virt_device = platform_device_register_simple(KBUILD_MODNAME, PLATFORM_DEVID_NONE, NULL, 0);
	ret = PTR_ERR_OR_ZERO(virt_device);
	if (!ret && !platform_get_drvdata(virt_device)) {
		platform_device_unregister(virt_device);
		ret = -ENODEV;
	}
	if (ret)
		platform_driver_unregister(&virt_driver);
	return ret;
}

static int __init virt_init(void)
{
	struct srcdrv_error error;
	int ret;

	ret = virt_read_params(&params, &error);
	if (ret) {
		pr_err("%s\n", error.text);
		return ret;
	}
	virt_crc_queue = alloc_workqueue("srcdrv-crc", WQ_UNBOUND, 0);
	if (!virt_crc_queue)
		return -ENOMEM;
	ret = virt_register();
	if (ret)
		destroy_workqueue(virt_crc_queue);
	return ret;
}
module_init(virt_init);

static void __exit virt_exit(void)
{
	platform_device_unregister(virt_device);
	platform_driver_unregister(&virt_driver);
	destroy_workqueue(virt_crc_queue);
}
module_exit(virt_exit);

MODULE_DESCRIPTION("Virtual display for the srcdrv bridge");
MODULE_LICENSE("GPL");
