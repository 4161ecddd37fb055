// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What one key of a chip file means for the others. A key that was left out
 * gives way to those that were given, if it is only a detail of them. Whatever
 * still contradicts itself is refused, since the rest of the core trusts a chip.
 */

#include <srcdrv/chip_file.h>

#define GIVEN(reading, member)	srcdrv_reading_has(reading, SRCDRV_CHIP_AT(member))
#define PS_KHZ			1000000000ULL
/* The least that the default references must span in each half. */
#define MIN_SWING_UV		100000

/* The control pins of the bus. The inversion pins stand last. */
static const struct named_pin {
	const char *key;
	size_t offset;
} named_pins[] = {
	{ "pin-clock", SRCDRV_CHIP_AT(pins.clock) },
	{ "pin-latch", SRCDRV_CHIP_AT(pins.latch) },
	{ "pin-polarity", SRCDRV_CHIP_AT(pins.polarity) },
	{ "pin-start-right", SRCDRV_CHIP_AT(pins.start_right) },
	{ "pin-start-left", SRCDRV_CHIP_AT(pins.start_left) },
	{ "pin-start-all", SRCDRV_CHIP_AT(pins.start_all) },
	{ "pin-clock-negative", SRCDRV_CHIP_AT(pins.clock_negative) },
	{ "pin-invert", SRCDRV_CHIP_AT(pins.invert[0]) },
	{ "pin-invert", SRCDRV_CHIP_AT(pins.invert[1]) },
};

static const char *pin_name(const struct srcdrv_chip *chip, const struct named_pin *pin)
{
	return *(const char *const *)((const char *)chip + pin->offset);
}

static u32 count_names(const char *const *names, u32 most)
{
	u32 count = 0;

	while (count < most && names[count])
		count++;
	return count;
}

/* The first of the first @count named pins that is called the first @len letters of @name. */
static const struct named_pin *find_pin(const struct srcdrv_chip *chip, u32 count, const char *name,
					size_t len)
{
	const struct named_pin *pin;

	for (pin = named_pins; pin < named_pins + count; pin++) {
		const char *other = pin_name(chip, pin);

		if (other && strlen(other) == len && !strncasecmp(other, name, len))
			return pin;
	}
	return NULL;
}

/* In a capture, the name of two inversion pins without its last letter stands for both. */
static const struct named_pin *invert_clash(const struct srcdrv_chip *chip)
{
	u32 others = ARRAY_SIZE(named_pins) - SRCDRV_MAX_PORTS;
	const char *const *names = chip->pins.invert;
	const struct named_pin *pin = find_pin(chip, others, names[0], strlen(names[0]));

	if (!pin && names[1])
		pin = find_pin(chip, others, names[1], strlen(names[1]));
	if (!pin && names[1])
		pin = find_pin(chip, others, names[0], strlen(names[0]) - 1);
	return pin;
}

static void adapt_bus(struct srcdrv_reading *reading)
{
	static const char *const numbered[] = { "D0", "D1", "D2", "D3", "D4", "D5" };
	const struct srcdrv_chip *like = reading->like;
	struct srcdrv_chip *chip = reading->part;
	struct srcdrv_pin_names *pins = &chip->pins;
	u32 lane;

	if (!GIVEN(reading, pins.lanes)) {
		if (!pins->lanes[chip->lanes - 1])
			memcpy(pins->lanes, numbered, sizeof(numbered));
		for (lane = chip->lanes; lane < SRCDRV_MAX_LANES; lane++)
			pins->lanes[lane] = NULL;
	}
	if (!like || like->rsds != chip->rsds) {
		if (!GIVEN(reading, pins.wire_suffix))
			pins->wire_suffix = chip->rsds ? "P" : NULL;
		if (!GIVEN(reading, pins.negative_suffix))
			pins->negative_suffix = chip->rsds ? "N" : NULL;
		if (!GIVEN(reading, pins.clock_negative))
			pins->clock_negative = NULL;
	}
	pins->wire_suffix = pins->wire_suffix ?: "";

	if (!GIVEN(reading, pins.invert)) {
		if (chip->lanes == 3)
			pins->invert[1] = NULL;
		if (!pins->invert[0] || invert_clash(chip)) {
			pins->invert[0] = pins->invert[1] ? "INV1" : "INV";
			pins->invert[1] = pins->invert[1] ? "INV2" : NULL;
		}
	}
	chip->ports = count_names(pins->invert, SRCDRV_MAX_PORTS);
}

