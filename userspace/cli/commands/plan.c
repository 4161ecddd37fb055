// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The plan subcommand. */

#include <srcdrv/report.h>

#include "cli/command.h"
#include "cli/plan-warnings.h"
#include "io/output.h"

static enum status run_plan(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);
	struct srcdrv_error error;
	struct srcdrv_plan plan;

	srcdrv_plan_init(&plan, &call->config);
	srcdrv_report_plan(&plan, &out);
	fflush(stdout);
	warn_of_plan(&plan);
	return srcdrv_plan_check(&plan, &error) ? complain(-ERANGE, &error) : STATUS_OK;
}

static const struct command plan_command = {
	.name = "plan",
	.arguments = "[settings]",
	.summary = "work out the cascade, bus clock, straps and margins",
	.details = "If the chips cannot follow the mode, the plan has a negative margin, the\n"
		   "reason goes to standard error and the exit status is 1.\n",
	.examples = "srcdrv plan --chip hd66350t --mode 1600x1200@60\n"
		    "srcdrv plan --chip s6c0668 --mode 1280x1024@75 --banks 2\n",
	.resolve_settings = true,
	.run = run_plan,
};

REGISTER_COMMAND(plan_command);
