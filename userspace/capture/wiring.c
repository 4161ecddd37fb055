// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which of a capture's variables are which pins: by --map first, then by name. */

#include <stdlib.h>

#include "capture/wiring.h"
#include "io/suggest.h"

/* In the order in which they are looked for: the clock's scope settles doubts about the rest. */
enum role { ROLE_CLOCK, ROLE_START, ROLE_LATCH, ROLE_POLARITY, ROLE_FRAME, ROLE_INVERT, ROLE_DATA };

static const struct {
	const char *name;
	enum wire wire;
} roles[] = {
	[ROLE_CLOCK] = { "clock", WIRE_CLOCK },
	[ROLE_START] = { "start", WIRE_START },
	[ROLE_LATCH] = { "latch", WIRE_LATCH },
	[ROLE_POLARITY] = { "polarity", WIRE_POLARITY },
	[ROLE_FRAME] = { "frame", WIRE_FRAME },
	[ROLE_INVERT] = { "invert", WIRE_INVERT },
	[ROLE_DATA] = { "data", WIRE_DATA },
};

static const char *const bank_suffix[SRCDRV_MAX_BANKS] = { "", "_b" };

/**
 * struct finder - the search for one capture's pins
 * @wiring: the result
 * @trace: the capture
 * @config: the settings
 * @error: receives the reason for a failure
 * @failed: @error is set; nothing more is looked for
 * @map: the user's text for each role, or NULL
 * @bank: the one being searched
 */
struct finder {
	struct wiring *wiring;
	const struct trace *trace;
	const struct srcdrv_config *config;
	struct srcdrv_error *error;
	bool failed;
	const char *map[SRCDRV_MAX_BANKS][ARRAY_SIZE(roles)];
	u32 bank;
};

/**
 * wiring_data_wires() - a chip's data pins
 * @chip: the chip
 *
 * Return: their bits in a bank's word.
 */
u64 wiring_data_wires(const struct srcdrv_chip *chip)
{
	return (BIT_ULL(8 * chip->lanes) - 1) / 0xff * (BIT(srcdrv_chip_lane_wires(chip)) - 1);
}

static const char *control_pin(const struct srcdrv_config *config, enum wire wire)
{
	const struct srcdrv_pin_names *pins = &config->chip->pins;

	switch (wire) {
	case WIRE_START:
		return config->shift == SRCDRV_SHIFT_LEFT ? pins->start_left : pins->start_right;
	case WIRE_START_ALL:
		return pins->start_all;
	case WIRE_LATCH:
		return pins->latch;
	case WIRE_POLARITY:
		return pins->polarity;
	case WIRE_CLOCK:
		return pins->clock;
	case WIRE_FRAME:
		return "FLM";
	default:
		return pins->invert[wire - WIRE_INVERT];
	}
}

/**
 * wiring_pin_name() - a pin's name on the datasheet
 * @config: resolved settings
 * @bank: 0 or 1
 * @wire: a pin that the chip has
 *
 * Return: the name, with the second bank's suffix.
 */
struct srcdrv_string wiring_pin_name(const struct srcdrv_config *config, u32 bank, enum wire wire)
{
	const struct srcdrv_pin_names *pins = &config->chip->pins;
	struct srcdrv_string name;

	if (wire < WIRE_INVERT)
		snprintf(name.text, sizeof(name.text), "%s%u%s%s", pins->lanes[wire / 8], wire % 8,
			 pins->wire_suffix, bank_suffix[bank]);
	else
		snprintf(name.text, sizeof(name.text), "%s%s", control_pin(config, wire),
			 bank_suffix[bank]);
	return name;
}

/* A role's pins come in groups: the wires of a lane, or else single pins. */
static u32 group_width(const struct finder *finder, enum role role)
{
	return role == ROLE_DATA ? srcdrv_chip_lane_wires(finder->config->chip) : 1;
}

static u32 role_width(const struct finder *finder, enum role role)
{
	const struct srcdrv_chip *chip = finder->config->chip;

	if (role == ROLE_DATA)
		return chip->lanes * group_width(finder, role);
	return role == ROLE_INVERT ? chip->ports : 1;
}

static void attach(struct wiring *wiring, u32 bank, enum wire wire, struct source_bit source)
{
	if (!source.variable || wiring->source[bank][wire].variable)
		return;
	wiring->source[bank][wire] = source;
	wiring->present[bank] |= BIT_ULL(wire);
}

/* Connects @selection to a role's pins from number @first on. */
static void place(struct finder *finder, enum role role, u32 first,
		  const struct selection *selection)
{
	u32 group = group_width(finder, role), stride = role == ROLE_DATA ? 8 : 1, i;

	for (i = first; i < first + selection->width; i++)
		attach(finder->wiring, finder->bank,
		       roles[role].wire + i / group * stride + i % group,
		       selection->bits[i - first]);
}

