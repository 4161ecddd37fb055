// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Light against grey level, as measured on a panel, becomes light against volts: the settings
 * give each level's code, and the chip's ladder gives that code's voltage.
 *
 * A dozen readings are usual, and straight lines between so few would be several L* out. So
 * the codes between them are filled in by a monotone cubic, after a root has taken out most of
 * the bend. Glass is smooth against volts, but where the ladder's kinks are made to suit it, it
 * is smoother still against the code. The cubic runs along whichever foretells the readings
 * better.
 */

#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "glass/curve-source.h"
#include "glass/glass.h"

#define USUAL_GAMMA	2.2
/* In L*. Eleven even steps of a well-tuned panel lie about 12 apart. */
#define WIDEST_GAP	15

/* Return: the code for a level, with a fraction if the level lies between two codes. */
static double level_code(const struct curve_source *source, double level)
{
	const struct srcdrv_config *config = source->config;
	double last = BIT(config->chip->bits) - 1, share = level / source->scale.white;
	double code = share * last;

	if (source->scale.axis == AXIS_CODE)
		return level;
	if (srcdrv_config_dithers(config) && source->scale.white != last)
		code = fmin(share * 255 / 4, last);
	return config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? last - code : code;
}

static double level_swing_uv(const struct curve_source *source, double level)
{
	double code = level_code(source, level);
	double below_uv = code_swing_uv(source->config, floor(code));

	return below_uv + (code_swing_uv(source->config, ceil(code)) - below_uv) * fmod(code, 1);
}

/**
 * struct spline - readings, joined by a monotone cubic
 * @points: by rising uv, which holds a swing or else millionths of a level; the light is
 *	the root of what lies above @black
 * @count: at least 2
 * @along_volts: which of the two
 * @black: the light that does not follow the power law
 */
struct spline {
	struct curve_point *points;
	size_t count;
	bool along_volts;
	double black;
};

static double secant(const struct curve_point *from)
{
	return (from[1].light - from->light) / (from[1].uv - from->uv);
}

/* This mean of the secants on both sides, Fritsch and Butland's, cannot make a cubic overshoot. */
static double slope_at(const struct spline *spline, const struct curve_point *point)
{
	const struct curve_point *left = point == spline->points ? point : point - 1;
	const struct curve_point *right = point == spline->points + spline->count - 1 ? left :
											point;
	double left_width = left[1].uv - left->uv, right_width = right[1].uv - right->uv;
	double weight = (1 + right_width / (left_width + right_width)) / 3;

	if (secant(left) * secant(right) <= 0)
		return 0;
	return 1 / (weight / secant(left) + (1 - weight) / secant(right));
}

static double spline_at(const struct spline *spline, double uv)
{
	const struct curve_point *from = spline->points;
	double width, t;

	while (from + 2 < spline->points + spline->count && from[1].uv < uv)
		from++;
	width = from[1].uv - from->uv;
	t = (uv - from->uv) / width;
	return from->light + (from[1].light - from->light) * t * t * (3 - 2 * t) +
	       width * t * (1 - t) *
	       (slope_at(spline, from) * (1 - t) - slope_at(spline, from + 1) * t);
}

static double light_of_root(const struct spline *spline, double root)
{
	return spline->black + pow(fmax(root, 0), USUAL_GAMMA);
}

/* Return: the squared L* errors in foretelling each inner reading from up to four neighbours. */
static double spline_misfit(const struct spline *spline)
{
	struct curve_point neighbours[4];
	double sum = 0, root;
	size_t i, j;

	for (i = 1; i + 1 < spline->count; i++) {
		struct spline without = { .points = neighbours };

		for (j = i < 2 ? 0 : i - 2; j <= i + 2 && j < spline->count; j++)
			if (j != i)
				neighbours[without.count++] = spline->points[j];
		root = spline_at(&without, spline->points[i].uv);
		sum += pow(lightness(light_of_root(spline, root)) -
			   lightness(light_of_root(spline, spline->points[i].light)), 2);
	}
	return sum;
}

