/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reading and writing text without allocation or I/O. */
#ifndef SRCDRV_TEXT_H
#define SRCDRV_TEXT_H

#include <srcdrv/shim.h>

/**
 * struct srcdrv_error - why a call failed, or a warning
 * @text: one line for the user, without a newline
 *
 * Functions that take one return -EINVAL for input that makes no sense and
 * -ERANGE for a well-formed design that breaks a datasheet's rule.
 */
struct srcdrv_error {
	char text[320];
};

/**
 * struct srcdrv_out - where a report goes
 * @vprintf: appends formatted text
 * @context: the first argument of @vprintf
 */
struct srcdrv_out {
	__printf(2, 0) void (*vprintf)(void *context, const char *format, va_list args);
	void *context;
};

/**
 * struct srcdrv_span - a piece of text that need not end in a NUL
 * @at: its first byte
 * @len: its length
 */
struct srcdrv_span {
	const char *at;
	size_t len;
};

/**
 * struct srcdrv_string - a short string that is returned by value
 * @text: valid until the end of the calling expression, unless stored
 */
struct srcdrv_string {
	char text[48];
};

__printf(3, 4) int srcdrv_fail(struct srcdrv_error *error, int code, const char *format, ...);
__printf(2, 3) void srcdrv_error_set(struct srcdrv_error *error, const char *format, ...);
__printf(2, 3) void srcdrv_error_append(struct srcdrv_error *error, const char *format, ...);
__printf(2, 3) void srcdrv_error_prefix(struct srcdrv_error *error, const char *format, ...);
__printf(2, 3) void srcdrv_print(const struct srcdrv_out *out, const char *format, ...);

struct srcdrv_span srcdrv_span_of(const char *text);
struct srcdrv_span srcdrv_span_trim(struct srcdrv_span span);
bool srcdrv_span_cut(struct srcdrv_span *rest, const char *separators, struct srcdrv_span *head);
bool srcdrv_span_is(struct srcdrv_span span, const char *word);
int srcdrv_span_choice(struct srcdrv_span span, const char *name, const char *const *choices,
		       u32 *choice, struct srcdrv_error *error);
bool srcdrv_span_number(struct srcdrv_span span, unsigned int decimals, u32 *value);
bool srcdrv_span_integer(struct srcdrv_span span, u32 *value);
int srcdrv_span_in_range(struct srcdrv_span span, const char *name, u32 low, u32 high, u32 *value,
			 struct srcdrv_error *error);
bool srcdrv_parse_volts(struct srcdrv_span text, u32 *uv);

struct srcdrv_string srcdrv_quote(struct srcdrv_span span);
struct srcdrv_string srcdrv_decimal(u32 value, unsigned int decimals);

/* For use as a printf argument: microvolts as volts, kilohertz as megahertz. */
#define SRCDRV_VOLTS(uv)	(srcdrv_decimal(uv, 6).text)
#define SRCDRV_MHZ(khz)		(srcdrv_decimal(khz, 3).text)

#endif /* SRCDRV_TEXT_H */
