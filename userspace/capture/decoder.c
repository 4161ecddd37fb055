// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * From levels to clocks and latch pulses: what the chips would sample.
 *
 * Each bank follows two lines at once: the one being shifted in, and the one that
 * was latched before it. The first goes through these states (&struct bank_state):
 *
 *              start pulse             last clock of data
 *     IDLE ----------------> SHIFTING --------------------> FILLED
 *      ^                   next.started                     filled
 *      |                        |                              |
 *      +------------------------+------------------------------+
 *                        the latch rises
 *
 * A latch pulse in SHIFTING is a short line, and a start pulse in SHIFTING or
 * FILLED is a second start, unless the chip may restart. A latch pulse in IDLE is
 * blanking or a missing start pulse; framing.c decides which. Every latch pulse then
 * goes through these:
 *
 *           the latch rises             next start pulse
 *     NONE -----------------> PENDING ------------------> CLOSED
 *      ^                   latch_pending               record_closed
 *      |                                                     |
 *      +-----------------------------------------------------+
 *          deliver_line(), when every bank is CLOSED and its latch is low
 *
 * Waiting for the start pulse puts the blanking after a line into its record. A
 * further latch pulse, or the end of the capture, delivers a line without waiting.
 *
 * Within a clock, a CMOS bus is sampled at the rising edge. RSDS is sampled at the
 * falling edge, is then mid_clock, and is sampled again at the rising edge. A pin
 * with a negative setup time may settle after its edge: clock_due and latch_due
 * put off its sampling until that time has passed.
 *
 * Changes within one timestamp are taken in this order: the clock's edge, the
 * latch's edge, the other pins.
 */

#include <stdlib.h>

#include "capture/decoder-state.h"
#include "io/units.h"

#define LATCH_CONTROL	((u64)SRCDRV_PIN_LATCH << 8 * offsetof(struct srcdrv_pins, control))

static void run_model(struct decoder *decoder, struct bank *bank)
{
	srcdrv_model_run(&decoder->model, bank->position.bank, bank->batch, bank->batched);
	bank->batched = 0;
}

static void reset_bank(struct decoder *decoder, struct bank *bank)
{
	bank->now = (struct bank_state){};
	bank->position.line = bank->latches;
	bank->open->clocks = 0;
	bank->batched = 0;
	srcdrv_model_latch(&decoder->model, bank->position.bank, false, false);
}

/* Return: the decoder, which needs free(); or NULL if out of memory. */
struct decoder *decoder_new(struct capture_info *info, struct journal *journal)
{
	const struct srcdrv_config *config = &info->config;
	const struct srcdrv_limit *limits = config->chip->limits;
	s32 setup_ps = min(limits[SRCDRV_RULE_START_SETUP].ps, limits[SRCDRV_RULE_INVERT_SETUP].ps);
	struct decoder *decoder = calloc(1, sizeof(*decoder));
	u32 number, column;

	if (!decoder)
		return NULL;
	decoder->info = info;
	decoder->config = config;
	decoder->journal = journal;
	/* A supplied clock takes the start and inversion pins in the middle of their sample. */
	decoder->controls_late = setup_ps < 0 && info->timebase != TIMEBASE_CLOCKS;
	decoder->controls_ticks = max(-setup_ps, 0) * FS_PER_PS / info->tick_fs;
	decoder->polarity_ticks = max(-limits[SRCDRV_RULE_POLARITY_SETUP].ps, 0) * FS_PER_PS /
				  info->tick_fs;
	srcdrv_model_init(&decoder->model, config);
	for (number = 0; number < config->banks; number++) {
		struct bank *bank = &decoder->banks[number];

		bank->position.bank = number;
		bank->open = &bank->records[0];
		bank->done = &bank->records[1];
	}
	for (column = 0; column < srcdrv_config_columns(config); column++) {
		struct site site = column_site(config, column);
		struct bank *bank = &decoder->banks[site.bank];

		bank->wanted[site.slot] |= 0xffULL << 8 * site.lane |
					   invert_wire(config->chip, site.lane);
		bank->slots = max(bank->slots, site.slot + 1);
		info->slots[site.bank] = bank->slots;
	}
	return decoder;
}

