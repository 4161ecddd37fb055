// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * From levels to clocks and latch pulses: what the chips would sample.
 *
 * Each bank follows two lines at once: the one being shifted in, and the one that
 * was latched before it. The first goes through these states (&struct bank_state):
 *
 *              start pulse             last clock of data
 *     IDLE ----------------> SHIFTING --------------------> FILLED
 *      ^                   next.started                 last_data.seen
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

#include "capture/state.h"

#define LATCH_CONTROL	((u64)SRCDRV_PIN_LATCH << 8 * offsetof(struct srcdrv_pins, control))

static u32 bank_number(const struct bank *bank)
{
	return bank->timing.position.bank;
}

static void run_model(struct capture *capture, struct bank *bank)
{
	srcdrv_model_run(&capture->model, bank_number(bank), bank->batch, bank->batched);
	bank->batched = 0;
}

static void reset_bank(struct capture *capture, struct bank *bank, u32 number)
{
	bank->period_ticks += bank->timing.period_sum;
	bank->periods += bank->timing.period_count;
	bank->now = (struct bank_state){};
	timing_init(&bank->timing, &capture->limits,
		    (struct capture_position){ 0, bank->latches, number });
	bank->open->clocks = 0;
	bank->batched = 0;
	srcdrv_model_latch(&capture->model, number, false, false);
}

/**
 * decoder_init() - set the banks up
 * @capture: all zeros except for its file, wiring, settings and limits
 */
void decoder_init(struct capture *capture)
{
	const struct srcdrv_config *config = &capture->config;
	const struct srcdrv_chip *chip = config->chip;
	u32 number, column;

	srcdrv_model_init(&capture->model, config);
	gate_init(capture);
	capture->framing = (struct framing){
		.config = config,
		.findings = capture->findings,
		.rules = &capture->frame_rules,
		.gated = capture->gate.decides_rows,
		.starts_mid_frame = capture->gate.decides_rows ||
				    capture->wiring.present[0] & WIRE(FRAME),
	};
	for (number = 0; number < config->banks; number++) {
		struct bank *bank = &capture->banks[number];

		bank->open = &bank->records[0];
		bank->done = &bank->records[1];
		reset_bank(capture, bank, number);
		if (config->data_invert == SRCDRV_DATA_INVERT_ON)
			bank->tied_high = invert_wires(chip) & ~capture->wiring.present[number];
	}
	for (column = 0; column < srcdrv_config_columns(config); column++) {
		struct site site = column_site(config, column);
		struct bank *bank = &capture->banks[site.bank];

		bank->wanted[site.slot] |= 0xffULL << 8 * site.lane | invert_wire(chip, site.lane);
		bank->slots = max(bank->slots, site.slot + 1);
	}
}

static void close_record(struct bank *bank)
{
	struct record *record = bank->open;

	if (bank->now.latch_pending && !bank->now.record_closed) {
		bank->open = bank->done;
		bank->done = record;
		bank->now.record_closed = true;
		bank->open->clocks = 0;
	}
}

/**
 * decoder_line_bus() - how the line of a bank's last latch pulse travelled
 * @bank: the bank
 *
 * Return: a view of its record, which holds until the next latch pulse.
 */
struct line_bus decoder_line_bus(const struct bank *bank)
{
	const struct record *record = bank->now.latch_pending && !bank->now.record_closed ?
				      bank->open : bank->done;
	u32 first = min(record->first, record->clocks);

	return (struct line_bus){
		.falling_edge_data = record->falling_edge_data + first,
		.clocks = record->clocks - first,
		.start_clocks = record->start_clocks,
		.near_rise = record->near_rise,
	};
}

/* Delivers the line that is on the outputs, whether or not every bank has latched it. */
static void deliver_line(struct capture *capture)
{
	struct line_bus buses[SRCDRV_MAX_BANKS];
	struct capture_line line = { capture, &capture->model, buses, .latch = capture->latches++ };
	u32 number = capture->config.banks;

	while (number--) {
		struct bank *bank = &capture->banks[number];

		close_record(bank);
		if (bank->now.latch_pending) {
			line.time = capture->pulses[number].position.time;
		} else {
			capture->pulses[number] = (struct pulse){
				.position = bank->timing.position
			};
			bank->done->clocks = 0;
		}
		bank->now.latch_pending = false;
		buses[number] = decoder_line_bus(bank);
	}
	if (capture->gate.decides_rows)
		rows_take_latch(capture, &line);
	else
		framing_take(&capture->framing, capture->pulses, &line);
	capture->complete_lines += line.complete;
	if (capture->on_line && !capture->result)
		capture->result = capture->on_line(capture->context, &line, capture->error);
}

