/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The decoder's state, which decoder.c and delivery.c share. decoder.c has its diagrams. */
#ifndef SRCDRV_CAPTURE_DECODER_STATE_H
#define SRCDRV_CAPTURE_DECODER_STATE_H

#include "bus/sites.h"
#include "capture/decoder.h"

/* A line's clocks past these are not kept for the bus report. */
#define MAX_LINE_CLOCKS	(SRCDRV_MAX_TOTAL + 1)
#define KNOWN_LINE_BITS	14

/**
 * struct record - one bank's bus from a start pulse to the next
 * @clocks: the number of clocks in @pins and @falling
 * @first: the clock with the first data
 * @pins: what the chips sampled
 * @falling: the data pins at the falling edge before each clock, on a CMOS bus
 */
struct record {
	u32 clocks;
	u32 first;
	struct srcdrv_pins pins[MAX_LINE_CLOCKS];
	u64 falling[MAX_LINE_CLOCKS];
};

/**
 * struct bank_state - the part of a bank's state that a gap in the capture resets
 * @level: the pins' levels, as in &struct trace_step
 * @unknown: the pins that are neither high nor low
 * @known: the pins that have ever been high or low
 * @steady: each pin's last level that was high or low
 * @step: what the listener is told of this timestamp
 * @data: the data of the clock being sampled, as in srcdrv_pins_word()
 * @controls: the other pins of that clock, in the same form
 * @fall_data: the data pins at the last falling edge
 * @clock_edges: the times of the clock's last fall and rise
 * @data_changed: the time of the data's last change
 * @data_changes: how often the data has changed since the last latch pulse
 * @mid_clock: an RSDS clock has had its falling edge
 * @clock_due: the late pins are still to be sampled for the clock's last rise
 * @latch_due: the polarity pin is still to be sampled for the latch's last rise
 * @start: the start pin at the last clock
 * @latch: the latch pin is high
 * @settled: @controls holds for the next clock too, so take_controls() can be skipped
 * @next: what has been seen so far of the line that the next latch pulse ends
 * @sent_at: the time of @next's start pulse
 * @filled: all of @next's data has come
 * @start_unseen: the start pin has risen, and no clock edge has sampled it yet
 * @start_missed: a start pulse has ended without being sampled
 * @latch_pending: the last latch pulse has not been delivered
 * @record_closed: the last latch pulse's record is complete
 */
struct bank_state {
	u64 level;
	u64 unknown;
	u64 known;
	u64 steady;
	struct bus_step step;
	u64 data;
	u64 controls;
	u64 fall_data;
	u64 clock_edges[2];
	u64 data_changed;
	u64 data_changes;
	bool mid_clock;
	bool clock_due;
	bool latch_due;
	bool start;
	bool latch;
	bool settled;
	struct pulse next;
	u64 sent_at;
	bool filled;
	bool start_unseen;
	bool start_missed;
	bool latch_pending;
	bool record_closed;
};

/**
 * struct bank - one bus
 * @now: its state
 * @position: the current time and line, and the bank's number
 * @latches: its latch pulses so far
 * @slots: clocks of data up to the last that reaches a column
 * @wanted: the data and inversion pins that reach a column, for each clock of data
 * @batch: clocks that the model has not had yet; it is much faster with many at once
 * @batched: the number of clocks in @batch
 * @open: the record being made
 * @done: the record of the last latch pulse
 * @records: room for @open and @done
 */
struct bank {
	struct bank_state now;
	struct capture_position position;
	u64 latches;
	u32 slots;
	u64 wanted[MAX_SLOTS];
	struct srcdrv_pins batch[256];
	u32 batched;
	struct record *open;
	struct record *done;
	struct record records[2];
};

/**
 * struct decoder - the buses
 * @info: the capture, whose counts are kept up to date
 * @config: its settings
 * @journal: receives the lines and the gate pins' edges
 * @listener: is told the steps, oddities and lines
 * @stopped: @listener has asked for no more
 * @controls_late: the start or inversion pins may settle after their clock edge
 * @controls_ticks: how long after the clock edge those pins may settle
 * @polarity_ticks: how long after the latch's rise the polarity pin may settle
 * @line: the latch pulse that is to be delivered
 * @codes: the number of the codes that are on the outputs
 * @new_codes: room for one line's codes
 * @known_lines: a hash table from a line's codes to their number in the journal plus one, or 0
 * @marked: the frame signal has risen since the first bank's latch did
 * @side: the side wires in the last step
 * @disabled: enable or ready is low
 * @switched_off: enable or ready has fallen and so ended a stretch, and has not risen again
 * @enabled_at: the first bank's count of latch pulses when enable and ready last rose, plus one
 * @model: the cascade
 * @banks: the buses
 * @pins: room for decoder_line_pins()
 */
struct decoder {
	struct capture_info *info;
	const struct srcdrv_config *config;
	struct journal *journal;
	const struct capture_listener *listener;
	bool stopped;
	bool controls_late;
	u64 controls_ticks;
	u64 polarity_ticks;
	struct capture_line line;
	u64 codes;
	u8 new_codes[3 * SRCDRV_MAX_SIZE];
	u64 known_lines[1 << KNOWN_LINE_BITS];
	bool marked;
	u64 side;
	bool disabled;
	bool switched_off;
	u64 enabled_at;
	struct srcdrv_model model;
	struct bank banks[SRCDRV_MAX_BANKS];
	struct srcdrv_pins pins[SRCDRV_MAX_BANKS * MAX_LINE_CLOCKS];
};

/* delivery.c */
void close_record(struct bank *bank);
void deliver_line(struct decoder *decoder);
void deliver_line_if_ready(struct decoder *decoder);
void join_line(struct decoder *decoder, struct bank *bank);

#endif /* SRCDRV_CAPTURE_DECODER_STATE_H */
