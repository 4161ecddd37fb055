// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * DC: the mean over time of a cell's voltage, over whole cycles of the drive.
 *
 * For a row, a frame lasts from when it takes the line that it keeps until it takes the
 * next such line. A cycle is two frames. The last frame is cut off by the capture's end.
 * Unless it is seen to last longer, its length is taken from the frames before.
 */

#include <math.h>
#include <stdlib.h>

#include "cells/dc.h"

/* Two spans of frames whose polarities are this near in balance differ only by rounding. */
#define SAME_BALANCE	0.001
/* Frames that differ in length by less than this share are the same drive. */
#define SAME_LENGTH	0.01
/* A row's frames past these are not looked at; at 60 Hz they take over an hour. */
#define MOST_FRAMES	BIT(18)

/**
 * struct dc - the frames of the row that dc_load() has loaded
 * @cells: the glass
 * @columns: the number of columns
 * @drive: the voltage across a cell for each code, with ideal references and VCOM
 * @holds: all the row's holds, oldest first
 * @frames: the number of entries in @kept
 * @kept: for each frame, the index in @holds of the line that the row kept
 * @uv: room for one hold's voltages
 * @sum: the last result
 */
struct dc {
	struct cells *cells;
	u32 columns;
	struct levels drive;
	const struct hold *holds;
	u32 frames;
	u32 kept[MOST_FRAMES];
	s32 uv[3 * SRCDRV_MAX_SIZE];
	struct dc_sum sum;
};

/**
 * levels_init() - work out the voltage of every code
 * @levels: receives them
 * @config: resolved settings
 * @balanced: give the voltage across a cell, as if the references were symmetrical and
 *	VCOM trimmed, in place of that against ground
 */
void levels_init(struct levels *levels, const struct srcdrv_config *config, bool balanced)
{
	struct srcdrv_dac dac;
	u32 code;

	srcdrv_dac_init(&dac, config);
	for (code = 0; code < SRCDRV_MAX_CODES; code++) {
		s32 swing = ((s32)dac.uv[true][code] - (s32)dac.uv[false][code]) / 2;

		levels->uv[true][code] = balanced ? swing : (s32)dac.uv[true][code];
		levels->uv[false][code] = balanced ? -swing : (s32)dac.uv[false][code];
	}
}

/* Adds to @sum that its cells had the voltages @uv for the time @weight. All DC comes from here. */
void dc_add(struct dc_sum *sum, const s32 *uv, u32 columns, double weight)
{
	u32 column, i;

	if (!sum->weight)
		memset(sum->uv, 0, (columns + 3) / 4 * 4 * sizeof(*sum->uv));
	/* Groups of four let the compiler use vectors. The arrays' size is a multiple of four. */
	for (column = 0; column < columns; column += 4)
		for (i = 0; i < 4; i++)
			sum->uv[column + (size_t)i] += weight * uv[column + (size_t)i];
	sum->weight += weight;
}

/* Return: the most DC on any cell, without its sign. */
double dc_largest_uv(const struct dc_sum *sum, u32 columns)
{
	double most = 0;
	u32 column;

	for (column = 0; column < columns; column++)
		if (__builtin_expect(fabs(sum->uv[column]) > most, 0))
			most = fabs(sum->uv[column]);
	return most ? most / sum->weight : 0;
}

/* Return: room for the rows of @cells, which needs free(); or NULL if out of memory. */
struct dc *dc_new(struct cells *cells)
{
	const struct capture_info *info = cells_info(cells);
	struct dc *dc = calloc(1, sizeof(*dc));
	u32 code;

	if (!dc)
		return NULL;
	dc->cells = cells;
	dc->columns = srcdrv_config_columns(&info->config);
	levels_init(&dc->drive, &info->config, true);
	/* A code that is not known may be 0, which has the largest swing. */
	for (code = 0; !capture_has_codes(info) && code < SRCDRV_MAX_CODES; code++) {
		dc->drive.uv[false][code] = dc->drive.uv[false][0];
		dc->drive.uv[true][code] = dc->drive.uv[true][0];
	}
	return dc;
}

const struct levels *dc_drive_levels(const struct dc *dc)
{
	return &dc->drive;
}

/* Makes @row the one that the other functions are about. Return: its number of frames. */
u32 dc_load(struct dc *dc, u32 row, bool with_guessed)
{
	u32 count, i;

	dc->holds = cells_history(dc->cells, row, &count);
	for (dc->frames = 0, i = 0; i < count && dc->frames < MOST_FRAMES; i++)
		if (dc->holds[i].kept && (with_guessed || !dc->holds[i].guessed))
			dc->kept[dc->frames++] = i;
	return dc->frames;
}

const struct hold *dc_kept(const struct dc *dc, u32 frame)
{
	return &dc->holds[dc->kept[frame]];
}

/* Return: the time from @frame to the row's next frame, which must exist. */
static double ticks_to_next(const struct dc *dc, u32 frame)
{
	return fmax(dc_kept(dc, frame + 1)->time - dc_kept(dc, frame)->time, 1);
}

/* Return: how long the row's last frame would have lasted, had the capture gone on. */
static double foreseen_ticks(const struct dc *dc)
{
	const struct scanning *scanning = cells_scanning(dc->cells);
	u32 last = dc->frames - 1;
	double before = ticks_to_next(dc, last - 1);

	/* Other rows may have seen a frame of the other polarity from end to end. */
	if (last == 1 && !dc_kept(dc, 0)->guessed && !dc_kept(dc, 1)->guessed)
		return before - scanning->shortest > scanning->longest - before ?
		       scanning->shortest : scanning->longest;
	/* The drive repeats from cycle to cycle, unless it is seen not to. */
	if (last == 2 || (last > 2 && fabs(before / ticks_to_next(dc, last - 3) - 1) < SAME_LENGTH))
		return ticks_to_next(dc, last - 2);
	return before;
}

