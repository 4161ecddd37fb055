/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A cairo drawing that becomes an image or an SVG file. */
#ifndef SRCDRV_DRAW_CANVAS_H
#define SRCDRV_DRAW_CANVAS_H

#include <cairo.h>
#include <math.h>

#include "picture/save.h"

#define CANVAS_FORMATS	(IMAGE_FORMATS | BIT(OUTPUT_SVG))
#define CANVAS_FONT	"sans-serif"

/* In pixels. */
#define CANVAS_BORDER	16
#define TEXT_SIZE	12
#define TEXT_PITCH	17

/* Colour-blind readers can tell the blue from the orange. */
#define CANVAS_PAPER	0xffffff
#define CANVAS_INK	0x202020
#define CANVAS_GREY	0x606060
#define CANVAS_GRID	0xe2e2e2
#define CANVAS_BLUE	0x0072b2
#define CANVAS_ORANGE	0xd55e00
#define CANVAS_GOOD	0x1a7f37
#define CANVAS_BAD	0xcf222e

/* Which part of a text lies at its position, in halves of its width. */
enum anchor { ANCHOR_LEFT, ANCHOR_CENTRE, ANCHOR_RIGHT };

/**
 * struct canvas - a drawing in progress
 * @cairo: draw with this
 * @y: the top of the room that is still free, for parts that go one below the other
 * @right: how far right the drawing reaches; the functions below keep it up to date
 * @bottom: how far down the drawing reaches, also kept up to date
 */
struct canvas {
	cairo_t *cairo;
	double y;
	double right;
	double bottom;
};

typedef void canvas_draw_fn(struct canvas *canvas, const void *subject);

/* canvas.c */
int plot_check_name(const char *path, struct srcdrv_error *error);
int canvas_write(const char *path, canvas_draw_fn *draw, const void *subject,
		 struct srcdrv_error *error);
void canvas_colour(struct canvas *canvas, u32 rgb);
void canvas_reach(struct canvas *canvas, double x, double y);
void canvas_box(struct canvas *canvas, u32 rgb, double x, double y, double width, double height);
void canvas_frame(struct canvas *canvas, u32 rgb, double x, double y, double width, double height,
		  double thickness);

/* canvas-text.c */
__printf(2, 3) double canvas_text_width(struct canvas *canvas, const char *format, ...);
__printf(5, 6) void canvas_text(struct canvas *canvas, double x, double y, enum anchor anchor,
				const char *format, ...);
void canvas_text_upright(struct canvas *canvas, double x, double y, const char *text);
__printf(3, 4) void canvas_title(struct canvas *canvas, double width, const char *format, ...);
__printf(4, 5) void canvas_paragraph(struct canvas *canvas, double width, u32 rgb,
				     const char *format, ...);

/* Return: the least of 1, 2 or 5 times a power of ten that is not below @least. */
static inline double round_step(double least)
{
	double decade = pow(10, floor(log10(least)));

	if (least <= 2 * decade)
		return least <= decade ? decade : 2 * decade;
	return least <= 5 * decade ? 5 * decade : 10 * decade;
}

/* Return: the colour of text that can be read on @rgb. */
static inline u32 ink_on(u32 rgb)
{
	return 3 * (rgb >> 16 & 0xff) + 6 * (rgb >> 8 & 0xff) + (rgb & 0xff) > 1250 ? 0 :
										    CANVAS_PAPER;
}

#endif /* SRCDRV_DRAW_CANVAS_H */
