// SPDX-License-Identifier: GPL-2.0-only
/*
 * The devicetree's panel node, which has the gate drivers' supply and the backlight.
 *
 * A panel bridge would switch those on at every modeset, even when the chips have
 * no power. So the power sequence calls the real panel itself, and the panel
 * bridge in the host's chain gets a proxy that only describes it.
 */

#include <linux/device.h>

#include <drm/drm_connector.h>
#include <drm/drm_of.h>

#include "compat/panel.h"
#include "srcdrv_panel.h"

/**
 * struct proxy - what the host sees of the panel; like a panel bridge, it may outlive the bridge
 * @base: a panel with nothing to switch
 * @panel: the real one
 * @bus_format: the timing controller's input, or 0 to keep the panel's
 * @bus_flags: its sampling edge, or 0 to keep the panel's
 */
struct proxy {
	struct drm_panel base;
	struct drm_panel *panel;
	u32 bus_format;
	u32 bus_flags;
};

#define to_proxy(panel)	container_of(panel, struct proxy, base)

/* Many hosts ask no bridge about the bus, and read it from the connector. */
static int proxy_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct proxy *proxy = to_proxy(base);
	int count = drm_panel_get_modes(proxy->panel, connector);

	if (proxy->bus_flags)
		info->bus_flags = (info->bus_flags & ~SRCDRV_EDGE_FLAGS) | proxy->bus_flags;
	if (proxy->bus_format && drm_display_info_set_bus_formats(info, &proxy->bus_format, 1))
		dev_warn(base->dev, "no memory for the connector's bus format\n");
	return count;
}

static enum drm_panel_orientation proxy_get_orientation(struct drm_panel *base)
{
	struct drm_panel *panel = to_proxy(base)->panel;

	if (!panel->funcs || !panel->funcs->get_orientation)
		return DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	return panel->funcs->get_orientation(panel);
}

static const struct drm_panel_funcs proxy_funcs = {
	.get_modes = proxy_get_modes,
	.get_orientation = proxy_get_orientation,
};

static void put_panel(void *panel)
{
	compat_panel_put_found(panel);
}

/**
 * srcdrv_panel_get() - find the panel at port@1, for the power sequence and for the host
 * @bridge: after srcdrv_of_read()
 *
 * Return: 0 or a negative error number.
 */
int srcdrv_panel_get(struct srcdrv_bridge *bridge)
{
	struct device *dev = bridge->dev;
	struct drm_panel *panel;
	struct proxy *proxy;
	int ret;

	ret = drm_of_find_panel_or_bridge(dev->of_node, 1, 0, &panel, NULL);
	/* With a supply stuck on, the probe will not defer, and a reason for that would leak. */
	if (ret == -EPROBE_DEFER && bridge->power.on)
		return ret;
	if (ret)
		return dev_err_probe(dev, ret, "no driver for the panel at port@1\n");
	ret = devm_add_action_or_reset(dev, put_panel, panel);
	if (ret)
		return ret;
	/* The bridge then unbinds before the panel does. */
	if (!device_link_add(dev, panel->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		return dev_err_probe(dev, -EINVAL, "no device link to the panel\n");

	proxy = devm_drm_panel_alloc(panel->dev, struct proxy, base, &proxy_funcs,
				     DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(proxy))
		return PTR_ERR(proxy);
	proxy->panel = panel;
	proxy->bus_format = bridge->wired_format ? bridge->wired_format->code : 0;
	proxy->bus_flags = bridge->timings.input_bus_flags & SRCDRV_EDGE_FLAGS;

	bridge->power.panel = panel;
	bridge->panel_bridge = devm_drm_panel_bridge_add(dev, &proxy->base);
	return PTR_ERR_OR_ZERO(bridge->panel_bridge);
}
