/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From levels to clocks and latch pulses: what the chips would sample. */
#ifndef SRCDRV_CAPTURE_DECODER_H
#define SRCDRV_CAPTURE_DECODER_H

#include "capture/framing.h"
#include "capture/wiring.h"
#include "rules/timing.h"

/* A line's clocks past these are not kept for the bus report. */
#define MAX_LINE_CLOCKS	(SRCDRV_MAX_TOTAL + 1)
/* The clocks of data on one bank, with three lanes at the least. */
#define MAX_SLOTS	(SRCDRV_MAX_CHIPS * SRCDRV_MAX_OUTPUTS / 3)

/**
 * struct record - one bank's bus from a start pulse to the next
 * @clocks: how many
 * @first: the one with the first data
 * @near_rise: the data last changed nearer to a rising edge than to a falling one
 * @pins: what the chips sampled
 * @other: the data pins at each falling edge before that, on a CMOS bus
 */
struct record {
	u32 clocks;
	u32 first;
	bool near_rise;
	struct srcdrv_pins pins[MAX_LINE_CLOCKS];
	u64 other[MAX_LINE_CLOCKS];
};

/**
 * struct bank_state - what a gap in the capture makes unknown
 * @level: the pins, as in a step
 * @unknown: likewise
 * @known: the pins that have ever been high or low
 * @steady: the level that each last had then
 * @data: the data of the clock being sampled, as in srcdrv_pins_word()
 * @controls: its other pins, likewise
 * @fall_data: the data pins at the last falling edge
 * @wanted: the pins that reach a column in this clock
 * @half: an RSDS clock has had its falling edge
 * @clock_due: the clock edge whose late pins are still to be sampled
 * @latch_due: the same for the latch's rise
 * @start: the start pin at the last clock
 * @settled: @controls holds for the next clock too, and nothing in it needs a look
 * @running: there has been a start pulse, so the controller is out of reset
 * @age: clocks since the last one
 * @last_data: the edge that took the line's last data
 * @data_changes: since the last latch pulse
 * @next: what the next latch pulse will find
 * @waiting: the last latch pulse has not been handed on
 * @closed: its record is complete
 */
struct bank_state {
	u64 level;
	u64 unknown;
	u64 known;
	u64 steady;
	u64 data;
	u64 controls;
	u64 fall_data;
	u64 wanted;
	bool half;
	struct moment clock_due;
	struct moment latch_due;
	bool start;
	bool settled;
	bool running;
	u64 age;
	struct moment last_data;
	u64 data_changes;
	struct pulse next;
	bool waiting;
	bool closed;
};

/**
 * struct bank - one bus
 * @now: its state
 * @timing: its edges, and its number
 * @tied_high: pins that the capture lacks and the settings say are high
 * @latches: its latch pulses so far
 * @slots: clocks of data up to the last that reaches a column
 * @wanted: the data and inversion pins that reach a column in each of those
 * @batch: clocks that the model has not had yet; it is much faster with many at once
 * @batched: how many
 * @open: the record being made
 * @done: that of the last latch pulse
 * @records: those two
 */
struct bank {
	struct bank_state now;
	struct timing timing;
	u64 tied_high;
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
 * struct capture - a capture being read
 * @trace: its file
 * @wiring: its pins
 * @config: the settings
 * @sample_hz: the logic analyser's rate, or 0
 * @model: the cascade
 * @limits: the AC table
 * @findings: one for each rule
 * @frames: the position
 * @latches: latch pulses handed on
 * @complete_lines: those that were complete
 * @pulses: each bank's last latch pulse
 * @banks: the buses
 * @pins: room for capture_line_pins()
 * @on_line: is handed each latch pulse; or NULL
 * @context: its first argument
 * @error: its last
 * @result: what it last returned
 */
struct capture {
	struct trace trace;
	struct wiring wiring;
	struct srcdrv_config config;
	double sample_hz;
	struct srcdrv_model model;
	struct limits limits;
	struct finding findings[RULE_COUNT];
	struct frames frames;
	u64 latches;
	u64 complete_lines;
	struct pulse pulses[SRCDRV_MAX_BANKS];
	struct bank banks[SRCDRV_MAX_BANKS];
	struct srcdrv_pins pins[SRCDRV_MAX_BANKS * MAX_LINE_CLOCKS];
	capture_line_fn *on_line;
	void *context;
	struct srcdrv_error *error;
	int result;
};

/**
 * struct site - where on the bus a column's code travels
 * @bank: 0 or 1
 * @slot: the clock, from the line's first data
 * @lane: the lane
 */
struct site {
	u32 bank;
	u32 slot;
	u32 lane;
};

struct site column_site(const struct srcdrv_config *config, u32 column);
void decoder_init(struct capture *capture);
void decoder_run(struct capture *capture, const struct trace_step *steps, int count);
void decoder_finish(struct capture *capture);

#endif /* SRCDRV_CAPTURE_DECODER_H */
