/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_PLATFORM_H
#define SRCDRV_PLATFORM_H

#include <linux/platform_device.h>

#include "srcdrv_bridge.h"

/* srcdrv_board.c */
extern struct platform_driver srcdrv_board_driver;

/* srcdrv_of.c */
int srcdrv_of_read(struct srcdrv_bridge *bridge, struct srcdrv_config *config,
		   struct srcdrv_error *error);

#endif /* SRCDRV_PLATFORM_H */
