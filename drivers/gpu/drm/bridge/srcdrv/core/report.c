// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The reports. Scripts rely on their keys and columns: add, but never rename or drop. */

#include <srcdrv/budget.h>
#include <srcdrv/chip_file.h>
#include <srcdrv/dac.h>
#include <srcdrv/rails.h>
#include <srcdrv/report.h>

static void print_setting(const struct srcdrv_config *config, enum srcdrv_key key,
			  const struct srcdrv_out *out)
{
	srcdrv_print(out, "%s=", srcdrv_key_name(key));
	srcdrv_config_print_value(config, key, out);
	srcdrv_print(out, "\n");
}

/**
 * srcdrv_report_config() - every setting that is in use, as a config text
 * @config: resolved settings
 * @out: receives the report
 */
void srcdrv_report_config(const struct srcdrv_config *config, const struct srcdrv_out *out)
{
	unsigned int key;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++)
		if (srcdrv_config_uses(config, key))
			print_setting(config, key, out);
}

static void print_chip(const struct srcdrv_chip *chip, const struct srcdrv_out *out)
{
	srcdrv_print(out, "chip=%s\n", chip->name);
	if (!chip->origin.like)
		return;
	srcdrv_print(out, "like=%s\nborrowed=", chip->origin.like);
	srcdrv_part_print_borrowed(&srcdrv_chip_format, chip, ",", out);
	srcdrv_print(out, "\n");
}

static void print_straps(const struct srcdrv_plan *plan, const struct srcdrv_out *out)
{
	const struct srcdrv_strap *strap;
	u32 chip;

	for (strap = plan->config.chip->straps; strap->pin; strap++) {
		u32 chips = strap->kind == SRCDRV_STRAP_PHASE ? plan->config.chips : 1;

		srcdrv_print(out, "strap-%s=", strap->key);
		for (chip = 0; chip < chips; chip++)
			srcdrv_print(out, "%s%c",
				     srcdrv_plan_strap(plan, strap, chip) ? "high" : "low",
				     chip + 1 < chips ? ',' : '\n');
	}
}

static void print_margins(const struct srcdrv_plan *plan, const struct srcdrv_out *out)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	const struct srcdrv_limit *widest = &chip->limits[SRCDRV_RULE_LATCH_WIDTH_MAX];
	const u32 *uv = config->gamma_uv;
	u32 top_khz = srcdrv_chip_max_clock_khz(chip, config->vcc_uv);
	struct srcdrv_range upper = srcdrv_reference_limits(config, 0);
	struct srcdrv_range lower = srcdrv_reference_limits(config, chip->taps);
	s64 carry_ps;

	srcdrv_print(out, "clock-margin-khz=%lld\n", (s64)top_khz - plan->bus_clock_khz);
	srcdrv_print(out, "line-margin-clocks=%lld\n",
		     (s64)plan->line_clocks - plan->needed_clocks);
	srcdrv_print(out, "settling-margin-ns=%lld\n", (s64)(plan->line_ns - plan->settling_ns));
	if (widest->symbol)
		srcdrv_print(out, "latch-margin-ns=%lld\n", widest->ps / 1000 -
			     (s64)srcdrv_plan_clocks_ns(plan, plan->latch_clocks));
	if (srcdrv_plan_carry_margin(plan, &carry_ps))
		srcdrv_print(out, "carry-margin-ps=%lld\n", carry_ps);
	srcdrv_print(out, "vcc-margin-microvolts=%u\n",
		     min(config->vcc_uv - chip->vcc_uv.min, chip->vcc_uv.max - config->vcc_uv));
	srcdrv_print(out, "avdd-margin-microvolts=%u\n",
		     min(config->avdd_uv - chip->avdd_uv.min, chip->avdd_uv.max - config->avdd_uv));
	srcdrv_print(out, "rail-margin-microvolts=%u\n",
		     min(upper.high_uv - uv[0], uv[config->references - 1] - lower.low_uv));
	srcdrv_print(out, "middle-margin-microvolts=%u\n",
		     min(uv[chip->taps - 1] - upper.low_uv, lower.high_uv - uv[chip->taps]));
}

static void print_rails(const struct srcdrv_config *config, const struct srcdrv_out *out)
{
	struct srcdrv_balance balance = srcdrv_reference_balance(config);

	if (srcdrv_config_has(config, SRCDRV_KEY_VGH)) {
		print_setting(config, SRCDRV_KEY_VGH, out);
		srcdrv_print(out, "vgh-margin-microvolts=%d\n", srcdrv_vgh_margin_uv(config));
	}
	if (srcdrv_config_has(config, SRCDRV_KEY_VGL)) {
		print_setting(config, SRCDRV_KEY_VGL, out);
		srcdrv_print(out, "vgl-margin-microvolts=%d\n", srcdrv_vgl_margin_uv(config));
	}
	srcdrv_print(out, "reference-dc-microvolts=%u\n", balance.worst_uv);
	srcdrv_print(out, "reference-trimmed-dc-microvolts=%u\n", balance.trimmed_uv);
}

