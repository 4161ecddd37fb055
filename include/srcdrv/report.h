/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The reports. The command and debugfs both print them from here, byte for byte. */
#ifndef SRCDRV_REPORT_H
#define SRCDRV_REPORT_H

#include <srcdrv/model.h>
#include <srcdrv/plan.h>

void srcdrv_report_config(const struct srcdrv_config *config, const struct srcdrv_out *out);
void srcdrv_report_plan(const struct srcdrv_plan *plan, const struct srcdrv_out *out);
void srcdrv_report_gamma(const struct srcdrv_config *config, const struct srcdrv_out *out);
void srcdrv_report_columns(const struct srcdrv_model *model, const struct srcdrv_out *out);
void srcdrv_report_bus(const struct srcdrv_config *config, const struct srcdrv_pins *pins,
		       u32 clocks, const struct srcdrv_out *out);

/* gate_report.c */
void srcdrv_report_gate(const struct srcdrv_plan *plan, const struct srcdrv_out *out);

#endif /* SRCDRV_REPORT_H */
