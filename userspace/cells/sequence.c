// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Successive frames on the glass, a line at a time, whatever they come from. */

#include <stdlib.h>

#include "cells/sequence.h"
#include "picture/polarity.h"

/**
 * sequence_start() - get ready for sequence_fetch()
 * @sequence: with its settings, its glass, and pictures, saved frames or a capture
 */
void sequence_start(struct frame_sequence *sequence)
{
	const struct srcdrv_config *config = &sequence->config;
	const struct scanning *scanning = sequence->captured ? cells_scanning(sequence->captured) :
							       NULL;
	u32 period = srcdrv_config_dithers(config) ? SRCDRV_FRC_FRAMES : 2;

	levels_init(&sequence->dac, config, false);
	sequence->lines = scanning ? scanning->rows : config->mode.v.active;
	sequence->frames = scanning ? min_t(u32, scanning->frames, RECORDING_MAX_FRAMES) :
				      sequence->recording.count;
	sequence->cycle = max(sequence->frames & ~1U, 1U);
	if (!sequence->picture_count)
		return;
	sequence->frames = U32_MAX;
	sequence->cycle = period;
	while (sequence->cycle % sequence->picture_count)
		sequence->cycle += period;
}

static u16 *find_slot(struct frame_sequence *sequence, u32 uv)
{
	u32 slot = uv * 0x9e3779b1U >> (32 - SEQUENCE_SLOT_BITS);

	while (sequence->slots[slot] && sequence->levels[sequence->slots[slot] - 1].uv != uv)
		slot = (slot + 1) % ARRAY_SIZE(sequence->slots);
	return &sequence->slots[slot];
}

/* Return: the voltage's number among the levels, counted from 1. There must be room for it. */
static u16 find_or_add_level(struct frame_sequence *sequence, u32 uv)
{
	u16 *slot = find_slot(sequence, uv);

	if (!*slot) {
		sequence->levels[sequence->level_count++] =
			(struct level){ uv, glass_light(&sequence->glass, uv,
							sequence->config.vcom_uv) };
		*slot = sequence->level_count;
	}
	return *slot;
}

/* Each code's level is looked up only when the code first appears in a polarity. */
static void fetch_picture_line(struct frame_sequence *sequence, u32 frame, u32 line)
{
	const struct srcdrv_config *config = &sequence->config;
	u32 columns = srcdrv_config_columns(config), column;
	u32 index = srcdrv_config_output_index(config, 0);
	bool positive = output_is_positive(config, index, line, frame);
	int at = index - config->offset, step = config->mirror ? -1 : 1;

	srcdrv_line_codes(config, sequence_pixels(sequence, frame, line), line, frame,
			  sequence->codes);
	for (column = 0; column < columns; column++, at += step, positive = !positive) {
		u8 code = sequence->codes[at];
		u16 *level;
		u32 uv;

		/* With an odd number of outputs, the two beside a seam have one polarity. */
		if (config->outputs % 2)
			positive = output_is_positive(config, config->offset + at, line, frame);
		level = &sequence->code_levels[positive][code];
		uv = sequence->dac.uv[positive][code];
		if (!*level)
			*level = find_or_add_level(sequence, uv);
		sequence->uv[column] = uv;
		sequence->cells[column] = *level - 1;
	}
}

static int check_new_level(const struct frame_sequence *sequence, u32 uv,
			   struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &sequence->config;

	if (uv > config->avdd_uv)
		return srcdrv_fail(error, -EINVAL,
				   "%s V is above avdd, %s V; give the settings that the voltages were saved with",
				   SRCDRV_VOLTS(uv), SRCDRV_VOLTS(config->avdd_uv));
	if (sequence->level_count == SEQUENCE_MAX_LEVELS)
		return srcdrv_fail(error, -EINVAL, "beyond the limit of %u different voltages",
				   SEQUENCE_MAX_LEVELS);
	return 0;
}

/* The cells of a row that has had no line are uncharged. */
static int read_captured_line(struct frame_sequence *sequence, u32 frame, u32 line,
			      struct srcdrv_error *error)
{
	const struct hold *hold = cells_kept(sequence->captured, line, frame);
	u32 column;

	for (column = 0; !hold && column < srcdrv_config_columns(&sequence->config); column++)
		sequence->uv[column] = sequence->config.vcom_uv;
	if (hold)
		cells_voltages(sequence->captured, hold, &sequence->dac, (s32 *)sequence->uv);
	if (hold && sequence->ghosts)
		cells_add_ghost(sequence->captured, hold, &sequence->dac, (s32 *)sequence->uv);
	return cells_check(sequence->captured, error);
}

static int fetch_recorded_line(struct frame_sequence *sequence, u32 frame, u32 line,
			       struct srcdrv_error *error)
{
	u32 columns = srcdrv_config_columns(&sequence->config), column;
	struct srcdrv_error cause;

	if (sequence->captured ? read_captured_line(sequence, frame, line, error) :
	    recording_read(&sequence->recording, frame, line, sequence->uv, error))
		return -EIO;
	for (column = 0; column < columns; column++) {
		u32 uv = sequence->uv[column];
		u16 level = *find_slot(sequence, uv);

		if (!level) {
			if (check_new_level(sequence, uv, &cause))
				return srcdrv_fail(error, -EINVAL,
						   "frame %u, line %u, column %u: %s",
						   frame, line, column, cause.text);
			level = find_or_add_level(sequence, uv);
		}
		sequence->cells[column] = level - 1;
	}
	return 0;
}

/**
 * sequence_fetch() - put a line in @sequence->uv and @sequence->cells
 * @sequence: the frames
 * @frame: any number for pictures; one of those that there are if recorded
 * @line: from 0
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -EIO.
 */
int sequence_fetch(struct frame_sequence *sequence, u32 frame, u32 line, struct srcdrv_error *error)
{
	if (!sequence->picture_count)
		return fetch_recorded_line(sequence, frame, line, error);
	fetch_picture_line(sequence, frame, line);
	return 0;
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
	u32 uv = sequence->uv[column];

	return uv > config->avdd_uv / 2 || uv == config->gamma_uv[config->chip->taps - 1];
}

/* Releases all that a sequence holds, but not the sequence itself. */
void sequence_release(struct frame_sequence *sequence)
{
	recording_free(&sequence->recording);
	curve_free(&sequence->glass.curve);
}
