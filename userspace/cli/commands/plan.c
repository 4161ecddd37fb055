// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The plan subcommand. */

#include <math.h>
#include <stdlib.h>

#include <srcdrv/report.h>

#include "boards/host-clock.h"
#include "cells/far-row.h"
#include "cli/command.h"
#include "cli/glass-options.h"
#include "cli/load-options.h"
#include "cli/plan-warnings.h"
#include "draw/canvas.h"
#include "draw/plan-plot.h"
#include "modes/nearest.h"

static int check_usage(const struct invocation *call, struct srcdrv_error *error)
{
	const char *plot = option_value(call, "plot");

	return plot ? plot_check_name(plot, error) : 0;
}

/* The report's verdict is held back, so that the load and the host's clock can come before it. */
static __printf(2, 0) void print_but_verdict(void *file, const char *format, va_list args)
{
	if (strncmp(format, "fits=", strlen("fits=")))
		vfprintf(file, format, args);
}

static int report_on_host(const struct srcdrv_plan *plan, const struct host *host,
			  struct srcdrv_error *error)
{
	struct host_clock clock = host_clock_of(host, plan->config.mode.clock_khz);
	int ret = host_check_plan(host, plan, error);
	u32 nearest = ret ? host_nearest_khz(host, plan) : 0;

	printf("board=%s\nboard-clock-khz=%ld\n", host->file.name, lround(host_clock_khz(&clock)));
	printf("board-shortest-period-ps=%ld\nboard-longest-period-ps=%ld\n",
	       lround(host_clock_shortest_ps(&clock, 1)), lround(host_clock_longest_ps(&clock, 1)));
	if (nearest && nearest != plan->config.mode.clock_khz)
		printf("board-nearest-clock-khz=%u\n", nearest);
	return ret;
}

static void report_load(struct load *load, const struct load_figures *figures,
			const struct srcdrv_plan *plan)
{
	struct far_row row = far_row_errors(load, plan);

	printf("load-ohms=%.10g\nload-pf=%g\ndriver-ohms=%.10g\n", figures->ohms, figures->pf,
	       figures->driver_ohms);
	printf("column-time-constant-ns=%.0f\n", load_time_constant_s(load) * 1e9);
	printf("far-row-error-codes=%.2f\nfar-row-error-microvolts=%.0f\n", row.any.codes,
	       row.any.uv);
	printf("far-row-flat-error-codes=%.2f\nfar-row-flat-error-microvolts=%.0f\n",
	       row.flat.codes, row.flat.uv);
}

static enum status run_plan(struct invocation *call)
{
	const char *plot = option_value(call, "plot"), *board = option_value(call, "board");
	struct load_figures figures;
	struct srcdrv_error error;
	struct load *load = NULL;
	struct srcdrv_plan plan;
	struct host host;
	int ret;

	srcdrv_plan_init(&plan, &call->config);
	ret = load_from_options(&figures, call, call->config.chip, &error) ?:
	      load_new(&load, &figures, &call->config, &error);
	if (!ret && board)
		ret = host_load(&host, board, NULL, &error);
	if (!ret && plot)
		ret = plot_plan(&plan, plot, &error);
	if (ret) {
		free(load);
		return complain(ret, &error);
	}
	srcdrv_report_plan(&plan, &(struct srcdrv_out){ print_but_verdict, stdout });
	if (load)
		report_load(load, &figures, &plan);
	free(load);
	ret = board ? report_on_host(&plan, &host, &error) : (int)srcdrv_plan_check(&plan, &error);
	if (ret && !board)
		append_nearest_mode(&call->config, &error);
	printf("fits=%s\n", ret ? "no" : "yes");
	fflush(stdout);
	warn_of_plan(&plan);
	return ret ? complain(-ERANGE, &error) : STATUS_OK;
}

static const struct option_spec plan_options[] = {
	{ "board", "NAME", "judge the clock that this host really makes", 0 },
	{ }
};

static const struct command plan_command = {
	.name = "plan",
	.arguments = "[--plot FILE] [--board NAME] [settings]",
	.summary = "work out the cascade, bus clock, straps and margins",
	.details = "If the chips cannot follow the mode, the plan has a negative margin, the\n"
		   "reason goes to standard error and the exit status is 1. With --gate it has\n"
		   "the gate drivers too. --plot draws one line's timing with its margins.\n\n"
		   "Given the columns' load, it adds the error that the far row is left with: for\n"
		   "the worst picture, and for a flat one.\n",
	.examples = "srcdrv plan --chip hd66350t --mode 1600x1200@60\n"
		    "srcdrv plan --chip s6c0668 --mode 1280x1024@75 --banks 2\n"
		    "srcdrv plan --chip s6c0668 --mode 1024x768 --board raspberry-pi-4\n"
		    "srcdrv plan --chip s6c0668 --gate nv1047 --plot line.png\n",
	.options = { plot_options, plan_options, load_options },
	.resolve_settings = true,
	.check_usage = check_usage,
	.run = run_plan,
};

REGISTER_COMMAND(plan_command);
