// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * dpi_timings and hdmi_timings, from a Raspberry Pi's config.txt.
 *
 *   dpi_timings=800 0 40 48 88 480 0 13 3 29 0 0 0 60 0 32000000 6
 */

#include "modes/forms.h"

#define SEPARATORS	" \t,="

enum axis_field { ACTIVE, POLARITY, FRONT, SYNC, BACK, AXIS_FIELDS };
enum field {
	HORIZONTAL = 0,
	VERTICAL = AXIS_FIELDS,
	REPEATS = 2 * AXIS_FIELDS + 2,
	RATE,
	INTERLACED,
	CLOCK_HZ,
	ASPECT,
	FIELDS
};

static struct srcdrv_axis axis_of(const u32 *fields)
{
	return srcdrv_axis_of_porches(fields[ACTIVE], fields[FRONT], fields[SYNC], fields[BACK],
				      fields[POLARITY]);
}

static int read_numbers(struct mode_offer *offer, struct srcdrv_span rest)
{
	struct srcdrv_span word;
	u32 fields[FIELDS], count, number;

	for (count = 0; (word = next_word(&rest, SEPARATORS)).len; count++) {
		/* Only the rate is ever written with a fraction. */
		if (!(count == RATE ? srcdrv_span_number(word, 0, &number) :
				      srcdrv_span_integer(word, &number)))
			return srcdrv_fail(&offer->error, -EINVAL,
					   "mode: value %u of the Raspberry Pi's timings, %s, is not a whole number",
					   count + 1, srcdrv_quote(word).text);
		if (count < FIELDS)
			fields[count] = number;
	}
	if (count != FIELDS)
		return srcdrv_fail(&offer->error, -EINVAL,
				   "mode: the Raspberry Pi's timings have %u values, and must have %u",
				   count, FIELDS);
	if (fields[INTERLACED])
		return srcdrv_mode_refuse_scan("interlaced", &offer->error);
	if (fields[REPEATS])
		return srcdrv_mode_refuse_scan("pixel-repeated", &offer->error);
	offer->stated_hz = fields[RATE];
	offer->mode = (struct srcdrv_mode){ khz_of_hz(fields[CLOCK_HZ]),
					    axis_of(fields + HORIZONTAL),
					    axis_of(fields + VERTICAL) };
	return 0;
}

/**
 * modes_from_raspberry_pi() - find the timings of a config.txt
 * @choice: is offered each; those for DPI are preferred, since the glass hangs there
 * @text: decoded
 */
void modes_from_raspberry_pi(struct mode_choice *choice, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text), line;

	while ((line = next_line(&rest)).len) {
		struct srcdrv_span key = next_word(&line, SEPARATORS);
		bool asks = srcdrv_span_is(key, "vcgencmd");
		struct mode_offer offer = {};

		if (asks)
			key = next_word(&line, SEPARATORS);
		/* A Raspberry Pi 4 names the port, as in hdmi_timings:1. */
		key = next_word(&key, ":");
		if (srcdrv_span_is(key, "dpi-timings"))
			offer.rank = RANK_PREFERRED;
		else if (srcdrv_span_is(key, "hdmi-timings"))
			offer.rank = RANK_LISTED;
		else
			continue;
		/* Without figures it is the command that asks for them, as pasted from a shell. */
		if (asks && !srcdrv_span_trim(line).len)
			continue;
		read_numbers(&offer, line);
		mode_choice_add(choice, &offer);
	}
}
