// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What a capture's times mean, and its steps with times that the decoder can use. */

#include <math.h>

#include "capture/timebase.h"
#include "io/units.h"
#include "trace/format.h"

/* A period within this of another is taken for the same. */
#define SAME_PERIOD	1.01
#define MAX_BUS_CLOCK_HZ 10e9

/**
 * struct given - what the command line says about time; 0 for what it leaves out
 * @unit_fs: from --timescale
 * @sample_hz: from --sample-rate
 * @clock_hz: from --bus-clock
 */
struct given {
	double unit_fs;
	double sample_hz;
	double clock_hz;
};

static int refuse_option(struct srcdrv_error *error, const char *option, const char *text,
			 const char *wanted)
{
	return srcdrv_fail(error, -EINVAL, "--%s: %s is not %s", option,
			   srcdrv_quote(srcdrv_span_of(text)).text, wanted);
}

static int parse_options(const struct capture_source *source, struct given *given,
			 struct srcdrv_error *error)
{
	*given = (struct given){
		.unit_fs = source->timescale ? parse_timescale_fs(source->timescale) : 0,
		.sample_hz = source->sample_rate ? parse_rate_hz(source->sample_rate) : 0,
		.clock_hz = source->bus_clock ? parse_rate_hz(source->bus_clock) : 0,
	};
	if (source->timescale && !given->unit_fs)
		return refuse_option(error, "timescale", source->timescale,
				     "a time from 1fs to 1000s, such as 1ns");
	if (source->sample_rate && !given->sample_hz)
		return refuse_option(error, "sample-rate", source->sample_rate,
				     "a rate of 1Hz or more, such as 500MHz");
	/* A bare 32.5 is surely not meant as hertz, and would pass every time. */
	if (source->bus_clock && (given->clock_hz < 1e3 || given->clock_hz > MAX_BUS_CLOCK_HZ))
		return refuse_option(error, "bus-clock", source->bus_clock,
				     "a rate from 1kHz to 10GHz, such as 32.5MHz");
	return 0;
}

static bool same_levels(const struct trace_step *a, const struct trace_step *b)
{
	return !memcmp(a->level, b->level, sizeof(a->level)) &&
	       !memcmp(a->unknown, b->unknown, sizeof(a->unknown));
}

/* Keeps the steps in which a pin changes, and the last one for its time. */
static int read_ahead(struct timebase *timebase, struct srcdrv_error *error)
{
	struct trace_step steps[TIMEBASE_AHEAD], *kept = timebase->ahead;
	int count, i, n = 0;

	do {
		count = trace_read(&timebase->info->trace, steps, ARRAY_SIZE(steps), error);
		for (i = 0; i < count; i++) {
			u64 since = n ? steps[i].time - kept[n - 1].time : 0;

			if (since && (since < timebase->shortest || !timebase->shortest))
				timebase->shortest = since;
			if (n > 1 && same_levels(&kept[n - 1], &kept[n - 2]))
				n--;
			kept[n++] = steps[i];
		}
	} while (count > 0 && n < TIMEBASE_AHEAD);
	timebase->ahead_count = n;
	return min(count, 0);
}

/* Return: the clock wire's first period in the file's units, or 0 if it does not run. */
static u64 first_period(const struct timebase *timebase)
{
	const struct trace_step *step;
	u64 first = 0;
	u32 edges = 0;

	for (step = timebase->ahead + 1; step < timebase->ahead + timebase->ahead_count; step++) {
		if (!((step->level[0] ^ step[-1].level[0]) & WIRE(CLOCK) &
		      ~(step->unknown[0] | step[-1].unknown[0])))
			continue;
		if (!edges)
			first = step->time;
		if (++edges == 3)
			return step->time - first;
	}
	return 0;
}

