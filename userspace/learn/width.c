// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The start delay, the width, the chips and the whole mode, from the surveys. */

#include <math.h>

#include "learn/lesson.h"

/**
 * struct data_window - where the data of all lines lies, in clocks from the start pulse
 * @first: the earliest change of the data pins
 * @end: the clock after the last data; 0 if the pins show none
 * @latch: the earliest latch pulse
 * @carry: the pulse on the far end's start pin, in the first line that has one; or 0
 */
struct data_window {
	u32 first;
	u32 end;
	u32 latch;
	u32 carry;
};

static struct data_window find_window(const struct lesson *lesson)
{
	struct data_window window = { U32_MAX, 0, U32_MAX, 0 };
	const struct survey *survey;
	const struct sent_line *line;
	bool returns = true;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++) {
		for (line = survey->lines;
		     survey->clock_fs && line < survey->lines + survey->line_count; line++) {
			window.latch = min(window.latch, line->latch);
			window.carry = window.carry ?: line->carry;
			if (!line->data_moved)
				continue;
			window.first = min(window.first, line->first);
			window.end = max(window.end, line->last);
			returns &= line->returns;
		}
	}
	/* A bus that does not go back to its idle level last changes for the last pixel. */
	if (window.end)
		window.end = min(window.end + !returns, window.latch);
	if (window.end <= window.first)
		window.end = 0;
	return window;
}

static void set_delay(struct lesson *lesson, u32 delay, bool certain)
{
	figure_note(figure_set(lesson, LEARNED_CHIP, "start-delay", certain ? MEASURED : GUESSED, "%u",
			       delay),
		    "%s", certain ? "" :
		    "a black edge would hide it; capture a data pin while the board shows white, and give --mode WxH");
}

static int guess_width(struct lesson *lesson, u32 width, struct srcdrv_error *error)
{
	lesson->mode.h.active = width;
	if (!width)
		return srcdrv_fail(error, -ERANGE,
				   "the captures do not show the width of this glass of %u lines; capture a data pin with the clock while the board shows white, or give --mode WxH",
				   lesson->mode.v.active);
	figure_note(figure_set(lesson, LEARNED_CONFIG, "width", GUESSED, "%s", ""),
		    "%u, unless a black edge hides more; count the columns, and give --mode WxH",
		    width);
	return 0;
}

/*
 * Return: whether the data pins moved for the whole line, so that no black edge hides its
 * beginning. They moved for @seen pixels, and @width is 0 if it is not known.
 */
static bool shows_whole_line(const struct data_window *window, u32 width, u32 seen, u32 pixels)
{
	bool begins_at_once = window->first <= 1;

	if (!width)
		return seen && seen % 8 == 0 && begins_at_once;
	/* A last clock with the same data as the one before does not show. */
	if (DIV_ROUND_UP(width, pixels) * pixels > seen + pixels)
		return false;
	return seen >= width || begins_at_once;
}

/* Sets the width and the start delay. @pixels is the number of pixels in a bus clock. */
static int learn_window(struct lesson *lesson, const struct data_window *window, u32 pixels,
			struct srcdrv_error *error)
{
	const struct srcdrv_config *given = lesson->request->given;
	bool has_delay = srcdrv_config_has(given, SRCDRV_KEY_START_DELAY);
	u32 delay = has_delay ? given->start_delay : lesson->config.chip->start_delay;
	u32 room = window->latch == U32_MAX ? U32_MAX :
					      (window->latch - min(delay, window->latch)) * pixels;
	u32 seen = window->end ? (window->end - window->first) * pixels : 0;
	u32 height = lesson->mode.v.active, width = usual_width(height, seen, max(room, seen));
	bool whole;

