// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The flicker subcommand. */

#include <limits.h>

#include "cli/capture-options.h"
#include "cli/frame-inputs.h"
#include "cli/glass-options.h"
#include "draw/plots.h"

/* For a datasheet that names no load: the largest that any other names. */
#define FALLBACK_LOAD_PF	200
#define MAX_LOAD_PF		100000

static const struct option_spec flicker_options[] = {
	{ "load-pf", "N", "a column's capacitance (default: the datasheet's largest)", 0 },
	{ }
};

static void print_light(const struct census *census, u32 best_uv)
{
	const struct film *film = census->film;
	struct flicker now = flicker_at(census, film->config.vcom_uv);
	long dc_uv = lround(now.dc_uv);

	printf("curve=%s\n", film->glass.name);
	printf("frames=%u\n", film->cycle);
	printf("vcom=%s\n", SRCDRV_VOLTS(film->config.vcom_uv));
	printf("mean-light-percent=%.4f\n", 100 * now.mean_light);
	printf("flicker-percent=%.4f\n", now.percent);
	printf("dc-microvolts=%ld\n", dc_uv < 0 ? -dc_uv : dc_uv);
	printf("dc-polarity=%c\n", dc_uv < 0 ? '-' : '+');
	printf("dc-column=%u\n", now.worst.column);
	printf("dc-line=%u\n", now.worst.line);
	printf("best-vcom=%s\n", SRCDRV_VOLTS(best_uv));
	printf("best-flicker-percent=%.4f\n", flicker_at(census, best_uv).percent);
	printf("least-dc-vcom=%s\n", SRCDRV_VOLTS(flicker_least_dc_vcom_uv(census)));
}

static void warn_of_overload(const struct srcdrv_config *config, u32 load_pf, double power_uw)
{
	const struct srcdrv_chip *chip = config->chip;
	double chip_mw = power_uw / 1000 / config->chips;

	if (chip->load_pf && load_pf > chip->load_pf)
		message("warning: --load-pf: %u is above the %s's %u pF", load_pf, chip->name,
			chip->load_pf);
	if (chip->max_power_mw && chip_mw > chip->max_power_mw)
		message("warning: into %u pF a chip dissipates %.0f mW, above the %s's absolute maximum of %u mW",
			load_pf, chip_mw, chip->name, chip->max_power_mw);
}

static int print_drive(const struct census *census, u32 load_pf, struct srcdrv_error *error)
{
	double power_uw = cost_column_power_uw(census, load_pf), plain, inverted;
	const struct film *film = census->film;

	warn_of_overload(&film->config, load_pf, power_uw);
	printf("load-pf=%u\n", load_pf);
	printf("column-power-microwatts=%.0f\n", power_uw);
	/* Voltages do not tell what was on the bus. */
	if (!film->picture_count)
		return 0;
	if (drive_bus_toggles(film, SRCDRV_DATA_INVERT_OFF, &plain, error) ||
	    drive_bus_toggles(film, SRCDRV_DATA_INVERT_AUTO, &inverted, error))
		return -ENOMEM;
	printf("bus-toggles-plain=%.0f\n", plain);
	printf("bus-toggles-data-invert=%.0f\n", inverted);
	return 0;
}

static int report(const struct invocation *call, struct film *film, struct census *census,
		  struct srcdrv_error *error)
{
	u32 load_pf = film->config.chip->load_pf ?: FALLBACK_LOAD_PF, best_uv;
	const char *plot = option_value(call, "plot");
	int ret;

	if (option_number(call, "load-pf", 1, MAX_LOAD_PF, &load_pf, error) ||
	    film_require_cycle(film, error))
		return -EINVAL;
	ret = census_take(census, film, error);
	if (ret)
		return ret;
	best_uv = flicker_best_vcom_uv(census);
	ret = plot ? plot_flicker(census, best_uv, plot, error) : 0;
	if (ret)
		return ret;
	print_light(census, best_uv);
	return print_drive(census, load_pf, error);
}

static enum status run_flicker(struct invocation *call)
{
	struct census census = {};
	struct srcdrv_error error;
	struct film *film;
	int ret = film_from_inputs(&film, call, U32_MAX, &error);

	if (!ret)
		ret = report(call, film, &census, &error);
	census_free(&census);
	film_free(film);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command flicker_command = {
	.name = "flicker",
	.arguments = "INPUT... [settings]",
	.summary = "report flicker, DC stress, the best VCOM and the cost of driving",
	.details = FILM_HELP "\n"
		   "flicker-percent is (max - min) / mean of the panel's mean light over a cycle\n"
		   "of frames, dc-microvolts the mean voltage across the worst cell, and\n"
		   "best-vcom the VCOM with the least flicker. pattern:flicker is the picture\n"
		   "that shows a wrong VCOM most under the chosen inversion.\n",
	.examples = "srcdrv flicker pattern:flicker --chip s6c0668 --kickback 0.4 --plot vcom.png\n"
		    "srcdrv flicker pattern:grey --chip ks0644 --inversion column\n"
		    "srcdrv flicker even.png odd.png --config panel.conf --curve glass.csv\n",
	.options = { glass_options, flicker_options, plot_options, capture_options },
	.resolve_settings = true,
	.input_kinds = INPUT_PICTURES | INPUT_RECORDINGS,
	.min_inputs = 1,
	.max_inputs = UINT_MAX,
	.run = run_flicker,
};

REGISTER_COMMAND(flicker_command);
