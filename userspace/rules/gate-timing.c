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
#include <stdlib.h>

#include "io/units.h"
#include "rules/watches.h"

/* The pin that opens or shuts a row; each has its own delay. */
enum gate_pin { GATE_BY_CLOCK, GATE_BY_OFF };

/**
 * struct shutting - a row that has begun to shut
 * @edge: the gate pin's edge that began it
 * @needs_fs: how long the row's far end takes to shut
 * @change: the columns' first change since @edge
 */
struct shutting {
	struct moment edge;
	double needs_fs;
	struct moment change;
};

/**
 * struct row_times - the selected row, from one rise of the gate clock to the next
 * @open: it is open now
 * @opened: it has been open since it was selected
 * @by_clock: the clock opened it, not gate-off
 * @since: when it last opened
 * @needs_fs: how long that opening takes to reach the row's far end
 * @total_ticks: for how long it has been open in all
 * @before_change_ticks: how much of @total_ticks was before the columns' last change
 * @shutting: its last shutting
 * @charged: the end of the opening that gave the row its line
 * @open_fs: the length of the opening that ended at @charged
 * @open_needs_fs: @needs_fs of that opening
 * @settled_fs: for how long the columns had been settling at @charged
 * @late_fs: if not 0, the row shut this long after the columns had left its own line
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
 * @rows: how many rows were opened
 * @brief: how many of @rows were shut for most of the time in which they were selected
 * @at_clock: how many brief rows the clock opened, as an inverted pulse around its rise does
 * @unsettled: how many brief rows were open for less than the columns need to settle
 * @barely_open: how many brief rows were open for less than twice the time that opening takes
 * @first: where the first brief row was
 * @high_percent: the share of the first brief row's time in which gate-off was high
 */
struct off_sense {
	u64 rows;
	u64 brief;
	u64 at_clock;
	u64 unsettled;
	u64 barely_open;
	struct capture_position first;
	double high_percent;
};

/**
 * struct gate_timing - the gate pins' recent edges
 * @config: resolved settings, with a gate driver
 * @limits: the capture's units and findings
 * @position: where the current event is
 * @sense: the rows of every stretch
 * @clock: the gate clock's last fall and last rise
 * @selected_at: the rise that selected @row
 * @start_changed: gate-start's last change
 * @start_taken: the clock's last rise, until gate-start changes
 * @off_rise: gate-off's last rise
 * @columns_changed: the columns' last change
 * @float_fs: for how long after @columns_changed the outputs float
 * @row: the selected row
 * @before: the shutting of the row before, until the columns change
 */
struct gate_timing {
	const struct srcdrv_config *config;
	const struct limits *limits;
	struct capture_position position;
	struct off_sense sense;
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

static struct moment now(const struct gate_timing *timing)
{
	return (struct moment){ true, timing->position.time };
}

static double fs_since(const struct gate_timing *timing, u64 time)
{
	return (timing->position.time - time) * timing->limits->tick_fs;
}

static void measure_since(const struct gate_timing *timing, u32 rule, struct moment then,
			  double limit_ns)
{
	if (then.seen)
		limits_measure(timing->limits, rule, timing->position, fs_since(timing, then.time),
			       limit_ns * FS_PER_NS);
}

static void take_clock(struct gate_timing *timing, bool high)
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

static void take_start(struct gate_timing *timing)
{
	measure_since(timing, RULE_GATE_START_HOLD, timing->start_taken,
		      timing->config->gate->start_hold_ns);
	timing->start_taken.seen = false;
	timing->start_changed = now(timing);
}

static void take_off(struct gate_timing *timing, bool high)
{
	if (high)
		timing->off_rise = now(timing);
	else
		measure_since(timing, RULE_GATE_OFF_WIDTH, timing->off_rise,
			      timing->config->gate->off_width_ns);
}

static double shut_fs(const struct gate_timing *timing, enum gate_pin pin)
{
	return FS_PER_NS * (timing->config->row_delay_ns +
			    srcdrv_gate_shut_ns(timing->config->gate, pin == GATE_BY_OFF));
}

static double settling_fs(const struct gate_timing *timing)
{
	return timing->config->chip->limits[SRCDRV_RULE_SETTLING].ps * FS_PER_PS;
}

static void take_open(struct gate_timing *timing, enum gate_pin pin)
{
	struct row_times *row = &timing->row;

	row->open = true;
	row->opened = true;
	row->by_clock |= pin == GATE_BY_CLOCK;
	row->since = timing->position.time;
	row->needs_fs = FS_PER_NS * (timing->config->row_delay_ns +
				     srcdrv_gate_open_ns(timing->config->gate, pin == GATE_BY_OFF));
}

/* A second pin that shuts a row can overtake the first, if its delay is shorter. */
static void overtake(const struct gate_timing *timing, struct shutting *shutting, enum gate_pin pin)
{
	if (shutting->edge.seen && !shutting->change.seen)
		shutting->needs_fs =
			fmin(shutting->needs_fs,
			     fs_since(timing, shutting->edge.time) + shut_fs(timing, pin));
}

/* The row shuts: notes how long it was open, and how long the columns had to settle. */
static void note_charge(struct gate_timing *timing)
{
	struct row_times *row = &timing->row;
	double since_change_fs = fs_since(timing, timing->columns_changed.time);
	double doubt_fs = timing->limits->sample_fs + tolerance_fs(timing->config, RULE_ROW_CHARGE);

	row->charged = timing->position;
	row->open_fs = fs_since(timing, row->since);
	row->open_needs_fs = row->needs_fs;
	row->settled_fs = since_change_fs - timing->float_fs;
	row->late_fs = 0;
	if (row->settled_fs + doubt_fs < settling_fs(timing) &&
	    row->before_change_ticks * timing->limits->tick_fs > since_change_fs)
		row->late_fs = since_change_fs;
}

static void take_shut(struct gate_timing *timing, enum gate_pin pin)
{
	struct row_times *row = &timing->row;

	overtake(timing, &timing->before, pin);
	overtake(timing, &row->shutting, pin);
	if (!row->open)
		return;
	/* A row that already has this line loses nothing by opening again for a moment. */
	if (!row->shutting.edge.seen || row->shutting.change.seen ||
	    fs_since(timing, row->since) >= row->needs_fs)
		note_charge(timing);
	row->open = false;
	row->total_ticks += timing->position.time - row->since;
	row->shutting = (struct shutting){ .edge = now(timing), .needs_fs = shut_fs(timing, pin) };
}

static void judge_shutting(const struct gate_timing *timing, const struct shutting *shutting)
{
	struct capture_position position = timing->position;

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
	u64 ticks = timing->position.time - timing->selected_at;
	const struct row_times *row = &timing->row;
	struct off_sense *sense = &timing->sense;

	sense->rows++;
	if (row->total_ticks >= ticks / 2)
		return;
	sense->at_clock += row->by_clock;
	sense->unsettled += row->total_ticks * timing->limits->tick_fs < settling_fs(timing);
	/* A gate's own row-open is a time that is known to work, and not just its delays. */
	sense->barely_open += !timing->config->gate->row_open_ns &&
			      row->total_ticks * timing->limits->tick_fs < 2 * row->needs_fs;
	if (sense->brief++)
		return;
	sense->first = timing->position;
	sense->high_percent = 100 - 100.0 * row->total_ticks / ticks;
}

/* Judges the selected row, which has been shut. There may have been no line to measure from. */
static void move_on(struct gate_timing *timing)
{
	if (timing->row.opened && timing->columns_changed.seen)
		judge_row(timing);
	if (timing->row.opened)
		note_sense(timing);
	timing->row = (struct row_times){};
	timing->selected_at = timing->position.time;
}

static void take_columns(struct gate_timing *timing, double delay_fs)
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
				   (row->open ? timing->position.time - row->since : 0);
	timing->columns_changed = now(timing);
	timing->float_fs = delay_fs;
}

