// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Tells a stretch as events: the columns change, a row opens, a row shuts.
 *
 * With gate pins, the rows with a pulse in the shift register are open whenever gate-off
 * is low. The register is not known when a stretch begins, so there are two passes: the
 * first shows where the pulse must have been. Without gate pins, each line's row
 * opens and shuts as the line comes.
 *
 * Changes within one timestamp are taken in this order: gate-off's rise, the clock's
 * edge, the other gate pins, and last the source drivers' latch.
 */

#include "capture/journal.h"

/**
 * struct survey - what the first pass over a stretch has shown
 * @clocks: how often the gate clock rises
 * @first_start: the number of the first rise with the start pin high, from 1; or 0
 * @top: the first line that the top row keeps, if its number is not 0
 * @cut_short: the stretch ends before the last rows have had a line of their own
 */
struct survey {
	u64 clocks;
	u64 first_start;
	struct capture_line top;
	bool cut_short;
};

/**
 * struct player - one pass over a stretch
 * @journal: the capture
 * @listener: gets the events; NULL in the first pass
 * @survey: is filled in by the first pass
 * @clocks: rises of the gate clock so far
 * @shift: the shift register, up to the last row
 * @scan_begins: a new scan has just reached the top row
 * @open: the selected rows are open
 * @latch: the last latch pulse
 * @shown: the last latch pulse that changed the columns
 * @kept: @shown when the selected rows last shut
 * @last_kept: the number of the line that the previously selected rows kept
 * @line_at_clock: the number of the line on the columns when the gate clock last rose
 * @last_place: the place of the last line that was given a row, without gate pins
 */
struct player {
	struct journal *journal;
	const struct capture_listener *listener;
	struct survey *survey;
	u64 clocks;
	u8 shift[SRCDRV_GATE_MAX_OUTPUTS + SRCDRV_MAX_SIZE];
	bool scan_begins;
	bool open;
	struct capture_line latch;
	struct capture_line shown;
	struct capture_line kept;
	u64 last_kept;
	u64 line_at_clock;
	u64 last_place;
};

/* If the stretch ends before the last rows have their line, those rows get no events. */
static void send_event(struct player *player, enum event_kind kind, const struct capture_line *line)
{
	struct event *event = &player->journal->event;
	bool cut = player->survey->cut_short && player->clocks == player->survey->clocks;

	event->kind = kind;
	event->line = line;
	if (player->listener && !(cut && kind >= EVENT_SHUT && kind <= EVENT_OPEN))
		player->listener->on_event(player->listener->context, event);
}

static void open_rows(struct player *player)
{
	struct event *event = &player->journal->event;

	if (player->open || !event->row_count || event->level & WIRE(GATE_OFF))
		return;
	player->open = true;
	event->opened = true;
	send_event(player, EVENT_OPEN, &player->latch);
}

static void shut_rows(struct player *player)
{
	if (!player->open)
		return;
	player->open = false;
	player->kept = player->shown;
	send_event(player, EVENT_SHUT, &player->latch);
}

/* Marks the line that the top row keeps; or the next line, if the previous row kept it too. */
static void mark_frame(struct player *player)
{
	struct journal *journal = player->journal;
	u64 index = player->kept.index + (player->kept.number == player->last_kept);

	if (!player->survey->top.number)
		player->survey->top = player->kept;
	if (index < journal->stretch.end_line)
		journal_edit(journal, index)->top = true;
}

static void leave_rows(struct player *player)
{
	struct event *event = &player->journal->event;
	bool kept = event->opened && player->kept.number;

	if (kept && player->scan_begins && !player->listener)
		mark_frame(player);
	send_event(player, EVENT_MOVE_ON, kept ? &player->kept : NULL);
	if (kept)
		player->last_kept = player->kept.number;
}

