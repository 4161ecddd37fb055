/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Every change of each pin of a capture. */
#ifndef SRCDRV_DRAW_PIN_HISTORY_H
#define SRCDRV_DRAW_PIN_HISTORY_H

#include "capture/capture.h"
#include "draw/timing-diagram.h"

struct pin_history;

struct pin_history *history_new(const struct capture_info *info);
void history_take(void *context, const struct trace_step *steps, int count);
u64 history_end(const struct pin_history *history);
double history_look_back_ns(const struct pin_history *history, struct capture_position position,
			    enum wire wire, u32 changes);
void history_draw(const struct pin_history *history, struct timing_diagram *diagram,
		  struct capture_position origin, bool side_wires, const double *culprit_ns);
int history_check(const struct pin_history *history, struct srcdrv_error *error);
void history_free(struct pin_history *history);

#endif /* SRCDRV_DRAW_PIN_HISTORY_H */
