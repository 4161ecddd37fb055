// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds the pins in a capture by their datasheet names. */

#include "pins/finder.h"

/* Return: the width of the signal with this name and the bank's suffix; 0 if there is none. */
static __printf(3, 4) u32 find(struct finder *finder, struct selection *selection,
			       const char *format, ...)
{
	char name[64];
	va_list args;

	va_start(args, format);
	vsnprintf(name, sizeof(name) - 2, format, args);
	va_end(args);
	strcat(name, bank_suffix(finder->bank));
	if (!finder->failed)
		finder->failed = signal_search_pin(finder->trace, name, finder->wiring, selection,
						   finder->error);
	return finder->failed ? 0 : selection->width;
}

static void find_wire(struct finder *finder, enum wire wire, const char *name)
{
	struct selection selection;

	if (name && !(finder->wiring->present[finder->bank] & BIT_ULL(wire)) &&
	    find(finder, &selection, "%s", name) == 1)
		attach(finder->wiring, finder->bank, wire, selection.bits[0]);
}

/* A lane is a vector, some indexed wires of one, or wires with names of their own. */
static void find_lane(struct finder *finder, const struct wire_group *data, u32 lane)
{
	const struct srcdrv_pin_names *pins = &finder->config->chip->pins;
	const char *name = pins->lanes[lane], *suffix = pins->wire_suffix;
	u32 wires = srcdrv_chip_lane_wires(finder->config->chip), width, wire;
	struct selection found;

	if (signal_is_channel(finder->trace, name, finder->wiring))
		return;
	width = find(finder, &found, "%s%s", name, suffix);
	if (!width && *suffix)
		width = find(finder, &found, "%s", name);
	if (width == wires)
		connect_pins(finder, data, lane * wires, &found);
	else if (width && found.indexed && found.first_index >= 0 &&
		 found.first_index + width <= wires)
		connect_pins(finder, data, lane * wires + found.first_index, &found);
	else if (width > 1)
		trace_warn(finder->trace, "%s has %u bits, but a lane of the %s has %u; name the bits to use with --map data=",
			   name, width, finder->config->chip->name, wires);

	for (wire = 0; wire < wires && width != wires; wire++)
		if (find(finder, &found, "%s%u%s", name, wire, suffix) == 1 ||
		    find(finder, &found, "%s_%u%s", name, wire, suffix) == 1 ||
		    (*suffix && find(finder, &found, "%s%u", name, wire) == 1))
			connect_pins(finder, data, lane * wires + wire, &found);
}

static void find_invert(struct finder *finder)
{
	const struct srcdrv_chip *chip = finder->config->chip;
	const char *first = chip->pins.invert[0];
	struct selection both;
	u32 port, width;

	for (port = 0; port < chip->ports; port++)
		find_wire(finder, WIRE_INVERT + port, chip->pins.invert[port]);
	if (chip->ports == 1 || finder->wiring->present[finder->bank] & WIRES_INVERT)
		return;
	/* Without its digit the name is both pins, as a vector or tied together. */
	width = find(finder, &both, "%.*s", (int)strlen(first) - 1, first);
	for (port = 0; port < chip->ports && (width == 1 || width == 2); port++)
		attach(finder->wiring, finder->bank, WIRE_INVERT + port, both.bits[port % width]);
}

/* Return: whether the array is there, with a word for each lane. */
static bool find_array(struct finder *finder, const struct wire_group *data, const char *name,
		       int len)
{
	struct srcdrv_error ambiguous;
	struct selection found;
	char array[64];

	snprintf(array, sizeof(array), "%.*s%s", len, name, bank_suffix(finder->bank));
	if (signal_search_array(finder->trace, array, finder->wiring, &found, &ambiguous))
		trace_warn(finder->trace, "%s", ambiguous.text);
	if (found.width != role_width(finder, data))
		return false;
	connect_pins(finder, data, 0, &found);
	return true;
}

/* The array has the role's name, or that of the lanes: D[0] to D[5] for D0 to D5. */
static void find_lane_array(struct finder *finder, const struct wire_group *data)
{
	const char *lane = finder->config->chip->pins.lanes[0];
	int stem = strlen(lane) - 1;

	if (!find_array(finder, data, data->role, strlen(data->role)) && stem &&
	    isdigit((u8)lane[stem]))
		find_array(finder, data, lane, stem);
}

/**
 * finder_search_role() - look for a role of the current bank by its usual names
 * @finder: the search; a name that is ambiguous sets &finder.failed
 * @group: the role
 *
 * The datasheet's pin names are tried first, then the alias, then the role's own name.
 */
void finder_search_role(struct finder *finder, const struct wire_group *group)
{
	const struct srcdrv_chip *chip = finder->config->chip;
	u64 *present = &finder->wiring->present[finder->bank], before = *present;
	enum wire wire = group->first;
	struct selection selection;
	u32 lane;

	if (!wire_exists(finder->config, finder->bank, wire))
		return;
	if (group->first == WIRE_INVERT)
		find_invert(finder);
	else if (group->first != WIRE_DATA)
		find_wire(finder, wire, control_pin_name(finder->config, wire));
	for (lane = 0; group->first == WIRE_DATA && lane < chip->lanes; lane++)
		find_lane(finder, group, lane);
	/* The start pin that all chips share stands in for a missing start pulse. */
	if (group->first == WIRE_START)
		find_wire(finder, wire, chip->pins.start_all);
	find_wire(finder, wire, group->alias);
	if (*present == before &&
	    find(finder, &selection, "%s", group->role) == role_width(finder, group))
		connect_pins(finder, group, 0, &selection);
	if (*present == before && group->first == WIRE_DATA)
		find_lane_array(finder, group);
}

/**
 * finder_require_role() - make sure that the first bank has a role
 * @finder: the search, after all roles have been looked for
 * @group: the role
 *
 * Return: 0; -ENOENT; or -EINVAL if it seems to be there under the other direction's name.
 */
int finder_require_role(struct finder *finder, const struct wire_group *group)
{
	const struct srcdrv_config *config = finder->config;
	const struct srcdrv_pin_names *pins = &config->chip->pins;
	bool left = config->shift == SRCDRV_SHIFT_LEFT;
	const char *other = left ? pins->start_right : pins->start_left;
	struct selection selection;

	if (finder->wiring->present[0] & BIT_ULL(group->first))
		return 0;
	finder->bank = 0;
	if (group->first == WIRE_START && find(finder, &selection, "%s", other))
		return srcdrv_fail(finder->error, -EINVAL,
				   "the capture has %s but no %s, where the start pulse enters with shift=%s; use --shift %s, or --map start=SIGNAL",
				   other, control_pin_name(config, WIRE_START), left ? "left" : "right",
				   left ? "right" : "left");
	return srcdrv_fail(finder->error, -ENOENT, "the capture has no %s, the %s's %s pin",
			   control_pin_name(config, group->first), config->chip->name, group->role);
}
