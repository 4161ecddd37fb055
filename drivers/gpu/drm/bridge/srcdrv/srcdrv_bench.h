/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_BENCH_H
#define SRCDRV_BENCH_H

#include "srcdrv_state.h"

void srcdrv_bench_init(struct srcdrv_bench *bench);
int srcdrv_bench_command(struct srcdrv_bridge *bridge, struct srcdrv_span text);

#endif /* SRCDRV_BENCH_H */
