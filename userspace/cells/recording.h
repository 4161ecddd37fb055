/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Frames of column voltages that were saved from debugfs. They stay on disk. */
#ifndef SRCDRV_CELLS_RECORDING_H
#define SRCDRV_CELLS_RECORDING_H

#include <sys/types.h>

#include <srcdrv/config.h>

#define RECORDING_MAX_FRAMES	256

/**
 * struct recording - frames in the format of the debugfs voltages file; start from all zeros
 * @config: resolved settings, which the caller fills in
 * @count: the number of frames
 * @frames: the file and the offset of each frame
 * @file_count: how many files are open
 * @files: the open files
 * @spool: a temporary file for what cannot be read twice
 */
struct recording {
	const struct srcdrv_config *config;
	u32 count;
	struct stored_frame {
		FILE *file;
		off_t offset;
	} frames[RECORDING_MAX_FRAMES];
	u32 file_count;
	FILE *files[RECORDING_MAX_FRAMES];
	FILE *spool;
};

bool recording_probe(const char *input);
int recording_add_voltages(struct recording *recording, const char *input,
			   struct srcdrv_error *error);
int recording_read(const struct recording *recording, u32 frame, u32 line, u32 *uv,
		   struct srcdrv_error *error);
void recording_free(struct recording *recording);

#endif /* SRCDRV_CELLS_RECORDING_H */
