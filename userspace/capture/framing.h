/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From latch pulses to lines and frames, and the rules that span lines. */
#ifndef SRCDRV_CAPTURE_FRAMING_H
#define SRCDRV_CAPTURE_FRAMING_H

#include "capture/capture.h"
#include "rules/findings.h"

/**
 * struct pulse - what one bank had seen when its latch rose
 * @place: where it rose
 * @started: a start pulse, since the latch pulse before
 * @filled: and the data of all its columns
 * @busy: the data pins changed, as they do not in blanking
 * @frame_edge: the frame signal rose
 * @polarity_known: the polarity pin was there, and high or low
 * @polarity: its level
 */
struct pulse {
	struct place place;
	bool started;
	bool filled;
	bool busy;
	bool frame_edge;
	bool polarity_known;
	bool polarity;
};

/**
 * struct alternation - one bank's polarity so far
 * @level: in the last line
 * @run: the lines for which it has had that level
 * @long_run_at: &frames.lines when a run was last longer than the inversion allows; or 0
 * @top_known: @top is set
 * @top: its level in the first line of the last frame
 */
struct alternation {
	bool level;
	u64 run;
	u64 long_run_at;
	bool top_known;
	bool top;
};

/**
 * struct frames - where a capture is; all zeros but for the first three at its start
 * @config: resolved settings
 * @findings: one for each rule
 * @adrift: the capture is known to have begun at no particular line
 * @placed: the beginning of a frame has been seen
 * @signalled: by the frame signal, which from then on is the only guide
 * @edge: that signal has risen since the last line
 * @latches: latch pulses so far
 * @lines: those with a start pulse
 * @line: the number of the next one in its frame
 * @frame: that frame
 * @last_time: of the last latch pulse
 * @longest: time between two lines, pauses aside
 * @idle: latch pulses in a row without a start pulse
 * @idle_place: the first of them
 * @idle_busy: the data pins changed between them
 * @idle_edges: how often the frame signal rose among them
 * @alternation: of each bank
 */
struct frames {
	const struct srcdrv_config *config;
	struct finding *findings;
	bool adrift;
	bool placed;
	bool signalled;
	bool edge;
	u64 latches;
	u64 lines;
	u32 line;
	u32 frame;
	u64 last_time;
	u64 longest;
	u64 idle;
	struct place idle_place;
	bool idle_busy;
	u64 idle_edges;
	struct alternation alternation[SRCDRV_MAX_BANKS];
};

void frames_take(struct frames *frames, const struct pulse *pulses, struct capture_line *line);
void frames_finish(struct frames *frames);

#endif /* SRCDRV_CAPTURE_FRAMING_H */