static void select_rows(struct player *player)
{
	const struct srcdrv_config *config = &player->journal->info->config;
	const u8 *top = player->shift + config->gate_offset, *end = top + config->mode.v.active,
		 *at;
	struct event *event = &player->journal->event;

	event->opened = false;
	event->row_count = 0;
	for (at = top; (at = memchr(at, 1, end - at)); at++)
		event->rows[event->row_count++] = at - top;
	event->coming = memchr(player->shift, 1, config->gate_offset + 1);
	/* A pulse that follows close behind another is part of that one's scan. */
	player->scan_begins = *top && (event->row_count == 1 ||
				       event->rows[1] > config->mode.v.active / 2);
	event->frame += player->scan_begins;
	if (player->survey->first_start &&
	    player->clocks >= player->survey->first_start + config->gate_offset) {
		event->inferred = false;
		event->anchored = true;
		event->guessed = false;
	}
}

static void take_edge(struct player *player, struct gate_edge edge)
{
	const struct srcdrv_config *config = &player->journal->info->config;
	struct event *event = &player->journal->event;
	const struct stretch *stretch = &player->journal->stretch;
	bool start = event->level & (stretch->from_bottom ? GATE_CARRY : WIRE(GATE_START));
	bool rises = edge.edges & edge.level & WIRE(GATE_CLOCK);

	event->position.time = edge.time;
	event->level = edge.level;
	event->edges = edge.edges;
	if (edge.edges)
		send_event(player, EVENT_GATE_PINS, &player->latch);
	if (!stretch->gated)
		return;
	if (rises || edge.level & WIRE(GATE_OFF))
		shut_rows(player);
	if (rises) {
		leave_rows(player);
		player->clocks++;
		player->line_at_clock = player->shown.number;
		if (start && !player->survey->first_start)
			player->survey->first_start = player->clocks;
		memmove(player->shift + 1, player->shift,
			config->gate_offset + config->mode.v.active - 1);
		player->shift[0] = start;
		select_rows(player);
	}
	open_rows(player);
}

/* Without gate pins, a line goes to the row of its place in the frame. */
static void write_counted_row(struct player *player)
{
	const struct capture_line *line = &player->latch;
	struct event *event = &player->journal->event;

	if (line->place >= player->journal->info->config.mode.v.active || line->stray)
		return;
	event->frame += line->place <= player->last_place;
	player->last_place = line->place;
	event->rows[0] = line->place;
	event->row_count = 1;
	event->anchored = line->anchored;
	event->guessed = line->guessed;
	send_event(player, EVENT_OPEN, line);
	send_event(player, EVENT_SHUT, line);
}

static void take_latch(struct player *player, u64 index)
{
	struct journal *journal = player->journal;
	const struct capture_line *line = &player->latch;
	/* A pulse without data repeats a line. With gate pins, only a new polarity matters. */
	bool changes = !journal->stretch.gated;
	u32 bank;

	if (!player->listener)
		journal_edit(journal, index)->gate_clocks = player->clocks;
	player->latch = *journal_line(journal, index);
	journal->event.position.time = line->time;
	journal->event.position.line = line->pulses->position.line;
	send_event(player, EVENT_LATCH, line);
	for (bank = 0; bank < journal->info->config.banks; bank++)
		changes |= line->pulses[bank].odd_positive !=
			   player->shown.pulses[bank].odd_positive;
	if (!line->number || !(line->sent || changes))
		return;
	player->shown = *line;
	send_event(player, EVENT_COLUMNS, line);
	if (!journal->stretch.gated)
		write_counted_row(player);
}

/*
 * Return: whether the rows selected last have had their own line. At a stretch's end they may
 * still be waiting for it, or have only seen the line before.
 */
static bool has_own_line(const struct player *player)
{
	const struct capture_line *line = player->open ? &player->shown : &player->kept;
	const struct event *event = &player->journal->event;

	return event->opened && line->number != player->last_kept &&
	       (line->number > player->line_at_clock || event->rows[0]);
}

