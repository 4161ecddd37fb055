// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A capture's lines against the picture that they should show. */

#include <stdlib.h>

#include "capture/verdicts.h"
#include "check/compare.h"

/* A cause is looked for in this many wrong lines. */
#define DIAGNOSED_LINES	32

static u32 columns(const struct expectation *expectation)
{
	return srcdrv_config_columns(&expectation->config);
}

/* Return: the bits of a lane's codes that the captured wires determine. */
static u8 lane_mask(const struct capture *capture, u32 bank, u32 lane)
{
	const struct srcdrv_chip *chip = capture->config.chip;
	u64 present = capture->wiring.present[bank];
	u8 wires = present >> 8 * lane, mask = 0;
	u32 pair;

	/* With data-invert=auto the codes cannot be known without the inversion pin. */
	if (capture->config.data_invert == SRCDRV_DATA_INVERT_AUTO &&
	    !(present & invert_wire(chip, lane)))
		return 0;
	for (pair = 0; pair < chip->bits / 2; pair++)
		mask |= wires & BIT(pair) ? 3 << 2 * pair : 0;
	return chip->rsds ? mask : wires;
}

/**
 * expectation_new() - prepare to compare a capture with a picture
 * @capture: not yet run; the result is its finding for RULE_PICTURE
 * @picture: of the mode's size
 * @first_line: the picture's line at the capture's first complete line, or NULL if not known
 *
 * Return: the context for expectation_take(), to be freed; or NULL if out of memory.
 */
struct expectation *expectation_new(struct capture *capture, const struct picture *picture,
				    const u32 *first_line)
{
	struct expectation *expectation = calloc(1, sizeof(*expectation));
	struct finding *finding = &capture->findings[RULE_PICTURE];
	const struct srcdrv_config *config = &capture->config;
	u32 column;
	u8 any = 0;

	if (!expectation)
		return NULL;
	expectation->capture = capture;
	expectation->picture = picture;
	expectation->config = *config;
	expectation->config.mirror = 0;
	expectation->phases = srcdrv_config_dithers(config) ? SRCDRV_FRC_FRAMES : 1;
	expectation->pinned = first_line;
	expectation->offset = first_line ? *first_line : 0;
	for (column = 0; column < columns(expectation); column++) {
		struct site site = column_site(config, column);

		expectation->sites[column] = site;
		expectation->site_columns[site.bank][site.slot][site.lane] = column + 1;
		expectation->mask[column] = lane_mask(capture, site.bank, site.lane);
		any |= expectation->mask[column];
	}
	if (any && capture->gate.decides_rows)
		finding_unchecked(finding,
				  "no row keeps a line after a gate-start; trigger on that pin, or use --gate none");
	else if (any)
		finding_unchecked(finding, "the capture has no complete line");
	else if (capture_present_pins(capture) & WIRES_DATA)
		finding_unchecked(finding,
				  "the capture has no inversion pins, which data-invert=auto needs");
	else
		finding_unchecked(finding, "%s", verdicts_why_no_data(capture).text);
	if (!any)
		expectation->phases = 0;
	return expectation;
}

static void load_row(struct expectation *expectation, u32 row, u32 frame)
{
	srcdrv_line_codes(&expectation->config, picture_line(expectation->picture, row), row, frame,
			  expectation->want);
}

/* Return: how many columns differ; @first receives the leftmost of them. */
static u32 count_wrong(const struct expectation *expectation, u32 *first)
{
	u32 column = columns(expectation), wrong = 0;

	while (column--) {
		if (wrong_bits(expectation, column)) {
			*first = column;
			wrong++;
		}
	}
	return wrong;
}

/* A capture does not say where in the dither's cycle it began, so accept any phase. */
static bool shows_row(struct expectation *expectation, u32 row, u32 frame)
{
	u32 phase, first;

	for (phase = 0; phase < expectation->phases; phase++) {
		load_row(expectation, row, frame + phase);
		if (!count_wrong(expectation, &first))
			return true;
	}
	return false;
}

static u64 hash_codes(const struct expectation *expectation, const u8 *codes)
{
	u64 hash = 0;
	u32 column;

	for (column = 0; column < columns(expectation); column++)
		hash = (hash ^ hash >> 32 ^ (codes[column] & expectation->mask[column])) *
		       0x9e3779b97f4a7c15ULL + 1;
	return hash;
}

static bool row_has_hash(struct expectation *expectation, u32 row, u64 hash)
{
	u32 each, phase;

	for (each = 0; !expectation->hashed && each < expectation->picture->height; each++) {
		for (phase = 0; phase < expectation->phases; phase++) {
			load_row(expectation, each, phase);
			expectation->rows[each][phase] = hash_codes(expectation, expectation->want);
		}
	}
	expectation->hashed = true;
	for (phase = 0; phase < expectation->phases; phase++)
		if (expectation->rows[row][phase] == hash)
			return true;
	return false;
}

