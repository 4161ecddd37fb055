// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The chips subcommand. */

#include "cli/command.h"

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
