// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How a devicetree spells the settings. */

#include <srcdrv/binding.h>

/*
 * A setting with a property expands to [position] = { name, form, key }. Positions
 * must run from 0 without a gap, because the first empty entry ends the table.
 */
#define ROW_NO_PROPERTY(key)
#define ROW_PROPERTY(position, form, name) [position] = { name, SRCDRV_PROPERTY_##form, END_ROW
#define END_ROW(key)			key },

const struct srcdrv_property srcdrv_properties[SRCDRV_KEY_COUNT + 1] = {
#define SETTING(key, name, param, type, change, property, ...) ROW_##property(SRCDRV_KEY_##key)
#include <srcdrv/settings_table.h>
#undef SETTING
};

const char *const srcdrv_dpi_formats[SRCDRV_DPI_COUNT + 1] = {
	[SRCDRV_DPI_RGB888] = "rgb888",
	[SRCDRV_DPI_RGB666] = "rgb666",
	[SRCDRV_DPI_RGB666_PADHI] = "rgb666-padhi",
	[SRCDRV_DPI_RGB565] = "rgb565",
};
