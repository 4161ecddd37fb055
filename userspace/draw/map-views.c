// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The views of light and of flicker that have axes. Their size is bounded whatever the mode. */

#include <stdlib.h>

#include "draw/map.h"
#include "draw/painter.h"

/* In pixels of the drawing. */
#define LIGHT_ROOM	2048
#define ENLARGED_ROOM	1024
#define FLICKER_ROOM	512
#define LEAST_HEIGHT	256
#define MOST_ZOOM	48U
#define LEAST_TEXT	640
#define SCALE_WIDTH	512

/* The scale is logarithmic, and the same in every picture so that two can be compared. */
#define LEAST_PERCENT	0.1
#define DECADES		3
/* Until all its pixels are in, a cell holds their worst flicker in these parts of a percent. */
#define PER_PERCENT	10000.0

enum { MAP_PAIRS, MAP_CELLS };

/**
 * struct map_view - a view on its way to a file
 * @request: what it shows
 * @maps: one of light, or two of flicker
 * @percents: the flicker on each map
 */
struct map_view {
	const struct view_request *request;
	struct map maps[2];
	struct percent_range {
		double least, most;
	} percents[2];
};

/* Pixels stay square, unless that would leave a sliver. */
static void fit_map(struct map *map, const struct region *region, u32 room, u32 enlarged_room)
{
	struct map_axis *x = &map->x, *y = &map->y;
	struct map_axis longer = { .count = max(region->width, region->height) };

	map_axis_fit(&longer, longer.count > enlarged_room ? room : enlarged_room, MOST_ZOOM);
	*x = (struct map_axis){ "pixel", region->x, region->width, longer.step, longer.zoom };
	*y = (struct map_axis){ "line", region->y, region->height, longer.step, longer.zoom };
	if (map_size(y) < LEAST_HEIGHT / 2)
		map_axis_fit(y, LEAST_HEIGHT, MOST_ZOOM);
	if (map_size(x) < LEAST_HEIGHT / 2)
		map_axis_fit(x, LEAST_HEIGHT, MOST_ZOOM);
}

static void write_conditions(struct canvas *canvas, const struct frame_sequence *sequence,
			     double width)
{
	const struct srcdrv_config *config = &sequence->config;

	canvas_paragraph(canvas, width, CANVAS_GREY, "VCOM %s V; kickback %g V; curve: %s",
			 SRCDRV_VOLTS(config->vcom_uv), sequence->glass.kickback_uv / 1e6,
			 sequence->glass.name);
	if (sequence->lines < config->mode.v.active)
		canvas_paragraph(canvas, width, CANVAS_ORANGE,
				 "The capture holds only %u of a frame's %u lines.",
				 sequence->lines, config->mode.v.active);
}

static void draw_light(struct canvas *canvas, const void *subject)
{
	const struct map_view *view = subject;
	const struct frame_sequence *sequence = view->request->sequence;
	const struct map *map = view->maps;
	double width = fmax(MAP_LEFT + map_size(&map->x), LEAST_TEXT);
	const char *chip = sequence->config.chip->name;

	if (view->request->view == VIEW_MEAN)
		canvas_title(canvas, width, "%s: the mean light of %u frames", chip,
			     sequence->cycle);
	else
		canvas_title(canvas, width, "%s: the light in frame %u", chip,
			     view->request->frame);
	write_conditions(canvas, sequence, width);
	if (map->x.step > 1 || map->y.step > 1)
		canvas_paragraph(canvas, width, CANVAS_GREY,
				 "One pixel of every %ux%u is shown; --region enlarges a part.",
				 map->x.step, map->y.step);
	map_draw(canvas, map, CANVAS_BORDER, NULL);
}

/**
 * view_write_light() - save a region's light, with axes
 * @request: for VIEW_FRAME or VIEW_MEAN
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int view_write_light(const struct view_request *request, struct srcdrv_error *error)
{
	const struct region *region = &request->region;
	struct painter *painter = painter_new(request);
	struct map_view view = { .request = request };
	struct map *map = view.maps;
	u32 x, y;
	int ret;

	if (!painter)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	fit_map(map, region, LIGHT_ROOM, ENLARGED_ROOM);
	ret = map_alloc(map, error);
	for (y = 0; !ret && y < region->height; y += map->y.step) {
		ret = painter_fetch(painter, region->y + y, error);
		for (x = 0; !ret && x < region->width; x += map->x.step)
			*map_cell(map, x, y) = painter_colour(painter, region->x + x);
	}
	if (!ret)
		ret = canvas_write(request->path, draw_light, &view, error);
	free(map->cells);
	free(painter);
	return ret;
}

/* Return: from 0 to 1 along the scale. */
static double scale_share(double percent)
{
	return fmin(log10(fmax(percent / LEAST_PERCENT, 1)) / DECADES, 1);
}

/* From dark to light without a turn, so that it reads in grey too. */
static u32 scale_colour(double share)
{
	static const u32 stops[DECADES + 1] = { 0x1c2460, 0x7a3aa0, 0xe8703a, 0xffe860 };
	u32 stop = min_t(u32, share * DECADES, DECADES - 1), rgb = 0, shift;
	double part = share * DECADES - stop;

	for (shift = 0; shift < 24; shift += 8)
		rgb |= lround((1 - part) * (stops[stop] >> shift & 0xff) +
			      part * (stops[stop + 1] >> shift & 0xff)) << shift;
	return rgb;
}

