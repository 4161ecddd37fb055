// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * From latch pulses to lines and frames, and the rules on their number. Every user
 * of a capture takes a line's row from here, or with gate pins from rows.c, so all
 * of them place rows alike.
 */

#include "capture/framing.h"

/* Vertical blanking has a front porch, a sync pulse and a back porch: three lines or more. */
#define BLANKING_LINES	3
/* Blanking is at most as long as the picture, or this long for a simulation's tiny glass. */
#define TINY_GLASS_LINES	100U
/* Lines may differ in length; one of this many line periods has left out a latch pulse. */
#define MISSED_LATCH_PERIODS	1.75

static u32 height(const struct framing *framing)
{
	return framing->config->mode.v.active;
}

static const char *idle_remark(const struct framing *framing, bool cut_off)
{
	if (framing->idle_busy)
		return ", though the data pins change";
	return cut_off ? " at the end, which may be blanking" : ", too few for blanking";
}

/*
 * Many controllers keep latching through vertical blanking, without start pulses.
 * Return: whether the latch pulses that have just ended were such blanking.
 */
static bool end_idle(struct framing *framing, bool cut_off)
{
	bool frame_over = framing->edge || framing->line >= height(framing);
	u64 idle = framing->idle;
	bool too_long = framing->idle_edges > 1 || idle > max(height(framing), TINY_GLASS_LINES);
	bool blanking;

	framing->idle = 0;
	if (framing->idle_busy)
		blanking = frame_over && (idle > 1 || cut_off) && !too_long;
	else
		blanking = frame_over || idle >= BLANKING_LINES;
	if (!idle || blanking)
		return idle;

	if (framing->starts_mid_frame && !framing->frame_start_seen && idle >= BLANKING_LINES &&
	    !too_long) {
		finding_note(&framing->findings[RULE_MISSING_START], VERDICT_INCONCLUSIVE,
			     framing->idle_position,
			     "no start pulse before %llu latch pulses in a row, which may be blanking though the data pins change",
			     idle);
		return true;
	}
	if (!framing->lines && !framing->idle_busy) {
		framing->starts_mid_frame = true;
		return false;
	}
	finding_note(&framing->findings[RULE_MISSING_START],
		     cut_off && !framing->idle_busy ? VERDICT_INCONCLUSIVE : VERDICT_VIOLATION,
		     framing->idle_position, "no start pulse before %llu latch pulse%s%s", idle,
		     idle > 1 ? "s in a row" : "",
		     idle_remark(framing, cut_off));
	framing->line += idle;
	return false;
}

static void take_idle(struct framing *framing, const struct pulse *pulses)
{
	u32 bank;

	if (!framing->idle++) {
		framing->idle_position = pulses->position;
		framing->idle_busy = false;
		framing->idle_edges = 0;
	}
	framing->idle_edges += pulses->frame_edge;
	/* The first pulse's start may have come before the capture did. */
	if (!framing->latches)
		return;
	if (framing->latches == 1 && !framing->lines)
		framing->idle_position = pulses->position;
	for (bank = 0; bank < framing->config->banks; bank++)
		framing->idle_busy |= pulses[bank].busy;
}

/*
 * Other controllers stop latching in vertical blanking.
 * Return: whether the time since the last latch pulse is that of several lines.
 */
static bool after_pause(struct framing *framing, u64 time, bool started)
{
	u64 ticks = time - framing->last_time;
	bool pause = framing->longest && ticks / BLANKING_LINES >= framing->longest;

	framing->last_time = time;
	if (pause || !started || !framing->lines || framing->idle)
		return pause;
	/* The first interval that was measured may itself have been a pause. */
	if (framing->lines == 2 && framing->longest / BLANKING_LINES >= ticks) {
		framing->longest = 0;
		framing->starts_mid_frame = true;
	}
	framing->longest = max(framing->longest, ticks);
	return false;
}

/* For a chip that needs a latch pulse in every line period. Call it before after_pause(). */
static void check_latch_period(struct framing *framing, const struct pulse *pulse, bool started)
{
	struct finding *finding = &framing->findings[RULE_LATCH_EVERY_LINE];
	u64 ticks = pulse->position.time - framing->last_time, period = framing->period;
	bool within_frame = framing->line < height(framing) && !framing->edge &&
			    (framing->frame_start_seen || !framing->starts_mid_frame);

	if (!framing->config->chip->latch_every_line || !framing->lines)
		return;
	if (!period || ticks < MISSED_LATCH_PERIODS * period) {
		if (period)
			finding_pass(finding);
		if (started && !framing->idle)
			framing->period = ticks;
		return;
	}
	/* Without a frame signal, a long pause is itself what marks a frame. */
	if (!framing->has_frame_signal && ticks / BLANKING_LINES >= period)
		within_frame = false;
	finding_note(finding, within_frame ? VERDICT_VIOLATION : VERDICT_INCONCLUSIVE,
		     pulse->position, "no latch pulse for %.0f line periods%s",
		     (double)ticks / period,
		     within_frame ? " within a frame" :
				    " between frames; the datasheet asks for one in each, and does not except blanking");
}

