// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Adds up each row's polarity, and some cells' codes, over a series of frames.
 * dc-verdict.c judges the sums.
 *
 * A capture begins and ends anywhere, so only its tallest frames make a series.
 * A shorter frame ends the series, and its rows are held against the frame before.
 */

#include <stdlib.h>

#include "rules/dc.h"

/**
 * dc_init() - get ready for a capture
 * @dc: all zeros
 * @config: resolved settings; must outlive @dc
 * @codes_known: the capture has the pins that give the codes
 */
void dc_init(struct dc_check *dc, const struct srcdrv_config *config, bool codes_known)
{
	dc->config = config;
	if (codes_known)
		dc->probes = min(srcdrv_config_columns(config), DC_CELLS / config->mode.v.active);
}

/**
 * dc_take_polarity() - note a row's polarity on one bank in the frame that is arriving
 * @dc: the rows so far
 * @row: less than the mode's height
 * @level: of the polarity pin
 * @position: the latch pulse, with its bank
 */
void dc_take_polarity(struct dc_check *dc, u32 row, bool level, struct capture_position position)
{
	dc->rows[row][position.bank].arriving = level ? 1 : -1;
	dc->rows[row][position.bank].arriving_at = position;
}

/**
 * dc_take_codes() - note that a row has been written, and with what
 * @dc: the rows so far
 * @row: less than the mode's height
 * @model: with that row's line on its outputs
 */
void dc_take_codes(struct dc_check *dc, u32 row, const struct srcdrv_model *model)
{
	u32 columns = srcdrv_config_columns(dc->config), i;
	struct dc_cell *cells = dc_row_cells(dc, row);

	dc->arriving_rows = row + 1;
	/* Each row's cells lie one column further on, so that every column has some. */
	for (i = 0; i < dc->probes; i++) {
		u32 column = i * columns / dc->probes + row % (columns / dc->probes);

		cells[i].arriving = srcdrv_model_column(model, column).code;
	}
}

/**
 * dc_drop_frame() - forget the lines that have arrived since the last frame ended
 * @dc: the rows so far
 */
void dc_drop_frame(struct dc_check *dc)
{
	u32 row, bank;

	for (row = 0; row < dc->arriving_rows; row++)
		for (bank = 0; bank < dc->config->banks; bank++)
			dc->rows[row][bank].arriving = 0;
	dc->arriving_rows = 0;
}

static void open_row(struct dc_row *row, int polarity)
{
	row->first = polarity;
	row->last = polarity;
	row->sum = polarity;
	row->kept = 1;
	row->missed = !polarity;
	row->repeated = false;
}

static void add_to_row(struct dc_row *row)
{
	bool same = row->arriving == row->last;

	if (same && !row->repeated)
		row->repeated_at = row->arriving_at;
	if (row->kept <= DC_MOST_FRAMES_KEPT)
		row->kept = same ? row->kept + 1 : 1;
	row->repeated |= same;
	row->missed |= !row->arriving;
	row->last = row->arriving;
	row->sum += row->arriving;
}

static void open_cell(struct dc_cell *cell, u8 code)
{
	*cell = (struct dc_cell){ .arriving = cell->arriving, .first = code, .last = { code } };
}

static void add_to_cell(struct dc_series *series, struct dc_cell *cell, int slack)
{
	u32 odd = series->frames.count % 2;

	series->moving |= abs(cell->arriving - cell->first) > slack;
	if (series->frames.count >= 2)
		series->irregular |= abs(cell->arriving - cell->last[odd]) > slack;
	cell->last[odd] = cell->arriving;
	if (odd)
		cell->swing += cell->last[0] - cell->last[1];
}

static void add_frame(struct dc_check *dc, const struct dc_frame *frame)
{
	struct dc_series *series = &dc->series;
	bool opens = !series->frames.count;
	int slack = dc_code_slack(dc);
	u32 row, bank, i;

	if (opens)
		*series = (struct dc_series){
			.frames.first = frame->number, .rows = dc->arriving_rows, .opening = *frame
		};
	for (row = 0; row < series->rows; row++) {
		for (bank = 0; bank < dc->config->banks; bank++) {
			if (opens)
				open_row(&dc->rows[row][bank], dc->rows[row][bank].arriving);
			else
				add_to_row(&dc->rows[row][bank]);
		}
	}
	for (i = 0; i < series->rows * dc->probes; i++) {
		if (opens)
			open_cell(&dc->cells[i], dc->cells[i].arriving);
		else
			add_to_cell(series, &dc->cells[i], slack);
	}
	series->frames.count++;
	series->counted |= frame->counted;
	series->doubled |= frame->doubled;
	series->single |= frame->single;
}

/**
 * dc_end_series() - judge the frames so far, because the next do not follow on from them
 * @dc: the rows so far
 */
void dc_end_series(struct dc_check *dc)
{
	dc_judge_series(dc, false);
	dc->series.frames.count = 0;
}

/* With dummy lines, a frame whose beginning was not captured can still fill every row. */
static bool opening_is_misplaced(const struct dc_check *dc, const struct dc_frame *second)
{
	const struct dc_frame *opening = &dc->series.opening;

	if (dc->series.frames.count != 1 || !opening->doubtful || second->counted)
		return false;
	return second->lines > opening->lines ||
	       (second->lines < opening->lines && opening->lines != dc->config->mode.v.active);
}

/**
 * dc_end_frame() - finish the frame that has been arriving
 * @dc: the rows so far
 * @frame: what is known of it
 */
void dc_end_frame(struct dc_check *dc, const struct dc_frame *frame)
{
	struct dc_series *series = &dc->series;

	if (opening_is_misplaced(dc, frame))
		series->frames.count = 0;
	if (dc->arriving_rows > series->rows)
		dc_end_series(dc);
	if (dc->arriving_rows && dc->arriving_rows >= series->rows) {
		add_frame(dc, frame);
	} else {
		series->counted |= frame->counted;
		dc_judge_series(dc, true);
		series->frames.count = 0;
	}
	dc_drop_frame(dc);
}

/**
 * dc_keep_first_frame() - take back every frame of the series but its first
 * @dc: the rows so far, of which the later ones have turned out to be dummy lines
 * @lines: in the first frame, with those
 */
void dc_keep_first_frame(struct dc_check *dc, u32 lines)
{
	struct dc_series *series = &dc->series;
	u32 row, bank, i;

	dc_drop_frame(dc);
	if (!series->frames.count)
		return;
	*series = (struct dc_series){
		.frames = { series->frames.first, 1 },
		.rows = series->rows,
		.opening = series->opening,
	};
	series->opening.lines = lines;
	for (row = 0; row < series->rows; row++)
		for (bank = 0; bank < dc->config->banks; bank++)
			open_row(&dc->rows[row][bank], dc->rows[row][bank].first);
	for (i = 0; i < series->rows * dc->probes; i++)
		open_cell(&dc->cells[i], dc->cells[i].first);
}
