// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The mapper's lines, joined into frames on a free-running clock. */

#include "wave/wave.h"
#include "wave/writers.h"

/* Before the first line and after the last, so that every setup and hold time can be measured. */
#define IDLE_CLOCKS	8

/**
 * struct wave_state - a job under way
 * @job: the job
 * @plan: its panel's plan
 * @vcd: the VCD file's state, and the clock's period
 * @step: the last clock
 * @line_pixels: the line period, in pixel clocks
 * @odd_pixels: pixel clocks that earlier lines have left over
 * @line: the line period under way, from 0 at the top row's data
 * @held_pins: the gate pins that stay at gate_idle()
 * @loaded: the chips have had a line
 */
struct wave_state {
	const struct wave_job *job;
	const struct srcdrv_plan *plan;
	struct vcd_writer vcd;
	struct wave_step step;
	u32 line_pixels;
	u32 odd_pixels;
	u32 line;
	u8 held_pins;
	bool loaded;
};

/* The levels at which the gate pins are held: no clock, no start pulse, every row shut. */
static u8 gate_idle(const struct srcdrv_config *config)
{
	return config->gate && config->gate->pins.off ? SRCDRV_PIN_GATE_OFF : 0;
}

/*
 * Where a line is not a whole number of bus clocks, some lines get one more than
 * others. All get it if the plan does.
 */
static u32 line_pixels(const struct srcdrv_plan *plan)
{
	return max(plan->config.mode.h.total, plan->clocks * plan->clock_divider);
}

static u32 next_line_clocks(struct wave_state *state)
{
	u32 pixels = state->odd_pixels + state->line_pixels;

	state->odd_pixels = pixels % state->plan->clock_divider;
	return pixels / state->plan->clock_divider;
}

static void emit(struct wave_state *state, u32 clocks)
{
	FILE *vectors = state->job->files[WAVE_VECTORS];

	while (clocks--) {
		if (state->vcd.file)
			vcd_writer_step(&state->vcd, &state->step);
		if (vectors)
			vectors_step(vectors, &state->plan->config, &state->step);
	}
}

/*
 * One clock of a line period. A gate pin begins or ceases to be held only where
 * its pulse would rise, so that no pulse is cut short.
 */
static void emit_clock(struct wave_state *state, u32 clock, u8 hold)
{
	const struct srcdrv_gate_plan *edges = &state->plan->gate;
	u8 rising = (clock == edges->clock_rise ? SRCDRV_PIN_GATE_CLOCK : 0) |
		    (clock == edges->start_rise ? SRCDRV_PIN_GATE_START : 0) |
		    (clock == edges->off_rise ? SRCDRV_PIN_GATE_OFF : 0);

	if (state->plan->config.gate) {
		u8 planned = srcdrv_gate_levels(state->plan, state->line, clock);

		state->held_pins = (state->held_pins & ~rising) | (hold & rising);
		state->step.gate = (planned & ~state->held_pins) |
				   (gate_idle(&state->plan->config) & state->held_pins);
	}
	emit(state, 1);
}

static void end_line(struct wave_state *state)
{
	state->line = (state->line + 1) % state->plan->config.mode.v.total;
}

/* The line before may not be the one that the mapper assumes, so hold what the pin really had. */
static void load_step(struct wave_state *state, u32 clock)
{
	u8 held = clock < state->plan->polarity_clock ? SRCDRV_PIN_POLARITY : 0;
	u32 bank;

	for (bank = 0; bank < state->plan->config.banks; bank++) {
		struct srcdrv_pins *pins = &state->step.bank[bank];
		u8 before = pins->control;

		*pins = srcdrv_pipeline_pins(state->job->panel, bank)[clock];
		pins->control = (pins->control & ~held) | (before & held);
	}
}

static void write_codes(const struct wave_state *state)
{
	const struct wave_job *job = state->job;

	if (job->files[WAVE_CODES])
		codes_line(job->files[WAVE_CODES], &job->panel->model, state->loaded);
}

static void emit_line(struct wave_state *state, u32 line, u32 frame)
{
	const struct wave_job *job = state->job;
	const struct picture *picture = job->picture + frame % (job->more_pictures + 1);
	u32 clocks = next_line_clocks(state), clock;

	srcdrv_pipeline_drive(job->panel, picture_line(picture, line), line, frame);
	for (clock = 0; clock < clocks; clock++) {
		if (clock < state->plan->clocks)
			load_step(state, clock);
		state->step.frame = !line && !clock;
		emit_clock(state, clock, 0);
	}
	end_line(state);
	state->loaded = true;
	write_codes(state);
}

