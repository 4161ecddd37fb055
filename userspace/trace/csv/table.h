/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The reader of captures that are tables: notes, a heading, and a row for each
 * change or sample. open.c calls heading.c, columns.c and rows.c in turn, and
 * those use cells.c and lines.c.
 */
#ifndef SRCDRV_TRACE_CSV_TABLE_H
#define SRCDRV_TRACE_CSV_TABLE_H

#include <iconv.h>

#include "io/csv.h"
#include "trace/format.h"

#define TABLE_MAX_ROW_BYTES	(1024 * 1024U)
#define TABLE_MAX_COLUMNS	8192
#define TABLE_MAX_WIDTH		4096
/* The heading must be within this, and the rows within it show what each column holds. */
#define TABLE_AHEAD_BYTES	(2U << 20)

enum dialect { DIALECT_PLAIN, DIALECT_SIGROK, DIALECT_WAVEFORMS, DIALECT_VIVADO, DIALECT_QUARTUS };

/* What the first column is. */
enum axis {
	AXIS_NONE,	/* a channel like the others; each row is a sample */
	AXIS_TIME,	/* a time in a known unit, which is read in picoseconds */
	AXIS_TICKS,	/* a whole number of the trace's units */
	AXIS_COUNTER,	/* rises evenly; each row is a sample */
};

enum role {
	ROLE_LEVELS,	/* a wire or a bus */
	ROLE_OTHER,	/* volts, text or anything else that is passed over */
	ROLE_WINDOW,	/* Vivado's count of samples since a window began */
	ROLE_GAP,	/* Vivado's mark for a sample that was not recorded */
};

enum cell_kind { CELL_NUMBER, CELL_UNKNOWN, CELL_FRACTION, CELL_TEXT };

/**
 * struct number - a whole number of any width that a column can have
 * @negative: it had a minus sign
 * @used: the entries of @words that count; the last of them is not 0
 * @words: its magnitude, the lowest first
 */
struct number {
	bool negative;
	u32 used;
	u32 words[TABLE_MAX_WIDTH / 32];
};

/**
 * struct column - a column other than the axis
 * @value: its last value; if that is unknown or too wide, a hash of it, for counting changes
 * @largest: the largest value that fits, up to 64 bits
 * @signal: where its values go, or NULL
 * @name: from the heading
 * @width: in bits, or 0 until that is known
 * @role: what it holds
 * @radix: of its numbers, or 0 until that is known
 * @quick_digits: so many digits cannot overflow 64 bits
 */
struct column {
	u64 value;
	u64 largest;
	struct trace_signal *signal;
	char *name;
	u32 width;
	enum role role;
	u8 radix;
	u8 quick_digits;
};

/**
 * struct lines - the file as lines of UTF-8 or a code page
 * @buffer: the part of the file that is in memory
 * @at: where the next line begins
 * @end: past the last byte read, where a NUL is
 * @number: of the last line taken, from 1
 * @newline: what ends a line
 * @ended: the rest of the file is in @buffer
 * @held: no more is read, so that the lines in @buffer can be taken again
 * @converter: from UTF-16 or UTF-32, or NULL
 * @raw: bytes for @converter
 * @raw_size: how many wait there
 * @plain: the last line that table_make_plain() had to change
 */
struct lines {
	char *buffer;
	char *at;
	char *end;
	u64 number;
	char newline;
	bool ended;
	bool held;
	iconv_t converter;
	char *raw;
	size_t raw_size;
	char *plain;
};

/**
 * struct table - the reader's state
 * @trace: what it reads and fills
 * @error: receives the reason for a failure of the current call
 * @lines: the text
 * @dialect: who wrote it, as far as that matters
 * @separator: between cells; ' ' stands for any run of blanks
 * @axis: what the first column is
 * @decimals: the axis is read as a whole number after moving its point by so many places
 * @announced_rows: how many rows a note has promised, or 0
 * @columns: all but the axis
 * @column_count: how many
 * @level_columns: how many of them have ROLE_LEVELS
 * @window: the column with ROLE_WINDOW, or NULL
 * @gap: the column with ROLE_GAP, or NULL
 * @rows: how many have been read
 * @first: the axis in the first row
 * @last: the axis in the last row
 * @stride: how far the axis moved from the first row to the second
 * @changes: how many values the current row has changed
 * @digit_values: each character's value as a digit, or 255
 */
struct table {
	struct trace *trace;
	struct srcdrv_error *error;
	struct lines lines;

	enum dialect dialect;
	char separator;
	enum axis axis;
	int decimals;
	u32 announced_rows;
	struct column *columns;
	u32 column_count;
	u32 level_columns;
	const struct column *window;
	const struct column *gap;

	u64 rows;
	s64 first;
	s64 last;
	s64 stride;
	u32 changes;
	u8 digit_values[256];
};

/* lines.c */
int table_open_lines(struct table *table);
int table_next_line(struct table *table, struct srcdrv_span *line);
int table_make_plain(struct table *table, struct srcdrv_span *line);
void table_close_lines(struct table *table);
__printf(2, 3) int table_fail(const struct table *table, const char *format, ...);

/* cells.c */
bool table_is_note(struct srcdrv_span line, char separator);
const char *table_parse_decimal(const char *at, bool comma, int decimals, s64 *value, bool *whole);
bool table_parse_cell(struct srcdrv_span text, int decimals, s64 *value, bool *whole);
u8 table_digit_value(char digit);
enum cell_kind table_parse_number(struct srcdrv_span text, u32 radix, struct number *number);
u32 table_number_bits(const struct number *number);

/* heading.c */
bool table_is_heading(struct srcdrv_span line);
int table_read_heading(struct table *table);

/* columns.c */
int table_declare_columns(struct table *table);

/* rows.c */
int table_read(struct trace *trace, struct trace_step *steps, int room, struct srcdrv_error *error);

#endif /* SRCDRV_TRACE_CSV_TABLE_H */
