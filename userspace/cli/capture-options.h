/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the subcommands that read a capture have in common. */
#ifndef SRCDRV_CLI_CAPTURE_OPTIONS_H
#define SRCDRV_CLI_CAPTURE_OPTIONS_H

#include "capture/capture.h"
#include "cli/command.h"

/* --map, --timescale, --sample-rate and --bus-clock */
extern const struct option_spec capture_options[];

struct capture_source capture_source_of(const struct invocation *call, const char *path);
void progress_clear(void);
int capture_open_input(struct capture **capture, const struct invocation *call, const char *path,
		       struct srcdrv_error *error);
int capture_read_lines(struct capture *capture, capture_line_fn *on_line, void *context,
		       struct srcdrv_error *error);
int capture_stream(const struct invocation *call, const char *path, capture_line_fn *on_line,
		   void *context, struct srcdrv_error *error);
int capture_refuse_empty(const char *path, struct srcdrv_error *error);

#endif /* SRCDRV_CLI_CAPTURE_OPTIONS_H */
