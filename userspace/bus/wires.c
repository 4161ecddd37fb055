// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of the bus wires, which reading a capture and writing a waveform both follow. */

#include "bus/wires.h"

#define CHIP_PIN(member)	.chip_pin = offsetof(struct srcdrv_pin_names, member)

/*
 * The order of the rows matters twice. A capture is searched in this order, and
 * the clock comes first because its scope decides between signals of one name.
 * A written VCD file declares and numbers its wires in this order, so add new
 * rows at the end.
 */
const struct wire_group wire_groups[] = {
	{ "clock", WIRE_CLOCK, 1, CHIP_PIN(clock), .required = true, .shared = true },
	{ "start", WIRE_START, 1, CHIP_PIN(start_right), .control = SRCDRV_PIN_START,
	  .required = true, .shared = true },
	{ "start-copy", WIRE_START_ALL, 1, CHIP_PIN(start_all), .control = SRCDRV_PIN_START },
	{ "latch", WIRE_LATCH, 1, CHIP_PIN(latch), .control = SRCDRV_PIN_LATCH,
	  .required = true, .shared = true },
	{ "polarity", WIRE_POLARITY, 1, CHIP_PIN(polarity), .control = SRCDRV_PIN_POLARITY,
	  .shared = true },
	{ "frame", WIRE_FRAME, 1, .name = "FLM", .alias = "STV", .written_name = "FRAME",
	  .first_bank_only = true },
	{ "invert", WIRE_INVERT, SRCDRV_MAX_PORTS, CHIP_PIN(invert) },
	{ "data", WIRE_DATA, 8 * SRCDRV_MAX_LANES, CHIP_PIN(lanes) },
	{ "gate-clock", WIRE_GATE_CLOCK, 1, .name = "CPV", .control = SRCDRV_PIN_GATE_CLOCK,
	  .first_bank_only = true },
	{ "gate-start", WIRE_GATE_START, 1, .name = "STV", .control = SRCDRV_PIN_GATE_START,
	  .first_bank_only = true },
	{ "gate-off", WIRE_GATE_OFF, 1, .name = "OE", .control = SRCDRV_PIN_GATE_OFF,
	  .first_bank_only = true },
	{ }
};

static const struct wire_group *group_of(enum wire wire)
{
	const struct wire_group *group = wire_groups;

	while (wire < group->first || wire >= group->first + group->count)
		group++;
	return group;
}

/**
 * bank_suffix() - what follows the names of a bank's wires and roles
 * @bank: 0 or 1
 *
 * Return: the suffix, which is empty for the first bank.
 */
const char *bank_suffix(u32 bank)
{
	return bank ? "_b" : "";
}

/**
 * control_pin_name() - the name of any wire but a data wire, without its bank
 * @config: resolved settings
 * @wire: the wire
 *
 * Return: the name, or NULL if the chip has no such pin.
 */
const char *control_pin_name(const struct srcdrv_config *config, enum wire wire)
{
	const struct srcdrv_pin_names *pins = &config->chip->pins;
	const struct wire_group *group = group_of(wire);
	const char *const *names = (const void *)pins + group->chip_pin;

	if (group->name)
		return group->name;
	if (wire == WIRE_START && config->shift == SRCDRV_SHIFT_LEFT)
		return pins->start_left;
	return names[wire - group->first];
}

/**
 * wire_name() - a pin's name on the datasheet
 * @config: resolved settings
 * @bank: 0 or 1
 * @wire: a pin that the chip has
 *
 * Return: the name, with the second bank's suffix.
 */
struct srcdrv_string wire_name(const struct srcdrv_config *config, u32 bank, enum wire wire)
{
	const struct srcdrv_pin_names *pins = &config->chip->pins;
	struct srcdrv_string name;

	if (wire < WIRE_INVERT)
		snprintf(name.text, sizeof(name.text), "%s%u%s%s", pins->lanes[wire / 8], wire % 8,
			 pins->wire_suffix, bank_suffix(bank));
	else
		snprintf(name.text, sizeof(name.text), "%s%s", control_pin_name(config, wire),
			 bank_suffix(bank));
	return name;
}

/**
 * wire_exists() - whether a bank has a wire
 * @config: resolved settings
 * @bank: 0 or 1
 * @wire: the wire
 *
 * Return: true if it does.
 */
bool wire_exists(const struct srcdrv_config *config, u32 bank, enum wire wire)
{
	if (wire < WIRE_INVERT)
		return data_wires(config->chip) & BIT_ULL(wire);
	if (bank && group_of(wire)->first_bank_only)
		return false;
	if (BIT_ULL(wire) & WIRES_GATE)
		return gate_wires(config) & BIT_ULL(wire);
	return control_pin_name(config, wire);
}

/**
 * data_wires() - a chip's data pins
 * @chip: the chip
 *
 * Return: their bits in a bank's word.
 */
u64 data_wires(const struct srcdrv_chip *chip)
{
	return (BIT_ULL(8 * chip->lanes) - 1) / 0xff * (BIT(srcdrv_chip_lane_wires(chip)) - 1);
}
