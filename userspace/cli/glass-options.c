// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The options that describe the glass, and --plot. */

#include <stdlib.h>

#include <srcdrv/dac.h>

#include "cli/glass-options.h"
#include "glass/curve-source.h"
#include "io/configfile.h"
#include "io/csv.h"
#include "io/escape.h"
#include "io/input.h"
#include "io/textfile.h"
#include "modes/modes.h"

#define THRESHOLD_VOLTS	1
/* A VCOM further than this from its balance spoils readings of the panel. */
#define TRIMMED_UV	100000
#define LEAST_TRIM_UV	1000

const struct option_spec glass_options[] = {
	{ "curve", "FILE", "light against grey level or volts (default: an illustration)", 0 },
	{ "curve-columns", "A,B", "its level or volts, and its light: by heading or number", 0 },
	{ "curve-scale", "SCALE", "the level of white, or code, percent, fraction, volts, vpp", 0 },
	{ "curve-config", "FILE", "the settings that showed those levels (default: these)", 0 },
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

static int read_scale(struct curve_scale *scale, const char *text, struct srcdrv_error *error)
{
	static const struct {
		const char *name;
		struct curve_scale scale;
	} names[] = {
		{ "volts", { AXIS_VOLTS, 0 } },
		{ "vpp", { AXIS_PEAK_TO_PEAK, 0 } },
		{ "code", { AXIS_CODE, 0 } },
		{ "percent", { AXIS_PERCENT, 100 } },
		{ "fraction", { AXIS_LEVEL, 1 } },
	};
	struct srcdrv_span span = srcdrv_span_of(text);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		if (srcdrv_span_is(span, names[i].name)) {
			*scale = names[i].scale;
			return 0;
		}
	}
	scale->axis = AXIS_LEVEL;
	if (srcdrv_span_integer(span, &scale->white) && scale->white &&
	    scale->white <= CURVE_MAX_LEVEL)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "--curve-scale: %s is not volts, vpp, code, percent, fraction, or the level of white from 1 to %u",
			   srcdrv_quote(span).text, CURVE_MAX_LEVEL);
}

static int read_columns(struct srcdrv_span *columns, const char *text, struct srcdrv_error *error)
{
	struct csv_row row;

	csv_split(&row, srcdrv_span_of(text), ',', NULL);
	if (row.count != 2 || !row.fields[0].len)
		return srcdrv_fail(error, -EINVAL,
				   "--curve-columns: %s is not two headings or numbers, such as Gray,Lv or 1,3",
				   srcdrv_quote(srcdrv_span_of(text)).text);
	columns[0] = row.fields[0];
	columns[1] = row.fields[1];
	return 0;
}

/* fit prints the name in a comment, which a line break would end, so keep it printable. */
static void name_curve(struct glass *glass, const char *path)
{
	const char *slash = strrchr(path, '/');

	snprintf(glass->name, sizeof(glass->name), "%s", slash ? slash + 1 : path);
	plain_text(glass->name);
}

/* Says which columns were taken, and what was not read just as it is written. */
static void explain_curve(const struct curve *curve, const struct curve_source *source,
			  const char *name, const char *settings)
{
	double first_v = curve->points[0].uv / 1e6;
	double last_v = curve->points[curve->count - 1].uv / 1e6;
	const struct curve_scale *scale = &source->scale;
	u32 i;

	message("%s: the %s is %s%s, and the light is %s%s", name,
		axis_is_grey(scale->axis) ? "grey level" : "voltage", source->drive_column.text,
		source->volts_assumed ? ", taken as volts without --curve-scale" : "",
		source->light_column.text, source->lightness ? ", converted from L*" : "");
	for (i = 0; i < source->warning_count; i++)
		message("warning: %s: %s", name, source->warnings[i].text);
	if (axis_is_grey(scale->axis))
		message("%s: %s %g to %g on a scale of 0 to %u are %.3f to %.3f V across a cell, if measured under %s",
			name, scale->axis == AXIS_CODE ? "codes" : "grey levels", source->first,
			source->last, scale->white, first_v, last_v,
			settings ?: "these settings; --curve-config names others");
	else if (last_v <= THRESHOLD_VOLTS)
		message("warning: %s: the curve ends at %g V, where glass has hardly begun to switch; put the volts first, with no thousands separator, or give --curve-scale if these are grey levels",
			name, last_v);
	if (scale->axis == AXIS_PEAK_TO_PEAK)
		message("%s: the voltages are peak to peak, so they are halved, as for a square wave: %g to %g V across a cell",
			name, first_v, last_v);
	if (source->gap[1])
		message("warning: %s: the light jumps from level %g to %g, so the curve between them is a guess; add readings there",
			name, source->gap[0], source->gap[1]);
	if (source->green)
		message("%s: one curve serves all three colours, and it is the green one", name);
	if (source->negative_light)
		message("%s: light below 0, down to %g, is taken as 0", name,
			source->negative_light);
	if (source->calibrated)
		message("warning: %s holds calibration curves; unless they are straight, its levels are not those that reached the panel",
			name);
}

/* Return: the kickback with which the settings' VCOM leaves no DC at mid-grey. */
static s32 balanced_kickback_uv(const struct srcdrv_config *config)
{
	u32 code = BIT(config->chip->bits - 1);

	return (srcdrv_code_uv(config, true, code) + srcdrv_code_uv(config, false, code)) / 2 -
	       config->vcom_uv;
}

