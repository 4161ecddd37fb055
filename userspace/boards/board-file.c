// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A board is a file of key=value lines. Those under data/ are built into the command. */

#include <stdlib.h>
#include <unistd.h>

#include "boards/board-file.h"
#include "boards/built-in.h"
#include "io/textfile.h"

static const char *const kind_names[] = { [BOARD_HOST] = "host", [BOARD_FPGA] = "fpga" };

/* Return: whether there was another line. Its key is empty if it holds only a comment. */
static bool next_line(struct srcdrv_span *rest, struct srcdrv_span *key, struct srcdrv_span *value)
{
	struct srcdrv_span line;

	if (!rest->len)
		return false;
	srcdrv_span_cut(rest, "\n", &line);
	srcdrv_span_cut(&line, "#", value);
	srcdrv_span_cut(value, "=", key);
	*value = srcdrv_span_trim(*value);
	return true;
}

/* Return: the key's first value, which is empty if the text lacks it. */
static struct srcdrv_span find_value(const char *text, const char *wanted)
{
	struct srcdrv_span rest = srcdrv_span_of(text), key, value;

	while (next_line(&rest, &key, &value))
		if (srcdrv_span_is(key, wanted))
			return value;
	return rest;
}

static struct srcdrv_string name_in(const char *text)
{
	struct srcdrv_span value = find_value(text, "name");
	struct srcdrv_string name;

	snprintf(name.text, sizeof(name.text), "%.*s", (int)value.len, value.at);
	return name;
}

/**
 * board_built_in_name() - list the built-in boards of one kind
 * @kind: hosts or FPGA boards
 * @index: from 0
 *
 * Return: the name, which is empty after the last.
 */
struct srcdrv_string board_built_in_name(enum board_kind kind, unsigned int index)
{
	const char *text = kind == BOARD_HOST ? built_in_hosts : built_in_fpgas;

	for (; *text && index; index--)
		text += strlen(text) + 1;
	return name_in(text);
}

static const char *find_text(const char *text, const char *name)
{
	for (; *text; text += strlen(text) + 1)
		if (srcdrv_span_is(srcdrv_span_of(name), name_in(text).text))
			return text;
	return NULL;
}

static int refuse_name(const char *name, u32 kinds, struct srcdrv_error *error)
{
	unsigned int kind, i;

	srcdrv_error_set(error, "%s is not one of", srcdrv_quote(srcdrv_span_of(name)).text);
	for (kind = BOARD_HOST; kind <= BOARD_FPGA; kind++)
		for (i = 0; kinds & BIT(kind) && board_built_in_name(kind, i).text[0]; i++)
			srcdrv_error_append(error, " %s,", board_built_in_name(kind, i).text);
	srcdrv_error_append(error, " nor a file");
	return -EINVAL;
}

/**
 * board_file_open() - get the text of a built-in board or of a file
 * @file: receives the text
 * @name: a built-in board's, or a path
 * @kinds: BIT() of each &enum board_kind that a name may have
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int board_file_open(struct board_file *file, const char *name, u32 kinds,
		    struct srcdrv_error *error)
{
	const char *found = kinds & BIT(BOARD_HOST) ? find_text(built_in_hosts, name) : NULL;
	char *text;
	int ret;

	if (!found && kinds & BIT(BOARD_FPGA))
		found = find_text(built_in_fpgas, name) ?: find_text(built_in_bare_fpgas, name);
	*file = (struct board_file){ .built_in = found };
	if (found) {
		snprintf(file->text, sizeof(file->text), "%s", found);
		return 0;
	}
	if (!strpbrk(name, "./") && access(name, F_OK))
		return refuse_name(name, kinds, error);

	ret = textfile_read(name, &text, error);
	if (!ret) {
		if (snprintf(file->text, sizeof(file->text), "%s", text) >= BOARD_MAX_TEXT)
			ret = srcdrv_fail(error, -EINVAL, "a board's file has at most %u bytes",
					  BOARD_MAX_TEXT - 1);
		free(text);
	}
	if (ret)
		srcdrv_error_prefix(error, "%s: ", srcdrv_quote(srcdrv_span_of(name)).text);
	return ret;
}

/**
 * board_file_is_host() - tell the kind of a file that has not been read yet
 * @file: an opened file
 *
 * Return: whether it says kind=host.
 */
bool board_file_is_host(const struct board_file *file)
{
	return srcdrv_span_is(find_value(file->text, "kind"), kind_names[BOARD_HOST]);
}

/**
 * board_next_word() - take the next item of a list with spaces or commas between its items
 * @rest: the list, which is shortened
 * @word: receives the item
 *
 * Return: false at the end of the list.
 */
bool board_next_word(struct srcdrv_span *rest, struct srcdrv_span *word)
{
	while (rest->len) {
		srcdrv_span_cut(rest, " \t,", word);
		if (word->len)
			return true;
	}
	return false;
}

