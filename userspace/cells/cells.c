// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What the cells of the glass hold. Each row has a list of holds, newest first. Questions
 * are about the stretch that has just ended, and after cells_finish() the one chosen.
 */

#include <math.h>
#include <stdlib.h>

#include "bus/sites.h"
#include "cells/cells.h"
#include "cells/latches.h"
#include "io/spool.h"
#include "io/units.h"

#define NO_ROW		U32_MAX
#define GHOST_STEPS	2048
/* Until two frames have shown how long one is, it may have this many lines of blanking. */
#define BLANKING_LINES	32U
/* A controller that sends its frames in bursts may rest for this long between them. */
#define LONGEST_REST_FS	(FS_PER_S / 10)

/**
 * struct glass_state - what one stretch has written to the glass
 * @scanning: the summary of its scan
 * @newest: the number of each row's last hold, plus one; or 0
 */
struct glass_state {
	struct scanning scanning;
	u64 newest[SRCDRV_MAX_SIZE];
};

/**
 * struct progress - the scan so far
 * @columns: the line that is on the columns
 * @any_line: @columns is valid
 * @open: the selected rows are open
 * @fully_shut: when the rows that last began to shut will be fully shut
 * @shutting_ticks: how long those rows take to shut
 * @shutting_holds: the number of those rows' first hold, and that of their last plus one
 * @last: the standstill that began when a row last opened
 * @frame: the frame in which a row last opened
 * @frame_began: when the first row of @frame opened
 * @from_top: @frame was seen from the row at which a scan begins
 * @whole_frames: how many frames have been seen from their top row to the next frame
 * @shortest_frame: the shortest of the whole frames, in ticks
 * @written: how many rows this frame has written, and how many the frame before
 */
struct progress {
	struct hold columns;
	bool any_line;
	bool open;
	double fully_shut;
	double shutting_ticks;
	u64 shutting_holds[2];
	struct standstill last;
	u32 frame;
	u64 frame_began;
	bool from_top;
	u64 whole_frames;
	u64 shortest_frame;
	u32 written[2];
};

/**
 * struct cells - the glass
 * @capture: the source of the lines and their codes
 * @config: the capture's settings
 * @load: the real columns, or NULL if they are ideal
 * @holds: every &struct hold, in the order of their times
 * @now: the stretch that questions are about
 * @chosen: the stretch that cells_choose() has kept
 * @progress: the state of the stretch whose events are arriving
 * @wiring: for each column, twice its bank, plus 1 if its output is odd
 * @run_ends: for each column, the end of its run of columns on one bank with alternating polarity
 * @history: the holds of @history_row, oldest first
 * @history_row: the row that @history is for, or NO_ROW
 * @history_count: the number of holds, which lie at the end of @history
 * @history_room: the number of holds that @history has room for
 * @out_of_memory: @history could not be grown
 */
struct cells {
	struct capture *capture;
	const struct srcdrv_config *config;
	struct load *load;
	struct spool *holds;
	struct glass_state now;
	struct glass_state chosen;
	struct progress progress;
	u8 wiring[3 * SRCDRV_MAX_SIZE];
	u16 run_ends[3 * SRCDRV_MAX_SIZE];
	struct hold *history;
	u32 history_row;
	u32 history_count;
	u32 history_room;
	bool out_of_memory;
};

/* Return: glass for @capture that holds nothing and needs cells_free(); NULL if out of memory. */
struct cells *cells_new(struct capture *capture)
{
	struct cells *cells = calloc(1, sizeof(*cells));
	u32 column, end;

	if (!cells)
		return NULL;
	cells->capture = capture;
	cells->history_row = NO_ROW;
	cells->config = &capture_info(capture)->config;
	for (column = 0; column < srcdrv_config_columns(cells->config); column++) {
		struct output_pin pin = column_pin(cells->config, column);

		cells->wiring[column] = (pin.chip - 1) % cells->config->banks * 2 + pin.output % 2;
	}
	for (end = column; column--;) {
		cells->run_ends[column] = end;
		if (column && (cells->wiring[column] ^ cells->wiring[column - 1]) != 1)
			end = column;
	}
	cells->holds = spool_new(sizeof(struct hold), 1 << 20);
	if (cells->holds)
		return cells;
	free(cells);
	return NULL;
}

