// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The limits, from a second reading of the captures by check's own judge. With every limit
 * at its least, the judge measures the board's worst times and finds only its real faults.
 *
 * A sampled time may be a sample longer than it seems, so that is what is written. Where it
 * is between two pulses, and a whole number of bus clocks to within a sample, it is that number.
 * The files' tolerance then lets check pass the very board that they were learned from.
 */

#include <math.h>

#include <srcdrv/chip_file.h>

#include "io/input.h"
#include "learn/lesson.h"
#include "rules/judge.h"

/* How a measured time becomes a limit. */
enum limit_kind {
	LEAST,		/* the board's least time, as it is */
	WITHIN_CLOCK,	/* at most half a clock, which is what a controller can give both sides */
	IN_CLOCKS,	/* the chips count the clock's edges */
	SPECIAL,	/* see set_special_limits() */
};

static const struct learned_limit {
	u32 rule;
	const char *key;
	enum limit_kind kind;
	const char *loose;	/* a value that any capture meets */
} limits[] = {
	{ SRCDRV_RULE_CLOCK_HIGH, "clock-high", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_CLOCK_LOW, "clock-low", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_DATA_SETUP, "data-setup", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_DATA_HOLD, "data-hold", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_INVERT_SETUP, "invert-setup", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_INVERT_HOLD, "invert-hold", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_START_SETUP, "start-setup", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_START_HOLD, "start-hold", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_START_WIDTH_MAX, "start-width-max", SPECIAL, "100us" },
	{ SRCDRV_RULE_DATA_TO_LATCH, "data-to-latch", IN_CLOCKS, "0ns" },
	{ SRCDRV_RULE_LATCH_WIDTH, "latch-width", LEAST, "1ns" },
	{ SRCDRV_RULE_LATCH_WIDTH_MAX, "latch-width-max", SPECIAL, "100us" },
	{ SRCDRV_RULE_LATCH_TO_CLOCK, "latch-to-clock", WITHIN_CLOCK, "0ns" },
	{ SRCDRV_RULE_LATCH_TO_START, "latch-to-start", LEAST, "0ns" },
	{ SRCDRV_RULE_POLARITY_SETUP, "polarity-setup", LEAST, "0ns" },
	{ SRCDRV_RULE_POLARITY_HOLD, "polarity-hold", LEAST, "0ns" },
	{ SRCDRV_RULE_SETTLING, "settling", LEAST, "1ns" },
	{ RULE_GATE_CLOCK_HIGH, "clock-high", LEAST, "0ns" },
	{ RULE_GATE_CLOCK_LOW, "clock-low", LEAST, "0ns" },
	{ RULE_GATE_START_SETUP, "start-setup", LEAST, "0ns" },
	{ RULE_GATE_START_HOLD, "start-hold", LEAST, "0ns" },
	{ RULE_GATE_OFF_WIDTH, "off-width", LEAST, "0ns" },
	{ RULE_ROW_SHUT, "row-shut", LEAST, "1ns" },
	{ RULE_ROW_OPEN, "row-open", LEAST, "1ns" },
};

/* The longest time that a file takes. */
#define LONGEST_FS	(SRCDRV_GATE_MAX_NS * FS_PER_NS)
#define MOST_CLOCKS	255
/* The greatest tolerance that a chip file takes. */
#define CHIP_TOLERANCE_FS (1000 * FS_PER_NS)

/**
 * struct measured - the worst times of all captures
 * @fs: by capture and rule; NAN if it was not measured
 * @dc_passed: a capture has shown that the board leaves no DC
 * @stuck: why a capture of a few lines suggests a stuck polarity pin; or empty
 */
struct measured {
	double fs[LEARN_MAX_CAPTURES][RULE_COUNT];
	bool dc_passed;
	struct srcdrv_error stuck;
};

static enum learned_file file_of(u32 rule)
{
	return rule < SRCDRV_RULE_COUNT ? LEARNED_CHIP : LEARNED_GATE;
}

/* Sets every limit so that any capture meets it. */
void times_relax(struct lesson *lesson)
{
	const struct learned_limit *limit;

	figure_set(lesson, LEARNED_CHIP, "max-clock-khz", MEASURED, "500000");
	figure_set(lesson, LEARNED_GATE, "max-clock-khz", MEASURED, "10000");
	for (limit = limits; limit < limits + ARRAY_SIZE(limits); limit++)
		figure_set(lesson, file_of(limit->rule), limit->key, MEASURED, "%s", limit->loose);
}

