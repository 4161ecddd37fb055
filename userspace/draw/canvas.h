/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A cairo drawing that becomes an image or an SVG file. */
#ifndef SRCDRV_DRAW_CANVAS_H
#define SRCDRV_DRAW_CANVAS_H

#include <cairo.h>

#include "io/output.h"
#include "picture/save.h"

#define CANVAS_FORMATS	(IMAGE_FORMATS | BIT(OUTPUT_SVG))
#define CANVAS_INK	0x202020

/* Which part of a text lies at its position, in halves of its width. */
enum anchor { ANCHOR_LEFT, ANCHOR_CENTRE, ANCHOR_RIGHT };

/**
 * struct canvas - a drawing in progress
 * @cairo: draw with this
 * @output: the file
 * @format: one of CANVAS_FORMATS
 */
struct canvas {
	cairo_t *cairo;
	struct output output;
	enum output_format format;
};

int plot_check_name(const char *path, struct srcdrv_error *error);
int canvas_open(struct canvas *canvas, const char *path, int width, int height,
		struct srcdrv_error *error);
int canvas_commit(struct canvas *canvas, struct srcdrv_error *error);
void canvas_discard(struct canvas *canvas);
void canvas_colour(struct canvas *canvas, u32 rgb);
double canvas_text_width(struct canvas *canvas, const char *text);
__printf(5, 6) void canvas_text(struct canvas *canvas, double x, double y, enum anchor anchor,
				const char *format, ...);

#endif /* SRCDRV_DRAW_CANVAS_H */
