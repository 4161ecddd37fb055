// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of rules. The reports list them in this order. */

#include "bus/wires.h"
#include "io/units.h"
#include "rules/rules.h"

#define NO_GATE_CLOCK	"the capture has no whole gate clock"
#define NO_GATE_START	"gate-start does not change beside a rise of the gate clock"
#define NO_ROW		"no row opens and shuts after a gate-start in the capture"
#define NO_SCAN		"the capture has no whole scan from a gate-start to the last row"

const struct rule rule_table[RULE_COUNT] = {
	[SRCDRV_RULE_CLOCK_PERIOD] = {
		.name = "clock-period",
		.unchecked = "the capture has no whole clock",
	},
	[SRCDRV_RULE_CLOCK_HIGH] = {
		.name = "clock-high",
		.unchecked = "the capture has no whole clock",
	},
	[SRCDRV_RULE_CLOCK_LOW] = {
		.name = "clock-low",
		.unchecked = "the capture has no whole clock",
	},
	[SRCDRV_RULE_DATA_SETUP] = { .name = "data-setup" },
	[SRCDRV_RULE_DATA_HOLD] = {
		.name = "data-hold",
		.hint_at_zero = "the data changes at the edge that takes it: wrong clock edge, or no output delay in the simulation",
	},
	[SRCDRV_RULE_INVERT_SETUP] = { .name = "invert-setup" },
	[SRCDRV_RULE_INVERT_HOLD] = { .name = "invert-hold" },
	[SRCDRV_RULE_START_SETUP] = { .name = "start-setup" },
	[SRCDRV_RULE_START_HOLD] = { .name = "start-hold" },
	[SRCDRV_RULE_START_WIDTH_MAX] = {
		.name = "start-width-max",
		.maximum = true,
		.unchecked = "the capture has no whole start pulse",
		.cure = "make the start pulse one clock long",
	},
	[SRCDRV_RULE_DATA_TO_LATCH] = { .name = "data-to-latch" },
	[SRCDRV_RULE_LATCH_WIDTH] = { .name = "latch-width", .pulse = true },
	[SRCDRV_RULE_LATCH_WIDTH_MAX] = { .name = "latch-width-max", .maximum = true },
	[SRCDRV_RULE_LATCH_TO_CLOCK] = {
		.name = "latch-to-clock",
		.unchecked = "the capture has no clock edge after a latch pulse",
	},
	[SRCDRV_RULE_LATCH_TO_START] = {
		.name = "latch-to-start",
		.unchecked = "the capture has no start pulse after a latch pulse",
	},
	[SRCDRV_RULE_POLARITY_SETUP] = { .name = "polarity-setup" },
	[SRCDRV_RULE_POLARITY_HOLD] = { .name = "polarity-hold" },
	[SRCDRV_RULE_SETTLING] = {
		.name = "settling",
		.unchecked = "the capture has no latch pulse after a complete line",
	},
	[RULE_SAMPLE_RATE] = {
		.name = "sample-rate",
		.unchecked = "the capture has no whole clock",
	},
	[RULE_COMPLETE_LINE] = { .name = "complete-line", .counts_clocks = true },
	[RULE_SHORT_LINE] = { .name = "short-line", .protocol = true, .counts_clocks = true },
	[RULE_MISSING_START] = { .name = "missing-start", .protocol = true, .counts_clocks = true },
	[RULE_SECOND_START] = { .name = "second-start", .protocol = true, .counts_clocks = true },
	[RULE_START_ALL] = { .name = "start-copy", .counts_clocks = true, .wire = WIRE(START_ALL) },
	[RULE_UNKNOWN_LEVEL] = { .name = "unknown-level", .protocol = true },
	[RULE_IDLE_LEVEL] = { .name = "idle-level" },
	[RULE_DATA_PINS] = { .name = "data-pins" },
	[RULE_LATCH_EVERY_LINE] = {
		.name = "latch-every-line",
		.unchecked = "the capture has fewer than three lines in a row",
	},
	[RULE_POLARITY_IN_LATCH] = { .name = "polarity-in-latch" },
	[RULE_FRAME_LENGTH] = {
		.name = "frame-length",
		.unchecked = "the capture has no whole frame",
		.counts_clocks = true,
	},
	[RULE_ALTERNATION] = {
		.name = "polarity-alternation",
		.counts_clocks = true,
		.cure = "give every row the opposite polarity in each frame: flip the first line's at each frame, and count the pattern from there",
	},
	[RULE_BANK_POLARITY] = { .name = "bank-polarity" },
	[RULE_PICTURE] = { .name = "picture", .counts_clocks = true },
	[RULE_CLOCK_PAIR] = { .name = "clock-pair", .counts_clocks = true },
	[RULE_DATA_PAIRS] = {
		.name = "data-pairs",
		.unchecked = "the capture has no line with both wires of a pair",
		.counts_clocks = true,
	},
	[RULE_CARRY] = {
		.name = "carry",
		.unchecked = "no line is long enough for the last chip to pass the start pulse on",
		.counts_clocks = true,
	},
	[RULE_GATE_CLOCK_PERIOD] = {
		.name = "gate-clock-period",
		.unchecked = NO_GATE_CLOCK,
		.cure = "send one gate clock in a line, and flush no faster than the gate driver allows",
	},
	[RULE_GATE_CLOCK_HIGH] = {
		.name = "gate-clock-high",
		.unchecked = NO_GATE_CLOCK,
		.pulse = true,
		.cure = "let the gate clock fall later; half a line suits",
	},
	[RULE_GATE_CLOCK_LOW] = {
		.name = "gate-clock-low",
		.unchecked = NO_GATE_CLOCK,
		.pulse = true,
		.cure = "let the gate clock fall earlier; half a line suits",
	},
	[RULE_GATE_START_SETUP] = {
		.name = "gate-start-setup",
		.unchecked = NO_GATE_START,
		.cure = "change gate-start where the gate clock falls",
	},
	[RULE_GATE_START_HOLD] = {
		.name = "gate-start-hold",
		.unchecked = NO_GATE_START,
		.cure = "change gate-start where the gate clock falls",
	},
	[RULE_GATE_OFF_WIDTH] = {
		.name = "gate-off-width",
		.unchecked = "the capture has no whole pulse on gate-off",
		.pulse = true,
		.cure = "keep gate-off high for longer",
	},
	[RULE_GATE_OFF_SENSE] = {
		.name = "gate-off-sense",
		.unchecked = NO_ROW,
		.cure = "invert it: it must be low while a row charges, and high only between rows. If the board inverts it, use --map gate-off=!SIGNAL",
	},
	[RULE_ROW_OPEN] = {
		.name = "row-open",
		.unchecked = NO_ROW,
		.cure = "the row shuts before its far end has opened: shorten the pulse on gate-off, and put the gate clock's rise within it",
	},
	[RULE_ROW_CHARGE] = {
		.name = "row-charge",
		.unchecked = NO_ROW,
		.cure = "the row shuts before the columns have settled: raise gate-off and the gate clock later, or lengthen the line",
	},
	[RULE_ROW_SHUT] = {
		.name = "row-shut",
		.unchecked = "no latch pulse follows a row's shutting in the capture",
		.cure = "the row is shut only after the next latch pulse, and takes some of the next line: raise gate-off earlier, and hold it until the gate clock has risen",
	},
	[RULE_ONE_ROW_OPEN] = {
		.name = "one-row-open",
		.unchecked = NO_ROW,
		.cure = "let gate-start span one rise of the gate clock, once in a frame",
	},
	[RULE_ROWS_SCANNED] = {
		.name = "rows-scanned",
		.unchecked = NO_SCAN,
		.counts_clocks = true,
		.cure = "each frame needs a pulse on gate-start, and for each row one line, one gate clock and a time with gate-off low",
	},
	[RULE_GATE_START_LINE] = {
		.name = "gate-start-line",
		.unchecked = NO_SCAN,
		.counts_clocks = true,
		.cure = "move gate-start, or set gate-offset if unconnected outputs come before the top row",
	},
	[RULE_GATE_SCAN] = {
		.name = "gate-scan",
		.cure = "wire the start pin and the strap as 'srcdrv plan' says, or change the scan setting if the top row is at the other end",
	},
	[RULE_GATE_STRAPS] = {
		.name = "gate-straps",
		.cure = "tie each strap as 'srcdrv plan' says",
	},
};

