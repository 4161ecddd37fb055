/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the text report and the JSON report share. */
#ifndef SRCDRV_CHECK_REPORT_PARTS_H
#define SRCDRV_CHECK_REPORT_PARTS_H

#include "check/report.h"

static inline long double time_fs(const struct capture *capture, struct capture_position position)
{
	return (long double)position.time * capture->limits.tick_fs;
}

/* Return: where a rule's worst time was, or else where it was first broken. */
static inline struct capture_position position_of(const struct finding *finding)
{
	return finding->measured ? finding->worst.position : finding->first;
}

static inline bool pin_source(const struct capture *capture, u32 bank, u32 wire,
			      struct trace_name *name)
{
	return wiring_source_name(&capture->trace, &capture->wiring.source[bank][wire], name);
}

static inline bool side_source(const struct capture *capture, u32 bank, u32 wire,
			       struct trace_name *name)
{
	return wiring_source_name(&capture->trace, &capture->wiring.side_source[bank][wire], name);
}

const char *outcome_cure(const struct outcome *outcome, u32 rule);

#endif /* SRCDRV_CHECK_REPORT_PARTS_H */
