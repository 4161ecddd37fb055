// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The polarity that each row gets in a capture's first frames, to show where DC comes from. */

#include "draw/row-polarities.h"
#include "draw/signs.h"

#define MOST_ROWS	40U
#define MOST_FRAMES	12U
#define BEFORE		4U

/**
 * polarities_take() - note a line's polarity
 * @rows: the rows so far
 * @line: as handed to a &capture_line_fn
 */
void polarities_take(struct row_polarities *rows, const struct capture_line *line)
{
	const struct srcdrv_config *config = &line->capture->config;
	u32 column;

	if (!line->complete || line->frame >= POLARITY_FRAMES ||
	    line->line >= config->mode.v.active)
		return;
	rows->ends[line->frame] = max(rows->ends[line->frame], line->time);
	/* Any column of a chip tells, and the chips take turns on the banks. */
	for (column = 0; column <= config->outputs; column += config->outputs) {
		struct srcdrv_column output =
			srcdrv_model_column(line->model,
					    min(column, srcdrv_config_columns(config) - 1));

		rows->signs[line->frame][line->line][(output.chip - 1) % config->banks] =
			output.positive == output.output % 2 ? SIGN_PLUS : SIGN_MINUS;
	}
}

static u32 frame_at(const struct row_polarities *rows, u64 time)
{
	u32 frame = 0;

	while (frame < POLARITY_FRAMES && rows->ends[frame] < time)
		frame++;
	return frame;
}

static u32 first_faulty_row(const struct capture *capture)
{
	u32 row = 0;

	while (row < capture->config.mode.v.active && !capture_dc(capture)->faulty[row])
		row++;
	return row;
}

/**
 * polarities_show_dc() - whether polarities_draw() can explain the rule of alternation
 * @rows: the rows
 * @capture: after capture_run()
 *
 * Return: true if its finding is DC on certain rows, in a frame that has been noted.
 */
bool polarities_show_dc(const struct row_polarities *rows, const struct capture *capture)
{
	const struct finding *dc = &capture_dc(capture)->finding;

	return dc->count && dc->verdict == capture->findings[RULE_ALTERNATION].verdict &&
	       first_faulty_row(capture) < capture->config.mode.v.active &&
	       frame_at(rows, dc->first.time) < POLARITY_FRAMES;
}

/**
 * polarities_draw() - draw the rows around the first with DC at &canvas.y, and move that on
 * @canvas: the drawing
 * @rows: the rows, for which polarities_show_dc() is true
 * @capture: after capture_run()
 */
void polarities_draw(struct canvas *canvas, const struct row_polarities *rows,
		     const struct capture *capture)
{
	const struct dc_check *dc = capture_dc(capture);
	struct capture_position position = dc->finding.first;
	u32 row = max(first_faulty_row(capture), BEFORE) - BEFORE, end = POLARITY_FRAMES, x, y;
	u32 frame = max(frame_at(rows, position.time), BEFORE) - BEFORE;
	u32 cells[MOST_ROWS * MOST_FRAMES];
	struct map map = {
		{ "row", row, min(MOST_ROWS, capture->config.mode.v.active - row), 1, SIGN_SIZE },
		{ "frame", frame, 0, 1, SIGN_SIZE },
		cells
	};
	double top;

	while (end > frame + 1 && !rows->ends[end - 1])
		end--;
	map.y.count = min(MOST_FRAMES, end - frame);
	for (y = 0; y < map.y.count; y++)
		for (x = 0; x < map.x.count; x++)
			*map_cell(&map, x, y) =
				sign_fill(rows->signs[frame + y][row + x][position.bank]);
	canvas_paragraph(canvas, 1000, CANVAS_GREY,
			 "The polarity of the odd outputs%s. Each row must get both signs equally often; a red bar marks those with DC.",
			 capture->config.banks == 1 ? "" : position.bank ? " of bank 2" : " of bank 1");
	top = signs_draw(canvas, &map);
	for (x = 0; x < map.x.count; x++)
		if (dc->faulty[row + x])
			canvas_box(canvas, CANVAS_BAD, CANVAS_BORDER + MAP_LEFT + x * SIGN_SIZE + 1,
				   top - 9, SIGN_SIZE - 2, 6);
}