/* Return: whether the changes that were read ahead suit a clock of this many units. */
static bool fits_grid(const struct timebase *timebase, double clock_units)
{
	struct resampler trial = timebase->resampler;
	int i;

	trial.clock_units = clock_units;
	for (i = 0; i < SRCDRV_MAX_BANKS; i++)
		trial.ignored[i] |= WIRE(CLOCK);
	for (i = 0; i < timebase->ahead_count; i++)
		if (resampler_take(&trial, &timebase->ahead[i]))
			return false;
	return true;
}

/*
 * Return: the file's units in one sample. A writer that draws a clock gives each sample two
 * timestamps, unless the clock wire was left out.
 */
static double drawn_sample(const struct timebase *timebase)
{
	double shortest = max_t(u64, timebase->shortest, 1);

	return fits_grid(timebase, 2 * shortest) ? 2 * shortest : shortest;
}

static bool has_changes_within(const struct timebase *timebase, double units)
{
	int i;

	for (i = 2; i < timebase->ahead_count; i++)
		if (timebase->ahead[i].time - timebase->ahead[i - 1].time <= units &&
		    !same_levels(&timebase->ahead[i], &timebase->ahead[i - 1]))
			return true;
	return false;
}

/*
 * A writer that is not known may give real times, or count its samples under any
 * unit. The times are believed if the pins change a whole number of clocks apart.
 */
static double find_clock_units(const struct timebase *timebase, const struct given *given)
{
	const struct capture_info *info = timebase->info;
	double sample_hz = given->sample_hz ?: info->trace.sample_hz;
	double sample = sample_hz ? fmax(FS_PER_S / sample_hz / info->unit_fs, 1) : 1;
	double clock = FS_PER_S / given->clock_hz / info->unit_fs;

	if (sample <= clock * SAME_PERIOD &&
	    (given->unit_fs || given->sample_hz || fits_grid(timebase, fmax(clock, sample)) ||
	     !has_changes_within(timebase, 2 * sample * SAME_PERIOD)))
		return fmax(clock, sample);
	trace_warn(&info->trace, "its times do not suit a clock of %.6g MHz, so each of its samples, said to last %s, is taken for one clock",
		   given->clock_hz / 1e6, format_time(sample * info->unit_fs).text);
	return sample;
}

/* One sample cannot hold both halves of an RSDS clock, nor compare the clock's two wires. */
static void drop_unusable_pins(struct timebase *timebase)
{
	struct capture_info *info = timebase->info;
	struct resampler *resampler = &timebase->resampler;
	struct wiring *wiring = &info->wiring;
	u64 wires = info->config.chip->rsds ? WIRES_DATA | WIRES_INVERT : 0;
	u32 sides = SIDES_DATA_N | BIT(SIDE_CLOCK_N), bank;

	for (bank = 0; bank < wiring->banks; bank++) {
		resampler->ignored[bank] = wires | WIRE(CLOCK);
		resampler->ignored[SIDE_WORD] |= (u64)sides << bank * SIDE_BANK_BITS;
	}
	wiring_drop(wiring, wires, sides);
	resampler->banks = wiring->banks;
	resampler->rsds = info->config.chip->rsds;
}

/* Chooses TIMEBASE_CLOCKS. A bus clock is @clock_units in the file, and lasts @clock_fs. */
static void use_clock_timebase(struct timebase *timebase, double clock_units, double clock_fs)
{
	struct capture_info *info = timebase->info;

	info->timebase = TIMEBASE_CLOCKS;
	timebase->resampler.clock_units = clock_units;
	/* Whole femtoseconds keep a time of n clocks exactly equal to a limit of n clocks. */
	info->tick_fs = round(clock_fs / RESAMPLER_TICKS);
	info->sample_fs = RESAMPLER_TICKS * info->tick_fs;
	info->unit_fs = info->sample_fs / clock_units;
}

static int refuse_counted_times(const struct timebase *timebase, u64 period, bool drawn,
				struct srcdrv_error *error)
{
	const struct capture_info *info = timebase->info;

