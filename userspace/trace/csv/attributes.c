// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What a table says of its columns besides their names:
 *
 *	second,Volt,Volt			an oscilloscope's units; Siglent's may say Value
 *	CH1V,CH2V,t0 =-6e-4, tInc = 2e-9	Rigol's times, after the names
 *	Sequence,Volt,Volt,-6e-4,2e-9		Rigol's, under the names X,CH1,CH2,Start,Increment
 *	Radix - UNSIGNED,HEX,BINARY		radixes
 *	Width,1,6				widths
 *	R[1..0] =, R[1], R[0], hex		a bus of Quartus or Gowin, after "Groups:"
 */

#include <stdlib.h>

#include "io/units.h"
#include "trace/csv/table.h"

static const struct time_unit time_units[] = {
	{ "s", "seconds", 12 }, { "ms", "milliseconds", 9 }, { "us", "microseconds", 6 },
	{ "ns", "nanoseconds", 3 }, { "ps", "picoseconds", 0 }, { "sec", "second", 12 },
};

static struct srcdrv_span without_brackets(struct srcdrv_span text)
{
	if (text.len > 2 && strchr("[(", *text.at) && strchr("])", text.at[text.len - 1]))
		return (struct srcdrv_span){ text.at + 1, text.len - 2 };
	return text;
}

/* Return: the unit that a word such as "ns", "(us)" or "Second" is, or NULL. */
const struct time_unit *table_time_unit(struct srcdrv_span word)
{
	const struct time_unit *unit;

	word = without_brackets(word);
	for (unit = time_units; unit < time_units + ARRAY_SIZE(time_units); unit++)
		if (srcdrv_span_is(word, unit->symbol) || srcdrv_span_is(word, unit->word))
			return unit;
	return NULL;
}

/* Finds the unit in "Time [s]", "time_ns" or "nanoseconds"; in another language, in brackets. */
const struct time_unit *table_find_time_unit(struct srcdrv_span name)
{
	const struct time_unit *unit;
	size_t first, end;

	for (first = 0; first < name.len; first = end + 1) {
		struct srcdrv_span word = { name.at + first, 0 };
		bool marked = span_begins(name, "time") || span_begins(name, "t_") ||
			      (first && strchr("[(", word.at[-1]));

		for (end = first; end < name.len && isalpha((u8)name.at[end]);)
			end++;
		word.len = end - first;
		for (unit = time_units; unit < time_units + ARRAY_SIZE(time_units); unit++)
			if ((marked && srcdrv_span_is(word, unit->symbol)) ||
			    ((marked || !first) && srcdrv_span_is(word, unit->word)))
				return unit;
	}
	return NULL;
}

/* Return: the places to move the point for microvolts, or 0 if @unit is not such as "(mV)". */
u8 table_volt_decimals(struct srcdrv_span unit)
{
	unit = without_brackets(unit);
	if (srcdrv_span_is(unit, "v") || srcdrv_span_is(unit, "volt") ||
	    srcdrv_span_is(unit, "volts"))
		return 6;
	return srcdrv_span_is(unit, "mv") ? 3 : 0;
}

/* Return: the radix that a cell names, or 0. Sign and magnitude is none that can be read. */
static u8 radix_of(struct srcdrv_span text)
{
	if (memchr(text.at, '_', text.len) || csv_field_has_word(text, WORDS("mag*")))
		return 0;
	if (csv_field_has_word(text, WORDS("hex", "hexadecimal")))
		return 16;
	if (csv_field_has_word(text, WORDS("bin", "binary")))
		return 2;
	if (csv_field_has_word(text, WORDS("oct", "octal")))
		return 8;
	return csv_field_has_word(text, WORDS("dec", "decimal", "signed", "unsigned")) ? 10 : 0;
}

static bool is_label(struct srcdrv_span text)
{
	static const char *const labels[] = {
		"width", "widths", "bits", "size", "radix", "unit", "units", "sequence", "counter",
		"value",
	};
	size_t i;

	while (text.len && text.at[text.len - 1] == ':')
		text.len--;
	for (i = 0; i < ARRAY_SIZE(labels); i++)
		if (srcdrv_span_is(text, labels[i]))
			return true;
	return false;
}

/* Return: the bits that a cell such as "6" or "6 bits" gives, or 0. */
static u32 width_of(struct srcdrv_span text)
{
	struct csv_quantity width;

	if (!csv_field_quantity(text, &width) || width.mark || width.value < 1 || width.value > 1e9)
		return 0;
	return !width.unit.len || span_begins(width.unit, "bit") ? width.value : 0;
}

static bool is_attribute(struct srcdrv_span text)
{
	return without_brackets(text).len < text.len || srcdrv_span_is(text, "-") ||
	       is_label(text) || table_time_unit(text) || table_volt_decimals(text) ||
	       radix_of(text) || (width_of(text) && isalpha((u8)text.at[text.len - 1]));
}

/**
 * table_is_attribute_row() - whether a line holds units, radixes or widths
 * @line: the line
 * @separator: as for csv_cut()
 *
 * Return: true if such words outnumber other text; after such a word, numbers count for them.
 */
