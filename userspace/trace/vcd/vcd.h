/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The reader of value change dumps (IEEE 1364). open.c calls declarations.c and
 * changes.c, which both use identifiers.c and tokens.c.
 */
#ifndef SRCDRV_TRACE_VCD_VCD_H
#define SRCDRV_TRACE_VCD_VCD_H

#include "trace/format.h"

#define VCD_MAX_TOKEN		(TRACE_MAX_WIDTH + 1)
/* Small enough to be parsed while it is still in the processor's cache. */
#define VCD_BLOCK_BYTES		(128 << 10)

/**
 * struct vcd - the reader's state
 * @trace: what it reads and fills
 * @buffer: the part of the file that is in memory
 * @at: the next byte to parse
 * @end: past the last one read
 * @newlines: how many came before @buffer
 * @utf16: the file has two bytes for each character
 * @high_first: and the high one comes first
 * @last_byte: the last one read
 * @cut: the end of the file, not a space, ended the last token
 * @long_ids: the signals of identifiers of three bytes or more, as a hash table
 * @long_mask: its size less one
 * @time_head: the first eight digits of a recent timestamp, as they were in the buffer
 * @time_head_value: their value
 * @value: holds a vector's digits while its identifier is read
 * @ended: the last step has been handed out
 * @short_ids: the signal of each identifier of one or two bytes
 */
struct vcd {
	struct trace *trace;
	char *buffer;
	const char *at;
	char *end;
	u64 newlines;
	bool utf16;
	bool high_first;
	char last_byte;
	bool cut;

	u32 *long_ids;
	u32 long_mask;

	u64 time_head;
	u64 time_head_value;
	char *value;
	bool ended;
	u32 short_ids[U16_MAX + 1];
};

/* tokens.c */
size_t vcd_narrow(char *bytes, size_t size, bool high_first);
int vcd_refill(struct vcd *vcd, struct srcdrv_error *error);
int vcd_token(struct vcd *vcd, struct srcdrv_span *token, struct srcdrv_error *error);
int vcd_skip_section(struct vcd *vcd, struct srcdrv_error *error);
__printf(3, 4) int vcd_fail(const struct vcd *vcd, struct srcdrv_error *error,
			    const char *format, ...);

/* identifiers.c */
int vcd_index_identifiers(struct vcd *vcd, struct srcdrv_error *error);
u32 *vcd_id_slot(struct vcd *vcd, struct srcdrv_span id);
bool vcd_id_may_be_cut(const struct vcd *vcd, struct srcdrv_span id);

/* declarations.c */
int vcd_read_declarations(struct vcd *vcd, struct srcdrv_error *error);

/* changes.c */
int vcd_read(struct trace *trace, struct trace_step *steps, int room, struct srcdrv_error *error);

#endif /* SRCDRV_TRACE_VCD_VCD_H */
