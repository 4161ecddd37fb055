// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How a devicetree spells the settings. */

#include <srcdrv/binding.h>

#define ROW_NO_PROPERTY		.name = NULL
#define ROW_PROPERTY(at, form, text)	.name = text, .type = SRCDRV_PROPERTY_##form, .position = at

static const struct srcdrv_property properties[SRCDRV_KEY_COUNT] = {
#define SETTING(id, name, param, type, change, property, ...) \
	{ .key = SRCDRV_KEY_##id, ROW_##property },
#include <srcdrv/settings_table.h>
#undef SETTING
};

/**
 * srcdrv_property_at() - the settings' properties, in the order of a devicetree node
 * @position: from 0
 *
 * The chip has no property, since it is the node's compatible. Nor has the mode,
 * which is the panel node's timing.
 *
 * Return: the property, or NULL after the last.
 */
const struct srcdrv_property *srcdrv_property_at(unsigned int position)
{
	unsigned int key;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (properties[key].name && properties[key].position == position)
			return &properties[key];
	return NULL;
}

const char *const srcdrv_dpi_formats[SRCDRV_DPI_COUNT + 1] = {
	[SRCDRV_DPI_RGB888] = "rgb888",
	[SRCDRV_DPI_RGB666] = "rgb666",
	[SRCDRV_DPI_RGB666_PADHI] = "rgb666-padhi",
	[SRCDRV_DPI_RGB565] = "rgb565",
};
