// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lines of a frame, the top row's line and the inversion, from the surveys. */

#include <math.h>

#include <srcdrv/mapper.h>

#include "learn/lesson.h"

/* A time of this many line periods between two lines has left one out. */
#define PAUSE_PERIODS	1.75
/* A board sends no more dummy lines than this beside its picture, if it pauses at all. */
#define MOST_DUMMY_LINES 8U

/**
 * struct frame - one whole frame of a capture
 * @survey: the capture that has the frame
 * @first: the frame's first line: after the pause, or else after a mark
 * @lines: how many lines it sends
 * @total: its length in line periods, with the blanking
 * @gate_clocks: the gate clock's pulses in it, which no glass has fewer of than rows; or 0
 */
struct frame {
	const struct survey *survey;
	u32 first;
	u32 lines;
	u32 total;
	u32 gate_clocks;
};

static bool follows_pause(const struct survey *survey, u32 line)
{
	return survey->lines[line].sent_fs - survey->lines[line - 1].sent_fs >=
	       PAUSE_PERIODS * survey->line_fs;
}

/* Return: the first line after @line that follows a pause, or the count of lines. */
static u32 next_pause(const struct survey *survey, u32 line)
{
	do
		line++;
	while (line < survey->line_count && !follows_pause(survey, line));
	return line;
}

static struct frame frame_between(const struct survey *survey, u32 first, u32 end)
{
	double fs = survey->lines[end].sent_fs - survey->lines[first].sent_fs;

	return (struct frame){ survey, first, end - first, lround(fs / survey->line_fs), 0 };
}

/*
 * Return: the lines between the first two pauses. One pause will do if it has as many lines on
 * either side, as in a capture of just two frames.
 */
static struct frame frame_by_pauses(const struct survey *survey)
{
	u32 first = next_pause(survey, 0), end = next_pause(survey, first);

	if (end < survey->line_count)
		return frame_between(survey, first, end);
	if (first < survey->line_count && end == 2 * first)
		return frame_between(survey, 0, first);
	return (struct frame){};
}

/* Return: the lines between the first two pulses of gate-start, or else of the frame signal. */
static struct frame frame_by_marks(const struct lesson *lesson, const struct survey *survey)
{
	u64 pin = lesson->has_gate && survey->present & WIRE(GATE_START) ? WIRE(GATE_START) :
									   WIRE(FRAME);
	double all[3], *marks = all;
	u32 found = 0, first = 0, edges = 0, end, i;

	for (i = 0; i < survey->change_count && found < ARRAY_SIZE(all); i++)
		if (survey->changes[i].edges & (survey->changes[i].level ^ lesson->active_low) &
		    pin)
			all[found++] = survey->changes[i].fs;
	if (found < 2)
		return (struct frame){};
	/* A capture that begins just before a mark may have missed the top line's start pulse. */
	if (found > 2 && all[0] < survey->begin_fs + 2 * survey->line_fs)
		marks++;
	while (first < survey->line_count && survey->lines[first].shown_fs < marks[0])
		first++;
	for (end = first; end < survey->line_count && survey->lines[end].shown_fs < marks[1];)
		end++;
	for (i = 0; i < survey->change_count && survey->changes[i].fs < marks[1]; i++)
		edges += survey->changes[i].fs >= marks[0] &&
			 survey->changes[i].edges & WIRE(GATE_CLOCK);
	return (struct frame){
		survey, first, end - first, lround((marks[1] - marks[0]) / survey->line_fs),
		DIV_ROUND_UP(edges, 2)
	};
}

/* A capture with the start pin is preferred, since it shows which line periods have data. */
static struct frame find_frame(const struct lesson *lesson)
{
	const struct survey *survey;
	struct frame best = {};

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++) {
		struct frame marked, paused;

		if (!survey->line_fs || (best.lines && !(survey->present & WIRE(START))))
			continue;
		marked = frame_by_marks(lesson, survey);
		paused = frame_by_pauses(survey);
		if (marked.lines && marked.lines < marked.total &&
		    next_pause(survey, 0) < survey->line_count)
			marked.first = next_pause(survey, 0);
		if (marked.lines || paused.lines)
			best = marked.lines ? marked : paused;
	}
	return best;
}

/* Return: the frame's line @number, modulo its length; past the capture's end, a frame earlier. */
static const struct sent_line *line_of(const struct frame *frame, u32 number)
{
	u32 line = frame->first + number % frame->lines;

	return &frame->survey->lines[line < frame->survey->line_count ? line : line - frame->lines];
}

/*
 * For a board that sends lines all through blanking, which is then the longest run of lines
 * whose data pins rest. Moves &frame.first to the line after that run.
 * Return: the lines of the picture, or 0 if they cannot be told from blanking.
 */
static u32 find_picture(struct frame *frame)
{
	u32 run = 0, longest = 0, end = 0, i;

	for (i = 0; i < 2 * frame->lines; i++) {
		run = line_of(frame, i)->data_moved ? 0 : run + 1;
		if (run > longest) {
			longest = run;
			end = i + 1;
		}
	}
	if (!longest || longest >= frame->lines)
		return 0;
	frame->first = line_of(frame, end) - frame->survey->lines;
	return frame->lines - longest;
}

/*
 * Sets gate-offset. @placed says that &frame.first is known to follow the blanking.
 * Return: how many dummy lines come before the top row's.
 */
