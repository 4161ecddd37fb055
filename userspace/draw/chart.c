// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Line charts, one above the other on a common horizontal axis. */

#include "draw/chart.h"

/* In pixels. */
#define LEFT		76
#define RIGHT		700
#define CHARTS		400	/* all of them together */
#define INSET		10	/* from the end of an axis to its last value */
#define NOTE_INSET	24	/* the same above and below points with notes */
#define NOTE_HEIGHT	13

#define MOST_TICKS	9
#define MOST_NOTES	(2 * SRCDRV_MAX_TAPS)

/**
 * struct axis - values to pixels
 * @low: the least value
 * @high: the greatest value
 * @tick: the distance between grid lines
 * @from: where @low is drawn
 * @to: where @high is drawn
 * @beyond: how far the grid runs on past both, in the direction of @to
 */
struct axis {
	double low, high, tick;
	double from, to, beyond;
};

/* The room that a note takes, from the left end of its baseline. */
struct note_place {
	double x, y, width;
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

static struct axis fit_axis(const struct chart *chart, bool vertical, double from, double to)
{
	struct axis axis = { vertical ? 0 : INFINITY, -INFINITY, .beyond = INSET };
	const struct series *series;
	u32 i;

	for (series = chart->series; series < chart->series + chart->count; series++) {
		for (i = 0; i < series->count; i++) {
			double value = vertical ? series->points[i].y : series->points[i].x;

			axis.low = fmin(axis.low, value);
			axis.high = fmax(axis.high, value);
			if (vertical && series->points[i].note)
				axis.beyond = NOTE_INSET;
		}
	}
	/* A level line should not be magnified until its rounding shows. */
	axis.high = fmax(axis.high, axis.low + 0.1);
	axis.tick = round_step((axis.high - axis.low) / MOST_TICKS);
	if (vertical) {
		axis.low = floor(axis.low / axis.tick + 0.01) * axis.tick;
		axis.high = ceil(axis.high / axis.tick - 0.01) * axis.tick;
	}
	axis.beyond = copysign(axis.beyond, to - from);
	axis.from = from + axis.beyond;
	axis.to = to - axis.beyond;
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
	double near = across->from - across->beyond, far = across->to + across->beyond;
	int tick = ceil(axis->low / axis->tick - 0.001);

