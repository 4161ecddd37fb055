// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Image files: recognises the format by the content, and calls its decoder. */

#include "io/input.h"
#include "picture/sources.h"

#define MAGIC_BYTES	18

static bool is_png(const u8 *magic)
{
	return !memcmp(magic, "\x89PNG", 4);
}

static bool is_jpeg(const u8 *magic)
{
	return !memcmp(magic, "\xff\xd8\xff", 3);
}

static bool is_netpbm(const u8 *magic)
{
	return magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '6' &&
	       (isspace(magic[2]) || magic[2] == '#');
}

/* A text may begin with "BM" too, so look at the size of the second header as well. */
static bool is_bmp(const u8 *magic)
{
	return !memcmp(magic, "BM", 2) && magic[14] >= 12 && !memcmp(magic + 15, "\0\0", 3);
}

/* The last two are BigTIFF. */
static bool is_tiff(const u8 *magic)
{
	return !memcmp(magic, "II*", 4) || !memcmp(magic, "MM\0*", 4) ||
	       !memcmp(magic, "II+\0\10", 6) || !memcmp(magic, "MM\0+\0\10", 6);
}

static bool is_gif(const u8 *magic)
{
	return !memcmp(magic, "GIF87a", 6) || !memcmp(magic, "GIF89a", 6);
}

/**
 * struct image_format - a kind of image file
 * @name: for messages
 * @probe: whether a file's first MAGIC_BYTES, padded with zeros, are this format's
 * @decode: reads the file from its first byte
 */
struct image_format {
	const char *name;
	bool (*probe)(const u8 *magic);
	int (*decode)(struct picture *picture, FILE *file, struct srcdrv_error *error);
};

static const struct image_format formats[] = {
	{ "PNG", is_png, picture_from_png },
	{ "JPEG", is_jpeg, picture_from_jpeg },
	{ "PPM", is_netpbm, picture_from_ppm },
	{ "BMP", is_bmp, picture_from_bmp },
	{ "TIFF", is_tiff, picture_from_tiff },
	{ "GIF", is_gif, picture_from_gif },
};

static const struct image_format *find_format(const char *path)
{
	u8 magic[MAGIC_BYTES] = {};
	unsigned int i;

	input_peek(path, magic, sizeof(magic));
	for (i = 0; i < ARRAY_SIZE(formats); i++)
		if (formats[i].probe(magic))
			return &formats[i];
	return NULL;
}

/**
 * picture_probe() - whether a file is an image
 * @path: its name, or "-"; read it through input_open() afterwards
 *
 * Return: whether it begins as one of the formats that picture_read() decodes.
 */
bool picture_probe(const char *path)
{
	return find_format(path);
}

static int refuse_content(FILE *file, struct srcdrv_error *error)
{
	unsigned int i, last = ARRAY_SIZE(formats) - 1;
	int first = getc(file);

	if (first == EOF)
		return srcdrv_fail(error, -EINVAL, "%s",
				   ferror(file) ? strerror(errno) : "the file is empty");
	srcdrv_fail(error, -EINVAL, "this is not a %s", formats[0].name);
	for (i = 1; i <= last; i++)
		srcdrv_error_append(error, "%s %s", i == last ? " or" : ",", formats[i].name);
	srcdrv_error_append(error, " image%s",
			    first == '$' ? ", and a capture will not do here" : "");
	return -EINVAL;
}

/**
 * picture_read() - decode an image file, whatever the settings
 * @picture: receives it; empty after a failure
 * @input: its path, or "-" for standard input
 * @error: receives the reason for a failure, with the file's name
 *
 * Return: 0 or a negative error number.
 */
int picture_read(struct picture *picture, const char *input, struct srcdrv_error *error)
{
	const struct image_format *format = find_format(input);
	FILE *file = input_open(input);
	struct srcdrv_error cause;
	int ret;

	*picture = (struct picture){};
	if (!file)
		ret = srcdrv_fail(&cause, -EIO, "%s", strerror(errno));
	else if (!format)
		ret = refuse_content(file, &cause);
	else
		ret = format->decode(picture, file, &cause);
	input_close(file);
	if (!ret)
		return 0;
	picture_free(picture);
	srcdrv_fail(error, ret, "%.100s: %s", input_title(input), cause.text);
	if (!file)
		suggest_pattern(input, error);
	return ret;
}

/**
 * picture_check_size() - whether an image fits a mode
 * @picture: the image
 * @input: its name, for the message
 * @mode: the mode
 * @error: receives the reason if it does not
 *
 * Return: 0 or -EINVAL.
 */
int picture_check_size(const struct picture *picture, const char *input,
		       const struct srcdrv_mode *mode, struct srcdrv_error *error)
{
	if (mode->h.active == picture->width && mode->v.active == picture->height)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "%.100s: the image is %ux%u, but the mode is %ux%u, and bare glass has no scaler",
			   input_title(input), picture->width, picture->height, mode->h.active,
			   mode->v.active);
}
