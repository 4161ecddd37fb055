/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a capture has shown about each rule. Repeats fall into one finding. */
#ifndef SRCDRV_RULES_FINDINGS_H
#define SRCDRV_RULES_FINDINGS_H

#include <srcdrv/chip.h>

/* The rules of the protocol, numbered on from those of the AC table. */
enum {
	RULE_COMPLETE_LINE = SRCDRV_RULE_COUNT,
	RULE_SHORT_LINE,
	RULE_MISSING_START,
	RULE_SECOND_START,
	RULE_START_ALL,
	RULE_UNKNOWN_LEVEL,
	RULE_ALTERNATION,
	RULE_PICTURE,
	RULE_COUNT
};

/* A later one replaces an earlier one. */
enum verdict {
	VERDICT_ABSENT,		/* the chip has no such rule, or nobody asked for it */
	VERDICT_UNCHECKED,
	VERDICT_PASS,
	VERDICT_INCONCLUSIVE,
	VERDICT_VIOLATION,
	VERDICT_COUNT
};

/**
 * struct place - where in a capture something happened
 * @time: in the file's units
 * @line: the number of the latch pulse that it belongs to
 * @bank: 0 or 1
 */
struct place {
	u64 time;
	u64 line;
	u32 bank;
};

/**
 * struct measurement - a time and its limit
 * @place: where it ended
 * @fs: the time
 * @limit_fs: the limit
 * @margin_fs: negative if the time is on the wrong side of the limit
 */
struct measurement {
	struct place place;
	double fs;
	double limit_fs;
	double margin_fs;
};

/**
 * struct finding - one rule
 * @verdict: the worst so far
 * @count: how often the capture earned it, if it is worse than a pass
 * @first: where it first did
 * @last: where it last did
 * @measured: @worst is set
 * @worst: the measurement with the least margin
 * @detail: about @first, or why the rule is unchecked; may be empty
 */
struct finding {
	enum verdict verdict;
	u64 count;
	struct place first;
	struct place last;
	bool measured;
	struct measurement worst;
	struct srcdrv_error detail;
};

bool finding_count(struct finding *finding, enum verdict verdict, struct place place);
__printf(4, 5) void finding_note(struct finding *finding, enum verdict verdict, struct place place,
				 const char *format, ...);
__printf(2, 3) void finding_unchecked(struct finding *finding, const char *format, ...);

static inline bool rule_is_maximum(u32 rule)
{
	return rule == SRCDRV_RULE_START_WIDTH_MAX || rule == SRCDRV_RULE_LATCH_WIDTH_MAX;
}

static inline void finding_pass(struct finding *finding)
{
	finding_count(finding, VERDICT_PASS, finding->first);
}

#endif /* SRCDRV_RULES_FINDINGS_H */
