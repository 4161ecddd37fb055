// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A timing diagram. Each span has a row to itself, so that no two labels collide. */

#include <assert.h>

#include "draw/timing-diagram.h"

/* In pixels. */
#define RIGHT		(CANVAS_BORDER + DIAGRAM_WIDTH)
#define SIGNAL_PITCH	36
#define SIGNAL_HEIGHT	22
#define SPAN_PITCH	20
#define GAP		6

#define MOST_TICKS	12

static const u32 span_colours[] = {
	[DIAGRAM_SPAN] = CANVAS_GREY,
	[DIAGRAM_SPAN_GOOD] = CANVAS_GOOD,
	[DIAGRAM_SPAN_BAD] = CANVAS_BAD,
};

static const struct {
	u32 fill;
	const char *label;
} bands[] = {
	[DIAGRAM_VALID] = { 0xe3eefa, NULL },
	[DIAGRAM_CHANGING] = { 0xc8c8c8, NULL },
	[DIAGRAM_BUSY] = { 0xa9b8c8, "many changes" },
	[DIAGRAM_UNKNOWN] = { 0xf6b8bc, "x or z" },
	[DIAGRAM_ABSENT] = { 0xf4f4f4, "no record" },
};

/**
 * struct drawing - a diagram's place on a canvas
 * @diagram: what is drawn
 * @canvas: where it is drawn
 * @left: the x of &timing_diagram.from_ns
 * @top: the y of the first row
 * @bottom: the y of the time axis
 */
struct drawing {
	const struct timing_diagram *diagram;
	struct canvas *canvas;
	double left;
	double top;
	double bottom;
};

static struct diagram_row *add_row(struct timing_diagram *diagram, enum diagram_kind kind)
{
	struct diagram_row *row = &diagram->rows[diagram->count++];

	assert(diagram->count <= DIAGRAM_MAX_ROWS);
	row->kind = kind;
	row->count = 0;
	return row;
}

/**
 * diagram_signal() - add a signal below the rows so far
 * @diagram: has fewer than DIAGRAM_MAX_ROWS rows
 * @name: written to its left
 * @level: before its first change
 */
void diagram_signal(struct timing_diagram *diagram, const char *name, enum diagram_level level)
{
	struct diagram_row *row = add_row(diagram, DIAGRAM_SIGNAL);

	snprintf(row->text, sizeof(row->text), "%s", name);
	diagram_change(diagram, -INFINITY, level, NULL);
}

/**
 * diagram_change() - add a change to the last row
 * @diagram: its last row is a signal
 * @ns: when; it cancels any changes that were added for later times
 * @level: from then on
 * @label: of the stretch that begins, or NULL
 *
 * There is room for any number: those outside the diagram are dropped, and of
 * any two successive stretches that are kept, one is long enough to be drawn.
 */
void diagram_change(struct timing_diagram *diagram, double ns, enum diagram_level level,
		    const char *label)
{
	double least_ns = (diagram->to_ns - diagram->from_ns) / DIAGRAM_RESOLUTION;
	struct diagram_row *row = &diagram->rows[diagram->count - 1];
	struct diagram_change *end = row->changes + row->count;

	if (ns > diagram->to_ns)
		return;
	while (end > row->changes && (end[-1].ns >= ns || ns < diagram->from_ns))
		end--;
	if (end - row->changes >= 2 && ns - end[-1].ns < least_ns &&
	    (end[-2].level == DIAGRAM_BUSY || end[-1].ns - end[-2].ns < least_ns)) {
		end[-2].level = DIAGRAM_BUSY;
		end[-2].label = NULL;
		end--;
	}
	assert(end < row->changes + ARRAY_SIZE(row->changes));
	*end++ = (struct diagram_change){ ns, level, label };
	row->count = end - row->changes;
}

/**
 * diagram_span() - mark the time between two moments, below the rows so far
 * @diagram: has fewer than DIAGRAM_MAX_ROWS rows
 * @kind: any but DIAGRAM_SIGNAL
 * @from_ns: one end
 * @to_ns: the other, which may be the earlier
 * @format: its label, as for printf()
 */
