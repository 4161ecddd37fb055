// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An oscilloscope's volts as logic levels. A level changes when the volts reach the far one of
 * CMOS's usual thresholds, 30 and 70 % of the logic supply, so noise on an edge makes no pulse.
 */

#include <math.h>

#include "io/units.h"
#include "trace/csv/table.h"

#define LOW_PERCENT	30
#define HIGH_PERCENT	70
#define USUAL_VCC_UV	3300000
/* An oscilloscope rounds its times, so its even steps differ by up to this factor. */
#define EVEN_STEPS	1.5

static s64 share_of_vcc_uv(const struct table *table, u32 percent)
{
	return (s64)(table->trace->source.vcc_uv ?: USUAL_VCC_UV) * percent / 100;
}

/* Return: where the unit begins in a name such as "CLK (V)", or NULL. */
static char *find_unit(const struct column *column)
{
	char *open = strrchr(column->name, '(') ?: strrchr(column->name, '[');

	return open && open > column->name && table_volt_decimals(srcdrv_span_of(open)) ? open :
											  NULL;
}

static bool is_logic(const struct column *column, const struct survey *survey)
{
	return column->role == ROLE_LEVELS && !column->probed && !survey->fractions &&
	       (find_unit(column) ? survey->ones && !survey->above_one :
				    column->width || survey->ones || survey->above_one) &&
	       survey->stalls;
}

static void make_wire(struct column *column)
{
	char *unit = find_unit(column);

	column->role = ROLE_VOLTS;
	column->width = 1;
	column->value = UINT64_MAX;
	if (!column->volt_decimals)
		column->volt_decimals = unit ? table_volt_decimals(srcdrv_span_of(unit)) : 6;
	if (unit)
		unit[-(unit[-1] == ' ')] = '\0';
}

/* Rows that are evenly spaced are the samples, so their times are no more exact than that. */
static void take_sample_rate(struct table *table, const struct survey *axis, u64 rows)
{
	struct trace *trace = table->trace;
	double unit_fs = table->axis == AXIS_TIME ? FS_PER_PS * pow(10, table->decimals) :
						    trace->source.unit_fs;

	if (!trace->sample_hz && unit_fs && rows > 2 && !axis->stalls &&
	    axis->most_step <= EVEN_STEPS * axis->least_step)
		trace->sample_hz = FS_PER_S / unit_fs * (rows - 1) / (axis->last - axis->first);
}

/**
 * table_settle_volts() - find the columns of volts that are wires
 * @table: a reader that has settled its axis
 * @surveys: of each column
 * @rows: how many rows they cover
 *
 * Beside logic levels, volts are an analyser's second view of the same wires or a supply, and
 * are no wires unless a row of units marks them.
 */
void table_settle_volts(struct table *table, const struct survey *surveys, u64 rows)
{
	bool any_logic = false, any_fractions = false, any_wire = false;
	struct column *columns = table->columns;
	u32 i;

	for (i = 0; i < table->column_count; i++) {
		any_logic |= is_logic(&columns[i], &surveys[i]);
		any_fractions |= columns[i].role == ROLE_LEVELS && surveys[i].fractions > 1;
	}
	for (i = 0; i < table->column_count; i++) {
		bool like_volts = find_unit(&columns[i]) || (any_fractions && surveys[i].pointed);

		if (columns[i].role == ROLE_LEVELS &&
		    (columns[i].probed || (like_volts && !any_logic))) {
			make_wire(&columns[i]);
			any_wire = true;
		}
	}
	if (any_wire && table->axis_column)
		take_sample_rate(table, &surveys[table->axis_column - columns], rows);
}

/**
 * table_level_of() - follow a wire's volts
 * @table: the reader
 * @column: has ROLE_VOLTS, and its last level as its value
 * @uv: its next sample
 *
 * Return: the level, or -1 if the volts have been between the thresholds ever since the start.
 */
int table_level_of(struct table *table, struct column *column, s64 uv)
{
	s64 low_uv = share_of_vcc_uv(table, LOW_PERCENT);
	s64 high_uv = share_of_vcc_uv(table, HIGH_PERCENT);
	int was = column->value <= 1 ? (int)column->value : -1, level = uv >= high_uv;

	if (uv > low_uv && uv < high_uv) {
		column->crossed |= was == (2 * uv < low_uv + high_uv);
		return was;
	}
	if (column->crossed && level == was && !table->runt_warned) {
		trace_warn(table->trace,
			   "line %llu: %s has turned back before reaching %s V, %u %% of vcc, so that pulse is not counted",
			   table->lines.number, srcdrv_quote(srcdrv_span_of(column->name)).text,
			   SRCDRV_VOLTS(was ? low_uv : high_uv), was ? LOW_PERCENT : HIGH_PERCENT);
		table->runt_warned = true;
	}
	column->crossed = false;
	return level;
}