bool table_is_attribute_row(struct srcdrv_span line, char separator)
{
	u32 words = 0, numbers = 0, others = 0;
	bool first_is_other = false;
	struct csv_quantity number;
	struct csv_cell cell;

	while (csv_cut(&line, separator, &cell)) {
		if (is_attribute(cell.text))
			words++;
		else if (csv_field_quantity(cell.text, &number))
			numbers++;
		else if (cell.text.len)
			others++;
		first_is_other |= others && !words && !numbers;
	}
	return words && (words > others || (!first_is_other && words + numbers > others));
}

static void take_sample_period(struct table *table, struct srcdrv_span text)
{
	struct csv_quantity seconds;

	if (csv_field_quantity(text, &seconds) && seconds.value * FS_PER_S >= 1 &&
	    seconds.value <= 1 && (!seconds.unit.len || srcdrv_span_is(seconds.unit, "s"))) {
		table->trace->sample_hz = 1 / seconds.value;
		table->trace->tick_fs = FS_PER_S * seconds.value;
	}
}

/**
 * table_cut_noted_times() - take the sample period that follows the names in a heading of Rigol's
 * @table: the reader
 * @line: any line above the rows; such a heading is shortened to its names
 */
void table_cut_noted_times(struct table *table, struct srcdrv_span *line)
{
	const char *start = memmem(line->at, line->len, "t0 =", strlen("t0 ="));
	struct srcdrv_span rest = *line, key;
	struct csv_cell cell;

	if (!start || start == line->at || !strchr(",;\t", start[-1]))
		return;
	while (csv_cut(&rest, start[-1], &cell)) {
		if (srcdrv_span_cut(&cell.text, "=", &key) && srcdrv_span_is(key, "tinc")) {
			take_sample_period(table, srcdrv_span_trim(cell.text));
			line->len = start - line->at;
		}
	}
}

/* Rigol's last two names head no columns, but the first sample's time and the time between two. */
static void take_increment(struct table *table, struct srcdrv_span text)
{
	struct column *increment = &table->columns[table->column_count - 1];
	struct column *start = &table->columns[max(table->column_count, 2U) - 2];

	if (table->column_count < 4 || strcasecmp(increment->name, "Increment") ||
	    strcasecmp(start->name, "Start"))
		return;
	take_sample_period(table, text);
	free(increment->name);
	free(start->name);
	table->column_count -= 2;
}

/**
 * table_take_attributes() - apply a row of units, radixes or widths
 * @table: a reader whose columns have their names
 * @line: the row
 */
void table_take_attributes(struct table *table, struct srcdrv_span line)
{
	struct column *column = table->columns, *end = column + table->column_count;
	struct csv_cell cell = { line, false };

	for (; column < end && csv_cut(&line, table->separator, &cell); column++) {
		column->time_unit = table_time_unit(cell.text) ?: column->time_unit;
		column->volt_decimals = table_volt_decimals(cell.text) ?: column->volt_decimals;
		column->probed = column->volt_decimals;
		column->radix = radix_of(cell.text) ?: column->radix;
		column->width = width_of(cell.text) ?: column->width;
		/* ASCII, or a real number. */
		if (table->dialect == DIALECT_VIVADO && !column->radix)
			column->role = ROLE_OTHER;
	}
	take_increment(table, cell.text);
}

static bool is_named(const struct column *column, struct srcdrv_span name)
{
	return !strncmp(column->name, name.at, name.len) && !column->name[name.len];
}

/* The wires follow the name, and then may come the radix. */
static void take_group(struct table *table, struct column *column, struct srcdrv_span rest)
{
	struct srcdrv_span last = {};
	struct csv_cell cell;
	bool is_wire;
	u32 count = 0, i;

	while (csv_cut(&rest, table->separator, &cell)) {
		count += !!cell.text.len;
		last = cell.text.len ? cell.text : last;
	}
	if (!count)
		return;
	is_wire = memchr(last.at, '[', last.len);
	for (i = 0; i < table->column_count; i++)
		is_wire |= is_named(&table->columns[i], last);
	column->width = count - !is_wire;
	column->radix = is_wire ? 16 : radix_of(last);
	if (!column->radix)
		column->role = ROLE_OTHER;
}

/**
 * table_take_groups() - give the buses of Quartus or Gowin their widths and radixes
 * @table: a reader whose columns have their names
 * @groups: the lines that define them; may be empty
 */
void table_take_groups(struct table *table, struct srcdrv_span groups)
{
	struct srcdrv_span line, name;
	u32 taken = 0, i;

	while (groups.len && taken++ < TABLE_MAX_COLUMNS) {
		srcdrv_span_cut(&groups, "\r\n", &line);
		srcdrv_span_cut(&line, "=", &name);
		name = span_skip(name, " \"");
		for (i = 0; name.len && i < table->column_count; i++) {
			if (is_named(&table->columns[i], name)) {
				take_group(table, &table->columns[i], span_skip(line, "\""));
				break;
			}
		}
	}
}
