// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The srcdrv command: finds the subcommand and runs it. */

#include <stdlib.h>

#include "cli/inputs.h"
#include "io/suggest.h"

/* The linker gathers what REGISTER_COMMAND() declares, and marks both ends. */
extern const struct command *__start_srcdrv_commands[], *__stop_srcdrv_commands[];
#define COMMANDS	__start_srcdrv_commands
#define COMMAND_COUNT	((size_t)(__stop_srcdrv_commands - __start_srcdrv_commands))

static int by_name(const void *a, const void *b)
{
	return strcmp((*(const struct command *const *)a)->name,
		      (*(const struct command *const *)b)->name);
}

static const struct command *find_command(const char *name)
{
	struct suggestion suggestion = { .typed = name };
	struct srcdrv_error error;
	size_t i;

	for (i = 0; i < COMMAND_COUNT; i++) {
		if (!strcmp(COMMANDS[i]->name, name))
			return COMMANDS[i];
		suggest_consider(&suggestion, COMMANDS[i]->name);
	}
	srcdrv_fail(&error, -EINVAL, "%s is not a subcommand ('srcdrv --help' lists them)",
		    srcdrv_quote(srcdrv_span_of(name)).text);
	suggest_append(&suggestion, "", &error);
	complain(-EINVAL, &error);
	return NULL;
}

static bool has_flag(char **argv, const char *name, const char *letter)
{
	for (; *argv && strcmp(*argv, "--"); argv++)
		if (!strcmp(*argv, name) || !strcmp(*argv, letter))
			return true;
	return false;
}

static enum status run_command(const struct command *command, int argc, char **argv)
{
	struct invocation call = { .command = command };
	struct srcdrv_error error;
	enum status status;
	int ret;

	ret = invocation_parse(&call, argc, argv, &error);
	if (!ret && command->check_usage)
		ret = command->check_usage(&call, &error);
	if (!ret && command->resolve_settings)
		ret = inputs_prepare(&call, &error);
	status = ret ? complain(ret, &error) : command->run(&call);
	inputs_free(&call);
	invocation_free(&call);
	return status;
}

static enum status dispatch(int argc, char **argv)
{
	bool help = argc && !strcmp(argv[0], "help");
	const struct command *command;

	if (has_flag(argv, "--version", "-V")) {
		puts("srcdrv " SRCDRV_VERSION);
		return STATUS_OK;
	}
	argc -= help;
	argv += help;
	help = help || has_flag(argv, "--help", "-h");
	if (!argc || (help && argv[0][0] == '-')) {
		help_overview(COMMANDS, COMMAND_COUNT, help ? stdout : stderr);
		return help ? STATUS_OK : STATUS_USAGE;
	}

	command = find_command(argv[0]);
	if (!command)
		return STATUS_USAGE;
	if (help) {
		help_command(command);
		return STATUS_OK;
	}
	return run_command(command, argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
	enum status status;

	qsort(COMMANDS, COMMAND_COUNT, sizeof(*COMMANDS), by_name);
	status = dispatch(argc - 1, argv + 1);

	if ((fflush(stdout) || ferror(stdout)) && errno != EPIPE && status != STATUS_USAGE) {
		message("cannot write to standard output: %s", strerror(errno));
		return STATUS_USAGE;
	}
	return status;
}
