// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A trace's file: its bytes, the progress through them, and messages that name it. */

#include <stdlib.h>
#include <sys/stat.h>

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
 * trace_fail() - trace_fail_file() with a format
 * @trace: the trace
 * @error: receives the file's name and the text; its old text may be an argument
 * @format: as for printf()
 *
 * Return: -EIO.
 */
int trace_fail(const struct trace *trace, struct srcdrv_error *error, const char *format, ...)
{
	struct srcdrv_error cause;
	va_list args;

	va_start(args, format);
	vsnprintf(cause.text, sizeof(cause.text), format, args);
	va_end(args);
	return trace_fail_file(trace, error, cause.text);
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

/* Return: @size until the stream ends, or a negative error number. */
static int fill(struct trace_stream *stream, u8 *bytes, size_t size, struct srcdrv_error *error)
{
	size_t count = 0;

	while (count < size && !stream->ended) {
		int ret = stream->read(stream, bytes + count, size - count, error);

		if (ret < 0)
			return ret;
		stream->ended = !ret;
		count += ret;
	}
	return count;
}

/**
 * trace_push_stream() - make a stream the one that the trace reads, and read its head
 * @trace: the trace, which closes the stream even after a failure
 * @stream: zeroed but for its functions
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int trace_push_stream(struct trace *trace, struct trace_stream *stream, struct srcdrv_error *error)
{
	int ret;

	stream->trace = trace;
	stream->below = trace->stream;
	trace->stream = stream;
	ret = fill(stream, stream->head.bytes, sizeof(stream->head.bytes), error);
	stream->head.size = max(ret, 0);
	return min(ret, 0);
}

/**
 * trace_stream_read() - read a stream's next bytes
 * @stream: the stream; the first call begins at its first byte
 * @bytes: receives them
 * @size: how many are wanted, up to INT_MAX
 * @error: receives the reason for a failure
 *
 * Return: how many were read, which is @size until the stream ends; or a negative error number.
 */
int trace_stream_read(struct trace_stream *stream, void *bytes, size_t size,
		      struct srcdrv_error *error)
{
	const struct trace *trace = stream->trace;
	size_t count = 0;
	int ret;

	if (stream->offset < stream->head.size) {
		count = min_t(size_t, size, stream->head.size - stream->offset);
		memcpy(bytes, stream->head.bytes + stream->offset, count);
	}
	ret = fill(stream, (u8 *)bytes + count, size - count, error);
	if (ret < 0)
		return ret;
	stream->offset += count + ret;
	if (!stream->below && trace->source.progress)
		trace->source.progress(stream->offset, trace->size);
	return count + ret;
}

/**
 * trace_read_bytes() - trace_stream_read() for the file's unpacked content
 * @trace: the trace
 * @bytes: receives them
 * @size: how many are wanted
 * @error: receives the reason for a failure
 *
 * Return: as trace_stream_read().
 */
int trace_read_bytes(struct trace *trace, void *bytes, size_t size, struct srcdrv_error *error)
{
	return trace_stream_read(trace->stream, bytes, size, error);
}

static int read_file(struct trace_stream *stream, void *bytes, size_t size,
		     struct srcdrv_error *error)
{
	struct trace *trace = stream->trace;
	size_t count = trace->folder || feof(trace->file) ? 0 : fread(bytes, 1, size, trace->file);

	if (!trace->folder && ferror(trace->file))
		return trace_fail_file(trace, error, strerror(errno));
	return count;
}

static void free_stream(struct trace_stream *stream)
{
	free(stream);
}

/**
 * trace_open_file() - open &trace.source as the first stream
 * @trace: the trace; needs trace_close_file() even after a failure
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number. A folder gives an empty stream.
 */
int trace_open_file(struct trace *trace, struct srcdrv_error *error)
{
	struct trace_stream *stream;
	struct stat status;

	trace->file = trace->source.file ?: input_open(trace->source.path);
	if (!trace->file)
		return trace_fail_file(trace, error, strerror(errno));
	if (!fstat(fileno(trace->file), &status)) {
		trace->size = S_ISREG(status.st_mode) ? status.st_size : 0;
		trace->folder = S_ISDIR(status.st_mode);
	}
	stream = calloc(1, sizeof(*stream));
	if (!stream)
		return trace_fail_file(trace, error, "out of memory");
	stream->read = read_file;
	stream->close = free_stream;
	return trace_push_stream(trace, stream, error);
}

/**
 * trace_close_file() - close a trace's streams and files
 * @trace: the trace
 */
void trace_close_file(struct trace *trace)
{
	while (trace->stream) {
		struct trace_stream *stream = trace->stream;

		trace->stream = stream->below;
		stream->close(stream);
	}
	input_close(trace->copy);
	if (!trace->source.file)
		input_close(trace->file);
}

static int copy_content(struct trace *trace, struct srcdrv_error *error)
{
	char block[32 << 10];
	int count;

	trace->copy = input_temporary();
	while (trace->copy) {
		count = trace_read_bytes(trace, block, sizeof(block), error);
		if (count < 0)
			return count;
		if (trace->stream->offset > TRACE_MAX_COPY_BYTES)
			return trace_fail(trace, error,
					  "a temporary copy would be larger than the limit, %llu GiB; save it as a plain file",
					  TRACE_MAX_COPY_BYTES >> 30);
		if (!count && !fflush(trace->copy))
			return 0;
		if (!count || !fwrite(block, count, 1, trace->copy))
			break;
	}
	return trace_fail(trace, error, "cannot make a temporary copy: %s; set TMPDIR",
			  strerror(errno));
}

/**
 * trace_seekable() - the content as a file in which a reader can seek
 * @trace: a trace that has not read from its stream yet
 * @file: receives the file itself, or a copy of what is piped or packed; the trace closes it
 * @size: receives its size
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int trace_seekable(struct trace *trace, FILE **file, u64 *size, struct srcdrv_error *error)
{
	/* Standard input may be a file of which another program has read a part. */
	bool direct = !trace->stream->below &&
		      ftello(trace->file) == (off_t)trace->stream->head.size;
	int ret = direct ? 0 : copy_content(trace, error);

	if (ret)
		return ret;
	*file = direct ? trace->file : trace->copy;
	if (fseeko(*file, 0, SEEK_END))
		return trace_fail_file(trace, error, strerror(errno));
	*size = ftello(*file);
	return 0;
}
