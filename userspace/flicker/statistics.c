// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * One pass over a cycle of frames. It takes a line of every frame before the
 * next line, so that a cell's mean needs no memory beyond its line.
 */

#include <stdlib.h>

#include "flicker/flicker.h"

/**
 * struct pass - the lines that are kept during the pass
 * @columns: the number of columns in a line
 * @sum: each column's voltage in the current line, added up over the frames
 * @dc: weighs a capture's voltages by how long they were held; NULL for other inputs
 * @first: each frame's first line
 * @latest: each frame's line before the current one
 */
struct pass {
	size_t columns;
	struct dc_sum *sum;
	struct dc *dc;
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

static void count_line(struct cycle_stats *stats, struct pass *pass, u32 frame, u32 line)
{
	const struct frame_sequence *sequence = stats->sequence;
	u32 *latest = pass->latest + frame * pass->columns;
	size_t column;

	for (column = 0; column < pass->columns; column++)
		stats->counts[frame][sequence->cells[column]]++;
	if (!frame)
		pass->sum->weight = 0;
	dc_add(pass->sum, (const s32 *)sequence->uv, pass->columns, 1);
	if (line)
		stats->travel_uv += travel_uv(latest, sequence->driven, pass->columns);
	else
		memcpy(pass->first + frame * pass->columns, sequence->driven,
		       sizeof(u32) * pass->columns);
	memcpy(latest, sequence->driven, sizeof(u32) * pass->columns);
}

/* Updates the cells with the lowest and the highest mean from a line's sum. */
static void rank_cells(struct cycle_stats *stats, struct pass *pass, u32 line)
{
	const struct dc_sum *sum = pass->sum;
	u32 column;

	if (pass->dc)
		sum = dc_of_row(pass->dc, line, &stats->sequence->dac) ?: sum;
	for (column = 0; column < pass->columns; column++) {
		/* Rounded, so that the first of equal cells is taken however they were added up. */
		struct cell_mean cell = { round(dc_mean_uv(sum, column) * 1024) / 1024, column,
					  line };

		if (cell.uv < stats->lowest.uv)
			stats->lowest = cell;
		if (cell.uv > stats->highest.uv)
			stats->highest = cell;
	}
}

static int run_pass(struct cycle_stats *stats, struct pass *pass, struct frame_sequence *sequence,
		    struct srcdrv_error *error)
{
	u32 line, frame;
	int ret;

	for (line = 0; line < sequence->lines; line++) {
		for (frame = 0; frame < sequence->cycle; frame++) {
			ret = sequence_fetch(sequence, frame, line, error);
			if (ret)
				return ret;
			count_line(stats, pass, frame, line);
		}
		rank_cells(stats, pass, line);
	}
	/* The columns hold a frame's last line until the next frame's first. */
	for (frame = 0; frame < sequence->cycle; frame++) {
		u32 next = (frame + 1) % sequence->cycle;

		stats->travel_uv += travel_uv(pass->latest + frame * pass->columns,
					      pass->first + next * pass->columns, pass->columns);
	}
	return pass->dc ? cells_check(sequence->captured, error) : 0;
}

/**
 * cycle_stats_gather() - gather the statistics of a cycle
 * @stats: receives the result; needs cycle_stats_free() in any case
 * @sequence: must outlive @stats
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int cycle_stats_gather(struct cycle_stats *stats, struct frame_sequence *sequence,
		       struct srcdrv_error *error)
{
	size_t columns = srcdrv_config_columns(&sequence->config);
	struct pass pass = {
		.columns = columns,
		.sum = malloc(sizeof(*pass.sum)),
		.dc = sequence->captured ? dc_new(sequence->captured) : NULL,
		.first = calloc(columns * sequence->cycle, sizeof(u32)),
		.latest = calloc(columns * sequence->cycle, sizeof(u32)),
	};
	int ret;

	*stats = (struct cycle_stats){
		.sequence = sequence,
		.counts = calloc(sequence->cycle, sizeof(*stats->counts)),
		.lowest.uv = INFINITY,
		.highest.uv = -INFINITY,
	};
	if (pass.sum && (pass.dc || !sequence->captured) && pass.first && pass.latest &&
	    stats->counts)
		ret = run_pass(stats, &pass, sequence, error);
	else
		ret = srcdrv_fail(error, -ENOMEM, "out of memory");
	free(pass.sum);
	free(pass.dc);
	free(pass.first);
	free(pass.latest);
	return ret;
}

/**
 * cycle_stats_free() - release the statistics
 * @stats: may be all zeros
 */
void cycle_stats_free(struct cycle_stats *stats)
{
	free(stats->counts);
}
