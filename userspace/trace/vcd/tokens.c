// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A VCD file as blocks and tokens. */

#include "io/input.h"
#include "trace/vcd/vcd.h"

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
 * @error: receives the file's name, the line and the text; its old text may be an argument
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
	return srcdrv_fail(error, -EINVAL, "%.100s: line %llu: %s",
			   input_title(vcd->trace->source.path),
			   vcd->newlines + count_newlines(vcd->buffer, vcd->at) + 1, cause.text);
}

/**
 * vcd_narrow() - turn UTF-16, which Windows PowerShell writes, into ASCII
 * @bytes: changed in place; other characters become question marks
 * @size: how many bytes
 * @high_first: the text is big-endian
 *
 * Return: the new size.
 */
size_t vcd_narrow(char *bytes, size_t size, bool high_first)
{
	size_t i;

	for (i = 0; i < size / 2; i++) {
		char low = bytes[2 * i + high_first], high = bytes[2 * i + !high_first];

		bytes[i] = high || low & 0x80 ? '?' : low;
	}
	return size / 2;
}

/**
 * vcd_refill() - read another block, after what has not been parsed yet
 * @vcd: the reader
 * @error: receives the reason for a failure
 *
 * Return: the bytes added, or a negative error number.
 */
int vcd_refill(struct vcd *vcd, struct srcdrv_error *error)
{
	size_t kept = vcd->end - vcd->at;
	int added;

	vcd->newlines += count_newlines(vcd->buffer, vcd->at);
	vcd->at = memmove(vcd->buffer, vcd->at, kept);
	vcd->end = vcd->buffer + kept;
	added = trace_read_bytes(vcd->trace, vcd->end, VCD_BLOCK_BYTES, error);
	if (added < 0)
		return added;
	if (vcd->utf16)
		added = vcd_narrow(vcd->end, added, vcd->high_first);
	vcd->end += added;
	if (added)
		vcd->last_byte = vcd->end[-1];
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
		ret = vcd_refill(vcd, error);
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
