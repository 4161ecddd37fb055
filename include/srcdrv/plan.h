/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The planner: what the settings mean for the bus, and whether the chips can follow. */
#ifndef SRCDRV_PLAN_H
#define SRCDRV_PLAN_H

#include <srcdrv/config.h>
#include <srcdrv/pins.h>

/* A period in picoseconds times its frequency in kilohertz. */
#define SRCDRV_PS_KHZ	1000000000ULL

enum srcdrv_verdict {
	SRCDRV_FITS,
	SRCDRV_CLOCK_TOO_FAST,
	SRCDRV_CLOCK_TOO_SLOW,	/* one clock is longer than the latch pulse may be */
	SRCDRV_BLANKING_TOO_SHORT,
	SRCDRV_LINE_TOO_SHORT,	/* the outputs cannot settle */
	SRCDRV_GATE_TOO_FAST,	/* the line rate is too high for the gate driver's clock */
	SRCDRV_ROW_TOO_SHORT,	/* a row cannot charge and shut within a line */
};

/**
 * struct srcdrv_gate_plan - the gate drivers, and when their pins move
 * @chips: the number of gate drivers
 * @start_line: the line period in which gate-start rises; 0 carries the top row's data
 * @start_lead: the line periods from @start_line to the top row's
 * @clock_lead: 1 if a row's clock_rise lies in the line period before the row's own, else 0
 * @shut_clock: where the row before begins to shut, from this row's start pulse; may be negative
 * @start_rise: gate-start's first high clock
 * @off_rise: gate-off's first high clock, which shuts the row before
 * @clock_rise: gate-clock's first high clock, which moves on to this line's row
 * @off_fall: gate-off's first low clock, which opens that row
 * @clock_fall: gate-clock's
 * @start_fall: gate-start's
 * @period_margin_ns: to the gate clock's shortest period
 * @width_margin_ns: to its shortest high or low time
 * @start_margin_ns: to gate-start's setup or hold time
 * @off_margin_ns: to gate-off's shortest pulse
 * @shut_margin_ns: from the far end of a row being shut to the columns' change
 * @charge_margin_ns: from the columns having settled to gate-off's rise
 * @open_margin_ns: from the far end of a row being open to gate-off's rise
 *
 * The edges are bus clocks from the line's start pulse, and are 0 if a margin is
 * negative. Every rise is within the line. A fall at or past &srcdrv_plan.line_clocks
 * comes that many clocks less into the next line period. Gate-off and gate-clock
 * pulse in every line period, those of the blanking too. Without a gate-off pin, @off_rise
 * and @off_fall are @clock_rise. For an active-low pin, "rise" means becoming active.
 */
struct srcdrv_gate_plan {
	u32 chips;
	u32 start_line;
	u32 start_lead;
	u32 clock_lead;
	s32 shut_clock;
	u32 start_rise;
	u32 off_rise;
	u32 clock_rise;
	u32 off_fall;
	u32 clock_fall;
	u32 start_fall;
	s64 period_margin_ns;
	s64 width_margin_ns;
	s64 start_margin_ns;
	s64 off_margin_ns;
	s64 shut_margin_ns;
	s64 charge_margin_ns;
	s64 open_margin_ns;
};

/**
 * struct srcdrv_plan - a panel's settings and its line, counted in bus clocks
 * @config: the resolved settings
 * @spare_outputs: outputs in use that reach no column, the offset included
 * @clock_divider: pixel clocks in a bus clock
 * @bus_clock_khz: rounded up
 * @data_clocks: each bank's data, spare outputs included
 * @polarity_clock: the first clock with this line's polarity, at most @latch_clock
 * @latch_clock: the first clock with the latch high; the start pulse is clock 0
 * @latch_clocks: the shortest legal latch pulse; one more if that has no margin and there is room
 * @change_clock: the latch pulse's edge at which the outputs change
 * @drive_clock: when the outputs begin to settle: @change_clock, or when they stop floating
 * @needed_clocks: the shortest legal line, which has the shortest legal latch pulse
 * @line_clocks: the whole clocks in the mode's line
 * @clocks: the line as the mapper makes it: the longer of @needed_clocks and @line_clocks, with the
 *	mode's last part of a clock made whole if the outputs need it to settle
 * @line_ns: the mode's line period
 * @settling_ns: the time from the latch's rise until the outputs have settled
 * @gate: all zeros without a gate driver
 */
struct srcdrv_plan {
	struct srcdrv_config config;
	u32 spare_outputs;
	u32 clock_divider;
	u32 bus_clock_khz;
	u32 data_clocks[SRCDRV_MAX_BANKS];
	u32 polarity_clock;
	u32 latch_clock;
	u32 latch_clocks;
	u32 change_clock;
	u32 drive_clock;
	u32 needed_clocks;
	u32 line_clocks;
	u32 clocks;
	u64 line_ns;
	u64 settling_ns;
	struct srcdrv_gate_plan gate;
};

/* plan.c */
void srcdrv_plan_init(struct srcdrv_plan *plan, const struct srcdrv_config *config);
enum srcdrv_verdict srcdrv_plan_check(const struct srcdrv_plan *plan, struct srcdrv_error *error);
bool srcdrv_plan_carry_margin(const struct srcdrv_plan *plan, s64 *margin_ps);
u64 srcdrv_plan_clocks_ns(const struct srcdrv_plan *plan, u32 clocks);
u32 srcdrv_plan_ps_clocks(const struct srcdrv_plan *plan, u64 ps);
bool srcdrv_plan_strap(const struct srcdrv_plan *plan, const struct srcdrv_strap *strap, u32 chip);

/* gate_plan.c */
u32 srcdrv_gate_plan_init(struct srcdrv_plan *plan);
void srcdrv_gate_plan_measure_row(struct srcdrv_plan *plan);
enum srcdrv_verdict srcdrv_gate_plan_check(const struct srcdrv_plan *plan,
					   struct srcdrv_error *error);
u8 srcdrv_gate_levels(const struct srcdrv_plan *plan, u32 line, u32 clock);
void srcdrv_gate_mark_line(const struct srcdrv_plan *plan, u32 line, struct srcdrv_pins *pins);

/* plan_warnings.c */
void srcdrv_warn_of_reversed_line(const struct srcdrv_plan *plan, struct srcdrv_error *warning);
bool srcdrv_plan_next_warning(const struct srcdrv_plan *plan, unsigned int *next,
			      struct srcdrv_error *warning);

#endif /* SRCDRV_PLAN_H */