/**
 * rule_name() - a rule's key in the reports
 * @config: resolved settings
 * @rule: the number of one that the chip has
 *
 * Return: the key.
 */
struct srcdrv_string rule_name(const struct srcdrv_config *config, u32 rule)
{
	struct srcdrv_string name;

	if (rule < RULE_STRAP)
		snprintf(name.text, sizeof(name.text), "%s", rule_table[rule].name);
	else
		snprintf(name.text, sizeof(name.text), "strap-%s",
			 config->chip->straps[rule - RULE_STRAP].key);
	return name;
}

/**
 * rule_symbol() - the datasheet's name for a rule
 * @config: resolved settings
 * @rule: its number
 *
 * Return: the name, or NULL if it has none.
 */
const char *rule_symbol(const struct srcdrv_config *config, u32 rule)
{
	if (rule >= RULE_STRAP)
		return config->chip->straps[rule - RULE_STRAP].pin;
	if (rule == RULE_CLOCK_PAIR)
		return config->chip->pins.clock_negative;
	if (rule_table[rule].wire)
		return control_pin_name(config, __ffs64(rule_table[rule].wire));
	return rule < SRCDRV_RULE_COUNT ? config->chip->limits[rule].symbol : NULL;
}

/**
 * rule_why_unchecked() - what to report if nothing in a capture decides a rule
 * @rule: its number
 *
 * Return: the reason.
 */
const char *rule_why_unchecked(u32 rule)
{
	return rule_table[rule].unchecked ?: "the capture has no complete line";
}

/* Return: whether a rule cannot be judged if the capture has lost clock edges. */
bool rule_counts_clocks(const struct srcdrv_chip *chip, u32 rule)
{
	if (rule >= SRCDRV_RULE_COUNT)
		return rule_table[rule].counts_clocks;
	return rule <= SRCDRV_RULE_START_WIDTH_MAX || chip->limits[rule].clocks;
}

/* Return: whether the slow pins alone cannot decide a rule. */
bool rule_needs_clock(const struct srcdrv_chip *chip, u32 rule)
{
	if (rule == SRCDRV_RULE_SETTLING)
		return chip->float_clocks || chip->float_tail_clocks;
	return rule == SRCDRV_RULE_DATA_TO_LATCH || rule == SRCDRV_RULE_LATCH_TO_CLOCK ||
	       rule == SRCDRV_RULE_LATCH_TO_START ||
	       (rule <= RULE_START_ALL && rule_counts_clocks(chip, rule));
}

/* Return: by how much a time may miss its limit, because that limit was itself measured. */
double tolerance_fs(const struct srcdrv_config *config, u32 rule)
{
	double chip_fs = config->chip->tolerance_ps * FS_PER_PS;

	if (rule < SRCDRV_RULE_COUNT)
		return rule == SRCDRV_RULE_CLOCK_PERIOD ? 0 : chip_fs;
	return max(config->gate->tolerance_ns * FS_PER_NS, rule == RULE_ROW_CHARGE ? chip_fs : 0);
}
