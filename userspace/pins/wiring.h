/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which of a capture's variables are which pins of the bus. */
#ifndef SRCDRV_PINS_WIRING_H
#define SRCDRV_PINS_WIRING_H

#include "bus/side-wires.h"
#include "trace/trace.h"

/* In a step, each bank has the word of its own number, and the side wires this one. */
#define SIDE_WORD	SRCDRV_MAX_BANKS

/**
 * struct source_bit - one bit of a variable
 * @variable: the variable, or NULL if the capture lacks the pin
 * @bit: counted from the right of the variable's value
 * @inverted: the pin has the opposite level, as the user said with "!"
 */
struct source_bit {
	const struct trace_variable *variable;
	u32 bit;
	bool inverted;
};

/**
 * struct wiring - the pins that a capture holds
 * @banks: as in the settings, or 2 if those leave it open and the capture has a second
 * @slow: the capture has no bus clock, and is read for the latch, polarity and rows alone
 * @source: where each pin of each bank comes from
 * @present: the pins that come from somewhere
 * @side_source: where each side wire of each bank comes from
 * @side_present: the side wires that come from somewhere
 * @inverted: the bits of a step that wiring_undo_inversions() flips
 */
struct wiring {
	u32 banks;
	bool slow;
	struct source_bit source[SRCDRV_MAX_BANKS][WIRE_COUNT];
	u64 present[SRCDRV_MAX_BANKS];
	struct source_bit side_source[SRCDRV_MAX_BANKS][SIDE_COUNT];
	u32 side_present[SRCDRV_MAX_BANKS];
	u64 inverted[TRACE_WORDS];
};

/* Return: the variable beside which other pins are looked for; NULL until one is found. */
static inline const struct trace_variable *wiring_anchor(const struct wiring *wiring)
{
	const struct source_bit *sources = wiring->source[0];

	return sources[WIRE_CLOCK].variable ?: sources[WIRE_START].variable ?:
	       sources[WIRE_LATCH].variable;
}

int wiring_find(struct wiring *wiring, struct trace *trace, const struct srcdrv_config *config,
		const char *const *maps, bool clockless, struct srcdrv_error *error);
void wiring_drop(struct wiring *wiring, u64 wires, u32 sides);
void wiring_undo_inversions(const struct wiring *wiring, struct trace_step *steps, int count);
bool wiring_source_name(const struct trace *trace, const struct source_bit *source,
			struct trace_name *name);

#endif /* SRCDRV_PINS_WIRING_H */
