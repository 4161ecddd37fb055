// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Successive frames on the glass, a line at a time, whatever they come from. */

#include <stdlib.h>

#include "cells/sequence.h"
#include "picture/polarity.h"

/* Return: the frames after which @count pictures, the polarity and the dither all repeat. */
u32 pictures_cycle(const struct srcdrv_config *config, u32 count)
{
	u32 period = srcdrv_config_dithers(config) ? SRCDRV_FRC_FRAMES : 2, cycle = period;

	while (cycle % count)
		cycle += period;
	return cycle;
}

/**
 * sequence_start() - get ready for sequence_fetch()
 * @sequence: with its settings, its glass, and pictures, saved frames, a capture or a reader
 */
void sequence_start(struct frame_sequence *sequence)
{
	const struct srcdrv_config *config = &sequence->config;
	const struct scanning *scanning = sequence->captured ? cells_scanning(sequence->captured) :
							       NULL;

	levels_init(&sequence->dac, config, false);
	sequence->lines = scanning ? scanning->rows : config->mode.v.active;
	sequence->frames = scanning ? min_t(u32, scanning->frames, RECORDING_MAX_FRAMES) :
				      sequence->recording.count;
	if (sequence->read_line)
		sequence->frames = 2;
	sequence->cycle = max(sequence->frames & ~1U, 1U);
	if (!sequence->picture_count)
		return;
	sequence->frames = U32_MAX;
	sequence->cycle = pictures_cycle(config, sequence->picture_count);
}

static u16 *find_slot(struct frame_sequence *sequence, u32 uv)
{
	u32 slot = uv * 0x9e3779b1U >> (32 - SEQUENCE_SLOT_BITS);

	while (sequence->slots[slot] && sequence->levels[sequence->slots[slot] - 1].uv != uv)
		slot = (slot + 1) % ARRAY_SIZE(sequence->slots);
	return &sequence->slots[slot];
}

static void add_level(struct frame_sequence *sequence, u32 uv)
{
	sequence->levels[sequence->level_count++] =
		(struct level){ uv, glass_light(&sequence->glass, uv, sequence->config.vcom_uv) };
}

/**
 * sequence_load() - give the glass real columns
 * @sequence: started, with no line fetched yet
 * @figures: the columns' load and the outputs' errors
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int sequence_load(struct frame_sequence *sequence, const struct load_figures *figures,
		  struct srcdrv_error *error)
{
	int ret = load_new(&sequence->load, figures, &sequence->config, error);
	u64 level;

	if (ret || !sequence->load)
		return ret;
	srcdrv_plan_init(&sequence->plan, &sequence->config);
	if (sequence->captured)
		cells_set_load(sequence->captured, sequence->load);
	for (level = 0; level < SEQUENCE_MAX_LEVELS; level++)
		add_level(sequence, (level * sequence->config.avdd_uv + SEQUENCE_MAX_LEVELS / 2) /
				    (SEQUENCE_MAX_LEVELS - 1));
	return 0;
}

static void drive_picture(const struct frame_sequence *sequence, u32 frame, u32 line, u8 *codes,
			  u32 *uv)
{
	const struct srcdrv_config *config = &sequence->config;
	u32 columns = srcdrv_config_columns(config), column;
	u32 index = srcdrv_config_output_index(config, 0);
	bool positive = output_is_positive(config, index, line, frame);
	int at = index - config->offset, step = config->mirror ? -1 : 1;

	srcdrv_line_codes(config, sequence_pixels(sequence, frame, line), line, frame, codes);
	for (column = 0; column < columns; column++, at += step, positive = !positive) {
		/* With an odd number of outputs, the two beside a seam have one polarity. */
		if (config->outputs % 2)
			positive = output_is_positive(config, config->offset + at, line, frame);
		uv[column] = sequence->dac.uv[positive][codes[at]];
	}
}

/* Fills @uv with what the outputs drive in a line that is not a capture's. */
static int drive_line(const struct frame_sequence *sequence, u32 frame, u32 line, u8 *codes,
		      u32 *uv, struct srcdrv_error *error)
{
	if (sequence->read_line)
		return sequence->read_line(sequence->context, frame, line, uv, error);
	if (!sequence->picture_count)
		return recording_read(&sequence->recording, frame, line, uv, error);
	drive_picture(sequence, frame, line, codes, uv);
	return 0;
}

/* A row of a frame, whose history is wanted. The frames repeat, so the first follows the last. */
struct planned_row {
	const struct frame_sequence *sequence;
	u32 frame;
	u32 line;
	struct srcdrv_error *error;
};

static bool planned_times(void *context, u32 back, struct drive *drive)
{
	const struct planned_row *row = context;

	*drive = load_planned_drive(&row->sequence->plan, row->line, back);
	return true;
}

static int planned_voltages(void *context, u32 back, s32 *uv)
{
	const struct planned_row *row = context;
	u32 lines = row->sequence->lines, cycle = row->sequence->cycle;
	u32 frames_back = (back + lines - 1 - row->line) / lines, frame = row->frame - frames_back;
	u8 codes[3 * SRCDRV_MAX_SIZE];

	if (frames_back > row->frame)
		frame = (frame + frames_back * cycle) % cycle;
	return drive_line(row->sequence, frame, row->line + frames_back * lines - back, codes,
			  (u32 *)uv, row->error);
}

