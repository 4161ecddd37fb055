// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The references and VCOM that come nearest to a target. */

#include "fit/fit.h"
#include "fit/problem.h"
#include "fit/references.h"

/* How many centres to try if a buffer's range is not symmetric about the target's centre. */
#define CENTRES		8
/* A centre further from the target's must gain this much L* to be chosen. */
#define WORTH_MOVING	0.01
/* The last code may lie this far outside a curve from the panel, as rounding has it. */
#define ROUNDING_UV	1000

/**
 * struct job - a fit in progress
 * @config: the settings at the start
 * @steps: the voltages that a reference can have
 * @problem: the problem, about the centre being tried
 * @least_uv: with a curve from the panel, the least swing of the innermost tap
 */
struct job {
	const struct srcdrv_config *config;
	const struct steps *steps;
	struct fit_problem problem;
	double least_uv;
};

/* Return: in how many of the two halves a tap is driven. */
static u32 driven(const struct srcdrv_config *config, u32 tap)
{
	return (config->gamma_uv[tap] != SRCDRV_TAP_OPEN) +
	       (config->gamma_uv[opposite_pin(config->chip, tap)] != SRCDRV_TAP_OPEN);
}

static double ladder_share(const struct srcdrv_chip *chip, u32 from_tap, u32 to_tap, u32 code)
{
	double from = srcdrv_chip_ladder_units(chip, chip->tap_codes[from_tap]);
	double to = srcdrv_chip_ladder_units(chip, chip->tap_codes[to_tap]);

	return (srcdrv_chip_ladder_units(chip, code) - from) / (to - from);
}

/* Only taps driven in both halves are free. One that is open in a half must mirror that half. */
static void find_free_taps(struct fit_problem *problem, const struct srcdrv_config *config)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 tap, code;

	for (tap = 0; tap < chip->taps; tap++) {
		if (driven(config, tap) == 2) {
			problem->tap[problem->taps] = tap;
			problem->first_code[problem->taps++] = chip->tap_codes[tap];
		}
		if (driven(config, tap) && tap + 1 < chip->taps)
			problem->gap[problem->taps - 1] += !chip->references_may_tie;
	}
	problem->first_code[problem->taps - 1] = problem->target->codes;
	for (tap = 0; tap + 1 < problem->taps; tap++)
		for (code = problem->first_code[tap]; code < problem->first_code[tap + 1]; code++)
			problem->share[code] = ladder_share(chip, problem->tap[tap],
							    problem->tap[tap + 1], code);
}

static double to_steps(const struct steps *steps, double uv)
{
	return (uv - steps->low_uv) / steps->step_uv;
}

static double to_uv(const struct steps *steps, double step)
{
	return round(steps->low_uv + step * steps->step_uv);
}

static double vcom_uv(const struct job *job)
{
	return to_uv(job->steps, job->problem.sum / 2.0) - job->problem.target->glass->kickback_uv;
}

static int room_below(const struct fit_problem *problem, u32 tap)
{
	int room = 0;

	for (; tap + 1 < problem->taps; tap++)
		room += problem->gap[tap];
	return room;
}

/* Nothing is known of the glass beyond the voltages at which the panel was measured. */
static void keep_within_curve(struct job *job)
{
	struct fit_problem *problem = &job->problem;
	double centre = problem->sum / 2.0, step_uv = problem->step_uv;

	if (!problem->target->glass->curve.from_panel)
		return;
	problem->low = fmax(problem->low, ceil(centre + job->least_uv / step_uv));
	problem->high = fmin(problem->high, floor(centre + problem->target->high_uv / step_uv));
}

