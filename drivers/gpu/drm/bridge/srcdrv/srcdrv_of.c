// SPDX-License-Identifier: GPL-2.0-only
/* The devicetree's properties. Their values go through the one settings parser. */

#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <srcdrv/binding.h>

#include "srcdrv_modes.h"
#include "srcdrv_of.h"

/* No datasheet gives a time, so these are generous for small rails. */
#define DEFAULT_STEP_DELAY_MS	10
#define DEFAULT_MIN_OFF_MS	500
#define MAX_STEP_DELAY_MS	200
#define MAX_MIN_OFF_MS		2000

static int malformed(const char *name, const char *form, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL, "%s: must be %s", name, form);
}

/* A missing or bad property leaves @value as it is. */
static int read_cell(const struct device_node *node, const char *name, u32 most, u32 *value,
		     struct srcdrv_error *error)
{
	u32 cell;
	int ret = of_property_read_variable_u32_array(node, name, &cell, 1, 1);

	if (ret == -EINVAL)
		return 0;
	if (ret < 0)
		return malformed(name, "one cell", error);
	if (cell > most)
		return srcdrv_fail(error, -EINVAL, "%s: %u is above the limit of %u", name, cell,
				   most);
	*value = cell;
	return 0;
}

static int read_references(const struct device_node *node, const char *name,
			   struct srcdrv_config *config, struct srcdrv_error *error)
{
	u32 uv[SRCDRV_MAX_REFERENCES];
	int i, count;

	count = of_property_read_variable_u32_array(node, name, uv, 1, ARRAY_SIZE(uv));
	if (count < 0)
		return malformed(name, "a cell for each reference pin", error);
	for (i = 0; i < count; i++)
		uv[i] = uv[i] ?: SRCDRV_TAP_OPEN;
	srcdrv_config_set_gamma(config, uv, count);
	return 0;
}

static const char *unit_of(const struct srcdrv_property *property)
{
	if (property->type == SRCDRV_PROPERTY_MICROVOLTS)
		return "uV";
	return property->key == SRCDRV_KEY_ROW_DELAY ? "ns" : "";
}

static int read_setting(struct srcdrv_bridge *bridge, const struct srcdrv_property *property,
			struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct device_node *node = bridge->dev->of_node;
	char number[sizeof("-2147483648uV")];
	const char *text = number;
	u32 cell = 0;

	switch (property->type) {
	case SRCDRV_PROPERTY_REFERENCES:
		return read_references(node, property->name, config, error);
	case SRCDRV_PROPERTY_FLAG:
		text = srcdrv_key_choices(property->key)[1];
		break;
	case SRCDRV_PROPERTY_STRING:
		if (of_property_read_string(node, property->name, &text))
			return malformed(property->name, "a string", error);
		break;
	default:
		if (read_cell(node, property->name, U32_MAX, &cell, error))
			return -EINVAL;
		if (property->type == SRCDRV_PROPERTY_SIGNED_MICROVOLTS)
			snprintf(number, sizeof(number), "%duV", (s32)cell);
		else
			snprintf(number, sizeof(number), "%u%s", cell, unit_of(property));
	}
	if (!srcdrv_config_load(config, property->key, srcdrv_span_of(text),
				&bridge->firmware.loader, error))
		return 0;
	srcdrv_error_append(error, " (in %s)", property->name);
	return -EINVAL;
}

/* The compatible names a built-in chip, or leaves it to a file. */
static int read_chip(struct srcdrv_bridge *bridge, struct srcdrv_config *config,
		     struct srcdrv_error *error)
{
	const char *name = device_get_match_data(bridge->dev);

	if (!name && of_property_read_string(bridge->dev->of_node, "firmware-name", &name))
		return malformed("firmware-name", "given, as the name of a chip file", error);
	return srcdrv_config_load(config, SRCDRV_KEY_CHIP, srcdrv_span_of(name),
				  &bridge->firmware.loader, error);
}

static int read_settings(struct srcdrv_bridge *bridge, struct srcdrv_config *config,
			 struct srcdrv_error *error)
{
	const struct device_node *node = bridge->dev->of_node;
	const struct srcdrv_property *property;
	unsigned int i;

	/* A board's wiring is fixed, so the default is one bank whatever the mode needs. */
	srcdrv_config_set_u32(config, SRCDRV_KEY_BANKS, 1);
	for (i = 0; (property = srcdrv_property_at(i)); i++)
		if (of_find_property(node, property->name, NULL) &&
		    read_setting(bridge, property, config, error))
			return -EINVAL;
	if (!srcdrv_config_has(config, SRCDRV_KEY_CHIPS))
		return malformed("num-chips", "given", error);
	return 0;
}

