/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rules that a scan of the gate drivers opens every row, and gives each its own line. */
#ifndef SRCDRV_RULES_SCAN_H
#define SRCDRV_RULES_SCAN_H

#include "rules/findings.h"

/**
 * struct scan_row - one row in one scan
 * @opened: it was open at some time
 * @number: the &capture_line.number of the line that it kept; or 0
 * @unbroken: that line's &capture_line.unbroken
 * @follows_frame: that line's &capture_line.follows_frame
 * @position: where the pulse left it
 */
struct scan_row {
	bool opened;
	u64 number;
	u64 unbroken;
	bool follows_frame;
	struct capture_position position;
};

/**
 * struct scan - one pulse's way down the glass
 * @frame: the scan's &event.frame; 0 if there is no scan
 * @reached: how many rows the pulse has left
 * @height: the number of rows in the mode
 * @last_kept: the number of the last line that an earlier scan gave to a row
 * @after_opening: an earlier scan opened a row, so the controller has started up
 * @lines_cut_off: the capture may have begun after the data of the first rows
 * @excerpt: the file may hold only the top of each frame, on purpose
 * @slow: the capture does not show when a line was sent, only when it was latched
 * @always_open: the gate driver has no gate-off pin
 * @crowded: several rows were open at once
 * @rows: the rows that the pulse has left, from the top
 */
struct scan {
	u32 frame;
	u32 reached;
	u32 height;
	u64 last_kept;
	bool after_opening;
	bool lines_cut_off;
	bool excerpt;
	bool slow;
	bool always_open;
	bool crowded;
	struct scan_row *rows;
};

void scan_judge(const struct scan *scan, struct finding *findings);

#endif /* SRCDRV_RULES_SCAN_H */
