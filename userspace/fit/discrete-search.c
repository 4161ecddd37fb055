// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finds the best solution when each tap has a few candidate steps. A code
 * depends only on the taps on either side, so dynamic programming from tap to
 * tap is exact. This gives the optimiser a start that avoids the local minima
 * of a noisy curve, and rounds its result better than the nearest step does.
 */

#include <stdlib.h>

#include "fit/problem.h"

#define MAX_SEGMENTS	(SRCDRV_MAX_TAPS - 1)
#define MAX_CHOICES	96
#define NEARBY_REACH	8
#define NEARBY_ROUNDS	64
/* Errors that differ by less are equal, whatever the rounding of the arithmetic. */
#define TIE		0.000000001

struct cost {
	double worst;
	double squares;
};

/**
 * struct candidates - each tap's candidate steps, and what they cost
 * @choices: how many each tap has
 * @step: each tap's choices
 * @cost: of the codes from a tap to the next, by the choice for each of the two
 */
struct candidates {
	int choices;
	int step[SRCDRV_MAX_TAPS][MAX_CHOICES];
	struct cost cost[MAX_SEGMENTS][MAX_CHOICES][MAX_CHOICES];
};

static struct cost segment_cost(const struct fit_problem *problem, u32 tap, int from, int to)
{
	struct cost cost = {};
	u32 code;

	if (from - to < problem->gap[tap])
		return (struct cost){ INFINITY, INFINITY };
	for (code = problem->first_code[tap]; code < problem->first_code[tap + 1]; code++) {
		double error = problem_code_error(problem, code, problem_swing_uv(problem, from),
						  problem_swing_uv(problem, to));

		cost.worst = fmax(cost.worst, fabs(error));
		cost.squares += error * error;
	}
	return cost;
}

static double extend(double before, struct cost cost, double allowed)
{
	if (isinf(allowed))
		return fmax(before, cost.worst);
	return cost.worst <= allowed ? before + cost.squares : INFINITY;
}

/*
 * With no bound in @allowed, find the least worst error. With one, find the
 * least sum of squares among the solutions that keep to it.
 */
static double best_path(const struct fit_problem *problem, const struct candidates *candidates,
			double allowed, struct solution *solution)
{
	double total[SRCDRV_MAX_TAPS][MAX_CHOICES] = {}, least;
	int via[SRCDRV_MAX_TAPS][MAX_CHOICES] = {};
	int last = problem->taps - 1, tap, from, to, best = 0;

	for (tap = 1; tap <= last; tap++) {
		for (to = 0; to < candidates->choices; to++) {
			total[tap][to] = INFINITY;
			for (from = 0; from < candidates->choices; from++) {
				double sum = extend(total[tap - 1][from],
						    candidates->cost[tap - 1][from][to], allowed);

				if (sum < total[tap][to] - TIE) {
					total[tap][to] = sum;
					via[tap][to] = from;
				}
			}
		}
	}
	for (to = 1; to < candidates->choices; to++)
		if (total[last][to] < total[last][best] - TIE)
			best = to;
	least = total[last][best];
	for (tap = last; tap >= 0; best = via[tap--][best])
		solution->step[tap] = candidates->step[tap][best];
	return least;
}

/* A few taps often fix the worst error, so a second pass minimises the squares of the rest. */
static void solve(const struct fit_problem *problem, struct candidates *candidates,
		  struct solution *solution)
{
	int from, to;
	u32 tap;

	for (tap = 0; tap + 1 < problem->taps; tap++)
		for (from = 0; from < candidates->choices; from++)
			for (to = 0; to < candidates->choices; to++)
				candidates->cost[tap][from][to] =
					segment_cost(problem, tap, candidates->step[tap][from],
						     candidates->step[tap + 1][to]);
	best_path(problem, candidates, best_path(problem, candidates, INFINITY, solution) + TIE,
		  solution);
}

static void improve_nearby(const struct fit_problem *problem, struct candidates *candidates,
			   int stride, struct solution *solution)
{
	struct solution before;
	int rounds = 0, i;
	u32 tap;

	candidates->choices = 2 * NEARBY_REACH + 1;
	do {
		before = *solution;
		for (i = 0; i < candidates->choices; i++) {
			/* 0, -1, 1, -2 and so on: ties go to the first, which is not to move. */
			int move = stride * (i % 2 ? -(i + 1) / 2 : i / 2);

			for (tap = 0; tap < problem->taps; tap++)
				candidates->step[tap][i] = clamp(before.step[tap] + move,
								 problem->low, problem->high);
		}
		solve(problem, candidates, solution);
	} while (memcmp(&before, solution, sizeof(before)) && ++rounds < NEARBY_ROUNDS);
}

/**
 * search_whole_range() - search the whole legal range coarsely, then about the best more finely
 * @problem: the problem, with room for all its taps
 * @solution: receives the best found; the best of all if the steps are few
 *
 * Return: 0 or -ENOMEM.
 */
int search_whole_range(const struct fit_problem *problem, struct solution *solution)
{
	struct candidates *candidates = malloc(sizeof(*candidates));
	int span = problem->high - problem->low, i;
	u32 tap;

	if (!candidates)
		return -ENOMEM;
	candidates->choices = min(span + 1, MAX_CHOICES);
	for (tap = 0; tap < problem->taps; tap++)
		for (i = 0; i < candidates->choices; i++)
			candidates->step[tap][i] = problem->low +
						   span * i / (candidates->choices - 1);
	solve(problem, candidates, solution);
	for (i = span / MAX_CHOICES / 2; i > 1; i /= 3)
		improve_nearby(problem, candidates, i, solution);
	free(candidates);
	return 0;
}

/**
 * search_nearby() - move to the best solution nearby until there is no better
 * @problem: the problem
 * @solution: a legal solution, which gets no worse
 *
 * Return: 0 or -ENOMEM.
 */
int search_nearby(const struct fit_problem *problem, struct solution *solution)
{
	struct candidates *candidates = malloc(sizeof(*candidates));

	if (!candidates)
		return -ENOMEM;
	improve_nearby(problem, candidates, 1, solution);
	free(candidates);
	return 0;
}