static struct hold hold_of(const struct capture_line *line)
{
	return (struct hold){
		.line = line->index,
		.codes = line->codes,
		.odd_positive = line->pulses[0].odd_positive | line->pulses[1].odd_positive << 1,
		.kept = true,
	};
}

static u32 glass_row(const struct cells *cells, const struct event *event, u32 row)
{
	return event->stretch->upward ? cells->config->mode.v.active - 1 - row : row;
}

/* Gives each open row a new hold, of the line that is on the columns. */
static void follow_columns(struct cells *cells, const struct event *event)
{
	struct scanning *scanning = &cells->now.scanning;
	struct progress *progress = &cells->progress;
	struct hold hold = progress->columns;
	u32 i;

	hold.time = event->position.time;
	hold.frame = event->frame;
	hold.anchored = event->anchored;
	hold.guessed = event->guessed;
	for (i = 0; i < event->row_count; i++) {
		struct hold *before;

		hold.row = glass_row(cells, event, event->rows[i]);
		hold.previous = cells->now.newest[hold.row];
		before = hold.previous ? spool_edit(cells->holds, hold.previous - 1) : NULL;
		if (before && before->frame == hold.frame && before->line == hold.line)
			continue;
		if (before && before->frame == hold.frame)
			before->kept = false;
		else
			progress->written[0]++;
		if (!before)
			scanning->first_frame = hold.frame;
		*(struct hold *)spool_add(cells->holds) = hold;
		cells->now.newest[hold.row] = spool_count(cells->holds);
		scanning->rows = max(scanning->rows, hold.row + 1U);
	}
}

/* A row opens: ends the current standstill, begins the next, and times the frames. */
static void note_opening(struct cells *cells, const struct event *event)
{
	struct scanning *scanning = &cells->now.scanning;
	struct progress *progress = &cells->progress;
	struct standstill *last = &progress->last;
	u64 time = event->position.time, ticks = time - progress->frame_began;

	last->ticks = time - min(time, last->position.time);
	if (last->row == NO_ROW && event->rows[0])
		scanning->before = (struct standstill){
			last->position, last->ticks, .row = event->rows[0]
		};
	else if (last->row != NO_ROW && last->ticks > scanning->within.ticks)
		scanning->within = *last;
	*last = (struct standstill){
		event->position, 0, event->rows[0], true,
		event->anchored || !event->stretch->mid_frame, false
	};
	if (event->frame == progress->frame)
		return;
	if (progress->from_top && (!progress->whole_frames++ || ticks < progress->shortest_frame))
		progress->shortest_frame = ticks;
	progress->frame = event->frame;
	progress->frame_began = time;
	progress->from_top = !event->rows[0];
	progress->written[1] = progress->written[0];
	progress->written[0] = 0;
}

static void open_rows(struct cells *cells, const struct event *event)
{
	cells->progress.open = true;
	if (!cells->progress.any_line)
		return;
	note_opening(cells, event);
	follow_columns(cells, event);
}

static void shut_rows(struct cells *cells, const struct event *event)
{
	const struct srcdrv_config *config = cells->config;
	struct progress *progress = &cells->progress;
	bool by_off = event->edges & event->level & WIRE(GATE_OFF);
	u32 i;

	progress->open = false;
	progress->last.open = event->position.time - progress->last.position.time >
			      2 * event->stretch->period;
	if (!event->stretch->gated || !progress->any_line)
		return;
	for (i = 0; i < event->row_count; i++) {
		u64 newest = cells->now.newest[glass_row(cells, event, event->rows[i])];

		if (newest)
			((struct hold *)spool_edit(cells->holds, newest - 1))->shut =
				event->position.time;
	}
	progress->shutting_ticks = FS_PER_NS / cells_info(cells)->tick_fs *
		(config->row_delay_ns + srcdrv_gate_shut_ns(config->gate, by_off));
	progress->fully_shut = event->position.time + progress->shutting_ticks;
	progress->shutting_holds[1] = spool_count(cells->holds);
	progress->shutting_holds[0] = spool_count(cells->holds) - event->row_count;
}

