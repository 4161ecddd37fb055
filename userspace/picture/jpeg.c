// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* JPEG images, through libjpeg. */

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>
#include <jerror.h>

#include "picture/sources.h"

/* Encoders make about ten scans. Each one costs a pass over the whole picture. */
#define MAX_SCANS	100

struct decoder {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_progress_mgr progress;
	struct srcdrv_error *error;
	jmp_buf escape;
};

static void on_error(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;
	char text[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, text);
	srcdrv_fail(decoder->error, -EINVAL, "the JPEG image cannot be decoded (%s)", text);
	longjmp(decoder->escape, 1);
}

/* After most warnings libjpeg invents pixels, so treat those warnings as errors. */
static void on_message(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
	    code != JWRN_NOT_SEQUENTIAL)
		on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;

	if (decoder->jpeg.input_scan_number <= MAX_SCANS)
		return;
	srcdrv_fail(decoder->error, -EINVAL, "the JPEG image has more than the limit of %u scans",
		    MAX_SCANS);
	longjmp(decoder->escape, 1);
}

/* Widens in place, so it starts at the right. CMYK is stored inverted, and so reads as RGBA. */
static void widen_line(u32 *pixels, u32 width, u32 components)
{
	while (width--) {
		const u8 *bytes = (u8 *)pixels + width * components;

		pixels[width] = components == 4 ? pixel_over_black(bytes) :
						  pixel_of(bytes[0], bytes[1], bytes[2]);
	}
}

static int decode(struct picture *picture, FILE *file, struct decoder *decoder)
{
	struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
	int ret;

	jpeg_create_decompress(jpeg);
	jpeg->progress = &decoder->progress;
	jpeg_stdio_src(jpeg, file);
	jpeg_read_header(jpeg, TRUE);
	ret = picture_alloc(picture, jpeg->image_width, jpeg->image_height, decoder->error);
	if (ret)
		return ret;

	jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_RGB;
	jpeg_start_decompress(jpeg);
	while (jpeg->output_scanline < picture->height) {
		u32 *pixels = picture_line(picture, jpeg->output_scanline);
		JSAMPROW row = (JSAMPROW)pixels;

		jpeg_read_scanlines(jpeg, &row, 1);
		widen_line(pixels, picture->width, jpeg->output_components);
	}
	return 0;
}

static int try_decode(struct picture *picture, FILE *file, struct decoder *decoder)
{
	if (setjmp(decoder->escape))
		return -EINVAL;
	return decode(picture, file, decoder);
}

/**
 * picture_from_jpeg() - decode a grey, colour or CMYK JPEG image
 * @picture: receives it
 * @file: at the image's first byte
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_from_jpeg(struct picture *picture, FILE *file, struct srcdrv_error *error)
{
	struct decoder decoder = { .error = error, .progress.progress_monitor = on_progress };
	int ret;

	decoder.jpeg.err = jpeg_std_error(&decoder.errors);
	decoder.jpeg.client_data = &decoder;
	decoder.errors.error_exit = on_error;
	decoder.errors.emit_message = on_message;
	ret = try_decode(picture, file, &decoder);
	jpeg_destroy_decompress(&decoder.jpeg);
	return ret;
}
