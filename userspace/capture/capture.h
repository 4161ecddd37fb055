/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A capture of the source bus, streamed through the chip model. */
#ifndef SRCDRV_CAPTURE_CAPTURE_H
#define SRCDRV_CAPTURE_CAPTURE_H

#include "capture/line.h"
#include "rules/dc.h"
#include "trace/trace.h"

/**
 * struct capture_source - a capture and how to read it
 * @trace: its file
 * @maps: texts of the form ROLE=SIGNAL, and then NULL; or NULL
 * @timescale: overrides the file's, such as "1ns"; or NULL
 * @sample_rate: the logic analyser's, such as "500MHz"; or NULL
 * @bus_clock: its rate, if there is no clock wire and each sample is one clock; or NULL
 */
struct capture_source {
	struct trace_source trace;
	const char *const *maps;
	const char *timescale;
	const char *sample_rate;
	const char *bus_clock;
};

int capture_open(struct capture **result, const struct capture_source *source,
		 const struct srcdrv_config *config, struct srcdrv_error *error);
int capture_require_data(const struct capture *capture, struct srcdrv_error *error);
int capture_run(struct capture *capture, capture_line_fn *on_line, void *context,
		struct srcdrv_error *error);
void capture_warn_of_levels(const struct capture *capture);
const struct dc_check *capture_dc(const struct capture *capture);
void capture_close(struct capture *capture);

const struct srcdrv_pins *capture_line_pins(const struct capture_line *line, u32 *clocks);

#endif /* SRCDRV_CAPTURE_CAPTURE_H */
