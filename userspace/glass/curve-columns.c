// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The columns of a curve's table: their headings and their units. */

#include "glass/curve-columns.h"

/* Symbols are tried only if no field of the heading has one of the full words. */
static const char *const volt_words[] = { "volt*", "millivolt*", NULL };
static const char *const volt_symbols[] = { "v", "mv", "u", "vrms", "mvrms", "vlc", NULL };
static const char *const peak_symbols[] = { "vpp", "mvpp", "upp", "vp", "mvp", NULL };
static const char *const light_words[] = {
	"transm*", "lum*", "light", "bright*", "intensity", "cd", "nit", "nits", NULL
};

static const char *const light_symbols[] = { "t", "l", "lv", "y", "percent", NULL };
static const char *const millivolt_words[] = { "millivolt*", "mv", "mvrms", "mvpp", "mvp", NULL };
static const char *const rms_words[] = { "rms", "vrms", "mvrms", NULL };
static const char *const sensor_words[] = {
	"photod*", "photoc*", "photos*", "sensor", "detector", "pd", "pmt", "lux", "lx", NULL
};

static const char *const grey_words[] = { "gray*", "grey*", "grau*", "gris", NULL };
static const char *const code_words[] = { "code", "codes", NULL };
static const char *const percent_words[] = { "ire", "percent*", NULL };
static const char *const level_words[] = {
	"level", "levels", "step", "steps", "code", "codes", "ire", "percent*", "fraction", "rgb",
	"pixel", "ddl", "gl", NULL
};

/* A title such as "Light against voltage" names both, in the wrong order. */
static const char *const title_words[] = { "vs", "versus", "against", "function", NULL };

static const char *const units[] = {
	"v", "mv", "vrms", "volt", "volts", "%", "nit", "nits", "cd/m2", "cd/m^2", "cd/m\u00b2",
	"vpp", "mvpp", "vp-p", "mvp-p", "lx", "lux",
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
	return csv_field_quantity(field, quantity) &&
	       (!quantity->unit.len || is_unit(quantity->unit));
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
	if (csv_field_has_word(unit, volt_words) || csv_field_has_word(unit, volt_symbols) ||
	    csv_field_has_word(unit, peak_symbols))
		return 1e6;
	return 0;
}

static bool has_word_ending_in(struct srcdrv_span text, const char *ending)
{
	size_t len = strlen(ending), end;

	for (end = len; end <= text.len; end++)
		if ((end == text.len || !isalpha((u8)text.at[end])) &&
		    !strncasecmp(text.at + end - len, ending, len))
			return true;
	return false;
}

/**
 * says_peak_to_peak() - search for any spelling of it
 * @text: a unit, a heading or a whole line
 *
 * Return: whether there is one.
 */
bool says_peak_to_peak(struct srcdrv_span text)
{
	static const char *const endings[] = {
		"vpp", "v pp", "_pp", "(pp)", "p-p", "pk-pk", "pkpk", "peak to peak", "peak-to-peak",
		"peak-peak",
	};
	unsigned int i;

	if (!memchr(text.at, 'p', text.len) && !memchr(text.at, 'P', text.len))
		return false;
	for (i = 0; i < ARRAY_SIZE(endings); i++)
		if (has_word_ending_in(text, endings[i]))
			return true;
	return false;
}

/**
 * says_grey_level() - search a title or a comment
 * @text: the line
 *
 * Return: whether it speaks of grey.
 */
