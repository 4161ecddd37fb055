/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The pins of an ideal timing controller, over whole frames. */
#ifndef SRCDRV_WAVE_WAVE_H
#define SRCDRV_WAVE_WAVE_H

#include <srcdrv/pipeline.h>

#include "picture/picture.h"

#define WAVE_MAX_FRAMES		10000

enum wave_format { WAVE_VCD, WAVE_VECTORS, WAVE_CODES, WAVE_FORMATS };

/**
 * struct wave_job - what to write
 * @panel: set up for a mode that the chips can follow
 * @picture: of the mode's size
 * @more_pictures: how many follow it in memory; they take turns with it, a frame each
 * @lines: how many lines of each frame, from the top
 * @frames: how many frames
 * @prime: begin with what the chips need after power-up
 * @latch_in_blanking: line periods without data have a latch pulse too
 * @files: where each format goes, or NULL
 */
struct wave_job {
	struct srcdrv_pipeline *panel;
	const struct picture *picture;
	u32 more_pictures;
	u32 lines;
	u32 frames;
	bool prime;
	bool latch_in_blanking;
	FILE *files[WAVE_FORMATS];
};

void wave_write(const struct wave_job *job);

#endif /* SRCDRV_WAVE_WAVE_H */
