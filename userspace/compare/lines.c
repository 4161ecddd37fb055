// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Fetches the two lines that are compared: the capture's and the picture's. */

#include "compare/expectation.h"

/* Fills &expectation.got from a &capture_line.codes. */
void load_got(struct expectation *expectation, u64 codes)
{
	const u8 *from = capture_codes(expectation->capture, codes);
	u32 columns = columns_of(expectation), column;

	for (column = 0; column < columns; column++)
		expectation->got[column] = from[column] & expectation->mask[column];
}

/* Fills &expectation.want with the picture's line @row, in the dither's frame @phase. */
void load_want(struct expectation *expectation, u32 row, u32 phase)
{
	expectation->phase = phase % expectation->phases;
	srcdrv_line_codes(&expectation->config, picture_line(expectation->picture, row), row,
			  expectation->phase, expectation->want);
}

static u32 count_wrong(const struct expectation *expectation)
{
	u32 columns = columns_of(expectation), column, wrong = 0;

	for (column = 0; column < columns; column++)
		wrong += !!wrong_bits(expectation, column);
	return wrong;
}

/*
 * A capture does not say where in the dither's cycle it began, so this loads the version of
 * the picture's line that is nearest to &expectation.got. Return: how many columns differ.
 */
u32 load_nearest(struct expectation *expectation, u32 row)
{
	u32 first = expectation->phase, nearest = first, least = U32_MAX, phase, wrong;

	for (phase = first; least && phase < first + expectation->phases; phase++) {
		load_want(expectation, row, phase);
		wrong = count_wrong(expectation);
		if (wrong < least)
			nearest = expectation->phase;
		least = min(least, wrong);
	}
	if (nearest != expectation->phase)
		load_want(expectation, row, nearest);
	return least;
}

static u64 hash_codes(const struct expectation *expectation, const u8 *codes)
{
	u64 hash = 0;
	u32 column;

	for (column = 0; column < columns_of(expectation); column++)
		hash = (hash ^ hash >> 32 ^ (codes[column] & expectation->mask[column])) *
		       0x9e3779b97f4a7c15ULL + 1;
	return hash;
}

u64 hash_got(const struct expectation *expectation)
{
	return hash_codes(expectation, expectation->got);
}

/* Return: whether a version of the picture's line @row has @hash. May overwrite the wanted line. */
bool row_has_hash(struct expectation *expectation, u32 row, u64 hash)
{
	u32 each, phase;

	for (each = 0; !expectation->hashed && each < expectation->picture->height; each++) {
		for (phase = 0; phase < expectation->phases; phase++) {
			load_want(expectation, each, phase);
			expectation->hashes[each][phase] =
				hash_codes(expectation, expectation->want);
		}
	}
	expectation->hashed = true;
	for (phase = 0; phase < expectation->phases; phase++)
		if (expectation->hashes[row][phase] == hash)
			return true;
	return false;
}
