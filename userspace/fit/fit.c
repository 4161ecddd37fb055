// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The references and VCOM that come nearest to a target. */

#include "fit/fit.h"
#include "fit/problem.h"
#include "fit/references.h"

/* How many centres to try if a buffer's range is not symmetric about the target's centre. */
#define CENTRES		8
/* A centre further from the target's must gain this much L* to be chosen. */
#define WORTH_MOVING	0.01

/**
 * struct job - a fit in progress
 * @config: the settings at the start
 * @steps: the voltages that a reference can have
 * @chain: the problem, about the centre being tried
 */
struct job {
	const struct srcdrv_config *config;
	const struct steps *steps;
	struct chain chain;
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
static void link_taps(struct chain *chain, const struct srcdrv_config *config)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 tap, code;

	for (tap = 0; tap < chip->taps; tap++) {
		if (driven(config, tap) == 2) {
			chain->tap[chain->taps] = tap;
			chain->first_code[chain->taps++] = chip->tap_codes[tap];
		}
		if (driven(config, tap) && tap + 1 < chip->taps)
			chain->gap[chain->taps - 1] += !chip->references_may_tie;
	}
	chain->first_code[chain->taps - 1] = chain->target->codes;
	for (tap = 0; tap + 1 < chain->taps; tap++)
		for (code = chain->first_code[tap]; code < chain->first_code[tap + 1]; code++)
			chain->share[code] = ladder_share(chip, chain->tap[tap],
							  chain->tap[tap + 1], code);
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
	return to_uv(job->steps, job->chain.sum / 2.0) - job->chain.target->glass->kickback_uv;
}

static int room_below(const struct chain *chain, u32 tap)
{
	int room = 0;

	for (; tap + 1 < chain->taps; tap++)
		room += chain->gap[tap];
	return room;
}

/* Return: whether any legal references and VCOM lie about this centre. */
static bool set_centre(struct job *job, int sum)
{
	const struct srcdrv_chip *chip = job->config->chip;
	struct srcdrv_range upper = srcdrv_reference_limits(job->config, 0);
	struct srcdrv_range lower = srcdrv_reference_limits(job->config, chip->taps);
	const struct steps *steps = job->steps;
	struct chain *chain = &job->chain;
	int top = floor(to_steps(steps, upper.high_uv));
	int above = ceil(to_steps(steps, upper.low_uv));
	int below = floor(to_steps(steps, lower.high_uv));
	int bottom = ceil(to_steps(steps, lower.low_uv));

	chain->sum = sum;
	chain->high = fmin(min(top, steps->count - 1), sum - max(bottom, 0));
	chain->low = max(above, sum - below);
	if (2 * chain->low == sum && !chip->references_may_tie)
		chain->low++;
	return chain->high - chain->low >= max(room_below(chain, 0), 1) &&
	       vcom_uv(job) >= 0 && vcom_uv(job) <= job->config->avdd_uv;
}

/* The nearest steps that keep the order. */
static struct placing snap(const struct chain *chain, const double *swing_uv)
{
	struct placing placing = {};
	int ceiling = chain->high;
	u32 tap;

	for (tap = 0; tap < chain->taps; tap++) {
		placing.step[tap] = clamp(round(swing_uv[tap] / chain->step_uv + chain->sum / 2.0),
					  chain->low + room_below(chain, tap), ceiling);
		ceiling = placing.step[tap] - chain->gap[tap];
	}
	return placing;
}

static void set_tap(const struct job *job, struct srcdrv_config *config, u32 tap, int step)
{
	u32 *positive = &config->gamma_uv[tap];
	u32 *negative = &config->gamma_uv[opposite_pin(config->chip, tap)];

	if (*positive != SRCDRV_TAP_OPEN)
		*positive = to_uv(job->steps, step);
	if (*negative != SRCDRV_TAP_OPEN)
		*negative = to_uv(job->steps, job->chain.sum - step);
}

