// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The picture subcommand. */

#include "cli/inputs.h"
#include "picture/save.h"

static const struct option_spec picture_options[] = {
	{ "output", "FILE", "the PPM, BMP or PNG to write (needed)", 'o' },
	{ }
};

static int load(struct invocation *call, struct picture *picture, struct srcdrv_error *error)
{
	struct srcdrv_config *config = &call->config;
	bool mode_given = srcdrv_config_has(config, SRCDRV_KEY_MODE);
	const char *input = call->inputs[0];
	int ret = 0;

	if (!pattern_has_prefix(input)) {
		ret = picture_read(picture, input, error);
		if (!ret && mode_given)
			ret = picture_check_size(picture, input, &config->mode, error);
		return ret;
	}
	if (config->chip || pattern_needs_chip(input))
		ret = invocation_resolve(call, error);
	else if (!mode_given)
		ret = srcdrv_fail(error, -EINVAL,
				  "a pattern needs a size; give --mode, such as 1024x768, or the panel's --config");
	return ret ?: picture_paint(picture, input, config, error);
}

static int copy_line(void *context, u32 line, u32 *pixels, struct srcdrv_error *error)
{
	const struct picture *picture = context;

	(void)error;
	memcpy(pixels, picture_line(picture, line), picture->width * sizeof(*pixels));
	return 0;
}

static int convert(struct invocation *call, struct picture *picture, struct srcdrv_error *error)
{
	const char *path = option_value(call, "output");
	struct image_lines image = { .get = copy_line, .context = picture };
	int format, ret;

	if (!path)
		return srcdrv_fail(error, -EINVAL, "picture needs -o FILE.ppm");
	format = output_choose_format("-o", path, OUTPUT_PPM, IMAGE_FORMATS, error);
	ret = format < 0 ? format : load(call, picture, error);
	if (ret)
		return ret;
	image.width = picture->width;
	image.height = picture->height;
	return image_save(&image, format, path, error);
}

static enum status run_picture(struct invocation *call)
{
	struct picture picture = {};
	struct srcdrv_error error;
	int ret = convert(call, &picture, &error);

	picture_free(&picture);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command picture_command = {
	.name = "picture",
	.arguments = "INPUT -o FILE.ppm [settings]",
	.summary = "save an image or a pattern, pixel for pixel, for a test bench",
	.details = "INPUT is an image, or a pattern as for 'srcdrv columns'. The file holds exactly\n"
		   "the pixels that 'srcdrv check --expect INPUT' looks for. Its name gives its\n"
		   "format: binary PPM (the default), 24-bit BMP or PNG.\n",
	.examples = "srcdrv picture pattern:noise --mode 1024x768 -o picture.ppm\n"
		    "srcdrv picture photo.png -o photo.bmp\n",
	.options = { picture_options },
	.min_inputs = 1,
	.max_inputs = 1,
	.run = run_picture,
};

REGISTER_COMMAND(picture_command);
