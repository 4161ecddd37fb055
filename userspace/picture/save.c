// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Image files, written a line at a time. PPM and BMP are written in their plainest
 * form, which is the one that a Verilog test bench can read with $fgetc.
 */

#include <endian.h>
#include <png.h>
#include <stdlib.h>

#include "io/output.h"
#include "picture/save.h"

#define BMP_HEADER_BYTES	54
#define BMP_INFO_BYTES		40

/**
 * struct writer - an image being written
 * @image: its pixels
 * @file: the stream; a failed write is left for output_commit(), which knows its cause
 * @row: room for a line as XRGB8888, and then as three bytes to a pixel
 * @error: receives the reason for a failure
 */
struct writer {
	const struct image_lines *image;
	FILE *file;
	u32 *row;
	struct srcdrv_error *error;
};

static int fetch_row(struct writer *writer, u32 line, bool blue_first)
{
	const struct image_lines *image = writer->image;
	int ret = image->get(image->context, line, writer->row, writer->error);
	u8 *bytes = (u8 *)writer->row;
	u32 x;

	for (x = 0; !ret && x < image->width; x++) {
		u32 pixel = writer->row[x];

		*bytes++ = blue_first ? pixel : pixel >> 16;
		*bytes++ = pixel >> 8;
		*bytes++ = blue_first ? pixel >> 16 : pixel;
	}
	return ret;
}

static int write_ppm(struct writer *writer)
{
	const struct image_lines *image = writer->image;
	u32 line;
	int ret = 0;

	fprintf(writer->file, "P6\n%u %u\n255\n", image->width, image->height);
	for (line = 0; !ret && line < image->height && !ferror(writer->file); line++) {
		ret = fetch_row(writer, line, false);
		if (!ret)
			fwrite(writer->row, 3, image->width, writer->file);
	}
	return ret;
}

/* 24 bits to a pixel, the bottom line first, each line padded to a multiple of 4 bytes. */
static int write_bmp(struct writer *writer)
{
	const struct image_lines *image = writer->image;
	u32 padding = image->width % 4, size = (3 * image->width + padding) * image->height, line;
	u32 header[(BMP_HEADER_BYTES - 2) / 4] = {
		htole32(BMP_HEADER_BYTES + size), 0, htole32(BMP_HEADER_BYTES),
		htole32(BMP_INFO_BYTES), htole32(image->width), htole32(image->height),
		htole32(24 << 16 | 1), 0, htole32(size),
	};
	int ret = 0;

	fputs("BM", writer->file);
	fwrite(header, sizeof(header), 1, writer->file);
	for (line = image->height; !ret && line && !ferror(writer->file); line--) {
		ret = fetch_row(writer, line - 1, true);
		if (!ret) {
			fwrite(writer->row, 3, image->width, writer->file);
			fwrite("\0\0\0", 1, padding, writer->file);
		}
	}
	return ret;
}

static void on_png_error(png_structp png, const char *text)
{
	srcdrv_fail(png_get_error_ptr(png), -EIO, "cannot make the PNG: %s", text);
	png_longjmp(png, 1);
}

static void write_png_bytes(png_structp png, png_bytep bytes, size_t size)
{
	fwrite(bytes, 1, size, png_get_io_ptr(png));
}

static int write_png_lines(struct writer *writer, png_structp png, png_infop info)
{
	const struct image_lines *image = writer->image;
	u32 line;
	int ret;

	png_set_write_fn(png, writer->file, write_png_bytes, NULL);
	png_set_IHDR(png, info, image->width, image->height, 8, PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
	png_write_info(png, info);
	for (line = 0; line < image->height; line++) {
		ret = fetch_row(writer, line, false);
		if (ret)
			return ret;
		png_write_row(png, (u8 *)writer->row);
		if (ferror(writer->file))
			return 0;
	}
	png_write_end(png, NULL);
	return 0;
}

static int catch_png_errors(struct writer *writer, png_structp png, png_infop info)
{
	if (setjmp(png_jmpbuf(png)))
		return -EIO;
	return write_png_lines(writer, png, info);
}

static int write_png(struct writer *writer)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, writer->error,
						  on_png_error, NULL);
	png_infop info = png_create_info_struct(png);
	int ret = info ? catch_png_errors(writer, png, info) :
			 srcdrv_fail(writer->error, -ENOMEM, "out of memory");

	png_destroy_write_struct(&png, &info);
	return ret;
}

/**
 * image_write() - write an image to an open file
 * @image: its pixels
 * @format: one of IMAGE_FORMATS
 * @file: from output_open(); output_commit() reports a failed write
 * @error: receives the reason for any other failure
 *
 * Return: 0 or a negative error number.
 */
int image_write(const struct image_lines *image, enum output_format format, FILE *file,
		struct srcdrv_error *error)
{
	struct writer writer = { image, file, calloc(image->width, sizeof(u32)), error };
	int ret;

	if (!writer.row)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	if (format == OUTPUT_PPM)
		ret = write_ppm(&writer);
	else if (format == OUTPUT_BMP)
		ret = write_bmp(&writer);
	else
		ret = write_png(&writer);
	free(writer.row);
	return ret;
}

/**
 * image_save() - write an image file, whole or not at all
 * @image: its pixels
 * @format: one of IMAGE_FORMATS
 * @path: as for output_open()
 * @error: receives the reason for a failure, after which an old file is as it was
 *
 * Return: 0 or a negative error number.
 */
int image_save(const struct image_lines *image, enum output_format format, const char *path,
	       struct srcdrv_error *error)
{
	struct output output;
	int ret = output_open(&output, path, error);

	if (!ret)
		ret = image_write(image, format, output.file, error);
	if (!ret)
		ret = output_commit(&output, error);
	output_discard(&output);
	return ret;
}
