// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What an INPUT is, told by its content, and its pixels if it is no capture. */

#include <stdlib.h>

#include "io/input.h"
#include "picture/sources.h"

typedef int (*decoder_t)(struct picture *picture, FILE *file, struct srcdrv_error *error);

static decoder_t find_decoder(const char *input)
{
	u8 magic[4] = {};

	input_peek(input, magic, sizeof(magic));
	if (!memcmp(magic, "\x89PNG", 4))
		return picture_from_png;
	if (!memcmp(magic, "\xff\xd8\xff", 3))
		return picture_from_jpeg;
	if (magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '6' &&
	    (isspace(magic[2]) || magic[2] == '#'))
		return picture_from_ppm;
	return NULL;
}

/**
 * input_is_pattern() - whether an INPUT names a built-in pattern
 * @input: as on the command line
 *
 * Return: whether it begins with "pattern:".
 */
bool input_is_pattern(const char *input)
{
	return !strncmp(input, PATTERN_PREFIX, strlen(PATTERN_PREFIX));
}

/**
 * input_is_image() - whether an INPUT is an image file
 * @input: as on the command line; read it through input_open() afterwards
 *
 * Return: whether it begins as a PNG, JPEG or Netpbm file does.
 */
bool input_is_image(const char *input)
{
	return !input_is_pattern(input) && find_decoder(input);
}

/**
 * input_is_capture() - whether an INPUT is for the VCD reader
 * @input: as on the command line; read it through input_open() afterwards
 *
 * Return: whether it is no pattern or image, and begins as a VCD file or is named as one.
 */
bool input_is_capture(const char *input)
{
	const char *extension = strrchr(input, '.');
	u8 head[256];
	size_t size, i;

	if (input_is_pattern(input) || find_decoder(input))
		return false;
	if (extension && !strcasecmp(extension, ".vcd"))
		return true;
	/* Some tools put a line of their own before the first keyword. */
	size = input_peek(input, head, sizeof(head));
	for (i = 0; i + 1 < size && (head[i] >= ' ' || isspace(head[i])); i++)
		if (head[i] == '$' && islower(head[i + 1]))
			return true;
	return false;
}

/**
 * picture_alloc() - make a black picture
 * @picture: receives it
 * @width: in pixels
 * @height: in lines
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int picture_alloc(struct picture *picture, u32 width, u32 height, struct srcdrv_error *error)
{
	if (!width || !height || width > SRCDRV_MAX_SIZE || height > SRCDRV_MAX_SIZE)
		return srcdrv_fail(error, -EINVAL, "%ux%u pixels is outside 1x1 to %ux%u",
				   width, height, SRCDRV_MAX_SIZE, SRCDRV_MAX_SIZE);
	*picture = (struct picture){ width, height, calloc((size_t)width * height, sizeof(u32)) };
	if (!picture->pixels)
		return srcdrv_fail(error, -ENOMEM, "out of memory for %ux%u pixels", width, height);
	return 0;
}

/**
 * picture_free() - release a picture's pixels
 * @picture: all zeros, or from any function here, whether or not that failed
 */
void picture_free(struct picture *picture)
{
	free(picture->pixels);
	*picture = (struct picture){};
}

static int refuse_content(FILE *file, struct srcdrv_error *error)
{
	int first = getc(file);

	if (first != EOF)
		return srcdrv_fail(error, -EINVAL, "this is not a PNG, JPEG or PPM image%s",
				   first == '$' ? ", and a capture will not do here" : "");
	return srcdrv_fail(error, -EINVAL, "%s",
			   ferror(file) ? strerror(errno) : "the file is empty");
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
	decoder_t decode = find_decoder(input);
	FILE *file = input_open(input);
	struct srcdrv_error cause;
	int ret;

	*picture = (struct picture){};
	if (!file)
		ret = srcdrv_fail(&cause, -EIO, "%s", strerror(errno));
	else
		ret = decode ? decode(picture, file, &cause) : refuse_content(file, &cause);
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

static int adopt_size(const struct picture *picture, const char *input,
		      struct srcdrv_config *config, struct srcdrv_error *error)
{
	if (srcdrv_config_has(config, SRCDRV_KEY_MODE))
		return picture_check_size(picture, input, &config->mode, error);
	config->given |= BIT(SRCDRV_KEY_MODE);
	return srcdrv_mode_standard(&config->mode, picture->width, picture->height, 60000, error);
}

/**
 * picture_load() - get an INPUT's pixels, and resolve the settings for it
 * @picture: receives a picture of the mode's size; empty after a failure
 * @input: an image's path, "-" for standard input, or "pattern:NAME"
 * @config: the settings, resolved or not; untouched on failure
 * @error: receives the reason for a failure
 *
 * Without a mode in @config, an image's size at 60 Hz becomes the mode. The
 * mode counts as given afterwards, so further inputs must have the same size.
 *
 * Return: 0, -ERANGE if the settings break a datasheet's rule, or another
 * negative error number.
 */
int picture_load(struct picture *picture, const char *input, struct srcdrv_config *config,
		 struct srcdrv_error *error)
{
	struct srcdrv_config resolved = *config;
	bool pattern = input_is_pattern(input);
	int ret = 0;

	*picture = (struct picture){};
	if (!pattern)
		ret = picture_read(picture, input, error) ?:
		      adopt_size(picture, input, &resolved, error);
	if (!ret)
		ret = srcdrv_config_resolve(&resolved, error);
	if (!ret && pattern)
		ret = picture_paint(picture, input, &resolved, error);
	if (ret) {
		picture_free(picture);
		return ret;
	}
	resolved.given |= BIT(SRCDRV_KEY_MODE);
	*config = resolved;
	return 0;
}