/* Moves on to the next position in the picture that agrees with every line so far. */
static bool find_offset(struct expectation *expectation)
{
	u32 height = expectation->picture->height, offset, left;

	for (offset = expectation->offset + 1; offset < height; offset++) {
		for (left = expectation->seen_count; left; left--) {
			const struct seen_line *seen = &expectation->seen[left - 1];

			if (!row_has_hash(expectation, (seen->line + offset) % height, seen->hash))
				break;
		}
		if (!left) {
			expectation->offset = offset;
			return true;
		}
	}
	return false;
}

/* A shifted picture may repeat its first or last line, so the longest shift seen counts. */
static void find_line_shift(struct expectation *expectation, u32 row, bool frame_start_seen)
{
	u64 hash = hash_codes(expectation, expectation->got);
	u32 height = expectation->picture->height, distance, other = row;
	const char *advice = frame_start_seen ? "" : " (or see --first-line)";

	for (distance = 1; distance <= height / 2; distance++) {
		other = (row + distance) % height;
		if (row_has_hash(expectation, other, hash))
			break;
		other = (row + height - distance) % height;
		if (row_has_hash(expectation, other, hash))
			break;
	}
	if (distance > height / 2 || distance <= expectation->line_shift)
		return;
	expectation->cause_count -= !!expectation->line_shift;
	expectation->line_shift = distance;
	if (expectation->line->kept)
		advice = other == (row + distance) % height ?
			 ", so gate-start is late: send it that much earlier" :
			 ", so gate-start is early: send it that much later";
	cause_add(expectation, "line-shift",
		  "shifted by %u line%s: line %u has the picture's line %u%s", distance,
		  distance > 1 ? "s" : "", row, other, advice);
}

static void forget_causes(struct expectation *expectation)
{
	expectation->cause_count = 0;
	expectation->line_shift = 0;
}

/* One line of a picture that is upside down looks like a shift, so it takes two. */
static bool find_upside_down(struct expectation *expectation, u32 row)
{
	u32 opposite = expectation->picture->height - 1 - row;

	if (expectation->unflipped || expectation->flipped_lines >= DIAGNOSED_LINES)
		return !expectation->unflipped;
	if (!row_has_hash(expectation, opposite, hash_codes(expectation, expectation->got))) {
		expectation->unflipped = true;
		if (expectation->flipped_lines >= 2)
			forget_causes(expectation);
		return false;
	}
	if (++expectation->flipped_lines < 2)
		return false;
	forget_causes(expectation);
	cause_add(expectation, "upside-down", "upside down: the last line comes first%s",
		  expectation->line->kept ?
		  ", as for scanning upward: send the top line first, or turn the scan round" : "");
	return true;
}

/* A dummy line is flat, or a line of the picture; it is not the right line with a few faults. */
static bool nearly_right(struct expectation *expectation, u32 row, u32 frame)
{
	u32 column = 3, first;

	while (column < columns(expectation) &&
	       expectation->got[column] == expectation->got[column % 3])
		column++;
	load_row(expectation, row, frame);
	return column < columns(expectation) &&
	       count_wrong(expectation, &first) <= columns(expectation) / 4;
}

/* Keeps the finding as it is, so that the next mark can take back what follows. */
static void begin_doubt(struct expectation *expectation)
{
	struct finding *finding = &expectation->capture->findings[RULE_PICTURE];

	if (expectation->in_doubt || finding->verdict == VERDICT_VIOLATION)
		return;
	expectation->in_doubt = true;
	expectation->before_doubt = *finding;
}

static void take_back_doubt(struct expectation *expectation)
{
	expectation->capture->findings[RULE_PICTURE] = expectation->before_doubt;
	expectation->in_doubt = false;
	expectation->flipped_lines = 0;
	expectation->unflipped = false;
	forget_causes(expectation);
}

