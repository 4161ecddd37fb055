// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The source bus's senses, its clock and its lines, from the surveys. */

#include <math.h>
#include <stdlib.h>

#include "learn/lesson.h"

/* Lines whose periods differ by less than this share are alike. */
#define SAME_PERIOD	0.25

/* Return: the survey with the finest times among those that have the clock; or NULL. */
static const struct survey *finest_survey(const struct lesson *lesson)
{
	const struct survey *survey, *best = NULL;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		if (survey->clock_fs && (!best || survey->sample_fs < best->sample_fs))
			best = survey;
	return best;
}

/* Finds whether a pin is active low. Its active level is the one at which it spends less time. */
static void learn_sense(struct lesson *lesson, u64 pin, const char *key)
{
	const struct survey *survey, *best = NULL;
	bool low;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		if (survey_edges(survey, pin) > (best ? survey_edges(best, pin) : 1))
			best = survey;
	low = best && survey_high_share(best, pin) > 0.5;
	lesson->active_low |= low ? pin : 0;
	figure_set(lesson, LEARNED_CHIP, key, best ? MEASURED : GUESSED, "%s", low ? "low" : "high");
}

/*
 * Return: whether the start pin is taken at the rising edge, which is the one far from changes.
 * That is certain only if the changes come so close to the other edge that it cannot take them.
 */
static bool learn_edge(struct lesson *lesson, const struct survey *survey)
{
	bool rsds = lesson->config.chip->rsds, rising = !rsds, clear = false;
	const char *doubt = "capture the clock and the start pin at 8 samples a clock";

	if (survey && survey->sample_fs < survey->clock_fs / 2) {
		clear = fabs(survey->nearness_fs[1] - survey->nearness_fs[0]) >
			fmax(survey->clock_fs / 16, survey->sample_fs / 2);
		rising = clear ? survey->nearness_fs[1] > survey->nearness_fs[0] : rising;
		if (survey->nearness_fs[!rising] > survey->clock_fs / 8) {
			clear = false;
			doubt = "the data is steady at both; if the picture is noisy, swap it";
		}
	}
	/* RSDS takes its start pin at the edge before the one that the key names. */
	figure_note(figure_set(lesson, LEARNED_CHIP, "clock-edge", clear ? MEASURED : GUESSED, "%s",
			       rising != rsds ? "rising" : "falling"),
		    "%s", clear ? "" : doubt);
	return rising;
}

/*
 * Notes when the data of @line moves. @start is the count of clock edges at its start pulse,
 * and @idle the data pins' levels then.
 */
static void follow_data(struct sent_line *line, const struct change *change, u64 start, u64 idle,
			bool rising)
{
	if (!change->data_moved)
		return;
	if (!line->data_moved)
		line->first = change->first_data.edges[rising] - start;
	line->data_moved = true;
	line->last = change->last_data.edges[rising] - start;
	line->returns = change->data == idle;
}

/* Fills in &survey.lines. Without the start pin, every latch pulse is a line. */
static void find_lines(const struct lesson *lesson, struct survey *survey, bool rising)
{
	bool slow = !(survey->present & WIRE(START)), started = false, latched = false;
	struct sent_line line = {}, pending = {};
	u64 start = 0, idle = 0;
	u32 i;

	for (i = 0; i < survey->change_count; i++) {
		const struct change *change = &survey->changes[i];
		u64 begins = change->edges & (change->level ^ lesson->active_low);

		if (started)
			follow_data(&line, change, start, idle, rising);
		if (begins & WIRE(LATCH) && (started || slow)) {
			pending = line;
			pending.sent_fs = slow ? change->fs : line.sent_fs;
			pending.latch = change->clocks.edges[rising] - start;
			pending.polarity = change[-1].level & WIRE(POLARITY);
			started = false;
			latched = true;
		} else if (change->edges & ~begins & WIRE(LATCH) && latched) {
			pending.shown_fs = change->fs;
			survey->lines[survey->line_count++] = pending;
			latched = false;
		}
		if (begins & LEVEL_CARRY && started && !line.carry)
			line.carry = change->clocks.edges[rising] - start;
		if (begins & WIRE(START)) {
			start = change->clocks.edges[rising];
			idle = change->taken[rising];
			/* With no start delay, the first data may come just before the pulse. */
			line = (struct sent_line){ change->fs, .data_moved = change->data != idle };
			started = true;
		}
	}
}

/* The shortest time between two lines is a line period, and the others like it give its mean. */
static void measure_lines(struct survey *survey)
{
	double shortest = INFINITY, sum = 0, fs;
	u32 count = 0, i;

	for (i = 1; i < survey->line_count; i++)
		shortest = fmin(shortest, survey->lines[i].sent_fs - survey->lines[i - 1].sent_fs);
	for (i = 1; i < survey->line_count; i++) {
		fs = survey->lines[i].sent_fs - survey->lines[i - 1].sent_fs;
		sum += fs < shortest * (1 + SAME_PERIOD) ? fs : 0;
		count += fs < shortest * (1 + SAME_PERIOD);
	}
	survey->line_fs = count ? sum / count : 0;
}

