// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Escapes names from a file for a terminal, for JSON and for a spreadsheet. */

#include "io/escape.h"

/* Return: the bytes of the printable UTF-8 character at @text, or 0 if there is none. */
static size_t printable_length(const char *text)
{
	static const u32 least[] = { [2] = 0xa0, [3] = 0x800, [4] = 0x10000 };
	u8 lead = *text;
	size_t len = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2, i;
	u32 point = lead & (0x7f >> len);

	if (lead < 0xc0 || lead > 0xf4)
		return lead >= ' ' && lead < 0x7f;
	for (i = 1; i < len; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		point = point << 6 | (text[i] & 0x3f);
	}
	return point >= least[len] && point <= 0x10ffff && point >> 11 != 0xd800 >> 11 ? len : 0;
}

/**
 * plain_text() - put a question mark in place of each byte that is not printable UTF-8
 * @text: changed in place
 */
void plain_text(char *text)
{
	while (*text) {
		size_t len = printable_length(text);

		if (!len)
			*text = '?';
		text += len ?: 1;
	}
}

/**
 * put_json_string() - write a JSON string
 * @text: any bytes; those that are not UTF-8 are taken as Latin-1
 * @file: where to
 */
void put_json_string(const char *text, FILE *file)
{
	putc('"', file);
	while (*text) {
		size_t len = printable_length(text);

		if (*text == '"' || *text == '\\')
			putc('\\', file);
		if (len)
			fwrite(text, 1, len, file);
		else
			fprintf(file, "\\u%04x", (u8)*text);
		text += len ?: 1;
	}
	putc('"', file);
}

/**
 * put_csv_field() - write a CSV field that no spreadsheet takes for a formula
 * @text: printable text
 * @file: where to
 */
void put_csv_field(const char *text, FILE *file)
{
	const char *quote = strpbrk(text, ",;\"") ? "\"" : "";

	fputs(quote, file);
	if (strspn(text, "=+-@"))
		putc('\'', file);
	for (; *text; text++) {
		if (*text == '"')
			putc('"', file);
		putc(*text, file);
	}
	fputs(quote, file);
}
