/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What a capture tells its listener. These are facts: none says what is right or wrong.
 *
 * Steps and oddities come while the file is read. Events come after each stretch, when
 * the later pins have shown which rows the earlier lines went to.
 */
#ifndef SRCDRV_CAPTURE_EVENTS_H
#define SRCDRV_CAPTURE_EVENTS_H

#include <srcdrv/model.h>

#include "trace/trace.h"

/* A frame has fewer spare lines than rows, or on a simulation's tiny glass at most this many. */
#define MOST_SPARE_LINES	100U

/**
 * struct capture_position - where in a capture something happened
 * @time: in the capture's ticks
 * @line: the number of the latch pulse that it belongs to
 * @bank: 0 or 1
 */
struct capture_position {
	u64 time;
	u64 line;
	u32 bank;
};

/* What a bank's chips do in a step, in this order, and then the state that they are in. */
enum {
	BUS_CLOCK_RISES = 0x1,
	BUS_CLOCK_FALLS = 0x2,
	BUS_TAKES_START = 0x4,
	BUS_TAKES_INVERT = 0x8,
	BUS_TAKES_DATA = 0x10,
	BUS_TAKES_LAST_DATA = 0x20,
	BUS_LINE_BEGINS = 0x40,
	BUS_LATCH_RISES = 0x80,
	BUS_LATCH_ENDS_LINE = 0x100,	/* it rises after all of a line's data */
	BUS_LATCH_FALLS = 0x200,
	BUS_INVERT_CHANGES = 0x400,
	BUS_START_CHANGES = 0x800,
	BUS_POLARITY_CHANGES = 0x1000,
	BUS_DATA_CHANGES = 0x2000,
	BUS_RUNNING = 0x4000,		/* there has been a start pulse */
	BUS_IN_LINE = 0x8000,		/* no latch pulse has followed the last start pulse */
};

/**
 * struct bus_step - one bank at one timestamp
 * @flags: the BUS_* that apply
 * @age: clocks since the last start pulse
 * @wanted: the pins that reach a column in this clock
 */
struct bus_step {
	u32 flags;
	u32 age;
	u64 wanted;
};

struct bus_steps {
	struct bus_step bank[SRCDRV_MAX_BANKS];
};

/* What no datasheet's diagram shows. The comments give the number that comes with each. */
enum oddity {
	ODD_UNKNOWN_AT_CLOCK,		/* the wires that are neither high nor low */
	ODD_UNKNOWN_DATA,
	ODD_UNKNOWN_AT_LATCH,
	ODD_UNKNOWN_IN_LINE,
	ODD_UNKNOWN_BETWEEN_LINES,
	ODD_UNKNOWN_GATE_PIN,
	ODD_SECOND_START,		/* clocks since the first start pulse */
	ODD_SHORT_LINE,			/* the clocks of data before the latch pulse */
	ODD_START_UNSAMPLED,		/* whether there has been a line before */
	ODD_START_COPY,			/* the start pin's level, which its copy does not have */
};

/**
 * struct pulse - a latch pulse on one bank
 * @position: where the latch rose
 * @changed: when the outputs changed
 * @started: a start pulse came since the latch pulse before
 * @polarity_known: the polarity pin was there, and high or low
 * @odd_positive: the polarity on the outputs
 * @near_rise: the data last changed nearer to a rising clock edge than to a falling one
 * @start_clocks: for how many clocks the start pulse was high
 * @data_clocks: the clocks from the first data to the next start pulse
 * @briefest_slot: the clock of data with the briefest high or low time
 * @briefest_ticks: the length of that high or low time
 * @briefest_time: when that high or low time began
 */
struct pulse {
	struct capture_position position;
	u64 changed;
	bool started;
	bool polarity_known;
	bool odd_positive;
	bool near_rise;
	u32 start_clocks;
	u32 data_clocks;
	u32 briefest_slot;
	u64 briefest_ticks;
	u64 briefest_time;
};

/* What latch pulses without a start pulse stand for. */
enum idle_kind { IDLE_BLANKING, IDLE_UNCLEAR, IDLE_LOST_LINES };

/**
 * struct interval - what lies between two lines of data, or after the last
 * @periods: the time from the one line's start pulse to the other's, in line periods
 * @idle: the latch pulses without a start pulse
 * @marks: how often the frame signal rose
 * @busy: the data pins changed, as they do not in blanking
 * @kind: what the @idle pulses stand for
 */
struct interval {
	float periods;
	u32 idle;
	u32 marks;
	bool busy;
	enum idle_kind kind;
};

