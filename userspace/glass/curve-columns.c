// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Which of a table's columns are the drive and the light. The headings give the ranks, and the
 * values must bear them out: light runs one way as the drive rises, and is no copy of it. Where
 * two columns are equally good and would give different curves, the user is asked.
 */

#include <stdlib.h>

#include "glass/curve-table.h"
#include "glass/glass.h"

/* Repeated readings differ by less than this many L*, and copies of a drive by this share. */
#define SAME_LIGHTNESS	3
#define SAME_SHARE	0.01
/* A colour coordinate or a temperature changes by less than this factor. */
#define LEAST_CONTRAST	1.5
/* A drive changes by more than this factor. */
#define LEAST_SWING	1.1
/* Fewer rows than this may lie on a straight line by chance. */
#define FEWEST_TESTED	4

#define HOW_TO_NAME	"name the volts or grey level and the light, as in --curve-columns"

/* What a column's values say of it as the light. */
enum evidence { LIKE_LIGHT, NO_NUMBERS, TOO_FLAT, COPIES_DRIVE, EVEN_STEPS, WANDERS };

/**
 * struct choice - the work of choosing
 * @table: the table
 * @senses: what its heading says of each column
 * @columns: how many there are
 * @values: a column after a column; NAN for a cell that holds no number
 * @by_heading: no pair has borne the test of values, so a heading may decide alone
 * @drive: the column that is being tried as the drive
 * @order: the rows that have a drive, by rising drive
 * @ordered: how many
 */
struct choice {
	const struct curve_table *table;
	const struct column_sense *senses;
	int columns;
	double *values;
	bool by_heading;
	int drive;
	u32 *order;
	size_t ordered;
};

static double *column_of(const struct choice *choice, int column)
{
	return choice->values + column * choice->table->count;
}

static void load_values(const struct choice *choice)
{
	const struct curve_table *table = choice->table;
	struct csv_quantity number;
	struct csv_row row;
	size_t i;
	int column;

	for (i = 0; i < table->count; i++) {
		curve_split_row(&row, table, table->rows[i].text);
		for (column = 0; column < choice->columns; column++) {
			const struct column_sense *sense = &choice->senses[column];

			if (!curve_quantity(csv_field(&row, column), &number))
				number.value = NAN;
			else if (number.unit.len && unit_uv_of(number.unit))
				number.value *=
					unit_uv_of(number.unit) / (sense->millivolts ? 1e3 : 1e6);
			else if (sense->lightness)
				number.value = light_of_lightness(number.value);
			column_of(choice, column)[i] = number.value;
		}
	}
}

/**
 * curve_row_is_coloured() - whether a row is a patch of some colour other than grey
 * @heading: the table's
 * @drive: the drive's column
 * @row: the row
 *
 * Return: true only where the level is given as red, green and blue.
 */
bool curve_row_is_coloured(const struct heading *heading, int drive, const struct csv_row *row)
{
	struct csv_quantity red, green, blue;

	return heading->green == drive && curve_quantity(csv_field(row, heading->red), &red) &&
	       curve_quantity(csv_field(row, heading->green), &green) &&
	       curve_quantity(csv_field(row, heading->blue), &blue) &&
	       (red.value != green.value || blue.value != green.value);
}

static int by_drive(const void *left, const void *right, void *values)
{
	const double *drive = values;
	double a = fabs(drive[*(const u32 *)left]), b = fabs(drive[*(const u32 *)right]);

	return (a > b) - (a < b);
}

static void order_rows(struct choice *choice, int drive)
{
	const struct curve_table *table = choice->table;
	struct csv_row row;
	size_t i;

	choice->drive = drive;
	choice->ordered = 0;
	for (i = 0; i < table->count; i++) {
		if (table->heading.green == drive)
			curve_split_row(&row, table, table->rows[i].text);
		if (!isnan(column_of(choice, drive)[i]) &&
		    !curve_row_is_coloured(&table->heading, drive, &row))
			choice->order[choice->ordered++] = i;
	}
	qsort_r(choice->order, choice->ordered, sizeof(*choice->order), by_drive,
		column_of(choice, drive));
}

/* Return: a column's value in the row that has this place in the drive's order. */
static double value_at(const struct choice *choice, int column, size_t place)
{
	double value = column_of(choice, column)[choice->order[place]];

	return column == choice->drive ? fabs(value) : value;
}

/**
 * struct extent - a column's values, in the rows that have a drive
 * @count: how many are numbers
 * @least: the lowest
 * @most: the highest
 */
struct extent {
	size_t count;
	double least;
	double most;
};

static struct extent extent_of(const struct choice *choice, int column)
{
	struct extent extent = { 0, INFINITY, -INFINITY };
	size_t i;

