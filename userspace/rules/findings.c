// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a capture has shown about each rule. Repeats are counted in one finding. */

#include "rules/findings.h"

/**
 * verdict_name() - a verdict as the reports spell it
 * @verdict: any but VERDICT_ABSENT
 *
 * Return: the word.
 */
const char *verdict_name(enum verdict verdict)
{
	static const char *const names[VERDICT_COUNT] = {
		[VERDICT_UNCHECKED] = "unchecked",
		[VERDICT_PASS] = "pass",
		[VERDICT_INCONCLUSIVE] = "inconclusive",
		[VERDICT_VIOLATION] = "violation",
	};

	return names[verdict];
}

/**
 * finding_count() - record a verdict
 * @finding: the rule's
 * @verdict: a pass or worse
 * @position: where in the capture
 *
 * Return: whether it is worse than any before, which leaves the detail empty.
 */
bool finding_count(struct finding *finding, enum verdict verdict, struct capture_position position)
{
	bool worse = verdict > finding->verdict;

	if (worse) {
		finding->verdict = verdict;
		finding->count = verdict != VERDICT_PASS;
		finding->first = position;
		finding->detail.text[0] = '\0';
	} else if (verdict == finding->verdict && verdict != VERDICT_PASS) {
		/* Two banks that share a pin see its fault at the same time; count it once. */
		finding->count += position.time != finding->last.time ||
				  position.bank == finding->last.bank;
	}
	if (verdict == finding->verdict)
		finding->last = position;
	return worse;
}

/**
 * finding_note() - record a verdict with its explanation
 * @finding: the rule's
 * @verdict: a pass or worse
 * @position: where in the capture
 * @format: as for printf(); only the first text for the worst verdict is kept
 */
void finding_note(struct finding *finding, enum verdict verdict, struct capture_position position,
		  const char *format, ...)
{
	va_list args;

	if (!finding_count(finding, verdict, position))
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
