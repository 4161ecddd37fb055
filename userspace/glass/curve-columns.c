// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The columns of a curve's table: their headings and their units. */

#include "glass/curve-columns.h"

/* Symbols are tried only if no field of the heading has one of the full words. */
static const char *const volt_words[] = { "volt*", "millivolt*", NULL };
static const char *const volt_symbols[] = { "v", "mv", "u", "vrms", "mvrms", "vlc", NULL };
static const char *const light_words[] = {
	"transm*", "lum*", "light", "bright*", "intensity", "cd", "nit", "nits", NULL
};

static const char *const light_symbols[] = { "t", "l", "lv", "y", "percent", NULL };
static const char *const millivolt_words[] = { "millivolt*", "mv", "mvrms", NULL };

/* A title such as "Light against voltage" names both, in the wrong order. */
static const char *const title_words[] = { "vs", "versus", "against", "function", NULL };

static const char *const units[] = {
	"v", "mv", "vrms", "volt", "volts", "%", "nit", "nits", "cd/m2", "cd/m^2", "cd/m\u00b2",
};

static bool is_unit(struct srcdrv_span text)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(units); i++)
		if (srcdrv_span_is(text, units[i]))
			return true;
	return false;
}

/**
 * curve_split() - cut a line of a curve's table into fields
 * @row: receives them; a number keeps its unit, even across a blank
 * @line: the line
 * @separator: as for csv_split()
 */
void curve_split(struct csv_row *row, struct srcdrv_span line, char separator)
{
	csv_split(row, line, separator, is_unit);
}

/**
 * curve_quantity() - read a number, which may have a unit of voltage or of light
 * @field: the text
 * @quantity: receives it
 *
 * Return: whether @field is that and nothing else.
 */
bool curve_quantity(struct srcdrv_span field, struct csv_quantity *quantity)
{
	return csv_field_quantity(field,
				  quantity) && (!quantity->unit.len || is_unit(quantity->unit));
}

/**
 * unit_uv_of() - the size of a unit of voltage
 * @unit: a number's unit, or a heading
 *
 * Return: microvolts, or 0 if it is no voltage.
 */
double unit_uv_of(struct srcdrv_span unit)
{
	if (csv_field_has_word(unit, millivolt_words))
		return 1e3;
	return csv_field_has_word(unit, volt_words) || csv_field_has_word(unit,
									  volt_symbols) ? 1e6 : 0;
}

static int find_first(const struct csv_row *row, const char *const *words, int from, int taken)
{
	int i;

	for (i = from; i < row->count; i++)
		if (i != taken && csv_field_has_word(row->fields[i], words))
			return i;
	return COLUMN_UNNAMED;
}

/* A letter may also mean time, temperature or a colour coordinate, so it must be unique. */
static int find_only(const struct csv_row *row, const char *const *symbols, int taken)
{
	int first = find_first(row, symbols, 0, taken);

	return first >= 0 && find_first(row, symbols, first + 1, taken) >= 0 ? COLUMN_UNCLEAR :
									       first;
}

/**
 * heading_read() - take in a line that lies above the table
 * @heading: from the lines before
 * @text: the line
 * @line: its number
 * @separator: as for curve_split()
 */
void heading_read(struct heading *heading, struct srcdrv_span text, u32 line, char separator)
{
	struct heading found = { .line = line };
	struct csv_row row;

	if (csv_field_has_word(text, title_words))
		return;
	curve_split(&row, text, separator);
	found.count = row.count;
	found.light = find_first(&row, light_words, 0, COLUMN_UNNAMED);
	found.volts = find_first(&row, volt_words, 0, found.light);
	if (found.volts < 0)
		found.volts = find_only(&row, volt_symbols, found.light);
	if (found.light < 0)
		found.light = find_only(&row, light_symbols, found.volts);
	if (heading_names_both(&found) ||
	    (!heading_names_both(heading) && row.count > 1 &&
	     (found.volts != COLUMN_UNNAMED || found.light != COLUMN_UNNAMED)))
		*heading = found;
	/* The units may have a row of their own. */
	if (heading_names_both(heading) && unit_uv_of(csv_field(&row, heading->volts)) == 1e3)
		heading->millivolts = true;
}

/**
 * heading_layout() - find the two columns in a row
 * @heading: from the lines above
 * @row: what may be the table's first row
 * @separator: at which both were split
 *
 * Return: the columns.
 */
struct layout heading_layout(const struct heading *heading, const struct csv_row *row,
			     char separator)
{
	int first = csv_next_filled(row, 0);

	/* Between blanks, a heading of several words does not line up with its column. */
	if (heading_names_both(heading) && (separator != ' ' || heading->count == row->count))
		return (struct layout){
			true, heading->volts, heading->light, heading->millivolts ? 1e3 : 1e6
		};
	return (struct layout){ false, first, csv_next_filled(row, first + 1), 1e6 };
}

/**
 * heading_agrees() - whether a heading that could not be followed allows for a layout
 * @heading: from the lines above
 * @layout: from heading_layout()
 * @row: the table's first row
 *
 * Return: false if it hints at other columns.
 */
bool heading_agrees(const struct heading *heading, const struct layout *layout,
		    const struct csv_row *row)
{
	if (layout->named || !heading->line)
		return true;
	if (heading_names_both(heading))
		return heading->volts < heading->light;
	/* A line with a different number of fields is a title, not a heading. */
	return heading->count != row->count ||
	       ((heading->volts == COLUMN_UNNAMED || heading->volts == layout->volts) &&
		(heading->light == COLUMN_UNNAMED || heading->light == layout->light));
}