/**
 * board_read_word() - copy a value that will be written into a Makefile or a devicetree
 * @key: for the message
 * @value: the value
 * @punctuation: what it may hold besides letters and digits
 * @word: receives it
 * @size: the room in @word
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int board_read_word(const char *key, struct srcdrv_span value, const char *punctuation, char *word,
		    size_t size, struct srcdrv_error *error)
{
	size_t good = 0;

	while (good < value.len &&
	       (isalnum((u8)value.at[good]) || strchr(punctuation, value.at[good])))
		good++;
	if (!good || good < value.len || good >= size)
		return srcdrv_fail(error, -EINVAL, "%s: %s is not 1 to %zu letters, digits or \"%s\"",
				   key, srcdrv_quote(value).text, size - 1, punctuation);
	snprintf(word, size, "%.*s", (int)value.len, value.at);
	return 0;
}

/* A line "header=NAME FIRST PIN...": what is on each of its pins, numbered from FIRST. */
struct header {
	char name[16];
	u32 first;
	struct srcdrv_span pins;
};

static int read_header(struct srcdrv_span value, struct header *header, struct srcdrv_error *error)
{
	struct srcdrv_span name = {}, first = {};

	board_next_word(&value, &name);
	board_next_word(&value, &first);
	header->pins = value;
	return board_read_word("header", name, "_", header->name, sizeof(header->name), error) ?:
	       srcdrv_span_in_range(first, "header: its first pin's number", 0, 999, &header->first,
				    error);
}

static int read_common_key(struct board_file *file, enum board_kind kind, const char *key,
			   struct srcdrv_span value, struct srcdrv_error *error)
{
	static const char prose[] = " .,:;'()+-_";

	if (!strcmp(key, "name"))
		return board_read_word(key, value, "-_.", file->name, sizeof(file->name), error);
	if (!strcmp(key, "title"))
		return board_read_word(key, value, prose, file->title, sizeof(file->title), error);
	if (!strcmp(key, "note"))
		return board_read_word(key, value, prose, file->note, sizeof(file->note), error);
	if (!strcmp(key, "header"))
		return read_header(value, &(struct header){}, error);
	if (strcmp(key, "kind"))
		return -ENOENT;
	if (srcdrv_span_is(value, kind_names[kind]))
		return 0;
	return srcdrv_fail(error, -EINVAL, "kind: it is %s, but must be %s here",
			   srcdrv_quote(value).text, kind_names[kind]);
}

/**
 * board_file_read() - read every line of a board
 * @file: an opened file; receives the keys that both kinds have
 * @kind: what it must describe
 * @read_key: takes each other key, in lower case and with '-' for '_'
 * @board: the first argument of @read_key
 * @error: receives the reason for a failure, with its line
 *
 * Return: 0 or -EINVAL.
 */
int board_file_read(struct board_file *file, enum board_kind kind, board_key_reader read_key,
		    void *board, struct srcdrv_error *error)
{
	struct srcdrv_span rest = srcdrv_span_of(file->text), typed, value;
	unsigned int line;

	for (line = 1; next_line(&rest, &typed, &value); line++) {
		char key[BOARD_MAX_WORD] = "";
		size_t i;
		int ret;

		if (!typed.len && !value.len)
			continue;
		for (i = 0; i < min(typed.len, sizeof(key) - 1); i++)
			key[i] = typed.at[i] == '_' ? '-' : tolower((u8)typed.at[i]);
		ret = read_common_key(file, kind, key, value, error);
		if (ret == -ENOENT)
			ret = read_key(board, key, value, error);
		if (ret == -ENOENT)
			srcdrv_error_set(error, "%s is no key of a board of the kind %s",
					 srcdrv_quote(typed).text, kind_names[kind]);
		if (ret) {
			srcdrv_error_prefix(error, "line %u: ", line);
			return -EINVAL;
		}
	}
	if (!file->name[0])
		return srcdrv_fail(error, -EINVAL, "the file lacks the key name");
	if (!file->title[0])
		strcpy(file->title, file->name);
	return 0;
}

/**
 * board_header_place() - find a pin on a board's headers
 * @file: a board that has been read
 * @pin: an FPGA's pin, or a GPIO's number
 *
 * Return: the header and the pin's number on it, or an empty text if the file does not say.
 */
struct srcdrv_string board_header_place(const struct board_file *file, const char *pin)
{
	struct srcdrv_span rest = srcdrv_span_of(file->text), key, value, word;
	struct srcdrv_string place = { "" };
	struct srcdrv_error ignored;
	struct header header;

	while (next_line(&rest, &key, &value)) {
		if (!srcdrv_span_is(key, "header") || read_header(value, &header, &ignored))
			continue;
		for (; board_next_word(&header.pins, &word); header.first++)
			if (word.len == strlen(pin) && !strncasecmp(word.at, pin, word.len))
				snprintf(place.text, sizeof(place.text), "%s pin %u", header.name,
					 header.first);
	}
	return place;
}
