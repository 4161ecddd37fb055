// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Taps copy chosen bits of a trace's signals into the words of its steps. */

#include "trace/taps.h"

static u64 tap_bits(const struct trace_tap *tap)
{
	return tap->mask[0] | tap->mask[1] | tap->mask[2];
}

/**
 * trace_tap() - have one bit of a signal copied into the steps
 * @trace: a trace with fewer than TRACE_MAX_TAPS bits tapped
 * @signal: the signal's number
 * @from: its bit, counted from the right of its value
 * @word: the word of a step
 * @to: the bit in that word, which is unknown until the signal has a value
 */
void trace_tap(struct trace *trace, u32 signal, u32 from, u32 word, u32 to)
{
	struct trace_tap *tap = &trace->signals[signal].tap;
	struct trace_tap added = { .from = from, .rotation = (to - from) % 64 };

	added.mask[word] = BIT_ULL(to);
	trace->now.level[word] |= BIT_ULL(to);
	trace->now.unknown[word] |= BIT_ULL(to);
	trace->signals[signal].wide |= from >= 64;
	while (tap->next)
		tap = &trace->taps[tap->next];
	if (!tap_bits(tap)) {
		*tap = added;
	} else if (tap->mask[word] && tap->rotation == added.rotation && to &&
		   tap->from + __builtin_popcountll(tap->mask[word]) == from) {
		tap->mask[word] |= BIT_ULL(to);
	} else {
		tap->next = ++trace->tap_count;
		trace->taps[tap->next] = added;
	}
}

/**
 * trace_digit() - read one of Verilog's four values or VHDL's nine
 * @letter: in either case; VHDL's weak levels count as levels
 *
 * Return: its meaning, or DIGIT_INVALID.
 */
enum digit trace_digit(char letter)
{
	switch (tolower((u8)letter)) {
	case '0':
	case 'l':
		return DIGIT_LOW;
	case '1':
	case 'h':
		return DIGIT_HIGH;
	case 'z':
		return DIGIT_UNDRIVEN;
	case 'x':
	case 'u':
	case 'w':
	case '-':
		return DIGIT_UNKNOWN;
	default:
		return DIGIT_INVALID;
	}
}

/* A short value is widened with its first digit if that is unknown, and else with zeros. */
static enum digit digit_at(struct srcdrv_span digits, size_t bit)
{
	enum digit first = digits.len ? trace_digit(digits.at[0]) : DIGIT_LOW;

	if (bit < digits.len)
		return trace_digit(digits.at[digits.len - 1 - bit]);
	return first == DIGIT_HIGH ? DIGIT_LOW : first;
}

/**
 * trace_set_digits() - give a signal any value
 * @trace: the trace
 * @signal: one of its signals
 * @digits: as for trace_digit(), the highest first
 *
 * Return: false if a tapped digit is invalid.
 */
bool trace_set_digits(struct trace *trace, struct trace_signal *signal, struct srcdrv_span digits)
{
	const struct trace_tap *tap;

	signal->changes++;
	signal->plain = !signal->wide && signal != trace->signals;
	for (tap = &signal->tap; tap_bits(tap); tap = &trace->taps[tap->next]) {
		u64 level = 0, unknown = 0, left;
		size_t bit = tap->from;

		for (left = tap_bits(tap); left; left &= left - 1) {
			enum digit digit = digit_at(digits, bit++);

			if (digit == DIGIT_INVALID)
				return false;
			level |= digit & DIGIT_HIGH ? left & -left : 0;
			unknown |= digit >= DIGIT_UNDRIVEN ? left & -left : 0;
		}
		trace_set_bits(trace->now.level, tap->mask, level);
		trace_set_bits(trace->now.unknown, tap->mask, unknown);
		signal->plain &= !unknown;
	}
	return true;
}

/**
 * trace_set_number() - the slow half of trace_set_value()
 * @trace: the trace
 * @signal: one of its signals
 * @value: the value
 */
void trace_set_number(struct trace *trace, struct trace_signal *signal, u64 value)
{
	char digits[64];
	size_t i;

	for (i = 0; i < sizeof(digits); i++)
		digits[i] = '0' + (value >> (63 - i) & 1);
	trace_set_digits(trace, signal, (struct srcdrv_span){ digits, sizeof(digits) });
}