static int fetch_planned_line(struct frame_sequence *sequence, u32 frame, u32 line,
			      struct srcdrv_error *error)
{
	struct planned_row row = { sequence, frame, line, error };
	struct history history = {
		srcdrv_config_columns(&sequence->config), planned_times, planned_voltages, &row
	};
	int ret = drive_line(sequence, frame, line, sequence->codes, sequence->driven, error);

	if (ret || !sequence->load)
		return ret;
	sequence->uv = memcpy(sequence->held, sequence->driven, sizeof(u32) * history.columns);
	ret = load_settle(sequence->load, line, &history, (s32 *)sequence->held);
	load_deviate(sequence->load, (s32 *)sequence->held);
	return ret;
}

static int check_new_level(const struct frame_sequence *sequence, u32 uv,
			   struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &sequence->config;

	if (uv > config->avdd_uv)
		return srcdrv_fail(error, -EINVAL,
				   "%s V is above avdd, %s V; give the settings that the voltages were saved with",
				   SRCDRV_VOLTS(uv), SRCDRV_VOLTS(config->avdd_uv));
	if (sequence->level_count == SEQUENCE_EXACT_LEVELS)
		return srcdrv_fail(error, -EINVAL, "beyond the limit of %u different voltages",
				   SEQUENCE_EXACT_LEVELS);
	return 0;
}

/* The cells of a row that has had no line are uncharged. */
static int fetch_captured_line(struct frame_sequence *sequence, u32 frame, u32 line,
			       struct srcdrv_error *error)
{
	const struct hold *hold = cells_kept(sequence->captured, line, frame);
	struct cells *cells = sequence->captured;
	u32 column;

	for (column = 0; !hold && column < srcdrv_config_columns(&sequence->config); column++)
		sequence->driven[column] = sequence->config.vcom_uv;
	if (hold)
		cells_driven(cells, hold, &sequence->dac, (s32 *)sequence->driven);
	if (hold && (sequence->load || (sequence->ghosts && hold->ghost))) {
		sequence->uv = sequence->held;
		cells_voltages(cells, hold, &sequence->dac, (s32 *)sequence->held);
		if (sequence->ghosts)
			cells_add_ghost(cells, hold, &sequence->dac, (s32 *)sequence->held);
	}
	return cells_check(cells, error);
}

/*
 * Fills in &frame_sequence.cells from @column on.
 * Return: the first column whose voltage is not yet a level, or @columns.
 */
static size_t find_exact_levels(struct frame_sequence *sequence, size_t column, size_t columns)
{
	const u32 *uv = sequence->uv;

	for (; column < columns; column++) {
		u16 level = *find_slot(sequence, uv[column]);

		if (!level)
			break;
		sequence->cells[column] = level - 1;
	}
	return column;
}

/*
 * Fills in &frame_sequence.cells with the nearest of sequence_load()'s even levels.
 * Return: the first column that is driven above avdd, or @columns.
 */
static size_t find_nearest_levels(struct frame_sequence *sequence, size_t columns)
{
	u32 avdd_uv = sequence->config.avdd_uv;
	u64 scale = ((SEQUENCE_MAX_LEVELS - 1ULL) << 32) / avdd_uv;
	const u32 *uv = sequence->uv;
	size_t column;

	for (column = 0; column < columns && sequence->driven[column] <= avdd_uv; column++)
		sequence->cells[column] = (uv[column] * scale + BIT_ULL(31)) >> 32;
	return column;
}

/* Gives each cell of the line its level, and adds the levels that are new. */
static int find_levels(struct frame_sequence *sequence, u32 frame, u32 line,
		       struct srcdrv_error *error)
{
	size_t columns = srcdrv_config_columns(&sequence->config), column = 0;
	struct srcdrv_error cause;

	for (;;) {
		u32 uv;

		column = sequence->load ? find_nearest_levels(sequence, columns) :
					  find_exact_levels(sequence, column, columns);
		if (column == columns)
			return 0;
		uv = (sequence->load ? sequence->driven : sequence->uv)[column];
		if (check_new_level(sequence, uv, &cause))
			return srcdrv_fail(error, -EINVAL, "frame %u, line %u, column %zu: %s",
					   frame, line, column, cause.text);
		*find_slot(sequence, uv) = sequence->level_count + 1;
		add_level(sequence, uv);
	}
}

/**
 * sequence_fetch() - put a line in &frame_sequence.uv and the members beside it
 * @sequence: the frames
 * @frame: any number for pictures; one of those that there are if recorded
 * @line: from 0
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -EIO.
 */
int sequence_fetch(struct frame_sequence *sequence, u32 frame, u32 line, struct srcdrv_error *error)
{
	sequence->uv = sequence->driven;
	if (sequence->captured ? fetch_captured_line(sequence, frame, line, error) :
				 fetch_planned_line(sequence, frame, line, error))
		return -EIO;
	return find_levels(sequence, frame, line, error);
}

/**
 * sequence_positive() - tell a polarity from the voltage, which is all that a recording has
 * @sequence: with a line fetched
 * @column: from 0
 *
 * Return: whether the column is driven from the upper half of the ladder.
 */
bool sequence_positive(const struct frame_sequence *sequence, u32 column)
{
	const struct srcdrv_config *config = &sequence->config;
	u32 uv = sequence->driven[column];

	return uv > config->avdd_uv / 2 || uv == config->gamma_uv[config->chip->taps - 1];
}

/* Releases all that a sequence holds, but not the sequence itself. */
void sequence_release(struct frame_sequence *sequence)
{
	free(sequence->load);
	recording_free(&sequence->recording);
	curve_free(&sequence->glass.curve);
}