	canvas_colour(canvas, CANVAS_INK);
	for (; tick <= axis->high / axis->tick + 0.001; tick++) {
		double value = tick * axis->tick, at = round(to_pixel(axis, value));

		if (vertical) {
			canvas_box(canvas, CANVAS_GRID, near, at, far - near, 1);
			canvas_text(canvas, near - 5, at + 4, ANCHOR_RIGHT, "%g", value);
		} else {
			canvas_box(canvas, CANVAS_GRID, at, far, 1, near - far);
			canvas_text(canvas, at, near + 15, ANCHOR_CENTRE, "%g", value);
		}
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

static bool is_taken(const struct note_place *place, const struct note_place *others)
{
	for (; others < place; others++)
		if (fabs(others->y - place->y) < NOTE_HEIGHT &&
		    others->x < place->x + place->width && place->x < others->x + others->width)
			return true;
	return false;
}

/*
 * Notes go on the outside of two lines that mirror each other. One whose place is
 * taken moves outwards or to the right, and gets a line back to its point.
 */
static void draw_notes(struct canvas *canvas, const struct series *series, const struct axis *x,
		       const struct axis *y)
{
	struct note_place places[MOST_NOTES], *place = places;
	u32 i, try;

	for (i = 0; i < series->count && place < places + MOST_NOTES; i++) {
		/* From the middle, where the lines meet, to each end in turn. */
		bool upper = i < series->count / 2;
		const struct chart_point *point =
			&series->points[upper ? series->count / 2 - 1 - i : i];
		double x0 = to_pixel(x, point->x), y0 = to_pixel(y, point->y);

		if (!point->note)
			continue;
		place->width = canvas_text_width(canvas, "%s ", point->note);
		for (try = 0;; try++) {
			place->x = x0 + 7 + try / 4 * 12;
			place->y = y0 + 4 + (upper ? -1.0 : 1.0) * (9 + try % 4 * NOTE_HEIGHT);
			place->y = fmin(fmax(place->y, y->to + y->beyond + NOTE_HEIGHT),
					y->from - y->beyond);
			if (!is_taken(place, places))
				break;
		}
		if (try) {
			cairo_set_line_width(canvas->cairo, 0.5);
			cairo_move_to(canvas->cairo, x0, y0);
			cairo_line_to(canvas->cairo, place->x - 1, place->y - 4);
			cairo_stroke(canvas->cairo);
		}
		canvas_box(canvas, CANVAS_PAPER, place->x, place->y - 10, place->width - 3, 11);
		canvas_text(canvas, place->x, place->y, ANCHOR_LEFT, "%s", point->note);
		place++;
	}
}

static void draw_series(struct canvas *canvas, const struct series *series, const struct axis *x,
			const struct axis *y)
{
	const struct chart_point *point, *end = series->points + series->count;

	for (point = series->points; point < end; point++)
		add_point(canvas, series, to_pixel(x, point->x), to_pixel(y, point->y));
	paint_series(canvas, series);
	draw_notes(canvas, series, x, y);
}

static void draw_legend(struct canvas *canvas, const struct chart *chart)
{
	const struct series *series;
	double x = LEFT;

	canvas->y += TEXT_PITCH;
	for (series = chart->series; series < chart->series + chart->count; series++) {
		double width = canvas_text_width(canvas, "%s", series->label);

		if (x > LEFT && x + 30 + width > RIGHT) {
			x = LEFT;
			canvas->y += TEXT_PITCH;
		}
		if (series->style != SERIES_DOTS)
			add_point(canvas, series, x, canvas->y - 4);
		x += series->style == SERIES_DOTS ? 4 : 22;
		add_point(canvas, series, x, canvas->y - 4);
		paint_series(canvas, series);
		canvas_colour(canvas, CANVAS_INK);
		canvas_text(canvas, x + 8, canvas->y, ANCHOR_LEFT, "%s", series->label);
		x += width + 28;
	}
	canvas->y += 10;
}

static void draw_chart(struct canvas *canvas, const struct chart *chart, const struct axis *x,
		       double height)
{
	struct axis y;
	u32 i;

	draw_legend(canvas, chart);
	y = fit_axis(chart, true, canvas->y + height, canvas->y);
	draw_grid(canvas, x, &y, false);
	draw_grid(canvas, &y, x, true);
	canvas_text_upright(canvas, CANVAS_BORDER + 9, canvas->y + height / 2, chart->y_label);
	for (i = 0; i < chart->count; i++)
		draw_series(canvas, &chart->series[i], x, &y);
	canvas->y += height + 26;
}

static void draw_figure(struct canvas *canvas, const void *subject)
{
	const struct figure *figure = subject;
	struct axis x = fit_axis(figure->charts, false, LEFT, RIGHT);
	int count = figure->charts[1].y_label ? 2 : 1, i;

	canvas_title(canvas, RIGHT - CANVAS_BORDER, "%s", figure->title);
	canvas_paragraph(canvas, RIGHT - CANVAS_BORDER, CANVAS_GREY, "%s", figure->subtitle);
	for (i = 0; i < count; i++)
		draw_chart(canvas, &figure->charts[i], &x, CHARTS / count);
	canvas_colour(canvas, CANVAS_INK);
	canvas_text(canvas, (LEFT + RIGHT) / 2, canvas->y + 8, ANCHOR_CENTRE, "%s",
		    figure->x_label);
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
	return plot_check_name(path, error) ?: canvas_write(path, draw_figure, figure, error);
}
