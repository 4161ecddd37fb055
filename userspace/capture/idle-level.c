// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Notices a start pin or a latch that rests at its active level, as behind an inverter. */

#include "pins/pin-guess.h"
#include "capture/state.h"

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

/**
 * idle_level_watch() - take the next timestamps
 * @capture: the capture
 * @steps: as the decoder gets them
 * @count: how many
 */
void idle_level_watch(struct capture *capture, const struct trace_step *steps, int count)
{
	const u64 both = WIRE(START) | WIRE(LATCH);
	u32 bank;
	int i;

	for (bank = 0; bank < capture->config.banks; bank++) {
		struct idle_watch *watch = &capture->idle[bank];

		if (min(watch->edges[0], watch->edges[1]) >= ENOUGH_EDGES)
			continue;
		for (i = 0; i < count; i++) {
			u64 known = steps[i].level[0] & TRACE_GAP ? 0 : ~steps[i].unknown[bank];
			u64 level = steps[i].level[bank];

			if (((level ^ watch->level) | (known ^ watch->known)) & both ||
			    i == count - 1)
				take_step(watch, steps[i].time, level, known);
		}
	}
}

/* A pin may be held high in reset, so its first stretch counts only if little follows. */
static bool idles_active(const struct idle_watch *watch, u32 pin)
{
	struct idle_tally tally = watch->tally[pin][1];
	u32 level;

	for (level = 0; level < 2 && watch->edges[pin] == 2; level++) {
		tally.ticks[level] += watch->tally[pin][0].ticks[level];
		tally.beside[level] += watch->tally[pin][0].beside[level];
	}
	return watch->edges[pin] >= 2 && tally.ticks[1] > tally.ticks[0] &&
	       tally.beside[1] > tally.beside[0];
}

static void blame(struct capture *capture, u32 bank, u32 pin)
{
	const struct srcdrv_chip *chip = capture->config.chip;
	struct finding *finding = &capture->findings[RULE_IDLE_LEVEL];
	struct capture_position position = { capture->idle[bank].first_edge[pin], 0, bank };
	struct source_bit source = capture->wiring.source[bank][wires[pin]];
	const struct source_bit *first = &capture->wiring.source[0][wires[pin]];
	bool low = (pin ? chip->latch_active_low : chip->start_active_low) != source.inverted;
	char role[16];

	if (bank && source.variable == first->variable && source.bit == first->bit)
		return;
	snprintf(role, sizeof(role), "%s%s", pin ? "latch" : "start", bank_suffix(bank));
	source.inverted = !source.inverted;
	finding_count(finding, VERDICT_VIOLATION, position);
	finding->count = 1;
	srcdrv_error_append(&finding->detail, "%s%s idles %s; if %s, use %s",
			    finding->detail.text[0] ? "; " : "",
			    wire_name(&capture->config, bank, wires[pin]).text, low ? "low" : "high",
			    source.inverted ? "it is inverted only in the capture" :
					      "it needs no '!'",
			    map_option(&capture->trace, role, &source).text);
}

/**
 * idle_level_close() - give the verdict, which is listed only if it is a violation
 * @capture: after its last step
 */
void idle_level_close(struct capture *capture)
{
	u32 bank, pin;

	for (bank = 0; bank < capture->config.banks; bank++)
		for (pin = 0; pin < 2; pin++)
			if (idles_active(&capture->idle[bank], pin))
				blame(capture, bank, pin);
}
