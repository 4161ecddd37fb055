// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A few pixels, enlarged until each stripe has room for its voltages. */

#include <srcdrv/mapper.h>

#include "draw/canvas.h"
#include "draw/views.h"

/* In pixels of the drawing. */
#define STRIPE		50
#define LINE		(3 * STRIPE)
#define LEFT		56
#define TOP		92
#define MARGIN		16
#define LEAST_WIDTH	620
#define LABEL		36

static void draw_stripe(struct canvas *canvas, const struct frame_sequence *sequence, u32 column,
			double x, double y)
{
	const struct srcdrv_config *config = &sequence->config;
	u32 level = light_to_srgb(sequence_light(sequence, column)), uv = sequence->uv[column];

	canvas_colour(canvas, level << srcdrv_stripe_shift(config, column % 3));
	cairo_rectangle(canvas->cairo, x + 1, y + 1, STRIPE - 2, LINE - LABEL - 2);
	cairo_fill(canvas->cairo);
	canvas_colour(canvas, sequence_positive(sequence, column) ? 0xffe2c8 : 0xd2e6fa);
	cairo_rectangle(canvas->cairo, x + 1, y + LINE - LABEL - 1, STRIPE - 2, LABEL - 2);
	cairo_fill(canvas->cairo);
	canvas_colour(canvas, CANVAS_INK);
	canvas_text(canvas, x + STRIPE / 2, y + LINE - 22, ANCHOR_CENTRE, "%.3f", uv / 1e6);
	canvas_text(canvas, x + STRIPE / 2, y + LINE - 8, ANCHOR_CENTRE, "%+.3f",
		    glass_cell_uv(&sequence->glass, uv, config->vcom_uv) / 1e6);
}

static void draw_headings(struct canvas *canvas, const struct frame_sequence *sequence,
			  const struct region *region, u32 frame)
{
	const struct srcdrv_config *config = &sequence->config;
	u32 i;

	canvas_colour(canvas, CANVAS_INK);
	cairo_set_font_size(canvas->cairo, 16);
	canvas_text(canvas, LEFT, 26, ANCHOR_LEFT, "%s, frame %u, VCOM %s V, kickback %g V",
		    config->chip->name, frame, SRCDRV_VOLTS(config->vcom_uv),
		    sequence->glass.kickback_uv / 1e6);
	cairo_set_font_size(canvas->cairo, 11);
	canvas_text(canvas, LEFT, 45, ANCHOR_LEFT,
		    "Under each stripe: volts on the column, then volts across the cell");
	canvas_text(canvas, LEFT, 61, ANCHOR_LEFT, "Curve: %s", sequence->glass.name);
	canvas_text(canvas, LEFT - 6, TOP - 6, ANCHOR_RIGHT, "column");
	for (i = 0; i < 3 * region->width; i++)
		canvas_text(canvas, LEFT + (i + 0.5) * STRIPE, TOP - 6, ANCHOR_CENTRE, "%u",
			    3 * region->x + i);
	for (i = 0; i < region->height; i++) {
		canvas_text(canvas, LEFT / 2, TOP + i * LINE + 54, ANCHOR_CENTRE, "line");
		canvas_text(canvas, LEFT / 2, TOP + i * LINE + 68, ANCHOR_CENTRE, "%u",
			    region->y + i);
	}
}

/**
 * zoom_write() - save an enlarged region
 * @sequence: the frames
 * @region: within them
 * @frame: the one to show
 * @path: as for canvas_open()
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: 0 or a negative error number.
 */
int zoom_write(struct frame_sequence *sequence, const struct region *region, u32 frame,
	       const char *path, struct srcdrv_error *error)
{
	int width = max_t(int, LEFT + 3 * STRIPE * region->width + MARGIN, LEAST_WIDTH), ret;
	struct canvas canvas;
	u32 line, i;

	if (canvas_open(&canvas, path, width, TOP + LINE * region->height + MARGIN, error))
		return -EIO;
	draw_headings(&canvas, sequence, region, frame);
	for (line = 0; line < region->height; line++) {
		ret = sequence_fetch(sequence, frame, region->y + line, error);
		if (ret) {
			canvas_discard(&canvas);
			return ret;
		}
		for (i = 0; i < 3 * region->width; i++)
			draw_stripe(&canvas, sequence, 3 * region->x + i, LEFT + i * STRIPE,
				    TOP + line * LINE);
	}
	return canvas_commit(&canvas, error);
}
