/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A timing diagram: signals over time, with measured spans beneath them. */
#ifndef SRCDRV_DRAW_TIMING_DIAGRAM_H
#define SRCDRV_DRAW_TIMING_DIAGRAM_H

#include "draw/canvas.h"

#define DIAGRAM_WIDTH		1060
#define DIAGRAM_MAX_ROWS	32
/* Successive stretches that are each shorter than the diagram over this are drawn as one. */
#define DIAGRAM_RESOLUTION	250

enum diagram_level {
	DIAGRAM_LOW,
	DIAGRAM_HIGH,
	DIAGRAM_VALID,		/* a bus or a voltage that is steady */
	DIAGRAM_CHANGING,	/* one that is on its way */
	DIAGRAM_BUSY,		/* more changes than can be drawn */
	DIAGRAM_UNKNOWN,	/* neither high nor low */
	DIAGRAM_ABSENT,		/* nothing is known of this time */
};

enum diagram_kind {
	DIAGRAM_SIGNAL,
	DIAGRAM_SPAN,		/* a time that is only stated */
	DIAGRAM_SPAN_GOOD,	/* a margin that is met */
	DIAGRAM_SPAN_BAD,	/* a limit that is broken */
};

/**
 * struct diagram_change - the beginning of a stretch of a signal
 * @ns: when; it may be before the diagram's beginning
 * @level: from then on
 * @label: written in the stretch if there is room; or NULL. It is not copied.
 */
struct diagram_change {
	double ns;
	enum diagram_level level;
	const char *label;
};

/**
 * struct diagram_row - a signal or a span
 * @kind: a signal, or which kind of span
 * @text: a signal's name, or a span's label
 * @count: the number of @changes
 * @changes: a signal's changes, or a span's two ends
 */
struct diagram_row {
	enum diagram_kind kind;
	char text[120];
	u32 count;
	struct diagram_change changes[2 * DIAGRAM_RESOLUTION + 8];
};

/**
 * struct timing_diagram - a diagram; set the first four members, zero @count, and add rows
 * @from_ns: the time at the left edge
 * @to_ns: the later one at the right edge
 * @origin: what happens at time 0, for the axis
 * @guides: the ends of each span are drawn up through the signals
 * @count: rows
 * @rows: from the top
 */
struct timing_diagram {
	double from_ns;
	double to_ns;
	char origin[80];
	bool guides;
	u32 count;
	struct diagram_row rows[DIAGRAM_MAX_ROWS];
};

void diagram_signal(struct timing_diagram *diagram, const char *name, enum diagram_level level);
void diagram_change(struct timing_diagram *diagram, double ns, enum diagram_level level,
		    const char *label);
__printf(5, 6) void diagram_span(struct timing_diagram *diagram, enum diagram_kind kind,
				 double from_ns, double to_ns, const char *format, ...);
void diagram_draw(struct canvas *canvas, const struct timing_diagram *diagram);

#endif /* SRCDRV_DRAW_TIMING_DIAGRAM_H */
