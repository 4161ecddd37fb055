// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* How a devicetree spells the settings. Boards store these names: add, but never rename. */

#include <srcdrv/binding.h>

const struct srcdrv_property srcdrv_properties[] = {
	{ "num-chips", SRCDRV_KEY_CHIPS, SRCDRV_PROPERTY_NUMBER },
	{ "outputs-per-chip", SRCDRV_KEY_OUTPUTS, SRCDRV_PROPERTY_NUMBER },
	{ "num-banks", SRCDRV_KEY_BANKS, SRCDRV_PROPERTY_NUMBER },
	{ "output-offset", SRCDRV_KEY_OFFSET, SRCDRV_PROPERTY_NUMBER },
	{ "mirrored", SRCDRV_KEY_MIRROR, SRCDRV_PROPERTY_FLAG },
	{ "shift-direction", SRCDRV_KEY_SHIFT, SRCDRV_PROPERTY_STRING },
	{ "stripe-order", SRCDRV_KEY_ORDER, SRCDRV_PROPERTY_STRING },
	{ "inversion-mode", SRCDRV_KEY_INVERSION, SRCDRV_PROPERTY_STRING },
	{ "data-invert-mode", SRCDRV_KEY_DATA_INVERT, SRCDRV_PROPERTY_STRING },
	{ "normally-black", SRCDRV_KEY_GLASS, SRCDRV_PROPERTY_FLAG },
	{ "dither-mode", SRCDRV_KEY_DITHER, SRCDRV_PROPERTY_STRING },
	{ "start-delay-cycles", SRCDRV_KEY_START_DELAY, SRCDRV_PROPERTY_NUMBER },
	{ "vcc-microvolt", SRCDRV_KEY_VCC, SRCDRV_PROPERTY_MICROVOLTS },
	{ "avdd-microvolt", SRCDRV_KEY_AVDD, SRCDRV_PROPERTY_MICROVOLTS },
	{ "vcom-microvolt", SRCDRV_KEY_VCOM, SRCDRV_PROPERTY_MICROVOLTS },
	{ "gamma-microvolt", SRCDRV_KEY_GAMMA, SRCDRV_PROPERTY_REFERENCES },
	{ }
};
