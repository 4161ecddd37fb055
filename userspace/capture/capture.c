// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A capture of a panel's pins, turned into events.
 *
 *     trace --> timebase --> decoder --> journal --> framing, rows --> events
 */

#include <stdlib.h>

#include "capture/decoder.h"
#include "capture/timebase.h"
#include "pins/pin-guess.h"

#define MEGABYTE	BIT(20)

struct capture {
	struct capture_info info;
	struct timebase timebase;
	struct journal journal;
	struct decoder *decoder;
};

static int open_capture(struct capture *capture, const struct capture_source *source,
			struct srcdrv_error *error)
{
	struct capture_info *info = &capture->info;
	struct journal *journal = &capture->journal;
	struct trace_source file = source->trace;
	int ret;

	file.vcc_uv = info->config.vcc_uv;
	ret = trace_open(&info->trace, &file, error);
	if (ret)
		return ret;
	ret = wiring_find(&info->wiring, &info->trace, &info->config, source->maps,
			  source->bus_clock, error);
	if (ret == -ENOENT)
		ret = advise_on_pins(&info->trace, &info->wiring, &info->config, source->bus_clock,
				     error);
	if (ret)
		return ret;
	info->config.banks = info->wiring.banks;
	capture->timebase.info = info;
	ret = timebase_open(&capture->timebase, source, error);
	if (ret)
		return ret;
	journal->info = info;
	journal->lines = spool_new(sizeof(struct capture_line), MEGABYTE);
	journal->codes = spool_new(srcdrv_config_columns(&info->config), 4 * MEGABYTE);
	journal->edges = spool_new(sizeof(struct gate_edge), MEGABYTE);
	capture->decoder = decoder_new(info, journal);
	if (!journal->lines || !journal->codes || !journal->edges || !capture->decoder)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	return 0;
}

/**
 * capture_open() - read a capture's declarations and find the pins in them
 * @result: receives the capture, which needs capture_close() even after a failure
 * @source: what to read; its path must outlive the capture
 * @config: resolved settings; if they leave the banks open, a second bank's pins make it two
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int capture_open(struct capture **result, const struct capture_source *source,
		 const struct srcdrv_config *config, struct srcdrv_error *error)
{
	*result = calloc(1, sizeof(**result));
	if (!*result)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	(*result)->info.config = *config;
	(*result)->info.scans_upward = source->scans_upward;
	return open_capture(*result, source, error);
}

/* Return: what is known of the capture; its counts grow while the capture runs. */
const struct capture_info *capture_info(const struct capture *capture)
{
	return &capture->info;
}

/* Return: the reason why a capture has no data pins. */
struct srcdrv_error capture_why_no_data(const struct capture_info *info)
{
	struct srcdrv_error reason;

	srcdrv_error_set(&reason, "the capture has no data pins");
	if (info->wiring.slow)
		srcdrv_error_append(&reason, " that can be used without %s",
				    info->config.chip->pins.clock);
	else if (info->timebase == TIMEBASE_CLOCKS && info->config.chip->rsds)
		srcdrv_error_append(&reason,
				    " that can be used: RSDS carries two bits in a clock, so sample at twice the bus clock, with the clock wire");
	else if (info->trace.left_out.text[0])
		srcdrv_error_append(&reason,
				    ": the simulator says that it left %s out, so dump each lane as a plain vector",
				    info->trace.left_out.text);
	return reason;
}

/**
 * capture_require_data() - make sure that a capture can give voltages
 * @info: the capture
 * @error: receives the reason if it cannot
 *
 * Some missing pins get a warning, and count as low.
 *
 * Return: 0, or -EINVAL if it has no data pin at all.
 */
