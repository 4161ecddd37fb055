// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A table's heading: the separator, the columns' names, and the writers that they betray. */

#include <math.h>
#include <stdlib.h>

#include "io/units.h"
#include "trace/csv/table.h"

/* Quartus's times may be fractions of a nanosecond. */
#define COUNTER_DECIMALS	6

/*
 * sigrok counts in the largest unit that is no longer than a sample. Version 0.5 rounds
 * the sample's length down to whole units and begins with it; later versions begin at 0.
 */
static double sigrok_tick_fs(double sample_hz, struct srcdrv_span row)
{
	double per_second = 1;

	while (per_second < sample_hz)
		per_second *= 1000;
	if (*span_skip(row, " \"").at == '0')
		return FS_PER_S / per_second;
	return FS_PER_S / sample_hz / floor(per_second / sample_hz);
}

/* Most writers put the time first. Where a name leaves doubt, table_settle_axis() decides. */
static void take_axis(struct table *table, const struct preamble *preamble,
		      struct srcdrv_span name, struct srcdrv_span row)
{
	const struct time_unit *unit = table_find_time_unit(name);
	struct trace *trace = table->trace;

	if (preamble->in_seconds && srcdrv_span_is(name, "time") && !trace->source.unit_fs)
		unit = table_time_unit(srcdrv_span_of("s"));
	if (span_begins(name, "Sample in Buffer") || span_begins(name, "time unit:")) {
		table->dialect = span_begins(name, "time") ? DIALECT_QUARTUS : DIALECT_VIVADO;
		table->axis = AXIS_COUNTER;
		table->decimals = COUNTER_DECIMALS;
		trace->counts_samples = true;
		trace->no_hold_times = true;
		return;
	}
	trace->sampled = true;
	trace->tick_fs = trace->sample_hz ? FS_PER_S / trace->sample_hz : 0;
	if (!unit && !span_begins(name, "time")) {
		table->axis = span_begins(name, "sample") ? AXIS_TICKS : AXIS_NONE;
		trace->ticks_are_samples = true;
	} else if (table->dialect == DIALECT_SIGROK && trace->sample_hz) {
		table->axis = AXIS_TICKS;
		trace->tick_fs = sigrok_tick_fs(trace->sample_hz, row);
	} else {
		table->axis = unit ? AXIS_TIME : AXIS_TICKS;
		table->decimals = unit ? unit->decimals : 0;
		trace->tick_fs = unit ? FS_PER_PS : 0;
	}
}

static int name_column(struct table *table, struct column *column, struct srcdrv_span name)
{
	if (name.len > TRACE_MAX_NAME) {
		trace_refuse_long_name(table->error);
		return table_fail(table, "%s", table->error->text);
	}
	column->time_unit = table_find_time_unit(name);
	return table_keep(table, &column->name, name);
}

/* sigrok heads its columns with "logic" or a unit, and has the names in a note. */
static int name_columns(struct table *table, const struct preamble *preamble,
			struct srcdrv_span names)
{
	struct srcdrv_span noted = srcdrv_span_of(preamble->channels ?: "");
	bool kinds = !preamble->heading;
	u32 timed = !!table->axis_column, i;

	for (i = timed; i < table->column_count; i++) {
		struct column *column = &table->columns[i];
		struct srcdrv_string numbered;
		struct srcdrv_span name;
		struct csv_cell cell = { srcdrv_span_of("logic"), false };
		bool logic;

		table_cut_name(&names, table->separator, &cell);
		logic = srcdrv_span_is(cell.text, "logic");
		kinds |= logic;
		noted = span_skip(noted, " \"");
		srcdrv_span_cut(&noted, ",;\t|\"", &name);
		if (kinds && !logic)
			column->role = ROLE_OTHER;
		if (!kinds || (!name.len && !logic))
			name = cell.text;
		snprintf(numbered.text, sizeof(numbered.text), "Channel %u", i - timed);
		if (name_column(table, column, name.len ? name : srcdrv_span_of(numbered.text)))
			return -EINVAL;
	}
	return 0;
}

static int make_columns(struct table *table, const struct preamble *preamble,
			struct srcdrv_span row)
{
	struct srcdrv_span names = srcdrv_span_of(preamble->heading ?: ""), rest = names;
	struct csv_cell first = { names, false };
	u32 count, noted, i;
	int ret = 0;

	table->separator = table_choose_separator(names, row);
	count = table_count_cells(names.len ? names : row, table->separator, names.len);
	if (count > TABLE_MAX_COLUMNS)
		return table_fail(table, "%u columns are more than the limit, %u", count,
				  TABLE_MAX_COLUMNS);
	noted = table_count_cells(srcdrv_span_of(preamble->channels ?: ""), ',', false);
	if (!names.len && noted != count)
		return table_fail(table, "%u channels are noted, and no heading explains %u columns",
				  noted, count);
	table_cut_name(&rest, table->separator, &first);
	take_axis(table, preamble, first.text, row);
	if (count < (table->axis == AXIS_NONE ? 1U : 2U))
		return table_fail(table, "the heading names no channel");
	table->columns = calloc(count, sizeof(*table->columns));
	if (!table->columns)
		return table_fail(table, "out of memory");
	table->column_count = count;
	if (table->axis != AXIS_NONE) {
		table->axis_column = table->columns;
		ret = name_column(table, table->axis_column, first.text);
	}
	ret = ret ?: name_columns(table, preamble, table->axis_column ? rest : names);
	for (i = 0; !ret && i < TABLE_MAX_ATTRIBUTE_ROWS && preamble->attributes[i]; i++)
		table_take_attributes(table, srcdrv_span_of(preamble->attributes[i]));
	if (!ret)
		table_take_groups(table, preamble->groups);
	return ret;
}

/**
 * table_read_heading() - find the separator, the axis and the columns' names
 * @table: a reader that holds the beginning of its file; the first row is its next line afterwards
 *
 * Return: 0 or a negative error number.
 */
int table_read_heading(struct table *table)
{
	struct preamble preamble = {};
	struct srcdrv_span row;
	int ret = table_find_first_row(table, &preamble, &row) ?:
		  make_columns(table, &preamble, row);

	table_free_preamble(&preamble);
	return ret;
}
