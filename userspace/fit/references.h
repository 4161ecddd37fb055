/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How the reference pins pair up at the ladder's taps. */
#ifndef SRCDRV_FIT_REFERENCES_H
#define SRCDRV_FIT_REFERENCES_H

#include <srcdrv/chip.h>

/* The pin of the same tap in the other half. Pins are listed from the highest voltage down. */
static inline u32 opposite_pin(const struct srcdrv_chip *chip, u32 pin)
{
	return 2 * chip->taps - 1 - pin;
}

static inline u32 pin_tap_code(const struct srcdrv_chip *chip, u32 pin)
{
	return chip->tap_codes[srcdrv_chip_pin_tap(chip, pin)];
}

#endif /* SRCDRV_FIT_REFERENCES_H */
