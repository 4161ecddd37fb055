// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The modes that kmsprint, modetest and fbset list on a running system, in that order:
 *
 *   Crtc 3 (89) 800x600@60.32 40.000 800/40/128/88/+ 600/1/4/23/+ 60 (60.32) P|D
 *   #0 800x600 60.32 800 840 968 1056 600 601 605 628 40000 flags: phsync, pvsync; type: preferred
 *   geometry 800 600 800 600 32
 *   timings 25000 88 40 23 1 128 4
 */

#include "modes/forms.h"

#define BLANKS	" \t"

static bool contains(struct srcdrv_span text, const char *word)
{
	return memmem(text.at, text.len, word, strlen(word));
}

static bool read_figures(struct srcdrv_span *rest, const char *separators, u32 *figures, u32 count)
{
	while (count--)
		if (!srcdrv_span_integer(next_word(rest, separators), figures++))
			return false;
	return true;
}

/* Return: whether a word such as "800x600@60.32" or "1920x1080i" was found and taken. */
static bool cut_name(struct srcdrv_span *line, struct mode_offer *offer)
{
	struct srcdrv_span word;

	do {
		word = next_word(line, BLANKS);
	} while (word.len && !(isdigit((u8)*word.at) && contains(word, "x")));
	if (contains(word, "i"))
		srcdrv_mode_refuse_scan("interlaced", &offer->error);
	return word.len;
}

static bool read_porches(struct srcdrv_span word, struct srcdrv_axis *axis)
{
	u32 figures[4];

	if (!read_figures(&word, "/", figures, ARRAY_SIZE(figures)))
		return false;
	*axis = srcdrv_axis_of_porches(figures[0], figures[1], figures[2], figures[3],
				       contains(word, "+"));
	return true;
}

static bool read_kmsprint(struct srcdrv_span line, struct mode_offer *offer)
{
	bool in_use = contains(line, "Crtc");

	if (!cut_name(&line, offer) ||
	    !srcdrv_span_number(next_word(&line, BLANKS), 3, &offer->mode.clock_khz) ||
	    !read_porches(next_word(&line, BLANKS), &offer->mode.h) ||
	    !read_porches(next_word(&line, BLANKS), &offer->mode.v))
		return false;
	offer->rank = contains(line, " P") ? RANK_PREFERRED : RANK_LISTED;
	if (in_use)
		offer->rank = RANK_CURRENT;
	return true;
}

static bool read_modetest(struct srcdrv_span line, struct mode_offer *offer)
{
	u32 at[9];

	if (!contains(line, "flags:") || !cut_name(&line, offer) || !next_word(&line, BLANKS).len ||
	    !read_figures(&line, BLANKS, at, ARRAY_SIZE(at)))
		return false;
	offer->mode = (struct srcdrv_mode){
		at[8],
		{ at[0], at[1], at[2], at[3], contains(line, "phsync") },
		{ at[4], at[5], at[6], at[7], contains(line, "pvsync") },
	};
	offer->rank = contains(line, "preferred") ? RANK_PREFERRED : RANK_LISTED;
	if (contains(line, "dblscan"))
		srcdrv_mode_refuse_scan("double-scanned", &offer->error);
	return true;
}

/* @rest is the text after @line, and holds the rest of the mode. */
static bool read_fbset(struct srcdrv_span line, struct srcdrv_span rest, struct mode_offer *offer)
{
	enum { PIXEL_PS, LEFT, RIGHT, UPPER, LOWER, HSYNC, VSYNC, TIMINGS };
	const char *end;
	u32 size[2], timings[TIMINGS];

	if (!srcdrv_span_is(next_word(&line, BLANKS), "geometry") ||
	    !read_figures(&line, BLANKS, size, ARRAY_SIZE(size)))
		return false;
	line = next_line(&rest);
	if (!srcdrv_span_is(next_word(&line, BLANKS), "timings") ||
	    !read_figures(&line, BLANKS, timings, TIMINGS))
		return false;
	end = memmem(rest.at, rest.len, "endmode", strlen("endmode"));
	if (end)
		rest.len = end - rest.at;
	offer->rank = RANK_LISTED;
	if (!timings[PIXEL_PS]) {
		srcdrv_error_set(&offer->error,
				 "mode: fbset shows no clock, as under KMS; give what kmsprint or modetest prints");
		return true;
	}
	offer->mode = (struct srcdrv_mode){
		(1000000000ULL + timings[PIXEL_PS] / 2) / timings[PIXEL_PS],
		srcdrv_axis_of_porches(size[0], timings[RIGHT], timings[HSYNC], timings[LEFT],
				       contains(rest, "hsync high")),
		srcdrv_axis_of_porches(size[1], timings[LOWER], timings[VSYNC], timings[UPPER],
				       contains(rest, "vsync high")),
	};
	if (contains(rest, "laced true"))
		srcdrv_mode_refuse_scan("interlaced", &offer->error);
	if (contains(rest, "double true"))
		srcdrv_mode_refuse_scan("double-scanned", &offer->error);
	return true;
}

/**
 * modes_from_listings() - find the modes that kmsprint, modetest or fbset lists
 * @choice: is offered each
 * @text: decoded
 */
void modes_from_listings(struct mode_choice *choice, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text), line;

	/* modetest numbers its modes with a '#', so that begins no comment here. */
	while (rest.len) {
		struct mode_offer offer = {};

		srcdrv_span_cut(&rest, "\n", &line);
		if (read_kmsprint(line, &offer) || read_modetest(line, &offer) ||
		    read_fbset(line, rest, &offer))
			mode_choice_add(choice, &offer);
	}
}
