// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The causes of a wrong picture that take several lines to show. */

#include <stdlib.h>

#include "compare/expectation.h"

/* Two shifts at once are looked for in this many wrong lines. */
#define DOUBLY_SHIFTED_LINES	4U
/* Two wires that agree in this many clocks, at both levels, do not do so by chance. */
#define TELLING_CLOCKS		8

/* In &crossing.sources, beside the data wires. */
#define ALWAYS_LOW	BIT_ULL(62)
#define ALWAYS_HIGH	BIT_ULL(63)

static u32 wrong_lines(const struct expectation *expectation)
{
	return min_t(u64, expectation->result.wrong.count, DIAGNOSED_LINES);
}

/* One line of a picture that is upside down looks like a shift, so it takes two. */
static bool is_upside_down(struct expectation *expectation)
{
	u32 last = expectation->picture->height - 1, flipped = 0, i;

	for (i = 0; i < wrong_lines(expectation); i++) {
		if (!expectation->wrong[i].placed)
			continue;
		load_got(expectation, expectation->wrong[i].codes);
		if (!row_has_hash(expectation, last - expectation->wrong[i].row,
				  hash_got(expectation)))
			return false;
		flipped++;
	}
	return flipped >= 2;
}

static bool line_is_row(struct expectation *expectation, u64 index, u32 row)
{
	load_got(expectation, capture_line(expectation->capture, index).codes);
	return row_has_hash(expectation, row, hash_got(expectation));
}

/* Return: whether the line @index is the picture's line @row in a whole, unbroken picture. */
static bool is_sent_in_order(struct expectation *expectation, u64 index, u32 row)
{
	u32 last = expectation->picture->height - 1;
	u64 end = index - row + last;

	return index >= row && end < expectation->info->lines &&
	       capture_line(expectation->capture, end).unbroken >= last &&
	       line_is_row(expectation, end - last, 0) && line_is_row(expectation, end, last);
}

/* Return: the @step-th of 1, -1, 2, -2 and so on, from 0. */
static int nearest_first(u32 step)
{
	return step % 2 ? -(int)(step / 2 + 1) : (int)(step / 2 + 1);
}

static u32 shifted_row(const struct expectation *expectation, u32 row, int shift)
{
	return (row + expectation->picture->height + shift) % expectation->picture->height;
}

static struct cause *add_line_shift(struct expectation *expectation, u32 row, int shift)
{
	return cause_add(expectation, "line-shift",
			 "shifted by %d line%s: line %u has the picture's line %u", abs(shift),
			 abs(shift) > 1 ? "s" : "", row, shifted_row(expectation, row, shift));
}

/* A shifted picture may repeat its first or last line, so the longest shift seen counts. */
static void find_line_shift(struct expectation *expectation)
{
	struct comparison *result = &expectation->result;
	u32 steps = expectation->picture->height - 1, row = 0, step, i;

	for (i = 0; i < wrong_lines(expectation); i++) {
		const struct pairing *wrong = &expectation->wrong[i];
		int shift = 0;
		u64 hash;

		load_got(expectation, wrong->codes);
		hash = hash_got(expectation);
		for (step = 0; step < steps && !shift; step++)
			if (row_has_hash(expectation,
					 shifted_row(expectation, wrong->row, nearest_first(step)),
					 hash))
				shift = nearest_first(step);
		if (shift && is_sent_in_order(expectation, wrong->line,
					      shifted_row(expectation, wrong->row, shift)))
			result->sent_in_order = true;
		if (abs(shift) <= abs(result->line_shift))
			continue;
		result->line_shift = shift;
		result->placed = wrong->placed;
		row = wrong->row;
	}
	if (result->line_shift)
		add_line_shift(expectation, row, result->line_shift);
}

static void load_line(struct expectation *expectation, const struct pairing *wrong)
{
	expectation->line = capture_line(expectation->capture, wrong->line);
	load_got(expectation, wrong->codes);
}

/* Looks for another line of the picture that gives @wrong if it is also shifted sideways. */
static void find_two_shifts(struct expectation *expectation, const struct pairing *wrong)
{
	u32 steps = expectation->picture->height - 1, step, phase;

	load_line(expectation, wrong);
	for (step = 0; step < steps; step++) {
		u32 row = shifted_row(expectation, wrong->row, nearest_first(step));

		if (step > 1 && row &&
		    row_has_hash(expectation, row - 1, expectation->hashes[row][0]))
			continue;
		for (phase = 0; phase < expectation->phases; phase++) {
			load_want(expectation, row, phase);
			if (!diagnose_shift(expectation))
				continue;
			add_line_shift(expectation, wrong->row, nearest_first(step))->joined = true;
			return;
		}
	}
}

/**
 * struct crossing - what one bit of a bank's lanes may carry
 * @sources: the picture's bits that have agreed with this bit in every clock
 * @clocks: in how many clocks this bit was low, and in how many high
 */
