/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The vector paths that this architecture may have. */
#ifndef SRCDRV_SIMD_H
#define SRCDRV_SIMD_H

#include <srcdrv/fastpath.h>

#if defined(__x86_64__)
#define SIMD_X86	1
#elif defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define SIMD_NEON	1
#elif defined(__ARMEL__) && defined(__ARM_FP) && __ARM_ARCH >= 7 && !defined(__clang__)
/* GCC can turn NEON on for one file of a build that does not assume it. */
#define SIMD_NEON	1
#endif

extern const struct srcdrv_path simd_avx2;
extern const struct srcdrv_path simd_neon;

#endif /* SRCDRV_SIMD_H */
