/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How a format's reader feeds values into the tapped bits, and makes steps of them. */
#ifndef SRCDRV_TRACE_TAPS_H
#define SRCDRV_TRACE_TAPS_H

#include "trace/trace.h"

/* Bit 0 is the level that a step gets. */
enum digit { DIGIT_LOW, DIGIT_HIGH, DIGIT_UNDRIVEN, DIGIT_UNKNOWN, DIGIT_INVALID };

enum digit trace_digit(char letter);
bool trace_set_digits(struct trace *trace, struct trace_signal *signal, struct srcdrv_span digits);
void trace_set_number(struct trace *trace, struct trace_signal *signal, u64 value);

static inline void trace_set_bits(u64 *words, const u64 *mask, u64 bits)
{
	words[0] ^= (words[0] ^ bits) & mask[0];
	/* Most captures tap the first word only. */
	if (__builtin_expect(!(mask[1] | mask[2]), 1))
		return;
	words[1] ^= (words[1] ^ bits) & mask[1];
	words[2] ^= (words[2] ^ bits) & mask[2];
}

/**
 * trace_set_plain() - give a signal a value of zeros and ones, quickly
 * @trace: the trace
 * @signal: one with &trace_signal.plain set; any other needs trace_set_digits()
 * @value: the value
 * @level: the levels of &trace.now, or a copy that the caller writes back
 */
static __always_inline void trace_set_plain(const struct trace *trace, struct trace_signal *signal,
					    u64 value, u64 *level)
{
	const struct trace_tap *tap;

	signal->changes++;
	for (tap = &signal->tap;; tap = &trace->taps[tap->next]) {
		trace_set_bits(level, tap->mask,
			       value << tap->rotation | value >> (-tap->rotation & 63));
		if (!tap->next)
			return;
	}
}

/**
 * trace_set_value() - give any signal a value of zeros and ones
 * @trace: the trace
 * @signal: one of its signals
 * @value: the value
 */
static inline void trace_set_value(struct trace *trace, struct trace_signal *signal, u64 value)
{
	if (signal->plain)
		trace_set_plain(trace, signal, value, trace->now.level);
	else
		trace_set_number(trace, signal, value);
}

/**
 * trace_set_gap() - say whether anything is recorded from now on
 * @trace: the trace
 * @gap: nothing is
 */
static inline void trace_set_gap(struct trace *trace, bool gap)
{
	trace->now.level[0] = (trace->now.level[0] & ~TRACE_GAP) | (gap ? TRACE_GAP : 0);
}

/**
 * trace_advance() - finish the current timestamp and begin another
 * @trace: the trace
 * @step: receives the finished one
 * @time: the new time, no earlier than the current one
 * @level: as for trace_set_plain()
 *
 * Return: where the next step goes, which is @step again if the time is the same.
 */
static inline struct trace_step *trace_advance(struct trace *trace, struct trace_step *step,
					       u64 time, const u64 *level)
{
	bool moved = time != trace->now.time;

	step->time = trace->now.time;
	step->level[0] = level[0];
	step->level[1] = level[1];
	step->level[2] = level[2];
	memcpy(step->unknown, trace->now.unknown, sizeof(step->unknown));
	trace->now.time = time;
	return step + moved;
}

#endif /* SRCDRV_TRACE_TAPS_H */
