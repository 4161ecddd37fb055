// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of what to wire where. */

#include "bus/wires.h"
#include "tcon/board.h"
#include "tcon/wiring-glass.h"

/* Return: the number of the host's pin that a wire goes to, or -ENOENT. */
static int host_pin_of(const struct tcon *tcon, const struct board_wire *wire)
{
	const struct host *host = &tcon->host;
	enum port_kind kind = wire->port.kind;

	if (kind == PORT_PCLK || kind == PORT_DE)
		return kind == PORT_DE ? host->de : host->pclk;
	if (kind == PORT_ENABLE || kind == PORT_READY)
		return host_control_pin(host, kind == PORT_READY ? HOST_READY : HOST_ENABLE);
	if (port_is_colour(&wire->port) && wire->bit >= 8 - colour_bits_read(tcon))
		return host_colour_pin(host, PORT_BLUE - kind, wire->bit);
	return -ENOENT;
}

/* Return: the supply of the bank that has a kind of port. */
static u32 bank_uv_of(const struct board *board, enum port_kind kind)
{
	u32 i;

	for (i = 0; i < board->wire_count; i++)
		if (board->wires[i].port.kind == kind)
			return board->wires[i].uv;
	return 0;
}

static void write_soc_pin(const struct tcon *tcon, const struct board_wire *wire, FILE *file)
{
	static const char *const others[PORT_KINDS] = {
		[PORT_OSC] = "(an oscillator)",
		[PORT_INVERSION_SELECT] = "(one of inversion-select-gpios)",
		[PORT_TEST_PATTERN] = "(a switch, or ground)",
		[PORT_LED] = "(the board's LED: lit while in step with the video)",
		[PORT_SERIAL] = "(the board's USB serial port, at 115200 baud)",
	};
	enum port_kind kind = wire->port.kind;
	int pin = host_pin_of(tcon, wire);

	if (pin >= 0)
		fputs(host_pin_name(&tcon->host, pin).text, file);
	else if (port_is_colour(&wire->port))
		fputs("(ground: not read)", file);
	else if (kind == PORT_OSC && tcon->fpga_named)
		fputs("(the board's oscillator)", file);
	else if (others[kind])
		fputs(others[kind], file);
}

/* The other wire of an RSDS pair has N for the P at the end of the name. */
static void write_pair_pin(struct srcdrv_string name, bool negative, FILE *file)
{
	size_t length = strlen(name.text);

	if (negative && name.text[length - 1] == 'P')
		fprintf(file, "%.*sN", (int)length - 1, name.text);
	else
		fprintf(file, "%s%s", name.text, negative ? ", the negative wire" : "");
}

static void write_start_pin(const struct srcdrv_config *config, u32 bank, FILE *file)
{
	u32 chip = bank + 1;

	while (config->shift == SRCDRV_SHIFT_LEFT && chip + config->banks <= config->chips)
		chip += config->banks;
	fprintf(file, "%s of chip %u", control_pin_name(config, WIRE_START), chip);
	if (config->chip->pins.start_all)
		fprintf(file, ", and every %s", config->chip->pins.start_all);
}

static void write_source_pin(const struct srcdrv_config *config, const struct board_wire *wire,
			     FILE *file)
{
	u32 wires = srcdrv_chip_lane_wires(config->chip);
	enum port_kind kind = wire->port.kind;

	if (kind == PORT_START)
		write_start_pin(config, wire->port.bank, file);
	else if (kind == PORT_CLOCK || kind == PORT_CLOCK_N)
		write_pair_pin(wire_name(config, 0, WIRE_CLOCK), kind == PORT_CLOCK_N, file);
	else if (kind == PORT_DATA || kind == PORT_DATA_N)
		write_pair_pin(wire_name(config, 0, 8 * (wire->bit / wires) + wire->bit % wires),
			       kind == PORT_DATA_N, file);
	else if (kind == PORT_INVERT)
		fputs(control_pin_name(config, WIRE_INVERT + wire->bit), file);
	else
		fputs(control_pin_name(config, kind == PORT_LATCH ? WIRE_LATCH : WIRE_POLARITY),
		      file);
	if (config->banks > 1)
		fprintf(file, " (%s chips)", wire->port.bank ? "even" : "odd");
}

static void write_glass_pin(const struct srcdrv_config *config, const struct board_wire *wire,
			    FILE *file)
{
	enum port_kind kind = wire->port.kind;

	if (kind >= PORT_CLOCK && kind <= PORT_DATA_N)
		write_source_pin(config, wire, file);
	else if (kind == PORT_GATE_CLOCK)
		fprintf(file, "%s of the gate drivers", config->gate->pins.clock);
	else if (kind == PORT_GATE_OFF)
		fprintf(file, "%s of the gate drivers", config->gate->pins.off);
	else if (kind == PORT_GATE_START)
		fprintf(file, "%s of the top gate driver", config->scan == SRCDRV_SCAN_FORWARD ?
			config->gate->pins.start_forward : config->gate->pins.start_reverse);
}

