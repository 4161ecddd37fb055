/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A source driver's power budget: what it dissipates, and the load that it can bear. */
#ifndef SRCDRV_BUDGET_H
#define SRCDRV_BUDGET_H

#include <srcdrv/plan.h>

u64 srcdrv_dissipation_uw(const struct srcdrv_config *config, u64 charging_uw);
u32 srcdrv_plan_max_load_pf(const struct srcdrv_plan *plan);

#endif /* SRCDRV_BUDGET_H */
