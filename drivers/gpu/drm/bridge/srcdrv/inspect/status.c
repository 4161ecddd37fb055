// SPDX-License-Identifier: GPL-2.0-only
/* The status report in debugfs. */

#include "inspect/status.h"

static const char *power_name(const struct srcdrv_power *power)
{
	if (srcdrv_power_is_stuck(power))
		return "stuck";
	if (!power->on)
		return "off";
	return power->on >> SRCDRV_POWER_LOGIC ? "on" : "logic";
}

static void print_analogue(const struct srcdrv_power *power, const struct srcdrv_out *out)
{
	const char *obstacle = srcdrv_power_obstacle(power);
	unsigned int step, left_on = 0;

	if (!obstacle) {
		srcdrv_print(out, "analogue=on\n");
		return;
	}
	srcdrv_print(out, "analogue=");
	for (step = SRCDRV_POWER_LOGIC; step < SRCDRV_STEP_COUNT; step++)
		if (srcdrv_supplies_is_on(&power->supplies, step) ||
		    (step == SRCDRV_STEP_DAC && power->dacs.tuner.count &&
		     test_bit(step, &power->on)))
			srcdrv_print(out, "%s%s", left_on++ ? ", " : "unsafe: ",
				     srcdrv_step_names[step]);
	srcdrv_print(out, "%s %s\n", left_on ? " did not go off, though" : "off:", obstacle);
}

static void print_vcom(const struct srcdrv_power *power, const struct srcdrv_out *out)
{
	const struct srcdrv_supplies *supplies = &power->supplies;

	if (srcdrv_tuner_has_vcom(&power->dacs.tuner))
		srcdrv_print(out, "vcom-supply=%s V\n", SRCDRV_VOLTS(power->config->vcom_uv));
	else if (!supplies->vcom_uv)
		srcdrv_print(out, "vcom-supply=unknown: no regulator reports it\n");
	else if (srcdrv_supplies_vcom_differs(supplies))
		srcdrv_print(out, "vcom-supply=%s V, not the %s V given\n",
			     SRCDRV_VOLTS(supplies->vcom_uv),
			     SRCDRV_VOLTS(supplies->vcom_given_uv));
	else
		srcdrv_print(out, "vcom-supply=%s V\n", SRCDRV_VOLTS(supplies->vcom_uv));
}

static void print_pair(const char *key, const char *first, const char *second,
		       const struct srcdrv_out *out)
{
	srcdrv_print(out, "%s=%s%s%s\n", key, first ?: "", first && second ? "," : "",
		     second ?: (first ? "" : "none"));
}

/* What the board's wiring lets the bridge do. */
static void print_means(const struct srcdrv_power *power, const struct srcdrv_out *out)
{
	const struct srcdrv_tuner *tuner = &power->dacs.tuner;
	unsigned int step, count = 0;

	print_pair("dacs", tuner->references ? "gamma" : NULL,
		   srcdrv_tuner_has_vcom(tuner) ? "vcom" : NULL, out);
	print_pair("drain", power->controls.drain ? "pin" : NULL,
		   tuner->references ? "dacs" : NULL, out);
	srcdrv_print(out, "crash-cuts=");
	for (step = 0; step < SRCDRV_STEP_COUNT; step++)
		if (power->supplies.crash_pin[step])
			srcdrv_print(out, "%s%s", count++ ? "," : "", srcdrv_step_names[step]);
	srcdrv_print(out, "%s\n", count ? "" : "none");
}

static void print_transitions(const struct srcdrv_power *power, const struct srcdrv_out *out)
{
	unsigned long i = power->transitions - min_t(unsigned long, power->transitions,
						     SRCDRV_POWER_HISTORY);

	for (; i != power->transitions; i++) {
		const struct srcdrv_transition *entry = &power->history[i % SRCDRV_POWER_HISTORY];
		struct timespec64 time = ktime_to_timespec64(entry->time);

		srcdrv_print(out, "transition=%lld.%06ld %s %s%s\n", time.tv_sec,
			     time.tv_nsec / NSEC_PER_USEC, srcdrv_step_names[entry->step],
			     entry->on ? "on" : "off", entry->error ? " failed" : "");
	}
}

/**
 * srcdrv_report_status() - power, mode, formats, and why something was refused
 * @bridge: the bridge
 * @snap: from an attempt to read the picture
 * @picture_error: that attempt's result
 * @out: receives the report
 */
void srcdrv_report_status(struct srcdrv_bridge *bridge, const struct srcdrv_snapshot *snap,
			  int picture_error, const struct srcdrv_out *out)
{
	__le32 fourcc = cpu_to_le32(snap->fourcc);

	mutex_lock(&bridge->lock);
	srcdrv_print(out, "power=%s\nmode=", power_name(&bridge->power));
	srcdrv_mode_print(&snap->config.mode, out);
	srcdrv_print(out, "\npixel-format=%.4s\n", fourcc ? (const char *)&fourcc : "none");
	srcdrv_print(out, "bus-format=%s%s\n",
		     bridge->bus_format_is_known ? "" :
		     "unknown: the connector names none, so the model assumes ",
		     snap->bus_format->name);
	if (picture_error)
		srcdrv_print(out, "voltages=none: %s\n", snap->why.text);
	else
		srcdrv_print(out, "voltages=available\n");
	srcdrv_print(out, "picture-assumption=%s\n", snap->assumption ?: "none");
	srcdrv_print(out, "refusal=%s\n", bridge->refusal.text[0] ? bridge->refusal.text : "none");
	print_analogue(&bridge->power, out);
	print_vcom(&bridge->power, out);
	print_means(&bridge->power, out);
	print_transitions(&bridge->power, out);
	mutex_unlock(&bridge->lock);
}
