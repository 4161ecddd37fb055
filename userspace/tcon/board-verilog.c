// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The top module of a bitstream: the core between one family's I/O cells. */

#include <math.h>

#include "tcon/board.h"
#include "tcon/texts.h"
#include "tcon/verilog.h"

/* A low pulse on enable that is shorter than this is ignored. */
#define SPIKE_PS	40000
#define BAUD		115200
/* The meter needs a line and two frames for a figure, and the video may be slower than wanted. */
#define METER_FRAMES	5

/* Return: the PLL's setting for the test pattern, with a rate of 0 if there can be no pattern. */
struct pll board_pattern_pll(const struct tcon *tcon)
{
	const struct srcdrv_mode *mode = &tcon->plan.config.mode;

	if (tcon->timing_only || mode->h.active < TCON_BARS)
		return (struct pll){};
	return family_pll(&tcon->fpga, tcon->osc_hz,
			  fmin(mode->clock_khz, host_clock_khz(&tcon->clock)));
}

static void write_ports(const struct board *board, FILE *file)
{
	u32 i;

	fputs("module srcdrv_board (\n", file);
	for (i = 0; i < board->wire_count; i++) {
		const struct board_wire *wire = &board->wires[i];

		fprintf(file, "\t%s wire ", port_is_input(&wire->port) ? "input" : "output");
		if (wire->port.width > 1)
			fprintf(file, "[%u:%u] ", wire->port.width - 1, wire->bit);
		i += wire->port.width - 1 - wire->bit;
		fprintf(file, "%s%s\n", wire->port.name, i + 1 < board->wire_count ? "," : "");
	}
	fputs(");\n\n", file);
}

static void write_pll(const struct tcon *tcon, FILE *file)
{
	struct pll pll = board_pattern_pll(tcon);

	fputs("\tlocalparam [0:0] PATTERN = 1'b1;\n", file);
	if (!pll.khz)
		return;
	fprintf(file, "\tsrcdrv_tcon_pad_pll #(\n\t\t.OSC_KHZ(%u), .DIVIDE_IN(%u), .MULTIPLY(%u), .OUT_SHIFT(%u)",
		tcon->osc_hz / 1000, pll.divide_in, pll.multiply, pll.out_shift);
	if (tcon->fpga.family == FPGA_GOWIN)
		fprintf(file, ", .OSC_MHZ(\"%s\"), .DIE(\"%s\")",
			srcdrv_decimal(tcon->osc_hz, 6).text, tcon->fpga.package);
	fputs("\n\t) pad_pll (.osc(osc_clock), .clk(early_clk));\n", file);
}

static void write_clocks(const struct tcon *tcon, FILE *file)
{
	fputs("\twire early_clk, clk, osc_clock, enabled;\n\n"
	      "\tsrcdrv_tcon_pad_clock pad_osc (.pin(osc), .clk(osc_clock));\n"
	      "`ifdef SRCDRV_PATTERN\n", file);
	write_pll(tcon, file);
	fputs("`else\n\tlocalparam [0:0] PATTERN = 1'b0;\n\tsrcdrv_tcon_pad_clock\n"
	      "`ifdef SRCDRV_DIRECT\n\t\t#(.DIRECT(1'b1))\n`endif\n"
	      "\t\tpad_pclk (.pin(pclk), .clk(early_clk));\n`endif\n", file);
	if (board_delays_data(tcon))
		fputs("\tsrcdrv_tcon_pad_delay later (.in(early_clk), .out(clk));\n", file);
	else
		fputs("\tassign clk = early_clk;\n", file);
	if (tcon->fpga_named)
		fprintf(file, "\tsrcdrv_tcon_filter #(.PCLK_CLOCKS(%.0f)) filter (\n"
			"\t\t.pclk(clk), .osc(osc_clock), .in(enable), .out(enabled)\n\t);\n\n",
			ceil(SPIKE_PS / host_clock_shortest_ps(&tcon->clock, 1)) + 1);
	else
		fputs("\tassign enabled = enable;\n\n", file);
}

static void write_inputs(const struct board *board, const struct tcon *tcon, FILE *file)
{
	u32 unread = tcon->fpga_named ? 8 - colour_bits_read(tcon) : 0, i;

	fputs("\twire taken_de;\n", file);
	if (!tcon->timing_only)
		fputs("\twire [7:0] taken_red, taken_green, taken_blue;\n`ifdef SRCDRV_PATTERN\n"
		      "\tassign {taken_de, taken_red, taken_green, taken_blue} = 0;\n`else\n",
		      file);
	for (i = 0; i < board->wire_count; i++) {
		const struct board_wire *wire = &board->wires[i];

		if (port_is_colour(&wire->port) && unread && wire->bit == unread)
			fprintf(file, "\tassign taken_%s[%u:0] = 0;\n", wire->port.name,
				unread - 1);
		if (port_is_video(&wire->port))
			fprintf(file, "\tsrcdrv_tcon_pad_in #(.FALLING(1'b%d)) %s (.clk(clk), .pin(%s), .level(taken_%s));\n",
				tcon->falling, board_pad_name(wire).text, wire->name, wire->name);
	}
	fputs(tcon->timing_only ? "\n" : "`endif\n\n", file);
}

