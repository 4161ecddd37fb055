/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From latch pulses to lines and frames, and the rules on their number. */
#ifndef SRCDRV_CAPTURE_FRAMING_H
#define SRCDRV_CAPTURE_FRAMING_H

#include "capture/line.h"
#include "rules/dc.h"
#include "rules/polarity.h"

/**
 * struct pulse - what one bank had seen when its latch rose
 * @position: where it rose
 * @started: a start pulse, since the latch pulse before
 * @filled: and the data of all its columns
 * @busy: the data pins changed, as they do not in blanking
 * @start_missed: a start pulse came and went between two clock edges
 * @frame_edge: the frame signal rose
 * @polarity_known: the polarity pin was there, and high or low
 * @polarity: its level
 */
struct pulse {
	struct capture_position position;
	bool started;
	bool filled;
	bool busy;
	bool start_missed;
	bool frame_edge;
	bool polarity_known;
	bool polarity;
};

/* What showed that a frame began. */
enum frame_mark {
	MARK_NONE,	/* the capture began */
	MARK_COUNT,	/* the frame before had the mode's number of lines */
	MARK_BLANKING,
	MARK_SIGNAL,
};

/**
 * struct frame_rules - what the lines and frames are held to; it outlasts a gap in the capture
 * @dc: the rows from frame to frame
 * @runs: the polarity from line to line
 * @excerpt: the file may hold only the top of each frame, on purpose
 * @excerpt_lines: the lines in each of its frames; 0 until one has ended
 */
struct frame_rules {
	struct dc_check dc;
	struct finding runs;
	bool excerpt;
	u32 excerpt_lines;
};

/**
 * struct framing - the current line and frame; set the first five members and zero the rest
 * @config: resolved settings
 * @findings: one for each rule
 * @rules: the rest of what is checked
 * @gated: the gate pins decide the rows and mark the frames, and rows.c feeds the DC rule
 * @starts_mid_frame: the capture shows that it need not have begun with line 0
 * @frame_start_seen: the beginning of a frame has been seen
 * @has_frame_signal: the frame signal has risen; from then on only it marks frames
 * @has_blanking: blanking has ended a frame; from then on lines past the last are dummy lines
 * @frame_ended: a frame has been seen from its beginning to the next mark
 * @edge: the frame signal has risen since the last line
 * @latches: latch pulses so far
 * @lines: those with a start pulse
 * @line: the number of the next one in its frame
 * @frame: that frame
 * @mark: what began it
 * @resumed: it has gone on after blanking that followed its last row
 * @lines_before: in the one before it
 * @doubled_before: that one may have been two frames
 * @counted_frames: how many frames in a row, up to this one, began with MARK_COUNT
 * @runs_before_count: &frame_rules.runs as it was before the first of those
 * @last_line: the last line's latch pulse
 * @last_time: of the last latch pulse
 * @longest: the longest time between two lines, not counting pauses
 * @period: the time between the last two lines that followed each other; or 0
 * @idle: latch pulses in a row without a start pulse
 * @idle_position: the first of them
 * @idle_busy: the data pins changed between them
 * @idle_edges: how often the frame signal rose among them
 * @alternation: of each bank
 */
struct framing {
	const struct srcdrv_config *config;
	struct finding *findings;
	struct frame_rules *rules;
	bool gated;
	bool starts_mid_frame;
	bool frame_start_seen;
	bool has_frame_signal;
	bool has_blanking;
	bool frame_ended;
	bool edge;
	u64 latches;
	u64 lines;
	u32 line;
	u32 frame;
	enum frame_mark mark;
	bool resumed;
	u32 lines_before;
	bool doubled_before;
	u32 counted_frames;
	struct finding runs_before_count;
	struct capture_position last_line;
	u64 last_time;
	u64 longest;
	u64 period;
	u64 idle;
	struct capture_position idle_position;
	bool idle_busy;
	u64 idle_edges;
	struct alternation alternation[SRCDRV_MAX_BANKS];
};

void framing_take(struct framing *framing, const struct pulse *pulses, struct capture_line *line);
void framing_finish(struct framing *framing);

#endif /* SRCDRV_CAPTURE_FRAMING_H */
