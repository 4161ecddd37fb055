/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The report of check, for people and for scripts. */
#ifndef SRCDRV_CHECK_REPORT_H
#define SRCDRV_CHECK_REPORT_H

#include "rules/judge.h"

/**
 * struct outcome - a capture that has been read to its end
 * @judgement: its verdicts
 * @strict: rules that are inconclusive or unchecked fail it too
 */
struct outcome {
	const struct judgement *judgement;
	bool strict;
};

int outcome_judge(const struct outcome *outcome, struct srcdrv_error *error);
bool outcome_dc_checked(const struct outcome *outcome);
void outcome_warn(const struct outcome *outcome);
void outcome_print_finding(const struct outcome *outcome, u32 rule, FILE *file);
void outcome_print_summary(const struct outcome *outcome, FILE *file);
void outcome_print_text(const struct outcome *outcome, FILE *file);
void outcome_print_json(const struct outcome *outcome, FILE *file);

#endif /* SRCDRV_CHECK_REPORT_H */
