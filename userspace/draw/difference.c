// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lines around a capture's first wrong one: as expected, and as received. */

#include <srcdrv/mapper.h>

#include "draw/difference.h"
#include "draw/map.h"

#define PIXELS		10U
#define PIXELS_BEFORE	3U

/* In pixels of the drawing. */
#define CELL		46
#define CODE_PITCH	14
#define STRIP_ROOM	1024
#define STRIP_LINE	9

enum side { SIDE_EXPECTED, SIDE_RECEIVED, SIDE_DIFFERENT };

static const char *const side_names[] = { "Expected", "Received", "Different, in red" };

struct difference {
	const struct srcdrv_config *config;
	const struct comparison *comparison;
};

static bool pixel_differs(const struct compared_line *line, u32 x)
{
	return memcmp(&line->want[3 * x], &line->got[3 * x], 3);
}

static u32 colour_of(const struct srcdrv_config *config, const u8 *codes)
{
	u32 top = BIT(config->chip->bits) - 1, rgb = 0, stripe;

	for (stripe = 0; stripe < 3; stripe++) {
		u32 level = codes[stripe] ^
			    (config->glass == SRCDRV_GLASS_NORMALLY_BLACK ? top : 0);

		rgb |= (level * 255 + top / 2) / top << srcdrv_stripe_shift(config, stripe);
	}
	return rgb;
}

/* Where several pixels share a cell, it shows the first that is wrong, or else the last. */
static void fill_map(struct map *map, const struct difference *difference, enum side side)
{
	u32 x, y, end;

	for (y = 0; y < map->y.count; y++) {
		const struct compared_line *line = &difference->comparison->excerpt[y];
		const u8 *codes = side == SIDE_EXPECTED ? line->want : line->got;

		for (x = 0; x < map->x.count; x = end) {
			end = min(x + map->x.step, map->x.count);
			while (x + 1 < end && !pixel_differs(line, map->x.first + x))
				x++;
			if (side == SIDE_DIFFERENT)
				*map_cell(map, x, y) = pixel_differs(line, map->x.first + x) ?
						       CANVAS_BAD : CANVAS_GRID;
			else
				*map_cell(map, x, y) = colour_of(difference->config,
								 &codes[3 * (map->x.first + x)]);
		}
	}
}

static void draw_codes(struct canvas *canvas, const struct compared_line *line, u32 pixel,
		       enum side side, u32 fill, double x, double y)
{
	u32 column;

	canvas_box(canvas, CANVAS_GREY, x + CELL - 1, y, 1, CELL);
	canvas_box(canvas, CANVAS_GREY, x, y + CELL - 1, CELL, 1);
	for (column = 3 * pixel, y += 2; column < 3 * pixel + 3; column++, y += CODE_PITCH) {
		bool marked = side == SIDE_RECEIVED && line->want[column] != line->got[column];

		if (marked) {
			canvas_box(canvas, CANVAS_PAPER, x + 8, y, CELL - 16, CODE_PITCH);
			canvas_frame(canvas, CANVAS_BAD, x + 9, y + 1, CELL - 18, CODE_PITCH - 2,
				     1);
		}
		canvas_colour(canvas, marked ? CANVAS_BAD : ink_on(fill));
		canvas_text(canvas, x + CELL / 2, y + 11, ANCHOR_CENTRE, "%u",
			    (side == SIDE_EXPECTED ? line->want : line->got)[column]);
	}
	canvas_colour(canvas, CANVAS_INK);
}

static void draw_enlarged(struct canvas *canvas, const struct difference *difference)
{
	const struct comparison *comparison = difference->comparison;
	u32 width = difference->config->mode.h.active, count = min(width, PIXELS), x, y, side;
	u32 first = min(max(comparison->column / 3, PIXELS_BEFORE) - PIXELS_BEFORE, width - count);
	u32 cells[PIXELS * EXCERPT_LINES];
	struct map map = {
		{ "pixel", first, count, 1, CELL },
		{ "line", comparison->excerpt_row, comparison->excerpt_count, 1, CELL },
		cells
	};
	double top = 0;

	for (side = SIDE_EXPECTED; side <= SIDE_RECEIVED; side++) {
		double left = CANVAS_BORDER + side * (MAP_LEFT + PIXELS * CELL + 24);

		fill_map(&map, difference, side);
		top = map_draw(canvas, &map, left, side_names[side]);
		for (y = 0; y < map.y.count; y++)
			for (x = 0; x < count; x++)
				draw_codes(canvas, &difference->comparison->excerpt[y], first + x,
					   side, *map_cell(&map, x, y), left + MAP_LEFT + x * CELL,
					   top + y * CELL);
	}
	map_leave(canvas, &map, top);
}

static void draw_strips(struct canvas *canvas, const struct difference *difference)
{
	const struct comparison *comparison = difference->comparison;
	u32 cells[STRIP_ROOM * EXCERPT_LINES], side;
	struct map map = {
		{ "pixel", .count = difference->config->mode.h.active },
		{ "line", comparison->excerpt_row, comparison->excerpt_count, 1,
		  STRIP_LINE * EXCERPT_LINES / max(comparison->excerpt_count, 2U) },
		cells
	};
	char heading[64];

	map_axis_fit(&map.x, STRIP_ROOM, CELL);
	for (side = SIDE_EXPECTED; side <= SIDE_DIFFERENT; side++) {
		snprintf(heading, sizeof(heading), "%s, from edge to edge", side_names[side]);
		fill_map(&map, difference, side);
		map_leave(canvas, &map, map_draw(canvas, &map, CANVAS_BORDER, heading));
	}
}

/**
 * difference_draw() - draw the lines at &canvas.y, and move that on
 * @canvas: the drawing
 * @config: the capture's settings
 * @comparison: has found a wrong line
 */
void difference_draw(struct canvas *canvas, const struct srcdrv_config *config,
		     const struct comparison *comparison)
{
	const struct difference difference = { config, comparison };

	canvas_paragraph(canvas, STRIP_ROOM, CANVAS_GREY,
			 "Each pixel has the codes of its three columns, the leftmost on top. Wrong codes are boxed.");
	draw_enlarged(canvas, &difference);
	if (config->mode.h.active > PIXELS)
		draw_strips(canvas, &difference);
}
