/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Whether a fit's picture is worth looking at, which its L* error does not tell. */
#ifndef SRCDRV_FIT_CONTRAST_H
#define SRCDRV_FIT_CONTRAST_H

#include "fit/target.h"

double contrast_reached(const struct target *target, const struct srcdrv_config *config);
bool contrast_warning(const struct target *target, const struct srcdrv_config *config,
		      bool buffered, struct srcdrv_error *warning);

#endif /* SRCDRV_FIT_CONTRAST_H */
