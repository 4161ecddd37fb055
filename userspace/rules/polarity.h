/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rule that the polarity alternates from line to line, as the inversion setting says. */
#ifndef SRCDRV_RULES_POLARITY_H
#define SRCDRV_RULES_POLARITY_H

#include "rules/findings.h"

/**
 * struct alternation - one bank's polarity so far
 * @level: in the last line
 * @run: the lines for which it has had that level
 * @long_run_at: &polarity_line.number when a run was last longer than the inversion allows; or 0
 */
struct alternation {
	bool level;
	u64 run;
	u64 long_run_at;
};

/**
 * struct polarity_line - a line on one bank, as this rule needs it
 * @position: where its latch pulse rose
 * @level: the polarity pin at that moment
 * @number: of the line since the capture's beginning or last gap, from 1
 * @frame_start_seen: the beginning of a frame has been seen
 * @has_frame_signal: a frame signal has risen, and so marks the frames
 */
struct polarity_line {
	struct capture_position position;
	bool level;
	u64 number;
	bool frame_start_seen;
	bool has_frame_signal;
};

void polarity_check(struct alternation *state, const struct polarity_line *line,
		    const struct srcdrv_config *config, struct finding *finding);

#endif /* SRCDRV_RULES_POLARITY_H */
