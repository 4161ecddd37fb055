/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The rules that a capture is held to. A new one is a number here and a row in rules.c. */
#ifndef SRCDRV_RULES_RULES_H
#define SRCDRV_RULES_RULES_H

#include <srcdrv/config.h>

/* The rules of the protocol, numbered on from those of the AC table. */
enum {
	RULE_SAMPLE_RATE = SRCDRV_RULE_COUNT,
	RULE_COMPLETE_LINE,
	RULE_SHORT_LINE,
	RULE_MISSING_START,
	RULE_SECOND_START,
	RULE_START_ALL,
	RULE_UNKNOWN_LEVEL,
	RULE_IDLE_LEVEL,
	RULE_DATA_PINS,
	RULE_LATCH_EVERY_LINE,
	RULE_POLARITY_IN_LATCH,
	RULE_FRAME_LENGTH,
	RULE_ALTERNATION,
	RULE_BANK_POLARITY,
	RULE_PICTURE,
	RULE_CLOCK_PAIR,
	RULE_DATA_PAIRS,
	RULE_CARRY,
	RULE_GATE_CLOCK_PERIOD,
	RULE_GATE_CLOCK_HIGH,
	RULE_GATE_CLOCK_LOW,
	RULE_GATE_START_SETUP,
	RULE_GATE_START_HOLD,
	RULE_GATE_OFF_WIDTH,
	RULE_GATE_OFF_SENSE,
	RULE_ROW_OPEN,
	RULE_ROW_CHARGE,
	RULE_ROW_SHUT,
	RULE_ONE_ROW_OPEN,
	RULE_ROWS_SCANNED,
	RULE_GATE_START_LINE,
	RULE_GATE_SCAN,
	RULE_GATE_STRAPS,
	RULE_STRAP,	/* and one more for each further strap */
	RULE_COUNT = RULE_STRAP + SRCDRV_MAX_STRAPS
};

/**
 * struct rule - what the checks and the reports know of a rule
 * @name: its key in the reports; scripts rely on it, so never rename or drop one
 * @unchecked: why it stays unchecked if nothing in a capture decides it;
 *	NULL means that the capture has no complete line
 * @maximum: its limit is a longest time, not a shortest
 * @protocol: it passes if the capture has a complete line and nothing breaks it
 * @counts_clocks: it cannot be judged if the capture has lost clock edges
 * @pulse: it measures a pulse, which if far too short is more likely a glitch
 * @wire: the bit of the wire whose name it takes; or 0
 * @hint_at_zero: the likely cause of a violation whose measured time is 0; or NULL
 * @cure: what to do about a violation; or NULL
 */
struct rule {
	const char *name;
	const char *unchecked;
	bool maximum;
	bool protocol;
	bool counts_clocks;
	bool pulse;
	u64 wire;
	const char *hint_at_zero;
	const char *cure;
};

extern const struct rule rule_table[RULE_COUNT];

struct srcdrv_string rule_name(const struct srcdrv_config *config, u32 rule);
const char *rule_symbol(const struct srcdrv_config *config, u32 rule);
const char *rule_why_unchecked(u32 rule);
double tolerance_fs(const struct srcdrv_config *config, u32 rule);
bool rule_counts_clocks(const struct srcdrv_chip *chip, u32 rule);
bool rule_needs_clock(const struct srcdrv_chip *chip, u32 rule);

#endif /* SRCDRV_RULES_RULES_H */
