// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Notices a start pin or a latch that rests at its active level, as behind an inverter. */

#include "pins/pin-guess.h"
#include "rules/idle-level.h"

/* The first few lines tell, so the rest of a capture is not slowed down. */
#define ENOUGH_EDGES	16

static const enum wire wires[2] = { WIRE_START, WIRE_LATCH };

static void take_step(struct idle_watch *watch, u64 time, u64 level, u64 known)
{
	u64 edges = (level ^ watch->level) & known & watch->known;
	u32 pin;

	for (pin = 0; pin < 2; pin++) {
		struct idle_tally *tally = &watch->tally[pin][!!watch->edges[pin]];
		u64 wire = BIT_ULL(wires[pin]);
		bool high = watch->level & wire;

		if (!(watch->known & wire))
			continue;
		tally->ticks[high] += time - watch->time;
		if (!(edges & wire))
			tally->beside[high] += edges >> wires[!pin] & 1;
		else if (!watch->edges[pin]++)
			watch->first_edge[pin] = time;
	}
	watch->time = time;
	watch->level = level;
	watch->known = known;
}

/* Takes the next timestamps. */
void idle_level_watch(struct idle_watch *watch, u32 bank, const struct trace_step *steps, int count)
{
	const u64 both = WIRE(START) | WIRE(LATCH);
	int i;

	if (min(watch->edges[0], watch->edges[1]) >= ENOUGH_EDGES)
		return;
	for (i = 0; i < count; i++) {
		u64 known = steps[i].level[0] & TRACE_GAP ? 0 : ~steps[i].unknown[bank];
		u64 level = steps[i].level[bank];

		if (((level ^ watch->level) | (known ^ watch->known)) & both || i == count - 1)
			take_step(watch, steps[i].time, level, known);
	}
}

/*
 * Return: whether a pin is mostly active, also at the other pin's edges unless it is @alone in
 * the capture. It may be held high in reset, so the time before its first edge counts only if
 * just one pulse follows.
 */
static bool idles_active(const struct idle_watch *watch, u32 pin, bool alone)
{
	struct idle_tally tally = watch->tally[pin][1];
	u32 level;

	for (level = 0; level < 2 && watch->edges[pin] == 2; level++) {
		tally.ticks[level] += watch->tally[pin][0].ticks[level];
		tally.beside[level] += watch->tally[pin][0].beside[level];
	}
	return watch->edges[pin] >= 2 && tally.ticks[1] > tally.ticks[0] &&
	       (tally.beside[1] > tally.beside[0] || (alone && watch->edges[pin] > 4));
}

/* Notes that a pin rests at its active level, with the --map that would invert it. */
void idle_level_blame(const struct limits *limits, struct capture_position position,
		      enum wire wire, const char *role, bool active_low)
{
	const struct capture_info *info = limits->info;
	struct finding *finding = &limits->findings[RULE_IDLE_LEVEL];
	struct source_bit source = info->wiring.source[position.bank][wire];
	const struct source_bit *first = &info->wiring.source[0][wire];
	bool low = active_low != source.inverted;
	char name[16];

	if (position.bank && source.variable == first->variable && source.bit == first->bit)
		return;
	snprintf(name, sizeof(name), "%s%s", role, bank_suffix(position.bank));
	source.inverted = !source.inverted;
	finding_count(finding, VERDICT_VIOLATION, position);
	finding->count = 1;
	srcdrv_error_append(&finding->detail, "%s%s idles %s; if %s, use %s",
			    finding->detail.text[0] ? "; " : "",
			    wire_name(&info->config, position.bank, wire).text, low ? "low" : "high",
			    source.inverted ? "it is inverted only in the capture" :
					      "it needs no '!'",
			    map_option(&info->trace, name, &source).text);
}

/* Gives a bank's verdict, which is listed only if it is a violation. */
void idle_level_judge(const struct limits *limits, const struct idle_watch *watch, u32 bank)
{
	u32 pin;

	for (pin = 0; pin < 2; pin++) {
		struct capture_position position = { watch->first_edge[pin], 0, bank };

		if (idles_active(watch, pin, limits->info->wiring.slow))
			idle_level_blame(limits, position, wires[pin], pin ? "latch" : "start",
					 pin ? limits->chip->latch_active_low :
					       limits->chip->start_active_low);
	}
}
