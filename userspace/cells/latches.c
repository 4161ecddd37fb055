// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* When the outputs drove the lines of a capture. Times are in its ticks. */

#include <math.h>

#include "cells/latches.h"
#include "io/units.h"

/* Two lines that are more than this many line periods apart have blanking between them. */
#define PAUSE_PERIODS	1.5

static double pixel_ticks(const struct capture_info *info)
{
	return FS_PER_S / 1000 / info->config.mode.clock_khz / info->tick_fs;
}

/* Return: when the outputs stop driving the line before @line. */
static double released_at(const struct capture_info *info, const struct capture_line *line)
{
	return info->config.chip->floats_during_latch ?
	       min(line->pulses->position.time, line->time) : line->time;
}

/* Return: when the outputs begin to drive @line. They float for clocks of the mode's rate. */
static double driven_at(const struct capture_info *info, const struct capture_line *line)
{
	const struct srcdrv_chip *chip = info->config.chip;
	double clock = pixel_ticks(info) * chip->lanes / 3 * info->config.banks;

	if (!chip->floats_during_latch)
		return line->time;
	return fmax(released_at(info, line) + chip->float_clocks * clock,
		    line->time + chip->float_tail_clocks * clock);
}

/*
 * Return: when a hold's row shut. Without gate pins that is when the next line comes, or
 * before blanking one line period after the row's own.
 */
static double shut_at(struct capture *capture, const struct scanning *scanning,
		      const struct hold *hold)
{
	const struct capture_info *info = capture_info(capture);
	double period = scanning->period ?: pixel_ticks(info) * info->config.mode.h.total;
	double next = hold->line + 1 < scanning->end_line ?
		      capture_line(capture, hold->line + 1).time : INFINITY;

	if (hold->shut)
		return hold->shut;
	return next - hold->time < PAUSE_PERIODS * period ? next : hold->time + period;
}

/**
 * latches_drive() - when the outputs drove a line
 * @capture: has the lines
 * @scanning: the stretch that @hold is in
 * @hold: the row and its own line
 * @back: how many latch pulses before the hold's own
 * @drive: receives the times, counted back from when the hold's row shut
 *
 * Return: false if the stretch has no such line.
 */
bool latches_drive(struct capture *capture, const struct scanning *scanning,
		   const struct hold *hold, u32 back, struct drive *drive)
{
	const struct capture_info *info = capture_info(capture);
	double shut = shut_at(capture, scanning, hold), tick_s = info->tick_fs / FS_PER_S;
	struct capture_line line;

	if (back > hold->line - scanning->first_line)
		return false;
	line = capture_line(capture, hold->line - back);
	*drive = (struct drive){ (shut - driven_at(info, &line)) * tick_s, 0 };
	if (!line.number)
		return false;
	if (line.index + 1 < scanning->end_line) {
		line = capture_line(capture, line.index + 1);
		drive->until_s = (shut - released_at(info, &line)) * tick_s;
	}
	return true;
}
