// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The wave subcommand. */

#include <stdlib.h>

#include "cli/command.h"
#include "cli/plan-warnings.h"
#include "cli/text-output.h"
#include "io/output.h"
#include "wave/wave.h"

static const struct option_spec wave_options[] = {
	[WAVE_VCD] = { "output", "FILE", "write the pins as VCD; - is standard output", 'o' },
	[WAVE_VECTORS] = { "vectors", "FILE", "write a $readmemh word for each bus clock", 0 },
	[WAVE_CODES] = { "codes", "FILE", "write the columns' codes for $readmemh", 0 },
	{ "lines", "N", "only the first N lines of each frame", 0 },
	{ "frames", "N", "how many frames (default 1)", 0 },
	{ "prime", NULL, "begin as after power-up, with a latch pulse that has no data", 0 },
	{ "latch-in-blanking", NULL, "send a latch pulse in each line between frames too", 0 },
	{ }
};

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	const char *names[WAVE_FORMATS];
	unsigned int format, other;
	bool any = false;
	char option[16];

	for (format = 0; format < WAVE_FORMATS; format++) {
		names[format] = option_value(call, wave_options[format].name);
		any = any || names[format];
		snprintf(option, sizeof(option), "--%s", wave_options[format].name);
		if (names[format] &&
		    check_text_output(format == WAVE_VCD ? "-o" : option, names[format],
				      format == WAVE_VCD ? OUTPUT_VCD : OUTPUT_READMEMH, error))
			return -EINVAL;
		for (other = 0; names[format] && other < format; other++)
			if (names[other] && !strcmp(names[other], names[format]))
				return srcdrv_fail(error, -EINVAL, "--%s and --%s name the same file",
						   wave_options[other].name,
						   wave_options[format].name);
	}
	if (any)
		return 0;
	return srcdrv_fail(error, -EINVAL,
			   "wave needs a file to write: -o FILE.vcd, --vectors FILE or --codes FILE");
}

static int write_files(struct wave_job *job, const char **names, struct srcdrv_error *error)
{
	struct output outputs[WAVE_FORMATS] = {};
	unsigned int format;
	int ret = 0;

	for (format = 0; format < WAVE_FORMATS && !ret; format++) {
		if (names[format])
			ret = output_open(&outputs[format], names[format], error);
		job->files[format] = outputs[format].file;
	}
	if (!ret)
		wave_write(job);
	/* The files belong together, so none replaces an old one until all are whole. */
	for (format = 0; format < WAVE_FORMATS && !ret; format++)
		if (names[format])
			ret = output_flush(&outputs[format], error);
	for (format = 0; format < WAVE_FORMATS; format++) {
		if (names[format] && !ret)
			ret = output_commit(&outputs[format], error);
		output_discard(&outputs[format]);
	}
	return ret;
}

static void note_missing_pulses(const struct wave_job *job)
{
	const struct srcdrv_config *config = &job->panel->plan.config;

	if (config->chip->latch_every_line && !job->latch_in_blanking && job->frames > 1 &&
	    config->mode.v.total > config->mode.v.active)
		message("note: a real %s needs a latch pulse between frames too, in every line period; --latch-in-blanking sends them",
			config->chip->name);
}

static int write_picture(const struct invocation *call, const struct picture *picture,
			 const char **names, struct srcdrv_error *error)
{
	struct wave_job job = {
		.picture = picture,
		.lines = picture->height,
		.frames = 1,
		.prime = option_value(call, "prime"),
		.latch_in_blanking = option_value(call, "latch-in-blanking"),
	};
	int ret;

	if (option_number(call, "lines", 1, picture->height, &job.lines, error) ||
	    option_number(call, "frames", 1, WAVE_MAX_FRAMES, &job.frames, error))
		return -EINVAL;
	job.panel = malloc(srcdrv_pipeline_size(&call->config));
	if (!job.panel)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	srcdrv_pipeline_init(job.panel, &call->config);
	warn_of_plan(&job.panel->plan);
	note_missing_pulses(&job);
	ret = srcdrv_plan_check(&job.panel->plan, error) ? -ERANGE :
							   write_files(&job, names, error);
	free(job.panel);
	return ret;
}

static enum status run_wave(struct invocation *call)
{
	const char *names[WAVE_FORMATS];
	struct srcdrv_error error;
	unsigned int format;
	int ret;

	for (format = 0; format < WAVE_FORMATS; format++)
		names[format] = option_value(call, wave_options[format].name);
	ret = write_picture(call, call->pictures, names, &error);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command wave_command = {
	.name = "wave",
	.arguments = "INPUT -o FILE.vcd [options] [settings]",
	.summary = "write the ideal pin waveforms for a picture",
	.details = "INPUT is an image or a pattern as for 'srcdrv columns'.\n\n"
		   "Each pin is one wire with its datasheet name; a second bank's end in _b. FRAME\n"
		   "marks the first start pulse of each frame. The chips must be able to follow\n"
		   "the mode, as 'srcdrv plan' tells; otherwise the exit status is 1.\n\n"
		   "Real chips may need more than the picture's latch pulses: the Samsung ones\n"
		   "--prime, and the HD66350T --latch-in-blanking. Both add pulses that count\n"
		   "in --codes, and in the --line of 'srcdrv columns'.\n\n"
		   "With a gate setting the wires CPV, STV and OE carry the gate pins, and --prime\n"
		   "also flushes the gate drivers.\n",
	.examples = "srcdrv wave pattern:bars --chip s6c0668 --lines 4 -o bars.vcd\n"
		    "srcdrv wave pattern:ramp --chip lh168m --lines 2 --vectors bus.hex --codes codes.hex\n",
	.options = { wave_options },
	.resolve_settings = true,
	.input_kinds = INPUT_PICTURES,
	.min_inputs = 1,
	.max_inputs = 1,
	.check_usage = check_usage,
	.run = run_wave,
};

REGISTER_COMMAND(wave_command);
