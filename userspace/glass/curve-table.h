/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A curve's table. One column is the drive, a voltage or a grey level, and one is the light.
 *
 *	curve-file.c	finds the rows, and in the end reads the two columns
 *	curve-heading.c	ranks each column's heading as a drive and as a light
 *	curve-columns.c	tests the best of them against the values, and takes two or asks
 */
#ifndef SRCDRV_GLASS_CURVE_TABLE_H
#define SRCDRV_GLASS_CURVE_TABLE_H

#include "glass/curve-source.h"
#include "io/csv.h"

#define NO_COLUMN	(-1)

/* How surely a heading names the drive. */
enum drive_rank {
	DRIVE_NEVER,
	DRIVE_INDEX,		/* No, Index */
	DRIVE_UNNAMED,
	DRIVE_INTENSITY,	/* Intensity, Input (%): the light may be called so too */
	DRIVE_STEP,
	DRIVE_LEVEL,		/* Level, Code, IRE */
	DRIVE_GREEN,		/* of R, G and B */
	DRIVE_GREY,
	DRIVE_PEAK_SYMBOL,	/* Vpp */
	DRIVE_VOLT_SYMBOL,	/* V, U, mV */
	DRIVE_VOLTS,
	DRIVE_GIVEN,		/* by --curve-columns */
};

/* How surely a heading names the light. */
enum light_rank {
	LIGHT_NEVER,
	LIGHT_UNNAMED,
	LIGHT_READING,		/* Measured, Value, Target */
	LIGHT_SYMBOL,		/* T, L, y: also time, temperature or a colour coordinate */
	LIGHT_INTENSITY,
	LIGHT_LIGHTNESS,	/* L* */
	LIGHT_TRISTIMULUS,	/* a capital Y */
	LIGHT_SENSOR,		/* Photodiode, Lux */
	LIGHT_LUMINANCE,	/* Luminance, Lv, Transmittance */
	LIGHT_GIVEN,		/* by --curve-columns */
};

/**
 * struct column_sense - what a column's heading says
 * @drive: its rank as the drive
 * @light: its rank as the light
 * @axis: what it holds if it is the drive
 * @target: it is what was wanted or calculated, not what was measured
 * @lightness: it is CIE L*, not linear light
 * @millivolts: its unit is mV
 * @rms: it is said to be RMS
 */
struct column_sense {
	enum drive_rank drive;
	enum light_rank light;
	enum curve_axis axis;
	bool target;
	bool lightness;
	bool millivolts;
	bool rms;
};

/**
 * struct heading - the line that says most of the columns, given a separator; zeros for none
 * @line: its number
 * @names: its fields
 * @units: those of a row of units below it
 * @senses: what the two say of each column
 * @red: the column of red, if red, green and blue have one each; else NO_COLUMN
 * @green: the column of green, or NO_COLUMN
 * @blue: the column of blue, or NO_COLUMN
 */
struct heading {
	u32 line;
	struct csv_row names;
	struct csv_row units;
	struct column_sense senses[CSV_MAX_FIELDS];
	int red, green, blue;
};

/* The columns of the drive and of the light, counted from 0. */
struct layout {
	int drive;
	int light;
};

/* A row of numbers, without its comment, and the number of its line. */
struct table_row {
	struct srcdrv_span text;
	u32 line;
};

/**
 * struct curve_table - a table whose rows have been found
 * @source: has the user's choices, and receives what the user should be told
 * @heading: lines up with the rows; its line is 0 if there is none
 * @separator: as for csv_cut()
 * @rows: in the file's order
 * @count: how many
 */
struct curve_table {
	struct curve_source *source;
	struct heading heading;
	char separator;
	struct table_row *rows;
	size_t count;
};

/* curve-heading.c */
void curve_split(struct csv_row *row, struct srcdrv_span line, char separator);
bool curve_quantity(struct srcdrv_span field, struct csv_quantity *quantity);
bool curve_is_number(struct srcdrv_span field);
double unit_uv_of(struct srcdrv_span unit);
bool says_peak_to_peak(struct srcdrv_span text);
bool says_grey_level(struct srcdrv_span text);
void heading_read(struct heading *heading, struct srcdrv_span text, u32 line, char separator,
		  const struct curve_source *source);
bool heading_layout(const struct heading *heading, const struct csv_row *row,
		    struct layout *layout);
bool heading_align(struct heading *heading, const struct csv_row *row, char separator,
		   const struct curve_source *source);

/* In a table with tabs, a row that was added by hand may have spaces instead. */
static inline void curve_split_row(struct csv_row *row, const struct curve_table *table,
				   struct srcdrv_span line)
{
	curve_split(row, line, table->separator);
	if (table->separator == '\t' && row->count == 1)
		curve_split(row, line, ' ');
}

/* curve-columns.c */
bool curve_row_is_coloured(const struct heading *heading, int drive, const struct csv_row *row);
int curve_choose_columns(const struct curve_table *table, struct layout *layout,
			 struct srcdrv_error *error);

#endif /* SRCDRV_GLASS_CURVE_TABLE_H */
