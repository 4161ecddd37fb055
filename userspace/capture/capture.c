// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A capture of the source bus, streamed through the chip model. */

#include <stdlib.h>

#include "pins/pin-guess.h"
#include "capture/verdicts.h"

/**
 * capture_open() - read a capture's declarations and find the bus in them
 * @result: receives the capture, or NULL after a failure
 * @source: what to read; its path must outlive the capture
 * @config: resolved settings; if they leave the banks open, a second bank's pins make it two
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int capture_open(struct capture **result, const struct capture_source *source,
		 const struct srcdrv_config *config, struct srcdrv_error *error)
{
	struct capture *capture = calloc(1, sizeof(*capture));
	int ret;

	*result = NULL;
	if (!capture)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	capture->config = *config;
	ret = trace_open(&capture->trace, &source->trace, error);
	if (ret)
		goto fail;
	ret = wiring_find(&capture->wiring, &capture->trace, config, source->maps,
			  source->bus_clock, error);
	if (ret == -ENOENT)
		ret = advise_on_pins(&capture->trace, &capture->wiring, config, source->bus_clock,
				     error);
	if (ret)
		goto fail;
	capture->config.banks = capture->wiring.banks;
	ret = timebase_open(capture, source, error);
	if (ret)
		goto fail;
	decoder_init(capture);
	verdicts_open(capture);
	*result = capture;
	return 0;

fail:
	capture_close(capture);
	return ret;
}

/**
 * capture_require_data() - make sure that a capture can give voltages
 * @capture: the capture
 * @error: receives the reason if it cannot
 *
 * Some missing pins get a warning, and count as low.
 *
 * Return: 0, or -EINVAL if it has no data pin at all.
 */
int capture_require_data(const struct capture *capture, struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &capture->config;
	const u64 *present = capture->wiring.present;
	u64 needed = data_wires(config->chip) | WIRE(POLARITY);
	u32 bank;

	if (config->data_invert == SRCDRV_DATA_INVERT_AUTO)
		needed |= invert_wires(config->chip);
	if (capture->timebase.resampler.rsds)
		return srcdrv_fail(error, -EINVAL, "%s", verdicts_why_no_data(capture).text);
	if (!(capture_present_pins(capture) & WIRES_DATA))
		return srcdrv_fail(error, -EINVAL,
				   "the capture has no data pins, such as %s or %s; name them with --map data=SIGNAL ('srcdrv signals' lists them)",
				   config->chip->pins.lanes[0],
				   wire_name(config, 0, WIRE_DATA).text);
	for (bank = 0; bank < config->banks; bank++) {
		u64 missing = needed & ~present[bank];

		if (missing)
			trace_warn(&capture->trace, "%s is missing (%d pins in all), and counts as low",
				   wire_name(config, bank, __ffs64(missing)).text,
				   __builtin_popcountll(missing));
	}
	return 0;
}

/* A drawing shows the levels that the file has. Flipping twice changes nothing. */
static void show_steps(struct capture *capture, struct trace_step *steps, int count)
{
	wiring_undo_inversions(&capture->wiring, steps, count);
	capture->on_steps(capture->steps_context, steps, count);
	wiring_undo_inversions(&capture->wiring, steps, count);
}

/**
 * capture_run() - read a capture through the chip model, once
 * @capture: from capture_open()
 * @on_line: is handed each latch pulse once its line is on the outputs; or NULL
 * @context: its first argument
 * @error: receives the reason for a failure
 *
 * Return: 0, also after CAPTURE_STOP, or a negative error number.
 */
int capture_run(struct capture *capture, capture_line_fn *on_line, void *context,
		struct srcdrv_error *error)
{
	struct trace_step steps[128];
	int count;

	capture->on_line = on_line;
	capture->context = context;
	capture->error = error;
	do {
		count = timebase_read(capture, steps, ARRAY_SIZE(steps), error);
		if (count < 0)
			return count;
		if (capture->on_steps)
			show_steps(capture, steps, count);
		idle_level_watch(capture, steps, count);
		decoder_run(capture, steps, count);
	} while (count && !capture->result);
	decoder_finish(capture);
	verdicts_close(capture);
	idle_level_close(capture);
	unmeasured_close(capture);
	if (capture->result < 0)
		return capture->result;
	/* After an early stop, a checksum at the file's end has not been reached. */
	return count ? trace_verify(&capture->trace, error) : 0;
}

/**
 * capture_warn_of_levels() - warn of faults that spoil the voltages
 * @capture: after capture_run()
 */
void capture_warn_of_levels(const struct capture *capture)
{
	const struct finding *finding = &capture->findings[RULE_UNKNOWN_LEVEL];
	u32 rule;

	if (finding->verdict == VERDICT_VIOLATION)
		trace_warn(&capture->trace, "in line %llu, %s; 'srcdrv check' tells more",
			   finding->first.line, finding->detail.text);
	finding = &capture->findings[RULE_IDLE_LEVEL];
	if (finding->verdict == VERDICT_VIOLATION)
		trace_warn(&capture->trace, "%s", finding->detail.text);
	for (rule = RULE_GATE_OFF_SENSE; rule <= RULE_GATE_STRAPS; rule++) {
		finding = &capture->findings[rule];
		if (finding->verdict != VERDICT_VIOLATION)
			continue;
		trace_warn(&capture->trace, "the gate pins break %s%s%s; 'srcdrv check' tells more",
			   rule_table[rule].name, finding->detail.text[0] ? ": " : "",
			   finding->detail.text);
		break;
	}
}

/**
 * capture_dc() - what a capture has shown about DC
 * @capture: after capture_run()
 *
 * Return: the verdict on DC, and the frames that show it.
 */
const struct dc_check *capture_dc(const struct capture *capture)
{
	return &capture->frame_rules.dc;
}

/**
 * capture_line_pins() - a line's bus words, from its start pulse to the next
 * @line: as handed to the callback, and only during that call
 * @clocks: receives how many there are for each bank
 *
 * Return: the words, as srcdrv_report_bus() takes them.
 */
const struct srcdrv_pins *capture_line_pins(const struct capture_line *line, u32 *clocks)
{
	struct capture *capture = line->capture;
	u32 banks = capture->config.banks, bank;

	*clocks = max(capture->banks[0].done->clocks, capture->banks[banks - 1].done->clocks);
	memset(capture->pins, 0, banks * *clocks * sizeof(*capture->pins));
	for (bank = 0; bank < banks; bank++) {
		const struct record *record = capture->banks[bank].done;

		memcpy(capture->pins + bank * *clocks, record->pins,
		       record->clocks * sizeof(*record->pins));
	}
	return capture->pins;
}

/**
 * capture_close() - release a capture
 * @capture: from capture_open(); may be NULL
 */
void capture_close(struct capture *capture)
{
	if (!capture)
		return;
	gate_free(&capture->gate);
	rows_free(&capture->rows);
	trace_close(&capture->trace);
	free(capture);
}