/* A new line comes: rows that are still shutting get a ghost of it, and open rows take it. */
static void change_columns(struct cells *cells, const struct event *event)
{
	struct progress *progress = &cells->progress;
	struct hold next = hold_of(event->line);
	u64 *shutting = progress->shutting_holds;
	double ticks_left = progress->fully_shut - event->position.time;

	for (; shutting[0] < shutting[1] && ticks_left > 0; shutting[0]++) {
		struct hold *hold = spool_edit(cells->holds, shutting[0]);

		hold->ghost = ticks_left / progress->shutting_ticks;
		hold->ghost_after = next.line - hold->line;
	}
	if (progress->open && !progress->any_line)
		note_opening(cells, event);
	progress->columns = next;
	progress->any_line = true;
	if (progress->open)
		follow_columns(cells, event);
}

/* Return: how long a frame lasts when nothing holds it up. */
static double frame_ticks(const struct cells *cells, const struct stretch *stretch)
{
	const struct srcdrv_mode *mode = &cells->config->mode;
	const struct progress *progress = &cells->progress;
	double mode_line_fs = FS_PER_S / 1000 * mode->h.total / mode->clock_khz;
	double line = stretch->period ?: mode_line_fs / cells_info(cells)->tick_fs;
	u32 blanking = max(mode->v.active, BLANKING_LINES);
	double ticks = line * max(mode->v.total, mode->v.active + blanking);

	if (progress->whole_frames > 1 ||
	    (progress->whole_frames && progress->shortest_frame < ticks))
		ticks = progress->shortest_frame;
	return fmax(ticks, line * mode->v.active);
}

/* Sets &scanning.shortest and &scanning.longest. */
static void measure_frames(struct cells *cells)
{
	struct scanning *scanning = &cells->now.scanning;
	u64 taken[SRCDRV_MAX_SIZE] = {}, number, ticks;

	for (number = scanning->first_hold; number < scanning->end_hold; number++) {
		struct hold hold = cells_hold(cells, number);

		if (!hold.kept || hold.guessed)
			continue;
		ticks = taken[hold.row] ? hold.time - taken[hold.row] : 0;
		taken[hold.row] = hold.time;
		scanning->longest = max(scanning->longest, ticks);
		if (ticks && (!scanning->shortest || ticks < scanning->shortest))
			scanning->shortest = ticks;
	}
}

/* Drops a standstill that is no longer than @frame. The last line may be latched after blanking. */
static void weigh_standstill(const struct cells *cells, struct standstill *still, double frame)
{
	bool measured = cells->progress.whole_frames && cells->progress.shortest_frame <= frame;

	if (still->ticks <= frame)
		still->ticks = 0;
	still->may_be_blanking = !measured && still->row + 2 >= cells->config->mode.v.active &&
				 still->ticks * cells_info(cells)->tick_fs <= LONGEST_REST_FS;
}

/* Return: whether lines or frames went on for more than a @frame after the last row opened. */
static bool goes_on_without_rows(const struct cells *cells, const struct stretch *stretch,
				 double frame)
{
	u64 busy_until = max(stretch->last_sent, stretch->gated ? 0 : stretch->last_mark);

	return busy_until > cells->progress.last.position.time + frame;
}

