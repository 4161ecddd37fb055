/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Names the mistakes of a timing controller that would explain a wrong line. */
#ifndef SRCDRV_CHECK_DIAGNOSE_H
#define SRCDRV_CHECK_DIAGNOSE_H

#include <srcdrv/text.h>

#define MAX_CAUSES	14	/* more than there are keys */

struct expectation;

/**
 * struct cause - a mistake that would give exactly the wrong line that was seen
 * @key: its name for scripts
 * @text: for people
 */
struct cause {
	const char *key;
	char text[160];
};

__printf(3, 4) void cause_add(struct expectation *expectation, const char *key,
			      const char *format, ...);
void diagnose_line(struct expectation *expectation);

#endif /* SRCDRV_CHECK_DIAGNOSE_H */
