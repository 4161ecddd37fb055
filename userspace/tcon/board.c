// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Whether a design suits an FPGA board, and which pin each wire gets. */

#include <math.h>

#include "tcon/board.h"
#include "tcon/wiring-glass.h"

/* Without --fpga, the HX1K is chosen up to this pixel clock, for a design without a line buffer. */
#define SMALL_DEVICE_KHZ	85000
#define HOST_UV			3300000
/* A bank suits the chips up to this far above their vcc. */
#define MOST_ABOVE_VCC_UV	300000

/* Return: the lowest bit of a port that needs a pin. A bare part has pins for unread bits too. */
u32 board_lowest_bit(const struct tcon *tcon, const struct port *port)
{
	return tcon->fpga_named && port_is_colour(port) ? 8 - colour_bits_read(tcon) : 0;
}

/* Return: the name of the Verilog instance that holds a wire's I/O cell. */
struct srcdrv_string board_pad_name(const struct board_wire *wire)
{
	struct srcdrv_string name;

	snprintf(name.text, sizeof(name.text), "pad_%s_%u", wire->port.name, wire->bit);
	return name;
}

/* If one pin of the source bus needs a DDR cell, all get one, so that they take the same time. */
bool board_uses_ddr(const struct tcon *tcon)
{
	return !tcon->timing_only &&
	       (tcon->plan.clock_divider == 1 || tcon->plan.config.chip->rsds);
}

/* One bank of RSDS changes its data at the clock's edges, so all but the clock must come later. */
bool board_delays_data(const struct tcon *tcon)
{
	return tcon->plan.clock_divider == 1 && tcon->plan.config.chip->rsds;
}

/* Return: the supply of a bank that can drive the glass directly, or 0 if there is none. */
static u32 glass_bank_uv(const struct tcon *tcon)
{
	u32 vcc_uv = tcon->plan.config.vcc_uv, i;

	/* The timing-only controller's buffer shifts the levels. */
	if (tcon->timing_only)
		return HOST_UV;
	for (i = 0; i < tcon->fpga.pin_count; i++) {
		u32 uv = tcon->fpga.pins[i].uv;

		if (uv >= WIRING_HIGH_SHARE * vcc_uv && uv <= vcc_uv + MOST_ABOVE_VCC_UV)
			return uv;
	}
	return 0;
}

static void add_wires(struct board *board, const struct tcon *tcon, const struct port *port)
{
	bool for_glass = port->kind >= PORT_CLOCK && port->kind <= PORT_GATE_OFF;
	u32 bit;

	for (bit = board_lowest_bit(tcon, port); bit < port->width; bit++) {
		struct board_wire *wire = &board->wires[board->wire_count++];

		wire->port = *port;
		wire->bit = bit;
		wire->uv = for_glass ? glass_bank_uv(tcon) ?: HOST_UV : HOST_UV;
		if (port->width > 1)
			snprintf(wire->name, sizeof(wire->name), "%.23s[%u]", port->name, bit);
		else
			strcpy(wire->name, port->name);
		if (port->kind == PORT_OSC)
			strcpy(wire->pin, tcon->fpga.osc);
		if (port->kind == PORT_SERIAL)
			strcpy(wire->pin, tcon->fpga.serial);
		if (port->kind == PORT_LED) {
			strcpy(wire->pin, tcon->fpga.led.name);
			wire->uv = tcon->fpga.led.uv;
		}
	}
}

static void list_wires(struct board *board, const struct tcon *tcon)
{
	struct port ports[MAX_PORTS];
	u32 count = ports_list(tcon, ports), i;

	ports[count++] = port_of(tcon, PORT_LED, 0);
	ports[count++] = port_of(tcon, PORT_SERIAL, 0);
	*board = (struct board){};
	strcpy(board->device, tcon->fpga.device);
	strcpy(board->package, tcon->fpga.package);
	for (i = 0; i < count; i++)
		add_wires(board, tcon, &ports[i]);
}

static bool pin_is_free(const struct board *board, const struct fpga *fpga, const char *name,
			u32 uv)
{
	const struct fpga_pin *pin = fpga_find_pin(fpga, name);
	u32 i;

	for (i = 0; i < board->wire_count; i++)
		if (!strcasecmp(board->wires[i].pin, name))
			return false;
	return pin && pin->uv == uv;
}

/* The positive wire of an RSDS pair comes one port's width before the negative one. */
static void place_pairs(struct board *board, const struct fpga *fpga, enum port_kind negative)
{
	u32 i, pair;

	for (i = 0; i < board->wire_count; i++) {
		struct board_wire *wire = &board->wires[i];

		for (pair = 0; wire->port.kind == negative && pair < fpga->pair_count; pair++) {
			if (!pin_is_free(board, fpga, fpga->pairs[pair][0], wire->uv) ||
			    !pin_is_free(board, fpga, fpga->pairs[pair][1], wire->uv))
				continue;
			strcpy((wire - wire->port.width)->pin, fpga->pairs[pair][0]);
			strcpy(wire->pin, fpga->pairs[pair][1]);
			break;
		}
	}
}

static bool is_paired(const struct tcon *tcon, enum port_kind kind)
{
	return tcon->plan.config.chip->rsds && (kind == PORT_CLOCK || kind == PORT_CLOCK_N ||
						kind == PORT_DATA || kind == PORT_DATA_N);
}

