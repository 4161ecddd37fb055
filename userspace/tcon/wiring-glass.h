/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The part of the wiring table that no FPGA pin drives, and the levels between FPGA and glass. */
#ifndef SRCDRV_TCON_WIRING_GLASS_H
#define SRCDRV_TCON_WIRING_GLASS_H

#include <srcdrv/plan.h>

#include "boards/host.h"

/* The chips are taken to read a level as high from this share of their vcc. */
#define WIRING_HIGH_SHARE	0.8

struct srcdrv_string wiring_host_header(const struct host *host, u32 pin);
bool wiring_bank_warning(const struct srcdrv_config *config, u32 bank_uv,
			 struct srcdrv_error *warning);
void wiring_write_glass(const struct srcdrv_plan *plan, FILE *file);
void wiring_write_rsds(u32 bank_uv, FILE *file);
void wiring_write_enables(const struct host *host, FILE *file);
void wiring_write_drain(const struct host *host, bool high, FILE *file);

#endif /* SRCDRV_TCON_WIRING_GLASS_H */
