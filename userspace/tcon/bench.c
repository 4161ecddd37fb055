// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A project's test bench, and the module through which it runs a bitstream. */

#include <math.h>

#include "tcon/board.h"
#include "tcon/texts.h"
#include "tcon/verilog.h"

/* Rounded up to whole picoseconds, so that a clock at the chip's limit is not above it. */
static double half_ns(double period_ps)
{
	return ceil(period_ps / 2) / 1000;
}

/* The value of the select pins that gives the settings' inversion mode. */
static u32 selected_inversion(const struct tcon *tcon)
{
	u32 choice = 0;

	while (tcon->inversions[choice] != tcon->plan.config.inversion)
		choice++;
	return choice;
}

static void write_player(const struct tcon *tcon, FILE *file)
{
	const struct srcdrv_mode *mode = &tcon->plan.config.mode;
	const struct host_clock *clock = &tcon->clock;

	fprintf(file,
		"\n\tsrcdrv_tcon_player #(\n"
		"\t\t.H_ACTIVE(%u), .H_TOTAL(%u), .V_ACTIVE(%u), .V_TOTAL(%u), .READY_FRAMES(%u),\n",
		mode->h.active, mode->h.total, mode->v.active, mode->v.total,
		tcon_ready_frames(tcon));
	if (clock->divisor % clock->unit)
		fprintf(file, "\t\t.LONG_HALF_NS(%.3f), .LONG_PERIODS(%u), .PERIODS(%u),\n",
			half_ns(host_clock_longest_ps(clock, 1)), clock->divisor % clock->unit,
			clock->unit);
	fprintf(file,
		"\t\t.PCLK_HALF_NS(%.3f), .OSC_HALF_NS(%.3f), .FALLING(1'b%d)\n\t) player (\n"
		"\t\t.pclk(pclk), .de(de), .red(red), .green(green), .blue(blue), .enable(enable),\n"
		"\t\t.osc(osc), .ready(ready)\n\t);\n",
		half_ns(host_clock_shortest_ps(clock, 1)), half_ns(1e12 / tcon->osc_hz),
		tcon->falling);
	if (tcon->inversion_count)
		fprintf(file, "\tassign inversion_select = %u;\n", selected_inversion(tcon));
	if (tcon->test_pattern)
		fputs("\tassign test_pattern = 1'b0;\n", file);
}

/* These are the wires of wiring.md that pass the timing-only controller by. */
static void write_straight_wires(const struct tcon *tcon, FILE *file)
{
	static const char *const colours[] = { "blue", "green", "red" };
	const struct srcdrv_config *config = &tcon->plan.config;
	u32 bits = config->chip->bits, lane = 3;

	fprintf(file, "\twire clock = %spclk;\n\twire [%u:0] invert = %s0;\n\twire [%u:0] data = %s{",
		timing_only_inverts_clock(tcon) ? "!" : "", config->chip->ports - 1,
		config->data_invert == SRCDRV_DATA_INVERT_ON ? "~" : "", 3 * bits - 1,
		timing_only_inverts_colours(tcon) ? "~" : "");
	while (lane--)
		fprintf(file, "%s[7:%u]%s", colours[timing_only_lane_colour(tcon, lane)], 8 - bits,
			lane ? ", " : "};\n");
}

/* Write bench.v. */
void write_bench(const struct tcon *tcon, FILE *file)
{
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i;

	fputs("// Feeds picture.ppm to the controller, and dumps the glass's pins to tcon.vcd.\n\n"
	      "`timescale 1ns / 1ps\n\nmodule bench;\n\n\t/* verilator tracing_off */\n", file);
	if (tcon->timing_only)
		fputs("\twire [7:0] red, green, blue;\n", file);
	for (i = 0; i < count; i++)
		fprintf(file, "%s\t%s;\n",
			!port_is_input(&ports[i]) && port_is_input(&ports[i - 1]) ?
			"\t/* verilator tracing_on */\n" : "", port_declaration(&ports[i]).text);
	if (tcon->timing_only)
		write_straight_wires(tcon, file);
	write_player(tcon, file);
	fputs("\n\tsrcdrv_tcon controller (\n", file);
	for (i = 0; i < count; i++)
		fprintf(file, "\t\t.%s(%s)%s\n", ports[i].name, ports[i].name,
			i + 1 < count ? "," : "");
	fprintf(file, "\t);\n\n\tinitial begin\n\t\t$dumpfile(\"tcon.vcd\");\n\t\t$dumpvars(0%s",
		tcon->timing_only ? ", clock, invert, data" : "");
	for (i = 0; i < count; i++)
		if (!port_is_input(&ports[i]))
			fprintf(file, ", %s", ports[i].name);
	fprintf(file, ");\n\tend\n\nendmodule\n\n%s", tcon_player_text);
}

/* Write a module srcdrv_tcon that holds srcdrv_board, so that any bench can run a bitstream. */
void board_write_bench(const struct tcon *tcon, FILE *file)
{
	bool early = tcon->early_pulses;
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i;

	fputs("// Gives srcdrv_board the ports of srcdrv_tcon, for \"make check-bitstream\".\n\n"
	      "`timescale 1ns / 1ps\n\n", file);
	verilog_write_ports(tcon, file);
	if (early)
		fprintf(file,
			"\t// These pins count on the FPGA's own delay for their hold time.\n"
			"\tparameter real DELAY_NS = %.3f;\n",
			half_ns(host_clock_shortest_ps(&tcon->clock, 1)));
	for (i = 0; i < count && early; i++)
		if (!port_is_input(&ports[i]))
			fprintf(file, "\twire early_%s;\n\tassign #(DELAY_NS) %s = early_%s;\n",
				ports[i].name, ports[i].name, ports[i].name);
	fputs("\tsrcdrv_board board (\n", file);
	for (i = 0; i < count; i++) {
		const struct port *port = &ports[i];

		fprintf(file, "\t\t.%s(%s%s", port->name,
			early && !port_is_input(port) ? "early_" : "", port->name);
		if (port_is_colour(port))
			fprintf(file, "[7:%u]", board_lowest_bit(tcon, port));
		fputs(i + 1 < count ? "),\n" : ")\n", file);
	}
	fputs("\t);\n\nendmodule\n", file);
}
