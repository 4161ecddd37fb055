// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Verilog file: a top module that holds the design's numbers, and then the modules of rtl/. */

#include <srcdrv/report.h>

#include "io/output.h"
#include "tcon/ports.h"
#include "tcon/texts.h"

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

static void write_ports(const struct tcon *tcon, FILE *file)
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

static void write_panel(const struct srcdrv_config *config, FILE *file)
{
	const struct srcdrv_chip *chip = config->chip;

	write_number(file, "H_ACTIVE", config->mode.h.active);
	write_number(file, "H_TOTAL", config->mode.h.total);
	write_number(file, "V_ACTIVE", config->mode.v.active);
	write_number(file, "V_TOTAL", config->mode.v.total);
	write_number(file, "BITS", chip->bits);
	write_number(file, "LANES", chip->lanes);
	write_number(file, "PORTS", chip->ports);
	write_flag(file, "RSDS", chip->rsds);
	write_flag(file, "ODD_POSITIVE", chip->odd_positive_level);
	write_flag(file, "CLOCK_FALLING", chip->clock_falling);
	write_flag(file, "START_LOW", chip->start_active_low);
	write_flag(file, "LATCH_LOW", chip->latch_active_low);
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

	write_number(file, "START_DELAY", plan->config.start_delay);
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

/* The core's output for both banks. One that the design has no port for goes to unused_NAME. */
static void write_output(const struct tcon *tcon, FILE *file, const char *name,
			 enum port_kind kind)
{
	struct port port = port_of(tcon, kind, 0);

	if (!port.width)
		fprintf(file, "\t\t.%s(unused_%s),\n", name, name);
	else if (tcon->plan.config.banks > 1 && kind <= PORT_DATA_N)
		fprintf(file, "\t\t.%s({%s, %s}),\n", name, port_of(tcon, kind, 1).name, port.name);
	else
		fprintf(file, "\t\t.%s(%s),\n", name, port.name);
}

static void write_unused(const struct tcon *tcon, FILE *file)
{
	u32 banks = tcon->plan.config.banks;

	if (!port_width(tcon, PORT_DATA_N))
		fprintf(file, "\twire [%u:0] unused_clocks_n;\n\twire [%u:0] unused_lanes_n;\n",
			banks - 1, banks * port_width(tcon, PORT_DATA) - 1);
	if (!port_width(tcon, PORT_GATE_CLOCK))
		fputs("\twire unused_rows_clock, unused_rows_start;\n", file);
	if (!port_width(tcon, PORT_GATE_OFF))
		fputs("\twire unused_rows_off;\n", file);
}

static void write_connections(const struct tcon *tcon, FILE *file)
{
	fprintf(file, "\t\t.pclk(pclk),\n\t\t.video_de(de),\n\t\t.video_pixel({blue, green, red}),\n"
		"\t\t.enable(enable),\n\t\t.osc(osc),\n\t\t.choice(%s),\n\t\t.bars_wanted(%s),\n",
		tcon->inversion_count ? "inversion_select" : "1'b0",
		tcon->test_pattern ? "test_pattern" : "1'b0");
	write_output(tcon, file, "clocks_p", PORT_CLOCK);
	write_output(tcon, file, "clocks_n", PORT_CLOCK_N);
	write_output(tcon, file, "starts", PORT_START);
	write_output(tcon, file, "latches", PORT_LATCH);
	write_output(tcon, file, "polarities", PORT_POLARITY);
	write_output(tcon, file, "inverts", PORT_INVERT);
	write_output(tcon, file, "lanes_p", PORT_DATA);
	write_output(tcon, file, "lanes_n", PORT_DATA_N);
	write_output(tcon, file, "rows_clock", PORT_GATE_CLOCK);
	write_output(tcon, file, "rows_start", PORT_GATE_START);
	write_output(tcon, file, "rows_off", PORT_GATE_OFF);
	fputs("\t\t.scanning(ready)\n", file);
}

/**
 * tcon_write_verilog() - write the whole controller as one Verilog-2005 file
 * @tcon: a design that tcon_design() has accepted
 * @file: where; the caller learns of a failed write from ferror()
 */
void tcon_write_verilog(const struct tcon *tcon, FILE *file)
{
	write_head(tcon, file);
	write_ports(tcon, file);
	write_unused(tcon, file);
	fputs("\n\tsrcdrv_tcon_core #(\n", file);
	write_panel(&tcon->plan.config, file);
	write_inversions(tcon, file);
	write_flag(file, "HAS_BARS", tcon->test_pattern);
	write_line(tcon, file);
	write_number(file, "ECHO_CLOCKS", tcon->echo_clocks);
	fprintf(file, "\t\t.ECHO_TIMEOUT(%u)\n\t) core (\n", tcon->echo_timeout);
	write_connections(tcon, file);
	fputs("\t);\n\nendmodule\n", file);
	fputs(tcon_modules_text, file);
	fputs("\n/* verilator lint_on DECLFILENAME */\n`default_nettype wire\n", file);
}
