// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From latch pulses to lines and frames, and the rules that span lines. */

#include "capture/framing.h"

/* Vertical blanking has a front porch, a sync pulse and a back porch: three lines or more. */
#define BLANKING_LINES	3
/* It is shorter than the picture, except on the tiny glass of a simulation. */
#define TINY_GLASS_LINES	100U

static u32 height(const struct frames *frames)
{
	return frames->config->mode.v.active;
}

/*
 * Many controllers keep latching through vertical blanking, without start pulses.
 * Return: whether the latch pulses that have just ended were that, and no fault.
 */
static bool end_idle(struct frames *frames, bool cut_off)
{
	bool frame_over = frames->edge || frames->line >= height(frames);
	u64 idle = frames->idle;
	bool too_long = frames->idle_edges > 1 || idle > max(height(frames), TINY_GLASS_LINES);
	bool blanking;

	frames->idle = 0;
	if (frames->idle_busy)
		blanking = frame_over && (idle > 1 || cut_off) && !too_long;
	else
		blanking = frame_over || idle >= BLANKING_LINES;
	if (!idle || blanking)
		return idle;

	if (frames->adrift && !frames->placed && idle >= BLANKING_LINES && !too_long) {
		finding_note(&frames->findings[RULE_MISSING_START], VERDICT_INCONCLUSIVE,
			     frames->idle_place,
			     "no start pulse before %llu latch pulses in a row, which may be blanking though the data pins change",
			     idle);
		return true;
	}
	if (!frames->lines && !frames->idle_busy) {
		frames->adrift = true;
		return false;
	}
	finding_note(&frames->findings[RULE_MISSING_START],
		     cut_off && !frames->idle_busy ? VERDICT_INCONCLUSIVE : VERDICT_VIOLATION,
		     frames->idle_place, "no start pulse before %llu latch pulse%s%s", idle,
		     idle > 1 ? "s in a row" : "",
		     frames->idle_busy ? ", though the data pins change" :
		     cut_off ? " at the end, which may be blanking" : ", too few for blanking");
	frames->line += idle;
	return false;
}

static void take_idle(struct frames *frames, const struct pulse *pulses)
{
	u32 bank;

	if (!frames->idle++) {
		frames->idle_place = pulses->place;
		frames->idle_busy = false;
		frames->idle_edges = 0;
	}
	frames->idle_edges += pulses->frame_edge;
	/* The first pulse's start may have come before the capture did. */
	if (!frames->latches)
		return;
	if (frames->latches == 1 && !frames->lines)
		frames->idle_place = pulses->place;
	for (bank = 0; bank < frames->config->banks; bank++)
		frames->idle_busy |= pulses[bank].busy;
}

/* Other controllers stop latching there. Only the time from line to line shows how long one is. */
static bool after_pause(struct frames *frames, u64 time, bool started)
{
	u64 ticks = time - frames->last_time;
	bool pause = frames->longest && ticks / BLANKING_LINES >= frames->longest;

	frames->last_time = time;
	if (pause || !started || !frames->lines || frames->idle)
		return pause;
	/* The very first may itself have been a pause. */
	if (frames->lines == 2 && frames->longest / BLANKING_LINES >= ticks)
		frames->longest = 0;
	frames->longest = max(frames->longest, ticks);
	return false;
}

/* A cell that keeps its polarity from frame to frame sees DC, whatever the inversion. */
static void check_frame_polarity(struct frames *frames, const struct pulse *pulse, bool marked,
				 bool whole)
{
	struct alternation *state = &frames->alternation[pulse->place.bank];
	struct finding *finding = &frames->findings[RULE_ALTERNATION];

	if (state->top_known && whole && pulse->polarity != state->top)
		finding_pass(finding);
	else if (state->top_known && whole && marked)
		finding_note(finding, VERDICT_VIOLATION, pulse->place,
			     "two frames in a row begin with the same polarity, which leaves DC on the glass");
	else if (state->top_known && whole)
		finding_note(finding, VERDICT_INCONCLUSIVE, pulse->place,
			     "lines a frame apart have the same polarity, but nothing marks the frames; use --map frame=SIGNAL");
	state->top_known = true;
	state->top = pulse->polarity;
}

