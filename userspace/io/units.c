// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Times and rates as people and tools write them. */

#include <math.h>
#include <stdlib.h>

#include "io/units.h"

struct unit {
	const char *name;
	double factor;
};

/* Return: the number times its unit, or 0 if there is no such positive quantity. */
static double parse_quantity(const char *text, const struct unit *unit)
{
	char *end;
	double number = strtod(text, &end);
	struct srcdrv_span name = srcdrv_span_trim(srcdrv_span_of(end));

	for (; unit->name; unit++)
		if (name.len == strlen(unit->name) && !strncasecmp(name.at, unit->name, name.len) &&
		    number > 0 && number <= 1e15)
			return number * unit->factor;
	return 0;
}

/**
 * parse_timescale_fs() - read a timescale
 * @text: such as "1ns", "10 ps" or "6666ps"
 *
 * Return: whole femtoseconds, up to 1000 s; 0 if @text is no timescale.
 */
double parse_timescale_fs(const char *text)
{
	static const struct unit units[] = {
		{ "fs", 1 }, { "ps", 1e3 }, { "ns", 1e6 }, { "us", 1e9 }, { "\u00b5s", 1e9 },
		{ "ms", 1e12 }, { "s", 1e15 }, { }
	};
	double fs = round(parse_quantity(text, units));

	return fs <= 1000 * FS_PER_S ? fs : 0;
}

/**
 * parse_rate_hz() - read a sample rate
 * @text: such as "500MHz", "24 MHz", "1G", "100MS/s" or "2e8"
 *
 * Return: hertz, at least 1; 0 if @text is no rate.
 */
double parse_rate_hz(const char *text)
{
	static const struct unit units[] = {
		{ "", 1 }, { "k", 1e3 }, { "M", 1e6 }, { "G", 1e9 },
		{ "Hz", 1 }, { "kHz", 1e3 }, { "MHz", 1e6 }, { "GHz", 1e9 }, { "THz", 1e12 },
		{ "S/s", 1 }, { "kS/s", 1e3 }, { "MS/s", 1e6 }, { "GS/s", 1e9 }, { }
	};
	double hz = parse_quantity(text, units);

	return hz >= 1 ? hz : 0;
}

static struct srcdrv_string format_decimal(long double value, int decimals, const char *unit)
{
	struct srcdrv_string string;
	int len = snprintf(string.text, sizeof(string.text) - 4, "%.*Lf", decimals, value);

	len = min_t(int, len, sizeof(string.text) - 5);
	while (string.text[len - 1] == '0')
		len--;
	len -= string.text[len - 1] == '.';
	if (len == 2 && !strncmp(string.text, "-0", 2))
		string.text[--len - 1] = '0';
	strcpy(string.text + len, unit);
	return string;
}

/**
 * format_ns() - a time as a plain number of nanoseconds
 * @fs: the time
 *
 * Return: the text, to the femtosecond.
 */
struct srcdrv_string format_ns(long double fs)
{
	return format_decimal(fs / FS_PER_NS, 6, "");
}

/**
 * format_time() - a time for a person to read
 * @fs: the time
 *
 * Return: the text, to the picosecond, with its unit.
 */
struct srcdrv_string format_time(long double fs)
{
	return format_decimal(fs / FS_PER_NS, fabsl(fs) < FS_PER_PS ? 6 : 3, " ns");
}

/* Return: a long time for a person to read, in the unit that suits it. */
struct srcdrv_string format_duration(double fs)
{
	if (fs >= FS_PER_S)
		return format_decimal(fs / FS_PER_S, 2, " s");
	if (fs >= FS_PER_S / 1e3)
		return format_decimal(fs / FS_PER_S * 1e3, 2, " ms");
	return format_decimal(fs / FS_PER_S * 1e6, 2, " us");
}
