/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_DEBUGFS_H
#define SRCDRV_DEBUGFS_H

#include "srcdrv_state.h"

void srcdrv_debugfs_init(void);
void srcdrv_debugfs_exit(void);
int srcdrv_debugfs_add(struct srcdrv_bridge *bridge);

#endif /* SRCDRV_DEBUGFS_H */
