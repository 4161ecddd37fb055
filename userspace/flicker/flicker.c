// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Flicker and DC at any VCOM, and the VCOM that gives the least of each. */

#include "flicker/flicker.h"

/*
 * Far from balance both polarities saturate the glass, and the flicker goes
 * with the picture. So the search keeps within this share of avdd of it.
 */
#define REACH_PER_AVDD	8
#define SCAN_STEPS	200
/* In percent: less flicker by no more than this is not worth more DC. */
#define NEGLIGIBLE	0.0001

/**
 * flicker_at() - judge a cycle
 * @census: the cycle
 * @vcom_uv: the common electrode
 *
 * Return: its flicker and its DC.
 */
struct flicker flicker_at(const struct census *census, double vcom_uv)
{
	const struct film *film = census->film;
	double cells = (double)srcdrv_config_columns(&film->config) * film->lines;
	double low_uv = glass_cell_uv(&film->glass, census->lowest.uv, vcom_uv);
	double high_uv = glass_cell_uv(&film->glass, census->highest.uv, vcom_uv);
	double lights[FILM_MAX_LEVELS], least = INFINITY, most = 0, mean = 0;
	u32 frame, level;

	for (level = 0; level < film->level_count; level++)
		lights[level] = glass_light(&film->glass, film->levels[level].uv, vcom_uv);
	for (frame = 0; frame < film->cycle; frame++) {
		double light = 0;

		for (level = 0; level < film->level_count; level++)
			light += census->counts[frame][level] * lights[level];
		least = fmin(least, light);
		most = fmax(most, light);
		mean += light / film->cycle;
	}
	return (struct flicker){
		.mean_light = mean / cells,
		.percent = mean ? 100 * (most - least) / mean : 0,
		.worst = high_uv >= -low_uv ? census->highest : census->lowest,
		.dc_uv = high_uv >= -low_uv ? high_uv : low_uv,
	};
}

/**
 * flicker_least_dc_vcom_uv() - balance the worst cells
 * @census: the cycle
 *
 * Return: the VCOM, from 0 to avdd, that leaves the least DC on the worst cell.
 */
u32 flicker_least_dc_vcom_uv(const struct census *census)
{
	const struct film *film = census->film;

	return lround(clamp((census->lowest.uv + census->highest.uv) / 2 - film->glass.kickback_uv,
			    0, film->config.avdd_uv));
}

static double legal_vcom_uv(const struct census *census, double uv)
{
	return clamp(uv, 0, census->film->config.avdd_uv);
}

static double percent_at(const struct census *census, double vcom_uv)
{
	return flicker_at(census, legal_vcom_uv(census, vcom_uv)).percent;
}

/* A null is a corner, not a bowl, so this compares values and uses no slope. */
static u32 narrow(const struct census *census, double low_uv, double high_uv)
{
	while (high_uv - low_uv > 0.25) {
		double third = (high_uv - low_uv) / 3;

		if (percent_at(census, low_uv + third) <= percent_at(census, high_uv - third))
			high_uv -= third;
		else
			low_uv += third;
	}
	return lround(legal_vcom_uv(census, (low_uv + high_uv) / 2));
}

/**
 * flicker_best_vcom_uv() - trim VCOM as one would with a photometer
 * @census: the cycle
 *
 * Return: the VCOM with the least flicker; of equals, the one with the least DC.
 */
u32 flicker_best_vcom_uv(const struct census *census)
{
	double step_uv = (double)census->film->config.avdd_uv / REACH_PER_AVDD / SCAN_STEPS;
	u32 balance_uv = flicker_least_dc_vcom_uv(census), best_uv = balance_uv;
	double least = percent_at(census, best_uv);
	int i;

	/* Outwards from the balance, on each side in turn. */
	for (i = 1; i <= 2 * SCAN_STEPS + 1 && least > NEGLIGIBLE; i++) {
		double uv = balance_uv + (i % 2 ? i / 2 : -i / 2) * step_uv;
		double here = percent_at(census, uv);

		if (i < 2 * SCAN_STEPS && (here > percent_at(census, uv - step_uv) ||
					   here > percent_at(census, uv + step_uv)))
			continue;
		uv = narrow(census, uv - step_uv, uv + step_uv);
		here = percent_at(census, uv);
		if (here < least - NEGLIGIBLE) {
			least = here;
			best_uv = uv;
		}
	}
	return best_uv;
}
