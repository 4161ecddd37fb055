// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A VCD file as blocks and tokens. */

#include <stdlib.h>
#include <sys/stat.h>

#include "io/input.h"
#include "trace/vcd/vcd.h"

/* Small enough to be parsed while it is still in the processor's cache. */
#define BLOCK_BYTES	(128 << 10)

static u64 count_newlines(const char *at, const char *end)
{
	u64 count = 0;

	/* With a fixed length and a narrow sum, compilers use vector instructions. */
	for (; end - at >= 128; at += 128) {
		u8 sum = 0;
		int i;

		for (i = 0; i < 128; i++)
			sum += at[i] == '\n';
		count += sum;
	}
	for (; at < end; at++)
		count += *at == '\n';
	return count;
}

/**
 * vcd_fail() - describe a fault at the place that the reader has reached
 * @vcd: the reader
 * @error: receives the file's name, the line and the text
 * @format: as for printf()
 *
 * Return: -EINVAL.
 */
int vcd_fail(const struct vcd *vcd, struct srcdrv_error *error, const char *format, ...)
{
	struct srcdrv_error cause;
	va_list args;

	va_start(args, format);
	vsnprintf(cause.text, sizeof(cause.text), format, args);
	va_end(args);
	return srcdrv_fail(error, -EINVAL, "%.100s: line %llu: %s", input_title(vcd->source.path),
			   vcd->newlines + count_newlines(vcd->buffer, vcd->at) + 1, cause.text);
}

/**
 * vcd_warn() - pass on a flaw that does not stop the reading
 * @vcd: the reader
 * @format: as for printf()
 */
void vcd_warn(const struct vcd *vcd, const char *format, ...)
{
	struct srcdrv_error warning;
	va_list args;

	va_start(args, format);
	vsnprintf(warning.text, sizeof(warning.text), format, args);
	va_end(args);
	if (vcd->source.warn)
		vcd->source.warn(input_title(vcd->source.path), warning.text);
}

static int fail_file(const struct vcd *vcd, struct srcdrv_error *error, const char *reason)
{
	return srcdrv_fail(error, -EIO, "%.100s: %s", input_title(vcd->source.path), reason);
}

/* Windows PowerShell writes redirected output as UTF-16. Return: the new size. */
static size_t narrow(const struct vcd *vcd, char *bytes, size_t size)
{
	size_t i;

	for (i = 0; i < size / 2; i++) {
		char low = bytes[2 * i + vcd->high_first], high = bytes[2 * i + !vcd->high_first];

		bytes[i] = high || low & 0x80 ? '?' : low;
	}
	return size / 2;
}

/* Keeps what is not parsed yet. Return: the bytes added, or a negative error number. */
static int refill(struct vcd *vcd, struct srcdrv_error *error)
{
	size_t kept = vcd->end - vcd->at, added;

	vcd->newlines += count_newlines(vcd->buffer, vcd->at);
	vcd->at = memmove(vcd->buffer, vcd->at, kept);
	added = feof(vcd->file) ? 0 : fread(vcd->buffer + kept, 1, BLOCK_BYTES, vcd->file);
	vcd->bytes += added;
	if (vcd->utf16)
		added = narrow(vcd, vcd->buffer + kept, added);
	vcd->end = vcd->buffer + kept + added;
	if (ferror(vcd->file))
		return fail_file(vcd, error, strerror(errno));
	if (added)
		vcd->last_byte = vcd->end[-1];
	if (vcd->source.progress)
		vcd->source.progress(vcd->bytes, vcd->size);
	return added;
}

/**
 * vcd_token() - the next run of bytes between spaces
 * @vcd: the reader
 * @token: receives it; valid until the next call
 * @error: receives the reason for a failure
 *
 * Return: 1, 0 at the end of the file, or a negative error number.
 */
int vcd_token(struct vcd *vcd, struct srcdrv_span *token, struct srcdrv_error *error)
{
	size_t len = 0;
	int ret = 1;

	while (ret > 0) {
		const char *at = vcd->at;

		while (at < vcd->end && (u8)*at <= ' ' && *at)
			at++;
		while (at + len < vcd->end && (u8)at[len] > ' ')
			len++;
		vcd->at = at;
		if (len > VCD_MAX_TOKEN)
			return vcd_fail(vcd, error, "a token is longer than the limit, %u bytes",
					VCD_MAX_TOKEN);
		if (at + len < vcd->end && !at[len])
			return vcd_fail(vcd, error, "a NUL byte; a VCD file is plain text");
		if (at + len < vcd->end)
			break;
		ret = refill(vcd, error);
	}
	vcd->cut = !ret;
	*token = (struct srcdrv_span){ vcd->at, len };
	vcd->at += len;
	return ret < 0 ? ret : len > 0;
}

