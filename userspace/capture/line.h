/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture hands to its user at each latch pulse. */
#ifndef SRCDRV_CAPTURE_LINE_H
#define SRCDRV_CAPTURE_LINE_H

#include <srcdrv/model.h>

struct capture;

/**
 * struct capture_line - one latch pulse
 * @capture: for capture_line_pins()
 * @model: the cascade, with this line on its outputs
 * @latch: the number of the latch pulse, from 0
 * @time: when it rose, in the file's own units
 * @complete: a start pulse and the data of every column came before it. If not,
 *	the capture began in this line, or it is blanking, or a fault.
 * @frame_start_seen: a frame signal or vertical blanking has shown where a frame
 *	begins. Until then the first complete line counts as line 0 of frame 0.
 * @counted: nothing marked this frame's beginning but the number of lines before it.
 *	If a mark then shows that its lines were dummy lines, its number is used again.
 * @line: the line in the frame; dummy lines go on past the mode's last line
 * @frame: from 0; a gap in the capture leaves out a number
 */
struct capture_line {
	struct capture *capture;
	const struct srcdrv_model *model;
	u64 latch;
	u64 time;
	bool complete;
	bool frame_start_seen;
	bool counted;
	u32 line;
	u32 frame;
};

/* Return: 0 to go on, CAPTURE_STOP to end the reading, or a negative error number. */
typedef int capture_line_fn(void *context, const struct capture_line *line,
			    struct srcdrv_error *error);
#define CAPTURE_STOP	1

#endif /* SRCDRV_CAPTURE_LINE_H */