	if (srcdrv_config_has(given, SRCDRV_KEY_MODE))
		width = given->mode.h.active;
	else if (usual_width(height, seen, seen))
		width = seen;
	whole = shows_whole_line(window, width, seen, pixels);
	lesson->mode.h.active = width ?: seen;
	if (window->end && (whole || !width) && window->first <= SRCDRV_MAX_START_DELAY) {
		set_delay(lesson, window->first, whole);
		width = lesson->mode.h.active;
	} else {
		/* The data that was seen must lie within the line. */
		delay = min(delay, window->first);
		width = width ?: window->end ? (window->end - delay) * pixels : 0;
		if (window->end > delay + DIV_ROUND_UP(width, pixels))
			delay = min_t(u32, window->end - DIV_ROUND_UP(width, pixels),
				      SRCDRV_MAX_START_DELAY);
		set_delay(lesson, delay, false);
		whole = false;
	}
	if (srcdrv_config_has(given, SRCDRV_KEY_MODE) || (whole && usual_width(height, seen, seen)))
		return 0;
	return guess_width(lesson, width, error);
}

static bool fills_whole_chips(u32 outputs, u32 columns, u32 lanes)
{
	return outputs && columns % outputs == 0 && outputs % lanes == 0 && outputs % 2 == 0 &&
	       outputs >= SRCDRV_MIN_OUTPUTS && outputs <= SRCDRV_MAX_OUTPUTS &&
	       columns / outputs <= SRCDRV_MAX_CHIPS;
}

/* Any count with the right total gives the same bus, as long as the polarity runs on at a seam. */
static u32 guess_outputs(u32 columns, u32 lanes)
{
	static const u32 usual[] = { 480, 384, 402, 420, 600, 720, 960, 642, 684 };
	u32 outputs, i;

	for (i = 0; i < ARRAY_SIZE(usual); i++)
		if (fills_whole_chips(usual[i], columns, lanes))
			return usual[i];
	for (outputs = min_t(u32, columns, SRCDRV_MAX_OUTPUTS); outputs; outputs--)
		if (fills_whole_chips(outputs, columns, lanes))
			return outputs;
	return columns <= SRCDRV_MAX_OUTPUTS ? max_t(u32, columns, SRCDRV_MIN_OUTPUTS) : 6;
}

static void learn_outputs(struct lesson *lesson, const struct data_window *window, u32 banks)
{
	const struct srcdrv_config *given = lesson->request->given;
	u32 lanes = lesson->config.chip->lanes, carried = window->carry * lanes;
	u32 columns =
		DIV_ROUND_UP(3 * lesson->mode.h.active + given->offset, lanes * banks) * lanes;
	struct srcdrv_config config = *given;
	struct srcdrv_error ignored;

	srcdrv_config_set_mode(&config, &lesson->mode);
	config.given &= BIT(SRCDRV_KEY_MODE) | BIT(SRCDRV_KEY_CHIPS) | BIT(SRCDRV_KEY_OFFSET);
	config.gate = NULL;
	if (srcdrv_config_has(given, SRCDRV_KEY_OUTPUTS))
		figure_set(lesson, LEARNED_CHIP, "outputs", GIVEN, "%u", given->outputs);
	else if (given->chip && !srcdrv_config_resolve(&config, &ignored))
		figure_set(lesson, LEARNED_CHIP, "outputs", GIVEN, "%u", config.outputs);
	else if (srcdrv_config_has(given, SRCDRV_KEY_CHIPS))
		figure_set(lesson, LEARNED_CHIP, "outputs", GIVEN, "%u",
			   DIV_ROUND_UP(columns * banks, given->chips * lanes) * lanes);
	else if (carried >= SRCDRV_MIN_OUTPUTS && 2 * carried <= columns + lanes)
		figure_note(figure_set(lesson, LEARNED_CHIP, "outputs", MEASURED, "%u", carried),
			    "from the first chip's start output");
	else
		figure_note(figure_set(lesson, LEARNED_CHIP, "outputs", GUESSED, "%u",
				       guess_outputs(max(columns, carried), lanes)),
			    "count the chips along the glass, and give --chips, which decides the resistors");
	figure_set(lesson, LEARNED_CONFIG, "banks", MEASURED, "%u", banks);
}

