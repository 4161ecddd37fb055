/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_CONTROLS_H
#define SRCDRV_CONTROLS_H

#include <srcdrv/config.h>

struct gpio_desc;
struct gpio_descs;

/* The kinds of strap that a GPIO can drive: shift, outputs and speed. */
#define SRCDRV_GPIO_STRAPS		(SRCDRV_STRAP_SPEED + 1)
#define SRCDRV_MAX_INVERSION_PINS	4

/**
 * struct srcdrv_controls - the straps, and the timing controller's pins; any may be missing
 * @strap: by &enum srcdrv_strap_kind
 * @scan: the gate drivers' direction strap
 * @enable: starts the timing controller
 * @drain: makes the board give every cell the smallest swing, whatever the picture
 * @ready: high while the timing controller scans the glass without DC
 * @select: tell the timing controller the inversion mode, as an index into @inversions
 * @inversions: the modes that the timing controller has
 * @inversion_count: how many
 * @driven: the outputs have their working levels; otherwise they are low
 * @ready_level: what @ready last read as: 0, 1 or a negative error number
 * @ready_was_low: @ready has been low since the controller got power
 */
struct srcdrv_controls {
	struct gpio_desc *strap[SRCDRV_GPIO_STRAPS];
	struct gpio_desc *scan;
	struct gpio_desc *enable;
	struct gpio_desc *drain;
	struct gpio_desc *ready;
	struct gpio_descs *select;
	u8 inversions[BIT(SRCDRV_MAX_INVERSION_PINS)];
	u32 inversion_count;

	bool driven;
	int ready_level;
	bool ready_was_low;
};

/* These need the bridge's lock, once it is registered. */
int srcdrv_controls_on(struct srcdrv_controls *controls, const struct srcdrv_config *config);
int srcdrv_controls_off(struct srcdrv_controls *controls);
int srcdrv_controls_drain(struct srcdrv_controls *controls, bool drain);
int srcdrv_controls_select_inversion(struct srcdrv_controls *controls, u32 old, u32 inversion,
				     struct srcdrv_error *error);
bool srcdrv_controls_read_ready(struct srcdrv_controls *controls);
const char *srcdrv_controls_not_ready(const struct srcdrv_controls *controls);

#endif /* SRCDRV_CONTROLS_H */
