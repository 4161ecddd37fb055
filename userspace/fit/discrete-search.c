// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The best placing among a few steps for each tap. A code depends only on the
 * taps on either side, so dynamic programming along the chain finds it exactly.
 * That gives the optimiser a start that no bump in a measured curve can trap,
 * and rounds its result better than taking the nearest step does.
 */

#include <stdlib.h>

#include "fit/problem.h"

#define MAX_SEGMENTS	(SRCDRV_MAX_TAPS - 1)
#define SURVEY_CHOICES	96
#define SETTLE_REACH	8
#define SETTLE_ROUNDS	64
/* Errors that differ by less are equal, whatever the rounding of the arithmetic. */
#define TIE		0.000000001

struct cost {
	double worst;
	double squares;
};

/**
 * struct lattice - the choices and what they cost
 * @choices: for each tap
 * @step: each tap's choices
 * @cost: of the codes from a tap to the next, by the choice for each of the two
 */
struct lattice {
	int choices;
	int step[SRCDRV_MAX_TAPS][SURVEY_CHOICES];
	struct cost cost[MAX_SEGMENTS][SURVEY_CHOICES][SURVEY_CHOICES];
};

static struct cost segment_cost(const struct chain *chain, u32 tap, int from, int to)
{
	struct cost cost = {};
	u32 code;

	if (from - to < chain->gap[tap])
		return (struct cost){ INFINITY, INFINITY };
	for (code = chain->first_code[tap]; code < chain->first_code[tap + 1]; code++) {
		double error = chain_code_error(chain, code, chain_swing_uv(chain, from),
						chain_swing_uv(chain, to));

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
 * least sum of squares among the placings that keep to it.
 */
static double walk(const struct chain *chain, const struct lattice *lattice, double allowed,
		   struct placing *placing)
{
	double total[SRCDRV_MAX_TAPS][SURVEY_CHOICES] = {}, least;
	int via[SRCDRV_MAX_TAPS][SURVEY_CHOICES] = {};
	int last = chain->taps - 1, tap, from, to, best = 0;

	for (tap = 1; tap <= last; tap++) {
		for (to = 0; to < lattice->choices; to++) {
			total[tap][to] = INFINITY;
			for (from = 0; from < lattice->choices; from++) {
				double sum = extend(total[tap - 1][from],
						    lattice->cost[tap - 1][from][to], allowed);

				if (sum < total[tap][to] - TIE) {
					total[tap][to] = sum;
					via[tap][to] = from;
				}
			}
		}
	}
	for (to = 1; to < lattice->choices; to++)
		if (total[last][to] < total[last][best] - TIE)
			best = to;
	least = total[last][best];
	for (tap = last; tap >= 0; best = via[tap--][best])
		placing->step[tap] = lattice->step[tap][best];
	return least;
}

/* The worst error often lies with a few taps; the others should still do their best. */
static void solve(const struct chain *chain, struct lattice *lattice, struct placing *placing)
{
	int from, to;
	u32 tap;

	for (tap = 0; tap + 1 < chain->taps; tap++)
		for (from = 0; from < lattice->choices; from++)
			for (to = 0; to < lattice->choices; to++)
				lattice->cost[tap][from][to] =
					segment_cost(chain, tap, lattice->step[tap][from],
						     lattice->step[tap + 1][to]);
	walk(chain, lattice, walk(chain, lattice, INFINITY, placing) + TIE, placing);
}

static void settle(const struct chain *chain, struct lattice *lattice, int stride,
		   struct placing *placing)
{
	struct placing before;
	int rounds = 0, i;
	u32 tap;

	lattice->choices = 2 * SETTLE_REACH + 1;
	do {
		before = *placing;
		for (i = 0; i < lattice->choices; i++) {
			/* 0, -1, 1, -2 and so on: of equal choices the first wins, and so stays. */
			int move = stride * (i % 2 ? -(i + 1) / 2 : i / 2);

			for (tap = 0; tap < chain->taps; tap++)
				lattice->step[tap][i] = clamp(before.step[tap] + move, chain->low,
							      chain->high);
		}
		solve(chain, lattice, placing);
	} while (memcmp(&before, placing, sizeof(before)) && ++rounds < SETTLE_ROUNDS);
}

/**
 * lattice_survey() - search the whole legal range coarsely, then about the best more finely
 * @chain: the problem, with room for all its taps
 * @placing: receives the best found; the best of all if the steps are few
 *
 * Return: 0 or -ENOMEM.
 */
int lattice_survey(const struct chain *chain, struct placing *placing)
{
	struct lattice *lattice = malloc(sizeof(*lattice));
	int span = chain->high - chain->low, i;
	u32 tap;

	if (!lattice)
		return -ENOMEM;
	lattice->choices = min(span + 1, SURVEY_CHOICES);
	for (tap = 0; tap < chain->taps; tap++)
		for (i = 0; i < lattice->choices; i++)
			lattice->step[tap][i] = chain->low + span * i / (lattice->choices - 1);
	solve(chain, lattice, placing);
	for (i = span / SURVEY_CHOICES / 2; i > 1; i /= 3)
		settle(chain, lattice, i, placing);
	free(lattice);
	return 0;
}

/**
 * lattice_settle() - move to the best placing nearby until there is no better
 * @chain: the problem
 * @placing: a legal placing, which gets no worse
 *
 * Return: 0 or -ENOMEM.
 */
int lattice_settle(const struct chain *chain, struct placing *placing)
{
	struct lattice *lattice = malloc(sizeof(*lattice));

	if (!lattice)
		return -ENOMEM;
	settle(chain, lattice, 1, placing);
	free(lattice);
	return 0;
}
