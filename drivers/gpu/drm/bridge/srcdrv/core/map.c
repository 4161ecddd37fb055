// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Codes to bus words. The chip model must not share this file's index
 * arithmetic: a mistake here is meant to show there as a wrong column.
 */

#include <srcdrv/map.h>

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

/* One clock's codes, for the outputs from @place on. Spare outputs keep code 0. */
static void place_codes(const struct srcdrv_config *config, const u8 *codes, u32 place, u8 *data)
{
	u32 columns = srcdrv_config_columns(config), lane;

	for (lane = 0; lane < config->chip->lanes; lane++) {
		/* Wraps to a huge number within the offset. */
		u32 index = place + lane - config->offset;

		if (index < columns)
			data[lane] = codes[index];
	}
}

/* Pair j carries bit 2j on the falling edge and bit 2j + 1 on the rising. */
static void serialise_rsds(u8 *data)
{
	u32 lane;

	for (lane = 0; lane < 3; lane++) {
		u8 code = data[lane];

		data[lane] = (code & 1) | (code >> 1 & 2) | (code >> 2 & 4);
		data[lane + 3] = (code >> 1 & 1) | (code >> 2 & 2) | (code >> 3 & 4);
	}
}

/*
 * Whether inverting a port toggles fewer wires. A tie leaves its inversion pin
 * alone. On RSDS only the step into the clock can be helped: inverting both
 * halves leaves the step between them as it is.
 */
static bool inversion_pays(const struct srcdrv_chip *chip, const struct srcdrv_pins *before,
			   const struct srcdrv_pins *now, u32 port)
{
	u32 lanes = chip->lanes / chip->ports, wires = lanes * srcdrv_chip_lane_wires(chip);
	const u8 *last = before->data + (chip->rsds ? 3 : 0);
	u32 lane, toggles = 0;

	for (lane = port * lanes; lane < (port + 1) * lanes; lane++)
		toggles += hweight32(last[lane] ^ now->data[lane]);
	if (2 * toggles == wires)
		return before->invert & BIT(port);
	return 2 * toggles > wires;
}

static void invert_data(const struct srcdrv_plan *plan, struct srcdrv_pins *pins)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	u32 entries = SRCDRV_MAX_LANES / chip->ports, clock, port, i;
	u8 wires = BIT(srcdrv_chip_lane_wires(chip)) - 1;
	struct srcdrv_pins before = {};

	for (clock = 0; clock < plan->clocks; before = pins[clock++]) {
		for (port = 0; port < chip->ports; port++) {
			if (plan->config.data_invert == SRCDRV_DATA_INVERT_AUTO &&
			    !inversion_pays(chip, &before, &pins[clock], port))
				continue;
			pins[clock].invert |= BIT(port);
			for (i = port * entries; i < (port + 1) * entries; i++)
				pins[clock].data[i] ^= wires;
		}
	}
}

/**
 * srcdrv_map_line() - make one bank's bus words for a line
 * @plan: the plan
 * @codes: from srcdrv_line_codes()
 * @line: the line's number, for the polarity
 * @frame: the frame's number, likewise
 * @bank: 0, or 1 for the even chips of two banks
 * @pins: receives @plan->clocks words, from the start pulse to the end of the
 *	blanking; between the data and the next start pulse the bus carries code 0
 */
void srcdrv_map_line(const struct srcdrv_plan *plan, const u8 *codes, u32 line, u32 frame, u32 bank,
		     struct srcdrv_pins *pins)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	bool high = srcdrv_odd_outputs_positive(config, line, frame) == chip->odd_positive_level;
	u32 count = plan->data_clocks[bank], sent = 0, clock, index, output;

	for (clock = 0; clock < plan->clocks; clock++)
		pins[clock] = (struct srcdrv_pins){ .control = high ? SRCDRV_PIN_POLARITY : 0 };
	pins[0].control |= SRCDRV_PIN_START;
	for (clock = 0; clock < plan->latch_clocks; clock++)
		pins[plan->latch_clock + clock].control |= SRCDRV_PIN_LATCH;

	for (index = bank; index < config->chips; index += config->banks) {
		for (output = 0; output < config->outputs; output += chip->lanes, sent++) {
			u32 slot = config->shift == SRCDRV_SHIFT_LEFT ? count - 1 - sent : sent;
			u8 *data = pins[config->start_delay + slot].data;

			place_codes(config, codes, index * config->outputs + output, data);
			if (chip->rsds)
				serialise_rsds(data);
		}
	}
	if (config->data_invert != SRCDRV_DATA_INVERT_OFF)
		invert_data(plan, pins);
}
