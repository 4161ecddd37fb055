/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The references and VCOM that come nearest to a target. */
#ifndef SRCDRV_FIT_FIT_H
#define SRCDRV_FIT_FIT_H

#include "fit/target.h"

/**
 * struct steps - the voltages that a reference can have
 * @low_uv: that of step 0
 * @step_uv: from one to the next
 * @count: how many there are
 */
struct steps {
	double low_uv;
	double step_uv;
	int count;
};

/**
 * struct fit - a fit's result
 * @config: the settings, with the new references and VCOM
 * @error: their worst L* error
 * @on_target_error: that of putting each tap on the step nearest to the target
 */
struct fit {
	struct srcdrv_config config;
	double error;
	double on_target_error;
};

int fit_references(struct fit *fit, const struct srcdrv_config *config,
		   const struct target *target, const struct steps *steps,
		   struct srcdrv_error *error);

#endif /* SRCDRV_FIT_FIT_H */