	for (i = 0; i < choice->ordered; i++) {
		double value = value_at(choice, column, i);

		extent.count += !isnan(value);
		extent.least = fmin(extent.least, value);
		extent.most = fmax(extent.most, value);
	}
	return extent;
}

/* Return: whether two columns differ only by a factor: as light, to the eye; else as numbers. */
static bool agree(const struct choice *choice, int one, int other, bool as_light)
{
	struct extent extents[] = { extent_of(choice, one), extent_of(choice, other) };
	double one_most = fmax(extents[0].most, -extents[0].least);
	double other_most = fmax(extents[1].most, -extents[1].least);
	size_t i;

	for (i = 0; i < choice->ordered; i++) {
		double a = fabs(value_at(choice, one, i)) / one_most;
		double b = fabs(value_at(choice, other, i)) / other_most;

		if (as_light ? fabs(lightness(a) - lightness(b)) > SAME_LIGHTNESS :
			       fabs(a - b) > SAME_SHARE)
			return false;
	}
	return true;
}

/* A count of rows, a time or a level rises evenly from each row of the file to the next. */
static bool has_even_steps(const struct choice *choice, int column)
{
	const double *values = column_of(choice, column);
	size_t count = choice->table->count, i;
	double step = (values[count - 1] - values[0]) / (count - 1);

	for (i = 1; i < count; i++)
		if (!(fabs(values[i] - values[i - 1] - step) <= 0.1 * fabs(step)))
			return false;
	return count >= FEWEST_TESTED;
}

/* Noise and a few bad readings are allowed: a fifth of the rows may fall back by a tenth. */
static bool runs_one_way(const struct choice *choice, int column, struct extent extent, int sign)
{
	double furthest = -INFINITY;
	size_t i, behind = 0;

	for (i = 0; i < choice->ordered; i++) {
		double value = sign * value_at(choice, column, i);

		furthest = fmax(furthest, value);
		behind += furthest - value > 0.1 * (extent.most - extent.least);
	}
	return 5 * behind <= extent.count;
}

static enum evidence test_as_light(const struct choice *choice, int column)
{
	struct extent extent = extent_of(choice, column);

	if (!extent.count)
		return NO_NUMBERS;
	if (extent.most <= 0 || extent.most < LEAST_CONTRAST * extent.least)
		return TOO_FLAT;
	if (extent.count >= FEWEST_TESTED && agree(choice, choice->drive, column, false))
		return COPIES_DRIVE;
	if (choice->senses[column].light < LIGHT_SENSOR && has_even_steps(choice, column))
		return EVEN_STEPS;
	if (!runs_one_way(choice, column, extent, 1) && !runs_one_way(choice, column, extent, -1))
		return WANDERS;
	return LIKE_LIGHT;
}

static struct srcdrv_error describe(const struct choice *choice, int column)
{
	struct srcdrv_span name = csv_field(&choice->table->heading.names, column);
	struct srcdrv_error text;

	srcdrv_error_set(&text, "column %d", column + 1);
	if (name.len)
		srcdrv_error_append(&text, " (%s)", srcdrv_quote(name).text);
	return text;
}

static int ask_between(const struct choice *choice, const char *what, int one, int other,
		       struct layout example, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL, "%s may be %s or %s, and they differ; %s %d,%d", what,
			   describe(choice, min(one, other)).text,
			   describe(choice, max(one, other)).text, HOW_TO_NAME, example.drive + 1,
			   example.light + 1);
}

/* A column that is headed as a level or a voltage is the light only as "Voltage,Output (V)". */
static bool may_be_light(const struct choice *choice, int column)
{
	const struct column_sense *sense = &choice->senses[column];

	if (column == choice->drive || !sense->light)
		return false;
	if (sense->light > LIGHT_UNNAMED || sense->drive <= DRIVE_INTENSITY)
		return true;
	return column > choice->drive && sense->drive != DRIVE_GREY &&
	       (axis_is_grey(sense->axis) || !axis_is_grey(choice->senses[choice->drive].axis));
}

/* Return: a column that is as likely to be the light as @best and differs from it, or NO_COLUMN. */
static int find_rival_light(const struct choice *choice, const enum evidence *evidence, int best)
{
	const struct column_sense *senses = choice->senses;
	int green = choice->table->heading.green, i;

	for (i = 0; i < choice->columns; i++)
		if (i != best && evidence[i] == LIKE_LIGHT && i != green && best != green &&
		    (senses[i].light == senses[best].light || senses[best].target) &&
		    !(senses[i].target && !senses[best].target && i > best) &&
		    !agree(choice, best, i, true))
			return i;
	return NO_COLUMN;
}

