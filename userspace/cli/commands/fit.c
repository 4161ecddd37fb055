// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The fit subcommand. */

#include <stdlib.h>

#include "cli/glass-options.h"
#include "draw/plots.h"
#include "fit/contrast.h"
#include "fit/divider.h"
#include "fit/fit.h"
#include "io/output.h"

#define MAX_DAC_BITS	16
/* Without a buffer, references are set to the millivolt. */
#define FREE_STEP_UV	1000
#define LEAST_STEP_UV	10
#define MOVED_UV	20000
#define LEAST_TRIMMER_OHMS	100
#define MOST_TRIMMER_OHMS	1000000

/**
 * struct fit_run - a fit, from its options to its result
 * @glass: the glass
 * @exponent: of the power law, or TARGET_SRGB
 * @target_name: the same in words
 * @dac_bits: the gamma buffer's, or 0
 * @steps: the voltages that a reference can have
 * @target: each code's lightness
 * @fit: the result
 * @divider: its resistors; none unless asked for
 * @buffered: those are to have a buffer on each reference
 * @trimmer: for VCOM; of 0 ohms unless asked for
 */
struct fit_run {
	struct glass glass;
	double exponent;
	char target_name[64];
	u32 dac_bits;
	struct steps steps;
	struct target target;
	struct fit fit;
	struct divider divider;
	bool buffered;
	struct trimmer trimmer;
};

static const struct option_spec fit_options[] = {
	{ "target", "CURVE", "a power law's exponent, 1 to 4 (default 2.2), or srgb", 0 },
	{ "keep", NULL, "fit nothing: keep gamma and vcom, and only add their resistors", 0 },
	{ "dac-bits", "N", "round to the 2^N steps of a gamma buffer", 0 },
	{ "dac-range", "[LOW,]HIGH", "the volts that those steps divide (default 0,avdd)", 0 },
	{ "divider", NULL, "also print a string of E96 resistors that makes the references", 0 },
	{ "divider-ma", "N", "the same, spending about N mA to hold them against the ladders", 0 },
	{ "buffers", NULL, "print the string for use with a buffer on each reference", 0 },
	{ "vcom-trimmer", "OHMS", "also print the resistors around such a trimmer for VCOM", 0 },
	{ }
};

static int read_target(struct fit_run *run, const struct invocation *call,
		       struct srcdrv_error *error)
{
	struct srcdrv_span text = srcdrv_span_of(option_value(call, "target") ?: "2.2");
	u32 thousandths;

	if (srcdrv_span_is(text, "srgb")) {
		run->exponent = TARGET_SRGB;
		snprintf(run->target_name, sizeof(run->target_name), "sRGB");
		return 0;
	}
	if (!srcdrv_span_number(text, 3, &thousandths) || thousandths < 1000 || thousandths > 4000)
		return srcdrv_fail(error, -EINVAL,
				   "--target: %s is neither srgb nor an exponent from 1 to 4, such as 2.2",
				   srcdrv_quote(text).text);
	run->exponent = thousandths / 1e3;
	snprintf(run->target_name, sizeof(run->target_name), "a power law of %g",
		 run->exponent);
	return 0;
}

static bool parse_range(const char *text, u32 *low_uv, u32 *high_uv)
{
	struct srcdrv_span rest = srcdrv_span_of(text), first;

	if (!srcdrv_span_cut(&rest, ",:-", &first))
		return srcdrv_parse_volts(first, high_uv);
	return srcdrv_parse_volts(first, low_uv) && srcdrv_parse_volts(rest, high_uv);
}

static int read_steps(struct fit_run *run, const struct invocation *call,
		      struct srcdrv_error *error)
{
	const char *range = option_value(call, "dac-range");
	u32 low_uv = 0, high_uv = call->config.avdd_uv;
	int count;

