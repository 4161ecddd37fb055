// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The chip model. Its only input is the levels of the pins, so it can be driven
 * by the mapper or by a capture of a real timing controller.
 */

#include <srcdrv/model.h>

/**
 * srcdrv_model_init() - power a cascade up: in standby, with code 0 on every output
 * @model: the model
 * @config: resolved settings
 */
void srcdrv_model_init(struct srcdrv_model *model, const struct srcdrv_config *config)
{
	u32 outputs = config->chips * config->outputs, i;

	model->config = *config;
	model->chip_clocks = config->outputs / config->chip->lanes;
	srcdrv_dac_init(&model->dac, config);
	memset(model->bank, 0, sizeof(model->bank));
	memset(model->data, 0, outputs + sizeof(u64));
	memset(model->held[0], 0, outputs);
	memset(model->held[1], 0, outputs);
	for (i = 0; i < config->chips; i++) {
		model->chip[i] = (struct srcdrv_model_chip){ .first = i * config->outputs };
		model->bank[i % config->banks].chips++;
	}
}

/* The chip that the start pulse reaches after @turn others on its bank. */
static struct srcdrv_model_chip *chip_in_turn(struct srcdrv_model *model, u32 bank, u32 turn)
{
	if (model->config.shift == SRCDRV_SHIFT_LEFT)
		turn = model->bank[bank].chips - 1 - turn;
	return &model->chip[turn * model->config.banks + bank];
}

/* Bit j of each of three RSDS lanes, a byte each, goes to bit 2j. */
static u32 spread_pairs(u32 pairs)
{
	return (pairs & 0x010101) | (pairs & 0x020202) << 1 | (pairs & 0x040404) << 2 |
	       (pairs & 0x080808) << 3;
}

/* Fills the data register from @group on. */
static __always_inline void take_lanes(const struct srcdrv_model *model, u8 *data, u32 group,
				       const struct srcdrv_pins *pins, u32 clocks, long lanes,
				       bool rsds)
{
	const struct srcdrv_chip *chip = model->config.chip;
	u64 mask = (BIT(chip->bits) - 1) * SRCDRV_WORD_LANES;
	u64 first = chip->ports > 1 ? 0xffffff : mask;
	const u64 inverted[] = { 0, first, ~first, ~0ULL };
	bool left = model->config.shift == SRCDRV_SHIFT_LEFT;
	long step = left ? -1 : 1, at = left ? clocks - 1 : 0;
	__le64 beyond;

	/* Each store writes a whole word, so go upwards and restore the bytes past the end. */
	data += (left ? model->chip_clocks - group - clocks : group) * lanes;
	memcpy(&beyond, data + clocks * lanes, sizeof(beyond));
	SRCDRV_UNROLL()
	for (; clocks; clocks--, at += step, data += lanes) {
		u64 word = srcdrv_pins_word(&pins[at]);
		__le64 bytes;

		if (rsds)
			word = spread_pairs(word) | spread_pairs(word >> 24) << 1;
		bytes = cpu_to_le64((word ^ inverted[pins[at].invert % 4]) & mask);
		memcpy(data, &bytes, sizeof(bytes));
	}
	memcpy(data, &beyond, sizeof(beyond));
}

static void take_data(struct srcdrv_model *model, struct srcdrv_model_chip *state, u32 group,
		      const struct srcdrv_pins *pins, u32 clocks)
{
	const struct srcdrv_chip *chip = model->config.chip;
	u8 *data = model->data + state->first;

	if (chip->lanes == 6)
		take_lanes(model, data, group, pins, clocks, 6, false);
	else if (chip->rsds)
		take_lanes(model, data, group, pins, clocks, 3, true);
	else
		take_lanes(model, data, group, pins, clocks, 3, false);
	state->taken = max(state->taken, group + clocks);
}

static void wake(struct srcdrv_model *model, u32 bank, u32 turn)
{
	model->bank[bank].awake |= BIT_ULL(turn);
	chip_in_turn(model, bank, turn)->age = 0;
}

