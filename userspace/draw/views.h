/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Pictures of the glass. */
#ifndef SRCDRV_DRAW_VIEWS_H
#define SRCDRV_DRAW_VIEWS_H

#include "frames/sequence.h"
#include "io/output-format.h"

#define ZOOM_MAX_SIZE	32

enum view { VIEW_FRAME, VIEW_MEAN, VIEW_POLARITY, VIEW_FLICKER, VIEW_ZOOM };

/**
 * struct region - a part of the glass, in pixels
 * @x: from the left
 * @y: from the top
 * @width: at most ZOOM_MAX_SIZE
 * @height: likewise
 */
struct region {
	u32 x, y;
	u32 width, height;
};

static inline bool view_spans_cycle(enum view view)
{
	return view == VIEW_MEAN || view == VIEW_FLICKER;
}

/* views.c */
int view_write(struct frame_sequence *sequence, enum view view, u32 frame, const char *path,
	       enum output_format format, struct srcdrv_error *error);

/* zoom.c */
int zoom_write(struct frame_sequence *sequence, const struct region *region, u32 frame,
	       const char *path, struct srcdrv_error *error);

#endif /* SRCDRV_DRAW_VIEWS_H */
