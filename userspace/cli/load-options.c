// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The options that describe real columns. */

#include <math.h>
#include <stdlib.h>

#include "cli/load-options.h"

/* Used if the chip's datasheet gives no load. It is the largest in the other datasheets. */
#define FALLBACK_LOAD_PF	200
#define MAX_LOAD_PF		100000
#define MAX_OHMS		10000000

const struct option_spec load_options[] = {
	{ "load-ohms", "OHMS", "a whole column's resistance, such as 10k (default 0)", 0 },
	{ "load-pf", "N", "a column's capacitance (default: the datasheet's largest)", 0 },
	{ "driver-ohms", "OHMS", "an output's resistance (default: from its drive current)", 0 },
	{ }
};

const struct option_spec deviation_options[] = {
	{ "deviation", "SEED", "give each output and chip an error within the datasheet's", 0 },
	{ }
};

double default_load_pf(const struct srcdrv_chip *chip)
{
	return chip->load_pf ?: FALLBACK_LOAD_PF;
}

/* Takes a number from @low to @high, which may have a k or an M and then @unit. */
static int read_figure(const struct invocation *call, const char *name, const char *unit,
		       u32 low, u32 high, double *figure, struct srcdrv_error *error)
{
	const char *text = option_value(call, name);
	char *end;

	if (!text)
		return 0;
	*figure = strtod(text, &end);
	if (end > text && (*end == 'k' || *end == 'K' || *end == 'M'))
		*figure *= *end++ == 'M' ? 1e6 : 1e3;
	if (end > text && (!*end || !strcasecmp(end, unit)) && *figure >= low && *figure <= high)
		return 0;
	return srcdrv_fail(error, -EINVAL, "--%s: %s is not a number from %u to %u", name,
			   srcdrv_quote(srcdrv_span_of(text)).text, low, high);
}

/**
 * load_from_options() - read the columns' options
 * @figures: receives them. If no part of a load is given, its capacitance is 0.
 * @call: the command line
 * @chip: gives the parts that are left out
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int load_from_options(struct load_figures *figures, const struct invocation *call,
		      const struct srcdrv_chip *chip, struct srcdrv_error *error)
{
	*figures = (struct load_figures){
		.driver_ohms = chip->output_ohms,
		.deviates = option_value(call, "deviation"),
	};
	if (option_value(call, "load-ohms") || option_value(call, "driver-ohms"))
		figures->pf = default_load_pf(chip);
	if (option_value(call, "load-ohms") && !option_value(call, "driver-ohms") &&
	    !chip->output_ohms)
		message("the %s has no figure for its outputs' resistance, so it is taken as 0; --driver-ohms gives one",
			chip->name);
	if (read_figure(call, "load-ohms", "ohms", 0, MAX_OHMS, &figures->ohms, error) ||
	    read_figure(call, "load-pf", "pF", 1, MAX_LOAD_PF, &figures->pf, error) ||
	    read_figure(call, "driver-ohms", "ohms", 0, MAX_OHMS, &figures->driver_ohms, error))
		return -EINVAL;
	return option_number(call, "deviation", 0, U32_MAX - 1, &figures->seed, error);
}