/* A line period without data. Its latch pulse, if it has one, is where a line's would be. */
static void emit_blank_line(struct wave_state *state, bool latch, u8 hold)
{
	const struct srcdrv_plan *plan = state->plan;
	u32 clocks = next_line_clocks(state), clock, bank;

	for (clock = 0; clock < clocks; clock++) {
		bool high = latch && clock >= plan->latch_clock &&
			    clock < plan->latch_clock + plan->latch_clocks;

		for (bank = 0; bank < plan->config.banks; bank++) {
			state->step.bank[bank].control &= ~SRCDRV_PIN_LATCH;
			state->step.bank[bank].control |= high ? SRCDRV_PIN_LATCH : 0;
		}
		emit_clock(state, clock, hold);
	}
	end_line(state);
	if (latch)
		write_codes(state);
}

static bool writable(const struct wave_job *job)
{
	unsigned int format;

	for (format = 0; format < WAVE_FORMATS; format++)
		if (job->files[format] && ferror(job->files[format]))
			return false;
	return true;
}

/* Line periods without data, in which no row opens. */
static void emit_shut_lines(struct wave_state *state, u32 count, u8 hold)
{
	while (count-- && writable(state->job))
		emit_blank_line(state, state->job->latch_in_blanking, hold | SRCDRV_PIN_GATE_OFF);
}

/* Before the first line: the priming pulse, the flush, and the way to the top row. */
static void emit_lead_in(struct wave_state *state)
{
	const struct srcdrv_plan *plan = state->plan;
	const struct srcdrv_config *config = &plan->config;
	const struct wave_job *job = state->job;
	bool early = plan->gate.shut_clock < 0;
	u32 lead = max_t(u32, plan->gate.start_lead, early);

	/* A line's last clock is always idle, and so serves as blanking too. */
	srcdrv_pipeline_drive(job->panel, picture_line(job->picture, 0), 0, 0);
	load_step(state, plan->clocks - 1);
	state->step.gate = gate_idle(config);
	state->held_pins = SRCDRV_PINS_GATE;
	emit(state, IDLE_CLOCKS);
	if (job->prime) {
		emit_blank_line(state, true, SRCDRV_PIN_GATE_START | SRCDRV_PIN_GATE_OFF);
		emit_shut_lines(state, plan->gate.chips * config->gate_outputs,
				SRCDRV_PIN_GATE_START);
	}
	state->line =
		(plan->gate.start_line + config->mode.v.total - (lead > plan->gate.start_lead)) %
		config->mode.v.total;
	emit_shut_lines(state, lead - early, 0);
	/* The top row's pulse on gate-off begins in this line period. */
	if (early)
		emit_blank_line(state, job->latch_in_blanking, 0);
}

static void emit_frame(struct wave_state *state, u32 frame)
{
	const struct srcdrv_config *config = &state->plan->config;
	const struct srcdrv_axis *v = &config->mode.v;
	const struct wave_job *job = state->job;
	u32 line;

	/* The gate drivers' pulse must pass the rows that are left out, or two would be open. */
	if (frame && config->gate)
		emit_shut_lines(state, v->active - job->lines, 0);
	for (line = v->active; frame && line < v->total && writable(job); line++)
		emit_blank_line(state, job->latch_in_blanking, 0);
	for (line = 0; line < job->lines && writable(job); line++)
		emit_line(state, line, frame);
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
	struct wave_state state = {
		.job = job,
		.plan = plan,
		.vcd = { .file = job->files[WAVE_VCD], .config = config, .period_ps = period_ps },
		.line_pixels = line_pixels(plan),
	};
	u32 frame;

	if (job->files[WAVE_VCD])
		vcd_writer_begin(&state.vcd);
	if (job->files[WAVE_VECTORS])
		vectors_begin(job->files[WAVE_VECTORS], config, period_ps);
	if (job->files[WAVE_CODES])
		codes_begin(job->files[WAVE_CODES], config);
	emit_lead_in(&state);
	for (frame = 0; frame < job->frames; frame++)
		emit_frame(&state, frame);
	/* The last row keeps its voltages only once it has been shut. */
	if (config->gate)
		emit_shut_lines(&state, 1, SRCDRV_PIN_GATE_START);
	emit(&state, IDLE_CLOCKS);
	if (job->files[WAVE_VCD])
		vcd_writer_end(&state.vcd);
}