static void take_pins(struct gate_timing *timing, u64 level, u64 edges)
{
	if (edges & WIRE(GATE_OFF))
		take_off(timing, level & WIRE(GATE_OFF));
	if (edges & level & WIRE(GATE_OFF))
		take_shut(timing, GATE_BY_OFF);
	if (edges & WIRE(GATE_CLOCK))
		take_clock(timing, level & WIRE(GATE_CLOCK));
	if (edges & level & WIRE(GATE_CLOCK))
		take_shut(timing, GATE_BY_CLOCK);
	if (edges & WIRE(GATE_START))
		take_start(timing);
}

/* Return: the watch, which needs free(); or NULL if out of memory. */
struct gate_timing *gate_timing_new(const struct limits *limits)
{
	struct gate_timing *timing = calloc(1, sizeof(*timing));

	if (timing)
		timing->limits = limits;
	return timing;
}

/* Takes an event. For EVENT_COLUMNS, the columns begin to settle @delay_fs later. */
void gate_timing_take(struct gate_timing *timing, const struct event *event, double delay_fs)
{
	const struct limits *limits = timing->limits;
	bool by_clock = event->edges & event->level & WIRE(GATE_CLOCK);

	if (event->kind == EVENT_BEGIN)
		*timing = (struct gate_timing){ &limits->info->config, limits,
						.sense = timing->sense };
	timing->position = event->position;
	if (event->kind == EVENT_GATE_PINS && limits->info->wiring.present[0] & WIRE(GATE_CLOCK))
		take_pins(timing, event->level, event->edges);
	else if (event->kind == EVENT_COLUMNS)
		take_columns(timing, delay_fs);
	else if (event->kind == EVENT_OPEN && event->stretch->gated && !event->inferred)
		take_open(timing, by_clock ? GATE_BY_CLOCK : GATE_BY_OFF);
	else if (event->kind == EVENT_MOVE_ON && by_clock)
		move_on(timing);
	else if (event->kind == EVENT_MOVE_ON && timing->row.opened && !timing->row.open)
		judge_row(timing);
}

/* Judges the sense of gate-off, after scan_finish(). */
void gate_timing_finish(const struct gate_timing *timing)
{
	struct finding *findings = timing->limits->findings,
		       *finding = &findings[RULE_GATE_OFF_SENSE];
	const struct off_sense *sense = &timing->sense;
	bool harm = false;
	u32 rule;

	if (!sense->rows || !timing->limits->info->config.gate->pins.off)
		return;
	for (rule = RULE_ROW_OPEN; rule <= RULE_GATE_START_LINE; rule++)
		harm |= findings[rule].verdict == VERDICT_VIOLATION;
	finding_pass(finding);
	if (2 * max(sense->at_clock, sense->barely_open) > sense->rows ||
	    (harm && 2 * sense->unsettled > sense->rows))
		finding_note(finding, VERDICT_VIOLATION, sense->first,
			     "gate-off seems inverted: it is high, which shuts every row, for %.0f %% of a line",
			     sense->high_percent);
	else if (2 * sense->unsettled > sense->rows)
		finding_note(finding, VERDICT_INCONCLUSIVE, sense->first,
			     "gate-off may be inverted: it is high for %.0f %% of a line, which leaves a row little time to charge",
			     sense->high_percent);
}
