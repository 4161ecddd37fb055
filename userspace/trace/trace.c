// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The list of waveform formats, and the choice of one for a file. */

#include <stdlib.h>

#include "io/input.h"
#include "trace/format.h"

#define LOGICDATA	"this is Saleae's own file; in Logic 1, export the data as CSV or VCD"

/* The last also gets the files that none recognises, and says what is wrong with them. */
static const struct trace_format *const formats[] = {
	&gzip_format,
	&fst_format,
	&sigrok_format,
	&saleae_format,
	&csv_format,
	&vcd_format,
};

/**
 * struct unreadable - a kind of file that people take for a capture, but that has no reader
 * @magic: its first bytes
 * @len: how many
 * @waveform: it can hold nothing but a waveform
 * @reason: what it is, and how to get a readable file from it
 */
struct unreadable {
	const char *magic;
	size_t len;
	bool waveform;
	const char *reason;
};

static const struct unreadable unreadables[] = {
	{ "GHDLwave", 8, true, "this is a GHW file; run GHDL with --fst or --vcd" },
	{ "\3757zXZ", 5, false, "this is compressed; pipe it through xzcat and read '-'" },
	{ "\x28\xb5\x2f\xfd", 4, false,
	  "this is compressed; pipe it through zstdcat and read '-'" },
	{ "BZh", 3, false, "this is compressed; pipe it through bzcat and read '-'" },
	{ "\x89PNG", 4, false, "this is an image, not a capture" },
	{ "\xff\xd8\xff", 3, false, "this is an image, not a capture" },
};

/* Programs' own files that are known by their names, if no reader knows their content. */
static const struct {
	const char *extensions;
	const char *reason;
} own_files[] = {
	{ ".logicdata", LOGICDATA },
	{ ".kvdat", "this is Kingst's own file; in KingstVIS, export the data as CSV" },
	{ ".stp", "this is SignalTap's own file; in Quartus, export it as CSV or VCD" },
	{ ".wdb .wlf .fsdb .vpd .trn",
	  "this is a simulator's own file; have it write VCD, as with $dumpfile and $dumpvars" },
	{ ".lxt .lxt2 .vzt", "this is one of GTKWave's older files; export it from there as VCD" },
	{ ".wfm .isf .trc .psdata",
	  "this is an oscilloscope's own file; save the waveforms as CSV" },
	{ ".xls", "this is a spreadsheet; save it as CSV" },
};

static const char *find_own_file(const char *path)
{
	const char *extension = strrchr(path, '.');
	struct srcdrv_span rest, word;
	size_t i;

	for (i = 0; extension && i < ARRAY_SIZE(own_files); i++) {
		for (rest = srcdrv_span_of(own_files[i].extensions); rest.len;) {
			srcdrv_span_cut(&rest, " ", &word);
			if (word.len == strlen(extension) &&
			    !strncasecmp(word.at, extension, word.len))
				return own_files[i].reason;
		}
	}
	return NULL;
}

static const struct unreadable *find_unreadable(const struct trace_head *head)
{
	static const struct unreadable logicdata = { .waveform = true, .reason = LOGICDATA };
	const struct unreadable *kind;

	/* Its title follows a few bytes that differ between versions. */
	if (trace_head_begins(head, "\x7f", 1) &&
	    memmem(head->bytes, min_t(size_t, head->size, 32), "Data save", 9))
		return &logicdata;
	for (kind = unreadables; kind < unreadables + ARRAY_SIZE(unreadables); kind++)
		if (trace_head_begins(head, kind->magic, kind->len))
			return kind;
	return NULL;
}

/* Return: the first of the formats that match best; @best receives how well. */
static const struct trace_format *find_format(const struct trace_head *head, const char *path,
					      enum trace_match *best)
{
	const struct trace_format *format = formats[ARRAY_SIZE(formats) - 1];
	size_t i;

	*best = TRACE_MATCH_NONE;
	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		enum trace_match match = formats[i]->probe(head, path);

