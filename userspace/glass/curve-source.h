/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A measured curve on its way from a file's text to volts and light. */
#ifndef SRCDRV_GLASS_CURVE_SOURCE_H
#define SRCDRV_GLASS_CURVE_SOURCE_H

#include "glass/curve.h"

#define CURVE_MAX_LEVEL		65535
/* Far above any luminance, and far below where a sum of rows would overflow. */
#define CURVE_MAX_LIGHT		1e12

/* What the light was measured against. */
enum curve_axis {
	AXIS_UNNAMED,
	AXIS_VOLTS,		/* across the cell */
	AXIS_PEAK_TO_PEAK,	/* twice that */
	AXIS_LEVEL,		/* a picture's grey level */
	AXIS_PERCENT,		/* the same, with white at 100 */
	AXIS_CODE,		/* the chip's own code */
};

/**
 * struct curve_scale - the meaning of a curve's first column
 * @axis: its quantity
 * @white: of grey levels, the one that is white; 0 if not known
 */
struct curve_scale {
	enum curve_axis axis;
	u32 white;
};

/**
 * struct curve_source - what is known of a measurement; at first, zeros after @given_columns
 * @config: the resolved settings under which grey levels were shown
 * @given: the scale according to the user, which overrides the file's
 * @given_columns: the user's name or number for the drive's column and for the light's; or empty
 * @drive_column: the column that was taken for the voltage or the grey level, in words
 * @light_column: the column that was taken for the light, in words
 * @warnings: what the user should check
 * @warning_count: how many
 * @lightness: the light was L*, and has been converted
 * @volts_assumed: nothing says that the drive is in volts
 * @scale: the scale according to the file, and in the end the one that was used
 * @peak_line: a line that speaks of peak to peak without heading the voltages, or 0
 * @levels_mentioned: some title or comment speaks of grey levels
 * @green: the light is the green one of three columns
 * @calibrated: the file holds calibration curves, which may have changed its levels
 * @negative_light: the lowest reading, if it was below 0 and was taken as 0
 * @first: the lowest grey level that was measured
 * @last: the highest
 * @gap: two neighbouring levels whose light differs too much to fill in well; or zeros
 */
struct curve_source {
	const struct srcdrv_config *config;
	struct curve_scale given;
	struct srcdrv_span given_columns[2];
	struct srcdrv_error drive_column;
	struct srcdrv_error light_column;
	struct srcdrv_error warnings[4];
	u32 warning_count;
	bool lightness;
	bool volts_assumed;
	struct curve_scale scale;
	u32 peak_line;
	bool levels_mentioned;
	bool green;
	bool calibrated;
	double negative_light;
	double first;
	double last;
	double gap[2];
};

static inline bool axis_is_grey(enum curve_axis axis)
{
	return axis >= AXIS_LEVEL;
}

/* Adds to &curve_source.warnings, as printf() would. */
#define curve_warn(source, ...) do { \
	struct curve_source *source_ = (source); \
	if (source_->warning_count < ARRAY_SIZE(source_->warnings)) \
		srcdrv_error_set(&source_->warnings[source_->warning_count++], __VA_ARGS__); \
} while (0)

/* curve-source.c */
int curve_parse(struct curve *curve, const char *text, struct curve_source *source,
		struct srcdrv_error *error);

/*
 * The steps of curve_parse(). Until the last, a point's uv holds millionths of whatever
 * the first column counts.
 */

/* curve-file.c */
int curve_read_table(struct curve *curve, const char *text, struct curve_source *source,
		     struct srcdrv_error *error);

/* curve-ti3.c */
bool curve_is_ti3(const char *text);
int curve_read_ti3(struct curve *curve, const char *text, struct curve_source *source,
		   struct srcdrv_error *error);

/* curve-outliers.c */
void curve_drop_outliers(struct curve *curve, struct curve_source *source);
void curve_warn_of_turn(const struct curve *curve, struct curve_source *source);

/* curve-levels.c */
int curve_levels_to_volts(struct curve *curve, struct curve_source *source,
			  struct srcdrv_error *error);

#endif /* SRCDRV_GLASS_CURVE_SOURCE_H */
