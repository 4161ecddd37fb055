// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Times in settings and gate files. */

#include <srcdrv/duration.h>

/**
 * srcdrv_parse_ns() - read a time
 * @text: a number with the unit ns or us; only 0 may go without
 * @name: the setting or key, for the message
 * @most_ns: the longest that it may be
 * @ns: receives nanoseconds; untouched on failure
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_parse_ns(struct srcdrv_span text, const char *name, u32 most_ns, u32 *ns,
		    struct srcdrv_error *error)
{
	static const char *const micro[] = { "us", "\xc2\xb5s", "\xce\xbcs" };
	struct srcdrv_span number = { text.at, 0 }, unit;
	unsigned int decimals = 0, i;
	u32 value;

	while (number.len < text.len &&
	       (isdigit((u8)text.at[number.len]) || text.at[number.len] == '.'))
		number.len++;
	unit = (struct srcdrv_span){ text.at + number.len, text.len - number.len };
	unit = srcdrv_span_trim(unit);
	for (i = 0; i < ARRAY_SIZE(micro); i++)
		if (srcdrv_span_is(unit, micro[i]))
			decimals = 3;
	if (!srcdrv_span_number(number, decimals, &value) || value > most_ns ||
	    !(decimals || srcdrv_span_is(unit, "ns") || srcdrv_span_is(text, "0")))
		return srcdrv_fail(error, -EINVAL,
				   "%s: %s is not a time from 0 to %s us with its unit, such as 1.5us or 800ns",
				   name, srcdrv_quote(text).text, srcdrv_decimal(most_ns, 3).text);
	*ns = value;
	return 0;
}
