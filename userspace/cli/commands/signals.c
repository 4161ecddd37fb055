// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The signals subcommand: what a capture holds. */

#include "cli/capture-options.h"
#include "io/escape.h"
#include "trace/vcd/vcd.h"

static int count_changes(struct vcd *vcd, struct srcdrv_error *error)
{
	struct vcd_step steps[128];
	int count;

	do
		count = vcd_read(vcd, steps, ARRAY_SIZE(steps), error);
	while (count > 0);
	return count;
}

static void print_variables(const struct vcd *vcd)
{
	struct vcd_name name;
	u32 i;

	puts("name,width,changes");
	for (i = 0; i < vcd->variable_count && !ferror(stdout); i++) {
		const struct vcd_variable *variable = &vcd->variables[i];

		vcd_full_name(vcd, variable, true, &name);
		put_csv_field(name.text, stdout);
		printf(",%u,%llu\n", variable->width, vcd->signals[variable->signal].changes);
	}
}

static enum status run_signals(struct invocation *call)
{
	struct capture_source source = capture_source_of(call, call->inputs[0]);
	struct srcdrv_error error;
	struct vcd vcd;
	int ret = vcd_open(&vcd, &source, &error) ?: count_changes(&vcd, &error);

	progress_clear();
	if (!ret && !vcd.tick_fs && !source.timescale)
		vcd_warn(&vcd, "the $timescale is missing, zero or unreadable; other subcommands will need --timescale");
	if (!ret)
		print_variables(&vcd);
	vcd_close(&vcd);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command signals_command = {
	.name = "signals",
	.arguments = "CAPTURE",
	.summary = "list a capture's variables",
	.details = "Each row has the full dotted name, as --map takes it, the width, and the number\n"
		   "of value changes, the first value included. The options and settings of check\n"
		   "are accepted, and change nothing.\n",
	.examples = "srcdrv signals dump.vcd\n"
		    "zcat dump.vcd.gz | srcdrv signals -\n",
	.options = { capture_options },
	.min_inputs = 1,
	.max_inputs = 1,
	.run = run_signals,
};

REGISTER_COMMAND(signals_command);
