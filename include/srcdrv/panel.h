/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The mapper joined to the chip model: a line of pixels in, column voltages out. */
#ifndef SRCDRV_PANEL_H
#define SRCDRV_PANEL_H

#include <srcdrv/map.h>
#include <srcdrv/model.h>

/**
 * struct srcdrv_panel - a timing controller, its bus and its cascade
 * @plan: the plan
 * @model: the cascade, which shows the line last driven
 * @codes: that line's codes, as from srcdrv_line_codes()
 * @pins: that line's bus words: @plan.clocks for each bank in turn
 */
struct srcdrv_panel {
	struct srcdrv_plan plan;
	struct srcdrv_model model;
	u8 codes[3 * SRCDRV_MAX_SIZE];
	struct srcdrv_pins pins[];
};

size_t srcdrv_panel_size(const struct srcdrv_config *config);
void srcdrv_panel_init(struct srcdrv_panel *panel, const struct srcdrv_config *config);
void srcdrv_panel_drive(struct srcdrv_panel *panel, const u32 *pixels, u32 line, u32 frame);
void srcdrv_panel_voltages(struct srcdrv_panel *panel, const u32 *pixels, u32 line, u32 frame,
			   u32 *uv);

static inline const struct srcdrv_pins *srcdrv_panel_pins(const struct srcdrv_panel *panel,
							  u32 bank)
{
	return panel->pins + bank * panel->plan.clocks;
}

#endif /* SRCDRV_PANEL_H */
