/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The gate drivers: from their pins to the rows that open and shut. */
#ifndef SRCDRV_CAPTURE_GATE_H
#define SRCDRV_CAPTURE_GATE_H

#include "capture/kept-line.h"
#include "rules/gate-timing.h"

/**
 * struct gate_columns - the lines that the source drivers have put on the columns
 * @line: the last
 * @pulses: each bank's latch pulse for it
 * @copy: of what they carry now, if a row has needed one
 * @first_start: the first start pulse on the source bus
 * @last_time: of the last line's latch pulse
 * @period: the shortest time between two lines; or 0
 * @blanking: a latch pulse without a line has come since the last line
 * @after_blanking: blanking came before the lines that &line_identity.place counts
 * @longest_unkept: the most lines that reached no row between two that did, plus one; or 0
 */
struct gate_columns {
	struct line_identity line;
	struct pulse pulses[SRCDRV_MAX_BANKS];
	struct kept_line *copy;
	struct moment first_start;
	u64 last_time;
	u64 period;
	bool blanking;
	bool after_blanking;
	u64 longest_unkept;
};

/**
 * struct gate_state - the part of the gate drivers' state that a gap in the capture resets
 * @began: when the capture did
 * @level: the pins' last levels that were high or low
 * @timing: their edges
 * @columns: what the rows can keep
 * @shift: the shift register, up to the last row
 * @selected: how many rows have a pulse
 * @kept: what those kept when they last shut
 * @lines_at_clock: &line_identity.number at the clock's last rise
 */
struct gate_state {
	u64 began;
	u64 level;
	struct gate_timing timing;
	struct gate_columns columns;
	u8 shift[SRCDRV_GATE_MAX_OUTPUTS + SRCDRV_MAX_SIZE];
	u32 selected;
	struct kept_line *kept;
	u64 lines_at_clock;
};

/**
 * struct gate - the gate drivers
 * @clocked: the capture has their clock
 * @decides_rows: it has all three pins, so each row is what it kept
 * @now: their state
 * @sense: how gate-off has been used
 * @clocks: rises of the clock
 * @starts: those at which gate-start was high
 * @start_pulses: rises of gate-start
 * @carries: rises of the clock at which the start pin of the other end was high
 * @ever_enabled: gate-off has been low
 * @ever_opened: a row has been open
 * @passed_shut: how often a pulse has left a row that was not
 * @most_lines: in any stretch of the capture without a gap
 */
struct gate {
	bool clocked;
	bool decides_rows;
	struct gate_state now;
	struct off_sense sense;
	u64 clocks;
	u64 starts;
	u64 start_pulses;
	u64 carries;
	bool ever_enabled;
	bool ever_opened;
	u64 passed_shut;
	u64 most_lines;
};

/* gate.c */
void gate_init(struct capture *capture);
void gate_step(struct capture *capture, u64 level, u64 edges);
void gate_columns_change(struct capture *capture, u32 number);
void gate_finish(struct capture *capture);
void gate_free(struct gate *gate);

/* gate-verdicts.c */
void gate_verdicts_open(struct capture *capture);
void gate_watch_straps(struct capture *capture, u32 level, u32 unknown);
void gate_judge_burst(struct capture *capture);
void gate_judge_end(struct capture *capture);
void gate_verdicts_close(struct capture *capture);

/* Return: whether the capture may have begun after a start pulse that a row was waiting for. */
static inline bool gate_lines_cut_off(const struct gate *gate)
{
	const struct gate_columns *columns = &gate->now.columns;

	return !columns->period || columns->first_start.time - gate->now.began <=
				   columns->period + columns->period / 16;
}

#endif /* SRCDRV_CAPTURE_GATE_H */
