// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reading and writing text without allocation or I/O. */

#include <srcdrv/text.h>

/**
 * srcdrv_fail() - record why a call failed
 * @error: receives the message
 * @code: a negative error number
 * @format: the message, as for printf()
 *
 * Return: @code.
 */
int srcdrv_fail(struct srcdrv_error *error, int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);
	return code;
}

/**
 * srcdrv_error_set() - write a message that goes with no error number, such as a warning
 * @error: receives the message
 * @format: the message, as for printf()
 */
void srcdrv_error_set(struct srcdrv_error *error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);
}

/**
 * srcdrv_error_append() - add to a message
 * @error: holds a message
 * @format: the addition, as for printf()
 */
void srcdrv_error_append(struct srcdrv_error *error, const char *format, ...)
{
	size_t used = strlen(error->text);
	va_list args;

	va_start(args, format);
	vsnprintf(error->text + used, sizeof(error->text) - used, format, args);
	va_end(args);
}

/**
 * srcdrv_error_prefix() - put something before a message, whose end may then be cut
 * @error: holds a message
 * @format: the addition, as for printf()
 */
void srcdrv_error_prefix(struct srcdrv_error *error, const char *format, ...)
{
	char prefix[128];
	va_list args;
	size_t len;

	va_start(args, format);
	vsnprintf(prefix, sizeof(prefix), format, args);
	va_end(args);
	len = strlen(prefix);
	memmove(error->text + len, error->text, sizeof(error->text) - len);
	memcpy(error->text, prefix, len);
	error->text[sizeof(error->text) - 1] = '\0';
}

/**
 * srcdrv_print() - add text to a report
 * @out: the report's destination
 * @format: the text, as for printf()
 */
void srcdrv_print(const struct srcdrv_out *out, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	out->vprintf(out->context, format, args);
	va_end(args);
}

/**
 * srcdrv_span_of() - view a C string as a span
 * @text: the string
 *
 * Return: the span, without the NUL.
 */
struct srcdrv_span srcdrv_span_of(const char *text)
{
	return (struct srcdrv_span){ text, strlen(text) };
}

static bool is_one_of(char c, const char *set)
{
	return c && strchr(set, c);
}

/**
 * srcdrv_span_trim() - drop the white space at both ends
 * @span: the text
 *
 * Return: what is left.
 */
struct srcdrv_span srcdrv_span_trim(struct srcdrv_span span)
{
	static const char blanks[] = " \t\r\n";

	while (span.len && is_one_of(span.at[0], blanks)) {
		span.at++;
		span.len--;
	}
	while (span.len && is_one_of(span.at[span.len - 1], blanks))
		span.len--;
	return span;
}

/**
 * srcdrv_span_cut() - split at the first separator
 * @rest: the text; becomes what follows the separator
 * @separators: the characters that separate
 * @head: receives the trimmed text before the separator, or all of it
 *
 * Return: whether there was a separator.
 */
bool srcdrv_span_cut(struct srcdrv_span *rest, const char *separators, struct srcdrv_span *head)
{
	size_t len = 0;
	bool found;

	while (len < rest->len && !is_one_of(rest->at[len], separators))
		len++;
	found = len < rest->len;
	*head = srcdrv_span_trim((struct srcdrv_span){ rest->at, len });
	rest->at += len + found;
	rest->len -= len + found;
	return found;
}

/**
 * srcdrv_span_is() - compare with a word of the vocabulary
 * @span: what the user wrote
 * @word: the word, in lower case
 *
 * Return: whether they are equal but for letter case and '_' in place of '-'.
 */
bool srcdrv_span_is(struct srcdrv_span span, const char *word)
{
	size_t i;

	if (span.len != strlen(word))
		return false;
	for (i = 0; i < span.len; i++) {
		char c = span.at[i];

		if (c >= 'A' && c <= 'Z')
			c += 'a' - 'A';
		if ((c == '_' ? '-' : c) != word[i])
			return false;
	}
	return true;
}

/**
 * srcdrv_span_choice() - read one of several words
 * @span: the word, in any letter case
 * @name: what it is the value of, for the message
 * @choices: the words; NULL ends them
 * @choice: receives the index of the word
 * @error: receives the reason for a failure, with the words
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_span_choice(struct srcdrv_span span, const char *name, const char *const *choices,
		       u32 *choice, struct srcdrv_error *error)
{
	u32 i;

	for (i = 0; choices[i]; i++) {
		if (srcdrv_span_is(span, choices[i])) {
			*choice = i;
			return 0;
		}
	}
	srcdrv_fail(error, -EINVAL, "%s: %s is not one of", name, srcdrv_quote(span).text);
	for (i = 0; choices[i]; i++)
		srcdrv_error_append(error, "%s %s", i ? "," : "", choices[i]);
	return -EINVAL;
}

/**
 * srcdrv_span_number() - read an unsigned decimal number in fixed point
 * @span: digits with at most one point
 * @decimals: the decimal places to keep; further ones are rounded
 * @value: receives the number times ten to the power of @decimals
 *
 * Return: whether @span is such a number and the result is below U32_MAX.
 */
