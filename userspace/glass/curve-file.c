// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A measured curve, as a spreadsheet or an instrument saved it. The first row
 * of numbers settles the separator and the columns. What could be read in two
 * ways is refused, because a misread curve still gives a plausible fit.
 */

#include <math.h>

#include "glass/curve-columns.h"

/**
 * struct reader - a table being read
 * @curve: the points so far
 * @source: receives what the table says of its scale
 * @line: the current line's number
 * @candidates: the heading for each separator, until the first row of numbers
 * @heading: the one that this row chose
 * @layout: likewise
 * @separator: likewise
 * @numbered: so far the voltages count the rows, and there is a column that no heading covers
 * @third: the last row had a further number after its two
 * @point_line: the first line with a decimal point, or 0
 * @comma_line: the first with a decimal comma, or 0
 * @split_line: the first that may be two numbers cut at their decimal commas, or 0
 * @text_line: the first line of text below the numbers, or 0
 * @text: that line
 */
struct reader {
	struct curve *curve;
	struct curve_source *source;
	u32 line;
	struct heading candidates[CSV_SEPARATOR_COUNT];
	const struct heading *heading;
	struct layout layout;
	char separator;
	bool numbered;
	bool third;
	u32 point_line;
	u32 comma_line;
	u32 split_line;
	u32 text_line;
	struct srcdrv_span text;
};

static bool is_number(struct srcdrv_span field)
{
	struct csv_quantity quantity;

	return curve_quantity(field, &quantity);
}

static int count_numbers(const struct layout *layout, const struct csv_row *row)
{
	return is_number(csv_field(row, layout->volts)) + is_number(csv_field(row, layout->light));
}

static bool is_spoilt_number(struct srcdrv_span field)
{
	size_t i;

	for (i = 0; i < field.len; i++)
		if (isdigit((u8)field.at[i]))
			return true;
	return srcdrv_span_is(field, "nan") || srcdrv_span_is(field, "inf");
}

/* Detects a data row with a typing mistake, which must not be skipped as a title or footnote. */
static bool is_damaged(const struct layout *layout, const struct csv_row *row, char separator)
{
	struct srcdrv_span volts = csv_field(row, layout->volts);
	struct srcdrv_span light = csv_field(row, layout->light);

	if (layout->named && separator != ' ' && count_numbers(layout, row))
		return true;
	if (!volts.len || !light.len || (separator == ' ' && row->count > 2))
		return false;
	return count_numbers(layout, row) && (isdigit((u8)*volts.at) || is_number(volts)) &&
	       (separator != ' ' || is_spoilt_number(light));
}

/*
 * Two columns lined up by hand mix tabs and spaces. In any other table with tabs, each tab
 * ends a cell, and a space may lie within one.
 */
static bool may_separate(const struct heading *heading, struct srcdrv_span line, char separator)
{
	struct csv_row row;

	curve_split(&row, line, ' ');
	if (separator == '\t')
		return heading_names_both(heading) || row.count != 2;
	if (separator != ' ' || row.count == 2)
		return true;
	curve_split(&row, srcdrv_span_trim(line), '\t');
	return row.count < 2;
}

/* Return: whether @line is the first row of the table, sound or not. */
static bool choose_layout(struct reader *reader, struct srcdrv_span line)
{
	unsigned int i, damaged;
	struct csv_row row;

	for (damaged = 0; damaged < 2; damaged++) {
		for (i = 0; i < CSV_SEPARATOR_COUNT; i++) {
			if (!may_separate(&reader->candidates[i], line, csv_separators[i]))
				continue;
			curve_split(&row, line, csv_separators[i]);
			reader->heading = &reader->candidates[i];
			reader->layout = heading_layout(reader->heading, &row, csv_separators[i]);
			if (damaged ? is_damaged(&reader->layout, &row, csv_separators[i]) :
				      count_numbers(&reader->layout, &row) == 2) {
				reader->separator = csv_separators[i];
				return true;
			}
		}
	}
	return false;
}

static bool reads_levels(const struct reader *reader)
{
	return axis_is_grey(reader->source->given.axis ?: reader->source->scale.axis);
}

/* A photodiode's light is in volts too, so a heading must then tell the columns apart. */
static bool unit_suits(const struct reader *reader, struct srcdrv_span unit, bool volts)
{
	if (!volts)
		return !unit_uv_of(unit) || reader->layout.named;
	return unit_uv_of(unit) || (reads_levels(reader) && srcdrv_span_is(unit, "%"));
}

static int read_quantity(struct reader *reader, struct srcdrv_span field, bool volts,
			 struct csv_quantity *quantity, struct srcdrv_error *error)
{
	const char *name = !volts ? "light" : reads_levels(reader) ? "grey level" : "voltage";

