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

/**
 * struct srcdrv_balance - the DC that the references and VCOM leave under a perfect drive
 * @worst_code: the code that leaves the most DC
 * @worst_uv: the DC of @worst_code, without its sign
 * @trimmed_uv: the most DC of any code with the best VCOM; 0 if the two halves mirror each other
 */
struct srcdrv_balance {
	u32 worst_code;
	u32 worst_uv;
	u32 trimmed_uv;
};

struct srcdrv_balance srcdrv_reference_balance(const struct srcdrv_config *config);
u32 srcdrv_code_uv(const struct srcdrv_config *config, bool positive, u32 code);
void srcdrv_dac_init(struct srcdrv_dac *dac, const struct srcdrv_config *config);

#endif /* SRCDRV_DAC_H */
