// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A measured curve, as a spreadsheet or an instrument saved it. The first row of numbers settles
 * the separator and the heading. What could be read in two ways is refused, because a misread
 * curve still gives a plausible fit.
 */

#include <stdlib.h>

#include "glass/curve-table.h"
#include "glass/glass.h"

/**
 * struct finder - the search for a table's rows
 * @table: receives them, with the separator and the heading
 * @line: the current line's number
 * @any_columns: the first row may have its two numbers anywhere, as after a date or a label
 * @candidates: the heading for each separator, until the first row of numbers
 * @layout: two columns that hold numbers in every row; not always those that are read
 * @text_line: the first line of text below the numbers, or 0
 * @text: that line
 */
struct finder {
	struct curve_table *table;
	u32 line;
	bool any_columns;
	struct heading candidates[CSV_SEPARATOR_COUNT];
	struct layout layout;
	u32 text_line;
	struct srcdrv_span text;
};

/**
 * struct reader - the reading of a table's two columns
 * @table: the table
 * @layout: the columns
 * @curve: the points so far
 * @source: receives what the table says of its scale
 * @line: the current row's line
 * @numbered: so far the voltages count the rows, and there is a column that no heading covers
 * @third: the last row had a further number after its two
 * @point_line: the first line with a decimal point, or 0
 * @comma_line: the first line with a decimal comma, or 0
 * @split_line: the first line that may be two numbers cut at their decimal commas, or 0
 * @grouped_line: the first line with a light such as "1,250", or 0
 * @fractions: some light has a mark that can only be decimal
 * @hundreds: how many lights have no mark and three digits
 * @unread_line: the first line in which the instrument wrote NaN for the light, or 0
 */
struct reader {
	const struct curve_table *table;
	struct layout layout;
	struct curve *curve;
	struct curve_source *source;
	u32 line;
	bool numbered;
	bool third;
	u32 point_line;
	u32 comma_line;
	u32 split_line;
	u32 grouped_line;
	bool fractions;
	u32 hundreds;
	u32 unread_line;
};

static int count_numbers(const struct layout *layout, const struct csv_row *row)
{
	return curve_is_number(csv_field(row, layout->drive)) +
	       curve_is_number(csv_field(row, layout->light));
}

/* What numpy, MATLAB and R write for a reading that failed. */
static bool is_no_reading(struct srcdrv_span field)
{
	return srcdrv_span_is(field, "nan") || srcdrv_span_is(field, "na");
}

static bool is_spoilt_number(struct srcdrv_span field)
{
	size_t i;

	for (i = 0; i < field.len; i++)
		if (isdigit((u8)field.at[i]))
			return true;
	return is_no_reading(field) || srcdrv_span_is(field, "inf");
}

/* Detects a data row with a typing mistake, which must not be skipped as a title or footnote. */
static bool is_damaged(const struct layout *layout, bool named, const struct csv_row *row,
		       char separator)
{
	struct srcdrv_span drive = csv_field(row, layout->drive);
	struct srcdrv_span light = csv_field(row, layout->light);

	if (named && separator != ' ' && count_numbers(layout, row))
		return true;
	if (!drive.len || !light.len || (separator == ' ' && row->count > 2))
		return false;
	return count_numbers(layout, row) && (isdigit((u8)*drive.at) || curve_is_number(drive)) &&
	       (separator != ' ' || is_spoilt_number(light));
}

/*
 * Two columns lined up by hand mix tabs and spaces. In any other table with tabs, each tab
 * ends a cell, and a space may lie within one.
 */
static bool may_separate(const struct heading *heading, struct srcdrv_span line, char separator)
{
	struct layout layout;
	struct csv_row row;

	curve_split(&row, line, ' ');
	if (separator == '\t')
		return heading_layout(heading, NULL, &layout) || row.count != 2;
	if (separator != ' ' || row.count == 2)
		return true;
	curve_split(&row, srcdrv_span_trim(line), '\t');
	return row.count < 2;
}

