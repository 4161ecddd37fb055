// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* One row of a table as people save it: its fields, their numbers and their words. */

#include <math.h>
#include <stdlib.h>

#include "io/csv.h"

#define MAX_NUMBER_LEN	63

/* The comma is last: beside any other separator it is a decimal mark. */
const char csv_separators[CSV_SEPARATOR_COUNT] = { ';', '\t', '|', ' ', ',' };

static struct srcdrv_span unquote(struct srcdrv_span field)
{
	field = srcdrv_span_trim(field);
	if (field.len >= 2 && (*field.at == '"' || *field.at == '\'') &&
	    field.at[field.len - 1] == *field.at)
		return srcdrv_span_trim((struct srcdrv_span){ field.at + 1, field.len - 2 });
	return field;
}

static size_t field_len(struct srcdrv_span rest, char separator)
{
	bool quoted = false;
	size_t len;

	for (len = 0; len < rest.len; len++) {
		char c = rest.at[len];

		quoted ^= c == '"';
		if (!quoted && (c == separator || (separator == ' ' && c == '\t')))
			break;
	}
	return len;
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
 * @separator: the character between fields; ' ' stands for any run of blanks
 * @is_unit: says which words stay with the number before them across blanks; or NULL
 */
void csv_split(struct csv_row *row, struct srcdrv_span line, char separator, csv_unit_fn *is_unit)
{
	int count = 0;

	row->count = 0;
	while (line.len && count < CSV_MAX_FIELDS) {
		size_t len = field_len(line, separator), taken = min(len + 1, line.len);
		struct srcdrv_span field = unquote((struct srcdrv_span){ line.at, len });
		struct srcdrv_span *before = count ? &row->fields[count - 1] : NULL;

		line = (struct srcdrv_span){ line.at + taken, line.len - taken };
		if (separator == ' ' && before && belongs_to(*before, field, is_unit))
			before->len = field.at + field.len - before->at;
		else if (len || separator != ' ')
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

/**
 * csv_field_quantity() - read a number, with a decimal point or comma and perhaps a unit
 * @field: the text
 * @quantity: receives it
 *
 * Return: whether @field begins with a finite number. The caller judges the unit.
 */
bool csv_field_quantity(struct srcdrv_span field, struct csv_quantity *quantity)
{
	char digits[MAX_NUMBER_LEN + 1], *end;
	size_t len;

	quantity->mark = 0;
	/* strtod() alone would also take "nan", "inf" and hexadecimal. */
	for (len = 0; len < min_t(size_t, field.len, MAX_NUMBER_LEN); len++) {
		char c = field.at[len];

		if (!strchr("0123456789+-.,eE", c))
			break;
		if (c == '.' || c == ',')
			quantity->mark = c;
		digits[len] = c == ',' ? '.' : c;
	}
	digits[len] = '\0';
	/* "1," and ",1" are whole numbers beside a separator. */
	if (!len || field.at[0] == ',' || field.at[len - 1] == ',')
		return false;
	quantity->value = strtod(digits, &end);
	quantity->unit = srcdrv_span_trim((struct srcdrv_span){ field.at + len, field.len - len });
	return !*end && isfinite(quantity->value);
}

static bool word_matches(struct srcdrv_span word, const char *pattern)
{
	size_t stem = strcspn(pattern, "*");

	return (pattern[stem] ? word.len >= stem : word.len == stem) &&
	       !strncasecmp(word.at, pattern, stem);
}

/**
 * csv_field_has_word() - search a heading
 * @field: the heading; a word is a run of letters
 * @words: ended by NULL; one that ends in '*' need only begin a word
 *
 * Return: whether any of @words is there, in any letter case.
 */
bool csv_field_has_word(struct srcdrv_span field, const char *const *words)
{
	const char *const *pattern;
	size_t first, end;

	for (first = 0; first < field.len; first = end + 1) {
		for (end = first; end < field.len && isalpha((u8)field.at[end]); end++)
			;
		for (pattern = words; *pattern; pattern++)
			if (word_matches((struct srcdrv_span){ field.at + first, end - first },
					 *pattern))
				return true;
	}
	return false;
}
