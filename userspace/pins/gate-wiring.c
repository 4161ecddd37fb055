// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds the gate pins in a capture by their usual names. */

#include "pins/finder.h"

#define FIND(finder, ...)	find_any(finder, (const char *const[]){ __VA_ARGS__, NULL })

static u32 depth_of(const struct finder *finder, struct source_bit source)
{
	return finder->trace->scopes[source.variable->scope].depth;
}

/* Names such as OE are common inside a design, so take the one nearest the top. */
static struct source_bit find_any(const struct finder *finder, const char *const *names)
{
	struct wiring others = *finder->wiring;
	struct source_bit best = {};
	struct srcdrv_error ambiguous;
	struct selection found;

	/* STV has already been taken for the frame signal. */
	others.source[0][WIRE_FRAME].variable = NULL;
	for (; *names; names++) {
		if (signal_search_pin(finder->trace, *names, &others, &found, &ambiguous)) {
			if (finder->config->gate)
				trace_warn(finder->trace, "%s", ambiguous.text);
			continue;
		}
		if (found.width == 1 && found.bits[0].variable &&
		    (!best.variable || depth_of(finder, found.bits[0]) < depth_of(finder, best)))
			best = found.bits[0];
	}
	return best;
}

static void hint_at_setting(const struct finder *finder)
{
	struct source_bit pin = FIND(finder, "gate_clock", "CPV", "CKV", "gate_off", "OEV");
	struct trace_name name;

	if (!pin.variable && FIND(finder, "gate_start", "STV", "STVU", "STVD").variable)
		pin = FIND(finder, "OE");
	if (!pin.variable)
		return;
	trace_full_name(finder->trace, pin.variable, true, &name);
	trace_warn(finder->trace,
		   "%.100s looks like a gate pin; the gate pins are checked, and the rows follow them, only with a gate setting such as --gate nv1047",
		   name.text);
}

/* A gate driver has a start pin at each end; the one that is not the input is the carry. */
static void find_start(struct finder *finder)
{
	const struct srcdrv_gate_pin_names *pins = &finder->config->gate->pins;
	bool forward = finder->config->scan == SRCDRV_SCAN_FORWARD;
	const char *own = forward ? pins->start_forward : pins->start_reverse;
	const char *other = forward ? pins->start_reverse : pins->start_forward;
	const char *usual = forward ? "STVU" : "STVD", *unusual = forward ? "STVD" : "STVU";
	struct wiring *wiring = finder->wiring;
	struct source_bit carry;

	if (!strcasecmp(other, usual) || !strcasecmp(own, unusual)) {
		usual = own;
		unusual = other;
	}
	attach(wiring, 0, WIRE_GATE_START, FIND(finder, "gate_start", own, "STV", usual));
	/* Panels disagree on which of STVU and STVD scans downward, so either will do alone. */
	if (strcasecmp(unusual, other))
		attach(wiring, 0, WIRE_GATE_START, FIND(finder, unusual));
	carry = FIND(finder, unusual);
	if (carry.variable && !wiring->side_source[0][SIDE_GATE_CARRY].variable) {
		wiring->side_source[0][SIDE_GATE_CARRY] = carry;
		wiring->side_present[0] |= BIT(SIDE_GATE_CARRY);
	}
}

/* Gate-start marks the frames only if the top row is the first that it reaches. */
static void settle_frame(struct finder *finder)
{
	struct wiring *wiring = finder->wiring;
	struct source_bit *sources = wiring->source[0];

	if (!finder->config->gate_offset) {
		attach(wiring, 0, WIRE_FRAME, sources[WIRE_GATE_START]);
	} else if (!finder->map[0][WIRE_FRAME] &&
		   sources[WIRE_FRAME].variable == sources[WIRE_GATE_START].variable) {
		sources[WIRE_FRAME] = (struct source_bit){};
		wiring->present[0] &= ~WIRE(FRAME);
	}
}

/**
 * finder_find_gate_pins() - connect the gate pins that --map has not named
 * @finder: the search, after all other pins have been found
 *
 * Without a gate setting nothing is connected, but such pins get a hint.
 */
void finder_find_gate_pins(struct finder *finder)
{
	const struct srcdrv_gate *gate = finder->config->gate;
	const char *clock;

	if (!gate) {
		hint_at_setting(finder);
		return;
	}
	/* In a capture, CLK is almost always the controller's own clock. */
	clock = strcasecmp(gate->pins.clock, "CLK") ? gate->pins.clock : NULL;
	attach(finder->wiring, 0, WIRE_GATE_CLOCK, FIND(finder, "gate_clock", "CPV", "CKV", clock));
	if (gate->pins.off)
		attach(finder->wiring, 0, WIRE_GATE_OFF,
		       FIND(finder, "gate_off", "OEV", gate->pins.off, "OE"));
	find_start(finder);
	settle_frame(finder);
}
