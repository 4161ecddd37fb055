// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the lines above a curve's table say of its columns. */

#include "glass/curve-columns.h"

/* Each list of symbols counts only where no field has one of the words. */
static const char *const volt_words[] = { "volt*", "millivolt*", NULL };
static const char *const volt_symbols[] = { "v", "mv", "u", "vrms", "mvrms", "vlc", NULL };
static const char *const light_words[] = {
	"transm*", "lum*", "light", "bright*", "intensity", "cd", "nit", "nits", NULL
};

static const char *const light_symbols[] = { "t", "l", "lv", "y", "percent", NULL };
static const char *const millivolt_words[] = { "millivolt*", "mv", "mvrms", NULL };

/* A title such as "Light against voltage" names both, in the wrong order. */
static const char *const title_words[] = { "vs", "versus", "against", "function", NULL };

/**
 * unit_uv_of() - the size of a unit of voltage
 * @unit: a number's unit, or a heading
 *
 * Return: microvolts, or 0 if it is no voltage.
 */
double unit_uv_of(struct srcdrv_span unit)
{
	if (field_has_word(unit, millivolt_words))
		return 1e3;
	return field_has_word(unit, volt_words) || field_has_word(unit, volt_symbols) ? 1e6 : 0;
}

static int find_first(const struct row *row, const char *const *words, int from, int taken)
{
	int i;

	for (i = from; i < row->count; i++)
		if (i != taken && field_has_word(row->fields[i], words))
			return i;
	return COLUMN_UNNAMED;
}

/* A letter may as well stand for time, temperature or a colour coordinate. */
static int find_only(const struct row *row, const char *const *symbols, int taken)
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
 * @separator: as for row_split()
 */
void heading_read(struct heading *heading, struct srcdrv_span text, u32 line, char separator)
{
	struct heading found = { .line = line };
	struct row row;

	if (field_has_word(text, title_words))
		return;
	row_split(&row, text, separator);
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
	if (heading_names_both(heading) && unit_uv_of(row_field(&row, heading->volts)) == 1e3)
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
struct layout heading_layout(const struct heading *heading, const struct row *row, char separator)
{
	int first = row_next_filled(row, 0);

	/* Between blanks, a heading of several words does not line up with its column. */
	if (heading_names_both(heading) && (separator != ' ' || heading->count == row->count))
		return (struct layout){
			true, heading->volts, heading->light, heading->millivolts ? 1e3 : 1e6
		};
	return (struct layout){ false, first, row_next_filled(row, first + 1), 1e6 };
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
		    const struct row *row)
{
	if (layout->named || !heading->line)
		return true;
	if (heading_names_both(heading))
		return heading->volts < heading->light;
	/* With another number of fields it is a title. */
	return heading->count != row->count ||
	       ((heading->volts == COLUMN_UNNAMED || heading->volts == layout->volts) &&
		(heading->light == COLUMN_UNNAMED || heading->light == layout->light));
}