/* A figure of 0 is one that the datasheet does not give. */
static void print_figure(const char *key, u64 value, const struct srcdrv_out *out)
{
	if (value)
		srcdrv_print(out, "%s=%llu\n", key, value);
}

static void print_accuracy(const struct srcdrv_config *config, const struct srcdrv_out *out)
{
	const struct srcdrv_chip *chip = config->chip;

	print_figure("settling-percent", chip->settling_percent, out);
	print_figure("output-tolerance-typical-microvolts", chip->output_error_uv.typical, out);
	print_figure("output-tolerance-max-microvolts", chip->output_error_uv.max, out);
	print_figure("chip-tolerance-typical-microvolts", chip->chip_error_uv, out);
	if (!chip->top_band_uv)
		return;
	srcdrv_print(out, "top-band-above-microvolts=%u\n",
		     config->avdd_uv - min(config->avdd_uv, chip->top_band_uv));
	print_figure("top-band-tolerance-typical-microvolts", chip->top_error_uv, out);
}

static void print_current(const char *supply, const char *kind, u32 ua, u32 chips,
			  const struct srcdrv_out *out)
{
	if (!ua)
		return;
	srcdrv_print(out, "chip-%s-%s-microamps=%u\n", supply, kind, ua);
	srcdrv_print(out, "total-%s-%s-microamps=%llu\n", supply, kind, (u64)ua * chips);
}

static void print_budget(const struct srcdrv_plan *plan, const struct srcdrv_out *out)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_chip *chip = config->chip;
	u32 load_pf = srcdrv_plan_max_load_pf(plan);

	print_current("vcc", "typical", chip->vcc_ua.typical, config->chips, out);
	print_current("vcc", "max", chip->vcc_ua.max, config->chips, out);
	print_current("avdd", "typical", chip->avdd_ua.typical, config->chips, out);
	print_current("avdd", "max", chip->avdd_ua.max, config->chips, out);
	if (load_pf != U32_MAX)
		srcdrv_print(out, "max-load-pf=%u\n", load_pf);
}

static void print_verdict(const struct srcdrv_plan *plan, const struct srcdrv_out *out)
{
	unsigned int next = 0, count = 0;
	struct srcdrv_error note;

	while (srcdrv_plan_next_warning(plan, &next, &note))
		srcdrv_print(out, "%s%s", count++ ? "; " : "warning=", note.text);
	if (count)
		srcdrv_print(out, "\n");
	srcdrv_print(out, "fits=%s\n", srcdrv_plan_check(plan, &note) ? "no" : "yes");
}

/**
 * srcdrv_report_plan() - the cascade, its bus, its straps and the margin to each limit
 * @plan: the plan; a limit that it breaks has a negative margin
 * @out: receives the report
 */
void srcdrv_report_plan(const struct srcdrv_plan *plan, const struct srcdrv_out *out)
{
	const struct srcdrv_config *config = &plan->config;
	const struct srcdrv_pin_names *pins = &config->chip->pins;

	print_chip(config->chip, out);
	print_setting(config, SRCDRV_KEY_MODE, out);
	print_setting(config, SRCDRV_KEY_CHIPS, out);
	print_setting(config, SRCDRV_KEY_OUTPUTS, out);
	print_setting(config, SRCDRV_KEY_BANKS, out);
	srcdrv_print(out, "columns=%u\n", srcdrv_config_columns(config));
	srcdrv_print(out, "spare-outputs=%u\n", plan->spare_outputs);
	srcdrv_print(out, "pixel-clock-khz=%u\n", config->mode.clock_khz);
	srcdrv_print(out, "bus-clock-khz=%u\n", plan->bus_clock_khz);
	srcdrv_print(out, "line-ns=%llu\n", plan->line_ns);
	srcdrv_print(out, "line-clocks=%u\n", plan->line_clocks);
	srcdrv_print(out, "data-clocks=%u\n", plan->data_clocks[0]);
	srcdrv_print(out, "latch-at-clock=%u\n", plan->latch_clock);
	srcdrv_print(out, "latch-clocks=%u\n", plan->latch_clocks);
	srcdrv_print(out, "needed-clocks=%u\n", plan->needed_clocks);
	srcdrv_print(out, "polarity-at-clock=%u\n", plan->polarity_clock);
	srcdrv_print(out, "mapped-clocks=%u\n", plan->clocks);
	srcdrv_print(out, "start-pin=%s\n",
		     config->shift == SRCDRV_SHIFT_LEFT ? pins->start_left : pins->start_right);
	print_straps(plan, out);
	print_margins(plan, out);
	print_rails(config, out);
	print_accuracy(config, out);
	print_budget(plan, out);
	if (config->gate) {
		srcdrv_print(out, "gate=%s\n", config->gate->name);
		print_setting(config, SRCDRV_KEY_GATE_OUTPUTS, out);
		srcdrv_report_gate(plan, out);
	}
	print_verdict(plan, out);
}

