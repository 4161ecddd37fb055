// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a name to the bits of a capture's variables. */

#include <limits.h>
#include <stdlib.h>

#include "capture/wiring.h"
#include "io/suggest.h"

/**
 * struct search - the variable that suits a name best
 * @vcd: the capture
 * @best: the first of the best rank, or NULL
 * @rank: that rank; lower is better
 * @rival: another signal of the same rank, or NULL
 */
struct search {
	const struct vcd *vcd;
	const struct vcd_variable *best;
	int rank;
	const struct vcd_variable *rival;
};

/* Return: the variable after @variable, the first one for NULL, or NULL after the last. */
static const struct vcd_variable *next_variable(const struct vcd *vcd,
						const struct vcd_variable *variable)
{
	size_t next = variable ? variable - vcd->variables + 1 : 0;

	return next < vcd->variable_count ? &vcd->variables[next] : NULL;
}

/* Whether two variables are parts of one bus, as d[0] and d[1] are. */
static bool same_bus(const struct vcd *vcd, const struct vcd_variable *a,
		     const struct vcd_variable *b)
{
	return a == b || (a->ranged && b->ranged && a->scope == b->scope &&
			  !strcmp(vcd->text + a->name, vcd->text + b->name));
}

static void consider(struct search *search, const struct vcd_variable *variable, int rank)
{
	const struct vcd_variable *best = search->best;

	if (!best || rank < search->rank)
		*search = (struct search){ search->vcd, variable, rank, NULL };
	else if (rank == search->rank && !search->rival && variable->signal != best->signal &&
		 variable->right == best->right)
		search->rival = variable;
}

static int refuse_rival(const struct search *search, const char *name, struct srcdrv_error *error)
{
	struct vcd_name first, second;

	vcd_full_name(search->vcd, search->best, true, &first);
	vcd_full_name(search->vcd, search->rival, true, &second);
	return srcdrv_fail(error, -EINVAL,
			   "%s is ambiguous: there are %.80s and %.80s; give a full name with --map",
			   srcdrv_quote(srcdrv_span_of(name)).text, first.text, second.text);
}

static s32 low_index(const struct vcd_variable *variable)
{
	return min(variable->left, variable->right);
}

static s32 high_index(const struct vcd_variable *variable)
{
	return max(variable->left, variable->right);
}

/* Selects the indices from @right to @left of the bus that @best belongs to. */
static void select_range(const struct vcd *vcd, const struct vcd_variable *best, s32 left,
			 s32 right, struct selection *selection)
{
	const struct vcd_variable *part = NULL;
	u32 i;

	selection->width = abs(left - right) + 1;
	selection->indexed = best->ranged;
	selection->first_index = min(left, right);
	while ((part = next_variable(vcd, part))) {
		if (!part->logic || !same_bus(vcd, part, best))
			continue;
		for (i = 0; i < min_t(u32, selection->width, ARRAY_SIZE(selection->bits)); i++) {
			s32 index = left < right ? right - (s32)i : right + (s32)i;

			if (index >= low_index(part) && index <= high_index(part))
				selection->bits[i] = (struct source_bit){
					part, abs(index - part->right)
				};
		}
	}
}

static void select_bus(const struct vcd *vcd, const struct vcd_variable *best,
		       struct selection *selection)
{
	s32 low = INT_MAX, high = INT_MIN;
	const struct vcd_variable *part = NULL;

	while ((part = next_variable(vcd, part))) {
		if (!part->logic || !same_bus(vcd, part, best))
			continue;
		low = min(low, low_index(part));
		high = max(high, high_index(part));
	}
	if (best->left < best->right)
		select_range(vcd, best, low, high, selection);
	else
		select_range(vcd, best, high, low, selection);
}

/* A whole name beats a tail, and then the same letter case beats another. */
static void search_tails(struct search *search, const char *name, size_t len)
{
	const struct vcd *vcd = search->vcd;
	const struct vcd_variable *variable = NULL;
	struct vcd_name full;

	while ((variable = next_variable(vcd, variable))) {
		const char *own = vcd->text + variable->name, *tail;
		size_t own_len = strlen(own), shared = min(own_len, len);
		size_t full_len = vcd->scopes[variable->scope].length + own_len;

		if (full_len < len ||
		    strncasecmp(own + own_len - shared, name + len - shared, shared))
			continue;
		vcd_full_name(vcd, variable, false, &full);
		tail = full.text + full_len - len;
		if (!strncasecmp(tail, name, len) &&
		    (tail == full.text || tail[-1] == '.' || tail[-1] == '\\'))
			consider(search, variable,
				 2 * (tail != full.text) + !!strncmp(tail, name, len));
	}
}

