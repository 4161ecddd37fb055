/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture's times mean, and its steps with times that the decoder can use. */
#ifndef SRCDRV_CAPTURE_TIMEBASE_H
#define SRCDRV_CAPTURE_TIMEBASE_H

#include "capture/capture.h"
#include "capture/resampler.h"

/* The first changes of a capture are read ahead, to tell what its times mean. */
#define TIMEBASE_AHEAD	128

enum timebase_kind {
	TIMEBASE_MEASURED,	/* a simulator's times, or a free-running analyser's */
	TIMEBASE_SAMPLED,	/* an FPGA's own analyser has sampled the clock wire too */
	TIMEBASE_CLOCKS,	/* each sample is one bus clock */
};

/**
 * struct timebase - a capture's time
 * @kind: how much its times can tell
 * @unit_fs: the file's unit of time
 * @tick_fs: that of the steps from timebase_read()
 * @sample_fs: the time between two samples; 0 for TIMEBASE_MEASURED
 * @drawn: the clock's rate is that of a clock which the writer has drawn
 * @ahead: steps that have been read, but not yet passed on
 * @ahead_count: how many
 * @ahead_taken: how many of those have been passed on since
 * @shortest: the least time between two of the timestamps that were read ahead
 * @resampler: for TIMEBASE_CLOCKS
 */
struct timebase {
	enum timebase_kind kind;
	double unit_fs;
	double tick_fs;
	double sample_fs;
	bool drawn;
	struct trace_step ahead[2 * TIMEBASE_AHEAD];
	int ahead_count;
	int ahead_taken;
	u64 shortest;
	struct resampler resampler;
};

/* Return: whether a clock with this period is far too fast to be a real one for the chip. */
static inline bool timebase_is_absurd(const struct srcdrv_chip *chip, double period_fs)
{
	return period_fs * chip->max_clock_khz < 1e12 / 8;
}

/* timebase.c */
int timebase_open(struct capture *capture, const struct capture_source *source,
		  struct srcdrv_error *error);
int timebase_read(struct capture *capture, struct trace_step *steps, int room,
		  struct srcdrv_error *error);
u64 timebase_end(const struct capture *capture);

/* unmeasured.c */
void unmeasured_close(struct capture *capture);
struct srcdrv_error unmeasured_note(const struct capture *capture);

#endif /* SRCDRV_CAPTURE_TIMEBASE_H */
