// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Messages on standard error, and the exit status that goes with a failure. */

#include "cli/command.h"
#include "io/escape.h"

/**
 * message() - write a line to standard error, after the program's name
 * @format: as for printf(), without the newline
 */
void message(const char *format, ...)
{
	char text[8192];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	/* Names come from files and users, and must not steer the terminal. */
	plain_text(text);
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