/* An active-low pulse must not begin when the watchdog acts, so only enable clears its pin. */
static void write_bus_pad(const struct tcon *tcon, const struct core_use *use,
			  const struct board_wire *wire, FILE *file)
{
	enum port_kind kind = wire->port.kind;

	fprintf(file, "\tsrcdrv_tcon_pad_out #(.FALLING(1'b%d), .DDR(1'b%d)) %s (\n"
		"\t\t.clk(%s), .clear(%s), .first(%s), .second(%s), .pin(%s)\n\t);\n",
		verilog_outputs_fall(tcon, use->early), board_uses_ddr(tcon),
		board_pad_name(wire).text,
		kind == PORT_CLOCK || kind == PORT_CLOCK_N ? "early_clk" : "clk",
		port_idles_high(tcon, kind) ? "!enabled" : "resetting",
		verilog_core_bit(&wire->port, wire->bit, false).text,
		verilog_core_bit(&wire->port, wire->bit, true).text, wire->name);
}

static void write_report(const struct tcon *tcon, FILE *file)
{
	const struct srcdrv_mode *mode = &tcon->plan.config.mode;
	double khz = host_clock_khz(&tcon->clock), ms_clocks = tcon->osc_hz / 1e3;
	double wait_ms =
		fmin(fmax((double)METER_FRAMES * mode->h.total * mode->v.total / khz, 1), 1000);
	u32 line_bits = 1;
	char text[160], *at;

	snprintf(text, sizeof(text),
		 "width=\1/%u htotal=\2/%u height=\3/%u vtotal=\4/%u khz=\5/%.0f enable=\6\r\n",
		 mode->h.active, mode->h.total, mode->v.active, mode->v.total, khz);
	while (BIT(line_bits) < 2 * mode->h.total)
		line_bits++;
	fprintf(file, "\tsrcdrv_tcon_report #(\n\t\t.LENGTH(%zu),\n\t\t.TEXT(\"", strlen(text));
	for (at = text; *at; at++)
		fprintf(file, *at < ' ' ? "\\%03o" : "%c", *at);
	fprintf(file, "\"),\n\t\t.LINE_BITS(%u), .BIT_CLOCKS(%.0f), .MS_CLOCKS(%.0f), .WAIT_CLOCKS(%.0f)\n"
		"\t) report (\n\t\t.osc(osc_clock), .pclk(clk), .de(taken_de), .enable(enabled), .serial(serial)\n\t);\n",
		line_bits, (double)tcon->osc_hz / BAUD, ms_clocks, wait_ms * ms_clocks);
}

/* Write the module srcdrv_board, and those that it needs beside srcdrv_tcon.v. */
void board_write_verilog(const struct board *board, const struct tcon *tcon, FILE *file)
{
	const struct core_use use = {
		.clock = "clk", .osc = "osc_clock", .enable = "enabled", .video = "taken_",
		.in_step = "in_step", .reset = "resetting",
		.has_bars = tcon->test_pattern ? "1'b1" : "PATTERN",
		.bars_wanted = tcon->test_pattern ? "PATTERN || test_pattern" : "PATTERN",
		.for_pads = true, .early = tcon->early_pulses,
	};
	u32 i;

	fputs("// The top module of the bitstream. It takes the place of the module srcdrv_tcon, and puts\n"
	      "// the same core between the FPGA's I/O cells. The gate pins and ready have their registers\n"
	      "// in the fabric, because they must change when the pixel clock has stopped.\n\n"
	      "`timescale 1ns / 1ps\n\n", file);
	write_ports(board, file);
	write_clocks(tcon, file);
	write_inputs(board, tcon, file);
	verilog_write_core(tcon, &use, file);
	for (i = 0; i < board->wire_count; i++) {
		const struct board_wire *wire = &board->wires[i];

		if (port_is_source_bus(&wire->port))
			write_bus_pad(tcon, &use, wire, file);
		else if (wire->port.kind == PORT_LED)
			fprintf(file, "\tassign led = %sin_step;\n", tcon->fpga.led_low ? "!" : "");
		else if (wire->port.kind == PORT_SERIAL)
			write_report(tcon, file);
		else if (!port_is_input(&wire->port))
			verilog_write_register(tcon, &use, &wire->port, file);
	}
	fprintf(file, "\nendmodule\n%s%s%s%s", family_of(&tcon->fpga)->pads,
		tcon->timing_only ? "" : tcon_edge_text, tcon->fpga_named ? tcon_filter_text : "",
		port_width(tcon, PORT_SERIAL) ? tcon_report_text : "");
}
