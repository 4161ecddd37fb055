/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A map of polarities, with a sign in each cell. */
#ifndef SRCDRV_DRAW_SIGNS_H
#define SRCDRV_DRAW_SIGNS_H

#include "draw/map.h"

/* The zoom of both axes. */
#define SIGN_SIZE	20

enum sign { SIGN_NONE, SIGN_PLUS, SIGN_MINUS };

double signs_draw(struct canvas *canvas, const struct map *map);

static inline u32 sign_fill(enum sign sign)
{
	return sign == SIGN_PLUS ? 0xffb070 : sign == SIGN_MINUS ? 0x2c6fb0 : CANVAS_GRID;
}

#endif /* SRCDRV_DRAW_SIGNS_H */
