// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The render subcommand. */

#include <limits.h>

#include "cli/capture-options.h"
#include "cli/frame-inputs.h"
#include "cli/glass-options.h"
#include "cli/load-options.h"
#include "draw/canvas.h"
#include "draw/views.h"

/* A part of a frame with fewer lines than this is stretched, and gets axes. */
#define SLIVER_LINES	128U

/* The width and height of a region that is given as just X,Y. */
static const u32 usual_sizes[][2] = {
	[VIEW_FRAME] = { 64, 48 },
	[VIEW_MEAN] = { 64, 48 },
	[VIEW_POLARITY] = { 16, 32 },
	[VIEW_FLICKER] = { 64, 48 },
	[VIEW_ZOOM] = { 4, 4 },
};

static const struct option_spec render_options[] = {
	{ "output", "FILE", "the PNG, PPM or BMP to write (needed); with axes, also SVG", 'o' },
	{ "view", "VIEW", "frame (default), mean, polarity, flicker or zoom", 0 },
	{ "frame", "N", "the frame to show, from 0", 0 },
	{ "region", "X,Y[,WxH]", "the pixels to enlarge; without --view, a zoom", 0 },
	{ "bare", NULL, "a pixel for each pixel, with no axes or scale", 0 },
	{ "controller", "KEY=VALUE", "a setting that the controller has, unlike the glass", 0 },
	{ }
};

/* Whether the options alone ask for a pixel for each pixel of the glass, and nothing else. */
static bool is_bare(const struct invocation *call, enum view view)
{
	return option_value(call, "bare") ||
	       ((view == VIEW_FRAME || view == VIEW_MEAN) && !option_value(call, "region"));
}

static int choose_format(const struct invocation *call, enum view view, struct srcdrv_error *error)
{
	return output_choose_format("-o", option_value(call, "output"), OUTPUT_PNG,
				    is_bare(call, view) ? IMAGE_FORMATS : CANVAS_FORMATS, error);
}

static int read_view(const struct invocation *call, enum view *view, struct srcdrv_error *error)
{
	const char *region = option_value(call, "region"), *path = option_value(call, "output");

	if (view_find(option_value(call, "view") ?: view_names[region ? VIEW_ZOOM : VIEW_FRAME],
		      VIEW_ZOOM, view, error))
		return -EINVAL;
	if (option_value(call, "bare") && (region || *view == VIEW_ZOOM))
		return srcdrv_fail(error, -EINVAL,
				   "--bare draws the whole glass, and so takes no --region or zoom");
	if (option_value(call, "frame") && view_spans_cycle(*view))
		return srcdrv_fail(error, -EINVAL, "--view %s takes every frame, and so no --frame",
				   view_names[*view]);
	if (!path)
		return srcdrv_fail(error, -EINVAL, "render needs -o FILE.png");
	return choose_format(call, *view, error) < 0 ? -EINVAL : 0;
}

static bool parse_region(const char *text, u32 *numbers)
{
	struct srcdrv_span rest = srcdrv_span_of(text), item;
	bool more = true;
	int count;

	for (count = 0; more && count < 4; count++) {
		more = srcdrv_span_cut(&rest, count == 2 ? "x," : ",", &item);
		if (!srcdrv_span_integer(item, &numbers[count]))
			return false;
	}
	return !more && count % 2 == 0;
}

static int read_region(const struct invocation *call, struct view_request *request,
		       struct srcdrv_error *error)
{
	u32 width = request->sequence->config.mode.h.active, lines = request->sequence->lines;
	u32 numbers[] = { 0, 0, usual_sizes[request->view][0], usual_sizes[request->view][1] };
	bool stripes = view_draws_stripes(request->view);
	u32 most = stripes ? STRIPES_MAX_SIZE : SRCDRV_MAX_SIZE;
	const char *text = option_value(call, "region");

