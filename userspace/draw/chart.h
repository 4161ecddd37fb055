/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Line charts, one above the other on a common horizontal axis. */
#ifndef SRCDRV_DRAW_CHART_H
#define SRCDRV_DRAW_CHART_H

#include <srcdrv/chip.h>

#include "draw/canvas.h"

#define FIGURE_MAX_CHARTS	2
#define CHART_MAX_SERIES	4
#define SERIES_MAX_POINTS	SRCDRV_MAX_CODES

#define CHART_BLUE	CANVAS_BLUE
#define CHART_ORANGE	CANVAS_ORANGE
#define CHART_GREY	CANVAS_GREY

enum series_style { SERIES_LINE, SERIES_DASHES, SERIES_DOTS };

/**
 * struct series - one line, or one set of dots
 * @label: for the legend
 * @rgb: its colour
 * @style: how it is drawn
 * @count: points
 * @points: each has a position, and may have a note that is written beside it
 */
struct series {
	char label[64];
	u32 rgb;
	enum series_style style;
	u32 count;
	struct chart_point {
		double x, y;
		const char *note;
	} points[SERIES_MAX_POINTS];
};

/**
 * struct chart - series that share a vertical axis
 * @y_label: with the unit
 * @count: series
 * @series: drawn in this order
 */
struct chart {
	const char *y_label;
	u32 count;
	struct series series[CHART_MAX_SERIES];
};

/**
 * struct figure - a whole plot
 * @title: the heading's first line
 * @subtitle: the heading's second line
 * @x_label: with the unit
 * @charts: from the top; those in use have a label
 */
struct figure {
	char title[128];
	char subtitle[512];
	const char *x_label;
	struct chart charts[FIGURE_MAX_CHARTS];
};

__printf(4, 5) struct series *chart_add(struct chart *chart, enum series_style style, u32 rgb,
					const char *format, ...);
int figure_write(const struct figure *figure, const char *path, struct srcdrv_error *error);

static inline void series_add(struct series *series, double x, double y, const char *note)
{
	series->points[series->count++] = (struct chart_point){ x, y, note };
}

#endif /* SRCDRV_DRAW_CHART_H */
