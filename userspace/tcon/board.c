// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The choice of an iCE40, its pin file, and the table of what to wire where. */

#include "bus/wires.h"
#include "tcon/board.h"

/* The HX1K is chosen up to this pixel clock, for a design without a line buffer. */
#define SMALL_DEVICE_KHZ	85000

/**
 * struct device - an FPGA in a package
 * @name: as nextpnr-ice40 names it
 * @package: likewise
 * @pclk: a pin that reaches a global clock net
 * @osc: another
 * @pins: the others in their order around the die, without those that load the bitstream
 */
struct device {
	const char *name;
	const char *package;
	const char *pclk;
	const char *osc;
	const char *pins;
};

static const struct device small_device = {
	"hx1k", "tq144", "20", "21",
	"1 2 3 4 7 8 9 10 11 12 19 22 23 24 25 26 28 29 31 32 33 34 37 38 39 41 42 43 44 45 47 48\n"
	"49 50 52 56 58 60 61 62 73 74 75 76 78 79 80 81 87 88 90 91 93 94 95 96 97 98 99 101 102\n"
	"104 105 106 107 112 113 114 115 116 117 118 119 120 121 122 128 129 134 135 136 137 138\n"
	"139 141 142 143 144",
};

static const struct device large_device = {
	"hx8k", "ct256", "G1", "J3",
	"B2 E4 B1 F5 C1 C2 D2 F4 D1 G5 E3 G4 E2 H5 F3 G3 F2 H3 F1 H6 G2 H4 H2 J4 J5 H1 J1 J2 K1 K3\n"
	"L1 L4 K4 M1 L3 L6 K5 M2 L7 N2 M3 M6 L5 N3 M4 P1 M5 P2 N4 R1 N6 T1 P4 R2 N5 T2 P5 R3 R5 T3\n"
	"R4 M7 N7 P6 M8 T5 R6 P8 T6 L9 T7 P7 T8 N9 T9 M9 R9 K9 P9 L10 R10 N10 P10 T10 T11 T15 M11\n"
	"T14 T13 L11 N12 M12 T16 R16 R14 R15 P14 P15 M13 P16 L12 M14 L13 N16 K12 L14 J10 M16 M15\n"
	"J11 K13 L16 J15 K14 K15 J14 K16 J12 J13 J16 H11 H13 H14 H16 G16 H12 G10 G15 F16 G11 F15\n"
	"G14 E16 G13 D16 G12 F12 F14 D15 F11 E14 C16 F13 B16 E13 D14 B15 C14 B14 D13 C12 E11 C13\n"
	"A15 A16 B13 E10 C11 D11 B10",
};

static void list_wires(struct board *board, const struct tcon *tcon)
{
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i, bit;

	for (i = 0; i < count; i++) {
		for (bit = 0; bit < ports[i].width; bit++) {
			struct board_wire *wire = &board->wires[board->wire_count++];

			wire->port = ports[i];
			wire->bit = bit;
			if (ports[i].width > 1)
				snprintf(wire->name, sizeof(wire->name), "%.23s[%u]", ports[i].name,
					 bit);
			else
				strcpy(wire->name, ports[i].name);
		}
	}
}

/* Return: whether the device has enough pins. */
static bool place_wires(struct board *board, const struct device *device)
{
	struct srcdrv_span free_pins = srcdrv_span_of(device->pins), pin;
	u32 i;

	board->device = device->name;
	board->package = device->package;
	for (i = 0; i < board->wire_count; i++) {
		struct board_wire *wire = &board->wires[i];

		if (wire->port.kind == PORT_PCLK || wire->port.kind == PORT_OSC)
			pin = srcdrv_span_of(wire->port.kind == PORT_PCLK ? device->pclk :
									    device->osc);
		else if (!srcdrv_span_cut(&free_pins, "\n ", &pin))
			return false;
		snprintf(wire->pin, sizeof(wire->pin), "%.*s", (int)pin.len, pin.at);
	}
	return true;
}

/**
 * board_init() - choose the smaller iCE40 if it will do, and give each wire a pin
 * @board: receives them
 * @tcon: the design
 */
void board_init(struct board *board, const struct tcon *tcon)
{
	*board = (struct board){};
	list_wires(board, tcon);
	if (tcon_has_line_buffer(tcon) || tcon->plan.config.mode.clock_khz > SMALL_DEVICE_KHZ ||
	    !place_wires(board, &small_device))
		place_wires(board, &large_device);
}

