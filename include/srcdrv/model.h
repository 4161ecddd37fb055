/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The chip model: a cascade that knows only its straps and what is on its pins. */
#ifndef SRCDRV_MODEL_H
#define SRCDRV_MODEL_H

#include <srcdrv/dac.h>
#include <srcdrv/pins.h>

/**
 * struct srcdrv_model_chip - one chip
 * @age: clocks since it saw its start pulse
 * @taken: how many clocks of its data register were filled since the last latch pulse
 * @first: where its outputs begin in the model's registers
 */
struct srcdrv_model_chip {
	u32 age;
	u32 taken;
	u32 first;
};

/**
 * struct srcdrv_model_bank - the chips on one bus
 * @chips: how many
 * @awake: bit n is set while the n-th to take data is out of standby
 * @start: the start pin's level at the last clock
 * @latch: the latch pin's level
 * @shown: which of each chip's held lines is on the outputs
 * @odd_positive: the polarity of each held line
 * @float_clocks: how much longer the outputs stay high-impedance after the latch
 * @lines: latch pulses that have reached the outputs
 * @line_clocks: the clocks of data in the line last latched, up to the first
 *	chip that missed some
 */
struct srcdrv_model_bank {
	u32 chips;
	u64 awake;
	bool start;
	bool latch;
	bool shown;
	bool odd_positive[2];
	u32 float_clocks;
	u64 lines;
	u32 line_clocks;
};

/**
 * struct srcdrv_model - a cascade and the glass it is bonded to; too large for a stack
 * @config: the wiring and references; the timing controller's settings are not read
 * @dac: the voltages of the codes
 * @chip_clocks: the clocks of data that each chip takes
 * @bank: each bus's state
 * @chip: each chip's state, chip 1 first
 * @data: the chips' data registers, by output in use; they keep what a short line leaves.
 *	A spare word at the end lets them be written a word at a time.
 * @held: the line on the outputs and the one that waits for the latch's other edge
 */
struct srcdrv_model {
	struct srcdrv_config config;
	struct srcdrv_dac dac;
	u32 chip_clocks;
	struct srcdrv_model_bank bank[SRCDRV_MAX_BANKS];
	struct srcdrv_model_chip chip[SRCDRV_MAX_CHIPS];
	u8 data[SRCDRV_MAX_CASCADE_OUTPUTS + sizeof(u64)];
	u8 held[2][SRCDRV_MAX_CASCADE_OUTPUTS];
};

/**
 * struct srcdrv_column - what drives one column of the glass
 * @chip: from 1
 * @output: as numbered on the datasheet
 * @code: what the DAC sees
 * @positive: the polarity
 * @floating: the output is high-impedance, and the other members tell what it holds
 * @uv: the voltage
 */
struct srcdrv_column {
	u32 chip;
	u32 output;
	u8 code;
	bool positive;
	bool floating;
	u32 uv;
};

void srcdrv_model_init(struct srcdrv_model *model, const struct srcdrv_config *config);
void srcdrv_model_clock(struct srcdrv_model *model, u32 bank, const struct srcdrv_pins *pins);
void srcdrv_model_latch(struct srcdrv_model *model, u32 bank, bool latch, bool polarity);
void srcdrv_model_run(struct srcdrv_model *model, u32 bank, const struct srcdrv_pins *pins,
		      u32 clocks);
struct srcdrv_column srcdrv_model_column(const struct srcdrv_model *model, u32 column);
void srcdrv_model_codes(const struct srcdrv_model *model, u8 *codes);

#endif /* SRCDRV_MODEL_H */
