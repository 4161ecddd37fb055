/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From latch pulses to lines and frames, and the rule that each line has a start pulse. */
#ifndef SRCDRV_CAPTURE_FRAMING_H
#define SRCDRV_CAPTURE_FRAMING_H

#include "capture/line.h"
#include "rules/polarity.h"

/**
 * struct pulse - what one bank had seen when its latch rose
 * @position: where it rose
 * @started: a start pulse, since the latch pulse before
 * @filled: and the data of all its columns
 * @busy: the data pins changed, as they do not in blanking
 * @frame_edge: the frame signal rose
 * @polarity_known: the polarity pin was there, and high or low
 * @polarity: its level
 */
struct pulse {
	struct capture_position position;
	bool started;
	bool filled;
	bool busy;
	bool frame_edge;
	bool polarity_known;
	bool polarity;
};

/**
 * struct framing - the current line and frame; set the first three members and zero the rest
 * @config: resolved settings
 * @findings: one for each rule
 * @starts_mid_frame: the capture shows that it need not have begun with line 0
 * @frame_start_seen: the beginning of a frame has been seen
 * @has_frame_signal: the frame signal has risen; from then on only it marks frames
 * @edge: that signal has risen since the last line
 * @latches: latch pulses so far
 * @lines: those with a start pulse
 * @line: the number of the next one in its frame
 * @frame: that frame
 * @last_time: of the last latch pulse
 * @longest: the longest time between two lines, not counting pauses
 * @idle: latch pulses in a row without a start pulse
 * @idle_position: the first of them
 * @idle_busy: the data pins changed between them
 * @idle_edges: how often the frame signal rose among them
 * @alternation: of each bank
 */
struct framing {
	const struct srcdrv_config *config;
	struct finding *findings;
	bool starts_mid_frame;
	bool frame_start_seen;
	bool has_frame_signal;
	bool edge;
	u64 latches;
	u64 lines;
	u32 line;
	u32 frame;
	u64 last_time;
	u64 longest;
	u64 idle;
	struct capture_position idle_position;
	bool idle_busy;
	u64 idle_edges;
	struct alternation alternation[SRCDRV_MAX_BANKS];
};

void framing_take(struct framing *framing, const struct pulse *pulses, struct capture_line *line);
void framing_finish(struct framing *framing);

#endif /* SRCDRV_CAPTURE_FRAMING_H */