static int parse_map(struct finder *finder, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text), given;
	char name[16], typed[32];
	struct suggestion suggestion = { .typed = typed };
	u32 bank, role;

	srcdrv_span_cut(&rest, "=", &given);
	snprintf(typed, sizeof(typed), "%.*s", (int)given.len, given.at);
	for (role = 0; role < ARRAY_SIZE(roles); role++) {
		for (bank = 0; bank < SRCDRV_MAX_BANKS; bank++) {
			snprintf(name, sizeof(name), "%s%s", roles[role].name, bank_suffix[bank]);
			if (srcdrv_span_is(given, name) && strchr(text, '=')) {
				finder->map[role == ROLE_FRAME ? 0 : bank][role] =
					strchr(text, '=') + 1;
				return 0;
			}
		}
		suggest_consider(&suggestion, roles[role].name);
	}
	srcdrv_fail(finder->error, -EINVAL,
		    "--map: %s is not ROLE=SIGNAL with a role of clock, start, latch, polarity, invert, data or frame",
		    srcdrv_quote(srcdrv_span_of(text)).text);
	if (strchr(text, '='))
		suggest_append(&suggestion, "", finder->error);
	return -EINVAL;
}

/* Places one entry of a list at pin @next of a role, and moves @next on. */
static int map_entry(struct finder *finder, enum role role, const char *name, u32 *next, u32 *width)
{
	u32 group = group_width(finder, role), total = role_width(finder, role);
	struct selection selection;
	int ret = lookup_name(finder->trace, name, &selection, finder->error);

	if (ret)
		return ret;
	*width = selection.width;
	if (*next + *width > total ||
	    (*next % group + *width > group && (*next % group || *width % group))) {
		srcdrv_fail(finder->error, 0, "%s, of width %u, does not fit from pin %u of the %s's %u",
			    srcdrv_quote(srcdrv_span_of(name)).text, *width, *next + 1,
			    finder->config->chip->name, total);
		if (group > 1)
			srcdrv_error_append(finder->error, ", in lanes of %u", group);
		return -EINVAL;
	}
	place(finder, role, *next, &selection);
	*next += *width;
	return 0;
}

/* A dash stands for a lane or a wire that was not captured, as wide as the entry before it. */
static int map_list(struct finder *finder, enum role role, const char *list)
{
	struct srcdrv_span rest = srcdrv_span_of(list), entry;
	u32 next = 0, width = 0, leading = 0;
	struct trace_name name;
	bool more = true;
	int ret = 0;

	while (more && !ret) {
		struct selection first;

		more = srcdrv_span_cut(&rest, ",", &entry);
		snprintf(name.text, sizeof(name.text), "%.*s", (int)entry.len, entry.at);
		if (!strcmp(name.text, "-")) {
			leading += !width;
			next += width;
			continue;
		}
		if (!width && !lookup_name(finder->trace, name.text, &first, finder->error))
			next = min_t(u64, (u64)leading * first.width, WIRE_COUNT);
		ret = map_entry(finder, role, name.text, &next, &width);
	}
	return ret;
}

static int map_role(struct finder *finder, enum role role)
{
	const char *text = finder->map[finder->bank][role];
	struct source_bit *source = finder->wiring->source[finder->bank];
	struct srcdrv_error cause;
	u32 next = 0, width = 0;
	/* A name may have a comma in it. */
	int ret = map_entry(finder, role, text, &next, &width);

	if (ret == -ENOENT && *text)
		ret = map_list(finder, role, text);
	/* One signal can drive both inversion pins. */
	if (role == ROLE_INVERT && width == 1 && role_width(finder, role) == 2)
		attach(finder->wiring, finder->bank, WIRE_INVERT + 1, source[WIRE_INVERT]);
	if (!ret)
		return 0;
	cause = *finder->error;
	return srcdrv_fail(finder->error, -EINVAL, "--map %s%s: %s", roles[role].name,
			   bank_suffix[finder->bank], cause.text);
}

