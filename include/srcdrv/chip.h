/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A source driver, built in or from a file. No code asks which chip it has. */
#ifndef SRCDRV_CHIP_H
#define SRCDRV_CHIP_H

#include <srcdrv/fields.h>

#define SRCDRV_CHIP_COUNT	5
#define SRCDRV_MIN_OUTPUTS	6
#define SRCDRV_MAX_OUTPUTS	2400
#define SRCDRV_MAX_CHOICES	4	/* of the number of outputs */
#define SRCDRV_MAX_LANES	6
#define SRCDRV_MAX_PORTS	2
#define SRCDRV_MAX_CODES	256
#define SRCDRV_MAX_TAPS		16	/* in each half of the ladder */
#define SRCDRV_MAX_REFERENCES	(2 * SRCDRV_MAX_TAPS)
#define SRCDRV_MAX_STRAPS	8
#define SRCDRV_MAX_START_DELAY	16
#define SRCDRV_MAX_LADDER_OHMS	2000000	/* of one half */

/* The rows of a datasheet's AC table. Each is a minimum unless it says MAX. */
enum srcdrv_rule {
	SRCDRV_RULE_CLOCK_PERIOD,	/* symbol only: see srcdrv_chip_max_clock_khz() */
	SRCDRV_RULE_CLOCK_HIGH,
	SRCDRV_RULE_CLOCK_LOW,
	SRCDRV_RULE_DATA_SETUP,
	SRCDRV_RULE_DATA_HOLD,
	SRCDRV_RULE_INVERT_SETUP,
	SRCDRV_RULE_INVERT_HOLD,
	SRCDRV_RULE_START_SETUP,
	SRCDRV_RULE_START_HOLD,
	SRCDRV_RULE_START_WIDTH_MAX,
	SRCDRV_RULE_DATA_TO_LATCH,	/* the last data's clock edge to the latch's rise */
	SRCDRV_RULE_LATCH_WIDTH,
	SRCDRV_RULE_LATCH_WIDTH_MAX,
	SRCDRV_RULE_LATCH_TO_CLOCK,	/* a latch edge to the next rising clock edge */
	SRCDRV_RULE_LATCH_TO_START,	/* the latch's fall to the start pulse's rise */
	SRCDRV_RULE_POLARITY_SETUP,	/* before the latch's rise */
	SRCDRV_RULE_POLARITY_HOLD,	/* after its rise; its fall if polarity_spans_latch */
	SRCDRV_RULE_SETTLING,		/* the outputs' change to their final voltage */
	SRCDRV_RULE_COUNT
};

enum srcdrv_strap_kind {
	SRCDRV_STRAP_SHIFT,	/* high shifts right */
	SRCDRV_STRAP_OUTPUTS,	/* high selects the larger of two numbers of outputs */
	SRCDRV_STRAP_SPEED,	/* high above fast_clock_khz */
	SRCDRV_STRAP_PHASE,	/* high where a chip's data begins on an odd clock */
	SRCDRV_STRAP_LOW,
	SRCDRV_STRAP_HIGH,
	SRCDRV_STRAP_CHOICES,	/* high for the numbers of outputs that it lists */
};

/**
 * struct srcdrv_strap - a pin that is held at one level
 * @pin: the datasheet's name
 * @key: the name in reports
 * @kind: what decides the level
 * @pulled_down: it reads low if it is left open
 * @optional: the other level is legal too, and changes only the drive strength
 * @high_outputs: the list of a SRCDRV_STRAP_CHOICES, with 0 in the places left over
 */
struct srcdrv_strap {
	const char *pin;
	const char *key;
	enum srcdrv_strap_kind kind;
	bool pulled_down;
	bool optional;
	u16 high_outputs[SRCDRV_MAX_CHOICES];
};

/**
 * struct srcdrv_run - equal resistors next to each other in the ladder
 * @steps: how many; each lies between two neighbouring codes
 * @units: the resistance of one, in the chip's ladder_unit_mohm
 */
struct srcdrv_run {
	u32 steps;
	u32 units;
};

/**
 * struct srcdrv_rating - a value from the DC table; a member is 0 if the table leaves it out
 * @typical: in the unit that the figure's name gives
 * @max: likewise
 */
struct srcdrv_rating {
	u32 typical;
	u32 max;
};

/**
 * struct srcdrv_pin_names - the bus pins, as on the datasheet
 * @clock: the shift clock
 * @clock_negative: the other wire of a differential clock, or NULL
 * @latch: the line latch
 * @start_right: the start pulse's input when shifting right, its output when left
 * @start_left: the other way round
 * @start_all: a copy of the start pulse that goes to every chip, or NULL
 * @polarity: selects which outputs are positive
 * @invert: the data inversion pin of each port
 * @lanes: each lane's name; a wire's is that, its bit number and @wire_suffix
 * @wire_suffix: "P" for the positive wire of a differential pair, else ""
 * @negative_suffix: the same for the negative wire, or NULL
 */
