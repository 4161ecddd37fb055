// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The srcdrv command: finds the subcommand and runs it. */

#include <stdlib.h>

#include "cli/command.h"
#include "io/suggest.h"

/* The linker gathers what REGISTER_COMMAND() declares, and marks both ends. */
extern const struct command *__start_srcdrv_commands[], *__stop_srcdrv_commands[];
#define COMMANDS	__start_srcdrv_commands
#define COMMAND_COUNT	((size_t)(__stop_srcdrv_commands - __start_srcdrv_commands))

/**
 * message() - write a line to standard error, after the program's name
 * @format: as for printf(), without the newline
 */
void message(const char *format, ...)
{
	char text[8192], *c;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	/* Names come from files and users, and must not steer the terminal. */
	for (c = text; *c; c++)
		if (iscntrl((u8)*c))
			*c = '?';
	fprintf(stderr, "srcdrv: %s\n", text);
}

/**
 * complain() - report a failure
 * @code: the negative error number
 * @error: its reason
 *
 * Return: the exit status that goes with @code.
 */
enum status complain(int code, const struct srcdrv_error *error)
{
	/* A reader that has seen enough, such as head, is no error. */
	if (code == -EPIPE)
		return STATUS_OK;
	message("%s", error->text);
	return code == -ERANGE ? STATUS_BROKEN_RULE : STATUS_USAGE;
}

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

static enum status dispatch(int argc, char **argv)
{
	bool help = argc && !strcmp(argv[0], "help");
	struct invocation call = {};
	struct srcdrv_error error;
	enum status status;
	int ret;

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

	call.command = find_command(argv[0]);
	if (!call.command)
		return STATUS_USAGE;
	if (help) {
		help_command(call.command);
		return STATUS_OK;
	}
	ret = invocation_parse(&call, argc - 1, argv + 1, &error);
	status = ret ? complain(ret, &error) : call.command->run(&call);
	invocation_free(&call);
	return status;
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
