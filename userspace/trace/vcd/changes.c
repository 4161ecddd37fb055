// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A VCD file's value changes. read_quickly() takes the few forms that make up
 * nearly all of a file, straight from the buffer; whatever it leaves goes to
 * read_carefully(), which knows every form and reports the errors.
 */

#include "trace/taps.h"
#include "trace/vcd/vcd.h"

/* read_quickly() looks no further ahead: a vector of 64 digits, its identifier, and a word. */
#define LOOKAHEAD	96
#define QUICK_ID_BYTES	8

#define EACH_BYTE(byte)	(0x0101010101010101ULL * (byte))

static inline u64 load_word(const char *at)
{
	__le64 word;

	memcpy(&word, at, sizeof(word));
	return le64_to_cpu(word);
}

/* How many of a word's first bytes are zero. */
static inline u32 zero_bytes(u64 word)
{
	return word ? __builtin_ctzll(word) / 8 : 8;
}

/* Reads up to eight binary digits at once, and appends them to @value. */
static inline u32 binary_digits(const char *at, u64 *value)
{
	u64 word = load_word(at) ^ EACH_BYTE('0');
	u32 count = zero_bytes(word & ~EACH_BYTE(1));

	/* The product gathers each byte's low bit in the top byte, the first one highest. */
	word = (word & EACH_BYTE(1)) * 0x8040201008040201ULL >> 56;
	*value = *value << count | word >> (8 - count);
	return count;
}

/* Reads up to eight decimal digits at once, and appends them to @value. */
static inline u32 decimal_digits(const char *at, u64 *value)
{
	static const u32 scale[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8 };
	u64 word = load_word(at) ^ EACH_BYTE('0');
	u32 count = zero_bytes((word | (word + EACH_BYTE(6))) & EACH_BYTE(0xf0));

	if (!count)
		return 0;
	word <<= 64 - 8 * count;
	word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ffULL;
	word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffffULL;
	*value = *value * scale[count] + (u32)(word * 10000 + (word >> 32));
	return count;
}

/* Return: what follows the timestamp whose digits begin at @at, or NULL. */
static inline const char *quick_time(struct vcd *vcd, const char *at, u64 *time)
{
	u32 count = 8;

	/* The leading digits seldom change. */
	if (load_word(at) == vcd->time_head && vcd->time_head)
		*time = vcd->time_head_value;
	else
		count = decimal_digits(at, time);
	if (count == 8) {
		vcd->time_head = load_word(at);
		vcd->time_head_value = *time;
		count += decimal_digits(at + 8, time);
	}
	at += count;
	return count && (*at == '\n' || *at == ' ' || *at == '\r') ? at + 1 : NULL;
}

/* Return: what follows the digits of 0 and 1 at @at and their space, or NULL. */
static inline const char *quick_vector(const char *at, u64 *value)
{
	const char *first = at;
	u32 count;

	do {
		count = binary_digits(at, value);
		at += count;
		if (*at == ' ')
			return at + 1;
	} while (count == 8 && at - first < 64);
	return NULL;
}

/* Gives @value to the identifier at @at. Return: what follows that, or NULL. */
static __always_inline const char *quick_change(struct vcd *vcd, const struct trace *trace,
						const char *at, u64 value, u64 *level)
{
	struct trace_signal *signal;
	size_t len = 1;
	u32 number;

	if ((u8)at[1] <= ' ') {
		number = vcd->short_ids[(u8)at[0]];
	} else if ((u8)at[++len] <= ' ') {
		number = vcd->short_ids[(u8)at[0] | (u8)at[1] << 8];
	} else {
		while (len < QUICK_ID_BYTES && (u8)at[len] > ' ')
			len++;
		number = (u8)at[len] > ' ' ? 0 : *vcd_id_slot(vcd, (struct srcdrv_span){ at, len });
	}
	signal = &trace->signals[number];
	if (!at[len] || !signal->plain)
		return NULL;
	trace_set_plain(trace, signal, value, level);
	return at + len + 1;
}

static struct trace_step *read_quickly(struct vcd *vcd, struct trace_step *step,
				       const struct trace_step *full)
{
	struct trace *trace = vcd->trace;
	/* A copy that can stay in registers. */
	u64 level[TRACE_WORDS] = { trace->now.level[0], trace->now.level[1], trace->now.level[2] };
	const char *at = vcd->at, *stop, *next;

	if (vcd->end - at < LOOKAHEAD || step == full)
		return step;
	for (stop = vcd->end - LOOKAHEAD; at < stop; at = next) {
		u64 value = 0;

		if ((*at & ~1) == '0') {
			next = quick_change(vcd, trace, at + 1, *at & 1, level);
		} else if (*at == '#') {
			next = quick_time(vcd, at + 1, &value);
			if (!next || value < trace->now.time)
				break;
			step = trace_advance(trace, step, value, level);
			if (step == full)
				stop = at;
		} else if (*at == 'b') {
			next = quick_vector(at + 1, &value);
			next = next ? quick_change(vcd, trace, next, value, level) : NULL;
		} else {
			next = *at == '\n' || *at == ' ' ? at + 1 : NULL;
		}
		if (!next)
			break;
	}
	trace->now.level[0] = level[0];
	trace->now.level[1] = level[1];
	trace->now.level[2] = level[2];
	vcd->at = at;
	return step;
}