/* Reports an oddity at the bank's position. */
static void tell(struct decoder *decoder, const struct bank *bank, enum oddity oddity, u64 number)
{
	decoder->listener->on_oddity(decoder->listener->context, oddity, bank->position, number);
}

/* Reports the pins among @wires, if any. A floating inversion pin with a pull-down is low. */
static void tell_unknown(struct decoder *decoder, struct bank *bank, enum oddity oddity, u64 wires)
{
	if (decoder->config->chip->invert_pulled_down)
		wires &= bank->now.level | ~WIRES_INVERT;
	if (wires)
		tell(decoder, bank, oddity, wires);
}

/* Once the last chip has stopped taking data, a start pulse means that a latch pulse was lost. */
static bool may_restart(const struct decoder *decoder, const struct bank *bank)
{
	const struct srcdrv_model *model = &decoder->model;

	return decoder->config->chip->start_restarts &&
	       bank->now.step.age < decoder->config->start_delay +
				    model->bank[bank->position.bank].chips * model->chip_clocks;
}

static void begin_line(struct decoder *decoder, struct bank *bank)
{
	struct bank_state *now = &bank->now;

	bank->position.line = bank->latches;
	if (now->next.started && !may_restart(decoder, bank))
		tell(decoder, bank, ODD_SECOND_START, now->step.age);
	close_record(bank);
	deliver_line_if_ready(decoder);
	bank->open->clocks = 0;
	now->next = (struct pulse){ .started = true, .briefest_ticks = ~0ULL };
	now->sent_at = bank->position.time;
	now->step.flags |= BUS_LINE_BEGINS | BUS_RUNNING | BUS_IN_LINE;
	now->start_unseen = false;
}

/* The pins that may settle late are sampled apart from the data. */
static void take_controls(struct decoder *decoder, struct bank *bank)
{
	struct bank_state *now = &bank->now;
	u64 high = (now->level & ~now->unknown) |
		   capture_tied_high(decoder->info, bank->position.bank), control;
	bool start = high & WIRE(START);

	if (start && !now->start)
		begin_line(decoder, bank);
	if (start && (!now->start || decoder->config->chip->start_retriggers)) {
		now->step.age = 0;
		now->step.flags |= BUS_IN_LINE;
		now->next.started = true;
		now->filled = false;
		bank->open->first = bank->open->clocks + decoder->config->start_delay;
	}
	now->start = start;
	now->next.start_clocks += start;
	now->settled = !(now->level & (WIRE(START) | WIRE(START_ALL))) &&
		       !(now->unknown & WIRE(START));
	control = (start ? SRCDRV_PIN_START : 0) | (now->latch ? SRCDRV_PIN_LATCH : 0) |
		  (high & WIRE(POLARITY) ? SRCDRV_PIN_POLARITY : 0) |
		  (high & WIRES_GATE) / WIRE(GATE_CLOCK) * SRCDRV_PIN_GATE_CLOCK;
	now->controls = (high & WIRES_INVERT) >> WIRE_INVERT << SRCDRV_WORD_INVERT |
			control << 8 * offsetof(struct srcdrv_pins, control);

	if (now->step.flags & BUS_RUNNING)
		tell_unknown(decoder, bank, ODD_UNKNOWN_AT_CLOCK, now->unknown & WIRE(START));
	if (decoder->info->wiring.present[bank->position.bank] & WIRE(START_ALL) &&
	    start != !!(high & WIRE(START_ALL)))
		tell(decoder, bank, ODD_START_COPY, start);
}

static __always_inline void end_clock(struct decoder *decoder, struct bank *bank)
{
	u64 unknown = bank->now.unknown & bank->now.step.wanted & WIRES_INVERT;
	struct record *record = bank->open;
	struct srcdrv_pins word;

	srcdrv_pins_set_word(&word, bank->now.data | bank->now.controls);
	if (unknown)
		tell_unknown(decoder, bank, ODD_UNKNOWN_DATA, unknown);
	bank->batch[bank->batched++] = word;
	if (bank->batched == ARRAY_SIZE(bank->batch))
		run_model(decoder, bank);
	if (record->clocks < MAX_LINE_CLOCKS) {
		record->falling[record->clocks] = bank->now.fall_data;
		record->pins[record->clocks++] = word;
	}
}

