// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a name to the bits of a capture's variables. */

#include <limits.h>
#include <stdlib.h>

#include "capture/signal-search.h"
#include "io/suggest.h"

/**
 * struct search - the variable that suits a name best
 * @trace: the capture
 * @best: the first of the best rank, or NULL
 * @rank: that rank; lower is better
 * @rival: another signal of the same rank, or NULL
 */
struct search {
	const struct trace *trace;
	const struct trace_variable *best;
	int rank;
	const struct trace_variable *rival;
};

/* Return: the variable after @variable, the first one for NULL, or NULL after the last. */
static const struct trace_variable *next_variable(const struct trace *trace,
						  const struct trace_variable *variable)
{
	size_t next = variable ? variable - trace->variables + 1 : 0;

	return next < trace->variable_count ? &trace->variables[next] : NULL;
}

/* Whether two variables are parts of one bus, as d[0] and d[1] are. */
static bool same_bus(const struct trace *trace, const struct trace_variable *a,
		     const struct trace_variable *b)
{
	return a == b || (a->ranged && b->ranged && a->scope == b->scope &&
			  !strcmp(trace->text + a->name, trace->text + b->name));
}

static void consider(struct search *search, const struct trace_variable *variable, int rank)
{
	const struct trace_variable *best = search->best;

	if (!best || rank < search->rank)
		*search = (struct search){ search->trace, variable, rank, NULL };
	else if (rank == search->rank && !search->rival && variable->signal != best->signal &&
		 variable->right == best->right)
		search->rival = variable;
}

static int refuse_rival(const struct search *search, const char *name, struct srcdrv_error *error)
{
	struct trace_name first, second;

	trace_full_name(search->trace, search->best, true, &first);
	trace_full_name(search->trace, search->rival, true, &second);
	return srcdrv_fail(error, -EINVAL,
			   "%s is ambiguous: there are %.80s and %.80s; give a full name with --map",
			   srcdrv_quote(srcdrv_span_of(name)).text, first.text, second.text);
}

static s32 low_index(const struct trace_variable *variable)
{
	return min(variable->left, variable->right);
}

static s32 high_index(const struct trace_variable *variable)
{
	return max(variable->left, variable->right);
}