	if (option_number(call, "dac-bits", 1, MAX_DAC_BITS, &run->dac_bits, error))
		return -EINVAL;
	if (!run->dac_bits) {
		run->steps = (struct steps){ 0, FREE_STEP_UV, high_uv / FREE_STEP_UV + 1 };
		return range ? srcdrv_fail(error, -EINVAL, "--dac-range needs --dac-bits") : 0;
	}
	count = BIT(run->dac_bits);
	if (range && (!parse_range(range, &low_uv, &high_uv) ||
		      high_uv < (u64)low_uv + count * LEAST_STEP_UV))
		return srcdrv_fail(error, -EINVAL,
				   "--dac-range: %s is not HIGH or LOW,HIGH in volts, with steps of at least %u uV",
				   srcdrv_quote(srcdrv_span_of(range)).text, LEAST_STEP_UV);
	run->steps = (struct steps){ low_uv, (double)(high_uv - low_uv) / count, count };
	return 0;
}

/* The glass setting must match the curve: no references can undo an inverted picture. */
static int match_glass(struct srcdrv_config *config, const struct glass *glass,
		       struct srcdrv_error *error)
{
	enum srcdrv_glass kind = curve_kind(&glass->curve);

	if (kind == config->glass)
		return 0;
	if (srcdrv_config_has(config, SRCDRV_KEY_GLASS))
		return srcdrv_fail(error, -EINVAL,
				   "glass: the setting is %s, but the curve is %s; give --glass %s",
				   glass_kind_name(config->glass), glass_kind_name(kind),
				   glass_kind_name(kind));
	message("the curve is %s, so the fit sets glass to that", glass_kind_name(kind));
	srcdrv_config_set_u32(config, SRCDRV_KEY_GLASS, kind);
	return 0;
}

static void print_summary(const struct fit_run *run, const struct srcdrv_config *before)
{
	const struct target *target = &run->target;
	const struct curve *curve = &run->glass.curve;
	double first_uv = curve->points[0].uv, last_uv = curve->points[curve->count - 1].uv;

	printf("# curve: %s\n", run->glass.name);
	if (curve->from_panel)
		printf("# The fit keeps within the range that was measured, %g to %g V.\n",
		       first_uv / 1e6, last_uv / 1e6);
	else if (first_uv > target->low_uv || last_uv < target->high_uv)
		printf("# The curve is taken as level outside its %g to %g V.\n", first_uv / 1e6,
		       last_uv / 1e6);
	printf("# kickback: %g V\n", run->glass.kickback_uv / 1e6);
	printf("# target: %s, from %.4g %% to %.4g %% light, within %g to %g V across a cell\n",
	       run->target_name, 100 * target->range.dark.light,
	       100 * target->range.bright.light, target->low_uv / 1e6, target->high_uv / 1e6);
	printf("# contrast=%.2f\n", contrast_reached(target, &run->fit.config));
	printf("# The worst CIE L* error over all codes:\n");
	printf("# error-before=%.3f\n", target_error(target, before));
	if (!isnan(run->fit.on_target_error))
		printf("# error-taps-on-target=%.3f\n", run->fit.on_target_error);
	printf("# error-after=%.3f\n", run->fit.error);
}

/* Defaults are left out, so that the text still serves for another mode or picture. */
static void print_settings(const struct srcdrv_config *config)
{
	struct srcdrv_out out = out_to_file(stdout);
	u32 key;

	for (key = 0; key < SRCDRV_KEY_COUNT; key++) {
		if (!srcdrv_config_has(config, key) && key != SRCDRV_KEY_GLASS &&
		    key != SRCDRV_KEY_AVDD)
			continue;
		printf("%s=", srcdrv_key_name(key));
		srcdrv_config_print_value(config, key, &out);
		putchar('\n');
	}
}

static void print_dac_codes(const struct fit_run *run)
{
	const struct srcdrv_config *config = &run->fit.config;
	const struct steps *steps = &run->steps;
	u32 pin;

	printf("# A buffer's output is %g V + code x %.9g V:\n# dac-codes=", steps->low_uv / 1e6,
	       steps->step_uv / 1e6);
	for (pin = 0; pin < config->references; pin++) {
		if (config->gamma_uv[pin] == SRCDRV_TAP_OPEN)
			putchar('-');
		else
			printf("%.0f", (config->gamma_uv[pin] - steps->low_uv) / steps->step_uv);
		putchar(pin + 1 < config->references ? ',' : '\n');
	}
}

static void print_gamma(const char *key, const struct srcdrv_config *config)
{
	struct srcdrv_out out = out_to_file(stdout);

	printf("# %s=", key);
	srcdrv_config_print_value(config, SRCDRV_KEY_GAMMA, &out);
	putchar('\n');
}