		if (match > *best) {
			*best = match;
			format = formats[i];
		}
	}
	return format;
}

/**
 * trace_recognise() - whether a file is a waveform file
 * @path: as for input_peek(); a pipe can still be read through input_open() afterwards
 *
 * Return: whether it is one for trace_open(), which reads it or says how to convert it.
 */
bool trace_recognise(const char *path)
{
	const struct unreadable *unreadable;
	enum trace_match match;
	struct trace_head head;

	head.size = input_peek(path, head.bytes, sizeof(head.bytes));
	find_format(&head, path, &match);
	unreadable = find_unreadable(&head);
	return match != TRACE_MATCH_NONE || (unreadable && unreadable->waveform) ||
	       (!unreadable && find_own_file(path));
}

/**
 * trace_open() - open a file and read its declarations
 * @trace: receives the trace; needs trace_close() even after a failure
 * @source: what to read
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int trace_open(struct trace *trace, const struct trace_source *source, struct srcdrv_error *error)
{
	const struct unreadable *unreadable;
	const struct trace_format *format;
	enum trace_match match;
	int ret;

	*trace = (struct trace){ .source = *source };
	ret = trace_open_file(trace, error);
	if (ret)
		return ret;
	format = find_format(&trace->stream->head, source->path, &match);
	if (format->unwrap) {
		ret = format->unwrap(trace, error);
		if (ret)
			return ret;
		format = find_format(&trace->stream->head, source->path, &match);
	}
	/* Each layer could grow a thousandfold. */
	if (format->unwrap)
		return trace_fail_file(trace, error,
				       "this is compressed twice, and the limit is once; gunzip it");
	unreadable = find_unreadable(&trace->stream->head);
	if (unreadable && (unreadable->waveform || match != TRACE_MATCH_CONTENT))
		return trace_fail_file(trace, error, unreadable->reason);
	if (match <= TRACE_MATCH_GUESS && find_own_file(source->path))
		return trace_fail_file(trace, error, find_own_file(source->path));

	trace->scopes = calloc(1, sizeof(*trace->scopes));
	if (!trace->scopes)
		return trace_fail_file(trace, error, "out of memory");
	trace->scope_count = 1;
	trace->format = format;
	return format->open(trace, error);
}

/**
 * trace_why_no_timescale() - explain a &trace.tick_fs of 0
 * @trace: an open trace
 *
 * Return: the reason, in the terms of its format.
 */
const char *trace_why_no_timescale(const struct trace *trace)
{
	return trace->format->no_timescale ?: "the file gives no unit of time";
}

/**
 * trace_read() - read the next timestamps
 * @trace: an open trace
 * @steps: receives the tapped bits at each timestamp, whether or not they changed
 * @room: how many fit
 * @error: receives the reason for a failure
 *
 * Return: the number of steps, 0 after the last, or a negative error number.
 */
int trace_read(struct trace *trace, struct trace_step *steps, int room, struct srcdrv_error *error)
{
	return trace->format->read(trace, steps, room, error);
}

/**
 * trace_verify() - check what has been read, when the rest is not wanted
 * @trace: an open trace, which cannot be read any further afterwards
 * @error: receives the reason for a failure
 *
 * A checksum comes after the bytes that it covers, so this reads on as far as that.
 *
 * Return: 0 or a negative error number.
 */
int trace_verify(struct trace *trace, struct srcdrv_error *error)
{
	char block[32 << 10];
	int ret = trace->stream->checksummed;

	if (trace->format->verify)
		return trace->format->verify(trace, error);
	while (ret > 0)
		ret = trace_read_bytes(trace, block, sizeof(block), error);
	return ret;
}

/**
 * trace_close() - release a trace
 * @trace: from trace_open(), whether or not that failed
 */
void trace_close(struct trace *trace)
{
	if (trace->format)
		trace->format->close(trace);
	trace_close_file(trace);
	free(trace->text);
	free(trace->scopes);
	free(trace->variables);
	free(trace->signals);
}
