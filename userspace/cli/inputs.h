/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The way in: what kind each input is, its pictures, and the resolved settings. */
#ifndef SRCDRV_CLI_INPUTS_H
#define SRCDRV_CLI_INPUTS_H

#include "cli/command.h"

enum input_kind input_classify(const char *path);
int input_refuse_mixture(const char *path, struct srcdrv_error *error);
int invocation_resolve(struct invocation *call, struct srcdrv_error *error);
int inputs_prepare(struct invocation *call, struct srcdrv_error *error);
void inputs_free(struct invocation *call);

#endif /* SRCDRV_CLI_INPUTS_H */