static int next_number(const struct csv_row *row, int index)
{
	while (index < row->count && !curve_is_number(row->fields[index]))
		index++;
	return index;
}

/* Return: whether @line is the table's first row, which is sound unless @damaged. */
static bool is_first_row(struct finder *finder, const struct heading *heading,
			 struct srcdrv_span line, char separator, bool damaged)
{
	int (*next)(const struct csv_row *row, int index) = csv_next_filled;
	struct layout *layout = &finder->layout;
	struct csv_row row;
	bool named;

	if (!may_separate(heading, line, separator))
		return false;
	curve_split(&row, line, separator);
	/* Between blanks, a heading of several words does not line up with its column. */
	named = heading_layout(heading, &row, layout) &&
		(separator != ' ' || heading->names.count == row.count);
	if (finder->any_columns && (separator != ' ' || heading->names.count == row.count))
		next = next_number;
	if (!named) {
		layout->drive = next(&row, 0);
		layout->light = next(&row, layout->drive + 1);
	}
	return damaged ? is_damaged(layout, named, &row, separator) :
			 count_numbers(layout, &row) == 2;
}

/* Return: whether @line is the table's first row; the separator and the heading are then set. */
static bool begin_table(struct finder *finder, struct srcdrv_span line)
{
	unsigned int i, damaged;

	for (damaged = 0; damaged < 2; damaged++) {
		for (i = 0; i < CSV_SEPARATOR_COUNT; i++) {
			if (!is_first_row(finder, &finder->candidates[i], line, csv_separators[i],
					  damaged))
				continue;
			finder->table->separator = csv_separators[i];
			finder->table->heading = finder->candidates[i];
			return true;
		}
	}
	return false;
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

static void read_preamble(struct finder *finder, struct srcdrv_span line)
{
	struct curve_source *source = finder->table->source;
	unsigned int i;

	source->levels_mentioned |= says_grey_level(line);
	if (strspn(line.at, "#%") == 1 && line.at[1] == ' ')
		line = (struct srcdrv_span){ line.at + 1, line.len - 1 };
	for (i = 0; i < CSV_SEPARATOR_COUNT; i++)
		heading_read(&finder->candidates[i], line, finder->line, csv_separators[i], source);
}

static bool is_row(const struct finder *finder, const struct csv_row *row)
{
	struct srcdrv_span drive = csv_field(row, finder->layout.drive);

	return curve_is_number(drive) || (drive.len && isdigit((u8)*drive.at)) ||
	       (count_numbers(&finder->layout, row) &&
		(finder->table->separator != ' ' || (row->count == 2 && is_spoilt_number(drive))));
}

static int find_row(struct finder *finder, struct srcdrv_span whole, struct srcdrv_error *error)
{
	const char *hash = memchr(whole.at, '#', whole.len);
	struct curve_table *table = finder->table;
	struct srcdrv_span line = whole;
	struct csv_row row;

	if (!table->source->peak_line && says_peak_to_peak(whole))
		table->source->peak_line = finder->line;
	if (hash && (hash == whole.at || isblank((u8)hash[-1])) && !is_error_cell(hash))
		line.len = hash - whole.at;
	if (!table->separator && !(line.len && begin_table(finder, line))) {
		read_preamble(finder, whole);
		return 0;
	}
	curve_split_row(&row, table, line);
	if (!is_row(finder, &row)) {
		if (row.count && !finder->text_line) {
			finder->text_line = finder->line;
			finder->text = line;
		}
		return 0;
	}
	if (finder->text_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: %s, within the table, is not a voltage and a light; begin a comment with #",
				   finder->text_line, srcdrv_quote(finder->text).text);
	if (table->count == CURVE_MAX_ROWS)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the table is beyond the limit of %u rows",
				   finder->line, CURVE_MAX_ROWS);
	table->rows[table->count++] = (struct table_row){ line, finder->line };
	return 0;
}

