// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An EDID in hexadecimal, anywhere in a text: bare, as a C array, or as a dump with
 * something in the margins. A dump's rows are read in the columns of its first.
 *
 *   00000000: 00ff ffff ffff ff00 5274 0000 0000 0000  ........Rt......
 *   [  4.120] (II) modeset(0):   00ffffffffffff005274000000000000
 */

#include "modes/edid.h"
#include "modes/forms.h"

#define SEPARATORS	" \t,:"

static u8 digit_value(char digit)
{
	return isdigit((u8)digit) ? digit - '0' : tolower((u8)digit) - 'a' + 10;
}

/* Return: how many bytes there were, up to @most and the end of the line. */
static size_t read_row(const char **text, u8 *bytes, size_t most)
{
	const char *at = *text;
	size_t count;

	for (count = 0; count < most; count++) {
		at += strspn(at, SEPARATORS);
		if (at[0] == '0' && tolower((u8)at[1]) == 'x')
			at += 2;
		if (!isxdigit((u8)at[0]) || !isxdigit((u8)at[1]))
			break;
		bytes[count] = digit_value(at[0]) << 4 | digit_value(at[1]);
		at += 2;
		*text = at;
	}
	return count;
}

/* Return: whether an address or a time stands before the first byte, as it will in each row. */
static bool has_margin(const char *line, const char *first)
{
	bool digits = false;

	for (; line < first; line++)
		digits = *line != '{' && *line != '=' && (digits || isdigit((u8)*line));
	return digits;
}

/* Return: where the last byte ends. */
static const char *read_edid(struct mode_choice *choice, const char *line, const char *at)
{
	size_t margin = has_margin(line, at) ? at - line : 0, width, size, count;
	u8 bytes[EDID_BLOCK_BYTES];

	width = read_row(&at, bytes, sizeof(bytes));
	for (size = width; size < sizeof(bytes); size += count) {
		size_t room = sizeof(bytes) - size;
		const char *next = strchrnul(at, '\n');

		next += strspn(next, "\n");
		if (strcspn(next, "\n") <= margin)
			break;
		next += margin;
		count = read_row(&next, bytes + size, margin ? min(width, room) : room);
		if (!count)
			break;
		at = next;
	}
	modes_from_edid(choice, bytes, size);
	return at;
}

/**
 * modes_from_edid_hex() - find EDIDs that are written in hexadecimal
 * @choice: is offered the timing of each
 * @text: decoded
 */
void modes_from_edid_hex(struct mode_choice *choice, const char *text)
{
	const char *line = text, *at, *end = text;
	u8 header[EDID_HEADER_BYTES];

	for (at = text; *at; at++) {
		const char *trial = at;

		if (*at == '\n')
			line = at + 1;
		if (at < end || *at != '0' ||
		    !edid_has_header(header, read_row(&trial, header, sizeof(header))))
			continue;
		end = strchrnul(read_edid(choice, line, at), '\n');
	}
}
