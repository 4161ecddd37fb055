/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Output files that appear whole or not at all. */
#ifndef SRCDRV_IO_OUTPUT_H
#define SRCDRV_IO_OUTPUT_H

#include <srcdrv/text.h>

/**
 * struct output - a file being written
 * @file: write here; output_commit() notices any failed write
 * @name: as the user gave it
 * @target: the file to replace, or NULL for a device, a pipe or standard output
 * @draft: the temporary file beside @target
 * @next: the other open outputs, for the signal handler
 */
struct output {
	FILE *file;
	const char *name;
	char *target;
	char *draft;
	struct output *next;
};

int output_open(struct output *output, const char *name, struct srcdrv_error *error);
int output_flush(struct output *output, struct srcdrv_error *error);
int output_commit(struct output *output, struct srcdrv_error *error);
void output_discard(struct output *output);

bool has_extension(const char *path, const char *extension);
struct srcdrv_out out_to_file(FILE *file);

#endif /* SRCDRV_IO_OUTPUT_H */
