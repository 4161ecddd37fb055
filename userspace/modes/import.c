// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Recognises the form of a timing by its content. */

#include <stdlib.h>

#include "io/textfile.h"
#include "modes/forms.h"
#include "modes/modes.h"

/* An Xorg log's modelines may be any output's, so an EDID in it comes before them. */
static void (*const forms[])(struct mode_choice *choice, const char *text) = {
	modes_from_xrandr,
	modes_from_devicetree,
	modes_from_raspberry_pi,
	modes_from_edid_hex,
	modes_from_modelines,
};

/**
 * mode_import() - read a timing in any form that another program or a display gives
 * @mode: receives it; untouched on failure
 * @bytes: an EDID, or a text as for textfile_decode()
 * @size: how many
 * @error: receives the reason for a failure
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
	return choice.best.rank ? mode_choice_take(&choice, mode, error) : -ENOENT;
}
