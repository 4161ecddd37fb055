// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Turns guesses at the pins into --map options. The user confirms them by giving them. */

#include <math.h>
#include <stdlib.h>

#include "pins/pin-guess.h"
#include "pins/signal-search.h"

#define MAX_RIVALS_NAMED	3

static const struct {
	const char *role;
	enum wire wire;
} roles[GUESS_COUNT] = {
	[GUESS_CLOCK] = { "clock", WIRE_CLOCK },
	[GUESS_START] = { "start", WIRE_START },
	[GUESS_LATCH] = { "latch", WIRE_LATCH },
	[GUESS_POLARITY] = { "polarity", WIRE_POLARITY },
};

/* Return: within @name, the wire's name without its scopes if --map finds it by that. */
static const char *short_name(const struct trace *trace, const struct source_bit *source,
			      struct trace_name *name)
{
	const struct trace_variable *variable = source->variable;
	const char *own = name->text + trace->scopes[variable->scope].length;
	s32 step = variable->left < variable->right ? -1 : 1;
	struct srcdrv_error ambiguous;
	struct selection found;

	trace_full_name(trace, variable, false, name);
	if (variable->ranged || variable->width > 1)
		sprintf(name->text + strlen(name->text), "[%d]",
			variable->right + step * (s32)source->bit);
	if (signal_search_name(trace, own, &found, &ambiguous) || !found.bits[0].variable ||
	    found.bits[0].variable->signal != variable->signal)
		return name->text;
	return own;
}

/**
 * map_option() - the option that gives a wire a role
 * @trace: the capture
 * @role: as --map takes it
 * @source: the wire
 *
 * Return: the option, quoted for a shell where that is needed.
 */
struct srcdrv_error map_option(const struct trace *trace, const char *role,
			       const struct source_bit *source)
{
	struct trace_name name;
	const char *text = short_name(trace, source, &name), *at, *quote;
	struct srcdrv_error option;

	for (at = text; isalnum((u8)*at) || (*at && strchr("_./:-", *at)); at++)
		;
	quote = *at || source->inverted ? "'" : "";
	srcdrv_error_set(&option, "--map %s%s=%s", quote, role, source->inverted ? "!" : "");
	for (at = text; *at; at++)
		srcdrv_error_append(&option, "%c%s", *at, *at == '\'' ? "\\''" : "");
	srcdrv_error_append(&option, "%s", quote);
	return option;
}

static bool needs_inverting(const struct guess *guess, enum guessed role)
{
	const struct srcdrv_chip *chip = guess->config->chip;

	if (role != GUESS_START && role != GUESS_LATCH)
		return false;
	return pulse_level(guess->wires[role]) ==
	       (role == GUESS_START ? chip->start_active_low : chip->latch_active_low);
}

static void append_evidence(const struct guess *guess, enum guessed role, struct srcdrv_error *text)
{
	const struct wire_activity *wire = guess->wires[role], *start = guess->wires[GUESS_START];
	const struct wire_activity *clock = guess->wires[GUESS_CLOCK];
	const char *level = pulse_level(wire) ? "high" : "low";
	double clocks = clock ? round(pulse_width(wire) / clock->period) : 0;

	if (role == GUESS_CLOCK && start)
		srcdrv_error_append(text, "it runs steadily, %.0f times in a line",
				    start->period / wire->period);
	else if (role == GUESS_CLOCK)
		srcdrv_error_append(text, "it runs steadily, and changes most often");
	else if (role == GUESS_POLARITY)
		srcdrv_error_append(text, "it keeps its level for whole lines");
	else if (clock)
		srcdrv_error_append(text, "it is %s once in a line, for about %.0f clock%s",
				    level, fmax(clocks, 1), clocks > 1 ? "s" : "");
	else
		srcdrv_error_append(text, "it is %s once in a line, for %.2g %% of it", level,
				    100 * pulse_width(wire) / wire->period);
}

static void append_rivals(const struct trace *trace, const struct guess *guess, enum guessed role,
			  struct srcdrv_error *text)
{
	struct trace_name name;
	u32 count = 0, i;

	for (i = 0; i < guess->activity.count; i++) {
		const struct wire_activity *wire = &guess->activity.wires[i];

		if (guess->rivals[role][i] && wire != guess->wires[role] &&
		    count++ < MAX_RIVALS_NAMED)
			srcdrv_error_append(text, "%s%.40s",
					    count > 1 ? ", " : "; but it could also be ",
					    short_name(trace, &wire->source, &name));
	}
	if (count > MAX_RIVALS_NAMED)
		srcdrv_error_append(text, " or %u more", count - MAX_RIVALS_NAMED);
}

/* Each guess is a warning with its reason, and @options collects them. */
static void tell(const struct trace *trace, const struct guess *guess, enum guessed role,
		 struct srcdrv_error *options)
{
	struct source_bit source = guess->wires[role]->source;
	struct srcdrv_error option, text;

	source.inverted = needs_inverting(guess, role);
	option = map_option(trace, roles[role].role, &source);
	srcdrv_error_set(&text, "a guess, %s: ", option.text);
	append_evidence(guess, role, &text);
	append_rivals(trace, guess, role, &text);
	trace_warn(trace, "%s", text.text);
	srcdrv_error_append(options, " %s", option.text);
}

static void advise(const struct trace *trace, const struct guess *guess, struct srcdrv_error *error)
{
	static const char confirm[] = "; if the guesses are right, add";
	struct srcdrv_error options = {};
	u32 role, missing = GUESS_COUNT;

	for (role = 0; role < GUESS_COUNT; role++) {
		if (guess->named[role] || (role == GUESS_CLOCK && guess->clockless))
			continue;
		if (guess->wires[role])
			tell(trace, guess, role, &options);
		else if (role != GUESS_POLARITY)
			missing = min(missing, role);
	}
	if (missing < GUESS_COUNT)
		srcdrv_error_append(error, "; no wire behaves like the %s pin, so name it with --map %s=SIGNAL ('srcdrv signals' lists them)",
				    roles[missing].role, roles[missing].role);
	else if (strlen(error->text) + strlen(confirm) + strlen(options.text) < sizeof(error->text))
		srcdrv_error_append(error, "%s%s", confirm, options.text);
	else
		srcdrv_error_append(error, "%s their --map options", confirm);
	if (missing == GUESS_CLOCK)
		srcdrv_error_append(error, "; or, if each sample is a bus clock, give its rate, such as --bus-clock 32.5MHz");
}

/**
 * advise_on_pins() - say how to name the pins that a capture's names did not give
 * @trace: one that has not been tapped or read; it is of no further use
 * @wiring: the pins that were found
 * @config: resolved settings
 * @clockless: the user has said that there is no clock wire
 * @error: says which pin is missing, and receives the advice after that
 *
 * Return: a negative error number, since a guess is never acted on.
 */
int advise_on_pins(struct trace *trace, const struct wiring *wiring,
		   const struct srcdrv_config *config, bool clockless, struct srcdrv_error *error)
{
	struct guess *guess = calloc(1, sizeof(*guess));
	struct srcdrv_error unreadable;
	u32 role;

	if (!guess)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	guess->config = config;
	guess->clockless = clockless;
	for (role = 0; role < GUESS_COUNT; role++)
		if (wiring->source[0][roles[role].wire].variable)
			guess->named[role] = activity_add(&guess->activity,
							  wiring->source[0][roles[role].wire]);
	if (activity_record(&guess->activity, trace, &unreadable)) {
		*error = unreadable;
	} else {
		guess_pins(guess);
		advise(trace, guess, error);
	}
	free(guess);
	return -EINVAL;
}
