// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The modes of xrandr --verbose.
 *
 *   800x600 (0x4b) 40.000MHz +HSync +VSync *current +preferred
 *         h: width   800 start  840 end  968 total 1056 skew    0 clock  37.88KHz
 *         v: height  600 start  601 end  605 total  628           clock  60.32Hz
 */

#include "modes/forms.h"

#define BLANKS	" \t\n"

static bool read_clock(struct srcdrv_span word, u32 *khz)
{
	return word.len > 3 && !memcmp(word.at + word.len - 3, "MHz", 3) &&
	       srcdrv_span_number((struct srcdrv_span){ word.at, word.len - 3 }, 3, khz);
}

static void read_flag(struct mode_offer *offer, struct srcdrv_span word)
{
	if (srcdrv_span_is(word, "+hsync"))
		offer->mode.h.sync_positive = true;
	else if (srcdrv_span_is(word, "+vsync"))
		offer->mode.v.sync_positive = true;
	else if (srcdrv_span_is(word, "+preferred"))
		offer->rank = RANK_PREFERRED;
	else if (srcdrv_span_is(word, "*current") && offer->rank < RANK_CURRENT)
		offer->rank = RANK_CURRENT;
	else if (srcdrv_span_is(word, "interlace"))
		srcdrv_mode_refuse_scan("interlaced", &offer->error);
	else if (srcdrv_span_is(word, "doublescan"))
		srcdrv_mode_refuse_scan("double-scanned", &offer->error);
}

static bool read_figure(struct srcdrv_span *rest, const char *name, u32 *figure)
{
	return srcdrv_span_is(next_word(rest, BLANKS), name) &&
	       srcdrv_span_integer(next_word(rest, BLANKS), figure);
}

static bool read_axis(struct srcdrv_span rest, const char *size, struct srcdrv_axis *axis)
{
	return read_figure(&rest, size, &axis->active) &&
	       read_figure(&rest, "start", &axis->sync_start) &&
	       read_figure(&rest, "end", &axis->sync_end) &&
	       read_figure(&rest, "total", &axis->total);
}

/* Return: whether there was a mode, or the first half of one. */
static bool read_mode(struct srcdrv_span *rest, struct mode_offer *offer)
{
	struct srcdrv_span word;
	bool clocked = false, wide = false;
	u32 khz;

	while ((word = next_word(rest, BLANKS)).len) {
		if (read_clock(word, &khz)) {
			if (wide)
				break;
			*offer = (struct mode_offer){ .rank = RANK_LISTED, .mode.clock_khz = khz };
			clocked = true;
		} else if (!wide && srcdrv_span_is(word, "h:")) {
			wide = clocked && read_axis(*rest, "width", &offer->mode.h);
		} else if (wide && srcdrv_span_is(word, "v:")) {
			if (read_axis(*rest, "height", &offer->mode.v))
				return true;
			break;
		} else if (clocked && !wide) {
			read_flag(offer, word);
		}
	}
	if (wide)
		srcdrv_error_set(&offer->error, "mode: xrandr's mode at %s MHz lacks its 'v:' line",
				 SRCDRV_MHZ(offer->mode.clock_khz));
	return wide;
}

/**
 * modes_from_xrandr() - find the modes that xrandr --verbose lists
 * @choice: is offered each
 * @text: decoded; it may have been joined into one line
 */
void modes_from_xrandr(struct mode_choice *choice, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text);
	struct mode_offer offer;

	while (read_mode(&rest, &offer))
		mode_choice_add(choice, &offer);
}
