/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One row of a table as people save it: its fields, their numbers and their words. */
#ifndef SRCDRV_IO_CSV_H
#define SRCDRV_IO_CSV_H

#include <srcdrv/text.h>

#define ROW_MAX_FIELDS	64

/**
 * struct row - a line cut into fields
 * @fields: without quotes and outer blanks; any past ROW_MAX_FIELDS are dropped
 * @count: up to the last that is not empty
 */
struct row {
	struct srcdrv_span fields[ROW_MAX_FIELDS];
	int count;
};

/**
 * struct quantity - a field that holds a number
 * @value: the number
 * @mark: its decimal mark, '.' or ','; or 0
 * @unit: what follows it
 */
struct quantity {
	double value;
	char mark;
	struct srcdrv_span unit;
};

void row_split(struct row *row, struct srcdrv_span line, char separator);
struct srcdrv_span row_field(const struct row *row, int index);
int row_next_filled(const struct row *row, int index);
bool field_quantity(struct srcdrv_span field, struct quantity *quantity);
bool field_has_word(struct srcdrv_span field, const char *const *words);

#endif /* SRCDRV_IO_CSV_H */
