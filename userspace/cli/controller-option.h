/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* --controller: the glass under a controller that was made with other settings. */
#ifndef SRCDRV_CLI_CONTROLLER_OPTION_H
#define SRCDRV_CLI_CONTROLLER_OPTION_H

#include "cli/capture-options.h"

int controller_drive(struct read_capture *read, FILE **sent, u32 *cycle,
		     const struct invocation *call, struct srcdrv_error *error);

#endif /* SRCDRV_CLI_CONTROLLER_OPTION_H */
