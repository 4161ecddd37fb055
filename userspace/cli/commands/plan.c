// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The plan subcommand. */

#include <srcdrv/report.h>

#include "cli/command.h"
#include "cli/glass-options.h"
#include "cli/plan-warnings.h"
#include "draw/canvas.h"
#include "draw/plan-plot.h"
#include "io/output.h"

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	const char *plot = option_value(call, "plot");

	return plot ? plot_check_name(plot, error) : 0;
}

static enum status run_plan(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);
	const char *plot = option_value(call, "plot");
	struct srcdrv_error error;
	struct srcdrv_plan plan;
	int ret;

	srcdrv_plan_init(&plan, &call->config);
	ret = plot ? plot_plan(&plan, plot, &error) : 0;
	if (ret)
		return complain(ret, &error);
	srcdrv_report_plan(&plan, &out);
	fflush(stdout);
	warn_of_plan(&plan);
	return srcdrv_plan_check(&plan, &error) ? complain(-ERANGE, &error) : STATUS_OK;
}

static const struct command plan_command = {
	.name = "plan",
	.arguments = "[--plot FILE] [settings]",
	.summary = "work out the cascade, bus clock, straps and margins",
	.details = "If the chips cannot follow the mode, the plan has a negative margin, the\n"
		   "reason goes to standard error and the exit status is 1. With --gate it has\n"
		   "the gate drivers too. --plot draws one line's timing with its margins.\n",
	.examples = "srcdrv plan --chip hd66350t --mode 1600x1200@60\n"
		    "srcdrv plan --chip s6c0668 --mode 1280x1024@75 --banks 2\n"
		    "srcdrv plan --chip s6c0668 --gate nv1047 --plot line.png\n",
	.options = { plot_options },
	.resolve_settings = true,
	.check_usage = check_usage,
	.run = run_plan,
};

REGISTER_COMMAND(plan_command);
