// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which ports a design has. Users' test benches and pin files rely on these names. */

#include "bus/wires.h"
#include "tcon/ports.h"

/* Below this, the nearest divisor of osc misses the serial port's rate by too much. */
#define MIN_SERIAL_OSC_HZ	3000000

static const char *const names[PORT_KINDS] = {
	[PORT_PCLK] = "pclk",
	[PORT_DE] = "de",
	[PORT_RED] = "red",
	[PORT_GREEN] = "green",
	[PORT_BLUE] = "blue",
	[PORT_ENABLE] = "enable",
	[PORT_OSC] = "osc",
	[PORT_INVERSION_SELECT] = "inversion_select",
	[PORT_TEST_PATTERN] = "test_pattern",
	[PORT_CLOCK] = "clock",
	[PORT_CLOCK_N] = "clock_n",
	[PORT_START] = "start",
	[PORT_LATCH] = "latch",
	[PORT_POLARITY] = "polarity",
	[PORT_INVERT] = "invert",
	[PORT_DATA] = "data",
	[PORT_DATA_N] = "data_n",
	[PORT_GATE_CLOCK] = "gate_clock",
	[PORT_GATE_START] = "gate_start",
	[PORT_GATE_OFF] = "gate_off",
	[PORT_READY] = "ready",
	[PORT_LED] = "led",
	[PORT_SERIAL] = "serial",
};

/* Return: how many of each colour's top bits reach the glass. */
u32 colour_bits_read(const struct tcon *tcon)
{
	return srcdrv_config_dithers(&tcon->plan.config) ? 8 : tcon->plan.config.chip->bits;
}

/* Return: whether an output is high while the controller is enabled but in its reset. */
bool port_idles_high(const struct tcon *tcon, enum port_kind kind)
{
	const struct srcdrv_config *config = &tcon->plan.config;

	switch (kind) {
	case PORT_START:
		return config->chip->start_active_low;
	case PORT_LATCH:
		return config->chip->latch_active_low;
	case PORT_GATE_CLOCK:
		return config->gate->clock_falling;
	case PORT_GATE_START:
		return config->gate->start_active_low;
	case PORT_GATE_OFF:
		return !config->gate->off_active_low;
	default:
		return false;
	}
}

/**
 * port_width() - how many bits a port has
 * @tcon: the design
 * @kind: the port
 *
 * Return: the width, or 0 if the design lacks the port.
 */
u32 port_width(const struct tcon *tcon, enum port_kind kind)
{
	const struct srcdrv_chip *chip = tcon->plan.config.chip;
	u32 data = chip->lanes * srcdrv_chip_lane_wires(chip);

	switch (kind) {
	case PORT_RED ... PORT_BLUE:
		return tcon->timing_only ? 0 : 8;
	case PORT_CLOCK:
		return !tcon->timing_only;
	case PORT_INVERSION_SELECT:
		return tcon_select_pins(tcon);
	case PORT_TEST_PATTERN:
		return tcon->test_pattern;
	case PORT_CLOCK_N:
		return chip->rsds;
	case PORT_INVERT:
		return tcon->timing_only ? 0 : chip->ports;
	case PORT_DATA:
		return tcon->timing_only ? 0 : data;
	case PORT_DATA_N:
		return chip->rsds ? data : 0;
	case PORT_GATE_CLOCK ... PORT_GATE_START:
		return !!tcon->plan.config.gate;
	case PORT_GATE_OFF:
		return !!(gate_wires(&tcon->plan.config) & WIRE(GATE_OFF));
	case PORT_LED:
		return !!tcon->fpga.led.name[0];
	case PORT_SERIAL:
		return tcon->fpga.serial[0] && tcon->osc_hz >= MIN_SERIAL_OSC_HZ;
	default:
		return 1;
	}
}

/**
 * port_of() - describe one port
 * @tcon: the design
 * @kind: the port's job
 * @bank: 0, or 1 for the second bank's
 *
 * Return: the port, with a width of 0 if the design lacks it.
 */
struct port port_of(const struct tcon *tcon, enum port_kind kind, u32 bank)
{
	struct port port = { kind, bank, port_width(tcon, kind), "" };

	snprintf(port.name, sizeof(port.name), "%s%s", names[kind], bank_suffix(bank));
	return port;
}

static u32 add_ports(const struct tcon *tcon, enum port_kind first, enum port_kind last, u32 bank,
		     struct port *ports)
{
	u32 count = 0;

	for (; first <= last; first++)
		if (port_width(tcon, first))
			ports[count++] = port_of(tcon, first, bank);
	return count;
}

/**
 * ports_list() - all ports of a design, in the order of their declaration
 * @tcon: the design
 * @ports: receives them
 *
 * Return: how many there are.
 */
u32 ports_list(const struct tcon *tcon, struct port ports[MAX_PORTS])
{
	u32 count = add_ports(tcon, PORT_PCLK, PORT_DATA_N, 0, ports);

	if (tcon->plan.config.banks > 1)
		count += add_ports(tcon, PORT_CLOCK, PORT_DATA_N, 1, ports + count);
	return count + add_ports(tcon, PORT_GATE_CLOCK, PORT_READY, 0, ports + count);
}

/**
 * port_declaration() - a port as a Verilog wire
 * @port: the port
 *
 * Return: text such as "wire [7:0] red".
 */
struct srcdrv_string port_declaration(const struct port *port)
{
	struct srcdrv_string wire;

	if (port->width > 1)
		snprintf(wire.text, sizeof(wire.text), "wire [%u:0] %s", port->width - 1,
			 port->name);
	else
		snprintf(wire.text, sizeof(wire.text), "wire %s", port->name);
	return wire;
}