/* Selects the indices from @right to @left of the bus that @best belongs to. */
static void select_range(const struct trace *trace, const struct trace_variable *best, s32 left,
			 s32 right, struct selection *selection)
{
	const struct trace_variable *part = NULL;
	u32 i;

	selection->width = abs(left - right) + 1;
	selection->indexed = best->ranged;
	selection->first_index = min(left, right);
	while ((part = next_variable(trace, part))) {
		if (!part->logic || !same_bus(trace, part, best))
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

static void select_bus(const struct trace *trace, const struct trace_variable *best,
		       struct selection *selection)
{
	s32 low = INT_MAX, high = INT_MIN;
	const struct trace_variable *part = NULL;

	while ((part = next_variable(trace, part))) {
		if (!part->logic || !same_bus(trace, part, best))
			continue;
		low = min(low, low_index(part));
		high = max(high, high_index(part));
	}
	if (best->left < best->right)
		select_range(trace, best, low, high, selection);
	else
		select_range(trace, best, high, low, selection);
}

/* A whole name ranks above a tail; after that, the exact letter case ranks first. */
static void search_tails(struct search *search, const char *name, size_t len)
{
	const struct trace *trace = search->trace;
	const struct trace_variable *variable = NULL;
	struct trace_name full;

	while ((variable = next_variable(trace, variable))) {
		const char *own = trace->text + variable->name, *tail;
		size_t own_len = strlen(own), shared = min(own_len, len);
		size_t full_len = trace->scopes[variable->scope].length + own_len;

		if (full_len < len ||
		    strncasecmp(own + own_len - shared, name + len - shared, shared))
			continue;
		trace_full_name(trace, variable, false, &full);
		tail = full.text + full_len - len;
		if (!strncasecmp(tail, name, len) &&
		    (tail == full.text || tail[-1] == '.' || tail[-1] == '\\'))
			consider(search, variable,
				 2 * (tail != full.text) + !!strncmp(tail, name, len));
	}
}

static int refuse_name(const struct trace *trace, const char *name, struct srcdrv_error *error)
{
	const char *dot = strrchr(name, '.');
	struct suggestion suggestion = { .typed = dot ? dot + 1 : name };
	const struct trace_variable *variable = NULL;

	while ((variable = next_variable(trace, variable)))
		suggest_consider(&suggestion, trace->text + variable->name);
	srcdrv_fail(error, -ENOENT, "the capture has no signal %s ('srcdrv signals' lists them)",
		    srcdrv_quote(srcdrv_span_of(name)).text);
	suggest_append(&suggestion, "", error);
	return -ENOENT;
}

/**
 * signal_search_name() - find what the user named
 * @trace: the capture
 * @name: a full dotted name or a unique tail of one, perhaps with an index or a range
 * @selection: receives its bits
 * @error: receives the reason for a failure
 *
 * Return: 0, -ENOENT if there is no such name, or -EINVAL.
 */
int signal_search_name(const struct trace *trace, const char *name, struct selection *selection,
		       struct srcdrv_error *error)
{
	struct search search = { .trace = trace };
	size_t len = strlen(name);
	s32 left = 0, right = 0;

	*selection = (struct selection){};
	search_tails(&search, name, len);
	if (!search.best) {
		len = trace_split_range(name, &left, &right);
		search_tails(&search, name, len);
	}
	if (!search.best)
		return refuse_name(trace, name, error);
	if (search.rival)
		return refuse_rival(&search, name, error);
	if (!search.best->logic)
		return srcdrv_fail(error, -EINVAL, "%s is a real, a string or an event, not a wire",
				   srcdrv_quote(srcdrv_span_of(name)).text);
	if (!name[len]) {
		select_bus(trace, search.best, selection);
		return 0;
	}
	select_range(trace, search.best, left, right, selection);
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

/* A net is declared again in each module that it enters, so compare signals and names. */
static bool is_wired(const struct trace *trace, const struct wiring *wiring,
		     const struct trace_variable *variable, const char *pin)
{
	u32 bank, wire;

	for (bank = 0; bank < SRCDRV_MAX_BANKS; bank++) {
		for (wire = 0; wire < WIRE_COUNT; wire++) {
			const struct trace_variable *wired = wiring->source[bank][wire].variable;

			if (wired && wired->signal == variable->signal &&
			    names_pin(trace->text + wired->name, pin))
				return true;
		}
	}
	return false;
}

/**
 * signal_is_channel() - whether a lane's name is that of a logic analyser's channel
 * @trace: the capture
 * @lane: such as D1, whose wires D10 to D15 would then be other channels
 * @wiring: with the clock found
 *
 * Return: whether the clock is on a channel, D and a number, and @lane is a single wire too.
 */
bool signal_is_channel(const struct trace *trace, const char *lane, const struct wiring *wiring)
{
	const struct trace_variable *clock = wiring->source[0][WIRE_CLOCK].variable,
*variable = NULL;

	if (!clock || trace->text[clock->name] != 'D' || !isdigit((u8)trace->text[clock->name + 1]))
		return false;
	while ((variable = next_variable(trace, variable)))
		if (!variable->ranged && variable->width == 1 &&
		    !strcmp(trace->text + variable->name, lane))
			return true;
	return false;
}

/**
 * signal_search_pin() - find a pin by its name alone
 * @trace: the capture
 * @pin: the name
 * @wiring: the pins found so far; their variables are passed over
 * @selection: receives its bits; none if it is not there
 * @error: receives the reason for a failure
 *
 * Of several, the one beside the clock is taken, or else the one nearest the top:
 * further down are the design's inner signals and the later chips' start pins.
 *
 * Return: 0, or -EINVAL if that still leaves several.
 */
int signal_search_pin(const struct trace *trace, const char *pin, const struct wiring *wiring,
		      struct selection *selection, struct srcdrv_error *error)
{
	const struct trace_variable *clock = wiring->source[0][WIRE_CLOCK].variable;
	const struct trace_variable *variable = NULL;
	struct search search = { .trace = trace };

	*selection = (struct selection){};
	while ((variable = next_variable(trace, variable))) {
		if (!variable->logic || !names_pin(trace->text + variable->name, pin) ||
		    is_wired(trace, wiring, variable, pin))
			continue;
		consider(&search, variable, clock && clock->scope == variable->scope ?
			 -1 : trace->scopes[variable->scope].depth);
	}
	if (search.rival)
		return refuse_rival(&search, pin, error);
	if (search.best)
		select_bus(trace, search.best, selection);
	return 0;
}
