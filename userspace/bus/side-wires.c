// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The names of the pins that are only watched. */

#include "bus/side-wires.h"

_Static_assert(SIDE_COUNT <= SIDE_BANK_BITS, "a bank's side wires must fit in its bits");
_Static_assert(SRCDRV_MAX_BANKS * SIDE_BANK_BITS <= 64, "all banks must fit in one word");

/* Return: the pin's name, or for a data wire its lane's; NULL if the chip has no such pin. */
static const char *pin_name(const struct srcdrv_config *config, enum side_wire wire)
{
	const struct srcdrv_chip *chip = config->chip;

	if (wire >= SIDE_STRAP)
		return chip->straps[wire - SIDE_STRAP].pin;
	if (wire == SIDE_CARRY)
		return config->shift == SRCDRV_SHIFT_LEFT ? chip->pins.start_right :
							    chip->pins.start_left;
	if (wire == SIDE_CLOCK_N)
		return chip->pins.clock_negative;
	if (!chip->rsds || !chip->pins.negative_suffix ||
	    wire % SIDE_PAIRS >= srcdrv_chip_lane_wires(chip))
		return NULL;
	return chip->pins.lanes[wire / SIDE_PAIRS];
}

/**
 * side_wire_exists() - whether the chip has a pin
 * @config: resolved settings
 * @wire: the pin
 *
 * Return: true if it does.
 */
bool side_wire_exists(const struct srcdrv_config *config, enum side_wire wire)
{
	return pin_name(config, wire);
}

/**
 * side_wire_name() - a pin's name on the datasheet
 * @config: resolved settings
 * @bank: 0 or 1
 * @wire: a pin that the chip has
 *
 * Return: the name, with the second bank's suffix.
 */
struct srcdrv_string side_wire_name(const struct srcdrv_config *config, u32 bank,
				    enum side_wire wire)
{
	struct srcdrv_string name;

	if (wire < SIDE_CLOCK_N)
		snprintf(name.text, sizeof(name.text), "%s%u%s%s", pin_name(config, wire),
			 wire % SIDE_PAIRS, config->chip->pins.negative_suffix, bank_suffix(bank));
	else
		snprintf(name.text, sizeof(name.text), "%s%s", pin_name(config, wire),
			 bank_suffix(bank));
	return name;
}

/**
 * side_wire_role() - a pin's role in --map
 * @config: resolved settings
 * @wire: any side wire
 *
 * Return: the role, which all data wires share; NULL if the chip has no such pin.
 */
const char *side_wire_role(const struct srcdrv_config *config, enum side_wire wire)
{
	if (!side_wire_exists(config, wire))
		return NULL;
	if (wire >= SIDE_STRAP)
		return config->chip->straps[wire - SIDE_STRAP].key;
	if (wire == SIDE_CARRY)
		return "carry";
	return wire == SIDE_CLOCK_N ? "clock-n" : "data-n";
}
