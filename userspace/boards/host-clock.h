/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The pixel clock that a host really makes, and whether the chips can follow it. */
#ifndef SRCDRV_BOARDS_HOST_CLOCK_H
#define SRCDRV_BOARDS_HOST_CLOCK_H

#include <srcdrv/plan.h>

#include "boards/host.h"

/**
 * struct host_clock - a clock whose every period is a whole number of its parent's
 * @parent_khz: the parent
 * @divisor: the mean number of the parent's periods in one of its own, times @unit
 * @unit: a power of two. An even clock is its own parent, with 1 for this and for @divisor.
 */
struct host_clock {
	u32 parent_khz;
	u32 divisor;
	u32 unit;
};

struct host_clock host_clock_of(const struct host *host, u32 khz);
double host_clock_khz(const struct host_clock *clock);
double host_clock_shortest_ps(const struct host_clock *clock, double periods);
double host_clock_longest_ps(const struct host_clock *clock, double periods);
int host_check_plan(const struct host *host, const struct srcdrv_plan *plan,
		    struct srcdrv_error *error);
u32 host_nearest_khz(const struct host *host, const struct srcdrv_plan *plan);

#endif /* SRCDRV_BOARDS_HOST_CLOCK_H */
