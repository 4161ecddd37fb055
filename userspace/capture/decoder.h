/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From levels to clocks and latch pulses: what the chips would sample. */
#ifndef SRCDRV_CAPTURE_DECODER_H
#define SRCDRV_CAPTURE_DECODER_H

#include "bus/sites.h"
#include "capture/framing.h"
#include "capture/side-pins.h"

/* A line's clocks past these are not kept for the bus report. */
#define MAX_LINE_CLOCKS	(SRCDRV_MAX_TOTAL + 1)

/**
 * struct record - one bank's bus from a start pulse to the next
 * @clocks: how many
 * @first: the clock with the first data
 * @start_clocks: those with the start pin high
 * @near_rise: the data last changed nearer to a rising edge than to a falling one
 * @pins: what the chips sampled
 * @falling_edge_data: the data pins at the falling edge before each clock, on a CMOS bus
 */
struct record {
	u32 clocks;
	u32 first;
	u32 start_clocks;
	bool near_rise;
	struct srcdrv_pins pins[MAX_LINE_CLOCKS];
	u64 falling_edge_data[MAX_LINE_CLOCKS];
};

/**
 * struct bank_state - the part of a bank's state that a gap in the capture resets
 * @level: the pins, as in a step
 * @unknown: likewise
 * @known: the pins that have ever been high or low
 * @steady: the last such level of each
 * @data: the data of the clock being sampled, as in srcdrv_pins_word()
 * @controls: its other pins, likewise
 * @fall_data: the data pins at the last falling edge
 * @wanted: the pins that reach a column in this clock
 * @mid_clock: an RSDS clock has had its falling edge
 * @clock_due: the clock edge whose late pins are still to be sampled
 * @latch_due: the same for the latch's rise
 * @start: the start pin at the last clock
 * @settled: @controls holds for the next clock too, so take_controls() can be skipped
 * @running: there has been a start pulse, so the controller is out of reset
 * @age: clocks since the last start pulse
 * @last_data: the edge that took the line's last data
 * @data_changes: since the last latch pulse
 * @next: what has been seen so far of the line that the next latch pulse ends
 * @latch_pending: the last latch pulse has not been delivered
 * @record_closed: that pulse's record is complete
 * @start_unseen: the start pin has risen, and no clock edge has sampled it yet
 * @side: the side wires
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
	bool mid_clock;
	struct moment clock_due;
	struct moment latch_due;
	bool start;
	bool settled;
	bool running;
	u64 age;
	struct moment last_data;
	u64 data_changes;
	struct pulse next;
	bool latch_pending;
	bool record_closed;
	bool start_unseen;
	struct side_state side;
};

/**
 * struct bank - one bus
 * @now: its state
 * @timing: its edges, and its number
 * @tied_high: pins that the capture lacks and the settings say are high
 * @latches: its latch pulses so far
 * @period_ticks: the sum of its clock's periods, up to the last gap or the end
 * @periods: how many those are
 * @side_record: what its side wires have shown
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
	double period_ticks;
	u64 periods;
	struct side_record side_record;
	u32 slots;
	u64 wanted[MAX_SLOTS];
	struct srcdrv_pins batch[256];
	u32 batched;
	struct record *open;
	struct record *done;
	struct record records[2];
};

void decoder_init(struct capture *capture);
void decoder_run(struct capture *capture, const struct trace_step *steps, int count);
void decoder_finish(struct capture *capture);
struct line_bus decoder_line_bus(const struct bank *bank);
double decoder_mean_period_fs(const struct capture *capture, const struct bank *bank);

#endif /* SRCDRV_CAPTURE_DECODER_H */
