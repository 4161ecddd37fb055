// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The keys of a chip file. Each member of struct srcdrv_chip has a row here, or
 * follows from one. Users' files store these keys: add, but never rename.
 */

#include <srcdrv/chip_file.h>
#include <srcdrv/fields.h>

#define OPTIONAL	SRCDRV_FIELD_OPTIONAL
#define LIMIT		SRCDRV_FIELD_LIMIT
#define NONE		SRCDRV_FIELD_NONE
#define CLOCKS		SRCDRV_FIELD_CLOCKS

#define ROW(name, form, member, ...) \
	{ .key = name, .type = &srcdrv_field_##form, .offset = SRCDRV_CHIP_AT(member), \
	  .flags = __VA_ARGS__ }
#define TIME(name, rule, more, ...) ROW(name, time, limits[SRCDRV_RULE_##rule], LIMIT | (more), \
					__VA_ARGS__)
#define RANGE(low, high)	.min = (low), .max = (high)
#define WORDS(...)		.words = ((const char *const []){ __VA_ARGS__, NULL })

/* The bounds keep the core's arithmetic within its integers, and the bench's delays short. */
#define MAX_KHZ		500000
#define MAX_EDGE_PS	1000000
#define MAX_PULSE_PS	100000000
#define MAX_CLOCKS	1000
#define MAX_UA		1000000
#define MAX_MARGIN_UV	4000000
/* A saved voltages file is recognised by its values, which stay below 2^24 microvolts. */
#define MAX_AVDD_UV	16700000

#define AFTER_EDGE	RANGE(0, MAX_EDGE_PS)
#define AROUND_EDGE	RANGE(-MAX_EDGE_PS, MAX_EDGE_PS)
#define ANY_TIME	RANGE(0, MAX_PULSE_PS)
#define SOME_TIME	RANGE(1000, MAX_PULSE_PS)

