/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The AC table: times between the edges on one bank's pins. */
#ifndef SRCDRV_RULES_TIMING_H
#define SRCDRV_RULES_TIMING_H

#include "capture/capture.h"
#include "rules/findings.h"

/* Pins that have a setup and a hold time. */
enum sampled { SAMPLED_DATA, SAMPLED_INVERT, SAMPLED_START, SAMPLED_POLARITY, SAMPLED_COUNT };

/**
 * struct moment - when something last happened
 * @seen: it has happened at all
 * @time: in the file's units
 */
struct moment {
	bool seen;
	u64 time;
};

/**
 * struct limits - the AC table in a capture's unit of time, for all banks
 * @info: the capture
 * @chip: the source driver
 * @findings: one for each rule
 * @tick_fs: the file's unit of time
 * @sample_fs: a logic analyser's period, or 0 if the times are exact
 * @period_fs: the shortest clock period
 * @slow_ticks: a clock period of this length or more is certainly legal
 * @skip_from_ticks: times of this length or more are not measured, since they neither
 *	break the rule nor are the worst so far; 0 for a rule that is not checked
 * @late: how many ticks after their edge each group of pins may settle
 * @settles_late: the group's setup time is negative, even if @late rounds to 0
 */
struct limits {
	const struct capture_info *info;
	const struct srcdrv_chip *chip;
	struct finding *findings;
	double tick_fs;
	double sample_fs;
	double period_fs;
	u64 slow_ticks;
	u64 skip_from_ticks[SRCDRV_RULE_COUNT];
	u64 late[SAMPLED_COUNT];
	bool settles_late[SAMPLED_COUNT];
};

/**
 * struct timing - one bank's recent edges
 * @limits: the limits to check them against
 * @position: the current time and line, which the caller updates
 * @clock: the clock's last fall and last rise
 * @latch: the latch's last fall and last rise
 * @latch_high: the latch is high
 * @had_data: the last latch pulse ended a complete line
 * @latch_edge: a latch edge that no rising clock edge has followed yet
 * @start_rise: the start pulse's rise, while it is high
 * @early_start: the rise of a start pulse that was high during the latch pulse
 * @early_polarity: a change of the polarity pin while the latch was high
 * @start_awaited: the latch has fallen, and no start pulse has risen since
 * @changed: the last change of each group of pins
 * @sampled: the edge that sampled each group of pins, until the group changes
 * @last_period: the clock's last period
 * @shortest_period: the clock's shortest period; 0 until there is one
 * @safe_period: a period of this length or more skips timing_judge_period()
 * @uneven: there are periods one tick longer than the shortest, so times were rounded
 * @period_sum: the sum of the periods, without pauses of the clock
 * @period_count: the number of periods in @period_sum
 * @run_ticks: the sum of the periods since the clock was last within its limit
 * @run_count: the number of periods in @run_ticks
 */
struct timing {
	struct limits *limits;
	struct capture_position position;
	struct moment clock[2];
	struct moment latch[2];
	bool latch_high;
	bool had_data;
	struct moment latch_edge;
	struct moment start_rise;
	struct moment early_start;
	struct moment early_polarity;
	bool start_awaited;
	struct moment changed[SAMPLED_COUNT];
	struct moment sampled[SAMPLED_COUNT];
	u64 last_period;
	u64 shortest_period;
	u64 safe_period;
	bool uneven;
	u64 period_sum;
	u64 period_count;
	u64 run_ticks;
	u64 run_count;
};

void limits_init(struct limits *limits, const struct capture_info *info, struct finding *findings);
void limits_open(const struct limits *limits, u32 rule);
void limits_skip(struct limits *limits, enum sampled pins, const char *missing);
void limits_finish(struct limits *limits);
void limits_measure(const struct limits *limits, u32 rule, struct capture_position position,
		    double fs, double limit_fs);

void timing_init(struct timing *timing, struct limits *limits, struct capture_position position);
void timing_measure(struct timing *timing, enum srcdrv_rule rule, double ticks);
void timing_judge_period(struct timing *timing, u64 ticks);
void timing_latch(struct timing *timing, bool high, struct moment last_data);
double timing_float_fs(const struct timing *timing, double high_fs);
void timing_start(struct timing *timing, bool high);
void timing_polarity(struct timing *timing);
void timing_late_change(struct timing *timing, enum sampled pins);

/* These run in every clock, so they are inline and call timing.c only near a limit. */

static inline struct moment timing_now(const struct timing *timing)
{
	return (struct moment){ true, timing->position.time };
}

static inline enum srcdrv_rule setup_rule(enum sampled pins)
{
	static const enum srcdrv_rule rules[SAMPLED_COUNT] = {
		SRCDRV_RULE_DATA_SETUP, SRCDRV_RULE_INVERT_SETUP, SRCDRV_RULE_START_SETUP,
		SRCDRV_RULE_POLARITY_SETUP
	};

	return rules[pins];
}

/* In the AC table each hold time follows its setup time. */
static inline enum srcdrv_rule hold_rule(enum sampled pins)
{
	return setup_rule(pins) + 1;
}

static inline void timing_since(struct timing *timing, enum srcdrv_rule rule, struct moment then)
{
	u64 ticks = timing->position.time - then.time;

	if (ticks < timing->limits->skip_from_ticks[rule] && then.seen)
		timing_measure(timing, rule, ticks);
}

static inline void timing_sample(struct timing *timing, enum sampled pins)
{
	timing_since(timing, setup_rule(pins), timing->changed[pins]);
	timing->sampled[pins] = timing_now(timing);
}

static inline void timing_change(struct timing *timing, enum sampled pins)
{
	timing->changed[pins] = timing_now(timing);
	if (timing->limits->settles_late[pins]) {
		timing_late_change(timing, pins);
		return;
	}
	timing_since(timing, hold_rule(pins), timing->sampled[pins]);
	timing->sampled[pins].seen = false;
}

static inline void timing_period(struct timing *timing, u64 ticks)
{
	if (ticks < timing->safe_period)
		timing_judge_period(timing, ticks);
	timing->uneven |= ticks == timing->shortest_period + 1;
	if (ticks / 2 < timing->shortest_period) {
		timing->period_sum += ticks;
		timing->period_count++;
	}
	timing->last_period = ticks;
}

static inline void timing_clock(struct timing *timing, bool high)
{
	timing_since(timing, high ? SRCDRV_RULE_CLOCK_LOW : SRCDRV_RULE_CLOCK_HIGH,
		     timing->clock[!high]);
	if (high && timing->clock[1].seen)
		timing_period(timing, timing->position.time - timing->clock[1].time);
	if (high && timing->latch_edge.seen) {
		timing_since(timing, SRCDRV_RULE_LATCH_TO_CLOCK, timing->latch_edge);
		timing->latch_edge.seen = false;
	}
	timing->clock[high] = timing_now(timing);
}

#endif /* SRCDRV_RULES_TIMING_H */
