/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What --plot draws. */
#ifndef SRCDRV_DRAW_PLOTS_H
#define SRCDRV_DRAW_PLOTS_H

#include "fit/target.h"
#include "flicker/flicker.h"

int plot_gamma(const struct srcdrv_config *config, const char *path, struct srcdrv_error *error);
int plot_fit(const struct target *target, const char *target_name,
	     const struct srcdrv_config *before, const struct srcdrv_config *after,
	     const char *path, struct srcdrv_error *error);
int plot_flicker(const struct cycle_stats *stats, u32 best_uv, const char *path,
		 struct srcdrv_error *error);

#endif /* SRCDRV_DRAW_PLOTS_H */
