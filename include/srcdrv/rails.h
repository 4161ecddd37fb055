/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The gate rails, VGH and VGL, against the voltages that the cells must take and keep. */
#ifndef SRCDRV_RAILS_H
#define SRCDRV_RAILS_H

#include <srcdrv/config.h>

#define SRCDRV_MAX_RAIL_UV	100000000
/*
 * How far each rail must clear the cells. No datasheet here gives a TFT's threshold,
 * so this is the project's own floor, and real glass usually wants much more.
 */
#define SRCDRV_RAIL_MARGIN_UV	2000000

/* For use as a printf argument. */
#define SRCDRV_SIGNED_VOLTS(uv)	(srcdrv_signed_volts(uv).text)

struct srcdrv_string srcdrv_signed_volts(s32 uv);
s32 srcdrv_vgh_margin_uv(const struct srcdrv_config *config);
s32 srcdrv_vgl_margin_uv(const struct srcdrv_config *config);
int srcdrv_rails_check(const struct srcdrv_config *config, struct srcdrv_error *error);

#endif /* SRCDRV_RAILS_H */