void diagram_span(struct timing_diagram *diagram, enum diagram_kind kind, double from_ns,
		  double to_ns, const char *format, ...)
{
	struct diagram_row *row = add_row(diagram, kind);
	va_list args;

	row->changes[0].ns = fmin(from_ns, to_ns);
	row->changes[1].ns = fmax(from_ns, to_ns);
	row->count = 2;
	va_start(args, format);
	vsnprintf(row->text, sizeof(row->text), format, args);
	va_end(args);
}

static double pitch_of(const struct diagram_row *row)
{
	return row->kind == DIAGRAM_SIGNAL ? SIGNAL_PITCH : SPAN_PITCH;
}

static double x_of(const struct drawing *drawing, double ns)
{
	const struct timing_diagram *diagram = drawing->diagram;
	double share = (ns - diagram->from_ns) / (diagram->to_ns - diagram->from_ns);

	return round(drawing->left + fmin(fmax(share, 0), 1) * (RIGHT - drawing->left));
}

static bool is_within(const struct timing_diagram *diagram, double ns)
{
	return ns >= diagram->from_ns && ns <= diagram->to_ns;
}

static void draw_axis(struct drawing *drawing)
{
	const struct timing_diagram *diagram = drawing->diagram;
	double range = diagram->to_ns - diagram->from_ns, step = round_step(range / MOST_TICKS);
	double unit_ns = range < 5e3 ? 1 : range < 5e6 ? 1e3 : 1e6;
	struct canvas *canvas = drawing->canvas;
	unsigned int tick;

	for (tick = 0; tick <= MOST_TICKS; tick++) {
		double ns = (ceil(diagram->from_ns / step) + tick) * step, x = x_of(drawing, ns);

		if (ns > diagram->to_ns)
			break;
		canvas_box(canvas, CANVAS_GRID, x, drawing->top, 1, drawing->bottom - drawing->top);
		canvas_box(canvas, CANVAS_INK, x, drawing->bottom, 1, 4);
		canvas_text(canvas, x, drawing->bottom + 18, ANCHOR_CENTRE, "%g", ns / unit_ns);
	}
	canvas_box(canvas, CANVAS_INK, drawing->left, drawing->bottom, RIGHT - drawing->left + 1,
		   1);
	canvas_text(canvas, (drawing->left + RIGHT) / 2, drawing->bottom + 38, ANCHOR_CENTRE,
		    "%s from %s", unit_ns == 1 ? "ns" : unit_ns == 1e3 ? "\u00b5s" : "ms",
		    diagram->origin);
}

/* A level that has no edge is hard to tell from the other, so it is named if it is @alone. */
static void draw_stretch(struct drawing *drawing, const struct diagram_change *change, bool alone,
			 double x0, double x1, double top)
{
	const char *label = change->label ?: bands[change->level].label;
	bool outlined = change->level != DIAGRAM_ABSENT;
	struct canvas *canvas = drawing->canvas;
	double low = top + SIGNAL_HEIGHT;

	if (change->level >= DIAGRAM_VALID && x1 > x0)
		canvas_box(canvas, bands[change->level].fill, x0 + 1, top, x1 - x0 - 1,
			   SIGNAL_HEIGHT);
	if (outlined && change->level != DIAGRAM_LOW)
		canvas_box(canvas, CANVAS_INK, x0, top, x1 - x0 + 1, 1);
	if (outlined && change->level != DIAGRAM_HIGH)
		canvas_box(canvas, CANVAS_INK, x0, low, x1 - x0 + 1, 1);
	/* The beginning and the end of the record are no edges. */
	if (outlined && change->ns >= drawing->diagram->from_ns &&
	    change[-1].level != DIAGRAM_ABSENT)
		canvas_box(canvas, CANVAS_INK, x0, top, 1, SIGNAL_HEIGHT);
	if (alone && change->level <= DIAGRAM_HIGH && x1 - x0 > SIGNAL_PITCH + GAP)
		canvas_text(canvas, x0 + GAP, low - 6, ANCHOR_LEFT,
			    change->level == DIAGRAM_HIGH ? "high" : "low");
	else if (label && canvas_text_width(canvas, "%s", label) + GAP < x1 - x0)
		canvas_text(canvas, (x0 + x1) / 2, low - 6, ANCHOR_CENTRE, "%s", label);
}

