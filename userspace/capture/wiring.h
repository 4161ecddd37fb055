/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which of a capture's variables are which pins of the bus. */
#ifndef SRCDRV_CAPTURE_WIRING_H
#define SRCDRV_CAPTURE_WIRING_H

#include <srcdrv/config.h>

#include "trace/trace.h"

/* A bank's pins in its word of a &struct trace_step. Each lane has a byte. */
enum wire {
	WIRE_DATA,
	WIRE_INVERT = 8 * SRCDRV_MAX_LANES,
	WIRE_START = WIRE_INVERT + SRCDRV_MAX_PORTS,
	WIRE_START_ALL,
	WIRE_LATCH,
	WIRE_POLARITY,
	WIRE_CLOCK,
	WIRE_FRAME,
	WIRE_COUNT
};

#define WIRE(name)	BIT_ULL(WIRE_##name)
#define WIRES_DATA	(WIRE(INVERT) - 1)
#define WIRES_INVERT	(WIRE(START) - WIRE(INVERT))

/**
 * struct source_bit - one bit of a variable
 * @variable: or NULL for none
 * @bit: counted from the right of its value
 */
struct source_bit {
	const struct trace_variable *variable;
	u32 bit;
};

/**
 * struct wiring - the pins that a capture holds
 * @banks: as in the settings, or 2 if those leave it open and the capture has a second
 * @source: where each pin of each bank comes from
 * @present: the pins that come from somewhere
 */
struct wiring {
	u32 banks;
	struct source_bit source[SRCDRV_MAX_BANKS][WIRE_COUNT];
	u64 present[SRCDRV_MAX_BANKS];
};

/**
 * struct selection - the bits that a name stands for
 * @width: how many; 0 if the name was not found
 * @bits: lowest first, up to a bus's worth; a bus of single wires can have gaps
 * @indexed: they came with indices
 * @first_index: the lowest of those
 */
struct selection {
	u32 width;
	struct source_bit bits[WIRE_INVERT];
	bool indexed;
	s32 first_index;
};

static inline u64 invert_wire(const struct srcdrv_chip *chip, u32 lane)
{
	return WIRE(INVERT) << (lane * chip->ports / chip->lanes);
}

static inline u64 invert_wires(const struct srcdrv_chip *chip)
{
	return (BIT_ULL(chip->ports) - 1) << WIRE_INVERT;
}

/* lookup.c */
int lookup_name(const struct trace *trace, const char *name, struct selection *selection,
		struct srcdrv_error *error);
int lookup_pin(const struct trace *trace, const char *pin, const struct wiring *wiring,
	       struct selection *selection, struct srcdrv_error *error);
bool lookup_is_channel(const struct trace *trace, const char *lane, const struct wiring *wiring);

/* wiring.c */
int wiring_find(struct wiring *wiring, struct trace *trace, const struct srcdrv_config *config,
		const char *const *maps, unsigned int map_count, struct srcdrv_error *error);
u64 wiring_data_wires(const struct srcdrv_chip *chip);
struct srcdrv_string wiring_pin_name(const struct srcdrv_config *config, u32 bank, enum wire wire);

#endif /* SRCDRV_CAPTURE_WIRING_H */
