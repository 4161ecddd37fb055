/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The bridge behind a display, through its files in debugfs. */
#ifndef SRCDRV_KMS_BRIDGE_H
#define SRCDRV_KMS_BRIDGE_H

#include "kms/screen.h"

#define BRIDGES		"/sys/kernel/debug/srcdrv"
#define VIRTUAL_BRIDGE	BRIDGES "/srcdrv_virt"

/**
 * struct bridge - a running bridge
 * @config: the path of its settings
 * @status: the path of its status
 * @is_virtual: it belongs to the virtual device, and has no glass
 */
struct bridge {
	char config[320];
	char status[320];
	bool is_virtual;
};

int bridge_find(struct bridge *bridge, const struct screen *screen, struct srcdrv_error *error);
int bridge_read(const char *path, const char *key, struct srcdrv_error *value,
		struct srcdrv_error *error);
int bridge_set_vcom(const struct bridge *bridge, u32 uv, struct srcdrv_error *error);

#endif /* SRCDRV_KMS_BRIDGE_H */