static void end_stretch(struct cells *cells, const struct event *event)
{
	struct scanning *scanning = &cells->now.scanning;
	const struct progress *progress = &cells->progress;
	double frame = frame_ticks(cells, event->stretch);
	struct standstill *after = &scanning->after;

	scanning->first_line = event->stretch->first_line;
	scanning->end_line = event->stretch->end_line;
	scanning->period = event->stretch->period;
	scanning->end_hold = spool_count(cells->holds);
	if (!scanning->rows)
		return;
	measure_frames(cells);
	scanning->frames = progress->frame - scanning->first_frame + 1;
	/* A last frame with fewer rows than the one before has been cut off. */
	if (scanning->frames > 1 && progress->written[0] < progress->written[1])
		scanning->frames--;
	*after = progress->last;
	after->ticks = event->position.time - after->position.time;
	after->open = event->stretch->gated && event->row_count && !(event->level & WIRE(GATE_OFF));
	if (after->open)
		after->row = event->rows[0];
	weigh_standstill(cells, &scanning->before, frame);
	weigh_standstill(cells, &scanning->within, frame);
	weigh_standstill(cells, after, frame);
	scanning->unfinished = after->ticks &&
			       (after->open || after->row + 1 < cells->config->mode.v.active);
	scanning->abandoned = !scanning->unfinished &&
			      goes_on_without_rows(cells, event->stretch, frame);
	/* A test bench may simply end, so the time after a whole frame does not count. */
	scanning->until = after->position.time;
	if ((scanning->unfinished || (scanning->abandoned && event->stretch->gated)) &&
	    !after->may_be_blanking)
		scanning->until += after->ticks;
}

/* Takes a capture's next event. */
void cells_take(struct cells *cells, const struct event *event)
{
	cells->history_row = NO_ROW;
	if (event->kind == EVENT_BEGIN) {
		cells->progress = (struct progress){ .last = { event->position, .row = NO_ROW } };
		cells->now.scanning = (struct scanning){ .first_hold = spool_count(cells->holds) };
		memset(cells->now.newest, 0, cells->config->mode.v.active * sizeof(u64));
	} else if (event->kind == EVENT_COLUMNS) {
		change_columns(cells, event);
	} else if (event->kind == EVENT_OPEN) {
		open_rows(cells, event);
	} else if (event->kind == EVENT_SHUT) {
		shut_rows(cells, event);
	} else if (event->kind == EVENT_MOVE_ON && cells->progress.last.row == NO_ROW) {
		/* A controller may start up with its rows shut while the gate clock runs. */
		cells->progress.last.position = event->position;
	} else if (event->kind == EVENT_END) {
		end_stretch(cells, event);
	}
}

/* Keeps the stretch that has just ended for the questions after cells_finish(). */
void cells_choose(struct cells *cells)
{
	cells->chosen = cells->now;
}

void cells_finish(struct cells *cells)
{
	cells->now = cells->chosen;
	cells->history_row = NO_ROW;
}

const struct capture_info *cells_info(const struct cells *cells)
{
	return capture_info(cells->capture);
}

const struct scanning *cells_scanning(const struct cells *cells)
{
	return &cells->now.scanning;
}

/* Return: the hold with this number, from &scanning.first_hold up to &scanning.end_hold. */
struct hold cells_hold(struct cells *cells, u64 number)
{
	return *(const struct hold *)spool_read(cells->holds, number);
}

/* Return: a row's @count holds, oldest first; they last until another row's are asked for. */
const struct hold *cells_history(struct cells *cells, u32 row, u32 *count)
{
	u64 next = cells->now.newest[row];

	if (row != cells->history_row)
		cells->history_count = 0;
	/* The list runs backwards, so the room is filled from its end. */
	for (; row != cells->history_row && next; cells->history_count++) {
		u32 room = cells->history_room, more = room + 16;

		if (cells->history_count == room) {
			struct hold *grown =
				reallocarray(cells->history, more + room, sizeof(*grown));

			cells->out_of_memory |= !grown;
			if (!grown)
				break;
			memcpy(grown + more, grown, room * sizeof(*grown));
			cells->history = grown;
			cells->history_room += more;
		}
		cells->history[cells->history_room - 1 - cells->history_count] =
			cells_hold(cells, next - 1);
		next = cells_hold(cells, next - 1).previous;
	}
	cells->history_row = row;
	*count = cells->history_count;
	return *count ? cells->history + cells->history_room - *count : NULL;
}

/* Return: what a row has after @frame, counted from &scanning.first_frame; or NULL. */
const struct hold *cells_kept(struct cells *cells, u32 row, u32 frame)
{
	u32 count;
	const struct hold *holds = cells_history(cells, row, &count);

	while (count && holds[count - 1].frame > cells->now.scanning.first_frame + (u64)frame)
		count--;
	return count ? &holds[count - 1] : NULL;
}

