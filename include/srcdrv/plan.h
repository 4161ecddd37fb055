/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The planner: what the settings mean for the bus, and whether the chips can follow. */
#ifndef SRCDRV_PLAN_H
#define SRCDRV_PLAN_H

#include <srcdrv/config.h>

/* A period in picoseconds times its frequency in kilohertz. */
#define SRCDRV_PS_KHZ	1000000000ULL

enum srcdrv_verdict {
	SRCDRV_FITS,
	SRCDRV_CLOCK_TOO_FAST,
	SRCDRV_CLOCK_TOO_SLOW,	/* one clock is longer than the latch pulse may be */
	SRCDRV_BLANKING_TOO_SHORT,
	SRCDRV_LINE_TOO_SHORT,	/* the outputs cannot settle */
};

/**
 * struct srcdrv_plan - a panel's settings and its line, counted in bus clocks
 * @config: the resolved settings
 * @spare_outputs: outputs in use that reach no column, the offset included
 * @clock_divider: pixel clocks in a bus clock
 * @bus_clock_khz: rounded up
 * @data_clocks: each bank's data, spare outputs included
 * @latch_clock: the first clock with the latch high; the start pulse is clock 0
 * @latch_clocks: the shortest legal latch pulse
 * @change_clock: the latch pulse's edge at which the outputs change
 * @drive_clock: when they begin to settle: then, or when they stop floating
 * @needed_clocks: the shortest legal line
 * @line_clocks: the whole clocks in the mode's line
 * @clocks: the line as the mapper makes it: the longer of those two
 * @line_ns: the mode's line period
 * @settling_ns: what must fit in it: from the latch's rise until the outputs have settled
 */
struct srcdrv_plan {
	struct srcdrv_config config;
	u32 spare_outputs;
	u32 clock_divider;
	u32 bus_clock_khz;
	u32 data_clocks[SRCDRV_MAX_BANKS];
	u32 latch_clock;
	u32 latch_clocks;
	u32 change_clock;
	u32 drive_clock;
	u32 needed_clocks;
	u32 line_clocks;
	u32 clocks;
	u64 line_ns;
	u64 settling_ns;
};

/* plan.c */
void srcdrv_plan_init(struct srcdrv_plan *plan, const struct srcdrv_config *config);
enum srcdrv_verdict srcdrv_plan_check(const struct srcdrv_plan *plan, struct srcdrv_error *error);
bool srcdrv_plan_carry_margin(const struct srcdrv_plan *plan, s64 *margin_ps);
u64 srcdrv_plan_clocks_ns(const struct srcdrv_plan *plan, u32 clocks);
bool srcdrv_plan_strap(const struct srcdrv_plan *plan, const struct srcdrv_strap *strap, u32 chip);

/* plan_warnings.c */
void srcdrv_warn_of_reversed_line(const struct srcdrv_plan *plan, struct srcdrv_error *warning);
bool srcdrv_plan_next_warning(const struct srcdrv_plan *plan, unsigned int *next,
			      struct srcdrv_error *warning);

#endif /* SRCDRV_PLAN_H */
