// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One row of a table as people save it: its fields, their numbers and their words. */

#include <math.h>
#include <stdlib.h>

#include "io/csv.h"

#define MAX_NUMBER_LEN	63
#define DIGITS		"0123456789"

/* The comma is last: beside any other separator it is a decimal mark. */
const char csv_separators[CSV_SEPARATOR_COUNT] = { ';', '\t', '|', ' ', ',' };

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static bool separates(char c, char separator)
{
	return c == separator || (separator == ' ' && c == '\t');
}

static const char *skip_blanks(const char *at, const char *end, char separator)
{
	while (at < end && is_blank(*at) && (*at != separator || separator == ' '))
		at++;
	return at;
}

/*
 * Only a quote before a separator ends a cell. Spreadsheets double a quote within quotes and
 * Vivado does not, so the end is the first that leaves the inner quotes paired, or else the first.
 */
static const char *closing_quote(const char *open, const char *end, char separator)
{
	const char *at, *next, *unpaired = NULL;
	bool paired = true;

	for (at = open + 1; at < end; at++) {
		if (*at != *open)
			continue;
		next = separator == ' ' ? at + 1 : skip_blanks(at + 1, end, separator);
		if (next == end || separates(*next, separator)) {
			if (paired)
				return at;
			if (unpaired)
				break;
			unpaired = at;
		}
		paired = !paired;
	}
	return unpaired ?: end;
}

/**
 * csv_cut() - take a row's next cell
 * @rest: what is left of the row
 * @separator: the character between cells; ' ' stands for any run of blanks
 * @cell: receives the cell
 *
 * Return: false if only blanks were left.
 */
bool csv_cut(struct srcdrv_span *rest, char separator, struct csv_cell *cell)
{
	const char *end = rest->at + rest->len, *first = skip_blanks(rest->at, end, separator);
	const char *last, *next;

	if (first == end)
		return false;
	cell->quoted = *first == '"' || *first == '\'';
	last = cell->quoted ? closing_quote(first++, end, separator) : first;
	for (next = last; next < end && !separates(*next, separator);)
		next++;
	if (!cell->quoted)
		last = next;
	first = skip_blanks(first, last, ' ');
	while (last > first && is_blank(last[-1]))
		last--;
	cell->text = (struct srcdrv_span){ first, last - first };
	next += next < end;
	*rest = (struct srcdrv_span){ next, end - next };
	return true;
}

/* Between blanks, "2.5 V" and "Voltage (V)" are one field each, but "T V" is two. */
static bool belongs_to(struct srcdrv_span before, struct srcdrv_span field, csv_unit_fn *is_unit)
{
	if (!before.len || !field.len)
		return false;
	return *field.at == '(' || *field.at == '[' ||
	       (is_unit && isdigit((u8)before.at[before.len - 1]) && is_unit(field));
}

/**
 * csv_split() - cut a line into fields
 * @row: receives them
 * @line: the line
 * @separator: as for csv_cut()
 * @is_unit: says which words stay with the number before them across blanks; or NULL
 */
void csv_split(struct csv_row *row, struct srcdrv_span line, char separator, csv_unit_fn *is_unit)
{
	struct csv_cell cell;
	int count = 0;

	row->count = 0;
	while (count < CSV_MAX_FIELDS && csv_cut(&line, separator, &cell)) {
		struct srcdrv_span field = cell.text;
		struct srcdrv_span *before = count ? &row->fields[count - 1] : NULL;

		if (separator == ' ' && before && belongs_to(*before, field, is_unit))
			before->len = field.at + field.len - before->at;
		else
			row->fields[count++] = field;
		if (field.len)
			row->count = count;
	}
}

/**
 * csv_field() - one field of a row
 * @row: the row
 * @index: from 0
 *
 * Return: the field, which is empty if the row is too short.
 */
struct srcdrv_span csv_field(const struct csv_row *row, int index)
{
	return index < row->count ? row->fields[index] : srcdrv_span_of("");
}

