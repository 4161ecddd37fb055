// SPDX-License-Identifier: GPL-2.0-only
/* The status report in debugfs. */

#include "srcdrv_debugfs_status.h"

static const char *power_name(const struct srcdrv_power *power)
{
	if (!power->on)
		return "off";
	if (power->failed || power->on >> min(power->requested, power->ceiling))
		return "stuck";
	return power->on >> SRCDRV_POWER_LOGIC ? "on" : "logic";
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
	srcdrv_print(out, "bus-format=%s\n", snap->bus_format->name);
	if (picture_error)
		srcdrv_print(out, "voltages=none: %s\n", snap->why.text);
	else
		srcdrv_print(out, "voltages=available\n");
	srcdrv_print(out, "picture-assumption=%s\n", snap->assumption ?: "none");
	srcdrv_print(out, "refusal=%s\n", bridge->refusal.text[0] ? bridge->refusal.text : "none");
	print_transitions(&bridge->power, out);
	mutex_unlock(&bridge->lock);
}