/* Return: a hold's code for each column, until the next call. */
const u8 *cells_codes(struct cells *cells, const struct hold *hold)
{
	return capture_codes(cells->capture, hold->codes);
}

/* From now on, cells_voltages() allows for @load, which stays the caller's. */
void cells_set_load(struct cells *cells, struct load *load)
{
	cells->load = load;
}

/* Fills @uv with the voltage of a hold's code for each column. */
void cells_driven(struct cells *cells, const struct hold *hold, const struct levels *levels,
		  s32 *uv)
{
	bool first = hold->odd_positive & 1, second = hold->odd_positive & 2;
	const s32 *tables[] = {
		levels->uv[!first], levels->uv[first], levels->uv[!second], levels->uv[second]
	};
	size_t columns = srcdrv_config_columns(cells->config), column, end;
	const u8 *codes = cells_codes(cells, hold);

	for (column = 0; column < columns; column = end) {
		const s32 *own = tables[cells->wiring[column]],
			  *next = tables[cells->wiring[column] ^ 1];

		for (end = cells->run_ends[column]; column + 1 < end; column += 2) {
			uv[column] = own[codes[column]];
			uv[column + 1] = next[codes[column + 1]];
		}
		if (column < end)
			uv[column] = own[codes[column]];
	}
}

/* The context of a &struct history: the lines that came before a hold's own. */
struct held_row {
	struct cells *cells;
	const struct hold *hold;
	const struct levels *levels;
};

static bool held_times(void *context, u32 back, struct drive *drive)
{
	const struct held_row *row = context;

	return latches_drive(row->cells->capture, &row->cells->now.scanning, row->hold, back,
			     drive);
}

static int held_voltages(void *context, u32 back, s32 *uv)
{
	const struct held_row *row = context;
	struct capture_line line = capture_line(row->cells->capture, row->hold->line - back);
	struct hold before = hold_of(&line);

	cells_driven(row->cells, &before, row->levels, uv);
	return 0;
}

/* Fills @uv, which has room for the widest line, with what a hold's cells have. */
void cells_voltages(struct cells *cells, const struct hold *hold, const struct levels *levels,
		    s32 *uv)
{
	struct held_row row = { cells, hold, levels };
	struct history history = {
		srcdrv_config_columns(cells->config), held_times, held_voltages, &row
	};

	cells_driven(cells, hold, levels, uv);
	if (!cells->load)
		return;
	load_settle(cells->load, hold->row, &history, uv);
	load_deviate(cells->load, uv);
}

/*
 * Mixes into a hold's voltages the line that came while its row was still shutting. A row
 * is taken to shut evenly in that time. The result is rounded to a few millivolts.
 */
void cells_add_ghost(struct cells *cells, const struct hold *hold, const struct levels *levels,
		     s32 *uv)
{
	struct capture_line line = capture_line(cells->capture, hold->line + hold->ghost_after);
	u32 step = cells->config->avdd_uv / GHOST_STEPS + 1, column;
	struct hold next = hold_of(&line);
	s32 next_uv[3 * SRCDRV_MAX_SIZE];

	if (!hold->ghost)
		return;
	cells_driven(cells, &next, levels, next_uv);
	for (column = 0; column < srcdrv_config_columns(cells->config); column++)
		uv[column] = (u32)(uv[column] + hold->ghost * (next_uv[column] - uv[column])) /
			     step * step;
}

/* Return: 0, or a negative error number if an answer so far may be wrong, as @error tells. */
int cells_check(const struct cells *cells, struct srcdrv_error *error)
{
	if (cells->out_of_memory)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	return spool_check(cells->holds, error) ?: capture_check(cells->capture, error);
}

/* Releases the glass from cells_new(), which may be NULL. */
void cells_free(struct cells *cells)
{
	if (!cells)
		return;
	spool_free(cells->holds);
	free(cells->history);
	free(cells);
}
