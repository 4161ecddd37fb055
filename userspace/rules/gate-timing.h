/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The gate driver's table, and the times from a row's opening and shutting to the columns. */
#ifndef SRCDRV_RULES_GATE_TIMING_H
#define SRCDRV_RULES_GATE_TIMING_H

#include "rules/timing.h"

/* The pin that opens or shuts a row; each has its own delay. */
enum gate_edge { GATE_BY_CLOCK, GATE_BY_OFF };

/**
 * struct shutting - a row that has begun to shut
 * @edge: when
 * @needs_fs: how long its far end takes
 * @change: the columns' first change since then
 */
struct shutting {
	struct moment edge;
	double needs_fs;
	struct moment change;
};

/**
 * struct row_times - the selected row, from one rise of the gate clock to the next
 * @open: it is open now
 * @opened: it has been
 * @by_clock: the clock opened it, not gate-off
 * @since: when it last opened
 * @needs_fs: how long that takes
 * @total_ticks: for how long it has been open in all
 * @before_change_ticks: how much of that was before the columns' last change
 * @shutting: its last
 * @charged: where the opening ended that gave it its line
 * @open_fs: how long that opening lasted
 * @open_needs_fs: @needs_fs for it
 * @settled_fs: for how long the columns had been settling by then
 * @late_fs: if not 0, that was only this long after they left its own line
 */
struct row_times {
	bool open;
	bool opened;
	bool by_clock;
	u64 since;
	double needs_fs;
	u64 total_ticks;
	u64 before_change_ticks;
	struct shutting shutting;
	struct capture_position charged;
	double open_fs;
	double open_needs_fs;
	double settled_fs;
	double late_fs;
};

/**
 * struct off_sense - the rows that tell whether gate-off is inverted
 * @rows: that were opened
 * @brief: those that were shut for most of their time
 * @at_clock: those of them that the clock opened, as an inverted pulse around its rise does
 * @starved: those of them that were open for less than the columns need to settle
 * @glimpsed: those of them that were open for less than twice the time that opening takes
 * @first: where the first brief one was
 * @high_percent: gate-off's share of its time
 */
struct off_sense {
	u64 rows;
	u64 brief;
	u64 at_clock;
	u64 starved;
	u64 glimpsed;
	struct capture_position first;
	double high_percent;
};

/**
 * struct gate_timing - the gate pins' recent edges; set the first four members and zero the rest
 * @config: resolved settings, with a gate driver
 * @limits: the capture's units and findings
 * @position: the current one, which the decoder updates
 * @sense: receives the rows
 * @clock: the last falling and rising edge
 * @selected_at: the rise that selected @row
 * @start_changed: gate-start's last change
 * @start_taken: the clock's last rise, until gate-start changes
 * @off_rise: gate-off's last rise
 * @columns_changed: the columns' last change
 * @float_fs: for how long after that the outputs float
 * @row: the selected row
 * @before: the last row that has been left, until the columns change
 */
struct gate_timing {
	const struct srcdrv_config *config;
	const struct limits *limits;
	const struct capture_position *position;
	struct off_sense *sense;
	struct moment clock[2];
	u64 selected_at;
	struct moment start_changed;
	struct moment start_taken;
	struct moment off_rise;
	struct moment columns_changed;
	double float_fs;
	struct row_times row;
	struct shutting before;
};

void gate_timing_clock(struct gate_timing *timing, bool high);
void gate_timing_start(struct gate_timing *timing);
void gate_timing_off(struct gate_timing *timing, bool high);
void gate_timing_open(struct gate_timing *timing, enum gate_edge edge);
void gate_timing_shut(struct gate_timing *timing, enum gate_edge edge);
void gate_timing_move_on(struct gate_timing *timing, bool has_line);
void gate_timing_columns(struct gate_timing *timing, const struct timing *source);
void gate_timing_end(struct gate_timing *timing);

#endif /* SRCDRV_RULES_GATE_TIMING_H */