/**
 * board_init() - give each wire a pin of the design's FPGA
 * @board: receives them
 * @tcon: the design
 *
 * Return: how many wires got none.
 */
u32 board_init(struct board *board, const struct tcon *tcon)
{
	const struct fpga *fpga = &tcon->fpga;
	struct board_wire *pclk = &board->wires[0];
	u32 unplaced = 0, i, pin;

	list_wires(board, tcon);
	for (i = 0; i < fpga->clock_pin_count && !pclk->pin[0]; i++)
		if (pin_is_free(board, fpga, fpga->clock_pins[i], pclk->uv))
			strcpy(pclk->pin, fpga->clock_pins[i]);
	place_pairs(board, fpga, PORT_CLOCK_N);
	place_pairs(board, fpga, PORT_DATA_N);
	for (i = 0; i < board->wire_count; i++) {
		struct board_wire *wire = &board->wires[i];

		for (pin = 0; pin < fpga->pin_count && !is_paired(tcon, wire->port.kind); pin++)
			if (!wire->pin[0] &&
			    pin_is_free(board, fpga, fpga->pins[pin].name, wire->uv))
				strcpy(wire->pin, fpga->pins[pin].name);
		unplaced += !wire->pin[0];
	}
	return unplaced;
}

static int refuse_pins(const struct tcon *tcon, struct srcdrv_error *error)
{
	const struct fpga *fpga = &tcon->fpga;
	u32 needed = 0, pairs = 0, usable = 0, i;
	struct srcdrv_error unused;
	struct board board;

	list_wires(&board, tcon);
	for (i = 0; i < board.wire_count; i++) {
		needed += !board.wires[i].pin[0];
		pairs += is_paired(tcon, board.wires[i].port.kind);
	}
	for (i = 0; i < fpga->pin_count; i++)
		usable += fpga->pins[i].uv == HOST_UV || fpga->pins[i].uv == glass_bank_uv(tcon);
	srcdrv_error_set(error, "--fpga: the design needs %u pins, and the %s has %u on its headers",
			 needed, fpga->file.title, fpga->pin_count);
	if (usable < fpga->pin_count)
		srcdrv_error_append(error, ", %u of them at a voltage that suits", usable);
	if (needed <= usable && pairs)
		srcdrv_error_append(error, "; but RSDS needs %u pairs of neighbours, and it has %u",
				    pairs / 2, fpga->pair_count);
	else if (needed <= usable)
		srcdrv_error_append(error, "; but too few are at the host's 3.3 V, or at the chips' vcc");
	if (!tcon->timing_only && !timing_only_check(tcon, &unused))
		srcdrv_error_append(error, "; --timing-only needs about a dozen");
	return -ERANGE;
}

/* Return: whether the pixel clock is above what a controller usually reaches in the FPGA. */
bool board_is_too_slow(const struct tcon *tcon)
{
	u32 most_khz = tcon->fpga.max_clock_khz;

	return most_khz && lround(tcon_fastest_khz(tcon)) > most_khz;
}

static void warn_of_speed(const struct tcon *tcon, tcon_say say)
{
	const struct fpga *fpga = &tcon->fpga;
	u32 khz = lround(tcon_fastest_khz(tcon));

	if (!board_is_too_slow(tcon))
		return;
	say("warning: the %s is too slow for this mode, so 'make bitstream' will most likely fail: a controller runs at about %s MHz in it, and %s %s MHz",
	    fpga->file.title, SRCDRV_MHZ(fpga->max_clock_khz),
	    tcon->clock.divisor % tcon->clock.unit ? "the host's shortest periods are those of" :
						     "the pixel clock is",
	    SRCDRV_MHZ(khz));
}

/**
 * tcon_choose_fpga() - check a design against its FPGA board, or choose a bare iCE40 for it
 * @tcon: a design that tcon_design() has accepted
 * @say: takes the warnings, or is NULL
 * @error: receives the reason if it does not fit
 *
 * Return: 0 or -ERANGE.
 */
int tcon_choose_fpga(struct tcon *tcon, tcon_say say, struct srcdrv_error *error)
{
	struct fpga *fpga = &tcon->fpga;
	struct board board;

	if (!tcon->fpga_named) {
		fpga_load(fpga, "hx1k-tq144", error);
		if (tcon_has_line_buffer(tcon) || tcon_fastest_khz(tcon) > SMALL_DEVICE_KHZ ||
		    board_init(&board, tcon))
			fpga_load(fpga, "hx8k-ct256", error);
	}
	if (board_init(&board, tcon))
		return refuse_pins(tcon, error);
	if (board_delays_data(tcon) && !family_of(fpga)->has_pad_delay)
		return srcdrv_fail(error, -ERANGE,
				   "--fpga: one bank of RSDS needs a delayed clock, which nextpnr cannot time in a %s; use banks=2",
				   fpga_families[fpga->family]);
	if (!say)
		return 0;
	warn_of_speed(tcon, say);
	if (tcon->fpga_named && !glass_bank_uv(tcon))
		say("warning: no bank of the %s suits a vcc of %s V, so the glass's pins need level shifters",
		    fpga->file.title, SRCDRV_VOLTS(tcon->plan.config.vcc_uv));
	else if (!tcon->timing_only &&
		 wiring_bank_warning(&tcon->plan.config, glass_bank_uv(tcon) ?: HOST_UV, error))
		say("warning: %s", error->text);
	return 0;
}
