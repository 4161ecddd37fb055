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

/* Return: one past the last of the sorted points that have the same drive as @first. */
static size_t end_of_repeats(const struct curve *curve, size_t first)
{
	size_t end = first;

	while (end < curve->count && curve->points[end].uv == curve->points[first].uv)
		end++;
	return end;
}

static bool is_at_odds(double one, double other, double white)
{
	return l_star_apart(one, other, white) > FAR + CLOSE;
}

/* Many drives with readings at odds are no accident: they are of several colours or sweeps. */
static bool odds_are_rare(const struct curve *curve, double white)
{
	size_t drives = 0, at_odds = 0, first, end;

	for (first = 0; first < curve->count; first = end, drives++) {
		end = end_of_repeats(curve, first);
		at_odds +=
			is_at_odds(curve->points[first].light, curve->points[end - 1].light, white);
	}
	return at_odds <= 1 + drives / 5;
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
	bool warned = false, rare, outvoted;
	double white = 0, median;

	curve_sort(curve);
	for (i = 0; i < curve->count; i++)
		white = fmax(white, points[i].light);
	rare = odds_are_rare(curve, white);
	for (first = 0; first < curve->count; first = end) {
		end = end_of_repeats(curve, first);
		median = points[(first + end) / 2].light;
		for (close = 0, i = first; i < end; i++)
			close += l_star_apart(points[i].light, median, white) <= CLOSE;
		outvoted = rare && 2 * close > end - first;
		if (!warned && is_at_odds(points[first].light, points[end - 1].light, white)) {
			curve_warn(source, "the readings at %g run from %g to %g; %s",
				   points[first].uv / 1e6, points[first].light,
				   points[end - 1].light,
				   outvoted ? "those far from the majority are left out" :
					      "they are averaged, so delete any that is wrong");
			warned = true;
		}
		for (i = first; i < end; i++)
			if (!outvoted || !is_at_odds(points[i].light, median, white))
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
