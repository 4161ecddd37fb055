// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A view of the whole glass with a pixel for each of its pixels, written line by line. */

#include <stdlib.h>

#include "draw/painter.h"

static int paint_line(void *painter, u32 line, u32 *pixels, struct srcdrv_error *error)
{
	return painter_line(painter, line, pixels, error);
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
	struct painter *painter = painter_new(request);
	struct image_lines image = {
		sequence->config.mode.h.active, sequence->lines, paint_line, painter
	};
	int ret;

	if (!painter)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	ret = image_save(&image, format, request->path, error);
	free(painter);
	return ret;
}