int capture_require_data(const struct capture_info *info, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &info->config;
	u64 needed = data_wires(config->chip) | WIRE(POLARITY);
	u32 bank;

	if (config->data_invert == SRCDRV_DATA_INVERT_AUTO)
		needed |= invert_wires(config->chip);
	if (info->wiring.slow || (info->timebase == TIMEBASE_CLOCKS && config->chip->rsds))
		return srcdrv_fail(error, -EINVAL, "%s", capture_why_no_data(info).text);
	if (!(capture_present_pins(info) & WIRES_DATA))
		return srcdrv_fail(error, -EINVAL,
				   "the capture has no data pins, such as %s or %s; name them with --map data=SIGNAL ('srcdrv signals' lists them)",
				   config->chip->pins.lanes[0],
				   wire_name(config, 0, WIRE_DATA).text);
	for (bank = 0; bank < config->banks; bank++) {
		u64 missing = needed & ~info->wiring.present[bank];

		if (missing)
			trace_warn(&info->trace, "%s is missing (%d pins in all), and counts as low",
				   wire_name(config, bank, __ffs64(missing)).text,
				   __builtin_popcountll(missing));
	}
	return 0;
}

/* In place of capture_run(): the pins' levels alone. Return: how many steps, or an error number. */
int capture_read_steps(struct capture *capture, struct trace_step *steps, int room,
		       struct srcdrv_error *error)
{
	return timebase_read(&capture->timebase, steps, room, error);
}

/**
 * capture_run() - read a capture, once
 * @capture: from capture_open()
 * @listener: is told what it holds
 * @error: receives the reason for a failure
 *
 * Return: 0, also after CAPTURE_STOP, or a negative error number.
 */
int capture_run(struct capture *capture, const struct capture_listener *listener,
		struct srcdrv_error *error)
{
	struct capture_info *info = &capture->info;
	struct trace_step steps[DECODER_STEPS];
	int count;

	if (listener->keeps_bus) {
		capture->journal.falling =
			spool_new(info->config.banks * falling_clocks(info) * sizeof(u64),
				  MEGABYTE);
		if (!capture->journal.falling)
			return srcdrv_fail(error, -ENOMEM, "out of memory");
	}
	do {
		count = timebase_read(&capture->timebase, steps, ARRAY_SIZE(steps), error);
		if (count < 0)
			return count;
	} while (decoder_run(capture->decoder, listener, steps, count) && count);
	decoder_finish(capture->decoder);
	/* After an early stop, a checksum at the file's end has not been reached. */
	return capture_check(capture, error) ?: count ? trace_verify(&info->trace, error) : 0;
}

/* Return: the latch pulse with this &capture_line.index, which is below &capture_info.lines. */
struct capture_line capture_line(struct capture *capture, u64 index)
{
	return *journal_line(&capture->journal, index);
}

/* Return: each column's code for a &capture_line.codes; they hold until the next call. */
const u8 *capture_codes(struct capture *capture, u64 codes)
{
	return spool_read(capture->journal.codes, codes);
}

/* Return: for a &capture_line.codes, a bank's data pins at the falling edge before each clock. */
const u64 *capture_falling_data(struct capture *capture, u64 codes, u32 bank)
{
	const u64 *words = spool_read(capture->journal.falling, codes);

	return words + bank * falling_clocks(&capture->info);
}

/* Return: during &capture_listener.on_latch, the line's words as srcdrv_report_bus() takes them. */
const struct srcdrv_pins *capture_line_pins(struct capture *capture, u32 *clocks)
{
	return decoder_line_pins(capture->decoder, clocks);
}

/* Return: 0, or -EIO with the reason in @error if lines could not be kept or fetched. */
int capture_check(const struct capture *capture, struct srcdrv_error *error)
{
	const struct journal *journal = &capture->journal;

	return spool_check(journal->lines, error) ?: spool_check(journal->codes, error) ?:
	       spool_check(journal->falling, error) ?: spool_check(journal->edges, error);
}

/* Releases a capture from capture_open(), which may be NULL. */
void capture_close(struct capture *capture)
{
	if (!capture)
		return;
	spool_free(capture->journal.lines);
	spool_free(capture->journal.codes);
	spool_free(capture->journal.falling);
	spool_free(capture->journal.edges);
	free(capture->decoder);
	trace_close(&capture->info.trace);
	free(capture);
}
