/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Successive frames on the glass, a line at a time, whatever they come from. */
#ifndef SRCDRV_CELLS_SEQUENCE_H
#define SRCDRV_CELLS_SEQUENCE_H

#include "cells/dc.h"
#include "cells/load.h"
#include "cells/recording.h"
#include "glass/glass.h"
#include "picture/picture.h"

/* One set of references makes 512 voltages at most. */
#define SEQUENCE_EXACT_LEVELS	4096
/* Real columns make any voltage. For their light, it is rounded to one of this many. */
#define SEQUENCE_MAX_LEVELS	16384
#define SEQUENCE_SLOT_BITS	14

/**
 * struct frame_sequence - the frames; too large for a stack, and all zeros at first
 * @config: resolved settings
 * @glass: turns a voltage into light
 * @picture_count: the number of @pictures; 0 if the frames are saved or captured
 * @pictures: shown in turn, one in each frame; they stay the caller's
 * @recording: the saved frames
 * @read_line: gives a line of frames that are neither pictures, saved nor captured; or NULL
 * @context: the first argument of @read_line
 * @captured: the glass after a capture, or NULL; it stays the caller's
 * @ghosts: a captured row takes in some of a line that comes while it is shutting
 * @load: the columns, or NULL if they are ideal
 * @plan: when each line is driven, except in a capture
 * @dac: the voltage of each code
 * @frames: the number of frames; U32_MAX for pictures
 * @lines: the number of lines in a frame
 * @cycle: the frames after which pictures, polarity and dither all repeat; of
 *	a recording, the most that make pairs, or 1
 * @level_count: how many different column voltages have been met so far
 * @levels: each different voltage, and its light
 * @slots: a hash table from a voltage to its number among @levels plus 1, or 0
 * @codes: the codes of the picture's line last fetched, as from srcdrv_line_codes()
 * @driven: the line last fetched, as the voltage of each column's code
 * @uv: the line last fetched, as each cell's voltage; it points to @driven or @held
 * @held: room for the cells' voltages, where they differ from @driven
 * @cells: the line last fetched, as each column's number among @levels
 */
struct frame_sequence {
	struct srcdrv_config config;
	struct glass glass;
	u32 picture_count;
	const struct picture *pictures;
	struct recording recording;
	int (*read_line)(void *context, u32 frame, u32 line, u32 *uv, struct srcdrv_error *error);
	void *context;
	struct cells *captured;
	bool ghosts;
	struct load *load;
	struct srcdrv_plan plan;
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
	u8 codes[3 * SRCDRV_MAX_SIZE];
	u32 driven[3 * SRCDRV_MAX_SIZE];
	const u32 *uv;
	u32 held[3 * SRCDRV_MAX_SIZE];
	u16 cells[3 * SRCDRV_MAX_SIZE];
};

u32 pictures_cycle(const struct srcdrv_config *config, u32 count);
void sequence_start(struct frame_sequence *sequence);
int sequence_load(struct frame_sequence *sequence, const struct load_figures *figures,
		  struct srcdrv_error *error);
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
