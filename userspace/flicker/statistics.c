// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * One pass over a cycle of frames. It takes a line of every frame before the
 * next line, so that a cell's mean needs no memory beyond its line.
 */

#include <stdlib.h>

#include "flicker/flicker.h"

/**
 * struct pass - the lines that a census keeps
 * @columns: in a line
 * @sums: each column's voltage in the current line, added up over the frames
 * @first: each frame's first line
 * @latest: each frame's line before the current one
 */
struct pass {
	size_t columns;
	u64 *sums;
	u32 *first;
	u32 *latest;
};

static u64 travel_uv(const u32 *from, const u32 *to, size_t columns)
{
	u64 sum = 0;
	size_t i;

	for (i = 0; i < columns; i++)
		sum += abs((int)to[i] - (int)from[i]);
	return sum;
}

static void count_line(struct census *census, struct pass *pass, u32 frame, u32 line)
{
	const struct film *film = census->film;
	u32 *latest = pass->latest + frame * pass->columns;
	size_t column;

	for (column = 0; column < pass->columns; column++) {
		census->counts[frame][film->cells[column]]++;
		pass->sums[column] += film->uv[column];
	}
	if (line)
		census->travel_uv += travel_uv(latest, film->uv, pass->columns);
	else
		memcpy(pass->first + frame * pass->columns, film->uv, sizeof(u32) * pass->columns);
	memcpy(latest, film->uv, sizeof(u32) * pass->columns);
}

static void rank_cells(struct census *census, struct pass *pass, u32 line)
{
	u32 column;

	for (column = 0; column < pass->columns; column++) {
		struct cell_mean cell = { (double)pass->sums[column] / census->film->cycle, column,
					  line };

		if (cell.uv < census->lowest.uv)
			census->lowest = cell;
		if (cell.uv > census->highest.uv)
			census->highest = cell;
		pass->sums[column] = 0;
	}
}

static int run_pass(struct census *census, struct pass *pass, struct film *film,
		    struct srcdrv_error *error)
{
	u32 line, frame;
	int ret;

	for (line = 0; line < film->lines; line++) {
		for (frame = 0; frame < film->cycle; frame++) {
			ret = film_fetch(film, frame, line, error);
			if (ret)
				return ret;
			count_line(census, pass, frame, line);
		}
		rank_cells(census, pass, line);
	}
	/* The columns hold a frame's last line until the next frame's first. */
	for (frame = 0; frame < film->cycle; frame++) {
		u32 next = (frame + 1) % film->cycle;

		census->travel_uv += travel_uv(pass->latest + frame * pass->columns,
					       pass->first + next * pass->columns, pass->columns);
	}
	return 0;
}

/**
 * census_take() - go through a cycle
 * @census: receives the result; needs census_free() in any case
 * @film: must outlive @census
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int census_take(struct census *census, struct film *film, struct srcdrv_error *error)
{
	size_t columns = srcdrv_config_columns(&film->config);
	struct pass pass = {
		.columns = columns,
		.sums = calloc(columns, sizeof(u64)),
		.first = calloc(columns * film->cycle, sizeof(u32)),
		.latest = calloc(columns * film->cycle, sizeof(u32)),
	};
	int ret;

	*census = (struct census){
		.film = film,
		.counts = calloc(film->cycle, sizeof(*census->counts)),
		.lowest.uv = INFINITY,
		.highest.uv = -INFINITY,
	};
	if (pass.sums && pass.first && pass.latest && census->counts)
		ret = run_pass(census, &pass, film, error);
	else
		ret = srcdrv_fail(error, -ENOMEM, "out of memory");
	free(pass.sums);
	free(pass.first);
	free(pass.latest);
	return ret;
}

/**
 * census_free() - release a census
 * @census: may be all zeros
 */
void census_free(struct census *census)
{
	free(census->counts);
}
