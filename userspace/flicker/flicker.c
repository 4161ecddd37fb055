// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Flicker and DC at any VCOM, and the VCOM that gives the least of each. */

#include "flicker/flicker.h"

/*
 * Far from the balanced VCOM both polarities saturate the glass, so there is
 * no flicker but no picture either. The search stays within avdd divided by
 * this of the balance.
 */
#define REACH_PER_AVDD	8
#define SCAN_STEPS	200
/* In percent. A VCOM with more DC is chosen only if it lowers the flicker by more than this. */
#define NEGLIGIBLE	0.0001

/**
 * flicker_at() - work out the flicker and DC at one VCOM
 * @stats: the cycle
 * @vcom_uv: the common electrode
 *
 * Return: its flicker and its DC.
 */
struct flicker flicker_at(const struct cycle_stats *stats, double vcom_uv)
{
	const struct frame_sequence *sequence = stats->sequence;
	double cells = (double)srcdrv_config_columns(&sequence->config) * sequence->lines;
	double low_uv = glass_cell_uv(&sequence->glass, stats->lowest.uv, vcom_uv);
	double high_uv = glass_cell_uv(&sequence->glass, stats->highest.uv, vcom_uv);
	double lights[SEQUENCE_MAX_LEVELS], least = INFINITY, most = 0, mean = 0;
	u32 frame, level;

	for (level = 0; level < sequence->level_count; level++)
		lights[level] = glass_light(&sequence->glass, sequence->levels[level].uv, vcom_uv);
	for (frame = 0; frame < sequence->cycle; frame++) {
		double light = 0;

		for (level = 0; level < sequence->level_count; level++)
			light += stats->counts[frame][level] * lights[level];
		least = fmin(least, light);
		most = fmax(most, light);
		mean += light / sequence->cycle;
	}
	return (struct flicker){
		.mean_light = mean / cells,
		.percent = mean ? 100 * (most - least) / mean : 0,
		.worst = high_uv >= -low_uv ? stats->highest : stats->lowest,
		.dc_uv = high_uv >= -low_uv ? high_uv : low_uv,
	};
}

/**
 * flicker_least_dc_vcom_uv() - find the VCOM midway between the extreme cells
 * @stats: the cycle
 *
 * Return: the VCOM, from 0 to avdd, that leaves the least DC on the worst cell.
 */
u32 flicker_least_dc_vcom_uv(const struct cycle_stats *stats)
{
	const struct frame_sequence *sequence = stats->sequence;
	double middle_uv = (stats->lowest.uv + stats->highest.uv) / 2;

	return lround(clamp(middle_uv - sequence->glass.kickback_uv, 0, sequence->config.avdd_uv));
}

static double legal_vcom_uv(const struct cycle_stats *stats, double uv)
{
	return clamp(uv, 0, stats->sequence->config.avdd_uv);
}

static double percent_at(const struct cycle_stats *stats, double vcom_uv)
{
	return flicker_at(stats, legal_vcom_uv(stats, vcom_uv)).percent;
}

/* Flicker is V-shaped at its minimum, so use ternary search. */
static u32 refine_minimum(const struct cycle_stats *stats, double low_uv, double high_uv)
{
	while (high_uv - low_uv > 0.25) {
		double third = (high_uv - low_uv) / 3;

		if (percent_at(stats, low_uv + third) <= percent_at(stats, high_uv - third))
			high_uv -= third;
		else
			low_uv += third;
	}
	return lround(legal_vcom_uv(stats, (low_uv + high_uv) / 2));
}

/**
 * flicker_best_vcom_uv() - find the VCOM that trimming with a photometer would give
 * @stats: the cycle
 *
 * Return: the VCOM with the least flicker; of equals, the one with the least DC.
 */
u32 flicker_best_vcom_uv(const struct cycle_stats *stats)
{
	double step_uv = (double)stats->sequence->config.avdd_uv / REACH_PER_AVDD / SCAN_STEPS;
	u32 balance_uv = flicker_least_dc_vcom_uv(stats), best_uv = balance_uv;
	double least = percent_at(stats, best_uv);
	int i;

	/* Scan outwards from the balance, on each side in turn, and refine each local minimum. */
	for (i = 1; i <= 2 * SCAN_STEPS + 1 && least > NEGLIGIBLE; i++) {
		double uv = balance_uv + (i % 2 ? i / 2 : -i / 2) * step_uv;
		double here = percent_at(stats, uv);

		if (i < 2 * SCAN_STEPS && (here > percent_at(stats, uv - step_uv) ||
					   here > percent_at(stats, uv + step_uv)))
			continue;
		uv = refine_minimum(stats, uv - step_uv, uv + step_uv);
		here = percent_at(stats, uv);
		if (here < least - NEGLIGIBLE) {
			least = here;
			best_uv = uv;
		}
	}
	return best_uv;
}
