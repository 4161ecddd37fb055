// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which column is the time, if any is, and the forms that a time may have. */

#include <math.h>
#include <time.h>

#include "io/units.h"
#include "trace/csv/table.h"

#define PS_DECIMALS	12
#define PS_PER_S	1000000000000LL
#define MAX_SECONDS	1000000
/* Fewer rows than this may rise by chance. */
#define FEWEST_RISING	3
#define MANY_PLACES	99

/* Return: whether @text has a digit wherever @shape has a 9, and else its characters. */
static bool has_shape(struct srcdrv_span text, const char *shape)
{
	size_t i;

	for (i = 0; shape[i] && i < text.len; i++)
		if (shape[i] == '9' ? !isdigit((u8)text.at[i]) : text.at[i] != shape[i])
			return false;
	return !shape[i];
}

static bool is_date(struct srcdrv_span text)
{
	return has_shape(text, "9999-99-99T99:99:99") || has_shape(text, "9999-99-99 99:99:99");
}

static int two_digits(const char *at)
{
	return 10 * (at[0] - '0') + at[1] - '0';
}

/* Return: whether @zone is such as +01:00, -0800 or +01. */
static bool subtract_zone(struct srcdrv_span zone, s64 *seconds)
{
	struct srcdrv_span digits = { zone.at + 1, zone.len - 1 };
	const char *shape = digits.len == 5 ? "99:99" : digits.len == 4 ? "9999" : "99";
	int minutes;

	if (!strchr("+-", *zone.at) || digits.len != strlen(shape) || !has_shape(digits, shape))
		return false;
	minutes = 60 * two_digits(digits.at);
	if (digits.len > 2)
		minutes += two_digits(digits.at + digits.len - 2);
	*seconds -= (*zone.at == '+' ? 60 : -60) * minutes;
	return true;
}

/* Reads 2026-01-01T10:00:00.000000050+01:00 as picoseconds since the first row's minute. */
static bool parse_date(struct table *table, struct srcdrv_span text, s64 *ps)
{
	const char *at = text.at, *end = at + text.len;
	struct tm date = {
		.tm_year = 100 * two_digits(at) + two_digits(at + 2) - 1900,
		.tm_mon = two_digits(at + 5) - 1,
		.tm_mday = two_digits(at + 8),
		.tm_hour = two_digits(at + 11),
		.tm_min = two_digits(at + 14),
	};
	s64 seconds = timegm(&date);
	bool whole;

	at = table_parse_decimal(at + 17, memchr(at, ',', text.len), PS_DECIMALS, ps, &whole);
	if (!at)
		return false;
	text = srcdrv_span_trim((struct srcdrv_span){ at, end - at });
	if (text.len && !srcdrv_span_is(text, "z") && !subtract_zone(text, &seconds))
		return false;
	if (!table->rows)
		table->epoch = seconds;
	seconds -= table->epoch;
	if (seconds <= -MAX_SECONDS || seconds >= MAX_SECONDS)
		return false;
	*ps += seconds * PS_PER_S;
	return true;
}

/* Return: the unit of a cell such as "12.5 ns", which is cut off; or NULL. */
static const struct time_unit *cut_unit(struct srcdrv_span *text)
{
	struct csv_quantity time;

	if (!csv_field_quantity(*text, &time) || !time.unit.len)
		return NULL;
	text->len = time.unit.at - text->at;
	*text = srcdrv_span_trim(*text);
	return table_time_unit(time.unit);
}

static bool parse_stamp(struct table *table, struct srcdrv_span text, s64 *ps)
{
	const struct time_unit *unit;
	bool whole;

	if (is_date(text))
		return parse_date(table, text, ps);
	unit = cut_unit(&text);
	return unit && table_parse_cell(text, unit->decimals, ps, &whole);
}

/**
 * table_parse_axis() - read a row's time
 * @table: the reader
 * @text: the cell
 * @axis: receives it
 *
 * Return: 0 or a negative error number.
 */
int table_parse_axis(struct table *table, struct srcdrv_span text, s64 *axis)
{
	bool whole = true;

	if (table->axis == AXIS_STAMPS && !parse_stamp(table, text, axis))
		return table_fail(table,
				  "%s is not a time like the first row's, within the limit of %u s",
				  srcdrv_quote(text).text, MAX_SECONDS);
	if (table->axis != AXIS_STAMPS && !table_parse_cell(text, table->decimals, axis, &whole))
		return table_fail(table, "%s is not %s", srcdrv_quote(text).text,
				  table->axis == AXIS_TIME ?
				  "a time such as 0.000125, within the limit of 1000000 s" :
				  "a time or the number of a sample");
	if (!whole && table->axis == AXIS_TICKS && !table->decimals)
		return table_fail(table,
				  "%s is not a whole number; give its unit in the heading, such as 'Time [s]'",
				  srcdrv_quote(text).text);
	return 0;
}

static u32 places_of(struct srcdrv_span text)
{
	struct srcdrv_span whole, rest;

	if (!is_date(text) && span_skip(text, "+-.,0123456789").len)
		return MANY_PLACES;
	srcdrv_span_cut(&text, ".,", &whole);
	rest = span_skip(text, "0123456789");
	return text.len - rest.len;
}

/**
 * table_survey_time() - note whether a column goes on as a time would
 * @survey: the column's
 * @text: its next cell
 * @first_row: there was none before
 */