/* Return: the data pins that are high. */
static __always_inline u64 take_data(struct decoder *decoder, struct bank *bank)
{
	struct bank_state *now = &bank->now;

	if (now->step.wanted)
		now->step.flags |= BUS_TAKES_DATA;
	if (now->unknown & now->step.wanted & WIRES_DATA)
		tell(decoder, bank, ODD_UNKNOWN_DATA, now->unknown & now->step.wanted & WIRES_DATA);
	return now->level & ~now->unknown & WIRES_DATA;
}

static __always_inline void begin_clock(struct decoder *decoder, struct bank *bank)
{
	struct bank_state *now = &bank->now;
	u32 slot;

	now->step.age += now->step.age < U32_MAX;
	if (!decoder->controls_late && !now->settled)
		take_controls(decoder, bank);
	slot = now->step.age - decoder->config->start_delay;
	now->step.wanted = now->next.started && slot < bank->slots ? bank->wanted[slot] : 0;
	now->step.flags |= BUS_TAKES_START | (now->step.wanted ? BUS_TAKES_INVERT : 0);
	now->data = take_data(decoder, bank);
	now->mid_clock = true;
}

/* The line's last clock of data. Notes which clock edge the data changes near. */
static void end_data(struct bank *bank, u64 period)
{
	u64 age = bank->position.time - bank->now.data_changed, quarter = period / 4;

	bank->now.filled = true;
	bank->now.step.flags |= BUS_TAKES_LAST_DATA;
	bank->now.next.near_rise = quarter && (age + quarter) % period < 2 * quarter;
}

static __always_inline void take_clock(struct decoder *decoder, struct bank *bank, bool high)
{
	struct bank_state *now = &bank->now;
	u64 time = bank->position.time, period = time - now->clock_edges[high];
	bool rsds = decoder->config->chip->rsds;

	if (time - now->clock_edges[!high] < now->next.briefest_ticks && !now->filled) {
		now->next.briefest_time = now->clock_edges[!high];
		now->next.briefest_ticks = time - now->clock_edges[!high];
		now->next.briefest_slot = now->step.age - decoder->config->start_delay;
	}
	now->clock_edges[high] = time;
	now->step.flags |= high ? BUS_CLOCK_RISES : BUS_CLOCK_FALLS;
	if (high != rsds)
		begin_clock(decoder, bank);
	if (!high) {
		now->fall_data = now->level & ~now->unknown;
		return;
	}
	if (!now->mid_clock)
		return;
	now->mid_clock = false;
	if (rsds)
		now->data |= take_data(decoder, bank) << 8 * SRCDRV_MAX_LANES / 2;
	if (now->step.wanted && now->step.age - decoder->config->start_delay + 1 == bank->slots)
		end_data(bank, period);
	if (decoder->controls_late)
		now->clock_due = true;
	else
		end_clock(decoder, bank);
}

static void take_polarity(struct decoder *decoder, struct bank *bank)
{
	struct pulse *pulse = &decoder->line.pulses[bank->position.bank];
	struct bank_state *now = &bank->now;

	pulse->polarity_known = decoder->info->wiring.present[bank->position.bank] &
				~now->unknown & WIRE(POLARITY);
	if (pulse->started)
		tell_unknown(decoder, bank, ODD_UNKNOWN_AT_LATCH, now->unknown & WIRE(POLARITY));
	srcdrv_model_latch(&decoder->model, bank->position.bank, true,
			   now->level & ~now->unknown & WIRE(POLARITY));
	now->latch_due = false;
}

/* Samples the pins that may settle late, if their time is up at @time or one of @edges comes. */
static void take_due(struct decoder *decoder, struct bank *bank, u64 time, u64 edges)
{
	u64 latch_rise = decoder->line.pulses[bank->position.bank].position.time;
	struct bank_state *now = &bank->now;

	if (now->clock_due && (edges || time - now->clock_edges[1] > decoder->controls_ticks)) {
		now->clock_due = false;
		if (!now->settled)
			take_controls(decoder, bank);
		end_clock(decoder, bank);
	}
	if (now->latch_due && (edges & WIRE(LATCH) || time - latch_rise > decoder->polarity_ticks))
		take_polarity(decoder, bank);
}

