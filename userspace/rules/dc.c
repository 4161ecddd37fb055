// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The rule that the drive leaves no DC on any cell: in each cycle, and by standing still.
 * The references and VCOM are taken to be right, since the plan judges those.
 */

#include <math.h>
#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "cells/dc.h"
#include "io/units.h"
#include "rules/watches.h"

/* A message lists this many ranges of rows. */
#define LISTED_RANGES	6
/* A row may keep a polarity for this many frames, if it then makes up for it. */
#define MOST_FRAMES_KEPT 16
/* This many pairs of frames that overlap make two whole cycles. */
#define PROOF_PAIRS	3

/* From the least serious. FOLLOWS_POLARITY and those after it are violations. */
enum fault {
	NO_FAULT,
	UNPLACED,		/* no DC is seen, but the lines' rows are only a guess */
	SWINGS,			/* a cycle has DC, which is not shown to last */
	REPEATS,		/* a polarity repeats, and is made up for */
	FOLLOWS_POLARITY,	/* the two polarities get different codes */
	UNEVEN,			/* the two polarities' frames differ in length */
	UNBALANCED,		/* one polarity has more frames */
};

static const struct {
	const char *what;
	const char *effect;
	const char *cure;
} faults[] = {
	[SWINGS] = { "the picture or the frames' length changes with the polarity",
		     "leaves DC if it goes on, in", NULL },
	[REPEATS] = { "the polarity repeats from one frame to the next",
		      "evens out within the capture, in", NULL },
	[FOLLOWS_POLARITY] = {
		"the picture alternates with the polarity", "leaves DC on",
		"send the same codes in both polarities; a dither must step once in two frames",
	},
	[UNEVEN] = {
		"one polarity lasts longer than the other", "leaves DC on",
		"make the frames of both polarities equally long, with their blanking",
	},
	[UNBALANCED] = { "two frames in a row have the same polarity", "leaves DC on", NULL },
};

/**
 * struct row_fault - what a row shows
 * @fault: the row's worst fault
 * @verdict: the verdict on @fault
 * @uv: the most DC that a cycle leaves on one of the row's cells
 * @line: the index of the line at which @fault first showed
 */
struct row_fault {
	enum fault fault;
	enum verdict verdict;
	double uv;
	u64 line;
};

/**
 * struct dc_watch - the stretches so far
 * @capture: has the lines
 * @judgement: receives the finding on DC
 * @config: the settings
 * @dc: the row that is being judged
 * @faults: each row's fault in this stretch
 * @compared: the rows that have been in two frames of a stretch
 * @still: the finding on the scan's standing still
 * @still_uv: the most DC in the stretch that @still is about
 * @stopped: @still is about a stop for good, with a row open, or before the last row
 * @fault: the fault that the finding on DC is about
 * @rest_ticks: the longest time for which the scan stood after a stretch's last whole frame
 * @chosen: the verdict on the stretch that the cells have kept
 * @chosen_rows: the &scanning.rows of that stretch
 * @signs: for each column, how many pairs of frames are above the limit in each direction
 * @codes: room for a line
 */
struct dc_watch {
	struct capture *capture;
	struct judgement *judgement;
	const struct srcdrv_config *config;
	struct dc *dc;
	struct row_fault faults[SRCDRV_MAX_SIZE];
	bool compared[SRCDRV_MAX_SIZE];
	struct finding still;
	double still_uv;
	bool stopped;
	enum fault fault;
	u64 rest_ticks;
	enum verdict chosen;
	u32 chosen_rows;
	u32 signs[MAX_COLUMNS][2];
	u8 codes[MAX_COLUMNS];
};

/* Return: the watch, which needs dc_watch_free(); or NULL if out of memory. */
struct dc_watch *dc_watch_new(struct capture *capture, struct judgement *judgement)
{
	struct dc_watch *watch = calloc(1, sizeof(*watch));

	if (!watch)
		return NULL;
	watch->capture = capture;
	watch->judgement = judgement;
	watch->config = &judgement->info->config;
	watch->dc = dc_new(judgement->cells);
	judgement->dc_uv = -1;
	if (watch->dc)
		return watch;
	free(watch);
	return NULL;
}

void dc_watch_free(struct dc_watch *watch)
{
	if (watch)
		free(watch->dc);
	free(watch);
}

/*
 * Return: whether a bank's polarities on the loaded row repeat, or are out of balance. An odd
 * number of frames must even out both without the last and without the first. @line is lowered
 * to the line of the first repeat.
 */