static u32 learn_gate_offset(struct lesson *lesson, const struct frame *frame, bool placed)
{
	const struct survey *survey = frame->survey;
	bool paused = frame->lines < frame->total;
	int output = 0;

	if (!lesson->has_gate)
		return 0;
	placed = placed && survey->present & WIRE(GATE_START) &&
		 gate_find_row(lesson, survey, survey->lines[frame->first].shown_fs, &output);
	/* Without the start pin, a last line latched after the pause looks like the first. */
	if (output == -1 && !(survey->present & WIRE(START)))
		output = 0;
	figure_note(figure_set(lesson, LEARNED_CONFIG, "gate-offset",
			       placed && paused ? MEASURED : GUESSED, "%d", max(output, 0)),
		    "%s", placed && paused ? "" : "show pattern:border; its top line must be on the top row");
	return min_t(u32, max(-output, 0), frame->lines - 1);
}

/* Return: whether the rows from @from up to @to have the polarities of @config's inversion. */
static bool has_inversion(const struct frame *frame, const struct srcdrv_config *config, u32 top,
			  u32 from, u32 to)
{
	const struct sent_line *first = line_of(frame, top + from);
	bool flip = first->polarity != srcdrv_odd_outputs_positive(config, from, 0);
	u32 y;

	for (y = from; y < to; y++) {
		const struct sent_line *line = line_of(frame, top + y);
		/* The frame before has the opposite polarity. */
		bool before = line < first;

		if ((line->polarity ^ before ^ flip) != srcdrv_odd_outputs_positive(config, y, 0))
			return false;
	}
	return true;
}

/* Unless the frame is @placed, its first and last lines may be blanking. */
static void learn_inversion(struct lesson *lesson, const struct frame *frame, u32 top, bool placed)
{
	const char *const *names = srcdrv_key_choices(SRCDRV_KEY_INVERSION);
	u32 height = min(lesson->mode.v.active, frame->lines);
	struct srcdrv_config config = {};

	for (; names[config.inversion] && frame->survey->present & WIRE(POLARITY);
	     config.inversion++) {
		/* Column inversion has its one change somewhere in the blanking. */
		bool column = config.inversion == SRCDRV_INVERSION_COLUMN;
		u32 unsure = column && !placed ? height / 4 : 0;

		if (has_inversion(frame, &config, top, unsure, height - unsure)) {
			figure_set(lesson, LEARNED_CONFIG, "inversion", placed ? MEASURED : GUESSED,
				   "%s", names[config.inversion]);
			return;
		}
	}
	figure_note(figure_set(lesson, LEARNED_CONFIG, "inversion", GUESSED, "%s", ""),
		    "dot; the capture shows none of the usual patterns, and any of them will do");
}

/* Return: -ERANGE, with how long a capture must be in @error. */
int frames_refuse_short(const struct lesson *lesson, const char *lack, struct srcdrv_error *error)
{
	double frame_fs = lesson->line_fs * lesson->mode.v.total, longest = 0;
	const struct survey *survey;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		longest = fmax(longest, survey->end_fs - survey->begin_fs);
	return srcdrv_fail(error, -ERANGE,
			   "a capture of %s is too short to show %s; it takes three frames, which is %s%s. The slow pins are enough for that, in a second capture: the latch, the polarity and the gate pins",
			   format_duration(longest).text, lack,
			   frame_fs ? format_duration(3 * frame_fs).text : "50 ms",
			   frame_fs ? "" : " at 60 Hz");
}

/*
 * @seen is from find_picture(), or 0; @top is the dummy lines before the picture.
 * Return: the height, and in @origin how certain that is.
 */
static u32 learn_height(const struct frame *frame, u32 seen, u32 top, enum origin *origin)
{
	u32 lines = frame->lines - top, usual, most;

	if (frame->lines < frame->total) {
		usual = usual_height(max(lines, MOST_DUMMY_LINES) - MOST_DUMMY_LINES, lines);
		/* A board that sends just a usual height has no dummy lines, but a late start. */
		usual = usual ?: usual_height(frame->lines, frame->lines);
		*origin = (usual ? usual == lines : !top) ? MEASURED : GUESSED;
		return usual ?: lines;
	}
	most = min(max(frame->lines, 2U) - 1, frame->gate_clocks ?: U32_MAX);
	usual = usual_height(seen ?: frame->lines * 2 / 3, most);
	*origin = seen && usual == seen ? MEASURED : GUESSED;
	return usual ?: seen ?: most;
}

/* Sets the vertical half of &lesson.mode. Return: 0, or -ERANGE if the captures are too short. */
int frames_learn(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct learn_request *request = lesson->request;
	bool given = srcdrv_config_has(request->given, SRCDRV_KEY_MODE);
	struct srcdrv_axis *v = &lesson->mode.v;
	struct frame frame = find_frame(lesson);
	enum origin origin = GIVEN;
	u32 seen = 0, top;
	bool placed;

	if (given)
		*v = request->given->mode.v;
	if (!frame.lines && given && !request->size_only && lesson->line_fs)
		return 0;
	if (!frame.lines) {
		v->total = 0;
		return frames_refuse_short(lesson, "a whole frame", error);
	}
	if (frame.lines >= frame.total)
		seen = find_picture(&frame);
	placed = seen || frame.lines < frame.total;
	top = learn_gate_offset(lesson, &frame, placed);
	if (!given)
		v->active = learn_height(&frame, seen, top, &origin);
	if (!given || request->size_only)
		v->total = max(frame.total, v->active);
	if (origin == GUESSED)
		figure_note(figure_set(lesson, LEARNED_CONFIG, "height", GUESSED, "%s", ""),
			    "%u of the %u lines that are sent; count the rows, and give --mode WxH",
			    v->active, frame.lines);
	learn_inversion(lesson, &frame, top, placed);
	return 0;
}
