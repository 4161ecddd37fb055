/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What each row of the glass has kept, handed on scan by scan. */
#ifndef SRCDRV_CAPTURE_ROWS_H
#define SRCDRV_CAPTURE_ROWS_H

#include "capture/kept-line.h"

/* A row is known to have kept a line within this many latch pulses. */
#define ROWS_WAITING	3

/**
 * struct rows - the glass; large
 * @kept: each row's line, or NULL if it has had none
 * @scan: the scan under way
 * @scanning: there is one
 * @gained: it has given a row its first line
 * @frame: its number
 * @last_kept: the number of the last line that a row kept
 * @any_opened: a row has been open since the capture's beginning or last gap
 * @waiting: latch pulses that framing.c has not had yet, oldest first
 * @waiting_count: how many
 * @mark_next: the next one begins a frame
 * @model: shows each row in turn to the capture's user
 */
struct rows {
	struct kept_line *kept[SRCDRV_MAX_SIZE];
	struct scan scan;
	bool scanning;
	bool gained;
	u32 frame;
	u64 last_kept;
	bool any_opened;
	struct pulse waiting[ROWS_WAITING][SRCDRV_MAX_BANKS];
	u32 waiting_count;
	bool mark_next;
	struct srcdrv_model model;
};

void rows_take_latch(struct capture *capture, struct capture_line *line);
void rows_begin_scan(struct capture *capture);
void rows_leave(struct capture *capture, u32 row, bool opened, struct kept_line *line);
void rows_finish(struct capture *capture);
void rows_free(struct rows *rows);

#endif /* SRCDRV_CAPTURE_ROWS_H */