static void draw_signal(struct drawing *drawing, const struct diagram_row *row, double y)
{
	double top = y + (SIGNAL_PITCH - SIGNAL_HEIGHT) / 2;
	u32 known = 0, i;

	canvas_text(drawing->canvas, drawing->left - 2 * GAP, top + SIGNAL_HEIGHT - 6, ANCHOR_RIGHT,
		    "%s", row->text);
	for (i = 0; i < row->count; i++)
		known += row->changes[i].level != DIAGRAM_ABSENT;
	for (i = 0; i < row->count; i++)
		draw_stretch(drawing, &row->changes[i], known == 1,
			     x_of(drawing, row->changes[i].ns),
			     i + 1 < row->count ? x_of(drawing, row->changes[i + 1].ns) : RIGHT,
			     top);
}

/* Dotted, and through the signals only, so that it crosses no span's label. */
static void draw_guides(struct drawing *drawing, const struct diagram_row *span)
{
	const struct diagram_row *row = drawing->diagram->rows;
	double bottom = drawing->top, y;
	u32 end;

	while (row->kind == DIAGRAM_SIGNAL)
		bottom += pitch_of(row++);
	for (end = 0; end < 2; end++)
		for (y = drawing->top; y < bottom; y += 4)
			canvas_box(drawing->canvas, span_colours[span->kind],
				   x_of(drawing, span->changes[end].ns), y, 1, 2);
}

/* The label goes after the span, else before it, else over it. */
static void draw_span(struct drawing *drawing, const struct diagram_row *row, double y)
{
	double x0 = x_of(drawing, row->changes[0].ns), x1 = x_of(drawing, row->changes[1].ns);
	struct canvas *canvas = drawing->canvas;
	double width = canvas_text_width(canvas, "%s", row->text), middle = y + SPAN_PITCH / 2;
	u32 rgb = span_colours[row->kind], end;
	double x = x1 + GAP;

	canvas_box(canvas, rgb, x0, middle - 1, x1 - x0 + 1, 2);
	for (end = 0; end < 2; end++)
		if (is_within(drawing->diagram, row->changes[end].ns))
			canvas_box(canvas, rgb, end ? x1 : x0, middle - GAP, 1, 2 * GAP);
	if (x + width > RIGHT)
		x = x0 - GAP - width;
	if (x < drawing->left)
		x = round((x0 + x1 - width) / 2);
	canvas_box(canvas, CANVAS_PAPER, x - 3, y + 2, width + 6, SPAN_PITCH - 4);
	canvas_colour(canvas, rgb);
	canvas_text(canvas, x, middle + 4, ANCHOR_LEFT, "%s", row->text);
	canvas_colour(canvas, CANVAS_INK);
}

/**
 * diagram_draw() - draw a timing diagram at &canvas.y, and move that on
 * @canvas: the drawing
 * @diagram: the diagram
 */
void diagram_draw(struct canvas *canvas, const struct timing_diagram *diagram)
{
	const struct diagram_row *row, *end = diagram->rows + diagram->count;
	double y = canvas->y + GAP;
	struct drawing drawing = { diagram, canvas, .top = y, .bottom = y + GAP };

	for (row = diagram->rows; row < end; row++) {
		drawing.bottom += pitch_of(row);
		if (row->kind == DIAGRAM_SIGNAL)
			drawing.left = fmax(drawing.left,
					    canvas_text_width(canvas, "%s", row->text));
	}
	drawing.left = ceil(drawing.left) + CANVAS_BORDER + 2 * GAP;
	draw_axis(&drawing);
	for (row = diagram->rows; diagram->guides && row < end; row++)
		if (row->kind != DIAGRAM_SIGNAL)
			draw_guides(&drawing, row);
	for (row = diagram->rows; row < end; y += pitch_of(row++)) {
		if (row->kind == DIAGRAM_SIGNAL)
			draw_signal(&drawing, row, y);
		else
			draw_span(&drawing, row, y);
	}
	canvas->y = drawing.bottom + 64;
}
