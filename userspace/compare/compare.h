/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture's rows keep, against the picture that they should show. It judges nothing. */
#ifndef SRCDRV_COMPARE_COMPARE_H
#define SRCDRV_COMPARE_COMPARE_H

#include "cells/cells.h"
#include "picture/picture.h"

#define MAX_COLUMNS	(3 * SRCDRV_MAX_SIZE)
#define MAX_CAUSES	16	/* more than there are keys */
#define EXCERPT_LINES	8

/**
 * struct cause - a mistake that would give exactly the wrong line that was seen
 * @key: its name for scripts
 * @joined: it explains the line together with the cause before, and is no alternative to that
 * @text: for people
 */
struct cause {
	const char *key;
	bool joined;
	char text[1200];
};

/* How many lines are of one kind, and where the first and the last of them were. */
struct line_tally {
	u64 count;
	struct capture_position first;
	struct capture_position last;
};

/* A line's codes in the bits that the capture has pins for: the picture's, and the capture's. */
struct compared_line {
	u8 want[MAX_COLUMNS];
	u8 got[MAX_COLUMNS];
};

/**
 * struct comparison - the result of comparing a capture with a picture
 * @possible: the capture has pins that give some bit of a code
 * @gated: the capture's gate pins said which row kept which line
 * @compared: how many lines were compared
 * @offset: the picture's line at the first line compared, if there are no gate pins
 * @wrong: the lines that differ
 * @doubtful: the lines that differ, but may be dummy lines after the picture's last
 * @column: the first wrong column of the first wrong line
 * @columns: how many columns of the first wrong line are wrong
 * @row: the picture's line that the first wrong line should be
 * @causes: what would explain the first wrong line, or failing that one soon after
 * @cause_count: the number of @causes
 * @placed: the capture shows the row of the line that gave @line_shift
 * @line_shift: rows have the picture's line that is this far below their own; or 0
 * @sent_in_order: despite @line_shift, the whole picture was sent in order and without a pause
 * @excerpt: the lines around the first wrong one
 * @excerpt_row: the picture's line that the first line of @excerpt should be
 * @excerpt_count: the number of lines in @excerpt
 */
struct comparison {
	bool possible;
	bool gated;
	u64 compared;
	u32 offset;
	struct line_tally wrong;
	struct line_tally doubtful;
	u32 column;
	u32 columns;
	u32 row;
	struct cause causes[MAX_CAUSES];
	u32 cause_count;
	bool placed;
	int line_shift;
	bool sent_in_order;
	struct compared_line excerpt[EXCERPT_LINES];
	u32 excerpt_row;
	u32 excerpt_count;
};

struct expectation;

struct expectation *expectation_new(struct capture *capture, const struct picture *picture,
				    const u32 *first_line);
void expectation_compare(struct expectation *expectation, struct cells *cells,
			 const struct stretch *stretch);
struct comparison *expectation_finish(struct expectation *expectation);

#endif /* SRCDRV_COMPARE_COMPARE_H */
