// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the headings and the units of a curve's table say of its columns. */

#include "glass/curve-table.h"

static const char *const volt_words[] = { "volt*", "millivolt*", "spannung", "tension", NULL };
static const char *const volt_symbols[] = { "v", "mv", "u", "vrms", "mvrms", "vlc", NULL };
static const char *const peak_symbols[] = { "vpp", "mvpp", "upp", "vp", "mvp", NULL };
static const char *const millivolt_words[] = { "millivolt*", "mv", "mvrms", "mvpp", "mvp", NULL };
static const char *const grey_words[] = { "gray*", "grey*", "grau*", "gris", NULL };
static const char *const percent_words[] = { "ire", "percent*", NULL };
static const char *const intensity_words[] = { "intensit*", "bright*", NULL };
static const char *const level_words[] = {
	"level", "levels", "code", "codes", "ire", "percent*", "fraction", "rgb", "pixel", "ddl",
	"gl", NULL
};

static const char *const luminance_words[] = {
	"transm*", "lum*", "light", "lv", "cd", "nit", "nits", "fl", "leuchtdichte", NULL
};

static const char *const sensor_words[] = {
	"photod*", "photoc*", "photos*", "sensor", "detector", "pd", "pmt", "lux", "lx", "illum*",
	NULL
};

static const char *const target_words[] = {
	"target*", "ideal", "expected", "desired", "wanted", "nominal", "theor*", "ref",
	"reference", "model*", "fit", "fitted", "predict*", "calc*", "spec", "goal", "soll*",
	"gamma", NULL
};

/* These make a column something else, whatever stands beside them, as in "Luminance error". */
static const char *const derived_words[] = {
	"err*", "fehler", "dev", "deviation", "delta", "diff", "difference", "std", "stdev",
	"stddev", "sd", "sem", "sigma", "uncert*", "residual*", "ripple", "log", "db", NULL
};

