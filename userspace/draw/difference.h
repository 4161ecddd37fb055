/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The lines around a capture's first wrong one: as expected, and as received. */
#ifndef SRCDRV_DRAW_DIFFERENCE_H
#define SRCDRV_DRAW_DIFFERENCE_H

#include "compare/compare.h"
#include "draw/canvas.h"

void difference_draw(struct canvas *canvas, const struct srcdrv_config *config,
		     const struct comparison *comparison);

#endif /* SRCDRV_DRAW_DIFFERENCE_H */
