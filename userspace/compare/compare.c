// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a capture's rows keep, against the picture that they should show. */

#include <stdlib.h>

#include "compare/expectation.h"

/* The excerpt begins this many lines before the first wrong one. */
#define LINES_BEFORE	3U

/* Return: the bits of a lane's codes that the captured wires determine. */
static u8 lane_mask(const struct capture_info *info, u32 bank, u32 lane)
{
	const struct srcdrv_chip *chip = info->config.chip;
	u64 present = info->wiring.present[bank];
	u8 wires = present >> 8 * lane, mask = 0;
	u32 pair;

	/* With data-invert=auto the codes cannot be known without the inversion pin. */
	if (info->config.data_invert == SRCDRV_DATA_INVERT_AUTO &&
	    !(present & invert_wire(chip, lane)))
		return 0;
	for (pair = 0; pair < chip->bits / 2; pair++)
		mask |= wires & BIT(pair) ? 3 << 2 * pair : 0;
	return chip->rsds ? mask : wires;
}

/**
 * expectation_new() - prepare to compare a capture with a picture
 * @capture: not yet run
 * @picture: of the mode's size
 * @first_line: the picture's line at the capture's first complete line, or NULL if not known
 *
 * Return: the comparison, which needs free(); or NULL if out of memory.
 */
struct expectation *expectation_new(struct capture *capture, const struct picture *picture,
				    const u32 *first_line)
{
	struct expectation *expectation = calloc(1, sizeof(*expectation));
	const struct capture_info *info = capture_info(capture);
	u32 column;

	if (!expectation)
		return NULL;
	expectation->capture = capture;
	expectation->info = info;
	expectation->picture = picture;
	expectation->config = info->config;
	expectation->config.mirror = 0;
	expectation->phases = srcdrv_config_dithers(&info->config) ? SRCDRV_FRC_FRAMES : 1;
	expectation->pinned = first_line;
	expectation->first_line = first_line ? *first_line : 0;
	for (column = 0; column < columns_of(expectation); column++) {
		struct site site = column_site(&info->config, column);

		expectation->sites[column] = site;
		expectation->site_columns[site.bank][site.slot][site.lane] = column + 1;
		expectation->mask[column] = lane_mask(info, site.bank, site.lane);
		expectation->result.possible |= !!expectation->mask[column];
	}
	return expectation;
}

/**
 * struct lead - the first lines of a stretch, whose place in the picture may not be known
 * @end: the number of the first hold after these lines
 * @offset: what is added to their rows to get the picture's lines
 * @placed: @offset is certain
 * @confirmed: some of the lines match the picture at @offset
 * @wrapped: they have run past the picture's last line
 */
struct lead {
	u64 end;
	u32 offset;
	bool placed;
	bool confirmed;
	bool wrapped;
};

/* Return: whether the hold is one to compare. @line receives the line that brought its codes. */
static bool take_hold(struct expectation *expectation, const struct stretch *stretch,
		      const struct hold *hold, struct capture_line *line)
{
	if (!hold->kept || (stretch->gated && !hold->anchored))
		return false;
	*line = capture_line(expectation->capture, hold->line);
	while (stretch->gated && !line->sent && line->index > stretch->first_line)
		*line = capture_line(expectation->capture, line->index - 1);
	return line->complete;
}

/* A capture that may have begun anywhere is put where most of its lines agree with the picture. */
static void vote_for_offset(struct expectation *expectation, struct cells *cells,
			    const struct stretch *stretch, struct lead *lead)
{
	u32 height = expectation->picture->height, votes[SRCDRV_MAX_SIZE] = {}, row;
	u64 first = cells_scanning(cells)->first_hold, number, hash;
	struct capture_line line;

	for (number = first; number < min(lead->end, first + height); number++) {
		struct hold hold = cells_hold(cells, number);

		if (!take_hold(expectation, stretch, &hold, &line))
			continue;
		load_got(expectation, hold.codes);
		hash = hash_got(expectation);
		for (row = 0; row < height; row++)
			votes[(row + height - hold.row) % height] +=
				row_has_hash(expectation, row, hash);
	}
	for (row = 0; row < height; row++)
		if (votes[row] > votes[lead->offset])
			lead->offset = row;
	lead->confirmed = votes[lead->offset];
}

