/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Chip files: a source driver as text. Documentation/chip-files.md lists the keys. */
#ifndef SRCDRV_CHIP_FILE_H
#define SRCDRV_CHIP_FILE_H

#include <srcdrv/chip.h>

/* For SRCDRV_CHIP_AT(max_clock_khz) and the like, where a function takes a member's offset. */
#define SRCDRV_CHIP_AT(member)	offsetof(struct srcdrv_chip, member)

/* chip_file.c: the table of keys */
extern const struct srcdrv_format srcdrv_chip_format;
bool srcdrv_chip_borrows_rule(const struct srcdrv_chip *chip, enum srcdrv_rule rule);

/* chip_fields.c: the types of value that only chips have */
extern const struct srcdrv_field_type srcdrv_field_outputs;
extern const struct srcdrv_field_type srcdrv_field_taps;
extern const struct srcdrv_field_type srcdrv_field_ladder;
extern const struct srcdrv_field_type srcdrv_field_straps;
extern const struct srcdrv_field_type srcdrv_field_margins;
extern const struct srcdrv_field_type srcdrv_field_figure;
extern const struct srcdrv_field_type srcdrv_field_polarity_pin;

/* chip_check.c: what one key means for the others */
int srcdrv_chip_adapt(struct srcdrv_reading *reading);
int srcdrv_chip_check(const void *part, struct srcdrv_error *error);

#endif /* SRCDRV_CHIP_FILE_H */