static void write_straight_wires(const struct tcon *tcon, FILE *file)
{
	const struct srcdrv_config *config = &tcon->plan.config;
	const struct host *host = &tcon->host;
	u32 bits = config->chip->bits, lane, bit;

	fprintf(file, "\n## From the SoC to the glass\n\n"
		"**The SoC drives its pins while vcc is off, which can destroy a chip.** So every glass pin,\n"
		"of this table and of the first, goes through a buffer that is fed from vcc, and whose outputs may be\n"
		"unpowered (Ioff), as in the 74LVC family. Its inputs must take 3.3 V as high, which that family's\n"
		"do not at a vcc of 5 V. The pins' timing allows %s ns between any two of its outputs; add any more,\n"
		"as between two packages, to WIRE_SKEW. The FPGA takes pclk and de before the buffer.\n\n"
		"| SoC pin | Buffer | Glass pin | SoC header |\n|---|---|---|---|\n"
		"| %s | %s | %s | %s |\n",
		srcdrv_decimal(TCON_BUFFER_SKEW_PS, 3).text, host_pin_name(host, host->pclk).text,
		timing_only_inverts_clock(tcon) ? "**inverting**" : "plain",
		wire_name(config, 0, WIRE_CLOCK).text, wiring_host_header(host, host->pclk).text);
	for (lane = 0; lane < 3; lane++) {
		for (bit = 0; bit < bits; bit++) {
			u32 pin = host_colour_pin(host, timing_only_lane_colour(tcon, lane),
						  8 - bits + bit);

			fprintf(file, "| %s | %s | %s | %s |\n", host_pin_name(host, pin).text,
				timing_only_inverts_colours(tcon) ? "**inverting**" : "plain",
				wire_name(config, 0, 8 * lane + bit).text,
				wiring_host_header(host, pin).text);
		}
	}
	for (bit = 0; bit < config->chip->ports; bit++)
		fprintf(file, "| (%s) | | %s | |\n",
			config->data_invert == SRCDRV_DATA_INVERT_ON ? "vcc" : "ground",
			control_pin_name(config, WIRE_INVERT + bit));
}

static void write_notes(const struct tcon *tcon, FILE *file)
{
	const struct host *host = &tcon->host;
	const struct fpga *fpga = &tcon->fpga;

	fprintf(file, "# Wiring\n\nThe SoC is a %s, as from\n"
		"`srcdrv dts --board %s --dpi-format %s --pclk-edge %s`.\n",
		host->file.title, host->file.built_in ? host->file.name : "host.board",
		srcdrv_dpi_formats[host->format], host_edges[tcon->falling]);
	if (host->file.note[0])
		fprintf(file, "%s\n", host->file.note);
	fprintf(file, "\nThe FPGA's pins are those of %s.\n",
		family_of(fpga)->pin_file);
	if (tcon->fpga_named)
		fprintf(file, "Its board is the %s.%s%s\n", fpga->file.title,
			fpga->file.note[0] ? " " : "", fpga->file.note);
	fputs("\n**Pull enable, ready and each output for the glass down with 4.7 kilohms, at the FPGA.** An FPGA may pull\n"
	      "its pins up until it is loaded, and the source bus floats if it is disabled without a clock.\n",
	      file);
	if (tcon->plan.config.chip->rsds)
		fputs("**The clock and data pairs are RSDS.** Each needs [resistors](#rsds).\n",
		      file);
}

static void write_headers(const struct board *board, const struct tcon *tcon, FILE *file)
{
	u32 i;

	fputs("\n## On the headers\n\n| Wire | SoC header | FPGA header |\n|---|---|---|\n", file);
	for (i = 0; i < board->wire_count; i++) {
		const struct board_wire *wire = &board->wires[i];
		struct srcdrv_string soc = { "" };
		struct srcdrv_string fpga = board_header_place(&tcon->fpga.file, wire->pin);
		int pin = host_pin_of(tcon, wire);

		if (pin >= 0)
			soc = wiring_host_header(&tcon->host, pin);
		if (soc.text[0] || fpga.text[0])
			fprintf(file, "| %s | %s | %s |\n", wire->name, soc.text, fpga.text);
	}
}

/* Return: whether the colour wires are high, behind any buffer, for the smallest swing. */
static bool colour_level_to_drain(const struct tcon *tcon)
{
	bool inverted = tcon->timing_only && timing_only_inverts_colours(tcon);

	return (tcon->plan.config.glass == SRCDRV_GLASS_NORMALLY_WHITE) != inverted;
}

/* Write a Markdown table of each wire's SoC pin, FPGA pin and glass pin, and then the rest. */
void board_write_wiring(const struct board *board, const struct tcon *tcon, FILE *file)
{
	const struct srcdrv_config *config = &tcon->plan.config;
	struct srcdrv_error warning;
	u32 i;

	write_notes(tcon, file);
	if (!tcon->timing_only &&
	    wiring_bank_warning(config, bank_uv_of(board, PORT_LATCH), &warning))
		fprintf(file, "\n**Warning: %s.**\n", warning.text);
	fputs("\n| Port | SoC pin | FPGA pin | Glass pin |\n|---|---|---|---|\n", file);
	for (i = 0; i < board->wire_count; i++) {
		const struct board_wire *wire = &board->wires[i];

		fprintf(file, "| `%s` | ", wire->name);
		write_soc_pin(tcon, wire, file);
		fprintf(file, " | %s | ", wire->pin[0] ? wire->pin : "?");
		write_glass_pin(&tcon->plan.config, wire, file);
		fputs(" |\n", file);
	}
	write_headers(board, tcon, file);
	if (tcon->timing_only)
		write_straight_wires(tcon, file);
	wiring_write_glass(&tcon->plan, file);
	if (config->chip->rsds)
		wiring_write_rsds(bank_uv_of(board, PORT_CLOCK), file);
	wiring_write_enables(&tcon->host, file);
	wiring_write_drain(&tcon->host, colour_level_to_drain(tcon), file);
	if (!tcon->timing_only)
		fputs("\nThat buffer goes between the SoC and the FPGA. No margin allows for it, so its delay must be\n"
		      "less than the margin of dpi-setup that `make bitstream` prints.\n", file);
}