/**
 * srcdrv_report_gamma() - both voltages of every code
 * @config: resolved settings
 * @out: receives the report
 */
void srcdrv_report_gamma(const struct srcdrv_config *config, const struct srcdrv_out *out)
{
	u32 code;

	srcdrv_print(out, "code,positive_microvolts,negative_microvolts\n");
	for (code = 0; code < BIT(config->chip->bits); code++)
		srcdrv_print(out, "%u,%u,%u\n", code, srcdrv_code_uv(config, true, code),
			     srcdrv_code_uv(config, false, code));
}

/**
 * srcdrv_report_columns() - what the chips drive now, column by column
 * @model: the model
 * @out: receives the report
 */
void srcdrv_report_columns(const struct srcdrv_model *model, const struct srcdrv_out *out)
{
	u32 index;

	srcdrv_print(out, "column,chip,output,code,polarity,microvolts\n");
	for (index = 0; index < srcdrv_config_columns(&model->config); index++) {
		struct srcdrv_column column = srcdrv_model_column(model, index);

		srcdrv_print(out, "%u,%u,%u,%u,%c,%u\n", index, column.chip, column.output,
			     column.code, column.positive ? '+' : '-', column.uv);
	}
}

static void print_bus_header(const struct srcdrv_chip *chip, const char *suffix,
			     const struct srcdrv_out *out)
{
	u32 i;

	srcdrv_print(out, ",start%s,latch%s,polarity%s", suffix, suffix, suffix);
	for (i = 0; i < chip->ports; i++)
		srcdrv_print(out, ",invert%u%s", i, suffix);
	for (i = 0; i < srcdrv_pins_entries(chip); i++) {
		const char *edge = (i < chip->lanes) != chip->clock_falling ? "_fall" : "_rise";

		srcdrv_print(out, ",lane%u%s%s", i % chip->lanes, chip->rsds ? edge : "", suffix);
	}
}

static void print_bus_word(const struct srcdrv_chip *chip, const struct srcdrv_pins *pins,
			   const struct srcdrv_out *out)
{
	u8 high = pins->control ^ srcdrv_pins_active_low(chip);
	const u8 *data = pins->data;
	u32 port;

	srcdrv_print(out, ",%d,%d,%d", !!(high & SRCDRV_PIN_START), !!(high & SRCDRV_PIN_LATCH),
		     !!(high & SRCDRV_PIN_POLARITY));
	for (port = 0; port < chip->ports; port++)
		srcdrv_print(out, ",%d", !!(pins->invert & BIT(port)));
	if (srcdrv_pins_entries(chip) == 3)
		srcdrv_print(out, ",%u,%u,%u", data[0], data[1], data[2]);
	else
		srcdrv_print(out, ",%u,%u,%u,%u,%u,%u",
			     data[0], data[1], data[2], data[3], data[4], data[5]);
}

static void print_gate_pins(u8 control, const struct srcdrv_out *out)
{
	srcdrv_print(out, ",%d,%d,%d", !!(control & SRCDRV_PIN_GATE_CLOCK),
		     !!(control & SRCDRV_PIN_GATE_START), !!(control & SRCDRV_PIN_GATE_OFF));
}

/**
 * srcdrv_report_bus() - the level of every bus pin, clock by clock
 * @config: resolved settings
 * @pins: @clocks words for each bank in turn; the first bank's have the gate pins
 * @clocks: the length of the line
 * @out: receives the report
 */
void srcdrv_report_bus(const struct srcdrv_config *config, const struct srcdrv_pins *pins,
		       u32 clocks, const struct srcdrv_out *out)
{
	u32 clock, bank;

	srcdrv_print(out, "clock");
	for (bank = 0; bank < config->banks; bank++)
		print_bus_header(config->chip, bank ? "_b" : "", out);
	srcdrv_print(out, "%s\n", config->gate ? ",gate_clock,gate_start,gate_off" : "");
	for (clock = 0; clock < clocks; clock++) {
		srcdrv_print(out, "%u", clock);
		for (bank = 0; bank < config->banks; bank++)
			print_bus_word(config->chip, &pins[bank * clocks + clock], out);
		if (config->gate)
			print_gate_pins(pins[clock].control ^ srcdrv_gate_active_low(config->gate),
					out);
		srcdrv_print(out, "\n");
	}
}