/**
 * srcdrv_model_clock() - one clock on one bank
 * @model: the model
 * @bank: 0 or 1
 * @pins: the start, data and inversion pins; the latch and polarity are not read
 */
void srcdrv_model_clock(struct srcdrv_model *model, u32 bank, const struct srcdrv_pins *pins)
{
	struct srcdrv_model_bank *bus = &model->bank[bank];
	bool start = pins->control & SRCDRV_PIN_START;
	u32 delay = model->config.start_delay;
	u64 waiting;

	if (start && (!bus->start || model->config.chip->start_retriggers))
		wake(model, bank, 0);
	bus->start = start;
	if (bus->float_clocks)
		bus->float_clocks--;

	/* More than one chip is awake around a hand-over, and after a second start pulse. */
	for (waiting = bus->awake; waiting; waiting &= waiting - 1) {
		u32 turn = __ffs64(waiting);
		struct srcdrv_model_chip *state = chip_in_turn(model, bank, turn);
		u32 age = state->age++;

		if (age >= delay && age - delay < model->chip_clocks)
			take_data(model, state, age - delay, pins, 1);
		/* The start pulse is passed on early, by the next chip's start delay. */
		if (age == model->chip_clocks && turn + 1 < bus->chips) {
			wake(model, bank, turn + 1);
			waiting |= BIT_ULL(turn + 1);
		}
		if (age >= model->chip_clocks && age + 1 >= delay + model->chip_clocks)
			bus->awake &= ~BIT_ULL(turn);
	}
}

static void hold_line(struct srcdrv_model *model, u32 bank, bool polarity)
{
	struct srcdrv_model_bank *bus = &model->bank[bank];
	bool whole = true;
	u32 turn;

	bus->line_clocks = 0;
	for (turn = 0; turn < bus->chips; turn++) {
		struct srcdrv_model_chip *state = chip_in_turn(model, bank, turn);

		memcpy(model->held[!bus->shown] + state->first, model->data + state->first,
		       model->config.outputs);
		if (whole)
			bus->line_clocks += state->taken;
		whole = whole && state->taken == model->chip_clocks;
		state->taken = 0;
	}
	bus->odd_positive[!bus->shown] = polarity == model->config.chip->odd_positive_level;
	bus->awake = 0;
}

/**
 * srcdrv_model_latch() - set one bank's latch pin, which needs no clock
 * @model: the model
 * @bank: 0 or 1
 * @latch: its level; nothing happens unless that differs from the last
 * @polarity: the polarity pin's level, which a rising edge takes
 */
void srcdrv_model_latch(struct srcdrv_model *model, u32 bank, bool latch, bool polarity)
{
	const struct srcdrv_chip *chip = model->config.chip;
	struct srcdrv_model_bank *bus = &model->bank[bank];

	if (latch == bus->latch)
		return;
	bus->latch = latch;
	if (latch) {
		hold_line(model, bank, polarity);
		bus->float_clocks = chip->float_clocks;
	} else {
		bus->float_clocks = max(bus->float_clocks, chip->float_tail_clocks);
	}
	if (latch == chip->outputs_on_latch_rise) {
		bus->shown = !bus->shown;
		bus->lines++;
	}
}

/* For how many of @clocks the control pins stay as they are. */
static u32 same_control(const struct srcdrv_pins *pins, u32 clocks)
{
	u64 first = srcdrv_pins_word(pins);
	size_t done, i;

	/* Compare eight clocks at a time, to save branches. */
	for (done = 0; done + 8 <= clocks; done += 8) {
		u64 changes = 0;

		SRCDRV_UNROLL()
		for (i = 0; i < 8; i++)
			changes |= srcdrv_pins_word(&pins[done + i]) ^ first;
		if (changes >> SRCDRV_WORD_CONTROL)
			break;
	}
	while (done < clocks && pins[done].control == pins->control)
		done++;
	return done;
}

