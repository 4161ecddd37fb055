// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Where each line of a stretch lies in its frame.
 *
 * A frame begins at a mark: the line that the top row takes, a frame signal, or failing
 * those the first line that is sent after vertical blanking. Lines are counted on from
 * each mark, and back from the first. Without any mark they are only counted.
 */

#include <math.h>
#include <stdlib.h>

#include "capture/journal.h"

/* Lines may differ in length; a time of this many line periods has left one out. */
#define PAUSE_PERIODS		1.75
/* Vertical blanking has a front porch, a sync pulse and a back porch: three lines or more. */
#define BLANKING_LINES		3

static u32 mode_height(const struct journal *journal)
{
	return journal->info->config.mode.v.active;
}

/* Return: the first line of data from @index on, or &stretch.end_line. */
static u64 next_sent(struct journal *journal, u64 index)
{
	while (index < journal->stretch.end_line && !journal_line(journal, index)->sent)
		index++;
	return index;
}

/* Return: the time from a line of data to the next, or 0 if there is none. */
static u64 time_to_next(struct journal *journal, u64 index)
{
	u64 sent_at = journal_line(journal, index)->sent_at, next = next_sent(journal, index + 1);

	return next < journal->stretch.end_line ? journal_line(journal, next)->sent_at - sent_at :
						  0;
}

static bool is_pause(const struct interval *interval)
{
	return interval->idle || interval->periods >= PAUSE_PERIODS;
}

/* Return: whether a frame's worth of lines follow each other from @index on. */
static bool frame_follows(struct journal *journal, u64 index)
{
	u64 last = index + mode_height(journal) - 1;

	return last < journal->stretch.end_line && journal_line(journal, last)->sent &&
	       journal_line(journal, last)->unbroken + 1 >= mode_height(journal);
}

static u64 min_nonzero(u64 ticks, u64 other)
{
	return ticks && other ? min(ticks, other) : ticks + other;
}

/**
 * framing_measure() - number the lines of a stretch, and find the pauses between them
 * @journal: the capture
 *
 * Each time between lines is compared with its neighbours, since the line period may change.
 */
void framing_measure(struct journal *journal)
{
	struct stretch *stretch = &journal->stretch;
	struct capture_line last = { .sent_at = stretch->begin };
	struct interval interval = {};
	u64 index, ticks = 0, period = 0;

	for (index = stretch->first_line; index < stretch->end_line; index++) {
		struct capture_line line = *journal_line(journal, index);

		if (line.sent) {
			period = min_nonzero(ticks, time_to_next(journal, index));
			ticks = last.number ? line.sent_at - last.sent_at : 0;
			interval.periods = period ? ((double)line.sent_at - last.sent_at) / period :
						    1;
			period = min_nonzero(period, ticks);
			stretch->period = min_nonzero(stretch->period, ticks);
			line.before = interval;
			line.number = last.number + 1;
			line.unbroken = last.number && !is_pause(&interval) ? last.unbroken + 1 : 0;
			line.follows_frame = last.number && !line.unbroken &&
					     last.unbroken + 1 >= mode_height(journal);
			stretch->mid_frame |= last.number && !line.unbroken &&
					      last.number < mode_height(journal) && !interval.idle;
			line.waited = period && line.time - line.sent_at >= 1.5 * period;
			stretch->last_sent = line.sent_at;
			last = line;
			interval = (struct interval){};
		} else {
			line.number = last.number;
			line.unbroken = last.unbroken;
			interval.idle++;
			/* The first pulse's start and data may have come before the capture did. */
			interval.busy |= line.busy && index > stretch->first_line;
			interval.marks += line.marked;
			stretch->mid_frame |= !last.number;
		}
		*journal_edit(journal, index) = line;
	}
	interval.periods = period ? ((double)stretch->end - last.sent_at) / period : 1;
	stretch->after = interval;
}

/* Return: whether two lines of codes show the same picture, dither apart. */
bool codes_are_alike(const struct srcdrv_config *config, const u8 *codes, const u8 *others)
{
	u32 column = 0, columns = srcdrv_config_columns(config);
	int slack = BIT(config->chip->bits) / 32;

	while (column < columns && abs(codes[column] - others[column]) <= slack)
		column++;
	return column == columns;
}