/* The panel has no sync pins, so the sync pulses may lie anywhere in the blanking. */
static void place_sync(struct srcdrv_axis *axis)
{
	u32 blank = axis->total - axis->active;

	axis->sync_start = axis->active + blank / 4;
	axis->sync_end = axis->sync_start + DIV_ROUND_UP(blank, 4);
}

static int learn_totals(struct lesson *lesson, u32 pixels, struct srcdrv_error *error)
{
	struct srcdrv_mode *mode = &lesson->mode;
	double clocks = lesson->line_fs / lesson->clock_fs;
	/* The short runs of a gated clock give its period only so well. */
	double doubt = fmax(lesson->clock_doubt, 0.002);

	if (!lesson->clock_fs)
		return srcdrv_fail(error, -ERANGE,
				   "no capture has the bus clock; add one of a few lines with the clock, the start pin, the latch and a data pin, at 4 samples a clock or more");
	if (fabs(round(clocks) / clocks - 1) <= lesson->clock_doubt)
		mode->h.total = fmin(round(clocks) * pixels, U32_MAX);
	else
		mode->h.total = fmin(round(clocks * pixels), U32_MAX);
	mode->h.total = max(mode->h.total, mode->h.active);
	/* A line period is known more exactly than a clock's, and is a whole number of pixels. */
	if (fabs(clocks * pixels / mode->h.total - 1) <= doubt) {
		lesson->shortest_clock_fs *= clocks * pixels / mode->h.total;
		lesson->clock_fs = lesson->line_fs * pixels / mode->h.total;
	}
	mode->clock_khz = fmin(round(FS_PER_S / 1000 * pixels / lesson->clock_fs), U32_MAX);
	place_sync(&mode->h);
	place_sync(&mode->v);
	return 0;
}

/* Return: what is only a guess in the learned mode; or NULL. */
static const char *doubt_of_mode(struct lesson *lesson)
{
	if (lesson->clock_doubt * lesson->line_fs > lesson->clock_fs / 2)
		return "the clock runs too briefly to count a line's clocks; sample faster";
	if (figure_find(lesson, LEARNED_CONFIG, "width") ||
	    figure_find(lesson, LEARNED_CONFIG, "height"))
		return "its size; the clock and the totals are measured";
	return NULL;
}

/* Completes &lesson.mode, and sets the figures that follow from it. Return: 0 or -ERANGE. */
int width_learn(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct learn_request *request = lesson->request;
	bool given = srcdrv_config_has(request->given, SRCDRV_KEY_MODE) && !request->size_only;
	struct data_window window = find_window(lesson);
	const struct srcdrv_mode *mode = &lesson->mode;
	const struct survey *survey;
	u32 banks = 1, pixels;
	const char *doubt;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		banks = max(banks, survey->banks);
	pixels = lesson->config.chip->lanes / 3 * banks;
	if (given)
		lesson->mode = request->given->mode;
	/* Without a mode or a clock, learn_totals() gives the better reason. */
	if ((given || lesson->clock_fs) && learn_window(lesson, &window, pixels, error))
		return -ERANGE;
	if (!given && learn_totals(lesson, pixels, error))
		return -ERANGE;
	doubt = doubt_of_mode(lesson);
	figure_note(figure_set(lesson, LEARNED_CONFIG, "mode",
			       given ? GIVEN : doubt ? GUESSED : MEASURED,
			       "%s %u %u %u %u %u %u %u %u", SRCDRV_MHZ(mode->clock_khz),
			       mode->h.active, mode->h.sync_start, mode->h.sync_end, mode->h.total,
			       mode->v.active, mode->v.sync_start, mode->v.sync_end, mode->v.total),
		    "%s", given ? "" : doubt ?: "but the syncs, which reach no pin of the glass");
	learn_outputs(lesson, &window, banks);
	return 0;
}
