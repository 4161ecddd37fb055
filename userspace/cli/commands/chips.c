// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The chips subcommand. */

#include <srcdrv/chip_file.h>
#include <srcdrv/gate.h>

#include "cli/command.h"
#include "io/configfile.h"
#include "io/output.h"

static bool names_gate(struct srcdrv_span name)
{
	return srcdrv_part_find(&srcdrv_gate_format, name) ||
	       srcdrv_part_has_suffix(&srcdrv_gate_format, name);
}

static enum status describe_part(struct invocation *call)
{
	struct srcdrv_span name = srcdrv_span_of(call->inputs[0]);
	const struct srcdrv_format *format = names_gate(name) ? &srcdrv_gate_format :
								&srcdrv_chip_format;
	struct srcdrv_out out = out_to_file(stdout);
	struct srcdrv_error error;
	const void *part = NULL;

	if (srcdrv_part_select(format, name, &call->files.loader, &part, &error)) {
		suggest_value(SRCDRV_KEY_CHIP, name, &error);
		return complain(-EINVAL, &error);
	}
	srcdrv_part_print(format, part, &out);
	return STATUS_OK;
}

static enum status run_chips(struct invocation *call)
{
	const struct srcdrv_chip *chip;

	if (call->input_count)
		return describe_part(call);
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
	.arguments = "[NAME|FILE]",
	.summary = "list the source drivers that srcdrv knows, or describe one",
	.details = "A description is a chip file, which --chip reads. For a FILE it has every key,\n"
		   "with those that the file leaves out filled in. A gate driver's name, or a\n"
		   "FILE that ends in .gate, gives a gate file instead.\n",
	.examples = "srcdrv chips\n"
		    "srcdrv chips s6c0668 > mine.chip\n",
	.no_settings = true,
	.max_inputs = 1,
	.run = run_chips,
};

REGISTER_COMMAND(chips_command);
