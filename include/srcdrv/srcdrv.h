/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * libsrcdrv: a clock-level model of a cascade of TFT-LCD source drivers.
 *
 * This is the library's only public header. The library has no global state and
 * never prints or exits. Different cascades may be used from different threads.
 * Functions that return int give a negative errno value for a bad argument.
 */
#ifndef SRCDRV_SRCDRV_H
#define SRCDRV_SRCDRV_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* The chips of one panel, and the glass that they are bonded to. */
struct srcdrv_cascade;

/**
 * struct srcdrv_bus_word - the levels on one bank's pins in one clock
 * @data: bit n of each entry is wire n of that lane, at the rising clock edge.
 *	An RSDS clock is a falling edge and the rising edge after it: entries 0
 *	to 2 hold the three lanes' pairs at the first, 3 to 5 at the second.
 *	Three CMOS lanes use entries 0 to 2. For a chip file with clock-edge=falling,
 *	swap the two edges.
 * @invert: bit n is the data inversion pin of port n
 * @start: the start pulse into the bank's first chip; nonzero is high
 * @latch: the latch pin, which is taken to change just before the clock edge
 * @polarity: the polarity pin
 *
 * These are levels: a pin that a chip file makes active low is 1 between its pulses.
 */
struct srcdrv_bus_word {
	uint8_t data[6];
	uint8_t invert;
	uint8_t start;
	uint8_t latch;
	uint8_t polarity;
};

/**
 * struct srcdrv_output - what drives one column of the glass
 * @microvolts: the voltage
 * @chip: from 1
 * @output: as numbered on the datasheet
 * @code: what the DAC sees
 * @positive: 1 for the upper half of the ladder, 0 for the lower
 * @floating: 1 while the output is high-impedance; the rest tells what the chip holds
 */
struct srcdrv_output {
	uint32_t microvolts;
	uint16_t chip;
	uint16_t output;
	uint16_t code;
	uint8_t positive;
	uint8_t floating;
};

/**
 * enum srcdrv_figure - a number that follows from a cascade's settings
 * @SRCDRV_WIDTH: pixels in a line
 * @SRCDRV_HEIGHT: lines in a frame
 * @SRCDRV_COLUMNS: colour stripes in a line
 * @SRCDRV_BITS: bits in a code
 * @SRCDRV_LANES: codes that a bank takes in each clock
 * @SRCDRV_BANKS: buses
 * @SRCDRV_LINE_CLOCKS: bus words in a line from srcdrv_cascade_map_line()
 * @SRCDRV_BUS_CLOCK_KHZ: the bus clock for the mode, rounded up
 */
enum srcdrv_figure {
	SRCDRV_WIDTH,
	SRCDRV_HEIGHT,
	SRCDRV_COLUMNS,
	SRCDRV_BITS,
	SRCDRV_LANES,
	SRCDRV_BANKS,
	SRCDRV_LINE_CLOCKS,
	SRCDRV_BUS_CLOCK_KHZ
};

/**
 * srcdrv_version() - the library's version
 *
 * Return: a constant string such as "1.2.3".
 */
const char *srcdrv_version(void);

/**
 * srcdrv_cascade_new() - power a cascade up, with code 0 on every output
 * @settings: a config text of key=value lines; only "chip" is needed, which may
 *	name a chip file: a value with a slash, or one that ends in ".chip"
 * @error: receives the reason for a failure, cut to fit
 * @error_size: the room in @error; 0 if that is NULL
 *
 * Any mode is taken. The "plan" report tells whether real chips could follow it.
 *
 * Return: the cascade; or NULL with errno set to EINVAL for settings that make
 * no sense, ERANGE for ones that break a datasheet's rule, or ENOMEM.
 */
struct srcdrv_cascade *srcdrv_cascade_new(const char *settings, char *error, size_t error_size);

/**
 * srcdrv_cascade_new_with_chip() - the same for a chip that is described in memory
 * @settings: as for srcdrv_cascade_new(), but any "chip" in it is ignored
 * @chip: the text of a chip file, which is not needed after the call; NULL
 *	makes this srcdrv_cascade_new()
 * @error: likewise
 * @error_size: likewise
 *
 * Return: as from srcdrv_cascade_new().
 */
struct srcdrv_cascade *srcdrv_cascade_new_with_chip(const char *settings, const char *chip,
						    char *error, size_t error_size);

/**
 * srcdrv_cascade_free() - release a cascade
 * @cascade: from srcdrv_cascade_new(), or NULL
 */
void srcdrv_cascade_free(struct srcdrv_cascade *cascade);

/**
 * srcdrv_cascade_figure() - look a number up
 * @cascade: the cascade
 * @figure: which
 *
 * Return: the number, or -EINVAL if this version of the library does not know it.
 */
int srcdrv_cascade_figure(const struct srcdrv_cascade *cascade, enum srcdrv_figure figure);

/**
 * srcdrv_cascade_step() - give one bank one clock
 * @cascade: the cascade
 * @bank: 0, or 1 for the even chips of two banks
 * @word: the pins' levels
 *
 * Return: 1 if a line reached the bank's outputs in this clock, else 0; or -EINVAL.
 */
int srcdrv_cascade_step(struct srcdrv_cascade *cascade, uint32_t bank,
			const struct srcdrv_bus_word *word);

/**
 * srcdrv_cascade_column() - probe a column of the glass
 * @cascade: the cascade
 * @column: from 0 at the left
 * @output: receives what drives it now
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_cascade_column(const struct srcdrv_cascade *cascade, uint32_t column,
			  struct srcdrv_output *output);

/**
 * srcdrv_cascade_map_line() - what an ideal timing controller sends for a line
 * @cascade: the cascade, whose chips this leaves as they are
 * @pixels: SRCDRV_WIDTH pixels from the left, each 0xRRGGBB
 * @line: from 0; with @frame it decides polarity and dither
 * @frame: from 0
 * @bank: 0 or 1
 * @words: receives the line, from its start pulse to the end of its blanking
 * @count: the room in @words; at least SRCDRV_LINE_CLOCKS
 *
 * The words before the plan's "polarity-at-clock" keep the polarity of the line
 * before, which for line 0 is the last line of the frame before.
 *
 * Return: the number of words, -EINVAL or -ENOSPC.
 */
int srcdrv_cascade_map_line(struct srcdrv_cascade *cascade, const uint32_t *pixels, uint32_t line,
			    uint32_t frame, uint32_t bank, struct srcdrv_bus_word *words,
			    size_t count);

/**
 * srcdrv_cascade_drive_line() - map a line and step every bank through it
 * @cascade: the cascade, which shows the line afterwards
 * @pixels: as for srcdrv_cascade_map_line()
 * @line: likewise
 * @frame: likewise
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_cascade_drive_line(struct srcdrv_cascade *cascade, const uint32_t *pixels,
			      uint32_t line, uint32_t frame);

/**
 * srcdrv_cascade_report() - a report, byte for byte as the srcdrv command prints it
 * @cascade: the cascade
 * @name: "config", "plan", "gamma", "columns", or "chip" for the chip's description
 * @text: receives the report, cut to fit and ended by a NUL
 * @size: the room in @text; 0 if that is NULL
 *
 * Return: the whole report's length, as from snprintf(); or -EINVAL.
 */
int srcdrv_cascade_report(const struct srcdrv_cascade *cascade, const char *name, char *text,
			  size_t size);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif /* SRCDRV_SRCDRV_H */
