// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A line of the glass, in one frame or over the cycle, as colours and as flicker. */

#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "draw/painter.h"

/* Fine enough that the darkest sRGB levels still lie twenty entries apart. */
#define LIGHT_STEPS	65535
#define GREYS_PER_PERCENT 10

/* A light over the frames. */
struct light_range {
	double sum, least, most;
};

/**
 * struct painter - a view being made
 * @request: the view
 * @frames: how many frames the view takes
 * @shift: where each stripe of a pixel goes in XRGB8888
 * @srgb: the sRGB value for each step of light
 * @level_srgb: the sRGB value for each of the sequence's levels
 * @levels: how many of @level_srgb are filled in
 * @sum: each column's light or polarity over the frames, unless the view is of flicker
 * @cells: each column's light over the frames, if the view is of flicker
 * @pairs: the light of the pair of pixels that each pixel is in, if the view is of flicker
 */
struct painter {
	const struct view_request *request;
	u32 frames;
	u32 shift[3];
	u8 srgb[LIGHT_STEPS + 1];
	u8 level_srgb[SEQUENCE_MAX_LEVELS];
	u32 levels;
	double sum[3 * SRCDRV_MAX_SIZE];
	struct light_range cells[3 * SRCDRV_MAX_SIZE];
	struct light_range pairs[SRCDRV_MAX_SIZE];
};

/**
 * painter_new() - get ready for painter_fetch()
 * @request: any view but VIEW_ZOOM; must outlive the painter
 *
 * Return: the painter, which needs free(); or NULL if out of memory.
 */
struct painter *painter_new(const struct view_request *request)
{
	struct painter *painter = malloc(sizeof(*painter));
	int i;

	if (!painter)
		return NULL;
	painter->request = request;
	painter->levels = 0;
	painter->frames = view_spans_cycle(request->view) ? request->sequence->cycle : 1;
	for (i = 0; i < 3; i++)
		painter->shift[i] = srcdrv_stripe_shift(&request->sequence->config, i);
	for (i = 0; i <= LIGHT_STEPS; i++)
		painter->srgb[i] = light_to_srgb((double)i / LIGHT_STEPS);
	return painter;
}

static void add_light(struct light_range *range, double light, bool first)
{
	if (first)
		*range = (struct light_range){ 0, light, light };
	range->sum += light;
	range->least = min(range->least, light);
	range->most = max(range->most, light);
}

/*
 * The eye cannot tell neighbouring stripes apart. Two pixels are the least that
 * hold each colour in both polarities, so they are judged together.
 */
static void gather_flicker(struct painter *painter, bool first)
{
	const struct frame_sequence *sequence = painter->request->sequence;
	u32 width = sequence->config.mode.h.active, span = min(width, 2U), x, column;

	for (x = 0; x < width; x++) {
		u32 left = min(x & ~1U, width - span);
		double light = 0;

		for (column = 3 * left; column < 3 * (left + span); column++)
			light += sequence_light(sequence, column);
		add_light(&painter->pairs[x], light, first);
	}
	for (column = 0; column < 3 * width; column++)
		add_light(&painter->cells[column], sequence_light(sequence, column), first);
}

static void gather_sum(struct painter *painter, bool first)
{
	const struct frame_sequence *sequence = painter->request->sequence;
	u32 columns = srcdrv_config_columns(&sequence->config), column;
	bool polarity = painter->request->view == VIEW_POLARITY;

	if (first)
		memset(painter->sum, 0, sizeof(*painter->sum) * columns);
	for (column = 0; column < columns; column++)
		painter->sum[column] += polarity ? sequence_positive(sequence, column) :
						   sequence_light(sequence, column);
}