static void latch_rises(struct decoder *decoder, struct bank *bank)
{
	u32 delay = decoder->config->start_delay;
	struct bank_state *now = &bank->now;

	bank->position.line = bank->latches++;
	now->filled |= now->next.started && !bank->slots;
	if (now->next.started && !now->filled)
		tell(decoder, bank, ODD_SHORT_LINE,
		     max(now->step.age + !now->mid_clock, delay) - delay);
	if (now->start_missed && !now->next.started)
		tell(decoder, bank, ODD_START_UNSAMPLED, !!(now->step.flags & BUS_RUNNING));
	/* Without the start pin, every latch pulse is taken for a line. */
	if (decoder->info->wiring.slow) {
		now->next.started = true;
		now->step.flags |= BUS_RUNNING;
	}
	join_line(decoder, bank);

	now->step.flags &= ~BUS_IN_LINE;
	now->step.flags |= BUS_LATCH_RISES | (now->filled && bank->slots ? BUS_LATCH_ENDS_LINE : 0);
	now->next = (struct pulse){};
	now->filled = false;
	now->start_missed = false;
	now->data_changes = 0;
	now->latch_pending = true;
	now->record_closed = false;
	now->latch_due = true;
	if (decoder->config->chip->limits[SRCDRV_RULE_POLARITY_SETUP].ps >= 0)
		take_polarity(decoder, bank);
}

static void take_latch(struct decoder *decoder, struct bank *bank, bool high)
{
	struct bank_state *now = &bank->now;

	take_due(decoder, bank, bank->position.time, WIRE(LATCH));
	run_model(decoder, bank);
	/* Update a half-taken RSDS clock too, or its old level would latch the model again. */
	now->controls = (now->controls & ~LATCH_CONTROL) | (high ? LATCH_CONTROL : 0);
	now->latch = high;
	if (high) {
		latch_rises(decoder, bank);
		return;
	}
	now->step.flags |= BUS_LATCH_FALLS;
	srcdrv_model_latch(&decoder->model, bank->position.bank, false, false);
	if (now->latch_pending && !decoder->config->chip->outputs_on_latch_rise)
		decoder->line.pulses[bank->position.bank].changed = bank->position.time;
	deliver_line_if_ready(decoder);
	decoder->journal->stretch.mid_frame |= !bank->latches;
}

static void keep_gate_pins(struct decoder *decoder, u64 time, u64 level, u64 edges)
{
	const struct wiring *wiring = &decoder->info->wiring;
	bool forward = decoder->config->scan == SRCDRV_SCAN_FORWARD;
	struct spool *kept = decoder->journal->edges;
	u64 count = spool_count(kept);
	struct gate_edge *edge;

	level &= WIRES_GATE;
	if (decoder->side & BIT(SIDE_GATE_CARRY))
		level |= GATE_CARRY;
	if (wiring->side_present[0] & BIT(SIDE_GATE_SCAN) &&
	    !(decoder->side & BIT(SIDE_GATE_SCAN)) == forward)
		level |= GATE_UPWARD;
	/* What has been kept of this timestamp so far was only a part of it. */
	edge = count ? spool_edit(kept, count - 1) : NULL;
	if (!edge || edge->time != time || edge->edges)
		edge = spool_add(kept);
	*edge = (struct gate_edge){ time, level, edges & WIRES_GATE };
}