struct srcdrv_pin_names {
	const char *clock;
	const char *clock_negative;
	const char *latch;
	const char *start_right;
	const char *start_left;
	const char *start_all;
	const char *polarity;
	const char *invert[SRCDRV_MAX_PORTS];
	const char *lanes[SRCDRV_MAX_LANES];
	const char *wire_suffix;
	const char *negative_suffix;
};

/**
 * struct srcdrv_chip - all that srcdrv knows of one source driver
 * @origin: its file, and what that borrows
 * @name: for a built-in chip, the value of the "chip" setting
 * @maker: the company, or NULL
 * @vendor_prefix: the company in a devicetree, or NULL
 * @bits: bits in a code
 * @outputs: the numbers of outputs that can be in use, rising; 0 in the places left over
 * @gap_after: with fewer than the most in use, the unused ones follow this output; or 0
 * @lanes: codes taken in each clock
 * @ports: data inversion pins, which share the lanes evenly
 * @rsds: each lane is bits / 2 differential pairs, sampled on both clock edges
 * @clock_falling: the clock is inverted: it takes at its fall what others take at its rise
 * @start_active_low: the start pulse is low
 * @latch_active_low: the latch pulse is low
 * @start_delay: clocks from the start pulse to the first data
 * @start_retriggers: a long start pulse counts from its last clock, not its first
 * @start_restarts: a second start pulse before the latch pulse begins the line again
 * @odd_positive_level: the polarity pin's level that makes odd outputs positive
 * @polarity_spans_latch: the polarity pin must hold for as long as the latch is high
 * @polarity_read_during_latch: the polarity pin is read at some time while the latch is high
 * @latch_every_line: every line period needs a latch pulse, those of the blanking too
 * @needs_priming_latch: after power-up it takes no line until it has had a latch pulse
 * @latch_fall_to_clock: SRCDRV_RULE_LATCH_TO_CLOCK binds the latch's fall as well as its rise
 * @invert_pulled_down: a data inversion pin that is not driven reads low
 * @outputs_on_latch_rise: outputs change at the latch's rising edge, not its falling
 * @floats_during_latch: outputs are high-impedance while the latch is high
 * @float_clocks: ... and at least this long from its rise
 * @float_tail_clocks: ... and at least this long from its fall
 * @pins: the bus pins' names
 * @straps: the strap pins, ended by one without a name
 * @max_clock_khz: the top bus clock
 * @low_vcc_uv: below this logic supply only a top clock of @low_vcc_clock_khz is given; or 0
 * @low_vcc_clock_khz: see @low_vcc_uv
 * @slow_clock_khz: the datasheet says nothing of clocks below this; or 0
 * @fast_clock_khz: the threshold of a speed strap
 * @limits: the AC table
 * @tolerance_ps: the limits were measured, so a capture's times may be this much shorter
 * @carry_symbol: the datasheet's name for @carry_delay_ps, or NULL if it gives none
 * @carry_delay_ps: the longest time from a clock edge to the start pulse for the next chip
 * @carry_clocks: from that edge to the one at which the next chip samples the pulse
 * @settling_percent: SRCDRV_RULE_SETTLING covers only this much of a step; 0 if all of it
 * @vcc_uv: the logic supply's minimum, default and maximum
 * @avdd_uv: the analogue supply's minimum, default and maximum
 * @vcc_ua: one chip's current from the logic supply
 * @avdd_ua: one chip's current from the analogue supply, without the references
 * @avdd_ua_includes_load: @avdd_ua was measured while the outputs charged a load
 * @output_error_uv: how far, either way, an output may be from the others with its code
 * @chip_error_uv: how far one chip's mean output typically is from another's, on top; or 0
 * @top_band_uv: this close to avdd, the error is typically @top_error_uv and has no limit; or 0
 * @top_error_uv: see @top_band_uv
 * @rail_margin_uv: how far the references stay from avdd, and how far from ground
 * @middle_margin_uv: how far the upper half stays from avdd / 2, and how far the lower
 * @references_may_tie: neighbouring references may be equal
 * @inner_taps_optional: all but the ends of each half may be left open
 * @taps: reference pins in each half of the ladder
 * @tap_codes: the code at each tap; the last may lie one step past the last code
 * @references: the reference pins' names, highest voltage first
 * @ladder: one half of the ladder from code 0 on, ended by a run of no steps
 * @ladder_unit_mohm: the unit of @ladder
 * @ladder_min_ohms: the least resistance of a whole half of the ladder; 0 if not given
 * @ladder_max_ohms: the greatest; 0 if not given
 * @output_ohms: an output's drive current as a resistance; 0 if not given
 * @load_pf: the largest column capacitance; 0 if not given
 * @max_power_mw: the absolute maximum of its dissipation; 0 if not given
 *
 * All of srcdrv speaks of a clock that takes data as it rises, and of pulses that
 * are high. The three members that invert a pin apply only where levels enter or leave.
 */
