// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The built-in gate driver, and the defaults and limits of the gate settings. */

#include <srcdrv/config.h>

/* New Vision's NV1047, from version 0.3 of its datasheet. The delays are into 300 pF. */
const struct srcdrv_gate srcdrv_gate_nv1047 = {
	.name = "nv1047",
	.outputs = { 256, 263, 300 },
	.mode_codes = { 1, 2, 3 },
	.pins = {
		.clock = "CLK", .start_forward = "SD1", .start_reverse = "SD2", .off = "OE",
		.scan = "L/R", .all_on = "ONA", .mode = { "MD1", "MD0" },
	},
	.max_clock_khz = 200,
	.clock_high_ns = 1000,
	.clock_low_ns = 1000,
	.start_setup_ns = 700,
	.start_hold_ns = 700,
	.off_width_ns = 1000,
	.clock_delay_ns = 1000,
	.off_delay_ns = 800,
	.vcc_uv = { 2200000, 3600000 },
	.vgh_uv = { 10000000, 35000000 },
	.vgl_uv = { -15000000, -5000000 },
	.swing_uv = { 15000000, 40000000 },
};

/**
 * srcdrv_gate_choice() - look a number of outputs up
 * @gate: the gate driver
 * @outputs: the number
 *
 * Return: its index in @gate->outputs, or -ENOENT.
 */
int srcdrv_gate_choice(const struct srcdrv_gate *gate, u32 outputs)
{
	int i;

	for (i = 0; i < SRCDRV_GATE_CHOICES && gate->outputs[i]; i++)
		if (gate->outputs[i] == outputs)
			return i;
	return -ENOENT;
}

/* The fewest chips, and of those the ones that leave the fewest outputs spare. */
static u32 default_outputs(const struct srcdrv_gate *gate, u32 positions)
{
	u32 best = gate->outputs[0], i;

	for (i = 1; i < SRCDRV_GATE_CHOICES && gate->outputs[i]; i++)
		if (DIV_ROUND_UP(positions, gate->outputs[i]) < DIV_ROUND_UP(positions, best))
			best = gate->outputs[i];
	return best;
}

static int refuse_outputs(const struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct srcdrv_gate *gate = config->gate;
	u32 i;

	srcdrv_error_set(error, "gate-outputs: %u is not what the %s has:", config->gate_outputs,
			 gate->name);
	for (i = 0; i < SRCDRV_GATE_CHOICES && gate->outputs[i]; i++)
		srcdrv_error_append(error, "%s %u", i ? "," : "", gate->outputs[i]);
	return -ERANGE;
}

/**
 * srcdrv_gate_resolve() - the gate driver's part of srcdrv_config_resolve()
 * @config: settings whose mode and vcc are resolved
 * @error: receives the reason for a failure
 *
 * Return: 0 or -ERANGE.
 */
int srcdrv_gate_resolve(struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct srcdrv_gate *gate = config->gate;
	s64 vcc_uv = config->vcc_uv;

	if (!gate)
		return 0;
	if (!srcdrv_config_has(config, SRCDRV_KEY_ROW_DELAY))
		config->row_delay_ns = SRCDRV_DEFAULT_ROW_DELAY_NS;
	if (!srcdrv_config_has(config, SRCDRV_KEY_GATE_OUTPUTS))
		config->gate_outputs = default_outputs(gate,
						       config->gate_offset + config->mode.v.active);
	if (srcdrv_gate_choice(gate, config->gate_outputs) < 0)
		return refuse_outputs(config, error);
	if (vcc_uv < gate->vcc_uv.min || vcc_uv > gate->vcc_uv.max)
		return srcdrv_fail(error, -ERANGE, "vcc: %s V is outside the %s's %s to %s V",
				   SRCDRV_VOLTS(config->vcc_uv), gate->name,
				   SRCDRV_VOLTS(gate->vcc_uv.min), SRCDRV_VOLTS(gate->vcc_uv.max));
	return 0;
}