static void note_wrong_line(struct expectation *expectation, const struct capture_line *line,
			    u32 row, bool row_known)
{
	struct finding *finding = &expectation->capture->findings[RULE_PICTURE];
	struct capture_position position = { line->time, line->latch, 0 };
	struct srcdrv_column output;
	u32 column = 0, wrong;

	if (row_known && find_upside_down(expectation, row) &&
	    finding->verdict == VERDICT_VIOLATION) {
		finding_count(finding, VERDICT_VIOLATION, position);
		return;
	}
	if (finding->verdict == VERDICT_VIOLATION &&
	    (expectation->cause_count || finding->count >= DIAGNOSED_LINES)) {
		finding_count(finding, VERDICT_VIOLATION, position);
		if (expectation->line_shift && finding->count <= DIAGNOSED_LINES)
			find_line_shift(expectation, row, line->frame_start_seen);
		return;
	}
	load_row(expectation, row, line->frame);
	wrong = count_wrong(expectation, &column);
	output = srcdrv_model_column(line->model, column);
	position.bank = expectation->sites[column].bank;
	if (finding->verdict != VERDICT_VIOLATION)
		expectation->column = column;
	finding_note(finding, VERDICT_VIOLATION, position,
		     "first wrong column %u (pixel %u, chip %u, output %u) has code %u, but the picture's line %u needs %u; %u of %u columns differ",
		     column, column / 3, output.chip, output.output, expectation->got[column], row,
		     expectation->want[column] & expectation->mask[column], wrong,
		     columns(expectation));
	diagnose_line(expectation);
	find_line_shift(expectation, row, line->frame_start_seen);
}

static void note_right_line(struct expectation *expectation)
{
	struct finding *finding = &expectation->capture->findings[RULE_PICTURE];
	const struct capture *capture = expectation->capture;
	const u64 *present = capture->wiring.present;

	finding_pass(finding);
	if (finding->verdict != VERDICT_PASS)
		return;
	srcdrv_error_set(&finding->detail, "%llu line%s", expectation->compared,
			 expectation->compared > 1 ? "s" : "");
	if (expectation->offset)
		srcdrv_error_append(&finding->detail, ", from the picture's line %u",
				    expectation->offset);
	if (data_wires(capture->config.chip) &
	    ~(present[0] & present[capture->config.banks - 1]))
		srcdrv_error_append(&finding->detail, ", on the captured data pins only");
}

/**
 * expectation_take() - compare a line; a &capture_line_fn
 * @context: from expectation_new()
 * @line: the line
 * @error: not used
 *
 * A capture that begins in the middle of a line can have begun anywhere. It is
 * right if one position in the picture agrees with all its lines.
 *
 * Return: 0.
 */
int expectation_take(void *context, const struct capture_line *line, struct srcdrv_error *error)
{
	struct expectation *expectation = context;
	u32 height = expectation->picture->height, column;
	const struct framing *framing = &expectation->capture->framing;
	u32 row = line->line;
	bool offset_open, placed, past_end;

	(void)error;
	if (expectation->in_doubt && !line->kept && !line->line && framing->mark >= MARK_BLANKING)
		take_back_doubt(expectation);
	if (framing->lines == 1 && line->complete) {
		expectation->in_doubt = false;
		expectation->right_lines = 0;
	}
	if (!line->frame_start_seen)
		row = (row + expectation->offset) % height;
	/* --first-line says nothing of what follows a gap in the capture. */
	expectation->pinned &= framing->lines > 1 || !expectation->compared || !line->complete;
	offset_open = !line->frame_start_seen && framing->starts_mid_frame && !expectation->pinned;
	placed = !offset_open;
	if (!line->complete || row >= height || !expectation->phases)
		return 0;
	for (column = 0; column < columns(expectation); column++)
		expectation->got[column] = srcdrv_model_column(line->model, column).code &
					   expectation->mask[column];
	expectation->compared++;
	expectation->line = line;
	/* After a gap in the capture, the offset is unknown again. */
	if (offset_open && framing->lines == 1) {
		expectation->seen_count = 0;
		expectation->offset = 0;
		row = line->line % height;
	}
	offset_open = offset_open && expectation->seen_count < height;
	if (offset_open)
		expectation->seen[expectation->seen_count++] = (struct seen_line){
			line->line, hash_codes(expectation, expectation->got)
		};

	if (shows_row(expectation, row, line->frame) ||
	    (offset_open && find_offset(expectation))) {
		expectation->row = offset_open ? (line->line + expectation->offset) % height : row;
		expectation->right_lines++;
		note_right_line(expectation);
		return 0;
	}
	expectation->seen_count = height;
	expectation->row = row;

	/* Until a mark shows where the frames begin, a wrong line may be a dummy line. */
	past_end = line->counted ||
		   (!line->frame_start_seen && line->line + expectation->offset >= height);
	if (past_end && !nearly_right(expectation, row, line->frame)) {
		begin_doubt(expectation);
		finding_note(&expectation->capture->findings[RULE_PICTURE], VERDICT_INCONCLUSIVE,
			     (struct capture_position){ line->time, line->latch, 0 },
			     "lines after the picture's last are dummy lines or a wrong picture, and nothing marks the frames; use --map frame=SIGNAL");
		return 0;
	}
	if (!placed && !expectation->right_lines)
		begin_doubt(expectation);
	else
		expectation->in_doubt = false;
	note_wrong_line(expectation, line, row, placed);
	return 0;
}
