// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rules on the order of the lines: their number in a frame, and their polarity. */

#include <stdlib.h>

#include "bus/sites.h"
#include "rules/watches.h"

/* Lines may differ in length; one of this many line periods has left out a latch pulse. */
#define MISSED_LATCH_PERIODS	1.75

/**
 * struct line_state - the part of the watch that each stretch begins afresh
 * @last: the last line of data
 * @marked: the frame of @last began at a mark
 * @last_latch: the time of the last latch pulse
 * @period: the time between the last two lines that followed each other; or 0
 * @idle: the first of the latch pulses without a start pulse since @last
 * @runs: for how many lines each bank's polarity has stayed
 * @long_run_at: the line's number when a run was last longer than the inversion allows; or 0
 */
struct line_state {
	struct capture_line last;
	bool marked;
	u64 last_latch;
	u64 period;
	struct capture_position idle;
	u64 runs[SRCDRV_MAX_BANKS];
	u64 long_run_at[SRCDRV_MAX_BANKS];
};

/**
 * struct line_watch - the lines so far
 * @limits: the capture and its findings
 * @config: the capture's settings
 * @now: this stretch
 * @polarity: the polarity from line to line, which is never a pass: that needs the cells
 * @excerpt_lines: the lines in each frame of a file that srcdrv cut short on purpose; or 0
 */
struct line_watch {
	const struct limits *limits;
	const struct srcdrv_config *config;
	struct line_state now;
	struct finding polarity;
	u64 excerpt_lines;
};

/* Return: the watch, which needs free(); or NULL if out of memory. */
struct line_watch *line_watch_new(const struct limits *limits)
{
	struct line_watch *watch = calloc(1, sizeof(*watch));

	if (watch)
		*watch = (struct line_watch){ limits, &limits->info->config, .excerpt_lines = 0 };
	if (limits->chip->latch_every_line)
		limits_open(limits, RULE_LATCH_EVERY_LINE);
	return watch;
}

const struct finding *lines_polarity(const struct line_watch *watch)
{
	return &watch->polarity;
}

/* Judges the latch pulses without a start pulse in @interval. */
static void check_idle(struct line_watch *watch, const struct interval *interval, bool at_end)
{
	const char *remark = at_end ? " at the end, which may be blanking" :
				      ", too few for blanking";
	bool lost = interval->kind == IDLE_LOST_LINES;

	if (interval->busy)
		remark = lost ? ", though the data pins change" :
				", which may be blanking though the data pins change";
	else if (!lost && !at_end)
		remark = ", which may be blanking";
	if (interval->idle && interval->kind != IDLE_BLANKING)
		finding_note(&watch->limits->findings[RULE_MISSING_START],
			     lost ? VERDICT_VIOLATION : VERDICT_INCONCLUSIVE, watch->now.idle,
			     "no start pulse before %u latch pulse%s%s", interval->idle,
			     interval->idle > 1 ? "s in a row" : "", remark);
}

/* For a chip that needs a latch pulse in every line period. */
static void check_latch_period(struct line_watch *watch, const struct event *event)
{
	struct finding *finding = &watch->limits->findings[RULE_LATCH_EVERY_LINE];
	const struct capture_line *line = event->line;
	struct line_state *now = &watch->now;
	u64 ticks = line->pulses->position.time - now->last_latch;
	bool within_frame = !line->begins_frame && !line->waited && line->place &&
			    line->place < watch->config->mode.v.active &&
			    (line->anchored || !event->stretch->mid_frame);

	if (!now->period || ticks < MISSED_LATCH_PERIODS * now->period) {
		if (now->period)
			finding_pass(finding);
		if (line->sent && !line->before.idle)
			now->period = ticks;
		return;
	}
	finding_note(finding, within_frame ? VERDICT_VIOLATION : VERDICT_INCONCLUSIVE,
		     line->pulses->position, "no latch pulse for %.0f line periods%s",
		     (double)ticks / now->period,
		     within_frame ? " within a frame" :
				    " between frames; the datasheet asks for one in each, and does not except blanking");
}

static void note_short_frame(struct line_watch *watch, u64 lines)
{
	struct finding *finding = &watch->limits->findings[RULE_FRAME_LENGTH];
	struct capture_position position = watch->now.last.pulses->position;
	u32 height = watch->config->mode.v.active;

	watch->excerpt_lines = watch->excerpt_lines ?: lines;
	if (watch->now.last.stray)
		finding_note(finding, VERDICT_INCONCLUSIVE, position,
			     "%llu of the mode's %u lines come alone, as dummy lines or as a short frame; use --map frame=SIGNAL",
			     lines, height);
	else if (watch->limits->info->trace.synthetic && lines == watch->excerpt_lines &&
		 finding->verdict < VERDICT_PASS)
		finding_unchecked(finding, "'srcdrv wave' wrote only %llu of each frame's %u lines",
				  lines, height);
	else
		finding_note(finding, VERDICT_VIOLATION, position,
			     "a frame has only %llu of the mode's %u lines", lines, height);
}

/* @interval follows the frame's last line. A frame that the stretch cuts off may be short. */
static void end_frame(struct line_watch *watch, const struct stretch *stretch,
		      const struct interval *interval, bool cut_off)
{
	struct finding *finding = &watch->limits->findings[RULE_FRAME_LENGTH];
	const struct capture_line *last = &watch->now.last;
	u64 lines = last->place + 1 + (interval->kind == IDLE_LOST_LINES ? interval->idle : 0);
	u32 height = watch->config->mode.v.active;

	if (finding->verdict == VERDICT_ABSENT)
		limits_open(watch->limits, RULE_FRAME_LENGTH);
	if (!last->number)
		return;
	if (stretch->doubled)
		finding_note(finding, VERDICT_INCONCLUSIVE, last->pulses->position,
			     "there are lines for two frames after one mark; name a signal that rises in each with --map frame=SIGNAL");
	else if (watch->now.marked ? lines >= height : last->number >= height)
		finding_pass(finding);
	else if (watch->now.marked && !cut_off)
		note_short_frame(watch, lines);
	if (!cut_off && interval->idle >= height && interval->marks && !interval->busy)
		note_short_frame(watch, 0);
}

