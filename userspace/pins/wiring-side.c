// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds the side wires in a capture: by --map, or by name beside the bus. */

#include "pins/finder.h"

static void attach_side(struct finder *finder, u32 wire, struct source_bit source)
{
	if (!source.variable)
		return;
	finder->wiring->side_source[finder->bank][wire] = source;
	finder->wiring->side_present[finder->bank] |= BIT(wire);
}

/* The text is one signal, or for the data wires a list that fills the lanes from the first. */
static int map_side(struct finder *finder, enum side_wire first, const char *text)
{
	const struct srcdrv_chip *chip = finder->config->chip;
	u32 pairs = srcdrv_chip_lane_wires(chip), next = 0, i;
	u32 room = first == SIDE_DATA_N ? SIDE_LANES * pairs : 1;
	struct srcdrv_span rest = srcdrv_span_of(text), entry;
	struct selection found;
	struct trace_name name;
	bool more = true;

	while (more) {
		more = srcdrv_span_cut(&rest, ",", &entry);
		snprintf(name.text, sizeof(name.text), "%.*s", (int)entry.len, entry.at);
		if (!strcmp(name.text, "-"))
			found = (struct selection){ .width = 1 };
		else if (signal_search_name(finder->trace, name.text, &found, finder->error))
			return -EINVAL;
		if (found.width > room - next)
			return srcdrv_fail(finder->error, -EINVAL,
					   "%s, of width %u, does not fit from pin %u of the %s's %u",
					   srcdrv_quote(entry).text, found.width, next + 1,
					   chip->name, room);
		for (i = 0; i < found.width; i++, next++)
			attach_side(finder, first + next / pairs * SIDE_PAIRS + next % pairs,
				    found.bits[i]);
	}
	return 0;
}

/*
 * Names such as TEST and OS are common inside a design, so look no deeper than
 * the clock. An ambiguous name is left out: these pins are never needed.
 */
static bool find_beside_bus(const struct finder *finder, const char *name, u32 width,
			    struct selection *found)
{
	const struct trace *trace = finder->trace;
	struct srcdrv_error ambiguous;

	if (signal_search_pin(trace, name, finder->wiring, found, &ambiguous)) {
		trace_warn(trace, "%s", ambiguous.text);
		return false;
	}
	if (found->width != width || !found->bits[0].variable)
		return false;
	return signal_depth(trace, found->bits[0].variable, name) <=
	       signal_depth(trace, wiring_anchor(finder->wiring), NULL);
}

/* A name such as L/R is no identifier in an HDL, so L_R and LR are tried too. */
static void search_wire(struct finder *finder, enum side_wire wire)
{
	struct srcdrv_string name = side_wire_name(finder->config, finder->bank, wire);
	char *slash = strchr(name.text, '/');
	struct selection found;
	bool there = find_beside_bus(finder, name.text, 1, &found);

	if (!there && slash) {
		*slash = '_';
		there = find_beside_bus(finder, name.text, 1, &found);
	}
	if (!there && slash) {
		memmove(slash, slash + 1, strlen(slash));
		there = find_beside_bus(finder, name.text, 1, &found);
	}
	if (there)
		attach_side(finder, wire, found.bits[0]);
}

static void search_lane_vector(struct finder *finder, u32 lane)
{
	const struct srcdrv_chip *chip = finder->config->chip;
	struct selection found;
	char name[64];
	u32 pair;

	snprintf(name, sizeof(name), "%s%s%s", chip->pins.lanes[lane], chip->pins.negative_suffix,
		 bank_suffix(finder->bank));
	if (find_beside_bus(finder, name, srcdrv_chip_lane_wires(chip), &found))
		for (pair = 0; pair < found.width; pair++)
			attach_side(finder, lane * SIDE_PAIRS + pair, found.bits[pair]);
}

/* A controller's ports have the roles' names, as identifiers: clock_n and data_n. */
static void search_role(struct finder *finder, enum side_wire first)
{
	u32 pairs = srcdrv_chip_lane_wires(finder->config->chip), i;
	u32 width = first == SIDE_DATA_N ? SIDE_LANES * pairs : 1;
	struct selection found;
	char name[64];

	snprintf(name, sizeof(name), "%s%s", side_wire_role(finder->config, first),
		 bank_suffix(finder->bank));
	*strchr(name, '-') = '_';
	if (find_beside_bus(finder, name, width, &found))
		for (i = 0; i < width; i++)
			attach_side(finder, first + i / pairs * SIDE_PAIRS + i % pairs,
				    found.bits[i]);
}

static int find_side_wire(struct finder *finder, enum side_wire wire)
{
	enum side_wire first = wire < SIDE_CLOCK_N ? SIDE_DATA_N : wire;
	const char *text = finder->side_map[finder->bank][first];
	struct srcdrv_error cause;

	if (!text) {
		if (wire == SIDE_DATA_N || wire == SIDE_CLOCK_N)
			search_role(finder, wire);
		if (first == SIDE_DATA_N && wire % SIDE_PAIRS == 0)
			search_lane_vector(finder, wire / SIDE_PAIRS);
		search_wire(finder, wire);
		return 0;
	}
	if (wire != first || !map_side(finder, first, text))
		return 0;
	cause = *finder->error;
	return srcdrv_fail(finder->error, -EINVAL, "--map %s%s: %s",
			   side_wire_role(finder->config, wire), bank_suffix(finder->bank),
			   cause.text);
}

/**
 * finder_find_side_wires() - connect the straps, the negative wires and the carry
 * @finder: the search, after the bus has been found
 *
 * Return: 0, or -EINVAL if a --map names what is not there.
 */
int finder_find_side_wires(struct finder *finder)
{
	u32 wire;

	for (finder->bank = 0; finder->bank < finder->wiring->banks; finder->bank++)
		for (wire = 0; wire < SIDE_COUNT; wire++)
			if (side_wire_exists(finder->config, wire) && find_side_wire(finder, wire))
				return -EINVAL;
	return 0;
}
