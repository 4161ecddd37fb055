// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Modelines among other text, as cvt and gtf print them, and as xorg.conf and Xorg's log
 * have them. The log marks the preferred one with a P.
 *
 *   (II) modeset(0): Modeline "800x600"x60.3 40.00 800 840 968 1056 600 601 605 628 (37.9 kHz eP)
 */

#include "modes/forms.h"

#define BLANKS		" \t"
#define FIGURES		9

static bool cut_keyword(struct srcdrv_span *line)
{
	struct srcdrv_span word;

	do {
		word = next_word(line, BLANKS);
	} while (word.len && !srcdrv_span_is(word, "modeline") &&
		 !srcdrv_span_is(word, "--newmode"));
	return word.len;
}

/* The name may have lost its quotes, so it ends where nine numbers in a row begin. */
static struct srcdrv_span without_name(struct srcdrv_span line)
{
	struct srcdrv_span rest = line, figures = line, word;
	u32 count = 0, number;

	next_word(&rest, BLANKS);
	while (count < FIGURES) {
		if (!count)
			figures = rest;
		word = next_word(&rest, BLANKS);
		if (!word.len)
			return line;
		count = srcdrv_span_number(word, 0, &number) ? count + 1 : 0;
	}
	return figures;
}

/**
 * modes_from_modelines() - find modelines
 * @choice: is offered each
 * @text: decoded
 */
void modes_from_modelines(struct mode_choice *choice, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text), line, figures;

	while ((line = next_line(&rest)).len) {
		struct mode_offer offer = { .rank = RANK_LISTED };

		if (!cut_keyword(&line))
			continue;
		line = without_name(line);
		if (srcdrv_span_cut(&line, "(", &figures) && memchr(line.at, 'P', line.len))
			offer.rank = RANK_PREFERRED;
		srcdrv_mode_parse(&offer.mode, figures, &offer.error);
		mode_choice_add(choice, &offer);
	}
}
