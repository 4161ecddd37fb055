// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which gate rules a capture can decide, and the verdicts that need more than one scan. */

#include "capture/state.h"

/* A simulation's tiny glass may have this many dummy lines; any other, a frame's worth. */
#define TINY_GLASS_LINES	100U

static u64 pins_needed(u32 rule)
{
	if (rule <= RULE_GATE_CLOCK_LOW)
		return WIRE(GATE_CLOCK);
	if (rule <= RULE_GATE_START_HOLD)
		return WIRE(GATE_CLOCK) | WIRE(GATE_START);
	return rule == RULE_GATE_OFF_WIDTH ? WIRE(GATE_CLOCK) | WIRE(GATE_OFF) : WIRES_GATE;
}

static const char *role_of(u64 wires)
{
	if (wires & WIRE(GATE_CLOCK))
		return "gate-clock";
	return wires & WIRE(GATE_START) ? "gate-start" : "gate-off";
}

/**
 * gate_verdicts_open() - open the gate rules, with the reason why nothing may decide them
 * @capture: with its wiring
 */
void gate_verdicts_open(struct capture *capture)
{
	u32 rule;

	for (rule = RULE_GATE_CLOCK_PERIOD; capture->config.gate && rule <= RULE_GATE_START_LINE;
	     rule++) {
		u64 missing = pins_needed(rule) & ~capture->wiring.present[0];

		if (missing)
			finding_unchecked(&capture->findings[rule],
					  "the capture has no %s; name it with --map %s=SIGNAL",
					  role_of(missing), role_of(missing));
		else
			finding_unchecked(&capture->findings[rule], "%s", rule_why_unchecked(rule));
	}
}

static bool level_needed(const struct srcdrv_config *config, enum side_wire wire)
{
	u32 code = config->gate->mode_codes[srcdrv_gate_choice(config->gate, config->gate_outputs)];

	if (wire == SIDE_GATE_SCAN)
		return config->scan == SRCDRV_SCAN_FORWARD;
	return wire == SIDE_GATE_ALL_ON || code & (wire == SIDE_GATE_MODE1 ? 2 : 1);
}

/**
 * gate_watch_straps() - hold the gate drivers' straps to the plan
 * @capture: one whose controller is running
 * @level: the first bank's side wires
 * @unknown: those of them that are neither high nor low
 */
void gate_watch_straps(struct capture *capture, u32 level, u32 unknown)
{
	static const char *const words[] = { "low", "high" };
	struct capture_position position = capture->banks[0].timing.position;
	const struct srcdrv_config *config = &capture->config;
	u32 wire;

	for (wire = SIDE_GATE_SCAN; wire <= SIDE_GATE_MODE0; wire++) {
		struct finding *finding = &capture->findings[wire == SIDE_GATE_SCAN ?
							     RULE_GATE_SCAN : RULE_GATE_STRAPS];
		bool high = level & BIT(wire);

		if (!(capture->wiring.side_present[0] & BIT(wire)) ||
		    finding->verdict == VERDICT_VIOLATION)
			continue;
		if (unknown & BIT(wire))
			finding_note(finding, VERDICT_VIOLATION, position,
				     "%s is neither high nor low",
				     side_wire_name(config, 0, wire).text);
		else if (high == level_needed(config, wire))
			finding_pass(finding);
		else
			finding_note(finding, VERDICT_VIOLATION, position, "%s is %s, %s",
				     side_wire_name(config, 0, wire).text, words[high],
				     wire == SIDE_GATE_SCAN ?
					     "so the gate drivers are scanning upward" :
				     wire == SIDE_GATE_ALL_ON ? "which opens every row" :
								"which goes against gate-outputs");
	}
}

static void note_unkept(struct capture *capture, enum verdict verdict, u64 lines)
{
	finding_note(&capture->findings[RULE_ROWS_SCANNED], verdict,
		     capture->gate.now.columns.pulses[0].position,
		     "never scanned: %llu lines come with no gate-start for them, %s", lines,
		     verdict == VERDICT_VIOLATION ? "and the rows keep the frame before" :
						    "as dummy lines or as a frame");
}

static bool pulse_is_on_its_way(const struct capture *capture)
{
	return memchr(capture->gate.now.shift, 1, capture->config.gate_offset + 1);
}

/**
 * gate_judge_burst() - make sure that a frame's worth of lines between blanking reached a row
 * @capture: one whose last line was the last before blanking
 */
void gate_judge_burst(struct capture *capture)
{
	const struct gate_state *now = &capture->gate.now;
	const struct line_identity *line = &now->columns.line;
	u64 kept = capture->rows.last_kept, lines = line->place + 1;

	if (kept && lines >= capture->config.mode.v.active && kept + lines <= line->number &&
	    !pulse_is_on_its_way(capture))
		note_unkept(capture, VERDICT_VIOLATION, lines);
}

static bool clock_has_stopped(const struct capture *capture)
{
	const struct gate_state *now = &capture->gate.now;
	const struct gate_columns *columns = &now->columns;
	const u8 *rows = now->shift + capture->config.gate_offset;
	u32 height = capture->config.mode.v.active;

	/* The last row may wait for the next frame, and the first for its line. */
	return now->selected && !rows[height - 1] && (!rows[0] || now->timing.row.opened) &&
	       columns->line.number >= now->lines_at_clock + (rows[0] ? max(height, 2U) : 2) &&
	       capture->banks[0].timing.position.time - now->timing.selected_at >
	       1.5 * columns->period;
}

