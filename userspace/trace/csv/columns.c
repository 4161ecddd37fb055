// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What each column holds. A heading often leaves out the width or the radix, or
 * that a column has volts, so the first rows are surveyed before they are read.
 */

#include <stdlib.h>

#include "trace/csv/table.h"

/* WaveForms writes every sample, so its buses can rest for longer; all that is held is surveyed. */
#define SURVEYED_ROWS	2000

static void survey_digits(struct survey *survey, struct srcdrv_span text, u32 width)
{
	u32 highest = 0, first_bits;
	size_t i;

	for (i = 0; i < text.len; i++)
		highest = max_t(u32, highest, table_digit_value(text.at[i]));
	first_bits = text.len ? 32 - __builtin_clz(table_digit_value(*text.at) | 1) : 0;
	survey->not_binary |= highest > 1 || text.len != width;
	survey->not_octal |= highest > 7 || text.len != DIV_ROUND_UP(width, 3);
	survey->not_hex |= highest > 15 || text.len != DIV_ROUND_UP(width, 4) ||
			   4 * (text.len - 1) + first_bits > width;
	survey->letters |= highest > 9 && highest < 16;
	survey->padded |= text.len > 1 && *text.at == '0';
}

static void survey_cell(struct survey *survey, const struct column *column, struct srcdrv_span text)
{
	struct number number;
	enum cell_kind kind;

	if (text.len == 1 && (*text.at & ~1) == '0' && column->width <= 1) {
		survey->cells++;
		survey->ones |= *text.at == '1';
		return;
	}
	kind = table_parse_number(text, column->radix ?: 10, &number);
	if (kind == CELL_UNKNOWN)
		return;
	survey->cells++;
	survey->fractions += kind == CELL_FRACTION;
	survey->pointed |= kind != CELL_TEXT &&
			   (memchr(text.at, '.', text.len) || memchr(text.at, ',', text.len));
	if (column->width > 1)
		survey_digits(survey, text, column->width);
	if (kind == CELL_NUMBER && !number.negative) {
		survey->bits = max(survey->bits, table_number_bits(&number));
		survey->ones |= table_number_bits(&number) == 1;
		survey->above_one += table_number_bits(&number) > 1;
	} else {
		survey->others++;
	}
}

static int survey_rows(struct table *table, struct survey *surveys, u64 *rows)
{
	u64 number = table->lines.number, lines = 0;
	char *start = table->lines.at;
	struct srcdrv_span line;
	struct csv_cell cell;
	int ret = 0;
	u32 i;

	while ((lines++ < SURVEYED_ROWS || table->dialect == DIALECT_WAVEFORMS) &&
	       (ret = table_next_line(table, &line)) > 0 &&
	       !(ret = table_make_plain(table, &line))) {
		if (table_is_note(line, table->separator))
			continue;
		for (i = 0; i < table->column_count && csv_cut(&line, table->separator, &cell);
		     i++) {
			table_survey_time(&surveys[i], cell.text, !*rows);
			if (table->dialect == DIALECT_VIVADO)
				survey_digits(&surveys[i], cell.text, table->columns[i].width);
			else
				survey_cell(&surveys[i], &table->columns[i], cell.text);
		}
		++*rows;
	}
	table->lines.at = start;
	table->lines.number = number;
	return ret;
}

/* Older versions of Vivado leave out the row of radixes, but pad all except decimal numbers. */
static u8 guess_radix(const struct table *table, const struct column *column,
		      const struct survey *survey, bool *warned)
{
	if (!survey->not_binary)
		return 2;
	if (survey->letters)
		return 16;
	if (survey->not_hex && (survey->not_octal || !survey->padded))
		return 10;
	if (!survey->not_hex && column->width > 3 && !*warned &&
	    (!survey->padded || !survey->not_octal)) {
		trace_warn(table->trace,
			   "there is no row of radixes; columns such as %s are taken for hexadecimal",
			   srcdrv_quote(srcdrv_span_of(column->name)).text);
		*warned = true;
	}
	return survey->not_hex ? 8 : 16;
}

/* A bus is decimal unless its cells cannot be: they have letters, or a digit for each bit. */
static u8 plain_radix(const struct column *column, const struct survey *survey)
{
	if (column->width > 1 && !survey->not_binary && survey->cells)
		return 2;
	return survey->letters && !survey->not_hex && survey->others ? 16 : 10;
}

/* One odd cell does not change what a column is, so that it gives an error later. */
static void settle_plain(struct column *column, const struct survey *survey, u64 rows)
{
	column->radix = column->radix ?: plain_radix(column, survey);
	if (column->width)
		return;
	column->width = survey->above_one > 1 ? survey->bits : 1;
	/* A count of the rows beside the time would outgrow any width that is taken from these. */
	if (column->role == ROLE_LEVELS &&
	    ((survey->others > 1 && 2 * survey->others > survey->cells) ||
	     (!survey->stalls && rows > SURVEYED_ROWS / 2)))
		column->role = ROLE_OTHER;
}

