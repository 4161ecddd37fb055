/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_SNAPSHOT_H
#define SRCDRV_SNAPSHOT_H

#include "srcdrv_bridge.h"

/**
 * struct srcdrv_view - the bridge's state at the moment when a picture was read
 * @config: the settings
 * @bus_format: the bus that the pixels crossed
 * @line: the line chosen in debugfs
 * @frame: the frame chosen there
 * @fourcc: the primary plane's pixel format, or 0 if that is not known
 * @why: the reason if there is no picture
 */
struct srcdrv_view {
	struct srcdrv_config config;
	const struct srcdrv_bus_format *bus_format;
	u32 line;
	u32 frame;
	u32 fourcc;
	struct srcdrv_error why;
};

int srcdrv_picture_line(struct srcdrv_bridge *bridge, struct srcdrv_view *view, u32 *pixels);
int srcdrv_picture_frame(struct srcdrv_bridge *bridge, struct srcdrv_view *view, u32 *pixels);

#endif /* SRCDRV_SNAPSHOT_H */
