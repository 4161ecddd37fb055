/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The options that describe the glass, and --plot. */
#ifndef SRCDRV_CLI_GLASS_OPTIONS_H
#define SRCDRV_CLI_GLASS_OPTIONS_H

#include "cli/command.h"
#include "glass/glass.h"

/* --curve with its options, and --kickback */
extern const struct option_spec glass_options[];
extern const struct option_spec plot_options[];

int glass_from_options(struct glass *glass, const struct invocation *call,
		       const struct srcdrv_config *config, struct srcdrv_error *error);
int glass_for_fit(struct glass *glass, const struct invocation *call,
		  const struct srcdrv_config *config, struct srcdrv_error *error);
const char *glass_kind_name(enum srcdrv_glass kind);

#endif /* SRCDRV_CLI_GLASS_OPTIONS_H */