/* Where the other chip's unused outputs lie, and which pin selects them, say nothing of ours. */
static void adapt_outputs(struct srcdrv_reading *reading)
{
	const struct srcdrv_chip *like = reading->like;
	struct srcdrv_chip *chip = reading->part;
	struct srcdrv_strap *from, *to = chip->straps;

	if (!like || !memcmp(chip->outputs, like->outputs, sizeof(chip->outputs)))
		return;
	if (!GIVEN(reading, gap_after))
		chip->gap_after = 0;
	if (GIVEN(reading, straps) || srcdrv_chip_choices(chip) == 2)
		return;
	for (from = chip->straps; from->pin; from++)
		if (from->kind != SRCDRV_STRAP_OUTPUTS)
			*to++ = *from;
	*to = *from;
}

static void adapt_times(struct srcdrv_reading *reading)
{
	struct srcdrv_chip *chip = reading->part;
	struct srcdrv_limit *clock = &chip->limits[SRCDRV_RULE_CLOCK_PERIOD];

	clock->symbol = clock->symbol ?: "clock-period";
	if (!GIVEN(reading, low_vcc_clock_khz))
		chip->low_vcc_clock_khz = min(chip->low_vcc_clock_khz, chip->max_clock_khz);
	if (!GIVEN(reading, slow_clock_khz) && chip->slow_clock_khz > chip->max_clock_khz)
		chip->slow_clock_khz = 0;
	if (!GIVEN(reading, floats_during_latch) && (chip->float_clocks || chip->float_tail_clocks))
		chip->floats_during_latch = true;
	if (!chip->floats_during_latch && !GIVEN(reading, float_clocks))
		chip->float_clocks = 0;
	if (!chip->floats_during_latch && !GIVEN(reading, float_tail_clocks))
		chip->float_tail_clocks = 0;
	if (!GIVEN(reading, carry_symbol))
		chip->carry_symbol = chip->carry_delay_ps ? chip->carry_symbol ?: "carry" : NULL;
	if (!GIVEN(reading, carry_clocks) && chip->carry_symbol)
		chip->carry_clocks = chip->carry_clocks ?: 1;
}

static u32 ladder_steps(const struct srcdrv_chip *chip, u32 *runs)
{
	u32 steps = 0;

	for (*runs = 0; chip->ladder[*runs].steps; ++*runs)
		steps += chip->ladder[*runs].steps;
	return steps;
}

/* A borrowed ladder that goes one step past the last code also serves taps that end on it. */
static int adapt_ladder(struct srcdrv_reading *reading)
{
	struct srcdrv_chip *chip = reading->part;
	struct srcdrv_run *shorter;
	u32 runs;

	if (GIVEN(reading, ladder)) {
		if (!GIVEN(reading, ladder_min_ohms))
			chip->ladder_min_ohms = 0;
		if (!GIVEN(reading, ladder_max_ohms))
			chip->ladder_max_ohms = 0;
		return 0;
	}
	if (ladder_steps(chip, &runs) != chip->tap_codes[chip->taps - 1] + 1U)
		return 0;
	shorter = srcdrv_reading_alloc(reading, (runs + 1) * sizeof(*shorter));
	if (!shorter)
		return -EINVAL;
	memcpy(shorter, chip->ladder, runs * sizeof(*shorter));
	shorter[runs - 1].steps--;
	chip->ladder = shorter;
	return 0;
}

static int adapt_references(struct srcdrv_reading *reading)
{
	const struct srcdrv_chip *like = reading->like;
	struct srcdrv_chip *chip = reading->part;
	char name[sizeof("V4294967295")];
	u32 pin;

	if (GIVEN(reading, references) ||
	    (like && !memcmp(chip->tap_codes, like->tap_codes, sizeof(chip->tap_codes))))
		return 0;
	memset(chip->references, 0, sizeof(chip->references));
	for (pin = 0; pin < 2 * chip->taps; pin++) {
		snprintf(name, sizeof(name), "V%u", pin + 1);
		chip->references[pin] = srcdrv_reading_keep(reading, srcdrv_span_of(name));
		if (!chip->references[pin])
			return -EINVAL;
	}
	return 0;
}

