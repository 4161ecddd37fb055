// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What "make prove" proves of a design. The limits are the chips', and not the plan's edges. */

#include "tcon/board.h"
#include "tcon/texts.h"

/* The periods of osc that the watchdog may take beyond its timeout: an echo may be on its way. */
#define WATCHDOG_SLACK	5
#define ROUNDING_PS	0.001

/* Every input of the controller is an input of the proof, and so is free. */
static void begin_proof(const struct tcon *tcon, const char *name, u32 claims, FILE *file)
{
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i;

	fprintf(file, "module prove_%s (\n", name);
	for (i = 0; port_is_input(&ports[i]); i++)
		fprintf(file, "\tinput %s,\n", port_declaration(&ports[i]).text);
	fprintf(file, "\toutput wire [%u:0] broken\n);\n\n", claims - 1);
	for (; i < count; i++)
		fprintf(file, "\t%s;\n", port_declaration(&ports[i]).text);
	fputs("\n\tsrcdrv_tcon controller (\n", file);
	for (i = 0; i < count; i++)
		fprintf(file, "\t\t.%s(%s)%s\n", ports[i].name, ports[i].name,
			i + 1 < count ? "," : "");
	fputs("\t);\n", file);
}

/* Return: "!" if a pulse on that pin is low, and else an empty text. */
static const char *sense(const struct tcon *tcon, enum port_kind kind)
{
	return port_idles_high(tcon, kind) != (kind == PORT_GATE_OFF) ? "!" : "";
}

static void write_low_outputs(const struct tcon *tcon, FILE *file)
{
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i;

	begin_proof(tcon, "low_outputs", 1, file);
	fputs("\tsrcdrv_tcon_low_outputs property_ (.enable(enable), .any_high(|{", file);
	for (i = 0; i < count; i++)
		if (!port_is_input(&ports[i]))
			fprintf(file, "%s%s", ports[i].name, i + 1 < count ? ", " : "");
	fputs("}));\n\tassign broken = 1'b0;\n\nendmodule\n\n", file);
}

static void write_watchdog(const struct tcon *tcon, FILE *file)
{
	begin_proof(tcon, "watchdog", 1, file);
	fprintf(file, "\tsrcdrv_tcon_watchdog_acts #(.RISES(%u)) property_ (\n"
		"\t\t.pclk(pclk), .osc(osc), .enable(enable), .broken(broken),\n"
		"\t\t.driven(ready || %slatch",
		tcon->echo_timeout + WATCHDOG_SLACK, sense(tcon, PORT_LATCH));
	if (port_width(tcon, PORT_GATE_OFF))
		fprintf(file, " || !(%sgate_off)", sense(tcon, PORT_GATE_OFF));
	fputs(")\n\t);\n\nendmodule\n\n", file);
}

/* Return: the fewest pixel clocks that always last as long as a limit; at least 1. */
static u32 least_clocks(const struct tcon *tcon, double ps)
{
	u32 clocks = max(ps / host_clock_longest_ps(&tcon->clock, 1), 1.0);

	while (host_clock_shortest_ps(&tcon->clock, clocks) + ROUNDING_PS < ps)
		clocks++;
	return clocks;
}

static u32 least_for_rule(const struct tcon *tcon, enum srcdrv_rule rule)
{
	const struct srcdrv_chip *chip = tcon->plan.config.chip;
	const struct srcdrv_limit *limit = &chip->limits[rule];
	double ps = (double)limit->ps - chip->tolerance_ps;

	return max(limit->clocks * tcon->plan.clock_divider + (ps > 0 ? least_clocks(tcon, ps) : 0),
		   1U);
}

/* Return: the most pixel clocks that never outlast a limit, or 0 if the chip has none. */
static u32 most_for_rule(const struct tcon *tcon, enum srcdrv_rule rule)
{
	const struct srcdrv_limit *limit = &tcon->plan.config.chip->limits[rule];
	u32 clocks = max(limit->ps / host_clock_shortest_ps(&tcon->clock, 1) + 1, 1.0);

	while (clocks && host_clock_longest_ps(&tcon->clock, clocks) > limit->ps + ROUNDING_PS)
		clocks--;
	return limit->symbol ? limit->clocks * tcon->plan.clock_divider + clocks : 0;
}

static void write_width(FILE *file, u32 *count, const char *not, const char *pin, u32 least,
			u32 most)
{
	fprintf(file, "\tsrcdrv_tcon_width #(.LEAST(%u), .MOST(%u)) width_%u (\n"
		"\t\t.clk(pclk), .ready(ready), .pulse(%s%s), .broken(broken[%u])\n\t);\n",
		least, most, *count, not, pin, *count);
	++*count;
}

static void write_widths(const struct tcon *tcon, FILE *file)
{
	const struct srcdrv_gate *gate = tcon->plan.config.gate;
	u32 divider = tcon->plan.clock_divider, count = 0, bank;

	begin_proof(tcon, "widths",
		    2 * tcon->plan.config.banks + (gate ? 2 : 0) + port_width(tcon, PORT_GATE_OFF),
		    file);
	for (bank = 0; bank < tcon->plan.config.banks; bank++) {
		write_width(file, &count, sense(tcon, PORT_START),
			    port_of(tcon, PORT_START, bank).name, divider, divider);
		write_width(file, &count, sense(tcon, PORT_LATCH),
			    port_of(tcon, PORT_LATCH, bank).name,
			    least_for_rule(tcon, SRCDRV_RULE_LATCH_WIDTH),
			    most_for_rule(tcon, SRCDRV_RULE_LATCH_WIDTH_MAX));
	}
	if (gate) {
		double tolerance_ps = 1e3 * gate->tolerance_ns;

		write_width(file, &count, sense(tcon, PORT_GATE_CLOCK), "gate_clock",
			    least_clocks(tcon, 1e3 * gate->clock_high_ns - tolerance_ps), 0);
		write_width(file, &count, gate->clock_falling ? "" : "!", "gate_clock",
			    least_clocks(tcon, 1e3 * gate->clock_low_ns - tolerance_ps), 0);
		if (port_width(tcon, PORT_GATE_OFF))
			write_width(file, &count, sense(tcon, PORT_GATE_OFF), "gate_off",
				    least_clocks(tcon, 1e3 * gate->off_width_ns - tolerance_ps), 0);
	}
	fputs("\nendmodule\n\n", file);
}

/* Write a module for each proof, and the properties that they use. */
void write_proofs(const struct tcon *tcon, FILE *file)
{
	fputs("// For \"make prove\". The widths are the chips' limits, in pixel clocks.\n\n",
	      file);
	write_low_outputs(tcon, file);
	write_watchdog(tcon, file);
	write_widths(tcon, file);
	fputs(tcon_properties_text, file);
}
