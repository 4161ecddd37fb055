/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* DC: the mean over time of a cell's voltage, over whole cycles of the drive. */
#ifndef SRCDRV_CELLS_DC_H
#define SRCDRV_CELLS_DC_H

#include "cells/cells.h"

/**
 * struct dc_sum - the voltages of a row's cells, added up over time
 * @weight: the time so far, in any unit; 0 begins a new sum
 * @uv: for each column, the sum of each voltage times the time for which it was held
 */
struct dc_sum {
	double weight;
	double uv[3 * SRCDRV_MAX_SIZE];
};

/* The frames of one row of a capture. */
struct dc;

void levels_init(struct levels *levels, const struct srcdrv_config *config, bool balanced);
void dc_add(struct dc_sum *sum, const s32 *uv, u32 columns, double weight);
double dc_largest_uv(const struct dc_sum *sum, u32 columns);

struct dc *dc_new(struct cells *cells);
u32 dc_load(struct dc *dc, u32 row, bool with_guessed);
const struct hold *dc_kept(const struct dc *dc, u32 frame);
double dc_frame_ticks(const struct dc *dc, u32 frame);
double dc_imbalance(const struct dc *dc, u32 first, u32 count);
const struct dc_sum *dc_of_frames(struct dc *dc, u32 first, u32 count, const struct levels *levels);
double dc_worst_cycle_uv(struct dc *dc, u32 phase, u32 *frame);
const struct dc_sum *dc_of_cycles(struct dc *dc, const struct levels *levels);
const struct dc_sum *dc_of_row(struct dc *dc, u32 row, const struct levels *levels);
const struct levels *dc_drive_levels(const struct dc *dc);

static inline double dc_mean_uv(const struct dc_sum *sum, u32 column)
{
	return sum->uv[column] / sum->weight;
}

#endif /* SRCDRV_CELLS_DC_H */