/*
 * A fast path for clocks in which every chip is in standby, or exactly one is
 * taking data and nothing else changes. Returns how many such clocks it has run.
 */
static u32 run_steady(struct srcdrv_model *model, u32 bank, const struct srcdrv_pins *pins,
		      u32 clocks)
{
	struct srcdrv_model_bank *bus = &model->bank[bank];
	u32 delay = model->config.start_delay, done;

	if (bus->start || (pins->control & SRCDRV_PIN_START) ||
	    bus->latch != !!(pins->control & SRCDRV_PIN_LATCH) || (bus->awake & (bus->awake - 1)))
		return 0;
	if (bus->awake) {
		struct srcdrv_model_chip *state = chip_in_turn(model, bank, __ffs64(bus->awake));

		if (state->age < delay || state->age >= model->chip_clocks)
			return 0;
		done = same_control(pins, min(clocks, model->chip_clocks - state->age));
		take_data(model, state, state->age - delay, pins, done);
		state->age += done;
	} else {
		done = same_control(pins, clocks);
	}
	bus->float_clocks -= min(bus->float_clocks, done);
	return done;
}

/**
 * srcdrv_model_run() - a series of clocks on one bank
 * @model: the model
 * @bank: 0 or 1
 * @pins: every pin's level in each clock; the latch changes just before the edge
 * @clocks: how many
 */
void srcdrv_model_run(struct srcdrv_model *model, u32 bank, const struct srcdrv_pins *pins,
		      u32 clocks)
{
	while (clocks) {
		u32 done = run_steady(model, bank, pins, clocks);

		if (!done) {
			srcdrv_model_latch(model, bank, pins->control & SRCDRV_PIN_LATCH,
					   pins->control & SRCDRV_PIN_POLARITY);
			srcdrv_model_clock(model, bank, pins);
			done = 1;
		}
		pins += done;
		clocks -= done;
	}
}

/**
 * srcdrv_model_column() - follow a column of the glass to its output
 * @model: the model
 * @column: from 0 at the left; less than three times the width
 *
 * Return: that output and what it drives now.
 */
struct srcdrv_column srcdrv_model_column(const struct srcdrv_model *model, u32 column)
{
	const struct srcdrv_config *config = &model->config;
	const struct srcdrv_chip *chip = config->chip;
	u32 bond = config->offset +
		   (config->mirror ? srcdrv_config_columns(config) - 1 - column : column);
	u32 index = bond / config->outputs, used = bond % config->outputs;
	const struct srcdrv_model_bank *bus = &model->bank[index % config->banks];
	struct srcdrv_column result = { .chip = index + 1, .output = used + 1 };

	if (chip->gap_after && result.output > chip->gap_after)
		result.output += srcdrv_chip_most_outputs(chip) - config->outputs;
	result.code = model->held[bus->shown][bond];
	result.positive = result.output % 2 == bus->odd_positive[bus->shown];
	result.floating = chip->floats_during_latch && (bus->latch || bus->float_clocks);
	result.uv = model->dac.uv[result.positive][result.code];
	return result;
}

/**
 * srcdrv_model_codes() - the codes of all columns, much faster than one at a time
 * @model: the model
 * @codes: receives a byte for each column, from the left
 */
void srcdrv_model_codes(const struct srcdrv_model *model, u8 *codes)
{
	const struct srcdrv_config *config = &model->config;
	u32 columns = srcdrv_config_columns(config), done, count, i;

	for (done = 0; done < columns; done += count) {
		u32 bond = config->offset + done;
		const u8 *held =
			model->held[model->bank[bond / config->outputs % config->banks].shown];

		count = min(columns - done, config->outputs - bond % config->outputs);
		if (!config->mirror)
			memcpy(codes + done, held + bond, count);
		for (i = 0; config->mirror && i < count; i++)
			codes[columns - 1 - done - i] = held[bond + i];
	}
}
