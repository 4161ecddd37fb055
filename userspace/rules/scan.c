// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The rules that a scan of the gate drivers opens every row, and gives each its own line.
 *
 * Nothing on the source bus says which line is meant for which row, and dummy lines
 * may come before and after the picture. So a start pulse is known to be early or
 * late only by a row that is left without a line, or by blanking in mid-scan:
 *
 *     lines         . . A B C D . . A B
 *     right             0 1 2 3
 *     early           0 1 2 3              the top row keeps an old line
 *     late                0 1 2 3          the bottom row keeps D again,
 *     late                0 1 2 - - 3      or, if the clock pauses, the next A
 */

#include "rules/scan.h"

static bool has_own_line(const struct scan *scan, u32 row)
{
	u64 before = row ? scan->rows[row - 1].number : scan->last_kept;

	return scan->rows[row].number && scan->rows[row].number != before;
}

static struct srcdrv_string name_rows(u32 first, u32 end)
{
	struct srcdrv_string text;

	if (end - first > 1)
		snprintf(text.text, sizeof(text.text), "rows %u to %u", first, end - 1);
	else
		snprintf(text.text, sizeof(text.text), "row %u", first);
	return text;
}

/* Return: whether every row that the pulse has left was opened. */
static bool judge_opening(const struct scan *scan, struct finding *finding)
{
	u32 first = 0, end;

	while (first < scan->reached && scan->rows[first].opened)
		first++;
	if (first == scan->reached)
		return true;
	for (end = first; end < scan->reached && !scan->rows[end].opened;)
		end++;
	/* A controller holds gate-off high while it starts up. */
	if (!first && !scan->after_opening)
		return false;
	if (!scan->excerpt || end < scan->reached)
		finding_note(finding, VERDICT_VIOLATION, scan->rows[first].position,
			     "never scanned: gate-off stays high while the pulse passes %s",
			     name_rows(first, end).text);
	else if (finding->verdict == VERDICT_UNCHECKED && first)
		finding_unchecked(finding, "'srcdrv wave' wrote only %u of each frame's %u lines",
				  first, scan->height);
	return false;
}

static void note_early(const struct scan *scan, u32 lines, struct finding *finding)
{
	const char *plural = lines > 1 ? "s" : "";

	finding_note(finding, VERDICT_VIOLATION, scan->rows[0].position,
		     "gate-start is %u line%s early: the frame's first line goes to row %u; send it %u line%s later",
		     lines, plural, lines, lines, plural);
}

static void note_late(const struct scan *scan, u32 lines, struct finding *finding)
{
	const char *plural = lines > 1 ? "s" : "";

	if (scan->slow && lines == 1 && has_own_line(scan, scan->reached - 1)) {
		finding_note(finding, VERDICT_INCONCLUSIVE, scan->rows[0].position,
			     "gate-start is 1 line late, unless the last line is latched only after the vertical pause; a capture with the clock and the start pulse tells which");
		return;
	}
	finding_note(finding, VERDICT_VIOLATION, scan->rows[0].position,
		     "gate-start is %u line%s late: the frame's lines end before %s; send it %u line%s earlier",
		     lines, plural, name_rows(scan->height - lines, scan->height).text, lines,
		     plural);
}

/* Vertical blanking in mid-scan shows an early or late start. Return: whether there is none. */
static bool judge_blanking(const struct scan *scan, struct finding *finding)
{
	u32 row = 1, served = 1;

	while (row < scan->reached &&
	       !(has_own_line(scan, row) && scan->rows[row].follows_frame))
		served += has_own_line(scan, row++);
	if (row >= scan->reached)
		return true;
	if (2 * row <= scan->height || !has_own_line(scan, 0))
		note_early(scan, row, finding);
	else
		note_late(scan, scan->height - served, finding);
	return false;
}

/* Return: whether every row that the pulse has left kept a line of its own. */
static bool judge_lines(const struct scan *scan, struct finding *findings)
{
	struct finding *start = &findings[RULE_GATE_START_LINE];
	u32 first = 0, end;

	if (!judge_blanking(scan, start))
		return false;
	while (first < scan->reached && has_own_line(scan, first))
		first++;
	if (first == scan->reached)
		return true;
	for (end = first; end < scan->reached && !has_own_line(scan, end);)
		end++;
	if (!first && !scan->rows[0].number && scan->lines_cut_off)
		return false;
	/* Without gate-off, the rows that an excerpt leaves out are opened all the same. */
	if (scan->excerpt && first && end == scan->reached && scan->always_open)
		return false;
	if (!first && end < scan->reached)
		note_early(scan, end, start);
	else if (!first)
		finding_note(start, VERDICT_VIOLATION, scan->rows[0].position,
			     "gate-start comes where no lines do, so there is none for %s",
			     name_rows(0, end).text);
	else if (end == scan->reached && scan->rows[0].unbroken >= scan->height - first)
		note_late(scan, scan->height - first, start);
	else
		finding_note(&findings[RULE_ROWS_SCANNED], VERDICT_VIOLATION,
			     scan->rows[first].position,
			     "the gate clock goes on without a new line, so the line of row %u is also in %s",
			     first - 1, name_rows(first, end).text);
	return false;
}

/* Holds a scan that has ended to its rules. The capture's end may have cut it short. */
void scan_judge(const struct scan *scan, struct finding *findings)
{
	const struct scan_row *top = scan->rows;

	if (!judge_opening(scan, &findings[RULE_ROWS_SCANNED]))
		return;
	if (scan->reached == scan->height)
		finding_pass(&findings[RULE_ROWS_SCANNED]);
	if (scan->crowded || !judge_lines(scan, findings) || scan->reached < scan->height)
		return;
	if (top->unbroken && top->unbroken < scan->height)
		finding_note(&findings[RULE_GATE_START_LINE], VERDICT_PASS, top->position,
			     "every row has its own line; the %llu before the top row's count as dummy lines",
			     top->unbroken);
	else
		finding_pass(&findings[RULE_GATE_START_LINE]);
}
