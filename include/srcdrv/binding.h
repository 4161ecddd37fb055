/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How a devicetree spells the settings: read by the kernel, written by "srcdrv dts". */
#ifndef SRCDRV_BINDING_H
#define SRCDRV_BINDING_H

#include <srcdrv/config.h>

enum srcdrv_property_type {
	SRCDRV_PROPERTY_NUMBER,
	SRCDRV_PROPERTY_STRING,
	SRCDRV_PROPERTY_FLAG,		/* its presence picks the setting's second choice */
	SRCDRV_PROPERTY_MICROVOLTS,
	SRCDRV_PROPERTY_SIGNED_MICROVOLTS,
	SRCDRV_PROPERTY_REFERENCES,	/* microvolts, with 0 for a pin left open */
};

/**
 * struct srcdrv_property - a setting as a devicetree property
 * @name: the property
 * @type: its form
 * @key: the setting
 * @position: its place among the properties of a node
 */
struct srcdrv_property {
	const char *name;
	enum srcdrv_property_type type;
	enum srcdrv_key key;
	unsigned int position;
};

const struct srcdrv_property *srcdrv_property_at(unsigned int position);

/* The values of dpi-format, the widest bus first. */
enum srcdrv_dpi_format {
	SRCDRV_DPI_RGB888,
	SRCDRV_DPI_RGB666,
	SRCDRV_DPI_RGB666_PADHI,
	SRCDRV_DPI_RGB565,
	SRCDRV_DPI_COUNT
};

/* The names of those values, ended by NULL. */
extern const char *const srcdrv_dpi_formats[SRCDRV_DPI_COUNT + 1];

#endif /* SRCDRV_BINDING_H */
