/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The lines and gate edges that the decoder has found, kept until their rows are known. */
#ifndef SRCDRV_CAPTURE_JOURNAL_H
#define SRCDRV_CAPTURE_JOURNAL_H

#include "capture/capture.h"
#include "io/spool.h"

/* In a &struct gate_edge, beside WIRES_GATE: the other end's start pin, and a strap. */
#define GATE_CARRY	BIT_ULL(0)
#define GATE_UPWARD	BIT_ULL(1)

/* A change of the gate pins, with the last level of each that was high or low. */
struct gate_edge {
	u64 time;
	u64 level;
	u64 edges;
};

/**
 * struct journal - the capture so far
 * @info: its pins and settings
 * @lines: a &struct capture_line for each latch pulse
 * @codes: for each different line of data, a byte for each column
 * @falling: for each entry of @codes, the data pins at the falling clock edges; or NULL
 * @edges: a &struct gate_edge for each change in this stretch
 * @stretch: the stretch that is being read, or whose events are being sent
 * @event: the event that is being sent
 */
struct journal {
	const struct capture_info *info;
	struct spool *lines;
	struct spool *codes;
	struct spool *falling;
	struct spool *edges;
	struct stretch stretch;
	struct event event;
};

static inline const struct capture_line *journal_line(struct journal *journal, u64 index)
{
	return spool_read(journal->lines, index);
}

static inline struct capture_line *journal_edit(struct journal *journal, u64 index)
{
	return spool_edit(journal->lines, index);
}

/* Return: the words that &journal.falling has for each bank. */
static inline u32 falling_clocks(const struct capture_info *info)
{
	return max(info->slots[0], info->slots[1]) + 1;
}

/* framing.c */
void framing_measure(struct journal *journal);
void framing_place(struct journal *journal);

/* rows.c */
void rows_tell(struct journal *journal, const struct capture_listener *listener);

#endif /* SRCDRV_CAPTURE_JOURNAL_H */
