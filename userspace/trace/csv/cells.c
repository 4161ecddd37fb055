// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A row's cells, and the times and values in them. */

#include "trace/csv/table.h"

/* The difference of two values below this fits in 63 bits. */
#define DECIMAL_LIMIT	1000000000000000000LL

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

/* Such as #DIV/0!, #N/A or ##### as a first cell, in any language. #0.5 is a row commented out. */
static bool is_spreadsheet_error(const char *hash, const char *end, char separator)
{
	const char *at = hash + 1;

	if (!separator || separator == ' ' || at == end || isdigit((u8)*at) || *at == '-')
		return false;
	while (at < end && *at != separator && !is_blank(*at) && !islower((u8)*at))
		at++;
	return at > hash + 1 && at < end && *at == separator;
}

/**
 * table_is_note() - whether a line is a comment or empty
 * @line: the line
 * @separator: the table's, or 0 if that is not known yet
 *
 * Return: true also for a row of empty cells.
 */
bool table_is_note(struct srcdrv_span line, char separator)
{
	size_t i = 0;

	while (i < line.len && (is_blank(line.at[i]) || line.at[i] == '"'))
		i++;
	if (i < line.len && line.at[i] == '#')
		return !is_spreadsheet_error(line.at + i, line.at + line.len, separator);
	if (i < line.len && line.at[i] == ';' && separator != ';')
		return true;
	while (i < line.len && strchr(" \t\",;|", line.at[i]))
		i++;
	return i == line.len;
}

static bool is_digit(char c)
{
	return (u8)(c - '0') < 10;
}

static const char *take_exponent(const char *at, int *shift)
{
	const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
	int exponent = 0;

	if (!is_digit(*digit))
		return NULL;
	for (; is_digit(*digit); digit++)
		exponent = min(10 * exponent + *digit - '0', 1000);
	*shift += at[1] == '-' ? -exponent : exponent;
	return digit;
}

/**
 * table_parse_decimal() - read a number such as -1.5e-07 without a double's rounding
 * @at: its first character; something that is no part of a number must follow it
 * @comma: a comma is a decimal mark, as a point is
 * @decimals: how many places to move the point to the right
 * @value: receives the nearest whole number, which has at most 18 digits
 * @whole: receives whether that is exact
 *
 * Return: what follows the number, or NULL if there is none or it is too large.
 */
const char *table_parse_decimal(const char *at, bool comma, int decimals, s64 *value, bool *whole)
{
	bool negative = *at == '-', any;
	int shift = decimals, dropped = 0;
	u64 digits = 0;

	at += negative || *at == '+';
	for (any = is_digit(*at); is_digit(*at); at++) {
		if (digits < DECIMAL_LIMIT / 10)
			digits = 10 * digits + *at - '0';
		else
			shift++;
	}
	if ((*at == '.' || (comma && *at == ',')) && is_digit(at[1])) {
		for (any = true, at++; is_digit(*at); at++) {
			if (digits >= DECIMAL_LIMIT / 10)
				continue;
			digits = 10 * digits + *at - '0';
			shift--;
		}
	}
	if (any && (*at == 'e' || *at == 'E'))
		at = take_exponent(at, &shift);
	*whole = true;
	for (; shift > 0 && digits && digits < DECIMAL_LIMIT; shift--)
		digits *= 10;
	for (; shift < 0 && digits; shift++) {
		dropped = digits % 10;
		digits /= 10;
		*whole &= !dropped;
	}
	digits += !shift && dropped >= 5;
	*value = negative ? -digits : digits;
	return any && digits < DECIMAL_LIMIT ? at : NULL;
}

/**
 * table_parse_cell() - table_parse_decimal() for a whole cell, with either decimal mark
 * @text: the cell's text
 * @decimals: how many places to move the point to the right
 * @value: receives the nearest whole number
 * @whole: receives whether that is exact
 *
 * Return: whether the cell is such a number and nothing else.
 */
bool table_parse_cell(struct srcdrv_span text, int decimals, s64 *value, bool *whole)
{
	bool comma = memchr(text.at, ',', text.len);

	return table_parse_decimal(text.at, comma, decimals, value, whole) == text.at + text.len;
}

/**
 * table_digit_value() - read a digit of any radix up to 16
 * @digit: in either case
 *
 * Return: its value, or 255.
 */
u8 table_digit_value(char digit)
{
	if (is_digit(digit))
		return digit - '0';
	return isxdigit((u8)digit) ? tolower((u8)digit) - 'a' + 10 : 255;
}

