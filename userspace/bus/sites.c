// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Where on the bus each column's code travels. */

#include "bus/sites.h"

/**
 * column_site() - follow a column of the glass back to the bus
 * @config: resolved settings
 * @column: from 0 at the left
 *
 * Return: its bank, clock and lane.
 */
struct site column_site(const struct srcdrv_config *config, u32 column)
{
	u32 output = config->offset +
		     (config->mirror ? srcdrv_config_columns(config) - 1 - column : column);
	u32 chip = output / config->outputs, bank = chip % config->banks;
	u32 lanes = config->chip->lanes, clocks = config->outputs / lanes;
	u32 slot = chip / config->banks * clocks + output % config->outputs / lanes;

	if (config->shift == SRCDRV_SHIFT_LEFT)
		slot = DIV_ROUND_UP(config->chips - bank, config->banks) * clocks - 1 - slot;
	return (struct site){ bank, slot, output % lanes };
}

/**
 * column_pin() - follow a column of the glass back to a chip
 * @config: resolved settings
 * @column: from 0 at the left
 *
 * Return: the pin that drives it.
 */
struct output_pin column_pin(const struct srcdrv_config *config, u32 column)
{
	u32 index = srcdrv_config_output_index(config, column);
	struct output_pin pin = { index / config->outputs + 1, index % config->outputs + 1 };

	if (config->chip->gap_after && pin.output > config->chip->gap_after)
		pin.output += srcdrv_chip_most_outputs(config->chip) - config->outputs;
	return pin;
}
