/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The inputs of cells, render and flicker, as a sequence of frames on the glass. */
#ifndef SRCDRV_CLI_FRAME_INPUTS_H
#define SRCDRV_CLI_FRAME_INPUTS_H

#include "cli/command.h"
#include "cells/sequence.h"

#define FRAME_INPUTS_HELP								\
	"INPUT is an image, pattern:NAME, a capture, or a saved debugfs voltages\n"	\
	"file. Several pictures, or several voltages files, are successive frames.\n"

int sequence_from_inputs(struct frame_sequence **sequence, const struct invocation *call,
			 struct srcdrv_error *error);
int sequence_load_from_options(struct frame_sequence *sequence, const struct invocation *call,
			       struct srcdrv_error *error);
void sequence_free(struct frame_sequence *sequence);
int sequence_require_cycle(const struct frame_sequence *sequence, struct srcdrv_error *error);

#endif /* SRCDRV_CLI_FRAME_INPUTS_H */