static int refuse_name(const struct vcd *vcd, const char *name, struct srcdrv_error *error)
{
	const char *dot = strrchr(name, '.');
	struct suggestion suggestion = { .typed = dot ? dot + 1 : name };
	const struct vcd_variable *variable = NULL;

	while ((variable = next_variable(vcd, variable)))
		suggest_consider(&suggestion, vcd->text + variable->name);
	srcdrv_fail(error, -ENOENT, "the capture has no signal %s ('srcdrv signals' lists them)",
		    srcdrv_quote(srcdrv_span_of(name)).text);
	suggest_append(&suggestion, "", error);
	return -ENOENT;
}

/**
 * lookup_name() - find what the user named
 * @vcd: the capture
 * @name: a full dotted name or a unique tail of one, perhaps with an index or a range
 * @selection: receives its bits
 * @error: receives the reason for a failure
 *
 * Return: 0, -ENOENT if there is no such name, or -EINVAL.
 */
int lookup_name(const struct vcd *vcd, const char *name, struct selection *selection,
		struct srcdrv_error *error)
{
	struct search search = { .vcd = vcd };
	size_t len = strlen(name);
	s32 left = 0, right = 0;

	*selection = (struct selection){};
	search_tails(&search, name, len);
	if (!search.best) {
		len = vcd_split_range(name, &left, &right);
		search_tails(&search, name, len);
	}
	if (!search.best)
		return refuse_name(vcd, name, error);
	if (search.rival)
		return refuse_rival(&search, name, error);
	if (!search.best->logic)
		return srcdrv_fail(error, -EINVAL, "%s is a real, a string or an event, not a wire",
				   srcdrv_quote(srcdrv_span_of(name)).text);
	if (!name[len]) {
		select_bus(vcd, search.best, selection);
		return 0;
	}
	select_range(vcd, search.best, left, right, selection);
	if (selection->bits[0].variable &&
	    selection->bits[min_t(u32, selection->width, WIRE_INVERT) - 1].variable)
		return 0;
	return srcdrv_fail(error, -EINVAL, "%s is outside that signal's range",
			   srcdrv_quote(srcdrv_span_of(name)).text);
}

/* Whether @own is @pin in any letter case, perhaps escaped or after a dotted prefix. */
static bool names_pin(const char *own, const char *pin)
{
	const char *dot = strrchr(own, '.');

	own = dot ? dot + 1 : own + (*own == '\\');
	return !strcasecmp(own, pin);
}

/* A net has the same name again in each module that it enters. */
static bool is_wired(const struct vcd *vcd, const struct wiring *wiring,
		     const struct vcd_variable *variable, const char *pin)
{
	u32 bank, wire;

	for (bank = 0; bank < SRCDRV_MAX_BANKS; bank++) {
		for (wire = 0; wire < WIRE_COUNT; wire++) {
			const struct vcd_variable *wired = wiring->source[bank][wire].variable;

			if (wired && wired->signal == variable->signal &&
			    names_pin(vcd->text + wired->name, pin))
				return true;
		}
	}
	return false;
}

/**
 * lookup_is_channel() - whether a lane's name is that of a logic analyser's channel
 * @vcd: the capture
 * @lane: such as D1, whose wires D10 to D15 would then be other channels
 * @wiring: with the clock found
 *
 * Return: whether the clock is on a channel, D and a number, and @lane is a single wire too.
 */
bool lookup_is_channel(const struct vcd *vcd, const char *lane, const struct wiring *wiring)
{
	const struct vcd_variable *clock = wiring->source[0][WIRE_CLOCK].variable, *variable = NULL;

	if (!clock || vcd->text[clock->name] != 'D' || !isdigit((u8)vcd->text[clock->name + 1]))
		return false;
	while ((variable = next_variable(vcd, variable)))
		if (!variable->ranged && variable->width == 1 &&
		    !strcmp(vcd->text + variable->name, lane))
			return true;
	return false;
}

/**
 * lookup_pin() - find a pin by its name alone
 * @vcd: the capture
 * @pin: the name
 * @wiring: the pins found so far; their variables are passed over
 * @selection: receives its bits; none if it is not there
 * @error: receives the reason for a failure
 *
 * Of several, the one beside the clock is taken, or else the one nearest the top:
 * further down are the design's inner signals and the later chips' start pins.
 *
 * Return: 0, or -EINVAL if that leaves a choice.
 */
int lookup_pin(const struct vcd *vcd, const char *pin, const struct wiring *wiring,
	       struct selection *selection, struct srcdrv_error *error)
{
	const struct vcd_variable *clock = wiring->source[0][WIRE_CLOCK].variable;
	const struct vcd_variable *variable = NULL;
	struct search search = { .vcd = vcd };

	*selection = (struct selection){};
	while ((variable = next_variable(vcd, variable))) {
		if (!variable->logic || !names_pin(vcd->text + variable->name, pin) ||
		    is_wired(vcd, wiring, variable, pin))
			continue;
		consider(&search, variable, clock && clock->scope == variable->scope ?
			 -1 : vcd->scopes[variable->scope].depth);
	}
	if (search.rival)
		return refuse_rival(&search, pin, error);
	if (search.best)
		select_bus(vcd, search.best, selection);
	return 0;
}