static int find_rows(struct curve_table *table, const char *text, bool any_columns,
		     struct srcdrv_error *error)
{
	struct finder finder = { .table = table, .any_columns = any_columns };
	size_t len;

	table->separator = 0;
	for (finder.line = 1; *text; finder.line++, text += len + !!text[len]) {
		len = strchrnul(text, '\n') - text;
		if (find_row(&finder, (struct srcdrv_span){ text, len }, error))
			return -EINVAL;
	}
	return 0;
}

static int find_table(struct curve_table *table, const char *text, struct srcdrv_error *error)
{
	struct csv_row first;

	if (find_rows(table, text, false, error) ||
	    (!table->count && find_rows(table, text, true, error)))
		return -EINVAL;
	if (!table->count)
		return srcdrv_fail(error, -EINVAL,
				   "no line has a voltage and a light, such as '2.5,48.1'");
	curve_split_row(&first, table, table->rows[0].text);
	if (!heading_align(&table->heading, &first, table->separator, table->source) &&
	    !table->source->given_columns[0].len)
		return srcdrv_fail(error, -EINVAL,
				   "line %u leaves the columns in doubt; name them by number, as in --curve-columns 2,1",
				   table->heading.line);
	if (!table->heading.line && table->count <= 3 && next_number(&first, 5) < first.count)
		return srcdrv_fail(error, -EINVAL,
				   "the table seems to run from left to right; give each reading a line");
	return 0;
}

static bool reads_levels(const struct reader *reader)
{
	return axis_is_grey(reader->source->given.axis ?: reader->source->scale.axis);
}

/* A photodiode's light is in volts too, so a heading must then tell the columns apart. */
static bool unit_suits(const struct reader *reader, struct srcdrv_span unit, bool volts)
{
	if (!volts)
		return !unit_uv_of(unit) ||
		       reader->table->heading.senses[reader->layout.light].light > LIGHT_UNNAMED;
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

/* A light of "1,250" among lights such as "980" is no fraction. */
static void note_grouping(struct reader *reader, struct srcdrv_span field,
			  const struct csv_quantity *light)
{
	size_t len =
		srcdrv_span_trim((struct srcdrv_span){ field.at, field.len - light->unit.len }).len;

	if (!light->mark)
		reader->hundreds += light->value >= 100;
	else if (len < 5 || field.at[len - 4] != light->mark || light->value < 1 ||
		 light->value >= 100)
		reader->fractions = true;
	else if (!reader->grouped_line)
		reader->grouped_line = reader->line;
}

static int read_point(struct reader *reader, const struct csv_row *row, struct curve_point *point,
		      struct srcdrv_error *error)
{
	const struct layout *layout = &reader->layout;
	struct csv_quantity volts = {}, light = {};
	const struct column_sense *senses = reader->table->heading.senses;
	double unit_uv = senses[layout->drive].millivolts ? 1e3 : 1e6;

	if (read_quantity(reader, csv_field(row, layout->drive), true, &volts, error) ||
	    read_quantity(reader, csv_field(row, layout->light), false, &light, error))
		return -EINVAL;
	note_grouping(reader, csv_field(row, layout->light), &light);
	if (volts.unit.len) {
		unit_uv = unit_uv_of(volts.unit) ?: 1e6;
		note_unit(&reader->source->scale, volts.unit);
	}
	/* A meter that changes its range writes a sensor's light in both V and mV. */
	if (unit_uv_of(light.unit))
		light.value *= unit_uv_of(light.unit) /
			       (senses[layout->light].millivolts ? 1e3 : 1e6);
	if (senses[layout->light].lightness)
		light.value = light_of_lightness(light.value);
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

static int add_row(struct reader *reader, const struct csv_row *row, struct srcdrv_error *error)
{
	const struct curve_table *table = reader->table;
	const struct layout *layout = &reader->layout;
	struct srcdrv_span next = csv_field(row, max(layout->drive, layout->light) + 1);
	bool third = curve_is_number(next) || is_no_reading(next);
	bool unheaded = (row->count > table->heading.names.count ||
			 table->heading.senses[layout->drive].drive <= DRIVE_UNNAMED) &&
			(third || layout->light > layout->drive + 1) &&
			!reader->source->given_columns[0].len;
	struct curve *curve = reader->curve;
	struct curve_point *point = &curve->points[curve->count];

	if (curve->count && table->separator == ' ' && third != reader->third)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the count of numbers differs from the row before; write no spaces within a number",
				   reader->line);
	reader->third = third;
	if (table->separator == ',' && !reader->split_line && unheaded)
		reader->split_line = reader->line;
	if (curve_row_is_coloured(&table->heading, layout->drive, row))
		return 0;
	if (is_no_reading(csv_field(row, layout->light))) {
		reader->unread_line = reader->unread_line ?: reader->line;
		return 0;
	}
	if (read_point(reader, row, point, error))
		return -EINVAL;
	if (curve->count++)
		reader->numbered &= unheaded && point->uv == point[-1].uv + 1e6;
	else
		reader->numbered = unheaded && (point->uv == 0 || point->uv == 1e6);
	return 0;
}

static int check_table(const struct reader *reader, struct srcdrv_error *error)
{
	if (!reader->curve->count)
		return srcdrv_fail(error, -EINVAL,
				   "no row has a reading of grey light");
	if (reader->point_line && reader->comma_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u has a decimal comma and line %u a decimal point; use one, and no thousands separator",
				   reader->comma_line, reader->point_line);
	if (reader->grouped_line && reader->hundreds > 1 && !reader->fractions)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the light's mark may part thousands; save the numbers without one",
				   reader->grouped_line);
	if (reader->split_line && !reader->point_line && !reader->comma_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the commas are ambiguous; write decimal points, or semicolons between the columns, or a heading for each, such as 'volts,light,error'",
				   reader->split_line);
	if (reader->numbered && reader->curve->count > 2)
		return srcdrv_fail(error, -EINVAL,
				   "the voltages of lines up to %u may be the rows' numbers; give every column a heading, such as 'row,volts,light'",
				   reader->line);
	return 0;
}