/* Return: false if the number outgrows TABLE_MAX_WIDTH. */
static bool append_digit(struct number *number, u32 radix, u32 digit)
{
	u64 carry = digit;
	u32 i;

	for (i = 0; i < number->used; i++, carry >>= 32) {
		carry += (u64)number->words[i] * radix;
		number->words[i] = carry;
	}
	if (carry && number->used == ARRAY_SIZE(number->words))
		return false;
	if (carry)
		number->words[number->used++] = carry;
	return true;
}

/* WaveForms writes h1F and b101, and spreadsheets 0x1F. Return: the prefix's length. */
static size_t take_prefix(struct srcdrv_span text, u32 *radix)
{
	if (text.len > 2 && !strncasecmp(text.at, "0x", 2)) {
		*radix = 16;
		return 2;
	}
	if (*radix != 10 || text.len < 2 || (*text.at != 'h' && *text.at != 'b'))
		return 0;
	*radix = *text.at == 'h' ? 16 : 2;
	return 1;
}

/* A spreadsheet writes 1 as 1.0 or 1,00. */
static enum cell_kind parse_fraction(struct srcdrv_span text, struct number *number)
{
	bool whole;
	s64 value;

	if (!table_parse_cell(text, 0, &value, &whole))
		return CELL_TEXT;
	number->words[0] = value;
	number->used = !!value;
	return whole && (value == 0 || value == 1) ? CELL_NUMBER : CELL_FRACTION;
}

/**
 * table_parse_number() - read a value
 * @text: a cell's text
 * @radix: 2, 8, 10 or 16
 * @number: receives the value if it is a number
 *
 * Return: what the text is. One X or Z among its digits makes all of it unknown.
 */
enum cell_kind table_parse_number(struct srcdrv_span text, u32 radix, struct number *number)
{
	size_t i = take_prefix(text, &radix);
	enum cell_kind kind = CELL_NUMBER;

	number->used = 0;
	number->negative = !i && radix == 10 && text.len > 1 && *text.at == '-';
	for (i += number->negative; i < text.len; i++) {
		u8 digit = table_digit_value(text.at[i]);

		if (strchr("xXzZ", text.at[i]))
			kind = CELL_UNKNOWN;
		else if (digit >= radix)
			return radix == 10 ? parse_fraction(text, number) : CELL_TEXT;
		else if (!append_digit(number, radix, digit))
			return CELL_TEXT;
	}
	return text.len ? kind : CELL_TEXT;
}

/**
 * table_number_bits() - the width that a number's magnitude needs
 * @number: the number
 *
 * Return: the bits; 0 for zero.
 */
u32 table_number_bits(const struct number *number)
{
	if (!number->used)
		return 0;
	return 32 * number->used - __builtin_clz(number->words[number->used - 1]);
}

/* Between blanks, "Time [s]" and "Channel 3" are one name each. */
bool table_cut_name(struct srcdrv_span *rest, char separator, struct csv_cell *cell)
{
	struct srcdrv_span ahead;
	struct csv_cell next;

	if (!csv_cut(rest, separator, cell))
		return false;
	ahead = *rest;
	if (separator == ' ' && !cell->quoted && csv_cut(&ahead, ' ', &next) && !next.quoted &&
	    strchr("[(0123456789", *next.text.at)) {
		cell->text.len = next.text.at + next.text.len - cell->text.at;
		*rest = ahead;
	}
	return true;
}

/* Return: the cells up to the last that is not empty. */
u32 table_count_cells(struct srcdrv_span line, char separator, bool names)
{
	u32 count = 0, filled = 0;
	struct csv_cell cell;

	while ((names ? table_cut_name : csv_cut)(&line, separator, &cell)) {
		count++;
		filled = cell.text.len ? count : filled;
	}
	return filled;
}

/*
 * Names may hold bars and blanks, and times a decimal comma, so the separator is
 * the first that cuts both lines alike; failing that, the first that cuts both.
 */
char table_choose_separator(struct srcdrv_span heading, struct srcdrv_span row)
{
	const char *separator;
	char fallback = 0;

	for (separator = ";\t|, "; *separator; separator++) {
		u32 names = table_count_cells(heading, *separator, true);
		u32 cells = table_count_cells(row, *separator, false);

		if (cells > 1 && (names == cells || !heading.len))
			return *separator;
		if (!fallback && cells > 1 && names > 1)
			fallback = *separator;
	}
	return fallback ?: ',';
}