/* Return: the column to take though the values of none look like light, or NO_COLUMN. */
static int light_by_heading_alone(const struct choice *choice, const enum evidence *evidence,
				  int top, int candidates)
{
	const struct column_sense *sense = &choice->senses[top];

	if (!choice->by_heading)
		return NO_COLUMN;
	if (sense->light < LIGHT_SENSOR &&
	    (candidates > 1 || (top < choice->drive && sense->light == LIGHT_UNNAMED) ||
	     ((evidence[top] == EVEN_STEPS || evidence[top] == COPIES_DRIVE) &&
	      axis_is_grey(sense->axis))))
		return NO_COLUMN;
	if (evidence[top] == COPIES_DRIVE ||
	    (evidence[top] == EVEN_STEPS && !has_even_steps(choice, choice->drive)))
		curve_warn(choice->table->source,
			   "the light %s, which measured light seldom does; --curve-columns names other columns",
			   evidence[top] == COPIES_DRIVE ? "copies the other column" :
							   "moves in even steps");
	return top;
}

/* Return: 0 with @layout's light, -ENOENT if no column suits this drive, or -EINVAL to ask. */
static int choose_light(const struct choice *choice, struct layout *layout,
			struct srcdrv_error *error)
{
	const struct column_sense *senses = choice->senses;
	int i, top = NO_COLUMN, best = NO_COLUMN, candidates = 0, rival;
	enum evidence evidence[CSV_MAX_FIELDS];

	for (i = 0; i < choice->columns; i++) {
		evidence[i] = may_be_light(choice, i) ? test_as_light(choice, i) : NO_NUMBERS;
		if (evidence[i] == NO_NUMBERS)
			continue;
		candidates++;
		if (top < 0 || senses[i].light > senses[top].light)
			top = i;
		if (evidence[i] == LIKE_LIGHT &&
		    (best < 0 || senses[i].light > senses[best].light ||
		     (senses[i].light == senses[best].light &&
		      extent_of(choice, i).count > extent_of(choice, best).count)))
			best = i;
	}
	if (top < 0)
		return -ENOENT;
	if (best < 0 || (senses[top].light >= LIGHT_SENSOR && senses[best].light == LIGHT_UNNAMED &&
			 evidence[top] != TOO_FLAT)) {
		layout->light = light_by_heading_alone(choice, evidence, top, candidates);
		return layout->light < 0 ? -ENOENT : 0;
	}
	layout->light = best;
	/* The heading of one column speaks for it, and the values of another. */
	if (senses[top].light > senses[best].light && senses[top].light >= LIGHT_INTENSITY &&
	    (evidence[top] == WANDERS ||
	     (senses[top].light >= LIGHT_SENSOR && senses[best].light == LIGHT_UNNAMED)))
		return ask_between(choice, "the light", top, best, *layout, error);
	rival = find_rival_light(choice, evidence, best);
	if (rival >= 0 && choice->table->heading.line) {
		layout->light = senses[best].target ? rival : best;
		return ask_between(choice, "the light", best, rival, *layout, error);
	}
	if (rival >= 0)
		curve_warn(choice->table->source,
			   "there is no heading, and %s could be the light too; --curve-columns %d,%d takes that",
			   describe(choice, rival).text, layout->drive + 1, rival + 1);
	return 0;
}

/* Return: a column's largest size over its smallest; 1 for a constant, and 0 without numbers. */
static double swing_of(const struct choice *choice, int column)
{
	const double *values = column_of(choice, column);
	double least = INFINITY, most = 0;
	size_t i;

	for (i = 0; i < choice->table->count; i++) {
		least = fmin(least, fabs(values[i]));
		most = fmax(most, fabs(values[i]));
	}
	return least == most ? 1 : most / least;
}

/* Return: how early a column is tried as the drive; 0 for never. A steady supply comes late. */
static int score_drive(const struct choice *choice, int column)
{
	int rank = choice->senses[column].drive;

	/* A scale that the user gives for "Step,Level" is that of the first. */
	if (rank == DRIVE_STEP && choice->table->source->given.axis)
		rank = DRIVE_LEVEL;
	if (!rank || !swing_of(choice, column))
		return 0;
	return rank > DRIVE_UNNAMED && swing_of(choice, column) < LEAST_SWING ? DRIVE_UNNAMED :
										rank;
}

static int refuse_rival_drive(const struct choice *choice, const int *scores, struct layout layout,
			      struct srcdrv_error *error)
{
	int score = scores[layout.drive], i;