static bool lines_are_alike(struct journal *journal, u64 index, u64 other)
{
	const struct srcdrv_config *config = &journal->info->config;
	u8 codes[3 * SRCDRV_MAX_SIZE];

	memcpy(codes, spool_read(journal->codes, journal_line(journal, index)->codes),
	       srcdrv_config_columns(config));
	return codes_are_alike(config, codes,
			       spool_read(journal->codes, journal_line(journal, other)->codes));
}

/*
 * Return: whether the picture confirms that two runs of @count lines, from @first and from
 * @second, go to the same rows: both show the same, and that is not the same in every line.
 */
static bool picture_repeats(struct journal *journal, u64 first, u64 second, u64 count)
{
	bool varies = false;
	u64 i;

	for (i = 0; i < count && second + i < journal->stretch.end_line; i++) {
		if (!lines_are_alike(journal, first + i, second + i))
			return false;
		varies = varies || !lines_are_alike(journal, first, first + i);
	}
	return varies;
}

/* Return: whether @count lines from @first have the opposite polarities of those from @second. */
static bool polarity_flips(struct journal *journal, u64 first, u64 second, u64 count)
{
	u64 i;

	for (i = 0; i < count && second + i < journal->stretch.end_line; i++) {
		bool positive = journal_line(journal, first + i)->pulses->odd_positive;

		if (journal_line(journal, second + i)->pulses->odd_positive == positive)
			return false;
	}
	return true;
}

/*
 * Return: what an interval's latch pulses without a start pulse stand for. Many controllers
 * keep latching through vertical blanking, but then the data pins rest.
 */
static enum idle_kind idle_kind(const struct journal *journal, const struct interval *interval,
				bool frame_over, bool place_known, bool at_end)
{
	bool too_long = interval->marks > 1 ||
			interval->idle > max(mode_height(journal), MOST_SPARE_LINES);

	if (!interval->busy && (frame_over || interval->idle >= BLANKING_LINES))
		return IDLE_BLANKING;
	if (interval->busy && (too_long || (interval->idle == 1 && !at_end)))
		return IDLE_LOST_LINES;
	if (frame_over)
		return IDLE_BLANKING;
	return place_known && (interval->busy || !at_end) ? IDLE_LOST_LINES : IDLE_UNCLEAR;
}

/**
 * struct count - the state of count_from_marks()
 * @place: the place in its frame that the next line gets
 * @marks: how many frames have begun at a mark
 * @pending: the frame signal has risen since the last line
 */
struct count {
	u64 place;
	u64 marks;
	bool pending;
};

/* Return: whether the interval before line @index, or before the stretch's end, is blanking. */
static bool count_interval(struct journal *journal, struct count *count, struct interval *interval,
			   u64 index)
{
	const struct stretch *stretch = &journal->stretch;
	bool full = count->marks ? count->place >= mode_height(journal) :
				   count->place % mode_height(journal) == 0;
	bool over = count->pending || (full && (count->place || !interval->busy)) ||
		    (!stretch->by_signal && !interval->busy && frame_follows(journal, index));
	u64 i;

	interval->kind = idle_kind(journal, interval, over, count->marks || !stretch->mid_frame,
				   index == stretch->end_line);
	for (i = index - interval->idle; i < index; i++)
		journal_edit(journal, i)->place =
			interval->kind == IDLE_LOST_LINES && count->place ? count->place++ :
									    U32_MAX;
	if (interval->idle)
		return interval->kind != IDLE_LOST_LINES;
	return interval->periods >= (over ? PAUSE_PERIODS : BLANKING_LINES);
}

/*
 * Return: whether a signal marks @line as a frame's first. A mark on the stretch's first latch
 * pulse is ignored unless that has data: it may be blanking, or a line whose start pulse was
 * not captured.
 */
static bool has_mark(const struct stretch *stretch, const struct capture_line *line)
{
	return stretch->gated ? line->top :
				line->marked && (line->sent || line->index > stretch->first_line);
}

