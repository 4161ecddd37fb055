/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What check --plot draws. */
#ifndef SRCDRV_DRAW_CHECK_PLOT_H
#define SRCDRV_DRAW_CHECK_PLOT_H

#include "check/report.h"

struct check_plot;

struct check_plot *check_plot_new(struct capture *capture, struct expectation *expectation);
capture_line_fn check_plot_take;
int check_plot_write(struct check_plot *plot, const struct outcome *outcome, const char *path,
		     struct srcdrv_error *error);
void check_plot_free(struct check_plot *plot);

#endif /* SRCDRV_DRAW_CHECK_PLOT_H */
