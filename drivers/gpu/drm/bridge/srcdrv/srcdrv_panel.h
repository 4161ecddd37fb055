/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_PANEL_H
#define SRCDRV_PANEL_H

#include "srcdrv_state.h"

int srcdrv_panel_get(struct srcdrv_bridge *bridge);

#endif /* SRCDRV_PANEL_H */
