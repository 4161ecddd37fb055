/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a subcommand declares, and what it is handed. */
#ifndef SRCDRV_CLI_COMMAND_H
#define SRCDRV_CLI_COMMAND_H

#include <srcdrv/plan.h>

enum status {
	STATUS_OK,
	STATUS_BROKEN_RULE,	/* the design or the capture is at fault */
	STATUS_USAGE,		/* bad usage, or a file that cannot be read or written */
};

/**
 * struct option_spec - an option; a list of them ends with one without a name
 * @name: without the dashes
 * @value: what --help calls its value, or NULL for a flag
 * @help: one line
 * @letter: its short form, or 0
 */
struct option_spec {
	const char *name;
	const char *value;
	const char *help;
	char letter;
};

/**
 * struct invocation - a parsed command line
 * @command: the subcommand
 * @config: the --config files and then the settings' options, not yet resolved
 * @inputs: the arguments that are no options
 * @input_count: how many
 * @options: every option that was given, in order; a flag's value is ""
 * @option_count: how many
 */
struct invocation {
	const struct command *command;
	struct srcdrv_config config;
	const char **inputs;
	unsigned int input_count;
	struct given_option {
		const char *name;
		const char *value;
	} *options;
	unsigned int option_count;
};

#define COMMAND_OPTION_LISTS	4

/* For the details of a subcommand that takes any INPUT. */
#define INPUT_HELP									\
	"INPUT is a PNG, JPEG or PPM image, a VCD capture, - for standard input, or\n"	\
	"pattern:NAME, where NAME is bars, ramp, grey[:LEVEL], checker, border,\n"	\
	"chip-edges, walking-bit or flicker[:LEVEL].\n"

/**
 * struct command - a subcommand
 * @name: its name
 * @arguments: what follows the name in its usage line
 * @summary: one line for the list of subcommands
 * @details: paragraphs for --help, each line ended by a newline; or NULL
 * @examples: command lines for --help, each ended by a newline
 * @options: its lists of options, so that subcommands can share one
 * @no_settings: it takes neither --config nor the settings
 * @min_inputs: the fewest arguments that are no options
 * @max_inputs: the most
 * @run: does the work; main() then checks that standard output was written
 */
struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	const char *details;
	const char *examples;
	const struct option_spec *options[COMMAND_OPTION_LISTS];
	bool no_settings;
	unsigned int min_inputs;
	unsigned int max_inputs;
	enum status (*run)(struct invocation *call);
};

/* Each file lists its own subcommands, as a kernel module does its parameters. */
#define REGISTER_COMMAND(definition)						\
	static const struct command *definition##_entry				\
	__attribute__((used, section("srcdrv_commands"))) = &(definition)

/* options.c */
extern const struct option_spec setting_options[];
int invocation_parse(struct invocation *call, int argc, char **argv, struct srcdrv_error *error);
int invocation_apply_settings(struct invocation *call, struct srcdrv_error *error);
void invocation_free(struct invocation *call);
const char *option_value(const struct invocation *call, const char *name);
const char *option_next(const struct invocation *call, const char *name, unsigned int *cursor);
int option_number(const struct invocation *call, const char *name, u32 low, u32 high, u32 *number,
		  struct srcdrv_error *error);

/* help.c */
void help_overview(const struct command *const *commands, size_t count, FILE *file);
void help_command(const struct command *command);

/* main.c */
__printf(1, 2) void message(const char *format, ...);
enum status complain(int code, const struct srcdrv_error *error);

#endif /* SRCDRV_CLI_COMMAND_H */
