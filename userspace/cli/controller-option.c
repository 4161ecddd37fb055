// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * --controller: the glass under a controller that was made with other settings. Its waveforms
 * go into a temporary file, which is then read as any capture is, with the glass's settings.
 */

#include <stdlib.h>
#include <unistd.h>

#include "cells/sequence.h"
#include "cli/controller-option.h"
#include "io/configfile.h"
#include "io/input.h"
#include "modes/modes.h"
#include "wave/wave.h"

#define TITLE	"the controller's waveforms"

static int apply_setting(struct srcdrv_config *config, const char *text, struct part_files *files,
			 struct srcdrv_error *error)
{
	char *copy;
	int ret;

	if (!strchr(text, '=') || !access(text, F_OK))
		return config_file_read(config, text, files, error);
	copy = strdup(text);
	if (!copy)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	ret = config_file_parse(config, copy, &files->loader, error);
	free(copy);
	return ret;
}

/*
 * Makes the controller's settings: the glass's, changed by each --controller. The chips'
 * straps are fixed, so shift and banks keep the glass's values unless they are named.
 */
static int read_settings(struct srcdrv_config *config, const struct invocation *call,
			 struct part_files *files, struct srcdrv_error *error)
{
	const struct srcdrv_config *glass = &call->config;
	unsigned int cursor = 0;
	const char *text;

	*config = *glass;
	srcdrv_config_keep(config, SRCDRV_KEY_SHIFT);
	srcdrv_config_keep(config, SRCDRV_KEY_BANKS);
	while ((text = option_next(call, "controller", &cursor)))
		if (apply_setting(config, text, files, error))
			return -EINVAL;
	if (strcmp(config->chip->name, glass->chip->name) || config->banks != glass->banks ||
	    !config->gate != !glass->gate)
		return srcdrv_fail(error, -EINVAL,
				   "with another chip, gate or number of banks, its pins would not fit the glass's");
	if (config->mode.h.active != glass->mode.h.active ||
	    config->mode.v.active != glass->mode.v.active)
		return srcdrv_fail(error, -EINVAL, "mode: %ux%u is not the picture's %ux%u",
				   config->mode.h.active, config->mode.v.active,
				   glass->mode.h.active, glass->mode.v.active);
	return srcdrv_config_resolve(config, error);
}

/* With a wrong gate-offset the scans straddle the frames, so those at the ends are not whole. */
static u32 spare_frames(const struct srcdrv_config *config, const struct srcdrv_config *glass)
{
	if (!glass->gate || config->gate_offset == glass->gate_offset)
		return 0;
	return 2 + max(config->gate_offset, glass->gate_offset) / config->mode.v.total;
}

static int send_pictures(FILE *sent, const struct srcdrv_config *config,
			 const struct invocation *call, struct srcdrv_error *error)
{
	struct wave_job job = {
		.panel = malloc(srcdrv_pipeline_size(config)),
		.picture = call->pictures,
		.more_pictures = call->picture_count - 1,
		.lines = config->mode.v.active,
		.frames = pictures_cycle(config, call->picture_count) +
			  spare_frames(config, &call->config),
		.files[WAVE_VCD] = sent,
	};
	int ret;

	if (!job.panel)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	srcdrv_pipeline_init(job.panel, config);
	ret = srcdrv_plan_check(&job.panel->plan, error) ? -ERANGE : 0;
	if (!ret && sent)
		wave_write(&job);
	free(job.panel);
	if (!ret && (!sent || fflush(sent) || ferror(sent)))
		return srcdrv_fail(error, -EIO, "cannot keep its waveforms in a temporary file: %s; set TMPDIR",
				   strerror(errno));
	return ret;
}

/**
 * controller_drive() - send the command line's pictures to the glass, as --controller says
 * @read: receives the result; needs read_capture_free() even after a failure
 * @sent: receives the waveforms' file or NULL; needs input_close() after @read is freed
 * @cycle: receives the number of frames after which the controller repeats itself
 * @call: the command line, with its pictures and the glass's resolved settings
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int controller_drive(struct read_capture *read, FILE **sent, u32 *cycle,
		     const struct invocation *call, struct srcdrv_error *error)
{
	struct judge_request request = { .dc_limit_uv = DEFAULT_DC_LIMIT_UV };
	char start[128], second_start[128];
	const char *const maps[] = { start, call->config.banks > 1 ? second_start : NULL, NULL };
	struct capture_source source = { .trace.path = TITLE };
	struct part_files files = {};
	struct srcdrv_config config;
	struct srcdrv_error cause;
	int ret;

	if (!call->pictures)
		return srcdrv_fail(error, -EINVAL,
				   "--controller is for pictures; %.100s already has what a controller sent",
				   input_title(call->inputs[0]));
	mode_files_init(&files, message);
	*sent = input_temporary();
	ret = read_settings(&config, call, &files, &cause) ?:
	      send_pictures(*sent, &config, call, &cause);
	source.scans_upward = config.scan != call->config.scan;
	*cycle = ret ? 0 : pictures_cycle(&config, call->picture_count);
	if (!ret && config.outputs != call->config.outputs)
		message("warning: --controller: the chips keep the glass's outputs=%u; a wrong strap, which makes the picture jump at each chip, cannot be drawn",
			call->config.outputs);
	/* The controller's start pulse is wired to the chips' input, whatever its name. */
	if (!ret && config.shift != call->config.shift) {
		const char *pin = config.shift == SRCDRV_SHIFT_LEFT ? config.chip->pins.start_left :
								      config.chip->pins.start_right;

		snprintf(start, sizeof(start), "start=%s", pin);
		snprintf(second_start, sizeof(second_start), "start_b=%s_b", pin);
		source.maps = maps;
	}
	part_files_free(&files);
	if (ret)
		return srcdrv_fail(error, ret, "--controller: %s", cause.text);
	rewind(*sent);
	source.trace.file = *sent;
	return capture_open(&read->capture, &source, &call->config, error) ?:
	       judge_capture(&read->judgement, read->capture, &request, error);
}
