// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The subcommands that report on one line: columns and bus. */

#include <stdlib.h>

#include <srcdrv/pipeline.h>
#include <srcdrv/report.h>

#include "cli/capture-options.h"
#include "io/output.h"
#include "picture/picture.h"

#define MAX_NUMBER	(U32_MAX - 1)

enum report { REPORT_COLUMNS, REPORT_BUS };

/**
 * struct request - the report that is wanted, and the search for its line in a capture
 * @report: which of the two reports
 * @line: --line
 * @frame: --frame
 * @read: the capture
 * @latches: latch pulses so far
 * @any_complete: a latch pulse has ended a complete line
 */
struct request {
	enum report report;
	u32 line;
	u32 frame;
	struct read_capture read;
	u64 latches;
	bool any_complete;
};

static const struct option_spec line_options[] = {
	{ "line", "N", "the line, from 0; in a capture, latch pulse N", 0 },
	{ "frame", "N", "the frame, from 0, which decides polarity and dither", 0 },
	{ }
};

static void print_report(const struct request *request, const struct srcdrv_model *model,
			 const struct srcdrv_pins *pins, u32 clocks)
{
	struct srcdrv_out out = out_to_file(stdout);

	if (request->report == REPORT_BUS)
		srcdrv_report_bus(&model->config, pins, clocks, &out);
	else
		srcdrv_report_columns(model, &out);
}

static int drive_line(const struct invocation *call, const struct picture *picture,
		      struct request *request, struct srcdrv_error *error)
{
	struct srcdrv_pipeline *pipeline;

	if (option_number(call, "line", 0, picture->height - 1, &request->line, error))
		return -EINVAL;
	pipeline = malloc(srcdrv_pipeline_size(&call->config));
	if (!pipeline)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	srcdrv_pipeline_init(pipeline, &call->config);
	srcdrv_pipeline_drive(pipeline, picture_line(picture, request->line), request->line,
			      request->frame);
	srcdrv_gate_mark_line(&pipeline->plan, request->line, pipeline->pins);
	print_report(request, &pipeline->model, srcdrv_pipeline_pins(pipeline, 0),
		     pipeline->plan.clocks);
	free(pipeline);
	return 0;
}

static int on_latch(void *context, const struct capture_line *line,
		    const struct srcdrv_model *model)
{
	struct request *request = context;

	request->latches = line->index + 1;
	request->any_complete |= line->complete;
	if (line->index == request->line) {
		u32 clocks;
		const struct srcdrv_pins *pins = capture_line_pins(request->read.capture, &clocks);

		if (!line->complete)
			message("warning: the capture has no complete line before latch pulse %u",
				request->line);
		print_report(request, model, pins, clocks);
	}
	return line->index >= request->line && request->any_complete ? CAPTURE_STOP : 0;
}

static int report_capture(struct invocation *call, struct request *request,
			  struct srcdrv_error *error)
{
	const char *path = call->inputs[0];
	int ret;

	if (request->frame)
		return srcdrv_fail(error, -EINVAL,
				   "--frame is for pictures; in a capture, --line N is latch pulse N, counted through all frames");
	if (option_number(call, "line", 0, MAX_NUMBER, &request->line, error))
		return -EINVAL;
	ret = capture_read_input(&request->read, call,
				 (struct judge_request){ .on_latch = on_latch, .context = request },
				 error);
	read_capture_free(&request->read);
	if (ret < 0)
		return ret;
	if (!request->any_complete)
		return capture_refuse_empty(path, error);
	if (request->latches <= request->line)
		return srcdrv_fail(error, -EINVAL,
				   "--line: %u is past the capture's last latch pulse, %llu",
				   request->line, request->latches - 1);
	return 0;
}

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	u32 frame;

	return option_number(call, "frame", 0, MAX_NUMBER, &frame, error);
}

static enum status run_report(struct invocation *call, enum report report)
{
	struct request request = { .report = report };
	struct srcdrv_error error;
	int ret = option_number(call, "frame", 0, MAX_NUMBER, &request.frame, &error);

	if (ret)
		return complain(ret, &error);
	if (call->input_kind == INPUT_CAPTURE)
		ret = report_capture(call, &request, &error);
	else
		ret = drive_line(call, call->pictures, &request, &error);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static enum status run_columns(struct invocation *call)
{
	return run_report(call, REPORT_COLUMNS);
}

static const struct command columns_command = {
	.name = "columns",
	.arguments = "INPUT [--line N] [--frame N] [settings]",
	.summary = "print the code, polarity and voltage of each column of a line",
	.details = INPUT_HELP,
	.examples = "srcdrv columns pattern:ramp --chip s6c0668\n"
		    "srcdrv columns photo.png --config panel.conf --line 100 --frame 1\n"
		    "srcdrv columns tcon.vcd --chip ks0644 --mode 1280x1024 --line 2\n",
	.options = { line_options, capture_options },
	.resolve_settings = true,
	.input_kinds = INPUT_PICTURES | BIT(INPUT_CAPTURE),
	.min_inputs = 1,
	.max_inputs = 1,
	.check_usage = check_usage,
	.run = run_columns,
};

REGISTER_COMMAND(columns_command);

static enum status run_bus(struct invocation *call)
{
	return run_report(call, REPORT_BUS);
}

static const struct command bus_command = {
	.name = "bus",
	.arguments = "INPUT [--line N] [--frame N] [settings]",
	.summary = "print the level of every bus pin in each clock of a line",
	.details = INPUT_HELP,
	.examples = "srcdrv bus pattern:walking-bit --chip lh168m\n"
		    "srcdrv bus photo.png --chip ks0644 --data-invert auto --line 100\n",
	.options = { line_options, capture_options },
	.resolve_settings = true,
	.input_kinds = INPUT_PICTURES | BIT(INPUT_CAPTURE),
	.min_inputs = 1,
	.max_inputs = 1,
	.check_usage = check_usage,
	.run = run_bus,
};

REGISTER_COMMAND(bus_command);