static void note_short_frame(struct framing *framing, u32 lines)
{
	struct finding *finding = &framing->findings[RULE_FRAME_LENGTH];
	struct frame_rules *rules = framing->rules;

	rules->excerpt_lines = rules->excerpt_lines ?: lines;
	if (rules->excerpt && lines == rules->excerpt_lines && finding->verdict < VERDICT_PASS)
		finding_unchecked(finding, "'srcdrv wave' wrote only %u of each frame's %u lines",
				  lines, height(framing));
	else
		finding_note(finding, VERDICT_VIOLATION, framing->last_line,
			     "a frame has only %u of the mode's %u lines", lines, height(framing));
}

/* This happens if a register that counts frames was taken for the frame signal. */
static bool may_be_two_frames(const struct framing *framing, enum frame_mark next, bool blanking)
{
	if (framing->gated || framing->line / 2 < height(framing))
		return false;
	if (framing->resumed || height(framing) > TINY_GLASS_LINES)
		return true;
	if (blanking)
		return false;
	/* The capture may end in dummy lines such as the frame before had. */
	if (next == MARK_NONE)
		return framing->doubled_before || !framing->frame_ended ||
		       framing->line > framing->lines_before + height(framing);
	return framing->line % 2 == 0 &&
	       (!framing->frame_ended || framing->line == framing->lines_before);
}

static void note_two_frames(struct framing *framing)
{
	struct finding *findings = framing->findings;

	finding_note(&findings[RULE_FRAME_LENGTH], VERDICT_INCONCLUSIVE, framing->last_line,
		     "there are lines for two frames after one mark; name a signal that rises in each with --map frame=SIGNAL");
	if (findings[RULE_PICTURE].verdict >= VERDICT_PASS)
		finding_note(&findings[RULE_PICTURE], VERDICT_INCONCLUSIVE, framing->last_line,
			     "of two frames after one mark, the second is not compared");
}

/* The lines that were counted as further frames were the first one's dummy lines. */
static void take_back_counted_frames(struct framing *framing, u32 lines)
{
	struct frame_rules *rules = framing->rules;

	if (!framing->gated)
		dc_keep_first_frame(&rules->dc, lines);
	rules->runs = framing->runs_before_count;
	framing->frame -= framing->counted_frames;
}

/* Return: whether the lines since the last mark were too few, and too well placed, for a frame. */
static bool drop_stray_lines(struct framing *framing, enum frame_mark next)
{
	if (framing->mark != MARK_BLANKING || framing->line >= height(framing))
		return false;
	/* Dummy lines may come before the frame signal, or in the middle of blanking. */
	if (next == MARK_BLANKING && framing->lines_before >= height(framing) &&
	    framing->line <= height(framing) / 4)
		finding_note(&framing->findings[RULE_FRAME_LENGTH], VERDICT_INCONCLUSIVE,
			     framing->last_line,
			     "%u of the mode's %u lines come alone, as dummy lines or as a short frame; use --map frame=SIGNAL",
			     framing->line, height(framing));
	else if (next != MARK_SIGNAL)
		return false;
	if (!framing->gated)
		dc_drop_frame(&framing->rules->dc);
	return true;
}

/* @next is what begins the next frame, or MARK_NONE at the capture's end. */
static void end_frame(struct framing *framing, enum frame_mark next, bool blanking)
{
	bool marked = next >= MARK_BLANKING, whole = framing->line >= height(framing);
	struct dc_check *dc = &framing->rules->dc;
	struct dc_frame frame = {
		.number = framing->frame,
		.lines = framing->line,
		.counted = framing->mark == MARK_COUNT,
		.doubtful = framing->mark == MARK_NONE && framing->starts_mid_frame,
		.doubled = may_be_two_frames(framing, next, blanking),
	};

	frame.single = marked && framing->mark >= MARK_BLANKING && !frame.doubled;
	if (drop_stray_lines(framing, next))
		return;
	if (marked && frame.counted && (framing->gated || !dc_count_confirmed(dc))) {
		frame.lines += framing->counted_frames * height(framing);
		take_back_counted_frames(framing, frame.lines);
		whole = true;
	} else if (!framing->gated) {
		dc_end_frame(dc, &frame);
	}
	if (frame.doubled)
		note_two_frames(framing);
	else if (whole && (marked || framing->mark >= MARK_BLANKING))
		finding_pass(&framing->findings[RULE_FRAME_LENGTH]);
	else if (marked && framing->mark != MARK_NONE && !whole)
		note_short_frame(framing, framing->line);
	framing->frame_ended |= marked && (framing->mark >= MARK_BLANKING || !frame.doubtful);
	framing->has_blanking |= next == MARK_BLANKING;
	framing->lines_before = frame.lines;
	framing->doubled_before = frame.doubled;
	framing->frame++;
}

