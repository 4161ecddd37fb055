/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Real columns: how far a place on one has followed its output, and each output's error.
 *
 *            driver_ohms    row 0       row 1             row n - 1
 *   output ----/\/\/----+--/\/\--+--/\/\--+-- ... --/\/\--+     a uniform RC line
 *                      ===      ===      ===             ===
 */
#ifndef SRCDRV_CELLS_LOAD_H
#define SRCDRV_CELLS_LOAD_H

#include <srcdrv/plan.h>

/* No more lines than this count towards a cell's voltage. */
#define LOAD_MAX_LINES	256
/* LOAD_MAX_LINES is enough for a time constant of up to this many line periods. */
#define LOAD_MAX_PERIODS 16

struct load;

/**
 * struct load_figures - what the user says of the columns
 * @ohms: the resistance of a whole column
 * @pf: the capacitance of a whole column; 0 for columns that follow at once
 * @driver_ohms: an output's resistance
 * @deviates: the outputs have errors
 * @seed: chooses the outputs' errors
 */
struct load_figures {
	double ohms;
	double pf;
	double driver_ohms;
	bool deviates;
	u32 seed;
};

/**
 * struct drive - when the outputs drove a line, in seconds before a row shut
 * @from_s: when they began to drive it; negative if the row had shut by then
 * @until_s: when they began to float or to drive the next line; negative if the row had shut
 */
struct drive {
	double from_s;
	double until_s;
};

/**
 * struct history - the lines that were on the columns until a row shut
 * @columns: the number of columns in a line
 * @times: gives the drive of the line that came @back lines before the row's own.
 *	It returns false if no such line is known.
 * @voltages: gives that line's voltages; returns 0 or a negative error number
 * @context: the first argument of both
 */
struct history {
	u32 columns;
	bool (*times)(void *context, u32 back, struct drive *drive);
	int (*voltages)(void *context, u32 back, s32 *uv);
	void *context;
};

int load_new(struct load **load, const struct load_figures *figures,
	     const struct srcdrv_config *config, struct srcdrv_error *error);
double load_time_constant_s(const struct load *load);
int load_settle(struct load *load, u32 row, const struct history *history, s32 *uv);
void load_deviate(const struct load *load, s32 *uv);
struct drive load_planned_drive(const struct srcdrv_plan *plan, u32 row, u32 back);

#endif /* SRCDRV_CELLS_LOAD_H */