/* Takes the changes of every pin but the clock and the data. Few steps have any. */
static void take_rare_changes(struct decoder *decoder, struct bank *bank, u64 level, u64 unknown)
{
	struct bank_state *now = &bank->now;
	u64 changed = (level ^ now->level) | (unknown ^ now->unknown), lost = changed & unknown;
	u64 edges = (level ^ now->steady) & ~unknown & now->known;

	if (edges & level & WIRE(FRAME)) {
		decoder->marked = true;
		decoder->journal->stretch.last_mark = bank->position.time;
	}
	if (changed & WIRES_GATE)
		keep_gate_pins(decoder, bank->position.time,
			       (level & ~unknown) | (now->steady & unknown), edges);
	if (edges & WIRE(LATCH))
		take_latch(decoder, bank, level & WIRE(LATCH));
	now->settled = false;
	if (!bank->position.bank)
		decoder->info->moved |= edges;
	if (!(now->known & WIRE(CLOCK)))
		return;

	now->step.flags |= (changed & WIRES_INVERT ? BUS_INVERT_CHANGES : 0) |
			   (changed & WIRE(START) ? BUS_START_CHANGES : 0) |
			   (changed & WIRE(POLARITY) ? BUS_POLARITY_CHANGES : 0);
	if (changed & level & ~unknown & WIRE(START))
		bank->position.line = bank->latches;
	if (edges & WIRE(START)) {
		now->start_missed |= now->start_unseen;
		now->start_unseen = level & WIRE(START);
	}
	if (now->step.flags & BUS_RUNNING && (lost & WIRES_GATE || edges & level & WIRE(LATCH)))
		tell_unknown(decoder, bank, ODD_UNKNOWN_GATE_PIN, unknown & WIRES_GATE);
	if (now->next.started)
		tell_unknown(decoder, bank, ODD_UNKNOWN_IN_LINE,
			     lost & (WIRE(CLOCK) | WIRE(LATCH)));
	else if (now->step.flags & BUS_RUNNING)
		tell_unknown(decoder, bank, ODD_UNKNOWN_BETWEEN_LINES, lost & WIRE(LATCH));
}

static __always_inline void take_step(struct decoder *decoder, struct bank *bank, u64 time,
				      u64 level, u64 unknown, struct bus_step *step)
{
	struct bank_state *now = &bank->now;
	u64 changed = (level ^ now->level) | (unknown ^ now->unknown);
	u64 moved = (level ^ now->steady) & ~unknown, edge = moved & now->known & WIRE(CLOCK);

	now->step.flags &= BUS_RUNNING | BUS_IN_LINE;
	if (now->clock_due | now->latch_due)
		take_due(decoder, bank, time, edge);
	bank->position.time = time;
	/* With a constant argument, each edge gets its own inlined copy. */
	if (edge && level & WIRE(CLOCK))
		take_clock(decoder, bank, true);
	else if (edge)
		take_clock(decoder, bank, false);
	if (changed & ~WIRES_DATA & (~WIRE(CLOCK) | unknown))
		take_rare_changes(decoder, bank, level, unknown);
	/* The values that a capture begins with do not count as changes. */
	if (changed & WIRES_DATA && now->known & WIRE(CLOCK)) {
		now->step.flags |= BUS_DATA_CHANGES;
		now->data_changed = time;
		now->data_changes++;
	}
	now->level = level;
	now->unknown = unknown;
	now->steady ^= moved;
	now->known |= ~unknown;
	/* Member by member: one wide load would have to wait for the narrow stores above. */
	step->wanted = now->step.wanted;
	step->flags = now->step.flags;
	__atomic_signal_fence(__ATOMIC_SEQ_CST);
	step->age = now->step.age;
}

/* A file's pins are all unknown from time 0 until its first timestamp, and in a gap. */
static bool is_running(const struct decoder *decoder)
{
	return decoder->banks[0].now.known & decoder->info->wiring.present[0];
}

static void begin_stretch(struct decoder *decoder, u64 time)
{
	struct journal *journal = decoder->journal;

	/* Only a simulation begins with the controller, and that is at time 0. */
	journal->stretch = (struct stretch){
		.begin = time, .first_line = spool_count(journal->lines), .mid_frame = time
	};
	spool_clear(journal->edges);
	keep_gate_pins(decoder, time, decoder->banks[0].now.steady, 0);
}

