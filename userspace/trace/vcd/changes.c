// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A VCD file's value changes. read_quickly() takes the few forms that make up
 * nearly all of a file, straight from the buffer; whatever it leaves goes to
 * read_carefully(), which knows every form and reports the errors.
 */

#include "trace/vcd/vcd.h"

/* read_quickly() looks no further ahead: a vector of 64 digits, its identifier, and a word. */
#define LOOKAHEAD	96
#define QUICK_ID_BYTES	8

#define EACH_BYTE(byte)	(0x0101010101010101ULL * (byte))

/**
 * vcd_id_slot() - look an identifier up
 * @vcd: the reader
 * @id: not empty
 *
 * Return: where its signal's number is kept, which is 0 if it has none.
 */
u32 *vcd_id_slot(const struct vcd *vcd, struct srcdrv_span id)
{
	u64 hash = 0;
	size_t i;

	if (id.len <= 2)
		return &vcd->short_ids[(u8)id.at[0] | (id.len == 2 ? (u8)id.at[1] << 8 : 0)];
	for (i = 0; i < id.len; i++)
		hash = (hash ^ hash >> 29 ^ (u8)id.at[i]) * 0x9e3779b97f4a7c15ULL;
	for (hash >>= 32;; hash++) {
		u32 *slot = &vcd->long_ids[hash & vcd->long_mask];
		const char *known = vcd->text + vcd->signals[*slot].id;

		if (!*slot || (!strncmp(known, id.at, id.len) && !known[id.len]))
			return slot;
	}
}

static u64 tap_bits(const struct vcd_tap *tap)
{
	return tap->mask[0] | tap->mask[1];
}

/**
 * vcd_tap() - have one bit of a signal copied into the steps
 * @vcd: a reader with fewer than VCD_MAX_TAPS bits tapped
 * @signal: the signal's number
 * @from: its bit, counted from the right of its value
 * @word: the word of a step
 * @to: the bit in that word, which is unknown until the signal has a value
 */
void vcd_tap(struct vcd *vcd, u32 signal, u32 from, u32 word, u32 to)
{
	struct vcd_tap *tap = &vcd->signals[signal].tap;
	struct vcd_tap added = { .from = from, .rotation = (to - from) % 64 };

	added.mask[word] = BIT_ULL(to);
	vcd->now.level[word] |= BIT_ULL(to);
	vcd->now.unknown[word] |= BIT_ULL(to);
	vcd->signals[signal].wide |= from >= 64;
	while (tap->next)
		tap = &vcd->taps[tap->next];
	if (!tap_bits(tap)) {
		*tap = added;
	} else if (tap->mask[word] && tap->rotation == added.rotation && to &&
		   tap->from + __builtin_popcountll(tap->mask[word]) == from) {
		tap->mask[word] |= BIT_ULL(to);
	} else {
		tap->next = ++vcd->tap_count;
		vcd->taps[tap->next] = added;
	}
}

static inline void set_bits(u64 *words, const u64 *mask, u64 bits)
{
	words[0] ^= (words[0] ^ bits) & mask[0];
	words[1] ^= (words[1] ^ bits) & mask[1];
}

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
static __always_inline const char *quick_change(const struct vcd *vcd, const char *at, u64 value,
						u64 *level)
{
	const struct vcd_tap *tap;
	struct vcd_signal *signal;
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
	signal = &vcd->signals[number];
	if (!at[len] || !signal->plain)
		return NULL;
	signal->changes++;
	for (tap = &signal->tap;; tap = &vcd->taps[tap->next]) {
		set_bits(level, tap->mask, value << tap->rotation | value >> (-tap->rotation & 63));
		if (!tap->next)
			return at + len + 1;
	}
}

/* Return: @step, or the one after it if the time has moved on. */
static inline struct vcd_step *advance(struct vcd *vcd, struct vcd_step *step, u64 time,
				       const u64 *level)
{
	bool moved = time != vcd->now.time;

	step->time = vcd->now.time;
	step->level[0] = level[0];
	step->level[1] = level[1];
	memcpy(step->unknown, vcd->now.unknown, sizeof(step->unknown));
	vcd->now.time = time;
	return step + moved;
}

static struct vcd_step *read_quickly(struct vcd *vcd, struct vcd_step *step,
				     const struct vcd_step *full)
{
	/* A copy that can stay in registers. */
	u64 level[VCD_WORDS] = { vcd->now.level[0], vcd->now.level[1] };
	const char *at = vcd->at, *stop, *next;

	if (vcd->end - at < LOOKAHEAD || step == full)
		return step;
	for (stop = vcd->end - LOOKAHEAD; at < stop; at = next) {
		u64 value = 0;

		if ((*at & ~1) == '0') {
			next = quick_change(vcd, at + 1, *at & 1, level);
		} else if (*at == '#') {
			next = quick_time(vcd, at + 1, &value);
			if (!next || value < vcd->now.time)
				break;
			step = advance(vcd, step, value, level);
			if (step == full)
				stop = at;
		} else if (*at == 'b') {
			next = quick_vector(at + 1, &value);
			next = next ? quick_change(vcd, next, value, level) : NULL;
		} else {
			next = *at == '\n' || *at == ' ' ? at + 1 : NULL;
		}
		if (!next)
			break;
	}
	vcd->now.level[0] = level[0];
	vcd->now.level[1] = level[1];
	vcd->at = at;
	return step;
}

enum digit { DIGIT_LOW, DIGIT_HIGH, DIGIT_UNDRIVEN, DIGIT_UNKNOWN, DIGIT_INVALID };

/* Verilog's four values, and VHDL's nine: a weak level is a level. */
static enum digit digit_of(char letter)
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
	enum digit first = digits.len ? digit_of(digits.at[0]) : DIGIT_LOW;

	if (bit < digits.len)
		return digit_of(digits.at[digits.len - 1 - bit]);
	return first == DIGIT_HIGH ? DIGIT_LOW : first;
}

