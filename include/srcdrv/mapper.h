/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The mapper does what a timing controller does: pixels to codes to bus words. */
#ifndef SRCDRV_MAPPER_H
#define SRCDRV_MAPPER_H

#include <srcdrv/pins.h>
#include <srcdrv/plan.h>

/* Frames after which dither and polarity together repeat. */
#define SRCDRV_FRC_FRAMES	8

/* pixel_codes.c */
u32 srcdrv_stripe_shift(const struct srcdrv_config *config, u32 stripe);
void srcdrv_line_codes(const struct srcdrv_config *config, const u32 *pixels, u32 line, u32 frame,
		       u8 *codes);

/* mapper.c */
bool srcdrv_odd_outputs_positive(const struct srcdrv_config *config, u32 line, u32 frame);
void srcdrv_map_line(const struct srcdrv_plan *plan, const u8 *codes, u32 line, u32 frame, u32 bank,
		     struct srcdrv_pins *pins);

#endif /* SRCDRV_MAPPER_H */
