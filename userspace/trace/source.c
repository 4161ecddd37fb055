// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A trace's file: its bytes, the progress through them, and messages that name it. */

#include "io/input.h"
#include "trace/format.h"

/**
 * trace_fail_file() - describe a fault of the file as a whole
 * @trace: the trace
 * @error: receives the file's name and @reason
 * @reason: what is wrong
 *
 * Return: -EIO.
 */
int trace_fail_file(const struct trace *trace, struct srcdrv_error *error, const char *reason)
{
	return srcdrv_fail(error, -EIO, "%.100s: %s", input_title(trace->source.path), reason);
}

/**
 * trace_warn() - pass on a flaw that does not stop the reading
 * @trace: the trace
 * @format: as for printf()
 */
void trace_warn(const struct trace *trace, const char *format, ...)
{
	struct srcdrv_error warning;
	va_list args;

	va_start(args, format);
	vsnprintf(warning.text, sizeof(warning.text), format, args);
	va_end(args);
	if (trace->source.warn)
		trace->source.warn(input_title(trace->source.path), warning.text);
}

/**
 * trace_read_bytes() - read the file's next bytes, and report the progress
 * @trace: the trace; the first call begins at the file's first byte
 * @bytes: receives them
 * @size: how many are wanted, up to INT_MAX
 * @error: receives the reason for a failure
 *
 * Return: how many were read, which is @size until the file ends; or -EIO.
 */
int trace_read_bytes(struct trace *trace, void *bytes, size_t size, struct srcdrv_error *error)
{
	size_t count = 0;

	if (trace->bytes < trace->head.size) {
		count = min_t(size_t, size, trace->head.size - trace->bytes);
		memcpy(bytes, trace->head.bytes + trace->bytes, count);
	}
	if (!feof(trace->file))
		count += fread((u8 *)bytes + count, 1, size - count, trace->file);
	if (ferror(trace->file))
		return trace_fail_file(trace, error, strerror(errno));
	trace->bytes += count;
	if (trace->source.progress)
		trace->source.progress(trace->bytes, trace->size);
	return count;
}
