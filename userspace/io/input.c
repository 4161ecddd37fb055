// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Input files that can be looked into before they are read, pipes included. */

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/input.h"

/* A pipe cannot be opened twice, so one that was looked into waits here for its reader. */
static struct waiting {
	const char *name;
	FILE *file;
	struct waiting *next;
} *pipes;

/**
 * input_open() - open a file for reading with stdio
 * @name: the path, or "-" for standard input
 *
 * Return: the stream, for input_close(); or NULL, with errno set.
 */
FILE *input_open(const char *name)
{
	struct waiting **link;

	for (link = &pipes; *link; link = &(*link)->next) {
		struct waiting found = **link;

		if (!strcmp(found.name, name)) {
			free(*link);
			*link = found.next;
			return found.file;
		}
	}
	return strcmp(name, "-") ? fopen(name, "r") : stdin;
}

/**
 * input_close() - finish with a file
 * @file: from input_open(); may be NULL
 */
void input_close(FILE *file)
{
	if (file && file != stdin)
		fclose(file);
}

/**
 * input_peek() - read a file's first bytes and leave them for input_open()
 * @name: as for input_open(); must stay valid until then
 * @bytes: receives them
 * @size: how many are wanted; a few hundred at most
 *
 * Return: how many there are; 0 if the file cannot be read.
 */
size_t input_peek(const char *name, void *bytes, size_t size)
{
	FILE *file = input_open(name);
	struct waiting *entry;
	size_t left;

	if (!file)
		return 0;
	size = fread(bytes, 1, size, file);
	for (left = size; left; left--)
		ungetc(((u8 *)bytes)[left - 1], file);

	entry = file != stdin && ftello(file) < 0 ? malloc(sizeof(*entry)) : NULL;
	if (entry) {
		*entry = (struct waiting){ name, file, pipes };
		pipes = entry;
	} else {
		input_close(file);
	}
	return size;
}

/**
 * input_temporary() - make a nameless file, to keep what cannot be read twice
 *
 * tmpfile() ignores TMPDIR, and a board's /tmp is often small.
 *
 * Return: the stream, open for writing and reading; or NULL, with errno set.
 */
FILE *input_temporary(void)
{
	const char *directory = getenv("TMPDIR");
	FILE *file = NULL;
	char *path;
	int fd;

	if (asprintf(&path, "%s/srcdrv-XXXXXX", directory && *directory ? directory : P_tmpdir) < 0)
		return NULL;
	fd = mkostemp(path, O_CLOEXEC);
	if (fd >= 0) {
		unlink(path);
		file = fdopen(fd, "w+");
		if (!file)
			close(fd);
	}
	free(path);
	return file;
}

/**
 * input_title() - what a message calls a file
 * @name: as for input_open()
 *
 * Return: @name, or words in place of "-".
 */
const char *input_title(const char *name)
{
	return strcmp(name, "-") ? name : "standard input";
}