/* A line is delivered only at the next start pulse, so that its record has the blanking too. */
static void deliver_line_if_ready(struct capture *capture)
{
	u32 number;

	for (number = 0; number < capture->config.banks; number++) {
		const struct bank *bank = &capture->banks[number];

		if (!bank->now.latch_pending || !bank->now.record_closed || bank->timing.latch_high)
			return;
	}
	deliver_line(capture);
}

static void note_unknown(struct capture *capture, struct bank *bank, u64 wires, const char *when)
{
	if (capture->config.chip->invert_pulled_down)
		wires &= bank->now.level | ~WIRES_INVERT;
	if (wires)
		finding_note(&capture->findings[RULE_UNKNOWN_LEVEL], VERDICT_VIOLATION,
			     bank->timing.position, "%s is neither high nor low %s",
			     wire_name(&capture->config, bank_number(bank),
				       __ffs64(wires)).text, when);
}

/* Once the last chip has stopped taking data, a start pulse means that a latch pulse was lost. */
static bool may_restart(const struct capture *capture, const struct bank *bank)
{
	const struct srcdrv_model *model = &capture->model;

	return capture->config.chip->start_restarts &&
	       bank->now.age < capture->config.start_delay +
			       model->bank[bank_number(bank)].chips * model->chip_clocks;
}

static void begin_line(struct capture *capture, struct bank *bank)
{
	struct bank_state *now = &bank->now;

	bank->timing.position.line = bank->latches;
	if (now->next.started && !may_restart(capture, bank))
		finding_note(&capture->findings[RULE_SECOND_START], VERDICT_VIOLATION,
			     bank->timing.position,
			     "another start pulse after %llu clocks, with no latch pulse between",
			     now->age);
	close_record(bank);
	deliver_line_if_ready(capture);
	bank->open->clocks = 0;
	bank->open->start_clocks = 0;
	if (!capture->gate.now.columns.first_start.seen)
		capture->gate.now.columns.first_start = timing_now(&bank->timing);
	now->running = true;
	now->start_unseen = false;
	now->side.carried = false;
}

/* The pins that may settle late are sampled apart from the data. */
static void take_controls(struct capture *capture, struct bank *bank)
{
	struct bank_state *now = &bank->now;
	u64 high = (now->level & ~now->unknown) | bank->tied_high, control;
	bool start = high & WIRE(START);

	if (start && !now->start)
		begin_line(capture, bank);
	if (start && (!now->start || capture->config.chip->start_retriggers)) {
		now->age = 0;
		now->next.started = true;
		now->last_data.seen = false;
		bank->open->first = bank->open->clocks + capture->config.start_delay;
	}
	now->start = start;
	bank->open->start_clocks += start;
	now->settled = !(now->level & (WIRE(START) | WIRE(START_ALL))) &&
		       !(now->unknown & WIRE(START));
	control = (start ? SRCDRV_PIN_START : 0) |
		  (bank->timing.latch_high ? SRCDRV_PIN_LATCH : 0) |
		  (high & WIRE(POLARITY) ? SRCDRV_PIN_POLARITY : 0) |
		  (high & WIRES_GATE) / WIRE(GATE_CLOCK) * SRCDRV_PIN_GATE_CLOCK;
	now->controls = (high & WIRES_INVERT) >> WIRE_INVERT << SRCDRV_WORD_INVERT |
			control << 8 * offsetof(struct srcdrv_pins, control);

	if (now->unknown & WIRE(START) && now->running)
		note_unknown(capture, bank, WIRE(START), "at a clock edge");
	if (capture->wiring.present[bank_number(bank)] & WIRE(START_ALL) &&
	    start != !!(high & WIRE(START_ALL)))
		finding_note(&capture->findings[RULE_START_ALL], VERDICT_VIOLATION,
			     bank->timing.position, "it is %s at a clock edge where the start pulse is %s",
			     start ? "not high" : "high", start ? "high" : "not");
}

