/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The reader of captures that are tables: notes, a heading, and a row for each
 * change or sample. Each file calls only those to its right:
 *
 *	open.c --> heading.c --> preamble.c --> attributes.c --> cells.c, lines.c
 *	       --> columns.c --> axis.c, volts.c
 *	       --> rows.c    --> axis.c, volts.c
 */
#ifndef SRCDRV_TRACE_CSV_TABLE_H
#define SRCDRV_TRACE_CSV_TABLE_H

#include <iconv.h>

#include "io/csv.h"
#include "trace/format.h"

#define TABLE_MAX_ROW_BYTES	(1024 * 1024U)
#define TABLE_MAX_COLUMNS	8192
#define TABLE_MAX_ATTRIBUTE_ROWS	3
#define TABLE_MAX_WIDTH		4096
/* The heading must be within this, and the rows within it show what each column holds. */
#define TABLE_AHEAD_BYTES	(2U << 20)

enum dialect { DIALECT_PLAIN, DIALECT_SIGROK, DIALECT_WAVEFORMS, DIALECT_VIVADO, DIALECT_QUARTUS };

/* What the column of time holds. */
enum axis {
	AXIS_NONE,	/* there is none; each row is a sample */
	AXIS_TIME,	/* a time in a known unit, which is read in picoseconds */
	AXIS_STAMPS,	/* the same, as "12.5 ns" or as an ISO 8601 date and time */
	AXIS_TICKS,	/* a number of the trace's units */
	AXIS_COUNTER,	/* rises evenly; each row is a sample */
};

enum role {
	ROLE_LEVELS,	/* a wire or a bus */
	ROLE_VOLTS,	/* a wire, as an oscilloscope saw it */
	ROLE_OTHER,	/* text or anything else that is listed but not read */
	ROLE_SKIPPED,	/* a bus whose wires have columns of their own */
	ROLE_AXIS,	/* the time */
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

/* A unit of time, and the places to move a number's point to make it picoseconds. */
struct time_unit {
	const char *symbol;
	const char *word;
	int decimals;
};

/**
 * struct column - what is known of a column
 * @value: its last value; if that is unknown or too wide, a hash of it, for counting changes
 * @largest: the largest value that fits, up to 64 bits
 * @signal: where its values go, or NULL
 * @name: from the heading
 * @width: in bits, or 0 until that is known
 * @role: what it holds
 * @radix: of its numbers, or 0 until that is known
 * @quick_digits: so many digits cannot overflow 64 bits
 * @time_unit: the unit of time that its name or a row of units gives, or NULL
 * @volt_decimals: if its unit is V or mV, the places to move the point for microvolts; else 0
 * @probed: a row of units gives that unit, as oscilloscopes write it
 * @crossed: its volts have passed the middle since they were last at their level's threshold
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
	const struct time_unit *time_unit;
	u8 volt_decimals;
	bool probed;
	bool crossed;
};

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
 * @ones: some cell is 1
 * @fractions: the cells with a number that is not whole, or is written so and is above 1
 * @pointed: some cell is a number with a decimal mark
 * @stamps: the first cell is a time with its unit or its date
 * @places: the most digits after a decimal mark; MANY_PLACES if some cell has an exponent or a unit
 * @stalls: some cell is no number above the one before it, so the next four are incomplete
 * @first: the first cell's number
 * @last: the last cell's number
 * @least_step: the least rise from a row to the next
 * @most_step: the greatest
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
	bool ones;
	u32 fractions;
	bool pointed;
	bool stamps;
	u32 places;
	bool stalls;
	double first;
	double last;
	double least_step;
	double most_step;
};

/**
 * struct preamble - the lines that matter, each to be freed
 * @heading: the last that can be a heading, if a row may follow it; or NULL
 * @attributes: the rows of units, widths or radixes below it, or NULL
 * @channels: the names in sigrok's note; or NULL
 * @groups: the lines after Quartus's "Groups:", within the held text and not to be freed
 * @in_seconds: a note says "Horizontal Units,s", as Tektronix's do
 */
struct preamble {
	char *heading;
	char *attributes[TABLE_MAX_ATTRIBUTE_ROWS];
	char *channels;
	struct srcdrv_span groups;
	bool in_seconds;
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
 * @axis: what the column of time holds
 * @axis_column: that column, or NULL
 * @decimals: the axis is read as a whole number after moving its point by so many places
 * @announced_rows: how many rows a note has promised, or 0
 * @epoch: of dates and times, the first row's seconds since 1970
 * @columns: in the order of the heading
 * @column_count: how many
 * @level_columns: how many of them have ROLE_LEVELS or ROLE_VOLTS
 * @runt_warned: the user has been told of volts that turn back before a threshold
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
	struct column *axis_column;
	int decimals;
	u32 announced_rows;
	s64 epoch;
	struct column *columns;
	u32 column_count;
	u32 level_columns;
	bool runt_warned;
	const struct column *window;
	const struct column *gap;