static enum fault count_polarities(const struct dc_watch *watch, u32 frames, u32 bank, u64 *line)
{
	int sign = 0, first = 0, before;
	u32 frame, run = 0, longest = 0;
	bool balanced;
	s64 sum = 0;

	for (frame = 0; frame < frames; frame++) {
		before = sign;
		sign = dc_kept(watch->dc, frame)->odd_positive & BIT(bank) ? 1 : -1;
		first = first ?: sign;
		sum += sign;
		run = sign == before ? run + 1 : 1;
		if (run == 2 && longest < 2)
			*line = min(*line, dc_kept(watch->dc, frame)->line);
		longest = max(longest, run);
	}
	balanced = frames % 2 ? sum == sign && sum == first : sum == 0;
	if (longest > MOST_FRAMES_KEPT || !balanced)
		return UNBALANCED;
	return longest > 1 ? REPEATS : NO_FAULT;
}

/* Return: the most DC that some frames' lengths alone leave on the row, with its sign. */
static double uneven_uv(struct dc_watch *watch, u32 first, u32 count)
{
	const u8 *codes = cells_codes(watch->judgement->cells, dc_kept(watch->dc, first));
	double imbalance = dc_imbalance(watch->dc, first, count);
	u32 column, code = codes[0];

	for (column = 0; imbalance && code && column < srcdrv_config_columns(watch->config);
	     column++)
		code = min_t(u32, code, codes[column]);
	return imbalance * dc_drive_levels(watch->dc)->uv[true][code];
}

static bool picture_is_still(struct dc_watch *watch, u32 frames)
{
	struct cells *cells = watch->judgement->cells;
	u32 frame;

	for (frame = 2; frame < frames; frame++) {
		memcpy(watch->codes, cells_codes(cells, dc_kept(watch->dc, frame)),
		       srcdrv_config_columns(watch->config));
		if (!codes_are_alike(watch->config, watch->codes,
				     cells_codes(cells, dc_kept(watch->dc, frame - 2))))
			return false;
	}
	return true;
}

/* @signs counts the pairs of frames with too much positive DC, and those with too much negative. */
static bool has_one_sign(const u32 *signs)
{
	return signs[0] + signs[1] >= PROOF_PAIRS && !(signs[0] && signs[1]);
}

/* Return: why the row has DC of one sign from cycle to cycle, or SWINGS if that is not shown. */
static enum fault find_lasting_cause(struct dc_watch *watch, u32 frames)
{
	u32 columns = srcdrv_config_columns(watch->config), uneven[2] = {}, pair, column;
	u32 pairs = frames - 1;
	double limit = watch->judgement->dc_limit_uv, uv;
	const struct levels *levels = dc_drive_levels(watch->dc);
	const struct dc_sum *sum;

	/* No moving picture explains a polarity that lasts twice as long as the other. */
	if (fabs(dc_imbalance(watch->dc, 0, frames & ~1U)) > 1 / 3.0)
		return UNEVEN;
	if (frames <= PROOF_PAIRS)
		return SWINGS;
	for (pair = 0; pair < pairs; pair++) {
		uv = uneven_uv(watch, pair, 2);
		uneven[uv < 0] += fabs(uv) > limit;
	}
	if (has_one_sign(uneven) && fabs(uneven_uv(watch, 0, frames & ~1U)) > limit)
		return UNEVEN;
	if (!picture_is_still(watch, frames))
		return SWINGS;
	memset(watch->signs, 0, columns * sizeof(*watch->signs));
	for (pair = 0; pair < pairs; pair++) {
		sum = dc_of_frames(watch->dc, pair, 2, levels);
		for (column = 0; column < columns; column++)
			watch->signs[column][sum->uv[column] < 0] +=
				fabs(dc_mean_uv(sum, column)) > limit;
	}
	sum = dc_of_cycles(watch->dc, levels);
	for (column = 0; column < columns; column++)
		if (has_one_sign(watch->signs[column]) && fabs(dc_mean_uv(sum, column)) > limit)
			return FOLLOWS_POLARITY;
	return SWINGS;
}

/*
 * Return: the most DC in a cycle, if cycles begin at frame @phase. A frame that is left over
 * at either end still counts for its length, against its neighbour's.
 */
