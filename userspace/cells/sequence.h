/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Successive frames on the glass, a line at a time, whatever they come from. */
#ifndef SRCDRV_CELLS_SEQUENCE_H
#define SRCDRV_CELLS_SEQUENCE_H

#include "cells/dc.h"
#include "cells/recording.h"
#include "glass/glass.h"
#include "picture/picture.h"

/* One set of references makes 512 voltages at most. */
#define SEQUENCE_MAX_LEVELS	4096
#define SEQUENCE_SLOT_BITS	14

/**
 * struct frame_sequence - the frames; too large for a stack, and all zeros at first
 * @config: resolved settings
 * @glass: the glass
 * @picture_count: pictures, which take turns; 0 if the frames are saved or captured
 * @pictures: those; they stay the caller's
 * @recording: the saved frames
 * @captured: the glass after a capture, or NULL; it stays the caller's
 * @ghosts: a captured row takes in some of a line that comes while it is shutting
 * @dac: the voltage of each code
 * @frames: how many there are; any number for pictures
 * @lines: in a frame
 * @cycle: the frames after which pictures, polarity and dither all repeat; of
 *	a recording, the most that make pairs, or 1
 * @level_count: the different column voltages met so far
 * @levels: each of them, and its light
 * @slots: a hash table from a voltage to its number among @levels plus 1, or 0
 * @code_levels: the same from a polarity and a code, for pictures
 * @codes: those of the picture's line last fetched, as from srcdrv_line_codes()
 * @uv: the line last fetched, as each column's voltage
 * @cells: the same, as each one's number among @levels
 */
struct frame_sequence {
	struct srcdrv_config config;
	struct glass glass;
	u32 picture_count;
	const struct picture *pictures;
	struct recording recording;
	struct cells *captured;
	bool ghosts;
	struct levels dac;
	u32 frames;
	u32 lines;
	u32 cycle;
	u32 level_count;
	struct level {
		u32 uv;
		double light;
	} levels[SEQUENCE_MAX_LEVELS];
	u16 slots[1 << SEQUENCE_SLOT_BITS];
	u16 code_levels[2][SRCDRV_MAX_CODES];
	u8 codes[3 * SRCDRV_MAX_SIZE];
	u32 uv[3 * SRCDRV_MAX_SIZE];
	u16 cells[3 * SRCDRV_MAX_SIZE];
};

void sequence_start(struct frame_sequence *sequence);
int sequence_fetch(struct frame_sequence *sequence, u32 frame, u32 line,
		   struct srcdrv_error *error);
bool sequence_positive(const struct frame_sequence *sequence, u32 column);
void sequence_release(struct frame_sequence *sequence);

static inline const u32 *sequence_pixels(const struct frame_sequence *sequence, u32 frame, u32 line)
{
	return picture_line(&sequence->pictures[frame % sequence->picture_count], line);
}

static inline double sequence_light(const struct frame_sequence *sequence, u32 column)
{
	return sequence->levels[sequence->cells[column]].light;
}

#endif /* SRCDRV_CELLS_SEQUENCE_H */
