// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Connects the pins that the user names with --map ROLE=SIGNAL. */

#include "pins/finder.h"
#include "io/suggest.h"

/**
 * struct role - a name that --map takes for this chip
 * @name: without a bank's suffix
 * @text: where the user's text goes, for each bank
 */
struct role {
	const char *name;
	const char **text[SRCDRV_MAX_BANKS];
};

/* Return: how many there are. */
static u32 list_roles(struct finder *finder, struct role *roles)
{
	const struct wire_group *group;
	u32 count = 0, wire;

	for (group = wire_groups; group->count; group++)
		if (wire_exists(finder->config, 0, group->first))
			roles[count++] = (struct role){ group->role, {
				&finder->map[0][group->first],
				&finder->map[!group->first_bank_only][group->first]
			} };
	for (wire = 0; wire < SIDE_COUNT; wire = max_t(u32, wire + 1, SIDE_CLOCK_N))
		if (side_wire_exists(finder->config, wire))
			roles[count++] = (struct role){ side_wire_role(finder->config, wire), {
				&finder->side_map[0][wire], &finder->side_map[1][wire]
			} };
	return count;
}

/**
 * finder_parse_map() - note one --map option in &finder.map or &finder.side_map
 * @finder: the search
 * @text: ROLE=SIGNAL; must outlive the search
 *
 * Return: 0 or -EINVAL.
 */
int finder_parse_map(struct finder *finder, const char *text)
{
	struct srcdrv_span rest = srcdrv_span_of(text), given;
	struct role roles[WIRE_COUNT + SIDE_COUNT];
	u32 count = list_roles(finder, roles), bank, i;
	char name[64], typed[32];
	struct suggestion suggestion = { .typed = typed };

	srcdrv_span_cut(&rest, "=", &given);
	snprintf(typed, sizeof(typed), "%.*s", (int)given.len, given.at);
	for (i = 0; i < count; i++) {
		for (bank = 0; bank < SRCDRV_MAX_BANKS; bank++) {
			snprintf(name, sizeof(name), "%s%s", roles[i].name, bank_suffix(bank));
			if (srcdrv_span_is(given, name) && strchr(text, '=')) {
				*roles[i].text[bank] = strchr(text, '=') + 1;
				return 0;
			}
		}
		suggest_consider(&suggestion, roles[i].name);
	}
	if (!finder->config->gate && !strncmp(text, "gate-", strlen("gate-")))
		return srcdrv_fail(finder->error, -EINVAL,
				   "--map: %s needs a gate setting, such as --gate nv1047",
				   srcdrv_quote(srcdrv_span_of(text)).text);
	srcdrv_fail(finder->error, -EINVAL, "--map: %s is not ROLE=SIGNAL with a role of %s",
		    srcdrv_quote(srcdrv_span_of(text)).text, roles[0].name);
	for (i = 1; i < count; i++)
		srcdrv_error_append(finder->error, "%s%s", i + 1 < count ? ", " : " or ",
				    roles[i].name);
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