/* Return: how long a frame lasts; the row must have two or more. */
double dc_frame_ticks(const struct dc *dc, u32 frame)
{
	double seen = (double)cells_scanning(dc->cells)->until - dc_kept(dc, frame)->time;

	if (frame + 1 < dc->frames)
		return ticks_to_next(dc, frame);
	return fmax(fmax(foreseen_ticks(dc), 1), dc->frames < MOST_FRAMES ? seen : 0);
}

/* Return: by what share of some frames' time one polarity outlasts the other, from -1 to 1. */
double dc_imbalance(const struct dc *dc, u32 first, u32 count)
{
	double ticks = 0, banks[SRCDRV_MAX_BANKS] = {};
	u32 frame, bank;

	for (frame = first; frame < first + count; frame++) {
		ticks += dc_frame_ticks(dc, frame);
		for (bank = 0; bank < cells_info(dc->cells)->config.banks; bank++)
			banks[bank] += dc_frame_ticks(dc, frame) *
				       (dc_kept(dc, frame)->odd_positive & BIT(bank) ? 1 : -1);
	}
	return (fabs(banks[0]) >= fabs(banks[1]) ? banks[0] : banks[1]) / ticks;
}

static void add_hold(struct dc *dc, const struct hold *hold, const struct levels *levels,
		     double weight)
{
	/* The drive's own part of the DC does not depend on the columns' load or deviation. */
	if (levels == &dc->drive)
		cells_driven(dc->cells, hold, levels, dc->uv);
	else
		cells_voltages(dc->cells, hold, levels, dc->uv);
	dc_add(&dc->sum, dc->uv, dc->columns, weight);
}

/* Return: the sum over some frames, until the next call. */
const struct dc_sum *dc_of_frames(struct dc *dc, u32 first, u32 count, const struct levels *levels)
{
	double unit = dc_frame_ticks(dc, first);
	u32 frame, i;

	dc->sum.weight = 0;
	for (frame = first; frame < first + count; frame++) {
		/* The last frame's end is not seen, so it is taken from a cycle earlier. */
		u32 seen = frame + 1 < dc->frames ? frame : frame - 2;
		double ticks = dc_frame_ticks(dc, frame);

		/*
		 * A row opens before its next line comes, and so briefly holds other lines.
		 * With only two frames that is seen in one polarity alone, and is left out.
		 */
		for (i = dc->frames > 2 ? dc->kept[seen] + 1 : U32_MAX;
		     i != U32_MAX && i < dc->kept[seen + 1]; i++) {
			double brief_ticks = (double)dc->holds[i + 1].time - dc->holds[i].time;

			add_hold(dc, &dc->holds[i], levels, brief_ticks / unit);
			ticks -= brief_ticks;
		}
		add_hold(dc, dc_kept(dc, frame), levels, ticks / unit);
	}
	return &dc->sum;
}

/* The usual cycle, which needs no adding up: the same codes for equal times in both polarities. */
static bool is_balanced(const struct dc *dc, u32 first)
{
	u32 banks = BIT(cells_info(dc->cells)->config.banks) - 1;
	const struct hold *one = dc_kept(dc, first), *other = dc_kept(dc, first + 1);

	return dc->kept[dc->frames - 1] - dc->kept[0] == dc->frames - 1 &&
	       one->codes == other->codes && (one->odd_positive ^ other->odd_positive) == banks &&
	       dc_frame_ticks(dc, first) == dc_frame_ticks(dc, first + 1);
}

/*
 * Return: the most DC that the drive leaves in any cycle, where cycles begin at frame @phase;
 * or -1 if there is no whole cycle. @frame receives the worst cycle's second frame.
 */
double dc_worst_cycle_uv(struct dc *dc, u32 phase, u32 *frame)
{
	double worst = -1, uv;

	for (; phase + 2 <= dc->frames; phase += 2) {
		uv = is_balanced(dc, phase) ? 0 :
		     dc_largest_uv(dc_of_frames(dc, phase, 2, &dc->drive), dc->columns);
		if (uv > worst)
			*frame = phase + 1;
		worst = fmax(worst, uv);
	}
	return worst;
}

/*
 * Return: the sum over the row's whole cycles, which begin with its first frame or its second.
 * If the two choices differ in the balance of polarities, and the count of frames is odd, the
 * worse is taken, so that no bad frame is dropped. If they are equally balanced, the one with
 * less DC is taken, since that is in step with the dither.
 */
const struct dc_sum *dc_of_cycles(struct dc *dc, const struct levels *levels)
{
	u32 counts[] = { dc->frames & ~1U, (dc->frames - 1) & ~1U }, frame;
	bool second = false;

	if (counts[1]) {
		double more = fabs(dc_imbalance(dc, 1, counts[1])) -
			      fabs(dc_imbalance(dc, 0, counts[0]));

		if (fabs(more) < SAME_BALANCE)
			second = dc_worst_cycle_uv(dc, 1, &frame) + 1 <
				 dc_worst_cycle_uv(dc, 0, &frame);
		else
			second = more > 0 && dc->frames % 2;
	}
	return dc_of_frames(dc, second, counts[second], levels);
}

/*
 * Loads @row. Lines whose row is a guess count only if the others do not make a cycle.
 * Return: as dc_of_cycles(); or NULL if the row has fewer than two frames.
 */
const struct dc_sum *dc_of_row(struct dc *dc, u32 row, const struct levels *levels)
{
	if (dc_load(dc, row, false) < 2 && dc_load(dc, row, true) < 2)
		return NULL;
	return dc_of_cycles(dc, levels);
}
