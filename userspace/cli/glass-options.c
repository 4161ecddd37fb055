// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the subcommands that model the glass have in common. */

#include <stdlib.h>

#include "cli/capture-options.h"
#include "cli/glass-options.h"
#include "io/input.h"
#include "io/textfile.h"

#define THRESHOLD_UV	1e6

const struct option_spec glass_options[] = {
	{ "curve", "FILE", "measured volts and light; without it, an illustrative curve", 0 },
	{ "kickback", "VOLTS", "how far a cell drops when its gate closes (default 0)", 0 },
	{ }
};

const struct option_spec plot_options[] = {
	{ "plot", "FILE", "also draw a plot, as FILE.svg or FILE.png", 0 },
	{ }
};

/**
 * glass_kind_name() - a value of the "glass" setting
 * @kind: the value
 *
 * Return: its word.
 */
const char *glass_kind_name(enum srcdrv_glass kind)
{
	return srcdrv_key_choices(SRCDRV_KEY_GLASS)[kind];
}

static int read_kickback(struct glass *glass, const char *text, const struct srcdrv_config *config,
			 struct srcdrv_error *error)
{
	bool negative = *text == '-';
	u32 uv;

	if (!srcdrv_parse_volts(srcdrv_span_of(text + (negative || *text == '+')), &uv) ||
	    uv > config->avdd_uv)
		return srcdrv_fail(error, -EINVAL,
				   "--kickback: %s is not a voltage such as 0.8 or 800mV, within avdd, %s V, of 0",
				   srcdrv_quote(srcdrv_span_of(text)).text,
				   SRCDRV_VOLTS(config->avdd_uv));
	glass->kickback_uv = negative ? -(s32)uv : (s32)uv;
	return 0;
}

