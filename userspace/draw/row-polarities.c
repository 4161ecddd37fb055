// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The polarity that each row gets from frame to frame, to show where DC comes from. */

#include "draw/row-polarities.h"
#include "draw/signs.h"

#define MOST_ROWS	40U
#define MOST_FRAMES	12U
/* The map begins this many rows and frames before the first fault. */
#define BEFORE		4U

static u32 first_faulty_row(const struct judgement *judgement)
{
	u32 row = 0;

	while (row < judgement->info->config.mode.v.active && !judgement->dc_rows[row])
		row++;
	return row;
}

/* Return: whether the finding on alternation is DC on certain rows, as polarities_draw() shows. */
bool polarities_show_dc(const struct judgement *judgement)
{
	return judgement->dc.count && judgement->dc_uv >= 0 &&
	       judgement->dc.verdict == judgement->findings[RULE_ALTERNATION].verdict &&
	       first_faulty_row(judgement) < cells_scanning(judgement->cells)->rows;
}

/* Return: the hold that a row keeps in the @frame-th frame of the stretch; or NULL. */
static const struct hold *kept_in(struct cells *cells, u32 row, u32 frame)
{
	u32 first = cells_hold(cells, cells_scanning(cells)->first_hold).frame, count;
	const struct hold *holds = cells_history(cells, row, &count);

	while (count--)
		if (holds[count].frame == first + frame)
			return &holds[count];
	return NULL;
}

/* Draws the rows around the first with DC at &canvas.y, and moves that on. */
void polarities_draw(struct canvas *canvas, const struct judgement *judgement)
{
	const struct scanning *scanning = cells_scanning(judgement->cells);
	const struct srcdrv_config *config = &judgement->info->config;
	struct capture_position position = judgement->dc.first;
	u32 first = cells_hold(judgement->cells, scanning->first_hold).frame;
	u32 frames = cells_hold(judgement->cells, scanning->end_hold - 1).frame - first + 1;
	u32 faulty = first_faulty_row(judgement), row = max(faulty, BEFORE) - BEFORE, count, x, y;
	const struct hold *holds = cells_history(judgement->cells, faulty, &count);
	u32 cells[MOST_ROWS * MOST_FRAMES];
	struct map map = {
		{ "row", row, min(MOST_ROWS, config->mode.v.active - row), 1, SIGN_SIZE },
		{ "frame", 0, 0, 1, SIGN_SIZE },
		cells
	};
	double top;

	for (y = 0; y < count && (!y || holds[y - 1].time < position.time); y++)
		map.y.first = max(holds[y].frame - first, BEFORE) - BEFORE;
	map.y.count = min(MOST_FRAMES, frames - map.y.first);
	for (x = 0; x < map.x.count; x++) {
		for (y = 0; y < map.y.count; y++) {
			const struct hold *hold =
				kept_in(judgement->cells, row + x, map.y.first + y);

			*map_cell(&map, x, y) =
				sign_fill(!hold ? SIGN_NONE :
					  hold->odd_positive & BIT(position.bank) ? SIGN_PLUS :
										    SIGN_MINUS);
		}
	}
	canvas_paragraph(canvas, 1000, CANVAS_GREY,
			 "The polarity of the odd outputs%s. Each row must get both signs for equally long; a red bar marks those with DC.",
			 config->banks == 1 ? "" : position.bank ? " of bank 2" : " of bank 1");
	top = signs_draw(canvas, &map);
	for (x = 0; x < map.x.count; x++)
		if (judgement->dc_rows[row + x])
			canvas_box(canvas, CANVAS_BAD, CANVAS_BORDER + MAP_LEFT + x * SIGN_SIZE + 1,
				   top - 9, SIGN_SIZE - 2, 6);
}
