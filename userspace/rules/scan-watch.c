// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Follows the gate drivers from scan to scan, and judges what no single scan shows. */

#include <stdlib.h>

#include "rules/idle-level.h"
#include "rules/scan.h"
#include "rules/watches.h"

/**
 * struct scan_state - the part of the watch that each stretch begins afresh
 * @scan: the scan under way
 * @line: the last line of data
 * @first_sent_at: when the first line of data was sent
 * @last_kept: the number of the last line that a row kept
 * @any_opened: a row has been open
 * @after_blanking: a pause has come between two lines
 * @longest_unkept: the longest run of lines between two scans that reached no row, plus one; or 0
 * @clock: the gate clock's last rise
 * @line_at_clock: the number of @line at the gate clock's last rise
 * @start_unseen: gate-start has risen, and the gate clock has not since
 */
struct scan_state {
	struct scan scan;
	struct capture_line line;
	u64 first_sent_at;
	u64 last_kept;
	bool any_opened;
	bool after_blanking;
	u64 longest_unkept;
	u64 clock;
	u64 line_at_clock;
	bool start_unseen;
};

/**
 * struct scan_watch - the scans so far
 * @limits: the capture and its findings
 * @seen: what the scans seem to show; it counts only if gate-start is not inverted
 * @now: this stretch
 * @gated: a stretch has had all three gate pins
 * @clocks: rises of the gate clock
 * @starts: how many of @clocks came while gate-start was high
 * @first_start: gate-start's first edge
 * @lost_starts: pulses of gate-start that no rise of the gate clock took
 * @ever_enabled: gate-off has been low
 * @ever_opened: a row has been open
 * @passed_shut: how often a pulse has left a row that had not opened
 * @whole_burst: a frame's worth of lines has come between two pauses
 * @most_lines: the most lines in a stretch, unless it ended with a pulse on its way to the top row
 * @rows: room for &scan.rows
 */
struct scan_watch {
	const struct limits *limits;
	struct finding seen[RULE_COUNT];
	struct scan_state now;
	bool gated;
	u64 clocks;
	u64 starts;
	struct moment first_start;
	u64 lost_starts;
	bool ever_enabled;
	bool ever_opened;
	u64 passed_shut;
	bool whole_burst;
	u64 most_lines;
	struct scan_row rows[SRCDRV_MAX_SIZE];
};

static u64 pins_needed(u32 rule)
{
	if (rule <= RULE_GATE_CLOCK_LOW)
		return WIRE(GATE_CLOCK);
	if (rule <= RULE_GATE_START_HOLD)
		return WIRE(GATE_CLOCK) | WIRE(GATE_START);
	return rule == RULE_GATE_OFF_WIDTH ? WIRE(GATE_CLOCK) | WIRE(GATE_OFF) : WIRES_GATE;
}

/* Opens all the gate rules. Return: the watch, which needs free(); or NULL if out of memory. */
struct scan_watch *scan_watch_new(const struct limits *limits)
{
	struct scan_watch *watch = calloc(1, sizeof(*watch));
	u64 pins = gate_wires(&limits->info->config);
	u32 rule;

	if (!watch)
		return NULL;
	watch->limits = limits;
	for (rule = RULE_GATE_CLOCK_PERIOD;
	     limits->info->config.gate && rule <= RULE_GATE_START_LINE; rule++) {
		u64 missing = pins_needed(rule) & pins & ~limits->info->wiring.present[0];
		const char *role = missing & WIRE(GATE_CLOCK) ? "gate-clock" :
				   missing & WIRE(GATE_START) ? "gate-start" : "gate-off";

		if (!(pins & WIRE(GATE_OFF)) &&
		    (rule == RULE_GATE_OFF_WIDTH || rule == RULE_GATE_OFF_SENSE))
			continue;
		limits_open(limits, rule);
		if (missing)
			finding_unchecked(&limits->findings[rule],
					  "the capture has no %s; name it with --map %s=SIGNAL",
					  role, role);
		watch->seen[rule] = limits->findings[rule];
	}
	return watch;
}

static void end_scan(struct scan_watch *watch, const struct event *event)
{
	const struct stretch *stretch = event->stretch;
	struct scan *scan = &watch->now.scan;

	scan->lines_cut_off = !stretch->period || watch->now.first_sent_at - stretch->begin <=
						  stretch->period + stretch->period / 16;
	if (scan->reached)
		scan_judge(scan, watch->seen);
	if (scan->frame && event->kind != EVENT_END && scan->reached < scan->height)
		finding_note(&watch->seen[RULE_ROWS_SCANNED], VERDICT_VIOLATION, event->position,
			     "never scanned in their frame: the rows from %u on, since the next start pulse comes after only %u gate clocks",
			     scan->reached, scan->reached);
}

static void begin_scan(struct scan_watch *watch, const struct event *event)
{
	const struct capture_info *info = watch->limits->info;

	end_scan(watch, event);
	watch->now.scan = (struct scan){
		.frame = event->frame,
		.height = info->config.mode.v.active,
		.last_kept = watch->now.last_kept,
		.after_opening = watch->now.any_opened,
		.excerpt = info->trace.synthetic,
		.slow = info->wiring.slow,
		.always_open = !info->config.gate->pins.off,
		.rows = watch->rows,
	};
}