static int set_digits(struct vcd *vcd, struct vcd_signal *signal, struct srcdrv_span digits,
		      struct srcdrv_error *error)
{
	const struct vcd_tap *tap;

	signal->plain = !signal->wide && signal != vcd->signals;
	for (tap = &signal->tap; tap_bits(tap); tap = &vcd->taps[tap->next]) {
		u64 level = 0, unknown = 0, left;
		size_t bit = tap->from;

		for (left = tap_bits(tap); left; left &= left - 1) {
			enum digit digit = digit_at(digits, bit++);

			if (digit == DIGIT_INVALID)
				return vcd_fail(vcd, error, "%s is not a binary value",
						srcdrv_quote(digits).text);
			level |= digit & DIGIT_HIGH ? left & -left : 0;
			unknown |= digit >= DIGIT_UNDRIVEN ? left & -left : 0;
		}
		set_bits(vcd->now.level, tap->mask, level);
		set_bits(vcd->now.unknown, tap->mask, unknown);
		signal->plain &= !unknown;
	}
	return 0;
}

/* Whether @id, at the very end of the file, might be what is left of a longer one. */
static bool id_may_be_cut(const struct vcd *vcd, struct srcdrv_span id)
{
	u32 i;

	for (i = 1; i < vcd->signal_count; i++) {
		const char *known = vcd->text + vcd->signals[i].id;

		if (!strncmp(known, id.at, id.len) && known[id.len])
			return true;
	}
	return false;
}

/* Return: 1, 0 if the file ends first, or a negative error number. */
static int take_change(struct vcd *vcd, struct srcdrv_span token, struct srcdrv_error *error)
{
	bool scalar = digit_of(token.at[0]) != DIGIT_INVALID;
	struct srcdrv_span id = { token.at + 1, scalar ? token.len - 1 : 0 };
	struct srcdrv_span digits = { vcd->value, scalar ? 1 : token.len - 1 };
	struct vcd_signal *signal;

	memcpy(vcd->value, token.at + !scalar, digits.len);
	/* A real or a string is no logic level. */
	if (!scalar && tolower((u8)token.at[0]) != 'b')
		digits = srcdrv_span_of("x");
	if (!id.len) {
		int ret = vcd_token(vcd, &id, error);

		if (ret <= 0)
			return ret;
	}
	if (vcd->cut && id_may_be_cut(vcd, id))
		return 0;
	signal = &vcd->signals[*vcd_id_slot(vcd, id)];
	if (!signal->changes++ && signal == vcd->signals)
		vcd_warn(vcd, "no $var declares the identifier %s; such changes are ignored",
			 srcdrv_quote(id).text);
	return set_digits(vcd, signal, digits, error) ?: 1;
}

static int take_time(struct vcd *vcd, struct srcdrv_span token, u64 *time,
		     struct srcdrv_error *error)
{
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
	if (*time < vcd->now.time)
		return vcd_fail(vcd, error, "time runs backwards, from #%llu to #%llu",
				vcd->now.time, *time);
	return 1;
}

static int take_keyword(struct vcd *vcd, struct srcdrv_span token, struct srcdrv_error *error)
{
	bool off = srcdrv_span_is(token, "$dumpoff");

	if (off || srcdrv_span_is(token, "$dumpon")) {
		vcd->now.level[0] = (vcd->now.level[0] & ~VCD_DUMP_OFF) | (off ? VCD_DUMP_OFF : 0);
		return 1;
	}
	if (srcdrv_span_is(token, "$dumpvars") || srcdrv_span_is(token, "$dumpall") ||
	    srcdrv_span_is(token, "$end"))
		return 1;
	return vcd_skip_section(vcd, error);
}

/* Takes one item. Return: 1, 0 at the end of the file, or a negative error number. */
static int read_carefully(struct vcd *vcd, struct vcd_step **step, struct srcdrv_error *error)
{
	struct srcdrv_span token;
	int ret = vcd_token(vcd, &token, error);
	bool begun = ret > 0;
	u64 time;

	if (begun && token.at[0] == '$') {
		ret = take_keyword(vcd, token, error);
	} else if (begun && token.at[0] == '#') {
		ret = vcd->cut ? 0 : take_time(vcd, token, &time, error);
		if (ret > 0)
			*step = advance(vcd, *step, time, vcd->now.level);
	} else if (begun) {
		if (digit_of(token.at[0]) == DIGIT_INVALID && !strchr("bBrRsS", token.at[0]))
			return vcd_fail(vcd, error, "%s is not a timestamp or a value change",
					srcdrv_quote(token).text);
		ret = take_change(vcd, token, error);
	}
	if (!ret && (begun || (vcd->last_byte != '\n' && vcd->last_byte != '\r')))
		vcd_warn(vcd, "the file is cut off in the middle of a line; what is whole is used");
	return ret;
}

/**
 * vcd_read() - read on
 * @vcd: the reader
 * @steps: receives the tapped bits at each timestamp, whether or not they changed
 * @room: how many fit
 * @error: receives the reason for a failure
 *
 * Return: the number of steps, 0 after the last, or a negative error number.
 */
int vcd_read(struct vcd *vcd, struct vcd_step *steps, int room, struct srcdrv_error *error)
{
	struct vcd_step *step = steps, *full = steps + room;

	while (!vcd->ended && (step = read_quickly(vcd, step, full)) < full) {
		int ret = read_carefully(vcd, &step, error);

		if (ret < 0)
			return ret;
		vcd->ended = !ret;
		if (vcd->ended)
			*step++ = vcd->now;
	}
	return step - steps;
}
