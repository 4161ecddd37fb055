// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A table's file as lines, in any encoding and with any line ends. */

#include <stdlib.h>

#include "io/textfile.h"
#include "trace/csv/table.h"

/* Small enough to be parsed while it is still in the processor's cache. */
#define BLOCK_BYTES	(128U << 10)
/* Two bytes of UTF-16 become at most three of UTF-8. */
#define BLOCK_ROOM	(2 * BLOCK_BYTES)

/**
 * table_fail() - describe a fault in the last line taken
 * @table: the reader; the old text of its error may be an argument
 * @format: as for printf()
 *
 * Return: a negative error number.
 */
int table_fail(const struct table *table, const char *format, ...)
{
	struct srcdrv_error cause;
	va_list args;

	va_start(args, format);
	vsnprintf(cause.text, sizeof(cause.text), format, args);
	va_end(args);
	return trace_fail(table->trace, table->error, "line %llu: %s", table->lines.number,
			  cause.text);
}

static int convert(struct table *table)
{
	struct lines *lines = &table->lines;
	size_t room = BLOCK_ROOM;
	char *from = lines->raw;

	/* EINVAL means that a character goes on in the next block. */
	if (iconv(lines->converter, &from, &lines->raw_size, &lines->end, &room) == (size_t)-1 &&
	    (errno != EINVAL || lines->ended))
		return trace_fail_file(table->trace, table->error,
				       "the text, in UTF-16 or UTF-32, is cut off or damaged");
	memmove(lines->raw, from, lines->raw_size);
	return 0;
}

static int append_block(struct table *table)
{
	struct lines *lines = &table->lines;
	int wanted = BLOCK_BYTES - lines->raw_size, ret = 0;
	int count = trace_read_bytes(table->trace,
				     lines->converter ? lines->raw + lines->raw_size : lines->end,
				     wanted, table->error);

	if (count < 0)
		return count;
	lines->ended = count < wanted;
	if (lines->converter) {
		lines->raw_size += count;
		ret = convert(table);
	} else {
		lines->end += count;
	}
	*lines->end = '\0';
	return ret;
}

/**
 * table_open_lines() - read the file's first TABLE_AHEAD_BYTES, and hold them
 * @table: the reader
 *
 * Return: 0 or a negative error number.
 */
int table_open_lines(struct table *table)
{
	const struct trace_head *head = &table->trace->stream->head;
	const char *wide = textfile_wide_encoding(head->bytes, head->size), *first;
	struct lines *lines = &table->lines;
	int ret = 0;

	lines->buffer = malloc(TABLE_AHEAD_BYTES + BLOCK_ROOM + 1);
	lines->raw = malloc(BLOCK_BYTES);
	if (!lines->buffer || !lines->raw)
		return trace_fail_file(table->trace, table->error, "out of memory");
	lines->converter = wide ? iconv_open("UTF-8", wide) : NULL;
	if (lines->converter == (iconv_t)-1) {
		lines->converter = NULL;
		return trace_fail(table->trace, table->error, "this system cannot convert %s",
				  wide);
	}
	lines->at = lines->buffer;
	lines->end = lines->buffer;
	lines->held = true;
	while (!ret && !lines->ended && lines->end < lines->buffer + TABLE_AHEAD_BYTES)
		ret = append_block(table);
	if (ret)
		return ret;
	first = lines->buffer + strcspn(lines->buffer, "\r\n");
	lines->newline = *first == '\r' && first[strspn(first, "\r")] != '\n' ? '\r' : '\n';
	return 0;
}

/**
 * table_next_line() - take a line
 * @table: the reader
 * @line: receives it without its end, but with a byte after it that is no digit
 *
 * Return: 1, 0 after the last line of the file or of what is held, or a negative error number.
 */
int table_next_line(struct table *table, struct srcdrv_span *line)
{
	struct lines *lines = &table->lines;
	char *stop;
	size_t len;
	int ret;

	for (;;) {
		stop = memchr(lines->at, lines->newline, lines->end - lines->at);
		len = (stop ?: lines->end) - lines->at;
		if (stop || len > TABLE_MAX_ROW_BYTES || (lines->ended && len))
			break;
		if (lines->ended || lines->held)
			return 0;
		lines->at = memmove(lines->buffer, lines->at, len);
		lines->end = lines->buffer + len;
		ret = append_block(table);
		if (ret)
			return ret;
	}
	lines->number++;
	if (len > TABLE_MAX_ROW_BYTES)
		return table_fail(table, "the line is longer than the limit, %u MiB",
				  TABLE_MAX_ROW_BYTES >> 20);
	*line = (struct srcdrv_span){ lines->at, len };
	lines->at += len + !!stop;
	while (line->len && line->at[line->len - 1] == '\r')
		line->len--;
	return 1;
}

/**
 * table_make_plain() - decode a line as textfile_decode() would
 * @table: the reader
 * @line: from table_next_line(); the result is valid until the next call
 *
 * Return: 0 or a negative error number.
 */
int table_make_plain(struct table *table, struct srcdrv_span *line)
{
	bool plain = true;
	size_t i;

	for (i = 0; i < line->len; i++) {
		if (!line->at[i])
			return table_fail(table, "a NUL byte; a CSV file is plain text");
		plain &= isascii(line->at[i]) && line->at[i] != '\x1a';
	}
	if (plain)
		return 0;
	free(table->lines.plain);
	table->lines.plain = NULL;
	if (textfile_decode(line->at, line->len, &table->lines.plain, table->error))
		return table_fail(table, "this is not text in UTF-8, UTF-16 or a code page");
	*line = srcdrv_span_of(table->lines.plain);
	return 0;
}

/**
 * table_close_lines() - release what table_open_lines() took
 * @table: the reader
 */
void table_close_lines(struct table *table)
{
	if (table->lines.converter)
		iconv_close(table->lines.converter);
	free(table->lines.buffer);
	free(table->lines.raw);
	free(table->lines.plain);
}

/* Replaces the string in @copy with a copy of @text. Return: 0 or a negative error number. */
int table_keep(struct table *table, char **copy, struct srcdrv_span text)
{
	free(*copy);
	*copy = strndup(text.at, text.len);
	return *copy ? 0 : table_fail(table, "out of memory");
}
