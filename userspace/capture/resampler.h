/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Supplies the clock of a capture that has one sample for each bus clock. */
#ifndef SRCDRV_CAPTURE_RESAMPLER_H
#define SRCDRV_CAPTURE_RESAMPLER_H

#include "pins/wiring.h"

/* The steps that come out count half clocks. */
#define RESAMPLER_TICKS	2

/**
 * struct resampler - from changes of the pins to whole clocks
 * @clock_units: the file's units of time in one clock
 * @banks: how many words get the clock
 * @rsds: the clock falls first, in the middle of a sample
 * @ignored: the bits of a step that are dropped, the clock's among them
 * @begun: there has been a step
 * @held: the newest sample, with the file's time of its first change
 * @on_grid: at the time of @held, a pin went from one level to the other
 * @moved: the pins that have changed their level in this sample
 * @number: of this sample, counted from the file's time 0
 * @last_time: of the last step, in the file's units
 * @out: the sample that is being handed out, with the next half clock as its time
 * @out_end: the half clock at which that stops
 */
struct resampler {
	double clock_units;
	u32 banks;
	bool rsds;
	u64 ignored[TRACE_WORDS];
	bool begun;
	struct trace_step held;
	bool on_grid;
	u64 moved[TRACE_WORDS];
	u64 number;
	u64 last_time;
	struct trace_step out;
	u64 out_end;
};

int resampler_take(struct resampler *resampler, const struct trace_step *step);
void resampler_finish(struct resampler *resampler);
int resampler_give(struct resampler *resampler, struct trace_step *steps, int room);

#endif /* SRCDRV_CAPTURE_RESAMPLER_H */
