// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Preloaded into the command, this notes each text that cairo is asked to show,
 * with the pixels that cairo says it inks and the number of glyphs that its font lacks.
 */

#include <cairo.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

static int missing_glyphs(cairo_t *cairo, const char *text)
{
	cairo_glyph_t *glyphs = NULL;
	int count = 0, missing = 0;

	cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(cairo), 0, 0, text, -1, &glyphs,
					 &count, NULL, NULL, NULL);
	while (count--)
		missing += !glyphs[count].index;
	cairo_glyph_free(glyphs);
	return missing;
}

static void log_text(cairo_t *cairo, const char *text)
{
	static FILE *log;
	cairo_text_extents_t ink;
	double x0, y0, x1, y1;

	cairo_text_extents(cairo, text, &ink);
	cairo_get_current_point(cairo, &x0, &y0);
	x0 += ink.x_bearing;
	y0 += ink.y_bearing;
	x1 = x0 + ink.width;
	y1 = y0 + ink.height;
	cairo_user_to_device(cairo, &x0, &y0);
	cairo_user_to_device(cairo, &x1, &y1);
	log = log ?: fopen(getenv("TEXT_LOG"), "w");
	fprintf(log, "%g %g %g %g %d %s\n", x0, y0, x1, y1, missing_glyphs(cairo, text), text);
}

void cairo_show_text(cairo_t *cairo, const char *text)
{
	typeof(cairo_show_text) (*show) = dlsym(RTLD_NEXT, __func__);

	/* A drawing is first measured on a surface of one pixel. */
	if (cairo_image_surface_get_width(cairo_get_target(cairo)) > 1)
		log_text(cairo, text);
	show(cairo, text);
}
