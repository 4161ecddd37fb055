/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The parts of the judge. Each watches one side of a capture, and notes what it has seen
 * of its rules. A note can only get worse, and resolution.c makes the verdicts from them.
 */
#ifndef SRCDRV_RULES_WATCHES_H
#define SRCDRV_RULES_WATCHES_H

#include "rules/judge.h"
#include "rules/timing.h"

/* bus.c: the source bus, step by step */
struct bus_watch;
struct bus_watch *bus_watch_new(struct limits *limits);
void bus_take_steps(struct bus_watch *watch, const struct trace_step *steps,
		    const struct bus_steps *buses, int count);
void bus_take_oddity(struct bus_watch *watch, enum oddity oddity, struct capture_position position,
		     u64 number);
double bus_settling_delay_fs(const struct bus_watch *watch, const struct capture_line *line);
void bus_end_stretch(struct bus_watch *watch);
struct bus_summary {
	double clock_fs;	/* the first bank's mean clock period, or 0 */
	double latch_fs;	/* the shortest latch pulse, or 0 */
	bool lost_start;	/* a start pulse fell between two clock edges */
};

struct bus_summary bus_finish(struct bus_watch *watch);

/* lines.c: the order of the lines, and their number in a frame */
struct line_watch;
struct line_watch *line_watch_new(const struct limits *limits);
void lines_take(struct line_watch *watch, const struct event *event);
const struct finding *lines_polarity(const struct line_watch *watch);

/* gate-timing.c: the gate driver's table, and the times from a row to the columns */
struct gate_timing;
struct gate_timing *gate_timing_new(const struct limits *limits);
void gate_timing_take(struct gate_timing *timing, const struct event *event, double delay_fs);
void gate_timing_finish(const struct gate_timing *timing);

/* scan-watch.c: which line each row gets */
struct scan_watch;
struct scan_watch *scan_watch_new(const struct limits *limits);
void scan_take(struct scan_watch *watch, const struct event *event);
void scan_finish(struct scan_watch *watch);

/* dc.c: DC on the cells */
struct dc_watch;
struct dc_watch *dc_watch_new(struct capture *capture, struct judgement *judgement);
void dc_judge_stretch(struct dc_watch *watch, const struct stretch *stretch);
struct finding dc_finish(struct dc_watch *watch, const struct finding *polarity);
void dc_watch_free(struct dc_watch *watch);

/* picture.c: the comparison with a picture */
void picture_finish(const struct limits *limits, struct comparison *comparison, bool doubled);

/* resolution.c: the verdicts, as far as the capture's samples can tell */
void resolution_decide(struct judgement *judgement, const struct limits *limits,
		       struct bus_summary bus);

#endif /* SRCDRV_RULES_WATCHES_H */
