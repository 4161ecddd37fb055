// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a capture has shown about each rule. Repeats fall into one finding. */

#include "rules/findings.h"

/**
 * finding_count() - record a verdict
 * @finding: the rule's
 * @verdict: a pass or worse
 * @place: where it was earned
 *
 * Return: whether it is worse than any before, which leaves the detail empty.
 */
bool finding_count(struct finding *finding, enum verdict verdict, struct place place)
{
	bool worse = verdict > finding->verdict;

	if (worse) {
		finding->verdict = verdict;
		finding->count = verdict != VERDICT_PASS;
		finding->first = place;
		finding->detail.text[0] = '\0';
	} else if (verdict == finding->verdict && verdict != VERDICT_PASS) {
		/* Two banks that share a pin see its fault at the same time. */
		finding->count += place.time != finding->last.time ||
				  place.bank == finding->last.bank;
	}
	if (verdict == finding->verdict)
		finding->last = place;
	return worse;
}

/**
 * finding_note() - record a verdict with its explanation
 * @finding: the rule's
 * @verdict: a pass or worse
 * @place: where it was earned
 * @format: as for printf(); only the first text for the worst verdict is kept
 */
void finding_note(struct finding *finding, enum verdict verdict, struct place place,
		  const char *format, ...)
{
	va_list args;

	if (!finding_count(finding, verdict, place))
		return;
	va_start(args, format);
	vsnprintf(finding->detail.text, sizeof(finding->detail.text), format, args);
	va_end(args);
}

/**
 * finding_unchecked() - open a rule, with the reason to give if nothing decides it
 * @finding: the rule's
 * @format: as for printf()
 */
void finding_unchecked(struct finding *finding, const char *format, ...)
{
	va_list args;

	finding->verdict = VERDICT_UNCHECKED;
	va_start(args, format);
	vsnprintf(finding->detail.text, sizeof(finding->detail.text), format, args);
	va_end(args);
}