static double worst_cycle_uv(struct dc_watch *watch, u32 frames, u32 phase, u32 *frame)
{
	double uv = dc_worst_cycle_uv(watch->dc, phase, frame);

	if (phase)
		uv = fmax(uv, fabs(uneven_uv(watch, 0, 2)));
	if ((frames - phase) % 2)
		uv = fmax(uv, fabs(uneven_uv(watch, frames - 2, 2)));
	return uv;
}

static double row_dc_uv(struct dc_watch *watch, const struct dc_sum *sum)
{
	return dc_largest_uv(sum, srcdrv_config_columns(watch->config));
}

static struct row_fault judge_frames(struct dc_watch *watch, u32 frames)
{
	const struct levels *levels = dc_drive_levels(watch->dc);
	double limit = watch->judgement->dc_limit_uv;
	struct row_fault row = { .line = ~0ULL };
	u32 bank, frame = 0, other;

	for (bank = 0; bank < watch->config->banks; bank++)
		row.fault = max(row.fault, count_polarities(watch, frames, bank, &row.line));
	if (row.fault != UNBALANCED)
		row.uv = worst_cycle_uv(watch, frames, 0, &frame);
	if (row.uv >= 1 && frames > 2)
		row.uv = fmin(row.uv, worst_cycle_uv(watch, frames, 1, &other));
	if (!row.fault && row.uv > limit) {
		row.fault = find_lasting_cause(watch, frames);
		row.line = dc_kept(watch->dc, frame)->line;
	}
	/* Another controller's dither may need all its frames to even out. */
	if (row.fault == SWINGS && srcdrv_config_dithers(watch->config) &&
	    frames >= SRCDRV_FRC_FRAMES) {
		double uv = 0;

		for (frame = 0; frame + SRCDRV_FRC_FRAMES <= frames && uv <= limit; frame++)
			uv = fmax(uv, row_dc_uv(watch, dc_of_frames(watch->dc, frame,
								    SRCDRV_FRC_FRAMES, levels)));
		if (uv <= limit)
			row = (struct row_fault){ .uv = uv };
	}
	row.verdict = !row.fault ? VERDICT_PASS :
		      row.fault < FOLLOWS_POLARITY ? VERDICT_INCONCLUSIVE : VERDICT_VIOLATION;
	return row;
}

/* Return: the most DC on any cell, over all the stretch's whole cycles, as flicker gives it. */
static double stretch_dc_uv(struct dc_watch *watch)
{
	u32 row = cells_scanning(watch->judgement->cells)->rows;
	double uv = 0;

	while (row--) {
		const struct dc_sum *sum = dc_of_row(watch->dc, row, dc_drive_levels(watch->dc));

		uv = sum ? fmax(uv, row_dc_uv(watch, sum)) : uv;
	}
	return uv;
}

/* Lines whose row is a guess can raise a doubt, but can neither prove nor disprove DC. */
static struct row_fault judge_row(struct dc_watch *watch, u32 number, bool *guessed)
{
	u32 certain = dc_load(watch->dc, number, false), frames;
	struct row_fault row = { .verdict = VERDICT_UNCHECKED }, doubt;

	if (certain >= 2)
		row = judge_frames(watch, certain);
	frames = dc_load(watch->dc, number, true);
	watch->compared[number] |= frames >= 2;
	if (frames == certain || frames < 2 || row.fault)
		return row;
	doubt = judge_frames(watch, frames);
	if (!doubt.fault && certain >= 2)
		return row;
	*guessed = true;
	if (!doubt.fault)
		doubt = (struct row_fault){ UNPLACED, .line = dc_kept(watch->dc, 1)->line };
	doubt.verdict = VERDICT_INCONCLUSIVE;
	return doubt;
}

/* Appends "row 3", or "rows 0, 2, 5 to 9". */
static void list_rows(const bool *listed, u32 height, struct srcdrv_error *text)
{
	u32 ranges = 0, total = 0, more = 0, first, end;

	for (first = 0; first < height; first++)
		total += listed[first];
	srcdrv_error_append(text, " row%s", total > 1 ? "s" : "");
	for (first = 0; first < height; first = end + 1) {
		for (end = first; end < height && listed[end];)
			end++;
		if (end == first)
			continue;
		if (ranges++ >= LISTED_RANGES) {
			more += end - first;
			continue;
		}
		srcdrv_error_append(text, "%s %u", ranges > 1 ? "," : "", first);
		if (end - first > 1)
			srcdrv_error_append(text, " to %u", end - 1);
	}
	if (more)
		srcdrv_error_append(text, " and %u more", more);
}

