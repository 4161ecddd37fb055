// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a name to the bits of a capture's variables. */

#include "pins/signal-search.h"
#include "io/suggest.h"

/* Between a scope and what is in it. Vivado writes the second, and Quartus the third. */
#define SEPARATORS	"./|"

/* The words of an unpacked array have these around their indices. */
static const char *const brackets[] = { "[]", "()" };

/**
 * struct search - the variable that suits a name best
 * @trace: the capture
 * @best: the first of the best rank, or NULL
 * @rank: the rank of @best; lower is better
 * @rival: another signal of the same rank, or NULL
 */
struct search {
	const struct trace *trace;
	const struct trace_variable *best;
	int rank;
	const struct trace_variable *rival;
};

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
		    (tail == full.text || strchr(SEPARATORS "\\", tail[-1])))
			consider(search, variable,
				 2 * (tail != full.text) + !!strncmp(tail, name, len));
	}
}

/* Return: @name without its scopes. A slash at the very beginning marks an inverted signal. */
static const char *last_part(const char *name)
{
	const char *part = name + strlen(name);

	while (part > name && !strchr(SEPARATORS, part[-1]))
		part--;
	return part == name + 1 && *name == '/' ? name : part + (part == name && *name == '\\');
}

static int refuse_name(const struct trace *trace, const char *name, struct srcdrv_error *error)
{
	struct suggestion suggestion = { .typed = last_part(name) };
	const struct trace_variable *variable = NULL;

	while ((variable = next_variable(trace, variable)))
		suggest_consider(&suggestion, last_part(trace->text + variable->name));
	srcdrv_fail(error, -ENOENT, "the capture has no signal %s ('srcdrv signals' lists them)",
		    srcdrv_quote(srcdrv_span_of(name)).text);
	suggest_append(&suggestion, "", error);
	return -ENOENT;
}

/* The names that an array's first word may have: two kinds of bracket, counting from 0 or 1. */
#define FIRST_WORDS	(2 * ARRAY_SIZE(brackets))

/* Return: that word's index. */
static s32 name_first_word(const char *array, u32 attempt, struct trace_name *name)
{
	const char *pair = brackets[attempt % ARRAY_SIZE(brackets)];
	s32 index = attempt / ARRAY_SIZE(brackets);

	snprintf(name->text, sizeof(name->text), "%s%c%d%c", array, pair[0], index, pair[1]);
	return index;
}

static int search_array(const struct trace *trace, const char *name, struct selection *selection,
			struct srcdrv_error *error)
{
	struct search search = { .trace = trace };
	struct trace_name word;
	s32 index = 0;
	u32 attempt;

	for (attempt = 0; attempt < FIRST_WORDS && !search.best; attempt++) {
		index = name_first_word(name, attempt, &word);
		search_tails(&search, word.text, strlen(word.text));
	}
	if (!search.best || !search.best->logic)
		return refuse_name(trace, name, error);
	if (search.rival)
		return refuse_rival(&search, name, error);
	select_array(trace, search.best, index, selection);
	return 0;
}