/* Return: whether any legal references and VCOM lie about this centre. */
static bool set_centre(struct job *job, int sum)
{
	const struct srcdrv_chip *chip = job->config->chip;
	struct srcdrv_range upper = srcdrv_reference_limits(job->config, 0);
	struct srcdrv_range lower = srcdrv_reference_limits(job->config, chip->taps);
	const struct steps *steps = job->steps;
	struct fit_problem *problem = &job->problem;
	int top = floor(to_steps(steps, upper.high_uv));
	int above = ceil(to_steps(steps, upper.low_uv));
	int below = floor(to_steps(steps, lower.high_uv));
	int bottom = ceil(to_steps(steps, lower.low_uv));

	problem->sum = sum;
	problem->high = fmin(min(top, steps->count - 1), sum - max(bottom, 0));
	problem->low = max(above, sum - below);
	keep_within_curve(job);
	if (2 * problem->low == sum && !chip->references_may_tie)
		problem->low++;
	return problem->high - problem->low >= max(room_below(problem, 0), 1) &&
	       vcom_uv(job) >= 0 && vcom_uv(job) <= job->config->avdd_uv;
}

/* The nearest steps that keep the order. */
static struct solution round_to_steps(const struct fit_problem *problem, const double *swing_uv)
{
	struct solution solution = {};
	int ceiling = problem->high;
	u32 tap;

	for (tap = 0; tap < problem->taps; tap++) {
		double nearest = round(swing_uv[tap] / problem->step_uv + problem->sum / 2.0);

		solution.step[tap] = clamp(nearest, problem->low + room_below(problem, tap),
					   ceiling);
		ceiling = solution.step[tap] - problem->gap[tap];
	}
	return solution;
}

static void set_tap(const struct job *job, struct srcdrv_config *config, u32 tap, int step)
{
	u32 *positive = &config->gamma_uv[tap];
	u32 *negative = &config->gamma_uv[opposite_pin(config->chip, tap)];

	if (*positive != SRCDRV_TAP_OPEN)
		*positive = to_uv(job->steps, step);
	if (*negative != SRCDRV_TAP_OPEN)
		*negative = to_uv(job->steps, job->problem.sum - step);
}

/* Set the taps between two free ones to where the ladder would float them. */
static void set_followers(const struct job *job, struct srcdrv_config *config,
			  const struct solution *solution, u32 free_tap)
{
	const struct srcdrv_chip *chip = config->chip;
	const struct fit_problem *problem = &job->problem;
	int from = solution->step[free_tap], to = solution->step[free_tap + 1], step = from;
	int strict = !chip->references_may_tie, room = problem->gap[free_tap];
	u32 first = problem->tap[free_tap], last = problem->tap[free_tap + 1], tap;

	for (tap = first + 1; tap < last; tap++) {
		double share = ladder_share(chip, first, last, chip->tap_codes[tap]);

		if (!driven(config, tap))
			continue;
		room -= strict;
		step = clamp(round(from + (to - from) * share), to + room, step - strict);
		set_tap(job, config, tap, step);
	}
}

static struct srcdrv_config solution_config(const struct job *job, const struct solution *solution)
{
	struct srcdrv_config config = *job->config;
	u32 free_tap;

	for (free_tap = 0; free_tap < job->problem.taps; free_tap++) {
		set_tap(job, &config, job->problem.tap[free_tap], solution->step[free_tap]);
		if (free_tap)
			set_followers(job, &config, solution, free_tap - 1);
	}
	srcdrv_config_keep(&config, SRCDRV_KEY_GAMMA);
	srcdrv_config_set_u32(&config, SRCDRV_KEY_VCOM, vcom_uv(job));
	return config;
}

static double solution_error(const struct job *job, const struct solution *solution)
{
	struct srcdrv_config config = solution_config(job, solution);

	return target_error(job->problem.target, &config);
}

static void keep_better(const struct job *job, struct solution *best, struct solution other)
{
	if (solution_error(job, &other) < solution_error(job, best))
		*best = other;
}

static int fit_about_centre(const struct job *job, struct fit *fit)
{
	const struct fit_problem *problem = &job->problem;
	struct solution on_target, best = {};
	double swing_uv[SRCDRV_MAX_TAPS];
	u32 tap;

	for (tap = 0; tap < problem->taps; tap++)
		swing_uv[tap] = target_swing_uv(problem->target, problem->first_code[tap]);
	on_target = round_to_steps(problem, swing_uv);

	if (search_whole_range(problem, &best))
		return -ENOMEM;
	keep_better(job, &best, on_target);
	for (tap = 0; tap < problem->taps; tap++)
		swing_uv[tap] = problem_swing_uv(problem, best.step[tap]);
	if (minimax_solve(problem, swing_uv))
		return -ENOMEM;
	keep_better(job, &best, round_to_steps(problem, swing_uv));
	if (search_nearby(problem, &best))
		return -ENOMEM;

	fit->config = solution_config(job, &best);
	fit->error = solution_error(job, &best);
	fit->on_target_error = solution_error(job, &on_target);
	return 0;
}

