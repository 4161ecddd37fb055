// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A column as a sum of modes. With y running from 0 at the far end to 1 at the chip, a driven
 * column differs from its output by terms cos(b y) exp(-b^2 t / RC), where b tan b is the
 * column's resistance over the driver's. While the output floats, b is a multiple of pi.
 *
 * The column is linear, so a cell lacks a share of each step that its output has made. Those
 * shares are the same for a whole row. They are found by going back in time from its shutting.
 */

#include <math.h>
#include <stdlib.h>

#include "bus/sites.h"
#include "cells/load.h"

#define MODES		64
/* Less than this share of a step is left out. */
#define NEGLIGIBLE	(1 / 1e6)
/* A column has at least this share of the driver's resistance, which keeps the modes finite. */
#define LEAST_OHMS_SHARE (1 / 1e8)
/* The loops take columns in groups, for the compiler to use vectors. */
#define GROUP		8

/**
 * struct load - the columns of one panel
 * @rows: the number of rows
 * @columns: the number of columns
 * @avdd_uv: no output goes above it
 * @rc_s: a column's resistance times its capacitance; 0 if it follows at once
 * @roots: b of each driven mode
 * @norms: the integral of each driven mode's square
 * @overlaps: the integral of each driven mode times each floating one
 * @errors_uv: the error of each column's output
 * @lines: room for two lines of a history
 * @lack_uv: how far each cell of a row falls short of its output
 */
struct load {
	u32 rows;
	u32 columns;
	s32 avdd_uv;
	double rc_s;
	double roots[MODES];
	double norms[MODES];
	double overlaps[MODES][MODES];
	s32 errors_uv[3 * SRCDRV_MAX_SIZE];
	s32 lines[2][3 * SRCDRV_MAX_SIZE];
	float lack_uv[3 * SRCDRV_MAX_SIZE];
};

/**
 * struct sensitivity - how a cell depends on its column at some earlier time
 * @modes: how many modes still matter
 * @gains: how much of each driven mode that the column had then is left in the cell
 */
struct sensitivity {
	u32 modes;
	double gains[MODES];
};

static double sinc(double x)
{
	return fabs(x) < 1 / 1e9 ? 1 : sin(x) / x;
}

/* Return: the integral of cos(a y) cos(b y) along the column. */
static double overlap(double a, double b)
{
	return (sinc(a - b) + sinc(a + b)) / 2;
}

/* Return: b of a driven mode, by bisection. It lies less than pi / 2 above @mode times pi. */
static double find_root(u32 mode, double ohms, double driver_ohms)
{
	double low = 0, high = M_PI / 2;
	int i;

	for (i = 0; i < 64; i++) {
		double middle = (low + high) / 2;

		if ((mode * M_PI + middle) * tan(middle) * driver_ohms < ohms)
			low = middle;
		else
			high = middle;
	}
	return mode * M_PI + high;
}

static void find_modes(struct load *load, const struct load_figures *figures)
{
	double ohms = fmax(figures->ohms, LEAST_OHMS_SHARE * figures->driver_ohms);
	u32 mode, floating;

	load->rc_s = ohms * figures->pf / 1e12;
	for (mode = 0; mode < MODES; mode++) {
		double root = find_root(mode, ohms, figures->driver_ohms);

		load->roots[mode] = root;
		load->norms[mode] = overlap(root, root);
		for (floating = 0; floating < MODES; floating++)
			load->overlaps[mode][floating] = overlap(root, floating * M_PI);
	}
}

/* Return: an error spread evenly from -@most_uv to @most_uv, the same for the same numbers. */
static s32 draw_error(u32 seed, u32 chip, u32 output, u32 most_uv)
{
	u64 bits = (u64)seed << 32 | chip << 20 | output;
	int round;

	for (round = 0; round < 3; round++)
		bits = (bits ^ bits >> 31) * 0x9e3779b97f4a7c15ULL + 1;
	return (s32)((bits >> 32) * (2 * most_uv + 1) >> 32) - (s32)most_uv;
}

static int draw_errors(struct load *load, u32 seed, const struct srcdrv_config *config,
		       struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 most_uv = chip->output_error_uv.max ?: chip->output_error_uv.typical, column;

	if (!most_uv && !chip->chip_error_uv)
		return srcdrv_fail(error, -EINVAL,
				   "--deviation: the %s has neither output-error-uv nor chip-error-uv",
				   chip->name);
	for (column = 0; column < load->columns; column++) {
		struct output_pin pin = column_pin(config, column);

		load->errors_uv[column] = draw_error(seed, pin.chip, pin.output, most_uv) +
					  draw_error(seed, pin.chip, 0, chip->chip_error_uv);
	}
	return 0;
}

