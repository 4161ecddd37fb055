/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Holds a capture to every rule. All verdicts are given in this folder. */
#ifndef SRCDRV_RULES_JUDGE_H
#define SRCDRV_RULES_JUDGE_H

#include "compare/compare.h"
#include "rules/findings.h"

/* The largest deviation of an output in the built-in chips' datasheets. */
#define DEFAULT_DC_LIMIT_UV	20000

typedef void judge_steps_fn(void *context, const struct trace_step *steps, int count);

/**
 * struct judge_request - what to judge a capture by, and who else is to see it
 * @dc_limit_uv: the most DC that a cycle may leave on a cell
 * @expectation: compares the capture with a picture; or NULL
 * @on_latch: as in &struct capture_listener; or NULL
 * @on_steps: is shown the pins' levels, with pulses high; or NULL
 * @context: the first argument of @on_latch and @on_steps
 */
struct judge_request {
	u32 dc_limit_uv;
	struct expectation *expectation;
	capture_latch_fn *on_latch;
	judge_steps_fn *on_steps;
	void *context;
};

/**
 * struct judgement - a capture that has been read; large
 * @info: what is known of the capture
 * @cells: what its cells hold, in the stretch that shows most about DC
 * @comparison: the result of the request's @expectation; or NULL
 * @findings: one for each rule
 * @clock_fs: the first bank's mean clock period, without its pauses; or 0
 * @dc: the finding on DC alone; RULE_ALTERNATION's also covers the polarity from line to line
 * @dc_uv: the figure that @dc gives; negative if there is none
 * @dc_limit_uv: the most DC that a cycle may leave on a cell
 * @dc_rows: the rows that @dc is about
 */
struct judgement {
	const struct capture_info *info;
	struct cells *cells;
	struct comparison *comparison;
	struct finding findings[RULE_COUNT];
	double clock_fs;
	struct finding dc;
	double dc_uv;
	u32 dc_limit_uv;
	bool dc_rows[SRCDRV_MAX_SIZE];
};

int judge_capture(struct judgement **result, struct capture *capture,
		  const struct judge_request *request, struct srcdrv_error *error);
void judgement_warn(const struct judgement *judgement);
void judgement_free(struct judgement *judgement);

#endif /* SRCDRV_RULES_JUDGE_H */
