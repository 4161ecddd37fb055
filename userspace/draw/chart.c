// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Line charts, one above the other on a common horizontal axis. */

#include <math.h>

#include "draw/canvas.h"
#include "draw/chart.h"

/* In pixels. */
#define WIDTH		720
#define LEFT		68
#define RIGHT		(WIDTH - 56)
#define HEAD		56
#define LEGEND		30
#define CHARTS		400	/* all of them together */
#define TICK_LABELS	20
#define FOOT		30

#define MOST_TICKS	9
#define GRID		0xe2e2e2

/**
 * struct axis - values to pixels
 * @low: the least value
 * @high: the greatest
 * @tick: the distance between grid lines
 * @from: where @low is drawn
 * @to: where @high is
 */
struct axis {
	double low, high, tick;
	double from, to;
};

/**
 * chart_add() - begin a series
 * @chart: has fewer than CHART_MAX_SERIES
 * @style: how it is drawn
 * @rgb: its colour
 * @format: its label, as for printf()
 *
 * Return: the series, for series_add().
 */
struct series *chart_add(struct chart *chart, enum series_style style, u32 rgb,
			 const char *format, ...)
{
	struct series *series = &chart->series[chart->count++];
	va_list args;

	series->style = style;
	series->rgb = rgb;
	va_start(args, format);
	vsnprintf(series->label, sizeof(series->label), format, args);
	va_end(args);
	return series;
}

static double round_tick(double span)
{
	double least = span / MOST_TICKS, decade = pow(10, floor(log10(least)));

	if (least <= 2 * decade)
		return least <= decade ? decade : 2 * decade;
	return least <= 5 * decade ? 5 * decade : 10 * decade;
}

static struct axis fit_axis(const struct chart *chart, bool vertical, double from, double to)
{
	struct axis axis = { vertical ? 0 : INFINITY, -INFINITY, 0, from, to };
	const struct series *series;
	u32 i;

	for (series = chart->series; series < chart->series + chart->count; series++) {
		for (i = 0; i < series->count; i++) {
			double value = vertical ? series->points[i].y : series->points[i].x;

			axis.low = fmin(axis.low, value);
			axis.high = fmax(axis.high, value);
		}
	}
	/* A level line should not be magnified until its rounding shows. */
	axis.high = fmax(axis.high, axis.low + 0.1);
	axis.tick = round_tick(axis.high - axis.low);
	if (vertical) {
		axis.low = floor(axis.low / axis.tick + 0.01) * axis.tick;
		axis.high = ceil(axis.high / axis.tick - 0.01) * axis.tick;
	}
	return axis;
}

static double to_pixel(const struct axis *axis, double value)
{
	double share = (value - axis->low) / (axis->high - axis->low);

	return axis->from + (axis->to - axis->from) * share;
}

static void draw_grid(struct canvas *canvas, const struct axis *axis, const struct axis *across,
		      bool vertical)
{
	double length = across->to - across->from;
	int tick = ceil(axis->low / axis->tick - 0.001);

	for (; tick <= axis->high / axis->tick + 0.001; tick++) {
		double value = tick * axis->tick, at = round(to_pixel(axis, value));

		canvas_colour(canvas, GRID);
		if (vertical)
			cairo_rectangle(canvas->cairo, across->from, at, length, 1);
		else
			cairo_rectangle(canvas->cairo, at, across->from, 1, length);
		cairo_fill(canvas->cairo);
		canvas_colour(canvas, CANVAS_INK);
		if (vertical)
			canvas_text(canvas, across->from - 8, at + 4, ANCHOR_RIGHT, "%g", value);
		else
			canvas_text(canvas, at, across->from + 17, ANCHOR_CENTRE, "%g", value);
	}
}

static void add_point(struct canvas *canvas, const struct series *series, double x, double y)
{
	if (series->style != SERIES_DOTS) {
		cairo_line_to(canvas->cairo, x, y);
		return;
	}
	cairo_new_sub_path(canvas->cairo);
	cairo_arc(canvas->cairo, x, y, 4, 0, 2 * M_PI);
}