static double line_s(const struct srcdrv_mode *mode)
{
	return mode->h.total / (mode->clock_khz * 1e3);
}

/**
 * load_new() - work out a panel's columns
 * @load: receives them, or NULL if they are ideal; needs free() even after a failure
 * @figures: their load
 * @config: resolved settings
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ENOMEM.
 */
int load_new(struct load **load, const struct load_figures *figures,
	     const struct srcdrv_config *config, struct srcdrv_error *error)
{
	double most_s = LOAD_MAX_PERIODS * line_s(&config->mode);

	*load = NULL;
	if (!figures->pf && !figures->deviates)
		return 0;
	*load = calloc(1, sizeof(**load));
	if (!*load)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	(*load)->rows = config->mode.v.active;
	(*load)->columns = srcdrv_config_columns(config);
	(*load)->avdd_uv = config->avdd_uv;
	find_modes(*load, figures);
	if (load_time_constant_s(*load) > most_s)
		return srcdrv_fail(error, -EINVAL,
				   "--load-ohms %g, --load-pf %g and --driver-ohms %g make a time constant of %.0f us, above the limit of %u lines, %.0f us",
				   figures->ohms, figures->pf, figures->driver_ohms,
				   load_time_constant_s(*load) * 1e6, LOAD_MAX_PERIODS,
				   most_s * 1e6);
	return figures->deviates ? draw_errors(*load, figures->seed, config, error) : 0;
}

/* Return: the time constant of the slowest mode. */
double load_time_constant_s(const struct load *load)
{
	return load->rc_s ? load->rc_s / (load->roots[0] * load->roots[0]) : 0;
}

static double decay(const struct load *load, double root, double seconds)
{
	return exp(-root * root * seconds / load->rc_s);
}

/* Moves @sense back by @seconds in which the output drove the column. */
static void go_back_driven(const struct load *load, struct sensitivity *sense, double seconds)
{
	u32 mode;

	for (mode = 0; mode < sense->modes; mode++) {
		double left = decay(load, load->roots[mode], seconds);

		sense->gains[mode] *= left;
		if (left < NEGLIGIBLE / 100)
			sense->modes = mode;
	}
}

/* Moves @sense back by @seconds of floating, in which the charge only spreads along the column. */
static void go_back_floating(const struct load *load, struct sensitivity *sense, double seconds)
{
	double gains[MODES] = {};
	u32 floating, mode;

	for (floating = 0; floating < MODES; floating++) {
		double left = decay(load, floating * M_PI, seconds), gain = 0;

		if (left < NEGLIGIBLE / 100)
			break;
		for (mode = 0; mode < sense->modes; mode++)
			gain += sense->gains[mode] * load->overlaps[mode][floating] /
				load->norms[mode];
		for (mode = 0; mode < MODES; mode++)
			gains[mode] +=
				gain * left * (floating ? 2 : 1) * load->overlaps[mode][floating];
	}
	memcpy(sense->gains, gains, sizeof(gains));
	sense->modes = MODES;
}

/* Return: the share that the cell lacks of a step which the output made at the time of @sense. */
static double lack_of_step(const struct load *load, const struct sensitivity *sense)
{
	double lack = 0;
	u32 mode;

	for (mode = 0; mode < sense->modes; mode++)
		lack += sense->gains[mode] * load->overlaps[mode][0] / load->norms[mode];
	return lack;
}

static void add_step(float *restrict lack_uv, const s32 *restrict from, const s32 *restrict to,
		     float share, size_t columns)
{
	size_t column, i;

	for (column = 0; column < columns; column += GROUP)
		for (i = 0; i < GROUP; i++)
			lack_uv[column + i] += share * (to[column + i] - from[column + i]);
}

/* Subtracts @lack_uv from @uv, and clears it for the next row. */
static void subtract_lack(s32 *restrict uv, float *restrict lack_uv, size_t columns)
{
	size_t column, i;

	for (column = 0; column < columns; column += GROUP) {
		for (i = 0; i < GROUP; i++) {
			uv[column + i] -= (s32)lack_uv[column + i];
			lack_uv[column + i] = 0;
		}
	}
}

