/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The fit's problem: to choose each tap's swing about a common centre.
 * Mirroring the halves leaves no DC on a still picture and halves the unknowns.
 */
#ifndef SRCDRV_FIT_PROBLEM_H
#define SRCDRV_FIT_PROBLEM_H

#include "fit/target.h"

/**
 * struct fit_problem - the taps that a fit may move, and the steps that they may take
 * @target: what it aims at
 * @taps: how many; only those that are driven in both halves
 * @tap: each one's number on the chip, from code 0
 * @first_code: the first code from each on; for the last, the number of codes
 * @gap: the fewest steps from each down to the next
 * @share: how far each code lies from the tap before it to the next, 0 to 1
 * @step_uv: the distance between the voltages that a reference can have
 * @sum: a positive reference's step plus its mirror image's; twice the centre
 * @low: the lowest legal step of a positive reference
 * @high: the highest
 */
struct fit_problem {
	const struct target *target;
	u32 taps;
	u32 tap[SRCDRV_MAX_TAPS];
	u32 first_code[SRCDRV_MAX_TAPS];
	int gap[SRCDRV_MAX_TAPS];
	double share[SRCDRV_MAX_CODES];
	double step_uv;
	int sum;
	int low;
	int high;
};

/**
 * struct solution - a step for each free tap
 * @step: of each tap's positive reference
 */
struct solution {
	int step[SRCDRV_MAX_TAPS];
};

static inline double problem_swing_uv(const struct fit_problem *problem, int step)
{
	return (step - problem->sum / 2.0) * problem->step_uv;
}

/* The signed L* error of a code, given the swings of the taps on either side. */
static inline double problem_code_error(const struct fit_problem *problem, u32 code, double from_uv,
					double to_uv)
{
	return target_swing_lightness(problem->target,
				      from_uv + (to_uv - from_uv) * problem->share[code]) -
	       problem->target->lightness[code];
}

/* discrete-search.c */
int search_whole_range(const struct fit_problem *problem, struct solution *solution);
int search_nearby(const struct fit_problem *problem, struct solution *solution);

/* minimax.c */
int minimax_solve(const struct fit_problem *problem, double *swing_uv);

#endif /* SRCDRV_FIT_PROBLEM_H */