/**
 * csv_next_filled() - pass over empty fields
 * @row: the row
 * @index: where to begin
 *
 * Return: the first field from @index on that is not empty, or one past the end.
 */
int csv_next_filled(const struct csv_row *row, int index)
{
	while (index < row->count && !row->fields[index].len)
		index++;
	return index;
}

/*
 * In "1,250.25", "1.250,25" and "1'250" the marks before the decimal one part the thousands.
 * Return: that character, or 0. A single point or comma is always a decimal mark.
 */
static char thousands_mark(const char *number)
{
	const char *at = number + strspn(number, "+-");
	size_t lead = strspn(at, DIGITS), groups = 0;
	char mark = at[lead];

	if (!lead || lead > 3 || !mark || !strchr(".,'", mark))
		return 0;
	for (at += lead; *at == mark && strspn(at + 1, DIGITS) == 3; at += 4)
		groups++;
	if (!groups || *at == mark)
		return 0;
	return groups > 1 || mark == '\'' || *at == '.' || *at == ',' ? mark : 0;
}

/**
 * csv_field_quantity() - read a number, with a decimal point or comma and perhaps a unit
 * @field: the text
 * @quantity: receives it
 *
 * Return: whether @field begins with a finite number. The caller judges the unit.
 */
bool csv_field_quantity(struct srcdrv_span field, struct csv_quantity *quantity)
{
	char digits[MAX_NUMBER_LEN + 1], *end, *from, thousands;
	size_t len;

	/* strtod() alone would also take "nan", "inf" and hexadecimal. */
	for (len = 0; len < min_t(size_t, field.len, MAX_NUMBER_LEN); len++) {
		if (!strchr(DIGITS "+-.,'eE", field.at[len]))
			break;
		digits[len] = field.at[len];
	}
	digits[len] = '\0';
	/* "1," and ",1" are whole numbers beside a separator. */
	if (!len || field.at[0] == ',' || field.at[len - 1] == ',')
		return false;
	thousands = thousands_mark(digits);
	quantity->mark = 0;
	for (from = digits, end = digits; *from; from++) {
		if (*from == thousands && !quantity->mark)
			continue;
		if (*from == '.' || *from == ',')
			quantity->mark = *from;
		*end++ = *from == ',' ? '.' : *from;
	}
	*end = '\0';
	quantity->value = strtod(digits, &end);
	quantity->unit = srcdrv_span_trim((struct srcdrv_span){ field.at + len, field.len - len });
	return !*end && isfinite(quantity->value);
}

static bool word_is_listed(const char *word, size_t len, const char *const *patterns)
{
	for (; *patterns; patterns++) {
		size_t stem = strcspn(*patterns, "*");

		if (((*patterns)[stem] ? len >= stem : len == stem) &&
		    !strncasecmp(word, *patterns, stem))
			return true;
	}
	return false;
}

/**
 * csv_field_has_word() - search a heading
 * @field: the heading; a word is a run of letters, or a part of one such as "GreyLevel"
 * @words: ended by NULL; one that ends in '*' need only begin a word
 *
 * Return: whether any of @words is there, in any letter case.
 */
bool csv_field_has_word(struct srcdrv_span field, const char *const *words)
{
	const char *at = field.at;
	size_t first, part, end;

	for (first = 0; first < field.len; first = end + 1) {
		for (part = first, end = first; end < field.len && isalpha((u8)at[end]); end++) {
			/* A single letter before a capital is a unit's prefix, as in "mV". */
			if (end < part + 2 || !isupper((u8)at[end]) || !islower((u8)at[end - 1]))
				continue;
			if (word_is_listed(at + part, end - part, words))
				return true;
			part = end;
		}
		if (word_is_listed(at + first, end - first, words) ||
		    (part > first && word_is_listed(at + part, end - part, words)))
			return true;
	}
	return false;
}
