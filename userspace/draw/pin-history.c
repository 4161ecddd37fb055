// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every change of each pin of a capture. Which of them are drawn is known only at its end. */

#include <stdlib.h>

#include "draw/pin-history.h"
#include "io/spool.h"
#include "io/units.h"

#define TRACK_MEMORY	(128 << 10)
#define MOST_TRACKS (SRCDRV_MAX_BANKS * (WIRE_COUNT - WIRE_INVERT + SIDE_COUNT - SIDE_CLOCK_N + 2))

/* In &change.unknown: the capture has a gap from here on. */
#define GAP		(~0ULL)

struct change {
	u64 time;
	u64 level;
	u64 unknown;
};

/**
 * struct track - a pin, or the data pins of a bank together
 * @name: for the diagram
 * @bank: 0 or 1
 * @word: which of a step's words it is in
 * @mask: its bits in @word
 * @is_bus: it is drawn as a bus, and may have several bits
 * @count: the number of @changes
 * @last: its latest change
 * @changes: a &struct change for each
 */
struct track {
	char name[96];
	u32 bank;
	u32 word;
	u64 mask;
	bool is_bus;
	u64 count;
	struct change last;
	struct spool *changes;
};

/**
 * struct pin_history - the pins that a capture has
 * @info: the capture
 * @end: the time of its last step so far
 * @count: the number of @tracks
 * @tracks: in the order in which they are drawn
 */
struct pin_history {
	const struct capture_info *info;
	u64 end;
	u32 count;
	struct track tracks[MOST_TRACKS];
};

/* Adds a track, unless @mask is 0. With @pin NULL it is a bus. */
static void add_track(struct pin_history *history, u32 bank, u32 word, u64 mask, const char *role,
		      const char *pin)
{
	struct track *track = &history->tracks[history->count];

	if (!mask)
		return;
	*track = (struct track){ .bank = bank, .word = word, .mask = mask, .is_bus = !pin };
	history->count++;
	if (pin)
		snprintf(track->name, sizeof(track->name), "%.24s (%.64s)", role, pin);
	else
		snprintf(track->name, sizeof(track->name), "%s%s", role, bank_suffix(bank));
}

static void add_bank(struct pin_history *history, u32 bank)
{
	const struct srcdrv_config *config = &history->info->config;
	const struct wiring *wiring = &history->info->wiring;
	u64 pins = wiring->present[bank], sides = wiring->side_present[bank];
	const struct wire_group *group;
	u32 wire;

	for (group = wire_groups; group->count; group++) {
		if (group->first == WIRE_DATA) {
			add_track(history, bank, bank, pins & WIRES_DATA, group->role, NULL);
			continue;
		}
		for (wire = group->first; wire < group->first + group->count; wire++)
			if (pins & BIT_ULL(wire))
				add_track(history, bank, bank, BIT_ULL(wire), group->role,
					  wire_name(config, bank, wire).text);
	}
	add_track(history, bank, SIDE_WORD, (sides & SIDES_DATA_N) << bank * SIDE_BANK_BITS,
		  "negative data", NULL);
	for (wire = SIDE_CLOCK_N; wire < SIDE_COUNT; wire++)
		if (sides & BIT(wire))
			add_track(history, bank, SIDE_WORD, BIT_ULL(wire + bank * SIDE_BANK_BITS),
				  side_wire_role(config, wire),
				  side_wire_name(config, bank, wire).text);
}

/**
 * history_new() - get ready to follow a capture's pins
 * @info: open, and not yet run; must outlive the history
 *
 * Return: the history, which needs history_free(); or NULL if out of memory.
 */
struct pin_history *history_new(const struct capture_info *info)
{
	struct pin_history *history = calloc(1, sizeof(*history));
	u32 i;

	if (!history)
		return NULL;
	history->info = info;
	for (i = 0; i < info->config.banks; i++)
		add_bank(history, i);
	for (i = 0; i < history->count; i++) {
		history->tracks[i].changes = spool_new(sizeof(struct change), TRACK_MEMORY);
		if (!history->tracks[i].changes) {
			history_free(history);
			return NULL;
		}
	}
	return history;
}

/* Return: 0, or -EIO with the reason in @error if changes could not be kept or fetched. */
int history_check(const struct pin_history *history, struct srcdrv_error *error)
{
	int ret = 0;
	u32 i;

	for (i = 0; !ret && i < history->count; i++)
		ret = spool_check(history->tracks[i].changes, error);
	return ret;
}

/* Releases a history from history_new(), which may be NULL. */
void history_free(struct pin_history *history)
{
	u32 i;

	for (i = 0; history && i < history->count; i++)
		spool_free(history->tracks[i].changes);
	free(history);
}

static void follow(struct track *track, const struct trace_step *step, u64 inverted)
{
	struct change now = {
		step->time,
		(step->level[track->word] ^ (inverted & ~step->unknown[track->word])) & track->mask,
		step->level[0] & TRACE_GAP ? GAP : step->unknown[track->word] & track->mask
	};

	if (track->count && now.level == track->last.level && now.unknown == track->last.unknown)
		return;
	track->last = now;
	track->count++;
	*(struct change *)spool_add(track->changes) = now;
}

/**
 * history_take() - take the next timestamps
 * @context: the history
 * @steps: the levels at each, with pulses high
 * @count: the number of @steps
 */
