/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_HOST_H
#define SRCDRV_HOST_H

#include "srcdrv_bridge.h"

int srcdrv_host_get_layer(struct srcdrv_bridge *bridge, struct srcdrv_layer *layer,
			  struct srcdrv_error *why);

#endif /* SRCDRV_HOST_H */
