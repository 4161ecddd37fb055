/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The columns of a curve's table: their headings and their units. */
#ifndef SRCDRV_GLASS_CURVE_COLUMNS_H
#define SRCDRV_GLASS_CURVE_COLUMNS_H

#include "glass/curve-source.h"
#include "io/csv.h"

#define COLUMN_UNNAMED	-1
#define COLUMN_UNCLEAR	-2

/**
 * struct heading - the line that says most of the columns, given a separator; zeros for none
 * @line: its number
 * @count: its fields
 * @volts: the field that names the voltage or the grey level, COLUMN_UNNAMED, or
 *	COLUMN_UNCLEAR if several may
 * @light: the same for the light
 * @millivolts: the voltage's unit is mV
 * @light_millivolts: so is the light's
 * @rms: the voltage is said to be RMS
 * @axis: what @volts is said to hold
 * @red: the field of red, if red, green and blue have one each; else COLUMN_UNNAMED
 * @green: likewise
 * @blue: likewise
 */
struct heading {
	u32 line;
	int count;
	int volts;
	int light;
	bool millivolts;
	bool light_millivolts;
	bool rms;
	enum curve_axis axis;
	int red, green, blue;
};

/**
 * struct layout - where the numbers are
 * @named: a heading names both columns; otherwise they are the first two in use
 * @volts: the voltage's column
 * @light: the light's
 * @unit_uv: a voltage's unit where it has none of its own
 * @light_unit_uv: the same for a light that is a sensor's voltage
 */
struct layout {
	bool named;
	int volts;
	int light;
	double unit_uv;
	double light_unit_uv;
};

static inline bool heading_names_both(const struct heading *heading)
{
	return heading->line && heading->volts >= 0 && heading->light >= 0;
}

void curve_split(struct csv_row *row, struct srcdrv_span line, char separator);
bool curve_quantity(struct srcdrv_span field, struct csv_quantity *quantity);
double unit_uv_of(struct srcdrv_span unit);
bool says_peak_to_peak(struct srcdrv_span text);
bool says_grey_level(struct srcdrv_span text);
void heading_read(struct heading *heading, struct srcdrv_span text, u32 line, char separator);
struct layout heading_layout(const struct heading *heading, const struct csv_row *row,
			     char separator);
enum curve_axis heading_axis(const struct heading *heading, const struct csv_row *row);
bool heading_agrees(const struct heading *heading, const struct layout *layout,
		    const struct csv_row *row);

#endif /* SRCDRV_GLASS_CURVE_COLUMNS_H */