static void play(struct player *player)
{
	struct journal *journal = player->journal;
	const struct stretch *stretch = &journal->stretch;
	u64 edge = 0, index;

	journal->event.position =
		(struct capture_position){ stretch->begin, stretch->first_line, 0 };
	journal->event.level = 0;
	select_rows(player);
	journal->event.frame++;
	send_event(player, EVENT_BEGIN, &player->latch);
	for (index = stretch->first_line; index <= stretch->end_line; index++) {
		struct capture_line next = { .time = ~0ULL, .sent_at = ~0ULL };

		if (index < stretch->end_line)
			next = *journal_line(journal, index);
		for (; edge < spool_count(journal->edges); edge++) {
			const struct gate_edge *pins = spool_read(journal->edges, edge);

			if (pins->time > next.time)
				break;
			if (pins->time >= next.sent_at)
				journal->event.position.line = next.pulses->position.line;
			take_edge(player, *pins);
		}
		if (index < stretch->end_line)
			take_latch(player, index);
	}
	journal->event.position.time = stretch->end;
	journal->event.edges = 0;
	if (stretch->gated) {
		player->survey->clocks = player->clocks;
		player->survey->cut_short |= !player->listener && !has_own_line(player);
		if (player->open)
			player->kept = player->shown;
		if (!player->survey->cut_short)
			leave_rows(player);
	}
	send_event(player, EVENT_END, &player->latch);
}

/*
 * Puts in the register the pulses that came before the first start. Blanking may differ from
 * frame to frame, so they are found from the last line that framing_place() gave to a row.
 */
static void infer_pulses(struct player *player)
{
	const struct srcdrv_config *config = &player->journal->info->config;
	const struct survey *survey = player->survey;
	struct event *event = &player->journal->event;
	u64 rows = config->mode.v.active, index = survey->top.index, frame = 0, place;

	event->inferred = true;
	while (survey->top.sent && !frame && index-- > event->stretch->first_line) {
		const struct capture_line *line = journal_line(player->journal, index);

		if (!line->sent || line->place >= rows)
			continue;
		frame = survey->top.gate_clocks - line->gate_clocks + line->place;
		event->anchored = line->anchored;
		event->guessed = line->guessed;
	}
	if (frame < rows || frame < survey->first_start)
		return;
	for (place = frame - survey->first_start; place < config->gate_offset + rows;
	     place += frame)
		player->shift[place] = 1;
}

/*
 * Sets &stretch.from_bottom and &stretch.upward. A pulse at the other end's start pin is the
 * carry, unless a frame's worth of lines follows it and the usual start pin never pulses.
 */
static void find_direction(struct journal *journal)
{
	u64 rows = journal->info->config.mode.v.active, level = 0, carried = ~0ULL, index;
	struct stretch *stretch = &journal->stretch;

	for (index = 0; index < spool_count(journal->edges); index++) {
		const struct gate_edge *edge = spool_read(journal->edges, index);
		bool rises = edge->edges & edge->level & WIRE(GATE_CLOCK);

		if (rises && level & WIRE(GATE_START)) {
			stretch->upward = level & GATE_UPWARD || journal->info->scans_upward;
			return;
		}
		if (rises && level & GATE_CARRY)
			carried = min(carried, edge->time);
		level = edge->level;
	}
	stretch->from_bottom = stretch->end_line - stretch->first_line >= rows &&
			       journal_line(journal, stretch->end_line - rows)->time >= carried;
	stretch->upward = stretch->from_bottom;
}

/* Tells @listener the events of the stretch that has just ended. */
void rows_tell(struct journal *journal, const struct capture_listener *listener)
{
	struct stretch *stretch = &journal->stretch;
	u64 pins = journal->info->wiring.present[0], needed = gate_wires(&journal->info->config);
	struct survey survey = {};
	struct player first = { journal, .survey = &survey };
	struct player second = { journal, listener, .survey = &survey };

	journal->event.stretch = stretch;
	journal->event.inferred = false;
	framing_measure(journal);
	find_direction(journal);
	pins |= stretch->from_bottom ? WIRE(GATE_START) : 0;
	stretch->gated = needed && (pins & needed) == needed;
	if (stretch->gated)
		play(&first);
	framing_place(journal);
	if (stretch->gated)
		infer_pulses(&second);
	play(&second);
}