/* Return: 0 or -EINVAL. @bus_flags receives the panel's own. */
static int read_mode(const struct device_node *node, struct srcdrv_config *config, u32 *bus_flags,
		     struct srcdrv_error *error)
{
	struct device_node *panel = of_graph_get_remote_node(node, 1, 0);
	struct drm_display_mode mode = {};
	struct display_timing timing;
	struct videomode video;
	int ret;

	if (!panel)
		return malformed("port@1", "connected to an enabled panel node", error);
	ret = of_get_display_timing(panel, "panel-timing", &timing);
	of_node_put(panel);
	if (ret)
		return malformed("panel-timing", "a complete child of the panel node", error);
	videomode_from_timing(&timing, &video);
	drm_display_mode_from_videomode(&video, &mode);
	drm_bus_flags_from_videomode(&video, bus_flags);
	config->mode = srcdrv_mode_from_drm(&mode);
	srcdrv_config_keep(config, SRCDRV_KEY_MODE);
	return 0;
}

static int read_dpi_format(struct srcdrv_bridge *bridge, struct srcdrv_error *error)
{
	const char *name = "";
	u32 format;

	if (of_property_read_string(bridge->dev->of_node, "dpi-format", &name) == -EINVAL)
		return 0;
	if (srcdrv_span_choice(srcdrv_span_of(name), "dpi-format", srcdrv_dpi_formats, &format,
			       error))
		return -EINVAL;
	bridge->wired_format = &srcdrv_bus_formats[format];
	return 0;
}

static int read_sampling_edge(struct srcdrv_bridge *bridge, u32 panel_flags,
			      struct srcdrv_error *error)
{
	struct device_node *endpoint = of_graph_get_endpoint_by_regs(bridge->dev->of_node, 0, -1);
	u32 rising = U32_MAX;
	int ret;

	if (!endpoint)
		return malformed("port@0", "connected to a DPI encoder", error);
	ret = read_cell(endpoint, "pclk-sample", 1, &rising, error);
	of_node_put(endpoint);
	if (ret || rising == U32_MAX)
		return ret;

	bridge->timings.input_bus_flags =
		rising ? DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE :
			 DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE;
	/* A host that finds timings takes no flag from anywhere else, not even DE's polarity. */
	bridge->timings.input_bus_flags |= panel_flags & ~SRCDRV_EDGE_FLAGS;
	bridge->base.timings = &bridge->timings;
	return 0;
}

static int read_inversions(const struct device_node *node, struct srcdrv_controls *controls,
			   struct srcdrv_error *error)
{
	static const char name[] = "inversion-select-modes";
	int i, count = of_property_count_strings(node, name);
	struct srcdrv_config scratch = {};
	const char *mode;

	if (count == -EINVAL)
		return 0;
	if (count < 1 || count > ARRAY_SIZE(controls->inversions))
		return malformed(name, "1 to 16 strings", error);
	for (i = 0; i < count; i++) {
		of_property_read_string_index(node, name, i, &mode);
		if (srcdrv_config_set(&scratch, SRCDRV_KEY_INVERSION, srcdrv_span_of(mode),
				      error)) {
			srcdrv_error_append(error, " (in %s)", name);
			return -EINVAL;
		}
		controls->inversions[i] = scratch.inversion;
	}
	controls->inversion_count = count;
	return 0;
}

/**
 * srcdrv_of_read_delays() - read the times of the power sequence
 * @power: receives them, or usable defaults after a failure
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_of_read_delays(struct srcdrv_power *power, struct srcdrv_error *error)
{
	const struct device_node *node = power->dev->of_node;

	power->step_delay_ms = DEFAULT_STEP_DELAY_MS;
	power->min_off_ms = DEFAULT_MIN_OFF_MS;
	return read_cell(node, "power-step-delay-ms", MAX_STEP_DELAY_MS, &power->step_delay_ms,
			 error) ?:
	       read_cell(node, "power-min-off-ms", MAX_MIN_OFF_MS, &power->min_off_ms, error);
}

/**
 * srcdrv_of_read() - read all of a node but its supplies, their times and the GPIOs
 * @bridge: receives what concerns the input bus and the inversion pins
 * @config: receives the settings, not yet resolved
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_of_read(struct srcdrv_bridge *bridge, struct srcdrv_config *config,
		   struct srcdrv_error *error)
{
	const struct device_node *node = bridge->dev->of_node;
	u32 panel_flags = 0;

	*config = (struct srcdrv_config){};
	srcdrv_firmware_init(&bridge->firmware, bridge->dev);

	if (read_chip(bridge, config, error) || read_settings(bridge, config, error) ||
	    read_mode(node, config, &panel_flags, error) ||
	    read_dpi_format(bridge, error) || read_sampling_edge(bridge, panel_flags, error) ||
	    read_inversions(node, &bridge->power.controls, error))
		return -EINVAL;
	return 0;
}
