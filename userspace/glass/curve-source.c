// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reads a measured curve of any kind, and settles what its first column means. A curve on the
 * wrong scale still gives a plausible fit, so a scale that is in doubt is asked for.
 */

#include <math.h>
#include <stdlib.h>

#include "glass/curve-source.h"

/* A meter's dark offset may take black this share of white below zero. */
#define MOST_DARK_OFFSET	0.02
#define FEWEST_GREY_STEPS	5
#define LEAST_GAMMA		1.6
#define MOST_GAMMA		2.9
/* A sweep of a cell often ends below this; a grey scale has more steps. */
#define USUAL_CELL_VOLTS	7
/* No cell takes this many volts to reach its full light. */
#define SLOW_CELL_VOLTS		15

static int clip_dark_offset(struct curve *curve, struct curve_source *source,
			    struct srcdrv_error *error)
{
	double most = 0;
	size_t i;

	for (i = 0; i < curve->count; i++) {
		most = fmax(most, curve->points[i].light);
		source->negative_light = fmin(source->negative_light, curve->points[i].light);
		curve->points[i].light = fmax(curve->points[i].light, 0);
	}
	if (-source->negative_light <= MOST_DARK_OFFSET * most)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "the light, %g, is further below 0 than a dark offset of %g %% of the brightest, %g",
			   source->negative_light, 100 * MOST_DARK_OFFSET, most);
}

/* Return: whether the light at this share of the last drive is what a display's gamma gives. */
static bool is_on_gamma(const struct curve *curve, double last, double share)
{
	double black = curve->points[0].light;
	double light = (curve_light(curve, 1e6 * last * share) - black) / (1 - black);

	return light >= pow(share, MOST_GAMMA) && light <= pow(share, LEAST_GAMMA);
}

/* Against volts, light has a threshold and levels off. Against grey level it is a power law. */
static bool looks_like_levels(const struct curve *curve, const struct curve_source *source)
{
	double last = source->last;
	bool whole = true;
	size_t i;

	if (curve_kind(curve) != SRCDRV_GLASS_NORMALLY_BLACK)
		return source->levels_mentioned && last >= SLOW_CELL_VOLTS;
	for (i = 0; i < curve->count; i++)
		whole &= !fmod(curve->points[i].uv, 1e6);
	if (source->levels_mentioned)
		return whole || last <= 1 || last >= SLOW_CELL_VOLTS;
	if (curve->count < FEWEST_GREY_STEPS)
		return false;
	if (last <= 1 || !whole)
		return last <= 1;
	if (last >= SLOW_CELL_VOLTS)
		return curve_light(curve, 1e6 * last * 0.5) < 0.8 &&
		       curve_light(curve, 1e6 * last * 0.9) < 0.995;
	return is_on_gamma(curve, last, 0.25) && is_on_gamma(curve, last, 0.5) &&
	       is_on_gamma(curve, last, 0.75);
}

/* Return: the level of white, if the file's highest level leaves no doubt of it; else 0. */
static u32 find_white(const struct curve_source *source)
{
	enum curve_axis axis = source->scale.axis;
	double last = source->last;

	if (axis == AXIS_PERCENT)
		return last > 1 ? 100 : 0;
	return last == 1 || last == 63 || last == 255 || last == 1023 ? last : 0;
}

static int ask_for_white(const struct curve_source *source, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL,
			   "the grey levels run from %g to %g, which does not show what level is white; give that, as in --curve-scale %.0f or --curve-scale 255, or --curve-scale code for the chip's codes",
			   source->first, source->last, ceil(source->last));
}

static int infer_scale(const struct curve *curve, struct curve_source *source,
		       struct srcdrv_error *error)
{
	const struct srcdrv_config *config = source->config;
	struct curve_scale *scale = &source->scale;
	bool in_doubt = scale->axis == AXIS_UNNAMED && looks_like_levels(curve, source);

