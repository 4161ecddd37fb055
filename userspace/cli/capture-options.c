// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the subcommands that read a capture have in common. */

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/capture-options.h"
#include "io/input.h"
#include "io/units.h"

/* A capture that takes less than this shows no progress at all. */
#define PROGRESS_PERIOD_MS	200

const struct option_spec capture_options[] = {
	{ "map", "ROLE=SIGNAL", "name clock, start, latch or another pin; !SIGNAL inverts", 0 },
	{ "timescale", "TIME", "a capture's unit of time, such as 1ns", 0 },
	{ "sample-rate", "RATE", "the logic analyser's, such as 500MHz", 0 },
	{ "bus-clock", "RATE", "there is no clock wire; each sample is one clock", 0 },
	{ }
};

static struct {
	u64 due_ms;
	int width;
} progress;

static void progress_show(u64 bytes, u64 total)
{
	struct timespec now;
	bool first = !progress.due_ms;
	u64 now_ms;

	clock_gettime(CLOCK_MONOTONIC, &now);
	now_ms = now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
	if (now_ms < progress.due_ms)
		return;
	progress.due_ms = now_ms + PROGRESS_PERIOD_MS;
	if (first)
		return;
	progress.width = fprintf(stderr, "\rsrcdrv: read %llu MB", bytes / 1000000);
	if (total && total >= bytes)
		progress.width += fprintf(stderr, " of %llu, %llu %%", total / 1000000,
					  100 * bytes / total);
	/* Whatever is printed next begins at the margin. */
	fputc('\r', stderr);
}

/**
 * progress_clear() - take the progress line off the terminal
 */
void progress_clear(void)
{
	if (progress.width > 0)
		fprintf(stderr, "\r%*s\r", progress.width, "");
	progress.width = 0;
}

static void warn(const char *path, const char *text)
{
	progress_clear();
	message("warning: %s: %s", path, text);
}

/**
 * capture_source_of() - collect the options for reading a capture, except --map
 * @call: the command line
 * @path: the capture
 *
 * Return: a source that warns on standard error, and shows progress there if
 * that is a terminal; call progress_clear() after reading.
 */
struct capture_source capture_source_of(const struct invocation *call, const char *path)
{
	return (struct capture_source){
		.trace.path = path,
		.trace.unit_fs = parse_timescale_fs(option_value(call, "timescale") ?: ""),
		.trace.vcc_uv = call->config.vcc_uv,
		.trace.warn = warn,
		.trace.progress = isatty(STDERR_FILENO) ? progress_show : NULL,
		.timescale = option_value(call, "timescale"),
		.sample_rate = option_value(call, "sample-rate"),
		.bus_clock = option_value(call, "bus-clock"),
	};
}

/**
 * capture_open_input() - open a capture as the command line says
 * @capture: receives it; needs capture_close() even after a failure
 * @call: the command line, with its settings resolved
 * @path: the capture
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int capture_open_input(struct capture **capture, const struct invocation *call, const char *path,
		       struct srcdrv_error *error)
{
	struct capture_source source = capture_source_of(call, path);
	const char **maps = calloc(call->option_count + 1, sizeof(*maps));
	unsigned int cursor = 0, count = 0;
	int ret;

	*capture = NULL;
	if (!maps)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	while ((maps[count] = option_next(call, "map", &cursor)))
		count++;
	source.maps = maps;
	ret = capture_open(capture, &source, &call->config, error);
	free(maps);
	progress_clear();
	return ret;
}

/**
 * capture_read_input() - read the command line's first input, a capture that must have data pins
 * @read: receives it; needs read_capture_free() even after a failure
 * @call: the command line, with its settings resolved
 * @request: as for judge_capture(); the settings in each line's model may have gained a bank
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int capture_read_input(struct read_capture *read, const struct invocation *call,
		       struct judge_request request, struct srcdrv_error *error)
{
	int ret = capture_open_input(&read->capture, call, call->inputs[0], error);

	read->judgement = NULL;
	request.dc_limit_uv = DEFAULT_DC_LIMIT_UV;
	if (!ret)
		ret = capture_require_data(capture_info(read->capture), error);
	if (!ret)
		ret = judge_capture(&read->judgement, read->capture, &request, error);
	progress_clear();
	if (!ret)
		judgement_warn(read->judgement);
	return ret;
}

void read_capture_free(struct read_capture *read)
{
	judgement_free(read->judgement);
	capture_close(read->capture);
}

/**
 * capture_refuse_empty() - refuse a capture in which the caller found no line to use
 * @path: the capture
 * @error: receives the reason
 *
 * Return: -ERANGE.
 */
int capture_refuse_empty(const char *path, struct srcdrv_error *error)
{
	return srcdrv_fail(error, -ERANGE, "%.100s: the capture holds no complete line",
			   input_title(path));
}