	if (!text && !stripes) {
		request->region = (struct region){ 0, 0, width, lines };
		return 0;
	}
	if (text && (!parse_region(text, numbers) || !min(numbers[2], numbers[3]) ||
		     max(numbers[2], numbers[3]) > most))
		return srcdrv_fail(error, -EINVAL,
				   "--region: %s is not X,Y or X,Y,WxH, with a size from 1x1 to %ux%u",
				   srcdrv_quote(srcdrv_span_of(text)).text, most, most);
	if (numbers[0] >= width || numbers[1] >= lines)
		return srcdrv_fail(error, -EINVAL,
				   "--region: pixel %u,%u is outside the %ux%u picture",
				   numbers[0], numbers[1], width, lines);
	request->region = (struct region){
		numbers[0], numbers[1], min(numbers[2], width - numbers[0]),
		min(numbers[3], lines - numbers[1])
	};
	return 0;
}

static bool is_sliver(const struct frame_sequence *sequence)
{
	return sequence->lines < min(sequence->config.mode.v.active, SLIVER_LINES);
}

static int write_view(const struct invocation *call, struct frame_sequence *sequence,
		      enum view view, u32 frame, struct srcdrv_error *error)
{
	struct view_request request = { sequence, view, frame,
					.path = option_value(call, "output") };

	/* A controller sends one cycle of the pictures, which then repeats. */
	if (call->pictures && sequence->captured)
		frame = request.frame %= sequence->frames;
	if (frame >= sequence->frames)
		return srcdrv_fail(error, -EINVAL, "--frame: %u is past the input's last frame, %u",
				   frame, sequence->frames - 1);
	sequence->ghosts = view != VIEW_POLARITY;
	if (view_spans_cycle(view) && sequence_require_cycle(sequence, error))
		return -EINVAL;
	if (option_value(call, "bare") || (is_bare(call, view) && !is_sliver(sequence)))
		return view_write_bare(&request, choose_format(call, view, error), error);
	if (read_region(call, &request, error))
		return -EINVAL;
	if (view_draws_stripes(view))
		return view_write_stripes(&request, error);
	if (view == VIEW_FLICKER)
		return view_write_flicker(&request, error);
	return view_write_light(&request, error);
}

static int read_options(const struct invocation *call, enum view *view, u32 *frame,
			struct srcdrv_error *error)
{
	*frame = 0;
	if (read_view(call, view, error))
		return -EINVAL;
	return option_number(call, "frame", 0, U32_MAX - 1, frame, error);
}

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	enum view view;
	u32 frame;

	return read_options(call, &view, &frame, error);
}

static enum status run_render(struct invocation *call)
{
	struct srcdrv_error error;
	struct frame_sequence *sequence;
	enum view view;
	u32 frame;
	int ret = read_options(call, &view, &frame, &error);

	if (ret)
		return complain(ret, &error);
	ret = sequence_from_inputs(&sequence, call, &error);
	if (!ret)
		ret = sequence_load_from_options(sequence, call, &error) ?:
		      write_view(call, sequence, view, frame, &error);
	sequence_free(sequence);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command render_command = {
	.name = "render",
	.arguments = "INPUT... -o FILE.png [--view VIEW] [settings]",
	.summary = "draw the picture that the glass shows",
	.details = FRAME_INPUTS_HELP "\n"
		   "Views: frame is one frame's light and mean that of a whole cycle. polarity\n"
		   "marks each cell of a region + or -. flicker maps it in percent, with a scale.\n"
		   "zoom gives each stripe of a region its chip, output, code and voltage.\n\n"
		   "The settings describe the glass. To see a mistake, give the controller's with\n"
		   "--controller, once for each that differs, or as a config file.\n",
	.examples = "srcdrv render pattern:ramp --chip s6c0668 -o ramp.png\n"
		    "srcdrv render photo.png --chip ks0644 --controller order=bgr -o wrong.png\n"
		    "srcdrv render tcon.vcd --config panel.conf -o seen.png\n"
		    "srcdrv render pattern:bars --chip ks0644 --region 126,0,4x2 -o zoom.png\n",
	.options = { render_options, glass_options, load_options, deviation_options,
		     capture_options },
	.resolve_settings = true,
	.input_kinds = INPUT_PICTURES | INPUT_RECORDINGS,
	.min_inputs = 1,
	.max_inputs = UINT_MAX,
	.check_usage = check_usage,
	.run = run_render,
};

REGISTER_COMMAND(render_command);
