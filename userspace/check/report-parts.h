/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the text report and the JSON report share. */
#ifndef SRCDRV_CHECK_REPORT_PARTS_H
#define SRCDRV_CHECK_REPORT_PARTS_H

#include "check/report.h"
#include "io/units.h"

/**
 * struct limit_origin - where a limit comes from
 * @lender: the built-in part that the limit is borrowed from; or NULL
 * @sum: in words, the figures that the limit is derived from; or empty
 */
struct limit_origin {
	const char *lender;
	struct srcdrv_error sum;
};

static inline long double time_fs(const struct capture_info *info, struct capture_position position)
{
	return (long double)position.time * info->tick_fs;
}

/* Return: where a rule's worst time was, or else where it was first broken. */
static inline struct capture_position position_of(const struct finding *finding)
{
	return finding->measured ? finding->worst.position : finding->first;
}

static inline bool pin_source(const struct capture_info *info, u32 bank, u32 wire,
			      struct trace_name *name)
{
	return wiring_source_name(&info->trace, &info->wiring.source[bank][wire], name);
}

static inline bool side_source(const struct capture_info *info, u32 bank, u32 wire,
			       struct trace_name *name)
{
	return wiring_source_name(&info->trace, &info->wiring.side_source[bank][wire], name);
}

const char *outcome_cure(const struct outcome *outcome, u32 rule);
struct srcdrv_error timebase_note(const struct capture_info *info);
struct limit_origin limit_origin(const struct srcdrv_config *config, u32 rule,
				 const struct finding *finding);

#endif /* SRCDRV_CHECK_REPORT_PARTS_H */
