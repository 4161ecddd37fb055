/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rules that a scan of the gate drivers opens every row, and gives each its own line. */
#ifndef SRCDRV_RULES_SCAN_H
#define SRCDRV_RULES_SCAN_H

#include "rules/findings.h"

/**
 * struct line_identity - one line of data among those of a capture
 * @number: from 1; 0 if the columns have had no line yet
 * @place: how many lines came between the last vertical blanking and this one
 * @after_frame: @place is 0, and a frame's worth of lines came before that blanking
 */
struct line_identity {
	u64 number;
	u64 place;
	bool after_frame;
};

/**
 * struct scan_row - one row in one scan
 * @opened: it was open at some time
 * @line: what it kept
 * @position: where the pulse left it
 */
struct scan_row {
	bool opened;
	struct line_identity line;
	struct capture_position position;
};

/**
 * struct scan - one pulse's way down the glass
 * @rows: those that it has left
 * @reached: how many those are
 * @height: the mode's
 * @last_kept: the number of the last line that an earlier scan gave to a row
 * @after_opening: an earlier scan opened a row, so the controller has started up
 * @lines_cut_off: the capture may have begun after the data of the first rows
 * @excerpt: the file may hold only the top of each frame, on purpose
 */
struct scan {
	struct scan_row rows[SRCDRV_MAX_SIZE];
	u32 reached;
	u32 height;
	u64 last_kept;
	bool after_opening;
	bool lines_cut_off;
	bool excerpt;
};

void scan_judge(const struct scan *scan, struct finding *findings);

#endif /* SRCDRV_RULES_SCAN_H */
