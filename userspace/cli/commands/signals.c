// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The signals subcommand: what a capture holds. */

#include "cli/capture-options.h"
#include "io/escape.h"
#include "trace/trace.h"

static int count_changes(struct trace *trace, struct srcdrv_error *error)
{
	struct trace_step steps[128];
	int count;

	do
		count = trace_read(trace, steps, ARRAY_SIZE(steps), error);
	while (count > 0);
	return count;
}

static void print_variables(const struct trace *trace)
{
	struct trace_name name;
	u32 i;

	puts("name,width,changes");
	for (i = 0; i < trace->variable_count && !ferror(stdout); i++) {
		const struct trace_variable *variable = &trace->variables[i];

		trace_full_name(trace, variable, true, &name);
		put_csv_field(name.text, stdout);
		printf(",%u,%llu\n", variable->width, trace->signals[variable->signal].changes);
	}
}

static enum status run_signals(struct invocation *call)
{
	struct capture_source source = capture_source_of(call, call->inputs[0]);
	struct srcdrv_error error;
	struct trace trace;
	int ret;

	ret = trace_open(&trace, &source.trace, &error);
	if (!ret)
		ret = count_changes(&trace, &error);
	progress_clear();
	if (!ret && !trace.tick_fs && !source.timescale)
		trace_warn(&trace, "%s; other subcommands will need %s--timescale",
			   trace_why_no_timescale(&trace),
			   trace.counts_samples ? "--bus-clock or " :
			   trace.ticks_are_samples ? "--sample-rate or " : "");
	if (!ret)
		print_variables(&trace);
	trace_close(&trace);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command signals_command = {
	.name = "signals",
	.arguments = "CAPTURE",
	.summary = "list a capture's variables",
	.details = "Each row has the full dotted name, as --map takes it, the width, and the number\n"
		   "of value changes, the first value included. The options and settings of check\n"
		   "are accepted, and only --vcc matters: it sets the thresholds for volts.\n",
	.examples = "srcdrv signals dump.vcd\n"
		    "zcat dump.vcd.gz | srcdrv signals -\n",
	.options = { capture_options },
	.min_inputs = 1,
	.max_inputs = 1,
	.run = run_signals,
};

REGISTER_COMMAND(signals_command);
