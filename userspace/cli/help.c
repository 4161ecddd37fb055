// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The text of --help, made from the subcommands' own declarations. */

#include "cli/command.h"

static void print_options(const struct option_spec *spec)
{
	for (; spec && spec->name; spec++) {
		int width = printf("  ");

		if (spec->letter)
			width += printf("-%c, ", spec->letter);
		width += printf("--%s %s", spec->name, spec->value ? spec->value : "");
		printf("%*s%s\n", max(29 - width, 2), "", spec->help);
	}
}

static void print_indented(const char *lines)
{
	while (*lines) {
		int len = strcspn(lines, "\n");

		printf("  %.*s\n", len, lines);
		lines += len + (lines[len] == '\n');
	}
}

/**
 * help_overview() - list the subcommands
 * @commands: all of them
 * @count: how many
 * @file: where to
 */
void help_overview(const struct command *const *commands, size_t count, FILE *file)
{
	size_t i;

	fputs("Usage: srcdrv SUBCOMMAND [INPUT] [options]\n\n"
	      "Plan, model and check panels that are built from TFT-LCD source drivers.\n"
	      "INPUT is an image, pattern:NAME or a capture.\n\nSubcommands:\n", file);
	for (i = 0; i < count; i++)
		fprintf(file, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
	fputs("\n'srcdrv SUBCOMMAND --help' has options and examples; --version the version.\n"
	      "Exit status: 0 fine, 1 a datasheet rule is broken, 2 bad usage or input.\n", file);
}

/**
 * help_command() - describe one subcommand on standard output
 * @command: the subcommand
 */
void help_command(const struct command *command)
{
	unsigned int list;

	printf("Usage: srcdrv %s %s\n\n%c%s.\n", command->name, command->arguments,
	       toupper((u8)command->summary[0]), command->summary + 1);
	if (command->details)
		printf("\n%s", command->details);
	if (command->options[0])
		printf("\nOptions:\n");
	for (list = 0; list < COMMAND_OPTION_LISTS; list++)
		print_options(command->options[list]);
	if (!command->no_settings) {
		printf("\nSettings:\n");
		print_options(setting_options);
	}
	printf("\nExamples:\n");
	print_indented(command->examples);
}