/**
 * srcdrv_chip_adapt() - fit the keys that a chip file leaves out to those that it gives
 * @reading: with every line read, and each required key given or borrowed
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_chip_adapt(struct srcdrv_reading *reading)
{
	adapt_bus(reading);
	adapt_outputs(reading);
	adapt_times(reading);
	if (adapt_ladder(reading))
		return -EINVAL;
	return adapt_references(reading);
}

static int check_bus(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	const struct srcdrv_pin_names *pins = &chip->pins;
	u32 names = count_names(pins->lanes, SRCDRV_MAX_LANES);

	if (chip->rsds && chip->lanes != 3)
		return srcdrv_fail(error, -EINVAL, "lanes: %u, but bus=rsds has 3", chip->lanes);
	if (chip->rsds && chip->bits % 2)
		return srcdrv_fail(error, -EINVAL, "bits: %u, but bus=rsds has 6 or 8", chip->bits);
	if (names != chip->lanes)
		return srcdrv_fail(error, -EINVAL, "pin-lanes: %u names, but lanes=%u needs %u",
				   names, chip->lanes, chip->lanes);
	if (chip->ports > chip->lanes / 3)
		return srcdrv_fail(error, -EINVAL, "pin-invert: %u pins, but lanes=3 allows 1",
				   chip->ports);
	if (!chip->rsds && (pins->clock_negative || pins->negative_suffix))
		return srcdrv_fail(error, -EINVAL, "%s: '%s', but bus=cmos has no negative wires",
				   pins->clock_negative ? "pin-clock-negative" : "negative-wire-suffix",
				   pins->clock_negative ?: pins->negative_suffix);
	if (pins->negative_suffix && !strcasecmp(pins->negative_suffix, pins->wire_suffix))
		return srcdrv_fail(error, -EINVAL,
				   "negative-wire-suffix: '%s' must differ from wire-suffix",
				   pins->negative_suffix);
	return 0;
}

static int check_outputs(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	u32 most = srcdrv_chip_most_outputs(chip), i;

	if (chip->gap_after >= chip->outputs[0])
		return srcdrv_fail(error, -EINVAL, "gap-after: %u is not below the fewest outputs, %u",
				   chip->gap_after, chip->outputs[0]);
	for (i = 0; i < srcdrv_chip_choices(chip); i++) {
		if (chip->outputs[i] % chip->lanes)
			return srcdrv_fail(error, -EINVAL,
					   "outputs: %u is not a multiple of the %u lanes",
					   chip->outputs[i], chip->lanes);
		if (chip->gap_after && (most - chip->outputs[i]) % 2)
			return srcdrv_fail(error, -EINVAL,
					   "gap-after: %u would put a gap of %u outputs between two of the same polarity; the gap must be even",
					   chip->gap_after, most - chip->outputs[i]);
	}
	return 0;
}

/* Whether a capture would take @name for this lane, or for one of its wires. */
static bool names_lane(const struct srcdrv_chip *chip, const char *lane, const char *name)
{
	const struct srcdrv_pin_names *pins = &chip->pins;
	size_t len = strlen(lane);

	if (strncasecmp(name, lane, len))
		return false;
	name += len;
	if (isdigit(*name) && *name - '0' < (int)srcdrv_chip_lane_wires(chip))
		name++;
	return !*name || !strcasecmp(name, pins->wire_suffix) ||
	       (pins->negative_suffix && !strcasecmp(name, pins->negative_suffix));
}

static int refuse_shared_name(const char *key, const char *name, const char *other,
			      struct srcdrv_error *error)
{
	return srcdrv_fail(error, -EINVAL, "%s: '%s' is taken by %s; each pin needs its own name",
			   key, name, other);
}

static int check_pin(const struct srcdrv_chip *chip, const struct named_pin *pin,
		     struct srcdrv_error *error)
{
	const char *name = pin_name(chip, pin);
	size_t len = strlen(name);
	const struct named_pin *other = find_pin(chip, pin - named_pins, name, len);
	u32 lane;

