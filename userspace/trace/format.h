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
 */
#ifndef SRCDRV_TRACE_FORMAT_H
#define SRCDRV_TRACE_FORMAT_H

#include "trace/trace.h"

/* A format that knows a file's content is chosen over one that only knows its name. */
enum trace_match { TRACE_MATCH_NONE, TRACE_MATCH_NAME, TRACE_MATCH_CONTENT };

/**
 * struct trace_format - a kind of waveform file
 * @name: as people call it
 * @no_timescale: tells the user why a file has no unit of time; or NULL
 * @probe: says whether a file or a folder is of this kind
 * @open: reads the declarations, and keeps its state in &trace.reader
 * @read: as trace_read()
 * @close: releases &trace.reader; also called after @open has failed
 */
struct trace_format {
	const char *name;
	const char *no_timescale;
	enum trace_match (*probe)(const struct trace_head *head, const char *path);
	int (*open)(struct trace *trace, struct srcdrv_error *error);
	int (*read)(struct trace *trace, struct trace_step *steps, int room,
		    struct srcdrv_error *error);
	void (*close)(struct trace *trace);
};

extern const struct trace_format vcd_format;

/* source.c */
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