static void note_fault(struct dc_watch *watch, const struct row_fault *worst, const char *doubt)
{
	struct capture_line line = capture_line(watch->capture, worst->line);
	struct judgement *judgement = watch->judgement;
	struct srcdrv_error *detail = &judgement->dc.detail;
	u32 height = watch->config->mode.v.active, row, bank = 0;

	/* With two banks, name the one whose polarity is at fault. */
	for (row = 0; row < height && watch->faults[row].line != worst->line;)
		row++;
	if (row < height && watch->config->banks == 2 && worst->fault >= REPEATS) {
		u64 at = ~0ULL;

		count_polarities(watch, dc_load(watch->dc, row, true), 0, &at);
		bank = at != worst->line && (worst->fault == REPEATS || worst->fault == UNBALANCED);
	}
	if (!finding_count(&judgement->dc, worst->verdict, line.pulses[bank].position))
		return;
	watch->fault = worst->fault;
	judgement->dc_uv = worst->uv;
	judgement->dc.cure = faults[worst->fault].cure;
	for (row = 0; row < height; row++)
		judgement->dc_rows[row] = worst->fault > UNPLACED &&
					  watch->faults[row].fault == worst->fault &&
					  watch->faults[row].verdict == worst->verdict;
	if (worst->fault == UNPLACED) {
		srcdrv_error_set(detail, "lines %u apart have opposite polarities", height);
	} else {
		srcdrv_error_set(detail, "%s (%s%.4g mV), which %s", faults[worst->fault].what,
				 capture_has_codes(judgement->info) ? "" : "up to ",
				 worst->uv / 1000, faults[worst->fault].effect);
		list_rows(judgement->dc_rows, height, detail);
	}
	if (doubt)
		srcdrv_error_append(detail, "; but %s: use --map frame=SIGNAL", doubt);
}

/* Notes a standstill, if there is one. It is a violation if @proven, unless it may be blanking. */
static enum verdict note_standstill(struct dc_watch *watch, const struct standstill *still,
				    bool proven)
{
	const struct scanning *scanning = cells_scanning(watch->judgement->cells);
	bool first = still == &scanning->before, last = still == &scanning->after;
	enum verdict verdict = proven && !still->may_be_blanking ? VERDICT_VIOLATION :
								   VERDICT_INCONCLUSIVE;

	if (!still->ticks)
		return VERDICT_ABSENT;
	if (verdict > watch->still.verdict) {
		watch->still_uv = stretch_dc_uv(watch);
		watch->stopped = last || still->open ||
				 still->row + 1 < watch->config->mode.v.active;
	}
	finding_note(&watch->still, verdict, still->position,
		     "the scan stands still for %s%s %s row %u%s%s",
		     first ? "the first " : last ? "the last " : "",
		     format_duration(still->ticks * watch->judgement->info->tick_fs).text,
		     still->open ? "with" : first ? "before" : "after", still->row,
		     still->open ? " open" : "",
		     last && scanning->abandoned ? " while the controller goes on" :
		     still->may_be_blanking ? " (unless every frame has such blanking)" : "");
	return verdict;
}

static enum verdict judge_standstills(struct dc_watch *watch, const struct stretch *stretch)
{
	const struct scanning *scanning = cells_scanning(watch->judgement->cells);
	enum verdict verdict = note_standstill(watch, &scanning->within, !stretch->doubled);
	bool proven = scanning->abandoned ? stretch->gated : scanning->after.known;

	verdict = max(verdict, note_standstill(watch, &scanning->before, false));
	if (scanning->unfinished || scanning->abandoned)
		return max(verdict, note_standstill(watch, &scanning->after, proven));
	watch->rest_ticks = max(watch->rest_ticks, scanning->after.ticks);
	return verdict;
}