/**
 * board_read_pins() - take the pins from a pin file that the user may have edited
 * @board: a wire that the file does not name gets a question mark, and counts as unplaced
 * @file: the file
 */
void board_read_pins(struct board *board, FILE *file)
{
	char line[512];
	u32 i;

	for (i = 0; i < board->wire_count; i++)
		strcpy(board->wires[i].pin, "?");
	while (fgets(line, sizeof(line), file)) {
		char *name = "", *pin = "", *word;

		line[strcspn(line, "#")] = '\0';
		word = strtok(line, " \t\r\n");
		if (!word || strcmp(word, "set_io"))
			continue;
		/* Options such as -pullup come before the name and the pin. */
		while ((word = strtok(NULL, " \t\r\n"))) {
			name = pin;
			pin = word;
		}
		for (i = 0; i < board->wire_count; i++)
			if (!strcmp(board->wires[i].name, name))
				snprintf(board->wires[i].pin, sizeof(board->wires[i].pin), "%s",
					 pin);
	}
	for (i = 0; i < board->wire_count; i++)
		board->unplaced += !strcmp(board->wires[i].pin, "?");
}

/**
 * board_write_pins() - write the pin file for nextpnr-ice40
 * @board: the pins
 * @file: where
 */
void board_write_pins(const struct board *board, FILE *file)
{
	u32 i;

	fprintf(file, "# The iCE40 and its pins. Change them to suit your board; pclk and osc belong on global\n"
		"# clock inputs. \"srcdrv tcon --project\" never replaces this file: run it again to bring\n"
		"# wiring.md up to date. The Makefile reads the next two lines.\n"
		"# device: %s\n# package: %s\n\n", board->device, board->package);
	for (i = 0; i < board->wire_count; i++)
		fprintf(file, "set_io %s %s\n", board->wires[i].name, board->wires[i].pin);
}

/* A Raspberry Pi's DPI port in its 18-bit format. A colour's top bits serve as its low two. */
static void write_soc_pin(const struct srcdrv_config *config, const struct board_wire *wire,
			  FILE *file)
{
	bool low_bits_read = config->chip->bits > 6 || srcdrv_config_dithers(config);
	u32 colour_bit = wire->bit < 2 ? wire->bit + 4 : wire->bit - 2;

	switch (wire->port.kind) {
	case PORT_PCLK:
		fputs("GPIO 0", file);
		break;
	case PORT_DE:
		fputs("GPIO 1", file);
		break;
	case PORT_RED ... PORT_BLUE:
		if (wire->bit < 2 && !low_bits_read)
			fputs("(ground: not read)", file);
		else
			fprintf(file, "GPIO %u",
				4 + 6 * (PORT_BLUE - wire->port.kind) + colour_bit);
		break;
	case PORT_ENABLE:
		fputs("GPIO 25", file);
		break;
	case PORT_READY:
		fputs("GPIO 26", file);
		break;
	case PORT_OSC:
		fputs("(an oscillator)", file);
		break;
	case PORT_INVERSION_SELECT:
		fputs("(one of inversion-select-gpios)", file);
		break;
	case PORT_TEST_PATTERN:
		fputs("(a switch, or ground)", file);
		break;
	default:
		break;
	}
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

/**
 * board_write_wiring() - write a Markdown table of each wire's SoC pin, FPGA pin and glass pin
 * @board: the pins
 * @tcon: the design
 * @file: where
 */
void board_write_wiring(const struct board *board, const struct tcon *tcon, FILE *file)
{
	u32 i;

	fputs("# Wiring\n\n"
	      "The SoC is a Raspberry Pi 4 with 18-bit DPI, as from `srcdrv dts --board raspberry-pi-4`.\n"
	      "The FPGA's pins are those of pins.pcf. `srcdrv plan` gives the levels of the strap pins.\n"
	      "Pull enable and ready down with 4.7 kilohms: an iCE40 pulls its pins up until it is loaded.\n",
	      file);
	if (tcon->plan.config.chip->rsds)
		fputs("**The clock and data pairs are RSDS.** Each needs resistors that reduce its swing.\n",
		      file);
	fputs("\n| Port | SoC pin | FPGA pin | Glass pin |\n|---|---|---|---|\n", file);
	for (i = 0; i < board->wire_count; i++) {
		fprintf(file, "| `%s` | ", board->wires[i].name);
		write_soc_pin(&tcon->plan.config, &board->wires[i], file);
		fprintf(file, " | %s | ", board->wires[i].pin);
		write_glass_pin(&tcon->plan.config, &board->wires[i], file);
		fputs(" |\n", file);
	}
}
