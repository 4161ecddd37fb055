// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The least worst error, with NLopt. A maximum is not smooth, so the unknowns are
 * the taps' swings in volts and then a bound; the bound is minimised while the
 * constraints keep each code's error within it.
 */

#include <nlopt.h>

#include "fit/problem.h"

#define MAX_EVALUATIONS	200
/* Slopes are taken over this span, which smooths the kinks between a curve's points. */
#define SLOPE_SPAN_UV	2000.0

static double bound(unsigned int count, const double *x, double *gradient, void *context)
{
	unsigned int i;

	(void)context;
	for (i = 0; gradient && i < count; i++)
		gradient[i] = i == count - 1;
	return x[count - 1];
}

/* Two constraints for each code: its error from above, and from below. */
static void errors(unsigned int rows, double *result, unsigned int count, const double *x,
		   double *gradient, void *context)
{
	const struct fit_problem *problem = context;
	u32 row, tap = 0;

	if (gradient)
		memset(gradient, 0, sizeof(*gradient) * rows * count);
	for (row = 0; row < rows; row++) {
		double sign = row % 2 ? -1 : 1, from_uv, to_uv, error, slope;
		u32 code = row / 2;

		tap += code == problem->first_code[tap + 1];
		from_uv = x[tap] * 1e6;
		to_uv = x[tap + 1] * 1e6;
		error = problem_code_error(problem, code, from_uv, to_uv);
		result[row] = sign * error - x[count - 1];
		if (!gradient)
			continue;
		slope = (problem_code_error(problem, code, from_uv + SLOPE_SPAN_UV / 2,
					    to_uv + SLOPE_SPAN_UV / 2) -
			 problem_code_error(problem, code, from_uv - SLOPE_SPAN_UV / 2,
					    to_uv - SLOPE_SPAN_UV / 2)) *
			sign * 1e6 / SLOPE_SPAN_UV;
		gradient[row * count + tap] = slope * (1 - problem->share[code]);
		gradient[row * count + tap + 1] = slope * problem->share[code];
		gradient[row * count + count - 1] = -1;
	}
}

static void order(unsigned int rows, double *result, unsigned int count, const double *x,
		  double *gradient, void *context)
{
	const struct fit_problem *problem = context;
	u32 tap, i;

	for (tap = 0; tap < rows; tap++) {
		result[tap] = x[tap + 1] - x[tap] + problem->gap[tap] * problem->step_uv / 1e6;
		for (i = 0; gradient && i < count; i++)
			gradient[tap * count + i] = (i == tap + 1) - (i == tap);
	}
}

static bool set_up(nlopt_opt optimiser, const struct fit_problem *problem)
{
	double slack[2 * SRCDRV_MAX_CODES];
	void *context = (void *)problem;
	unsigned int i;

	/* NLopt returns the best point that it holds to be feasible. */
	for (i = 0; i < ARRAY_SIZE(slack); i++)
		slack[i] = 0.0001;
	return nlopt_set_min_objective(optimiser, bound, NULL) > 0 &&
	       nlopt_set_lower_bounds1(optimiser, problem_swing_uv(problem,
								   problem->low) / 1e6) > 0 &&
	       nlopt_set_upper_bounds1(optimiser, problem_swing_uv(problem,
								   problem->high) / 1e6) > 0 &&
	       nlopt_set_lower_bound(optimiser, problem->taps, 0) > 0 &&
	       nlopt_set_upper_bound(optimiser, problem->taps, HUGE_VAL) > 0 &&
	       nlopt_add_inequality_mconstraint(optimiser, 2 * problem->target->codes, errors,
						context, slack) > 0 &&
	       nlopt_add_inequality_mconstraint(optimiser, problem->taps - 1, order, context,
						slack) > 0 &&
	       nlopt_set_xtol_abs1(optimiser, 0.000001) > 0 &&
	       nlopt_set_maxeval(optimiser, MAX_EVALUATIONS) > 0;
}

/**
 * minimax_solve() - minimise the worst error, with no regard to the steps
 * @problem: the problem
 * @swing_uv: each tap's swing: a legal start, and then the result
 *
 * On a rough curve the optimiser may stop early. What it has reached is still
 * worth having, so the caller must judge the result.
 *
 * Return: 0 or -ENOMEM.
 */
int minimax_solve(const struct fit_problem *problem, double *swing_uv)
{
	nlopt_opt optimiser = nlopt_create(NLOPT_LD_SLSQP, problem->taps + 1);
	double x[SRCDRV_MAX_TAPS + 1], least;
	nlopt_result result = NLOPT_OUT_OF_MEMORY;
	u32 tap;

	for (tap = 0; tap < problem->taps; tap++)
		x[tap] = swing_uv[tap] / 1e6;
	/* L* ends at 100, so the start is feasible. */
	x[problem->taps] = 100;
	if (optimiser && set_up(optimiser, problem))
		result = nlopt_optimize(optimiser, x, &least);
	nlopt_destroy(optimiser);
	for (tap = 0; tap < problem->taps; tap++)
		swing_uv[tap] = x[tap] * 1e6;
	return result == NLOPT_OUT_OF_MEMORY ? -ENOMEM : 0;
}