/* Return: whether the polarity has now stood for more lines than the inversion explains. */
static bool run_too_long(const struct frames *frames, struct alternation *state)
{
	const struct srcdrv_config *config = frames->config;
	u32 group = config->inversion == SRCDRV_INVERSION_DOT ? 1 :
		    config->inversion == SRCDRV_INVERSION_1_2LINE ? 2 : config->inversion;
	u64 before = state->long_run_at;

	if (config->inversion == SRCDRV_INVERSION_COLUMN)
		return !frames->signalled &&
		       state->run > min(2 * height(frames) - 1, config->mode.v.total);
	/* A frame's last group and the next one's first can have the same polarity. */
	if (state->run != group + 1 || !srcdrv_config_has(config, SRCDRV_KEY_INVERSION))
		return state->run > 2 * group;
	state->long_run_at = frames->lines;
	return frames->placed || (before && frames->lines - before < height(frames) / 2);
}

static void check_line_polarity(struct frames *frames, const struct pulse *pulse)
{
	struct alternation *state = &frames->alternation[pulse->place.bank];
	struct finding *finding = &frames->findings[RULE_ALTERNATION];

	if (state->run && pulse->polarity != state->level) {
		finding_pass(finding);
		state->run = 0;
	}
	state->level = pulse->polarity;
	state->run++;
	if (run_too_long(frames, state))
		finding_note(finding, VERDICT_VIOLATION, pulse->place,
			     "the polarity does not alternate for %llu lines, more than inversion=%s allows",
			     state->run,
			     srcdrv_key_choices(SRCDRV_KEY_INVERSION)[frames->config->inversion]);
}

static void take_line(struct frames *frames, const struct pulse *pulses, bool pause)
{
	bool interrupted = frames->idle, blanking = end_idle(frames, false);
	bool marked = frames->edge || (!frames->signalled && (blanking || pause));
	bool wraps = !frames->signalled && frames->line >= height(frames);
	bool top = marked || wraps || !frames->lines;
	bool whole = frames->signalled ? frames->line < 2 * height(frames) :
					 frames->line == height(frames);
	u32 bank;

	if (top) {
		frames->frame += !!frames->lines;
		frames->line = 0;
	}
	frames->placed |= marked;
	frames->signalled |= frames->edge;
	frames->edge = false;
	frames->lines++;

	for (bank = 0; bank < frames->config->banks; bank++) {
		if (interrupted || (top && frames->placed) || !pulses[bank].polarity_known)
			frames->alternation[bank].run = 0;
		if (!pulses[bank].started)
			finding_note(&frames->findings[RULE_MISSING_START], VERDICT_VIOLATION,
				     pulses[bank].place, "a line on the other bank only");
		if (!pulses[bank].polarity_known)
			continue;
		check_line_polarity(frames, &pulses[bank]);
		if (top)
			check_frame_polarity(frames, &pulses[bank], marked, whole);
	}
}

/* A register that counts frames may have been taken for the frame signal. */
static void note_unmarked_frame(struct frames *frames, struct place place)
{
	u32 rule;

	for (rule = RULE_ALTERNATION; rule <= RULE_PICTURE; rule++)
		if (frames->findings[rule].verdict >= VERDICT_PASS)
			finding_note(&frames->findings[rule], VERDICT_INCONCLUSIVE, place,
				     "the frame signal does not rise for two frames, so the second is not judged; name one that rises in each with --map frame=SIGNAL");
}

/**
 * frames_take() - place a latch pulse in its frame
 * @frames: the capture so far
 * @pulses: what each bank had seen
 * @line: receives the position
 */
void frames_take(struct frames *frames, const struct pulse *pulses, struct capture_line *line)
{
	const struct pulse *last = &pulses[frames->config->banks - 1];
	/* The capture may begin between the two banks' start pulses. */
	bool started = frames->latches ? pulses->started || last->started :
					 pulses->started && last->started;
	bool pause = after_pause(frames, pulses->place.time, started);

	frames->edge |= pulses->frame_edge && (started || frames->latches);
	if (started)
		take_line(frames, pulses, pause);
	else
		take_idle(frames, pulses);
	frames->latches++;

	line->complete = pulses->filled && last->filled;
	line->placed = frames->placed;
	line->line = frames->line;
	line->frame = frames->frame;
	frames->line += started;
	if (started && frames->line == 2 * height(frames))
		note_unmarked_frame(frames, pulses->place);
}

/**
 * frames_finish() - judge what the capture's end, or a gap in it, leaves open
 * @frames: the capture so far; afterwards its position is unknown again
 */
void frames_finish(struct frames *frames)
{
	end_idle(frames, true);
	*frames = (struct frames){
		frames->config, frames->findings, true, .frame = frames->frame + !!frames->lines
	};
}