static const struct srcdrv_field fields[] = {
	ROW("name", name, name, 0),
	ROW("maker", words, maker, OPTIONAL | NONE),
	ROW("vendor-prefix", symbol, vendor_prefix, OPTIONAL | NONE),

	ROW("bits", number, bits, 0, RANGE(5, 8), WORDS("5", "6", "8"), .heading = "The bus"),
	ROW("bus", flag, rsds, 0, WORDS("cmos", "rsds")),
	ROW("lanes", number, lanes, 0, RANGE(3, 6), WORDS("3", "6")),
	ROW("outputs", outputs, outputs, 0, RANGE(SRCDRV_MIN_OUTPUTS, SRCDRV_MAX_OUTPUTS)),
	ROW("gap-after", number, gap_after, OPTIONAL, RANGE(0, SRCDRV_MAX_OUTPUTS)),
	ROW("clock-edge", flag, clock_falling, OPTIONAL, WORDS("rising", "falling")),
	ROW("start-active", flag, start_active_low, OPTIONAL, WORDS("high", "low")),
	ROW("latch-active", flag, latch_active_low, OPTIONAL, WORDS("high", "low")),
	ROW("start-delay", number, start_delay, LIMIT, RANGE(0, SRCDRV_MAX_START_DELAY)),
	ROW("start-retriggers", flag, start_retriggers, OPTIONAL),
	ROW("start-restarts", flag, start_restarts, OPTIONAL),
	ROW("odd-positive-when", flag, odd_positive_level, OPTIONAL, WORDS("low", "high")),
	ROW("polarity-spans-latch", flag, polarity_spans_latch, OPTIONAL),
	ROW("polarity-read-during-latch", flag, polarity_read_during_latch, OPTIONAL),
	ROW("latch-every-line", flag, latch_every_line, OPTIONAL),
	ROW("needs-priming-latch", flag, needs_priming_latch, OPTIONAL),
	ROW("latch-end-to-clock", flag, latch_fall_to_clock, OPTIONAL),
	ROW("invert-pulled-down", flag, invert_pulled_down, OPTIONAL),
	ROW("outputs-change-at", flag, outputs_on_latch_rise, OPTIONAL,
	    WORDS("latch-end", "latch-start")),
	ROW("floats-during-latch", flag, floats_during_latch, OPTIONAL),
	ROW("float-clocks", number, float_clocks, OPTIONAL, RANGE(0, MAX_CLOCKS)),
	ROW("float-tail-clocks", number, float_tail_clocks, OPTIONAL, RANGE(0, MAX_CLOCKS)),

	ROW("pin-clock", pin, pins.clock, 0, .heading = "The pins"),
	ROW("pin-clock-negative", pin, pins.clock_negative, OPTIONAL | NONE),
	ROW("pin-latch", pin, pins.latch, 0),
	ROW("pin-polarity", polarity_pin, pins.polarity, 0),
	ROW("pin-start-right", pin, pins.start_right, 0),
	ROW("pin-start-left", pin, pins.start_left, 0),
	ROW("pin-start-all", pin, pins.start_all, OPTIONAL | NONE),
	ROW("pin-invert", pins, pins.invert, OPTIONAL, .max = SRCDRV_MAX_PORTS),
	ROW("pin-lanes", pins, pins.lanes, OPTIONAL, .max = SRCDRV_MAX_LANES),
	ROW("wire-suffix", pin, pins.wire_suffix, OPTIONAL | NONE),
	ROW("negative-wire-suffix", pin, pins.negative_suffix, OPTIONAL | NONE),
	ROW("straps", straps, straps, OPTIONAL),

	ROW("max-clock-khz", number, max_clock_khz, LIMIT, RANGE(1, MAX_KHZ),
	    .heading = "The AC table: each time, and then its symbol on the datasheet"),
	ROW("clock-symbol", symbol, limits[SRCDRV_RULE_CLOCK_PERIOD].symbol, OPTIONAL),
	ROW("low-vcc", volts, low_vcc_uv, OPTIONAL, RANGE(0, 6000000)),
	ROW("low-vcc-clock-khz", number, low_vcc_clock_khz, OPTIONAL, RANGE(0, MAX_KHZ)),
	ROW("slow-clock-khz", number, slow_clock_khz, OPTIONAL, RANGE(0, MAX_KHZ)),
	ROW("fast-clock-khz", number, fast_clock_khz, OPTIONAL, RANGE(0, MAX_KHZ)),
	TIME("clock-high", CLOCK_HIGH, NONE, AFTER_EDGE),
	TIME("clock-low", CLOCK_LOW, NONE, AFTER_EDGE),
	TIME("data-setup", DATA_SETUP, NONE, AFTER_EDGE),
	TIME("data-hold", DATA_HOLD, NONE, AFTER_EDGE),
	TIME("invert-setup", INVERT_SETUP, NONE, AROUND_EDGE),
	TIME("invert-hold", INVERT_HOLD, NONE, AFTER_EDGE),
	TIME("start-setup", START_SETUP, NONE, AROUND_EDGE),
	TIME("start-hold", START_HOLD, NONE, AFTER_EDGE),
	TIME("start-width-max", START_WIDTH_MAX, NONE | CLOCKS, SOME_TIME),
	TIME("data-to-latch", DATA_TO_LATCH, CLOCKS, ANY_TIME),
	TIME("latch-width", LATCH_WIDTH, CLOCKS, SOME_TIME),
	TIME("latch-width-max", LATCH_WIDTH_MAX, NONE, SOME_TIME),
	TIME("latch-to-clock", LATCH_TO_CLOCK, NONE, AFTER_EDGE),
	TIME("latch-to-start", LATCH_TO_START, CLOCKS | NONE, ANY_TIME),
	TIME("polarity-setup", POLARITY_SETUP, NONE, RANGE(-MAX_EDGE_PS, MAX_PULSE_PS)),
	TIME("polarity-hold", POLARITY_HOLD, NONE | CLOCKS, ANY_TIME),
	TIME("settling", SETTLING, 0, SOME_TIME),
	ROW("settling-percent", number, settling_percent, OPTIONAL, RANGE(0, 99)),
	ROW("tolerance-ps", number, tolerance_ps, OPTIONAL, RANGE(0, MAX_EDGE_PS)),
	ROW("carry-delay-ps", number, carry_delay_ps, OPTIONAL | LIMIT, AFTER_EDGE),
	ROW("carry-clocks", number, carry_clocks, OPTIONAL, RANGE(0, SRCDRV_MAX_START_DELAY)),
	ROW("carry-symbol", symbol, carry_symbol, OPTIONAL | NONE),

	ROW("vcc", supply, vcc_uv, LIMIT, RANGE(1000000, 6000000),
	    .heading = "The supplies in volts: least, default, most"),
	ROW("avdd", supply, avdd_uv, LIMIT, RANGE(2000000, MAX_AVDD_UV)),
	ROW("vcc-ua", figure, vcc_ua, OPTIONAL, RANGE(0, MAX_UA),
	    .heading = "The DC table: a pair is typical, most; 0 is not given"),
	ROW("avdd-ua", figure, avdd_ua, OPTIONAL, RANGE(0, MAX_UA)),
	ROW("avdd-ua-includes-load", flag, avdd_ua_includes_load, OPTIONAL),
	ROW("output-error-uv", figure, output_error_uv, OPTIONAL, RANGE(0, 1000000)),
	ROW("chip-error-uv", number, chip_error_uv, OPTIONAL, RANGE(0, 1000000)),
	ROW("top-band-uv", number, top_band_uv, OPTIONAL, RANGE(0, MAX_MARGIN_UV)),
	ROW("top-error-uv", number, top_error_uv, OPTIONAL, RANGE(0, 1000000)),
	ROW("output-ohms", number, output_ohms, OPTIONAL, RANGE(0, 1000000)),
	ROW("load-pf", number, load_pf, OPTIONAL | LIMIT, RANGE(0, 10000)),
	ROW("max-power-mw", number, max_power_mw, OPTIONAL | LIMIT, RANGE(0, 100000)),

	ROW("taps", taps, tap_codes, LIMIT, RANGE(0, SRCDRV_MAX_CODES), .heading = "The ladder"),
	ROW("pin-references", pins, references, OPTIONAL, .max = SRCDRV_MAX_REFERENCES),
	ROW("ladder", ladder, ladder, LIMIT),
	ROW("ladder-min-ohms", number, ladder_min_ohms, OPTIONAL, RANGE(0, SRCDRV_MAX_LADDER_OHMS)),
	ROW("ladder-max-ohms", number, ladder_max_ohms, OPTIONAL, RANGE(0, SRCDRV_MAX_LADDER_OHMS)),
	ROW("rail-margin", margins, rail_margin_uv, LIMIT, RANGE(0, MAX_MARGIN_UV)),
	ROW("middle-margin", margins, middle_margin_uv, LIMIT, RANGE(0, MAX_MARGIN_UV)),
	ROW("references-may-tie", flag, references_may_tie, OPTIONAL),
	ROW("inner-taps-optional", flag, inner_taps_optional, OPTIONAL),
};