	/* A panel may bring out one start pin, whichever way it shifts. */
	if (other && (other->offset != SRCDRV_CHIP_AT(pins.start_right) ||
		      pin->offset != SRCDRV_CHIP_AT(pins.start_left)))
		return refuse_shared_name(pin->key, name, other->key, error);
	for (lane = 0; lane < chip->lanes; lane++)
		if (names_lane(chip, chip->pins.lanes[lane], name))
			return refuse_shared_name(pin->key, name, "pin-lanes", error);
	if (!strcasecmp(name, "FRAME") || !strcasecmp(name, "FLM") || !strcasecmp(name, "STV"))
		return refuse_shared_name(pin->key, name, "the frame signal", error);
	if (len > 2 && !strcasecmp(name + len - 2, "_b"))
		return refuse_shared_name(pin->key, name, "the second bank", error);
	return 0;
}

static int check_pins(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	const char *const *lanes = chip->pins.lanes;
	const struct named_pin *pin;
	u32 i, j;

	for (pin = named_pins; pin < named_pins + ARRAY_SIZE(named_pins); pin++)
		if (pin_name(chip, pin) && check_pin(chip, pin, error))
			return -EINVAL;
	pin = invert_clash(chip);
	if (pin)
		return refuse_shared_name(pin->key, pin_name(chip, pin), "both pins of pin-invert",
					  error);
	for (i = 0; i < chip->lanes; i++)
		for (j = 0; j < chip->lanes; j++)
			if (i != j && names_lane(chip, lanes[j], lanes[i]))
				return refuse_shared_name("pin-lanes", lanes[i], "another lane",
							  error);
	return 0;
}

static int check_strap(const struct srcdrv_chip *chip, const struct srcdrv_strap *strap,
		       struct srcdrv_error *error)
{
	const struct srcdrv_strap *other;
	u32 i;

	for (other = chip->straps; other < strap; other++)
		if (!strcmp(other->key, strap->key) || !strcasecmp(other->pin, strap->pin))
			return refuse_shared_name("straps", strap->pin, "another strap", error);
	if (strap->kind == SRCDRV_STRAP_OUTPUTS && srcdrv_chip_choices(chip) != 2)
		return srcdrv_fail(error, -EINVAL,
				   "straps: %s:outputs selects one of 2 numbers of outputs, but the chip has %u",
				   strap->pin, srcdrv_chip_choices(chip));
	if (strap->kind == SRCDRV_STRAP_SPEED && !chip->fast_clock_khz)
		return srcdrv_fail(error, -EINVAL, "straps: %s:speed needs a fast-clock-khz above 0",
				   strap->pin);
	for (i = 0; i < SRCDRV_MAX_CHOICES && strap->high_outputs[i]; i++)
		if (!srcdrv_chip_has_outputs(chip, strap->high_outputs[i]))
			return srcdrv_fail(error, -EINVAL,
					   "straps: %s is high for %u, which is not among the outputs",
					   strap->pin, strap->high_outputs[i]);
	return 0;
}

static int check_clock(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	u32 top_khz = chip->max_clock_khz;

	if (chip->low_vcc_uv && (!chip->low_vcc_clock_khz || chip->low_vcc_clock_khz > top_khz))
		return srcdrv_fail(error, -EINVAL,
				   "low-vcc-clock-khz: %u is not from 1 to max-clock-khz, %u",
				   chip->low_vcc_clock_khz, top_khz);
	if (chip->slow_clock_khz > top_khz)
		return srcdrv_fail(error, -EINVAL, "slow-clock-khz: %u is above max-clock-khz, %u",
				   chip->slow_clock_khz, top_khz);
	if (chip->carry_symbol && !chip->carry_clocks)
		return srcdrv_fail(error, -EINVAL, "carry-clocks: 0, but the carry takes 1 or more");
	if (!chip->carry_symbol && chip->carry_delay_ps)
		return srcdrv_fail(error, -EINVAL, "carry-delay-ps: %u needs a carry-symbol",
				   chip->carry_delay_ps);
	return 0;
}