static int refuse_board(const struct judgement *judgement, u32 rule, struct srcdrv_error *error)
{
	const struct finding *finding = &judgement->findings[rule];

	srcdrv_error_set(error, "%.60s: %s %s", input_title(judgement->info->trace.source.path),
			 rule == RULE_SAMPLE_RATE ? "nothing can be learned, because of its" :
			 rule == RULE_COMPLETE_LINE ? "capture more lines, since it fails" :
			 "this board is no safe teacher, since it breaks",
			 rule_name(&judgement->info->config, rule).text);
	if (finding->measured)
		srcdrv_error_append(error, ", with %s", format_time(finding->worst.fs).text);
	if (finding->detail.text[0])
		srcdrv_error_append(error, ": %s", finding->detail.text);
	return -ERANGE;
}

static int take_judgement(const struct judgement *judgement, struct measured *measured, double *fs,
			  struct srcdrv_error *error)
{
	const struct finding *findings = judgement->findings;
	u32 rule;

	/* DC is the fault that a user must hear of first, unless the capture itself is spoilt. */
	if (findings[RULE_SAMPLE_RATE].verdict == VERDICT_VIOLATION)
		return refuse_board(judgement, RULE_SAMPLE_RATE, error);
	if (findings[RULE_ALTERNATION].verdict == VERDICT_VIOLATION) {
		if (judgement->dc.verdict > VERDICT_UNCHECKED ||
		    srcdrv_config_has(&judgement->info->config, SRCDRV_KEY_INVERSION))
			return refuse_board(judgement, RULE_ALTERNATION, error);
		/* Another capture's whole frames may yet show that the long run does no harm. */
		refuse_board(judgement, RULE_ALTERNATION, &measured->stuck);
	}
	for (rule = 0; rule < RULE_COUNT; rule++) {
		if (findings[rule].verdict == VERDICT_VIOLATION && rule != RULE_ALTERNATION)
			return refuse_board(judgement, rule, error);
		fs[rule] = findings[rule].measured ? findings[rule].worst.fs : NAN;
	}
	measured->dc_passed |= judgement->dc.verdict >= VERDICT_PASS;
	return 0;
}

/* A wrong size or offset gives the rows the wrong lines, which looks like the board's fault. */
static void doubt_rows(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct srcdrv_config *given = lesson->request->given;
	struct srcdrv_error reason = *error;

	if (srcdrv_config_has(given, SRCDRV_KEY_MODE) ||
	    srcdrv_config_has(given, SRCDRV_KEY_GATE_OFFSET))
		srcdrv_error_set(error, "if the --%s that you gave is right: %s",
				 srcdrv_config_has(given, SRCDRV_KEY_MODE) ? "mode" : "gate-offset",
				 reason.text);
	else if (figure_find(lesson, LEARNED_CONFIG, "height"))
		srcdrv_error_set(error, "if the glass has %u rows, which --mode WxH can correct: %s",
				 lesson->mode.v.active, reason.text);
}

static int measure(struct lesson *lesson, struct measured *measured, struct srcdrv_error *error)
{
	const struct judge_request request = { .dc_limit_uv = DEFAULT_DC_LIMIT_UV };
	int ret = 0;
	u32 i;

	for (i = 0; !ret && i < lesson->request->count; i++) {
		struct capture_source source = source_again(&lesson->request->sources[i], true);
		struct judgement *judgement = NULL;
		struct capture *capture;

		ret = capture_open(&capture, &source, &lesson->config, error) ?:
		      judge_capture(&judgement, capture, &request, error) ?:
		      take_judgement(judgement, measured, measured->fs[i], error);
		if (ret == -ERANGE && judgement)
			doubt_rows(lesson, error);
		if (!ret && judgement->dc.verdict == VERDICT_INCONCLUSIVE)
			figure_note(figure_set(lesson, LEARNED_CONFIG, "DC", GUESSED, "%s", ""),
				    "none, but to be sure capture a still picture: %.140s",
				    judgement->dc.detail.text);
		if (!ret && judgement->info->trace.sampled && !judgement->info->sample_fs)
			figure_note(figure_set(lesson, LEARNED_CONFIG, "sample-rate", GUESSED,
					       "%s", ""),
				    "%.60s gives none, so any limit may be a sample too short; learn again with --sample-rate and --force",
				    input_title(source.trace.path));
		judgement_free(judgement);
		capture_close(capture);
	}
	if (!ret && !measured->dc_passed && measured->stuck.text[0])
		return srcdrv_fail(error, -ERANGE, "%s", measured->stuck.text);
	return ret;
}

