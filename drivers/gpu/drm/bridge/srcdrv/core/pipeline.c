// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The mapper joined to the chip model: a line of pixels in, column voltages out. */

#include <srcdrv/fastpath.h>
#include <srcdrv/pipeline.h>

/**
 * srcdrv_pipeline_size() - how much memory a pipeline takes
 * @config: resolved settings
 *
 * Return: the bytes to allocate for srcdrv_pipeline_init().
 */
size_t srcdrv_pipeline_size(const struct srcdrv_config *config)
{
	struct srcdrv_plan plan;

	srcdrv_plan_init(&plan, config);
	return sizeof(struct srcdrv_pipeline) +
	       sizeof(struct srcdrv_pins) * config->banks * plan.clocks;
}

/**
 * srcdrv_pipeline_init() - set a pipeline up
 * @pipeline: srcdrv_pipeline_size() bytes
 * @config: resolved settings
 */
void srcdrv_pipeline_init(struct srcdrv_pipeline *pipeline, const struct srcdrv_config *config)
{
	srcdrv_plan_init(&pipeline->plan, config);
	srcdrv_model_init(&pipeline->model, config);
}

/**
 * srcdrv_pipeline_drive() - clock a line through the bus into the chips, and latch it
 * @pipeline: the pipeline
 * @pixels: the mode's width of XRGB8888 pixels
 * @line: from 0
 * @frame: from 0
 */
void srcdrv_pipeline_drive(struct srcdrv_pipeline *pipeline, const u32 *pixels, u32 line,
			   u32 frame)
{
	const struct srcdrv_plan *plan = &pipeline->plan;
	u32 bank;

	srcdrv_line_codes(&plan->config, pixels, line, frame, pipeline->codes);
	for (bank = 0; bank < plan->config.banks; bank++) {
		struct srcdrv_pins *pins = pipeline->pins + bank * plan->clocks;

		srcdrv_map_line(plan, pipeline->codes, line, frame, bank, pins);
		srcdrv_model_run(&pipeline->model, bank, pins, plan->clocks);
	}
}

/**
 * srcdrv_pipeline_voltages() - the voltage of every column for a line
 * @pipeline: the pipeline; its codes are overwritten, and its model is left as it was
 * @pixels: the mode's width of XRGB8888 pixels
 * @line: from 0
 * @frame: from 0
 * @uv: receives microvolts for each column, from the left
 *
 * This is a shortcut past the bus and the chips. The tests show that it gives
 * the same as srcdrv_pipeline_drive() for any settings.
 */
void srcdrv_pipeline_voltages(struct srcdrv_pipeline *pipeline, const u32 *pixels, u32 line,
			      u32 frame, u32 *uv)
{
	const struct srcdrv_config *config = &pipeline->plan.config;
	const struct srcdrv_dac *dac = &pipeline->model.dac;
	bool odd_positive = srcdrv_odd_outputs_positive(config, line, frame);
	u32 columns = srcdrv_config_columns(config), column, count;
	struct srcdrv_coding coding;

	srcdrv_coding_init(&coding, config, line, frame, false);
	srcdrv_path_codes(srcdrv_vector_path(), &coding, pixels, config->mode.h.active,
			  pipeline->codes);
	for (column = 0; column < columns; column += count) {
		u32 place = config->offset + (config->mirror ? columns - 1 - column : column);
		/* Counted from 0, so the even ones are the datasheet's odd outputs. */
		u32 output = place % config->outputs;
		bool positive = odd_positive == (output % 2 == 0);

		/* The polarity alternates across a seam only if a chip has an even number. */
		count = columns - column;
		if (config->outputs % 2)
			count = min(count, config->mirror ? output + 1 : config->outputs - output);
		srcdrv_scalar_voltages(dac->uv[positive], dac->uv[!positive],
				       pipeline->codes + column, count, uv + column);
	}
}
