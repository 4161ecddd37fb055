// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Codes to bus words. The chip model must not share this file's index
 * arithmetic, so that a mistake here shows there as a wrong column.
 */

#include <srcdrv/mapper.h>

/**
 * srcdrv_odd_outputs_positive() - the polarity that the inversion mode asks for
 * @config: resolved settings
 * @line: from 0
 * @frame: from 0
 *
 * Return: whether outputs 1, 3, 5 and so on are the positive ones.
 */
bool srcdrv_odd_outputs_positive(const struct srcdrv_config *config, u32 line, u32 frame)
{
	u32 group;

	if (config->inversion == SRCDRV_INVERSION_DOT)
		group = line;
	else if (config->inversion == SRCDRV_INVERSION_COLUMN)
		group = 0;
	else if (config->inversion == SRCDRV_INVERSION_1_2LINE)
		group = (line + 1) / 2;
	else
		group = line / config->inversion;
	return (frame + group) % 2 == 0;
}

/* Before line 0 comes the last line of the frame before. Frame 0 follows an odd frame. */
static bool polarity_changes(const struct srcdrv_config *config, u32 line, u32 frame)
{
	bool before = line ? srcdrv_odd_outputs_positive(config, line - 1, frame) :
		      srcdrv_odd_outputs_positive(config, config->mode.v.active - 1, frame - 1);

	return before != srcdrv_odd_outputs_positive(config, line, frame);
}

/* One clock's codes, for the outputs from @place on. Spare outputs keep code 0. */
static void place_codes(const struct srcdrv_config *config, const u8 *codes, u32 place, u8 *data)
{
	u32 columns = srcdrv_config_columns(config), lane;

	for (lane = 0; lane < config->chip->lanes; lane++) {
		/* For an output within the offset, this wraps around and fails the range check. */
		u32 index = place + lane - config->offset;

		if (index < columns)
			data[lane] = codes[index];
	}
}

/*
 * One chip's share of the line, from output @place on; its clocks lie @step words
 * apart. @lanes is constant, so the memcpy() compiles to two moves.
 */
static __always_inline void place_chip(const struct srcdrv_config *config, const u8 *codes,
				       u32 place, struct srcdrv_pins *pins, long step, u32 lanes)
{
	u32 columns = srcdrv_config_columns(config), end = place + config->outputs;
	long at = 0;

	while (place < end) {
		u32 index = place - config->offset;
		u32 whole = index < columns ? min(columns - index, end - place) / lanes : 0;
		const u8 *from = codes + (whole ? index : 0);

		if (!whole) {
			place_codes(config, codes, place, pins[at].data);
			place += lanes;
			at += step;
		}
		place += whole * lanes;
		SRCDRV_UNROLL()
		while (whole--) {
			memcpy(pins[at].data, from, lanes);
			from += lanes;
			at += step;
		}
	}
}

/* Bit 2j of each of three lanes, a byte each, goes to bit j. */
static u64 even_bits(u32 lanes)
{
	return (lanes & 0x010101) | (lanes >> 1 & 0x020202) | (lanes >> 2 & 0x040404) |
	       (lanes >> 3 & 0x080808);
}

/* Pair j carries bit 2j on the falling edge and bit 2j + 1 on the rising. */
static void serialise_rsds(struct srcdrv_pins *pins)
{
	u64 word = srcdrv_pins_word(pins);

	srcdrv_pins_set_word(pins, (word & ~0xffffffULL) | even_bits(word) |
			     even_bits(word >> 1) << 24);
}

/* Byte 0 of the result counts the ones in entries 0 to 2, and byte 3 those in 3 to 5. */
static u64 count_ones(u64 word)
{
	word -= word >> 1 & 0x55 * SRCDRV_WORD_LANES;
	word = (word & 0x33 * SRCDRV_WORD_LANES) + (word >> 2 & 0x33 * SRCDRV_WORD_LANES);
	word = (word + (word >> 4)) & 0x0f * SRCDRV_WORD_LANES;
	return word + (word >> 8) + (word >> 16);
}

/*
 * The inversion pins to toggle, given the wires that would toggle if no pin did:
 * those of the ports where that is more than half. A tie leaves a pin alone.
 */