/* Return: the fastest bus clock that the board has shown, in whole kHz, rounded up. */
static double fastest_khz(const struct lesson *lesson)
{
	double clock = bus_plan_clock_fs(lesson);

	return ceil(FS_PER_S / 1000 / fmin(lesson->shortest_clock_fs ?: clock, clock) - 0.001);
}

/* Return: how far a time in the capture may be from the truth, either way. */
static double resolution_fs(const struct survey *survey)
{
	/* A sample's time has been rounded, and so may a simulation's edges be. */
	if (survey->sample_fs || fmod(survey->clock_fs, survey->tick_fs))
		return survey->sample_fs + survey->rounding_fs / 2;
	return 0;
}

/* Return: twice the resolution of the finest capture that has measured a file's rules. */
static double tolerance_of(const struct lesson *lesson, const struct measured *measured,
			   enum learned_file file)
{
	u32 rule = file == LEARNED_CHIP ? SRCDRV_RULE_LATCH_WIDTH : RULE_GATE_CLOCK_HIGH, i;
	double finest = INFINITY;

	for (i = 0; i < lesson->request->count; i++)
		if (!isnan(measured->fs[i][rule]))
			finest = fmin(finest, resolution_fs(&lesson->surveys[i]));
	if (isinf(finest))
		return 0;
	return fmin(2 * finest, file == LEARNED_CHIP ? CHIP_TOLERANCE_FS : LONGEST_FS);
}

/* Return: the least time that the board gives a rule, on the safe side; NAN if not measured. */
static double least_fs(const struct lesson *lesson, const struct measured *measured, u32 rule,
		       enum limit_kind kind)
{
	double least = NAN;
	u32 i;

	for (i = 0; i < lesson->request->count; i++) {
		const struct survey *survey = &lesson->surveys[i];
		double fs = measured->fs[i][rule];

		if (isnan(fs))
			continue;
		fs = kind == WITHIN_CLOCK ? fs + survey->sample_fs :
					    bus_between_pulses(lesson, survey, fs);
		least = fmin(least, fmax(fs, 0));
	}
	return least;
}

/* Return: the longest time that the board surely gives a rule; NAN if it was not measured. */
static double most_fs(const struct lesson *lesson, const struct measured *measured, u32 rule)
{
	double most = NAN;
	u32 i;

	for (i = 0; i < lesson->request->count; i++)
		most = fmax(most, measured->fs[i][rule] - lesson->surveys[i].sample_fs);
	return most;
}

/* Sets a limit of @fs, but at least @min_fs, rounded down. */
static struct figure *set_time(struct lesson *lesson, u32 rule, const char *key, enum origin origin,
			       double fs, double min_fs)
{
	bool too_long = fs > LONGEST_FS;
	struct figure *figure;

	/* The plan reckons long times in whole nanoseconds, and rounds some of them up. */
	if (rule >= SRCDRV_RULE_COUNT || rule == SRCDRV_RULE_SETTLING)
		fs = (floor(fs / FS_PER_NS) - (rule == SRCDRV_RULE_SETTLING)) * FS_PER_NS;
	fs = floor(fmin(fmax(fs, min_fs), LONGEST_FS) / FS_PER_PS) * FS_PER_PS;
	figure = figure_set(lesson, file_of(rule), key, origin, "%sns", format_ns(fs).text);
	if (too_long)
		figure_note(figure, "the longest that a file takes; the board gives more");
	return figure;
}