	if (in_doubt && !source->levels_mentioned && source->last > 1 &&
	    source->last <= USUAL_CELL_VOLTS)
		curve_warn(source,
			   "the light rises as a grey scale's does; if %g to %g are grey levels, give --curve-scale %g",
			   source->first, source->last, source->last);
	else if (in_doubt)
		return srcdrv_fail(error, -EINVAL,
				   "no heading says whether %g to %g are grey levels or volts; give the level of white, as in --curve-scale %.0f, or --curve-scale volts",
				   source->first, source->last, ceil(source->last));
	source->volts_assumed = scale->axis == AXIS_UNNAMED;
	if (source->volts_assumed)
		scale->axis = AXIS_VOLTS;
	if (scale->axis == AXIS_VOLTS && source->peak_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u speaks of peak to peak, but the voltages' heading does not; give --curve-scale vpp or --curve-scale volts",
				   source->peak_line);
	if (!axis_is_grey(scale->axis))
		return 0;
	scale->white = scale->white ?: find_white(source);
	/* People also say "code" for a picture's level, which never darkens as it rises. */
	if (scale->axis == AXIS_CODE &&
	    (scale->white != BIT(config->chip->bits) - 1 ||
	     (config->glass == SRCDRV_GLASS_NORMALLY_BLACK &&
	      curve_kind(curve) == SRCDRV_GLASS_NORMALLY_BLACK)))
		scale->axis = AXIS_LEVEL;
	return scale->white ? 0 : ask_for_white(source, error);
}

static int tidy_readings(struct curve *curve, struct curve_source *source,
			 struct srcdrv_error *error)
{
	bool grey = axis_is_grey(source->given.axis ?: source->scale.axis);

	if (clip_dark_offset(curve, source, error))
		return -EINVAL;
	curve_drop_outliers(curve, source);
	if (curve_normalise(curve, grey ? "grey level" : "voltage", error))
		return -EINVAL;
	curve_warn_of_turn(curve, source);
	return 0;
}

static int apply_scale(struct curve *curve, struct curve_source *source, struct srcdrv_error *error)
{
	struct curve_scale *scale = &source->scale;
	size_t i;

	source->first = curve->points[0].uv / 1e6;
	source->last = curve->points[curve->count - 1].uv / 1e6;
	if (source->given.axis)
		*scale = source->given;
	else if (infer_scale(curve, source, error))
		return -EINVAL;
	for (i = 0; scale->axis == AXIS_PEAK_TO_PEAK && i < curve->count; i++)
		curve->points[i].uv /= 2;
	if (!axis_is_grey(scale->axis))
		return 0;
	if (scale->axis == AXIS_CODE)
		scale->white = BIT(source->config->chip->bits) - 1;
	if (source->last > scale->white)
		return srcdrv_fail(error, -EINVAL,
				   "the level %g is above the scale's last, %u; --curve-scale gives the level of white",
				   source->last, scale->white);
	return curve_levels_to_volts(curve, source, error);
}

/**
 * curve_parse() - read light against volts or against grey level
 * @curve: receives it, against volts; needs curve_free() on success
 * @text: from textfile_decode()
 * @source: gives the settings and the user's scale, and receives what the user should be told
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int curve_parse(struct curve *curve, const char *text, struct curve_source *source,
		struct srcdrv_error *error)
{
	size_t room = min_t(size_t, strlen(text) + 1, CURVE_MAX_ROWS);
	int ret;

	*curve = (struct curve){ .points = calloc(room, sizeof(*curve->points)) };
	if (!curve->points)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	ret = curve_is_ti3(text) ? curve_read_ti3(curve, text, source, error) :
				   curve_read_table(curve, text, source, error);
	if (!ret && source->given.axis && source->scale.axis &&
	    axis_is_grey(source->given.axis) && !axis_is_grey(source->scale.axis))
		ret = srcdrv_fail(error, -EINVAL,
				  "--curve-scale is for grey levels, but the file says volts");
	if (!ret)
		ret = tidy_readings(curve, source, error);
	if (!ret)
		ret = apply_scale(curve, source, error);
	if (ret)
		curve_free(curve);
	return ret;
}
