/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SRCDRV_BENCH_BYTES_H
#define SRCDRV_BENCH_BYTES_H

#include <srcdrv/mapper.h>

void byte_codes(const struct srcdrv_config *config, const u32 *pixels, u8 *codes);

#endif /* SRCDRV_BENCH_BYTES_H */