/* Judges the stretch that the cells have just had. */
void dc_judge_stretch(struct dc_watch *watch, const struct stretch *stretch)
{
	struct judgement *judgement = watch->judgement;
	const struct scanning *scanning = cells_scanning(judgement->cells);
	struct row_fault worst = { .verdict = VERDICT_UNCHECKED };
	bool has_polarity = judgement->info->wiring.present[0] & WIRE(POLARITY), guessed = false;
	enum verdict verdict;
	u32 number;

	memset(watch->faults, 0, watch->config->mode.v.active * sizeof(*watch->faults));
	for (number = 0; has_polarity && number < scanning->rows; number++) {
		struct row_fault row = judge_row(watch, number, &guessed);

		watch->faults[number] = row;
		if (row.verdict > worst.verdict ||
		    (row.verdict == worst.verdict && row.fault > worst.fault)) {
			worst = row;
		} else if (row.verdict == worst.verdict && row.fault == worst.fault) {
			worst.uv = fmax(worst.uv, row.uv);
			worst.line = min(worst.line, row.line);
		}
	}
	if (worst.verdict == VERDICT_VIOLATION)
		worst.uv = stretch_dc_uv(watch);
	if (worst.fault)
		note_fault(watch, &worst, !guessed || worst.verdict == VERDICT_VIOLATION ? NULL :
			   stretch->doubled ? "the marks may be two frames apart" :
			   stretch->has_marks ? "the first lines may belong to other rows" :
						"nothing marks the frames");
	else if (worst.verdict == VERDICT_PASS && !judgement->dc.count)
		judgement->dc_uv = fmax(judgement->dc_uv, worst.uv);

	verdict = max(judge_standstills(watch, stretch), worst.verdict);
	if (scanning->rows && (verdict > watch->chosen ||
			       (verdict == watch->chosen && scanning->rows > watch->chosen_rows))) {
		watch->chosen = verdict;
		watch->chosen_rows = scanning->rows;
		cells_choose(judgement->cells);
	}
}

/* Merges the finding on standing still into the finding on DC. */
static void join_standstill(struct dc_watch *watch)
{
	struct finding *dc = &watch->judgement->dc, *still = &watch->still;

	still->cure = "keep scanning, or switch the analogue supplies off before the scan stops";
	if (still->verdict < dc->verdict)
		return;
	/* A stop in mid-frame makes one polarity last longer, but has another cure. */
	if (still->verdict == dc->verdict &&
	    !(watch->stopped && watch->fault == UNEVEN)) {
		srcdrv_error_append(&dc->detail, "; %s", still->detail.text);
		return;
	}
	srcdrv_error_append(&still->detail, ", which leaves DC on the glass");
	if (watch->still_uv > watch->judgement->dc_limit_uv)
		watch->judgement->dc_uv = watch->still_uv;
	if (watch->judgement->dc_uv > watch->judgement->dc_limit_uv)
		srcdrv_error_append(&still->detail, " (%.4g mV)", watch->judgement->dc_uv / 1000);
	else
		watch->judgement->dc_uv = -1;
	*dc = *still;
	memset(watch->judgement->dc_rows, true, watch->chosen_rows);
}

/*
 * Return: the finding for the rule. Without an inversion setting any pattern of lines will
 * do, once the frames show DC or none. Until then a long run is the only sign of a stuck pin.
 */
struct finding dc_finish(struct dc_watch *watch, const struct finding *polarity)
{
	struct judgement *judgement = watch->judgement;
	u32 height = watch->config->mode.v.active, compared = 0, row;
	struct finding *dc = &judgement->dc;

	for (row = 0; row < height; row++)
		compared += watch->compared[row];
	if (watch->still.verdict)
		join_standstill(watch);
	if (!dc->count && !(judgement->info->wiring.present[0] & WIRE(POLARITY)))
		finding_unchecked(dc, "the capture has no %s", watch->config->chip->pins.polarity);
	else if (!dc->count && compared < height)
		finding_unchecked(dc,
				  "the capture is too short to tell from frame to frame: %u of %u rows are in two frames in a row",
				  compared, height);
	else if (!dc->count)
		finding_note(dc, VERDICT_PASS, dc->first,
			     "every row alternates from frame to frame, and a cycle leaves at most %.3g mV%s",
			     round(judgement->dc_uv) / 1000,
			     capture_has_codes(judgement->info) ? "" :
			     ", if both polarities get the same codes");
	if (dc->verdict == VERDICT_UNCHECKED)
		judgement->dc_uv = -1;
	if (!dc->count && watch->rest_ticks)
		srcdrv_error_append(&dc->detail, "; the scan then stands still for %s",
				    format_duration(watch->rest_ticks * judgement->info->tick_fs)
					    .text);
	if (srcdrv_config_has(watch->config, SRCDRV_KEY_INVERSION) || !compared)
		return polarity->verdict > dc->verdict ? *polarity : *dc;
	if (polarity->count && dc->verdict == VERDICT_PASS)
		srcdrv_error_append(&dc->detail,
				    "; the lines are not in dot inversion, which --inversion dot would require");
	return *dc;
}