/* @all_wait: the first latch pulse after each mark but the first is that of the frame before. */
static void count_from_marks(struct journal *journal, bool all_wait)
{
	struct stretch *stretch = &journal->stretch;
	struct count count = {};
	u64 index;

	for (index = stretch->first_line; index < stretch->end_line; index++) {
		struct capture_line line = *journal_line(journal, index);
		/* A line that waits out the pause belongs to the frame in which it was sent. */
		bool later = all_wait ? count.marks :
			     line.waited && line.marked_at > line.sent_at && !stretch->gated;
		bool marked = has_mark(stretch, &line);
		bool blanking;

		count.pending |= marked && !later;
		if (!line.sent)
			continue;
		blanking = count_interval(journal, &count, &line.before, index);
		line.begins_frame = stretch->by_signal ? count.pending :
							 blanking && line.number > 1;
		count.pending = marked && later;
		count.marks += line.begins_frame;
		line.place = line.begins_frame ? 0 : count.place;
		line.anchored = count.marks;
		count.place = line.place + 1;
		*journal_edit(journal, index) = line;
	}
	count_interval(journal, &count, &stretch->after, stretch->end_line);
	stretch->has_marks = count.marks;
}

/**
 * struct frame - the lines from one mark to the next
 * @first: the index of the frame's first line
 * @end: the index of the next frame's first line, or &stretch.end_line
 * @lines: the last line's place, plus one
 * @paused_after: blanking follows the frame
 * @paused_within: there is a pause after as many lines as the mode has
 */
struct frame {
	u64 first;
	u64 end;
	u64 lines;
	bool paused_after;
	bool paused_within;
};

static struct frame frame_at(struct journal *journal, u64 first)
{
	const struct stretch *stretch = &journal->stretch;
	struct frame frame = { .first = first, .paused_after = stretch->after.periods >= 2.5 };

	for (frame.end = first; frame.end < stretch->end_line;
	     frame.end = next_sent(journal, frame.end + 1)) {
		const struct capture_line *line = journal_line(journal, frame.end);

		if (line->begins_frame && frame.end > first) {
			frame.paused_after = is_pause(&line->before);
			break;
		}
		frame.lines = line->place + 1;
		frame.paused_within |= line->place / mode_height(journal) == 1 && !line->unbroken;
	}
	return frame;
}

/*
 * Return: whether each frame's last line waits out the pause. The slow pins alone show that only
 * as a controller starts: no line waits then, so the first frame has one latch pulse fewer.
 */
static bool first_frame_lacks_waiting_line(struct journal *journal, u64 first)
{
	const struct stretch *stretch = &journal->stretch;
	struct frame frame;

	if (!journal->info->wiring.slow || stretch->gated || !stretch->has_marks ||
	    !journal_line(journal, first)->begins_frame)
		return false;
	frame = frame_at(journal, first);
	return frame_at(journal, frame.end).lines == frame.lines + 1;
}

/* Two frames lie between marks if a register that counts frames was taken for the frame signal. */
static bool may_be_two_frames(const struct journal *journal, const struct frame *frame)
{
	return !journal->stretch.gated && frame->lines / 2 >= mode_height(journal) &&
	       (frame->paused_within || mode_height(journal) > MOST_SPARE_LINES ||
		(!frame->paused_after && frame->lines % 2 == 0 && !journal->info->wiring.slow));
}

/* Moves the lines from @first to @end by @shift places, within frames of @length. */
static void move_lines(struct journal *journal, u64 first, u64 end, u64 shift, u64 length,
		       bool anchored, bool guessed)
{
	for (; first < end; first++) {
		struct capture_line *line = journal_edit(journal, first);

		if (line->place != U32_MAX)
			line->place = (line->place + shift) % length;
		line->anchored = anchored;
		line->guessed = guessed;
	}
}

/*
 * Places the lines before the first mark, @lead, by counting back from that mark. @length is
 * the lines of every whole frame, or 0 if the frames differ or there is none.
 */