static void learn_data_invert(struct lesson *lesson)
{
	const struct survey *survey;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		if (survey->present & WIRES_INVERT && survey->line_count)
			figure_set(lesson, LEARNED_CONFIG, "data-invert", MEASURED, "%s",
				   survey->invert_changes > 2 ? "auto" :
				   survey->invert_high ? "on" : "off");
}

/* Finds the senses, the lines and the clock. Return: 0 or a negative error number. */
int bus_learn(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct survey *finest = finest_survey(lesson), *longest = lesson->surveys;
	struct survey *survey;
	bool rising;

	lesson->active_low = 0;
	learn_sense(lesson, WIRE(START), "start-active");
	learn_sense(lesson, WIRE(LATCH), "latch-active");
	lesson->active_low |= lesson->active_low & WIRE(START) ? LEVEL_CARRY : 0;
	rising = learn_edge(lesson, finest);
	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++) {
		survey->lines = calloc(survey->change_count / 2 + 1, sizeof(*survey->lines));
		if (!survey->lines)
			return srcdrv_fail(error, -ENOMEM, "out of memory");
		find_lines(lesson, survey, rising);
		measure_lines(survey);
		if (survey->line_count > longest->line_count)
			longest = survey;
	}
	lesson->line_fs = longest->line_fs;
	if (finest) {
		lesson->clock_fs = finest->clock_fs;
		if (finest->sample_fs)
			lesson->clock_doubt = 1 - finest->shortest_clock_fs / finest->clock_fs;
		/* Periods that differ only by rounding are one and the same. */
		lesson->shortest_clock_fs = !finest->sample_fs && finest->shortest_clock_fs >=
					    finest->clock_fs - finest->tick_fs ?
					    finest->clock_fs : finest->shortest_clock_fs;
	}
	learn_data_invert(lesson);
	return 0;
}

/* A real carry pulses between a line's start and latch pulses. This one mostly does not. */
static bool start_is_the_carry(const struct survey *survey)
{
	u32 without_carry = 0, i;

	for (i = 0; i < survey->line_count; i++)
		without_carry += !survey->lines[i].carry;
	return survey_edges(survey, LEVEL_CARRY) > 2 && 2 * without_carry >= survey->line_count;
}

/* The polarity changes at most once in a line, and a data inversion pin never or all the time. */
static bool polarity_is_the_inversion(const struct survey *survey)
{
	u32 edges = survey_edges(survey, WIRE(POLARITY)),
	    latches = survey_edges(survey, WIRE(LATCH));

	return (!edges || edges > latches) && survey->invert_changes &&
	       survey->invert_changes <= latches / 2 + 1;
}

/*
 * Panels disagree on which start pin is the input, and on what POL and REV mean.
 * Return: whether two names have been exchanged, so that the captures must be read again.
 */
bool bus_swap_misnamed_pins(struct lesson *lesson)
{
	bool start = false, polarity = false;
	const struct survey *survey;

	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++) {
		start |= survey->present & WIRE(START) && start_is_the_carry(survey);
		polarity |= polarity_is_the_inversion(survey);
	}
	polarity &= !lesson->config.chip->pins.invert[1];
	if (lesson->request->given->chip)
		return false;
	if (start)
		figure_swap(lesson, LEARNED_CHIP, "pin-start-right", "pin-start-left");
	if (polarity)
		figure_swap(lesson, LEARNED_CHIP, "pin-polarity", "pin-invert");
	return start || polarity;
}

/* Return: the period of the mode's bus clock, in which the plan counts. */
double bus_plan_clock_fs(const struct lesson *lesson)
{
	const struct srcdrv_config *config = &lesson->config;

	return FS_PER_S / 1000 * config->chip->lanes / 3 * config->banks / config->mode.clock_khz;
}

/* Return: the most that the board may give, if @survey shows @fs between two pulses' edges. */
double bus_between_pulses(const struct lesson *lesson, const struct survey *survey, double fs)
{
	double doubt = survey->sample_fs + survey->rounding_fs, most = fs + survey->sample_fs;
	double clock = lesson->clock_fs ?: bus_plan_clock_fs(lesson);
	/* The pins' delays differ, so a whole number of clocks may seem a little less. */
	double clocks = floor((fs + doubt) / clock + 0.25);

	/* The plan rounds up to whole clocks, and must not need one more than the board. */
	return clocks * clock >= fs - doubt ? fmin(most, clocks * bus_plan_clock_fs(lesson)) : most;
}
