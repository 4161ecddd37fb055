/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Guessing what a mistyped name was meant to be. */
#ifndef SRCDRV_IO_SUGGEST_H
#define SRCDRV_IO_SUGGEST_H

#include <srcdrv/text.h>

/**
 * struct suggestion - the nearest name so far; set @typed and leave the rest zero
 * @typed: what the user wrote
 * @best: the nearest name, or NULL while none is near
 * @distance: how many edits away it is
 */
struct suggestion {
	const char *typed;
	const char *best;
	size_t distance;
};

void suggest_consider(struct suggestion *suggestion, const char *name);
void suggest_append(const struct suggestion *suggestion, const char *prefix,
		    struct srcdrv_error *error);

#endif /* SRCDRV_IO_SUGGEST_H */
