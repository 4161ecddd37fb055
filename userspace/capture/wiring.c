// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which of a capture's variables are which pins: by --map first, then by name. */

#include "capture/finder.h"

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
			    !(group->first_bank_only && finder->bank))
				finder_search_role(finder, group);
	if (finder->failed)
		return -EINVAL;
	for (group = wire_groups; group->count; group++)
		if (group->required && finder_require_role(finder, group))
			return -EINVAL;
	return 0;
}

/**
 * wiring_find() - find the bus in a capture, and tap it
 * @wiring: receives the result
 * @trace: one of which only the declarations have been read
 * @config: resolved settings
 * @maps: texts of the form ROLE=SIGNAL
 * @map_count: how many
 * @error: receives the reason for a failure
 *
 * The clock, the start pulse and the latch must be there; the rest may be missing.
 *
 * Return: 0 or -EINVAL.
 */
int wiring_find(struct wiring *wiring, struct trace *trace, const struct srcdrv_config *config,
		const char *const *maps, unsigned int map_count, struct srcdrv_error *error)
{
	struct finder finder = {
		.wiring = wiring, .trace = trace, .config = config, .error = error
	};
	u32 i, bank, wire;

	*wiring = (struct wiring){};
	for (i = 0; i < map_count; i++)
		if (finder_parse_map(&finder, maps[i]))
			return -EINVAL;
	if (find_roles(&finder))
		return -EINVAL;
	settle_banks(wiring, trace, config);
	if (finder_find_side_wires(&finder))
		return -EINVAL;

	for (bank = 0; bank < wiring->banks; bank++) {
		for (wire = 0; wire < WIRE_COUNT; wire++) {
			const struct source_bit *source = &wiring->source[bank][wire];

			if (source->variable)
				trace_tap(trace, source->variable->signal, source->bit, bank, wire);
		}
		for (wire = 0; wire < SIDE_COUNT; wire++) {
			const struct source_bit *source = &wiring->side_source[bank][wire];

			if (source->variable)
				trace_tap(trace, source->variable->signal, source->bit, SIDE_WORD,
					  bank * SIDE_BANK_BITS + wire);
		}
	}
	return 0;
}
