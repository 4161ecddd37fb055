// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The options that describe the glass, and --plot. */

#include <stdlib.h>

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

/* fit prints the name in a comment, which a line break would end, so keep it printable. */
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
	int ret = textfile_read(path, &text, &cause);

	if (!ret)
		ret = curve_parse(&glass->curve, text, &cause);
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