static void draw_scale(struct canvas *canvas)
{
	static const double ticks[] = { 0.1, 0.3, 1, 3, 10, 30, 100 };
	double left = CANVAS_BORDER + MAP_LEFT, top = canvas->y + 24;
	u32 i;

	canvas_text(canvas, left, top - 8, ANCHOR_LEFT, "flicker: (max - min) / mean of the light");
	for (i = 0; i <= SCALE_WIDTH; i++)
		canvas_box(canvas, scale_colour((double)i / SCALE_WIDTH), left + i, top,
			   i < SCALE_WIDTH ? 2 : 1, 16);
	for (i = 0; i < ARRAY_SIZE(ticks); i++) {
		double x = left + round(SCALE_WIDTH * scale_share(ticks[i]));

		canvas_box(canvas, CANVAS_INK, x, top + 16, 1, 4);
		canvas_text(canvas, x, top + 34, ANCHOR_CENTRE, "%s%g %%",
			    !i ? "\u2264 " : i + 1 == ARRAY_SIZE(ticks) ? "\u2265 " : "", ticks[i]);
	}
}

static double draw_flicker_map(struct canvas *canvas, const struct map_view *view, u32 which,
			       const char *name)
{
	const struct percent_range *range = &view->percents[which];
	const struct map *map = &view->maps[which];
	double left = CANVAS_BORDER + which * (MAP_LEFT + FLICKER_ROOM + 24);
	char heading[96];

	if (range->most - range->least < 0.01)
		snprintf(heading, sizeof(heading), "%s: %.2f %% everywhere", name, range->most);
	else
		snprintf(heading, sizeof(heading), "%s: from %.2f %% to %.2f %%", name,
			 range->least, range->most);
	return map_draw(canvas, map, left, heading);
}

static void draw_flicker(struct canvas *canvas, const void *subject)
{
	const struct map_view *view = subject;
	const struct frame_sequence *sequence = view->request->sequence;
	const struct map *map = view->maps;
	double width = 2 * (MAP_LEFT + FLICKER_ROOM);

	canvas_title(canvas, width, "%s: flicker over %u frames", sequence->config.chip->name,
		     sequence->cycle);
	write_conditions(canvas, sequence, width);
	if (map->x.step > 1 || map->y.step > 1)
		canvas_paragraph(canvas, width, CANVAS_GREY,
				 "Each dot is the worst of %ux%u pixels; --region enlarges a part.",
				 map->x.step, map->y.step);
	if (view->percents[MAP_PAIRS].most < view->percents[MAP_CELLS].most / 10 &&
	    view->percents[MAP_CELLS].most >= LEAST_PERCENT)
		canvas_paragraph(canvas, width, CANVAS_GREY,
				 "Neighbouring cells hide each other's flicker in this picture; pattern:flicker shows it.");
	draw_flicker_map(canvas, view, MAP_PAIRS, "Pairs of pixels, as the eye sees them");
	map_leave(canvas, map, draw_flicker_map(canvas, view, MAP_CELLS, "Single cells"));
	draw_scale(canvas);
}

static void note_flicker(struct map_view *view, u32 which, u32 x, u32 y, double percent)
{
	struct percent_range *range = &view->percents[which];
	u32 *cell = map_cell(&view->maps[which], x, y);

	range->least = min(range->least, percent);
	range->most = max(range->most, percent);
	*cell = max_t(u32, *cell, percent * PER_PERCENT + 0.5);
}

static int fill_flicker(struct map_view *view, struct painter *painter, struct srcdrv_error *error)
{
	const struct region *region = &view->request->region;
	struct map *map;
	u32 x, y;
	int ret;

	for (y = 0; y < region->height; y++) {
		ret = painter_fetch(painter, region->y + y, error);
		if (ret)
			return ret;
		for (x = 0; x < region->width; x++) {
			note_flicker(view, MAP_PAIRS, x, y,
				     painter_pair_flicker(painter, region->x + x));
			note_flicker(view, MAP_CELLS, x, y,
				     painter_cell_flicker(painter, region->x + x));
		}
	}
	for (map = view->maps; map < view->maps + ARRAY_SIZE(view->maps); map++)
		for (x = 0; x < map_cells(&map->x) * map_cells(&map->y); x++)
			map->cells[x] = scale_colour(scale_share(map->cells[x] / PER_PERCENT));
	return 0;
}

/**
 * view_write_flicker() - save two maps of a region's flicker, with their scale
 * @request: for VIEW_FLICKER
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int view_write_flicker(const struct view_request *request, struct srcdrv_error *error)
{
	struct map_view view = { request, .percents = { { INFINITY, 0 }, { INFINITY, 0 } } };
	struct painter *painter = painter_new(request);
	struct map *maps = view.maps;
	int ret;

	if (!painter)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	fit_map(&maps[MAP_PAIRS], &request->region, FLICKER_ROOM, FLICKER_ROOM);
	maps[MAP_CELLS] = maps[MAP_PAIRS];
	ret = map_alloc(&maps[MAP_PAIRS], error) ?: map_alloc(&maps[MAP_CELLS], error);
	if (!ret)
		ret = fill_flicker(&view, painter, error);
	if (!ret)
		ret = canvas_write(request->path, draw_flicker, &view, error);
	free(maps[MAP_PAIRS].cells);
	free(maps[MAP_CELLS].cells);
	free(painter);
	return ret;
}
