// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rule that the rows show the expected picture, and who is to blame if they do not. */

#include <stdlib.h>

#include "bus/sites.h"
#include "rules/watches.h"

static struct cause *find_cause(struct comparison *comparison, const char *key)
{
	u32 i;

	for (i = 0; i < comparison->cause_count; i++)
		if (!strcmp(comparison->causes[i].key, key))
			return &comparison->causes[i];
	return NULL;
}

static __printf(2, 3) void advise(struct cause *cause, const char *format, ...)
{
	size_t used = strlen(cause->text);
	va_list args;

	va_start(args, format);
	vsnprintf(cause->text + used, sizeof(cause->text) - used, format, args);
	va_end(args);
}

/* The gate pins are blamed only for what moving them would mend. */
static void blame_shift(struct finding *findings, const struct comparison *comparison,
			struct cause *cause, u32 height)
{
	struct finding *start = &findings[RULE_GATE_START_LINE];
	bool late = comparison->line_shift > 0;
	int lines = abs(comparison->line_shift);

	if (!comparison->gated) {
		advise(cause, "%s", comparison->placed ? "" : " (or see --first-line)");
	} else if (findings[RULE_ONE_ROW_OPEN].count || findings[RULE_ROWS_SCANNED].count) {
		advise(cause, ", which the fault of the gate pins may explain");
	} else if (comparison->sent_in_order || start->verdict == VERDICT_VIOLATION) {
		advise(cause, ", so gate-start is %s: send it that much %s", late ? "late" : "early",
		       late ? "earlier" : "later");
		if (start->verdict != VERDICT_VIOLATION)
			finding_note(start, VERDICT_VIOLATION, comparison->wrong.first,
				     "gate-start is %d line%s %s, as the picture shows", lines,
				     lines > 1 ? "s" : "", late ? "late" : "early");
	} else {
		advise(cause, ", so the data is at fault: the picture's top line is sent as line %u of the frame",
		       late ? height - lines : (u32)lines);
	}
}

static void blame(struct finding *findings, struct comparison *comparison, u32 height)
{
	struct cause *flip = find_cause(comparison, "upside-down");

	/* With a pin inverted, the picture's faults are only symptoms. */
	if (findings[RULE_IDLE_LEVEL].count)
		comparison->cause_count = 0;
	else if (comparison->line_shift)
		blame_shift(findings, comparison, find_cause(comparison, "line-shift"), height);
	else if (flip && findings[RULE_GATE_SCAN].count)
		advise(flip, ", since the gate drivers are scanning upward");
	else if (flip && findings[RULE_GATE_SCAN].verdict == VERDICT_PASS)
		advise(flip, ": send the top line first");
	else if (flip && comparison->gated)
		advise(flip, ", as for scanning upward: send the top line first, or turn the scan round");
}

static void note_lines(struct finding *finding, enum verdict verdict,
		       const struct line_tally *lines)
{
	finding_count(finding, verdict, lines->first);
	finding->count = lines->count;
	finding->last = lines->last;
}

static void note_wrong(const struct limits *limits, const struct comparison *comparison)
{
	const struct compared_line *line =
		&comparison->excerpt[comparison->row - comparison->excerpt_row];
	const struct srcdrv_config *config = &limits->info->config;
	struct finding *finding = &limits->findings[RULE_PICTURE];
	struct output_pin pin = column_pin(config, comparison->column);
	u32 column = comparison->column;

	note_lines(finding, VERDICT_VIOLATION, &comparison->wrong);
	finding->first.bank = column_site(config, column).bank;
	srcdrv_error_set(&finding->detail,
			 "first wrong column %u (pixel %u, chip %u, output %u) has code %u, but the picture's line %u needs %u; %u of %u columns differ",
			 column, column / 3, pin.chip, pin.output, line->got[column],
			 comparison->row, line->want[column], comparison->columns,
			 srcdrv_config_columns(config));
}

static void note_right(const struct limits *limits, const struct comparison *comparison)
{
	struct finding *finding = &limits->findings[RULE_PICTURE];
	const struct wiring *wiring = &limits->info->wiring;

	finding_note(finding, VERDICT_PASS, finding->first, "%llu line%s", comparison->compared,
		     comparison->compared > 1 ? "s" : "");
	if (comparison->offset)
		srcdrv_error_append(&finding->detail, ", from the picture's line %u",
				    comparison->offset);
	if (data_wires(limits->chip) & ~(wiring->present[0] & wiring->present[wiring->banks - 1]))
		srcdrv_error_append(&finding->detail, ", on the captured data pins only");
}

/* Gives the verdict, after scan_finish(). @doubled is &stretch.doubled of any stretch. */
void picture_finish(const struct limits *limits, struct comparison *comparison, bool doubled)
{
	struct finding *finding = &limits->findings[RULE_PICTURE];

	if (comparison->wrong.count) {
		note_wrong(limits, comparison);
		blame(limits->findings, comparison, limits->info->config.mode.v.active);
	} else if (comparison->doubtful.count) {
		note_lines(finding, VERDICT_INCONCLUSIVE, &comparison->doubtful);
		srcdrv_error_set(&finding->detail,
				 "lines after the picture's last are dummy lines or a wrong picture, and nothing marks the frames; use --map frame=SIGNAL");
	} else if (comparison->compared && doubled) {
		finding_note(finding, VERDICT_INCONCLUSIVE,
			     limits->findings[RULE_FRAME_LENGTH].first,
			     "only the first frame after each mark was compared");
	} else if (comparison->compared) {
		note_right(limits, comparison);
	} else if (comparison->possible) {
		finding_unchecked(finding, !comparison->gated ? "the capture has no complete line" :
				  "no row keeps a line after a gate-start; trigger on that pin, or use --gate none");
	} else if (capture_present_pins(limits->info) & WIRES_DATA) {
		finding_unchecked(finding,
				  "the capture has no inversion pins, which data-invert=auto needs");
	} else {
		finding_unchecked(finding, "%s", capture_why_no_data(limits->info).text);
	}
}
