// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The views of the whole glass: a PNG pixel for each of its pixels, written line by line. */

#include <png.h>
#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "draw/views.h"
#include "io/output.h"

/* Fine enough that the darkest sRGB levels still lie twenty entries apart. */
#define LIGHT_STEPS		65535
#define LEVELS_PER_PERCENT	10

/**
 * struct painter - a view being made
 * @sequence: the frames
 * @view: any but VIEW_ZOOM
 * @frame: the one to show, unless the view spans the cycle
 * @channel: where each stripe of a pixel goes in @row
 * @srgb: the level for each step of light
 * @sum: over the frames, for each column; on the flicker map, for each pixel
 * @least: of the same
 * @most: likewise
 * @row: the finished line
 */
struct painter {
	struct frame_sequence *sequence;
	enum view view;
	u32 frame;
	u32 channel[3];
	u8 srgb[LIGHT_STEPS + 1];
	double sum[3 * SRCDRV_MAX_SIZE];
	double least[SRCDRV_MAX_SIZE];
	double most[SRCDRV_MAX_SIZE];
	u8 row[3 * SRCDRV_MAX_SIZE];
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

static int paint_line(struct painter *painter, u32 line, struct srcdrv_error *error)
{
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
		u8 *pixel = painter->row + 3 * x;

		if (painter->view == VIEW_FLICKER) {
			memset(pixel, flicker_level(painter, x, frames), 3);
			continue;
		}
		for (i = 0; i < 3; i++)
			pixel[painter->channel[i]] =
				painter->srgb[(u16)(painter->sum[3 * x + i] * scale + 0.5)];
	}
	return 0;
}

static void on_png_error(png_structp png, const char *text)
{
	srcdrv_fail(png_get_error_ptr(png), -EIO, "cannot make the PNG: %s", text);
	png_longjmp(png, 1);
}

/* output_commit() reports a failed write, and knows its cause. */
static void write_png_bytes(png_structp png, png_bytep bytes, size_t size)
{
	fwrite(bytes, 1, size, png_get_io_ptr(png));
}

static int write_lines(struct painter *painter, png_structp png, png_infop info, FILE *file,
		       struct srcdrv_error *error)
{
	const struct frame_sequence *sequence = painter->sequence;
	u32 line;
	int ret;

	png_set_write_fn(png, file, write_png_bytes, NULL);
	png_set_IHDR(png, info, sequence->config.mode.h.active, sequence->lines, 8,
		     PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
	png_write_info(png, info);
	for (line = 0; line < sequence->lines; line++) {
		ret = paint_line(painter, line, error);
		if (ret)
			return ret;
		png_write_row(png, painter->row);
		if (ferror(file))
			return 0;
	}
	png_write_end(png, NULL);
	return 0;
}

static int catch_png_errors(struct painter *painter, png_structp png, png_infop info, FILE *file,
			    struct srcdrv_error *error)
{
	if (setjmp(png_jmpbuf(png)))
		return -EIO;
	return write_lines(painter, png, info, file, error);
}

static int write_png(struct painter *painter, FILE *file, struct srcdrv_error *error)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_png_error, NULL);
	png_infop info = png_create_info_struct(png);
	int ret = info ? catch_png_errors(painter, png, info, file, error) :
			 srcdrv_fail(error, -ENOMEM, "out of memory");

	png_destroy_write_struct(&png, &info);
	return ret;
}

/**
 * view_write() - save a view of the whole glass
 * @sequence: the frames
 * @view: any but VIEW_ZOOM
 * @frame: the one to show; 0 if the view spans the cycle
 * @path: of the PNG, or "-" for standard output
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: 0 or a negative error number.
 */
int view_write(struct frame_sequence *sequence, enum view view, u32 frame, const char *path,
	       struct srcdrv_error *error)
{
	struct painter *painter = malloc(sizeof(*painter));
	struct output output;
	int ret, i;

	if (!painter)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	painter->sequence = sequence;
	painter->view = view;
	painter->frame = frame;
	for (i = 0; i < 3; i++)
		painter->channel[i] = 2 - srcdrv_stripe_shift(&sequence->config, i) / 8;
	for (i = 0; i <= LIGHT_STEPS; i++)
		painter->srgb[i] = light_to_srgb((double)i / LIGHT_STEPS);

	ret = output_open(&output, path, error);
	if (!ret)
		ret = write_png(painter, output.file, error);
	if (!ret)
		ret = output_commit(&output, error);
	output_discard(&output);
	free(painter);
	return ret;
}
