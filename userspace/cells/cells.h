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
 * struct hold - a line that a row's cells keep, from when they take it until they take another
 * @time: when the cells took the line, in ticks
 * @shut: when the gate pins last shut the row with this line on it; or 0
 * @line: the line's &capture_line.index
 * @codes: the line's &capture_line.codes
 * @previous: the number of the row's previous hold, plus one; 0 if there is none
 * @frame: the &event.frame in which the cells took the line
 * @row: counted from the top of the glass
 * @odd_positive: bit n is set if bank n's odd outputs are positive
 * @kept: this is the row's last hold in @frame, and so the one that is seen
 * @anchored: @row is known to count from the top of the glass
 * @guessed: it is not even known that holds with the same @row are on the same row
 * @ghost: how much of a later line gets in while the row is still shutting, from 0 to 1
 * @ghost_after: how many latch pulses after @line that later line comes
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
 * @position: where the standstill began
 * @ticks: its length; 0 if no standstill was longer than a frame
 * @row: the last row that had opened; or, if none had, the first that opened afterwards
 * @open: @row was left open
 * @known: @row is known to count from the row at which a scan begins
 * @may_be_blanking: it comes at a frame's end, and no other frame shows it to be unusual
 */
struct standstill {
	struct capture_position position;
	u64 ticks;
	u32 row;
	bool open;
	bool known;
	bool may_be_blanking;
};

/**
 * struct scanning - how a stretch has scanned the glass
 * @first_line: the index of the stretch's first latch pulse
 * @end_line: the index of its last latch pulse, plus one
 * @period: the shortest time between two of its lines; or 0
 * @first_hold: the number of the stretch's first hold
 * @end_hold: the number of its last hold, plus one
 * @rows: the highest row number that was written, plus one
 * @first_frame: the first frame by whose end every row that is ever written has had a line
 * @frames: the number of frames from @first_frame on, without a last one that is cut off
 * @until: the end of the time that counts for DC
 * @shortest: the shortest frame that any row has seen, in ticks; or 0
 * @longest: the longest such frame
 * @before: a standstill at the stretch's beginning, after which the scan goes on in mid-frame
 * @within: the longest standstill between two openings of a row
 * @after: the standstill in which the stretch ends
 * @unfinished: @after is in mid-frame, or has a row open
 * @abandoned: @after follows a whole frame, but the controller has not stopped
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
	bool abandoned;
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
