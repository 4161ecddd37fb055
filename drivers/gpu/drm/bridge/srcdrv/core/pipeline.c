// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The mapper joined to the chip model: a line of pixels in, column voltages out. */

#include <srcdrv/fastpath.h>

/**
 * srcdrv_pipeline_size() - how much memory a panel takes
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
 * srcdrv_pipeline_init() - set a panel up
 * @panel: srcdrv_pipeline_size() bytes
 * @config: resolved settings
 */
void srcdrv_pipeline_init(struct srcdrv_pipeline *panel, const struct srcdrv_config *config)
{
	srcdrv_plan_init(&panel->plan, config);
	srcdrv_model_init(&panel->model, config);
}

/**
 * srcdrv_pipeline_drive() - clock a line through the bus into the chips, and latch it
 * @panel: the panel
 * @pixels: the mode's width of XRGB8888 pixels
 * @line: from 0
 * @frame: from 0
 */
void srcdrv_pipeline_drive(struct srcdrv_pipeline *panel, const u32 *pixels, u32 line, u32 frame)
{
	const struct srcdrv_plan *plan = &panel->plan;
	u32 bank;

	srcdrv_line_codes(&plan->config, pixels, line, frame, panel->codes);
	for (bank = 0; bank < plan->config.banks; bank++) {
		struct srcdrv_pins *pins = panel->pins + bank * plan->clocks;

		srcdrv_map_line(plan, panel->codes, line, frame, bank, pins);
		srcdrv_model_run(&panel->model, bank, pins, plan->clocks);
	}
}

/**
 * srcdrv_path_voltages() - srcdrv_pipeline_voltages() by a chosen path
 * @path: from srcdrv_vector_path(); NULL is the portable one
 * @panel: the panel
 * @pixels: the mode's width of XRGB8888 pixels
 * @line: from 0
 * @frame: from 0
 * @uv: receives microvolts for each column, from the left
 *
 * This skips the bus and the chips. It may only because the tests of every path
 * show that srcdrv_pipeline_drive() gives the same for any settings.
 */
void srcdrv_path_voltages(const struct srcdrv_path *path, struct srcdrv_pipeline *panel,
			  const u32 *pixels, u32 line, u32 frame, u32 *uv)
{
	const struct srcdrv_config *config = &panel->plan.config;
	u32 columns = srcdrv_config_columns(config), done = 0;
	/* Chips and their gaps have even numbers of outputs, so even places are odd outputs. */
	u32 place = config->offset + (config->mirror ? columns - 1 : 0);
	bool positive = srcdrv_odd_outputs_positive(config, line, frame) == (place % 2 == 0);
	const u32 *even = panel->model.dac.uv[positive], *odd = panel->model.dac.uv[!positive];
	struct srcdrv_coding coding;

	srcdrv_coding_init(&coding, config, line, frame, false);
	srcdrv_path_codes(path, &coding, pixels, config->mode.h.active, panel->codes);
	if (path && path->voltages)
		done = path->voltages(even, odd, config->chip->bits, panel->codes, columns, uv);
	srcdrv_word_voltages(even, odd, panel->codes + done, columns - done, uv + done);
}

/**
 * srcdrv_pipeline_voltages() - the voltage of every column for a line
 * @panel: the panel; its codes and what its model shows afterwards are unspecified
 * @pixels: the mode's width of XRGB8888 pixels
 * @line: from 0
 * @frame: from 0
 * @uv: receives microvolts for each column, from the left
 */
void srcdrv_pipeline_voltages(struct srcdrv_pipeline *panel, const u32 *pixels, u32 line, u32 frame,
			   u32 *uv)
{
	srcdrv_path_voltages(srcdrv_best_path(), panel, pixels, line, frame, uv);
}
