// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A liquid crystal's light against the voltage across it. */

#include <math.h>
#include <stdlib.h>

#include "glass/curve.h"

/* The illustrative curves' points lie a 256th of the chip's usual swing apart. */
#define POINTS_PER_SWING	256
#define ILLUSTRATIVE_POINTS	(POINTS_PER_SWING * 3 / 2 + 1)

static double illustrative_light(enum srcdrv_glass kind, double swing)
{
	if (kind == SRCDRV_GLASS_NORMALLY_WHITE)
		return 0.002 + 0.998 * exp(-pow(swing / 0.5, 3));
	return 1 - 0.999 * exp(-pow(swing / 0.62, 4));
}

/**
 * curve_illustrative() - make up a curve of the usual shape; it is not measured
 * @curve: receives it; needs curve_free()
 * @config: gives the kind of glass, and the chip that it should suit
 * @error: receives the reason for a failure
 *
 * It follows the chip's default avdd and not the chosen one, because glass
 * does not change with the supply.
 *
 * Return: 0 or -ENOMEM.
 */
int curve_illustrative(struct curve *curve, const struct srcdrv_config *config,
		       struct srcdrv_error *error)
{
	size_t i;

	curve->count = ILLUSTRATIVE_POINTS;
	curve->points = calloc(curve->count, sizeof(*curve->points));
	if (!curve->points)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	for (i = 0; i < curve->count; i++) {
		double swing = (double)i / POINTS_PER_SWING;

		curve->points[i].uv = swing * config->chip->avdd_uv.typical / 2;
		curve->points[i].light = illustrative_light(config->glass, swing);
	}
	return 0;
}

/* Equal voltages are sorted by light, so that a mean's rounding ignores the rows' order. */
static int by_voltage(const void *left, const void *right)
{
	const struct curve_point *a = left, *b = right;

	if (a->uv != b->uv)
		return a->uv < b->uv ? -1 : 1;
	return (a->light > b->light) - (a->light < b->light);
}

/* Sorts the points by voltage, and then by light. */
void curve_sort(struct curve *curve)
{
	qsort(curve->points, curve->count, sizeof(*curve->points), by_voltage);
}

static void merge_repeats(struct curve *curve)
{
	struct curve_point *points = curve->points;
	size_t kept = 0, first, end;

	for (first = 0; first < curve->count; first = end) {
		double sum = 0;

		for (end = first; end < curve->count && points[end].uv == points[first].uv; end++)
			sum += points[end].light;
		points[kept++] = (struct curve_point){ points[first].uv, sum / (end - first) };
	}
	curve->count = kept;
}

/**
 * curve_normalise() - make a curve of measured points
 * @curve: one or more points in any order and any unit of light, none negative
 * @quantity: what the light was measured against, for the message
 * @error: receives the reason for a failure
 *
 * Readings at one voltage, as from a sweep up and down, are averaged.
 *
 * Return: 0 or -EINVAL.
 */
int curve_normalise(struct curve *curve, const char *quantity, struct srcdrv_error *error)
{
	struct curve_range range;
	size_t i;

	curve_sort(curve);
	merge_repeats(curve);
	if (curve->count < 2)
		return srcdrv_fail(error, -EINVAL, "there is one %s only; a curve needs at least 2",
				   quantity);
	range = curve_range(curve, 0, INFINITY);
	if (range.dark.light == range.bright.light)
		return srcdrv_fail(error, -EINVAL, "the light is %g at every %s", range.dark.light,
				   quantity);
	for (i = 0; i < curve->count; i++)
		curve->points[i].light /= range.bright.light;
	return 0;
}

/**
 * curve_free() - release a curve
 * @curve: may be all zeros
 */
void curve_free(struct curve *curve)
{
	free(curve->points);
	*curve = (struct curve){};
}

/**
 * curve_light() - look a voltage up
 * @curve: the curve
 * @uv: across the cell; its sign does not matter
 *
 * Return: the light, from 0 to 1.
 */
double curve_light(const struct curve *curve, double uv)
{
	const struct curve_point *low = curve->points, *high = low + curve->count - 1;

	uv = fabs(uv);
	if (uv <= low->uv)
		return low->light;
	if (uv >= high->uv)
		return high->light;
	while (high - low > 1) {
		const struct curve_point *middle = low + (high - low) / 2;

		if (middle->uv <= uv)
			low = middle;
		else
			high = middle;
	}
	return low->light + (high->light - low->light) * (uv - low->uv) / (high->uv - low->uv);
}

static void widen(struct curve_range *range, struct curve_point point)
{
	if (point.light < range->dark.light)
		range->dark = point;
	if (point.light > range->bright.light)
		range->bright = point;
}

/**
 * curve_range() - find the extremes, which on real glass need not be at the ends
 * @curve: the curve
 * @low_uv: where to begin
 * @high_uv: where to end
 *
 * Return: the darkest and the brightest point; of equals, the lowest in voltage.
 */
struct curve_range curve_range(const struct curve *curve, double low_uv, double high_uv)
{
	struct curve_point first = { low_uv, curve_light(curve, low_uv) };
	struct curve_range range = { first, first };
	size_t i;

	for (i = 0; i < curve->count; i++)
		if (curve->points[i].uv > low_uv && curve->points[i].uv < high_uv)
			widen(&range, curve->points[i]);
	widen(&range, (struct curve_point){ high_uv, curve_light(curve, high_uv) });
	return range;
}

/**
 * curve_kind() - tell whether voltage darkens the glass or brightens it
 * @curve: the curve
 *
 * Return: the value of the "glass" setting that goes with it.
 */
enum srcdrv_glass curve_kind(const struct curve *curve)
{
	struct curve_range range = curve_range(curve, 0, INFINITY);

	return range.bright.uv < range.dark.uv ? SRCDRV_GLASS_NORMALLY_WHITE :
						 SRCDRV_GLASS_NORMALLY_BLACK;
}