/* Return: whether a bank's polarity has stayed for more lines than the inversion allows. */
static bool run_too_long(struct line_watch *watch, const struct capture_line *line, u32 bank)
{
	const struct srcdrv_config *config = watch->config;
	u64 run = watch->now.runs[bank], before = watch->now.long_run_at[bank];
	u32 height = config->mode.v.active, group = config->inversion;

	if (config->inversion == SRCDRV_INVERSION_COLUMN)
		return run > min(2 * height - 1, config->mode.v.total);
	if (config->inversion == SRCDRV_INVERSION_DOT)
		group = 1;
	else if (config->inversion == SRCDRV_INVERSION_1_2LINE)
		group = 2;
	/* A frame's last group and the next one's first can have the same polarity. */
	if (run != group + 1 || !srcdrv_config_has(config, SRCDRV_KEY_INVERSION))
		return run > 2 * group;
	/* That excuse fails if the line's place is known, or for two runs within half a frame. */
	watch->now.long_run_at[bank] = line->number;
	return line->anchored || (before && line->number - before < height / 2);
}

static void check_polarity(struct line_watch *watch, const struct event *event, u32 bank)
{
	const struct capture_info *info = watch->limits->info;
	const struct capture_line *line = event->line;
	const struct pulse *pulse = &line->pulses[bank];
	u64 *run = &watch->now.runs[bank];
	/* A dummy line reaches no row, so its polarity is free. */
	bool counts = pulse->polarity_known && line->place < watch->config->mode.v.active &&
		      !line->stray && (event->stretch->gated ? watch->now.marked :
				       line->anchored || !event->stretch->has_marks);
	bool may_be_dummy = !line->anchored && info->wiring.present[0] & WIRE(FRAME);

	if (!counts || line->before.idle || line->begins_frame ||
	    pulse->odd_positive != watch->now.last.pulses[bank].odd_positive)
		*run = 0;
	*run += counts;
	if (!counts || !run_too_long(watch, line, bank))
		return;
	finding_note(&watch->polarity, may_be_dummy ? VERDICT_INCONCLUSIVE : VERDICT_VIOLATION,
		     pulse->position,
		     "the polarity does not alternate for %llu lines, more than inversion=%s allows",
		     *run, srcdrv_key_choices(SRCDRV_KEY_INVERSION)[watch->config->inversion]);
	watch->polarity.cure = "flip it as often as that, or name the pattern with --inversion";
}

/* Banks of opposite polarity leave no DC, but show as a line down the glass where they meet. */
static void check_seam(struct line_watch *watch, const struct capture_line *line)
{
	struct finding *finding = &watch->limits->findings[RULE_BANK_POLARITY];
	const struct srcdrv_config *config = watch->config;
	struct output_pin left = column_pin(config, 0), right;
	u32 column;

	if (finding->verdict || !line->pulses[0].polarity_known ||
	    !line->pulses[1].polarity_known ||
	    line->pulses[0].odd_positive == line->pulses[1].odd_positive)
		return;
	for (column = 1; column < srcdrv_config_columns(config); column++, left = right) {
		right = column_pin(config, column);
		if (right.chip == left.chip || right.output % 2 == left.output % 2)
			continue;
		finding_note(finding, srcdrv_config_has(config, SRCDRV_KEY_INVERSION) ?
			     VERDICT_INCONCLUSIVE : VERDICT_PASS, line->pulses[1].position,
			     "%s is the opposite of %s, so columns %u and %u share a polarity at the seam of chips %u and %u, which may show as a line",
			     wire_name(config, 1, WIRE_POLARITY).text,
			     wire_name(config, 0, WIRE_POLARITY).text, column - 1, column,
			     left.chip, right.chip);
		return;
	}
}

static void take_line(struct line_watch *watch, const struct event *event)
{
	const struct capture_line *line = event->line;
	u32 bank;

	check_idle(watch, &line->before, false);
	if (line->begins_frame)
		end_frame(watch, event->stretch, &line->before, false);
	watch->now.marked |= line->begins_frame;
	for (bank = 0; bank < watch->config->banks; bank++) {
		if (!line->pulses[bank].started)
			finding_note(&watch->limits->findings[RULE_MISSING_START],
				     VERDICT_VIOLATION, line->pulses[bank].position,
				     "a line on the other bank only");
		check_polarity(watch, event, bank);
	}
	check_seam(watch, line);
	watch->now.last = *line;
}

void lines_take(struct line_watch *watch, const struct event *event)
{
	const struct capture_line *line = event->line;
	struct line_state *now = &watch->now;

	if (event->kind == EVENT_BEGIN)
		*now = (struct line_state){};
	if (event->kind == EVENT_END)
		check_idle(watch, &event->stretch->after, true);
	if (event->kind == EVENT_END && now->marked)
		end_frame(watch, event->stretch, &event->stretch->after, true);
	if (event->kind != EVENT_LATCH)
		return;
	if (watch->limits->chip->latch_every_line && now->last.number)
		check_latch_period(watch, event);
	now->last_latch = line->pulses->position.time;
	if (line->sent)
		take_line(watch, event);
	else if (line->index <=
		 (now->last.number ? now->last.index : event->stretch->first_line) + 1)
		now->idle = line->pulses->position;
}
