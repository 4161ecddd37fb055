/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Waveform files of any format, read as a stream. The user opens a trace, looks
 * through its variables, taps the bits that it wants into a few words, and is
 * handed those words once for each timestamp. Nothing here knows of chips.
 *
 * trace/format.h is the other side: what the reader of a format implements.
 */
#ifndef SRCDRV_TRACE_TRACE_H
#define SRCDRV_TRACE_TRACE_H

#include <srcdrv/text.h>

#define TRACE_MAX_WIDTH		1048576U
#define TRACE_MAX_NAME		4096	/* with the scopes before it */
#define TRACE_MAX_DEPTH		256
#define TRACE_MAX_VARIABLES	1000000	/* and as many scopes */
#define TRACE_MAX_TEXT		(64U << 20)	/* all names and identifiers */
#define TRACE_MAX_TAPS		256
/* For a sigrok session or an FST file that must be copied or unpacked before it can be read. */
#define TRACE_MAX_COPY_BYTES	(4ULL << 30)
/* A format is recognised by this much of a file. */
#define TRACE_HEAD_BYTES	512

#define TRACE_WORDS		3
/* Set in the first word of levels while nothing was recorded, as after VCD's $dumpoff. */
#define TRACE_GAP		BIT_ULL(63)

struct trace_format;
struct trace_stream;

/**
 * struct trace_source - a file to read
 * @path: its name, or "-" for standard input; must outlive the trace
 * @file: read this, which stays open, instead of opening @path; or NULL
 * @unit_fs: the unit of time that the user gives, or 0
 * @vcc_uv: the logic supply, which sets the thresholds for a file of volts; 0 for 3.3 V
 * @warn: is told of a flaw that does not stop the reading; or NULL
 * @progress: is told how many bytes are read, and of how many if that is known; or NULL
 */
struct trace_source {
	const char *path;
	FILE *file;
	double unit_fs;
	u32 vcc_uv;
	void (*warn)(const char *path, const char *text);
	void (*progress)(u64 bytes, u64 total);
};

/**
 * struct trace_head - the beginning of a file
 * @bytes: its first bytes
 * @size: how many; 0 for a folder, or a file that is empty or cannot be read
 */
struct trace_head {
	u8 bytes[TRACE_HEAD_BYTES];
	size_t size;
};

/**
 * struct trace_step - the tapped bits after all the changes of one timestamp
 * @time: in the file's units
 * @level: 1 for high; an unknown bit is 0 if it is undriven and 1 otherwise
 * @unknown: the bits that are neither high nor low
 */
struct trace_step {
	u64 time;
	u64 level[TRACE_WORDS];
	u64 unknown[TRACE_WORDS];
};

/**
 * struct trace_tap - neighbouring bits of a signal, and where in a step they go
 * @mask: the bits in each word; only one word has any
 * @from: the signal's first bit, counted from the right of its value
 * @rotation: how far left that moves, modulo 64
 * @next: the signal's next tap in &trace.taps, or 0
 */
struct trace_tap {
	u64 mask[TRACE_WORDS];
	u32 from;
	u8 rotation;
	u16 next;
};

/**
 * struct trace_signal - a series of values, which several variables can share
 * @tap: its first tap; without one, the mask is 0
 * @changes: how many values the file has given it so far
 * @id: its identifier in &trace.text, if the format has any
 * @wide: a tap reaches past bit 63
 * @plain: it is not wide, and its last value left no tapped bit unknown, so
 *	trace_set_plain() may be used
 */
struct trace_signal {
	struct trace_tap tap;
	u64 changes;
	u32 id;
	bool wide;
	bool plain;
};

/**
 * struct trace_scope - a level of the hierarchy; number 0 is the file itself
 * @name: in &trace.text; may be empty
 * @parent: the scope around it
 * @depth: how many there are around it
 * @length: of the dotted names down to here, with a last dot
 */
struct trace_scope {
	u32 name;
	u32 parent;
	u16 depth;
	u16 length;
};

/**
 * struct trace_variable - a declaration
 * @name: in &trace.text, without the range
 * @scope: in &trace.scopes
 * @signal: in &trace.signals
 * @width: in bits
 * @left: the index of the value's first digit
 * @right: the index of its last
 * @ranged: the declaration gave those indices
 * @logic: it holds logic levels, unlike a real, a string or an event
 */