/* These do so only beside a symbol, as in "t (s)", or alone; not in "Counts/s". */
static const char *const other_quantities[] = {
	"time*", "date", "s", "ms", "sec", "temp*", "c", "k", "cct", "duv", "density", "od", NULL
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

bool curve_is_number(struct srcdrv_span field)
{
	struct csv_quantity quantity;

	return curve_quantity(field, &quantity);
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

static bool says_percent(struct srcdrv_span field)
{
	return memchr(field.at, '%', field.len) || csv_field_has_word(field, percent_words);
}

/* Return: the only column that has one of @words, or NO_COLUMN. */
static int find_only(const struct csv_row *names, const char *const *words)
{
	int i, found = NO_COLUMN;

	for (i = 0; i < names->count; i++) {
		if (!csv_field_has_word(names->fields[i], words))
			continue;
		if (found != NO_COLUMN)
			return NO_COLUMN;
		found = i;
	}
	return found;
}

static bool has_name(const struct csv_row *names, const char *name)
{
	int i;

	for (i = 0; i < names->count; i++)
		if (srcdrv_span_is(names->fields[i], name))
			return true;
	return false;
}

static bool says_lightness(struct srcdrv_span name, const struct csv_row *names)
{
	return (memchr(name.at, '*', name.len) && csv_field_has_word(name, WORDS("l"))) ||
	       csv_field_has_word(name, WORDS("lightness", "lstar")) ||
	       (csv_field_has_word(name, WORDS("l")) &&
		(csv_field_has_word(name, WORDS("lab", "cielab", "star")) ||
		 (has_name(names, "a") && has_name(names, "b"))));
}

static enum light_rank rank_light(struct srcdrv_span name)
{
	if (csv_field_has_word(name, luminance_words))
		return LIGHT_LUMINANCE;
	if (csv_field_has_word(name, sensor_words))
		return LIGHT_SENSOR;
	if (csv_field_has_word(name, WORDS("y")) && memchr(name.at, 'Y', name.len))
		return LIGHT_TRISTIMULUS;
	if (csv_field_has_word(name, intensity_words))
		return LIGHT_INTENSITY;
	if (csv_field_has_word(name, WORDS("t", "l", "y", "percent")))
		return LIGHT_SYMBOL;
	if (csv_field_has_word(name, WORDS("meas*", "reading*", "actual", "value", "ist")) ||
	    csv_field_has_word(name, target_words))
		return LIGHT_READING;
	return LIGHT_UNNAMED;
}

/* A colorimeter writes its colour coordinates as u' and v', or as u and v. */
static bool is_colour_coordinate(struct srcdrv_span name, const struct csv_row *names)
{
	return (name.len > 1 && name.at[1] == '\'') ||
	       (name.len == 1 && has_name(names, "u") && has_name(names, "v"));
}

static enum drive_rank rank_drive(struct srcdrv_span name, const struct csv_row *names)
{
	if (csv_field_has_word(name, volt_words))
		return DRIVE_VOLTS;
	if (csv_field_has_word(name, volt_symbols))
		return is_colour_coordinate(name, names) ? DRIVE_NEVER : DRIVE_VOLT_SYMBOL;
	if (csv_field_has_word(name, peak_symbols))
		return DRIVE_PEAK_SYMBOL;
	if (csv_field_has_word(name, grey_words))
		return DRIVE_GREY;
	if (csv_field_has_word(name, level_words))
		return DRIVE_LEVEL;
	if (csv_field_has_word(name, WORDS("step", "steps")))
		return DRIVE_STEP;
	if (csv_field_has_word(name, intensity_words) ||
	    (says_percent(name) && rank_light(name) <= LIGHT_READING))
		return DRIVE_INTENSITY;
	if (!name.len || srcdrv_span_is(name, "#") ||
	    csv_field_has_word(name,
			       WORDS("no", "nr", "n", "id", "index", "row", "patch", "sample")))
		return DRIVE_INDEX;
	return DRIVE_UNNAMED;
}

static struct srcdrv_span without_brackets(struct srcdrv_span text)
{
	if (text.len > 2 && strchr("[(", *text.at))
		return (struct srcdrv_span){ text.at + 1, text.len - 2 };
	return text;
}

/* @text is a column's name or its unit. */
static void read_unit(struct column_sense *sense, struct srcdrv_span text)
{
	if (axis_is_grey(sense->axis) && says_percent(text))
		sense->axis = AXIS_PERCENT;
	else if (unit_uv_of(text) && sense->axis != AXIS_PEAK_TO_PEAK)
		sense->axis = AXIS_VOLTS;
	sense->millivolts |= unit_uv_of(text) == 1e3;
	sense->rms |= csv_field_has_word(text, WORDS("rms", "vrms", "mvrms"));
	if (sense->axis == AXIS_VOLTS &&
	    (says_peak_to_peak(text) || csv_field_has_word(text, WORDS("pp", "upp"))))
		sense->axis = AXIS_PEAK_TO_PEAK;
}

static struct column_sense sense_of(const struct heading *heading, int column)
{
	struct srcdrv_span name = csv_field(&heading->names, column);
	struct srcdrv_span unit = csv_field(&heading->units, column);
	struct column_sense sense = {
		.drive = rank_drive(name, &heading->names),
		.light = rank_light(name),
		.target = csv_field_has_word(name, target_words),
		.lightness = says_lightness(name, &heading->names),
	};

	if (is_unit(without_brackets(unit))) {
		sense.light = max(sense.light, rank_light(unit));
		if (unit_uv_of(unit))
			sense.drive = max_t(int, sense.drive, DRIVE_VOLT_SYMBOL);
	}
	if (sense.lightness)
		sense.light = LIGHT_LIGHTNESS;
	if (sense.drive > DRIVE_UNNAMED && sense.drive <= DRIVE_GREY)
		sense.axis = csv_field_has_word(name, WORDS("code", "codes")) ? AXIS_CODE :
										AXIS_LEVEL;
	read_unit(&sense, name);
	read_unit(&sense, unit);
	if (csv_field_has_word(name, derived_words) ||
	    (sense.light < LIGHT_INTENSITY && sense.drive <= DRIVE_UNNAMED &&
	     !memchr(name.at, '/', name.len) && csv_field_has_word(name, other_quantities))) {
		sense.drive = DRIVE_NEVER;
		sense.light = LIGHT_NEVER;
	}
	if (sense.light > LIGHT_INTENSITY ||
	    (sense.light == LIGHT_SYMBOL && sense.drive <= DRIVE_UNNAMED))
		sense.drive = DRIVE_NEVER;
	return sense;
}

/* R, G and B are a patch's levels or three lights. Either way, green stands for all three. */
static void rank_colours(struct heading *heading)
{
	struct column_sense *senses = heading->senses, *green;

	heading->red = find_only(&heading->names, WORDS("r", "red"));
	heading->green = find_only(&heading->names, WORDS("g", "green"));
	heading->blue = find_only(&heading->names, WORDS("b", "blue"));
	if (heading->red < 0 || heading->green < 0 || heading->blue < 0 ||
	    heading->red == heading->green || heading->blue == heading->green) {
		heading->red = NO_COLUMN;
		heading->green = NO_COLUMN;
		heading->blue = NO_COLUMN;
		return;
	}
	senses[heading->red].drive = DRIVE_NEVER;
	senses[heading->red].light = LIGHT_NEVER;
	senses[heading->blue].drive = DRIVE_NEVER;
	senses[heading->blue].light = LIGHT_NEVER;
	green = &senses[heading->green];
	green->light = max_t(int, green->light, LIGHT_READING);
	if (green->drive && green->drive < DRIVE_GREEN) {
		green->drive = DRIVE_GREEN;
		green->axis = green->axis ?: AXIS_LEVEL;
	}
}

/* Return: the column with that number or name, or NO_COLUMN. Of x,y,Y the letter case decides. */
static int find_given(const struct csv_row *names, struct srcdrv_span given)
{
	int i, exact = 0, loose = 0, found = NO_COLUMN;
	u32 number;

	if (!given.len)
		return NO_COLUMN;
	if (srcdrv_span_integer(given, &number) && number && number <= CSV_MAX_FIELDS)
		return number - 1;
	for (i = 0; i < names->count; i++) {
		struct srcdrv_span name = names->fields[i];

		if (name.len != given.len || strncasecmp(name.at, given.at, name.len))
			continue;
		loose++;
		exact += !memcmp(name.at, given.at, name.len);
		if (!exact || !memcmp(name.at, given.at, name.len))
			found = i;
	}
	return (exact ?: loose) == 1 ? found : NO_COLUMN;
}

static void rank_columns(struct heading *heading, const struct curve_source *source)
{
	int drive = find_given(&heading->names, source->given_columns[0]);
	int light = find_given(&heading->names, source->given_columns[1]);
	int i;

	for (i = 0; i < CSV_MAX_FIELDS; i++)
		heading->senses[i] = i < heading->names.count ? sense_of(heading, i) :
			(struct column_sense){ .drive = DRIVE_INDEX, .light = LIGHT_UNNAMED };
	rank_colours(heading);
	if (drive != NO_COLUMN)
		heading->senses[drive].drive = DRIVE_GIVEN;
	if (light != NO_COLUMN)
		heading->senses[light].light = LIGHT_GIVEN;
}

/* Return: the column best named as the drive or the light; one with a number in @row wins. */
static int best_named(const struct heading *heading, const struct csv_row *row, bool light,
		      int taken)
{
	int i, best = NO_COLUMN, best_score = 0;

	for (i = 0; i < CSV_MAX_FIELDS; i++) {
		const struct column_sense *sense = &heading->senses[i];
		int score = light ? (int)sense->light - LIGHT_UNNAMED :
				    (int)sense->drive - DRIVE_UNNAMED;

		if (i == taken || score <= 0)
			continue;
		if (row && curve_is_number(csv_field(row, i)))
			score += DRIVE_GIVEN;
		if (score > best_score) {
			best = i;
			best_score = score;
		}
	}
	return best;
}

/**
 * heading_layout() - the two columns that a heading names best, before the values are known
 * @heading: from heading_read()
 * @row: what may be the table's first row, or NULL
 * @layout: receives them; NO_COLUMN for one that is not named
 *
 * Return: whether both are named.
 */
bool heading_layout(const struct heading *heading, const struct csv_row *row,
		    struct layout *layout)
{
	layout->drive = best_named(heading, row, false, NO_COLUMN);
	layout->light = best_named(heading, row, true, layout->drive);
	return layout->drive != NO_COLUMN && layout->light != NO_COLUMN;
}

/* Return: how many of the drive and the light are named, and as many again for the user's names. */
static int count_named(const struct heading *heading)
{
	struct layout layout;
	int count = 0;

	heading_layout(heading, NULL, &layout);
	if (layout.drive != NO_COLUMN)
		count += 1 + (heading->senses[layout.drive].drive == DRIVE_GIVEN);
	if (layout.light != NO_COLUMN)
		count += 1 + (heading->senses[layout.light].light == LIGHT_GIVEN);
	return count;
}

/* "mV,cd" is one. "V,T" is a heading, because T names a quantity. */
static bool is_row_of_units(const struct csv_row *row)
{
	bool any = false;
	int i;

	for (i = 0; i < row->count; i++) {
		if (is_unit(without_brackets(row->fields[i])) || says_peak_to_peak(row->fields[i]))
			any = true;
		else if (rank_light(row->fields[i]) > LIGHT_UNNAMED || row->fields[i].len > 8)
			return false;
	}
	return any;
}

static bool has_number(const struct csv_row *row)
{
	int i;

	for (i = 0; i < row->count; i++)
		if (curve_is_number(row->fields[i]))
			return true;
	return false;
}

/**
 * heading_read() - take in a line that lies above the table
 * @heading: from the lines before
 * @text: the line
 * @line: its number
 * @separator: as for curve_split()
 * @source: has the user's names for the columns
 */
void heading_read(struct heading *heading, struct srcdrv_span text, u32 line, char separator,
		  const struct curve_source *source)
{
	struct heading found = { .line = line };
	int named, named_before;

	curve_split(&found.names, text, separator);
	if (found.names.count < 2 || csv_field_has_word(text, title_words))
		return;
	if (heading->line && !heading->units.count && found.names.count <= heading->names.count &&
	    is_row_of_units(&found.names) && !has_number(&heading->names)) {
		heading->units = found.names;
		rank_columns(heading, source);
		return;
	}
	rank_columns(&found, source);
	named = count_named(&found);
	named_before = count_named(heading);
	if (named >= named_before && (named || !has_number(&found.names)))
		*heading = found;
}

/* Columns that are lined up by hand have one space within a name, and more between names. */
static void join_words(struct csv_row *names)
{
	int i, count = 1;

	for (i = 1; i < names->count; i++) {
		struct srcdrv_span *last = &names->fields[count - 1], word = names->fields[i];

		if (word.at == last->at + last->len + 1 && word.at[-1] == ' ')
			last->len += 1 + word.len;
		else
			names->fields[count++] = word;
	}
	names->count = count;
}

/* Return: false if the words leave the order of the columns in doubt. */
static bool align_words(struct heading *heading, const struct csv_row *row)
{
	struct csv_row joined = heading->names;
	struct layout layout;

	join_words(&joined);
	if (joined.count == row->count) {
		heading->names = joined;
		return true;
	}
	if (!heading_layout(heading, NULL, &layout)) {
		*heading = (struct heading){};
		return true;
	}
	if (layout.drive > layout.light ||
	    (row->count > 2 && heading->senses[layout.light].lightness))
		return false;
	/* The drive is first. With more than two columns, only the values can tell the light's. */
	heading->names = (struct csv_row){
		{ heading->names.fields[layout.drive], heading->names.fields[layout.light] },
		row->count == 2 ? 2 : 1
	};
	return true;
}

/**
 * heading_align() - line a heading up with the table below it
 * @heading: from heading_read(); emptied if it is only a title
 * @row: the table's first row
 * @separator: at which both were split
 * @source: has the user's names for the columns
 *
 * Return: false if it names the columns but cannot be followed.
 */
bool heading_align(struct heading *heading, const struct csv_row *row, char separator,
		   const struct curve_source *source)
{
	int named = count_named(heading);
	bool same_count = heading->names.count == row->count, aligned = true;

	if (heading->line && separator == ' ' && !same_count)
		aligned = align_words(heading, row);
	else if ((named < 2 && !same_count) || (!named && row->count == 2))
		*heading = (struct heading){};
	rank_columns(heading, source);
	return aligned;
}
