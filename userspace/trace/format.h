/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the reader of a waveform format implements, and what it may call. A new
 * format is a file that defines a &struct trace_format, and a row in trace.c.
 *
 * open() sets &trace.tick_fs and &trace.sample_hz if the file gives them, calls
 * trace_declare() for each variable, and then trace_create_signals().
 *
 * read() gives the signals their values, and calls trace_advance() at each new
 * timestamp (see trace/taps.h). At the file's end it hands out &trace.now as the
 * last step. Times are unsigned and never decrease.
 *
 * A reader takes its bytes from the top of a stack of streams, so it need not
 * know how they were packed:
 *
 *	file -> gzip -> CSV reader
 *	file -> gzip -> temporary copy -> fst2vcd -> VCD reader
 */
#ifndef SRCDRV_TRACE_FORMAT_H
#define SRCDRV_TRACE_FORMAT_H

#include "trace/trace.h"

/* A format that knows a file's content is chosen over one that only knows its name. */
enum trace_match { TRACE_MATCH_NONE, TRACE_MATCH_GUESS, TRACE_MATCH_NAME, TRACE_MATCH_CONTENT };

/**
 * struct trace_format - a kind of waveform file
 * @name: as people call it
 * @no_timescale: tells the user why a file has no unit of time; or NULL
 * @probe: says whether a file or a folder is of this kind
 * @unwrap: for a wrapper around another format, pushes a stream; the rest is then NULL
 * @open: reads the declarations, and keeps its state in &trace.reader
 * @read: as trace_read()
 * @verify: as trace_verify(), if the format has checksums of its own; or NULL
 * @close: releases &trace.reader; also called after @open has failed
 */
struct trace_format {
	const char *name;
	const char *no_timescale;
	enum trace_match (*probe)(const struct trace_head *head, const char *path);
	int (*unwrap)(struct trace *trace, struct srcdrv_error *error);
	int (*open)(struct trace *trace, struct srcdrv_error *error);
	int (*read)(struct trace *trace, struct trace_step *steps, int room,
		    struct srcdrv_error *error);
	int (*verify)(struct trace *trace, struct srcdrv_error *error);
	void (*close)(struct trace *trace);
};

/**
 * struct trace_stream - a file's bytes, or what they unpack to
 * @read: returns some of the next bytes, 0 after the last, or a negative error number
 * @close: releases the stream and what it is a part of
 * @checksummed: damage may show only at the end
 * @trace: the trace that it belongs to
 * @below: the stream that it is made from, or NULL
 * @head: its beginning
 * @offset: how many bytes trace_stream_read() has returned
 * @ended: @read has returned 0
 */
struct trace_stream {
	int (*read)(struct trace_stream *stream, void *bytes, size_t size,
		    struct srcdrv_error *error);
	void (*close)(struct trace_stream *stream);
	bool checksummed;
	struct trace *trace;
	struct trace_stream *below;
	struct trace_head head;
	u64 offset;
	bool ended;
};

extern const struct trace_format csv_format;
extern const struct trace_format fst_format;
extern const struct trace_format gzip_format;
extern const struct trace_format saleae_format;
extern const struct trace_format sigrok_format;
extern const struct trace_format vcd_format;

static inline bool trace_head_begins(const struct trace_head *head, const char *magic, size_t len)
{
	return head->size >= len && !memcmp(head->bytes, magic, len);
}

/* source.c */
int trace_open_file(struct trace *trace, struct srcdrv_error *error);
void trace_close_file(struct trace *trace);
int trace_push_stream(struct trace *trace, struct trace_stream *stream, struct srcdrv_error *error);
int trace_stream_read(struct trace_stream *stream, void *bytes, size_t size,
		      struct srcdrv_error *error);
int trace_seekable(struct trace *trace, FILE **file, u64 *size, struct srcdrv_error *error);
__printf(3, 4) int trace_fail(const struct trace *trace, struct srcdrv_error *error,
			      const char *format, ...);
int trace_read_bytes(struct trace *trace, void *bytes, size_t size, struct srcdrv_error *error);
int trace_fail_file(const struct trace *trace, struct srcdrv_error *error, const char *reason);

/* signals.c. Their errors do not name the file, so that the reader can say where in it they are. */
int trace_keep_text(struct trace *trace, const char *text, u32 *offset, struct srcdrv_error *error);
int trace_refuse_long_name(struct srcdrv_error *error);
int trace_enter_scope(struct trace *trace, char *name, struct srcdrv_error *error);
void trace_leave_scope(struct trace *trace);
int trace_declare(struct trace *trace, char *name, u32 width, bool logic,
		  struct srcdrv_error *error);
int trace_create_signals(struct trace *trace, struct srcdrv_error *error);

#endif /* SRCDRV_TRACE_FORMAT_H */
