/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The lines around a capture's first wrong one: as expected, and as received. */
#ifndef SRCDRV_DRAW_DIFFERENCE_H
#define SRCDRV_DRAW_DIFFERENCE_H

#include "check/expectation.h"
#include "draw/canvas.h"

#define DIFFERENCE_LINES	8

/**
 * struct difference - successive lines; large, and all zeros but for @expectation at first
 * @expectation: the comparison
 * @compared: its count of lines when it was last looked at
 * @found: one of the lines is the first wrong one
 * @found_at: the time of that line
 * @closed: no more are taken
 * @first_row: the picture's line that the first should be
 * @count: lines
 * @lines: their codes, in the bits that the capture has pins for
 * @lines.want: the picture's
 * @lines.got: the capture's
 */
struct difference {
	const struct expectation *expectation;
	u64 compared;
	bool found;
	u64 found_at;
	bool closed;
	u32 first_row;
	u32 count;
	struct compared_line {
		u8 want[MAX_COLUMNS];
		u8 got[MAX_COLUMNS];
	} lines[DIFFERENCE_LINES];
};

void difference_take(struct difference *difference);
void difference_draw(struct canvas *canvas, const struct difference *difference);

#endif /* SRCDRV_DRAW_DIFFERENCE_H */
