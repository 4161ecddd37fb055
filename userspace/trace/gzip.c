// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* gzip around any other format, unpacked as it is read. */

#include <stdlib.h>
#include <zlib.h>

#include "trace/format.h"

/* Added to the window's size, this makes zlib expect gzip's header and checksum. */
#define GZIP_WRAPPER	16

/**
 * struct gzip - a stream of unpacked bytes
 * @stream: must be first
 * @zlib: zlib's state
 * @between: a member has just ended; another may follow, as after pigz or cat
 * @packed: bytes from the stream below
 */
struct gzip {
	struct trace_stream stream;
	z_stream zlib;
	bool between;
	u8 packed[64 << 10];
};

static int gzip_read(struct trace_stream *stream, void *bytes, size_t size,
		     struct srcdrv_error *error)
{
	struct gzip *gzip = (struct gzip *)stream;
	z_stream *zlib = &gzip->zlib;
	int ret;

	zlib->next_out = bytes;
	zlib->avail_out = size;
	while (zlib->avail_out == size) {
		if (!zlib->avail_in) {
			ret = trace_stream_read(stream->below, gzip->packed, sizeof(gzip->packed),
						error);
			if (ret < 0 || (!ret && gzip->between))
				return ret;
			zlib->next_in = gzip->packed;
			zlib->avail_in = ret;
		}
		ret = inflate(zlib, Z_NO_FLUSH);
		if (ret == Z_BUF_ERROR)
			return trace_fail(stream->trace, error, "the compressed data is cut off");
		if (ret != Z_OK && ret != Z_STREAM_END)
			return trace_fail(stream->trace, error, "the compressed data is damaged: %s",
					  zlib->msg ?: zError(ret));
		gzip->between = ret == Z_STREAM_END;
		if (gzip->between)
			inflateReset(zlib);
	}
	return size - zlib->avail_out;
}

static void gzip_close(struct trace_stream *stream)
{
	struct gzip *gzip = (struct gzip *)stream;

	inflateEnd(&gzip->zlib);
	free(gzip);
}

static int gzip_unwrap(struct trace *trace, struct srcdrv_error *error)
{
	struct gzip *gzip = calloc(1, sizeof(*gzip));

	if (!gzip || inflateInit2(&gzip->zlib, MAX_WBITS + GZIP_WRAPPER) != Z_OK) {
		free(gzip);
		return trace_fail_file(trace, error, "out of memory");
	}
	gzip->stream.read = gzip_read;
	gzip->stream.close = gzip_close;
	gzip->stream.checksummed = true;
	return trace_push_stream(trace, &gzip->stream, error);
}

static enum trace_match gzip_probe(const struct trace_head *head, const char *path)
{
	(void)path;
	return trace_head_begins(head, "\x1f\x8b", 2) ? TRACE_MATCH_CONTENT : TRACE_MATCH_NONE;
}

const struct trace_format gzip_format = {
	.name = "gzip",
	.probe = gzip_probe,
	.unwrap = gzip_unwrap,
};
