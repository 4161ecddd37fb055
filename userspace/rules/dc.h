/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rule that no row of the glass is left with DC, from frame to frame. */
#ifndef SRCDRV_RULES_DC_H
#define SRCDRV_RULES_DC_H

#include <srcdrv/model.h>

#include "rules/findings.h"

/* The codes of this many cells are followed, spread evenly over the rows. */
#define DC_CELLS	32768

/**
 * struct frame_span - frames that follow each other
 * @first: the number of the first, as in &capture_line.frame
 * @count: how many
 */
struct frame_span {
	u32 first;
	u32 count;
};

/**
 * struct dc_row - one row on one bank, over a series of frames; a polarity is 1 or -1
 * @arriving: in the frame that is arriving; 0 if the row has not been written
 * @first: in the series' first frame
 * @last: in its last
 * @missed: a frame of the series did not write the row
 * @repeated: two frames in a row gave it the same polarity
 * @kept: the frames for which it has had @last; it stays once past the limit
 * @sum: of its polarities
 * @arriving_at: its latch pulse in the frame that is arriving
 * @repeated_at: the one that first repeated a polarity
 */
struct dc_row {
	int arriving;
	int first;
	int last;
	bool missed;
	bool repeated;
	u8 kept;
	s64 sum;
	struct capture_position arriving_at;
	struct capture_position repeated_at;
};

/**
 * struct dc_cell - one cell's codes over a series of frames
 * @arriving: in the frame that is arriving
 * @first: in the series' first frame
 * @last: in its last even frame and its last odd one
 * @swing: the codes of the even frames less those of the odd ones, over whole pairs
 */
struct dc_cell {
	u8 arriving;
	u8 first;
	u8 last[2];
	s64 swing;
};

/**
 * struct dc_frame - how a frame that has ended was told from its neighbours
 * @number: as in &capture_line.frame
 * @lines: with a start pulse, dummy lines included
 * @counted: nothing marks its beginning but the mode's number of lines since the last one
 * @doubtful: the capture may have begun after its first line
 * @doubled: it may be two frames with one mark
 * @single: it lies between two marks, and is certainly one frame
 */
struct dc_frame {
	u32 number;
	u32 lines;
	bool counted;
	bool doubtful;
	bool doubled;
	bool single;
};

/**
 * struct dc_series - whole frames that follow each other without a gap
 * @frames: which
 * @rows: in each; fewer than the mode's if the capture has no taller frame
 * @opening: the first of them
 * @counted: one of them is &dc_frame.counted
 * @doubled: one is &dc_frame.doubled
 * @single: one is &dc_frame.single
 * @moving: a cell's code differs from that of the first frame
 * @irregular: a cell's code differs from that of two frames before
 */
struct dc_series {
	struct frame_span frames;
	u32 rows;
	struct dc_frame opening;
	bool counted;
	bool doubled;
	bool single;
	bool moving;
	bool irregular;
};

/**
 * struct dc_check - the rows so far; large, and all zeros before dc_init()
 * @config: resolved settings
 * @probes: the cells that are followed in each row; 0 if the codes are not known
 * @arriving_rows: the last row that the arriving frame has written, plus one
 * @series: the frames that are being added up
 * @rows: each bank's rows
 * @cells: the cells
 * @compared: for each row, a bit for each bank that has had it in two frames of a series
 * @faulty: the rows that @finding is about
 * @finding: the verdict, which only dc_finish() can make a pass
 * @shown: the frames that show that verdict best, which flicker is to use
 * @shown_rows: the rows in each of those
 * @shown_verdict: their own verdict
 */
struct dc_check {
	const struct srcdrv_config *config;
	u32 probes;
	u32 arriving_rows;
	struct dc_series series;
	struct dc_row rows[SRCDRV_MAX_SIZE][SRCDRV_MAX_BANKS];
	struct dc_cell cells[DC_CELLS];
	u8 compared[SRCDRV_MAX_SIZE];
	bool faulty[SRCDRV_MAX_SIZE];
	struct finding finding;
	struct frame_span shown;
	u32 shown_rows;
	enum verdict shown_verdict;
};

/* dc.c */
void dc_init(struct dc_check *dc, const struct srcdrv_config *config, bool codes_known);
void dc_take_polarity(struct dc_check *dc, u32 row, bool level, struct capture_position position);
void dc_take_codes(struct dc_check *dc, u32 row, const struct srcdrv_model *model);
void dc_end_frame(struct dc_check *dc, const struct dc_frame *frame);
void dc_drop_frame(struct dc_check *dc);
void dc_keep_first_frame(struct dc_check *dc, u32 lines);
void dc_end_series(struct dc_check *dc);

/* dc-verdict.c */
bool dc_count_confirmed(const struct dc_check *dc);
void dc_judge_series(struct dc_check *dc, bool with_arriving);
void dc_finish(struct dc_check *dc);

/* A row may keep a polarity for this many frames, if it then makes up for it. */
#define DC_MOST_FRAMES_KEPT	16

static inline struct dc_cell *dc_row_cells(const struct dc_check *dc, u32 row)
{
	return (struct dc_cell *)&dc->cells[row * dc->probes];
}

/* Codes that differ by no more than this count as the same, so that dither is no change. */
static inline int dc_code_slack(const struct dc_check *dc)
{
	return BIT(dc->config->chip->bits) / 32;
}

#endif /* SRCDRV_RULES_DC_H */
