/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rule that the polarity alternates, from line to line and from frame to frame. */
#ifndef SRCDRV_RULES_POLARITY_H
#define SRCDRV_RULES_POLARITY_H

#include "rules/findings.h"

/**
 * struct alternation - one bank's polarity so far
 * @level: in the last line
 * @run: the lines for which it has had that level
 * @long_run_at: &polarity_line.number when a run was last longer than the inversion allows; or 0
 * @top_known: @top is set
 * @top: its level in the first line of the last frame
 */
struct alternation {
	bool level;
	u64 run;
	u64 long_run_at;
	bool top_known;
	bool top;
};

/**
 * struct polarity_line - a line on one bank, as this rule needs it
 * @position: where its latch pulse rose
 * @level: the polarity pin at that moment
 * @number: of the line since the capture's beginning or last gap, from 1
 * @frame_start_seen: the beginning of a frame has been seen
 * @has_frame_signal: a frame signal has risen, and so marks the frames
 * @top: it is the first line of a frame, or is counted as one
 * @marked: the frame signal or vertical blanking shows that it is
 * @after_whole_frame: the frame that it ends had a plausible number of lines
 */
struct polarity_line {
	struct capture_position position;
	bool level;
	u64 number;
	bool frame_start_seen;
	bool has_frame_signal;
	bool top;
	bool marked;
	bool after_whole_frame;
};

void polarity_check(struct alternation *state, const struct polarity_line *line,
		    const struct srcdrv_config *config, struct finding *finding);

#endif /* SRCDRV_RULES_POLARITY_H */