/* Return: 1, 0 if the file ends first, or a negative error number. */
static int take_change(struct vcd *vcd, struct srcdrv_span token, struct srcdrv_error *error)
{
	struct trace *trace = vcd->trace;
	bool scalar = trace_digit(token.at[0]) != DIGIT_INVALID;
	struct srcdrv_span id = { token.at + 1, scalar ? token.len - 1 : 0 };
	struct srcdrv_span digits = { vcd->value, scalar ? 1 : token.len - 1 };
	struct trace_signal *signal;

	memcpy(vcd->value, token.at + !scalar, digits.len);
	/* A real or a string counts as an unknown level. */
	if (!scalar && tolower((u8)token.at[0]) != 'b')
		digits = srcdrv_span_of("x");
	if (!id.len) {
		int ret = vcd_token(vcd, &id, error);

		if (ret <= 0)
			return ret;
	}
	if (vcd->cut && vcd_id_may_be_cut(vcd, id))
		return 0;
	signal = &trace->signals[*vcd_id_slot(vcd, id)];
	if (!signal->changes && signal == trace->signals)
		trace_warn(trace, "no $var declares the identifier %s; such changes are ignored",
			   srcdrv_quote(id).text);
	if (!trace_set_digits(trace, signal, digits))
		return vcd_fail(vcd, error, "%s is not a binary value", srcdrv_quote(digits).text);
	return 1;
}

static int take_time(struct vcd *vcd, struct srcdrv_span token, u64 *time,
		     struct srcdrv_error *error)
{
	struct trace *trace = vcd->trace;
	bool overflow = false;
	size_t len = 1;

	for (*time = 0; len < token.len && isdigit((u8)token.at[len]); len++)
		overflow |= __builtin_mul_overflow(*time, 10, time) ||
			    __builtin_add_overflow(*time, token.at[len] - '0', time);
	/* Python programs write "#15.0". */
	if (len > 1 && len < token.len && token.at[len] == '.')
		for (len++; len < token.len && token.at[len] == '0';)
			len++;
	if (len == 1 || len < token.len || overflow)
		return vcd_fail(vcd, error, "%s is not a timestamp, a whole number of up to 64 bits",
				srcdrv_quote(token).text);
	if (*time < trace->now.time)
		return vcd_fail(vcd, error, "time runs backwards, from #%llu to #%llu",
				trace->now.time, *time);
	return 1;
}

static int take_keyword(struct vcd *vcd, struct srcdrv_span token, struct srcdrv_error *error)
{
	struct trace *trace = vcd->trace;
	bool off = srcdrv_span_is(token, "$dumpoff");

	if (off || srcdrv_span_is(token, "$dumpon")) {
		trace_set_gap(trace, off);
		return 1;
	}
	if (srcdrv_span_is(token, "$dumpvars") || srcdrv_span_is(token, "$dumpall") ||
	    srcdrv_span_is(token, "$end"))
		return 1;
	return vcd_skip_section(vcd, error);
}

/* Takes one item. Return: 1, 0 at the end of the file, or a negative error number. */
static int read_carefully(struct vcd *vcd, struct trace_step **step, struct srcdrv_error *error)
{
	struct trace *trace = vcd->trace;
	struct srcdrv_span token;
	int ret = vcd_token(vcd, &token, error);
	bool begun = ret > 0;
	u64 time;

	if (begun && token.at[0] == '$') {
		ret = take_keyword(vcd, token, error);
	} else if (begun && token.at[0] == '#') {
		ret = vcd->cut ? 0 : take_time(vcd, token, &time, error);
		if (ret > 0)
			*step = trace_advance(trace, *step, time, trace->now.level);
	} else if (begun) {
		if (trace_digit(token.at[0]) == DIGIT_INVALID && !strchr("bBrRsS", token.at[0]))
			return vcd_fail(vcd, error, "%s is not a timestamp or a value change",
					srcdrv_quote(token).text);
		ret = take_change(vcd, token, error);
	}
	if (!ret && (begun || (vcd->last_byte != '\n' && vcd->last_byte != '\r')))
		trace_warn(trace,
			   "the file is cut off in the middle of a line; what is whole is used");
	return ret;
}

/**
 * vcd_read() - read the next timestamps
 * @trace: an open VCD file
 * @steps: receives the tapped bits at each timestamp, whether or not they changed
 * @room: how many fit
 * @error: receives the reason for a failure
 *
 * Return: the number of steps, 0 after the last, or a negative error number.
 */
int vcd_read(struct trace *trace, struct trace_step *steps, int room, struct srcdrv_error *error)
{
	struct trace_step *step = steps, *full = steps + room;
	struct vcd *vcd = trace->reader;

	while (!vcd->ended && (step = read_quickly(vcd, step, full)) < full) {
		int ret = read_carefully(vcd, &step, error);

		if (ret < 0)
			return ret;
		vcd->ended = !ret;
		if (vcd->ended)
			*step++ = trace->now;
	}
	return step - steps;
}
