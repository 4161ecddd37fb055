// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The usual mistakes of a timing controller. Each is a function that predicts
 * a column's code, and is named if it predicts the whole of a wrong line.
 */

#include <stdlib.h>

#include "compare/expectation.h"
#include "io/units.h"

/* Codes that change this often along a line, and all agree, do not do so by chance. */
#define TELLING_CHANGES		12
#define MAX_COLUMN_SHIFT	24
/* The bits of a code that RSDS carries at the falling edge. */
#define EVEN_BITS		0x55

/* Return: the code that a column would get from this mistake, or -1 if that is not known. */
typedef int mistake_fn(const struct expectation *expectation, u32 column, int amount);

/**
 * cause_add() - name a mistake that explains a wrong line
 * @expectation: the comparison
 * @key: its name for scripts; only the first cause with each is kept
 * @format: as for printf()
 *
 * Return: the cause with that key.
 */
struct cause *cause_add(struct expectation *expectation, const char *key, const char *format, ...)
{
	struct comparison *result = &expectation->result;
	struct cause *cause = result->causes;
	va_list args;

	for (; cause < result->causes + result->cause_count; cause++)
		if (!strcmp(cause->key, key))
			return cause;
	result->cause_count++;
	cause->key = key;
	va_start(args, format);
	vsnprintf(cause->text, sizeof(cause->text), format, args);
	va_end(args);
	return cause;
}

static int wanted(const struct expectation *expectation, int column)
{
	if (column < 0 || (u32)column >= srcdrv_config_columns(&expectation->config))
		return -1;
	return expectation->want[column];
}

static int wanted_at(const struct expectation *expectation, struct site site)
{
	if (site.slot >= MAX_SLOTS)
		return -1;
	return wanted(expectation, expectation->site_columns[site.bank][site.slot][site.lane] - 1);
}

/* A mistake must predict a wrong column, and most of the line or a part with much detail. */
static bool explains(const struct expectation *expectation, mistake_fn *mistake, int amount)
{
	u32 columns = srcdrv_config_columns(&expectation->config), predicted = 0, column;
	u32 changes = 0;
	bool predicts_wrong = false;

	for (column = 0; column < columns; column++) {
		int code = mistake(expectation, column, amount);
		u8 mask = expectation->mask[column];

		if (code < 0)
			continue;
		if ((code & mask) != expectation->got[column])
			return false;
		predicts_wrong |= (code ^ expectation->want[column]) & mask;
		changes += predicted++ >= 3 &&
			   expectation->got[column] != expectation->got[column - 3];
	}
	return predicts_wrong && (2 * predicted >= columns || changes >= TELLING_CHANGES);
}

static int late_by_clocks(const struct expectation *expectation, u32 column, int clocks)
{
	struct site site = expectation->sites[column];

	site.slot -= clocks;
	return wanted_at(expectation, site);
}

static int moved_by_columns(const struct expectation *expectation, u32 column, int columns)
{
	return wanted(expectation, column - columns);
}

/* In groups of @width columns: 3 keeps each pixel's colours in order, 1 does not. */
static int mirrored(const struct expectation *expectation, u32 column, int width)
{
	return wanted(expectation, srcdrv_config_columns(&expectation->config) - width -
				   column / width * width + column % width);
}

static int wrong_direction(const struct expectation *expectation, u32 column, int unused)
{
	struct srcdrv_config config = expectation->info->config;
	struct site site;

	(void)unused;
	config.shift = !config.shift;
	site = column_site(&config, column);
	return wanted_at(expectation, site);
}

static int in_other_order(const struct expectation *expectation, u32 column, int order)
{
	struct srcdrv_config other = { .order = order };
	u32 stripe = 0;

	while (srcdrv_stripe_shift(&expectation->config, stripe) !=
	       srcdrv_stripe_shift(&other, column % 3))
		stripe++;
	return wanted(expectation, column - column % 3 + stripe);
}

static int pixels_swapped(const struct expectation *expectation, u32 column, int unused)
{
	struct site site = expectation->sites[column];

	(void)unused;
	site.lane = (site.lane + 3) % expectation->config.chip->lanes;
	return wanted_at(expectation, site);
}

static int banks_swapped(const struct expectation *expectation, u32 column, int unused)
{
	struct site site = expectation->sites[column];

	(void)unused;
	site.bank = !site.bank;
	return wanted_at(expectation, site);
}

