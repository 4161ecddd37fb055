// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The gate drivers' part of the plan report. Scripts rely on its keys. */

#include <srcdrv/report.h>

/* The key is the pin's letters and digits: L/R gives gate-strap-lr. */
static void print_strap(const char *pin, bool high, const struct srcdrv_out *out)
{
	if (!pin)
		return;
	srcdrv_print(out, "gate-strap-");
	for (; *pin; pin++)
		if (isalnum((u8)*pin))
			srcdrv_print(out, "%c", tolower((u8)*pin));
	srcdrv_print(out, "=%s\n", high ? "high" : "low");
}

static void print_straps(const struct srcdrv_config *config, const struct srcdrv_out *out)
{
	const struct srcdrv_gate *gate = config->gate;
	const struct srcdrv_gate_pin_names *pins = &gate->pins;
	u32 code = gate->mode_codes[srcdrv_gate_choice(gate, config->gate_outputs)];
	bool forward = config->scan == SRCDRV_SCAN_FORWARD;

	srcdrv_print(out, "gate-start-pin=%s\n",
		     forward ? pins->start_forward : pins->start_reverse);
	print_strap(pins->scan, forward, out);
	print_strap(pins->mode[0], code & 2, out);
	print_strap(pins->mode[1], code & 1, out);
	print_strap(pins->all_on, true, out);
}

static void print_edges(const struct srcdrv_gate_plan *edges, bool has_off,
			const struct srcdrv_out *out)
{
	srcdrv_print(out, "gate-start-rises-at-clock=%u\n", edges->start_rise);
	if (has_off)
		srcdrv_print(out, "gate-off-rises-at-clock=%u\n", edges->off_rise);
	srcdrv_print(out, "gate-clock-rises-at-clock=%u\n", edges->clock_rise);
	if (has_off)
		srcdrv_print(out, "gate-off-falls-at-clock=%u\n", edges->off_fall);
	srcdrv_print(out, "gate-clock-falls-at-clock=%u\n", edges->clock_fall);
	srcdrv_print(out, "gate-start-falls-at-clock=%u\n", edges->start_fall);
	srcdrv_print(out, "gate-start-margin-ns=%lld\n", edges->start_margin_ns);
}

static void print_range(const char *name, struct srcdrv_gate_range uv, const struct srcdrv_out *out)
{
	srcdrv_print(out, "%s-min-microvolts=%d\n", name, uv.min);
	srcdrv_print(out, "%s-max-microvolts=%d\n", name, uv.max);
}

/**
 * srcdrv_report_gate() - the gate drivers, their straps, their pins' edges and the margins
 * @plan: a plan with a gate driver; the edges are left out if the rows cannot follow
 * @out: receives the report
 */
void srcdrv_report_gate(const struct srcdrv_plan *plan, const struct srcdrv_out *out)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_gate_plan *edges = &plan->gate;

	if (config->gate->origin.like) {
		srcdrv_print(out, "gate-like=%s\ngate-borrowed=", config->gate->origin.like);
		srcdrv_part_print_borrowed(&srcdrv_gate_format, config->gate, ",", out);
		srcdrv_print(out, "\n");
	}
	srcdrv_print(out, "gate-chips=%u\n", edges->chips);
	srcdrv_print(out, "gate-spare-outputs=%u\n",
		     edges->chips * config->gate_outputs - config->mode.v.active);
	print_straps(config, out);
	srcdrv_print(out, "gate-start-line=%u\n", edges->start_line);
	srcdrv_print(out, "columns-change-at-clock=%u\n", plan->change_clock);
	if (edges->clock_fall)
		print_edges(edges, config->gate->pins.off, out);
	if (config->gate->pins.off)
		srcdrv_print(out, "gate-off-margin-ns=%lld\n", edges->off_margin_ns);
	srcdrv_print(out, "gate-clock-period-margin-ns=%lld\n", edges->period_margin_ns);
	srcdrv_print(out, "gate-clock-width-margin-ns=%lld\n", edges->width_margin_ns);
	srcdrv_print(out, "row-shut-margin-ns=%lld\n", edges->shut_margin_ns);
	srcdrv_print(out, "row-charge-margin-ns=%lld\n", edges->charge_margin_ns);
	srcdrv_print(out, "row-open-margin-ns=%lld\n", edges->open_margin_ns);
	print_range("vgh", config->gate->vgh_uv, out);
	print_range("vgl", config->gate->vgl_uv, out);
	print_range("vgh-to-vgl", config->gate->swing_uv, out);
}