	u64 rows;
	s64 first;
	s64 last;
	s64 stride;
	u32 changes;
	u8 digit_values[256];
};

static inline bool span_begins(struct srcdrv_span text, const char *word)
{
	return text.len >= strlen(word) && !strncasecmp(text.at, word, strlen(word));
}

static inline struct srcdrv_span span_skip(struct srcdrv_span text, const char *characters)
{
	while (text.len && strchr(characters, *text.at))
		text = (struct srcdrv_span){ text.at + 1, text.len - 1 };
	return text;
}

/* lines.c */
int table_open_lines(struct table *table);
int table_next_line(struct table *table, struct srcdrv_span *line);
int table_make_plain(struct table *table, struct srcdrv_span *line);
int table_keep(struct table *table, char **copy, struct srcdrv_span text);
void table_close_lines(struct table *table);
__printf(2, 3) int table_fail(const struct table *table, const char *format, ...);

/* cells.c */
bool table_is_note(struct srcdrv_span line, char separator);
const char *table_parse_decimal(const char *at, bool comma, int decimals, s64 *value, bool *whole);
bool table_parse_cell(struct srcdrv_span text, int decimals, s64 *value, bool *whole);
bool table_cut_name(struct srcdrv_span *rest, char separator, struct csv_cell *cell);
u32 table_count_cells(struct srcdrv_span line, char separator, bool names);
char table_choose_separator(struct srcdrv_span heading, struct srcdrv_span row);
u8 table_digit_value(char digit);
enum cell_kind table_parse_number(struct srcdrv_span text, u32 radix, struct number *number);
u32 table_number_bits(const struct number *number);

/* attributes.c */
const struct time_unit *table_time_unit(struct srcdrv_span word);
const struct time_unit *table_find_time_unit(struct srcdrv_span name);
u8 table_volt_decimals(struct srcdrv_span unit);
bool table_is_attribute_row(struct srcdrv_span line, char separator);
void table_cut_noted_times(struct table *table, struct srcdrv_span *line);
void table_take_attributes(struct table *table, struct srcdrv_span line);
void table_take_groups(struct table *table, struct srcdrv_span groups);

/* preamble.c */
bool table_is_heading(struct srcdrv_span line);
int table_find_first_row(struct table *table, struct preamble *preamble, struct srcdrv_span *row);
void table_free_preamble(struct preamble *preamble);

/* axis.c */
void table_survey_time(struct survey *survey, struct srcdrv_span text, bool first_row);
void table_settle_axis(struct table *table, const struct survey *surveys, u64 rows);
int table_parse_axis(struct table *table, struct srcdrv_span text, s64 *axis);

/* volts.c */
void table_settle_volts(struct table *table, const struct survey *surveys, u64 rows);
int table_level_of(struct table *table, struct column *column, s64 uv);

/* heading.c */
int table_read_heading(struct table *table);

/* columns.c */
int table_declare_columns(struct table *table);

/* rows.c */
int table_read(struct trace *trace, struct trace_step *steps, int room, struct srcdrv_error *error);

#endif /* SRCDRV_TRACE_CSV_TABLE_H */