/* Return: the width of the signal with this name and the bank's suffix; 0 if there is none. */
static __printf(3, 4) u32 find(struct finder *finder, struct selection *selection,
			       const char *format, ...)
{
	char name[64];
	va_list args;

	va_start(args, format);
	vsnprintf(name, sizeof(name) - 2, format, args);
	va_end(args);
	strcat(name, bank_suffix[finder->bank]);
	finder->failed = finder->failed ||
			 lookup_pin(finder->trace, name, finder->wiring, selection, finder->error);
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
static void find_lane(struct finder *finder, u32 lane)
{
	const struct srcdrv_pin_names *pins = &finder->config->chip->pins;
	const char *name = pins->lanes[lane], *suffix = pins->wire_suffix;
	u32 wires = group_width(finder, ROLE_DATA), width, wire;
	struct selection found;

	if (lookup_is_channel(finder->trace, name, finder->wiring))
		return;
	width = find(finder, &found, "%s%s", name, suffix);
	if (!width && *suffix)
		width = find(finder, &found, "%s", name);
	if (width == wires)
		place(finder, ROLE_DATA, lane * wires, &found);
	else if (width && found.indexed && found.first_index >= 0 &&
		 found.first_index + width <= wires)
		place(finder, ROLE_DATA, lane * wires + found.first_index, &found);
	else if (width > 1)
		trace_warn(finder->trace, "%s has %u bits, but a lane of the %s has %u; name the bits to use with --map data=",
			 name, width, finder->config->chip->name, wires);

	for (wire = 0; wire < wires && width != wires; wire++)
		if (find(finder, &found, "%s%u%s", name, wire, suffix) == 1 ||
		    find(finder, &found, "%s_%u%s", name, wire, suffix) == 1 ||
		    (*suffix && find(finder, &found, "%s%u", name, wire) == 1))
			place(finder, ROLE_DATA, lane * wires + wire, &found);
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

static void find_role(struct finder *finder, enum role role)
{
	const struct srcdrv_chip *chip = finder->config->chip;
	u64 *present = &finder->wiring->present[finder->bank], before = *present;
	enum wire wire = roles[role].wire;
	struct selection selection;
	u32 lane;

	if (role == ROLE_INVERT)
		find_invert(finder);
	else if (role != ROLE_DATA)
		find_wire(finder, wire, control_pin(finder->config, wire));
	for (lane = 0; role == ROLE_DATA && lane < chip->lanes; lane++)
		find_lane(finder, lane);
	if (role == ROLE_START)
		find_wire(finder, *present == before ? wire : WIRE_START_ALL, chip->pins.start_all);
	if (role == ROLE_FRAME)
		find_wire(finder, wire, "STV");
	if (*present == before &&
	    find(finder, &selection, "%s", roles[role].name) == role_width(finder, role))
		place(finder, role, 0, &selection);
}

static int require(struct finder *finder, enum role role)
{
	const struct srcdrv_config *config = finder->config;
	const struct srcdrv_pin_names *pins = &config->chip->pins;
	bool left = config->shift == SRCDRV_SHIFT_LEFT;
	const char *other = left ? pins->start_right : pins->start_left;
	struct selection selection;

	if (finder->wiring->present[0] & BIT_ULL(roles[role].wire))
		return 0;
	finder->bank = 0;
	if (role == ROLE_START && find(finder, &selection, "%s", other))
		return srcdrv_fail(finder->error, -EINVAL,
				   "the capture has %s but no %s, where the start pulse enters with shift=%s; use --shift %s, or --map start=SIGNAL",
				   other, control_pin(config, WIRE_START), left ? "left" : "right",
				   left ? "right" : "left");
	return srcdrv_fail(finder->error, -EINVAL,
			   "the capture has no %s, the %s's %s pin; name it with --map %s=SIGNAL ('srcdrv signals' lists them)",
			   control_pin(config, roles[role].wire), config->chip->name,
			   roles[role].name, roles[role].name);
}

/* Two banks can share their control pins, but not their data. */
static void settle_banks(struct wiring *wiring, const struct trace *trace,
			 const struct srcdrv_config *config)
{
	enum wire wire;

	wiring->banks = config->banks;
	if (wiring->present[1] && config->chips > 1 && !srcdrv_config_has(config, SRCDRV_KEY_BANKS))
		wiring->banks = 2;
	if (wiring->banks == 2 && !wiring->present[1])
		trace_warn(trace, "banks=2, but no signal's name ends in _b: only the first bank is seen; give --banks 1 if there is no other");
	if (wiring->banks == 1 && wiring->present[1])
		trace_warn(trace, "banks=1, so the signals whose names end in _b are ignored");
	for (wire = WIRE_START; wire < WIRE_FRAME; wire++)
		if (wire != WIRE_START_ALL)
			attach(wiring, 1, wire, wiring->source[0][wire]);
}

static int find_roles(struct finder *finder)
{
	u32 role;

	for (finder->bank = 0; finder->bank < SRCDRV_MAX_BANKS; finder->bank++)
		for (role = 0; role < ARRAY_SIZE(roles); role++)
			if (finder->map[finder->bank][role] && map_role(finder, role))
				return -EINVAL;
	for (finder->bank = 0; finder->bank < SRCDRV_MAX_BANKS; finder->bank++)
		for (role = 0; role < ARRAY_SIZE(roles); role++)
			if (!finder->map[finder->bank][role] &&
			    (role != ROLE_FRAME || !finder->bank))
				find_role(finder, role);
	if (finder->failed)
		return -EINVAL;
	return require(finder, ROLE_CLOCK) ?: require(finder, ROLE_START) ?:
	       require(finder, ROLE_LATCH);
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
		if (parse_map(&finder, maps[i]))
			return -EINVAL;
	if (find_roles(&finder))
		return -EINVAL;
	settle_banks(wiring, trace, config);

	for (bank = 0; bank < wiring->banks; bank++) {
		for (wire = 0; wire < WIRE_COUNT; wire++) {
			const struct source_bit *source = &wiring->source[bank][wire];

			if (source->variable)
				trace_tap(trace, source->variable->signal, source->bit, bank, wire);
		}
	}
	return 0;
}