	/* Columns that no heading explains are further results if they follow the light. */
	for (i = 0; i < (score > DRIVE_UNNAMED ? choice->columns : layout.light); i++)
		if (i != layout.light && scores[i] == score && choice->table->heading.line &&
		    swing_of(choice, i) >= LEAST_SWING && !agree(choice, layout.drive, i, false))
			return ask_between(choice, "the voltage or grey level", layout.drive, i,
					   layout, error);
	return 0;
}

/* Volts beside grey levels may be a column's and not a cell's, which would shift the curve. */
static void warn_of_levels(const struct choice *choice, const int *scores, struct layout layout)
{
	int i;

	for (i = 0; scores[layout.drive] > DRIVE_GREY && i < choice->columns; i++) {
		if (scores[i] != DRIVE_GREY)
			continue;
		curve_warn(choice->table->source,
			   "the voltage must be that across the cell; --curve-columns %d,%d takes the grey levels instead",
			   i + 1, layout.light + 1);
		return;
	}
}

/* Return: as choose_light(), for the best drive that any light suits. */
static int try_drives(struct choice *choice, const int *scores, struct layout *layout,
		      struct srcdrv_error *error)
{
	bool tried = false;
	int score, i, ret;

	for (score = DRIVE_VOLTS; score; score--) {
		for (i = 0; i < choice->columns; i++) {
			/* A column without a name is tried only if it is the first of all. */
			if (scores[i] != score || (tried && score <= DRIVE_UNNAMED))
				continue;
			tried = true;
			layout->drive = i;
			order_rows(choice, i);
			ret = choose_light(choice, layout, error);
			if (ret != -ENOENT)
				return ret;
		}
	}
	return -ENOENT;
}

static int choose_on_evidence(struct choice *choice, struct layout *layout,
			      struct srcdrv_error *error)
{
	int scores[CSV_MAX_FIELDS], i, ret;

	for (i = 0; i < choice->columns; i++)
		scores[i] = score_drive(choice, i);
	ret = try_drives(choice, scores, layout, error);
	choice->by_heading = true;
	if (ret == -ENOENT)
		ret = try_drives(choice, scores, layout, error);
	if (ret == -ENOENT)
		return srcdrv_fail(error, -EINVAL,
				   "neither the headings nor the values show the curve's columns; %s 1,2",
				   HOW_TO_NAME);
	if (ret)
		return ret;
	warn_of_levels(choice, scores, *layout);
	return refuse_rival_drive(choice, scores, *layout, error);
}

static int take_given(const struct curve_table *table, struct layout *layout,
		      struct srcdrv_error *error)
{
	const struct column_sense *senses = table->heading.senses;
	int missing = -1;

	heading_layout(&table->heading, NULL, layout);
	if (layout->drive < 0 || senses[layout->drive].drive != DRIVE_GIVEN)
		missing = 0;
	else if (senses[layout->drive].light == LIGHT_GIVEN)
		return srcdrv_fail(error, -EINVAL, "--curve-columns names one column twice");
	else if (layout->light < 0 || senses[layout->light].light != LIGHT_GIVEN)
		missing = 1;
	if (missing < 0)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "--curve-columns: no single column is headed %s; give the whole heading, or the column's number from 1 to %d",
			   srcdrv_quote(table->source->given_columns[missing]).text,
			   CSV_MAX_FIELDS);
}

static int choose(struct choice *choice, struct layout *layout, struct srcdrv_error *error)
{
	const struct curve_table *table = choice->table;
	struct csv_row first;
	int ret;

	curve_split_row(&first, table, table->rows[0].text);
	choice->columns = max(first.count, table->heading.names.count);
	choice->values = calloc(choice->columns * table->count, sizeof(*choice->values));
	choice->order = calloc(table->count, sizeof(*choice->order));
	if (choice->values && choice->order) {
		load_values(choice);
		ret = choose_on_evidence(choice, layout, error);
	} else {
		ret = srcdrv_fail(error, -ENOMEM, "out of memory");
	}
	free(choice->values);
	free(choice->order);
	return ret;
}

/**
 * curve_choose_columns() - settle which columns are the drive and the light
 * @table: has at least one row; its source receives the two columns in words
 * @layout: receives them
 * @error: receives the reason for a failure, which is a question for the user
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int curve_choose_columns(const struct curve_table *table, struct layout *layout,
			 struct srcdrv_error *error)
{
	struct choice choice = { .table = table, .senses = table->heading.senses };
	int ret = table->source->given_columns[0].len ? take_given(table, layout, error) :
							choose(&choice, layout, error);

	if (ret)
		return ret;
	table->source->drive_column = describe(&choice, layout->drive);
	table->source->light_column = describe(&choice, layout->light);
	return 0;
}
