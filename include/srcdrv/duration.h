/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Times in settings and gate files. */
#ifndef SRCDRV_DURATION_H
#define SRCDRV_DURATION_H

#include <srcdrv/text.h>

int srcdrv_parse_ns(struct srcdrv_span text, const char *name, u32 most_ns, u32 *ns,
		    struct srcdrv_error *error);

#endif /* SRCDRV_DURATION_H */
