/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The controller on a board: an FPGA, its pins, and what each is wired to. */
#ifndef SRCDRV_TCON_BOARD_H
#define SRCDRV_TCON_BOARD_H

#include "tcon/family.h"
#include "tcon/ports.h"

/* More than the largest design has: 33 inputs, two banks of 54 wires, and 6 more. */
#define BOARD_MAX_WIRES	160

/**
 * struct board - an FPGA, and a pin for each bit of each port
 * @device: as nextpnr names it
 * @package: likewise
 * @wires: in the order of the ports
 * @wire_count: how many
 */
struct board {
	char device[BOARD_MAX_WORD];
	char package[BOARD_MAX_WORD];
	struct board_wire {
		struct port port;
		u32 bit;
		char name[40];
		char pin[FPGA_PIN_SIZE];	/* empty if it has none */
		u32 uv;				/* the supply that its pin's bank must have */
	} wires[BOARD_MAX_WIRES];
	u32 wire_count;
};

/* board.c */
u32 board_init(struct board *board, const struct tcon *tcon);
u32 board_lowest_bit(const struct tcon *tcon, const struct port *port);
struct srcdrv_string board_pad_name(const struct board_wire *wire);
bool board_uses_ddr(const struct tcon *tcon);
bool board_delays_data(const struct tcon *tcon);
bool board_is_too_slow(const struct tcon *tcon);

/* pin-file.c */
void board_write_pins(const struct board *board, const struct tcon *tcon, FILE *file);
int board_read_pins(struct board *board, const struct tcon *tcon, const char *path, tcon_say say,
		    struct srcdrv_error *error);

/* board-verilog.c */
struct pll board_pattern_pll(const struct tcon *tcon);
void board_write_verilog(const struct board *board, const struct tcon *tcon, FILE *file);

/* bench.c */
void write_bench(const struct tcon *tcon, FILE *file);
void board_write_bench(const struct tcon *tcon, FILE *file);

/* proofs.c */
void write_proofs(const struct tcon *tcon, FILE *file);

/* wiring.c */
void board_write_wiring(const struct board *board, const struct tcon *tcon, FILE *file);

#endif /* SRCDRV_TCON_BOARD_H */
