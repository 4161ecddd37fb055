/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One connector of a KMS device, to put a picture on. */
#ifndef SRCDRV_KMS_SCREEN_H
#define SRCDRV_KMS_SCREEN_H

#include "picture/picture.h"

/**
 * struct screen - a connected display
 * @device: the path of its device node
 * @fd: that, open
 * @connector: its connector, which has at least one mode
 * @name: the connector's name, such as "DPI-1"
 * @crtc_id: a CRTC that can drive it
 * @framebuffer_id: the picture that is up, or 0
 */
struct screen {
	char device[128];
	int fd;
	struct _drmModeConnector *connector;
	struct srcdrv_string name;
	u32 crtc_id;
	u32 framebuffer_id;
};

int screen_open(struct screen *screen, const char *device, const char *connector,
		struct srcdrv_error *error);
void screen_close(struct screen *screen);
bool screen_is_virtual(const struct screen *screen);
bool screen_find_mode(const struct screen *screen, u32 width, u32 height,
		      struct srcdrv_mode *found);
int screen_show(struct screen *screen, const struct picture *picture,
		const struct srcdrv_mode *mode, struct srcdrv_error *error);

#endif /* SRCDRV_KMS_SCREEN_H */
