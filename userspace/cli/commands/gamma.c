// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The gamma subcommand. */

#include <srcdrv/report.h>

#include "cli/glass-options.h"
#include "draw/plots.h"
#include "io/output.h"

static enum status run_gamma(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);
	const char *plot = option_value(call, "plot");
	struct srcdrv_error error;
	int ret = plot ? plot_gamma(&call->config, plot, &error) : 0;

	if (ret)
		return complain(ret, &error);
	srcdrv_report_gamma(&call->config, &out);
	return STATUS_OK;
}

static const struct command gamma_command = {
	.name = "gamma",
	.arguments = "[--plot FILE] [settings]",
	.summary = "print the positive and negative voltage of every code",
	.examples = "srcdrv gamma --chip s6c0668\n"
		    "srcdrv gamma --chip lh168m --plot gamma.svg\n"
		    "srcdrv gamma --chip hm10s604 --gamma 7.8,-,-,-,4.3,3.7,-,-,-,0.2\n",
	.options = { plot_options },
	.resolve_settings = true,
	.run = run_gamma,
};

REGISTER_COMMAND(gamma_command);
