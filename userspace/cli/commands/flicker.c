// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The flicker subcommand. */

#include <limits.h>

#include <srcdrv/budget.h>

#include "cli/capture-options.h"
#include "cli/frame-inputs.h"
#include "cli/glass-options.h"
#include "cli/load-options.h"
#include "draw/plots.h"

static void print_light(const struct cycle_stats *stats, u32 best_uv)
{
	const struct frame_sequence *sequence = stats->sequence;
	struct flicker now = flicker_at(stats, sequence->config.vcom_uv);
	long dc_uv = lround(now.dc_uv);

	printf("curve=%s\n", sequence->glass.name);
	printf("frames=%u\n", sequence->cycle);
	printf("vcom=%s\n", SRCDRV_VOLTS(sequence->config.vcom_uv));
	printf("mean-light-percent=%.4f\n", 100 * now.mean_light);
	printf("flicker-percent=%.4f\n", now.percent);
	printf("dc-microvolts=%ld\n", dc_uv < 0 ? -dc_uv : dc_uv);
	printf("dc-polarity=%c\n", dc_uv < 0 ? '-' : '+');
	printf("dc-column=%u\n", now.worst.column);
	printf("dc-line=%u\n", now.worst.line);
	printf("best-vcom=%s\n", SRCDRV_VOLTS(best_uv));
	printf("best-flicker-percent=%.4f\n", flicker_at(stats, best_uv).percent);
	printf("least-dc-vcom=%s\n", SRCDRV_VOLTS(flicker_least_dc_vcom_uv(stats)));
}

static void warn_of_overload(const struct srcdrv_config *config, double load_pf, double power_uw)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 columns = srcdrv_config_columns(config);
	/* The chip with the most columns is the hottest. */
	double share = (double)min(config->outputs, columns) / columns;
	double chip_mw = srcdrv_dissipation_uw(config, power_uw * share) / 1e3;

	if (chip->load_pf && load_pf > chip->load_pf)
		message("warning: --load-pf: %g is above the %s's %u pF", load_pf, chip->name,
			chip->load_pf);
	if (chip->max_power_mw && chip_mw > chip->max_power_mw)
		message("warning: into %g pF, and with its own supply currents, a chip dissipates up to %.0f mW, above the %s's absolute maximum of %u mW",
			load_pf, chip_mw, chip->name, chip->max_power_mw);
}

static int print_drive(const struct cycle_stats *stats, double load_pf, struct srcdrv_error *error)
{
	double power_uw = drive_column_power_uw(stats, load_pf), plain, inverted;
	const struct frame_sequence *sequence = stats->sequence;

	warn_of_overload(&sequence->config, load_pf, power_uw);
	printf("load-pf=%g\n", load_pf);
	printf("column-power-microwatts=%.0f\n", power_uw);
	/* A recording holds only voltages, from which the bus data cannot be recovered. */
	if (!sequence->picture_count)
		return 0;
	if (drive_bus_toggles(sequence, SRCDRV_DATA_INVERT_OFF, &plain, error) ||
	    drive_bus_toggles(sequence, SRCDRV_DATA_INVERT_AUTO, &inverted, error))
		return -ENOMEM;
	printf("bus-toggles-plain=%.0f\n", plain);
	printf("bus-toggles-data-invert=%.0f\n", inverted);
	return 0;
}

static int report(const struct invocation *call, struct frame_sequence *sequence,
		  struct cycle_stats *stats, struct srcdrv_error *error)
{
	const char *plot = option_value(call, "plot");
	struct load_figures figures;
	double load_pf;
	u32 best_uv;
	int ret;

	if (load_from_options(&figures, call, sequence->config.chip, error) ||
	    sequence_require_cycle(sequence, error))
		return -EINVAL;
	load_pf = figures.pf ?: default_load_pf(sequence->config.chip);
	/* A capacitance alone is only for the power. */
	if (!option_value(call, "load-ohms") && !option_value(call, "driver-ohms"))
		figures.pf = 0;
	ret = sequence_load(sequence, &figures, error);
	if (!ret)
		ret = cycle_stats_gather(stats, sequence, error);
	if (ret)
		return ret;
	best_uv = flicker_best_vcom_uv(stats);
	ret = plot ? plot_flicker(stats, best_uv, plot, error) : 0;
	if (ret)
		return ret;
	print_light(stats, best_uv);
	return print_drive(stats, load_pf, error);
}

static enum status run_flicker(struct invocation *call)
{
	struct cycle_stats stats = {};
	struct srcdrv_error error;
	struct frame_sequence *sequence;
	int ret = sequence_from_inputs(&sequence, call, &error);

	if (!ret)
		ret = report(call, sequence, &stats, &error);
	cycle_stats_free(&stats);
	sequence_free(sequence);
	return ret ? complain(ret, &error) : STATUS_OK;
}

static const struct command flicker_command = {
	.name = "flicker",
	.arguments = "INPUT... [settings]",
	.summary = "report flicker, DC stress, the best VCOM and the cost of driving",
	.details = FRAME_INPUTS_HELP "\n"
		   "flicker-percent is (max - min) / mean of the panel's mean light over a cycle\n"
		   "of frames, dc-microvolts the mean voltage across the worst cell, and\n"
		   "best-vcom the VCOM with the least flicker. pattern:flicker is the picture\n"
		   "that shows a wrong VCOM most under the chosen inversion.\n\n"
		   "--load-pf alone counts only for the power. With --load-ohms or --driver-ohms,\n"
		   "the cells get what loaded columns give them.\n",
	.examples = "srcdrv flicker pattern:flicker --chip s6c0668 --kickback 0.4 --plot vcom.png\n"
		    "srcdrv flicker pattern:grey --chip ks0644 --inversion column\n"
		    "srcdrv flicker even.png odd.png --config panel.conf --curve glass.csv\n",
	.options = { glass_options, load_options, deviation_options, plot_options,
		     capture_options },
	.resolve_settings = true,
	.input_kinds = INPUT_PICTURES | INPUT_RECORDINGS,
	.min_inputs = 1,
	.max_inputs = UINT_MAX,
	.run = run_flicker,
};

REGISTER_COMMAND(flicker_command);