/**
 * vcd_skip_section() - read up to and including the next $end
 * @vcd: the reader
 * @error: receives the reason for a failure
 *
 * Return: 1, 0 if the file ends first, or a negative error number.
 */
int vcd_skip_section(struct vcd *vcd, struct srcdrv_error *error)
{
	struct srcdrv_span token;
	int ret;

	do
		ret = vcd_token(vcd, &token, error);
	while (ret > 0 && !srcdrv_span_is(token, "$end"));
	return ret;
}

/* Names the files that are often taken for a VCD, and how to get one from each. */
static int check_magic(struct vcd *vcd, struct srcdrv_error *error)
{
	static const struct {
		const char *magic;
		size_t len;
		const char *reason;
	} kinds[] = {
		{ "\x1f\x8b", 2, "this is compressed; pipe it through zcat and read '-'" },
		{ "PK\3\4", 4, "this is a zip file; for sigrok's, run sigrok-cli -i FILE -O vcd" },
		{ "\0\0\0\0\0\0\0\1\x49", 9, "this is an FST file; fst2vcd converts it" },
		{ "GHDLwave", 8, "this is a GHW file; run GHDL with --vcd" },
		{ "\x89PNG", 4, "this is an image, not a VCD capture" },
		{ "\xff\xd8\xff", 3, "this is an image, not a VCD capture" },
	};
	size_t size = vcd->end - vcd->at, i;

	if (!size)
		return fail_file(vcd, error, "the file is empty");
	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		if (size >= kinds[i].len && !memcmp(vcd->at, kinds[i].magic, kinds[i].len))
			return fail_file(vcd, error, kinds[i].reason);
	return 0;
}

static void take_byte_order_mark(struct vcd *vcd)
{
	size_t size = vcd->end - vcd->at;

	if (size < 3)
		return;
	if (!memcmp(vcd->at, "\xef\xbb\xbf", 3))
		vcd->at += 3;
	vcd->high_first = !memcmp(vcd->buffer, "\xfe\xff", 2);
	vcd->utf16 = vcd->high_first || !memcmp(vcd->buffer, "\xff\xfe", 2);
	if (vcd->utf16) {
		vcd->end = vcd->buffer + narrow(vcd, vcd->buffer, size);
		vcd->last_byte = vcd->end[-1];
		vcd->at++;
	}
}

/**
 * vcd_open() - open a file and read its declarations
 * @vcd: receives the reader; needs vcd_close() in any case
 * @source: what to read
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int vcd_open(struct vcd *vcd, const struct capture_source *source, struct srcdrv_error *error)
{
	struct stat status;
	int ret;

	*vcd = (struct vcd){ .source = *source, .file = source->file ?: input_open(source->path) };
	if (!vcd->file)
		return fail_file(vcd, error, strerror(errno));
	if (!fstat(fileno(vcd->file), &status) && S_ISREG(status.st_mode))
		vcd->size = status.st_size;
	vcd->buffer = malloc(VCD_MAX_TOKEN + BLOCK_BYTES);
	vcd->value = malloc(VCD_MAX_TOKEN);
	if (!vcd->buffer || !vcd->value)
		return fail_file(vcd, error, "out of memory");
	vcd->at = vcd->buffer;
	vcd->end = vcd->buffer;
	ret = refill(vcd, error);
	if (ret < 0)
		return ret;
	take_byte_order_mark(vcd);
	return check_magic(vcd, error) ?: vcd_read_header(vcd, error);
}

/**
 * vcd_close() - release a reader
 * @vcd: from vcd_open(), whether or not that failed
 */
void vcd_close(struct vcd *vcd)
{
	if (!vcd->source.file)
		input_close(vcd->file);
	free(vcd->buffer);
	free(vcd->value);
	free(vcd->text);
	free(vcd->scopes);
	free(vcd->variables);
	free(vcd->signals);
	free(vcd->short_ids);
	free(vcd->long_ids);
}
