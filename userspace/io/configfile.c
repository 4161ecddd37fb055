// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads config files and chip files: decodes them, drops quotes, suggests spellings. */

#include <stdlib.h>

#include <srcdrv/chip_file.h>
#include <srcdrv/gate.h>

#include "io/configfile.h"
#include "io/input.h"
#include "io/suggest.h"
#include "io/textfile.h"

static struct srcdrv_string string_of(struct srcdrv_span span)
{
	struct srcdrv_string string;

	snprintf(string.text, sizeof(string.text), "%.*s", (int)span.len, span.at);
	return string;
}

static void consider_parts(struct suggestion *suggestion, const struct srcdrv_format *format)
{
	u32 i;

	for (i = 0; format->builtin(i); i++)
		suggest_consider(suggestion, srcdrv_part_name(format, format->builtin(i)));
}

/**
 * suggest_value() - add the word that a refused value may have meant to a message
 * @key: the setting
 * @value: what srcdrv_config_set() refused
 * @error: holds its message
 */
void suggest_value(enum srcdrv_key key, struct srcdrv_span value, struct srcdrv_error *error)
{
	const struct srcdrv_string typed = string_of(srcdrv_span_trim(value));
	const struct srcdrv_format *format = key == SRCDRV_KEY_CHIP ? &srcdrv_chip_format :
					     key == SRCDRV_KEY_GATE ? &srcdrv_gate_format : NULL;
	const char *const *choice = srcdrv_key_choices(key);
	struct suggestion suggestion = { .typed = typed.text };

	/* This is not a typing mistake, and its message already names an alternative. */
	if (key == SRCDRV_KEY_INVERSION && srcdrv_inversion_is_impossible(srcdrv_span_trim(value)))
		return;
	/* The fault is in the file, or in its name. */
	if (format && srcdrv_part_is_path(format, value))
		return;
	if (format)
		consider_parts(&suggestion, format);
	for (; choice && *choice; choice++)
		suggest_consider(&suggestion, *choice);
	suggest_append(&suggestion, "", error);
}

static void suggest_key(struct srcdrv_span name, struct srcdrv_error *error)
{
	const struct srcdrv_string typed = string_of(name);
	struct suggestion suggestion = { .typed = typed.text };
	unsigned int key;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		suggest_consider(&suggestion, srcdrv_key_name(key));
	suggest_append(&suggestion, "", error);
}

/* Return: whether @error begins with the number of a line of @text that has a key and a value. */
static bool find_bad_line(struct srcdrv_span text, const struct srcdrv_error *error,
			  struct srcdrv_span *name, struct srcdrv_span *value)
{
	struct srcdrv_span line = {};
	unsigned int number;

	if (sscanf(error->text, "line %u:", &number) != 1 || !number)
		return false;
	while (number--)
		srcdrv_span_cut(&text, "\n", &line);
	srcdrv_span_cut(&line, "#", value);
	return srcdrv_span_cut(value, "=", name);
}

static void suggest_for_bad_line(struct srcdrv_span text, struct srcdrv_error *error)
{
	struct srcdrv_span value, name;
	int key;

	if (!find_bad_line(text, error, &name, &value))
		return;
	key = srcdrv_key_find(name);
	if (key < 0)
		suggest_key(name, error);
	else
		suggest_value(key, value, error);
}

static void suggest_for_bad_field(const struct srcdrv_format *format, struct srcdrv_span text,
				  struct srcdrv_error *error)
{
	struct srcdrv_string typed;
	struct suggestion suggestion = { .typed = typed.text };
	struct srcdrv_span value, name;
	u32 i;

	if (!find_bad_line(text, error, &name, &value) || srcdrv_field_find(format, name) >= 0 ||
	    srcdrv_span_is(name, "borrowed"))
		return;
	if (srcdrv_span_is(name, "like")) {
		typed = string_of(srcdrv_span_trim(value));
		consider_parts(&suggestion, format);
	} else {
		typed = string_of(name);
		suggest_consider(&suggestion, "like");
		for (i = 0; i < format->field_count; i++)
			suggest_consider(&suggestion, format->fields[i].key);
	}
	suggest_append(&suggestion, "", error);
}

static void blank_quotes(char *text)
{
	while ((text = strpbrk(text, "\"'")))
		*text = ' ';
}

static const void *decode_and_parse(const struct srcdrv_format *format, struct srcdrv_store *store,
				    const char *file, struct srcdrv_span bytes,
				    struct srcdrv_error *error)
{
	const void *part;
	char *text;

	if (textfile_decode(bytes.at, bytes.len, &text, error))
		return NULL;
	blank_quotes(text);
	part = srcdrv_part_parse(format, store, file, srcdrv_span_of(text), error);
	if (!part)
		suggest_for_bad_field(format, srcdrv_span_of(text), error);
	free(text);
	return part;
}

/**
 * config_files_init() - set up a loader that reads chip files as forgivingly as config files
 * @files: as for part_files_init()
 */
void config_files_init(struct part_files *files)
{
	part_files_init(files);
	files->parse = decode_and_parse;
}

/**
 * config_file_parse() - apply a decoded config text
 * @config: the settings; untouched on failure
 * @text: from textfile_decode(); its quotes, which no value needs, are blanked
 * @loader: as for srcdrv_config_load()
 * @error: receives the reason for a failure, with the line's number
 *
 * Return: 0 or -EINVAL.
 */
int config_file_parse(struct srcdrv_config *config, char *text, struct srcdrv_loader *loader,
		      struct srcdrv_error *error)
{
	blank_quotes(text);
	if (!srcdrv_config_load_text(config, srcdrv_span_of(text), loader, error))
		return 0;
	suggest_for_bad_line(srcdrv_span_of(text), error);
	return -EINVAL;
}

/**
 * config_file_read() - apply a config file
 * @config: the settings; untouched on failure
 * @path: its name, or "-" for standard input
 * @files: loads and keeps the files that it names
 * @error: receives the reason for a failure, with the file's name and the line's number
 *
 * Return: 0 or a negative error number.
 */
int config_file_read(struct srcdrv_config *config, const char *path, struct part_files *files,
		     struct srcdrv_error *error)
{
	struct srcdrv_error cause;
	char *text = NULL;
	int ret;

	ret = textfile_read(path, &text, &cause);
	files->config_path = path;
	if (!ret)
		ret = config_file_parse(config, text, &files->loader, &cause);
	files->config_path = NULL;
	free(text);
	return ret ? srcdrv_fail(error, ret, "%.100s: %s", input_title(path), cause.text) : 0;
}
