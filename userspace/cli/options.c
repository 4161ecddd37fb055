// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The command line. getopt_long() is not used because it accepts abbreviations,
 * so each new option could make one in somebody's script ambiguous.
 */

#include <stdlib.h>
#include <sys/stat.h>

#include "cli/command.h"
#include "io/configfile.h"
#include "io/suggest.h"
#include "modes/modes.h"

const struct option_spec setting_options[] = {
	{ "config", "FILE", "read settings from a config text; options override it", 'c' },
#define SETTING(key, name, param, type, change, property, value, help, ...) \
	{ name, value, help, 0 },
#include <srcdrv/settings_table.h>
#undef SETTING
	{ }
};

static bool matches(const struct option_spec *spec, const char *word, size_t len)
{
	if (word[1] != '-')
		return word[1] == spec->letter;
	return len - 2 == strlen(spec->name) && !strncmp(word + 2, spec->name, len - 2);
}

static const struct option_spec *find_option(const struct command *command, const char *word,
					     struct srcdrv_error *error)
{
	size_t len = strcspn(word, "=");
	char typed[64];
	struct suggestion suggestion = { .typed = typed };
	unsigned int list, lists = COMMAND_OPTION_LISTS + !command->no_settings;
	const struct option_spec *spec;

	snprintf(typed, sizeof(typed), "%s", word + strspn(word, "-"));
	typed[strcspn(typed, "=")] = '\0';
	for (list = 0; list < lists; list++) {
		spec = list < COMMAND_OPTION_LISTS ? command->options[list] : setting_options;
		for (; spec && spec->name; spec++) {
			/* "-chip" is a mistyped "--chip", not "-c hip". */
			if (matches(spec, word, len) && (word[1] == '-' || !word[2]))
				return spec;
			suggest_consider(&suggestion, spec->name);
		}
	}
	srcdrv_fail(error, -EINVAL, "%s has no option %s", command->name,
		    srcdrv_quote((struct srcdrv_span){ word, len }).text);
	suggest_append(&suggestion, "--", error);
	return NULL;
}

/* Return: how many arguments the option took, or a negative error number. */
static int take_option(struct invocation *call, char **argv, struct srcdrv_error *error)
{
	const struct option_spec *spec = find_option(call->command, argv[0], error);
	const char *equals = strchr(argv[0], '='), *value = "";

	if (!spec)
		return -EINVAL;
	if (!spec->value && equals)
		return srcdrv_fail(error, -EINVAL, "--%s takes no value", spec->name);
	if (spec->value)
		value = equals ? equals + 1 : argv[1];
	if (!value)
		return srcdrv_fail(error, -EINVAL, "--%s needs a value: %s", spec->name,
				   spec->value);
	call->options[call->option_count++] = (struct given_option){ spec->name, value };
	return spec->value && !equals ? 2 : 1;
}

/**
 * invocation_read_config() - apply a config file, but for the files that options replace
 * @call: the command line
 * @config: the settings; untouched on failure
 * @path: the config file
 * @error: receives the reason for a failure
 *
 * A board's config names a chip file that need not exist here, if --chip gives a copy.
 *
 * Return: 0 or a negative error number.
 */
int invocation_read_config(struct invocation *call, struct srcdrv_config *config, const char *path,
			   struct srcdrv_error *error)
{
	unsigned int key;
	int ret;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (option_value(call, srcdrv_key_name(key)))
			call->files.loader.overridden |= BIT(key);
	ret = config_file_read(config, path, &call->files, error);
	call->files.loader.overridden = 0;
	return ret;
}

/**
 * invocation_apply_settings() - put the --config files and then the settings' options in force
 * @call: the command line; they go on top of what its config holds
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int invocation_apply_settings(struct invocation *call, struct srcdrv_error *error)
{
	unsigned int i = 0;
	const char *path;

	while ((path = option_next(call, "config", &i)))
		if (invocation_read_config(call, &call->config, path, error))
			return -EINVAL;
	for (i = 0; i < call->option_count; i++) {
		const struct given_option *option = &call->options[i];
		int key = srcdrv_key_find(srcdrv_span_of(option->name));

		if (key >= 0 &&
		    srcdrv_config_load(&call->config, key, srcdrv_span_of(option->value),
				       &call->files.loader, error)) {
			suggest_value(key, srcdrv_span_of(option->value), error);
			return -EINVAL;
		}
	}
	return 0;
}

/* Return: the option that would have taken an argument, or NULL. */
static const char *forgotten_option(struct invocation *call, const char *argument)
{
	struct srcdrv_span value = srcdrv_span_of(argument);
	struct srcdrv_loader *loader = &call->files.loader;
	struct srcdrv_config trial = {};
	struct srcdrv_error ignored;
	struct stat status;
	bool exists = !stat(argument, &status);

	/* To look into a pipe or a terminal could wait for ever. */
	if (!strcmp(argument, "-") || (exists && !S_ISREG(status.st_mode)))
		return NULL;
	if (!strcmp(strrchr(argument, '.') ?: "", ".conf") ||
	    (exists && !config_file_read(&trial, argument, &call->files, &ignored)))
		return "-c";
	if (!srcdrv_config_load(&trial, SRCDRV_KEY_MODE, value, loader, &ignored))
		return "--mode";
	if (!srcdrv_config_load(&trial, SRCDRV_KEY_CHIP, value, loader, &ignored))
		return "--chip";
	return NULL;
}

