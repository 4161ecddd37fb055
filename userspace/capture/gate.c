// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The gate drivers: from their pins to the rows that open and shut.
 *
 * From one rise of the gate clock to the next, the rows with a pulse are open
 * whenever gate-off is low. They may open more than once; what counts is what the
 * columns carried when they last shut. The shift register is not known when a
 * capture begins, so no row is until the first start pulse.
 *
 * Changes within one timestamp are taken in this order: gate-off's rise, the
 * clock's edge, the other changes, and last the source drivers' latch.
 */

#include "capture/state.h"

/* A line that comes this many line periods after the one before follows blanking. */
#define BLANKING_PERIODS	1.75

static struct capture_position position_now(const struct capture *capture)
{
	return capture->banks[0].timing.position;
}

static void reset(struct capture *capture)
{
	struct gate *gate = &capture->gate;

	gate_free(gate);
	gate->now = (struct gate_state){
		.timing = {
			.config = &capture->config,
			.limits = &capture->limits,
			.position = &capture->banks[0].timing.position,
			.sense = &gate->sense,
		},
	};
}

/**
 * gate_init() - set the gate drivers up, if the settings and the capture have any
 * @capture: with its wiring and limits
 */
void gate_init(struct capture *capture)
{
	u64 present = capture->wiring.present[0];

	capture->gate.clocked = present & WIRE(GATE_CLOCK);
	capture->gate.decides_rows = (present & WIRES_GATE) == WIRES_GATE;
	if (capture->gate.decides_rows)
		srcdrv_model_init(&capture->rows.model, &capture->config);
	reset(capture);
}

static void keep_columns(struct capture *capture)
{
	struct gate_state *now = &capture->gate.now;
	struct gate_columns *columns = &now->columns;

	if (!columns->copy && columns->line.number) {
		kept_line_set(&columns->copy,
			      kept_line_new(capture, columns->line, columns->pulses));
		if (!columns->copy && !capture->result)
			capture->result = srcdrv_fail(capture->error, -ENOMEM, "out of memory");
	}
	kept_line_set(&now->kept, columns->copy);
}

static void shut(struct capture *capture, enum gate_edge edge)
{
	struct gate_timing *timing = &capture->gate.now.timing;

	if (timing->row.open)
		keep_columns(capture);
	gate_timing_shut(timing, edge);
}

static void open_rows(struct capture *capture, enum gate_edge edge)
{
	struct gate *gate = &capture->gate;

	if (gate->decides_rows && gate->now.selected && !(gate->now.level & WIRE(GATE_OFF))) {
		gate_timing_open(&gate->now.timing, edge);
		gate->ever_opened = true;
	}
}

/* Return: the first row from @row on that has a pulse, or the mode's height. */
static u32 next_selected(const struct capture *capture, u32 row)
{
	const u8 *rows = capture->gate.now.shift + capture->config.gate_offset, *found;
	u32 height = capture->config.mode.v.active;

	found = memchr(rows + row, 1, height - row);
	return found ? found - rows : height;
}

static void judge_selection(struct capture *capture)
{
	struct finding *finding = &capture->findings[RULE_ONE_ROW_OPEN];
	u32 first = next_selected(capture, 0), second;

	if (capture->gate.now.selected == 1) {
		finding_pass(finding);
		return;
	}
	second = next_selected(capture, first + 1);
	finding_note(finding, VERDICT_VIOLATION, position_now(capture),
		     "two rows are open at once, %u and %u: %s", first, second,
		     second == first + 1 ? "gate-start is high at two rises of the gate clock" :
					   "a start pulse comes before the last has left the glass");
}

static void leave_rows(struct capture *capture)
{
	struct gate *gate = &capture->gate;
	struct gate_state *now = &gate->now;
	u64 *longest = &now->columns.longest_unkept, before = capture->rows.last_kept;
	u32 height = capture->config.mode.v.active, row;
	bool opened = now->timing.row.opened;

	if (opened)
		judge_selection(capture);
	if (now->kept && before && !capture->rows.scan.reached)
		*longest = max(*longest, now->kept->identity.number - before);
	gate->passed_shut += !opened;
	for (row = next_selected(capture, 0); row < height; row = next_selected(capture, row + 1))
		rows_leave(capture, row, opened, now->kept);
	kept_line_set(&now->kept, NULL);
}

static void shift(struct capture *capture, bool start)
{
	struct gate_state *now = &capture->gate.now;
	u32 height = capture->config.mode.v.active, offset = capture->config.gate_offset;

	now->selected -= now->shift[offset + height - 1];
	memmove(now->shift + 1, now->shift, offset + height - 1);
	now->shift[0] = start;
	now->selected += now->shift[offset];
	/* A pulse that follows close behind another is part of that one's scan. */
	if (now->shift[offset] && next_selected(capture, 1) > height / 2)
		rows_begin_scan(capture);
}

