/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_FIRMWARE_H
#define SRCDRV_FIRMWARE_H

#include <srcdrv/description.h>

struct device;

/* One for a source driver, and one for a gate driver. */
#define SRCDRV_FIRMWARE_PARTS	2

/**
 * struct srcdrv_firmware - a loader of descriptions, and the memory of what it has loaded
 * @loader: for srcdrv_config_load(); it may sleep
 * @dev: asks for the firmware; it is needed only while loading
 * @used: how many of @parts are taken
 * @parts: each part, with the value of the setting that names it
 *
 * A config points into this, so keep it for as long as any copy of that config
 * is used. For a bridge, that lasts until its last host has let go of it.
 */
struct srcdrv_firmware {
	struct srcdrv_loader loader;
	struct device *dev;
	unsigned int used;
	struct srcdrv_firmware_part {
		char setting[64];
		struct srcdrv_store store;
	} parts[SRCDRV_FIRMWARE_PARTS];
};

void srcdrv_firmware_init(struct srcdrv_firmware *firmware, struct device *dev);

#endif /* SRCDRV_FIRMWARE_H */
