// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The names of the pins that are only watched. */

#include "bus/side-wires.h"

_Static_assert(SIDE_COUNT <= SIDE_BANK_BITS, "a bank's side wires must fit in its bits");
_Static_assert(SRCDRV_MAX_BANKS * SIDE_BANK_BITS <= 64, "all banks must fit in one word");

static const char *gate_pin_name(const struct srcdrv_config *config, enum side_wire wire)
{
	const struct srcdrv_gate_pin_names *pins = &config->gate->pins;
	const char *const names[] = {
		config->scan == SRCDRV_SCAN_FORWARD ? pins->start_reverse : pins->start_forward,
		pins->scan, pins->all_on, pins->mode[0], pins->mode[1],
	};

	return names[wire - SIDE_GATE_CARRY];
}

/* The HM10S604 and the NV1047 both have an L/R. */
static bool is_source_strap(const struct srcdrv_chip *chip, const char *name)
{
	const struct srcdrv_strap *strap;

	for (strap = chip->straps; strap->pin; strap++)
		if (!strcasecmp(strap->pin, name))
			return true;
	return false;
}

/* Return: the pin's name, or for a data wire its lane's; NULL if the chip has no such pin. */
static const char *pin_name(const struct srcdrv_config *config, enum side_wire wire)
{
	const struct srcdrv_chip *chip = config->chip;

	if (wire >= SIDE_STRAP)
		return chip->straps[wire - SIDE_STRAP].pin;
	if (BIT(wire) & SIDES_POWER)
		return wire == SIDE_ENABLE ? "enable" : "ready";
	if (BIT(wire) & SIDES_GATE)
		return config->gate ? gate_pin_name(config, wire) : NULL;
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
	else if (BIT(wire) & SIDES_GATE && is_source_strap(config->chip, pin_name(config, wire)))
		snprintf(name.text, sizeof(name.text), "GATE_%s%s", pin_name(config, wire),
			 bank_suffix(bank));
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
	static const char *const gate_roles[] = {
		"gate-carry", "gate-scan", "gate-all-on", "gate-mode1", "gate-mode0"
	};

	if (!side_wire_exists(config, wire))
		return NULL;
	if (BIT(wire) & SIDES_GATE)
		return gate_roles[wire - SIDE_GATE_CARRY];
	if (wire >= SIDE_STRAP)
		return config->chip->straps[wire - SIDE_STRAP].key;
	if (BIT(wire) & SIDES_POWER)
		return pin_name(config, wire);
	if (wire == SIDE_CARRY)
		return "carry";
	return wire == SIDE_CLOCK_N ? "clock-n" : "data-n";
}
