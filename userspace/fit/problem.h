/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The fit's problem: a chain of taps, each with a swing about a common centre.
 * Mirroring the halves leaves no DC on a still picture and halves the unknowns.
 */
#ifndef SRCDRV_FIT_PROBLEM_H
#define SRCDRV_FIT_PROBLEM_H

#include "fit/target.h"

/**
 * struct chain - the taps that a fit may move, and the steps that they may take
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
struct chain {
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
 * struct placing - a solution
 * @step: of each tap's positive reference
 */
struct placing {
	int step[SRCDRV_MAX_TAPS];
};

static inline double chain_swing_uv(const struct chain *chain, int step)
{
	return (step - chain->sum / 2.0) * chain->step_uv;
}

/* The signed L* error of a code, given the swings of the taps on either side. */
static inline double chain_code_error(const struct chain *chain, u32 code, double from_uv,
				      double to_uv)
{
	return target_swing_lightness(chain->target,
				      from_uv + (to_uv - from_uv) * chain->share[code]) -
	       chain->target->lightness[code];
}

/* lattice.c */
int lattice_survey(const struct chain *chain, struct placing *placing);
int lattice_settle(const struct chain *chain, struct placing *placing);

/* minimax.c */
int minimax_solve(const struct chain *chain, double *swing_uv);

#endif /* SRCDRV_FIT_PROBLEM_H */