static void print_divider(const struct fit_run *run)
{
	const struct divider *divider = &run->divider;
	u32 i;

	if (run->buffered)
		printf("# An E96 divider, in ohms, with a buffer of gain 1 on each reference:\n");
	else
		printf("# An E96 divider, in ohms, for a load of %u chips' ladders:\n",
		       divider->config.chips);
	for (i = 0; i < divider->count; i++)
		printf("# R%u %s %s %g\n", i + 1, divider->resistors[i].above,
		       divider->resistors[i].below, divider->resistors[i].ohms);
	printf("# divider-microamps=%.0f\n", divider->current_ua);
	print_gamma("divider-gamma", &divider->config);
	printf("# divider-error=%.3f\n", target_error(&run->target, &divider->config));
	printf("# divider-buffered=%s\n", run->buffered ? "yes" : "no");
	if (run->buffered)
		return;
	printf("# The same over the tolerance of half a ladder%s:\n",
	       divider->config.chip->ladder_max_ohms ? "" : ", which is assumed");
	printf("# divider-ladder-ohms=%.0f,%.0f\n", divider->corners[0].ladder_ohms,
	       divider->corners[1].ladder_ohms);
	print_gamma("divider-gamma-least-ladder", &divider->corners[0].config);
	print_gamma("divider-gamma-greatest-ladder", &divider->corners[1].config);
	printf("# divider-shift-microvolts=%.0f\n", divider->shift_uv);
	printf("# divider-worst-error=%.3f\n", divider_worst_error(divider, &run->target));
	printf("# divider-needs-buffer=%s\n",
	       divider_needs_buffer(divider, &run->target) ? "yes" : "no");
}

static void print_trimmer(const struct trimmer *trimmer)
{
	printf("# A trimmer for VCOM, in ohms. Its wiper needs a buffer of gain 1:\n");
	printf("# RV1 avdd trimmer-top %g\n", trimmer->upper_ohms);
	printf("# RV2 trimmer-top trimmer-bottom %.0f\n", trimmer->ohms);
	printf("# RV3 trimmer-bottom ground %g\n", trimmer->lower_ohms);
	printf("# trimmer-vcom=%.6f,%.6f\n", trimmer->low_uv / 1e6, trimmer->high_uv / 1e6);
	printf("# trimmer-percent=%.2f\n", 100 * trimmer->position);
}

static void warn_of_divider(const struct fit_run *run)
{
	const struct divider *divider = &run->divider;
	u32 stiff_ma = divider_stiff_ma(divider, &run->fit.config, &run->target);
	struct srcdrv_error text;

	srcdrv_error_set(&text,
			 "the divider needs a buffer: the ladders' tolerance moves its references by up to %.0f mV%s, and the error from %.2f to %.2f L*",
			 divider->shift_uv / 1e3,
			 divider->corners_legal ? "" : ", past the datasheet's limits",
			 target_error(&run->target, &divider->config),
			 divider_worst_error(divider, &run->target));
	if (stiff_ma)
		srcdrv_error_append(&text, "; --divider-ma %u gives one that needs none, for %.0f mW",
				    stiff_ma, stiff_ma * (divider->config.avdd_uv / 1e6));
	message("warning: %s; --buffers gives the string to use with buffers", text.text);
}

static int keep_references(struct fit_run *run, const struct srcdrv_config *config,
			   struct srcdrv_error *error)
{
	if (run->dac_bits)
		return srcdrv_fail(error, -EINVAL,
				   "--keep leaves the references as they are, and so takes no --dac-bits");
	run->fit = (struct fit){ *config, target_error(&run->target, config), NAN };
	srcdrv_config_keep(&run->fit.config, SRCDRV_KEY_VCOM);
	srcdrv_config_keep(&run->fit.config, SRCDRV_KEY_GAMMA);
	return 0;
}

