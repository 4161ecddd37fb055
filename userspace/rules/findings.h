/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture has shown about each rule. Repeats are counted in one finding. */
#ifndef SRCDRV_RULES_FINDINGS_H
#define SRCDRV_RULES_FINDINGS_H

#include "capture/events.h"
#include "rules/rules.h"

/* In order of precedence: a finding keeps the highest that it has been given. */
enum verdict {
	VERDICT_ABSENT,		/* the chip has no such rule, or nobody asked for it */
	VERDICT_UNCHECKED,
	VERDICT_PASS,
	VERDICT_INCONCLUSIVE,
	VERDICT_VIOLATION,
	VERDICT_COUNT
};

/**
 * struct measurement - a time and its limit
 * @position: where it ended
 * @fs: the time
 * @limit_fs: the limit
 * @margin_fs: negative if the time is on the wrong side of the limit
 */
struct measurement {
	struct capture_position position;
	double fs;
	double limit_fs;
	double margin_fs;
};

/**
 * struct finding - one rule
 * @verdict: the worst so far
 * @count: how often @verdict was given, if it is worse than a pass
 * @first: where @verdict was first given
 * @last: where @verdict was last given
 * @measured: @worst is set
 * @worst: the measurement with the least margin
 * @detail: about @first, or why the rule is unchecked; may be empty
 * @cure: advice that takes the place of &rule.cure; or NULL
 */
struct finding {
	enum verdict verdict;
	u64 count;
	struct capture_position first;
	struct capture_position last;
	bool measured;
	struct measurement worst;
	struct srcdrv_error detail;
	const char *cure;
};

const char *verdict_name(enum verdict verdict);
bool finding_count(struct finding *finding, enum verdict verdict, struct capture_position position);
__printf(4, 5) void finding_note(struct finding *finding, enum verdict verdict,
				 struct capture_position position, const char *format, ...);
__printf(2, 3) void finding_unchecked(struct finding *finding, const char *format, ...);

static inline void finding_pass(struct finding *finding)
{
	finding_count(finding, VERDICT_PASS, finding->first);
}

#endif /* SRCDRV_RULES_FINDINGS_H */