static __always_inline void end_clock(struct capture *capture, struct bank *bank)
{
	struct record *record = bank->open;
	struct srcdrv_pins word;

	srcdrv_pins_set_word(&word, bank->now.data | bank->now.controls);
	if (bank->now.unknown & bank->now.wanted & WIRES_INVERT)
		note_unknown(capture, bank, bank->now.unknown & bank->now.wanted & WIRES_INVERT,
			     "when the data is taken");
	bank->batch[bank->batched++] = word;
	if (bank->batched == ARRAY_SIZE(bank->batch))
		run_model(capture, bank);
	if (record->clocks < MAX_LINE_CLOCKS) {
		record->falling_edge_data[record->clocks] = bank->now.fall_data;
		record->pins[record->clocks++] = word;
	}
}

/* Return: the data pins that are high. */
static __always_inline u64 take_data(struct capture *capture, struct bank *bank)
{
	struct bank_state *now = &bank->now;

	if (now->wanted)
		timing_sample(&bank->timing, SAMPLED_DATA);
	if (now->unknown & now->wanted & WIRES_DATA)
		note_unknown(capture, bank, now->unknown & now->wanted & WIRES_DATA,
			     "when the data is taken");
	return now->level & ~now->unknown & WIRES_DATA;
}

static __always_inline void begin_clock(struct capture *capture, struct bank *bank, bool late)
{
	struct bank_state *now = &bank->now;
	u64 slot;

	now->age++;
	timing_sample(&bank->timing, SAMPLED_START);
	if (!late && !now->settled)
		take_controls(capture, bank);
	slot = now->age - capture->config.start_delay;
	now->wanted = now->next.started && slot < bank->slots ? bank->wanted[slot] : 0;
	if (now->wanted)
		timing_sample(&bank->timing, SAMPLED_INVERT);
	now->data = take_data(capture, bank);
}

static void end_data(struct bank *bank)
{
	const struct timing *timing = &bank->timing;
	u64 quarter = timing->last_period / 4;
	u64 age = timing->position.time - timing->changed[SAMPLED_DATA].time;

	bank->now.last_data = timing_now(timing);
	bank->open->near_rise = quarter && (age + quarter) % timing->last_period < 2 * quarter;
}

static __always_inline void take_clock(struct capture *capture, struct bank *bank, bool high)
{
	const struct limits *limits = &capture->limits;
	struct bank_state *now = &bank->now;
	bool rsds = limits->chip->rsds;
	bool late = limits->settles_late[SAMPLED_START] || limits->settles_late[SAMPLED_INVERT];

	timing_clock(&bank->timing, high);
	if (high != rsds) {
		begin_clock(capture, bank, late);
		now->mid_clock = true;
	}
	if (!high) {
		now->fall_data = now->level & ~now->unknown;
		return;
	}
	if (!now->mid_clock)
		return;
	now->mid_clock = false;
	if (rsds)
		now->data |= take_data(capture, bank) << 8 * SRCDRV_MAX_LANES / 2;
	if (now->wanted && now->age - capture->config.start_delay + 1 == bank->slots)
		end_data(bank);
	if (late)
		now->clock_due = timing_now(&bank->timing);
	else
		end_clock(capture, bank);
}

static void take_polarity(struct capture *capture, struct bank *bank)
{
	struct pulse *pulse = &capture->pulses[bank_number(bank)];
	struct bank_state *now = &bank->now;

	pulse->polarity = now->level & ~now->unknown & WIRE(POLARITY);
	pulse->polarity_known = capture->wiring.present[bank_number(bank)] & ~now->unknown &
				WIRE(POLARITY);
	if (pulse->started)
		note_unknown(capture, bank, now->unknown & WIRE(POLARITY), "at the latch pulse");
	srcdrv_model_latch(&capture->model, bank_number(bank), true, pulse->polarity);
	now->latch_due.seen = false;
}

