/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The source bus: all that the mapper and the chip model have in common. */
#ifndef SRCDRV_PINS_H
#define SRCDRV_PINS_H

#include <srcdrv/chip.h>

#define SRCDRV_PIN_START	0x1
#define SRCDRV_PIN_LATCH	0x2
#define SRCDRV_PIN_POLARITY	0x4

/**
 * struct srcdrv_pins - the levels on one bank's bus in one clock
 * @data: bit n of each entry is wire n of that lane, at the rising clock edge.
 *	An RSDS clock is a falling edge and the rising edge after it: entries 0
 *	to 2 hold the three lanes' pairs at the first, 3 to 5 at the second.
 *	Three CMOS lanes leave entries 3 to 5 at 0.
 * @invert: bit n is the data inversion pin of port n
 * @control: the SRCDRV_PIN_* that are active; see srcdrv_pins_active_low()
 */
struct srcdrv_pins {
	u8 data[SRCDRV_MAX_LANES];
	u8 invert;
	u8 control;
};

/* How many entries of &srcdrv_pins.data a chip uses. */
static inline u32 srcdrv_pins_entries(const struct srcdrv_chip *chip)
{
	return chip->rsds ? 2 * chip->lanes : chip->lanes;
}

/* An exclusive or with this turns &srcdrv_pins.control into the pins' levels, and back. */
static inline u8 srcdrv_pins_active_low(const struct srcdrv_chip *chip)
{
	return (chip->start_active_low ? SRCDRV_PIN_START : 0) |
	       (chip->latch_active_low ? SRCDRV_PIN_LATCH : 0);
}

/* The same as one number, for loops that work on all lanes at once: entry 0 is the lowest byte. */
#define SRCDRV_WORD_LANES	0x0000010101010101ULL
#define SRCDRV_WORD_INVERT	48
#define SRCDRV_WORD_CONTROL	56

static inline u64 srcdrv_pins_word(const struct srcdrv_pins *pins)
{
	__le64 bytes;

	memcpy(&bytes, pins, sizeof(bytes));
	return le64_to_cpu(bytes);
}

static inline void srcdrv_pins_set_word(struct srcdrv_pins *pins, u64 word)
{
	__le64 bytes = cpu_to_le64(word);

	memcpy(pins, &bytes, sizeof(bytes));
}

#endif /* SRCDRV_PINS_H */
