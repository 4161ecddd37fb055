/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the two ways of finding a capture's pins share: by --map, and by name. */
#ifndef SRCDRV_PINS_FINDER_H
#define SRCDRV_PINS_FINDER_H

#include "pins/signal-search.h"

/**
 * struct finder - the search for one capture's pins
 * @wiring: the result
 * @trace: the capture
 * @config: the settings
 * @error: receives the reason for a failure
 * @failed: @error is set; nothing more is looked for
 * @map: the user's text for each role, at the role's first wire; or NULL
 * @side_map: the user's text for each side wire; or NULL
 * @bank: the bank that is being searched
 */
struct finder {
	struct wiring *wiring;
	const struct trace *trace;
	const struct srcdrv_config *config;
	struct srcdrv_error *error;
	bool failed;
	const char *map[SRCDRV_MAX_BANKS][WIRE_COUNT];
	const char *side_map[SRCDRV_MAX_BANKS][SIDE_COUNT];
	u32 bank;
};

/* A role's pins come in units: the wires of a lane, or else single pins. */
static inline u32 unit_width(const struct finder *finder, const struct wire_group *group)
{
	return group->first == WIRE_DATA ? srcdrv_chip_lane_wires(finder->config->chip) : 1;
}

static inline u32 role_width(const struct finder *finder, const struct wire_group *group)
{
	const struct srcdrv_chip *chip = finder->config->chip;

	if (group->first == WIRE_DATA)
		return chip->lanes * unit_width(finder, group);
	return group->first == WIRE_INVERT ? chip->ports : group->count;
}

static inline void attach(struct wiring *wiring, u32 bank, enum wire wire, struct source_bit source)
{
	if (!source.variable || wiring->source[bank][wire].variable)
		return;
	wiring->source[bank][wire] = source;
	wiring->present[bank] |= BIT_ULL(wire);
}

/* Connects @selection to a role's pins from number @first on. */
static inline void connect_pins(struct finder *finder, const struct wire_group *group, u32 first,
				const struct selection *selection)
{
	u32 unit = unit_width(finder, group), stride = group->first == WIRE_DATA ? 8 : 1, i;

	for (i = first; i < first + selection->width; i++)
		attach(finder->wiring, finder->bank,
		       group->first + i / unit * stride + i % unit,
		       selection->bits[i - first]);
}

/* wiring-map.c */
int finder_parse_map(struct finder *finder, const char *text);
int finder_map_role(struct finder *finder, const struct wire_group *group);

/* wiring-names.c */
void finder_search_role(struct finder *finder, const struct wire_group *group);
int finder_require_role(struct finder *finder, const struct wire_group *group);

/* gate-wiring.c */
void finder_find_gate_pins(struct finder *finder);

/* wiring-side.c */
int finder_find_side_wires(struct finder *finder);

#endif /* SRCDRV_PINS_FINDER_H */