struct crossing {
	u64 sources;
	u32 clocks[2];
};

/* Drops from each bit's sources those that disagree with it in the current line. */
static void narrow_crossings(const struct expectation *expectation, u32 bank,
			     struct crossing *crossings)
{
	u32 slot, lane, bit;

	for (slot = 0; slot < expectation->info->slots[bank]; slot++) {
		u64 got = 0, captured = 0, want = ALWAYS_HIGH, spare = 0;

		for (lane = 0; lane < expectation->config.chip->lanes; lane++) {
			u32 column = expectation->site_columns[bank][slot][lane];

			spare |= column ? 0 : 0xffULL << 8 * lane;
			if (!column--)
				continue;
			got |= (u64)expectation->got[column] << 8 * lane;
			want |= (u64)expectation->want[column] << 8 * lane;
			captured |= (u64)expectation->mask[column] << 8 * lane;
		}
		for (; captured; captured &= captured - 1) {
			bit = __ffs64(captured);
			crossings[bit].sources &= (got >> bit & 1 ? want : ~want) | spare;
			crossings[bit].clocks[got >> bit & 1]++;
		}
	}
}

/* On RSDS a wire carries two bits of a code. */
static struct srcdrv_string name_of_bit(const struct srcdrv_config *config, u32 bank, u32 bit)
{
	return wire_name(config, bank, bit / 8 * 8 + (bit % 8 >> config->chip->rsds));
}

/* Return: how many wires carry another's bit. All that are wrong are appended to @text. */
static u32 list_crossings(struct expectation *expectation, u32 bank, char *text, size_t room)
{
	const struct srcdrv_config *config = &expectation->config;
	struct crossing crossings[WIRE_INVERT];
	u64 sources = ALWAYS_LOW | ALWAYS_HIGH;
	u32 crossed = 0, bit, i;

	for (i = 0; i < config->chip->lanes; i++)
		sources |= (BIT_ULL(config->chip->bits) - 1) << 8 * i;
	for (bit = 0; bit < WIRE_INVERT; bit++)
		crossings[bit] = (struct crossing){ .sources = sources };
	for (i = 0; i < wrong_lines(expectation); i++) {
		load_got(expectation, expectation->wrong[i].codes);
		load_nearest(expectation, expectation->wrong[i].row);
		narrow_crossings(expectation, bank, crossings);
	}
	for (bit = 0; bit < WIRE_INVERT; bit += 1 + config->chip->rsds) {
		const struct crossing *wire = &crossings[bit];
		size_t used = strlen(text);
		char what[80];

		if (!(wire->clocks[0] + wire->clocks[1]) || wire->sources & BIT_ULL(bit))
			continue;
		if (wire->sources & (ALWAYS_LOW | ALWAYS_HIGH)) {
			snprintf(what, sizeof(what), "stays %s", wire->clocks[1] ? "high" : "low");
		} else if (__builtin_popcountll(wire->sources) == 1 &&
			   min(wire->clocks[0], wire->clocks[1]) >= TELLING_CLOCKS) {
			snprintf(what, sizeof(what), "has %s's bit",
				 name_of_bit(config, bank, __ffs64(wire->sources)).text);
			crossed++;
		} else {
			snprintf(what, sizeof(what), "is wrong");
		}
		snprintf(text + used, room - used, "%s%s %s", used ? ", " : "",
			 name_of_bit(config, bank, bit).text, what);
	}
	return crossed;
}

static void find_crossed_wires(struct expectation *expectation)
{
	char text[sizeof(expectation->result.causes->text)] = "";
	u32 crossed = 0, bank;

	for (bank = 0; bank < expectation->config.banks; bank++)
		crossed += list_crossings(expectation, bank, text, sizeof(text));
	if (crossed)
		cause_add(expectation, "crossed-wires", "crossed wires: %s", text);
}

/* Fills in &comparison.causes, from the simplest. There must be a wrong line. */
void find_causes(struct expectation *expectation)
{
	const u32 *found = &expectation->result.cause_count;
	u32 phase, i;

	if (is_upside_down(expectation)) {
		cause_add(expectation, "upside-down", "upside down: the last line comes first");
		return;
	}
	for (i = 0; i < wrong_lines(expectation) && !*found; i++) {
		load_line(expectation, &expectation->wrong[i]);
		for (phase = 0; phase < expectation->phases && !*found; phase++) {
			load_want(expectation, expectation->wrong[i].row, phase);
			diagnose_line(expectation);
		}
	}
	find_line_shift(expectation);
	if (!*found)
		find_crossed_wires(expectation);
	for (i = 0; i < min(wrong_lines(expectation), DOUBLY_SHIFTED_LINES) && !*found; i++)
		find_two_shifts(expectation, &expectation->wrong[i]);
}