static void begin_frame(struct framing *framing, enum frame_mark mark, bool blanking)
{
	struct finding *length = &framing->findings[RULE_FRAME_LENGTH];

	if (mark >= MARK_BLANKING && length->verdict == VERDICT_ABSENT)
		finding_unchecked(length, "%s", rule_why_unchecked(RULE_FRAME_LENGTH));
	if (framing->lines)
		end_frame(framing, mark, blanking);
	if (mark != MARK_COUNT)
		framing->counted_frames = 0;
	else if (!framing->counted_frames++)
		framing->runs_before_count = framing->rules->runs;
	framing->line = 0;
	framing->mark = mark;
	framing->resumed = false;
	framing->frame_start_seen |= mark >= MARK_BLANKING;
	framing->has_frame_signal |= mark == MARK_SIGNAL;
}

static enum frame_mark mark_of_line(const struct framing *framing, bool blanking)
{
	if (framing->edge)
		return MARK_SIGNAL;
	if (framing->has_frame_signal)
		return MARK_NONE;
	if (blanking)
		return MARK_BLANKING;
	return framing->line >= height(framing) && !framing->has_blanking ? MARK_COUNT : MARK_NONE;
}

static void check_run(struct framing *framing, const struct pulse *pulse, bool follows_on)
{
	struct alternation *alternation = &framing->alternation[pulse->position.bank];
	/* A dummy line reaches no row, so its polarity is free. */
	bool counts = pulse->polarity_known && framing->line < height(framing) &&
		      (!framing->gated || framing->has_frame_signal);
	struct polarity_line line = {
		.position = pulse->position,
		.level = pulse->polarity,
		.number = framing->lines,
		.frame_start_seen = framing->frame_start_seen,
		.has_frame_signal = framing->has_frame_signal,
	};

	if (!follows_on || !counts)
		alternation->run = 0;
	if (counts)
		polarity_check(alternation, &line, framing->config, &framing->rules->runs);
}

static void take_line(struct framing *framing, const struct pulse *pulses, bool pause)
{
	bool interrupted = framing->idle;
	bool scanned_nothing = framing->lines && framing->idle >= height(framing) &&
			       framing->idle_edges + pulses->frame_edge > 1 && !framing->idle_busy;
	bool blanking = end_idle(framing, false) || pause;
	enum frame_mark mark = mark_of_line(framing, blanking);
	u32 bank;

	if (mark != MARK_NONE || !framing->lines)
		begin_frame(framing, mark, blanking);
	else if (blanking && framing->line / height(framing) == 1)
		framing->resumed = true;
	if (scanned_nothing)
		note_short_frame(framing, 0);
	framing->edge = false;
	framing->lines++;
	framing->last_line = pulses->position;

	for (bank = 0; bank < framing->config->banks; bank++) {
		if (!pulses[bank].started)
			finding_note(&framing->findings[RULE_MISSING_START], VERDICT_VIOLATION,
				     pulses[bank].position, "a line on the other bank only");
		check_run(framing, &pulses[bank],
			  !interrupted && (framing->line || !framing->frame_start_seen));
	}
}

static void write_row(struct framing *framing, const struct pulse *pulses,
		      const struct capture_line *line)
{
	u32 bank;

	dc_take_codes(&framing->rules->dc, line->line, line->model);
	for (bank = 0; bank < framing->config->banks; bank++)
		if (pulses[bank].polarity_known)
			dc_take_polarity(&framing->rules->dc, line->line, pulses[bank].polarity,
					 pulses[bank].position);
}

/**
 * framing_take() - find a latch pulse's line and frame
 * @framing: the capture so far
 * @pulses: what each bank had seen
 * @line: has the model, and receives the position
 */
void framing_take(struct framing *framing, const struct pulse *pulses, struct capture_line *line)
{
	const struct pulse *last = &pulses[framing->config->banks - 1];
	/* The capture may begin between the two banks' start pulses. */
	bool started = framing->latches ? pulses->started || last->started :
					 pulses->started && last->started;
	bool pause;

	framing->edge |= pulses->frame_edge && (started || framing->latches);
	check_latch_period(framing, pulses, started);
	pause = after_pause(framing, pulses->position.time, started);
	if (started)
		take_line(framing, pulses, pause);
	else
		take_idle(framing, pulses);
	framing->latches++;

	line->complete = pulses->filled && last->filled;
	line->frame_start_seen = framing->frame_start_seen;
	line->line = framing->line;
	line->frame = framing->frame;
	line->counted = framing->mark == MARK_COUNT;
	if (line->complete && line->line < height(framing) && !framing->gated)
		write_row(framing, pulses, line);
	framing->line += started;
}

/**
 * framing_finish() - judge what the capture's end, or a gap in it, leaves open
 * @framing: the capture so far; afterwards its position is unknown again
 */
void framing_finish(struct framing *framing)
{
	bool blanking = end_idle(framing, true);

	if (framing->lines)
		end_frame(framing, MARK_NONE, blanking);
	dc_end_series(&framing->rules->dc);
	*framing = (struct framing){
		.config = framing->config,
		.findings = framing->findings,
		.rules = framing->rules,
		.gated = framing->gated,
		.starts_mid_frame = true,
		/* A number is left out, so that no frame seems to follow on across a gap. */
		.frame = framing->frame + !!framing->lines,
	};
}
