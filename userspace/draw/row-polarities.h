/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The polarity that each row gets in a capture's first frames, to show where DC comes from. */
#ifndef SRCDRV_DRAW_ROW_POLARITIES_H
#define SRCDRV_DRAW_ROW_POLARITIES_H

#include "capture/state.h"
#include "draw/canvas.h"

#define POLARITY_FRAMES	64

/**
 * struct row_polarities - the rows so far; large, and all zeros at first
 * @ends: when each frame's last line came, in the file's units
 * @signs: by frame and row, an &enum sign for the odd outputs of each bank
 */
struct row_polarities {
	u64 ends[POLARITY_FRAMES];
	u8 signs[POLARITY_FRAMES][SRCDRV_MAX_SIZE][SRCDRV_MAX_BANKS];
};

void polarities_take(struct row_polarities *rows, const struct capture_line *line);
bool polarities_show_dc(const struct row_polarities *rows, const struct capture *capture);
void polarities_draw(struct canvas *canvas, const struct row_polarities *rows,
		     const struct capture *capture);

#endif /* SRCDRV_DRAW_ROW_POLARITIES_H */
