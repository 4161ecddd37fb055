/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A line of the glass, in one frame or over the cycle, as colours and as flicker. */
#ifndef SRCDRV_DRAW_PAINTER_H
#define SRCDRV_DRAW_PAINTER_H

#include "draw/views.h"

struct painter;

struct painter *painter_new(const struct view_request *request);
int painter_fetch(struct painter *painter, u32 line, struct srcdrv_error *error);
int painter_line(struct painter *painter, u32 line, u32 *pixels, struct srcdrv_error *error);
u32 painter_colour(const struct painter *painter, u32 x);
double painter_pair_flicker(const struct painter *painter, u32 x);
double painter_cell_flicker(const struct painter *painter, u32 x);

#endif /* SRCDRV_DRAW_PAINTER_H */