/**
 * gate_judge_end() - make sure that the rows were scanned for as long as lines came
 * @capture: at its end, or at a gap in it
 */
void gate_judge_end(struct capture *capture)
{
	const struct gate_columns *columns = &capture->gate.now.columns;
	u64 kept = capture->rows.last_kept, unkept = columns->line.number - kept;
	u32 height = capture->config.mode.v.active;

	if (!capture->gate.decides_rows)
		return;
	if (clock_has_stopped(capture))
		finding_note(&capture->findings[RULE_ROWS_SCANNED], VERDICT_VIOLATION,
			     columns->pulses[0].position,
			     "never scanned: the rows below row %u, where the gate clock stops though lines go on",
			     max(capture->rows.scan.reached, 1U) - 1);
	gate_judge_burst(capture);
	if (!kept || unkept < height || capture->findings[RULE_ROWS_SCANNED].count)
		return;
	/* Without blanking, only the frames before tell how many dummy lines there may be. */
	if (unkept >= height + (columns->longest_unkept ?: max(height, TINY_GLASS_LINES) + 1) - 1)
		note_unkept(capture, VERDICT_VIOLATION, unkept);
	else if (!columns->longest_unkept && !columns->after_blanking &&
		 !pulse_is_on_its_way(capture))
		note_unkept(capture, VERDICT_INCONCLUSIVE, unkept);
}

static const char *why_no_row_opens(const struct gate *gate)
{
	if (!gate->clocks)
		return "the gate clock never rises";
	if (!gate->starts && gate->start_pulses)
		return "gate-start is never high at a rise of the gate clock";
	if (!gate->starts)
		return "there is no pulse on gate-start";
	return gate->passed_shut ? "gate-off stays high" : "the pulse does not reach the top row";
}

static void judge_no_row_opened(struct capture *capture, struct capture_position end)
{
	struct finding *finding = &capture->findings[RULE_ROWS_SCANNED];
	u32 height = capture->config.mode.v.active;
	const struct gate *gate = &capture->gate;
	/* A capture may begin just after a start pulse, and end just before the next. */
	bool certain = gate->most_lines >= 2 * height || !gate->clocks || gate->start_pulses;

	if (gate->most_lines < height)
		finding_unchecked(finding, "no row opens in this short capture: %s",
				  why_no_row_opens(gate));
	else
		finding_note(finding, certain ? VERDICT_VIOLATION : VERDICT_INCONCLUSIVE, end,
			     "never scanned: all rows, since %s", why_no_row_opens(gate));
	if (finding->verdict == VERDICT_VIOLATION && gate->passed_shut && !gate->ever_enabled)
		finding_note(&capture->findings[RULE_GATE_OFF_SENSE], VERDICT_VIOLATION, end,
			     "gate-off seems inverted: it is always high, which shuts every row");
}

static void judge_sense(struct capture *capture)
{
	struct finding *findings = capture->findings, *finding = &findings[RULE_GATE_OFF_SENSE];
	const struct off_sense *sense = &capture->gate.sense;
	bool harm = false;
	u32 rule;

	if (!sense->rows)
		return;
	for (rule = RULE_ROW_OPEN; rule <= RULE_GATE_START_LINE; rule++)
		harm |= findings[rule].verdict == VERDICT_VIOLATION;
	finding_pass(finding);
	if (2 * max(sense->at_clock, sense->glimpsed) > sense->rows ||
	    (harm && 2 * sense->starved > sense->rows))
		finding_note(finding, VERDICT_VIOLATION, sense->first,
			     "gate-off seems inverted: it is high, which shuts every row, for %.0f %% of a line",
			     sense->high_percent);
	else if (2 * sense->starved > sense->rows)
		finding_note(finding, VERDICT_INCONCLUSIVE, sense->first,
			     "gate-off may be inverted: it is high for %.0f %% of a line, which leaves a row little time to charge",
			     sense->high_percent);
}

/**
 * gate_verdicts_close() - give the gate verdicts that need the whole capture
 * @capture: after decoder_finish()
 */
void gate_verdicts_close(struct capture *capture)
{
	struct capture_position end = { timebase_end(capture), capture->latches, 0 };
	const struct gate *gate = &capture->gate;
	struct finding *findings = capture->findings;

	if (gate->carries && !gate->starts && gate->most_lines >= capture->config.mode.v.active)
		finding_note(&findings[RULE_GATE_SCAN], VERDICT_VIOLATION, end,
			     "scanning upward: the start pulse goes in at the bottom row's end");
	if (!gate->decides_rows)
		return;
	if (!gate->ever_opened)
		judge_no_row_opened(capture, end);
	else if (gate->passed_shut && !capture->frame_rules.excerpt &&
		 findings[RULE_ROWS_SCANNED].verdict == VERDICT_UNCHECKED)
		finding_note(&findings[RULE_ROWS_SCANNED], VERDICT_INCONCLUSIVE, end,
			     "gate-off keeps the top rows shut, and no whole scan follows to show that this was only the start-up");
	judge_sense(capture);
}
