/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The chip's pins that carry nothing the model needs: straps, the negative wires
 * of RSDS and the carry output. They are only watched, and have a word of their own.
 */
#ifndef SRCDRV_BUS_SIDE_WIRES_H
#define SRCDRV_BUS_SIDE_WIRES_H

#include "bus/wires.h"

/* An RSDS bus has three lanes of up to four pairs. */
#define SIDE_LANES		3
#define SIDE_PAIRS		4
/* Each bank has this many bits of the word, the first bank the lowest. */
#define SIDE_BANK_BITS		32

enum side_wire {
	SIDE_DATA_N,
	SIDE_CLOCK_N = SIDE_LANES * SIDE_PAIRS,
	SIDE_CARRY,
	SIDE_GATE_CARRY,	/* the gate drivers' start pin that is not the input */
	SIDE_GATE_SCAN,
	SIDE_GATE_ALL_ON,
	SIDE_GATE_MODE1,
	SIDE_GATE_MODE0,
	SIDE_ENABLE,		/* the controller's input and output of these names */
	SIDE_READY,
	SIDE_STRAP,
	SIDE_COUNT = SIDE_STRAP + SRCDRV_MAX_STRAPS
};

#define SIDES_DATA_N		((u32)BIT(SIDE_CLOCK_N) - 1)
#define SIDES_GATE		((u32)(BIT(SIDE_ENABLE) - BIT(SIDE_GATE_CARRY)))
#define SIDES_POWER		((u32)(BIT(SIDE_ENABLE) | BIT(SIDE_READY)))

bool side_wire_exists(const struct srcdrv_config *config, enum side_wire wire);
struct srcdrv_string side_wire_name(const struct srcdrv_config *config, u32 bank,
				    enum side_wire wire);
const char *side_wire_role(const struct srcdrv_config *config, enum side_wire wire);

/* Return: the positive data wires of a bank's word, at the places of their negative wires. */
static inline u32 side_partners(u64 wires)
{
	return (wires & 0xf) | (wires >> 4 & 0xf0) | (wires >> 8 & 0xf00);
}

#endif /* SRCDRV_BUS_SIDE_WIRES_H */
