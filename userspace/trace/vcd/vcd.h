/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A streaming reader of value change dumps. Its user taps the bits that it
 * wants into a few words, and is handed those words once for each timestamp.
 */
#ifndef SRCDRV_TRACE_VCD_VCD_H
#define SRCDRV_TRACE_VCD_VCD_H

#include "capture/capture.h"

#define VCD_MAX_WIDTH		1048576U
#define VCD_MAX_TOKEN		(VCD_MAX_WIDTH + 1)
#define VCD_MAX_NAME		4096	/* with the scopes before it */
#define VCD_MAX_DEPTH		256
#define VCD_MAX_VARIABLES	1000000	/* and as many scopes */
#define VCD_MAX_TEXT		(64U << 20)	/* all names and identifiers */
#define VCD_MAX_TAPS		256

#define VCD_WORDS		2
/* Set in the first word of levels from $dumpoff to $dumpon. */
#define VCD_DUMP_OFF		BIT_ULL(63)

/**
 * struct vcd_step - the tapped bits after all the changes of one timestamp
 * @time: in the file's units
 * @level: 1 for high; of an unknown bit, 0 if it is undriven and else 1
 * @unknown: the bits that are neither high nor low
 */
struct vcd_step {
	u64 time;
	u64 level[VCD_WORDS];
	u64 unknown[VCD_WORDS];
};

/**
 * struct vcd_tap - neighbouring bits of a signal, and where in a step they go
 * @mask: the bits in each word; only one word has any
 * @from: the signal's first bit, counted from the right of its value
 * @rotation: how far left that moves, modulo 64
 * @next: the signal's next tap in &vcd.taps, or 0
 */
struct vcd_tap {
	u64 mask[VCD_WORDS];
	u32 from;
	u8 rotation;
	u16 next;
};

/**
 * struct vcd_signal - an identifier, which several variables can share
 * @tap: its first tap; without one, the mask is 0
 * @changes: how many values the file has given it so far
 * @id: the identifier, in &vcd.text
 * @wide: a tap reaches past bit 63
 * @plain: it is not wide, and its last value left no tapped bit unknown
 */
struct vcd_signal {
	struct vcd_tap tap;
	u64 changes;
	u32 id;
	bool wide;
	bool plain;
};

/**
 * struct vcd_scope - a level of the hierarchy; number 0 is the file itself
 * @name: in &vcd.text; may be empty
 * @parent: the scope around it
 * @depth: how many there are around it
 * @length: of the dotted names down to here, with a last dot
 */
struct vcd_scope {
	u32 name;
	u32 parent;
	u16 depth;
	u16 length;
};

/**
 * struct vcd_variable - a declaration
 * @name: in &vcd.text, without the range
 * @scope: in &vcd.scopes
 * @signal: in &vcd.signals
 * @width: in bits
 * @left: the index of the value's first digit
 * @right: the index of its last
 * @ranged: the declaration gave those indices
 * @logic: it is no real, string or event
 */
struct vcd_variable {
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
 * struct vcd - an open file
 * @source: what to read; its path must outlive the reader
 * @file: the stream
 * @size: its bytes, or 0 if that is not known
 * @buffer: the part of it that is in memory
 * @at: the next byte to parse
 * @end: past the last one read
 * @bytes: how many have been read
 * @newlines: how many came before @buffer
 * @utf16: the file has two bytes for each character
 * @high_first: and the high one comes first
 * @last_byte: the last one read
 * @cut: the end of the file, not a space, ended the last token
 * @tick_fs: the timescale, or 0 if the file has none
 * @sample_hz: the rate that a logic analyser's software noted, or 0
 * @text: all names and identifiers, each ended by a NUL
 * @text_size: its bytes
 * @scopes: the hierarchy
 * @scope_count: its entries
 * @variables: in the order of their declarations
 * @variable_count: how many
 * @signals: from 1; entry 0 counts the changes of undeclared identifiers
 * @signal_count: how many, with entry 0
 * @short_ids: the signal of each identifier of one or two bytes
 * @long_ids: the others' signals, as a hash table
 * @long_mask: its size less one
 * @taps: from 1; all but each signal's first
 * @tap_count: how many
 * @now: the levels so far
 * @time_head: the first eight digits of a recent timestamp, as they were in the buffer
 * @time_head_value: their value
 * @value: holds a vector's digits while its identifier is read
 * @ended: the last step has been handed out
 */
struct vcd {
	struct capture_source source;
	FILE *file;
	u64 size;
	char *buffer;
	const char *at;
	char *end;
	u64 bytes;
	u64 newlines;
	bool utf16;
	bool high_first;
	char last_byte;
	bool cut;

	double tick_fs;
	double sample_hz;
	char *text;
	u32 text_size;
	struct vcd_scope *scopes;
	u32 scope_count;
	struct vcd_variable *variables;
	u32 variable_count;
	struct vcd_signal *signals;
	u32 signal_count;
	u32 *short_ids;
	u32 *long_ids;
	u32 long_mask;

	struct vcd_tap taps[VCD_MAX_TAPS + 1];
	u32 tap_count;
	struct vcd_step now;
	u64 time_head;
	u64 time_head_value;
	char *value;
	bool ended;
};

/* A variable's dotted name, with room for its range. */
struct vcd_name {
	char text[VCD_MAX_NAME + 32];
};

/* vcd-input.c */
int vcd_open(struct vcd *vcd, const struct capture_source *source, struct srcdrv_error *error);
void vcd_close(struct vcd *vcd);
int vcd_token(struct vcd *vcd, struct srcdrv_span *token, struct srcdrv_error *error);
int vcd_skip_section(struct vcd *vcd, struct srcdrv_error *error);
__printf(3, 4) int vcd_fail(const struct vcd *vcd, struct srcdrv_error *error,
			    const char *format, ...);
__printf(2, 3) void vcd_warn(const struct vcd *vcd, const char *format, ...);

/* vcd-header.c */
int vcd_read_header(struct vcd *vcd, struct srcdrv_error *error);
size_t vcd_split_range(const char *name, s32 *left, s32 *right);
void vcd_full_name(const struct vcd *vcd, const struct vcd_variable *variable, bool range,
		   struct vcd_name *name);

/* vcd-body.c */
u32 *vcd_id_slot(const struct vcd *vcd, struct srcdrv_span id);
void vcd_tap(struct vcd *vcd, u32 signal, u32 from, u32 word, u32 to);
int vcd_read(struct vcd *vcd, struct vcd_step *steps, int room, struct srcdrv_error *error);

#endif /* SRCDRV_TRACE_VCD_VCD_H */