static void leave_rows(struct scan_watch *watch, const struct event *event)
{
	struct finding *finding = &watch->seen[RULE_ONE_ROW_OPEN];
	const struct capture_line *line = event->line ?: &(struct capture_line){};
	struct scan_state *now = &watch->now;
	struct scan *scan = &now->scan;
	const u16 *rows = event->rows;
	u32 i;

	if (event->opened && event->row_count == 1)
		finding_pass(finding);
	else if (event->opened)
		finding_note(finding, VERDICT_VIOLATION, event->position,
			     "two rows are open at once, %u and %u: %s", rows[0], rows[1],
			     rows[1] == rows[0] + 1 ?
				     "gate-start is high at two rises of the gate clock" :
				     "a start pulse comes before the last has left the glass");
	scan->crowded |= event->opened && event->row_count > 1;
	if (line->number && now->last_kept && !scan->reached)
		now->longest_unkept = max(now->longest_unkept, line->number - now->last_kept);
	/* Of several pulses, the scan is that of the one that began it. */
	for (i = 0; i < event->row_count; i++)
		if (rows[i] == scan->reached)
			scan->rows[scan->reached++] = (struct scan_row){
				event->opened, line->number, line->unbroken,
				line->follows_frame, event->position
			};
	watch->passed_shut += !event->opened;
	now->any_opened |= event->opened;
	now->last_kept = line->number ?: now->last_kept;
}

static void take_pins(struct scan_watch *watch, const struct event *event)
{
	struct scan_state *now = &watch->now;
	bool rises = event->edges & event->level & WIRE(GATE_CLOCK);
	bool start = (event->level ^ event->edges) & WIRE(GATE_START);

	if (rises) {
		watch->clocks++;
		watch->starts += start;
		now->clock = event->position.time;
		now->line_at_clock = now->line.number;
		now->start_unseen = false;
	}
	if (event->edges & WIRE(GATE_START)) {
		watch->lost_starts += now->start_unseen;
		now->start_unseen = !start;
		if (!watch->first_start.seen)
			watch->first_start = (struct moment){ true, event->position.time };
	}
	watch->ever_enabled |= event->edges & WIRE(GATE_OFF) ||
			       (rises && !(event->level & WIRE(GATE_OFF)));
}

/* Notes that a run of @lines lines reached no row. */
static void note_unkept(struct scan_watch *watch, enum verdict verdict, u64 lines)
{
	finding_note(&watch->seen[RULE_ROWS_SCANNED], verdict, watch->now.line.pulses->position,
		     "never scanned: %llu lines come with no gate-start for them, %s", lines,
		     verdict == VERDICT_VIOLATION ? "and the rows keep the frame before" :
						    "as dummy lines or as a frame");
}

/* A frame's worth of lines between two pauses must have reached a row. */
static void judge_burst(struct scan_watch *watch, const struct event *event)
{
	const struct scan_state *now = &watch->now;
	u64 lines = now->line.unbroken + 1;

	if (now->last_kept && lines >= watch->limits->info->config.mode.v.active &&
	    now->last_kept + lines <= now->line.number && !event->coming)
		note_unkept(watch, VERDICT_VIOLATION, lines);
}

static void take_line(struct scan_watch *watch, const struct event *event)
{
	struct scan_state *now = &watch->now;

	if (!now->line.number) {
		now->first_sent_at = event->line->sent_at;
	} else if (!event->line->unbroken) {
		judge_burst(watch, event);
		watch->whole_burst |= now->after_blanking && event->line->follows_frame;
		now->after_blanking = true;
	}
	now->line = *event->line;
}

/* Return: whether the gate clock has stopped in mid-scan while lines still came. */
static bool clock_has_stopped(const struct scan_watch *watch, const struct event *event)
{
	u32 height = watch->limits->info->config.mode.v.active;
	const struct scan_state *now = &watch->now;
	bool at_top = !event->rows[0];

	if (!event->row_count || event->inferred)
		return false;
	/* The last row may wait for the next frame, and the top row for its line. */
	if (event->rows[event->row_count - 1] + 1U >= height || (at_top && !event->opened))
		return false;
	return now->line.number >= now->line_at_clock + (at_top ? max(height, 2U) : 2) &&
	       event->position.time - now->clock > 1.5 * event->stretch->period;
}

