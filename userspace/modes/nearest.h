/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The mode nearest to one that does not fit. */
#ifndef SRCDRV_MODES_NEAREST_H
#define SRCDRV_MODES_NEAREST_H

#include <srcdrv/config.h>

void append_nearest_mode(const struct srcdrv_config *config, struct srcdrv_error *text);

#endif /* SRCDRV_MODES_NEAREST_H */
