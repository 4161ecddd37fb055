// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The subcommands that need only settings: chips, config and plan. */

#include <srcdrv/report.h>

#include "cli/command.h"
#include "io/output.h"

static enum status run_chips(struct invocation *call)
{
	const struct srcdrv_chip *chip;

	(void)call;
	puts("chip,maker,bits,outputs,bus,lanes,max_clock_khz,references,vcc_min,vcc_max,avdd_min,avdd_max");
	for (chip = srcdrv_chips; chip < srcdrv_chips + SRCDRV_CHIP_COUNT; chip++) {
		printf("%s,%s,%u,%u", chip->name, chip->maker, chip->bits, chip->outputs[0]);
		if (chip->outputs[1])
			printf("/%u", chip->outputs[1]);
		printf(",%s,%u,%u,%u,%s,%s,%s,%s\n", chip->rsds ? "rsds" : "cmos", chip->lanes,
		       chip->max_clock_khz, 2 * chip->taps,
		       SRCDRV_VOLTS(chip->vcc_uv.min), SRCDRV_VOLTS(chip->vcc_uv.max),
		       SRCDRV_VOLTS(chip->avdd_uv.min), SRCDRV_VOLTS(chip->avdd_uv.max));
	}
	return STATUS_OK;
}

static const struct command chips_command = {
	.name = "chips",
	.arguments = "",
	.summary = "list the source drivers that srcdrv knows",
	.examples = "srcdrv chips\n",
	.no_settings = true,
	.run = run_chips,
};

REGISTER_COMMAND(chips_command);

static enum status run_config(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);
	struct srcdrv_error error;
	int ret = srcdrv_config_resolve(&call->config, &error);

	if (ret)
		return complain(ret, &error);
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
	.run = run_config,
};

REGISTER_COMMAND(config_command);

static enum status run_plan(struct invocation *call)
{
	struct srcdrv_out out = out_to_file(stdout);
	struct srcdrv_error error;
	struct srcdrv_plan plan;
	int ret = srcdrv_config_resolve(&call->config, &error);

	if (ret)
		return complain(ret, &error);
	srcdrv_plan_init(&plan, &call->config);
	srcdrv_report_plan(&plan, &out);
	fflush(stdout);
	if (srcdrv_plan_warning(&plan, &error))
		message("warning: %s", error.text);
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
	.run = run_plan,
};

REGISTER_COMMAND(plan_command);
