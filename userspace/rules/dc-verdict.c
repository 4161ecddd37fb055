// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Whether a series of frames leaves DC on a row.
 *
 * A row is free of DC over an even number of frames if half of them are positive.
 * An odd number must be so both without its last frame and without its first.
 * flicker takes its frames from here, so it measures what is judged.
 */

#include <stdlib.h>

#include "rules/dc.h"

/* A message lists this many ranges of rows. */
#define LISTED_RANGES	6
/* Two pictures that take turns are known to do so after this many frames. */
#define PROOF_FRAMES	4

/* From the least serious. */
enum fault { NO_FAULT, REPEATS, PICTURE_SWINGS, PICTURE_ALTERNATES, UNBALANCED };

/**
 * struct judgement - the worst that a series of frames shows
 * @fault: that
 * @position: where it first showed
 * @rows: those that have it
 * @early: a row is unbalanced without the last of an odd number of frames
 * @late: a row is unbalanced without the first
 */
struct judgement {
	enum fault fault;
	struct capture_position position;
	u8 rows[SRCDRV_MAX_SIZE];
	bool early;
	bool late;
};

static bool rows_differ(const struct dc_check *dc)
{
	u32 columns = srcdrv_config_columns(dc->config), i;
	/* Rows this far apart have their cells in the same columns. */
	u32 apart = dc->probes ? columns / dc->probes * dc->probes : 0;

	for (i = apart; i < dc->series.rows * dc->probes; i++)
		if (abs(dc->cells[i].first - dc->cells[i - apart].first) > dc_code_slack(dc))
			return true;
	return false;
}

static bool polarity_changes_within_frames(const struct dc_check *dc)
{
	const struct dc_row *top = &dc->rows[0][0];
	u32 row;

	for (row = 1; row < dc->series.rows; row++)
		if (dc->rows[row][0].first != top->first || dc->rows[row][0].last != top->last)
			return true;
	return false;
}

/**
 * dc_count_confirmed() - whether frames that nothing marks do have the mode's number of lines
 * @dc: the rows so far
 *
 * Return: true if the picture repeats after that many, and is not the same in every row.
 */
bool dc_count_confirmed(const struct dc_check *dc)
{
	if (dc->series.frames.count < 2)
		return false;
	return !dc->series.moving && rows_differ(dc);
}

static void note_fault(struct judgement *judgement, u32 row, enum fault fault,
		       struct capture_position position)
{
	if (fault > judgement->fault ||
	    (fault == judgement->fault && position.time < judgement->position.time)) {
		judgement->fault = fault;
		judgement->position = position;
	}
	judgement->rows[row] = max_t(u8, judgement->rows[row], fault);
}

static void judge_row(struct dc_check *dc, struct judgement *judgement, u32 number, u32 bank,
		      bool with_arriving)
{
	const struct dc_row *row = &dc->rows[number][bank];
	u32 frames = dc->series.frames.count;
	bool early = row->sum != (frames % 2 ? row->last : 0);
	bool late = frames % 2 && row->sum != row->first;
	bool arrived = with_arriving && row->arriving;

	if (row->missed)
		return;
	if (frames + arrived >= 2)
		dc->compared[number] |= BIT(bank);
	judgement->early |= early;
	judgement->late |= late;
	if (early || late || row->kept > DC_MOST_FRAMES_KEPT)
		note_fault(judgement, number, UNBALANCED, row->repeated_at);
	else if (row->repeated)
		note_fault(judgement, number, REPEATS, row->repeated_at);
	else if (arrived && row->arriving == row->last)
		note_fault(judgement, number, UNBALANCED, row->arriving_at);
}

/* A cell that is bright in one polarity and dark in the other has DC too. */
static void judge_cells(const struct dc_check *dc, struct judgement *judgement, u32 row)
{
	const struct dc_series *series = &dc->series;
	const struct dc_cell *cells = dc_row_cells(dc, row);
	bool proven = series->frames.count >= PROOF_FRAMES && !series->irregular;
	s64 most = (s64)dc_code_slack(dc) * (series->frames.count / 2);
	u32 i;

	if (dc->rows[row][0].missed || dc->rows[row][0].repeated)
		return;
	for (i = 0; i < dc->probes; i++)
		if (llabs(cells[i].swing) > most)
			note_fault(judgement, row, proven ? PICTURE_ALTERNATES : PICTURE_SWINGS,
				   dc->rows[row][0].arriving_at);
}

/* Return: "row 3", or "rows 0, 2, 5 to 9". */
static struct srcdrv_error list_rows(const bool *listed, u32 height)
{
	struct srcdrv_error list = {}, text;
	u32 ranges = 0, total = 0, more = 0, first, end;

