// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which of a capture's variables are which pins: by --map first, then by name. */

#include "pins/finder.h"

_Static_assert(SIDE_WORD < TRACE_WORDS, "each bank needs a word in a step, and the side wires one");
_Static_assert(BIT_ULL(WIRE_COUNT) <= TRACE_GAP, "the wires must leave the gap's bit free");

/* Two banks can share their control pins, but not their data. */
static void settle_banks(struct wiring *wiring, const struct trace *trace,
			 const struct srcdrv_config *config)
{
	const struct wire_group *group;

	wiring->banks = config->banks;
	if (wiring->present[1] && config->chips > 1 && !srcdrv_config_has(config, SRCDRV_KEY_BANKS))
		wiring->banks = 2;
	if (wiring->banks == 2 && !wiring->present[1])
		trace_warn(trace, "banks=2, but no signal's name ends in _b: only the first bank is seen; give --banks 1 if there is no other");
	if (wiring->banks == 1 && wiring->present[1])
		trace_warn(trace, "banks=1, so the signals whose names end in _b are ignored");
	for (group = wire_groups; group->count; group++)
		if (group->shared)
			attach(wiring, 1, group->first, wiring->source[0][group->first]);
}

static int find_roles(struct finder *finder)
{
	const struct wire_group *group;

	for (finder->bank = 0; finder->bank < SRCDRV_MAX_BANKS; finder->bank++)
		for (group = wire_groups; group->count; group++)
			if (finder->map[finder->bank][group->first] &&
			    finder_map_role(finder, group))
				return -EINVAL;
	for (finder->bank = 0; finder->bank < SRCDRV_MAX_BANKS; finder->bank++)
		for (group = wire_groups; group->count; group++)
			if (!finder->map[finder->bank][group->first] &&
			    !(BIT_ULL(group->first) & WIRES_GATE) &&
			    !(group->first_bank_only && finder->bank))
				finder_search_role(finder, group);
	return finder->failed ? -EINVAL : 0;
}

/* A whole data bus without its clock is more likely a clock under another name. */
static bool may_be_slow(const struct wiring *wiring, const struct srcdrv_chip *chip)
{
	u64 pins = wiring->present[0], needed = WIRE(LATCH) | WIRE(POLARITY);

	return (pins & (needed | WIRE(CLOCK))) == needed && data_wires(chip) & ~pins;
}

static int require_roles(struct finder *finder, bool clockless)
{
	const struct wire_group *group;
	int ret = 0;

	for (group = wire_groups; group->count && !ret; group++)
		if (group->required && !(clockless && group->first == WIRE_CLOCK))
			ret = finder_require_role(finder, group);
	return ret;
}

/* Has the trace put a pin into a bit of each step, and notes whether it must be inverted. */
static void tap(struct wiring *wiring, struct trace *trace, const struct source_bit *source,
		u32 word, u32 bit, bool active_low)
{
	if (!source->variable)
		return;
	trace_tap(trace, source->variable->signal, source->bit, word, bit);
	wiring->inverted[word] |= (u64)(source->inverted != active_low) << bit;
}

/* The decoder knows only pulses that are high, and a clock that takes data as it rises. */
static void tap_bank(struct wiring *wiring, struct trace *trace, const struct srcdrv_config *config,
		     u32 bank)
{
	const struct source_bit *sources = wiring->source[0];
	const struct srcdrv_chip *chip = config->chip;
	u64 gate_low = srcdrv_gate_active_low(config->gate);
	u64 low = (gate_low & SRCDRV_PIN_GATE_CLOCK ? WIRE(GATE_CLOCK) : 0) |
		  (gate_low & SRCDRV_PIN_GATE_START ? WIRE(GATE_START) : 0) |
		  (gate_low & SRCDRV_PIN_GATE_OFF ? WIRE(GATE_OFF) : 0) |
		  (chip->clock_falling ? WIRE(CLOCK) : 0) |
		  (chip->start_active_low ? WIRE(START) | WIRE(START_ALL) : 0) |
		  (chip->latch_active_low ? WIRE(LATCH) : 0);
	u64 side_low = (chip->clock_falling ? BIT(SIDE_CLOCK_N) : 0) |
		       (chip->start_active_low ? BIT(SIDE_CARRY) : 0) |
		       (gate_low & SRCDRV_PIN_GATE_START ? BIT(SIDE_GATE_CARRY) : 0);
	u32 wire;

	if (low & WIRE(GATE_START) &&
	    sources[WIRE_FRAME].variable == sources[WIRE_GATE_START].variable)
		low |= WIRE(FRAME);
	for (wire = 0; wire < WIRE_COUNT; wire++)
		tap(wiring, trace, &wiring->source[bank][wire], bank, wire, low >> wire & 1);
	for (wire = 0; wire < SIDE_COUNT; wire++)
		tap(wiring, trace, &wiring->side_source[bank][wire], SIDE_WORD,
		    bank * SIDE_BANK_BITS + wire, side_low >> wire & 1);
}

