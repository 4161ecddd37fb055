// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The inputs of render and flicker, as a sequence of frames on the glass. */

#include <stdlib.h>

#include "cli/capture-options.h"
#include "cli/frame-inputs.h"
#include "cli/glass-options.h"
#include "cli/inputs.h"

static void take_first_frames(struct recording *recording)
{
	u32 unbroken = recording_unbroken(recording);

	if (unbroken < recording->count)
		message("warning: a frame within the capture is short, so only the %u before it count",
			unbroken);
	recording->count = unbroken;
}

/* The frames are those on which check judges DC, so that the two cannot disagree. */
static void take_judged_frames(struct recording *recording, const struct dc_check *dc)
{
	u32 recorded = recording->count, first = recording->frames[0].number;

	if (dc->shown.first == first || !recording_select(recording, dc->shown))
		take_first_frames(recording);
	else
		message("warning: only %u of the %u frames count, those on which 'srcdrv check' judges DC",
			recording->count, recorded);
	if (dc->finding.verdict > VERDICT_PASS)
		message("warning: %s", dc->finding.detail.text);
}

static int record_capture(struct frame_sequence *sequence, const struct invocation *call,
			  struct srcdrv_error *error)
{
	struct recording *recording = &sequence->recording;
	const char *path = call->inputs[0];
	struct capture *capture;
	int ret = capture_open_input(&capture, call, path, error);

	if (!ret)
		ret = capture_read_lines(capture, recording_add_line, recording, error);
	if (!ret)
		recording_end_frame(recording);
	if (!ret && !recording->count)
		ret = capture_refuse_empty(path, error);
	if (!ret) {
		if (recording->lines < sequence->config.mode.v.active)
			message("warning: the capture holds only %u of a frame's %u lines",
				recording->lines, sequence->config.mode.v.active);
		if (recording->count == RECORDING_MAX_FRAMES)
			message("warning: the capture is read no further than the limit of %u frames",
				RECORDING_MAX_FRAMES);
		if (recording->wanted == RECORDING_MAX_FRAMES)
			take_judged_frames(recording, capture_dc(capture));
		else
			take_first_frames(recording);
	}
	capture_close(capture);
	return ret;
}

static int load_recording(struct frame_sequence *sequence, const struct invocation *call,
			  struct srcdrv_error *error)
{
	unsigned int i;
	int ret = 0;

	sequence->recording.config = &sequence->config;
	if (call->input_count == 1 && call->input_kind == INPUT_CAPTURE)
		return record_capture(sequence, call, error);
	for (i = 0; !ret && i < call->input_count; i++) {
		enum input_kind kind = i ? input_classify(call->inputs[i]) : call->input_kind;

		if (kind != INPUT_VOLTAGES && kind != INPUT_UNKNOWN)
			return input_refuse_mixture(call->inputs[i], error);
		ret = recording_add_voltages(&sequence->recording, call->inputs[i], error);
	}
	return ret;
}

static int load_sequence(struct frame_sequence *sequence, const struct invocation *call,
			 struct srcdrv_error *error)
{
	enum srcdrv_glass kind;
	int ret = 0;

	sequence->config = call->config;
	sequence->pictures = call->pictures;
	sequence->picture_count = call->picture_count;
	if (!call->pictures)
		ret = load_recording(sequence, call, error);
	if (!ret)
		ret = glass_from_options(&sequence->glass, call, &sequence->config, error);
	if (ret)
		return ret;
	kind = curve_kind(&sequence->glass.curve);
	if (kind != sequence->config.glass)
		message("warning: the curve is %s but the glass setting is %s, so the picture is a negative",
			glass_kind_name(kind), glass_kind_name(sequence->config.glass));
	sequence_start(sequence);
	return 0;
}

/**
 * sequence_from_inputs() - open the inputs, and the glass that shows them
 * @sequence: receives them; needs sequence_free() in any case
 * @call: the command line, with its pictures and resolved settings; must outlive @sequence
 * @frames: a capture is read no further than this many
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int sequence_from_inputs(struct frame_sequence **sequence, const struct invocation *call,
			 u32 frames, struct srcdrv_error *error)
{
	*sequence = calloc(1, sizeof(**sequence));
	if (!*sequence)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	(*sequence)->recording.wanted = min_t(u32, frames, RECORDING_MAX_FRAMES);
	return load_sequence(*sequence, call, error);
}

/**
 * sequence_require_cycle() - make sure that each cell is seen in both polarities
 * @sequence: the frames
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int sequence_require_cycle(const struct frame_sequence *sequence, struct srcdrv_error *error)
{
	if (sequence->cycle < 2)
		return srcdrv_fail(error, -EINVAL,
				   "one frame has each cell in one polarity only; give two successive voltages files, or a capture of two frames");
	if (sequence->recording.count > sequence->cycle)
		message("warning: polarity repeats after two frames, so the last of the %u is left out",
			sequence->recording.count);
	return 0;
}