static int read_points(struct curve *curve, const struct curve_table *table, struct layout layout,
		       struct srcdrv_error *error)
{
	const struct heading *heading = &table->heading;
	struct curve_source *source = table->source;
	struct reader reader = {
		.table = table, .layout = layout, .curve = curve, .source = source
	};
	struct csv_row row;
	size_t i;

	source->scale.axis = heading->senses[layout.drive].axis;
	source->green = heading->green == layout.light;
	source->lightness = heading->senses[layout.light].lightness;
	for (i = 0; i < table->count; i++) {
		reader.line = table->rows[i].line;
		curve_split_row(&row, table, table->rows[i].text);
		if (add_row(&reader, &row, error))
			return -EINVAL;
	}
	if (reader.unread_line)
		curve_warn(source, "rows without a reading, such as line %u, are left out",
			   reader.unread_line);
	/* The voltages are said to be RMS, or it is another column that is peak to peak. */
	if (heading->senses[layout.drive].rms ||
	    (source->scale.axis && table->separator != ' ' && source->peak_line == heading->line))
		source->peak_line = 0;
	return check_table(&reader, error);
}

/**
 * curve_read_table() - read a table of light against volts or grey level
 * @curve: has room for the points, and receives them
 * @text: the file
 * @source: receives what the table says of its scale
 * @error: receives the reason for a failure, with the line's number
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int curve_read_table(struct curve *curve, const char *text, struct curve_source *source,
		     struct srcdrv_error *error)
{
	size_t room = min_t(size_t, strlen(text) + 1, CURVE_MAX_ROWS);
	struct curve_table table = { .source = source, .rows = calloc(room, sizeof(*table.rows)) };
	struct layout layout;
	int ret;

	if (!table.rows)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	ret = find_table(&table, text, error) ?: curve_choose_columns(&table, &layout, error) ?:
	      read_points(curve, &table, layout, error);
	free(table.rows);
	return ret;
}