	if (!field.len)
		return srcdrv_fail(error, -EINVAL, "line %u: the %s is missing", reader->line,
				   name);
	if (!curve_quantity(field, quantity))
		return srcdrv_fail(error, -EINVAL, "line %u: the %s, %s, is not a number",
				   reader->line, name, srcdrv_quote(field).text);
	if (quantity->unit.len && !unit_suits(reader, quantity->unit, volts))
		return srcdrv_fail(error, -EINVAL,
				   "line %u: %s is no %s; name the columns, as in 'volts,light' or 'grey,light'",
				   reader->line, srcdrv_quote(field).text, name);
	if (quantity->mark == '.' && !reader->point_line)
		reader->point_line = reader->line;
	if (quantity->mark == ',' && !reader->comma_line)
		reader->comma_line = reader->line;
	return 0;
}

/* A number's own unit says more than the heading does. */
static void note_unit(struct curve_scale *scale, struct srcdrv_span unit)
{
	if (says_peak_to_peak(unit))
		scale->axis = AXIS_PEAK_TO_PEAK;
	else if (!unit_uv_of(unit))
		scale->axis = AXIS_PERCENT;
	else if (scale->axis != AXIS_PEAK_TO_PEAK)
		scale->axis = AXIS_VOLTS;
}

static int read_point(struct reader *reader, const struct csv_row *row, struct curve_point *point,
		      struct srcdrv_error *error)
{
	const struct layout *layout = &reader->layout;
	struct csv_quantity volts = {}, light = {};
	double unit_uv = layout->unit_uv;

	if (read_quantity(reader, csv_field(row, layout->volts), true, &volts, error) ||
	    read_quantity(reader, csv_field(row, layout->light), false, &light, error))
		return -EINVAL;
	if (volts.unit.len) {
		unit_uv = unit_uv_of(volts.unit) ?: 1e6;
		note_unit(&reader->source->scale, volts.unit);
	}
	/* A meter that changes its range writes a sensor's light in both V and mV. */
	if (unit_uv_of(light.unit))
		light.value *= unit_uv_of(light.unit) / layout->light_unit_uv;
	*point = (struct curve_point){ round(fabs(volts.value) * unit_uv), light.value };
	if (reads_levels(reader) && (volts.value < 0 || volts.value > CURVE_MAX_LEVEL))
		return srcdrv_fail(error, -EINVAL, "line %u: the grey level, %g, is outside 0 to %u",
				   reader->line, volts.value, CURVE_MAX_LEVEL);
	if (!reads_levels(reader) && point->uv > CURVE_MAX_VOLTS * 1e6)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: %g V is beyond the limit of %u V; say what the columns are with a heading, such as 'grey,light' for grey levels or 'mV,light' for millivolts",
				   reader->line, point->uv / 1e6, CURVE_MAX_VOLTS);
	if (point->light > CURVE_MAX_LIGHT)
		return srcdrv_fail(error, -EINVAL, "line %u: the light, %g, is outside 0 to %g",
				   reader->line, point->light, CURVE_MAX_LIGHT);
	return 0;
}

/* Where the level is given as red, green and blue, only the grey rows are wanted. */
static bool is_coloured(const struct reader *reader, const struct csv_row *row)
{
	const struct heading *heading = reader->heading;
	struct csv_quantity red, green, blue;

	return reader->layout.named && heading->green == heading->volts &&
	       curve_quantity(csv_field(row, heading->red), &red) &&
	       curve_quantity(csv_field(row, heading->green), &green) &&
	       curve_quantity(csv_field(row, heading->blue), &blue) &&
	       (red.value != green.value || blue.value != green.value);
}

static int follow_heading(struct reader *reader, const struct csv_row *row,
			  struct srcdrv_error *error)
{
	const struct heading *heading = reader->heading;

	if (!heading_agrees(heading, &reader->layout, row))
		return srcdrv_fail(error, -EINVAL,
				   "line %u leaves the columns in doubt; head two of them 'volts' and 'light', or 'grey' and 'light'",
				   heading->line);
	reader->source->scale.axis = heading_axis(heading, row);
	reader->source->green = reader->layout.named && heading->green == heading->light;
	return 0;
}

