// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Recognises the form of a timing by its content. */

#include <math.h>
#include <stdlib.h>

#include "io/textfile.h"
#include "modes/forms.h"
#include "modes/modes.h"

/* A config.txt may have a timing for the firmware and one for the overlay; they must agree. */
static void modes_from_config_txt(struct mode_choice *choice, const char *text)
{
	modes_from_raspberry_pi(choice, text);
	modes_from_dpi_overlay(choice, text);
}

/* An Xorg log's modelines may be any output's, so an EDID in it comes before them. */
static void (*const forms[])(struct mode_choice *choice, const char *text) = {
	modes_from_xrandr,
	modes_from_devicetree,
	modes_from_config_txt,
	modes_from_edid_hex,
	modes_from_modelines,
	modes_from_listings,
};

/* People round a rate either way, so 1 Hz and 2 % are allowed. */
static void check_stated_rate(const struct mode_offer *offer, struct srcdrv_error *warning)
{
	const struct srcdrv_mode *mode = &offer->mode;
	double hz = 1e3 * mode->clock_khz / mode->h.total / mode->v.total;

	if (offer->stated_hz && fabs(hz - offer->stated_hz) > fmax(1, 0.02 * hz))
		srcdrv_error_set(warning,
				 "mode: the timing says %u Hz, but its clock of %s MHz gives %.1f Hz; the clock is used",
				 offer->stated_hz, SRCDRV_MHZ(mode->clock_khz), hz);
}

/**
 * mode_import() - read a timing in any form that another program or a display gives
 * @mode: receives it; untouched on failure
 * @bytes: an EDID, or a text as for textfile_decode()
 * @size: the number of @bytes
 * @error: receives the reason for a failure; after a success, a warning or an empty text
 *
 * Return: 0, -EINVAL, or -ENOENT without a message if no form is recognised.
 */
int mode_import(struct srcdrv_mode *mode, const void *bytes, size_t size,
		struct srcdrv_error *error)
{
	struct mode_choice choice = {};
	struct srcdrv_error ignored;
	unsigned int i;
	char *text;

	if (!modes_from_edid(&choice, bytes, size) &&
	    !textfile_decode(bytes, size, &text, &ignored)) {
		for (i = 0; !choice.best.rank && i < ARRAY_SIZE(forms); i++)
			forms[i](&choice, text);
		free(text);
	}
	if (!choice.best.rank)
		return -ENOENT;
	if (mode_choice_take(&choice, mode, error))
		return -EINVAL;
	error->text[0] = '\0';
	check_stated_rate(&choice.best, error);
	return 0;
}
