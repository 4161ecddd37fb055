// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From latch pulses to lines and frames, and the rule that each line has a start pulse. */

#include "capture/framing.h"

/* Vertical blanking has a front porch, a sync pulse and a back porch: three lines or more. */
#define BLANKING_LINES	3
/* Blanking is at most as long as the picture, or this long for a simulation's tiny glass. */
#define TINY_GLASS_LINES	100U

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
	if (framing->lines == 2 && framing->longest / BLANKING_LINES >= ticks)
		framing->longest = 0;
	framing->longest = max(framing->longest, ticks);
	return false;
}

static void take_line(struct framing *framing, const struct pulse *pulses, bool pause)
{
	bool interrupted = framing->idle, blanking = end_idle(framing, false);
	bool marked = framing->edge || (!framing->has_frame_signal && (blanking || pause));
	bool wraps = !framing->has_frame_signal && framing->line >= height(framing);
	bool top = marked || wraps || !framing->lines;
	bool whole = framing->has_frame_signal ? framing->line < 2 * height(framing) :
						 framing->line == height(framing);
	struct polarity_line line;
	u32 bank;

	if (top) {
		framing->frame += !!framing->lines;
		framing->line = 0;
	}
	framing->frame_start_seen |= marked;
	framing->has_frame_signal |= framing->edge;
	framing->edge = false;
	framing->lines++;

	for (bank = 0; bank < framing->config->banks; bank++) {
		if (interrupted || (top && framing->frame_start_seen) ||
		    !pulses[bank].polarity_known)
			framing->alternation[bank].run = 0;
		if (!pulses[bank].started)
			finding_note(&framing->findings[RULE_MISSING_START], VERDICT_VIOLATION,
				     pulses[bank].position, "a line on the other bank only");
		if (!pulses[bank].polarity_known)
			continue;
		line = (struct polarity_line){
			.position = pulses[bank].position,
			.level = pulses[bank].polarity,
			.number = framing->lines,
			.frame_start_seen = framing->frame_start_seen,
			.has_frame_signal = framing->has_frame_signal,
			.top = top,
			.marked = marked,
			.after_whole_frame = whole,
		};
		polarity_check(&framing->alternation[pulses[bank].position.bank], &line,
			       framing->config, &framing->findings[RULE_ALTERNATION]);
	}
}

/* This happens if a register that counts frames was taken for the frame signal. */
static void note_unmarked_frame(struct framing *framing, struct capture_position position)
{
	u32 rule;

	for (rule = RULE_ALTERNATION; rule <= RULE_PICTURE; rule++)
		if (framing->findings[rule].verdict >= VERDICT_PASS)
			finding_note(&framing->findings[rule], VERDICT_INCONCLUSIVE, position,
				     "the frame signal does not rise for two frames, so the second is not judged; name one that rises in each with --map frame=SIGNAL");
}

/**
 * framing_take() - find a latch pulse's line and frame
 * @framing: the capture so far
 * @pulses: what each bank had seen
 * @line: receives the position
 */
void framing_take(struct framing *framing, const struct pulse *pulses, struct capture_line *line)
{
	const struct pulse *last = &pulses[framing->config->banks - 1];
	/* The capture may begin between the two banks' start pulses. */
	bool started = framing->latches ? pulses->started || last->started :
					 pulses->started && last->started;
	bool pause = after_pause(framing, pulses->position.time, started);

	framing->edge |= pulses->frame_edge && (started || framing->latches);
	if (started)
		take_line(framing, pulses, pause);
	else
		take_idle(framing, pulses);
	framing->latches++;

	line->complete = pulses->filled && last->filled;
	line->frame_start_seen = framing->frame_start_seen;
	line->line = framing->line;
	line->frame = framing->frame;
	framing->line += started;
	if (started && framing->line == 2 * height(framing))
		note_unmarked_frame(framing, pulses->position);
}

/**
 * framing_finish() - judge what the capture's end, or a gap in it, leaves open
 * @framing: the capture so far; afterwards its position is unknown again
 */
void framing_finish(struct framing *framing)
{
	end_idle(framing, true);
	*framing = (struct framing){
		.config = framing->config,
		.findings = framing->findings,
		.starts_mid_frame = true,
		.frame = framing->frame + !!framing->lines,
	};
}
