// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The config subcommand. */

#include <srcdrv/report.h>

#include "cli/command.h"
#include "io/output.h"

static enum status run_config(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);

	srcdrv_report_config(&call->config, &out);
	return STATUS_OK;
}

static const struct command config_command = {
	.name = "config",
	.arguments = "[settings]",
	.summary = "print every setting, with the defaults filled in",
	.details = "The result is a config text, which --config reads.\n",
	.examples = "srcdrv config --chip ks0644 --mode 1280x1024 > panel.conf\n"
		    "srcdrv config --config panel.conf --inversion 2line\n",
	.resolve_settings = true,
	.run = run_config,
};

REGISTER_COMMAND(config_command);
