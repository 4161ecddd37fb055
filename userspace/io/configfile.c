// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads config files: decodes them, drops quotes, suggests spellings. */

#include <stdlib.h>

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

/**
 * suggest_value() - add the word that a refused value may have meant to a message
 * @key: the setting
 * @value: what srcdrv_config_set() refused
 * @error: holds its message
 */
void suggest_value(enum srcdrv_key key, struct srcdrv_span value, struct srcdrv_error *error)
{
	const struct srcdrv_string typed = string_of(srcdrv_span_trim(value));
	const char *const *choice = srcdrv_key_choices(key);
	struct suggestion suggestion = { .typed = typed.text };
	unsigned int i;

	/* This is not a typing mistake, and its message already names an alternative. */
	if (key == SRCDRV_KEY_INVERSION && srcdrv_inversion_is_impossible(srcdrv_span_trim(value)))
		return;
	for (i = 0; key == SRCDRV_KEY_CHIP && i < SRCDRV_CHIP_COUNT; i++)
		suggest_consider(&suggestion, srcdrv_chips[i].name);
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

/* The parser stops at the first bad line, and judges each line on its own. */
static void suggest_for_bad_line(struct srcdrv_span text, struct srcdrv_error *error)
{
	struct srcdrv_span line, value, name;
	struct srcdrv_config scratch = {};
	struct srcdrv_error ignored;
	int key;

	do {
		srcdrv_span_cut(&text, "\n", &line);
	} while (text.len && !srcdrv_config_parse(&scratch, line, &ignored));
	srcdrv_span_cut(&line, "#", &value);
	if (!srcdrv_span_cut(&value, "=", &name))
		return;
	key = srcdrv_key_find(name);
	if (key < 0)
		suggest_key(name, error);
	else
		suggest_value(key, value, error);
}

/**
 * config_file_parse() - apply a decoded config text
 * @config: the settings; untouched on failure
 * @text: from textfile_decode(); its quotes, which no value needs, are blanked
 * @error: receives the reason for a failure, with the line's number
 *
 * Return: 0 or -EINVAL.
 */
int config_file_parse(struct srcdrv_config *config, char *text, struct srcdrv_error *error)
{
	char *quote = text;

	while ((quote = strpbrk(quote, "\"'")))
		*quote = ' ';
	if (!srcdrv_config_parse(config, srcdrv_span_of(text), error))
		return 0;
	suggest_for_bad_line(srcdrv_span_of(text), error);
	return -EINVAL;
}

/**
 * config_file_read() - apply a config file
 * @config: the settings; untouched on failure
 * @path: its name, or "-" for standard input
 * @error: receives the reason for a failure, with the file's name and the line's number
 *
 * Return: 0 or a negative error number.
 */
int config_file_read(struct srcdrv_config *config, const char *path, struct srcdrv_error *error)
{
	struct srcdrv_error cause;
	char *text = NULL;
	int ret;

	ret = textfile_read(path, &text, &cause);
	if (!ret)
		ret = config_file_parse(config, text, &cause);
	free(text);
	return ret ? srcdrv_fail(error, ret, "%.100s: %s", input_title(path), cause.text) : 0;
}
