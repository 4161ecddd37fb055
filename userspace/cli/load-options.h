/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The options that describe real columns. */
#ifndef SRCDRV_CLI_LOAD_OPTIONS_H
#define SRCDRV_CLI_LOAD_OPTIONS_H

#include "cells/load.h"
#include "cli/command.h"

/* --load-ohms, --load-pf and --driver-ohms */
extern const struct option_spec load_options[];
/* --deviation */
extern const struct option_spec deviation_options[];

double default_load_pf(const struct srcdrv_chip *chip);
int load_from_options(struct load_figures *figures, const struct invocation *call,
		      const struct srcdrv_chip *chip, struct srcdrv_error *error);

#endif /* SRCDRV_CLI_LOAD_OPTIONS_H */
