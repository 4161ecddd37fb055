/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a subcommand declares, and what it is handed. */
#ifndef SRCDRV_CLI_COMMAND_H
#define SRCDRV_CLI_COMMAND_H

#include <srcdrv/plan.h>

#include "lib/files.h"
#include "picture/picture.h"

enum status {
	STATUS_OK,
	STATUS_BROKEN_RULE,	/* the design or the capture is at fault */
	STATUS_USAGE,		/* bad usage, or a file that cannot be read or written */
};

enum input_kind {
	INPUT_UNKNOWN,		/* or unreadable; the reader that tries it gives the reason */
	INPUT_PATTERN,
	INPUT_IMAGE,
	INPUT_CAPTURE,
	INPUT_VOLTAGES,		/* a saved debugfs voltages file */
};

#define INPUT_PICTURES		(BIT(INPUT_PATTERN) | BIT(INPUT_IMAGE))
#define INPUT_RECORDINGS	(BIT(INPUT_CAPTURE) | BIT(INPUT_VOLTAGES))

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
 * @config: the --config files and then the settings' options; resolved if the
 *	subcommand has &command.resolve_settings
 * @files: the chip and gate files that @config and its copies point to
 * @inputs: the arguments that are no options
 * @input_count: the number of @inputs
 * @options: every option that was given, in order; a flag's value is ""
 * @option_count: the number of @options
 * @input_kind: of the first input, if the subcommand has &command.input_kinds
 * @pictures: the inputs if they are pictures, or &command.picture_option's; else NULL
 * @picture_count: the number of @pictures; each has the mode's size
 */
struct invocation {
	const struct command *command;
	struct srcdrv_config config;
	struct part_files files;
	const char **inputs;
	unsigned int input_count;
	struct given_option {
		const char *name;
		const char *value;
	} *options;
	unsigned int option_count;
	enum input_kind input_kind;
	struct picture *pictures;
	unsigned int picture_count;
};

#define COMMAND_OPTION_LISTS	5

/* For the details of a subcommand that takes any INPUT. */
#define INPUT_HELP									\
	"INPUT is an image (PNG, JPEG, PPM, BMP, TIFF, GIF), a capture, - for standard\n"	\
	"input, or pattern:NAME, where NAME is bars, ramp, grey[:LEVEL], checker,\n"	\
	"border, chip-edges, walking-bit, noise[:SEED] or flicker[:LEVEL].\n"

/**
 * struct command - a subcommand
 * @name: its name
 * @arguments: what follows the name in its usage line
 * @summary: one line for the list of subcommands
 * @details: paragraphs for --help, each line ended by a newline; or NULL
 * @examples: command lines for --help, each ended by a newline
 * @options: its lists of options, so that subcommands can share one
 * @no_settings: it takes neither --config nor the settings
 * @resolve_settings: its pictures are loaded and its settings resolved before @run
 * @input_kinds: with @resolve_settings, BIT() of each &enum input_kind that it takes.
 *	An input of another kind is tried as an image. With 0, inputs are left to @run.
 * @picture_option: with @resolve_settings, an option that names a picture; or NULL
 * @min_inputs: the fewest arguments that are no options
 * @max_inputs: the most arguments that are no options
 * @check_usage: refuses bad options before any input is read; or NULL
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
	bool resolve_settings;
	unsigned int input_kinds;
	const char *picture_option;
	unsigned int min_inputs;
	unsigned int max_inputs;
	int (*check_usage)(const struct invocation *call, struct srcdrv_error *error);
	enum status (*run)(struct invocation *call);
};

/* Each file lists its own subcommands, as a kernel module does its parameters. */
#define REGISTER_COMMAND(definition)						\
	static const struct command *definition##_entry				\
	__attribute__((used, section("srcdrv_commands"))) = &(definition)

/* options.c */
extern const struct option_spec setting_options[];
int invocation_parse(struct invocation *call, int argc, char **argv, struct srcdrv_error *error);
int invocation_read_config(struct invocation *call, struct srcdrv_config *config, const char *path,
			   struct srcdrv_error *error);
int invocation_apply_settings(struct invocation *call, struct srcdrv_error *error);
void invocation_free(struct invocation *call);
const char *option_value(const struct invocation *call, const char *name);
const char *option_next(const struct invocation *call, const char *name, unsigned int *cursor);
int option_number(const struct invocation *call, const char *name, u32 low, u32 high, u32 *number,
		  struct srcdrv_error *error);

/* help.c */
void help_overview(const struct command *const *commands, size_t count, FILE *file);
void help_command(const struct command *command);

/* message.c */
__printf(1, 2) void message(const char *format, ...);
enum status complain(int code, const struct srcdrv_error *error);

#endif /* SRCDRV_CLI_COMMAND_H */