static void paint_series(struct canvas *canvas, const struct series *series)
{
	static const double dashes[] = { 6, 4 };

	canvas_colour(canvas, series->rgb);
	cairo_set_line_width(canvas->cairo, series->style == SERIES_DASHES ? 1.25 : 2);
	cairo_set_dash(canvas->cairo, dashes, series->style == SERIES_DASHES ? 2 : 0, 0);
	if (series->style == SERIES_DOTS)
		cairo_fill(canvas->cairo);
	else
		cairo_stroke(canvas->cairo);
}

static void draw_series(struct canvas *canvas, const struct series *series, const struct axis *x,
			const struct axis *y)
{
	const struct chart_point *point, *end = series->points + series->count;

	for (point = series->points; point < end; point++)
		add_point(canvas, series, to_pixel(x, point->x), to_pixel(y, point->y));
	paint_series(canvas, series);
	/* Notes go on the outside of two lines that mirror each other. */
	for (point = series->points; point < end; point++) {
		bool upper = point - series->points < end - point;

		if (point->note)
			canvas_text(canvas, to_pixel(x, point->x) + 7,
				    to_pixel(y, point->y) + (upper ? -3 : 12), ANCHOR_LEFT, "%s",
				    point->note);
	}
}

static void draw_legend(struct canvas *canvas, const struct chart *chart, double y)
{
	const struct series *series;
	double x = LEFT;

	for (series = chart->series; series < chart->series + chart->count; series++) {
		if (series->style != SERIES_DOTS)
			add_point(canvas, series, x, y - 4);
		x += series->style == SERIES_DOTS ? 4 : 22;
		add_point(canvas, series, x, y - 4);
		paint_series(canvas, series);
		canvas_colour(canvas, CANVAS_INK);
		canvas_text(canvas, x + 8, y, ANCHOR_LEFT, "%s", series->label);
		x += canvas_text_width(canvas, series->label) + 28;
	}
}

static void draw_chart(struct canvas *canvas, const struct chart *chart, const struct axis *x,
		       double top, double height)
{
	struct axis y = fit_axis(chart, true, top + height, top);
	u32 i;

	draw_legend(canvas, chart, top - 12);
	draw_grid(canvas, x, &y, false);
	draw_grid(canvas, &y, x, true);
	cairo_save(canvas->cairo);
	cairo_translate(canvas->cairo, 22, top + height / 2);
	cairo_rotate(canvas->cairo, -M_PI / 2);
	canvas_text(canvas, 0, 0, ANCHOR_CENTRE, "%s", chart->y_label);
	cairo_restore(canvas->cairo);
	for (i = 0; i < chart->count; i++)
		draw_series(canvas, &chart->series[i], x, &y);
}

/**
 * figure_write() - draw a plot
 * @figure: the plot; its first chart sets the horizontal axis
 * @path: ends in .svg or .png
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -EIO.
 */
int figure_write(const struct figure *figure, const char *path, struct srcdrv_error *error)
{
	struct axis x = fit_axis(figure->charts, false, LEFT, RIGHT);
	int count = figure->charts[1].y_label ? 2 : 1, i;
	int pitch = LEGEND + CHARTS / count + TICK_LABELS, height = HEAD + count * pitch + FOOT;
	struct canvas canvas;

	if (plot_check_name(path, error))
		return -EINVAL;
	if (canvas_open(&canvas, path, WIDTH, height, error))
		return -EIO;
	canvas_colour(&canvas, CANVAS_INK);
	cairo_set_font_size(canvas.cairo, 16);
	canvas_text(&canvas, LEFT, 26, ANCHOR_LEFT, "%s", figure->title);
	cairo_set_font_size(canvas.cairo, 12);
	canvas_text(&canvas, (LEFT + RIGHT) / 2, height - 12, ANCHOR_CENTRE, "%s", figure->x_label);
	canvas_colour(&canvas, CHART_GREY);
	canvas_text(&canvas, LEFT, 46, ANCHOR_LEFT, "%s", figure->subtitle);
	for (i = 0; i < count; i++)
		draw_chart(&canvas, &figure->charts[i], &x, HEAD + i * pitch + LEGEND,
			   CHARTS / count);
	return canvas_commit(&canvas, error);
}
