// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DRM bridge for bare TFT-LCD glass behind a cascade of source drivers.
 *
 * The chips have no registers, so what Linux can own is their supplies, their
 * straps, and which modes and bus formats are legal. Tested against a model of
 * the chips and in QEMU, not on silicon.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_panel.h>
#include <drm/drm_vblank.h>

#include "bench/run.h"
#include "compat/bridge.h"
#include "inspect/debugfs.h"
#include "srcdrv_bridge.h"

static struct srcdrv_bridge *to_srcdrv(struct drm_bridge *base)
{
	return container_of(base, struct srcdrv_bridge, base);
}

static enum drm_mode_status check_scan(const struct srcdrv_bridge *bridge,
				       const struct drm_display_mode *mode,
				       struct srcdrv_error *error)
{
	if (mode->hdisplay != bridge->width || mode->vdisplay != bridge->height) {
		srcdrv_error_set(error,
				 "mode: %ux%u is not the glass's %ux%u, and there is no scaler",
				 mode->hdisplay, mode->vdisplay, bridge->width, bridge->height);
		return MODE_ONE_SIZE;
	}
	return srcdrv_check_progressive(mode, error);
}

static enum drm_mode_status srcdrv_mode_valid(struct drm_bridge *base,
					      const struct drm_display_info *info,
					      const struct drm_display_mode *mode)
{
	struct srcdrv_bridge *bridge = to_srcdrv(base);
	struct srcdrv_config config = srcdrv_bridge_config(bridge);
	enum drm_mode_status status;
	struct srcdrv_error error;

	config.mode = srcdrv_mode_from_drm(mode);
	status = check_scan(bridge, mode, &error);
	if (status == MODE_OK)
		status = srcdrv_check_config(&config, &error);
	if (status != MODE_OK)
		srcdrv_bridge_refuse(bridge, 0, &error);
	return status;
}

static int srcdrv_atomic_check(struct drm_bridge *base, struct drm_bridge_state *state,
			       struct drm_crtc_state *crtc_state,
			       struct drm_connector_state *connector_state)
{
	int idx;

	/* The connector has the timing controller's edge only if a client has probed it. */
	if (base->timings)
		state->input_bus_cfg.flags = (state->input_bus_cfg.flags & ~SRCDRV_EDGE_FLAGS) |
					     base->timings->input_bus_flags;
	/* An unbound bridge has no supplies to switch on. */
	if (crtc_state->active && drm_atomic_crtc_needs_modeset(crtc_state)) {
		if (!drm_bridge_enter(base, &idx))
			return -ENODEV;
		drm_bridge_exit(idx);
	}
	if (crtc_state->enable &&
	    srcdrv_mode_valid(base, NULL, &crtc_state->adjusted_mode) != MODE_OK)
		return -EINVAL;
	return 0;
}

static u32 *srcdrv_get_input_bus_fmts(struct drm_bridge *base, struct drm_bridge_state *state,
				      struct drm_crtc_state *crtc_state,
				      struct drm_connector_state *connector_state,
				      u32 output_format, unsigned int *count)
{
	const struct srcdrv_bus_format *only = to_srcdrv(base)->wired_format;
	unsigned int i;
	u32 *codes;

	if (!only)
		only = srcdrv_bus_format_find(output_format);
	*count = only ? 1 : SRCDRV_DPI_COUNT;
	codes = kcalloc(*count, sizeof(*codes), GFP_KERNEL);
	for (i = 0; codes && i < *count; i++)
		codes[i] = only ? only->code : srcdrv_bus_formats[i].code;
	return codes;
}

static void request_power(struct drm_bridge *base, enum srcdrv_power_level level)
{
	int idx;

	if (!drm_bridge_enter(base, &idx))
		return;
	srcdrv_monitor_request(&to_srcdrv(base)->monitor, level);
	drm_bridge_exit(idx);
}

static struct drm_connector_state *new_connector_state(struct drm_bridge *base,
						       struct drm_atomic_commit *commit)
{
	struct drm_connector *connector;

	connector = drm_atomic_get_new_connector_for_encoder(commit, base->encoder);
	return drm_atomic_get_new_connector_state(commit, connector);
}

