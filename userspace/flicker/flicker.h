/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a cycle of frames does to the glass: flicker, DC stress and the cost of driving it. */
#ifndef SRCDRV_FLICKER_FLICKER_H
#define SRCDRV_FLICKER_FLICKER_H

#include "cells/sequence.h"

/**
 * struct cell_mean - one cell's column voltage, averaged over the cycle
 * @uv: the mean
 * @column: the cell's column
 * @line: the cell's line
 */
struct cell_mean {
	double uv;
	u32 column;
	u32 line;
};

/**
 * struct cycle_stats - all that must be known of a cycle to judge it at any VCOM
 * @sequence: the frames
 * @counts: for each frame, how many cells are at each of the sequence's levels
 * @lowest: the first cell with the lowest mean
 * @highest: the first cell with the highest mean
 * @travel_uv: the sum of every step that a column makes, up or down, in the cycle
 */
struct cycle_stats {
	const struct frame_sequence *sequence;
	u32 (*counts)[SEQUENCE_MAX_LEVELS];
	struct cell_mean lowest;
	struct cell_mean highest;
	u64 travel_uv;
};

/**
 * struct flicker - a cycle at one VCOM
 * @mean_light: over the panel and the frames, from 0 to 1
 * @percent: (max - min) / mean of the frames' mean light
 * @worst: the cell with the most DC
 * @dc_uv: the mean voltage across @worst, with its sign
 */
struct flicker {
	double mean_light;
	double percent;
	struct cell_mean worst;
	double dc_uv;
};

/* statistics.c */
int cycle_stats_gather(struct cycle_stats *stats, struct frame_sequence *sequence,
		       struct srcdrv_error *error);
void cycle_stats_free(struct cycle_stats *stats);

/* flicker.c */
struct flicker flicker_at(const struct cycle_stats *stats, double vcom_uv);
u32 flicker_least_dc_vcom_uv(const struct cycle_stats *stats);
u32 flicker_best_vcom_uv(const struct cycle_stats *stats);

/* drive-power.c */
double drive_column_power_uw(const struct cycle_stats *stats, double load_pf);
int drive_bus_toggles(const struct frame_sequence *sequence, enum srcdrv_data_invert data_invert,
		      double *mean, struct srcdrv_error *error);

#endif /* SRCDRV_FLICKER_FLICKER_H */