void history_take(void *context, const struct trace_step *steps, int count)
{
	struct pin_history *history = context;
	struct track *track;
	int i;

	for (track = history->tracks; track < history->tracks + history->count; track++)
		for (i = 0; i < count; i++)
			follow(track, &steps[i], history->info->wiring.inverted[track->word]);
	if (count)
		history->end = steps[count - 1].time;
}

/**
 * history_end() - how far a capture has been read
 * @history: the history
 *
 * Return: the time of the last step, in the file's units.
 */
u64 history_end(const struct pin_history *history)
{
	return history->end;
}

static struct change change_at(const struct track *track, u64 number)
{
	return *(const struct change *)spool_read(track->changes, number);
}

static double ns_after(const struct pin_history *history, u64 origin, u64 time)
{
	double ticks = time < origin ? -(double)(origin - time) : time - origin;

	return ticks * history->info->tick_fs / FS_PER_NS;
}

/* Return: the number of the last change up to @ns after @origin, or else 0. */
static u64 find_change(const struct pin_history *history, const struct track *track, u64 origin,
		       double ns)
{
	u64 low = 0, high = track->count;

	while (high - low > 1) {
		u64 middle = low + (high - low) / 2;

		if (ns_after(history, origin, change_at(track, middle).time) <= ns)
			low = middle;
		else
			high = middle;
	}
	return low;
}

/**
 * history_look_back_ns() - measure how fast a pin moves
 * @history: the history
 * @position: from when, and on which bank
 * @wire: a control pin
 * @changes: how many changes to go back by, from the last one up to @position
 *
 * Return: how long before @position that was, or the first change if there are too
 * few; 0 if nothing is known of that time.
 */
double history_look_back_ns(const struct pin_history *history, struct capture_position position,
			    enum wire wire, u32 changes)
{
	const struct track *track;
	u64 number;

	for (track = history->tracks; track < history->tracks + history->count; track++) {
		if (track->word != position.bank || track->mask != BIT_ULL(wire) || !track->count)
			continue;
		number = find_change(history, track, position.time, 0);
		number -= min_t(u64, changes, number);
		return fmax(-ns_after(history, position.time, change_at(track, number).time), 0);
	}
	return 0;
}

static enum diagram_level level_of(const struct change *change, u64 mask, bool is_bus)
{
	if (change->unknown == GAP)
		return DIAGRAM_ABSENT;
	if (change->unknown & mask)
		return DIAGRAM_UNKNOWN;
	if (is_bus)
		return DIAGRAM_VALID;
	return change->level & mask ? DIAGRAM_HIGH : DIAGRAM_LOW;
}

/* @mask is the track's, or one pin of a bus. */
static void draw_track(const struct pin_history *history, struct timing_diagram *diagram,
		       const struct track *track, u64 mask, const char *name, u64 origin)
{
	u64 number = find_change(history, track, origin, diagram->from_ns);
	bool is_bus = track->is_bus && name == track->name;
	enum diagram_level before = DIAGRAM_ABSENT;

	diagram_signal(diagram, name, before);
	for (; number < track->count; number++) {
		struct change change = change_at(track, number);
		enum diagram_level level = level_of(&change, mask, is_bus);
		double ns = ns_after(history, origin, change.time);

		if (ns > diagram->to_ns)
			return;
		if (level != before || level == DIAGRAM_VALID)
			diagram_change(diagram, ns, level, NULL);
		before = level;
	}
	diagram_change(diagram, ns_after(history, origin, history->end), DIAGRAM_ABSENT, NULL);
}

/* Gives a row of its own to the first data pin that changes at @ns. */
static void draw_culprit(const struct pin_history *history, struct timing_diagram *diagram,
			 const struct track *data, u64 origin, double ns)
{
	double slack_ns = history->info->tick_fs / FS_PER_NS / 2;
	u64 number = find_change(history, data, origin, ns + slack_ns), moved;
	struct change change, before;
	char name[96];

	if (!number)
		return;
	change = change_at(data, number);
	before = change_at(data, number - 1);
	moved = ((change.level ^ before.level) | (change.unknown ^ before.unknown)) & data->mask;
	if (!moved || ns_after(history, origin, change.time) < ns - slack_ns)
		return;
	snprintf(name, sizeof(name), "%.64s",
		 wire_name(&history->info->config, data->bank, __ffs64(moved)).text);
	if (moved & (moved - 1))
		snprintf(name + strlen(name), 24, ", one of %d", __builtin_popcountll(moved));
	draw_track(history, diagram, data, moved & -moved, name, origin);
}

/**
 * history_draw() - add a bank's pins to a diagram
 * @history: the history
 * @diagram: has its times, and no rows yet
 * @origin: the bank, and the diagram's time 0
 * @side_wires: add the straps, the carry and the negative wires too
 * @culprit_ns: a time at which to look for a data pin that changes; or NULL
 */
void history_draw(const struct pin_history *history, struct timing_diagram *diagram,
		  struct capture_position origin, bool side_wires, const double *culprit_ns)
{
	const struct track *track;

	for (track = history->tracks; track < history->tracks + history->count; track++) {
		if (track->bank != origin.bank || (track->word == SIDE_WORD && !side_wires))
			continue;
		draw_track(history, diagram, track, track->mask, track->name, origin.time);
		if (culprit_ns && track->is_bus && track->word != SIDE_WORD)
			draw_culprit(history, diagram, track, origin.time, *culprit_ns);
	}
}
