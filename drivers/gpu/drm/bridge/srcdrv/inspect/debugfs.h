/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_DEBUGFS_H
#define SRCDRV_INSPECT_DEBUGFS_H

#include "srcdrv_state.h"

#if IS_ENABLED(CONFIG_DRM_SRCDRV_INSPECT)
void srcdrv_debugfs_init(void);
void srcdrv_debugfs_exit(void);
int srcdrv_debugfs_add(struct srcdrv_bridge *bridge);
#else
static inline void srcdrv_debugfs_init(void) { }
static inline void srcdrv_debugfs_exit(void) { }

static inline int srcdrv_debugfs_add(struct srcdrv_bridge *bridge)
{
	return 0;
}
#endif

#endif /* SRCDRV_INSPECT_DEBUGFS_H */
