/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Suggests which wires are the clock, start, latch and polarity pins, from how they behave. */
#ifndef SRCDRV_PINS_PIN_GUESS_H
#define SRCDRV_PINS_PIN_GUESS_H

#include "pins/activity.h"

enum guessed { GUESS_CLOCK, GUESS_START, GUESS_LATCH, GUESS_POLARITY, GUESS_COUNT };

/**
 * struct guess - what the wires' behaviour says
 * @activity: how each wire behaves
 * @config: resolved settings
 * @clockless: the user has said that there is no clock wire
 * @named: the wire of each role that was found by its name; or NULL
 * @wires: the best wire for each role; or NULL
 * @rivals: for each role, the wires that suit it as well, by their place in @activity
 */
struct guess {
	struct activity activity;
	const struct srcdrv_config *config;
	bool clockless;
	const struct wire_activity *named[GUESS_COUNT];
	const struct wire_activity *wires[GUESS_COUNT];
	bool rivals[GUESS_COUNT][ACTIVITY_WIRES];
};

/* pin-guess.c */
void guess_pins(struct guess *guess);

/* pin-advice.c */
struct srcdrv_error map_option(const struct trace *trace, const char *role,
			       const struct source_bit *source);
int advise_on_pins(struct trace *trace, const struct wiring *wiring,
		   const struct srcdrv_config *config, bool clockless, struct srcdrv_error *error);

#endif /* SRCDRV_PINS_PIN_GUESS_H */
