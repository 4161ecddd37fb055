// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What each row of the glass has kept, handed on scan by scan.
 *
 * With gate pins a frame is one scan. When it ends, the DC rule and the capture's
 * user get the same rows, from the top; a row that it did not open still has what
 * it had before.
 */

#include "capture/state.h"

static void release_latch(struct capture *capture)
{
	struct rows *rows = &capture->rows;
	struct capture_line line = {};

	framing_take(&capture->framing, rows->waiting[0], &line);
	rows->waiting_count--;
	memmove(rows->waiting, rows->waiting + 1, rows->waiting_count * sizeof(*rows->waiting));
}

/**
 * rows_take_latch() - take a latch pulse whose row is not known yet
 * @capture: the capture, with the pulse in &capture.pulses
 * @line: receives what is known
 *
 * A frame begins with the line that the top row keeps, so the rules on lines and
 * frames have to wait for that.
 */
void rows_take_latch(struct capture *capture, struct capture_line *line)
{
	struct rows *rows = &capture->rows;
	struct pulse *pulses;

	if (rows->waiting_count == ROWS_WAITING)
		release_latch(capture);
	pulses = rows->waiting[rows->waiting_count++];
	memcpy(pulses, capture->pulses, sizeof(capture->pulses));
	pulses->frame_edge = rows->mark_next;
	rows->mark_next = false;
	line->complete = pulses->filled && pulses[capture->config.banks - 1].filled;
	line->frame_start_seen = true;
	line->line = CAPTURE_NO_ROW;
}

/* If the top row has no line of its own, the frame begins with the next. */
static void mark_frame(struct rows *rows, const struct kept_line *line)
{
	u64 latch = line->pulses->position.line + (line->identity.number == rows->last_kept);
	u32 i = 0;

	while (i < rows->waiting_count && rows->waiting[i]->position.line < latch)
		i++;
	if (i < rows->waiting_count)
		rows->waiting[i]->frame_edge = true;
	else
		rows->mark_next = true;
}

static void hand_on_row(struct capture *capture, u32 row)
{
	struct dc_check *dc = &capture->frame_rules.dc;
	struct rows *rows = &capture->rows;
	const struct kept_line *kept = rows->kept[row];
	struct capture_line line = {
		.capture = capture,
		.model = &rows->model,
		.buses = kept->buses,
		.latch = kept->pulses->position.line,
		.time = kept->pulses->position.time,
		.kept = true,
		.complete = true,
		.frame_start_seen = true,
		.line = row,
		.frame = rows->frame,
	};
	u32 bank;

	kept_line_show(kept, &rows->model);
	dc_take_codes(dc, row, &rows->model);
	for (bank = 0; bank < capture->config.banks; bank++)
		if (kept->pulses[bank].polarity_known)
			dc_take_polarity(dc, row, kept->pulses[bank].polarity,
					 kept->pulses[bank].position);
	if (capture->on_line && !capture->result)
		capture->result = capture->on_line(capture->context, &line, capture->error);
}

static void hand_on_frame(struct capture *capture, u32 height)
{
	struct dc_check *dc = &capture->frame_rules.dc;
	struct rows *rows = &capture->rows;
	bool any = false;
	u32 row;

	/* A row that has only now had a line cannot be compared with the frames before. */
	if (rows->gained && dc->series.frames.count) {
		dc_end_series(dc);
		rows->frame++;
	}
	for (row = 0; row < height; row++) {
		if (rows->kept[row])
			hand_on_row(capture, row);
		any |= !!rows->kept[row];
	}
	if (any)
		dc_end_frame(dc, &(struct dc_frame){
			.number = rows->frame++, .lines = height, .single = true
		});
}

static void end_scan(struct capture *capture, bool cut_off)
{
	struct rows *rows = &capture->rows;
	struct scan *scan = &rows->scan;

	if (!rows->scanning)
		return;
	rows->scanning = false;
	scan->lines_cut_off = gate_lines_cut_off(&capture->gate);
	if (scan->reached && capture->gate.decides_rows) {
		scan_judge(scan, capture->findings);
		hand_on_frame(capture, cut_off ? scan->reached : scan->height);
	}
	if (!cut_off && scan->reached < scan->height)
		finding_note(&capture->findings[RULE_ROWS_SCANNED], VERDICT_VIOLATION,
			     capture->banks[0].timing.position,
			     "never scanned in their frame: the rows from %u on, since the next start pulse comes after only %u gate clocks",
			     scan->reached, scan->reached);
}

/**
 * rows_begin_scan() - end the scan before, because a pulse has reached the top row
 * @capture: the capture
 */
void rows_begin_scan(struct capture *capture)
{
	struct rows *rows = &capture->rows;
	struct scan *scan = &rows->scan;

	end_scan(capture, false);
	rows->scanning = true;
	rows->gained = false;
	scan->reached = 0;
	scan->height = capture->config.mode.v.active;
	scan->last_kept = rows->last_kept;
	scan->after_opening = rows->any_opened;
	scan->excerpt = capture->frame_rules.excerpt;
}

/**
 * rows_leave() - take what a row has when a pulse leaves it
 * @capture: the capture
 * @row: less than the mode's height
 * @opened: it has been open since the pulse came
 * @line: what the columns carried when it last shut; NULL if that is not known
 */
void rows_leave(struct capture *capture, u32 row, bool opened, struct kept_line *line)
{
	struct rows *rows = &capture->rows;
	struct scan *scan = &rows->scan;

	/* Of several pulses, the scan is that of the one that began it. */
	if (row == scan->reached) {
		scan->rows[scan->reached++] = (struct scan_row){
			.opened = opened,
			.line = line ? line->identity : (struct line_identity){},
			.position = capture->banks[0].timing.position,
		};
		if (line && !row)
			mark_frame(rows, line);
	}
	rows->any_opened |= opened;
	if (!line)
		return;
	rows->gained |= !rows->kept[row];
	rows->last_kept = line->identity.number;
	kept_line_set(&rows->kept[row], line);
}

/**
 * rows_free() - forget what the rows have kept
 * @rows: may be all zeros
 */
void rows_free(struct rows *rows)
{
	u32 row;

	for (row = 0; row < rows->scan.height; row++)
		kept_line_set(&rows->kept[row], NULL);
}

/**
 * rows_finish() - hand on what the capture's end, or a gap in it, leaves
 * @capture: the capture; afterwards its rows are unknown again
 */
void rows_finish(struct capture *capture)
{
	struct rows *rows = &capture->rows;

	while (rows->waiting_count)
		release_latch(capture);
	end_scan(capture, true);
	rows_free(rows);
	/* A number is left out, so that no frame seems to follow on across a gap. */
	rows->frame += rows->any_opened;
	rows->last_kept = 0;
	rows->any_opened = false;
	rows->mark_next = false;
}
