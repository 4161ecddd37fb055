// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The error that loaded columns leave in the row furthest from the chips. Each code is tried
 * on three columns, where the earlier lines have the same code, the highest voltage or the lowest.
 */

#include <math.h>
#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "cells/dc.h"
#include "cells/far-row.h"

/* Every inversion repeats within this many lines. */
#define PATTERN_LINES	32

enum before { BEFORE_SAME, BEFORE_HIGHEST, BEFORE_LOWEST, BEFORE_KINDS };

/**
 * struct trial - the far row at one place in the inversion's pattern
 * @plan: the plan, without vertical blanking, so that a short glass gives the same figures
 * @levels: the voltage of each code
 * @codes: the number of codes
 * @line: the row's line number, which gives its place in the pattern
 */
struct trial {
	struct srcdrv_plan plan;
	struct levels levels;
	u32 codes;
	u32 line;
};

static bool trial_times(void *context, u32 back, struct drive *drive)
{
	const struct trial *trial = context;

	*drive = load_planned_drive(&trial->plan, 0, back);
	return true;
}

static const s32 *trial_levels(const struct trial *trial, u32 back)
{
	return trial->levels.uv[srcdrv_odd_outputs_positive(&trial->plan.config,
							    trial->line - back, 0)];
}

static int trial_voltages(void *context, u32 back, s32 *uv)
{
	const struct trial *trial = context;
	const s32 *levels = trial_levels(trial, back);
	s32 first = levels[0], last = levels[trial->codes - 1];
	u32 code;

	for (code = 0; code < trial->codes; code++, uv += BEFORE_KINDS) {
		uv[BEFORE_SAME] = levels[code];
		uv[BEFORE_HIGHEST] = back ? max(first, last) : levels[code];
		uv[BEFORE_LOWEST] = back ? min(first, last) : levels[code];
	}
	return 0;
}

/* Return: the steps of the ladder from @code to @uv. Past its ends they are of the mean size. */
static double codes_to(const s32 *levels, u32 codes, u32 code, s32 uv)
{
	int step = (uv > levels[code]) == (levels[codes - 1] > levels[0]) ? 1 : -1;
	double left = abs(uv - levels[code]), count = 0, size;

	for (; left && code + step < codes; code += step, left -= size, count++) {
		size = abs(levels[code + step] - levels[code]);
		if (left <= size)
			return count + left / size;
	}
	return count + left * (codes - 1) / max(abs(levels[codes - 1] - levels[0]), 1);
}

static void note_error(struct far_error *worst, const struct trial *trial, u32 code, s32 uv)
{
	const s32 *levels = trial_levels(trial, 0);

	worst->uv = fmax(worst->uv, abs(uv - levels[code]));
	worst->codes = fmax(worst->codes, codes_to(levels, trial->codes, code, uv));
}

/* Return: the errors under @plan, without the outputs' own. */
struct far_row far_row_errors(struct load *load, const struct srcdrv_plan *plan)
{
	struct trial trial = { *plan, .codes = BIT(plan->config.chip->bits) };
	struct history history = { BEFORE_KINDS * trial.codes, trial_times, trial_voltages,
				   &trial };
	s32 uv[BEFORE_KINDS * SRCDRV_MAX_CODES];
	struct far_row row = {};
	u32 i;

	trial.plan.config.mode.v.total = plan->config.mode.v.active;
	levels_init(&trial.levels, &plan->config, false);
	for (trial.line = LOAD_MAX_LINES; trial.line < LOAD_MAX_LINES + PATTERN_LINES;
	     trial.line++) {
		trial_voltages(&trial, 0, uv);
		load_settle(load, plan->config.mode.v.active - 1, &history, uv);
		for (i = 0; i < history.columns; i++) {
			note_error(&row.any, &trial, i / BEFORE_KINDS, uv[i]);
			if (i % BEFORE_KINDS == BEFORE_SAME)
				note_error(&row.flat, &trial, i / BEFORE_KINDS, uv[i]);
		}
	}
	return row;
}