static int search_name(const struct trace *trace, const char *name, struct selection *selection,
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
		return search_array(trace, name, selection, error);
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

/**
 * signal_search_name() - find what the user named
 * @trace: the capture
 * @name: a full name or a unique tail of one, perhaps with an index or a range; or an
 *	array. A "!" in front inverts it, unless a variable has that in its own name.
 * @selection: receives its bits
 * @error: receives the reason for a failure
 *
 * Return: 0, -ENOENT if there is no such name, or -EINVAL.
 */
int signal_search_name(const struct trace *trace, const char *name, struct selection *selection,
		       struct srcdrv_error *error)
{
	int ret = search_name(trace, name, selection, error);
	u32 i;

	if (ret != -ENOENT || name[0] != '!' || !name[1])
		return ret;
	ret = search_name(trace, name + 1, selection, error);
	for (i = 0; i < ARRAY_SIZE(selection->bits); i++)
		selection->bits[i].inverted = true;
	return ret;
}

/* Whether @own is @pin in any letter case, perhaps escaped or after scopes. L/R is a pin too. */
static bool names_pin(const char *own, const char *pin)
{
	size_t own_len = strlen(own), len = strlen(pin);
	const char *tail = own + own_len - min(len, own_len);

	if (strcasecmp(tail, pin))
		return false;
	if (tail == own + 1)
		return *own == '\\' || *own == '.' || *own == '|';
	return tail == own || strchr(SEPARATORS, tail[-1]);
}

/* Return: the length of the scopes that are written into a variable's own name. */
static size_t prefix_length(const char *own, const char *pin)
{
	return pin ? strlen(own) - strlen(pin) : (size_t)(last_part(own) - own);
}

/**
 * signal_depth() - how deep in the hierarchy a variable is
 * @trace: the capture
 * @variable: one of its variables
 * @pin: the name that it was found by, in which a slash is no scope; or NULL
 *
 * Return: the number of its scopes, with those that are written into its name.
 */
u32 signal_depth(const struct trace *trace, const struct trace_variable *variable, const char *pin)
{
	const char *own = trace->text + variable->name;
	size_t left = prefix_length(own, pin && names_pin(own, pin) ? pin : NULL);
	u32 depth = trace->scopes[variable->scope].depth;

	while (left--)
		depth += !!strchr(SEPARATORS, own[left]);
	return depth;
}

static bool is_beside(const struct trace *trace, const struct trace_variable *anchor,
		      const struct trace_variable *variable, const char *pin)
{
	const char *own = trace->text + variable->name, *other = trace->text + anchor->name;
	size_t len, other_len;

	other += *other == '\\';
	own += *own == '\\';
	len = prefix_length(own, pin);
	other_len = prefix_length(other, NULL);
	return anchor->scope == variable->scope && len == other_len && !strncmp(own, other, len);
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
	const struct trace_variable *clock = wiring_anchor(wiring), *variable = NULL;

	if (!clock || trace->text[clock->name] != 'D' || !isdigit((u8)trace->text[clock->name + 1]))
		return false;
	while ((variable = next_variable(trace, variable)))
		if (!variable->ranged && variable->width == 1 &&
		    !strcmp(trace->text + variable->name, lane))
			return true;
	return false;
}

static void search_pin(struct search *search, const char *pin, const struct wiring *wiring)
{
	const struct trace_variable *anchor = wiring_anchor(wiring), *variable = NULL;
	const struct trace *trace = search->trace;

	while ((variable = next_variable(trace, variable))) {
		if (!variable->logic || !names_pin(trace->text + variable->name, pin) ||
		    is_wired(trace, wiring, variable, pin))
			continue;
		consider(search, variable, anchor && is_beside(trace, anchor, variable, pin) ?
			 -1 : (int)signal_depth(trace, variable, pin));
	}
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
	struct search search = { .trace = trace };

	*selection = (struct selection){};
	search_pin(&search, pin, wiring);
	if (search.rival)
		return refuse_rival(&search, pin, error);
	if (search.best)
		select_bus(trace, search.best, selection);
	return 0;
}

/**
 * signal_search_array() - find an unpacked array by its name alone
 * @trace: the capture
 * @name: without an index
 * @wiring: as for signal_search_pin()
 * @selection: receives its bits; none if it is not there
 * @error: receives the reason for a failure
 *
 * Return: as signal_search_pin().
 */
int signal_search_array(const struct trace *trace, const char *name, const struct wiring *wiring,
			struct selection *selection, struct srcdrv_error *error)
{
	struct search search = { .trace = trace };
	struct trace_name word;
	s32 index = 0;
	u32 attempt;

	*selection = (struct selection){};
	for (attempt = 0; attempt < FIRST_WORDS && !search.best; attempt++) {
		index = name_first_word(name, attempt, &word);
		search_pin(&search, word.text, wiring);
	}
	if (search.rival)
		return refuse_rival(&search, name, error);
	if (search.best)
		select_array(trace, search.best, index, selection);
	return 0;
}
