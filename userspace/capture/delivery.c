// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Joins the banks' latch pulses into lines, and hands those to the journal and the listener. */

#include "capture/decoder-state.h"

/* Ends the record of the bank's pending latch pulse, if there is one, and begins the next. */
void close_record(struct bank *bank)
{
	struct record *record = bank->open;

	if (bank->now.latch_pending && !bank->now.record_closed) {
		bank->open = bank->done;
		bank->done = record;
		bank->now.record_closed = true;
		bank->open->clocks = 0;
	}
}

static u32 hash_codes(const u8 *codes, u32 columns)
{
	u64 hash = 0, word;
	u32 column;

	for (column = 0; column < columns; column += sizeof(word)) {
		memcpy(&word, codes + column, sizeof(word));
		hash = (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15ULL;
	}
	return hash >> (64 - KNOWN_LINE_BITS);
}

/* Sets &decoder.codes. A line that has been seen before shares its codes. */
static void keep_codes(struct decoder *decoder)
{
	const struct srcdrv_config *config = decoder->config;
	u32 clocks = falling_clocks(decoder->info), columns = srcdrv_config_columns(config), bank;
	struct journal *journal = decoder->journal;
	u64 *known, *falling;

	srcdrv_model_codes(&decoder->model, decoder->new_codes);
	known = &decoder->known_lines[hash_codes(decoder->new_codes, columns)];
	if (*known &&
	    !memcmp(spool_read(journal->codes, *known - 1), decoder->new_codes, columns)) {
		decoder->codes = *known - 1;
		return;
	}
	decoder->codes = spool_count(journal->codes);
	*known = decoder->codes + 1;
	memcpy(spool_add(journal->codes), decoder->new_codes, columns);
	falling = journal->falling ? spool_add(journal->falling) : NULL;
	for (bank = 0; falling && bank < config->banks; bank++) {
		const struct record *record = decoder->banks[bank].done;

		memcpy(falling + bank * clocks,
		       record->falling + min(record->first, record->clocks),
		       min(decoder->line.pulses[bank].data_clocks, clocks) * sizeof(u64));
	}
}

/* Delivers the line that is on the outputs, whether or not every bank has latched it. */
void deliver_line(struct decoder *decoder)
{
	const struct capture_listener *listener = decoder->listener;
	struct capture_line *line = &decoder->line;
	struct journal *journal = decoder->journal;
	u32 banks = decoder->config->banks, number;
	const struct pulse *last = &line->pulses[banks - 1];

	line->time = ~0ULL;
	for (number = 0; number < banks; number++) {
		const struct srcdrv_model_bank *outputs = &decoder->model.bank[number];
		struct pulse *pulse = &line->pulses[number];
		struct bank *bank = &decoder->banks[number];

		close_record(bank);
		if (bank->now.latch_pending) {
			line->time = min(line->time, pulse->changed);
		} else {
			*pulse = (struct pulse){ bank->position, .changed = bank->position.time };
			line->complete = false;
			bank->done->clocks = 0;
		}
		bank->now.latch_pending = false;
		pulse->odd_positive = outputs->odd_positive[outputs->shown];
		pulse->data_clocks =
			bank->done->clocks - min(bank->done->first, bank->done->clocks);
	}
	line->index = spool_count(journal->lines);
	/* The capture may begin between the two banks' start pulses. */
	line->sent = line->index > journal->stretch.first_line ?
			     line->pulses->started || last->started :
			     line->pulses->started && last->started;
	if (!line->index || (line->sent && !decoder->info->wiring.slow))
		keep_codes(decoder);
	line->codes = decoder->codes;
	*(struct capture_line *)spool_add(journal->lines) = *line;
	decoder->info->latches++;
	decoder->info->lines++;
	decoder->info->complete_lines += line->complete;
	if (listener->on_latch && !decoder->stopped)
		decoder->stopped = listener->on_latch(listener->context, line, &decoder->model);
}

/* A line is delivered only at the next start pulse, so that its record has the blanking too. */
void deliver_line_if_ready(struct decoder *decoder)
{
	u32 number;

	for (number = 0; number < decoder->config->banks; number++) {
		const struct bank_state *now = &decoder->banks[number].now;

		if (!now->latch_pending || !now->record_closed || now->latch)
			return;
	}
	deliver_line(decoder);
}

/* Makes the pulse a part of the line that is to be delivered. */
void join_line(struct decoder *decoder, struct bank *bank)
{
	const struct bank_state *other = &decoder->banks[!bank->position.bank].now;
	struct capture_line *line = &decoder->line;
	struct bank_state *now = &bank->now;

	/* A capture that begins between the banks' latch pulses sees only the later one. */
	if (now->latch_pending ||
	    (spool_count(decoder->journal->lines) == decoder->journal->stretch.first_line &&
	     other->latch_pending && other->record_closed && now->next.started &&
	     !line->pulses[!bank->position.bank].started))
		deliver_line(decoder);
	if (!other->latch_pending)
		*line = (struct capture_line){ .sent_at = bank->position.time, .complete = true };
	if (now->sent_at && now->next.started)
		line->sent_at = min(line->sent_at, now->sent_at);
	line->complete &= now->filled;
	line->busy |= now->data_changes > 1;
	line->marked |= decoder->marked;
	line->marked_at = decoder->journal->stretch.last_mark;
	decoder->marked = false;
	now->next.position = bank->position;
	now->next.changed = bank->position.time;
	line->pulses[bank->position.bank] = now->next;
}

/* Return: the words of the line that is being delivered; each bank has @clocks of them. */
const struct srcdrv_pins *decoder_line_pins(struct decoder *decoder, u32 *clocks)
{
	u32 banks = decoder->config->banks, bank;

	*clocks = max(decoder->banks[0].done->clocks, decoder->banks[banks - 1].done->clocks);
	memset(decoder->pins, 0, banks * *clocks * sizeof(*decoder->pins));
	for (bank = 0; bank < banks; bank++) {
		const struct record *record = decoder->banks[bank].done;

		memcpy(decoder->pins + bank * *clocks, record->pins,
		       record->clocks * sizeof(*record->pins));
	}
	return decoder->pins;
}
