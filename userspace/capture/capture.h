/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A capture of the source bus, streamed through the chip model. */
#ifndef SRCDRV_CAPTURE_CAPTURE_H
#define SRCDRV_CAPTURE_CAPTURE_H

#include <srcdrv/model.h>

#include "trace/trace.h"

struct capture;

/**
 * struct capture_source - a capture and how to read it
 * @trace: its file
 * @maps: texts of the form ROLE=SIGNAL
 * @map_count: how many
 * @timescale: overrides the file's, such as "1ns"; or NULL
 * @sample_rate: the logic analyser's, such as "500MHz"; or NULL
 */
struct capture_source {
	struct trace_source trace;
	const char *const *maps;
	unsigned int map_count;
	const char *timescale;
	const char *sample_rate;
};

/**
 * struct capture_line - one latch pulse
 * @capture: for capture_line_pins()
 * @model: the cascade, with this line on its outputs
 * @latch: the number of the latch pulse, from 0
 * @time: when it rose, in the file's own units
 * @complete: a start pulse and the data of every column came before it. If not,
 *	the capture began in this line, or it is blanking, or a fault.
 * @placed: a frame signal or vertical blanking has shown where a frame begins.
 *	Until then the first complete line counts as line 0 of frame 0.
 * @line: the line in the frame; with a frame signal it can pass the mode's last line
 * @frame: from 0
 */
struct capture_line {
	struct capture *capture;
	const struct srcdrv_model *model;
	u64 latch;
	u64 time;
	bool complete;
	bool placed;
	u32 line;
	u32 frame;
};

/* Return: 0 to go on, CAPTURE_STOP to end the reading, or a negative error number. */
typedef int capture_line_fn(void *context, const struct capture_line *line,
			    struct srcdrv_error *error);
#define CAPTURE_STOP	1

int capture_open(struct capture **result, const struct capture_source *source,
		 const struct srcdrv_config *config, struct srcdrv_error *error);
int capture_require_data(const struct capture *capture, struct srcdrv_error *error);
int capture_run(struct capture *capture, capture_line_fn *on_line, void *context,
		struct srcdrv_error *error);
void capture_warn_of_unknowns(const struct capture *capture);
void capture_close(struct capture *capture);

const struct srcdrv_pins *capture_line_pins(const struct capture_line *line, u32 *clocks);

#endif /* SRCDRV_CAPTURE_CAPTURE_H */