/* Quartus and Gowin write a bus, and then each of its wires. The wires need no radix. */
static bool has_own_wires(const struct table *table, const struct column *bus)
{
	const struct column *wire;
	s32 left, right, index;
	size_t len = trace_split_range(bus->name, &left, &right);
	u32 found = 0;

	if (!bus->name[len] || bus->width < 2)
		return false;
	for (wire = table->columns; wire < table->columns + table->column_count; wire++)
		found += wire->width == 1 && !strncmp(wire->name, bus->name, len) &&
			 wire->name[len] && trace_split_range(wire->name, &index, &index) == len &&
			 index >= min(left, right) && index <= max(left, right);
	return found >= bus->width;
}

static int take_name(struct table *table, struct column *column)
{
	s32 left, right;

	if (column->name[trace_split_range(column->name, &left, &right)])
		column->width = abs(left - right) + 1;
	if (column->width > TABLE_MAX_WIDTH)
		return table_fail(table, "%s is wider than the limit, %u bits",
				  srcdrv_quote(srcdrv_span_of(column->name)).text, TABLE_MAX_WIDTH);
	if (table->dialect != DIALECT_VIVADO)
		return 0;
	column->width = column->width ?: 1;
	if (!strcasecmp(column->name, "Sample in Window")) {
		column->role = ROLE_WINDOW;
		table->window = column;
	} else if (!strcmp(column->name, "GAP")) {
		column->role = ROLE_GAP;
		table->gap = column;
	}
	if (column->role == ROLE_WINDOW || column->role == ROLE_GAP) {
		column->width = 64;
		column->radix = 10;
	}
	return 0;
}

static bool has_signal(const struct column *column)
{
	return column->role == ROLE_LEVELS || column->role == ROLE_VOLTS ||
	       column->role == ROLE_OTHER;
}

static int declare(struct table *table, struct column *column)
{
	char name[TRACE_MAX_NAME + 32];
	s32 left, right;
	size_t len;

	column->largest = column->width < 64 ? BIT_ULL(column->width) - 1 : UINT64_MAX;
	column->quick_digits = column->radix == 2 ? 64 : 16;
	if (!has_signal(column))
		return 0;
	table->level_columns += column->role != ROLE_OTHER;
	/* With a range, a bus whose high bits never show still counts as the low ones of a lane. */
	len = stpcpy(name, column->name) - name;
	if (column->width > 1 && trace_split_range(name, &left, &right) == len)
		sprintf(name + len, "[%u:0]", column->width - 1);
	if (trace_declare(table->trace, name, column->width, column->role != ROLE_OTHER,
			  table->error))
		return table_fail(table, "%s", table->error->text);
	return 0;
}

/**
 * table_declare_columns() - settle each column's role, width and radix, and make its signal
 * @table: a reader that has read its heading
 *
 * Return: 0 or a negative error number.
 */
int table_declare_columns(struct table *table)
{
	struct survey *surveys = calloc(table->column_count, sizeof(*surveys));
	struct column *columns = table->columns;
	bool warned = false;
	u32 i, signal = 0;
	u64 rows = 0;
	int ret = 0;

	if (!surveys)
		return table_fail(table, "out of memory");
	for (i = 0; !ret && i < table->column_count; i++)
		ret = take_name(table, &columns[i]);
	ret = ret ?: survey_rows(table, surveys, &rows);
	if (!ret)
		table_settle_axis(table, surveys, rows);
	if (!ret && table->axis != AXIS_COUNTER)
		table_settle_volts(table, surveys, rows);
	for (i = 0; !ret && i < table->column_count; i++) {
		if (columns[i].role != ROLE_AXIS && has_own_wires(table, &columns[i]))
			columns[i].role = ROLE_SKIPPED;
		if (table->dialect != DIALECT_VIVADO)
			settle_plain(&columns[i], &surveys[i], rows);
		else if (!columns[i].radix && columns[i].role == ROLE_LEVELS)
			columns[i].radix = guess_radix(table, &columns[i], &surveys[i], &warned);
		ret = declare(table, &columns[i]);
	}
	free(surveys);
	if (!ret && trace_create_signals(table->trace, table->error))
		return table_fail(table, "%s", table->error->text);
	for (i = 0; !ret && i < table->column_count; i++)
		if (has_signal(&columns[i]))
			columns[i].signal = &table->trace->signals[++signal];
	return ret;
}