static_assert(ARRAY_SIZE(fields) <= SRCDRV_MAX_FIELDS, "a set of fields has too few bits");
static_assert(!SRCDRV_CHIP_AT(origin), "a part begins with its origin");

static const void *builtin_chip(u32 index)
{
	return index < SRCDRV_CHIP_COUNT ? &srcdrv_chips[index] : NULL;
}

/* Borrowed phases are left to the checker, so that raising the top clock takes one line. */
static int check_phases(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	const struct srcdrv_limit *limits = chip->limits;
	u32 phases_ps = limits[SRCDRV_RULE_CLOCK_HIGH].ps + limits[SRCDRV_RULE_CLOCK_LOW].ps;
	u32 period_ps = div_u64(1000000000, chip->max_clock_khz);

	if (phases_ps <= period_ps ||
	    srcdrv_chip_borrows_rule(chip, SRCDRV_RULE_CLOCK_HIGH) ||
	    srcdrv_chip_borrows_rule(chip, SRCDRV_RULE_CLOCK_LOW))
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "max-clock-khz: %u has a period of %s ns, but clock-high and clock-low need %s ns",
			   chip->max_clock_khz, srcdrv_decimal(period_ps, 3).text,
			   srcdrv_decimal(phases_ps, 3).text);
}

static int check_chip(const void *part, struct srcdrv_error *error)
{
	return srcdrv_chip_check(part, error) ?: check_phases(part, error);
}

const struct srcdrv_format srcdrv_chip_format = {
	.setting = "chip",
	.suffix = ".chip",
	.size = sizeof(struct srcdrv_chip),
	.fields = fields,
	.field_count = ARRAY_SIZE(fields),
	.builtin = builtin_chip,
	.adapt = srcdrv_chip_adapt,
	.check = check_chip,
};

/**
 * srcdrv_chip_borrows_rule() - whether a row of the AC table is another chip's
 * @chip: built in or loaded
 * @rule: the row
 *
 * Return: true if the chip's file took it from the chip in &srcdrv_origin.like.
 */
bool srcdrv_chip_borrows_rule(const struct srcdrv_chip *chip, enum srcdrv_rule rule)
{
	size_t offset = SRCDRV_CHIP_AT(limits) + rule * sizeof(*chip->limits);

	if (rule == SRCDRV_RULE_CLOCK_PERIOD)
		offset = SRCDRV_CHIP_AT(max_clock_khz);
	return srcdrv_part_borrows(&srcdrv_chip_format, chip, offset);
}