/* Disconnects these wires and side wires on both banks. */
void wiring_drop(struct wiring *wiring, u64 wires, u32 sides)
{
	u32 bank, wire;

	for (bank = 0; bank < SRCDRV_MAX_BANKS; bank++) {
		wiring->present[bank] &= ~wires;
		wiring->side_present[bank] &= ~sides;
		for (wire = 0; wire < WIRE_COUNT; wire++)
			if (wires & BIT_ULL(wire))
				wiring->source[bank][wire].variable = NULL;
		for (wire = 0; wire < SIDE_COUNT; wire++)
			if (sides & BIT(wire))
				wiring->side_source[bank][wire].variable = NULL;
	}
}

/**
 * wiring_find() - find the bus in a capture, and tap it
 * @wiring: receives the result
 * @trace: one of which only the declarations have been read
 * @config: resolved settings
 * @maps: the user's texts of the form ROLE=SIGNAL, and then NULL
 * @clockless: the user has said that there is no clock wire
 * @error: receives the reason for a failure
 *
 * The start pulse and the latch must be there, and without --bus-clock the clock. Or else
 * the slow pins: the latch, the polarity, and a frame signal or the gate clock.
 *
 * Return: 0; -ENOENT if one of those is missing, which leaves @trace untapped; or -EINVAL.
 */
int wiring_find(struct wiring *wiring, struct trace *trace, const struct srcdrv_config *config,
		const char *const *maps, bool clockless, struct srcdrv_error *error)
{
	struct finder finder = {
		.wiring = wiring, .trace = trace, .config = config, .error = error
	};
	u32 i;
	int ret;

	*wiring = (struct wiring){};
	for (; maps && *maps; maps++)
		if (finder_parse_map(&finder, *maps))
			return -EINVAL;
	ret = find_roles(&finder);
	wiring->slow = !clockless && may_be_slow(wiring, config->chip);
	if (!ret && !wiring->slow)
		ret = require_roles(&finder, clockless);
	if (ret)
		return ret;
	settle_banks(wiring, trace, config);
	if (finder_find_side_wires(&finder))
		return -EINVAL;
	finder_find_gate_pins(&finder);
	if (wiring->slow && !(wiring->present[0] & (WIRE(FRAME) | WIRE(GATE_CLOCK))))
		return require_roles(&finder, false);
	if (wiring->slow)
		/*
		 * Without the clock, the pins that it samples mean nothing, nor do their side
		 * wires.
		 */
		wiring_drop(wiring, (WIRE(LATCH) - 1) | WIRE(CLOCK), BIT(SIDE_CARRY + 1) - 1);

	for (i = 0; i < wiring->banks; i++)
		tap_bank(wiring, trace, config, i);
	return 0;
}

/**
 * wiring_undo_inversions() - give steps the levels that the decoder expects
 * @wiring: from wiring_find()
 * @steps: as read from the trace
 * @count: the number of @steps
 */
void wiring_undo_inversions(const struct wiring *wiring, struct trace_step *steps, int count)
{
	struct trace_step *step;
	u32 word;

	for (word = 0; word < TRACE_WORDS; word++)
		for (step = steps; wiring->inverted[word] && step < steps + count; step++)
			step->level[word] ^= wiring->inverted[word] & ~step->unknown[word];
}

/**
 * wiring_source_name() - where a pin comes from, for the reports
 * @trace: the capture
 * @source: the pin
 * @name: receives its variable's full name, after a "!" if it is inverted
 *
 * Return: false if the capture lacks the pin.
 */
bool wiring_source_name(const struct trace *trace, const struct source_bit *source,
			struct trace_name *name)
{
	if (!source->variable)
		return false;
	trace_full_name(trace, source->variable, true, name);
	if (source->inverted) {
		memmove(name->text + 1, name->text, strlen(name->text) + 1);
		name->text[0] = '!';
	}
	return true;
}