/**
 * load_settle() - find what a row's place on each column had reached when the row shut
 * @load: the columns
 * @row: from the top, where the chips are
 * @history: the lines until then. The columns are taken to have reached the oldest.
 * @uv: the voltages of the row's own line, which become those of its cells; has room for
 *	the widest line
 *
 * Return: 0, or the error of @history.
 */
int load_settle(struct load *load, u32 row, const struct history *history, s32 *uv)
{
	double y = 1 - (row + 1.0) / load->rows, now_s = 0, lack = 1;
	struct sensitivity sense = { MODES, {} };
	struct drive drive, before;
	const s32 *to = uv;
	u32 back, mode;
	int ret = 0;

	if (!load->rc_s || !history->times(history->context, 0, &drive))
		return 0;
	for (mode = 0; mode < MODES; mode++)
		sense.gains[mode] = cos(load->roots[mode] * y);
	for (back = 1; back < LOAD_MAX_LINES; back++, drive = before) {
		s32 *from = load->lines[back % 2];

		if (drive.until_s > now_s) {
			go_back_floating(load, &sense, drive.until_s - now_s);
			now_s = drive.until_s;
		}
		if (drive.from_s > now_s) {
			go_back_driven(load, &sense, drive.from_s - now_s);
			now_s = drive.from_s;
			lack = fmin(lack, lack_of_step(load, &sense));
		}
		if (lack < NEGLIGIBLE || !history->times(history->context, back, &before))
			break;
		ret = history->voltages(history->context, back, from);
		if (ret)
			break;
		add_step(load->lack_uv, from, to, lack, history->columns);
		to = from;
	}
	subtract_lack(uv, load->lack_uv, history->columns);
	return ret;
}

/* Adds each output's error to a line, which has room for the widest. */
void load_deviate(const struct load *restrict load, s32 *restrict uv)
{
	size_t column, i;

	for (column = 0; column < load->columns; column += GROUP) {
		for (i = 0; i < GROUP; i++) {
			s32 sum = uv[column + i] + load->errors_uv[column + i];

			uv[column + i] = sum < 0 ? 0 : sum > load->avdd_uv ? load->avdd_uv : sum;
		}
	}
}

/* Return: the line periods that @back lines before @row's own take, with any blanking between. */
static double periods_back(const struct srcdrv_axis *v, u32 row, u32 back)
{
	u32 frames_back = (back + v->active - 1 - row) / v->active;

	return back + frames_back * (double)(v->total - v->active);
}

/*
 * Return: the clock at which the row before a line's own begins to shut. If the rows cannot
 * follow the mode, the plan has no gate edges. The row then shuts as late as is safe.
 */
static double shut_clock(const struct srcdrv_plan *plan, double clock_s)
{
	const struct srcdrv_config *config = &plan->config;
	u32 shut_ns;

	if (!config->gate)
		return plan->change_clock;
	if (plan->gate.clock_fall)
		return plan->gate.shut_clock;
	shut_ns = srcdrv_gate_shut_ns(config->gate, config->gate->pins.off) + config->row_delay_ns;
	return plan->change_clock - shut_ns / 1e9 / clock_s;
}

/**
 * load_planned_drive() - when a controller that follows the plan drives a line
 * @plan: the plan; without a gate driver, a row shuts a line period after its columns change
 * @row: the row whose shutting the times count from
 * @back: how many lines before that row's own, through earlier frames too
 *
 * Return: the times. A frame's last line stays on the columns through the blanking.
 */
struct drive load_planned_drive(const struct srcdrv_plan *plan, u32 row, u32 back)
{
	const struct srcdrv_config *config = &plan->config;
	double period_s = line_s(&config->mode);
	double clock_s = plan->clock_divider / (config->mode.clock_khz * 1e3);
	double shut = shut_clock(plan, clock_s);
	double release = config->chip->floats_during_latch ? plan->latch_clock : plan->drive_clock;
	double next = back ? periods_back(&config->mode.v, row, back - 1) + 1 : 0;

	if (!back && row + 1 == config->mode.v.active)
		next -= config->mode.v.total - config->mode.v.active;
	return (struct drive){
		(periods_back(&config->mode.v, row, back) + 1) * period_s +
			(shut - plan->drive_clock) * clock_s,
		next * period_s + (shut - release) * clock_s,
	};
}
