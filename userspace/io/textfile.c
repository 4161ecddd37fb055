// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Small text files, however an editor or a spreadsheet saved them. */

#include <iconv.h>
#include <stdlib.h>

#include "io/input.h"
#include "io/textfile.h"

/**
 * textfile_wide_encoding() - recognise UTF-16 and UTF-32
 * @bytes: a file's first bytes
 * @size: how many
 *
 * Without a byte-order mark, UTF-16 shows in the zero half of an ASCII character.
 *
 * Return: the name for iconv_open(), or NULL if ASCII takes one byte.
 */
const char *textfile_wide_encoding(const u8 *bytes, size_t size)
{
	if (size < 2)
		return NULL;
	if (size >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
		return "UTF-32";
	if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] && !bytes[1]))
		return "UTF-16LE";
	if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (!bytes[0] && bytes[1]))
		return "UTF-16BE";
	return NULL;
}

static bool convert(const char *encoding, const void *bytes, size_t size, char *text, size_t *len)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *from = (char *)bytes, *to = text;
	size_t room = 3 * size;
	bool whole;

	if (converter == (iconv_t)-1)
		return false;
	whole = iconv(converter, &from, &size, &to, &room) != (size_t)-1;
	iconv_close(converter);
	*len = to - text;
	return whole;
}

/* What word processors and spreadsheets put in place of plain characters. */
static void simplify(char *text)
{
	static const struct {
		const char *fancy, *plain;
	} swaps[] = {
		{ "\r\n", "\n" }, { "\r", "\n" }, { "\x1a", "" },
		{ "\ufeff", "" }, { "\u200b", "" },
		{ "\u00a0", " " }, { "\u202f", " " }, { "\u2009", " " },
		{ "\u2212", "-" }, { "\u2013", "-" }, { "\u00d7", "x" },
		{ "\u00b5", "u" }, { "\u03bc", "u" },
		{ "\u201c", "\"" }, { "\u201d", "\"" }, { "\u2018", "'" }, { "\u2019", "'" },
	};
	const char *from = text;
	unsigned int i;

	while (*from) {
		for (i = 0; i < ARRAY_SIZE(swaps); i++)
			if (*from == *swaps[i].fancy &&
			    !strncmp(from, swaps[i].fancy, strlen(swaps[i].fancy)))
				break;
		if (i == ARRAY_SIZE(swaps)) {
			*text++ = *from++;
			continue;
		}
		from += strlen(swaps[i].fancy);
		if (*swaps[i].plain)
			*text++ = *swaps[i].plain;
	}
	*text = '\0';
}

/**
 * textfile_decode() - turn a file's bytes into plain text
 * @bytes: UTF-8, UTF-16 or a legacy code page, with any line ends
 * @size: how many
 * @text: receives UTF-8 with LF line ends, to be freed
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int textfile_decode(const void *bytes, size_t size, char **text, struct srcdrv_error *error)
{
	const char *wide = textfile_wide_encoding(bytes, size);
	char *decoded = malloc(3 * size + 1);
	size_t len = 0, i, line = 1;
	bool whole;

	if (!decoded)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	/* Only titles and comments are outside ASCII, so any code page will do. */
	whole = convert(wide ? wide : "UTF-8", bytes, size, decoded, &len) ||
		(!wide && (convert("WINDOWS-1252", bytes, size, decoded, &len) ||
			   convert("ISO-8859-1", bytes, size, decoded, &len)));
	decoded[len] = '\0';
	if (!whole || strlen(decoded) != len) {
		for (i = 0; decoded[i]; i++)
			line += decoded[i] == '\n';
		free(decoded);
		return srcdrv_fail(error, -EINVAL,
				   "line %zu: this is not text in UTF-8, UTF-16 or a code page",
				   line);
	}
	simplify(decoded);
	*text = decoded;
	return 0;
}

/**
 * textfile_read() - read and decode a file of at most TEXTFILE_MAX_BYTES
 * @path: its name, or "-" for standard input
 * @text: as for textfile_decode()
 * @error: receives the reason for a failure, without the file's name
 *
 * Return: 0 or a negative error number.
 */
int textfile_read(const char *path, char **text, struct srcdrv_error *error)
{
	FILE *file = input_open(path);
	char *bytes = file ? malloc(TEXTFILE_MAX_BYTES + 1) : NULL;
	size_t size = bytes ? fread(bytes, 1, TEXTFILE_MAX_BYTES + 1, file) : 0;
	int ret;

	if (!bytes || ferror(file))
		ret = srcdrv_fail(error, -EIO, "%s", strerror(errno));
	else if (size > TEXTFILE_MAX_BYTES)
		ret = srcdrv_fail(error, -EINVAL, "the file is larger than the limit of %u MiB",
				  TEXTFILE_MAX_BYTES >> 20);
	else
		ret = textfile_decode(bytes, size, text, error);
	free(bytes);
	input_close(file);
	return ret;
}
