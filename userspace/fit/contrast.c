// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The target runs between the darkest and the brightest that the chip can make of the glass, so
 * a fit can be close to it while black is nearly white. This judges those two ends.
 */

#include "fit/contrast.h"

/* A black of exactly 0 is a meter's limit and not the glass's. */
#define MOST_CONTRAST	100000.0
#define POOR_CONTRAST	100
#define DIM_WHITE	0.5
/* An avdd does well if it gives this share of the curve's best, or else GOOD_CONTRAST. */
#define GOOD_SHARE	0.9
#define GOOD_CONTRAST	200
#define AVDD_STEP_UV	100000

static double ratio(double bright, double dark)
{
	return fmin(bright / dark, MOST_CONTRAST);
}

static double range_contrast(struct curve_range range)
{
	return ratio(range.bright.light, range.dark.light);
}

static double end_light(const struct target *target, const struct srcdrv_config *config, bool white)
{
	bool last = white == (config->glass == SRCDRV_GLASS_NORMALLY_WHITE);

	return target_code_light(target, config, last ? target->codes - 1 : 0);
}

/**
 * contrast_reached() - the light of white over that of black
 * @target: gives the glass
 * @config: resolved settings
 *
 * Return: the ratio, 100000 at most.
 */
double contrast_reached(const struct target *target, const struct srcdrv_config *config)
{
	return ratio(end_light(target, config, true), end_light(target, config, false));
}

static struct curve_range range_at(const struct target *target, const struct srcdrv_config *config,
				   u32 avdd_uv)
{
	struct srcdrv_config trial = *config;
	struct reach reach;

	trial.avdd_uv = avdd_uv;
	reach = target_reach(&trial, target->glass);
	return curve_range(&target->glass->curve, reach.low_uv, fmax(reach.low_uv, reach.high_uv));
}

static bool does_well(struct curve_range range, struct curve_range best)
{
	return range_contrast(range) >= fmin(GOOD_SHARE * range_contrast(best), GOOD_CONTRAST) &&
	       range.bright.light >= GOOD_SHARE * best.bright.light;
}

static void advise_avdd(const struct target *target, const struct srcdrv_config *config,
			struct curve_range best, struct srcdrv_error *warning)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 low = config->avdd_uv / AVDD_STEP_UV, high = 3 * CURVE_MAX_VOLTS * 1e6 / AVDD_STEP_UV;
	const char *joint = "; chips that go so high:";
	u32 avdd_uv, i;

	while (high - low > 1) {
		u32 middle = (low + high) / 2;

		if (does_well(range_at(target, config, middle * AVDD_STEP_UV), best))
			high = middle;
		else
			low = middle;
	}
	avdd_uv = high * AVDD_STEP_UV;
	srcdrv_error_append(warning, "; avdd=%s would give up to %.4g:1", SRCDRV_VOLTS(avdd_uv),
			    range_contrast(range_at(target, config, avdd_uv)));
	if (avdd_uv <= chip->avdd_uv.max)
		return;
	srcdrv_error_append(warning, ", but the %s's limit is avdd=%s, which gives up to %.4g:1",
			    chip->name, SRCDRV_VOLTS(chip->avdd_uv.max),
			    range_contrast(range_at(target, config, chip->avdd_uv.max)));
	for (i = 0; i < SRCDRV_CHIP_COUNT; i++) {
		if (srcdrv_chips[i].avdd_uv.max < avdd_uv)
			continue;
		srcdrv_error_append(warning, "%s %s", joint, srcdrv_chips[i].name);
		joint = ",";
	}
}

/**
 * contrast_warning() - say if the contrast is poor or white is dim, and what would help
 * @target: what the fit aimed at
 * @config: its result
 * @buffered: the references lie on a gamma buffer's steps
 * @warning: receives the text
 *
 * Return: whether there is one.
 */
bool contrast_warning(const struct target *target, const struct srcdrv_config *config,
		      bool buffered, struct srcdrv_error *warning)
{
	const struct curve *curve = &target->glass->curve;
	struct curve_range best = curve_range(curve, target->low_uv, INFINITY);
	double reached = contrast_reached(target, config), white = end_light(target, config, true);

	if (reached >= POOR_CONTRAST && white >= DIM_WHITE)
		return false;
	srcdrv_error_set(warning, "%s: %.4g:1, with black at %.3g %% light and white at %.3g %%",
			 reached < POOR_CONTRAST ? "the contrast is poor" : "white is dim", reached,
			 100 * end_light(target, config, false), 100 * white);
	if (!does_well(target->range, best))
		advise_avdd(target, config, best, warning);
	else if (reached < GOOD_SHARE * range_contrast(target->range) ||
		 white < GOOD_SHARE * target->range.bright.light)
		srcdrv_error_append(warning, "; this avdd allows %.4g:1, but %s",
				    range_contrast(target->range),
				    buffered ? "not with this --dac-range and --dac-bits" :
					       "the greys between the taps would be further out");
	else if (curve->from_panel)
		srcdrv_error_append(warning,
				    "; the readings hold no better, so measure again with the outer references further apart, and with a higher avdd if they are at its limit");
	else
		srcdrv_error_append(warning, "; the curve holds no better at any avdd");
	return true;
}
