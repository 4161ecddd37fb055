// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The mapper joined to the chip model: a line of pixels in, column voltages out. */

#include <srcdrv/panel.h>

/**
 * srcdrv_panel_size() - how much memory a panel takes
 * @config: resolved settings
 *
 * Return: the bytes to allocate for srcdrv_panel_init().
 */
size_t srcdrv_panel_size(const struct srcdrv_config *config)
{
	struct srcdrv_plan plan;

	srcdrv_plan_init(&plan, config);
	return sizeof(struct srcdrv_panel) +
	       sizeof(struct srcdrv_pins) * config->banks * plan.clocks;
}

/**
 * srcdrv_panel_init() - set a panel up
 * @panel: srcdrv_panel_size() bytes
 * @config: resolved settings
 */
void srcdrv_panel_init(struct srcdrv_panel *panel, const struct srcdrv_config *config)
{
	srcdrv_plan_init(&panel->plan, config);
	srcdrv_model_init(&panel->model, config);
}

/**
 * srcdrv_panel_drive() - clock a line through the bus into the chips, and latch it
 * @panel: the panel
 * @pixels: the mode's width of XRGB8888 pixels
 * @line: from 0
 * @frame: from 0
 */
void srcdrv_panel_drive(struct srcdrv_panel *panel, const u32 *pixels, u32 line, u32 frame)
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
 * srcdrv_panel_voltages() - the voltage of every column for a line
 * @panel: the panel; what its model shows afterwards is unspecified
 * @pixels: the mode's width of XRGB8888 pixels
 * @line: from 0
 * @frame: from 0
 * @uv: receives microvolts for each column, from the left
 */
void srcdrv_panel_voltages(struct srcdrv_panel *panel, const u32 *pixels, u32 line, u32 frame,
			   u32 *uv)
{
	u32 column;

	srcdrv_panel_drive(panel, pixels, line, frame);
	for (column = 0; column < srcdrv_config_columns(&panel->plan.config); column++)
		uv[column] = srcdrv_model_column(&panel->model, column).uv;
}
