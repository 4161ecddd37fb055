// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A cairo drawing that becomes an image or an SVG file. */

#include <cairo-svg.h>

#include "draw/canvas.h"
#include "io/output.h"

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

static int copy_line(void *surface, u32 line, u32 *pixels, struct srcdrv_error *error)
{
	size_t offset = (size_t)line * cairo_image_surface_get_stride(surface);

	(void)error;
	memcpy(pixels, cairo_image_surface_get_data(surface) + offset,
	       cairo_image_surface_get_width(surface) * sizeof(*pixels));
	return 0;
}

static int write_pixels(cairo_surface_t *surface, enum output_format format, FILE *file,
			struct srcdrv_error *error)
{
	struct image_lines image = {
		cairo_image_surface_get_width(surface), cairo_image_surface_get_height(surface),
		copy_line, surface
	};

	cairo_surface_flush(surface);
	return image_write(&image, format, file, error);
}

/* Text is measured alike on every kind of surface, so that both passes lay it out alike. */
static cairo_status_t run_pass(struct canvas *canvas, cairo_surface_t *surface,
			       canvas_draw_fn *draw, const void *subject)
{
	cairo_font_options_t *options = cairo_font_options_create();
	cairo_status_t status;

	canvas->cairo = cairo_create(surface);
	cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
	cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
	cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_ON);
	cairo_set_font_options(canvas->cairo, options);
	cairo_font_options_destroy(options);
	cairo_select_font_face(canvas->cairo, CANVAS_FONT, CAIRO_FONT_SLANT_NORMAL,
			       CAIRO_FONT_WEIGHT_NORMAL);
	cairo_set_font_size(canvas->cairo, TEXT_SIZE);
	cairo_set_line_width(canvas->cairo, 1);
	canvas_colour(canvas, CANVAS_PAPER);
	cairo_paint(canvas->cairo);
	canvas_colour(canvas, CANVAS_INK);
	canvas->y = CANVAS_BORDER;
	draw(canvas, subject);
	status = cairo_status(canvas->cairo);
	cairo_destroy(canvas->cairo);
	return status;
}

/**
 * canvas_write() - draw on white, and save that in a file that is just large enough
 * @path: its extension chooses among CANVAS_FORMATS; PNG if it has none
 * @draw: is called twice, first to find the size
 * @subject: for @draw
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: 0 or a negative error number.
 */
int canvas_write(const char *path, canvas_draw_fn *draw, const void *subject,
		 struct srcdrv_error *error)
{
	int format = output_choose_format("-o", path, OUTPUT_PNG, CANVAS_FORMATS, error);
	struct canvas canvas = {};
	cairo_surface_t *surface;
	int width, height, ret = 0;
	cairo_status_t status;
	struct output output;

	if (format < 0)
		return format;
	if (output_open(&output, path, error))
		return -EIO;
	surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
	status = run_pass(&canvas, surface, draw, subject);
	cairo_surface_destroy(surface);

	width = ceil(canvas.right) + CANVAS_BORDER;
	height = ceil(canvas.bottom) + CANVAS_BORDER;
	if (format == OUTPUT_SVG)
		surface = cairo_svg_surface_create_for_stream(write_bytes, output.file, width,
							      height);
	else
		surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
	status = status ?: run_pass(&canvas, surface, draw, subject);
	if (!status && format != OUTPUT_SVG)
		ret = write_pixels(surface, format, output.file, error);
	cairo_surface_finish(surface);
	status = status ?: cairo_surface_status(surface);
	cairo_surface_destroy(surface);
	if (status)
		ret = srcdrv_fail(error, -EIO, "cannot draw %.200s: %s", output.name,
				  cairo_status_to_string(status));
	if (!ret)
		ret = output_commit(&output, error);
	output_discard(&output);
	return ret;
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
 * canvas_reach() - make the picture large enough for a point
 * @canvas: the drawing
 * @x: in the current coordinates
 * @y: in the current coordinates
 */
void canvas_reach(struct canvas *canvas, double x, double y)
{
	cairo_user_to_device(canvas->cairo, &x, &y);
	canvas->right = fmax(canvas->right, x);
	canvas->bottom = fmax(canvas->bottom, y);
}

/**
 * canvas_box() - fill a rectangle, and leave the current colour as it is
 * @canvas: the drawing
 * @rgb: XRGB8888
 * @x: its left edge
 * @y: its top edge
 * @width: not negative
 * @height: not negative
 */
void canvas_box(struct canvas *canvas, u32 rgb, double x, double y, double width, double height)
{
	cairo_save(canvas->cairo);
	canvas_colour(canvas, rgb);
	cairo_rectangle(canvas->cairo, x, y, width, height);
	cairo_fill(canvas->cairo);
	cairo_restore(canvas->cairo);
	canvas_reach(canvas, x + width, y + height);
}

/**
 * canvas_frame() - draw a border just outside a rectangle
 * @canvas: the drawing
 * @rgb: XRGB8888
 * @x: the rectangle's left edge
 * @y: its top edge
 * @width: not negative
 * @height: not negative
 * @thickness: the border's
 */
void canvas_frame(struct canvas *canvas, u32 rgb, double x, double y, double width, double height,
		  double thickness)
{
	canvas_box(canvas, rgb, x - thickness, y - thickness, width + 2 * thickness, thickness);
	canvas_box(canvas, rgb, x - thickness, y + height, width + 2 * thickness, thickness);
	canvas_box(canvas, rgb, x - thickness, y, thickness, height);
	canvas_box(canvas, rgb, x + width, y, thickness, height);
}
