// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The grey patches of an ArgyllCMS .ti3 file, which is a CGATS table of RGB in percent and XYZ. */

#include <math.h>

#include "glass/curve-source.h"
#include "io/csv.h"

#define BLANKS	" \t\n"

enum field { FIELD_RED, FIELD_GREEN, FIELD_BLUE, FIELD_LIGHT, FIELD_COUNT };

static const char *const field_names[] = { "RGB_R", "RGB_G", "RGB_B", "XYZ_Y" };

/**
 * struct reader - a place in the file
 * @rest: the text that is left
 * @line: the number of the line that @word is on
 * @word: the word last read; empty at the end
 * @columns: how many words a patch has
 * @column: where each field is among them, counted from 1
 */
struct reader {
	const char *rest;
	u32 line;
	struct srcdrv_span word;
	u32 columns;
	u32 column[FIELD_COUNT];
};

static bool word_is(const struct reader *reader, const char *word)
{
	return reader->word.len == strlen(word) && !memcmp(reader->word.at, word, reader->word.len);
}

/* Return: whether there was another word, and it is not @end. A quoted text is one word. */
static bool next_word(struct reader *reader, const char *end)
{
	const char *at = reader->rest;
	size_t len;

	while (*at && strchr(BLANKS "#", *at)) {
		reader->line += *at == '\n';
		at += *at == '#' ? strcspn(at, "\n") : 1;
	}
	len = *at == '"' ? 1 + strcspn(at + 1, "\"\n") : 0;
	len += strcspn(at + len, BLANKS);
	reader->word = (struct srcdrv_span){ at, len };
	reader->rest = at + len;
	return len && !word_is(reader, end);
}

static int read_format(struct reader *reader, struct srcdrv_error *error)
{
	u32 field;

	while (next_word(reader, "BEGIN_DATA_FORMAT"))
		;
	while (next_word(reader, "END_DATA_FORMAT")) {
		reader->columns++;
		for (field = 0; field < FIELD_COUNT; field++)
			if (word_is(reader, field_names[field]))
				reader->column[field] = reader->columns;
	}
	for (field = 0; field < FIELD_COUNT; field++)
		if (!reader->column[field])
			return srcdrv_fail(error, -EINVAL,
					   "the .ti3 file has no field %s; it must hold a display's RGB and XYZ",
					   field_names[field]);
	return 0;
}

/* The patch's first word has been read. */
static int read_patch(struct reader *reader, double *values, struct srcdrv_error *error)
{
	struct csv_quantity number;
	u32 column, field;

	for (column = 1; column <= reader->columns; column++) {
		if (column > 1 && !next_word(reader, "END_DATA"))
			return srcdrv_fail(error, -EINVAL, "line %u: the last patch is cut short",
					   reader->line);
		for (field = 0; field < FIELD_COUNT; field++) {
			double most = field == FIELD_LIGHT ? CURVE_MAX_LIGHT : 100;

			if (reader->column[field] != column)
				continue;
			if (!csv_field_quantity(reader->word, &number) || number.unit.len ||
			    number.value > most || (field != FIELD_LIGHT && number.value < 0))
				return srcdrv_fail(error, -EINVAL,
						   "line %u: %s, %s, is not a number from 0 to %g",
						   reader->line, field_names[field],
						   srcdrv_quote(reader->word).text, most);
			values[field] = number.value;
		}
	}
	return 0;
}

/**
 * curve_is_ti3() - recognise an ArgyllCMS measurement
 * @text: a file's
 *
 * Return: whether it begins as one.
 */
bool curve_is_ti3(const char *text)
{
	return !strncmp(text + strspn(text, BLANKS), "CTI3", 4);
}

/**
 * curve_read_ti3() - read the patches whose red, green and blue are equal
 * @curve: has room for the points, and receives them
 * @text: the file
 * @source: receives the scale
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int curve_read_ti3(struct curve *curve, const char *text, struct curve_source *source,
		   struct srcdrv_error *error)
{
	struct reader reader = { .rest = text, .line = 1 };
	double values[FIELD_COUNT] = {};

	if (source->given_columns[0].len)
		return srcdrv_fail(error, -EINVAL, "--curve-columns is not for a .ti3 file");
	srcdrv_error_set(&source->drive_column, "the field %s", field_names[FIELD_GREEN]);
	srcdrv_error_set(&source->light_column, "the field %s", field_names[FIELD_LIGHT]);
	if (read_format(&reader, error))
		return -EINVAL;
	while (next_word(&reader, "BEGIN_DATA"))
		;
	while (next_word(&reader, "END_DATA")) {
		if (read_patch(&reader, values, error))
			return -EINVAL;
		if (values[FIELD_RED] != values[FIELD_GREEN] ||
		    values[FIELD_BLUE] != values[FIELD_GREEN])
			continue;
		if (curve->count == CURVE_MAX_ROWS)
			return srcdrv_fail(error, -EINVAL,
					   "line %u: the table is beyond the limit of %u rows",
					   reader.line, CURVE_MAX_ROWS);
		curve->points[curve->count++] = (struct curve_point){
			round(values[FIELD_GREEN] * 1e6), values[FIELD_LIGHT]
		};
	}
	if (!reader.word.len)
		return srcdrv_fail(error, -EINVAL, "the .ti3 file is cut short: it has no END_DATA");
	if (!curve->count)
		return srcdrv_fail(error, -EINVAL, "the .ti3 file has no grey patch");
	source->scale = (struct curve_scale){ AXIS_PERCENT, 100 };
	source->calibrated = strstr(reader.rest, "\nCAL");
	return 0;
}
