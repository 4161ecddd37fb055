// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Verilog file: a top module that holds the design's numbers, and then the modules of rtl/. */

#include <srcdrv/report.h>

#include "io/output.h"
#include "tcon/texts.h"
#include "tcon/verilog.h"

/* Begins each line that passes through it with "//". */
struct comment {
	FILE *file;
	bool in_line;
};

static __printf(2, 0) void comment_vprintf(void *context, const char *format, va_list args)
{
	struct comment *comment = context;
	char text[1024], *at;

	vsnprintf(text, sizeof(text), format, args);
	for (at = text; *at; at++) {
		if (!comment->in_line)
			fputs("//\t", comment->file);
		fputc(*at, comment->file);
		comment->in_line = *at != '\n';
	}
}

static void write_head(const struct tcon *tcon, FILE *file)
{
	struct comment comment = { file, false };

	/* In two pieces, or licence checkers would take it for this file's own. */
	fprintf(file, "// SPDX-%s: GPL-2.0-only OR MIT\n//\n", "License-Identifier");
	fputs("// A timing controller for bare TFT glass, from srcdrv " SRCDRV_VERSION ". Its settings:\n//\n",
	      file);
	srcdrv_report_config(&tcon->plan.config, &(struct srcdrv_out){ comment_vprintf, &comment });
	fprintf(file, "//\n// pclk is %s MHz and osc is %s MHz. %s\n\n",
		SRCDRV_MHZ(tcon->plan.config.mode.clock_khz), srcdrv_decimal(tcon->osc_hz, 6).text,
		tcon_has_line_buffer(tcon) ? "Each line goes through a line buffer." :
					     "No line buffer is needed.");
	fputs("`timescale 1ns / 1ps\n`default_nettype none\n"
	      "/* verilator lint_off DECLFILENAME */\n\n", file);
}

/* Write the head of the module srcdrv_tcon. */
void verilog_write_ports(const struct tcon *tcon, FILE *file)
{
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i;

	fputs("module srcdrv_tcon (\n", file);
	for (i = 0; i < count; i++)
		fprintf(file, "\t%s %s%s\n", port_is_input(&ports[i]) ? "input" : "output",
			port_declaration(&ports[i]).text, i + 1 < count ? "," : "");
	fputs(");\n\n", file);
}

static void write_number(FILE *file, const char *name, u32 value)
{
	fprintf(file, "\t\t.%s(%u),\n", name, value);
}

static void write_flag(FILE *file, const char *name, bool value)
{
	fprintf(file, "\t\t.%s(1'b%d),\n", name, value);
}

static void write_mode(const struct srcdrv_config *config, FILE *file)
{
	write_number(file, "H_ACTIVE", config->mode.h.active);
	write_number(file, "H_TOTAL", config->mode.h.total);
	write_number(file, "V_ACTIVE", config->mode.v.active);
	write_number(file, "V_TOTAL", config->mode.v.total);
	write_flag(file, "ODD_POSITIVE", config->chip->odd_positive_level);
	write_flag(file, "START_LOW", config->chip->start_active_low);
	write_flag(file, "LATCH_LOW", config->chip->latch_active_low);
}

static void write_data_path(const struct srcdrv_config *config, FILE *file)
{
	const struct srcdrv_chip *chip = config->chip;

	write_number(file, "BITS", chip->bits);
	write_number(file, "LANES", chip->lanes);
	write_number(file, "PORTS", chip->ports);
	write_flag(file, "RSDS", chip->rsds);
	write_flag(file, "CLOCK_FALLING", chip->clock_falling);
	write_number(file, "START_DELAY", config->start_delay);
	write_number(file, "OUTPUTS", config->outputs);
	write_number(file, "CHIPS", config->chips);
	write_number(file, "BANKS", config->banks);
	write_number(file, "OFFSET", config->offset);
	write_flag(file, "MIRROR", config->mirror);
	write_flag(file, "SHIFT_LEFT", config->shift == SRCDRV_SHIFT_LEFT);
	fprintf(file, "\t\t.STRIPES(\"%s\"),\n",
		srcdrv_key_choices(SRCDRV_KEY_ORDER)[config->order]);
	write_flag(file, "NORMALLY_BLACK", config->glass == SRCDRV_GLASS_NORMALLY_BLACK);
	write_flag(file, "DITHER", srcdrv_config_dithers(config));
	write_flag(file, "INVERT_ALWAYS", config->data_invert == SRCDRV_DATA_INVERT_ON);
	write_flag(file, "INVERT_AUTO", config->data_invert == SRCDRV_DATA_INVERT_AUTO);
}