	trace_fail(&info->trace, error, "its times count the analyser's samples");
	if (period && info->trace.tick_fs)
		srcdrv_error_append(error, ", or the clock would be %.4g GHz",
				    FS_PER_S / 1e9 / (period * info->trace.tick_fs));
	if (drawn || !period)
		srcdrv_error_append(error, "; if each sample is a bus clock, give its rate, such as --bus-clock 32.5MHz");
	if (drawn)
		return -EINVAL;
	srcdrv_error_append(error, "; %sgive %s", period ? "" : "or else ",
			    info->trace.draws_clock ?
			    "their rate with --sample-rate, such as --sample-rate 130MHz" :
			    "the time of one sample with --timescale, such as --timescale 10ns");
	return -EINVAL;
}

/* For --bus-clock, and for the writers of FPGAs' own analysers. */
static int open_synchronous(struct timebase *timebase, const struct given *given,
			    struct srcdrv_error *error)
{
	struct capture_info *info = timebase->info;
	const struct trace *trace = &info->trace;
	u64 period = first_period(timebase);
	double sample = trace->draws_clock ? drawn_sample(timebase) : 1;
	bool drawn = trace->draws_clock && period == sample;
	/* The period that a writer draws is a setting, which the user may have left alone. */
	bool counted = trace->counts_samples || (trace->draws_clock &&
		       clock_is_absurd(info->config.chip, sample * trace->tick_fs));

	if (counted && !given->unit_fs)
		info->unit_fs = given->sample_hz ? FS_PER_S / given->sample_hz / sample : 0;
	if (given->clock_hz && period && !drawn)
		return trace_fail(&info->trace, error, "--bus-clock is for a capture without a clock, but %s runs in this one; leave the option out%s",
			      wire_name(&info->config, 0, WIRE_CLOCK).text,
			      info->unit_fs ? "" : ", and give --sample-rate");
	if (given->clock_hz) {
		drop_unusable_pins(timebase);
		if (info->unit_fs && !trace->draws_clock)
			sample = find_clock_units(timebase, given);
		use_clock_timebase(timebase, sample, FS_PER_S / given->clock_hz);
		return 0;
	}
	if (!info->unit_fs)
		return refuse_counted_times(timebase, period, drawn, error);
	info->timebase = TIMEBASE_SAMPLED;
	info->tick_fs = info->unit_fs;
	info->sample_fs = sample * info->unit_fs;
	info->drawn = drawn;
	if (drawn) {
		drop_unusable_pins(timebase);
		use_clock_timebase(timebase, sample, info->sample_fs);
	}
	return 0;
}

/* A table's digits round nothing if a sample is a whole number of the last one. */
static double find_rounding_fs(const struct capture_info *info)
{
	double digit_fs = info->trace.last_digit_ticks * info->tick_fs;

	if (info->sample_hz && digit_fs && digit_fs < info->sample_fs &&
	    fabs(remainder(info->sample_fs, digit_fs)) > digit_fs / 1000)
		return digit_fs;
	return info->tick_fs;
}

