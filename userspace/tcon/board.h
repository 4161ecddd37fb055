/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The controller on a board: an iCE40, its pins, and what each is wired to. */
#ifndef SRCDRV_TCON_BOARD_H
#define SRCDRV_TCON_BOARD_H

#include "tcon/ports.h"

/* More than the largest design has: 33 inputs, two banks of 54 wires, and 4 more. */
#define BOARD_MAX_WIRES	160

/**
 * struct board - an FPGA, and a pin for each bit of each port
 * @device: as nextpnr-ice40 names it
 * @package: likewise
 * @wires: in the order of the ports
 * @wire_count: how many
 * @unplaced: how many have no pin
 */
struct board {
	const char *device;
	const char *package;
	struct board_wire {
		struct port port;
		u32 bit;
		char name[40];
		char pin[16];
	} wires[BOARD_MAX_WIRES];
	u32 wire_count;
	u32 unplaced;
};

void board_init(struct board *board, const struct tcon *tcon);
void board_read_pins(struct board *board, FILE *file);
void board_write_pins(const struct board *board, FILE *file);
void board_write_wiring(const struct board *board, const struct tcon *tcon, FILE *file);

#endif /* SRCDRV_TCON_BOARD_H */