static void clock_rises(struct capture *capture, bool start)
{
	const struct side_state *side = &capture->banks[0].now.side;
	struct gate *gate = &capture->gate;
	struct gate_state *now = &gate->now;

	shut(capture, GATE_BY_CLOCK);
	if (now->selected)
		leave_rows(capture);
	gate_timing_move_on(&now->timing, now->columns.line.number);
	shift(capture, start);
	now->lines_at_clock = now->columns.line.number;
	gate->clocks++;
	gate->starts += start;
	gate->carries += !!(side->level & ~side->unknown & BIT(SIDE_GATE_CARRY));
}

/**
 * gate_step() - take the gate pins at a timestamp
 * @capture: one with a gate clock
 * @level: the first bank's word, with each pin's last level that was high or low
 * @edges: the pins that have changed from one of those to the other
 */
void gate_step(struct capture *capture, u64 level, u64 edges)
{
	struct gate *gate = &capture->gate;
	struct gate_state *now = &gate->now;
	bool start = now->level & WIRE(GATE_START), off = level & WIRE(GATE_OFF);
	bool rises = edges & level & WIRE(GATE_CLOCK);

	now->level = level;
	if (edges & WIRE(GATE_OFF))
		gate_timing_off(&now->timing, off);
	if (edges & WIRE(GATE_OFF) && off)
		shut(capture, GATE_BY_OFF);
	if (edges & WIRE(GATE_CLOCK))
		gate_timing_clock(&now->timing, rises);
	if (rises)
		clock_rises(capture, start);
	if (edges & WIRE(GATE_START))
		gate_timing_start(&now->timing);
	if (rises || edges & WIRE(GATE_OFF))
		open_rows(capture, rises ? GATE_BY_CLOCK : GATE_BY_OFF);
	gate->start_pulses += !!(edges & level & WIRE(GATE_START));
	gate->ever_enabled |= edges & WIRE(GATE_OFF) || (rises && !off);
}

static void count_line(struct capture *capture, u64 time)
{
	struct gate_columns *columns = &capture->gate.now.columns;
	struct line_identity *line = &columns->line;
	u64 ticks = time - columns->last_time;

	columns->blanking |= columns->period && ticks >= BLANKING_PERIODS * columns->period;
	if (line->number && (!columns->period || ticks < columns->period))
		columns->period = ticks;
	line->after_frame = columns->blanking && line->number &&
			    line->place + 1 >= capture->config.mode.v.active;
	if (columns->blanking && line->number) {
		gate_judge_burst(capture);
		columns->after_blanking = true;
	}
	line->place = columns->blanking || !line->number ? 0 : line->place + 1;
	line->number++;
	columns->blanking = false;
	columns->last_time = time;
}

/**
 * gate_columns_change() - take the latch edge that puts a line on a bank's columns
 * @capture: one with a gate clock
 * @number: of the bank
 */
void gate_columns_change(struct capture *capture, u32 number)
{
	struct gate_state *now = &capture->gate.now;
	const struct bank *bank = &capture->banks[number];
	const struct pulse *pulse = &capture->pulses[number];
	struct pulse *shown = &now->columns.pulses[number];

	if (!bank->now.latch_pending)
		return;
	if (pulse->started) {
		*shown = *pulse;
		if (!number)
			count_line(capture, pulse->position.time);
	} else {
		/* The chips latch their last line again, which matters only in another polarity. */
		now->columns.blanking = true;
		if (shown->started && shown->polarity == pulse->polarity &&
		    !bank->now.latch_due.seen)
			return;
		shown->polarity = pulse->polarity;
	}
	kept_line_set(&now->columns.copy, NULL);
	gate_timing_columns(&now->timing, &bank->timing);
}

/* The last rows may still be waiting for their line, or have only had a glimpse of another. */
static bool has_own_line(const struct capture *capture)
{
	const struct gate_state *now = &capture->gate.now;

	return now->kept && now->kept->identity.number != capture->rows.last_kept &&
	       (now->kept->identity.number > now->lines_at_clock || capture->rows.scan.reached);
}

/**
 * gate_finish() - judge what the capture's end, or a gap in it, leaves open
 * @capture: one with a gate clock; afterwards the shift register is unknown again
 */
void gate_finish(struct capture *capture)
{
	struct gate *gate = &capture->gate;
	struct gate_state *now = &gate->now;
	const struct pulse *first = now->columns.pulses, *last = first + capture->config.banks - 1;

	if (now->timing.row.open && first->position.line == last->position.line)
		keep_columns(capture);
	if (now->selected && has_own_line(capture)) {
		gate_timing_end(&now->timing);
		leave_rows(capture);
	}
	gate->most_lines = max(gate->most_lines, now->columns.line.number);
	gate_judge_end(capture);
	rows_finish(capture);
	reset(capture);
}

/**
 * gate_free() - let go of the copies of the columns
 * @gate: may be all zeros
 */
void gate_free(struct gate *gate)
{
	kept_line_set(&gate->now.kept, NULL);
	kept_line_set(&gate->now.columns.copy, NULL);
}