static void srcdrv_pre_enable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	struct drm_atomic_commit *commit = compat_hook_commit(hook_state);
	struct drm_bridge_state *state = drm_atomic_get_new_bridge_state(commit, base);
	struct drm_crtc *crtc = new_connector_state(base, commit)->crtc;
	const struct srcdrv_bus_format *format;
	struct srcdrv_bridge *bridge = to_srcdrv(base);

	mutex_lock(&bridge->lock);
	bridge->config.mode =
		srcdrv_mode_from_drm(&drm_atomic_get_new_crtc_state(commit, crtc)->adjusted_mode);
	format = srcdrv_bus_format_find(state->input_bus_cfg.format);
	bridge->bus_format = format ?: bridge->bus_format;
	/* The output format is the connector's, which is all that some hosts read. */
	if (bridge->panel_bridge)
		bridge->bus_format_is_known = format &&
					      format->code == state->output_bus_cfg.format;
	mutex_unlock(&bridge->lock);
	request_power(base, SRCDRV_POWER_LOGIC);
}

static void srcdrv_enable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	struct drm_atomic_commit *commit = compat_hook_commit(hook_state);
	struct drm_crtc *crtc = new_connector_state(base, commit)->crtc;
	struct srcdrv_bridge *bridge = to_srcdrv(base);
	int idx;

	/* The virtual device has no glass to protect, and its timer should rest when it can. */
	if (!bridge->panel_bridge || !drm_dev_has_vblank(base->dev) ||
	    drm_atomic_get_new_crtc_state(commit, crtc)->no_vblank)
		crtc = NULL;
	if (!drm_bridge_enter(base, &idx))
		return;
	srcdrv_monitor_enable(&bridge->monitor, crtc);
	drm_bridge_exit(idx);
}

static void srcdrv_disable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	request_power(base, SRCDRV_POWER_LOGIC);
}

static void srcdrv_post_disable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	request_power(base, SRCDRV_POWER_OFF);
}

static void set_host(struct srcdrv_bridge *bridge, struct drm_device *host)
{
	down_write(&bridge->host_lock);
	bridge->host = host;
	up_write(&bridge->host_lock);
}

static void set_host_leaving(struct srcdrv_bridge *bridge, bool leaving)
{
	int idx;

	if (!drm_bridge_enter(&bridge->base, &idx))
		return;
	srcdrv_monitor_set_host_leaving(&bridge->monitor, leaving);
	drm_bridge_exit(idx);
}

/*
 * Not every host switches its outputs off before it goes. By the time that it
 * detaches the bridge, its video has stopped and its vblank state is freed.
 */
static int host_bus_event(struct notifier_block *notifier, unsigned long event, void *dev)
{
	struct srcdrv_bridge *bridge = container_of(notifier, struct srcdrv_bridge, host_notifier);

	if (event == BUS_NOTIFY_UNBIND_DRIVER && dev == bridge->base.dev->dev)
		set_host_leaving(bridge, true);
	return NOTIFY_DONE;
}

/*
 * The host must unbind with the panel, whose connector it uses. It need not unbind
 * with the bridge, which some hosts do not survive while a client has them open.
 */