/* The centre that allows the largest swing, if the steps stop short of a limit. */
static double widest_centre_uv(const struct job *job)
{
	const struct steps *steps = job->steps;
	const struct srcdrv_config *config = job->config;
	struct srcdrv_range upper = srcdrv_reference_limits(config, 0);
	struct srcdrv_range lower = srcdrv_reference_limits(config, config->chip->taps);
	double kickback_uv = job->problem.target->glass->kickback_uv;
	double top_uv = fmin(upper.high_uv, to_uv(steps, steps->count - 1));

	return clamp((top_uv + fmax(lower.low_uv, steps->low_uv)) / 2, kickback_uv,
		     kickback_uv + config->avdd_uv);
}

static int try_centres(struct job *job, struct fit *fit)
{
	double first = 2 * to_steps(job->steps, job->problem.target->centre_uv);
	double last = 2 * to_steps(job->steps, widest_centre_uv(job));
	int tried[2 * (CENTRES + 1)], i, seen;

	fit->error = INFINITY;
	for (i = 0; i < (int)ARRAY_SIZE(tried); i++) {
		double sum = first + (last - first) * (i / 2) / CENTRES;
		struct fit candidate;

		/* Round each centre down and then up, and skip those already tried. */
		tried[i] = i % 2 ? ceil(sum) : floor(sum);
		for (seen = 0; tried[seen] != tried[i]; seen++)
			;
		if (seen < i || !set_centre(job, tried[i]))
			continue;
		if (fit_about_centre(job, &candidate))
			return -ENOMEM;
		if (candidate.error < fit->error - WORTH_MOVING)
			*fit = candidate;
	}
	return 0;
}

/*
 * Some chips' innermost tap lies a step past the last code, and so may lie outside what was
 * measured. Raise its limit until the code itself lies within.
 */
static int fit_within_curve(struct job *job, struct fit *fit)
{
	const struct target *target = job->problem.target;
	const u32 *inner_uv = &fit->config.gamma_uv[job->config->chip->taps - 1];
	double lacking_uv;

	for (;;) {
		if (try_centres(job, fit))
			return -ENOMEM;
		if (!target->glass->curve.from_panel || isinf(fit->error))
			return 0;
		lacking_uv = target->low_uv - code_swing_uv(&fit->config, target->codes - 1);
		if (lacking_uv <= ROUNDING_UV)
			return 0;
		job->least_uv = fmax(job->least_uv, (inner_uv[0] - inner_uv[1]) / 2.0) + lacking_uv;
	}
}

/**
 * fit_references() - minimise the worst L* error over all codes
 * @fit: receives the result
 * @config: resolved settings; the taps that they leave open stay open
 * @target: what to aim at
 * @steps: the voltages that a reference can have; VCOM is not bound to them
 * @error: receives the reason for a failure
 *
 * Return: 0, -ENOMEM, or -ERANGE if no legal references lie on the steps.
 */
int fit_references(struct fit *fit, const struct srcdrv_config *config,
		   const struct target *target, const struct steps *steps,
		   struct srcdrv_error *error)
{
	struct job job = { config, steps, { .target = target, .step_uv = steps->step_uv }, 0 };

	find_free_taps(&job.problem, config);
	if (fit_within_curve(&job, fit))
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	if (isinf(fit->error))
		return srcdrv_fail(error, -ERANGE,
				   "gamma: steps of %g V from %g to %g V have no room for the %s's references, in order and on both sides of %g V",
				   steps->step_uv / 1e6, steps->low_uv / 1e6,
				   to_uv(steps, steps->count - 1) / 1e6, config->chip->name,
				   config->avdd_uv / 2e6);
	return srcdrv_config_resolve(&fit->config, error);
}
