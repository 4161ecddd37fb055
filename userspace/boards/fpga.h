/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An FPGA board: its part, its oscillator, and the pins that a wire can reach. */
#ifndef SRCDRV_BOARDS_FPGA_H
#define SRCDRV_BOARDS_FPGA_H

#include "boards/board-file.h"

#define FPGA_MAX_PINS		400
#define FPGA_MAX_PAIRS		64
#define FPGA_MAX_CLOCK_PINS	16
#define FPGA_PIN_SIZE		16

enum fpga_family { FPGA_ICE40, FPGA_ECP5, FPGA_GOWIN };

/**
 * struct fpga_pin - a pin on a header
 * @name: as the pin file has it
 * @uv: its bank's supply
 */
struct fpga_pin {
	char name[FPGA_PIN_SIZE];
	u32 uv;
};

/**
 * struct fpga - an FPGA board
 * @file: its name and its file
 * @family: an &enum fpga_family
 * @device: as nextpnr names it
 * @package: likewise; for Gowin, the die that nextpnr calls the family
 * @speed: an ECP5's speed grade
 * @loader: the options with which openFPGALoader finds the board
 * @max_clock_khz: about the fastest pixel clock at which a controller routes; 0 if not known
 * @osc: the oscillator's pin
 * @osc_khz: its rate
 * @led: the pin of an LED, with an empty name if there is none
 * @led_low: a low level lights it
 * @serial: the pin on which it sends to its USB serial port, or an empty text
 * @pins: those that reach a header, in the order in which they are given out
 * @pin_count: how many
 * @clock_pins: those of @pins that drive a global clock net directly
 * @clock_pin_count: how many
 * @pairs: neighbours among @pins, the positive one first
 * @pair_count: how many
 */
struct fpga {
	struct board_file file;
	u32 family;
	char device[BOARD_MAX_WORD];
	char package[BOARD_MAX_WORD];
	u32 speed;
	char loader[80];
	u32 max_clock_khz;

	char osc[FPGA_PIN_SIZE];
	u32 osc_khz;
	struct fpga_pin led;
	u32 led_low;
	char serial[FPGA_PIN_SIZE];

	struct fpga_pin pins[FPGA_MAX_PINS];
	u32 pin_count;
	char clock_pins[FPGA_MAX_CLOCK_PINS][FPGA_PIN_SIZE];
	u32 clock_pin_count;
	char pairs[FPGA_MAX_PAIRS][2][FPGA_PIN_SIZE];
	u32 pair_count;
};

/* The names of &enum fpga_family, ended by NULL. */
extern const char *const fpga_families[];

int fpga_read(struct fpga *fpga, struct srcdrv_error *error);
int fpga_load(struct fpga *fpga, const char *name, struct srcdrv_error *error);
const struct fpga_pin *fpga_find_pin(const struct fpga *fpga, const char *name);
bool fpga_is_clock_pin(const struct fpga *fpga, const char *name);

#endif /* SRCDRV_BOARDS_FPGA_H */