static u32 pins_to_toggle(u64 toggles, u32 ports, u32 port_wires)
{
	u64 ones = count_ones(toggles);
	u32 first = ones & 0xff, second = ones >> 24 & 0xff;

	if (ports == 1)
		return 2 * (first + second) > port_wires;
	return (2 * first > port_wires) | (2 * second > port_wires) << 1;
}

/*
 * On RSDS, inversion can reduce only the toggles between one clock and the next.
 * It applies to both edges of a clock, so the toggles between those stay the same.
 */
static void invert_data(const struct srcdrv_plan *plan, struct srcdrv_pins *pins)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	u32 ports = chip->ports, port_wires = chip->lanes / ports * srcdrv_chip_lane_wires(chip);
	u64 entries = SRCDRV_WORD_LANES >> 8 * (SRCDRV_MAX_LANES - srcdrv_pins_entries(chip));
	u64 wires = (BIT(srcdrv_chip_lane_wires(chip)) - 1) * entries;
	u64 first = ports == 1 ? wires : wires & 0xffffff, before = 0;
	const u64 flips[] = {
		0, first | 1ULL << SRCDRV_WORD_INVERT,
		(wires ^ first) | 2ULL << SRCDRV_WORD_INVERT, wires | 3ULL << SRCDRV_WORD_INVERT,
	};
	bool rsds = chip->rsds, choose = plan->config.data_invert == SRCDRV_DATA_INVERT_AUTO;
	u32 invert = choose ? 0 : BIT(ports) - 1, clocks;

	for (clocks = plan->clocks; clocks; clocks--, pins++) {
		u64 word = srcdrv_pins_word(pins);

		if (choose)
			invert ^= pins_to_toggle(rsds ? (before >> 24 ^ word) & 0xffffff :
						 before ^ word, ports, port_wires);
		before = word;
		srcdrv_pins_set_word(pins, word ^ flips[invert]);
	}
}

/**
 * srcdrv_map_line() - make one bank's bus words for a line
 * @plan: the plan
 * @codes: from srcdrv_line_codes()
 * @line: the line's number, for the polarity
 * @frame: the frame's number, for the polarity
 * @bank: 0, or 1 for the even chips of two banks
 * @pins: receives @plan->clocks words, from the start pulse to the end of the
 *	blanking; between the data and the next start pulse the bus carries code 0.
 *	The words before @plan->polarity_clock have the polarity of the line before.
 */
void srcdrv_map_line(const struct srcdrv_plan *plan, const u8 *codes, u32 line, u32 frame, u32 bank,
		     struct srcdrv_pins *pins)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	bool high = srcdrv_odd_outputs_positive(config, line, frame) == chip->odd_positive_level;
	u32 count = plan->data_clocks[bank], share = config->outputs / chip->lanes;
	struct srcdrv_pins *data = pins + config->start_delay;
	u32 clocks = plan->clocks, sent = 0, clock, index;
	bool left = config->shift == SRCDRV_SHIFT_LEFT;

	/* Fill the rest by copying what is already filled, twice as much each time. */
	pins[0] = (struct srcdrv_pins){ .control = high ? SRCDRV_PIN_POLARITY : 0 };
	for (clock = 1; clock < clocks; clock *= 2)
		memcpy(pins + clock, pins, min(clock, clocks - clock) * sizeof(*pins));
	pins[0].control |= SRCDRV_PIN_START;
	if (plan->polarity_clock && polarity_changes(config, line, frame))
		for (clock = 0; clock < plan->polarity_clock; clock++)
			pins[clock].control ^= SRCDRV_PIN_POLARITY;
	for (clock = 0; clock < plan->latch_clocks; clock++)
		pins[plan->latch_clock + clock].control |= SRCDRV_PIN_LATCH;

	for (index = bank; index < config->chips; index += config->banks, sent += share) {
		struct srcdrv_pins *first = &data[left ? count - 1 - sent : sent];

		if (chip->lanes == 3)
			place_chip(config, codes, index * config->outputs, first, left ? -1 : 1, 3);
		else
			place_chip(config, codes, index * config->outputs, first, left ? -1 : 1, 6);
	}
	for (clock = 0; chip->rsds && clock < count; clock++)
		serialise_rsds(&data[clock]);
	if (config->data_invert != SRCDRV_DATA_INVERT_OFF)
		invert_data(plan, pins);
}
