/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The top module's ports, for the Verilog, the test bench, the pin file and the wiring table. */
#ifndef SRCDRV_TCON_PORTS_H
#define SRCDRV_TCON_PORTS_H

#include "tcon/tcon.h"

/* The inputs come first, and each bank has those from PORT_CLOCK to PORT_DATA_N. */
enum port_kind {
	PORT_PCLK,
	PORT_DE,
	PORT_RED,
	PORT_GREEN,
	PORT_BLUE,
	PORT_ENABLE,
	PORT_OSC,
	PORT_INVERSION_SELECT,
	PORT_TEST_PATTERN,
	PORT_CLOCK,
	PORT_CLOCK_N,
	PORT_START,
	PORT_LATCH,
	PORT_POLARITY,
	PORT_INVERT,
	PORT_DATA,
	PORT_DATA_N,
	PORT_GATE_CLOCK,
	PORT_GATE_START,
	PORT_GATE_OFF,
	PORT_READY,
	/* Only the module for a named board has these two. */
	PORT_LED,
	PORT_SERIAL,
	PORT_KINDS
};

#define MAX_PORTS	(SRCDRV_MAX_BANKS * PORT_KINDS)

/**
 * struct port - one port
 * @kind: its job
 * @bank: 1 if it is the second bank's, else 0
 * @width: its bits
 * @name: with the bank's suffix
 */
struct port {
	enum port_kind kind;
	u32 bank;
	u32 width;
	char name[24];
};

static inline bool port_is_input(const struct port *port)
{
	return port->kind < PORT_CLOCK;
}

static inline bool port_is_colour(const struct port *port)
{
	return port->kind >= PORT_RED && port->kind <= PORT_BLUE;
}

static inline bool port_is_video(const struct port *port)
{
	return port->kind == PORT_DE || port_is_colour(port);
}

static inline bool port_is_source_bus(const struct port *port)
{
	return port->kind >= PORT_CLOCK && port->kind <= PORT_DATA_N;
}

u32 colour_bits_read(const struct tcon *tcon);
bool port_idles_high(const struct tcon *tcon, enum port_kind kind);
u32 port_width(const struct tcon *tcon, enum port_kind kind);
struct port port_of(const struct tcon *tcon, enum port_kind kind, u32 bank);
u32 ports_list(const struct tcon *tcon, struct port ports[MAX_PORTS]);
struct srcdrv_string port_declaration(const struct port *port);

#endif /* SRCDRV_TCON_PORTS_H */
