/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A plan as a timing diagram. */
#ifndef SRCDRV_DRAW_PLAN_PLOT_H
#define SRCDRV_DRAW_PLAN_PLOT_H

#include <srcdrv/plan.h>

int plot_plan(const struct srcdrv_plan *plan, const char *path, struct srcdrv_error *error);

#endif /* SRCDRV_DRAW_PLAN_PLOT_H */