/* Samples the late pins whose time is up at @time, and those that one of @edges cuts short. */
static void take_due(struct capture *capture, struct bank *bank, u64 time, u64 edges)
{
	const u64 *late = capture->limits.late;
	struct bank_state *now = &bank->now;

	if (now->clock_due.seen && (edges || time - now->clock_due.time >
				    max(late[SAMPLED_START], late[SAMPLED_INVERT]))) {
		now->clock_due.seen = false;
		if (!now->settled)
			take_controls(capture, bank);
		end_clock(capture, bank);
	}
	if (now->latch_due.seen &&
	    (edges & WIRE(LATCH) || time - now->latch_due.time > late[SAMPLED_POLARITY]))
		take_polarity(capture, bank);
}

static void latch_rises(struct capture *capture, struct bank *bank)
{
	struct bank_state *now = &bank->now;
	const struct bank *other = &capture->banks[!bank_number(bank)];
	u64 delay = capture->config.start_delay;

	/* A capture that begins between the banks' latch pulses sees only the later one. */
	if (now->latch_pending ||
	    (!capture->framing.latches && !capture->rows.waiting_count &&
	     other->now.latch_pending && other->now.record_closed && now->next.started &&
	     !capture->pulses[bank_number(other)].started))
		deliver_line(capture);
	bank->timing.position.line = bank->latches++;
	now->next.position = bank->timing.position;
	now->next.filled = now->next.started && (now->last_data.seen || !bank->slots);
	now->next.busy = now->data_changes > 1;
	if (now->next.started && !now->next.filled)
		finding_note(&capture->findings[RULE_SHORT_LINE], VERDICT_VIOLATION,
			     bank->timing.position,
			     "%llu clocks of data before the latch pulse, but a line of %u pixels needs %u",
			     max(now->age + !now->mid_clock, delay) - delay,
			     capture->config.mode.h.active, bank->slots);
	if (now->next.start_missed && !now->next.started && now->running)
		finding_note(&capture->findings[RULE_MISSING_START], VERDICT_VIOLATION,
			     bank->timing.position, "no clock edge samples the start pulse");
	capture->lost_start |= now->next.start_missed && !now->next.started;
	side_pins_end_line(capture, bank_number(bank));
	timing_latch(&bank->timing, true, now->last_data);

	capture->pulses[bank_number(bank)] = now->next;
	now->next = (struct pulse){};
	now->last_data.seen = false;
	now->data_changes = 0;
	now->latch_pending = true;
	now->record_closed = false;
	now->latch_due = timing_now(&bank->timing);
	if (!capture->limits.settles_late[SAMPLED_POLARITY])
		take_polarity(capture, bank);
}

static void take_latch(struct capture *capture, struct bank *bank, bool high)
{
	take_due(capture, bank, bank->timing.position.time, WIRE(LATCH));
	run_model(capture, bank);
	/* Update a half-taken RSDS clock too, or its old level would latch the model again. */
	bank->now.controls = (bank->now.controls & ~LATCH_CONTROL) | (high ? LATCH_CONTROL : 0);
	if (high) {
		latch_rises(capture, bank);
	} else {
		timing_latch(&bank->timing, false, bank->now.last_data);
		srcdrv_model_latch(&capture->model, bank_number(bank), false, false);
	}
	if (capture->gate.clocked && high == capture->config.chip->outputs_on_latch_rise)
		gate_columns_change(capture, bank_number(bank));
	if (high)
		return;
	deliver_line_if_ready(capture);
	if (!bank->latches)
		capture->framing.starts_mid_frame = true;
}

/* Takes the changes of every pin but the clock and the data. Few steps have any. */
static void take_rare_changes(struct capture *capture, struct bank *bank, u64 level, u64 unknown)
{
	struct bank_state *now = &bank->now;
	u64 changed = (level ^ now->level) | (unknown ^ now->unknown), lost = changed & unknown;
	u64 edges = (level ^ now->steady) & ~unknown & now->known;

	now->next.frame_edge |= !!(edges & level & WIRE(FRAME));
	if (capture->gate.clocked && changed & WIRES_GATE)
		gate_step(capture, (level & ~unknown) | (now->steady & unknown), edges);
	if (edges & WIRE(LATCH))
		take_latch(capture, bank, level & WIRE(LATCH));
	now->settled = false;
	if (!(now->known & WIRE(CLOCK)))
		return;

	if (changed & WIRES_INVERT)
		timing_change(&bank->timing, SAMPLED_INVERT);
	if (changed & level & ~unknown & WIRE(START))
		bank->timing.position.line = bank->latches;
	if (edges & WIRE(START)) {
		now->next.start_missed |= now->start_unseen;
		now->start_unseen = level & WIRE(START);
	}
	if (changed & WIRE(START))
		timing_start(&bank->timing, level & ~unknown & WIRE(START));
	if (changed & WIRE(POLARITY))
		timing_polarity(&bank->timing);
	if (now->running && (lost & WIRES_GATE || edges & level & WIRE(LATCH)))
		note_unknown(capture, bank, unknown & WIRES_GATE, "while lines are sent");
	if (now->next.started)
		note_unknown(capture, bank, lost & (WIRE(CLOCK) | WIRE(LATCH)), "within a line");
	else if (now->running)
		note_unknown(capture, bank, lost & WIRE(LATCH), "between lines");
}

