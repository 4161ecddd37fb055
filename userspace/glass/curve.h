/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A liquid crystal's light against the voltage across it. */
#ifndef SRCDRV_GLASS_CURVE_H
#define SRCDRV_GLASS_CURVE_H

#include <srcdrv/config.h>

#define CURVE_MAX_ROWS		100000
#define CURVE_MAX_VOLTS		50

struct curve_point {
	double uv;
	double light;
};

/**
 * struct curve - a table, joined by straight lines and level beyond its ends
 * @points: by rising voltage, none negative; the brightest has a light of 1
 * @count: at least 2
 * @from_panel: it was measured on the panel itself, so a fit must keep within its ends
 */
struct curve {
	struct curve_point *points;
	size_t count;
	bool from_panel;
};

/**
 * struct curve_range - the extremes of a stretch of a curve
 * @dark: the darkest point
 * @bright: the brightest
 */
struct curve_range {
	struct curve_point dark;
	struct curve_point bright;
};

int curve_illustrative(struct curve *curve, const struct srcdrv_config *config,
		       struct srcdrv_error *error);
void curve_sort(struct curve *curve);
int curve_normalise(struct curve *curve, const char *quantity, struct srcdrv_error *error);
void curve_free(struct curve *curve);
double curve_light(const struct curve *curve, double uv);
struct curve_range curve_range(const struct curve *curve, double low_uv, double high_uv);
enum srcdrv_glass curve_kind(const struct curve *curve);

#endif /* SRCDRV_GLASS_CURVE_H */
