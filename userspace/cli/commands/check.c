// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The check subcommand: a capture against the datasheet, and against a picture. */

#include <stdlib.h>

#include "check/report.h"
#include "cli/capture-options.h"
#include "draw/canvas.h"
#include "draw/check-plot.h"

/* A larger figure is more likely a limit in millivolts without its unit. */
#define MAX_DC_LIMIT_UV	1000000

static const struct option_spec check_options[] = {
	{ "expect", "IMAGE", "the image or pattern:NAME that the capture should show", 0 },
	{ "first-line", "N", "its line at the capture's first complete line", 0 },
	{ "dc-limit", "VOLTS", "the most DC on a cell that passes (default 20mV)", 0 },
	{ "strict", NULL, "fail on inconclusive and unchecked rules too", 0 },
	{ "json", NULL, "print the report as JSON", 0 },
	{ "plot", "FILE", "also draw the worst faults, as FILE.svg or FILE.png", 0 },
	{ }
};

static void report(const struct invocation *call, const struct outcome *outcome)
{
	if (option_value(call, "json"))
		outcome_print_json(outcome, stdout);
	else
		outcome_print_text(outcome, stdout);
	fflush(stdout);
	outcome_warn(outcome);
}

static int read_dc_limit(const struct invocation *call, u32 *uv, struct srcdrv_error *error)
{
	const char *text = option_value(call, "dc-limit");

	*uv = DEFAULT_DC_LIMIT_UV;
	if (!text || (srcdrv_parse_volts(srcdrv_span_of(text), uv) && *uv <= MAX_DC_LIMIT_UV))
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "--dc-limit: %s is not a voltage such as 20mV or 0.02, from 0 to %s V",
			   srcdrv_quote(srcdrv_span_of(text)).text, SRCDRV_VOLTS(MAX_DC_LIMIT_UV));
}

static int run_capture(const struct invocation *call, struct capture *capture,
		       struct expectation *expectation, struct srcdrv_error *error)
{
	const char *path = option_value(call, "plot");
	struct pin_history *history = path ? history_new(capture_info(capture)) : NULL;
	struct judge_request request = { .expectation = expectation,
					 .on_steps = path ? history_take : NULL,
					 .context = history };
	struct outcome outcome = { .strict = option_value(call, "strict") };
	struct judgement *judgement = NULL;
	int ret = read_dc_limit(call, &request.dc_limit_uv, error);

	if (path && !history)
		ret = srcdrv_fail(error, -ENOMEM, "out of memory");
	if (!ret)
		ret = judge_capture(&judgement, capture, &request, error);
	progress_clear();
	outcome.judgement = judgement;
	if (!ret) {
		report(call, &outcome);
		ret = path ? check_plot_write(history, &outcome, path, error) : 0;
	}
	ret = ret ?: outcome_judge(&outcome, error);
	judgement_free(judgement);
	history_free(history);
	return ret;
}

static int check(const struct invocation *call, struct capture *capture,
		 const struct picture *picture, struct srcdrv_error *error)
{
	u32 number, *first_line = option_value(call, "first-line") ? &number : NULL;
	struct expectation *expectation = NULL;
	int ret;

	if (picture) {
		if (option_number(call, "first-line", 0, picture->height - 1, &number, error))
			return -EINVAL;
		expectation = expectation_new(capture, picture, first_line);
		if (!expectation)
			return srcdrv_fail(error, -ENOMEM, "out of memory");
	}
	ret = run_capture(call, capture, expectation, error);
	free(expectation);
	return ret;
}

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	const char *plot = option_value(call, "plot");
	u32 uv;

	if (read_dc_limit(call, &uv, error))
		return -EINVAL;
	if (option_value(call, "first-line") && !option_value(call, "expect"))
		return srcdrv_fail(error, -EINVAL, "--first-line needs --expect");
	return plot ? plot_check_name(plot, error) : 0;
}

static enum status run_check(struct invocation *call)
{
	struct srcdrv_error error;
	struct capture *capture;
	int ret = capture_open_input(&capture, call, call->inputs[0], &error);

	if (!ret)
		ret = check(call, capture, call->pictures, &error);
	capture_close(capture);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command check_command = {
	.name = "check",
	.arguments = "CAPTURE [--expect IMAGE] [options] [settings]",
	.summary = "hold a capture to the datasheet's timing and protocol",
	.details = "Signals are found by their datasheet pin names, or named with --map. The clock,\n"
		   "the start pulse and the latch are enough; rules that need more are listed as\n"
		   "unchecked. For DC and the gate rules, the latch, the polarity and the gate pins\n"
		   "are enough. The timing is the capture's own, whatever the mode says.\n"
		   "DC on the glass is checked only if two whole frames are captured.\n"
		   "The exit status is 1 for a violation, a wrong picture, no complete line, or\n"
		   "an --expect that compared nothing.\n",
	.examples = "srcdrv check dump.vcd --chip s6c0668 --expect photo.png\n"
		    "srcdrv check dump.vcd --chip ks0644 --mode 1280x1024 --map data=tcon.bus --json\n"
		    "srcdrv check la.vcd -c panel.conf --map clock=D0 --map start=D1 --map latch=D2\n",
	.options = { check_options, capture_options },
	.resolve_settings = true,
	.picture_option = "expect",
	.min_inputs = 1,
	.max_inputs = 1,
	.check_usage = check_usage,
	.run = run_check,
};

REGISTER_COMMAND(check_command);
