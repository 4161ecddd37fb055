/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* For each rule, a timing diagram of the place in a capture that the report names. */
#ifndef SRCDRV_DRAW_RULE_SKETCHES_H
#define SRCDRV_DRAW_RULE_SKETCHES_H

#include "draw/pin-history.h"
#include "rules/judge.h"

void sketch_rule(struct timing_diagram *diagram, const struct pin_history *history,
		 const struct judgement *judgement, u32 rule);

#endif /* SRCDRV_DRAW_RULE_SKETCHES_H */