/**
 * struct capture_line - a latch pulse, and the line that it put on the columns
 * @pulses: the latch pulse on each bank
 * @index: for capture_line(); it counts the latch pulses from 0
 * @codes: for capture_codes(); without data of its own, a pulse has that of the line before
 * @time: when the columns changed
 * @sent_at: when its start pulse came, or without one its latch pulse
 * @marked_at: when the frame signal rose, if @marked
 * @gate_clocks: how often the gate clock had risen by @time
 * @sent: it is a line of data, since a start pulse came before it
 * @complete: the data of every column came before it
 * @busy: the data pins changed more than once since the pulse before
 * @marked: the frame signal rose since the pulse before
 * @top: the gate drivers gave it to the top row
 * @before: what lies between it and the line of data before
 * @number: counts the stretch's lines of data from 1; a pulse without data repeats the last, or has
 *	0
 * @unbroken: how many lines of data came before line @number without a pause
 * @follows_frame: it is the first line of data after a frame's worth of lines and a pause
 * @begins_frame: a mark or blanking shows that it is the first of a frame
 * @place: its line in the frame, from 0; the mode's height or more for a dummy line
 * @anchored: @place is known to count from the top of the glass
 * @guessed: it is not even known that lines with one @place go to one row
 * @stray: it is among a few lines that come alone in blanking
 * @waited: a pause lies between its data and its latch pulse
 */
struct capture_line {
	struct pulse pulses[SRCDRV_MAX_BANKS];
	u64 index;
	u64 codes;
	u64 time;
	u64 sent_at;
	u64 marked_at;
	u64 gate_clocks;
	bool sent;
	bool complete;
	bool busy;
	bool marked;

	bool top;
	struct interval before;
	u64 number;
	u64 unbroken;
	bool follows_frame;
	bool begins_frame;
	u64 place;
	bool anchored;
	bool guessed;
	bool stray;
	bool waited;
};

/**
 * struct stretch - a part of a capture without a gap, in which enable and ready are high
 * @begin: its first time
 * @end: its last time
 * @first_line: the index of its first latch pulse
 * @end_line: the index of its last latch pulse, plus one
 * @period: the shortest time between two lines; or 0
 * @after: what follows its last line
 * @last_sent: when its last line of data was sent; or 0
 * @last_mark: when the frame signal last rose; or 0
 * @mid_frame: it need not have begun with a frame's first line
 * @gated: the gate pins say which row is open
 * @from_bottom: the start pulse goes in at the bottom row's end of the gate drivers
 * @upward: the gate drivers scan from the bottom row, because of @from_bottom or a strap
 * @has_marks: something shows where a frame begins
 * @by_signal: the marks come from the frame signal or the gate pins, and not from blanking
 * @doubled: there may be two frames from one mark to the next
 */
struct stretch {
	u64 begin;
	u64 end;
	u64 first_line;
	u64 end_line;
	u64 period;
	struct interval after;
	u64 last_sent;
	u64 last_mark;
	bool mid_frame;
	bool gated;
	bool from_bottom;
	bool upward;
	bool has_marks;
	bool by_signal;
	bool doubled;
};

enum event_kind {
	EVENT_BEGIN,		/* a stretch begins */
	EVENT_LATCH,		/* any latch pulse */
	EVENT_COLUMNS,		/* the columns change */
	EVENT_GATE_PINS,	/* the gate pins change; the events of the rows follow */
	EVENT_SHUT,		/* the selected rows shut */
	EVENT_MOVE_ON,		/* the gate drivers leave the selected rows */
	EVENT_OPEN,		/* the selected rows open */
	EVENT_END,		/* the stretch ends */
};

/**
 * struct event - something that happens on the glass
 * @kind: what happens
 * @position: when it happens
 * @stretch: the stretch that it belongs to
 * @line: the last latch pulse; for EVENT_MOVE_ON the line that the rows kept, or NULL
 * @level: the gate pins that are high, as in a bank's word
 * @edges: the gate pins that have just changed
 * @frame: goes up with each scan that begins at the top row, and with each stretch
 * @rows: the selected rows, in the order of the scan
 * @row_count: the number of @rows
 * @opened: @rows have opened at some time since they were selected
 * @coming: a start pulse is on its way to the top row, or in it
 * @inferred: the rows are counted back from a later start pulse
 * @anchored: @rows are known to count from the row at which a scan begins
 * @guessed: it is not even known that equal numbers in @rows mean the same row
 */
struct event {
	enum event_kind kind;
	struct capture_position position;
	const struct stretch *stretch;
	const struct capture_line *line;
	u64 level;
	u64 edges;
	u32 frame;
	u16 rows[SRCDRV_MAX_SIZE];
	u32 row_count;
	bool opened;
	bool coming;
	bool inferred;
	bool anchored;
	bool guessed;
};

/* Return: 0 to go on, or CAPTURE_STOP to end the reading. */
typedef int capture_latch_fn(void *context, const struct capture_line *line,
			     const struct srcdrv_model *model);
#define CAPTURE_STOP	1

/**
 * struct capture_listener - the functions that receive a capture's content
 * @context: the first argument of each function
 * @on_steps: gets the pins' levels, with pulses high, and for each bank what they do
 * @on_oddity: gets an oddity with its number
 * @on_latch: gets each line when it is on the model's outputs, and before it is placed
 * @on_event: gets the events in the order of their times
 * @keeps_bus: capture_falling_data() will be called
 */
struct capture_listener {
	void *context;
	void (*on_steps)(void *context, const struct trace_step *steps,
			 const struct bus_steps *buses, int count);
	void (*on_oddity)(void *context, enum oddity oddity, struct capture_position position,
			  u64 number);
	capture_latch_fn *on_latch;
	void (*on_event)(void *context, const struct event *event);
	bool keeps_bus;
};

#endif /* SRCDRV_CAPTURE_EVENTS_H */
