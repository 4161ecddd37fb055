/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One row of a table as people save it: its fields, their numbers and their words. */
#ifndef SRCDRV_IO_CSV_H
#define SRCDRV_IO_CSV_H

#include <srcdrv/text.h>

#define CSV_MAX_FIELDS	64
#define CSV_SEPARATOR_COUNT	5
/* A list for csv_field_has_word(). */
#define WORDS(...)	((const char *const []){ __VA_ARGS__, NULL })

/**
 * struct csv_cell - a piece of a row
 * @text: without quotes and outer blanks
 * @quoted: it had quotes
 */
struct csv_cell {
	struct srcdrv_span text;
	bool quoted;
};

/**
 * struct csv_row - a line cut into fields
 * @fields: without quotes and outer blanks; any past CSV_MAX_FIELDS are dropped
 * @count: up to the last that is not empty
 */
struct csv_row {
	struct srcdrv_span fields[CSV_MAX_FIELDS];
	int count;
};

/**
 * struct csv_quantity - a field that holds a number
 * @value: the number
 * @mark: its decimal mark, '.' or ','; or 0
 * @unit: what follows it
 */
struct csv_quantity {
	double value;
	char mark;
	struct srcdrv_span unit;
};

typedef bool csv_unit_fn(struct srcdrv_span word);

/* In the order in which to try them. */
extern const char csv_separators[CSV_SEPARATOR_COUNT];

bool csv_cut(struct srcdrv_span *rest, char separator, struct csv_cell *cell);
void csv_split(struct csv_row *row, struct srcdrv_span line, char separator, csv_unit_fn *is_unit);
struct srcdrv_span csv_field(const struct csv_row *row, int index);
int csv_next_filled(const struct csv_row *row, int index);
bool csv_field_quantity(struct srcdrv_span field, struct csv_quantity *quantity);
bool csv_field_has_word(struct srcdrv_span field, const char *const *words);

#endif /* SRCDRV_IO_CSV_H */
