// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The boards subcommand. */

#include "boards/fpga.h"
#include "boards/host.h"
#include "cli/command.h"

/* A file is printed only if --board or --fpga would take it. */
static int print_board(const char *name, struct srcdrv_error *error)
{
	struct host host = {};
	struct fpga fpga = {};
	int ret = board_file_open(&host.file, name, BIT(BOARD_HOST) | BIT(BOARD_FPGA), error);

	if (ret)
		return ret;
	fpga.file = host.file;
	ret = board_file_is_host(&host.file) ? host_read(&host, error) : fpga_read(&fpga, error);
	if (!ret)
		fputs(host.file.text, stdout);
	return ret;
}

static int list_boards(struct srcdrv_error *error)
{
	struct host host;
	struct fpga fpga;
	unsigned int i;

	puts("board,kind,option,title,part,header_pins");
	for (i = 0; board_built_in_name(BOARD_HOST, i).text[0]; i++) {
		if (host_load(&host, board_built_in_name(BOARD_HOST, i).text, NULL, error))
			return -EINVAL;
		printf("%s,host,--board,%s,,\n", host.file.name, host.file.title);
	}
	for (i = 0; board_built_in_name(BOARD_FPGA, i).text[0]; i++) {
		if (fpga_load(&fpga, board_built_in_name(BOARD_FPGA, i).text, error))
			return -EINVAL;
		printf("%s,fpga,--fpga,%s,%s %s,%u\n", fpga.file.name, fpga.file.title,
		       fpga_families[fpga.family], fpga.device, fpga.pin_count);
	}
	return 0;
}

static enum status run_boards(struct invocation *call)
{
	struct srcdrv_error error;
	int ret = call->input_count ? print_board(call->inputs[0], &error) : list_boards(&error);

	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command boards_command = {
	.name = "boards",
	.arguments = "[NAME|FILE]",
	.summary = "list the hosts and FPGA boards that srcdrv knows, or describe one",
	.details = "A description is a file that you can change, and give to --board or --fpga in\n"
		   "place of the name. A FILE is checked, and printed if it is sound.\n",
	.examples = "srcdrv boards\n"
		    "srcdrv boards icestick > mine.board\n",
	.no_settings = true,
	.max_inputs = 1,
	.run = run_boards,
};

REGISTER_COMMAND(boards_command);