static int bits_reversed(const struct expectation *expectation, u32 column, int unused)
{
	u32 bit, code = 0;

	(void)unused;
	for (bit = 0; bit < expectation->config.chip->bits; bit++)
		code = code << 1 | (expectation->want[column] >> bit & 1);
	return code;
}

/* @ports has a bit for each port that is inverted. */
static int inverted(const struct expectation *expectation, u32 column, int ports)
{
	u64 wire = invert_wire(expectation->config.chip, expectation->sites[column].lane);

	return expectation->want[column] ^ (wire >> WIRE_INVERT & ports ? 0xff : 0);
}

/* The two halves of an RSDS clock exchanged (0), half a clock late (1) or early (-1). */
static int halves_misplaced(const struct expectation *expectation, u32 column, int halves)
{
	int even = late_by_clocks(expectation, column, halves > 0);
	int odd = late_by_clocks(expectation, column, -(halves < 0));

	if (even < 0 || odd < 0)
		return -1;
	return (even >> 1 & EVEN_BITS) | (odd & EVEN_BITS) << 1;
}

/* Whether the right codes were on a CMOS bus at the falling edge before, or @after, the rising. */
static bool right_at_falling_edge(const struct expectation *expectation, bool after)
{
	const struct srcdrv_config *config = &expectation->config;
	u32 column;

	for (column = 0; column < srcdrv_config_columns(config); column++) {
		struct site site = expectation->sites[column];
		u32 clock = site.slot + after;
		u64 pins;

		if (clock >= expectation->line.pulses[site.bank].data_clocks)
			return false;
		pins = capture_falling_data(expectation->capture, expectation->line.codes,
					    site.bank)[clock] |
		       capture_tied_high(expectation->info, site.bank);
		if (pins & invert_wire(config->chip, site.lane))
			pins = ~pins;
		if ((pins >> 8 * site.lane ^ expectation->want[column]) & expectation->mask[column])
			return false;
	}
	return true;
}

static void find_wrong_edge(struct expectation *expectation)
{
	int halves;

	if (expectation->config.chip->rsds) {
		for (halves = -1; halves <= 1; halves++)
			if (explains(expectation, halves_misplaced, halves))
				cause_add(expectation, "clock-edge",
					  "wrong clock edge: the even bits belong at the falling edge, the odd ones after");
		return;
	}
	/* Data that is a whole clock off is also right at the falling edge; that is a shift. */
	if (!expectation->line.pulses->near_rise &&
	    (explains(expectation, late_by_clocks, 1) || explains(expectation, late_by_clocks, -1)))
		return;
	if (right_at_falling_edge(expectation, false) || right_at_falling_edge(expectation, true))
		cause_add(expectation, "clock-edge",
			  "wrong clock edge: the data is right at the falling edge, not the rising");
}

/* Return: the amount nearest to 0, up to @most either way, that explains the line; or 0. */
static int find_amount(const struct expectation *expectation, mistake_fn *mistake, int most)
{
	int amount;

	for (amount = 1; amount <= most; amount++) {
		if (explains(expectation, mistake, amount))
			return amount;
		if (explains(expectation, mistake, -amount))
			return -amount;
	}
	return 0;
}

/* Names a shift along the current line. Return: whether there is one. */
bool diagnose_shift(struct expectation *expectation)
{
	int clocks = find_amount(expectation, late_by_clocks, expectation->info->slots[0] - 1);
	int columns = clocks ? 0 : find_amount(expectation, moved_by_columns, MAX_COLUMN_SHIFT);
	u32 width = expectation->line.pulses->start_clocks;

	if (clocks && (u32)abs(clocks) < width)
		cause_add(expectation, "start-width",
			  "the start pulse is %u clocks long, and counts from its %s: make it one clock",
			  width, expectation->config.chip->start_retriggers ? "last" : "first");
	if (clocks)
		cause_add(expectation, "clock-shift", "shifted by %d clock%s: the data comes %s",
			  abs(clocks), abs(clocks) > 1 ? "s" : "", clocks > 0 ? "late" : "early");
	if (columns)
		cause_add(expectation, "column-shift", "shifted by %d column%s to the %s",
			  abs(columns), abs(columns) > 1 ? "s" : "", columns > 0 ? "right" : "left");
	return clocks || columns;
}

