// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A measured curve, as a spreadsheet or an instrument saved it. The first row
 * of numbers settles the separator and the columns. What could be read in two
 * ways is refused, because a misread curve still gives a plausible fit.
 */

#include <math.h>
#include <stdlib.h>

#include "glass/curve.h"
#include "glass/row.h"

/* Far above any luminance, and far below where a sum of rows would overflow. */
#define MAX_LIGHT	1e12

/* The comma is last: beside any other separator it is a decimal mark. */
static const char separators[] = { ';', '\t', '|', ' ', ',' };

static const char *const volt_words[] = {
	"volt*", "millivolt*", "v", "mv", "u", "vrms", "mvrms", "vlc", NULL
};

static const char *const millivolt_words[] = { "millivolt*", "mv", "mvrms", NULL };

/* The second list counts only where no heading has a word of the first. */
static const char *const light_words[] = {
	"transm*", "lum*", "light", "bright*", "intensity", "cd", "nit", "nits", NULL
};

static const char *const weak_light_words[] = { "t", "l", "lv", "y", "percent", NULL };

/**
 * struct layout - where the numbers are, given a separator
 * @named: a heading names both columns; otherwise they are the first two in use
 * @volts: the voltage's column
 * @light: the light's
 * @unit_uv: a voltage's unit where it has none of its own
 * @headings: the fields in the heading, or in the last line of text if none is @named
 */
struct layout {
	bool named;
	int volts;
	int light;
	double unit_uv;
	int headings;
};

/**
 * struct reader - a table being read
 * @curve: the points so far
 * @line: the current line's number
 * @candidates: the layout for each separator, until the first row of numbers
 * @layout: the one that this row chose
 * @separator: likewise
 * @third: the last row had a further number after its two
 * @point_line: the first line with a decimal point, or 0
 * @comma_line: the first with a decimal comma, or 0
 * @split_line: the first that may be two numbers cut at their decimal commas, or 0
 * @text_line: the first line of text below the numbers, or 0
 * @text: that line
 */
struct reader {
	struct curve *curve;
	u32 line;
	struct layout candidates[ARRAY_SIZE(separators)];
	struct layout layout;
	char separator;
	bool third;
	u32 point_line;
	u32 comma_line;
	u32 split_line;
	u32 text_line;
	struct srcdrv_span text;
};

static bool is_number(struct srcdrv_span field)
{
	struct quantity quantity;

	return field_quantity(field, &quantity);
}

static int find_heading(const struct row *row, const char *const *words, int taken)
{
	int i;

	for (i = 0; i < row->count; i++)
		if (i != taken && field_has_word(row->fields[i], words))
			return i;
	return -1;
}

static void read_heading(struct layout *layout, struct srcdrv_span line, char separator)
{
	struct row row;
	int volts, light;

	row_split(&row, line, separator);
	light = find_heading(&row, light_words, -1);
	volts = find_heading(&row, volt_words, light);
	if (light < 0)
		light = find_heading(&row, weak_light_words, volts);
	if (volts >= 0 && light >= 0)
		*layout = (struct layout){ true, volts, light, 1e6, row.count };
	else if (!layout->named && row.count)
		layout->headings = row.count;
	/* The units may have a row of their own. */
	if (layout->named && field_has_word(row_field(&row, layout->volts), millivolt_words))
		layout->unit_uv = 1e3;
}

static struct layout layout_for(struct layout layout, const struct row *row, char separator)
{
	/* Between blanks, a heading of several words does not line up with its column. */
	if (layout.named && (separator != ' ' || layout.headings == row->count))
		return layout;
	layout.volts = row_next_filled(row, 0);
	layout.light = row_next_filled(row, layout.volts + 1);
	layout.unit_uv = 1e6;
	return layout;
}

static int count_numbers(const struct layout *layout, const struct row *row)
{
	return is_number(row_field(row, layout->volts)) + is_number(row_field(row, layout->light));
}

/* A row with a typing mistake must not pass for a title or a footnote. */
static bool is_damaged(const struct layout *layout, const struct row *row, char separator)
{
	struct srcdrv_span volts = row_field(row, layout->volts);
	struct srcdrv_span light = row_field(row, layout->light);

	if (layout->named && separator != ' ' && count_numbers(layout, row))
		return true;
	if (!volts.len || !light.len || (separator == ' ' && row->count > 2))
		return false;
	return count_numbers(layout, row) && (isdigit((u8)*volts.at) || is_number(volts)) &&
	       (separator != ' ' || isdigit((u8)*light.at));
}

/*
 * Two columns lined up by hand mix tabs and spaces. In any other table with tabs, each tab
 * ends a cell, and a space may lie within one.
 */
static bool may_separate(const struct layout *layout, struct srcdrv_span line, char separator)
{
	struct row row;

	row_split(&row, line, ' ');
	if (separator == '\t')
		return layout->named || row.count != 2;
	if (separator != ' ' || row.count == 2)
		return true;
	row_split(&row, srcdrv_span_trim(line), '\t');
	return row.count < 2;
}

/* Return: whether @line is the first row of the table, sound or not. */
static bool choose_layout(struct reader *reader, struct srcdrv_span line)
{
	unsigned int i, damaged;
	struct row row;

	for (damaged = 0; damaged < 2; damaged++) {
		for (i = 0; i < ARRAY_SIZE(separators); i++) {
			if (!may_separate(&reader->candidates[i], line, separators[i]))
				continue;
			row_split(&row, line, separators[i]);
			reader->layout = layout_for(reader->candidates[i], &row, separators[i]);
			if (damaged ? is_damaged(&reader->layout, &row, separators[i]) :
				      count_numbers(&reader->layout, &row) == 2) {
				reader->separator = separators[i];
				return true;
			}
		}
	}
	return false;
}