/* The rows must have been scanned for as long as lines came. */
static void end_stretch(struct scan_watch *watch, const struct event *event)
{
	u32 height = watch->limits->info->config.mode.v.active;
	struct finding *finding = &watch->seen[RULE_ROWS_SCANNED];
	const struct scan_state *now = &watch->now;
	u64 unkept = now->line.number - now->last_kept;

	if (!event->coming || now->line.number >= now->line_at_clock + height)
		watch->most_lines = max(watch->most_lines, now->line.number);
	if (clock_has_stopped(watch, event))
		finding_note(finding, VERDICT_VIOLATION, now->line.pulses->position,
			     "never scanned: the rows below row %u, where the gate clock stops though lines go on",
			     max(now->scan.reached, 1U) - 1);
	judge_burst(watch, event);
	/* Without blanking, only the frames before tell how many dummy lines there may be. */
	if (now->last_kept && unkept >= height && !finding->count) {
		if (unkept + 1 >=
		    height + (now->longest_unkept ?: max(height, MOST_SPARE_LINES) + 1))
			note_unkept(watch, VERDICT_VIOLATION, unkept);
		else if (!now->longest_unkept && !now->after_blanking && !event->coming)
			note_unkept(watch, VERDICT_INCONCLUSIVE, unkept);
	}
	end_scan(watch, event);
	if (event->stretch->from_bottom)
		finding_note(&watch->limits->findings[RULE_GATE_SCAN], VERDICT_VIOLATION,
			     event->position,
			     "scanning upward: the start pulse goes in at the bottom row's end");
}

/* Rows that are counted back from a later start pulse can show no fault of the scan. */
void scan_take(struct scan_watch *watch, const struct event *event)
{
	bool selected = event->row_count && !event->inferred;

	if (!event->stretch->gated)
		return;
	watch->gated = true;
	if (event->kind == EVENT_BEGIN)
		watch->now = (struct scan_state){};
	else if (selected && event->frame != watch->now.scan.frame)
		begin_scan(watch, event);
	if (event->kind == EVENT_GATE_PINS)
		take_pins(watch, event);
	else if (event->kind == EVENT_COLUMNS && event->line->sent)
		take_line(watch, event);
	else if (event->kind == EVENT_OPEN)
		watch->ever_opened |= selected;
	else if (event->kind == EVENT_MOVE_ON && selected)
		leave_rows(watch, event);
	else if (event->kind == EVENT_END)
		end_stretch(watch, event);
}

static const char *why_no_row_opens(const struct scan_watch *watch)
{
	if (!watch->clocks)
		return "the gate clock never rises";
	if (!watch->starts && watch->lost_starts)
		return "gate-start is never high at a rise of the gate clock";
	if (!watch->starts)
		return "there is no pulse on gate-start";
	return watch->passed_shut ? "gate-off stays high" : "the pulse does not reach the top row";
}

static void judge_no_row_opened(struct scan_watch *watch, struct capture_position end)
{
	const struct srcdrv_axis *v = &watch->limits->info->config.mode.v;
	struct finding *finding = &watch->seen[RULE_ROWS_SCANNED];
	/* A capture may begin just after a start pulse, and end just before the next. */
	bool certain = watch->most_lines >= max(2 * v->active, v->total + 1) || !watch->clocks ||
		       watch->whole_burst || watch->starts || watch->lost_starts;

	if (watch->most_lines < v->active)
		finding_unchecked(finding, "no row opens in this short capture: %s",
				  why_no_row_opens(watch));
	else
		finding_note(finding, certain ? VERDICT_VIOLATION : VERDICT_INCONCLUSIVE, end,
			     "never scanned: all rows, since %s", why_no_row_opens(watch));
	if (finding->verdict == VERDICT_VIOLATION && watch->passed_shut && !watch->ever_enabled)
		finding_note(&watch->limits->findings[RULE_GATE_OFF_SENSE], VERDICT_VIOLATION, end,
			     "gate-off seems inverted: it is always high, which shuts every row");
}

/* Judges what needs the whole capture. */
void scan_finish(struct scan_watch *watch)
{
	const struct limits *limits = watch->limits;
	struct capture_position end = { limits->info->end, limits->info->latches, 0 };
	struct finding *crowded = &watch->seen[RULE_ONE_ROW_OPEN];
	struct finding *scanned = &watch->seen[RULE_ROWS_SCANNED];
	u32 rule;

	if (!watch->gated)
		return;
	if (watch->starts >= 3 && 3 * watch->starts > 2 * watch->clocks &&
	    watch->first_start.seen) {
		idle_level_blame(limits, (struct capture_position){ watch->first_start.time, 0, 0 },
				 WIRE_GATE_START, "gate-start",
				 limits->info->config.gate->start_active_low);
		srcdrv_error_set(&crowded->detail, "%s", !crowded->count ? "" :
				 "two rows and more are open at once, since gate-start idles high");
		crowded->cure = "invert gate-start";
		for (rule = RULE_ROWS_SCANNED; rule <= RULE_GATE_START_LINE; rule++)
			finding_unchecked(&limits->findings[rule], "gate-start seems inverted");
		limits->findings[RULE_ONE_ROW_OPEN] = *crowded;
		return;
	}
	if (!watch->ever_opened)
		judge_no_row_opened(watch, end);
	else if (watch->passed_shut && !limits->info->trace.synthetic &&
		 scanned->verdict == VERDICT_UNCHECKED)
		finding_note(scanned, VERDICT_INCONCLUSIVE, end,
			     "gate-off keeps the top rows shut, and no whole scan follows to show that this was only the start-up");
	for (rule = RULE_ONE_ROW_OPEN; rule <= RULE_GATE_START_LINE; rule++)
		limits->findings[rule] = watch->seen[rule];
}
