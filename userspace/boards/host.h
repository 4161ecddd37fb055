/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A board that runs Linux and sends DPI video: its pins, its clock and its devicetree. */
#ifndef SRCDRV_BOARDS_HOST_H
#define SRCDRV_BOARDS_HOST_H

#include <srcdrv/binding.h>

#include "boards/board-file.h"

#define HOST_DEFAULT		"raspberry-pi-4"
#define HOST_BANK_PINS		32
#define HOST_MAX_BANKS		8
#define HOST_MAX_PINS		(HOST_MAX_BANKS * HOST_BANK_PINS)
#define HOST_MAX_PARENTS	4
#define HOST_MAX_DISABLED	16

enum host_control {
	HOST_VCC, HOST_AVDD, HOST_VGL, HOST_ENABLE, HOST_READY, HOST_VGH, HOST_CONTROLS
};

/* In the order of a format's pins. */
enum host_colour { HOST_BLUE, HOST_GREEN, HOST_RED, HOST_COLOURS };

enum host_pin_binding { HOST_BCM2835, HOST_RP1, HOST_AM335X };

/* The edge of the pixel clock at which the video is steady. */
enum host_edge { HOST_EDGE_RISING, HOST_EDGE_FALLING, HOST_EDGE_EITHER };

/**
 * struct host_wiring - the pins that one DPI format uses
 * @colours: blue, green and red, each from its lowest bit
 * @colour_count: how many; 0 if the host lacks the format
 * @controls: by &enum host_control
 * @control_count: how many the file gave
 * @refusal: why the host lacks the format, or an empty text
 */
struct host_wiring {
	u32 colours[24];
	u32 colour_count;
	u32 controls[HOST_CONTROLS];
	u32 control_count;
	char refusal[120];
};

/**
 * struct host - a host; a pin's number is its GPIO's, counted through all banks
 * @file: its name and its file
 * @pclk: the pixel clock's pin
 * @de: the pin of DE
 * @drain: the pin for drain-gpios, or HOST_MAX_PINS if the file names none
 * @drain_rival: the label or path of a device that claims that pin, or an empty text
 * @drains: the overlay is to use that pin
 * @format: the &enum srcdrv_dpi_format in use
 * @wirings: by format
 * @pins: a pin's name on the header, if that is not its number, and its pad register's offset
 * @edge: the &enum host_edge at which it can be sampled
 * @min_clock_khz: the slowest pixel clock
 * @max_clock_khz: the fastest
 * @width_multiple: a mode's width must be a multiple of this
 * @parents_khz: the clocks that a fractional divider chooses among
 * @parent_count: how many; 0 if the pixel clock's periods are even
 * @divider_bits: that divider's whole bits, and its fractional ones
 * @display: the display controller's label or path
 * @endpoint: the label of the endpoint that it already has, or an empty text
 * @gpio: the label of each bank of GPIOs
 * @gpio_count: how many
 * @pin_controller: its label or path
 * @pin_binding: the &enum host_pin_binding that it follows
 * @clear_default_pins: its own default state claims video pins
 * @disabled: the labels or paths of the devices that may claim the pins
 * @disabled_count: how many
 */
struct host {
	struct board_file file;
	u32 pclk;
	u32 de;
	u32 drain;
	char drain_rival[BOARD_MAX_WORD];
	bool drains;
	u32 format;
	struct host_wiring wirings[SRCDRV_DPI_COUNT];
	struct host_pin {
		char name[16];
		u32 pad;
	} pins[HOST_MAX_PINS];
	u32 edge;

	u32 min_clock_khz;
	u32 max_clock_khz;
	u32 width_multiple;
	u32 parents_khz[HOST_MAX_PARENTS];
	u32 parent_count;
	u32 divider_bits[2];

	char display[BOARD_MAX_WORD];
	char endpoint[BOARD_MAX_WORD];
	char gpio[HOST_MAX_BANKS][BOARD_MAX_WORD];
	u32 gpio_count;
	char pin_controller[BOARD_MAX_WORD];
	u32 pin_binding;
	u32 clear_default_pins;
	char disabled[HOST_MAX_DISABLED][BOARD_MAX_WORD];
	u32 disabled_count;
};

/* The names of &enum host_edge, ended by NULL. */
extern const char *const host_edges[];

int host_read(struct host *host, struct srcdrv_error *error);
int host_load(struct host *host, const char *name, const char *format, struct srcdrv_error *error);
int host_choose_edge(const struct host *host, const char *wanted, bool *falling,
		     struct srcdrv_error *error);
u32 host_colour_bits(const struct host *host, enum host_colour colour);
u32 host_colour_pin(const struct host *host, enum host_colour colour, u32 bit);
struct srcdrv_string host_pin_name(const struct host *host, u32 pin);

static inline u32 host_control_pin(const struct host *host, enum host_control control)
{
	return host->wirings[host->format].controls[control];
}

#endif /* SRCDRV_BOARDS_HOST_H */
