// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The library's public functions; <srcdrv/srcdrv.h> documents it. Its structures
 * are copies, so that the core's own can change without breaking a binary.
 */

#include <stdlib.h>

#include <srcdrv/chip_file.h>
#include <srcdrv/pipeline.h>
#include <srcdrv/report.h>
#include <srcdrv/srcdrv.h>

#include "lib/files.h"

struct srcdrv_cascade {
	struct part_files files;
	struct srcdrv_pipeline *pipeline;
};

const char *srcdrv_version(void)
{
	return SRCDRV_VERSION;
}

static int power_up(struct srcdrv_cascade *cascade, const char *settings, const char *chip_text,
		    struct srcdrv_error *error)
{
	struct part_files *files = &cascade->files;
	struct srcdrv_config config = {};
	const void *chip;
	int ret;

	part_files_init(files);
	if (chip_text) {
		ret = part_files_add_text(files, &srcdrv_chip_format, chip_text, &chip, error);
		if (ret)
			return ret;
		config.chip = chip;
		files->loader.overridden = BIT(SRCDRV_KEY_CHIP);
	}
	ret = srcdrv_config_load_text(&config, srcdrv_span_of(settings ?: ""), &files->loader,
				      error);
	if (ret)
		return ret;
	ret = srcdrv_config_resolve(&config, error);
	if (ret)
		return ret;
	cascade->pipeline = malloc(srcdrv_pipeline_size(&config));
	if (!cascade->pipeline)
		return srcdrv_fail(error, -ENOMEM, "out of memory");
	srcdrv_pipeline_init(cascade->pipeline, &config);
	return 0;
}

struct srcdrv_cascade *srcdrv_cascade_new_with_chip(const char *settings, const char *chip,
						    char *error, size_t error_size)
{
	struct srcdrv_cascade *cascade = calloc(1, sizeof(*cascade));
	struct srcdrv_error cause;
	int ret = cascade ? power_up(cascade, settings, chip, &cause) :
			    srcdrv_fail(&cause, -ENOMEM, "out of memory");

	if (error)
		snprintf(error, error_size, "%s", ret ? cause.text : "");
	if (!ret)
		return cascade;
	srcdrv_cascade_free(cascade);
	errno = -ret;
	return NULL;
}

struct srcdrv_cascade *srcdrv_cascade_new(const char *settings, char *error, size_t error_size)
{
	return srcdrv_cascade_new_with_chip(settings, NULL, error, error_size);
}

void srcdrv_cascade_free(struct srcdrv_cascade *cascade)
{
	if (!cascade)
		return;
	free(cascade->pipeline);
	part_files_free(&cascade->files);
	free(cascade);
}

int srcdrv_cascade_figure(const struct srcdrv_cascade *cascade, enum srcdrv_figure figure)
{
	const struct srcdrv_plan *plan = &cascade->pipeline->plan;
	const u32 figures[] = {
		[SRCDRV_WIDTH] = plan->config.mode.h.active,
		[SRCDRV_HEIGHT] = plan->config.mode.v.active,
		[SRCDRV_COLUMNS] = srcdrv_config_columns(&plan->config),
		[SRCDRV_BITS] = plan->config.chip->bits,
		[SRCDRV_LANES] = plan->config.chip->lanes,
		[SRCDRV_BANKS] = plan->config.banks,
		[SRCDRV_LINE_CLOCKS] = plan->clocks,
		[SRCDRV_BUS_CLOCK_KHZ] = plan->bus_clock_khz,
	};

	return (size_t)figure < ARRAY_SIZE(figures) ? (int)figures[figure] : -EINVAL;
}

int srcdrv_cascade_step(struct srcdrv_cascade *cascade, uint32_t bank,
			const struct srcdrv_bus_word *word)
{
	struct srcdrv_model *model = &cascade->pipeline->model;
	struct srcdrv_pins pins = {
		.invert = word->invert,
		.control = (word->start ? SRCDRV_PIN_START : 0) |
			   (word->latch ? SRCDRV_PIN_LATCH : 0) |
			   (word->polarity ? SRCDRV_PIN_POLARITY : 0),
	};
	u64 lines;

	if (bank >= model->config.banks)
		return -EINVAL;
	memcpy(pins.data, word->data, sizeof(pins.data));
	pins.control ^= srcdrv_pins_active_low(model->config.chip);
	lines = model->bank[bank].lines;
	srcdrv_model_run(model, bank, &pins, 1);
	return model->bank[bank].lines != lines;
}