bool srcdrv_span_number(struct srcdrv_span span, unsigned int decimals, u32 *value)
{
	bool point = false, digits = false, round_up = false;
	size_t i, places = 0;
	u64 sum = 0;

	for (i = 0; i < span.len; i++) {
		char c = span.at[i];

		if (c == '.' && !point) {
			point = true;
			continue;
		}
		if (c < '0' || c > '9' || sum >= U32_MAX)
			return false;
		digits = true;
		places += point;
		if (places <= decimals)
			sum = sum * 10 + (c - '0');
		else if (places == decimals + 1)
			round_up = c >= '5';
	}
	for (; places < decimals; places++)
		sum *= 10;
	sum += round_up;
	if (!digits || sum >= U32_MAX)
		return false;
	*value = sum;
	return true;
}

/**
 * srcdrv_span_integer() - read an unsigned whole number
 * @span: digits
 * @value: receives the number
 *
 * Return: whether @span is such a number, below U32_MAX.
 */
bool srcdrv_span_integer(struct srcdrv_span span, u32 *value)
{
	return !memchr(span.at, '.', span.len) && srcdrv_span_number(span, 0, value);
}

/**
 * srcdrv_span_in_range() - read a whole number within limits
 * @span: digits
 * @name: what it is the value of, for the message
 * @low: the least that it may be
 * @high: the most
 * @value: receives the number; untouched on failure
 * @error: receives the reason for a failure, with the limits
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_span_in_range(struct srcdrv_span span, const char *name, u32 low, u32 high, u32 *value,
			 struct srcdrv_error *error)
{
	u32 parsed;

	if (!srcdrv_span_integer(span, &parsed) || parsed < low || parsed > high)
		return srcdrv_fail(error, -EINVAL, "%s: %s is not a whole number from %u to %u",
				   name, srcdrv_quote(span).text, low, high);
	*value = parsed;
	return 0;
}

static bool parse_v_for_point(struct srcdrv_span text, u32 *uv)
{
	char number[16];
	size_t i;

	if (text.len > sizeof(number) || !isdigit((u8)text.at[0]))
		return false;
	for (i = 0; i < text.len; i++)
		number[i] = is_one_of(text.at[i], "vV") ? '.' : text.at[i];
	return srcdrv_span_number((struct srcdrv_span){ number, text.len }, 6, uv);
}

/**
 * srcdrv_parse_volts() - read a voltage
 * @text: a number with the unit V, mV or uV; volts if there is none. As on a
 *	schematic, the V may stand for the point: 3V3.
 * @uv: receives microvolts
 *
 * Return: whether @text is a voltage.
 */
bool srcdrv_parse_volts(struct srcdrv_span text, u32 *uv)
{
	struct srcdrv_span number = { text.at, 0 }, unit;
	unsigned int decimals;

	while (number.len < text.len && !isalpha((u8)text.at[number.len]))
		number.len++;
	unit = (struct srcdrv_span){ text.at + number.len, text.len - number.len };
	unit = srcdrv_span_trim(unit);
	if (unit.len > 1 && is_one_of(unit.at[0], "vV") && isdigit((u8)unit.at[1]))
		return parse_v_for_point(srcdrv_span_trim(text), uv);
	if (!unit.len || srcdrv_span_is(unit, "v"))
		decimals = 6;
	else if (srcdrv_span_is(unit, "mv"))
		decimals = 3;
	else if (srcdrv_span_is(unit, "uv"))
		decimals = 0;
	else
		return false;
	return srcdrv_span_number(srcdrv_span_trim(number), decimals, uv);
}

/**
 * srcdrv_quote() - make the user's text safe to repeat in a message
 * @span: any bytes
 *
 * Return: a short, printable copy in single quotes.
 */
struct srcdrv_string srcdrv_quote(struct srcdrv_span span)
{
	struct srcdrv_string quoted = { "'" };
	size_t i, room = sizeof(quoted.text) - sizeof("'...'");
	size_t len = min(span.len, room);

	for (i = 0; i < len; i++)
		quoted.text[1 + i] = span.at[i] >= ' ' && span.at[i] <= '~' ? span.at[i] : '?';
	snprintf(quoted.text + 1 + len, sizeof("...'"), "%s'", span.len > len ? "..." : "");
	return quoted;
}

/**
 * srcdrv_decimal() - write a fixed-point number without trailing zeros
 * @value: the number times ten to the power of @decimals
 * @decimals: 1 to 9
 *
 * Return: the digits, with a point only if there is a fraction.
 */
struct srcdrv_string srcdrv_decimal(u32 value, unsigned int decimals)
{
	struct srcdrv_string number;
	u32 unit = 1;
	size_t len;

	for (len = 0; len < decimals; len++)
		unit *= 10;
	len = snprintf(number.text, sizeof(number.text), "%u.", value / unit);
	for (value %= unit; value; value %= unit) {
		unit /= 10;
		number.text[len++] = '0' + value / unit;
	}
	number.text[number.text[len - 1] == '.' ? len - 1 : len] = '\0';
	return number;
}
