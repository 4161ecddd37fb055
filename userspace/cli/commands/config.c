// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The config subcommand. */

#include <srcdrv/report.h>

#include "cli/command.h"
#include "io/output.h"

/* A standard timing prints as its size and rate, which does not show what was read. */
static void note_modeline(const struct invocation *call)
{
	const char *given = option_value(call, "mode");
	struct srcdrv_out out = out_to_file(stderr);
	struct srcdrv_error ignored;
	struct srcdrv_mode plain;

	if (!given || !srcdrv_mode_parse(&plain, srcdrv_span_of(given), &ignored) ||
	    !srcdrv_mode_nominal_hz(&call->config.mode))
		return;
	fputs("srcdrv: note: the mode is a standard one; its modeline is ", stderr);
	srcdrv_modeline_print(&call->config.mode, &out);
	fputc('\n', stderr);
}

static enum status run_config(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);
	struct srcdrv_error note = { "" };
	struct srcdrv_plan plan;

	srcdrv_report_config(&call->config, &out);
	fflush(stdout);
	note_modeline(call);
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
