// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The gate driver's table, and the times from a row's opening and shutting to the columns.
 *
 *     row       ______/"""""""""""""""""""""""""""""""""\~~~~~~~\__________
 *     columns   ==========X~~~~~~~~~~===============================X======
 *                     |   |<--------- row-charge ------>|<-row-shut->|
 *                     |<------------- row-open -------->|
 *
 * Only a row's last shutting counts, so it is judged when the pulse has moved on.
 */

#include <math.h>

#include "io/units.h"
#include "rules/gate-timing.h"

static struct moment now(const struct gate_timing *timing)
{
	return (struct moment){ true, timing->position->time };
}

static double fs_since(const struct gate_timing *timing, u64 time)
{
	return (timing->position->time - time) * timing->limits->tick_fs;
}

static void measure_since(const struct gate_timing *timing, u32 rule, struct moment then,
			  double limit_ns)
{
	if (then.seen)
		limits_measure(timing->limits, rule, *timing->position, fs_since(timing, then.time),
			       limit_ns * FS_PER_NS);
}

/**
 * gate_timing_clock() - take an edge of the gate clock
 * @timing: the gate drivers
 * @high: it rose
 */
void gate_timing_clock(struct gate_timing *timing, bool high)
{
	const struct srcdrv_config *config = timing->config;
	const struct srcdrv_gate *gate = config->gate;
	/* A chip passes the start pulse on at the fall, so the next one's times apply too. */
	bool cascade = config->gate_offset + config->mode.v.active > config->gate_outputs;

	if (high) {
		measure_since(timing, RULE_GATE_CLOCK_PERIOD, timing->clock[1],
			      1e6 / gate->max_clock_khz);
		measure_since(timing, RULE_GATE_CLOCK_LOW, timing->clock[0],
			      max(gate->clock_low_ns, cascade ? gate->start_setup_ns : 0));
		measure_since(timing, RULE_GATE_START_SETUP, timing->start_changed,
			      gate->start_setup_ns);
		timing->start_taken = now(timing);
	} else {
		measure_since(timing, RULE_GATE_CLOCK_HIGH, timing->clock[1],
			      max(gate->clock_high_ns, cascade ? gate->start_hold_ns : 0));
	}
	timing->clock[high] = now(timing);
}

/**
 * gate_timing_start() - take a change of gate-start
 * @timing: the gate drivers
 */
void gate_timing_start(struct gate_timing *timing)
{
	measure_since(timing, RULE_GATE_START_HOLD, timing->start_taken,
		      timing->config->gate->start_hold_ns);
	timing->start_taken.seen = false;
	timing->start_changed = now(timing);
}

/**
 * gate_timing_off() - take an edge of gate-off
 * @timing: the gate drivers
 * @high: it rose
 */
void gate_timing_off(struct gate_timing *timing, bool high)
{
	if (high)
		timing->off_rise = now(timing);
	else
		measure_since(timing, RULE_GATE_OFF_WIDTH, timing->off_rise,
			      timing->config->gate->off_width_ns);
}

/* A row takes as long to open as to shut. */
static double row_fs(const struct gate_timing *timing, enum gate_edge edge)
{
	const struct srcdrv_gate *gate = timing->config->gate;

	return FS_PER_NS * (timing->config->row_delay_ns +
			    (edge == GATE_BY_OFF ? gate->off_delay_ns : gate->clock_delay_ns));
}

static double settling_fs(const struct gate_timing *timing)
{
	return timing->config->chip->limits[SRCDRV_RULE_SETTLING].ps * FS_PER_PS;
}

/**
 * gate_timing_open() - open the selected row
 * @timing: the gate drivers
 * @edge: the pin that does it
 */
void gate_timing_open(struct gate_timing *timing, enum gate_edge edge)
{
	struct row_times *row = &timing->row;

	row->open = true;
	row->opened = true;
	row->by_clock |= edge == GATE_BY_CLOCK;
	row->since = timing->position->time;
	row->needs_fs = row_fs(timing, edge);
}

/* A second pin that shuts a row can overtake the first, if its delay is shorter. */
static void hasten(const struct gate_timing *timing, struct shutting *shutting, enum gate_edge edge)
{
	if (shutting->edge.seen && !shutting->change.seen)
		shutting->needs_fs =
			fmin(shutting->needs_fs,
			     fs_since(timing, shutting->edge.time) + row_fs(timing, edge));
}

static void note_charge(struct gate_timing *timing)
{
	struct row_times *row = &timing->row;
	double since_change_fs = fs_since(timing, timing->columns_changed.time);

	row->charged = *timing->position;
	row->open_fs = fs_since(timing, row->since);
	row->open_needs_fs = row->needs_fs;
	row->settled_fs = since_change_fs - timing->float_fs;
	row->late_fs = 0;
	if (row->settled_fs < settling_fs(timing) &&
	    row->before_change_ticks * timing->limits->tick_fs > since_change_fs)
		row->late_fs = since_change_fs;
}

/**
 * gate_timing_shut() - take an edge that shuts the selected row, if it is open
 * @timing: the gate drivers
 * @edge: the pin that does it
 */
void gate_timing_shut(struct gate_timing *timing, enum gate_edge edge)
{
	struct row_times *row = &timing->row;

	hasten(timing, &timing->before, edge);
	hasten(timing, &row->shutting, edge);
	if (!row->open)
		return;
	/* A row that already has this line loses nothing by opening again for a moment. */
	if (!row->shutting.edge.seen || row->shutting.change.seen ||
	    fs_since(timing, row->since) >= row->needs_fs)
		note_charge(timing);
	row->open = false;
	row->total_ticks += timing->position->time - row->since;
	row->shutting = (struct shutting){ .edge = now(timing), .needs_fs = row_fs(timing, edge) };
}

static void judge_shutting(const struct gate_timing *timing, const struct shutting *shutting)
{
	struct capture_position position = *timing->position;

	position.time = shutting->change.time;
	limits_measure(timing->limits, RULE_ROW_SHUT, position,
		       (shutting->change.time - shutting->edge.time) * timing->limits->tick_fs,
		       shutting->needs_fs);
}

static void judge_row(struct gate_timing *timing)
{
	const struct row_times *row = &timing->row;
	const struct limits *limits = timing->limits;

	limits_measure(limits, RULE_ROW_OPEN, row->charged, row->open_fs, row->open_needs_fs);
	if (row->late_fs)
		limits_measure(limits, RULE_ROW_SHUT, row->charged, -row->late_fs,
			       row->shutting.needs_fs);
	else
		limits_measure(limits, RULE_ROW_CHARGE, row->charged, row->settled_fs,
			       settling_fs(timing));
	if (row->shutting.change.seen)
		judge_shutting(timing, &row->shutting);
	else
		timing->before = row->shutting;
}

static void note_sense(struct gate_timing *timing)
{
	u64 ticks = timing->position->time - timing->selected_at;
	const struct row_times *row = &timing->row;
	struct off_sense *sense = timing->sense;

	sense->rows++;
	if (row->total_ticks >= ticks / 2)
		return;
	sense->at_clock += row->by_clock;
	sense->starved += row->total_ticks * timing->limits->tick_fs < settling_fs(timing);
	sense->glimpsed += row->total_ticks * timing->limits->tick_fs < 2 * row->needs_fs;
	if (sense->brief++)
		return;
	sense->first = *timing->position;
	sense->high_percent = 100 - 100.0 * row->total_ticks / ticks;
}

/**
 * gate_timing_move_on() - judge the selected row, which has been shut, and select the next
 * @timing: the gate drivers
 * @has_line: the columns have had a line, so there is something to measure from
 */
void gate_timing_move_on(struct gate_timing *timing, bool has_line)
{
	if (timing->row.opened && has_line)
		judge_row(timing);
	if (timing->row.opened)
		note_sense(timing);
	timing->row = (struct row_times){};
	timing->selected_at = timing->position->time;
}

/**
 * gate_timing_end() - judge the selected row, which the capture's end has found with its line
 * @timing: the gate drivers
 */
void gate_timing_end(struct gate_timing *timing)
{
	if (timing->row.opened && !timing->row.open)
		judge_row(timing);
}

/**
 * gate_timing_columns() - take a change of the columns
 * @timing: the gate drivers
 * @source: the bank whose latch has just made it
 */
void gate_timing_columns(struct gate_timing *timing, const struct timing *source)
{
	struct row_times *row = &timing->row;

	if (timing->before.edge.seen) {
		timing->before.change = now(timing);
		judge_shutting(timing, &timing->before);
		timing->before = (struct shutting){};
	}
	if (row->shutting.edge.seen && !row->shutting.change.seen)
		row->shutting.change = now(timing);
	row->before_change_ticks = row->total_ticks +
				   (row->open ? timing->position->time - row->since : 0);
	timing->columns_changed = now(timing);
	timing->float_fs = timing_float_fs(source);
}
