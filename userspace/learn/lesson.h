/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What has been learned so far, for the files of this folder. It is kept as the lines of
 * the three files, so every stage reads the captures with just what a user would get.
 *
 *     names --> survey --> bus, frames, width --> times --> files
 *               (first reading)                   (second reading, by check's own judge)
 */
#ifndef SRCDRV_LEARN_LESSON_H
#define SRCDRV_LEARN_LESSON_H

#include <srcdrv/plan.h>

#include "io/units.h"
#include "learn/learn.h"
#include "lib/files.h"

/* Room for every setting, and for all that the stages add to the three files. */
#define MOST_FIGURES	(SRCDRV_KEY_COUNT + 96)

enum origin { MEASURED, GIVEN, BORROWED, GUESSED };

/**
 * struct figure - one line of a file
 * @file: the file that has the line
 * @key: the setting's or the field's name
 * @value: empty if the line is only a comment
 * @origin: how far the value can be trusted
 * @note: for a guess, what would settle it; may be empty
 */
struct figure {
	enum learned_file file;
	const char *key;
	char value[400];
	enum origin origin;
	char note[200];
};

/* The start pins at the cascades' far ends. In &change.level they reuse two data pins' bits. */
#define LEVEL_CARRY		BIT_ULL(0)
#define LEVEL_GATE_CARRY	BIT_ULL(1)

/* How many falling and rising edges the bus clock has had. */
struct clock_count {
	u64 edges[2];
};

/**
 * struct change - a change of the pins other than the clock and the data
 * @fs: its time
 * @level: the pins' levels from then on, with no active-low pin inverted
 * @edges: the pins that changed
 * @clocks: the clock's edges up to @fs
 * @data_moved: the data pins changed since the change before
 * @first_data: the clock's edges up to the data's first change since the change before
 * @last_data: the clock's edges up to the data's last change
 * @data: the data pins' levels
 * @taken: their levels at the clock's last fall and last rise; @data if the clock has paused since
 */
struct change {
	double fs;
	u64 level;
	u64 edges;
	struct clock_count clocks;
	bool data_moved;
	struct clock_count first_data;
	struct clock_count last_data;
	u64 data;
	u64 taken[2];
};

/**
 * struct sent_line - a line of data, with clocks counted from its start pulse's
 * @sent_fs: the time of its start pulse, or without that pin of its latch pulse
 * @shown_fs: the end of its latch pulse
 * @polarity: the polarity pin's level just before its latch pulse
 * @data_moved: the data pins changed
 * @first: the first clock in which the data pins had changed
 * @last: the last clock in which they had changed
 * @returns: the data pins ended at the levels that they had before the line
 * @latch: the first clock after the latch pulse's beginning
 * @carry: the first clock in which the far end's start pin was active; or 0
 */
struct sent_line {
	double sent_fs;
	double shown_fs;
	bool polarity;
	bool data_moved;
	u32 first;
	u32 last;
	bool returns;
	u32 latch;
	u32 carry;
};

/* The time between two edges of a pin, and when the second came. */
struct lapse {
	double fs;
	double end_fs;
};

/**
 * struct survey - one capture, as read without knowing the panel
 * @source: the capture
 * @present: its first bank's pins, with LEVEL_CARRY and LEVEL_GATE_CARRY
 * @data_pins: how many data pins the first bank has
 * @banks: 1, or 2 if it has a second bank's pins
 * @sample_fs: the time between two samples, or 0 if the times are exact
 * @tick_fs: the unit of its times
 * @rounding_fs: what they have been rounded to
 * @begin_fs: its first time
 * @end_fs: the last time that was read
 * @changes: the changes of every pin but the clock and the data, as far as there was room
 * @change_count: how many changes there are
 * @clock_fs: the bus clock's mean period, without its pauses; or 0
 * @shortest_clock_fs: the least that the bus clock's period may be
 * @briefest: the shortest time that was seen between two rises of the clock
 * @nearness_fs: the least time between a change of the start or data pins and a falling clock edge,
 *	and the same for a rising edge
 * @invert_changes: how often the data inversion pins changed
 * @invert_high: a data inversion pin was high at the end
 * @lines: the lines of data, once the pins' senses are known
 * @line_count: how many lines there are
 * @line_fs: the mean line period, without pauses; or 0
 */
struct survey {
	const struct capture_source *source;
	u64 present;
	u32 data_pins;
	u32 banks;
	double sample_fs;
	double tick_fs;
	double rounding_fs;
	double begin_fs;
	double end_fs;
	struct change *changes;
	u32 change_count;
	double clock_fs;
	double shortest_clock_fs;
	struct lapse briefest;
	double nearness_fs[2];
	u64 invert_changes;
	bool invert_high;
	struct sent_line *lines;
	u32 line_count;
	double line_fs;
};

/**
 * struct lesson - the panel so far
 * @request: what the user has given
 * @figures: the lines of the files, in their order
 * @figure_count: how many lines there are
 * @files: owns the chip and the gate driver of @config
 * @config: the figures as resolved settings, after lesson_resolve()
 * @surveys: one for each capture
 * @surveys_end: just past the last of @surveys that is in use
 * @active_low: the pins of &change.level whose pulses are low
 * @clock_fs: the bus clock's period; or 0 if no capture has the clock
 * @clock_doubt: the share by which sampling may have changed @clock_fs
 * @shortest_clock_fs: the shortest period that the board is known to make
 * @line_fs: the line period
 * @has_gate: a capture has the gate clock and gate-start
 * @mode: the mode in which the board drives the panel
 * @advice: a remark on @mode, if the plan or the controller cannot follow it
 */
struct lesson {
	const struct learn_request *request;
	struct figure figures[MOST_FIGURES];
	u32 figure_count;
	struct part_files files;
	struct srcdrv_config config;
	struct survey surveys[LEARN_MAX_CAPTURES];
	struct survey *surveys_end;
	u64 active_low;
	double clock_fs;
	double clock_doubt;
	double shortest_clock_fs;
	double line_fs;
	bool has_gate;
	struct srcdrv_mode mode;
	struct srcdrv_error advice;
};

/* figures.c */
struct figure *figure_find(struct lesson *lesson, enum learned_file file, const char *key);
__printf(5, 6) struct figure *figure_set(struct lesson *lesson, enum learned_file file,
					 const char *key, enum origin origin, const char *format,
					 ...);
__printf(2, 3) void figure_note(struct figure *figure, const char *format, ...);
void figure_swap(struct lesson *lesson, enum learned_file file, const char *key, const char *other);
int lesson_resolve(struct lesson *lesson, struct srcdrv_error *error);

/* basis.c */
void basis_settings(struct lesson *lesson);
void basis_parts(struct lesson *lesson);

/* names.c */
int names_learn(struct lesson *lesson, struct srcdrv_error *error);

/* survey.c */
struct capture_source source_again(const struct capture_source *source, bool quiet);
int survey_read(struct survey *survey, const struct srcdrv_config *config,
		struct srcdrv_error *error);
u32 survey_edges(const struct survey *survey, u64 pin);
double survey_high_share(const struct survey *survey, u64 pin);

/* bus.c */
int bus_learn(struct lesson *lesson, struct srcdrv_error *error);
bool bus_swap_misnamed_pins(struct lesson *lesson);
double bus_plan_clock_fs(const struct lesson *lesson);
double bus_between_pulses(const struct lesson *lesson, const struct survey *survey, double fs);

/* probes.c */
int probes_refuse_spoilt(struct lesson *lesson, struct srcdrv_error *error);

/* gate.c */
void gate_learn_senses(struct lesson *lesson);
void gate_learn_order(struct lesson *lesson);
bool gate_find_row(struct lesson *lesson, const struct survey *survey, double shown_fs,
		   int *output);

/* frames.c */
int frames_learn(struct lesson *lesson, struct srcdrv_error *error);
int frames_refuse_short(const struct lesson *lesson, const char *lack, struct srcdrv_error *error);

/* sizes.c */
u32 usual_width(u32 height, u32 least, u32 most);
u32 usual_height(u32 least, u32 most);

/* width.c */
int width_learn(struct lesson *lesson, struct srcdrv_error *error);

/* times.c */
void times_relax(struct lesson *lesson);
int times_learn(struct lesson *lesson, struct srcdrv_error *error);

#endif /* SRCDRV_LEARN_LESSON_H */