static int attach_panel(struct srcdrv_bridge *bridge, enum drm_bridge_attach_flags flags)
{
	struct drm_bridge *base = &bridge->base;
	struct device *host = base->dev->dev;
	int ret;

	ret = drm_bridge_attach(base->encoder, bridge->panel_bridge, base, flags);
	if (ret)
		return ret;
	if (!device_link_add(host, bridge->power.panel->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_warn(bridge->dev, "no device link from %s to the panel\n", dev_name(host));
	if (host->bus)
		bus_register_notifier(host->bus, &bridge->host_notifier);
	return 0;
}

static int srcdrv_attach(struct drm_bridge *base, COMPAT_ATTACH_ENCODER
			 enum drm_bridge_attach_flags flags)
{
	struct srcdrv_bridge *bridge = to_srcdrv(base);
	int idx, ret = 0;

	if (!drm_bridge_enter(base, &idx))
		return -ENODEV;
	if (bridge->panel_bridge)
		ret = attach_panel(bridge, flags);
	else if (!(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR))
		ret = -EINVAL;
	drm_bridge_exit(idx);
	if (ret)
		return ret;
	__module_get(THIS_MODULE);
	set_host(bridge, base->dev);
	return 0;
}

static void srcdrv_detach(struct drm_bridge *base)
{
	struct srcdrv_bridge *bridge = to_srcdrv(base);
	struct device *host = base->dev->dev;

	if (bridge->panel_bridge && host->bus)
		bus_unregister_notifier(host->bus, &bridge->host_notifier);
	set_host_leaving(bridge, false);
	set_host(bridge, NULL);
	module_put(THIS_MODULE);
}

static const struct drm_bridge_funcs srcdrv_bridge_funcs = {
	.attach = srcdrv_attach,
	.detach = srcdrv_detach,
	.mode_valid = srcdrv_mode_valid,
	.atomic_check = srcdrv_atomic_check,
	.atomic_get_input_bus_fmts = srcdrv_get_input_bus_fmts,
	.atomic_pre_enable = srcdrv_pre_enable,
	.atomic_enable = srcdrv_enable,
	.atomic_disable = srcdrv_disable,
	.atomic_post_disable = srcdrv_post_disable,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

/**
 * srcdrv_bridge_alloc() - make a bridge
 * @dev: its device
 *
 * Return: a bridge that stays until @dev is unbound and no host has it
 * attached, or an ERR_PTR().
 */
struct srcdrv_bridge *srcdrv_bridge_alloc(struct device *dev)
{
	struct srcdrv_bridge *bridge;

	bridge = devm_drm_bridge_alloc(dev, struct srcdrv_bridge, base, &srcdrv_bridge_funcs);
	if (IS_ERR(bridge))
		return bridge;
	bridge->dev = dev;
	bridge->power = (struct srcdrv_power){
		.dev = dev,
		.lock = &bridge->lock,
		.config = &bridge->config,
		.bench = &bridge->bench,
		.refusal = &bridge->refusal,
	};
	bridge->host_notifier.notifier_call = host_bus_event;
	mutex_init(&bridge->lock);
	init_rwsem(&bridge->host_lock);
	init_rwsem(&bridge->scanout_lock);
	srcdrv_monitor_init(&bridge->monitor, &bridge->power);
	srcdrv_bench_init(&bridge->bench);
	return bridge;
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_alloc);

static void unplug(void *data)
{
	struct srcdrv_bridge *bridge = data;

	/* In this order: once unplugged, the bridge would not hear that video is stopping. */
	srcdrv_monitor_block(&bridge->monitor, SRCDRV_BLOCK_UNBIND);
	drm_bridge_unplug(&bridge->base);
	cancel_delayed_work_sync(&bridge->monitor.work);
	srcdrv_bench_exit(&bridge->bench);
}

/**
 * srcdrv_bridge_register() - offer a bridge to hosts and debugfs until its device is unbound
 * @bridge: from srcdrv_bridge_alloc(), with any supplies and pins filled in
 * @config: resolved settings that srcdrv_check_config() accepts
 *
 * Return: 0 or a negative error number.
 */
int srcdrv_bridge_register(struct srcdrv_bridge *bridge, const struct srcdrv_config *config)
{
	int ret;

	bridge->config = *config;
	/* The wiring is fixed, so a later retune must not compute these defaults again. */
	srcdrv_config_keep(&bridge->config, SRCDRV_KEY_MODE);
	srcdrv_config_keep(&bridge->config, SRCDRV_KEY_OUTPUTS);
	srcdrv_config_keep(&bridge->config, SRCDRV_KEY_CHIPS);
	srcdrv_config_keep(&bridge->config, SRCDRV_KEY_BANKS);
	bridge->width = config->mode.h.active;
	bridge->height = config->mode.v.active;
	bridge->bus_format = bridge->wired_format ?: srcdrv_bus_formats;
	bridge->bus_format_is_known = bridge->wired_format || !bridge->panel_bridge;
	/* The supplies may have gone off just now, with an earlier binding. */
	bridge->power.off_since = ktime_get_boottime();

	ret = srcdrv_debugfs_add(bridge);
	if (ret)
		return ret;
	/* If a supply that was on at probe would not go off, this keeps trying. */
	srcdrv_monitor_request(&bridge->monitor, SRCDRV_POWER_OFF);
	drm_bridge_add(&bridge->base);
	return devm_add_action_or_reset(bridge->dev, unplug, bridge);
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_register);
