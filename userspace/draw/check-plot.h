/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What check --plot draws. */
#ifndef SRCDRV_DRAW_CHECK_PLOT_H
#define SRCDRV_DRAW_CHECK_PLOT_H

#include "check/report.h"
#include "draw/pin-history.h"

int check_plot_write(const struct pin_history *history, const struct outcome *outcome,
		     const char *path, struct srcdrv_error *error);

#endif /* SRCDRV_DRAW_CHECK_PLOT_H */
