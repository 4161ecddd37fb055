/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture's times mean, and its steps with times that the decoder can use. */
#ifndef SRCDRV_CAPTURE_TIMEBASE_H
#define SRCDRV_CAPTURE_TIMEBASE_H

#include "capture/capture.h"
#include "capture/resampler.h"

/* The first changes of a capture are read ahead, to tell what its times mean. */
#define TIMEBASE_AHEAD	128

/**
 * struct timebase - the reading of a capture's steps
 * @info: the capture; it is told what the times mean
 * @ahead: steps that have been read, but not yet passed on
 * @ahead_count: the number of steps in @ahead
 * @ahead_taken: how many steps of @ahead have been passed on
 * @shortest: the least time between two of the timestamps that were read ahead
 * @resampler: for TIMEBASE_CLOCKS
 */
struct timebase {
	struct capture_info *info;
	struct trace_step ahead[2 * TIMEBASE_AHEAD];
	int ahead_count;
	int ahead_taken;
	u64 shortest;
	struct resampler resampler;
};

int timebase_open(struct timebase *timebase, const struct capture_source *source,
		  struct srcdrv_error *error);
int timebase_read(struct timebase *timebase, struct trace_step *steps, int room,
		  struct srcdrv_error *error);

#endif /* SRCDRV_CAPTURE_TIMEBASE_H */
