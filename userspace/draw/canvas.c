// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A cairo drawing that becomes an image or an SVG file. */

#include <cairo-svg.h>

#include "draw/canvas.h"

#ifdef __SANITIZE_ADDRESS__
/* Fontconfig keeps its tables for good, behind offsets that the leak checker cannot follow. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void);
__attribute__((visibility("default"))) const char *__lsan_default_options(void);

const char *__lsan_default_suppressions(void)
{
	return "leak:libfontconfig";
}

const char *__lsan_default_options(void)
{
	return "print_suppressions=0";
}
#endif

/* output_commit() reports a failed write, and knows its cause. */
static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned int size)
{
	fwrite(bytes, 1, size, file);
	return CAIRO_STATUS_SUCCESS;
}

/**
 * plot_check_name() - refuse a name that --plot cannot write
 * @path: the option's value; not "-", because the report goes there
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int plot_check_name(const char *path, struct srcdrv_error *error)
{
	if (has_extension(path, ".svg") || has_extension(path, ".png"))
		return 0;
	return srcdrv_fail(error, -EINVAL, "--plot: %.200s ends in neither .svg nor .png", path);
}

/**
 * canvas_open() - begin a drawing, on white
 * @canvas: must stay where it is until canvas_commit()
 * @path: its extension chooses among CANVAS_FORMATS; PNG if it has none
 * @width: in pixels
 * @height: likewise
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -EIO.
 */
int canvas_open(struct canvas *canvas, const char *path, int width, int height,
		struct srcdrv_error *error)
{
	int format = output_choose_format("-o", path, OUTPUT_PNG, CANVAS_FORMATS, error);
	cairo_font_options_t *options;
	cairo_surface_t *surface;

	if (format < 0)
		return format;
	if (output_open(&canvas->output, path, error))
		return -EIO;
	canvas->format = format;
	if (format == OUTPUT_SVG)
		surface = cairo_svg_surface_create_for_stream(write_bytes, canvas->output.file,
							      width, height);
	else
		surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
	canvas->cairo = cairo_create(surface);
	cairo_surface_destroy(surface);

	options = cairo_font_options_create();
	cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
	cairo_set_font_options(canvas->cairo, options);
	cairo_font_options_destroy(options);
	cairo_select_font_face(canvas->cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
			       CAIRO_FONT_WEIGHT_NORMAL);
	canvas_colour(canvas, 0xffffff);
	cairo_paint(canvas->cairo);
	return 0;
}

static int copy_line(void *surface, u32 line, u32 *pixels, struct srcdrv_error *error)
{
	size_t offset = (size_t)line * cairo_image_surface_get_stride(surface);

	(void)error;
	memcpy(pixels, cairo_image_surface_get_data(surface) + offset,
	       cairo_image_surface_get_width(surface) * sizeof(*pixels));
	return 0;
}

static int write_pixels(struct canvas *canvas, cairo_surface_t *surface, struct srcdrv_error *error)
{
	struct image_lines image = {
		cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface),
		copy_line, surface
	};

	cairo_surface_flush(surface);
	return image_write(&image, canvas->format, canvas->output.file, error);
}

/**
 * canvas_commit() - finish a drawing and put its file in place
 * @canvas: released whatever the result
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: 0 or a negative error number.
 */
int canvas_commit(struct canvas *canvas, struct srcdrv_error *error)
{
	cairo_surface_t *surface = cairo_get_target(canvas->cairo);
	cairo_status_t status = cairo_status(canvas->cairo);
	int ret = 0;

	if (!status && canvas->format != OUTPUT_SVG)
		ret = write_pixels(canvas, surface, error);
	cairo_surface_finish(surface);
	if (!status)
		status = cairo_surface_status(surface);
	cairo_destroy(canvas->cairo);
	if (status)
		ret = srcdrv_fail(error, -EIO, "cannot draw %.200s: %s", canvas->output.name,
				  cairo_status_to_string(status));
	if (!ret)
		return output_commit(&canvas->output, error);
	output_discard(&canvas->output);
	return ret;
}

/**
 * canvas_discard() - give a drawing up, leaving an old file as it was
 * @canvas: is released
 */
void canvas_discard(struct canvas *canvas)
{
	cairo_destroy(canvas->cairo);
	output_discard(&canvas->output);
}

/**
 * canvas_colour() - choose the colour of what follows
 * @canvas: the drawing
 * @rgb: XRGB8888
 */
void canvas_colour(struct canvas *canvas, u32 rgb)
{
	cairo_set_source_rgb(canvas->cairo, (rgb >> 16 & 0xff) / 255.0, (rgb >> 8 & 0xff) / 255.0,
			     (rgb & 0xff) / 255.0);
}

/**
 * canvas_text_width() - measure a text
 * @canvas: the drawing
 * @text: UTF-8
 *
 * Return: its width at the current font size.
 */
double canvas_text_width(struct canvas *canvas, const char *text)
{
	cairo_text_extents_t extents;

	cairo_text_extents(canvas->cairo, text, &extents);
	return extents.x_advance;
}

/**
 * canvas_text() - write a line of text; in an SVG it is outlines, and never markup
 * @canvas: the drawing
 * @x: where @anchor lies
 * @y: the baseline
 * @anchor: which part of the text lies at @x
 * @format: as for printf()
 */
void canvas_text(struct canvas *canvas, double x, double y, enum anchor anchor,
		 const char *format, ...)
{
	char text[256];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	cairo_move_to(canvas->cairo, x - canvas_text_width(canvas, text) * anchor / 2, y);
	cairo_show_text(canvas->cairo, text);
	cairo_new_path(canvas->cairo);
}