/**
 * painter_fetch() - fetch a line in each of the view's frames
 * @painter: the painter
 * @line: from 0
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int painter_fetch(struct painter *painter, u32 line, struct srcdrv_error *error)
{
	const struct view_request *request = painter->request;
	u32 i;
	int ret;

	for (i = 0; i < painter->frames; i++) {
		ret = sequence_fetch(request->sequence, request->frame + i, line, error);
		if (ret)
			return ret;
		if (request->view == VIEW_FLICKER)
			gather_flicker(painter, !i);
		else
			gather_sum(painter, !i);
	}
	return 0;
}

/**
 * painter_colour() - a pixel's mean light; or in the view of polarity, its positive stripes
 * @painter: of any view but VIEW_FLICKER
 * @x: the pixel in the line last fetched
 *
 * Return: XRGB8888, encoded as sRGB.
 */
u32 painter_colour(const struct painter *painter, u32 x)
{
	double scale = (double)LIGHT_STEPS / painter->frames;
	u32 rgb = 0, i;

	for (i = 0; i < 3; i++)
		rgb |= painter->srgb[(u16)(painter->sum[3 * x + i] * scale + 0.5)] <<
		       painter->shift[i];
	return rgb;
}

static double percent_of(const struct painter *painter, const struct light_range *range)
{
	return range->sum ? 100 * (range->most - range->least) * painter->frames / range->sum : 0;
}

/**
 * painter_pair_flicker() - the flicker that the eye sees at a pixel
 * @painter: of VIEW_FLICKER
 * @x: the pixel in the line last fetched
 *
 * Return: (max - min) / mean of the light of its pair of pixels, in percent.
 */
double painter_pair_flicker(const struct painter *painter, u32 x)
{
	return percent_of(painter, &painter->pairs[x]);
}

/**
 * painter_cell_flicker() - the flicker that a magnifier would show in a pixel
 * @painter: of VIEW_FLICKER
 * @x: the pixel in the line last fetched
 *
 * Return: that of the worst of its three cells, in percent.
 */
double painter_cell_flicker(const struct painter *painter, u32 x)
{
	const struct light_range *cells = &painter->cells[3 * x];

	return fmax(percent_of(painter, cells),
		    fmax(percent_of(painter, cells + 1), percent_of(painter, cells + 2)));
}

static u32 flicker_grey(const struct painter *painter, u32 x)
{
	return 0x010101 * lround(fmin(painter_pair_flicker(painter, x) * GREYS_PER_PERCENT, 255));
}

/* One frame's light needs no adding up. */
static void paint_frame(struct painter *restrict painter, u32 *restrict pixels)
{
	const struct frame_sequence *sequence = painter->request->sequence;
	u32 width = sequence->config.mode.h.active, x;
	const u8 *srgb = painter->level_srgb;
	const u16 *cells = sequence->cells;

	for (; painter->levels < sequence->level_count; painter->levels++)
		painter->level_srgb[painter->levels] =
			painter->srgb[(u16)(sequence->levels[painter->levels].light * LIGHT_STEPS +
					    0.5)];
	for (x = 0; x < width; x++, cells += 3)
		pixels[x] = srgb[cells[0]] << painter->shift[0] |
			    srgb[cells[1]] << painter->shift[1] |
			    srgb[cells[2]] << painter->shift[2];
}

/**
 * painter_line() - fetch a line and paint it, with a pixel for each of the glass's
 * @painter: the painter
 * @line: from 0
 * @pixels: receives XRGB8888. Flicker is a grey, of 10 levels to a percent.
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int painter_line(struct painter *painter, u32 line, u32 *pixels, struct srcdrv_error *error)
{
	const struct view_request *request = painter->request;
	u32 x;
	int ret;

	if (request->view == VIEW_FRAME) {
		ret = sequence_fetch(request->sequence, request->frame, line, error);
		if (!ret)
			paint_frame(painter, pixels);
		return ret;
	}
	ret = painter_fetch(painter, line, error);
	for (x = 0; !ret && x < request->sequence->config.mode.h.active; x++)
		pixels[x] = request->view == VIEW_FLICKER ? flicker_grey(painter, x) :
							    painter_colour(painter, x);
	return ret;
}