static __always_inline void take_step(struct capture *capture, struct bank *bank, u64 time,
				      u64 level, u64 unknown)
{
	struct bank_state *now = &bank->now;
	u64 changed = (level ^ now->level) | (unknown ^ now->unknown);
	u64 moved = (level ^ now->steady) & ~unknown, edge = moved & now->known & WIRE(CLOCK);

	if (now->clock_due.seen | now->latch_due.seen)
		take_due(capture, bank, time, edge);
	bank->timing.position.time = time;
	if (edge && level & WIRE(CLOCK))
		take_clock(capture, bank, true);
	else if (edge)
		take_clock(capture, bank, false);
	if (changed & ~WIRES_DATA & (~WIRE(CLOCK) | unknown))
		take_rare_changes(capture, bank, level, unknown);
	/* The values that a capture begins with do not count as changes. */
	if (changed & WIRES_DATA && now->known & WIRE(CLOCK)) {
		timing_change(&bank->timing, SAMPLED_DATA);
		now->data_changes++;
	}
	now->level = level;
	now->unknown = unknown;
	now->steady ^= moved;
	now->known |= ~unknown;
}

/**
 * decoder_finish() - deliver the last line before the capture's end, or a gap in it
 * @capture: the capture
 */
void decoder_finish(struct capture *capture)
{
	bool pending = false, shown = true;
	u32 number;

	for (number = 0; number < capture->config.banks; number++) {
		struct bank *bank = &capture->banks[number];

		take_due(capture, bank, bank->timing.position.time, WIRE(LATCH));
		pending |= bank->now.latch_pending;
		shown &= bank->now.latch_pending &&
			 (!bank->timing.latch_high || capture->config.chip->outputs_on_latch_rise);
	}
	if (shown)
		deliver_line(capture);
	else
		capture->latches += pending;
	if (capture->gate.clocked)
		gate_finish(capture);
	framing_finish(&capture->framing);
	for (number = 0; number < capture->config.banks; number++)
		reset_bank(capture, &capture->banks[number], number);
}

/**
 * decoder_run() - take the next timestamps
 * @capture: the capture
 * @steps: the levels at each
 * @count: how many
 */
void decoder_run(struct capture *capture, const struct trace_step *steps, int count)
{
	const struct trace_step *step;
	struct bank *banks = capture->banks;
	const u32 *sides = capture->wiring.side_present;
	bool two = capture->config.banks == 2, watched = sides[0] | sides[1];

	for (step = steps; step < steps + count; step++) {
		if (step->level[0] & TRACE_GAP) {
			if (banks[0].now.known)
				decoder_finish(capture);
			continue;
		}
		if (!(banks[0].now.known & WIRE(CLOCK)))
			capture->gate.now.began = step->time;
		take_step(capture, &banks[0], step->time, step->level[0], step->unknown[0]);
		if (two)
			take_step(capture, &banks[1], step->time, step->level[1], step->unknown[1]);
		if (watched && sides[0])
			side_pins_step(capture, 0, step);
		if (watched && sides[1])
			side_pins_step(capture, 1, step);
	}
}

/**
 * decoder_mean_period_fs() - the mean period of a bank's clock, without its pauses
 * @capture: after decoder_finish()
 * @bank: one of its banks
 *
 * Return: the period, or 0 if the clock has had none.
 */
double decoder_mean_period_fs(const struct capture *capture, const struct bank *bank)
{
	return bank->periods ? capture->limits.tick_fs * bank->period_ticks / bank->periods : 0;
}