/* Set the taps between two free ones to where the ladder would float them. */
static void set_followers(const struct job *job, struct srcdrv_config *config,
			  const struct placing *placing, u32 link)
{
	const struct srcdrv_chip *chip = config->chip;
	const struct chain *chain = &job->chain;
	int from = placing->step[link], to = placing->step[link + 1], step = from;
	int strict = !chip->references_may_tie, room = chain->gap[link];
	u32 first = chain->tap[link], last = chain->tap[link + 1], tap;

	for (tap = first + 1; tap < last; tap++) {
		double share = ladder_share(chip, first, last, chip->tap_codes[tap]);

		if (!driven(config, tap))
			continue;
		room -= strict;
		step = clamp(round(from + (to - from) * share), to + room, step - strict);
		set_tap(job, config, tap, step);
	}
}

static struct srcdrv_config apply(const struct job *job, const struct placing *placing)
{
	struct srcdrv_config config = *job->config;
	u32 link;

	for (link = 0; link < job->chain.taps; link++) {
		set_tap(job, &config, job->chain.tap[link], placing->step[link]);
		if (link)
			set_followers(job, &config, placing, link - 1);
	}
	srcdrv_config_keep(&config, SRCDRV_KEY_GAMMA);
	srcdrv_config_set_u32(&config, SRCDRV_KEY_VCOM, vcom_uv(job));
	return config;
}

static double judge(const struct job *job, const struct placing *placing)
{
	struct srcdrv_config config = apply(job, placing);

	return target_error(job->chain.target, &config);
}

static void keep_better(const struct job *job, struct placing *best, struct placing other)
{
	if (judge(job, &other) < judge(job, best))
		*best = other;
}

static int fit_about_centre(const struct job *job, struct fit *fit)
{
	const struct chain *chain = &job->chain;
	struct placing on_target, best = {};
	double swing_uv[SRCDRV_MAX_TAPS];
	u32 tap;

	for (tap = 0; tap < chain->taps; tap++)
		swing_uv[tap] = target_swing_uv(chain->target, chain->first_code[tap]);
	on_target = snap(chain, swing_uv);

	if (lattice_survey(chain, &best))
		return -ENOMEM;
	keep_better(job, &best, on_target);
	for (tap = 0; tap < chain->taps; tap++)
		swing_uv[tap] = chain_swing_uv(chain, best.step[tap]);
	if (minimax_solve(chain, swing_uv))
		return -ENOMEM;
	keep_better(job, &best, snap(chain, swing_uv));
	if (lattice_settle(chain, &best))
		return -ENOMEM;

	*fit = (struct fit){ apply(job, &best), judge(job, &best), judge(job, &on_target) };
	return 0;
}

/* The centre that allows the largest swing, if the steps stop short of a limit. */
static double widest_centre_uv(const struct job *job)
{
	const struct steps *steps = job->steps;
	const struct srcdrv_config *config = job->config;
	struct srcdrv_range upper = srcdrv_reference_limits(config, 0);
	struct srcdrv_range lower = srcdrv_reference_limits(config, config->chip->taps);
	double kickback_uv = job->chain.target->glass->kickback_uv;
	double top_uv = fmin(upper.high_uv, to_uv(steps, steps->count - 1));

	return clamp((top_uv + fmax(lower.low_uv, steps->low_uv)) / 2, kickback_uv,
		     kickback_uv + config->avdd_uv);
}

static int try_centres(struct job *job, struct fit *fit)
{
	double first = 2 * to_steps(job->steps, job->chain.target->centre_uv);
	double last = 2 * to_steps(job->steps, widest_centre_uv(job));
	int tried[2 * (CENTRES + 1)], i, seen;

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
	struct job job = { config, steps, { .target = target, .step_uv = steps->step_uv } };

	link_taps(&job.chain, config);
	fit->error = INFINITY;
	if (try_centres(&job, fit))
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	if (isinf(fit->error))
		return srcdrv_fail(error, -ERANGE,
				   "gamma: steps of %g V from %g to %g V have no room for the %s's references, in order and on both sides of %g V",
				   steps->step_uv / 1e6, steps->low_uv / 1e6,
				   to_uv(steps, steps->count - 1) / 1e6, config->chip->name,
				   config->avdd_uv / 2e6);
	return srcdrv_config_resolve(&fit->config, error);
}
