// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The values of --view. */

#include "draw/views.h"
#include "io/suggest.h"

const char *const view_names[] = {
	[VIEW_FRAME] = "frame",
	[VIEW_MEAN] = "mean",
	[VIEW_POLARITY] = "polarity",
	[VIEW_FLICKER] = "flicker",
	[VIEW_ZOOM] = "zoom",
};

/* Finds a view by its name, among those up to @last. Return: 0 or -EINVAL. */
int view_find(const char *name, enum view last, enum view *view, struct srcdrv_error *error)
{
	struct suggestion suggestion = { .typed = name };

	srcdrv_error_set(error, "--view: %s is not one of",
			 srcdrv_quote(srcdrv_span_of(name)).text);
	for (*view = 0; *view <= last; (*view)++) {
		if (srcdrv_span_is(srcdrv_span_of(name), view_names[*view]))
			return 0;
		suggest_consider(&suggestion, view_names[*view]);
		srcdrv_error_append(error, "%s %s", *view ? "," : "", view_names[*view]);
	}
	suggest_append(&suggestion, "", error);
	return -EINVAL;
}
