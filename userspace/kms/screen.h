/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One connector of a KMS device, to put a picture on. */
#ifndef SRCDRV_KMS_SCREEN_H
#define SRCDRV_KMS_SCREEN_H

#include <xf86drmMode.h>

#include "picture/picture.h"

/**
 * struct screen - a connected display
 * @device: the path of its device node
 * @fd: that, open
 * @connector: its connector, which has at least one mode
 * @name: the connector's name, such as "DPI-1"
 * @crtc_id: a CRTC that can drive it
 */
struct screen {
	char device[128];
	int fd;
	drmModeConnector *connector;
	struct srcdrv_string name;
	u32 crtc_id;
};

int screen_open(struct screen *screen, const char *device, const char *connector,
		struct srcdrv_error *error);
void screen_close(struct screen *screen);
bool screen_find_mode(const struct screen *screen, u32 width, u32 height, drmModeModeInfo *info);
int screen_show(const struct screen *screen, const struct picture *picture, drmModeModeInfo *info,
		struct srcdrv_error *error);

struct srcdrv_mode mode_from_kms(const drmModeModeInfo *info);
drmModeModeInfo mode_to_kms(const struct screen *screen, const struct srcdrv_mode *mode);

#endif /* SRCDRV_KMS_SCREEN_H */