/* Leaves a limit that no capture shows to the part that the file is like. */
static void borrow_limit(struct lesson *lesson, const struct learned_limit *limit, double half_fs)
{
	const char *name = figure_find(lesson, LEARNED_CHIP, "like")->value;
	const struct srcdrv_chip *like =
		srcdrv_part_find(&srcdrv_chip_format, srcdrv_span_of(name));

	figure_note(figure_set(lesson, file_of(limit->rule), limit->key, BORROWED, "%s", ""),
		    "no capture shows it");
	/* A borrowed time must not rule out the board's own clock. */
	if (limit->kind == WITHIN_CLOCK && like->limits[limit->rule].ps * FS_PER_PS > half_fs)
		set_time(lesson, limit->rule, limit->key, GUESSED, half_fs, 0);
}

static void set_limit(struct lesson *lesson, const struct learned_limit *limit, double fs)
{
	bool rsds_data = lesson->config.chip->rsds && (limit->rule == SRCDRV_RULE_DATA_SETUP ||
						       limit->rule == SRCDRV_RULE_DATA_HOLD);
	double clock = bus_plan_clock_fs(lesson), clocks = floor(fs / clock + 0.001);
	double half = FS_PER_S / 1000 / fastest_khz(lesson) / (rsds_data ? 4 : 2);

	/* RSDS data can change at the clock's edges, so its hold time is the chip's to give. */
	if (isnan(fs) || (rsds_data && limit->rule == SRCDRV_RULE_DATA_HOLD))
		borrow_limit(lesson, limit, half);
	else if (limit->kind == WITHIN_CLOCK && fs > half * 1.01)
		figure_note(set_time(lesson, limit->rule, limit->key, MEASURED, fmin(half, 1e9), 0),
			    "the board gives %s; no controller can give both sides more than this",
			    format_time(fs).text);
	else if (limit->kind == WITHIN_CLOCK)
		set_time(lesson, limit->rule, limit->key, MEASURED, fmin(fmin(fs, half), 1e9), 0);
	else if (limit->kind == IN_CLOCKS && clocks <= MOST_CLOCKS)
		figure_set(lesson, LEARNED_CHIP, limit->key, MEASURED, "%.0fclk", clocks);
	else
		set_time(lesson, limit->rule, limit->key, MEASURED,
			 limit->kind == IN_CLOCKS ? clocks * clock : fs,
			 limit->loose[0] == '1' ? FS_PER_NS : 0);
}

/* The longest pulses, and the clocks. */
static void set_special_limits(struct lesson *lesson, const struct measured *measured)
{
	double start_fs = most_fs(lesson, measured, SRCDRV_RULE_START_WIDTH_MAX);
	double latch_fs = most_fs(lesson, measured, SRCDRV_RULE_LATCH_WIDTH_MAX);
	double clock = bus_plan_clock_fs(lesson), clocks = fmax(ceil(start_fs / clock - 0.01), 1);
	double gate_fs =
		fmin(least_fs(lesson, measured, RULE_GATE_CLOCK_PERIOD, LEAST), lesson->line_fs);
	struct figure *delay = figure_find(lesson, LEARNED_CHIP, "start-delay");

	figure_set(lesson, LEARNED_CHIP, "start-width-max", isnan(start_fs) ? GUESSED : MEASURED,
		   "%.0fclk", fmin(clocks, MOST_CLOCKS));
	if (clocks > 1 && delay->origin == MEASURED) {
		delay->origin = GUESSED;
		figure_note(delay, "the board's start pulse is %.0f clocks and srcdrv's is one; if the picture is shifted, lower this",
			    clocks);
	}
	/* Twice the board's pulse leaves room for a slower clock. */
	set_time(lesson, SRCDRV_RULE_LATCH_WIDTH_MAX, "latch-width-max", GUESSED,
		 2 * (latch_fs + clock), 2000 * FS_PER_NS);
	figure_set(lesson, LEARNED_CHIP, "max-clock-khz", lesson->clock_fs ? MEASURED : GIVEN, "%.0f",
		   fastest_khz(lesson));
	if (lesson->has_gate)
		figure_set(lesson, LEARNED_GATE, "max-clock-khz", MEASURED, "%.0f",
			   fmin(ceil(FS_PER_S / 1000 / (gate_fs - 2 * FS_PER_NS)), 10000));
	else
		figure_set(lesson, LEARNED_GATE, "max-clock-khz", BORROWED, "%s", "");
}

/*
 * The plan changes the polarity between a line's start pulse and its latch pulse, and may do
 * so in every line. A board that changes it earlier, or once a frame, gives more than that.
 */
