/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The planner's warnings, for every subcommand whose output is meant for real glass. */
#ifndef SRCDRV_CLI_PLAN_WARNINGS_H
#define SRCDRV_CLI_PLAN_WARNINGS_H

#include <srcdrv/plan.h>

void warn_of_plan(const struct srcdrv_plan *plan);

#endif /* SRCDRV_CLI_PLAN_WARNINGS_H */