struct srcdrv_chip {
	struct srcdrv_origin origin;
	const char *name;
	const char *maker;
	const char *vendor_prefix;

	u32 bits;
	u32 outputs[SRCDRV_MAX_CHOICES];
	u32 gap_after;

	u32 lanes;
	u32 ports;
	bool rsds;
	bool clock_falling;
	bool start_active_low;
	bool latch_active_low;
	u32 start_delay;
	bool start_retriggers;
	bool start_restarts;
	bool odd_positive_level;
	bool polarity_spans_latch;
	bool polarity_read_during_latch;
	bool latch_every_line;
	bool needs_priming_latch;
	bool latch_fall_to_clock;
	bool invert_pulled_down;
	bool outputs_on_latch_rise;
	bool floats_during_latch;
	u32 float_clocks;
	u32 float_tail_clocks;
	struct srcdrv_pin_names pins;
	struct srcdrv_strap straps[SRCDRV_MAX_STRAPS + 1];

	u32 max_clock_khz;
	u32 low_vcc_uv;
	u32 low_vcc_clock_khz;
	u32 slow_clock_khz;
	u32 fast_clock_khz;
	struct srcdrv_limit limits[SRCDRV_RULE_COUNT];
	u32 tolerance_ps;
	const char *carry_symbol;
	u32 carry_delay_ps;
	u32 carry_clocks;
	u32 settling_percent;

	struct srcdrv_supply vcc_uv;
	struct srcdrv_supply avdd_uv;
	struct srcdrv_rating vcc_ua;
	struct srcdrv_rating avdd_ua;
	bool avdd_ua_includes_load;
	struct srcdrv_rating output_error_uv;
	u32 chip_error_uv;
	u32 top_band_uv;
	u32 top_error_uv;
	u32 rail_margin_uv[2];
	u32 middle_margin_uv[2];
	bool references_may_tie;
	bool inner_taps_optional;

	u32 taps;
	u16 tap_codes[SRCDRV_MAX_TAPS];
	const char *references[SRCDRV_MAX_REFERENCES];
	const struct srcdrv_run *ladder;
	u32 ladder_unit_mohm;
	u32 ladder_min_ohms;
	u32 ladder_max_ohms;
	u32 output_ohms;
	u32 load_pf;
	u32 max_power_mw;
};

extern const struct srcdrv_chip srcdrv_chips[SRCDRV_CHIP_COUNT];

void srcdrv_error_append_chips(struct srcdrv_error *error);
u32 srcdrv_chip_choices(const struct srcdrv_chip *chip);
bool srcdrv_chip_has_outputs(const struct srcdrv_chip *chip, u32 outputs);
u32 srcdrv_chip_default_rail_uv(const struct srcdrv_chip *chip);
u32 srcdrv_chip_default_middle_uv(const struct srcdrv_chip *chip);
u32 srcdrv_chip_max_clock_khz(const struct srcdrv_chip *chip, u32 vcc_uv);
u32 srcdrv_chip_ladder_units(const struct srcdrv_chip *chip, u32 code);

static inline u32 srcdrv_chip_most_outputs(const struct srcdrv_chip *chip)
{
	return chip->outputs[srcdrv_chip_choices(chip) - 1];
}

static inline bool srcdrv_strap_lists(const struct srcdrv_strap *strap, u32 outputs)
{
	u32 i;

	for (i = 0; i < SRCDRV_MAX_CHOICES; i++)
		if (strap->high_outputs[i] == outputs)
			return true;
	return false;
}

/* The tap of a reference pin. Pins count from the highest voltage, taps from the nearer rail. */
static inline u32 srcdrv_chip_pin_tap(const struct srcdrv_chip *chip, u32 pin)
{
	return pin < chip->taps ? pin : 2 * chip->taps - 1 - pin;
}

/* The wires of one lane: one for each bit, or one pair for every two. */
static inline u32 srcdrv_chip_lane_wires(const struct srcdrv_chip *chip)
{
	return chip->rsds ? chip->bits / 2 : chip->bits;
}

#endif /* SRCDRV_CHIP_H */
