/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The last changes of each pin of a capture that is being read. */
#ifndef SRCDRV_DRAW_PIN_HISTORY_H
#define SRCDRV_DRAW_PIN_HISTORY_H

#include "capture/state.h"
#include "draw/timing-diagram.h"

struct pin_history;

struct pin_history *history_new(const struct capture *capture);
void history_take(struct pin_history *history, const struct trace_step *steps, int count);
u64 history_end(const struct pin_history *history);
double history_look_back_ns(const struct pin_history *history, struct capture_position position,
			    enum wire wire, u32 changes);
void history_draw(const struct pin_history *history, struct timing_diagram *diagram,
		  struct capture_position origin, bool side_wires, const double *culprit_ns);

#endif /* SRCDRV_DRAW_PIN_HISTORY_H */
