// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The planner's warnings, for every subcommand whose output is meant for real glass. */

#include "cli/command.h"
#include "cli/plan-warnings.h"

/**
 * warn_of_plan() - write each of a plan's warnings to standard error
 * @plan: the plan
 */
void warn_of_plan(const struct srcdrv_plan *plan)
{
	struct srcdrv_error warning;
	unsigned int next = 0;

	while (srcdrv_plan_next_warning(plan, &next, &warning))
		message("warning: %s", warning.text);
}
