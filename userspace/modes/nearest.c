// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The mode nearest to one that does not fit: with a longer line, a slower clock, or both. */

#include <srcdrv/plan.h>

#include "modes/nearest.h"

/* The clock falls in steps of one part in this many, down to half. */
#define CLOCK_STEPS	200

static bool fits(const struct srcdrv_config *config)
{
	struct srcdrv_error ignored;
	struct srcdrv_plan plan;

	srcdrv_plan_init(&plan, config);
	return !srcdrv_plan_check(&plan, &ignored);
}

/* Return: the shortest line that fits at this clock, up to twice the mode's; or 0. */
static u32 shortest_total(struct srcdrv_config config)
{
	u32 low = config.mode.h.total, high = min_t(u32, 2 * low, SRCDRV_MAX_TOTAL);

	config.mode.h.total = high;
	if (!fits(&config))
		return 0;
	while (low < high) {
		config.mode.h.total = (low + high) / 2;
		if (fits(&config))
			high = config.mode.h.total;
		else
			low = config.mode.h.total + 1;
	}
	return high;
}

/* Appends the mode of the same size that fits with the highest refresh rate, if there is one. */
void append_nearest_mode(const struct srcdrv_config *config, struct srcdrv_error *text)
{
	struct srcdrv_config trial = *config;
	struct srcdrv_mode best = config->mode;
	double best_rate = 0;
	u32 step, total;

	for (step = 0; step <= CLOCK_STEPS / 2; step++) {
		trial.mode.clock_khz =
			(u64)config->mode.clock_khz * (CLOCK_STEPS - step) / CLOCK_STEPS;
		total = trial.mode.clock_khz ? shortest_total(trial) : 0;
		if (!total || (double)trial.mode.clock_khz / total <= best_rate)
			continue;
		best_rate = (double)trial.mode.clock_khz / total;
		best.clock_khz = trial.mode.clock_khz;
		best.h.total = total;
	}
	if (best_rate)
		srcdrv_error_append(text, "; the nearest that fits is mode=%s,%u,%u,%u,%u,%u,%u,%u,%u",
				    SRCDRV_MHZ(best.clock_khz), best.h.active, best.h.sync_start,
				    best.h.sync_end, best.h.total, best.v.active, best.v.sync_start,
				    best.v.sync_end, best.v.total);
}
