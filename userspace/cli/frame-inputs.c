// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The inputs of cells, render and flicker, as a sequence of frames on the glass. */

#include <stdlib.h>

#include "cli/capture-options.h"
#include "cli/controller-option.h"
#include "cli/frame-inputs.h"
#include "cli/glass-options.h"
#include "cli/inputs.h"
#include "cli/load-options.h"
#include "io/input.h"

/* A sequence, the capture whose cells it may show, and that capture's file if it is our own. */
struct frame_inputs {
	struct frame_sequence sequence;
	struct read_capture read;
	FILE *sent;
};

static struct frame_inputs *inputs_of(struct frame_sequence *sequence)
{
	return (struct frame_inputs *)sequence;
}

static int take_capture(struct frame_sequence *sequence, const struct invocation *call,
			struct srcdrv_error *error)
{
	const struct read_capture *read = &inputs_of(sequence)->read;
	const struct scanning *scanning;

	sequence->captured = read->judgement->cells;
	scanning = cells_scanning(sequence->captured);
	if (!scanning->rows || (!read->judgement->info->complete_lines && !call->pictures))
		return capture_refuse_empty(call->inputs[0], error);
	if (scanning->rows < sequence->config.mode.v.active)
		message("warning: the capture holds only %u of a frame's %u lines", scanning->rows,
			sequence->config.mode.v.active);
	if (scanning->frames > RECORDING_MAX_FRAMES)
		message("warning: light is worked out for no more than the limit of %u frames",
			RECORDING_MAX_FRAMES);
	if (read->judgement->dc.verdict > VERDICT_PASS)
		message("warning: %s", read->judgement->dc.detail.text);
	return 0;
}

static int load_recording(struct frame_sequence *sequence, const struct invocation *call,
			  struct srcdrv_error *error)
{
	unsigned int i;
	int ret = 0;

	sequence->recording.config = &sequence->config;
	if (call->input_count == 1 && call->input_kind == INPUT_CAPTURE)
		return capture_read_input(&inputs_of(sequence)->read, call,
					  (struct judge_request){}, error) ?:
		       take_capture(sequence, call, error);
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
	u32 controller_cycle = 0;
	enum srcdrv_glass kind;
	int ret = 0;

	sequence->config = call->config;
	if (option_value(call, "controller")) {
		ret = controller_drive(&inputs_of(sequence)->read, &inputs_of(sequence)->sent,
				       &controller_cycle, call, error) ?:
		      take_capture(sequence, call, error);
	} else if (call->pictures) {
		sequence->pictures = call->pictures;
		sequence->picture_count = call->picture_count;
	} else {
		ret = load_recording(sequence, call, error);
	}
	if (!ret)
		ret = glass_from_options(&sequence->glass, call, &sequence->config, error);
	if (ret)
		return ret;
	kind = curve_kind(&sequence->glass.curve);
	if (kind != sequence->config.glass)
		message("warning: the curve is %s but the glass setting is %s, so the picture is a negative",
			glass_kind_name(kind), glass_kind_name(sequence->config.glass));
	sequence_start(sequence);
	/* A controller may have sent more than its one cycle. */
	if (controller_cycle && sequence->frames > controller_cycle) {
		sequence->frames = controller_cycle;
		sequence->cycle = controller_cycle;
	}
	return 0;
}

/**
 * sequence_from_inputs() - open the inputs, and the glass that shows them
 * @sequence: receives them; needs sequence_free() in any case
 * @call: the command line, with its pictures and resolved settings; must outlive @sequence
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int sequence_from_inputs(struct frame_sequence **sequence, const struct invocation *call,
			 struct srcdrv_error *error)
{
	struct frame_inputs *inputs = calloc(1, sizeof(*inputs));

	*sequence = inputs ? &inputs->sequence : NULL;
	if (!inputs)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	return load_sequence(*sequence, call, error);
}

/* Releases a sequence from sequence_from_inputs(), which may be NULL. */
void sequence_free(struct frame_sequence *sequence)
{
	if (!sequence)
		return;
	sequence_release(sequence);
	read_capture_free(&inputs_of(sequence)->read);
	input_close(inputs_of(sequence)->sent);
	free(inputs_of(sequence));
}

/* Applies the columns' options to a sequence. Return: 0, -EINVAL or -ENOMEM. */
int sequence_load_from_options(struct frame_sequence *sequence, const struct invocation *call,
			       struct srcdrv_error *error)
{
	struct load_figures figures;
	struct srcdrv_error reason;
	int ret = load_from_options(&figures, call, sequence->config.chip, error) ?:
		  sequence_load(sequence, &figures, error);

	if (!ret && figures.pf && !sequence->captured &&
	    srcdrv_plan_check(&sequence->plan, &reason))
		message("warning: the columns' times come from a plan that does not fit: %s",
			reason.text);
	return ret;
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
	if (!sequence->picture_count && sequence->frames > sequence->cycle)
		message("warning: polarity repeats after two frames, so the last of the %u is left out",
			sequence->frames);
	return 0;
}
