/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The settings and the voltages of a running bridge, from its folder in debugfs. */
#ifndef SRCDRV_WATCH_LIVE_H
#define SRCDRV_WATCH_LIVE_H

#include <srcdrv/config.h>

struct live;

enum live_state {
	LIVE_PICTURE,
	LIVE_DARK,		/* the display is off, or its picture cannot be known */
	LIVE_BUSY,		/* no picture could be copied just now */
	LIVE_NEW_SETTINGS,	/* live_config() has changed; ask again for the picture */
	LIVE_GONE,
};

int live_open(struct live **live, const char *device, struct srcdrv_error *error);
int live_fetch(struct live *live, struct srcdrv_error *error);
const struct srcdrv_config *live_config(const struct live *live);
const char *live_folder(const struct live *live);
int live_read_line(void *live, u32 frame, u32 line, u32 *uv, struct srcdrv_error *error);
void live_close(struct live *live);

#endif /* SRCDRV_WATCH_LIVE_H */