static int check_latch(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	const struct srcdrv_limit *least = &chip->limits[SRCDRV_RULE_LATCH_WIDTH];
	const struct srcdrv_limit *most = &chip->limits[SRCDRV_RULE_LATCH_WIDTH_MAX];

	if (most->symbol &&
	    least->ps + div_u64(PS_KHZ * least->clocks, chip->max_clock_khz) > (u64)most->ps)
		return srcdrv_fail(error, -EINVAL, "latch-width: %s is above latch-width-max, %s",
				   srcdrv_limit_text(least).text, srcdrv_limit_text(most).text);
	if (!chip->floats_during_latch && (chip->float_clocks || chip->float_tail_clocks))
		return srcdrv_fail(error, -EINVAL, "%s: %u, but floats-during-latch=no allows only 0",
				   chip->float_clocks ? "float-clocks" : "float-tail-clocks",
				   chip->float_clocks ?: chip->float_tail_clocks);
	return 0;
}

static int check_references(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	u32 names = count_names(chip->references, SRCDRV_MAX_REFERENCES), i, j;
	u32 margins_uv = srcdrv_chip_default_rail_uv(chip) + srcdrv_chip_default_middle_uv(chip);

	if (names != 2 * chip->taps)
		return srcdrv_fail(error, -EINVAL,
				   "pin-references: %u names, but %u taps in each of two halves need %u%s",
				   names, chip->taps, 2 * chip->taps,
				   names % 2 || names == chip->taps ?
				   "; one ladder with an alternating VCOM cannot be modelled" :
				   "");
	for (i = 0; i < names; i++)
		for (j = 0; j < i; j++)
			if (!strcasecmp(chip->references[i], chip->references[j]))
				return refuse_shared_name("pin-references", chip->references[i],
							  "another reference", error);
	if (chip->avdd_uv.min < 2 * (margins_uv + MIN_SWING_UV))
		return srcdrv_fail(error, -EINVAL,
				   "avdd: %s V leaves no room between rail-margin and middle-margin; they need %s V",
				   SRCDRV_VOLTS(chip->avdd_uv.min),
				   SRCDRV_VOLTS(2 * (margins_uv + MIN_SWING_UV)));
	return 0;
}

static int check_ladder(const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	u32 last = chip->tap_codes[chip->taps - 1], codes = BIT(chip->bits), runs;
	u32 steps = ladder_steps(chip, &runs);
	u32 mohm = srcdrv_chip_ladder_units(chip, steps) * chip->ladder_unit_mohm;

	if (last != codes - 1 && last != codes)
		return srcdrv_fail(error, -EINVAL, "taps: the last is %u, but bits=%u needs %u or %u",
				   last, chip->bits, codes - 1, codes);
	if (steps != last)
		return srcdrv_fail(error, -EINVAL, "ladder: %u steps, but the taps need %u", steps,
				   last);
	if (chip->ladder_min_ohms > DIV_ROUND_UP(mohm, 1000))
		return srcdrv_fail(error, -EINVAL, "ladder-min-ohms: %u is above the ladder's %s",
				   chip->ladder_min_ohms, srcdrv_decimal(mohm, 3).text);
	if (chip->ladder_max_ohms && chip->ladder_max_ohms < mohm / 1000)
		return srcdrv_fail(error, -EINVAL, "ladder-max-ohms: %u is below the ladder's %s",
				   chip->ladder_max_ohms, srcdrv_decimal(mohm, 3).text);
	return 0;
}

/**
 * srcdrv_chip_check() - refuse a chip whose fields contradict each other
 * @part: the chip, with each field within its own bounds
 * @error: receives the reason, with the key, the value and the limit
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_chip_check(const void *part, struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = part;
	const struct srcdrv_strap *strap;

	if (check_bus(chip, error) || check_outputs(chip, error) || check_pins(chip, error) ||
	    check_clock(chip, error) || check_latch(chip, error) ||
	    check_ladder(chip, error) || check_references(chip, error))
		return -EINVAL;
	for (strap = chip->straps; strap->pin; strap++)
		if (check_strap(chip, strap, error))
			return -EINVAL;
	return 0;
}