/* A value of the select pins that names no mode gets the one from the settings. */
static void write_inversions(const struct tcon *tcon, FILE *file)
{
	u32 bits = max(tcon_select_pins(tcon), 1U), choice = BIT(bits);

	write_number(file, "CHOICE_BITS", bits);
	fputs("\t\t.INVERSIONS({\n", file);
	while (choice--) {
		u32 mode = choice < tcon->inversion_count ? tcon->inversions[choice] :
							    tcon->plan.config.inversion;
		u32 first = mode, later = mode;

		if (mode == SRCDRV_INVERSION_DOT || mode == SRCDRV_INVERSION_1_2LINE) {
			first = 1;
			later = mode == SRCDRV_INVERSION_DOT ? 1 : 2;
		} else if (mode == SRCDRV_INVERSION_COLUMN) {
			first = 0;
			later = 0;
		}
		fprintf(file, "\t\t\t5'd%u, 5'd%u%s\t// %u: %s\n", first, later, choice ? "," : "",
			choice, srcdrv_key_choices(SRCDRV_KEY_INVERSION)[mode]);
	}
	fputs("\t\t}),\n", file);
}

static void write_line(const struct tcon *tcon, FILE *file)
{
	const struct srcdrv_plan *plan = &tcon->plan;

	write_number(file, "POLARITY_CLOCK", plan->polarity_clock);
	write_number(file, "LATCH_CLOCK", plan->latch_clock);
	write_number(file, "LATCH_CLOCKS", plan->latch_clocks);
	if (!plan->config.gate)
		return;
	write_number(file, "GATE_START_RISE", plan->gate.start_rise);
	write_number(file, "GATE_START_FALL", plan->gate.start_fall);
	write_number(file, "GATE_OFF_RISE", plan->gate.off_rise);
	write_number(file, "GATE_OFF_FALL", plan->gate.off_fall);
	write_number(file, "GATE_CLOCK_RISE", plan->gate.clock_rise);
	write_number(file, "GATE_CLOCK_FALL", plan->gate.clock_fall);
	write_number(file, "GATE_OFFSET", plan->gate.start_lead);
	write_flag(file, "GATE_CLOCK_EARLY", plan->gate.clock_lead);
	write_flag(file, "GATE_CLOCK_FALLING", plan->config.gate->clock_falling);
	write_flag(file, "GATE_START_LOW", plan->config.gate->start_active_low);
	write_flag(file, "GATE_OFF_LOW", plan->config.gate->off_active_low);
}

/* The core's outputs. Each holds the first bank in its lowest bits. */
static const struct core_output {
	const char *name;
	bool has_second;
	bool in_timing_only;
} core_outputs[PORT_KINDS] = {
	[PORT_CLOCK] = { "clocks_p", true, false },
	[PORT_CLOCK_N] = { "clocks_n", true, false },
	[PORT_START] = { "starts", false, true },
	[PORT_LATCH] = { "latches", false, true },
	[PORT_POLARITY] = { "polarities", false, true },
	[PORT_INVERT] = { "inverts", false, false },
	[PORT_DATA] = { "lanes_p", true, false },
	[PORT_DATA_N] = { "lanes_n", true, false },
	[PORT_GATE_CLOCK] = { "rows_clock", false, true },
	[PORT_GATE_START] = { "rows_start", false, true },
	[PORT_GATE_OFF] = { "rows_off", false, true },
	[PORT_READY] = { "scanning", false, true },
};

/* Return: the core's wire for one bit of an output, in the first half of a clock or the second. */
struct srcdrv_string verilog_core_bit(const struct port *port, u32 bit, bool second)
{
	const struct core_output *output = &core_outputs[port->kind];
	struct srcdrv_string text;

	snprintf(text.text, sizeof(text.text), "%s%s[%u]",
		 second && output->has_second ? "second_" : "", output->name,
		 port->bank * port->width + bit);
	return text;
}

static void write_core_output(const struct tcon *tcon, const struct core_use *use,
			      enum port_kind kind, bool second, bool declaration, FILE *file)
{
	const char *name = core_outputs[kind].name, *half = second ? "second_" : "";
	const char *unused = port_width(tcon, kind) && (!second || use->for_pads) ? "" : "unused_";
	u32 width = port_width(tcon, kind == PORT_DATA_N ? PORT_DATA : kind) ?: 1;

	if (kind <= PORT_DATA_N)
		width *= tcon->plan.config.banks;
	if (declaration)
		fprintf(file, "\twire [%u:0] %s%s%s;\n", width - 1, unused, half, name);
	else
		fprintf(file, "\t\t.%s%s(%s%s%s),\n", half, name, unused, half, name);
}

static void write_core_outputs(const struct tcon *tcon, const struct core_use *use,
			       bool declaration, FILE *file)
{
	enum port_kind kind;

	for (kind = PORT_CLOCK; kind <= PORT_READY; kind++) {
		if (tcon->timing_only && !core_outputs[kind].in_timing_only)
			continue;
		write_core_output(tcon, use, kind, false, declaration, file);
		if (core_outputs[kind].has_second)
			write_core_output(tcon, use, kind, true, declaration, file);
	}
}

