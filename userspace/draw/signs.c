// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A map of polarities, with a sign in each cell. */

#include "draw/signs.h"

#define KEY_PITCH	280

/* @x and @y are the cell's corner. */
static void draw_sign(struct canvas *canvas, u32 fill, double x, double y)
{
	if (fill != sign_fill(SIGN_NONE))
		canvas_box(canvas, ink_on(fill), x + SIGN_SIZE / 2 - 4, y + SIGN_SIZE / 2 - 1, 8,
			   2);
	if (fill == sign_fill(SIGN_PLUS))
		canvas_box(canvas, ink_on(fill), x + SIGN_SIZE / 2 - 1, y + SIGN_SIZE / 2 - 4, 2,
			   8);
}

static void draw_key(struct canvas *canvas, enum sign sign, double x, const char *meaning)
{
	canvas_box(canvas, sign_fill(sign), x, canvas->y, SIGN_SIZE, SIGN_SIZE);
	draw_sign(canvas, sign_fill(sign), x, canvas->y);
	canvas_text(canvas, x + SIGN_SIZE + 8, canvas->y + 14, ANCHOR_LEFT, "%s", meaning);
}

/**
 * signs_draw() - draw a map of polarities and its key at &canvas.y, and move that on
 * @canvas: the drawing
 * @map: its cells are from sign_fill()
 *
 * Return: the top of the cells.
 */
double signs_draw(struct canvas *canvas, const struct map *map)
{
	double left = CANVAS_BORDER + MAP_LEFT, top = map_draw(canvas, map, CANVAS_BORDER, NULL);
	bool gaps = false;
	u32 x, y;

	for (y = 0; y < map->y.count; y++) {
		for (x = 0; x < map->x.count; x++) {
			draw_sign(canvas, *map_cell(map, x, y), left + x * SIGN_SIZE,
				  top + y * SIGN_SIZE);
			gaps |= *map_cell(map, x, y) == sign_fill(SIGN_NONE);
		}
	}
	map_leave(canvas, map, top);
	draw_key(canvas, SIGN_PLUS, left, "positive: the ladder's upper half");
	draw_key(canvas, SIGN_MINUS, left + KEY_PITCH, "negative: its lower half");
	if (gaps)
		draw_key(canvas, SIGN_NONE, left + 2 * KEY_PITCH, "not in the capture");
	canvas->y += 2 * SIGN_SIZE;
	return top;
}
