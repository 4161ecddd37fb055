// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Fuzzes the VCD reader, the pin search, the checker and both reports. The
 * input's first two bytes choose the settings, and the rest is the file.
 */

#include <stdlib.h>

#include "check/report.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* Lines of a few clocks, so that a short input holds several. */
static const char *const panels[] = {
	"mode=4x2",
	"mode=4x3\nchips=2\nbanks=2\nstart-delay=0",
	"mode=6x2\noffset=5\ninversion=column\ndata-invert=auto",
	"mode=2x2\ndither=frc\ninversion=1+2line\ndata-invert=on",
	"mode=4x2\nmirror=yes\nshift=right\ninversion=dot",
	"mode=130x1\nshift=left",
};

static const char *const maps[] = {
	"data=bus", "clock=top.c", "data_b=-,a[2:0],-,b", "invert=i[1],i[0]", "frame=v",
};

static int take_line(void *context, const struct capture_line *line,
		     const struct srcdrv_model *model)
{
	u32 clocks;

	(void)line;
	(void)model;
	capture_line_pins(context, &clocks);
	if (clocks > SRCDRV_MAX_TOTAL + 1)
		abort();
	return 0;
}

static void check(struct capture *capture, const struct picture *picture)
{
	struct judge_request request = { DEFAULT_DC_LIMIT_UV,
					 expectation_new(capture, picture, NULL), take_line, NULL,
					 capture };
	const struct capture_info *info = capture_info(capture);
	struct judgement *judgement;
	struct srcdrv_error error;
	static FILE *sink;

	sink = sink ?: fopen("/dev/null", "w");
	if (!request.expectation || !sink)
		abort();
	if (!judge_capture(&judgement, capture, &request, &error)) {
		struct outcome outcome = { judgement, false };

		outcome_print_text(&outcome, sink);
		outcome_print_json(&outcome, sink);
		if (!info->complete_lines && !info->wiring.slow && !outcome_judge(&outcome, &error))
			abort();
	}
	judgement_free(judgement);
	free(request.expectation);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const char *map[2] = {};
	struct capture_source source = { .trace.path = "input", .maps = map };
	struct srcdrv_config config = {};
	struct srcdrv_error error;
	struct srcdrv_span panel;
	struct picture picture;
	struct capture *capture;

	if (size < 3)
		return 0;
	panel = srcdrv_span_of(panels[data[0] % ARRAY_SIZE(panels)]);
	config.chip = &srcdrv_chips[data[0] % SRCDRV_CHIP_COUNT];
	if (srcdrv_config_parse(&config, panel, &error) ||
	    srcdrv_config_resolve(&config, &error) ||
	    picture_paint(&picture, "pattern:walking-bit", &config, &error))
		abort();
	map[0] = data[1] >> 7 ? maps[data[1] % ARRAY_SIZE(maps)] : NULL;
	source.sample_rate = data[1] & 0x40 ? NULL : "240MHz";
	source.trace.file = fmemopen((void *)(data + 2), size - 2, "r");
	if (!source.trace.file)
		abort();
	if (!capture_open(&capture, &source, &config, &error))
		check(capture, &picture);
	capture_close(capture);
	fclose(source.trace.file);
	picture_free(&picture);
	return 0;
}
