/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_BRIDGE_H
#define SRCDRV_BRIDGE_H

#include "srcdrv_modes.h"
#include "srcdrv_state.h"

struct srcdrv_bridge *srcdrv_bridge_alloc(struct device *dev);
int srcdrv_bridge_register(struct srcdrv_bridge *bridge, const struct srcdrv_config *config);

#endif /* SRCDRV_BRIDGE_H */
