// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The views of the whole glass: a pixel for each of its pixels, written line by line. */

#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "draw/views.h"
#include "picture/save.h"

/* Fine enough that the darkest sRGB levels still lie twenty entries apart. */
#define LIGHT_STEPS		65535
#define LEVELS_PER_PERCENT	10

/**
 * struct painter - a view being made
 * @sequence: the frames
 * @view: any but VIEW_ZOOM
 * @frame: the one to show, unless the view spans the cycle
 * @shift: where each stripe of a pixel goes in XRGB8888
 * @srgb: the level for each step of light
 * @sum: over the frames, for each column; on the flicker map, for each pixel
 * @least: of the same
 * @most: likewise
 */
struct painter {
	struct frame_sequence *sequence;
	enum view view;
	u32 frame;
	u32 shift[3];
	u8 srgb[LIGHT_STEPS + 1];
	double sum[3 * SRCDRV_MAX_SIZE];
	double least[SRCDRV_MAX_SIZE];
	double most[SRCDRV_MAX_SIZE];
};

/*
 * The eye cannot tell neighbouring stripes apart. Two pixels are the least that
 * hold each colour in both polarities, so the map judges them together.
 */
static void gather_pairs(struct painter *painter, bool first)
{
	u32 width = painter->sequence->config.mode.h.active, span = min(width, 2U), x, column;

	for (x = 0; x < width; x++) {
		u32 left = min(x & ~1U, width - span);
		double light = 0;

		for (column = 3 * left; column < 3 * (left + span); column++)
			light += sequence_light(painter->sequence, column);
		painter->sum[x] += light;
		painter->least[x] = first ? light : min(painter->least[x], light);
		painter->most[x] = first ? light : max(painter->most[x], light);
	}
}

static void gather(struct painter *painter, bool first)
{
	const struct frame_sequence *sequence = painter->sequence;
	u32 columns = srcdrv_config_columns(&sequence->config), column;

	if (first)
		memset(painter->sum, 0, sizeof(*painter->sum) * columns);
	if (painter->view == VIEW_FLICKER) {
		gather_pairs(painter, first);
		return;
	}
	for (column = 0; column < columns; column++)
		painter->sum[column] += painter->view == VIEW_POLARITY ?
					sequence_positive(sequence,
							  column) : sequence_light(sequence,
										   column);
}

static u8 flicker_level(const struct painter *painter, u32 x, u32 frames)
{
	double mean = painter->sum[x] / frames, swing = painter->most[x] - painter->least[x];

	return mean ? lround(fmin(100 * swing / mean * LEVELS_PER_PERCENT, 255)) : 0;
}

static int paint_line(void *context, u32 line, u32 *pixels, struct srcdrv_error *error)
{
	struct painter *painter = context;
	struct frame_sequence *sequence = painter->sequence;
	u32 frames = view_spans_cycle(painter->view) ? sequence->cycle : 1, i, x;
	double scale = (double)LIGHT_STEPS / frames;
	int ret;

	for (i = 0; i < frames; i++) {
		ret = sequence_fetch(sequence, painter->frame + i, line, error);
		if (ret)
			return ret;
		gather(painter, !i);
	}
	for (x = 0; x < sequence->config.mode.h.active; x++) {
		if (painter->view == VIEW_FLICKER) {
			pixels[x] = flicker_level(painter, x, frames) * 0x010101;
			continue;
		}
		pixels[x] = 0;
		for (i = 0; i < 3; i++)
			pixels[x] |= painter->srgb[(u16)(painter->sum[3 * x + i] * scale + 0.5)] <<
				     painter->shift[i];
	}
	return 0;
}

/**
 * view_write() - save a view of the whole glass
 * @sequence: the frames
 * @view: any but VIEW_ZOOM
 * @frame: the one to show; 0 if the view spans the cycle
 * @path: as for output_open()
 * @format: one of IMAGE_FORMATS
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: 0 or a negative error number.
 */
int view_write(struct frame_sequence *sequence, enum view view, u32 frame, const char *path,
	       enum output_format format, struct srcdrv_error *error)
{
	struct painter *painter = malloc(sizeof(*painter));
	struct image_lines image = {
		sequence->config.mode.h.active, sequence->lines, paint_line, painter
	};
	int ret, i;

	if (!painter)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	painter->sequence = sequence;
	painter->view = view;
	painter->frame = frame;
	for (i = 0; i < 3; i++)
		painter->shift[i] = srcdrv_stripe_shift(&sequence->config, i);
	for (i = 0; i <= LIGHT_STEPS; i++)
		painter->srgb[i] = light_to_srgb((double)i / LIGHT_STEPS);

	ret = image_save(&image, format, path, error);
	free(painter);
	return ret;
}
