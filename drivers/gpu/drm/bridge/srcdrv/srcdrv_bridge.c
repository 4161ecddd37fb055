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
#include <linux/pm_runtime.h>
#include <linux/slab.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_device.h>
#include <drm/drm_panel.h>

#include "compat/bridge.h"
#include "srcdrv_bench.h"
#include "srcdrv_bridge.h"
#include "srcdrv_debugfs.h"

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
	srcdrv_error_set(error,
			 "mode: interlace and repeated lines or clocks need a frame memory, and there is none");
	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;
	if (mode->vscan > 1)
		return MODE_NO_VSCAN;
	if (mode->flags & (DRM_MODE_FLAG_DBLCLK | DRM_MODE_FLAG_CLKDIV2))
		return MODE_BAD;
	return MODE_OK;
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
	const u32 edges = DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE |
			  DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE |
			  DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE;

	/* DRM copied the panel's sampling edge; replace it with the timing controller's. */
	if (base->timings)
		state->input_bus_cfg.flags = (state->input_bus_cfg.flags & ~edges) |
					     base->timings->input_bus_flags;
	/* An unbound bridge has no supplies, so the gate drivers and backlight stay off too. */
	if (crtc_state->active && drm_atomic_crtc_needs_modeset(crtc_state) &&
	    READ_ONCE(to_srcdrv(base)->power.ceiling) == SRCDRV_POWER_OFF)
		return -ENODEV;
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
	struct srcdrv_bridge *bridge = to_srcdrv(base);

	mutex_lock(&bridge->lock);
	srcdrv_power_request(&bridge->power, level);
	mutex_unlock(&bridge->lock);
}

static void srcdrv_pre_enable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	struct drm_atomic_state *commit = compat_hook_commit(hook_state);
	struct drm_bridge_state *state = drm_atomic_get_new_bridge_state(commit, base);
	struct srcdrv_bridge *bridge = to_srcdrv(base);
	struct drm_connector *connector;
	struct drm_crtc *crtc;

	connector = drm_atomic_get_new_connector_for_encoder(commit, base->encoder);
	crtc = drm_atomic_get_new_connector_state(commit, connector)->crtc;

	mutex_lock(&bridge->lock);
	bridge->config.mode =
		srcdrv_mode_from_drm(&drm_atomic_get_new_crtc_state(commit, crtc)->adjusted_mode);
	bridge->bus_format = srcdrv_bus_format_find(state->input_bus_cfg.format) ?:
			     bridge->bus_format;
	srcdrv_power_request(&bridge->power, SRCDRV_POWER_LOGIC);
	mutex_unlock(&bridge->lock);
}

/*
 * The analogue supplies are on only while video runs. Without video the timing
 * controller stops alternating the polarity, which puts DC on the glass.
 */
static void srcdrv_enable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	request_power(base, SRCDRV_POWER_ON);
}

static void srcdrv_disable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	request_power(base, SRCDRV_POWER_LOGIC);
}

static void srcdrv_post_disable(struct drm_bridge *base, struct compat_hook_state *hook_state)
{
	struct srcdrv_bridge *bridge = to_srcdrv(base);

	/* panel-dpi keeps its supply on for a second after unprepare. It must go off before vcc. */
	if (bridge->panel && READ_ONCE(bridge->power.ceiling) != SRCDRV_POWER_OFF)
		pm_runtime_suspend(bridge->panel->dev);
	request_power(base, SRCDRV_POWER_OFF);
}

static void set_host(struct srcdrv_bridge *bridge, struct drm_device *host)
{
	down_write(&bridge->host_lock);
	bridge->host = host;
	up_write(&bridge->host_lock);
}

/*
 * The host suspends and shuts down before the bridge. It need not unbind with
 * it, which some hosts do not survive while a client has them open. It must
 * unbind with the panel, whose connector it uses.
 */
static void link_host(struct srcdrv_bridge *bridge, struct device *host)
{
	if (!device_link_add(host, bridge->dev, DL_FLAG_STATELESS) ||
	    !device_link_add(host, bridge->panel->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_warn(bridge->dev, "no device link from %s\n", dev_name(host));
}

static int srcdrv_attach(struct drm_bridge *base, COMPAT_ATTACH_ENCODER
			 enum drm_bridge_attach_flags flags)
{
	struct srcdrv_bridge *bridge = to_srcdrv(base);
	int ret;

	if (bridge->panel_bridge) {
		ret = drm_bridge_attach(base->encoder, bridge->panel_bridge, base, flags);
		if (ret)
			return ret;
		link_host(bridge, base->dev->dev);
	} else if (!(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR)) {
		return -EINVAL;
	}
	__module_get(THIS_MODULE);
	set_host(bridge, base->dev);
	return 0;
}

static void srcdrv_detach(struct drm_bridge *base)
{
	/* Not every host switches its outputs off before it goes. */
	request_power(base, SRCDRV_POWER_OFF);
	set_host(to_srcdrv(base), NULL);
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
	.atomic_reset = drm_atomic_helper_bridge_reset,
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
		.ceiling = SRCDRV_POWER_ON,
	};
	mutex_init(&bridge->lock);
	init_rwsem(&bridge->host_lock);
	init_rwsem(&bridge->scanout_lock);
	srcdrv_bench_init(&bridge->bench);
	return bridge;
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_alloc);

static void switch_off(void *data)
{
	struct srcdrv_bridge *bridge = data;

	srcdrv_power_limit(&bridge->power, SRCDRV_POWER_OFF);
	cancel_delayed_work_sync(&bridge->bench.work);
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
	/* The supplies may have gone off just now, with an earlier binding. */
	bridge->power.off_since = ktime_get_boottime();

	ret = devm_add_action_or_reset(bridge->dev, switch_off, bridge);
	if (ret)
		return ret;
	ret = srcdrv_debugfs_add(bridge);
	if (ret)
		return ret;
	return devm_drm_bridge_add(bridge->dev, &bridge->base);
}
EXPORT_SYMBOL_GPL(srcdrv_bridge_register);
