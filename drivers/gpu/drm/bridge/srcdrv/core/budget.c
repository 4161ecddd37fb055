// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A source driver's power budget: what it dissipates, and the load that it can bear. */

#include <srcdrv/budget.h>

static u64 supply_uw(u32 uv, struct srcdrv_rating ua)
{
	return div_u64((u64)uv * (ua.max ?: ua.typical), 1000000);
}

/**
 * srcdrv_dissipation_uw() - the most that one chip turns into heat
 * @config: resolved settings
 * @charging_uw: the power that this chip spends on charging its columns
 *
 * The datasheets give each supply current at one voltage and clock, and it is
 * taken to hold at all others. An analogue current that was measured with a load
 * is mostly charging current already, so only the larger of the two counts.
 *
 * Return: microwatts.
 */
u64 srcdrv_dissipation_uw(const struct srcdrv_config *config, u64 charging_uw)
{
	const struct srcdrv_chip *chip = config->chip;
	u64 analogue_uw = supply_uw(config->avdd_uv, chip->avdd_ua);

	if (chip->avdd_ua_includes_load)
		analogue_uw = max(analogue_uw, charging_uw);
	else
		analogue_uw += charging_uw;
	return supply_uw(config->vcc_uv, chip->vcc_ua) + analogue_uw;
}

/* In the worst picture each output crosses all the references upwards in every second line. */
static u64 charging_nw_per_pf(const struct srcdrv_plan *plan)
{
	const struct srcdrv_config *config = &plan->config;
	u32 swing_mv = (config->gamma_uv[0] - config->gamma_uv[config->references - 1]) / 1000;
	u64 outputs = min(config->outputs, srcdrv_config_columns(config));
	u64 attojoules = outputs * swing_mv * (config->avdd_uv / 1000);
	u64 interval_ns = div_u64(2 * plan->line_ns * config->mode.v.total, config->mode.v.active);

	return div64_u64(attojoules, interval_ns ?: 1) + 1;
}

/**
 * srcdrv_plan_max_load_pf() - the largest column that the chips can drive with any picture
 * @plan: the plan
 *
 * Return: picofarads within both the rated load and the largest dissipation;
 * U32_MAX if the datasheet gives neither.
 */
u32 srcdrv_plan_max_load_pf(const struct srcdrv_plan *plan)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	u64 limit_uw = 1000ULL * chip->max_power_mw, spare_uw;
	u32 rated_pf = chip->load_pf ?: U32_MAX;

	if (!limit_uw)
		return rated_pf;
	if (srcdrv_dissipation_uw(config, 0) > limit_uw)
		return 0;
	/* Charging with the whole limit exceeds it by just what the chip itself takes. */
	spare_uw = limit_uw - (srcdrv_dissipation_uw(config, limit_uw) - limit_uw);
	return min_t(u64, rated_pf, div64_u64(spare_uw * 1000, charging_nw_per_pf(plan)));
}
