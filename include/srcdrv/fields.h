/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The usual types of a description's fields. Each comment names the member's C type. */
#ifndef SRCDRV_FIELDS_H
#define SRCDRV_FIELDS_H

#include <srcdrv/description.h>

#define SRCDRV_MAX_NAME		31	/* of a part */
#define SRCDRV_MAX_PIN_NAME	15

/**
 * struct srcdrv_limit - a time from the AC table: @ps plus @clocks periods
 * @symbol: the datasheet's name for it, or NULL if the chip has no such rule
 * @ps: negative if the signal may settle after the edge
 * @clocks: whole periods of the bus clock
 */
struct srcdrv_limit {
	const char *symbol;
	s32 ps;
	u32 clocks;
};

/* A supply's range and its default, in microvolts. */
struct srcdrv_supply {
	u32 min, typical, max;
};

/* const char *: a part's name, in lower case */
extern const struct srcdrv_field_type srcdrv_field_name;
/* const char *: a few plain words, such as a company */
extern const struct srcdrv_field_type srcdrv_field_words;
/* const char *: a pin's name, or NULL for "none" */
extern const struct srcdrv_field_type srcdrv_field_pin;
/* const char *[max]: a list of pins' names, with NULL in the places left over */
extern const struct srcdrv_field_type srcdrv_field_pins;
/* const char *: a datasheet's symbol */
extern const struct srcdrv_field_type srcdrv_field_symbol;
/* bool: one of two words, "no" and "yes" unless the field has its own */
extern const struct srcdrv_field_type srcdrv_field_flag;
/* u32: a whole number */
extern const struct srcdrv_field_type srcdrv_field_number;
/* s32, or u32 if the least value is not negative: microvolts, written as a voltage */
extern const struct srcdrv_field_type srcdrv_field_volts;
/* struct srcdrv_supply: three voltages in rising order */
extern const struct srcdrv_field_type srcdrv_field_supply;
/* struct srcdrv_limit: "200ns", "2clk" or "1clk+5ns", and perhaps a symbol; bounds in ps */
extern const struct srcdrv_field_type srcdrv_field_time;

struct srcdrv_string srcdrv_limit_text(const struct srcdrv_limit *limit);

/* The pieces of those types, for a format's own. Each returns 0 or -EINVAL. */
int srcdrv_read_pin(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		    struct srcdrv_span value, const char **pin);
int srcdrv_read_volts(const struct srcdrv_field *field, struct srcdrv_reading *reading,
		      struct srcdrv_span value, s32 *uv);
int srcdrv_read_numbers(const struct srcdrv_field *field, struct srcdrv_reading *reading,
			struct srcdrv_span value, u32 *numbers, u32 most, u32 *count);

#endif /* SRCDRV_FIELDS_H */