/* A line break in a file's name would end the comment that holds it. */
static void name_curve(struct glass *glass, const char *path)
{
	const char *slash = strrchr(path, '/');
	char *c;

	snprintf(glass->name, sizeof(glass->name), "%s", slash ? slash + 1 : path);
	for (c = glass->name; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = '?';
}

static int read_curve(struct glass *glass, const char *path, struct srcdrv_error *error)
{
	struct srcdrv_error cause;
	char *text = NULL;
	double last_uv;
	int ret = textfile_read(path, &text, &cause) ?: curve_parse(&glass->curve, text, &cause);

	free(text);
	name_curve(glass, input_title(path));
	if (ret)
		return srcdrv_fail(error, ret, "%.100s: %s", input_title(path), cause.text);
	last_uv = glass->curve.points[glass->curve.count - 1].uv;
	if (last_uv <= THRESHOLD_UV)
		message("warning: %s: the curve ends at %g V, where glass has hardly begun to switch; put the volts first, with no thousands separator",
			input_title(path), last_uv / 1e6);
	return 0;
}

/**
 * glass_from_options() - apply --curve and --kickback
 * @glass: all zeros at first; its curve needs curve_free() in any case
 * @call: the command line
 * @config: resolved settings
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int glass_from_options(struct glass *glass, const struct invocation *call,
		       const struct srcdrv_config *config, struct srcdrv_error *error)
{
	const char *path = option_value(call, "curve");

	if (read_kickback(glass, option_value(call, "kickback") ?: "0", config, error))
		return -EINVAL;
	if (path)
		return read_curve(glass, path, error);
	snprintf(glass->name, sizeof(glass->name), "illustrative %s, not measured",
		 glass_kind_name(config->glass));
	return curve_illustrative(&glass->curve, config, error);
}

static int record_capture(struct film *film, const struct invocation *call,
			  struct srcdrv_error *error)
{
	struct recording *recording = &film->recording;
	const char *path = call->inputs[0];
	int ret = capture_stream(call, path, recording_add_line, recording, error);

	if (ret < 0)
		return ret;
	recording_end_frame(recording);
	if (!recording->count)
		return capture_refuse_empty(path, error);
	if (recording->lines < film->config.mode.v.active)
		message("warning: the capture holds only %u of a frame's %u lines",
			recording->lines, film->config.mode.v.active);
	if (recording->cut)
		message("warning: a frame within the capture is short, so only the %u before it count",
			recording->count);
	if (recording->count == RECORDING_MAX_FRAMES)
		message("warning: the capture is read no further than the limit of %u frames",
			RECORDING_MAX_FRAMES);
	return 0;
}

static bool is_voltages(const char *input)
{
	return !input_is_pattern(input) && !input_is_image(input) && input_is_voltages(input);
}

static int refuse_mixture(const char *input, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL,
			   "%.100s: the inputs must be all pictures, all voltages files, or one capture",
			   input_title(input));
}

static int load_recording(struct film *film, struct invocation *call, struct srcdrv_error *error)
{
	int ret = srcdrv_config_resolve(&call->config, error);
	unsigned int i;

	film->config = call->config;
	film->recording.config = &film->config;
	if (!ret && call->input_count == 1 && !is_voltages(call->inputs[0]))
		return record_capture(film, call, error);
	for (i = 0; !ret && i < call->input_count; i++) {
		const char *input = call->inputs[i];

		if (input_is_pattern(input) || input_is_image(input) ||
		    (!is_voltages(input) && input_is_capture(input)))
			return refuse_mixture(input, error);
		ret = recording_add_voltages(&film->recording, input, error);
	}
	return ret;
}

/* Images go first, so that a pattern takes their size wherever it stands. */
static int load_pictures(struct film *film, struct invocation *call, struct srcdrv_error *error)
{
	unsigned int patterns, i;
	int ret = 0;

	film->picture_count = call->input_count;
	for (patterns = 0; patterns < 2; patterns++) {
		for (i = 0; !ret && i < call->input_count; i++) {
			const char *input = call->inputs[i];

			if (input_is_pattern(input) != patterns)
				continue;
			if (is_voltages(input) || input_is_capture(input))
				return refuse_mixture(input, error);
			ret = picture_load(&film->pictures[i], input, &call->config, error);
		}
	}
	film->config = call->config;
	return ret;
}

static int load_film(struct film *film, struct invocation *call, struct srcdrv_error *error)
{
	bool recorded = is_voltages(call->inputs[0]) || input_is_capture(call->inputs[0]);
	int ret = recorded ? load_recording(film, call, error) : load_pictures(film, call, error);
	enum srcdrv_glass kind;

	if (!ret)
		ret = glass_from_options(&film->glass, call, &film->config, error);
	if (ret)
		return ret;
	kind = curve_kind(&film->glass.curve);
	if (kind != film->config.glass)
		message("warning: the curve is %s but the glass setting is %s, so the picture is a negative",
			glass_kind_name(kind), glass_kind_name(film->config.glass));
	return film_start(film, error);
}

/**
 * film_from_inputs() - open the inputs, and the glass that shows them
 * @film: receives them; needs film_free() in any case
 * @call: the command line; its settings get resolved
 * @frames: a capture is read no further than this many
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int film_from_inputs(struct film **film, struct invocation *call, u32 frames,
		     struct srcdrv_error *error)
{
	*film = NULL;
	if (call->input_count > FILM_MAX_INPUTS)
		return srcdrv_fail(error, -EINVAL, "%u inputs are beyond the limit of %u",
				   call->input_count, FILM_MAX_INPUTS);
	*film = calloc(1, sizeof(**film));
	if (!*film)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	(*film)->recording.wanted = min_t(u32, frames, RECORDING_MAX_FRAMES);
	return load_film(*film, call, error);
}

/**
 * film_require_cycle() - make sure that each cell is seen in both polarities
 * @film: the frames
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int film_require_cycle(const struct film *film, struct srcdrv_error *error)
{
	if (film->cycle < 2)
		return srcdrv_fail(error, -EINVAL,
				   "one frame has each cell in one polarity only; give two successive voltages files, or a capture of two frames");
	if (film->recording.count > film->cycle)
		message("warning: polarity repeats after two frames, so the last of the %u is left out",
			film->recording.count);
	return 0;
}
