/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_SNAPSHOT_H
#define SRCDRV_INSPECT_SNAPSHOT_H

#include "srcdrv_state.h"

/**
 * struct srcdrv_snapshot - the bridge's state at the moment when a picture was read
 * @config: the settings
 * @bus_format: the bus that the pixels crossed
 * @line: the line chosen in debugfs
 * @frame: the frame chosen there
 * @fourcc: the primary plane's pixel format, or 0 if that is not known
 * @assumption: what the picture rests on that the host does not say, or NULL
 * @why: the reason if there is no picture
 */
struct srcdrv_snapshot {
	struct srcdrv_config config;
	const struct srcdrv_bus_format *bus_format;
	u32 line;
	u32 frame;
	u32 fourcc;
	const char *assumption;
	struct srcdrv_error why;
};

/* Whether a failed snapshot is worth retrying at once. Other errors mean "no picture". */
static inline bool srcdrv_error_is_transient(int error)
{
	return error == -ENOMEM || error == -EINTR || error == -ERESTARTSYS;
}

int srcdrv_snapshot_line(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap, u32 *pixels);
int srcdrv_snapshot_frame(struct srcdrv_bridge *bridge, struct srcdrv_snapshot *snap, u32 *pixels);

/* For a host that pushes its frames. */
void srcdrv_bridge_present(struct srcdrv_bridge *bridge, const struct srcdrv_scanout *scanout);
int srcdrv_bridge_crc(struct srcdrv_bridge *bridge, const atomic_t *cancel, u32 *crc);

#endif /* SRCDRV_INSPECT_SNAPSHOT_H */
