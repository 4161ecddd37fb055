// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Readings that cannot be right, as when a meter times out and its program writes 0. */

#include "glass/curve-source.h"
#include "glass/glass.h"

/* In L*: readings that bear each other out, and one that is at odds with another. */
#define CLOSE	3
#define FAR	8

static double l_star_apart(double one, double other, double white)
{
	return fabs(lightness(one / white) - lightness(other / white));
}

/**
 * curve_drop_outliers() - warn of repeated readings that differ, and leave out the outvoted ones
 * @curve: the points as they were read, none negative; they are sorted
 * @source: receives the warning
 */
void curve_drop_outliers(struct curve *curve, struct curve_source *source)
{
	struct curve_point *points = curve->points;
	size_t kept = 0, first, end, close, i;
	bool warned = false, outvoted;
	double white = 0, median;

	curve_sort(curve);
	for (i = 0; i < curve->count; i++)
		white = fmax(white, points[i].light);
	for (first = 0; first < curve->count; first = end) {
		for (end = first; end < curve->count && points[end].uv == points[first].uv;)
			end++;
		median = points[(first + end) / 2].light;
		for (close = 0, i = first; i < end; i++)
			close += l_star_apart(points[i].light, median, white) <= CLOSE;
		outvoted = 2 * close > end - first;
		if (!warned && l_star_apart(points[first].light, points[end - 1].light, white) >
			       FAR + CLOSE) {
			curve_warn(source, "the readings at %g run from %g to %g; %s",
				   points[first].uv / 1e6, points[first].light,
				   points[end - 1].light,
				   outvoted ? "those far from the majority are left out" :
					      "they are averaged, so delete any that is wrong");
			warned = true;
		}
		for (i = first; i < end; i++)
			if (!outvoted ||
			    !(l_star_apart(points[i].light, median, white) > FAR + CLOSE))
				points[kept++] = points[i];
	}
	curve->count = kept;
}

/**
 * curve_warn_of_turn() - warn where the light runs against the curve's direction
 * @curve: from curve_normalise()
 * @source: receives the warning
 */
void curve_warn_of_turn(const struct curve *curve, struct curve_source *source)
{
	const struct curve_point *point, *furthest = curve->points;
	int sign = curve_kind(curve) == SRCDRV_GLASS_NORMALLY_BLACK ? 1 : -1;

	for (point = curve->points; point < curve->points + curve->count; point++) {
		double ahead = sign * (lightness(point->light) - lightness(furthest->light));

		if (ahead >= 0)
			furthest = point;
		if (ahead < -FAR) {
			curve_warn(source,
				   "the light turns back by %.0f L* between %g and %g; check the readings there",
				   -ahead, furthest->uv / 1e6, point->uv / 1e6);
			return;
		}
	}
}