static int cap_polarity_times(struct lesson *lesson, double setup_fs, double hold_fs,
			      struct srcdrv_error *error)
{
	double clock = bus_plan_clock_fs(lesson), room_fs;
	struct srcdrv_plan plan;

	figure_set(lesson, LEARNED_CHIP, "polarity-setup", MEASURED, "0ns");
	figure_set(lesson, LEARNED_CHIP, "polarity-hold", MEASURED, "0ns");
	if (lesson_resolve(lesson, error))
		return -ERANGE;
	srcdrv_plan_init(&plan, &lesson->config);
	room_fs = plan.latch_clock * clock;
	figure_note(set_time(lesson, SRCDRV_RULE_POLARITY_SETUP, "polarity-setup", MEASURED,
			     fmin(setup_fs, room_fs), 0),
		    "%s", setup_fs > room_fs ? "from the start pulse; the board gives more" : "");
	room_fs =
		(plan.line_clocks - fmax(ceil(fmin(setup_fs, room_fs) / clock - 0.001), 1)) * clock;
	figure_note(set_time(lesson, SRCDRV_RULE_POLARITY_HOLD, "polarity-hold", MEASURED,
			     fmin(hold_fs, room_fs), 0),
		    "%s", hold_fs > room_fs + clock ? "the rest of a line; the board gives more" : "");
	return 0;
}

static int set_limits(struct lesson *lesson, const struct measured *measured,
		      struct srcdrv_error *error)
{
	double setup_fs = least_fs(lesson, measured, SRCDRV_RULE_POLARITY_SETUP, LEAST);
	double hold_fs = least_fs(lesson, measured, SRCDRV_RULE_POLARITY_HOLD, LEAST);
	double chip_tolerance = tolerance_of(lesson, measured, LEARNED_CHIP);
	double gate_tolerance = tolerance_of(lesson, measured, LEARNED_GATE);
	const struct learned_limit *limit;

	set_special_limits(lesson, measured);
	for (limit = limits; limit < limits + ARRAY_SIZE(limits); limit++) {
		double fs = least_fs(lesson, measured, limit->rule, limit->kind);

		/* The columns have until their row shuts; a borrowed gate driver takes some too. */
		if (limit->rule == SRCDRV_RULE_SETTLING) {
			if (lesson->config.gate && !lesson->has_gate)
				fs /= 2;
			fs = fmin(fs, least_fs(lesson, measured, RULE_ROW_CHARGE, LEAST));
		}
		if (limit->kind != SPECIAL)
			set_limit(lesson, limit, fs);
	}
	if (!isnan(setup_fs + hold_fs) && cap_polarity_times(lesson, setup_fs, hold_fs, error))
		return -ERANGE;
	if (chip_tolerance)
		figure_note(figure_set(lesson, LEARNED_CHIP, "tolerance-ps", MEASURED, "%.0f",
				       ceil(chip_tolerance / FS_PER_PS)), "for the sampling");
	if (gate_tolerance)
		figure_note(figure_set(lesson, LEARNED_GATE, "tolerance", MEASURED, "%.0fns",
				       ceil(gate_tolerance / FS_PER_NS)), "for the sampling");
	return lesson_resolve(lesson, error);
}

/* Judges the board, and makes its times the limits. Return: 0 or a negative error number. */
int times_learn(struct lesson *lesson, struct srcdrv_error *error)
{
	const struct learn_request *request = lesson->request;
	struct measured measured = {};
	const struct survey *survey;
	bool has_polarity = false;
	int ret = measure(lesson, &measured, error);

	if (ret)
		return ret;
	for (survey = lesson->surveys; survey < lesson->surveys_end; survey++)
		has_polarity |= survey->present & WIRE(POLARITY);
	if (!measured.dc_passed && has_polarity &&
	    (request->size_only || !srcdrv_config_has(request->given, SRCDRV_KEY_MODE)))
		return frames_refuse_short(lesson, "whether the board leaves DC on the glass",
					   error);
	if (!measured.dc_passed)
		figure_note(figure_set(lesson, LEARNED_CONFIG, "DC", GUESSED, "%s", ""),
			    "none; to check the board, capture its polarity pin for three frames");
	return set_limits(lesson, &measured, error);
}
