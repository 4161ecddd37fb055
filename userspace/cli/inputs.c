// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The way in: what kind each input is, its pictures, and the resolved settings.
 * Images are read first, because one may give the mode. Then the settings are
 * resolved. Patterns are painted last, because they depend on the settings.
 */

#include <stdlib.h>

#include "cli/inputs.h"
#include "cells/recording.h"
#include "io/input.h"
#include "trace/trace.h"

#define MAX_INPUTS		64
#define IMAGE_REFRESH_MILLIHZ	60000

/*
 * A voltages file has no header, so its first bytes may spell a capture's mark by
 * chance, and a capture may begin with the zeros that mark voltages. Voltages have
 * a zero in every fourth byte throughout; UTF-16 and UTF-32 have one in every second.
 */
static bool may_be_capture(const char *path)
{
	u8 head[TRACE_HEAD_BYTES];
	size_t size = input_peek(path, head, sizeof(head)), i;
	bool wide_text = true;

	for (i = 3; i < size; i += 2) {
		if (head[i] && i % 4 == 3)
			return true;
		wide_text &= !head[i] || i >= 16;
	}
	return wide_text;
}

/**
 * input_classify() - decide what kind an input is
 * @path: as on the command line; read it through input_open() afterwards
 *
 * Return: the kind.
 */
enum input_kind input_classify(const char *path)
{
	if (pattern_has_prefix(path))
		return INPUT_PATTERN;
	if (picture_probe(path))
		return INPUT_IMAGE;
	if (!recording_probe(path))
		return trace_recognise(path) ? INPUT_CAPTURE : INPUT_UNKNOWN;
	return may_be_capture(path) && trace_recognise(path) ? INPUT_CAPTURE : INPUT_VOLTAGES;
}

/**
 * input_refuse_mixture() - refuse an input that cannot follow the ones before it
 * @path: the input
 * @error: receives the reason
 *
 * Return: -EINVAL.
 */
int input_refuse_mixture(const char *path, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL,
			   "%.100s: the inputs must be all pictures, all voltages files, or one capture",
			   input_title(path));
}

/**
 * invocation_resolve() - fill in the settings' defaults and check their limits
 * @call: the command line
 * @error: receives the reason for a failure
 *
 * A subcommand calls this itself only if it has a further source of settings.
 * The others set &command.resolve_settings.
 *
 * Return: 0, -EINVAL, or -ERANGE if the settings break a datasheet's rule.
 */
int invocation_resolve(struct invocation *call, struct srcdrv_error *error)
{
	return srcdrv_config_resolve(&call->config, error);
}

/* Without a mode, the first image's size becomes the mode, and later images must match it. */
static int read_image(struct picture *picture, const char *path, struct srcdrv_config *config,
		      struct srcdrv_error *error)
{
	int ret = picture_read(picture, path, error);
	struct srcdrv_mode mode;

	if (ret)
		return ret;
	if (srcdrv_config_has(config, SRCDRV_KEY_MODE))
		return picture_check_size(picture, path, &config->mode, error);
	ret = srcdrv_mode_standard(&mode, picture->width, picture->height, IMAGE_REFRESH_MILLIHZ,
				   error);
	if (!ret)
		srcdrv_config_set_mode(config, &mode);
	return ret;
}

static int read_images(struct invocation *call, const char *const *paths, unsigned int count,
		       enum input_kind first_kind, struct srcdrv_error *error)
{
	unsigned int i;
	int ret = 0;

	call->pictures = calloc(count, sizeof(*call->pictures));
	if (!call->pictures)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	call->picture_count = count;
	for (i = 0; !ret && i < count; i++) {
		enum input_kind kind = i ? input_classify(paths[i]) : first_kind;

		if (i && (BIT(kind) & INPUT_RECORDINGS))
			return input_refuse_mixture(paths[i], error);
		if (kind != INPUT_PATTERN)
			ret = read_image(&call->pictures[i], paths[i], &call->config, error);
	}
	return ret;
}

/* The pictures that read_images() left empty are the patterns. */
static int paint_patterns(struct invocation *call, const char *const *paths,
			  struct srcdrv_error *error)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < call->picture_count; i++)
		if (!call->pictures[i].pixels)
			ret = picture_paint(&call->pictures[i], paths[i], &call->config, error);
	return ret;
}

/**
 * inputs_prepare() - load a subcommand's pictures and resolve its settings
 * @call: the parsed command line; needs inputs_free() in any case
 * @error: receives the reason for a failure
 *
 * Captures and voltages files are left for the subcommand to stream.
 *
 * Return: 0, -ERANGE if the settings break a datasheet's rule, or another
 * negative error number.
 */
int inputs_prepare(struct invocation *call, struct srcdrv_error *error)
{
	const struct command *command = call->command;
	const char *option = NULL, *const *paths = call->inputs;
	int ret = 0;

	if (call->input_count > MAX_INPUTS)
		return srcdrv_fail(error, -EINVAL, "%u inputs are beyond the limit of %u",
				   call->input_count, MAX_INPUTS);
	if (command->picture_option)
		option = option_value(call, command->picture_option);
	if (option) {
		paths = &option;
		ret = read_images(call, paths, 1, input_classify(option), error);
	} else if (command->input_kinds) {
		call->input_kind = input_classify(paths[0]);
		if (!(BIT(call->input_kind) & command->input_kinds & INPUT_RECORDINGS))
			ret = read_images(call, paths, call->input_count, call->input_kind, error);
	}
	if (ret)
		return ret;
	ret = invocation_resolve(call, error);
	if (ret)
		return ret;
	return paint_patterns(call, paths, error);
}

/**
 * inputs_free() - release what inputs_prepare() loaded
 * @call: the command line
 */
void inputs_free(struct invocation *call)
{
	while (call->picture_count)
		picture_free(&call->pictures[--call->picture_count]);
	free(call->pictures);
}