static int refuse_extra_input(struct invocation *call, struct srcdrv_error *error)
{
	const struct command *command = call->command;
	unsigned int i;

	for (i = 0; !command->no_settings && i <= command->max_inputs; i++) {
		const char *option = forgotten_option(call, call->inputs[i]);

		if (option)
			return srcdrv_fail(error, -EINVAL,
					   "'%.100s' is one argument too many; did you mean '%s %.100s'?",
					   call->inputs[i], option, call->inputs[i]);
	}
	return srcdrv_fail(error, -EINVAL, "'%.100s' is one argument too many; usage: srcdrv %s %s",
			   call->inputs[command->max_inputs], command->name, command->arguments);
}

/**
 * invocation_parse() - read a subcommand's arguments
 * @call: holds the subcommand and is otherwise zero; needs invocation_free() in any case
 * @argc: how many arguments follow the subcommand's name
 * @argv: the arguments, and a NULL
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int invocation_parse(struct invocation *call, int argc, char **argv, struct srcdrv_error *error)
{
	const struct command *command = call->command;
	bool options = true;
	int taken;

	mode_files_init(&call->files, message);
	call->inputs = calloc(argc + 1, sizeof(*call->inputs));
	call->options = calloc(argc + 1, sizeof(*call->options));
	if (!call->inputs || !call->options)
		return srcdrv_fail(error, -ENOMEM, "out of memory");

	for (; *argv; argv += taken) {
		taken = 1;
		if (!options || argv[0][0] != '-' || !argv[0][1])
			call->inputs[call->input_count++] = *argv;
		else if (!strcmp(*argv, "--"))
			options = false;
		else
			taken = take_option(call, argv, error);
		if (taken < 0)
			return taken;
	}
	if (call->input_count < command->min_inputs)
		return srcdrv_fail(error, -EINVAL, "an input is missing; usage: srcdrv %s %s",
				   command->name, command->arguments);
	if (call->input_count > command->max_inputs)
		return refuse_extra_input(call, error);
	return invocation_apply_settings(call, error);
}

/**
 * invocation_free() - release what invocation_parse() allocated
 * @call: the command line
 */
void invocation_free(struct invocation *call)
{
	part_files_free(&call->files);
	free(call->inputs);
	free(call->options);
}

/**
 * option_next() - walk the values of a repeatable option
 * @call: the command line
 * @name: the option, without its dashes
 * @cursor: 0 at first
 *
 * Return: the next value, or NULL after the last.
 */
const char *option_next(const struct invocation *call, const char *name, unsigned int *cursor)
{
	while (*cursor < call->option_count) {
		const struct given_option *option = &call->options[(*cursor)++];

		if (!strcmp(option->name, name))
			return option->value;
	}
	return NULL;
}

/**
 * option_value() - the value of an option
 * @call: the command line
 * @name: the option, without its dashes
 *
 * Return: the last value given, "" for a flag, or NULL if it was not given.
 */
const char *option_value(const struct invocation *call, const char *name)
{
	const char *last = NULL, *value;
	unsigned int cursor = 0;

	while ((value = option_next(call, name, &cursor)))
		last = value;
	return last;
}

/**
 * option_number() - the value of an option that is a whole number
 * @call: the command line
 * @name: the option, without its dashes
 * @low: the least that it may be
 * @high: the most that it may be
 * @number: receives it; keeps its default if the option was not given
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int option_number(const struct invocation *call, const char *name, u32 low, u32 high, u32 *number,
		  struct srcdrv_error *error)
{
	const char *value = option_value(call, name);
	char option[64];

	if (!value)
		return 0;
	snprintf(option, sizeof(option), "--%s", name);
	return srcdrv_span_in_range(srcdrv_span_of(value), option, low, high, number, error);
}
