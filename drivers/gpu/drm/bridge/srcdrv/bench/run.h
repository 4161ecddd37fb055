/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_BENCH_RUN_H
#define SRCDRV_BENCH_RUN_H

#include "srcdrv_state.h"

#if IS_ENABLED(CONFIG_DRM_SRCDRV_BENCH)
void srcdrv_bench_init(struct srcdrv_bench *bench);
void srcdrv_bench_exit(struct srcdrv_bench *bench);
int srcdrv_bench_command(struct srcdrv_bridge *bridge, struct srcdrv_span text);
#else
static inline void srcdrv_bench_init(struct srcdrv_bench *bench) { }
static inline void srcdrv_bench_exit(struct srcdrv_bench *bench) { }

static inline int srcdrv_bench_command(struct srcdrv_bridge *bridge, struct srcdrv_span text)
{
	return -EOPNOTSUPP;
}
#endif

#endif /* SRCDRV_BENCH_RUN_H */
