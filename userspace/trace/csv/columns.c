// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What each column holds. A heading often leaves out the width or the radix, or
 * that a column has volts, so the first rows are surveyed before they are read.
 */

#include <stdlib.h>

#include "trace/csv/table.h"

/* WaveForms writes every sample, so its buses can rest for longer; all that is held is surveyed. */
#define SURVEYED_ROWS	2000

/**
 * struct survey - what a column's first cells were
 * @cells: how many there were, without the unknown ones
 * @others: those with a fraction, a sign or text
 * @above_one: those with a number above 1
 * @bits: the width of the largest number
 * @not_binary: some cell does not have a binary digit for each bit
 * @not_octal: the same for octal, in which Vivado writes leading zeros too
 * @not_hex: the same for hexadecimal
 * @letters: some cell has a digit above 9
 * @padded: some cell has a leading zero
 */
struct survey {
	u32 cells;
	u32 others;
	u32 above_one;
	u32 bits;
	bool not_binary;
	bool not_octal;
	bool not_hex;
	bool letters;
	bool padded;
};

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

static void survey_cell(struct survey *survey, struct srcdrv_span text)
{
	struct number number;
	enum cell_kind kind;

	if (text.len == 1 && (*text.at & ~1) == '0') {
		survey->cells++;
		return;
	}
	kind = table_parse_number(text, 10, &number);
	survey->cells += kind != CELL_UNKNOWN;
	if (kind == CELL_NUMBER && !number.negative) {
		survey->bits = max(survey->bits, table_number_bits(&number));
		survey->above_one += table_number_bits(&number) > 1;
	} else if (kind != CELL_UNKNOWN) {
		survey->others++;
	}
}

static int survey_rows(struct table *table, struct survey *surveys)
{
	u64 number = table->lines.number, rows = 0;
	char *start = table->lines.at;
	struct srcdrv_span line;
	struct csv_cell cell;
	int ret = 0;
	u32 i;

	while ((rows++ < SURVEYED_ROWS || table->dialect == DIALECT_WAVEFORMS) &&
	       (ret = table_next_line(table, &line)) > 0 &&
	       !(ret = table_make_plain(table, &line))) {
		if (table_is_note(line, table->separator))
			continue;
		if (table->axis != AXIS_NONE)
			csv_cut(&line, table->separator, &cell);
		for (i = 0; i < table->column_count && csv_cut(&line, table->separator, &cell);
		     i++)
			if (table->dialect == DIALECT_VIVADO)
				survey_digits(&surveys[i], cell.text, table->columns[i].width);
			else
				survey_cell(&surveys[i], cell.text);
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

/* One odd cell does not change what a column is, so that it gives an error later. */
static void settle_plain(struct column *column, const struct survey *survey)
{
	column->radix = 10;
	if (column->width)
		return;
	column->width = survey->above_one > 1 ? survey->bits : 1;
	if (survey->others > 1 && 2 * survey->others > survey->cells)
		column->role = ROLE_OTHER;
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

static int declare(struct table *table, struct column *column)
{
	char name[TRACE_MAX_NAME + 32];
	s32 left, right;
	size_t len;

	column->largest = column->width < 64 ? BIT_ULL(column->width) - 1 : UINT64_MAX;
	column->quick_digits = column->radix == 2 ? 64 : 16;
	if (column->role == ROLE_WINDOW || column->role == ROLE_GAP)
		return 0;
	table->level_columns += column->role == ROLE_LEVELS;
	/* With a range, a bus whose high bits never show still counts as the low ones of a lane. */
	len = stpcpy(name, column->name) - name;
	if (column->width > 1 && trace_split_range(name, &left, &right) == len)
		sprintf(name + len, "[%u:0]", column->width - 1);
	if (trace_declare(table->trace, name, column->width, column->role == ROLE_LEVELS,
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
	int ret = 0;

	if (!surveys)
		return table_fail(table, "out of memory");
	for (i = 0; !ret && i < table->column_count; i++)
		ret = take_name(table, &columns[i]);
	ret = ret ?: survey_rows(table, surveys);
	for (i = 0; !ret && i < table->column_count; i++) {
		if (table->dialect != DIALECT_VIVADO)
			settle_plain(&columns[i], &surveys[i]);
		else if (!columns[i].radix && columns[i].role == ROLE_LEVELS)
			columns[i].radix = guess_radix(table, &columns[i], &surveys[i], &warned);
		ret = declare(table, &columns[i]);
	}
	free(surveys);
	if (!ret && trace_create_signals(table->trace, table->error))
		return table_fail(table, "%s", table->error->text);
	for (i = 0; !ret && i < table->column_count; i++)
		if (columns[i].role == ROLE_LEVELS || columns[i].role == ROLE_OTHER)
			columns[i].signal = &table->trace->signals[++signal];
	return ret;
}
