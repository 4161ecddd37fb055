// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Refuses captures that a probe has spoilt. The least times become the limits, so one glitch
 * would set a limit that the chips have never been held to.
 */

#include <math.h>

#include "io/input.h"
#include "learn/lesson.h"

/* A pin with this many edges surely pulses. */
#define BUSY_EDGES	8
/* Most of a pin's pulses are this many times as long as a glitch. */
#define GLITCH_RATIO	4

/* The polarity is left out, since boards give it short pulses where a frame and a line meet. */
static const struct {
	u64 pin;
	const char *role;
} pulsing[] = {
	{ WIRE(START), "start" },
	{ WIRE(LATCH), "latch" },
	{ WIRE(GATE_CLOCK), "gate-clock" },
	{ WIRE(GATE_START), "gate-start" },
	{ WIRE(GATE_OFF), "gate-off" },
};

/**
 * struct pulses - the times for which a pin stays at one level
 * @shortest: the shortest of them
 * @count: how many there are
 * @long_count: how many are longer than the time that was asked about
 */
struct pulses {
	struct lapse shortest;
	u32 count;
	u32 long_count;
};

static struct pulses find_pulses(const struct survey *survey, u64 pin, bool high, double long_fs)
{
	struct pulses pulses = { .shortest.fs = INFINITY };
	double begin_fs = NAN;
	u32 i;

	for (i = 0; i < survey->change_count; i++) {
		const struct change *change = &survey->changes[i];
		double fs = change->fs - begin_fs;

		if (!(change->edges & pin))
			continue;
		begin_fs = change->fs;
		if (!!(change->level & pin) == high || isnan(fs))
			continue;
		if (fs < pulses.shortest.fs)
			pulses.shortest = (struct lapse){ fs, change->fs };
		pulses.count++;
		pulses.long_count += fs > long_fs;
	}
	return pulses;
}

static int refuse_glitch(const struct survey *survey, const char *role, const char *what,
			 struct lapse glitch, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -ERANGE,
			   "%.60s: the %s pin has a glitch at %s: a %s of %s, far shorter than its others, which would become a limit; shorten the probes' ground lead, and capture again",
			   input_title(survey->source->trace.path), role,
			   format_duration(glitch.end_fs).text, what, format_time(glitch.fs).text);
}

/* A glitch is shorter than the board's logic can make, or lasts for a single sample. */
static int check_level(const struct lesson *lesson, const struct survey *survey, u32 which,
		       bool high, struct srcdrv_error *error)
{
	struct lapse shortest = find_pulses(survey, pulsing[which].pin, high, 0).shortest;
	struct pulses pulses =
		find_pulses(survey, pulsing[which].pin, high, GLITCH_RATIO * shortest.fs);

	if (shortest.fs < fmax(0.75 * lesson->clock_fs, 1.5 * survey->sample_fs) &&
	    2 * pulses.long_count > pulses.count)
		return refuse_glitch(survey, pulsing[which].role, "pulse", shortest, error);
	return 0;
}

/* A glitch parts a period in two. A divider's uneven periods, or sampling, do not go so far. */
static int check_clock(const struct survey *survey, struct srcdrv_error *error)
{
	if (survey->briefest.fs < 0.55 * survey->clock_fs &&
	    survey->briefest.fs + survey->sample_fs < 0.75 * survey->clock_fs)
		return refuse_glitch(survey, "clock", "period", survey->briefest, error);
	return 0;
}

/* Without both the start and the latch there are no lines, however long the capture is. */
static int check_both_pulse(const struct survey *survey, struct srcdrv_error *error)
{
	u32 starts = survey_edges(survey, WIRE(START)), latches = survey_edges(survey, WIRE(LATCH));

	if (!(survey->present & WIRE(START)) || min(starts, latches) > 1 ||
	    max(starts, latches) < BUSY_EDGES)
		return 0;
	return srcdrv_fail(error, -ERANGE,
			   "%.60s: the %s pin never pulses, though the %s pin does; check its probe, and trigger on it",
			   input_title(survey->source->trace.path),
			   starts < latches ? "start" : "latch", starts < latches ? "latch" : "start");
}

/* Return: 0, or -ERANGE if a capture has a glitch or a dead pin. */
int probes_refuse_spoilt(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct survey *survey;
	int ret = 0;
	u32 which;

	for (survey = lesson->surveys; !ret && survey < lesson->surveys_end; survey++) {
		ret = check_both_pulse(survey, error) ?: check_clock(survey, error);
		for (which = 0; !ret && which < ARRAY_SIZE(pulsing); which++)
			ret = check_level(lesson, survey, which, true, error) ?:
			      check_level(lesson, survey, which, false, error);
	}
	return ret;
}
