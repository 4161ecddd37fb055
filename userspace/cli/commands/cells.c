// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The cells subcommand. */

#include <limits.h>

#include "bus/sites.h"
#include "cli/capture-options.h"
#include "cli/frame-inputs.h"
#include "cli/load-options.h"

static const struct option_spec cells_options[] = {
	{ "line", "N", "the row, from 0 at the top", 0 },
	{ "frame", "N", "the frame after which it is shown, from 0", 0 },
	{ }
};

static int print_row(const struct invocation *call, struct frame_sequence *sequence,
		     struct srcdrv_error *error)
{
	u32 line = 0, frame = 0, column;
	int ret;

	sequence->ghosts = true;
	ret = option_number(call, "line", 0, sequence->lines - 1, &line, error) ?:
	      option_number(call, "frame", 0, sequence->frames - 1, &frame, error) ?:
	      sequence_fetch(sequence, frame, line, error);
	if (ret)
		return ret;
	puts("column,chip,output,polarity,driven_microvolts,microvolts");
	for (column = 0; column < srcdrv_config_columns(&sequence->config); column++) {
		struct output_pin pin = column_pin(&sequence->config, column);

		printf("%u,%u,%u,%c,%u,%u\n", column, pin.chip, pin.output,
		       sequence_positive(sequence, column) ? '+' : '-', sequence->driven[column],
		       sequence->uv[column]);
	}
	return 0;
}

static enum status run_cells(struct invocation *call)
{
	struct frame_sequence *sequence;
	struct srcdrv_error error;
	int ret = sequence_from_inputs(&sequence, call, &error);

	ret = ret ?: sequence_load_from_options(sequence, call, &error) ?:
	      print_row(call, sequence, &error);
	sequence_free(sequence);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command cells_command = {
	.name = "cells",
	.arguments = "INPUT... [--line N] [--frame N] [settings]",
	.summary = "print the voltage that each cell of a row holds",
	.details = FRAME_INPUTS_HELP "\n"
		   "microvolts is the cell against ground, before kickback, and driven_microvolts\n"
		   "what its output was to give. With a load, a cell has what its place on the\n"
		   "column had reached when the row shut.\n",
	.examples = "srcdrv cells pattern:grey --chip s6c0668 --line 767 --load-ohms 30k --load-pf 200\n"
		    "srcdrv cells tcon.vcd --config panel.conf --line 10 --frame 1\n",
	.options = { cells_options, load_options, deviation_options, capture_options },
	.resolve_settings = true,
	.input_kinds = INPUT_PICTURES | INPUT_RECORDINGS,
	.min_inputs = 1,
	.max_inputs = UINT_MAX,
	.run = run_cells,
};

REGISTER_COMMAND(cells_command);
