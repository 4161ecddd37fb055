// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Between times and bus clocks, for the plans of both the source and the gate drivers. */

#include <srcdrv/plan.h>

/**
 * srcdrv_plan_ps_clocks() - the fewest whole bus clocks that last for a time
 * @plan: the plan
 * @ps: the time, of up to a few milliseconds
 *
 * Return: the number of clocks.
 */
u32 srcdrv_plan_ps_clocks(const struct srcdrv_plan *plan, u64 ps)
{
	u64 divisor = SRCDRV_PS_KHZ * plan->clock_divider;

	return div64_u64(ps * plan->config.mode.clock_khz + divisor - 1, divisor);
}

/**
 * srcdrv_plan_clocks_ns() - the length of a number of bus clocks
 * @plan: the plan
 * @clocks: how many
 *
 * Return: nanoseconds, rounded up.
 */
u64 srcdrv_plan_clocks_ns(const struct srcdrv_plan *plan, u32 clocks)
{
	u32 khz = plan->config.mode.clock_khz;

	return div_u64(1000000ULL * clocks * plan->clock_divider + khz - 1, khz);
}