struct trace_variable {
	u32 name;
	u32 scope;
	u32 signal;
	u32 width;
	s32 left;
	s32 right;
	bool ranged;
	bool logic;
};

/**
 * struct trace - an open waveform file
 * @source: what is being read
 * @format: its format, once that is known
 * @reader: the format's own state
 * @file: the file as it is stored
 * @size: its bytes, or 0 if that is not known
 * @folder: it is a folder
 * @stream: its content, unpacked if need be
 * @copy: a temporary copy of that, for a format that must seek; or NULL
 * @tick_fs: the unit of time, or 0 if the file has none
 * @last_digit_ticks: what the last digit of a time is worth, if that is more than a tick; else 0
 * @ticks_per_unit: where times have fractions but no unit, the ticks in a whole one; else 0
 * @ticks_are_samples: the times count samples, so a sample rate gives their unit
 * @sample_hz: the rate that a logic analyser's software noted, or 0
 * @sampled: a logic analyser recorded the file, whether or not @sample_hz is known
 * @counts_samples: the times count an FPGA analyser's samples, whatever @tick_fs claims
 * @no_hold_times: the writer puts each change on a clock edge, so hold times are not measured
 * @draws_clock: the writer draws the sampling clock, with two timestamps for each sample
 * @left_out: the first signal that the file says it has left out, or ""
 * @synthetic: srcdrv wrote the file, so it is no recording of a controller
 * @text: all names and identifiers, each ended by a NUL
 * @text_size: its bytes
 * @text_room: the bytes allocated for it
 * @scopes: the hierarchy
 * @scope_count: its entries
 * @open_scope: the one that new declarations go into
 * @last_child: for each depth, the scope that was last opened in a scope of that depth, or 0
 * @variables: in the order of their declarations
 * @variable_count: how many
 * @signals: from 1; entry 0 counts the changes that belong to no variable
 * @signal_count: how many, with entry 0
 * @taps: from 1; all but each signal's first
 * @tap_count: how many
 * @now: the current time and levels
 */
struct trace {
	struct trace_source source;
	const struct trace_format *format;
	void *reader;
	FILE *file;
	u64 size;
	bool folder;
	struct trace_stream *stream;
	FILE *copy;

	double tick_fs;
	double last_digit_ticks;
	double ticks_per_unit;
	bool ticks_are_samples;
	double sample_hz;
	bool sampled;
	bool counts_samples;
	bool no_hold_times;
	bool draws_clock;
	struct srcdrv_string left_out;
	bool synthetic;
	char *text;
	u32 text_size;
	size_t text_room;
	struct trace_scope *scopes;
	u32 scope_count;
	u32 open_scope;
	u32 last_child[TRACE_MAX_DEPTH];
	struct trace_variable *variables;
	u32 variable_count;
	struct trace_signal *signals;
	u32 signal_count;

	struct trace_tap taps[TRACE_MAX_TAPS + 1];
	u32 tap_count;
	struct trace_step now;
};

/* A variable's dotted name, with room for its range. */
struct trace_name {
	char text[TRACE_MAX_NAME + 32];
};

/* trace.c */
bool trace_recognise(const char *path);
int trace_open(struct trace *trace, const struct trace_source *source, struct srcdrv_error *error);
const char *trace_why_no_timescale(const struct trace *trace);
int trace_read(struct trace *trace, struct trace_step *steps, int room, struct srcdrv_error *error);
int trace_verify(struct trace *trace, struct srcdrv_error *error);
void trace_close(struct trace *trace);

/* signals.c */
size_t trace_split_range(const char *name, s32 *left, s32 *right);
void trace_full_name(const struct trace *trace, const struct trace_variable *variable, bool range,
		     struct trace_name *name);

/* taps.c */
void trace_tap(struct trace *trace, u32 signal, u32 from, u32 word, u32 to);

/* source.c */
__printf(2, 3) void trace_warn(const struct trace *trace, const char *format, ...);

#endif /* SRCDRV_TRACE_TRACE_H */
