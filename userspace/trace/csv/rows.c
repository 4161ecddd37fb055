// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A table's rows. take_quickly() takes bare digits between separators, which make up
 * nearly all of a file. Any other row goes to take_carefully(), which knows every
 * form and reports the errors.
 */

#include <math.h>
#include <stdlib.h>

#include "io/units.h"
#include "trace/csv/table.h"
#include "trace/taps.h"

/* The first row changes every column. Other rows count only the values that differ. */
static inline void count_change(struct table *table, struct column *column, u64 value)
{
	bool changed = value != column->value || !table->rows;

	column->signal->changes -= !changed;
	table->changes += changed;
	column->value = value;
}

/* Return: false if the level is not known yet. */
static bool set_volts(struct table *table, struct column *column, s64 uv)
{
	int level = table_level_of(table, column, uv);

	if (level < 0)
		return false;
	trace_set_value(table->trace, column->signal, level);
	count_change(table, column, level);
	return true;
}

/* For a cell that holds no digits of a level. Return: its end, or NULL if it is of another form. */
static const char *take_other_quickly(struct table *table, struct column *column, const char *at,
				      const char *end, s64 *axis)
{
	const char separator = table->separator;
	bool whole;
	s64 uv;

	if (column->role == ROLE_AXIS) {
		at = table_parse_decimal(at, separator != ',', table->decimals, axis, &whole);
		return table->axis != AXIS_STAMPS && (whole || table->axis != AXIS_TICKS) ? at :
											    NULL;
	}
	if (column->role == ROLE_VOLTS) {
		at = table_parse_decimal(at, separator != ',', column->volt_decimals, &uv, &whole);
		return at && (*at == separator || at == end) && set_volts(table, column, uv) ? at :
											       NULL;
	}
	while (at < end && *at != separator && *at > '\'')
		at++;
	return at;
}

/* Return: false if the row is of another form. The cells before that point have been taken. */
static bool take_quickly(struct table *table, struct srcdrv_span line, s64 *axis)
{
	struct column *column = table->columns, *last = column + table->column_count - 1;
	const char *at = line.at, *end = at + line.len, separator = table->separator;
	const u8 *digit_values = table->digit_values;

	for (;; column++) {
		const char *first = at + (*at == ' ');
		u32 radix = column->radix, digit;
		u64 value = 0;

		if (column->role == ROLE_LEVELS || column->role >= ROLE_WINDOW) {
			for (at = first; (digit = digit_values[(u8)*at]) < radix; at++)
				value = value * radix + digit;
			if (at == first || at - first > column->quick_digits ||
			    value > column->largest || (*at != separator && at != end))
				return false;
		} else {
			/* A '#' may begin a comment, which take_carefully() knows. */
			at = *first == '#' ? NULL :
					     take_other_quickly(table, column, first, end, axis);
			if (!at)
				return false;
		}
		if (column->role == ROLE_LEVELS) {
			trace_set_value(table->trace, column->signal, value);
			count_change(table, column, value);
		} else if (column->role >= ROLE_WINDOW) {
			column->value = value;
		}
		if (column == last)
			break;
		if (*at++ != separator)
			return false;
	}
	while (at < end && (*at == separator || *at == ' '))
		at++;
	return at == end;
}

static u64 hash(struct srcdrv_span text)
{
	u64 sum = BIT_ULL(63);
	size_t i;

	for (i = 0; i < text.len; i++)
		sum = sum * 31 + text.at[i];
	return sum;
}

static void set_digits(struct table *table, struct column *column, struct srcdrv_span digits)
{
	trace_set_digits(table->trace, column->signal, digits);
	count_change(table, column, hash(digits));
}

/* Return: false if the number does not fit. A negative one becomes its two's complement. */
static bool set_number(struct table *table, struct column *column, const struct number *number)
{
	u32 width = column->width, bits = table_number_bits(number), bit;
	char digits[TABLE_MAX_WIDTH];
	bool flip = false;
	u64 value = 0;

	if (bits > width || (number->negative && width == 1 && table->dialect != DIALECT_VIVADO))
		return false;
	for (bit = 0; bit < width; bit++) {
		bool set = bit < bits && number->words[bit / 32] >> bit % 32 & 1;

		digits[width - 1 - bit] = '0' + (set ^ flip);
		value |= bit < 64 ? (u64)(set ^ flip) << bit : 0;
		flip |= set && number->negative;
	}
	if (flip && digits[0] == '0')
		return false;
	if (column->role != ROLE_LEVELS) {
		column->value = value;
	} else if (width <= 64 || (bits <= 64 && !flip)) {
		trace_set_value(table->trace, column->signal, value);
		count_change(table, column, value);
	} else {
		set_digits(table, column, (struct srcdrv_span){ digits, width });
	}
	return true;
}

/* Return: 1 if the value is unknown, 0, or a negative error number. */
static int take_cell(struct table *table, struct column *column, struct csv_cell cell)
{
	bool vivado = table->dialect == DIALECT_VIVADO;
	struct number number;
	enum cell_kind kind = table_parse_number(cell.text, column->radix, &number);

	/* Vivado puts in quotes the names that the user has given to values. */
	if (column->role == ROLE_LEVELS &&
	    (kind == CELL_UNKNOWN || (kind == CELL_TEXT && cell.quoted && vivado))) {
		bool undriven = srcdrv_span_is(cell.text, "z");

		set_digits(table, column, srcdrv_span_of(undriven ? "z" : "x"));
		return 1;
	}
	if (kind != CELL_NUMBER)
		return table_fail(table, "%s, under %s, is not %s", srcdrv_quote(cell.text).text,
				  srcdrv_quote(srcdrv_span_of(column->name)).text,
				  column->width == 1 ? "0, 1 or X; head volts with (V)" :
				  column->radix == 10 ? "a whole number" : "a number of its radix");
	if (!set_number(table, column, &number))
		return table_fail(table, "%s, under %s, does not fit in %u bit%s%s",
				  srcdrv_quote(cell.text).text,
				  srcdrv_quote(srcdrv_span_of(column->name)).text, column->width,
				  column->width == 1 ? "" : "s",
				  vivado ? "" : "; head a bus with its range, such as data[5:0]");
	return 0;
}

