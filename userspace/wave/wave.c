// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The mapper's lines, joined into frames on a clock that never stops. */

#include "wave/wave.h"
#include "wave/writers.h"

/* Before the first line and after the last, so that every edge has a past and a future. */
#define IDLE_CLOCKS	8

/**
 * struct sequence - a job under way
 * @job: the job
 * @plan: its panel's plan
 * @vcd: the VCD file's state, and the clock's period
 * @step: the last clock
 * @line_pixels: the line period, in pixel clocks
 * @odd_pixels: pixel clocks that earlier lines have left over
 * @held_clocks: for how much of a line the last one's polarity must stay
 */
struct sequence {
	const struct wave_job *job;
	const struct srcdrv_plan *plan;
	struct vcd_writer vcd;
	struct wave_step step;
	u32 line_pixels;
	u32 odd_pixels;
	u32 held_clocks;
};

/* The mapper changes polarity with the start pulse, which a slow clock can make too early. */
static u32 held_clocks(const struct srcdrv_plan *plan, u64 period_ps)
{
	const struct srcdrv_chip *chip = plan->config.chip;
	const struct srcdrv_limit *hold = &chip->limits[SRCDRV_RULE_POLARITY_HOLD];
	u32 until = plan->latch_clock + (chip->polarity_spans_latch ? plan->latch_clocks : 0) +
		    hold->clocks + DIV_ROUND_UP(hold->ps, period_ps);

	return max(until, plan->clocks) - plan->clocks;
}

/*
 * Where a line is no whole number of bus clocks, some lines get one more than
 * others. All get it if the outputs could not settle in the shorter ones.
 */
static u32 line_pixels(const struct srcdrv_plan *plan, u64 period_ps)
{
	u32 total = plan->config.mode.h.total;

	if ((plan->clocks - plan->latch_clocks) * period_ps >=
	    (u64)plan->config.chip->limits[SRCDRV_RULE_SETTLING].ps)
		return total;
	return DIV_ROUND_UP(total, plan->clock_divider) * plan->clock_divider;
}

static u32 next_line_clocks(struct sequence *sequence)
{
	u32 pixels = sequence->odd_pixels + sequence->line_pixels;

	sequence->odd_pixels = pixels % sequence->plan->clock_divider;
	return pixels / sequence->plan->clock_divider;
}

static void emit(struct sequence *sequence, u32 clocks)
{
	FILE *vectors = sequence->job->files[WAVE_VECTORS];

	while (clocks--) {
		if (sequence->vcd.file)
			dump_step(&sequence->vcd, &sequence->step);
		if (vectors)
			vectors_step(vectors, &sequence->plan->config, &sequence->step);
	}
}

static void load_step(struct sequence *sequence, u32 clock)
{
	u8 held = clock < sequence->held_clocks ? SRCDRV_PIN_POLARITY : 0;
	u32 bank;

	for (bank = 0; bank < sequence->plan->config.banks; bank++) {
		struct srcdrv_pins *pins = &sequence->step.bank[bank];
		u8 before = pins->control;

		*pins = srcdrv_pipeline_pins(sequence->job->panel, bank)[clock];
		pins->control = (pins->control & ~held) | (before & held);
	}
}

static void emit_line(struct sequence *sequence, u32 line, u32 frame)
{
	const struct wave_job *job = sequence->job;
	u32 clocks = sequence->plan->clocks, clock;

	srcdrv_pipeline_drive(job->panel, picture_line(job->picture, line), line, frame);
	/* A line's last clock is always idle, and so serves as blanking too. */
	if (!line && !frame) {
		load_step(sequence, clocks - 1);
		emit(sequence, IDLE_CLOCKS);
	}
	for (clock = 0; clock < clocks; clock++) {
		load_step(sequence, clock);
		sequence->step.frame = !line && !clock;
		emit(sequence, 1);
	}
	emit(sequence, next_line_clocks(sequence) - clocks);
	if (job->files[WAVE_CODES])
		codes_line(job->files[WAVE_CODES], &job->panel->model);
}

static bool writable(const struct wave_job *job)
{
	unsigned int format;

	for (format = 0; format < WAVE_FORMATS; format++)
		if (job->files[format] && ferror(job->files[format]))
			return false;
	return true;
}

static void emit_frame(struct sequence *sequence, u32 frame)
{
	const struct srcdrv_axis *v = &sequence->plan->config.mode.v;
	const struct wave_job *job = sequence->job;
	u32 line;

	for (line = v->active; frame && line < v->total && writable(job); line++)
		emit(sequence, next_line_clocks(sequence));
	for (line = 0; line < job->lines && writable(job); line++)
		emit_line(sequence, line, frame);
}

/**
 * wave_write() - write a picture's waveforms
 * @job: what and where; the caller learns of a failed write from ferror()
 */
void wave_write(const struct wave_job *job)
{
	const struct srcdrv_plan *plan = &job->panel->plan;
	const struct srcdrv_config *config = &plan->config;
	/* Rounded up once, so that no single period is too short at the chip's top clock. */
	u64 period_ps = DIV_ROUND_UP(1000000000ULL * plan->clock_divider, config->mode.clock_khz);
	struct sequence sequence = {
		.job = job,
		.plan = plan,
		.vcd = { .file = job->files[WAVE_VCD], .config = config, .period_ps = period_ps },
		.line_pixels = line_pixels(plan, period_ps),
		.held_clocks = held_clocks(plan, period_ps),
	};
	u32 frame;

	if (job->files[WAVE_VCD])
		dump_begin(&sequence.vcd);
	if (job->files[WAVE_VECTORS])
		vectors_begin(job->files[WAVE_VECTORS], config, period_ps);
	if (job->files[WAVE_CODES])
		codes_begin(job->files[WAVE_CODES], config);
	for (frame = 0; frame < job->frames; frame++)
		emit_frame(&sequence, frame);
	emit(&sequence, IDLE_CLOCKS);
	if (job->files[WAVE_VCD])
		dump_end(&sequence.vcd);
}
