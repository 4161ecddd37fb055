/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The resistor ladder: codes to microvolts. */
#ifndef SRCDRV_DAC_H
#define SRCDRV_DAC_H

#include <srcdrv/config.h>

/**
 * struct srcdrv_dac - the voltage of every code
 * @uv: indexed by whether the output is positive, then by code
 */
struct srcdrv_dac {
	u32 uv[2][SRCDRV_MAX_CODES];
};

u32 srcdrv_code_uv(const struct srcdrv_config *config, bool positive, u32 code);
void srcdrv_dac_init(struct srcdrv_dac *dac, const struct srcdrv_config *config);

#endif /* SRCDRV_DAC_H */
