// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The zoom and the view of polarity: a few pixels, enlarged until each stripe has room for text. */

#include <stdlib.h>

#include <srcdrv/mapper.h>

#include "bus/sites.h"
#include "draw/signs.h"
#include "draw/views.h"

/* In pixels of the drawing. */
#define LEFT		(CANVAS_BORDER + 64)
#define STRIPE		52
#define COLOUR		64
#define LABEL		(3 * TEXT_PITCH)
#define LEAST_TEXT	640

#define POSITIVE_TINT	0xffe2c8
#define NEGATIVE_TINT	0xd2e6fa

#define MOST_COLUMNS	(3 * STRIPES_MAX_SIZE)

/**
 * struct stripe_view - a view on its way to a file
 * @request: what it shows
 * @dac: the voltage of each code
 * @stripes: the stripes of the region
 * @stripes.driven: the voltage of its code
 * @stripes.uv: on the column
 * @stripes.light: from 0 to 1
 * @stripes.positive: the polarity
 * @stripes.code: a picture's; a recording has only voltages
 * @positive: how many cells of the whole frame are positive
 */
struct stripe_view {
	const struct view_request *request;
	struct srcdrv_dac dac;
	struct stripe {
		u32 driven;
		u32 uv;
		double light;
		bool positive;
		u8 code;
	} stripes[STRIPES_MAX_SIZE][MOST_COLUMNS];
	u64 positive;
};

/* Several codes can have one voltage, and a voltage saved under other settings has no code. */
static struct srcdrv_string code_text(const struct stripe_view *view, const struct stripe *stripe)
{
	const struct frame_sequence *sequence = view->request->sequence;
	u32 code, first = 0, count = 0;
	struct srcdrv_string text;

	for (code = 0; code < BIT(sequence->config.chip->bits); code++)
		if (sequence->picture_count ?
			    code == stripe->code :
			    view->dac.uv[stripe->positive][code] == stripe->driven)
			first = count++ ? first : code;
	if (count > 1)
		snprintf(text.text, sizeof(text.text), "%u-%u", first, first + count - 1);
	else
		snprintf(text.text, sizeof(text.text), count ? "%u" : "none", first);
	return text;
}

static void draw_stripe(struct canvas *canvas, const struct stripe_view *view, u32 line, u32 index)
{
	const struct frame_sequence *sequence = view->request->sequence;
	const struct srcdrv_config *config = &sequence->config;
	const struct stripe *stripe = &view->stripes[line][index];
	double x = LEFT + index * STRIPE, y = canvas->y + COLOUR;

	canvas_box(canvas, light_to_srgb(stripe->light) << srcdrv_stripe_shift(config, index % 3),
		   x + 1, canvas->y, STRIPE - 2, COLOUR);
	canvas_box(canvas, stripe->positive ? POSITIVE_TINT : NEGATIVE_TINT, x + 1, y, STRIPE - 2,
		   LABEL);
	x += STRIPE / 2;
	canvas_text(canvas, x, y + 13, ANCHOR_CENTRE, "%s", code_text(view, stripe).text);
	canvas_text(canvas, x, y + 13 + TEXT_PITCH, ANCHOR_CENTRE, "%.3f", stripe->uv / 1e6);
	canvas_text(canvas, x, y + 13 + 2 * TEXT_PITCH, ANCHOR_CENTRE, "%+.3f",
		    glass_cell_uv(&sequence->glass, stripe->uv, config->vcom_uv) / 1e6);
}

static void draw_numbers(struct canvas *canvas, const struct view_request *request)
{
	static const char *const names[] = { "pixel", "column", "chip", "output" };
	u32 row, i;

	for (row = 0; row < ARRAY_SIZE(names); row++) {
		canvas->y += TEXT_PITCH;
		canvas_text(canvas, LEFT - 6, canvas->y, ANCHOR_RIGHT, "%s", names[row]);
		for (i = 0; i < 3 * request->region.width; i++) {
			u32 column = 3 * request->region.x + i;
			struct output_pin pin = column_pin(&request->sequence->config, column);
			u32 numbers[] = { column / 3, column, pin.chip, pin.output };

			if (row || i % 3 == 1)
				canvas_text(canvas, LEFT + (i + 0.5) * STRIPE, canvas->y,
					    ANCHOR_CENTRE, "%u", numbers[row]);
		}
	}
	canvas->y += 8;
}

/* A line between each two columns that are on different chips. */
static void draw_seams(struct canvas *canvas, const struct view_request *request, double left,
		       double pitch, double top, double bottom)
{
	const struct srcdrv_config *config = &request->sequence->config;
	u32 first = 3 * request->region.x, i;

	for (i = 1; i < 3 * request->region.width; i++)
		if (column_pin(config, first + i).chip != column_pin(config, first + i - 1).chip)
			canvas_box(canvas, CANVAS_INK, left + i * pitch - 1, top, 2, bottom - top);
}

