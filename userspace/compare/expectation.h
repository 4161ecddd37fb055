/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The state of a comparison with a picture, for the files of this folder. */
#ifndef SRCDRV_COMPARE_EXPECTATION_H
#define SRCDRV_COMPARE_EXPECTATION_H

#include <srcdrv/mapper.h>

#include "bus/sites.h"
#include "compare/compare.h"

/* A cause is looked for in this many wrong lines. */
#define DIAGNOSED_LINES	32

/**
 * struct pairing - a line of the capture and the picture's line that it should be
 * @line: its &capture_line.index
 * @codes: its &capture_line.codes
 * @row: the picture's line
 * @placed: @row comes from the capture or the user, and not from a search in the picture
 */
struct pairing {
	u64 line;
	u64 codes;
	u32 row;
	bool placed;
};

/**
 * struct expectation - the comparison so far; large
 * @result: what others may read
 * @capture: has the lines
 * @info: what is known of the capture
 * @picture: what the capture should show
 * @config: the settings without the mirror, which gives codes in the order of the columns
 * @phases: how many versions of each line dither makes
 * @phase: the version of the line that is in @want
 * @sites: where each column travels on the bus
 * @site_columns: the inverse of @sites: the column plus one, or 0 for none
 * @mask: the bits of each column's code that the capture has wires for
 * @line: the current line, for the search for causes
 * @got: the codes of the current line, within @mask
 * @want: the codes of the picture's line
 * @pinned: the user gave @first_line, and it has not been used yet
 * @first_line: the picture's line at the capture's first complete line
 * @hashed: @hashes is filled
 * @hashes: a hash of each version of each of the picture's lines
 * @wrong: the first wrong lines
 * @near: the last lines, or those around the first wrong one
 * @near_count: the number of lines in @near
 * @near_closed: @near is complete
 */
struct expectation {
	struct comparison result;
	struct capture *capture;
	const struct capture_info *info;
	const struct picture *picture;
	struct srcdrv_config config;
	u32 phases;
	u32 phase;
	struct site sites[MAX_COLUMNS];
	u16 site_columns[SRCDRV_MAX_BANKS][MAX_SLOTS][SRCDRV_MAX_LANES];
	u8 mask[MAX_COLUMNS];
	struct capture_line line;
	u8 got[MAX_COLUMNS];
	u8 want[MAX_COLUMNS];
	bool pinned;
	u32 first_line;
	bool hashed;
	u64 hashes[SRCDRV_MAX_SIZE][SRCDRV_FRC_FRAMES];
	struct pairing wrong[DIAGNOSED_LINES];
	struct pairing near[EXCERPT_LINES];
	u32 near_count;
	bool near_closed;
};

static inline u32 columns_of(const struct expectation *expectation)
{
	return srcdrv_config_columns(&expectation->config);
}

static inline u8 wrong_bits(const struct expectation *expectation, u32 column)
{
	return (expectation->want[column] & expectation->mask[column]) ^ expectation->got[column];
}

/* lines.c */
void load_got(struct expectation *expectation, u64 codes);
void load_want(struct expectation *expectation, u32 row, u32 phase);
u32 load_nearest(struct expectation *expectation, u32 row);
u64 hash_got(const struct expectation *expectation);
bool row_has_hash(struct expectation *expectation, u32 row, u64 hash);

/* diagnose.c */
__printf(3, 4) struct cause *cause_add(struct expectation *expectation, const char *key,
				       const char *format, ...);
void diagnose_line(struct expectation *expectation);
bool diagnose_shift(struct expectation *expectation);

/* causes.c */
void find_causes(struct expectation *expectation);

#endif /* SRCDRV_COMPARE_EXPECTATION_H */