static void end_stretch(struct decoder *decoder, u64 time)
{
	struct journal *journal = decoder->journal;
	bool pending = false, shown = true;
	u32 number;

	for (number = 0; number < decoder->config->banks; number++) {
		struct bank *bank = &decoder->banks[number];

		take_due(decoder, bank, bank->position.time, WIRE(LATCH));
		pending |= bank->now.latch_pending;
		shown &= bank->now.latch_pending &&
			 (!bank->now.latch || decoder->config->chip->outputs_on_latch_rise);
	}
	if (shown)
		deliver_line(decoder);
	else
		decoder->info->latches += pending;
	if (decoder->switched_off)
		begin_stretch(decoder, time);
	journal->stretch.end = time;
	journal->stretch.end_line = spool_count(journal->lines);
	rows_tell(journal, decoder->listener);
	decoder->marked = false;
	for (number = 0; number < decoder->config->banks; number++)
		reset_bank(decoder, &decoder->banks[number]);
}

/*
 * Nothing reaches the glass while enable or ready is low, so a stretch begins when both
 * are high and ends when one falls. A pin of that name that never rises, or is not high
 * for two lines at a time, is something else, such as a data enable.
 *
 * Return: whether the stretch ends.
 */
static bool take_side_wires(struct decoder *decoder, u64 time, u64 side)
{
	u64 power = decoder->info->wiring.side_present[0] & SIDES_POWER;
	bool enabled = (side & power) == power, changed = enabled == decoder->disabled;
	bool running = is_running(decoder);

	decoder->side = side;
	decoder->disabled = !enabled;
	if (running)
		keep_gate_pins(decoder, time, decoder->banks[0].now.steady, 0);
	if (!changed || !running)
		return false;
	if (!enabled)
		return decoder->banks[0].latches >= decoder->enabled_at + 2;
	if (decoder->switched_off || !decoder->enabled_at)
		begin_stretch(decoder, time);
	decoder->switched_off = false;
	decoder->enabled_at = decoder->banks[0].latches + 1;
	return false;
}

static void begin_running(struct decoder *decoder, u64 time, u64 side)
{
	take_side_wires(decoder, time, side);
	decoder->switched_off &= decoder->disabled;
	begin_stretch(decoder, time);
}

/**
 * decoder_run() - take the next timestamps
 * @decoder: the decoder
 * @listener: is told what they hold
 * @steps: the levels at each
 * @count: the number of @steps, up to DECODER_STEPS
 *
 * Return: false if the listener has asked for no more.
 */
bool decoder_run(struct decoder *decoder, const struct capture_listener *listener,
		 const struct trace_step *steps, int count)
{
	u64 watched = decoder->info->wiring.side_present[0] &
		      (SIDES_POWER | BIT(SIDE_GATE_CARRY) | BIT(SIDE_GATE_SCAN));
	struct bus_steps buses[DECODER_STEPS];
	bool two = decoder->config->banks == 2, running = is_running(decoder);
	struct bank *banks = decoder->banks;
	int told = 0, i;

	decoder->listener = listener;
	for (i = 0; i < count; i++) {
		const struct trace_step *step = &steps[i];
		bool gap = step->level[0] & TRACE_GAP;

		if (__builtin_expect(gap || watched || !running, 0)) {
			u64 side = step->level[SIDE_WORD] & ~step->unknown[SIDE_WORD] & watched;

			if (is_running(decoder) &&
			    (gap || (side != decoder->side &&
				     take_side_wires(decoder, step->time, side)))) {
				listener->on_steps(listener->context, steps + told, buses + told,
						   i - told);
				told = i;
				end_stretch(decoder, step->time);
				decoder->switched_off = !gap;
			}
			running = is_running(decoder);
			if (gap) {
				buses[i] = (struct bus_steps){};
				continue;
			}
			if (!running)
				begin_running(decoder, step->time, side);
		}
		take_step(decoder, &banks[0], step->time, step->level[0], step->unknown[0],
			  &buses[i].bank[0]);
		if (two)
			take_step(decoder, &banks[1], step->time, step->level[1], step->unknown[1],
				  &buses[i].bank[1]);
	}
	listener->on_steps(listener->context, steps + told, buses + told, count - told);
	return !decoder->stopped;
}

/* Ends the last stretch, after the last call of decoder_run(). */
void decoder_finish(struct decoder *decoder)
{
	if (decoder->banks[0].now.known)
		end_stretch(decoder, max(decoder->info->end, decoder->banks[0].position.time));
}