static void draw_zoom(struct canvas *canvas, const void *subject)
{
	static const char *const names[] = { "code", "column V", "cell V" };
	const struct stripe_view *view = subject;
	const struct view_request *request = view->request;
	const struct frame_sequence *sequence = request->sequence;
	double width = fmax(3 * STRIPE * request->region.width, LEAST_TEXT), top;
	u32 line, i;

	canvas_title(canvas, width, "%s: codes and voltages in frame %u",
		     sequence->config.chip->name, request->frame);
	canvas_paragraph(canvas, width, CANVAS_GREY, "VCOM %s V; kickback %g V; curve: %s",
			 SRCDRV_VOLTS(sequence->config.vcom_uv), sequence->glass.kickback_uv / 1e6,
			 sequence->glass.name);
	canvas_paragraph(canvas, width, CANVAS_GREY, "Orange is positive, and blue negative.");
	top = canvas->y + TEXT_PITCH + 4;
	draw_numbers(canvas, request);
	for (line = 0; line < request->region.height; line++) {
		canvas_text(canvas, LEFT - 6, canvas->y + COLOUR / 2 + 4, ANCHOR_RIGHT, "line %u",
			    request->region.y + line);
		for (i = 0; i < ARRAY_SIZE(names); i++)
			canvas_text(canvas, LEFT - 6, canvas->y + COLOUR + 13 + i * TEXT_PITCH,
				    ANCHOR_RIGHT, "%s", names[i]);
		for (i = 0; i < 3 * request->region.width; i++)
			draw_stripe(canvas, view, line, i);
		canvas->y += COLOUR + LABEL + 4;
	}
	draw_seams(canvas, request, LEFT, STRIPE, top, canvas->y - 4);
}

static void draw_polarity(struct canvas *canvas, const void *subject)
{
	const struct stripe_view *view = subject;
	const struct view_request *request = view->request;
	const struct srcdrv_config *config = &request->sequence->config;
	const struct region *region = &request->region;
	u32 cells[STRIPES_MAX_SIZE * MOST_COLUMNS], x, y;
	struct map map = {
		{ "column", 3 * region->x, 3 * region->width, 1, SIGN_SIZE },
		{ "line", region->y, region->height, 1, SIGN_SIZE },
		cells
	};
	struct output_pin first = column_pin(config, map.x.first);
	struct output_pin last = column_pin(config, map.x.first + map.x.count - 1);
	double width = fmax(map_size(&map.x), LEAST_TEXT), top;

	canvas_title(canvas, width, "%s: the polarity of each cell in frame %u", config->chip->name,
		     request->frame);
	canvas_paragraph(canvas, width, CANVAS_GREY,
			 "From chip %u, output %u to chip %u, output %u; --region chooses another part. Of all cells in %u lines, %.1f %% are positive.",
			 first.chip, first.output, last.chip, last.output, request->sequence->lines,
			 100.0 * view->positive / request->sequence->lines /
			 srcdrv_config_columns(config));
	for (y = 0; y < map.y.count; y++)
		for (x = 0; x < map.x.count; x++)
			*map_cell(&map, x, y) =
				sign_fill(view->stripes[y][x].positive ? SIGN_PLUS : SIGN_MINUS);
	top = signs_draw(canvas, &map);
	draw_seams(canvas, request, CANVAS_BORDER + MAP_LEFT, SIGN_SIZE, top - 6,
		   top + map_size(&map.y));
}

static void keep_stripes(struct stripe_view *view, struct stripe *stripes)
{
	const struct frame_sequence *sequence = view->request->sequence;
	const struct srcdrv_config *config = &sequence->config;
	u32 column = 3 * view->request->region.x, end = column + 3 * view->request->region.width;

	for (; column < end; column++)
		*stripes++ = (struct stripe){
			sequence->driven[column], sequence->uv[column],
			sequence_light(sequence, column), sequence_positive(sequence, column),
			sequence->codes[srcdrv_config_output_index(config, column) - config->offset]
		};
}

static int gather(struct stripe_view *view, struct srcdrv_error *error)
{
	const struct view_request *request = view->request;
	struct frame_sequence *sequence = request->sequence;
	u32 line, column;
	int ret;

	for (line = 0; line < sequence->lines; line++) {
		bool shown = line - request->region.y < request->region.height;

		if (!shown && request->view == VIEW_ZOOM)
			continue;
		ret = sequence_fetch(sequence, request->frame, line, error);
		if (ret)
			return ret;
		if (shown)
			keep_stripes(view, view->stripes[line - request->region.y]);
		for (column = 0; column < srcdrv_config_columns(&sequence->config); column++)
			view->positive += sequence_positive(sequence, column);
	}
	return 0;
}

/**
 * view_write_stripes() - save an enlarged region
 * @request: for VIEW_ZOOM or VIEW_POLARITY, with at most STRIPES_MAX_SIZE pixels each way
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int view_write_stripes(const struct view_request *request, struct srcdrv_error *error)
{
	struct stripe_view *view = calloc(1, sizeof(*view));
	int ret;

	if (!view)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	view->request = request;
	srcdrv_dac_init(&view->dac, &request->sequence->config);
	ret = gather(view, error);
	if (!ret)
		ret = canvas_write(request->path,
				   request->view == VIEW_ZOOM ? draw_zoom : draw_polarity, view,
				   error);
	free(view);
	return ret;
}
