// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A part of the glass as coloured cells, with axes that count its pixels and lines. */

#include <stdlib.h>

#include "draw/map.h"

/* In pixels of the drawing. */
#define TICK		4
#define LEAST_Y_PITCH	18

/**
 * map_axis_fit() - reduce or enlarge an axis by a whole factor
 * @axis: has its count; receives its step and zoom
 * @room: the pixels that it may take
 * @most_zoom: it is enlarged no further than this
 */
void map_axis_fit(struct map_axis *axis, u32 room, u32 most_zoom)
{
	axis->step = DIV_ROUND_UP(axis->count, room);
	axis->zoom = min(room / map_cells(axis), axis->step > 1 ? 1 : most_zoom);
}

/**
 * map_alloc() - make room for a map's cells
 * @map: has its axes; receives black cells, which need free()
 * @error: receives the reason for a failure
 *
 * Return: 0 or -ENOMEM.
 */
int map_alloc(struct map *map, struct srcdrv_error *error)
{
	map->cells = calloc((size_t)map_cells(&map->x) * map_cells(&map->y), sizeof(*map->cells));
	return map->cells ? 0 : srcdrv_fail(error, -ENOMEM, "out of memory");
}

static void draw_cells(struct canvas *canvas, const struct map *map, double left, double top)
{
	u32 width = map_cells(&map->x), height = map_cells(&map->y);
	cairo_surface_t *image = cairo_image_surface_create_for_data((u8 *)map->cells,
								     CAIRO_FORMAT_RGB24, width,
								     height, 4 * width);

	cairo_save(canvas->cairo);
	cairo_translate(canvas->cairo, left, top);
	cairo_scale(canvas->cairo, map->x.zoom, map->y.zoom);
	cairo_set_source_surface(canvas->cairo, image, 0, 0);
	cairo_pattern_set_filter(cairo_get_source(canvas->cairo), CAIRO_FILTER_NEAREST);
	cairo_rectangle(canvas->cairo, 0, 0, width, height);
	cairo_fill(canvas->cairo);
	cairo_restore(canvas->cairo);
	cairo_surface_destroy(image);
}

/* @along is where the axis begins, and @across the edge of the cells that it lies on. */
static void draw_ticks(struct canvas *canvas, const struct map_axis *axis, bool vertical,
		       double along, double across)
{
	double scale = (double)axis->zoom / axis->step;
	double room = vertical ? LEAST_Y_PITCH :
				 canvas_text_width(canvas, "%u   ", axis->first + axis->count);
	u32 pitch = round_step(fmax(room / scale, 1));
	u32 number = DIV_ROUND_UP(axis->first, pitch) * pitch;

	if (number >= axis->first + axis->count)
		number = axis->first;
	for (; number < axis->first + axis->count; number += pitch) {
		double at = floor(along + (number - axis->first + 0.5) * scale);

		if (vertical) {
			canvas_box(canvas, CANVAS_INK, across - TICK - 1, at, TICK, 1);
			canvas_text(canvas, across - 2 * TICK, at + 4, ANCHOR_RIGHT, "%u", number);
		} else {
			canvas_box(canvas, CANVAS_INK, at, across + 1, 1, TICK);
			canvas_text(canvas, at, across + 18, ANCHOR_CENTRE, "%u", number);
		}
	}
}

/**
 * map_draw() - draw a map at &canvas.y, which stays as it is so that another can go beside it
 * @canvas: the drawing
 * @map: the map
 * @left: its left edge; its cells begin MAP_LEFT further right
 * @heading: written above the cells; or NULL
 *
 * Return: the top of the cells, for map_leave().
 */
double map_draw(struct canvas *canvas, const struct map *map, double left, const char *heading)
{
	double width = map_size(&map->x), height = map_size(&map->y);
	double x = left + MAP_LEFT, top = canvas->y + (heading ? 28 : 14);

	if (heading)
		canvas_text(canvas, x, top - 10, ANCHOR_LEFT, "%s", heading);
	draw_cells(canvas, map, x, top);
	canvas_frame(canvas, CANVAS_INK, x, top, width, height, 1);
	draw_ticks(canvas, &map->x, false, x, top + height);
	draw_ticks(canvas, &map->y, true, top, x);
	canvas_text(canvas, x + width / 2, top + height + 35, ANCHOR_CENTRE, "%s", map->x.label);
	canvas_text_upright(canvas, left + 9, top + fmax(height, 24) / 2, map->y.label);
	return top;
}
