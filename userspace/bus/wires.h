/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The wires of the source bus and the gate drivers: their numbers, roles and names. */
#ifndef SRCDRV_BUS_WIRES_H
#define SRCDRV_BUS_WIRES_H

#include <srcdrv/config.h>
#include <srcdrv/pins.h>

/* A wire's bit in the 64-bit word that holds a bank's levels. Each lane has a byte. */
enum wire {
	WIRE_DATA,
	WIRE_INVERT = 8 * SRCDRV_MAX_LANES,
	WIRE_START = WIRE_INVERT + SRCDRV_MAX_PORTS,
	WIRE_START_ALL,
	WIRE_LATCH,
	WIRE_POLARITY,
	WIRE_CLOCK,
	WIRE_FRAME,
	WIRE_GATE_CLOCK,
	WIRE_GATE_START,
	WIRE_GATE_OFF,
	WIRE_COUNT
};

#define WIRE(name)	BIT_ULL(WIRE_##name)
#define WIRES_DATA	(WIRE(INVERT) - 1)
#define WIRES_INVERT	(WIRE(START) - WIRE(INVERT))
#define WIRES_GATE	(WIRE(GATE_CLOCK) | WIRE(GATE_START) | WIRE(GATE_OFF))

/**
 * struct wire_group - a control wire, or neighbouring wires that have one job
 * @role: its name in --map
 * @first: its first wire
 * @count: the bits that it takes in the word; a chip may use fewer
 * @chip_pin: the offset of its names in &struct srcdrv_pin_names
 * @name: used instead of @chip_pin, for a wire that is no pin of the source driver
 * @alias: another name that it may have in a capture, or NULL
 * @written_name: its name in the files that we write, if that differs from @name
 * @control: the SRCDRV_PIN_* that drives it, or 0
 * @required: a capture cannot be decoded without it
 * @shared: a second bank uses the first one's, unless it has its own
 * @first_bank_only: there is one for the whole panel, and it is kept with the first bank
 */
struct wire_group {
	const char *role;
	enum wire first;
	u32 count;
	size_t chip_pin;
	const char *name;
	const char *alias;
	const char *written_name;
	u8 control;
	bool required;
	bool shared;
	bool first_bank_only;
};

/* It ends with a row whose count is 0. */
extern const struct wire_group wire_groups[];

const char *bank_suffix(u32 bank);
const char *control_pin_name(const struct srcdrv_config *config, enum wire wire);
struct srcdrv_string wire_name(const struct srcdrv_config *config, u32 bank, enum wire wire);
bool wire_exists(const struct srcdrv_config *config, u32 bank, enum wire wire);
u64 data_wires(const struct srcdrv_chip *chip);

/* Return: the pins that the gate driver has, if there is one. */
static inline u64 gate_wires(const struct srcdrv_config *config)
{
	if (!config->gate)
		return 0;
	return config->gate->pins.off ? WIRES_GATE : WIRES_GATE & ~WIRE(GATE_OFF);
}

static inline u64 invert_wire(const struct srcdrv_chip *chip, u32 lane)
{
	return WIRE(INVERT) << (lane * chip->ports / chip->lanes);
}

static inline u64 invert_wires(const struct srcdrv_chip *chip)
{
	return (BIT_ULL(chip->ports) - 1) << WIRE_INVERT;
}

#endif /* SRCDRV_BUS_WIRES_H */
