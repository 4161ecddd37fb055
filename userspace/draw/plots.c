// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What --plot draws. */

#include <srcdrv/dac.h>

#include "draw/chart.h"
#include "draw/plots.h"
#include "fit/references.h"

/* How far the VCOM axis runs beyond the set and the best value, and its points. */
#define SWEEP_MARGIN_UV	300000.0
#define SWEEP_STEPS	240

static void describe_glass(struct figure *figure, const struct glass *glass)
{
	snprintf(figure->subtitle, sizeof(figure->subtitle), "Curve: %s; kickback %g V",
		 glass->name, glass->kickback_uv / 1e6);
}

/**
 * plot_gamma() - both halves of the ladder, with their driven taps
 * @config: resolved settings
 * @path: as for figure_write()
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int plot_gamma(const struct srcdrv_config *config, const char *path, struct srcdrv_error *error)
{
	const struct srcdrv_chip *chip = config->chip;
	struct figure figure = { .x_label = "code", .charts[0].y_label = "column voltage (V)" };
	struct series *positive = chart_add(figure.charts, SERIES_LINE, CHART_ORANGE, "positive");
	struct series *negative = chart_add(figure.charts, SERIES_LINE, CHART_BLUE, "negative");
	struct series *vcom = chart_add(figure.charts, SERIES_DASHES, CHART_GREY, "VCOM");
	struct series *taps = chart_add(figure.charts, SERIES_DOTS, CHART_GREY, "driven taps");
	u32 code, pin;

	snprintf(figure.title, sizeof(figure.title), "%s: the voltage of each code", chip->name);
	snprintf(figure.subtitle, sizeof(figure.subtitle), "avdd %s V, VCOM %s V",
		 SRCDRV_VOLTS(config->avdd_uv), SRCDRV_VOLTS(config->vcom_uv));
	for (code = 0; code < BIT(chip->bits); code++) {
		series_add(positive, code, srcdrv_code_uv(config, true, code) / 1e6, NULL);
		series_add(negative, code, srcdrv_code_uv(config, false, code) / 1e6, NULL);
	}
	series_add(vcom, 0, config->vcom_uv / 1e6, NULL);
	series_add(vcom, chip->tap_codes[chip->taps - 1], config->vcom_uv / 1e6, NULL);
	for (pin = 0; pin < config->references; pin++)
		if (config->gamma_uv[pin] != SRCDRV_TAP_OPEN)
			series_add(taps, pin_tap_code(chip, pin), config->gamma_uv[pin] / 1e6,
				   chip->references[pin]);
	return figure_write(&figure, path, error);
}

static void add_lightness(struct figure *figure, const struct target *target,
			  const struct srcdrv_config *config, u32 rgb, const char *label)
{
	struct series *values = chart_add(&figure->charts[0], SERIES_LINE, rgb, "%s", label);
	struct series *errors = chart_add(&figure->charts[1], SERIES_LINE, rgb, "%s: worst %.2f",
					  label, target_error(target, config));
	u32 code;

	for (code = 0; code < target->codes; code++) {
		double value = target_code_lightness(target, config, code);

		series_add(values, code, value, NULL);
		series_add(errors, code, value - target->lightness[code], NULL);
	}
}

/**
 * plot_fit() - lightness and its error, before and after a fit
 * @target: what the fit aimed at
 * @target_name: @target in words
 * @before: resolved settings
 * @after: @before with the fit's references and VCOM
 * @path: as for figure_write()
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int plot_fit(const struct target *target, const char *target_name,
	     const struct srcdrv_config *before, const struct srcdrv_config *after,
	     const char *path, struct srcdrv_error *error)
{
	struct figure figure = {
		.x_label = "code",
		.charts = { { .y_label = "lightness (CIE L*)" }, { .y_label = "error (L*)" } },
	};
	struct series *wanted;
	u32 code;

	snprintf(figure.title, sizeof(figure.title), "%s: references fitted to %s",
		 after->chip->name, target_name);
	describe_glass(&figure, target->glass);
	add_lightness(&figure, target, before, CHART_ORANGE, "before");
	add_lightness(&figure, target, after, CHART_BLUE, "after");
	wanted = chart_add(figure.charts, SERIES_DASHES, 0, "target");
	for (code = 0; code < target->codes; code++)
		series_add(wanted, code, target->lightness[code], NULL);
	return figure_write(&figure, path, error);
}

static void mark_vcom(struct chart *chart, const struct cycle_stats *stats, u32 uv, u32 rgb,
		      const char *label)
{
	double percent = flicker_at(stats, uv).percent;
	struct series *dot = chart_add(chart, SERIES_DOTS, rgb, "%s: %.3f V, %.2f %%", label,
				       uv / 1e6, percent);

	series_add(dot, uv / 1e6, percent, NULL);
}

/**
 * plot_flicker() - flicker and DC against VCOM
 * @stats: the cycle
 * @best_uv: from flicker_best_vcom_uv()
 * @path: as for figure_write()
 * @error: receives the reason for a failure
 *
 * Return: 0 or a negative error number.
 */
int plot_flicker(const struct cycle_stats *stats, u32 best_uv, const char *path,
		 struct srcdrv_error *error)
{
	const struct srcdrv_config *config = &stats->sequence->config;
	double reach_uv = fabs((double)config->vcom_uv - best_uv) + SWEEP_MARGIN_UV;
	struct figure figure = {
		.x_label = "VCOM (V)",
		.charts = { { .y_label = "flicker (%)" }, { .y_label = "DC (mV)" } },
	};
	struct series *percent = chart_add(&figure.charts[0], SERIES_LINE, CHART_BLUE,
					   "flicker of the mean light");
	struct series *dc = chart_add(&figure.charts[1], SERIES_LINE, CHART_BLUE,
				      "mean voltage across the worst cell");
	int step;

	snprintf(figure.title, sizeof(figure.title), "%s: flicker and DC against VCOM, %u frames",
		 config->chip->name, stats->sequence->cycle);
	describe_glass(&figure, &stats->sequence->glass);
	for (step = -SWEEP_STEPS / 2; step <= SWEEP_STEPS / 2; step++) {
		double uv = clamp(best_uv + 2 * reach_uv * step / SWEEP_STEPS, 0, config->avdd_uv);
		struct flicker flicker = flicker_at(stats, uv);

		series_add(percent, uv / 1e6, flicker.percent, NULL);
		series_add(dc, uv / 1e6, fabs(flicker.dc_uv) / 1e3, NULL);
	}
	mark_vcom(figure.charts, stats, config->vcom_uv, CHART_ORANGE, "as set");
	mark_vcom(figure.charts, stats, best_uv, CHART_GREY, "best");
	return figure_write(&figure, path, error);
}