static struct lead place_lead(struct expectation *expectation, struct cells *cells,
			      const struct stretch *stretch)
{
	const struct scanning *scanning = cells_scanning(cells);
	struct lead lead = { .end = scanning->first_hold, .placed = true, .confirmed = true };
	u32 height = expectation->picture->height;
	bool pinned = expectation->pinned, found = false;
	struct capture_line line;

	for (; !stretch->gated && lead.end < scanning->end_hold; lead.end++) {
		struct hold hold = cells_hold(cells, lead.end);
		bool taken = take_hold(expectation, stretch, &hold, &line);

		if (line.begins_frame || (hold.anchored && !pinned))
			break;
		if (taken && pinned && !found)
			lead.offset = (expectation->first_line + height - hold.row) % height;
		found |= taken;
	}
	if (found && !pinned && (stretch->mid_frame || stretch->has_marks)) {
		lead.placed = false;
		vote_for_offset(expectation, cells, stretch, &lead);
	}
	return lead;
}

/*
 * Return: whether the current line is the right one with a few faults, and so no dummy line. A
 * dummy line is of one colour, or is another line of the picture.
 */
static bool nearly_right(const struct expectation *expectation, u32 wrong)
{
	u32 columns = columns_of(expectation), column = 3;

	while (column < columns && expectation->got[column] == expectation->got[column % 3])
		column++;
	return column < columns && wrong <= columns / 4;
}

/* Collects the excerpt: consecutive lines, from a few before the first wrong one. */
static void keep_near(struct expectation *expectation, struct pairing pairing)
{
	struct pairing *near = expectation->near;
	u32 *count = &expectation->near_count;
	bool follows = *count && pairing.row == near[*count - 1].row + 1;

	if (expectation->result.wrong.count)
		expectation->near_closed |= !follows || *count == EXCERPT_LINES;
	else if (!follows)
		*count = 0;
	else if (*count > LINES_BEFORE)
		memmove(near, near + 1, --*count * sizeof(*near));
	if (!expectation->near_closed)
		near[(*count)++] = pairing;
}

static void tally(struct line_tally *lines, const struct capture_line *line)
{
	lines->last = line->pulses->position;
	if (!lines->count++)
		lines->first = lines->last;
}

/* Compares the lines that the rows have kept in the stretch that has just ended. */
void expectation_compare(struct expectation *expectation, struct cells *cells,
			 const struct stretch *stretch)
{
	const struct scanning *scanning = cells_scanning(cells);
	struct comparison *result = &expectation->result;
	u32 height = expectation->picture->height, wrong;
	struct capture_line line;
	struct pairing last = {};
	struct lead lead;
	bool any = false;
	u64 number;

	result->gated |= stretch->gated;
	if (!result->possible)
		return;
	lead = place_lead(expectation, cells, stretch);
	for (number = scanning->first_hold; number < scanning->end_hold; number++) {
		struct hold hold = cells_hold(cells, number);
		bool leading = number < lead.end, may_be_dummy;
		u32 row = (hold.row + (leading ? lead.offset : 0)) % height;

		if (!take_hold(expectation, stretch, &hold, &line))
			continue;
		if (!result->compared && !stretch->gated)
			result->offset = row;
		lead.wrapped |= any && row <= last.row;
		any = true;
		last = (struct pairing){ line.index, hold.codes, row, !leading || lead.placed };
		load_got(expectation, hold.codes);
		wrong = load_nearest(expectation, row);
		may_be_dummy = wrong && leading && !nearly_right(expectation, wrong) &&
			       (lead.wrapped || (!lead.confirmed && stretch->has_marks));
		if (may_be_dummy && stretch->has_marks)
			continue;
		result->compared++;
		keep_near(expectation, last);
		if (wrong && !may_be_dummy && result->wrong.count < DIAGNOSED_LINES)
			expectation->wrong[result->wrong.count] = last;
		if (wrong)
			tally(may_be_dummy ? &result->doubtful : &result->wrong, &line);
	}
	/* --first-line says nothing of what follows a gap in the capture. */
	expectation->pinned &= !any;
}

/* Return: the result, after the last stretch; it lasts as long as @expectation. */
struct comparison *expectation_finish(struct expectation *expectation)
{
	struct comparison *result = &expectation->result;
	u32 column, wrong, i;

	if (!result->wrong.count)
		return result;
	result->row = expectation->wrong->row;
	result->excerpt_row = expectation->near->row;
	result->excerpt_count = expectation->near_count;
	for (i = 0; i < expectation->near_count; i++) {
		bool first = expectation->near[i].row == result->row;

		load_got(expectation, expectation->near[i].codes);
		wrong = load_nearest(expectation, expectation->near[i].row);
		if (first)
			result->columns = wrong;
		for (column = columns_of(expectation); column--;) {
			result->excerpt[i].got[column] = expectation->got[column];
			result->excerpt[i].want[column] = expectation->want[column] &
							  expectation->mask[column];
			if (first && wrong_bits(expectation, column))
				result->column = column;
		}
	}
	find_causes(expectation);
	return result;
}
