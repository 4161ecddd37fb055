// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The config subcommand. */

#include <srcdrv/report.h>

#include "cli/command.h"
#include "io/output.h"

static enum status run_config(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);
	struct srcdrv_error note = { "" };
	struct srcdrv_plan plan;

	srcdrv_report_config(&call->config, &out);
	fflush(stdout);
	/* The text fixes shift, which then no longer follows an edit of mirror. */
	srcdrv_plan_init(&plan, &call->config);
	srcdrv_warn_of_reversed_line(&plan, &note);
	if (note.text[0])
		message("note: %s", note.text);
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
