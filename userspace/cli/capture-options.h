/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the subcommands that read a capture have in common. */
#ifndef SRCDRV_CLI_CAPTURE_OPTIONS_H
#define SRCDRV_CLI_CAPTURE_OPTIONS_H

#include "cli/command.h"
#include "rules/judge.h"

/* --map, --timescale, --sample-rate and --bus-clock */
extern const struct option_spec capture_options[];

/* A capture that has been read for its voltages. */
struct read_capture {
	struct capture *capture;
	struct judgement *judgement;
};

struct capture_source capture_source_of(const struct invocation *call, const char *path);
void progress_clear(void);
int capture_open_input(struct capture **capture, const struct invocation *call, const char *path,
		       struct srcdrv_error *error);
int capture_read_input(struct read_capture *read, const struct invocation *call,
		       struct judge_request request, struct srcdrv_error *error);
void read_capture_free(struct read_capture *read);
int capture_refuse_empty(const char *path, struct srcdrv_error *error);

#endif /* SRCDRV_CLI_CAPTURE_OPTIONS_H */