/* Return: the swing, with the sign that makes it rise with the level. */
static double rising_swing_uv(const struct curve_source *source, double level)
{
	bool rises = level_code(source, 0) > level_code(source, source->scale.white);

	return level_swing_uv(source, level) * (rises ? 1 : -1);
}

/* Return: false if two readings have one voltage, as where references are tied. */
static bool lay_along_volts(struct spline *spline, const struct curve *readings,
			    const struct curve_source *source)
{
	size_t i;

	for (i = 0; i < readings->count; i++) {
		spline->points[i].uv = rising_swing_uv(source, readings->points[i].uv / 1e6);
		spline->points[i].light = pow(readings->points[i].light, 1 / USUAL_GAMMA);
		if (i && spline->points[i].uv <= spline->points[i - 1].uv)
			return false;
	}
	return true;
}

static void lay_along_levels(struct spline *spline, const struct curve *readings)
{
	size_t i;

	spline->black = curve_range(readings, 0, INFINITY).dark.light;
	for (i = 0; i < readings->count; i++) {
		spline->points[i].uv = readings->points[i].uv;
		spline->points[i].light = pow(readings->points[i].light - spline->black,
					      1 / USUAL_GAMMA);
	}
}

static void add_level(struct curve *volts, const struct spline *spline,
		      const struct curve_source *source, double level)
{
	double root = spline_at(spline, spline->along_volts ? rising_swing_uv(source, level) :
							      level * 1e6);

	volts->points[volts->count++] = (struct curve_point){
		round(level_swing_uv(source, level)), light_of_root(spline, root)
	};
}

/* A point for each of the panel's greys that lies among the readings, and one at each end. */
static void fill_in(struct curve *volts, const struct spline *spline,
		    const struct curve_source *source)
{
	const struct srcdrv_config *config = source->config;
	u32 steps = BIT(config->chip->bits) - 1, i;

	if (srcdrv_config_dithers(config) && source->scale.white != steps)
		steps = SRCDRV_MAX_CODES - 1;
	add_level(volts, spline, source, source->first);
	for (i = 0; i <= steps; i++) {
		double level = (double)i * source->scale.white / steps;

		if (level > source->first && level < source->last)
			add_level(volts, spline, source, level);
	}
	add_level(volts, spline, source, source->last);
}

static void find_gap(const struct curve *readings, struct curve_source *source)
{
	const struct curve_point *point;
	double widest = WIDEST_GAP;

	for (point = readings->points; point + 1 < readings->points + readings->count; point++) {
		double step = fabs(lightness(point[1].light) - lightness(point->light));
		double from = point->uv / 1e6, to = point[1].uv / 1e6;

		if (step > widest &&
		    fabs(level_code(source, to) - level_code(source, from)) > 1.5) {
			widest = step;
			source->gap[0] = from;
			source->gap[1] = to;
		}
	}
}

/**
 * curve_levels_to_volts() - put a curve against grey level on the scale of volts
 * @curve: from curve_normalise(); its points are replaced
 * @source: with the scale settled, and no level above white; receives the widest gap
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int curve_levels_to_volts(struct curve *curve, struct curve_source *source,
			  struct srcdrv_error *error)
{
	struct curve volts = { .points = calloc(SRCDRV_MAX_CODES + 2, sizeof(*volts.points)) };
	struct curve_point *room = calloc(2 * curve->count, sizeof(*room));

	if (volts.points && room) {
		struct spline by_volts = { room, curve->count, true, 0 };
		struct spline by_level = { room + curve->count, curve->count, false, 0 };

		lay_along_levels(&by_level, curve);
		if (lay_along_volts(&by_volts, curve, source) &&
		    spline_misfit(&by_volts) < spline_misfit(&by_level))
			fill_in(&volts, &by_volts, source);
		else
			fill_in(&volts, &by_level, source);
	}
	free(room);
	find_gap(curve, source);
	curve_free(curve);
	*curve = volts;
	if (!curve->count)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	if (curve_normalise(curve, "voltage", error))
		return -EINVAL;
	curve->from_panel = true;
	return 0;
}
