/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The polarity that each row gets from frame to frame, to show where DC comes from. */
#ifndef SRCDRV_DRAW_ROW_POLARITIES_H
#define SRCDRV_DRAW_ROW_POLARITIES_H

#include "draw/canvas.h"
#include "rules/judge.h"

bool polarities_show_dc(const struct judgement *judgement);
void polarities_draw(struct canvas *canvas, const struct judgement *judgement);

#endif /* SRCDRV_DRAW_ROW_POLARITIES_H */
