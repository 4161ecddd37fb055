/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The state of a comparison with a picture: compare.c fills it, and diagnose.c reads it. */
#ifndef SRCDRV_CHECK_EXPECTATION_H
#define SRCDRV_CHECK_EXPECTATION_H

#include <srcdrv/mapper.h>

#include "capture/state.h"
#include "check/diagnose.h"
#include "picture/picture.h"

#define MAX_COLUMNS	(3 * SRCDRV_MAX_SIZE)

/**
 * struct expectation - the comparison so far; large
 * @capture: the capture
 * @picture: what it should show
 * @config: its settings without the mirror, which gives codes in the order of the columns
 * @phases: how many versions of each line dither makes; 0 if nothing can be compared
 * @sites: where each column travels on the bus
 * @site_columns: the inverse of @sites: the column plus one, or 0 for none
 * @mask: the bits of each column's code that the capture has wires for
 * @line: the current line
 * @got: the codes of the current line, within @mask
 * @want: those of the picture's line
 * @row: the picture's line that the current line should be
 * @pinned: the user gave @offset
 * @offset: the picture's line at line 0 of a capture, until a frame start is seen
 * @seen: the lines compared while @offset is open
 * @seen_count: how many
 * @hashed: @rows is filled
 * @rows: a hash of each version of each of the picture's lines
 * @compared: lines so far
 * @column: the first wrong column of the first wrong line
 * @causes: what would explain that line, or failing that one soon after
 * @cause_count: how many
 * @line_shift: if not 0, the last of them is a shift by this many lines
 * @flipped_lines: wrong lines that are the picture's line as counted from its bottom
 * @unflipped: another wrong line is not
 * @right_lines: since the capture's beginning or last gap
 * @in_doubt: wrong lines have been noted that the next mark would show to be dummy lines
 * @before_doubt: the finding as it was before them
 */
struct expectation {
	struct capture *capture;
	const struct picture *picture;
	struct srcdrv_config config;
	u32 phases;
	struct site sites[MAX_COLUMNS];
	u16 site_columns[SRCDRV_MAX_BANKS][MAX_SLOTS][SRCDRV_MAX_LANES];
	u8 mask[MAX_COLUMNS];
	const struct capture_line *line;
	u8 got[MAX_COLUMNS];
	u8 want[MAX_COLUMNS];
	u32 row;

	bool pinned;
	u32 offset;
	struct seen_line {
		u32 line;
		u64 hash;
	} seen[SRCDRV_MAX_SIZE];
	u32 seen_count;
	bool hashed;
	u64 rows[SRCDRV_MAX_SIZE][SRCDRV_FRC_FRAMES];

	u64 compared;
	u32 column;
	struct cause causes[MAX_CAUSES];
	u32 cause_count;
	u32 line_shift;
	u32 flipped_lines;
	bool unflipped;

	u64 right_lines;
	bool in_doubt;
	struct finding before_doubt;
};

static inline u8 wrong_bits(const struct expectation *expectation, u32 column)
{
	return (expectation->want[column] & expectation->mask[column]) ^ expectation->got[column];
}

#endif /* SRCDRV_CHECK_EXPECTATION_H */
