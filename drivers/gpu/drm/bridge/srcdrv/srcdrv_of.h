/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_OF_H
#define SRCDRV_OF_H

#include "srcdrv_state.h"

int srcdrv_of_read_delays(struct srcdrv_power *power, struct srcdrv_error *error);
int srcdrv_of_read(struct srcdrv_bridge *bridge, struct srcdrv_config *config,
		   struct srcdrv_error *error);

#endif /* SRCDRV_OF_H */
