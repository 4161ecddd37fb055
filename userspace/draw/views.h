/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Pictures of the glass. */
#ifndef SRCDRV_DRAW_VIEWS_H
#define SRCDRV_DRAW_VIEWS_H

#include "cells/sequence.h"
#include "picture/save.h"

/* The most pixels across and down, in the views that draw each stripe. */
#define STRIPES_MAX_SIZE	32

enum view { VIEW_FRAME, VIEW_MEAN, VIEW_POLARITY, VIEW_FLICKER, VIEW_ZOOM };

/**
 * struct region - a part of the glass, in pixels
 * @x: from the left
 * @y: from the top
 * @width: at least 1
 * @height: at least 1
 */
struct region {
	u32 x, y;
	u32 width, height;
};

/**
 * struct view_request - a picture to make
 * @sequence: the frames
 * @view: what to show of them
 * @frame: the frame to show; 0 if the view spans the cycle
 * @region: within the frames; a bare view ignores it
 * @path: as for output_open()
 */
struct view_request {
	struct frame_sequence *sequence;
	enum view view;
	u32 frame;
	struct region region;
	const char *path;
};

/* view-names.c */
extern const char *const view_names[];
int view_find(const char *name, enum view last, enum view *view, struct srcdrv_error *error);

/* Each of these returns 0 or a negative error number, after which an old file is as it was. */

/* bare-view.c */
int view_write_bare(const struct view_request *request, enum output_format format,
		    struct srcdrv_error *error);

/* map-views.c */
int view_write_light(const struct view_request *request, struct srcdrv_error *error);
int view_write_flicker(const struct view_request *request, struct srcdrv_error *error);

/* stripe-views.c */
int view_write_stripes(const struct view_request *request, struct srcdrv_error *error);

static inline bool view_spans_cycle(enum view view)
{
	return view == VIEW_MEAN || view == VIEW_FLICKER;
}

static inline bool view_draws_stripes(enum view view)
{
	return view == VIEW_POLARITY || view == VIEW_ZOOM;
}

#endif /* SRCDRV_DRAW_VIEWS_H */