int srcdrv_cascade_column(const struct srcdrv_cascade *cascade, uint32_t column,
			  struct srcdrv_output *output)
{
	const struct srcdrv_model *model = &cascade->pipeline->model;
	struct srcdrv_column found;

	if (column >= srcdrv_config_columns(&model->config))
		return -EINVAL;
	found = srcdrv_model_column(model, column);
	*output = (struct srcdrv_output){
		.microvolts = found.uv, .chip = found.chip, .output = found.output,
		.code = found.code, .positive = found.positive, .floating = found.floating,
	};
	return 0;
}

int srcdrv_cascade_map_line(struct srcdrv_cascade *cascade, const uint32_t *pixels, uint32_t line,
			    uint32_t frame, uint32_t bank, struct srcdrv_bus_word *words,
			    size_t count)
{
	struct srcdrv_pipeline *pipeline = cascade->pipeline;
	const struct srcdrv_plan *plan = &pipeline->plan;
	u8 active_low = srcdrv_pins_active_low(plan->config.chip);
	const struct srcdrv_pins *pins;

	if (line >= plan->config.mode.v.active || bank >= plan->config.banks)
		return -EINVAL;
	if (count < plan->clocks)
		return -ENOSPC;
	srcdrv_line_codes(&plan->config, pixels, line, frame, pipeline->codes);
	srcdrv_map_line(plan, pipeline->codes, line, frame, bank, pipeline->pins);
	for (pins = pipeline->pins; pins < pipeline->pins + plan->clocks; pins++, words++) {
		u8 high = pins->control ^ active_low;

		memcpy(words->data, pins->data, sizeof(words->data));
		words->invert = pins->invert;
		words->start = !!(high & SRCDRV_PIN_START);
		words->latch = !!(high & SRCDRV_PIN_LATCH);
		words->polarity = !!(high & SRCDRV_PIN_POLARITY);
	}
	return plan->clocks;
}

int srcdrv_cascade_drive_line(struct srcdrv_cascade *cascade, const uint32_t *pixels,
			      uint32_t line, uint32_t frame)
{
	if (line >= cascade->pipeline->plan.config.mode.v.active)
		return -EINVAL;
	srcdrv_pipeline_drive(cascade->pipeline, pixels, line, frame);
	return 0;
}

struct buffer {
	char *text;
	size_t size;
	size_t len;
};

static __printf(2, 0) void print_to_buffer(void *context, const char *format, va_list args)
{
	struct buffer *buffer = context;
	size_t room = buffer->len < buffer->size ? buffer->size - buffer->len : 0;

	buffer->len += vsnprintf(room ? buffer->text + buffer->len : NULL, room, format, args);
}

int srcdrv_cascade_report(const struct srcdrv_cascade *cascade, const char *name, char *text,
			  size_t size)
{
	const struct srcdrv_pipeline *pipeline = cascade->pipeline;
	struct buffer buffer = { text, size, 0 };
	const struct srcdrv_out out = { print_to_buffer, &buffer };

	if (!strcmp(name, "config"))
		srcdrv_report_config(&pipeline->plan.config, &out);
	else if (!strcmp(name, "chip"))
		srcdrv_part_print(&srcdrv_chip_format, pipeline->plan.config.chip, &out);
	else if (!strcmp(name, "plan"))
		srcdrv_report_plan(&pipeline->plan, &out);
	else if (!strcmp(name, "gamma"))
		srcdrv_report_gamma(&pipeline->plan.config, &out);
	else if (!strcmp(name, "columns"))
		srcdrv_report_columns(&pipeline->model, &out);
	else
		return -EINVAL;
	return buffer.len;
}