/**
 * timebase_open() - work out what a capture's times mean
 * @timebase: with its capture, which loses the pins that it cannot show
 * @source: the user's options
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int timebase_open(struct timebase *timebase, const struct capture_source *source,
		  struct srcdrv_error *error)
{
	struct capture_info *info = timebase->info;
	const struct trace *trace = &info->trace;
	struct given given;
	int ret = parse_options(source, &given, error);

	if (ret)
		return ret;
	info->unit_fs = given.unit_fs / (trace->ticks_per_unit ?: 1) ?: trace->tick_fs;
	if (!info->unit_fs && trace->ticks_are_samples && given.sample_hz)
		info->unit_fs = FS_PER_S / given.sample_hz;
	info->tick_fs = info->unit_fs;
	if (!info->unit_fs && trace->ticks_per_unit) {
		ret = trace_fail(trace, error,
				 "its times have no unit; give it with --timescale, such as --timescale 1s");
	} else if (given.clock_hz || trace->counts_samples || trace->no_hold_times) {
		ret = read_ahead(timebase, error);
		if (!ret)
			ret = open_synchronous(timebase, &given, error);
	} else if (info->unit_fs) {
		info->sample_hz = given.sample_hz ?: trace->sample_hz;
	} else if (trace->ticks_are_samples) {
		ret = trace_fail(trace, error,
				 "%s; if its rows count samples, give --sample-rate, --timescale or --bus-clock",
				 trace_why_no_timescale(trace));
	} else {
		ret = trace_fail(&info->trace, error,
				 "%s; give it with --timescale, such as --timescale 1ns",
				 trace_why_no_timescale(trace));
	}
	if (info->sample_hz)
		info->sample_fs = FS_PER_S / info->sample_hz;
	info->rounding_fs = find_rounding_fs(info);
	return ret;
}

/* Return: 1 with a step in &timebase.ahead, 0 at the file's end, or a negative error number. */
static int refill(struct timebase *timebase, struct srcdrv_error *error)
{
	int count;

	if (timebase->ahead_taken < timebase->ahead_count)
		return 1;
	count = trace_read(&timebase->info->trace, timebase->ahead, ARRAY_SIZE(timebase->ahead),
			   error);
	timebase->ahead_count = max(count, 0);
	timebase->ahead_taken = 0;
	return min(count, 1);
}

static int refuse_step(const struct timebase *timebase, int ret, u64 time,
		       struct srcdrv_error *error)
{
	const struct capture_info *info = timebase->info;
	const struct resampler *resampler = &timebase->resampler;

	if (ret == -EOVERFLOW)
		return trace_fail(&info->trace, error, "the time %llu is past the limit of 2^61 clocks",
			      time);
	return trace_fail(&info->trace, error, "pins change at the times %llu and %llu, %.4g clocks of %.6g MHz apart, so it does not have one sample for each such clock; check --bus-clock",
		      resampler->held.time, time,
		      (time - resampler->held.time) / resampler->clock_units,
		      FS_PER_S / 1e6 / info->sample_fs);
}

static int read_clocks(struct timebase *timebase, struct trace_step *steps, int room,
		       struct srcdrv_error *error)
{
	struct resampler *resampler = &timebase->resampler;
	struct trace_step *step;
	int count = 0, ret;

	while ((count += resampler_give(resampler, steps + count, room - count)) < room) {
		ret = refill(timebase, error);
		if (ret < 0)
			return ret;
		if (!ret) {
			resampler_finish(resampler);
			return count + resampler_give(resampler, steps + count, room - count);
		}
		step = &timebase->ahead[timebase->ahead_taken++];
		wiring_undo_inversions(&timebase->info->wiring, step, 1);
		ret = resampler_take(resampler, step);
		if (ret)
			return refuse_step(timebase, ret, step->time, error);
	}
	return count;
}

/**
 * timebase_read() - read the next steps, with the levels and times that the decoder expects
 * @timebase: after timebase_open()
 * @steps: receives them
 * @room: how many fit
 * @error: receives the reason for a failure
 *
 * Return: as trace_read().
 */
int timebase_read(struct timebase *timebase, struct trace_step *steps, int room,
		  struct srcdrv_error *error)
{
	struct capture_info *info = timebase->info;
	int count = min(timebase->ahead_count - timebase->ahead_taken, room);

	if (info->timebase == TIMEBASE_CLOCKS) {
		count = read_clocks(timebase, steps, room, error);
		info->end = timebase->resampler.out.time;
		return count;
	}
	memcpy(steps, timebase->ahead + timebase->ahead_taken, count * sizeof(*steps));
	timebase->ahead_taken += count;
	count = count ?: trace_read(&info->trace, steps, room, error);
	wiring_undo_inversions(&info->wiring, steps, max(count, 0));
	info->end = info->trace.now.time;
	return count;
}
