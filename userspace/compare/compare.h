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
 * @joined: it is no rival of the cause before, but explains the line together with it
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
 * struct comparison - the result
 * @possible: the capture has pins that give some bit of a code
 * @gated: its gate pins said which row kept which line
 * @compared: how many lines were
 * @offset: the picture's line at the first of them, if the capture does not show its place
 * @wrong: the lines that differ
 * @doubtful: those that differ, but may be dummy lines after the picture's last
 * @column: the first wrong column of the first wrong line
 * @columns: how many of its columns are wrong
 * @row: the picture's line that it should be
 * @causes: what would explain that line, or failing that one soon after
 * @cause_count: how many
 * @placed: the capture shows which row that line went to
 * @line_shift: rows have the picture's line that is this far below their own; or 0
 * @sent_in_order: yet the whole picture was sent in order and without a pause
 * @excerpt: the lines around the first wrong one
 * @excerpt_row: the picture's line that the first of them should be
 * @excerpt_count: how many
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