/* A VCOM that was trimmed on the panel tells the kickback. */
static void infer_kickback(struct glass *glass, const struct invocation *call,
			   const struct srcdrv_config *measured, bool trimmed)
{
	s32 balanced_uv = balanced_kickback_uv(measured);

	if (option_value(call, "kickback")) {
		if (labs((long)balanced_uv - glass->kickback_uv) > TRIMMED_UV)
			message("warning: the vcom of the measurement balances a kickback of %g V, not %g V; trim VCOM before measuring, and give that vcom",
				balanced_uv / 1e6, glass->kickback_uv / 1e6);
	} else if (labs(balanced_uv) < LEAST_TRIM_UV) {
		return;
	} else if (trimmed) {
		glass->kickback_uv = balanced_uv;
		message("the vcom of the measurement is taken as trimmed, which makes the kickback %g V",
			balanced_uv / 1e6);
	} else {
		message("warning: the kickback is taken as 0; if this vcom was trimmed on the panel, give --kickback %g",
			balanced_uv / 1e6);
	}
}

static int read_curve(struct glass *glass, const struct invocation *call,
		      const struct srcdrv_config *measured, bool trimmed,
		      struct srcdrv_error *error)
{
	const char *path = option_value(call, "curve"), *scale = option_value(call, "curve-scale");
	const char *settings = option_value(call, "curve-config");
	const char *columns = option_value(call, "curve-columns");
	struct curve_source source = { .config = measured };
	struct srcdrv_error cause;
	char *text = NULL;
	int ret;

	if ((scale && read_scale(&source.given, scale, error)) ||
	    (columns && read_columns(source.given_columns, columns, error)))
		return -EINVAL;
	ret = textfile_read(path, &text, &cause);
	if (!ret)
		ret = curve_parse(&glass->curve, text, &source, &cause);
	free(text);
	name_curve(glass, input_title(path));
	if (ret)
		return srcdrv_fail(error, ret, "%.100s: %s", input_title(path), cause.text);
	if (settings && !axis_is_grey(source.scale.axis))
		return srcdrv_fail(error, -EINVAL,
				   "--curve-config is for a curve against grey level, and %.100s is against volts",
				   input_title(path));
	explain_curve(&glass->curve, &source, input_title(path), settings);
	if (glass->curve.from_panel)
		infer_kickback(glass, call, measured, trimmed);
	return 0;
}

static int read_curve_with_config(struct glass *glass, const struct invocation *call,
				  struct srcdrv_error *error)
{
	struct srcdrv_config measured = {};
	struct part_files files = {};
	struct srcdrv_error cause;
	int ret;

	mode_files_init(&files, message);
	if (config_file_read(&measured, option_value(call, "curve-config"), &files, &cause) ||
	    srcdrv_config_resolve(&measured, &cause))
		ret = srcdrv_fail(error, -EINVAL, "--curve-config: %s", cause.text);
	else
		ret = read_curve(glass, call, &measured, true, error);
	part_files_free(&files);
	return ret;
}

static int read_glass(struct glass *glass, const struct invocation *call,
		      const struct srcdrv_config *config, bool trimmed, struct srcdrv_error *error)
{
	if (read_kickback(glass, option_value(call, "kickback") ?: "0", config, error))
		return -EINVAL;
	if (option_value(call, "curve") && option_value(call, "curve-config"))
		return read_curve_with_config(glass, call, error);
	if (option_value(call, "curve"))
		return read_curve(glass, call, config, trimmed, error);
	if (option_value(call, "curve-scale") || option_value(call, "curve-config") ||
	    option_value(call, "curve-columns"))
		return srcdrv_fail(error, -EINVAL,
				   "--curve-columns, --curve-scale and --curve-config need --curve");
	snprintf(glass->name, sizeof(glass->name), "illustrative %s, not measured",
		 glass_kind_name(config->glass));
	return curve_illustrative(&glass->curve, config, error);
}

/**
 * glass_from_options() - apply --kickback, and --curve with its options
 * @glass: all zeros at first; its curve needs curve_free() in any case
 * @call: the command line
 * @config: resolved settings
 * @error: receives the reason for a failure
 *
 * The VCOM of @config is the one to be judged, so it is not taken as trimmed: that would hide
 * whatever DC it leaves.
 *
 * Return: 0 or a negative error number.
 */
int glass_from_options(struct glass *glass, const struct invocation *call,
		       const struct srcdrv_config *config, struct srcdrv_error *error)
{
	return read_glass(glass, call, config, false, error);
}

/**
 * glass_for_fit() - like glass_from_options(), but grey levels were measured with VCOM trimmed
 * @glass: as for glass_from_options()
 * @call: the command line
 * @config: resolved settings
 * @error: receives the reason for a failure
 *
 * To take the kickback as 0 instead would undo the trim, and leave DC on the glass.
 *
 * Return: 0 or a negative error number.
 */
int glass_for_fit(struct glass *glass, const struct invocation *call,
		  const struct srcdrv_config *config, struct srcdrv_error *error)
{
	return read_glass(glass, call, config, true, error);
}