/* Return: as take_cell(). An oscilloscope leaves a cell empty where it has no sample. */
static int take_volts(struct table *table, struct column *column, struct srcdrv_span text)
{
	bool whole;
	s64 uv;

	if (text.len && !table_parse_cell(text, column->volt_decimals, &uv, &whole))
		return table_fail(table, "%s, under %s, is not a voltage", srcdrv_quote(text).text,
				  srcdrv_quote(srcdrv_span_of(column->name)).text);
	if (text.len && set_volts(table, column, uv))
		return 0;
	set_digits(table, column, srcdrv_span_of("x"));
	return 1;
}

/* Return: 1, 0 if the line is no row, or a negative error number. */
static int take_carefully(struct table *table, struct srcdrv_span line, s64 *axis, bool *gap)
{
	int ret = table_make_plain(table, &line);
	u32 count, unknown = 0;
	struct csv_cell cell;

	if (ret || table_is_note(line, table->separator))
		return ret;
	for (count = 0; csv_cut(&line, table->separator, &cell); count++) {
		struct column *column = count < table->column_count ? &table->columns[count] : NULL;

		ret = 0;
		if (!column && cell.text.len)
			ret = table_fail(table, "the row has more cells than the heading's %u",
					 table->column_count);
		else if (!column)
			continue;
		else if (column->role == ROLE_AXIS)
			ret = table_parse_axis(table, cell.text, axis);
		else if (column->role == ROLE_VOLTS)
			ret = take_volts(table, column, cell.text);
		else if (column->role != ROLE_OTHER && column->role != ROLE_SKIPPED)
			ret = take_cell(table, column, cell);
		if (ret < 0)
			return ret;
		unknown += ret;
	}
	if (count < table->column_count)
		return table_fail(table, "the row has %u of the heading's %u cells; the file is cut off or damaged",
				  count, table->column_count);
	*gap = unknown == table->level_columns;
	return 1;
}

/* Return: 1, 0 if the row only repeats the last, or a negative error number. */
static int take_time(struct table *table, s64 axis)
{
	s64 moved = axis - table->last;

	if (!table->rows)
		table->first = axis;
	if (table->rows == 1)
		table->stride = moved;
	table->last = axis;
	if (table->rows && moved < 0)
		return table_fail(table, "time runs backwards");
	if (table->rows && !moved && table->changes)
		return table_fail(table,
				  "the levels change but the time does not; a spreadsheet may have rounded the times");
	if (table->rows && !moved)
		return 0;
	if (table->axis != AXIS_COUNTER) {
		table->trace->now.time =
			axis - (table->epoch ? table->first : min(table->first, 0LL));
		return 1;
	}
	if (table->rows && llabs(moved - table->stride) >= max(table->stride / 2, 1LL))
		return table_fail(table, "the samples are not evenly spaced; rows are missing");
	table->trace->now.time = table->rows;
	return 1;
}

/* Return: 1 if &trace.now is a new step, 0, or a negative error number. */
static int take_row(struct table *table, struct srcdrv_span line)
{
	u64 in_window = table->window ? table->window->value : 0;
	s64 axis = table->rows;
	bool gap = false;
	int ret = 1;

	table->changes = 0;
	if (!table->rows || !take_quickly(table, line, &axis))
		ret = take_carefully(table, line, &axis, &gap);
	if (ret > 0)
		ret = take_time(table, axis);
	if (ret <= 0)
		return ret;
	/* An unknown time passes between windows, so a window's first sample serves as the gap. */
	gap |= table->window && table->window->value < in_window;
	gap |= table->gap && table->gap->value;
	trace_set_gap(table->trace, gap);
	table->rows++;
	return 1;
}

/* WaveForms notes the number of samples also where it writes only the changes. */
static int check_end(const struct table *table)
{
	const struct trace *trace = table->trace;
	double samples = (table->last - table->first) * trace->tick_fs * trace->sample_hz /
			 FS_PER_S;

	if (table->rows < table->announced_rows && fabs(samples + 1 - table->rows) < 0.5)
		return table_fail(table, "the file is cut off after %llu of the %u samples that it notes",
				  table->rows, table->announced_rows);
	return 0;
}

/**
 * table_read() - read the next rows
 * @trace: an open table
 * @steps: receives the tapped bits in each row
 * @room: how many fit
 * @error: receives the reason for a failure
 *
 * Return: the number of steps, 0 after the last, or a negative error number.
 */
int table_read(struct trace *trace, struct trace_step *steps, int room, struct srcdrv_error *error)
{
	struct table *table = trace->reader;
	struct srcdrv_span line;
	int count = 0, ret;

	table->error = error;
	while (count < room) {
		ret = table_next_line(table, &line);
		if (!ret)
			return count ?: check_end(table);
		if (ret > 0)
			ret = take_row(table, line);
		if (ret < 0)
			return ret;
		if (ret)
			steps[count++] = trace->now;
	}
	return count;
}
