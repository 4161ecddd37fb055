/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Learns a panel's config, chip file and gate file from captures of a board that drives it. */
#ifndef SRCDRV_LEARN_LEARN_H
#define SRCDRV_LEARN_LEARN_H

#include "capture/capture.h"

#define LEARN_MAX_CAPTURES	8

enum learned_file { LEARNED_CONFIG, LEARNED_CHIP, LEARNED_GATE, LEARNED_FILES };

/**
 * struct learn_request - what the user has given
 * @sources: the captures; each is read more than once, so a &trace_source.file must be seekable
 * @count: how many captures there are
 * @given: the settings, unresolved; they win over whatever is learned
 * @size_only: of the given mode, only the width and the height are meant
 * @bits: the bits in a code, or 0 to find out
 * @lanes: the lanes of the bus, or 0 to find out
 * @name: of the chip and the gate driver, and of their files
 */
struct learn_request {
	struct capture_source sources[LEARN_MAX_CAPTURES];
	u32 count;
	const struct srcdrv_config *given;
	bool size_only;
	u32 bits;
	u32 lanes;
	const char *name;
};

struct lesson;

int learn(struct lesson **result, const struct learn_request *request, struct srcdrv_error *error);
void lesson_write(const struct lesson *lesson, enum learned_file which, FILE *file);
void lesson_report(const struct lesson *lesson, FILE *file);
void lesson_free(struct lesson *lesson);

#endif /* SRCDRV_LEARN_LEARN_H */
