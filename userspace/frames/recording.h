/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Frames of column voltages that were saved or captured. They stay on disk. */
#ifndef SRCDRV_FRAMES_RECORDING_H
#define SRCDRV_FRAMES_RECORDING_H

#include <sys/types.h>

#include "capture/capture.h"

#define RECORDING_MAX_FRAMES	256

/**
 * struct recording - frames in the format of the debugfs voltages file; start from all zeros
 * @config: resolved settings, which the caller fills in
 * @wanted: a capture is read no further than this many whole frames; the caller
 *	fills this in too
 * @count: frames
 * @lines: in each; fewer than the mode's if no frame of a capture is whole
 * @frames: where each lies, and its number in a capture
 * @file_count: how many files are open
 * @files: those
 * @spool: a temporary file for what cannot be read twice
 * @arriving: the frame of a capture that is arriving
 * @arriving.offset: where it begins in @spool
 * @arriving.lines: how many it has so far
 * @arriving.frame: its number in the capture
 */
struct recording {
	const struct srcdrv_config *config;
	u32 wanted;
	u32 count;
	u32 lines;
	struct stored_frame {
		FILE *file;
		off_t offset;
		u32 number;
	} frames[RECORDING_MAX_FRAMES];
	u32 file_count;
	FILE *files[RECORDING_MAX_FRAMES];
	FILE *spool;
	struct {
		off_t offset;
		u32 lines;
		u32 frame;
	} arriving;
};

bool recording_probe(const char *input);
int recording_add_voltages(struct recording *recording, const char *input,
			   struct srcdrv_error *error);
capture_line_fn recording_add_line;
void recording_end_frame(struct recording *recording);
u32 recording_unbroken(const struct recording *recording);
bool recording_select(struct recording *recording, struct frame_span span);
int recording_read(const struct recording *recording, u32 frame, u32 line, u32 *uv,
		   struct srcdrv_error *error);
void recording_free(struct recording *recording);

#endif /* SRCDRV_FRAMES_RECORDING_H */