void table_survey_time(struct survey *survey, struct srcdrv_span text, bool first_row)
{
	struct srcdrv_span number = text;
	struct csv_quantity time;

	if (first_row)
		survey->stamps = is_date(text) || cut_unit(&number);
	if (!survey->stalls || survey->stamps)
		survey->places = max(survey->places, places_of(text));
	if (survey->stalls)
		return;
	if (!csv_field_quantity(text, &time) || time.unit.len ||
	    (!first_row && time.value <= survey->last)) {
		survey->stalls = true;
		return;
	}
	if (first_row) {
		survey->first = time.value;
		survey->least_step = INFINITY;
	} else {
		survey->least_step = fmin(survey->least_step, time.value - survey->last);
		survey->most_step = fmax(survey->most_step, time.value - survey->last);
	}
	survey->last = time.value;
}

/* How surely a column is the time. */
enum time_rank { NO_TIME, COUNTS_ROWS, RISES, NAMED, HAS_UNIT, FIRST_AND_NAMED, RISES_WITH_UNIT };

static enum time_rank rank_time(const struct table *table, const struct column *column,
				const struct survey *survey, u64 rows)
{
	bool is_wire = survey->stalls && !survey->above_one && !survey->others &&
		       rows >= FEWEST_RISING;
	struct srcdrv_span name = srcdrv_span_of(column->name);
	s32 left, right;

	if (survey->stamps || (column->time_unit && !survey->stalls))
		return RISES_WITH_UNIT;
	if (is_wire || column->probed || trace_split_range(name.at, &left, &right) < name.len)
		return NO_TIME;
	if (column == table->axis_column)
		return FIRST_AND_NAMED;
	if (column->time_unit)
		return HAS_UNIT;
	if (srcdrv_span_is(name, "time") || srcdrv_span_is(name, "timestamp") ||
	    (span_begins(name, "time") && !survey->stalls))
		return NAMED;
	if (survey->stalls || rows < FEWEST_RISING)
		return NO_TIME;
	return survey->least_step == 1 && survey->most_step == 1 ? COUNTS_ROWS : RISES;
}

/* The user's unit is cut into ticks of about a picosecond; without one, any fine tick will do. */
static void divide_ticks(struct table *table, const struct survey *survey)
{
	double unit_fs = table->trace->source.unit_fs;

	if (unit_fs)
		table->decimals = fmax(round(log10(unit_fs / FS_PER_PS)), 3);
	else
		table->decimals = fmax(fabs(survey->first), fabs(survey->last)) < 1 ? PS_DECIMALS :
										      6;
	table->trace->ticks_per_unit = pow(10, table->decimals);
	table->trace->ticks_are_samples = false;
	table->trace->tick_fs = 0;
}

static void take_column(struct table *table, struct column *column, const struct survey *survey,
			enum time_rank rank)
{
	struct trace *trace = table->trace;

	table->axis_column = column;
	if (survey->stamps || column->time_unit) {
		table->axis = survey->stamps ? AXIS_STAMPS : AXIS_TIME;
		table->decimals = column->time_unit ? column->time_unit->decimals : 0;
		trace->tick_fs = FS_PER_PS;
		trace->ticks_are_samples = false;
		return;
	}
	table->axis = AXIS_TICKS;
	if (rank == NAMED || (rank == RISES && !strcasestr(column->name, "sample"))) {
		trace->ticks_are_samples = false;
		trace->tick_fs = 0;
	}
	if (rank == RISES)
		trace_warn(trace, "%s rises in every row, so it is taken for the time",
			   srcdrv_quote(srcdrv_span_of(column->name)).text);
	if (survey->fractions)
		divide_ticks(table, survey);
}

static void choose_column(struct table *table, const struct survey *surveys, u64 rows)
{
	enum time_rank best_rank = NO_TIME, rank;
	struct trace *trace = table->trace;
	u32 best = 0, i;

	for (i = 0; i < table->column_count; i++) {
		rank = rank_time(table, &table->columns[i], &surveys[i], rows);
		if (rank > best_rank) {
			best_rank = rank;
			best = i;
		}
		/* In "Sample,Time [s]", a unit that the user gives is meant for the samples. */
		if (rank == FIRST_AND_NAMED && trace->source.unit_fs)
			break;
	}
	if (best_rank) {
		take_column(table, &table->columns[best], &surveys[best], best_rank);
		return;
	}
	table->axis = AXIS_NONE;
	table->axis_column = NULL;
	trace->ticks_are_samples = true;
	trace->tick_fs = trace->sample_hz ? FS_PER_S / trace->sample_hz : 0;
}

/**
 * table_settle_axis() - find the column of time
 * @table: a reader that has read its heading
 * @surveys: of each column
 * @rows: how many rows they cover
 *
 * A column that rises in every row is a time even under a name that means nothing here: to take
 * rows of changes for samples would make every time wrong.
 */
void table_settle_axis(struct table *table, const struct survey *surveys, u64 rows)
{
	u32 places, decimals;

	if (table->axis == AXIS_TIME && surveys->stamps)
		table->axis = AXIS_STAMPS;
	else if (table->axis != AXIS_TIME &&
		 (table->dialect == DIALECT_PLAIN || table->dialect == DIALECT_WAVEFORMS))
		choose_column(table, surveys, rows);
	if (!table->axis_column)
		return;
	table->axis_column->role = ROLE_AXIS;
	places = surveys[table->axis_column - table->columns].places;
	decimals = table->axis == AXIS_STAMPS ? PS_DECIMALS : table->decimals;
	if (table->axis != AXIS_COUNTER && places < decimals)
		table->trace->last_digit_ticks = pow(10, decimals - places);
}