/* Return: whether the timing-only controller's output registers take the falling edge. */
bool verilog_outputs_fall(const struct tcon *tcon, bool early)
{
	return tcon->timing_only && tcon->falling == early;
}

/* Write the core with the design's numbers, and a wire for each of its outputs. */
void verilog_write_core(const struct tcon *tcon, const struct core_use *use, FILE *file)
{
	write_core_outputs(tcon, use, true, file);
	fprintf(file, "\twire %s, %s;\n\n\tsrcdrv_tcon_%s #(\n", use->in_step, use->reset,
		tcon->timing_only ? "timing" : "core");
	write_mode(&tcon->plan.config, file);
	if (tcon->timing_only) {
		/* The registers at the pins take one clock, or two if both take the rising edge. */
		write_number(file, "START_LEAD",
			     timing_only_start_clocks(tcon) + 1 + (use->early && !tcon->falling));
	} else {
		write_data_path(&tcon->plan.config, file);
		fprintf(file, "\t\t.HAS_BARS(%s),\n", use->has_bars);
		write_flag(file, "FOR_PADS", use->for_pads);
	}
	write_inversions(tcon, file);
	write_line(tcon, file);
	if (tcon->rate_bits) {
		write_number(file, "RATE_BITS", tcon->rate_bits);
		write_number(file, "RATE_LEAST", tcon->rate_least);
	}
	write_number(file, "ECHO_CLOCKS", tcon->echo_clocks);
	fprintf(file, "\t\t.ECHO_TIMEOUT(%u)\n\t) core (\n\t\t.pclk(%s),\n\t\t.video_de(%sde),\n",
		tcon->echo_timeout, use->clock, use->video);
	if (!tcon->timing_only)
		fprintf(file, "\t\t.video_pixel({%sblue, %sgreen, %sred}),\n\t\t.bars_wanted(%s),\n",
			use->video, use->video, use->video, use->bars_wanted);
	fprintf(file, "\t\t.enable(%s),\n\t\t.osc(%s),\n\t\t.choice(%s),\n", use->enable, use->osc,
		tcon->inversion_count ? "inversion_select" : "1'b0");
	write_core_outputs(tcon, use, false, file);
	fprintf(file, "\t\t.in_step(%s),\n\t\t.resetting(%s)\n\t);\n\n", use->in_step, use->reset);
}

/* Write a register in the fabric for a one-bit output. It takes its idle level without a clock. */
void verilog_write_register(const struct tcon *tcon, const struct core_use *use,
			    const struct port *port, FILE *file)
{
	fprintf(file, "\tsrcdrv_tcon_edge #(.FALLING(1'b%d), .IDLE_HIGH(1'b%d)) %s_register (\n"
		"\t\t.clk(%s), .reset(%s), .enable(%s), .in(%s), .out(%s)\n\t);\n",
		verilog_outputs_fall(tcon, use->early), port_idles_high(tcon, port->kind),
		port->name, use->clock, use->reset, use->enable,
		verilog_core_bit(port, 0, false).text, port->name);
}

static void write_input(const struct tcon *tcon, const struct port *port, FILE *file)
{
	fprintf(file, "\treg [%u:0] taken_%s = 0;\n\talways @(%s pclk) taken_%s <= %s;\n",
		port->width - 1, port->name, tcon->falling ? "negedge" : "posedge", port->name,
		port->name);
}

/**
 * tcon_write_verilog() - write the whole controller as one Verilog-2005 file
 * @tcon: a design that tcon_design() has accepted
 * @file: where; the caller learns of a failed write from ferror()
 */
void tcon_write_verilog(const struct tcon *tcon, FILE *file)
{
	const struct core_use use = {
		.clock = "pclk", .osc = "osc", .enable = "enable", .in_step = "unused_in_step",
		.reset = tcon->timing_only ? "resetting" : "unused_resetting",
		.video = tcon->timing_only || tcon->falling ? "taken_" : "",
		.has_bars = tcon->test_pattern ? "1'b1" : "1'b0",
		.bars_wanted = tcon->test_pattern ? "test_pattern" : "1'b0",
	};
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i;

	write_head(tcon, file);
	verilog_write_ports(tcon, file);
	for (i = 0; i < count; i++)
		if (use.video[0] && port_is_video(&ports[i]))
			write_input(tcon, &ports[i], file);
	verilog_write_core(tcon, &use, file);
	for (i = 0; i < count; i++) {
		const struct port *port = &ports[i];

		if (port_is_input(port))
			continue;
		if (tcon->timing_only)
			verilog_write_register(tcon, &use, port, file);
		else
			fprintf(file, "\tassign %s = %s[%u +: %u];\n", port->name,
				core_outputs[port->kind].name, port->bank * port->width,
				port->width);
	}
	fprintf(file, "\nendmodule\n%s%s", tcon->timing_only ? tcon_timing_text : tcon_core_text,
		tcon_common_text);
	fputs("\n/* verilator lint_on DECLFILENAME */\n`default_nettype wire\n", file);
}
