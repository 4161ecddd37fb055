// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Connects the pins that the user names with --map ROLE=SIGNAL. */

#include "capture/finder.h"
#include "io/suggest.h"

/* Appends "clock, start, ... or frame": first the roles of each bank, then the panel's. */
static void list_roles(struct srcdrv_error *error)
{
	const struct wire_group *group;
	const char *roles[WIRE_COUNT];
	u32 count = 0, i;

	for (group = wire_groups; group->count; group++)
		if (group->role && !group->first_bank_only)
			roles[count++] = group->role;
	for (group = wire_groups; group->count; group++)
		if (group->role && group->first_bank_only)
			roles[count++] = group->role;
	for (i = 0; i < count; i++) {
		if (i)
			srcdrv_error_append(error, i + 1 < count ? ", " : " or ");
		srcdrv_error_append(error, "%s", roles[i]);
	}
}

/**
 * finder_parse_map() - note one --map option in &finder.map
 * @finder: the search
 * @text: ROLE=SIGNAL; must outlive the search
 *
 * Return: 0 or -EINVAL.
 */
int finder_parse_map(struct finder *finder, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text), given;
	char name[32], typed[32];
	struct suggestion suggestion = { .typed = typed };
	const struct wire_group *group;
	u32 bank;

	srcdrv_span_cut(&rest, "=", &given);
	snprintf(typed, sizeof(typed), "%.*s", (int)given.len, given.at);
	for (group = wire_groups; group->count; group++) {
		if (!group->role)
			continue;
		for (bank = 0; bank < SRCDRV_MAX_BANKS; bank++) {
			snprintf(name, sizeof(name), "%s%s", group->role, bank_suffix(bank));
			if (srcdrv_span_is(given, name) && strchr(text, '=')) {
				finder->map[group->first_bank_only ? 0 : bank][group->first] =
					strchr(text, '=') + 1;
				return 0;
			}
		}
		suggest_consider(&suggestion, group->role);
	}
	srcdrv_fail(finder->error, -EINVAL, "--map: %s is not ROLE=SIGNAL with a role of ",
		    srcdrv_quote(srcdrv_span_of(text)).text);
	list_roles(finder->error);
	if (strchr(text, '='))
		suggest_append(&suggestion, "", finder->error);
	return -EINVAL;
}

/* Connects one entry of a list from pin @next of a role, and moves @next on. */
static int map_entry(struct finder *finder, const struct wire_group *group, const char *name,
		     u32 *next, u32 *width)
{
	u32 unit = unit_width(finder, group), total = role_width(finder, group);
	struct selection selection;
	int ret = signal_search_name(finder->trace, name, &selection, finder->error);

	if (ret)
		return ret;
	*width = selection.width;
	if (*next + *width > total ||
	    (*next % unit + *width > unit && (*next % unit || *width % unit))) {
		srcdrv_error_set(finder->error,
				 "%s, of width %u, does not fit from pin %u of the %s's %u",
				 srcdrv_quote(srcdrv_span_of(name)).text, *width, *next + 1,
				 finder->config->chip->name, total);
		if (unit > 1)
			srcdrv_error_append(finder->error, ", in lanes of %u", unit);
		return -EINVAL;
	}
	connect_pins(finder, group, *next, &selection);
	*next += *width;
	return 0;
}

/* A dash stands for a lane or a wire that was not captured, as wide as the entry before it. */
static int map_list(struct finder *finder, const struct wire_group *group, const char *list)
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
		if (!width && !signal_search_name(finder->trace, name.text, &first, finder->error))
			next = min_t(u64, (u64)leading * first.width, WIRE_COUNT);
		ret = map_entry(finder, group, name.text, &next, &width);
	}
	return ret;
}

/**
 * finder_map_role() - connect a role of the current bank as the user said
 * @finder: the search
 * @group: a role that has a text in &finder.map
 *
 * Return: 0 or -EINVAL.
 */
int finder_map_role(struct finder *finder, const struct wire_group *group)
{
	const char *text = finder->map[finder->bank][group->first];
	struct source_bit *source = finder->wiring->source[finder->bank];
	struct srcdrv_error cause;
	u32 next = 0, width = 0;
	/* Try the whole text as one name first, since a name may contain a comma. */
	int ret = map_entry(finder, group, text, &next, &width);

	if (ret == -ENOENT && *text)
		ret = map_list(finder, group, text);
	/* One signal can drive both inversion pins. */
	if (group->first == WIRE_INVERT && width == 1 && role_width(finder, group) == 2)
		attach(finder->wiring, finder->bank, WIRE_INVERT + 1, source[WIRE_INVERT]);
	if (!ret)
		return 0;
	cause = *finder->error;
	return srcdrv_fail(finder->error, -EINVAL, "--map %s%s: %s", group->role,
			   bank_suffix(finder->bank), cause.text);
}