static void count_back(struct journal *journal, const struct frame *lead, u64 length)
{
	struct frame next = frame_at(journal, lead->end);
	u64 rows = mode_height(journal), count = lead->lines;
	u64 lines = next.end < journal->stretch.end_line ? next.lines : max(next.lines, rows);
	u64 first = lines - min(count, lines);
	bool certain = length ? count == length || (count < length &&
						    (count < rows || journal->stretch.mid_frame)) :
				count == lines && !journal->stretch.mid_frame;

	/* Where lines fill the blanking, nothing shows that it is as long as in later frames. */
	if (certain && first && first < rows && lines > rows &&
	    journal_line(journal, next.first)->unbroken >= count)
		certain = polarity_flips(journal, lead->first, next.first + first, rows - first);
	if (count >= rows && first && picture_repeats(journal, lead->first, next.first, rows)) {
		first = 0;
		certain = true;
	} else if (!certain && first < rows) {
		certain = picture_repeats(journal, lead->first, next.first + first,
					  min(count, rows - first));
	}
	move_lines(journal, lead->first, lead->end, first, U32_MAX, certain, !certain);
}

/* Finds stray lines and doubled frames, and places the lines before the first mark. */
static void survey_frames(struct journal *journal, u64 first)
{
	struct stretch *stretch = &journal->stretch;
	bool leading = !journal_line(journal, first)->begins_frame;
	bool regular = true, single = false, doubled = false;
	struct frame lead = frame_at(journal, first), frame = lead, before = {};
	u64 length = 0, i;

	for (; first < stretch->end_line; before = frame, first = frame.end) {
		bool marked = first != lead.first || !leading, whole;

		frame = frame_at(journal, first);
		whole = marked && (frame.end < stretch->end_line ||
				   (frame.paused_after && frame.lines >= mode_height(journal)));
		/* Dummy lines may come in the middle of blanking. */
		if (whole && !stretch->by_signal && before.lines >= mode_height(journal) &&
		    frame.lines <= mode_height(journal) / 4) {
			for (i = first; i < frame.end; i++)
				journal_edit(journal, i)->stray = true;
			continue;
		}
		doubled |= may_be_two_frames(journal, &frame);
		single |= whole && frame.end < stretch->end_line &&
			  !may_be_two_frames(journal, &frame);
		if (whole && frame.end < stretch->end_line)
			length = length ?: frame.lines;
		regular &= !marked || (whole ? frame.lines == length : frame.lines <= length);
	}
	stretch->doubled = doubled && (!single || mode_height(journal) > MOST_SPARE_LINES);
	if (leading)
		count_back(journal, &lead, regular ? length : 0);
	for (i = stretch->first_line; stretch->doubled && i < stretch->end_line; i++)
		journal_edit(journal, i)->guessed = true;
}

/* Return: whether the polarity changes only from one count of the mode's lines to the next. */
static bool polarity_shows_frames(struct journal *journal, u64 first)
{
	u64 rows = mode_height(journal), i;

	for (i = 0; i < 2 * rows && first + i < journal->stretch.end_line; i++) {
		bool top = journal_line(journal, first + i / rows * rows)->pulses->odd_positive;

		if (journal_line(journal, first + i)->pulses->odd_positive != top)
			break;
	}
	return i == 2 * rows;
}

/* Gives each line of the stretch its place, after framing_measure(). */
void framing_place(struct journal *journal)
{
	struct stretch *stretch = &journal->stretch;
	u64 first = next_sent(journal, stretch->first_line), rows = mode_height(journal), index;

	for (index = stretch->first_line; index < stretch->end_line; index++)
		stretch->by_signal |= has_mark(stretch, journal_line(journal, index));
	stretch->mid_frame |= stretch->gated || journal->info->wiring.slow ||
			      journal->info->wiring.present[0] & WIRE(FRAME);
	count_from_marks(journal, false);
	if (first_frame_lacks_waiting_line(journal, first))
		count_from_marks(journal, true);
	if (stretch->has_marks)
		survey_frames(journal, first);
	else
		move_lines(journal, first, stretch->end_line, 0, rows, false,
			   !picture_repeats(journal, first, first + rows, rows) &&
			   !polarity_shows_frames(journal, first));
}
