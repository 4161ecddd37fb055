// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reading and writing the bridge's files, and the CRTC's checksums. */

#include "kms.h"

int open_in(const char *directory, const char *name, int flags)
{
	char path[256];

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	return open(path, flags | O_CLOEXEC);
}

static int close_keeping_errno(int fd, int result)
{
	int saved = errno;

	close(fd);
	errno = saved;
	return result;
}

int put(const char *directory, const char *name, const char *text)
{
	int fd = open_in(directory, name, O_WRONLY);

	return fd < 0 ? -1 : close_keeping_errno(fd, write(fd, text, strlen(text)) < 0 ? -1 : 0);
}

/* Closes @fd, which may be -1 from a failed open. */
ssize_t read_all(int fd, void *buffer, size_t size)
{
	ssize_t done = 0, piece;

	if (fd < 0)
		return -1;
	while ((piece = read(fd, (char *)buffer + done, size - done)) > 0)
		done += piece;
	return close_keeping_errno(fd, piece < 0 ? -1 : done);
}

bool file_has(const char *directory, const char *name, const char *text)
{
	char content[4096] = "";

	CHECK(read_all(open_in(directory, name, O_RDONLY), content, sizeof(content) - 1) > 0);
	if (!strstr(content, text))
		printf("# no '%s' in: %s\n", text, content);
	return strstr(content, text);
}

int read_columns(const struct kms *kms, struct line *line)
{
	char text[COLUMNS * 32] = "", *at = text;
	unsigned int column;

	if (read_all(open_in(kms->bridge, "columns", O_RDONLY), text, sizeof(text) - 1) < 0)
		return -1;
	at = strchr(at, '\n');
	for (column = 0; column < COLUMNS; column++) {
		EQUAL(strtoul(at + 1, &at, 10), column);
		at = strchr(strchr(at + 1, ',') + 1, ',');
		line->code[column] = strtoul(at + 1, &at, 10);
		line->polarity[column] = at[1];
		line->uv[column] = strtoul(at + 3, &at, 10);
	}
	CHECK(!strcmp(at, "\n"));
	return 0;
}

struct line read_line(const struct kms *kms, unsigned int number)
{
	struct line line;
	char text[16];

	snprintf(text, sizeof(text), "%u", number);
	CHECK(!put(kms->bridge, "line", text));
	CHECK(!read_columns(kms, &line));
	return line;
}

uint32_t line_pixel(const struct line *line, unsigned int x)
{
	return line->code[3 * x] << 16 | line->code[3 * x + 1] << 8 | line->code[3 * x + 2];
}

uint32_t glass_pixel(const struct kms *kms, unsigned int x, unsigned int y)
{
	struct line line = read_line(kms, y);

	return line_pixel(&line, x);
}

/* CRC-32 as zlib computes it, bit by bit. */
uint32_t crc_of_bytes(const void *bytes, size_t count)
{
	uint32_t crc = ~0U;
	size_t i;
	int bit;

	for (i = 0; i < count; i++) {
		crc ^= ((const uint8_t *)bytes)[i];
		for (bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}
	return ~crc;
}

int crc_open(const struct kms *kms)
{
	CHECK(!put(kms->crtc_debugfs, "crc/control", "auto"));
	return open_in(kms->crtc_debugfs, "crc/data", O_RDONLY);
}

uint32_t crc_read(int fd, unsigned int *frame)
{
	char text[64] = "", *rest;

	CHECK(read(fd, text, sizeof(text) - 1) > 0);
	*frame = strtoul(text, &rest, 16);
	return strtoul(rest, NULL, 16);
}