/* A VCOM that was measured or trimmed allows for the kickback, which a fit may not know of. */
static void warn_of_lost_vcom(const struct fit_run *run, const struct invocation *call)
{
	const struct srcdrv_config *given = &call->config;
	u32 fitted_uv = run->fit.config.vcom_uv;

	if (srcdrv_config_has(given, SRCDRV_KEY_VCOM) && !run->glass.kickback_uv &&
	    !option_value(call, "kickback") && abs((int)(fitted_uv - given->vcom_uv)) > MOVED_UV)
		message("warning: vcom moves from %s to %s V, since the kickback is taken as 0; if it was right for this glass, that leaves DC: give --kickback %g, or --keep",
			SRCDRV_VOLTS(given->vcom_uv), SRCDRV_VOLTS(fitted_uv),
			((double)fitted_uv - given->vcom_uv) / 1e6);
}

static int compute_fit(struct fit_run *run, struct invocation *call, struct srcdrv_error *error)
{
	struct srcdrv_config *config = &call->config;
	const char *plot = option_value(call, "plot");
	u32 divider_ma = 0, trimmer_ohms = 0;
	int ret;

	if (read_target(run, call, error) || read_steps(run, call, error) ||
	    option_number(call, "divider-ma", 1, DIVIDER_MAX_MA, &divider_ma, error) ||
	    option_number(call, "vcom-trimmer", LEAST_TRIMMER_OHMS, MOST_TRIMMER_OHMS,
			  &trimmer_ohms, error))
		return -EINVAL;
	run->buffered = option_value(call, "buffers");
	ret = glass_for_fit(&run->glass, call, config, error);
	if (ret)
		return ret;
	ret = match_glass(config, &run->glass, error);
	if (ret)
		return ret;
	ret = target_init(&run->target, config, &run->glass, run->exponent, error);
	if (ret)
		return ret;
	ret = option_value(call, "keep") ? keep_references(run, config, error) :
	      fit_references(&run->fit, config, &run->target, &run->steps, error);
	if (!ret && (divider_ma || run->buffered || option_value(call, "divider")))
		ret = divider_design(&run->divider, &run->fit.config, divider_ma, run->buffered,
				     error);
	if (!ret && trimmer_ohms)
		trimmer_design(&run->trimmer, &run->fit.config, trimmer_ohms);
	if (!ret && plot)
		ret = plot_fit(&run->target, run->target_name, config, &run->fit.config,
			       plot, error);
	return ret;
}

static enum status run_fit(struct invocation *call)
{
	struct fit_run run = {};
	struct srcdrv_error error;
	int ret = compute_fit(&run, call, &error);

	if (!ret) {
		print_summary(&run, &call->config);
		print_settings(&run.fit.config);
		if (run.dac_bits)
			print_dac_codes(&run);
		if (run.divider.count)
			print_divider(&run);
		if (run.trimmer.ohms)
			print_trimmer(&run.trimmer);
		if (run.divider.count && divider_needs_buffer(&run.divider, &run.target))
			warn_of_divider(&run);
		warn_of_lost_vcom(&run, call);
		if (!option_value(call, "keep") &&
		    contrast_warning(&run.target, &run.fit.config, run.dac_bits, &error))
			message("warning: %s", error.text);
	}
	curve_free(&run.glass.curve);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command fit_command = {
	.name = "fit",
	.arguments = "[--curve FILE] [--target 2.2] [settings]",
	.summary = "find the references and VCOM that suit a glass best",
	.details = "The result is a config text, which --config reads. It minimises the worst\n"
		   "CIE L* error over all codes, within the datasheet's order and headroom. Taps\n"
		   "that the gamma setting leaves open stay open.\n\n"
		   "The curve may be light against grey level, measured on the panel under the\n"
		   "settings given: 'srcdrv show --greys 17' steps through the levels.\n",
	.examples = "srcdrv fit --chip s6c0668 --plot fit.png\n"
		    "srcdrv fit --config panel.conf --curve greys.csv > tuned.conf\n"
		    "srcdrv fit --chip ks0644 --curve glass.csv --kickback 0.9 > tuned.conf\n"
		    "srcdrv fit --chip hd66350t --target srgb --dac-bits 10\n"
		    "srcdrv fit --chip hm10s604 --mode 1400x1050 --divider\n"
		    "srcdrv fit --chip s6c0668 --buffers --vcom-trimmer 10000\n",
	.options = { glass_options, fit_options, plot_options },
	.resolve_settings = true,
	.run = run_fit,
};

REGISTER_COMMAND(fit_command);
