/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* For each rule, a timing diagram of the place in a capture that the report names. */
#ifndef SRCDRV_DRAW_RULE_SKETCHES_H
#define SRCDRV_DRAW_RULE_SKETCHES_H

#include "draw/pin-history.h"

struct rule_sketches;

struct rule_sketches *sketches_new(const struct capture *capture);
capture_steps_fn sketches_take;
const struct timing_diagram *sketches_finish(struct rule_sketches *sketches, u32 rule);
void sketches_free(struct rule_sketches *sketches);

#endif /* SRCDRV_DRAW_RULE_SKETCHES_H */
