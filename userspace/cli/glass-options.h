/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the subcommands that model the glass have in common. */
#ifndef SRCDRV_CLI_GLASS_OPTIONS_H
#define SRCDRV_CLI_GLASS_OPTIONS_H

#include "cli/command.h"
#include "frames/sequence.h"

#define FILM_HELP								\
	"INPUT is an image, pattern:NAME, a VCD capture, or a saved debugfs voltages\n"	\
	"file. Several pictures, or several voltages files, are successive frames.\n"

/* --curve and --kickback */
extern const struct option_spec glass_options[];
extern const struct option_spec plot_options[];

int glass_from_options(struct glass *glass, const struct invocation *call,
		       const struct srcdrv_config *config, struct srcdrv_error *error);
const char *glass_kind_name(enum srcdrv_glass kind);
int film_from_inputs(struct film **film, struct invocation *call, u32 frames,
		     struct srcdrv_error *error);
int film_require_cycle(const struct film *film, struct srcdrv_error *error);

#endif /* SRCDRV_CLI_GLASS_OPTIONS_H */
