// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How a devicetree spells the settings. Boards store these names: add, but never rename. */

#include <srcdrv/binding.h>

#define PROPERTY(name, key, type, member) \
	{ name, SRCDRV_KEY_##key, SRCDRV_PROPERTY_##type, offsetof(struct srcdrv_config, member) }

const struct srcdrv_property srcdrv_properties[] = {
	PROPERTY("num-chips", CHIPS, NUMBER, chips),
	PROPERTY("outputs-per-chip", OUTPUTS, NUMBER, outputs),
	PROPERTY("num-banks", BANKS, NUMBER, banks),
	PROPERTY("output-offset", OFFSET, NUMBER, offset),
	PROPERTY("mirrored", MIRROR, FLAG, mirror),
	PROPERTY("shift-direction", SHIFT, STRING, shift),
	PROPERTY("stripe-order", ORDER, STRING, order),
	PROPERTY("inversion-mode", INVERSION, STRING, inversion),
	PROPERTY("data-invert-mode", DATA_INVERT, STRING, data_invert),
	PROPERTY("normally-black", GLASS, FLAG, glass),
	PROPERTY("dither-mode", DITHER, STRING, dither),
	PROPERTY("start-delay-cycles", START_DELAY, NUMBER, start_delay),
	PROPERTY("vcc-microvolt", VCC, MICROVOLTS, vcc_uv),
	PROPERTY("avdd-microvolt", AVDD, MICROVOLTS, avdd_uv),
	PROPERTY("vcom-microvolt", VCOM, MICROVOLTS, vcom_uv),
	PROPERTY("gamma-microvolt", GAMMA, REFERENCES, gamma_uv),
	{ }
};

const char *const srcdrv_dpi_formats[SRCDRV_DPI_COUNT + 1] = {
	[SRCDRV_DPI_RGB888] = "rgb888",
	[SRCDRV_DPI_RGB666] = "rgb666",
	[SRCDRV_DPI_RGB666_PADHI] = "rgb666-padhi",
	[SRCDRV_DPI_RGB565] = "rgb565",
};