static int add_row(struct reader *reader, const struct csv_row *row, struct srcdrv_error *error)
{
	const struct layout *layout = &reader->layout;
	struct curve *curve = reader->curve;
	bool third = is_number(csv_field(row, max(layout->volts, layout->light) + 1));
	bool unheaded = third && (!layout->named || row->count > reader->heading->count);
	struct curve_point *point = &curve->points[curve->count];

	if (!curve->count && follow_heading(reader, row, error))
		return -EINVAL;
	if (reader->text_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: %s, within the table, is not a voltage and a light; begin a comment with #",
				   reader->text_line, srcdrv_quote(reader->text).text);
	if (curve->count == CURVE_MAX_ROWS)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the table is beyond the limit of %u rows",
				   reader->line, CURVE_MAX_ROWS);
	if (curve->count && reader->separator == ' ' && third != reader->third)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the count of numbers differs from the row before; write no spaces within a number",
				   reader->line);
	reader->third = third;
	if (reader->separator == ',' && !reader->split_line && unheaded)
		reader->split_line = reader->line;
	if (is_coloured(reader, row))
		return 0;
	if (read_point(reader, row, point, error))
		return -EINVAL;
	if (curve->count++)
		reader->numbered &= unheaded && point->uv == point[-1].uv + 1e6;
	else
		reader->numbered = unheaded && (point->uv == 0 || point->uv == 1e6);
	return 0;
}

/* A spreadsheet's error values begin with '#' but are not comments. */
static bool is_error_cell(const char *text)
{
	static const char *const errors[] = { "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(errors); i++)
		if (!strncmp(text, errors[i], strlen(errors[i])))
			return true;
	return false;
}

static int read_line(struct reader *reader, struct srcdrv_span whole, struct srcdrv_error *error)
{
	const char *hash = memchr(whole.at, '#', whole.len);
	struct srcdrv_span line = whole, volts;
	struct csv_row row;
	unsigned int i;

	if (!reader->source->peak_line && says_peak_to_peak(whole))
		reader->source->peak_line = reader->line;
	if (hash && (hash == whole.at || isblank((u8)hash[-1])) && !is_error_cell(hash))
		line.len = hash - whole.at;
	if (!reader->separator && !choose_layout(reader, line)) {
		reader->source->levels_mentioned |= says_grey_level(whole);
		if (strspn(whole.at, "#%") == 1 && whole.at[1] == ' ')
			whole = (struct srcdrv_span){ whole.at + 1, whole.len - 1 };
		for (i = 0; i < CSV_SEPARATOR_COUNT; i++)
			heading_read(&reader->candidates[i], whole, reader->line,
				     csv_separators[i]);
		return 0;
	}

	curve_split(&row, line, reader->separator);
	if (reader->separator == '\t' && row.count == 1)
		curve_split(&row, line, ' ');
	volts = csv_field(&row, reader->layout.volts);
	if (is_number(volts) || (volts.len && isdigit((u8)*volts.at)) ||
	    (count_numbers(&reader->layout, &row) &&
	     (reader->separator != ' ' || (row.count == 2 && is_spoilt_number(volts)))))
		return add_row(reader, &row, error);
	if (row.count && !reader->text_line) {
		reader->text_line = reader->line;
		reader->text = line;
	}
	return 0;
}

static int check_table(const struct reader *reader, struct srcdrv_error *error)
{
	if (!reader->curve->count)
		return srcdrv_fail(error, -EINVAL,
				   "no line has a voltage and a light, such as '2.5,48.1'");
	if (reader->point_line && reader->comma_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u has a decimal comma and line %u a decimal point; use one, and no thousands separator",
				   reader->comma_line, reader->point_line);
	if (reader->split_line && !reader->point_line && !reader->comma_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the commas are ambiguous; write decimal points, or semicolons between the columns, or a heading for each, such as 'volts,light,error'",
				   reader->split_line);
	if (reader->numbered && reader->curve->count > 2)
		return srcdrv_fail(error, -EINVAL,
				   "the voltages of lines up to %u may be the rows' numbers; give every column a heading, such as 'row,volts,light'",
				   reader->line - 1);
	return 0;
}

/**
 * curve_read_table() - read a table of light against volts or grey level
 * @curve: has room for the points, and receives them
 * @text: the file
 * @source: receives what the table says of its scale
 * @error: receives the reason for a failure, with the line's number
 *
 * Return: 0 or -EINVAL.
 */
int curve_read_table(struct curve *curve, const char *text, struct curve_source *source,
		     struct srcdrv_error *error)
{
	struct reader reader = { .curve = curve, .source = source };
	size_t len;

	for (reader.line = 1; *text; reader.line++, text += len + !!text[len]) {
		len = strchrnul(text, '\n') - text;
		if (read_line(&reader, (struct srcdrv_span){ text, len }, error))
			return -EINVAL;
	}
	if (check_table(&reader, error))
		return -EINVAL;
	/* The voltages are said to be RMS, or it is another column that is peak to peak. */
	if (reader.heading->rms || (reader.layout.named && reader.separator != ' ' &&
				    source->peak_line == reader.heading->line))
		source->peak_line = 0;
	return 0;
}