bool says_grey_level(struct srcdrv_span text)
{
	return csv_field_has_word(text, grey_words);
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

static bool says_percent(struct srcdrv_span field)
{
	return memchr(field.at, '%', field.len) || csv_field_has_word(field, percent_words);
}

static void find_colours(struct heading *heading, const struct csv_row *row)
{
	static const char *const red[] = { "r", "red", NULL };
	static const char *const green[] = { "g", "green", NULL };
	static const char *const blue[] = { "b", "blue", NULL };

	heading->red = find_only(row, red, COLUMN_UNNAMED);
	heading->green = find_only(row, green, heading->red);
	heading->blue = find_only(row, blue, heading->green);
	if (heading->red < 0 || heading->green < 0 || heading->blue < 0) {
		heading->red = COLUMN_UNNAMED;
		heading->green = COLUMN_UNNAMED;
		heading->blue = COLUMN_UNNAMED;
	}
}

/* Beside a colorimeter's x and y, the luminance is Lv or a capital Y. */
static int find_luminance(const struct csv_row *row)
{
	static const char *const lv[] = { "lv", NULL };
	int i;

	for (i = 0; i < row->count; i++)
		if (csv_field_has_word(row->fields[i], lv) ||
		    (row->fields[i].len == 1 && *row->fields[i].at == 'Y'))
			return i;
	return COLUMN_UNCLEAR;
}

static void find_volts_and_light(struct heading *heading, const struct csv_row *row)
{
	heading->light = find_first(row, light_words, 0, COLUMN_UNNAMED);
	if (heading->light < 0)
		heading->light = find_first(row, sensor_words, 0, COLUMN_UNNAMED);
	heading->volts = find_first(row, volt_words, 0, heading->light);
	if (heading->volts < 0)
		heading->volts = find_only(row, volt_symbols, heading->light);
	if (heading->volts == COLUMN_UNNAMED)
		heading->volts = find_only(row, peak_symbols, heading->light);
	if (heading->light < 0)
		heading->light = find_only(row, light_symbols, heading->volts);
	if (heading->light == COLUMN_UNCLEAR)
		heading->light = find_luminance(row);
	if (heading->volts >= 0)
		heading->axis = AXIS_VOLTS;
}

/* Words such as "step" and "%" have other uses, so they count only ahead of the light. */
static int find_level(struct heading *heading, const struct csv_row *row)
{
	static const char *const intensity[] = { "intensity", NULL };
	int level = find_first(row, grey_words, 0, heading->light), i;
	int later_light = find_first(row, light_words, 1, COLUMN_UNNAMED);

	if (level >= 0)
		return level;
	if (heading->green >= 0 && heading->light > heading->blue)
		return heading->green;
	/* Calibration programs call the level "intensity". */
	if (!heading->light && later_light > 0 && csv_field_has_word(row->fields[0], intensity)) {
		heading->light = later_light;
		return 0;
	}
	for (i = 0; i < (heading->light < 0 ? 1 : heading->light); i++)
		if (csv_field_has_word(csv_field(row, i), level_words) ||
		    (heading->light > 0 && row->fields[i].len > 1 && says_percent(row->fields[i])))
			return i;
	return COLUMN_UNNAMED;
}

static void find_columns(struct heading *heading, const struct csv_row *row)
{
	int level;

	find_colours(heading, row);
	find_volts_and_light(heading, row);
	level = heading->volts < 0 ? find_level(heading, row) : COLUMN_UNNAMED;
	if (level >= 0) {
		heading->volts = level;
		heading->axis = csv_field_has_word(row->fields[level], code_words) ? AXIS_CODE :
										     AXIS_LEVEL;
	}
	/* Of a light for each colour, green is most of the luminance. */
	if (heading->volts >= 0 && heading->green >= 0 && heading->green != heading->volts &&
	    (heading->light < 0 || heading->light == heading->red))
		heading->light = heading->green;
}

static void read_unit(struct heading *heading, struct srcdrv_span unit)
{
	static const char *const peak_words[] = { "pp", "upp", NULL };

	if (axis_is_grey(heading->axis)) {
		if (says_percent(unit))
			heading->axis = AXIS_PERCENT;
		else if (unit_uv_of(unit))
			heading->axis = AXIS_VOLTS;
		else
			return;
	}
	heading->millivolts |= unit_uv_of(unit) == 1e3;
	heading->rms |= csv_field_has_word(unit, rms_words);
	if (says_peak_to_peak(unit) || csv_field_has_word(unit, peak_words))
		heading->axis = AXIS_PEAK_TO_PEAK;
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
	find_columns(&found, &row);
	if (heading_names_both(&found) ||
	    (!heading_names_both(heading) && row.count > 1 &&
	     (found.volts != COLUMN_UNNAMED || found.light != COLUMN_UNNAMED)))
		*heading = found;
	/* The units may have a row of their own. */
	if (heading->line == line ? heading->volts >= 0 : heading_names_both(heading))
		read_unit(heading, csv_field(&row, heading->volts));
	if (heading_names_both(heading))
		heading->light_millivolts |= unit_uv_of(csv_field(&row, heading->light)) == 1e3;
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
			true, heading->volts, heading->light, heading->millivolts ? 1e3 : 1e6,
			heading->light_millivolts ? 1e3 : 1e6
		};
	return (struct layout){ false, first, csv_next_filled(row, first + 1), 1e6, 1e6 };
}

/**
 * heading_axis() - what a heading says of a table's first column
 * @heading: from the lines above; heading_agrees() with the table
 * @row: the table's first row
 *
 * Return: AXIS_UNNAMED if it says nothing, or is only a title.
 */
enum curve_axis heading_axis(const struct heading *heading, const struct csv_row *row)
{
	return heading_names_both(heading) || heading->count == row->count ? heading->axis :
									     AXIS_UNNAMED;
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
