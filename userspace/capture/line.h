/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture hands to its user at each latch pulse. */
#ifndef SRCDRV_CAPTURE_LINE_H
#define SRCDRV_CAPTURE_LINE_H

#include <srcdrv/model.h>

struct capture;

/* The &capture_line.line of a latch pulse, where the gate pins decide the rows. */
#define CAPTURE_NO_ROW	U32_MAX

/**
 * struct line_bus - how a line travelled on one bank, for naming the cause of a wrong one
 * @falling_edge_data: the data pins at the falling edge before each clock of data, on CMOS
 * @clocks: how many of those there are
 * @start_clocks: the clocks for which the start pulse was high
 * @near_rise: the data last changed nearer to a rising edge than to a falling one
 */
struct line_bus {
	const u64 *falling_edge_data;
	u32 clocks;
	u32 start_clocks;
	bool near_rise;
};

/**
 * struct capture_line - one latch pulse, or one row with the line that it kept
 * @capture: for capture_line_pins()
 * @model: the cascade, with this line on its outputs
 * @buses: for each bank, how the line travelled
 * @latch: the number of the latch pulse, from 0
 * @time: when it rose, in the file's own units
 * @kept: this is a row, handed on at the end of a scan of the gate drivers; its latch
 *	pulse has been handed on before, as CAPTURE_NO_ROW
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
	const struct line_bus *buses;
	u64 latch;
	u64 time;
	bool kept;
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
