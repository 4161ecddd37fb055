/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the cells of the glass hold, from a capture's events. A cell follows its column
 * while its row is open, and then keeps that voltage until the row next opens.
 */
#ifndef SRCDRV_CELLS_CELLS_H
#define SRCDRV_CELLS_CELLS_H

#include "capture/capture.h"

struct cells;
struct load;

/**
 * struct hold - a line that a row's cells have, from one time until their next hold
 * @time: when they took it
 * @shut: when the gate pins last shut the row on it; or 0
 * @line: its &capture_line.index
 * @codes: its &capture_line.codes
 * @previous: the number of the row's hold before, plus one; or 0
 * @frame: as in &struct event
 * @row: from the top of the glass
 * @odd_positive: bit n is bank n's polarity
 * @kept: it is the row's last in this frame
 * @anchored: as in &struct capture_line
 * @guessed: likewise
 * @ghost: how much of a later line gets in while the row is still shutting, from 0 to 1
 * @ghost_after: how many latch pulses later that line is
 */
struct hold {
	u64 time;
	u64 shut;
	u64 line;
	u64 codes;
	u64 previous;
	u32 frame;
	u16 row;
	u8 odd_positive;
	bool kept;
	bool anchored;
	bool guessed;
	float ghost;
	u32 ghost_after;
};

/**
 * struct standstill - a time in which no row opened
 * @position: where it began
 * @ticks: its length; 0 if there was none of more than a frame
 * @row: the last row that had opened; before the first, the next
 * @open: that row was left open
 * @known: it is known which row that is
 */
struct standstill {
	struct capture_position position;
	u64 ticks;
	u32 row;
	bool open;
	bool known;
};

/**
 * struct scanning - how a stretch has scanned the glass
 * @first_line: its first latch pulse
 * @end_line: its last, plus one
 * @period: the shortest time between two of its lines; or 0
 * @first_hold: the number of its first hold
 * @end_hold: that of its last, plus one
 * @rows: the lowest row that it wrote, plus one
 * @first_frame: the first frame after which all the rows that it writes have a line
 * @frames: how many from there on, without one that its end cuts off
 * @until: the end of the time that counts for DC
 * @shortest: the least time from a line that a row keeps to its next; or 0
 * @longest: the most
 * @before: a standstill from its beginning, after which it goes on in mid-frame
 * @within: the longest after which it goes on
 * @after: the one in which it ends
 * @unfinished: that is in mid-frame, or with a row open
 */
struct scanning {
	u64 first_line;
	u64 end_line;
	u64 period;
	u64 first_hold;
	u64 end_hold;
	u32 rows;
	u32 first_frame;
	u32 frames;
	u64 until;
	u64 shortest;
	u64 longest;
	struct standstill before;
	struct standstill within;
	struct standstill after;
	bool unfinished;
};

/* The voltage of each code, by polarity. */
struct levels {
	s32 uv[2][SRCDRV_MAX_CODES];
};

struct cells *cells_new(struct capture *capture);
void cells_take(struct cells *cells, const struct event *event);
void cells_choose(struct cells *cells);
void cells_finish(struct cells *cells);
const struct capture_info *cells_info(const struct cells *cells);
const struct scanning *cells_scanning(const struct cells *cells);
struct hold cells_hold(struct cells *cells, u64 number);
const struct hold *cells_history(struct cells *cells, u32 row, u32 *count);
const struct hold *cells_kept(struct cells *cells, u32 row, u32 frame);
const u8 *cells_codes(struct cells *cells, const struct hold *hold);
void cells_set_load(struct cells *cells, struct load *load);
void cells_driven(struct cells *cells, const struct hold *hold, const struct levels *levels,
		  s32 *uv);
void cells_voltages(struct cells *cells, const struct hold *hold, const struct levels *levels,
		    s32 *uv);
void cells_add_ghost(struct cells *cells, const struct hold *hold, const struct levels *levels,
		     s32 *uv);
int cells_check(const struct cells *cells, struct srcdrv_error *error);
void cells_free(struct cells *cells);

#endif /* SRCDRV_CELLS_CELLS_H */