/* The chips of one bank take one clock too many. @place is twice its slot, plus the bank. */
static int extra_clock(const struct expectation *expectation, u32 column, int place)
{
	struct site site = expectation->sites[column];

	if ((int)site.bank != (place & 1) || (int)site.slot < place >> 1)
		return expectation->want[column];
	return (int)site.slot == place >> 1 ? -1 : late_by_clocks(expectation, column, 1);
}

/* A glitch before the first data shifts the whole line, so it must stand out from the next line. */
static bool find_glitch(struct expectation *expectation, u32 bank)
{
	const struct capture_line *line = &expectation->line;
	const struct pulse *pulse = &line->pulses[bank];
	struct capture_line other =
		capture_line(expectation->capture,
			     line->unbroken ? line->index - 1 :
					      min(line->index + 1, expectation->info->lines - 1));
	int slot = max((int)pulse->briefest_slot, -1), place;

	if (pulse->briefest_ticks > other.pulses[bank].briefest_ticks / 2 &&
	    (slot < 1 || explains(expectation, late_by_clocks, 1)))
		return false;
	for (place = slot; place <= slot + 2 && slot < MAX_SLOTS; place++) {
		if (!explains(expectation, extra_clock, 2 * place + (int)bank))
			continue;
		cause_add(expectation, "clock-glitch",
			  "an extra clock pulse of %s at %s, which moves the rest of the line: look for a bad ground or ringing, also at the probes",
			  format_time(pulse->briefest_ticks * expectation->info->tick_fs).text,
			  format_time((long double)pulse->briefest_time *
				      expectation->info->tick_fs).text);
		return true;
	}
	return false;
}

/* A wire is blamed only if several columns are wrong, and all on that one wire. */
static void find_bad_wire(struct expectation *expectation)
{
	const struct srcdrv_config *config = &expectation->config;
	u32 column, bit, wrong = 0, bank = 0;
	u64 wires[SRCDRV_MAX_BANKS] = {};

	for (column = 0; column < srcdrv_config_columns(config); column++) {
		struct site site = expectation->sites[column];
		u8 bits = wrong_bits(expectation, column);

		for (bit = 0; bit < config->chip->bits; bit++)
			wires[site.bank] |= (u64)(bits >> bit & 1) <<
					    (8 * site.lane + (bit >> config->chip->rsds));
		wrong += !!bits;
		bank = bits ? site.bank : bank;
	}
	if (wrong > 1 && !wires[!bank] && __builtin_popcountll(wires[bank]) == 1)
		cause_add(expectation, "wire", "only the wire %s is wrong",
			  wire_name(config, bank, __ffs64(wires[bank])).text);
}

/**
 * diagnose_line() - name the mistakes within a line that turn the wanted codes into those seen
 * @expectation: the comparison, whose current line is wrong
 */
void diagnose_line(struct expectation *expectation)
{
	static const struct {
		mistake_fn *mistake;
		int amount;
		const char *key;
		const char *text;
	} mistakes[] = {
		{ mirrored, 3, "mirrored", "mirrored" },
		{ mirrored, 1, "mirrored", "mirrored, column by column (see --mirror)" },
		{ wrong_direction, 0, "mirrored", "mirrored, clock by clock (see --shift)" },
		{ bits_reversed, 0, "bit-order", "bits reversed" },
		{ inverted, 3, "inverted", "data inverted (see --glass and the inversion pins)" },
		{ inverted, 1, "inverted", "data inverted on the first port" },
		{ inverted, 2, "inverted", "data inverted on the second port" },
		{ pixels_swapped, 0, "pixel-order", "each clock's two pixels exchanged" },
		{ banks_swapped, 0, "bank-order", "the banks exchanged" },
	};
	size_t i;

	for (i = 0; i < expectation->config.banks; i++)
		if (find_glitch(expectation, i))
			return;
	find_wrong_edge(expectation);
	diagnose_shift(expectation);
	for (i = 0; i < ARRAY_SIZE(mistakes); i++)
		if (explains(expectation, mistakes[i].mistake, mistakes[i].amount))
			cause_add(expectation, mistakes[i].key, "%s", mistakes[i].text);
	for (i = 0; i < SRCDRV_ORDER_COUNT; i++)
		if (explains(expectation, in_other_order, i))
			cause_add(expectation, "colour-order", "colours swapped: the order is %s",
				  srcdrv_key_choices(SRCDRV_KEY_ORDER)[i]);
	find_bad_wire(expectation);
}
