/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Trimming a running bridge's VCOM from the keyboard. */
#ifndef SRCDRV_CLI_TRIM_H
#define SRCDRV_CLI_TRIM_H

#include "kms/bridge.h"

int trim_check(const struct bridge *bridge, struct srcdrv_error *error);
int trim_vcom(const struct bridge *bridge, const struct srcdrv_config *config,
	      struct srcdrv_error *error);

#endif /* SRCDRV_CLI_TRIM_H */
