/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A part of the glass as coloured cells, with axes that count its pixels and lines. */
#ifndef SRCDRV_DRAW_MAP_H
#define SRCDRV_DRAW_MAP_H

#include "draw/canvas.h"

/* From a map's left edge to its cells, in pixels of the drawing. */
#define MAP_LEFT	56

/**
 * struct map_axis - one direction of a map
 * @label: what it counts
 * @first: the number of the first of those
 * @count: how many are shown
 * @step: how many share a cell
 * @zoom: a cell's size in pixels of the drawing
 */
struct map_axis {
	const char *label;
	u32 first;
	u32 count;
	u32 step;
	u32 zoom;
};

/**
 * struct map - a map
 * @x: across
 * @y: down
 * @cells: XRGB8888, line by line
 */
struct map {
	struct map_axis x, y;
	u32 *cells;
};

void map_axis_fit(struct map_axis *axis, u32 room, u32 most_zoom);
int map_alloc(struct map *map, struct srcdrv_error *error);
double map_draw(struct canvas *canvas, const struct map *map, double left, const char *heading);

static inline u32 map_cells(const struct map_axis *axis)
{
	return DIV_ROUND_UP(axis->count, axis->step);
}

/* In pixels of the drawing. */
static inline u32 map_size(const struct map_axis *axis)
{
	return map_cells(axis) * axis->zoom;
}

/* Return: the cell of the place that is @x and @y from the map's first. */
static inline u32 *map_cell(const struct map *map, u32 x, u32 y)
{
	return &map->cells[y / map->y.step * map_cells(&map->x) + x / map->x.step];
}

/* Moves &canvas.y on past a map whose cells begin at @top. */
static inline void map_leave(struct canvas *canvas, const struct map *map, double top)
{
	canvas->y = top + map_size(&map->y) + 48;
}

#endif /* SRCDRV_DRAW_MAP_H */