	for (first = 0; first < height; first = end + 1) {
		for (end = first; end < height && listed[end];)
			end++;
		total += end - first;
		if (end == first)
			continue;
		if (ranges++ >= LISTED_RANGES) {
			more += end - first;
			continue;
		}
		srcdrv_error_append(&list, "%s%u", ranges > 1 ? ", " : "", first);
		if (end - first > 1)
			srcdrv_error_append(&list, " to %u", end - 1);
	}
	srcdrv_error_set(&text, "row%s %.120s", total > 1 ? "s" : "", list.text);
	if (more)
		srcdrv_error_append(&text, " and %u more", more);
	return text;
}

/* Return: why the rows may not be where they were counted, or NULL. */
static const char *doubt_about_rows(const struct dc_check *dc)
{
	const struct dc_series *series = &dc->series;

	if (series->doubled && !series->single)
		return "the marks may be two frames apart";
	if (!series->counted || dc_count_confirmed(dc) ||
	    (series->frames.count > 1 && !polarity_changes_within_frames(dc)))
		return NULL;
	return "nothing marks the frames";
}

static enum verdict report(struct dc_check *dc, const struct judgement *judgement)
{
	static const char *const texts[] = {
		[REPEATS] = "the polarity repeats from one frame to the next, though it evens out within the capture, in",
		[PICTURE_SWINGS] = "the picture changes with the polarity, which leaves DC if it goes on, in",
		[PICTURE_ALTERNATES] = "the picture alternates with the polarity, which leaves DC on",
		[UNBALANCED] = "two frames in a row have the same polarity, which leaves DC on",
	};
	const char *doubt = doubt_about_rows(dc);
	enum verdict verdict = judgement->fault >= PICTURE_ALTERNATES && !doubt ?
			       VERDICT_VIOLATION : VERDICT_INCONCLUSIVE;
	u32 height = dc->config->mode.v.active, row;
	struct srcdrv_error *detail = &dc->finding.detail;

	if (!judgement->fault && (!doubt || dc->series.frames.count < 2))
		return VERDICT_PASS;
	if (!finding_count(&dc->finding, verdict,
			   judgement->fault ? judgement->position : dc->rows[0][0].arriving_at))
		return verdict;
	for (row = 0; row < height; row++)
		dc->faulty[row] = judgement->fault && judgement->rows[row] == judgement->fault;
	if (judgement->fault)
		srcdrv_error_set(detail, "%s %.150s", texts[judgement->fault],
				 list_rows(dc->faulty, height).text);
	else
		srcdrv_error_set(detail, "lines %u apart have opposite polarities", height);
	if (doubt)
		srcdrv_error_append(detail, "; but %s: use --map frame=SIGNAL", doubt);
	return verdict;
}

/* Of the series with the tallest frames, flicker gets the first with the worst verdict. */
static void offer_frames(struct dc_check *dc, const struct judgement *judgement,
			 enum verdict verdict)
{
	struct frame_span frames = dc->series.frames;

	if (frames.count < 2)
		verdict = VERDICT_UNCHECKED;
	if (dc->series.rows == dc->shown_rows && verdict <= dc->shown_verdict)
		return;
	if (judgement->late && !judgement->early)
		frames = (struct frame_span){ frames.first + 1, frames.count - 1 };
	dc->shown = frames;
	dc->shown_rows = dc->series.rows;
	dc->shown_verdict = verdict;
}

/**
 * dc_judge_series() - judge the frames that have been added up
 * @dc: the rows so far
 * @with_arriving: a short frame that follows them has arrived, and counts too
 */
void dc_judge_series(struct dc_check *dc, bool with_arriving)
{
	struct judgement judgement;
	u32 row, bank;

	if (!dc->series.frames.count)
		return;
	judgement = (struct judgement){};
	for (row = 0; row < dc->series.rows; row++) {
		for (bank = 0; bank < dc->config->banks; bank++)
			judge_row(dc, &judgement, row, bank, with_arriving);
		judge_cells(dc, &judgement, row);
	}
	offer_frames(dc, &judgement, report(dc, &judgement));
}

/**
 * dc_finish() - pass the rule if every row has been seen to alternate
 * @dc: after the last series has ended
 */
void dc_finish(struct dc_check *dc)
{
	u32 height = dc->config->mode.v.active, compared = 0, row;

	if (dc->finding.verdict > VERDICT_PASS)
		return;
	for (row = 0; row < height; row++)
		compared += dc->compared[row] == BIT(dc->config->banks) - 1;
	if (compared == height)
		finding_note(&dc->finding, VERDICT_PASS, dc->finding.first,
			     "every row alternates from frame to frame");
	else
		finding_unchecked(&dc->finding,
				  "the capture is too short to tell from frame to frame: %u of %u rows are in two frames in a row",
				  compared, height);
}
