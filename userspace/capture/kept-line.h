/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A copy of what the columns carried, for the rows that shut on it. */
#ifndef SRCDRV_CAPTURE_KEPT_LINE_H
#define SRCDRV_CAPTURE_KEPT_LINE_H

#include "capture/framing.h"
#include "rules/scan.h"

/**
 * struct kept_line - the columns at one time; several rows may share it
 * @users: how many pointers there are to it
 * @identity: which line it is
 * @pulses: each bank's latch pulse, with the polarity that was on its outputs
 * @odd_positive: that polarity, as the model has it
 * @buses: how the line travelled
 * @codes: on each output in use
 * @storage: what @buses and @codes point to
 */
struct kept_line {
	u32 users;
	struct line_identity identity;
	struct pulse pulses[SRCDRV_MAX_BANKS];
	bool odd_positive[SRCDRV_MAX_BANKS];
	struct line_bus buses[SRCDRV_MAX_BANKS];
	u8 *codes;
	u64 storage[];
};

struct kept_line *kept_line_new(const struct capture *capture, struct line_identity identity,
				const struct pulse *pulses);
void kept_line_set(struct kept_line **place, struct kept_line *line);
void kept_line_show(const struct kept_line *line, struct srcdrv_model *model);

#endif /* SRCDRV_CAPTURE_KEPT_LINE_H */
