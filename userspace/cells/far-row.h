/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The error that loaded columns leave in the row furthest from the chips. */
#ifndef SRCDRV_CELLS_FAR_ROW_H
#define SRCDRV_CELLS_FAR_ROW_H

#include "cells/load.h"

/**
 * struct far_error - the worst over all codes, and all lines of the inversion's pattern
 * @uv: how far a cell is from its code's voltage
 * @codes: the same error in codes, with fractions, by the ladder's steps
 */
struct far_error {
	double uv;
	double codes;
};

/**
 * struct far_row - the errors for two kinds of picture
 * @any: the worst picture
 * @flat: a picture of one colour, where only the inversion makes steps
 */
struct far_row {
	struct far_error any;
	struct far_error flat;
};

struct far_row far_row_errors(struct load *load, const struct srcdrv_plan *plan);

#endif /* SRCDRV_CELLS_FAR_ROW_H */
