// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A view of the whole glass with a pixel for each of its pixels, written line by line. */

#include <stdlib.h>

#include "draw/painter.h"

#define LEVELS_PER_PERCENT	10

struct bare_view {
	const struct view_request *request;
	struct painter *painter;
};

static u32 flicker_grey(const struct painter *painter, u32 x)
{
	return lround(fmin(painter_pair_flicker(painter, x) * LEVELS_PER_PERCENT, 255)) * 0x010101;
}

static int paint_line(void *context, u32 line, u32 *pixels, struct srcdrv_error *error)
{
	const struct bare_view *bare = context;
	int ret = painter_fetch(bare->painter, line, error);
	u32 x;

	for (x = 0; !ret && x < bare->request->sequence->config.mode.h.active; x++)
		pixels[x] = bare->request->view == VIEW_FLICKER ? flicker_grey(bare->painter, x) :
								  painter_colour(bare->painter, x);
	return ret;
}

/**
 * view_write_bare() - save a view with no axes, scale or text
 * @request: any view but VIEW_ZOOM
 * @format: one of IMAGE_FORMATS
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int view_write_bare(const struct view_request *request, enum output_format format,
		    struct srcdrv_error *error)
{
	const struct frame_sequence *sequence = request->sequence;
	struct bare_view bare = { request, painter_new(request) };
	struct image_lines image = {
		sequence->config.mode.h.active, sequence->lines, paint_line, &bare
	};
	int ret;

	if (!bare.painter)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	ret = image_save(&image, format, request->path, error);
	free(bare.painter);
	return ret;
}