static int read_quantity(struct reader *reader, struct srcdrv_span field, bool volts,
			 struct quantity *quantity, struct srcdrv_error *error)
{
	const char *name = volts ? "voltage" : "light";

	if (!field.len)
		return srcdrv_fail(error, -EINVAL, "line %u: the %s is missing", reader->line,
				   name);
	if (!field_quantity(field, quantity))
		return srcdrv_fail(error, -EINVAL, "line %u: the %s, %s, is not a number",
				   reader->line, name, srcdrv_quote(field).text);
	if (quantity->unit.len && field_has_word(quantity->unit, volt_words) != volts)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: %s is no %s; put the volts first, or name the columns",
				   reader->line, srcdrv_quote(field).text, name);
	if (quantity->mark == '.' && !reader->point_line)
		reader->point_line = reader->line;
	if (quantity->mark == ',' && !reader->comma_line)
		reader->comma_line = reader->line;
	return 0;
}

static int read_point(struct reader *reader, const struct row *row, struct curve_point *point,
		      struct srcdrv_error *error)
{
	const struct layout *layout = &reader->layout;
	struct quantity volts = {}, light = {};
	double unit_uv = layout->unit_uv;

	if (read_quantity(reader, row_field(row, layout->volts), true, &volts, error) ||
	    read_quantity(reader, row_field(row, layout->light), false, &light, error))
		return -EINVAL;
	if (volts.unit.len)
		unit_uv = field_has_word(volts.unit, millivolt_words) ? 1e3 : 1e6;
	*point = (struct curve_point){ round(fabs(volts.value) * unit_uv), light.value };
	if (point->uv > CURVE_MAX_VOLTS * 1e6)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: %g V is beyond the limit of %u V; a heading such as 'mV,light' gives the columns' order and unit",
				   reader->line, point->uv / 1e6, CURVE_MAX_VOLTS);
	if (point->light < 0 || point->light > MAX_LIGHT)
		return srcdrv_fail(error, -EINVAL, "line %u: the light, %g, is outside 0 to %g",
				   reader->line, point->light, MAX_LIGHT);
	return 0;
}

static int add_row(struct reader *reader, const struct row *row, struct srcdrv_error *error)
{
	const struct layout *layout = &reader->layout;
	struct curve *curve = reader->curve;
	bool third = is_number(row_field(row, max(layout->volts, layout->light) + 1));

	if (reader->text_line)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: %s, within the table, is not a voltage and a light; begin a comment with #",
				   reader->text_line, srcdrv_quote(reader->text).text);
	if (curve->count == CURVE_MAX_ROWS)
		return srcdrv_fail(error, -EINVAL, "line %u: the table is beyond the limit of %u rows",
				   reader->line, CURVE_MAX_ROWS);
	if (curve->count && reader->separator == ' ' && third != reader->third)
		return srcdrv_fail(error, -EINVAL,
				   "line %u: the count of numbers differs from the row before; write no spaces within a number",
				   reader->line);
	reader->third = third;
	if (reader->separator == ',' && !reader->split_line && third &&
	    row->count > layout->headings)
		reader->split_line = reader->line;
	return read_point(reader, row, &curve->points[curve->count++], error);
}

/* What a spreadsheet writes for a formula that failed is no comment. */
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
	struct row row;
	unsigned int i;

	if (hash && (hash == whole.at || isblank((u8)hash[-1])) && !is_error_cell(hash))
		line.len = hash - whole.at;
	if (!reader->separator && !choose_layout(reader, line)) {
		if (hash == whole.at && hash[1] == ' ')
			whole = (struct srcdrv_span){ whole.at + 1, whole.len - 1 };
		for (i = 0; i < ARRAY_SIZE(separators); i++)
			read_heading(&reader->candidates[i], whole, separators[i]);
		return 0;
	}

	row_split(&row, line, reader->separator);
	if (reader->separator == '\t' && row.count == 1)
		row_split(&row, line, ' ');
	volts = row_field(&row, reader->layout.volts);
	if (is_number(volts) || (volts.len && isdigit((u8)*volts.at)) ||
	    (reader->separator != ' ' && count_numbers(&reader->layout, &row)))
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
				   "line %u: the commas are ambiguous; write decimal points, or semicolons between the columns, or a heading for each",
				   reader->split_line);
	return 0;
}

/**
 * curve_parse() - read a table of volts and light
 * @curve: receives it; needs curve_free() on success
 * @text: from textfile_decode()
 * @error: receives the reason for a failure, with the line's number
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int curve_parse(struct curve *curve, const char *text, struct srcdrv_error *error)
{
	struct reader reader = { .curve = curve };
	size_t len, room = min_t(size_t, strlen(text) + 1, CURVE_MAX_ROWS);
	int ret = 0;

	*curve = (struct curve){ .points = calloc(room, sizeof(*curve->points)) };
	if (!curve->points)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	for (reader.line = 1; *text && !ret; reader.line++, text += len + !!text[len]) {
		len = strchrnul(text, '\n') - text;
		ret = read_line(&reader, (struct srcdrv_span){ text, len }, error);
	}
	if (!ret)
		ret = check_table(&reader, error);
	if (!ret)
		ret = curve_normalise(curve, error);
	if (ret)
		curve_free(curve);
	return ret;
}
